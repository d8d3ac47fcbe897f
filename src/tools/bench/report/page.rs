//! The report as one HTML page.
//!
//! Invariant: the page has no script and loads nothing, and all text from rows is escaped.

use super::spellings::SPELLING_LEGEND;
use super::tables::{Group, RATIO_LEGEND, Table};
use super::{Report, Runs, escaped};
use crate::tools::bench::row::{Row, Verdict, words};

const HEAD: &str = include_str!("head.html");
const CACTUS_LEGEND: &str = "How many files each solver answers within a given time. Lower and longer is better.";
const SCATTER_LEGEND: &str =
    "One point for each solver and file. Above the diagonal, sets are faster. A point on the far edge is unsolved.";

/// Whether a file that opens so is a page of ours.
pub fn is_page(opening: &str) -> bool {
    opening.starts_with("<!DOCTYPE html>") && opening.contains("<title>qasolve benchmark report</title>")
}

impl Report {
    pub fn page(&self) -> String {
        let mut page = format!("{HEAD}<h1>qasolve benchmark report</h1>\n");
        let alarms: String = self.alarms().iter().map(|alarm| format!("<li>{}</li>\n", escaped(alarm))).collect();
        page += &match alarms.is_empty() {
            true => format!("<p>Files: {}. No wrong answer, and no disagreement.</p>\n", self.files.len()),
            false => format!("<ul class=\"wrong\">\n{alarms}</ul>\n"),
        };
        page += "<div class=\"plots\">\n";
        for (plot, legend) in [(Some(self.cactus_plot()), CACTUS_LEGEND), (self.scatter_plot(), SCATTER_LEGEND)] {
            page.extend(plot.map(|plot| format!("<figure>{plot}<figcaption>{legend}</figcaption></figure>\n")));
        }
        let groups = self.groups();
        let (folders, all) = groups.split_at(groups.len().saturating_sub(1));
        page += &format!("</div>\n<h2>Summary</h2>\n{}", self.tables(all));
        if !folders.is_empty() {
            page += &format!("<details>\n<summary>By folder</summary>\n{}</details>\n", self.tables(folders));
        }
        if let Some(spellings) = self.spellings() {
            let spellings = table(&spellings);
            let extremes = table(&self.extremes(&groups));
            page += &format!("<h2>Spellings</h2>\n<p>{SPELLING_LEGEND}</p>\n{spellings}{extremes}");
        }
        page + &self.file_table() + "</body>\n</html>\n"
    }

    fn tables(&self, groups: &[Group]) -> String {
        let ratios = self.ratios(groups).map(|ratios| format!("<p>{RATIO_LEGEND}</p>\n{}", table(&ratios)));
        table(&self.summary(groups)) + &ratios.unwrap_or_default()
    }

    fn file_table(&self) -> String {
        let headings = self.entrants.iter().map(|entrant| format!("<th>{}</th>", escaped(&entrant.label())));
        let lines: String = self.files.iter().map(|(file, runs)| self.file_line(file, runs)).collect();
        format!(
            "<h2>Files</h2>\n<p>Point at a cell for its peak memory and the solver's message.</p>\n<table>\n\
             <tr><th class=\"name\">file</th><th class=\"name\">expected</th>{}</tr>\n{lines}</table>\n",
            headings.collect::<String>()
        )
    }

    fn file_line(&self, file: &str, runs: &Runs) -> String {
        let expected = runs.0.values().next().map(|row| words(&row.expected)).unwrap_or_default();
        let flag = if runs.disagree() { " <b class=\"wrong\">disagreement</b>" } else { "" };
        let cells = self.entrants.iter().map(|entrant| runs.0.get(entrant).map_or("<td></td>".to_owned(), cell));
        let cells: String = cells.collect();
        format!("<tr><td class=\"name\">{}{flag}</td><td class=\"name\">{expected}</td>{cells}</tr>\n", escaped(file))
    }
}

fn cell(row: &Row) -> String {
    let detail = escaped(&row.detail);
    let (class, mark) = match row.verdict() {
        Verdict::Skipped => return format!("<td class=\"skipped\" title=\"{detail}\">skipped</td>"),
        Verdict::Right | Verdict::Unchecked => ("solved", ""),
        Verdict::Wrong => ("wrong", "wrong: "),
        Verdict::Unknown | Verdict::Failed => ("unsolved", ""),
    };
    let megabytes = row.peak_kilobytes as f64 / 1024.0;
    let result = row.result();
    format!("<td class=\"{class}\" title=\"{megabytes:.1} MB {detail}\">{mark}{result} {:.3} s</td>", row.seconds)
}

fn table(table: &Table) -> String {
    let mut text = "<table>\n".to_owned();
    for (number, line) in table.lines.iter().enumerate() {
        let tag = if number == 0 { "th" } else { "td" };
        text += "<tr>";
        for (column, cell) in line.iter().enumerate() {
            let class = if column < table.name_columns { " class=\"name\"" } else { "" };
            text += &format!("<{tag}{class}>{}</{tag}>", escaped(cell));
        }
        text += "</tr>\n";
    }
    text + "</table>\n"
}
