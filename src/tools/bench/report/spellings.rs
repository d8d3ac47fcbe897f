//! What each spelling loses against the script as written, and each folder's worst spelling beside its best.
//!
//! Invariant: a file that has no such spelling counts as it does when written, so all the spellings of a folder are
//! judged on the same files.

use super::tables::{Group, Pair, Table, mean, total};
use super::{Entrant, Report, Runs, describe};
use crate::tools::bench::row::{Notation, Row};

pub const SPELLING_LEGEND: &str = "\
files: those that the spelling changes. lost, gained: solved only as written, only respelled.
mean, shared total: ratios of time, respelled to written. Above 1, the spelling is slower.";

/// One solver's result on a folder in one spelling.
struct Score {
    notation: Notation,
    solved: usize,
    seconds: f64,
}

impl Entrant {
    fn spelled(&self, notation: Notation) -> Entrant {
        Entrant { notation, ..self.clone() }
    }
}

fn count(pairs: &[Pair], keep: fn(&Pair) -> bool) -> String {
    pairs.iter().filter(|pair| keep(pair)).count().to_string()
}

fn is_lost((respelled, written): &Pair) -> bool {
    written.is_solved() && !respelled.is_solved()
}

/// The respelled row and the written one, for each of `files` that has both.
fn pairs<'a>(files: impl Iterator<Item = &'a Runs>, written: &Entrant, spelling: Notation) -> Vec<Pair<'a>> {
    let respelled = written.spelled(spelling);
    files.filter_map(|runs| runs.attempt(&respelled).zip(runs.attempt(written))).collect()
}

fn score(files: &[&Runs], written: &Entrant, notation: Notation) -> Score {
    let respelled = written.spelled(notation);
    let rows: Vec<&Row> = files.iter().filter_map(|runs| runs.attempt(&respelled).or(runs.attempt(written))).collect();
    let solved = rows.iter().filter(|row| row.is_solved()).count();
    Score { notation, solved, seconds: rows.iter().map(|row| row.seconds).sum() }
}

impl Report {
    /// The entrants on the scripts as written, for each solver that was also given other spellings.
    fn respelled_entrants(&self) -> impl Iterator<Item = &Entrant> {
        let has_spellings = |solver: &str| self.rows().any(|row| row.solver == solver && row.notation.is_respelled());
        self.entrants
            .iter()
            .filter(move |entrant| entrant.notation == Notation::Written && has_spellings(&entrant.solver))
    }

    /// One line for each file and spelling that we solve only as written.
    pub(super) fn losses(&self) -> Vec<String> {
        let ours = self.respelled_entrants().filter(|entrant| !entrant.is_peer);
        let all = ours.flat_map(|ours| Notation::SPELLINGS.map(|spelling| pairs(self.files.values(), ours, spelling)));
        all.flatten().filter(is_lost).map(|(respelled, _)| format!("lost {}", describe(respelled))).collect()
    }

    pub(super) fn spellings(&self) -> Option<Table> {
        let headings = ["files", "solved", "lost", "gained", "mean", "shared total"];
        let mut table = Table::new(&["solver", "spelling"], &headings);
        for written in self.respelled_entrants() {
            for spelling in Notation::SPELLINGS {
                let pairs = pairs(self.files.values(), written, spelling);
                let shared: Vec<Pair> = pairs
                    .iter()
                    .copied()
                    .filter(|(respelled, written)| respelled.is_solved() && written.is_solved())
                    .collect();
                table.lines.push(vec![
                    written.label(),
                    spelling.word().to_owned(),
                    pairs.len().to_string(),
                    count(&pairs, |(respelled, _)| respelled.is_solved()),
                    count(&pairs, is_lost),
                    count(&pairs, |&(respelled, written)| is_lost(&(written, respelled))),
                    mean(&pairs),
                    total(&shared),
                ]);
            }
        }
        (table.lines.len() > 1).then_some(table)
    }

    /// Spellings rank by how many files are solved, and then by time.
    pub(super) fn extremes(&self, groups: &[Group]) -> Table {
        let headings = ["files", "as written", "in all", "best", "solved", "time (s)", "worst", "solved", "time (s)"];
        let mut table = Table::new(&["folder", "solver"], &headings);
        let entrants: Vec<&Entrant> = self.respelled_entrants().collect();
        for (&(folder, ref files), &written) in
            groups.iter().flat_map(|group| entrants.iter().map(move |it| (group, it)))
        {
            let applies = |&spelling: &Notation| !pairs(files.iter().copied(), written, spelling).is_empty();
            let notations = [Notation::Written].into_iter().chain(Notation::SPELLINGS.into_iter().filter(applies));
            let mut scores: Vec<Score> = notations.map(|notation| score(files, written, notation)).collect();
            let is_robust = |runs: &&&Runs| scores.iter().all(|it| score(&[runs], written, it.notation).solved == 1);
            let counts = [files.len(), scores[0].solved, files.iter().filter(is_robust).count()];
            let mut line = vec![folder.to_owned(), written.label()];
            line.extend(counts.map(|count| count.to_string()));
            scores.sort_by(|left, right| right.solved.cmp(&left.solved).then(left.seconds.total_cmp(&right.seconds)));
            for Score { notation, solved, seconds } in scores.first().into_iter().chain(scores.last()) {
                line.extend([notation.word().to_owned(), solved.to_string(), format!("{seconds:.3}")]);
            }
            table.lines.push(line);
        }
        table
    }
}
