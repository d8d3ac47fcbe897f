//! Rows, arranged by file and by entrant, and what is made of them: `tables`, `spellings`, `plots` and a `page`.
//!
//! Invariant: the order of the rows matters only where two are for the same file and entrant. Then
//! the later one counts.

mod page;
mod plots;
mod spellings;
mod tables;

pub use page::is_page;
pub use plots::is_plot;

use super::row::{Notation, Row, Verdict, conflict, words};
use super::solvers::OWN_NAME;
use crate::tools::reports::{escaped, printable};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

/// A solver on one notation. Ours sort first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entrant {
    is_peer: bool,
    solver: String,
    notation: Notation,
}

impl Entrant {
    fn of(row: &Row) -> Entrant {
        Entrant { is_peer: row.solver != OWN_NAME, solver: row.solver.clone(), notation: row.notation }
    }

    fn label(&self) -> String {
        match self.notation {
            Notation::Written => self.solver.clone(),
            notation => format!("{} ({})", self.solver, notation.word()),
        }
    }
}

/// The rows of one file. There is at least one.
struct Runs(BTreeMap<Entrant, Row>);

impl Runs {
    /// The entrant's row, if it was given the file.
    fn attempt(&self, entrant: &Entrant) -> Option<&Row> {
        self.0.get(entrant).filter(|row| row.verdict() != Verdict::Skipped)
    }

    fn disagree(&self) -> bool {
        self.0.values().any(|row| self.is_contradicted(row))
    }

    fn is_contradicted(&self, row: &Row) -> bool {
        self.0.values().any(|other| conflict(&row.answers, &other.answers))
    }
}

pub struct Report {
    /// The spellings are not among them, and have tables of their own.
    entrants: Vec<Entrant>,
    files: BTreeMap<String, Runs>,
}

impl Report {
    pub fn new(rows: Vec<Row>) -> Report {
        let entrants: BTreeSet<Entrant> =
            rows.iter().filter(|row| !row.notation.is_respelled()).map(Entrant::of).collect();
        let mut files = BTreeMap::new();
        for row in rows {
            files.entry(row.file.clone()).or_insert(Runs(BTreeMap::new())).0.insert(Entrant::of(&row), row);
        }
        Report { entrants: entrants.into_iter().collect(), files }
    }

    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.files.values().flat_map(|runs| runs.0.values())
    }

    fn own_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows().filter(|row| row.solver == OWN_NAME)
    }

    /// Whether an answer of ours is wrong, or is contradicted where no `:status` settles the matter.
    pub fn is_in_doubt(&self) -> bool {
        self.own_rows().any(|row| match row.verdict() {
            Verdict::Right => false,
            verdict => verdict == Verdict::Wrong || self.files[&row.file].is_contradicted(row),
        })
    }

    /// One line for each wrong answer, and one for each file on which entrants disagree.
    fn alarms(&self) -> Vec<String> {
        let wrong = self.rows().filter(|row| row.verdict() == Verdict::Wrong);
        let wrong = wrong.map(|row| format!("WRONG {}, expected {}", describe(row), words(&row.expected)));
        let disputed = self.files.iter().filter(|(_, runs)| runs.disagree()).map(|(file, runs)| {
            let sides = runs.0.iter().filter(|(_, row)| runs.is_contradicted(row));
            let sides: Vec<_> = sides.map(|(entrant, row)| format!("{} {}", entrant.label(), row.result())).collect();
            format!("DISAGREEMENT {file}: {}", sides.join(", "))
        });
        wrong.chain(disputed).collect()
    }

    /// The report for a terminal. Our own failures are always listed.
    pub fn text(&self, lists_unsolved: bool, slower_than: Option<Duration>) -> String {
        let listed = |verdict| verdict == Verdict::Failed || (lists_unsolved && verdict == Verdict::Unknown);
        let unsolved = self.own_rows().filter(|row| listed(row.verdict()));
        let threshold = slower_than.map_or(f64::INFINITY, |time| time.as_secs_f64());
        let mut slow: Vec<&Row> = self.own_rows().filter(|row| row.is_solved() && row.seconds > threshold).collect();
        slow.sort_by(|left, right| right.seconds.total_cmp(&left.seconds));

        let lines = unsolved.map(|row| format!("unsolved {}", describe(row)));
        let lines = lines.chain(slow.into_iter().map(|row| format!("slow {}", describe(row))));
        let lines = lines.chain(self.losses()).chain(self.alarms());
        let groups = self.groups();
        let mut sections = vec![lines.map(|line| printable(&line) + "\n").collect(), self.summary(&groups).text()];
        sections.extend(self.ratios(&groups).map(|table| format!("{}{}\n", table.text(), tables::RATIO_LEGEND)));
        if let Some(table) = self.spellings() {
            sections
                .extend([format!("{}{}\n", table.text(), spellings::SPELLING_LEGEND), self.extremes(&groups).text()]);
        }
        sections.retain(|section| !section.is_empty());
        sections.join("\n")
    }
}

fn describe(row: &Row) -> String {
    let detail = if row.detail.is_empty() { String::new() } else { format!(": {}", row.detail) };
    format!("{}: {} {} in {:.3} s{detail}", row.file, Entrant::of(row).label(), row.result(), row.seconds)
}
