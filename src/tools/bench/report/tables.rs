//! The summary and the ratios, for each folder and for all files.
//!
//! Invariant: a ratio compares two entrants on the same files.

use super::{Entrant, Report, Runs, printable};
use crate::tools::bench::row::{Notation, Row, Verdict};
use std::collections::BTreeMap;

/// Added to each time in a geometric mean, so that start-up noise does not decide it.
const SHIFT_SECONDS: f64 = 0.01;
/// In a geometric mean, an unsolved file counts as this many times the limit.
const UNSOLVED_PENALTY: f64 = 2.0;
const HARD_SECONDS: f64 = 0.2;

pub const RATIO_LEGEND: &str = "\
Ratios of time: below 1, qasolve is faster. total: over the files that both were given.
mean: geometric, with 10 ms added to each time and an unsolved file counted as twice the limit.
hard: the files on which the other needs 0.2 s or more. shared: the files that both solve.";

/// The counted verdicts, each with its heading and whether it is shown when no row has it.
const COUNTS: [(Verdict, &str, bool); 6] = [
    (Verdict::Right, "right", true),
    (Verdict::Unchecked, "unchecked", false),
    (Verdict::Wrong, "wrong", true),
    (Verdict::Unknown, "unknown", true),
    (Verdict::Failed, "failed", false),
    (Verdict::Skipped, "skipped", false),
];

/// A name, and the files that it stands for.
pub(super) type Group<'a> = (&'a str, Vec<&'a Runs>);

pub struct Table {
    /// The headings, then the rows.
    pub lines: Vec<Vec<String>>,
    /// How many leading columns hold names. The others hold numbers.
    pub name_columns: usize,
}

impl Table {
    pub fn new(names: &[&str], numbers: &[&str]) -> Table {
        let headings = names.iter().chain(numbers).map(|&heading| heading.to_owned()).collect();
        Table { lines: vec![headings], name_columns: names.len() }
    }

    pub fn text(&self) -> String {
        let width = |column: usize| self.lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.lines[0].len()).map(width).collect();
        let pad = |(column, cell): (usize, &String)| {
            let padding = " ".repeat(widths[column] - cell.chars().count());
            if column < self.name_columns { printable(cell) + &padding } else { padding + cell }
        };
        self.lines.iter().map(|line| line.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ") + "\n").collect()
    }
}

impl Report {
    /// The files of each folder, then all files if there are several folders.
    pub(super) fn groups(&self) -> Vec<Group<'_>> {
        let mut folders: BTreeMap<&str, Vec<&Runs>> = BTreeMap::new();
        for runs in self.files.values() {
            folders.entry(runs.0.values().next().map_or(".", Row::folder)).or_default().push(runs);
        }
        let all = (folders.len() > 1).then(|| ("all", self.files.values().collect()));
        folders.into_iter().chain(all).collect()
    }

    pub(super) fn summary(&self, groups: &[Group]) -> Table {
        let occurs = |verdict| self.rows().any(|row| row.verdict() == verdict && !row.notation.is_respelled());
        let counts: Vec<_> = COUNTS.into_iter().filter(|&(verdict, _, always)| always || occurs(verdict)).collect();
        let headings: Vec<&str> = counts.iter().map(|count| count.1).collect();
        let headings = [&["files"], &headings[..], &["time (s)", "slowest (s)", "peak (MB)"]].concat();
        let mut table = Table::new(&["folder", "solver"], &headings);
        for &(folder, ref files) in groups {
            for entrant in &self.entrants {
                let rows: Vec<&Row> = files.iter().filter_map(|runs| runs.0.get(entrant)).collect();
                let Some(peak) = rows.iter().map(|row| row.peak_kilobytes).max() else { continue };
                let count = |verdict| rows.iter().filter(|row| row.verdict() == verdict).count().to_string();
                let times = || rows.iter().map(|row| row.seconds);
                let mut line = vec![folder.to_owned(), entrant.label(), rows.len().to_string()];
                line.extend(counts.iter().map(|&(verdict, ..)| count(verdict)));
                line.extend([times().sum(), times().fold(0.0, f64::max)].map(|time| format!("{time:.3}")));
                line.push(format!("{:.1}", peak as f64 / 1024.0));
                table.lines.push(line);
            }
        }
        table
    }

    /// Our time on the scripts as written against every other entrant's, and our time on the export
    /// against each peer's on the same export.
    pub(super) fn ratios(&self, groups: &[Group]) -> Option<Table> {
        let headings = ["files", "total", "mean", "hard", "hard mean", "shared", "shared total"];
        let mut table = Table::new(&["folder", "solver", "against"], &headings);
        let compares = |ours: &Entrant, other: &Entrant| {
            !ours.is_peer && ours != other && (ours.notation == Notation::Written || ours.notation == other.notation)
        };
        for &(folder, ref files) in groups {
            for ours in &self.entrants {
                for other in self.entrants.iter().filter(|other| compares(ours, other)) {
                    let pairs = files.iter().filter_map(|runs| runs.attempt(ours).zip(runs.attempt(other)));
                    let pairs: Vec<Pair> = pairs.collect();
                    if !pairs.is_empty() {
                        let names = [folder.to_owned(), ours.label(), other.label()];
                        table.lines.push(names.into_iter().chain(ratio_cells(&pairs)).collect());
                    }
                }
            }
        }
        (table.lines.len() > 1).then_some(table)
    }
}

/// Our row and the other entrant's, for one file.
pub(super) type Pair<'a> = (&'a Row, &'a Row);

fn ratio_cells(pairs: &[Pair]) -> [String; 7] {
    let only = |keep: fn(&Pair) -> bool| pairs.iter().copied().filter(keep).collect::<Vec<_>>();
    let hard = only(|(_, other)| other.seconds >= HARD_SECONDS);
    let shared = only(|(ours, other)| ours.is_solved() && other.is_solved());
    let count = |pairs: &[Pair]| pairs.len().to_string();
    [count(pairs), total(pairs), mean(pairs), count(&hard), mean(&hard), count(&shared), total(&shared)]
}

pub(super) fn total(pairs: &[Pair]) -> String {
    ratio(pairs.iter().map(|pair| pair.0.seconds).sum::<f64>() / pairs.iter().map(|pair| pair.1.seconds).sum::<f64>())
}

pub(super) fn mean(pairs: &[Pair]) -> String {
    let cost =
        |row: &Row| SHIFT_SECONDS + if row.is_solved() { row.seconds } else { UNSOLVED_PENALTY * row.limit_seconds };
    let logarithms = pairs.iter().map(|(ours, other)| (cost(ours) / cost(other)).ln());
    ratio((logarithms.sum::<f64>() / pairs.len() as f64).exp())
}

fn ratio(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "-".to_owned(),
        ..0.01 => format!("{value:.4}"),
        _ => format!("{value:.3}"),
    }
}
