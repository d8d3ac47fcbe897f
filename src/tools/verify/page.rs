//! The findings as one HTML page.
//!
//! Invariant: the page has no script and loads nothing, and all text from a specification is escaped.

use super::finding::{Finding, Verdict, totals};
use crate::base::collections::{HashMap, HashSet};
use crate::languages::obligations::Component;
use crate::tools::reports::escaped;

/// A table with more columns has their headings upright.
const MOST_WIDE_COLUMNS: usize = 6;

/// Whether a file that opens so is a page of ours.
pub fn is_page(opening: &str) -> bool {
    opening.starts_with("<!DOCTYPE html>") && opening.contains("<title>qasolve verification report</title>")
}

pub fn page(components: &[Component], findings: &[Finding], errors: &[String]) -> String {
    let mut page = format!("{}<p>{}.</p>\n", include_str!("head.html"), totals(findings.iter()));
    page.extend(errors.iter().map(|error| format!("<p class=\"warning fails\">{}</p>\n", escaped(error))));
    for findings in findings.chunk_by(|left, right| left.task.0 == right.task.0) {
        let component = &components[findings[0].task.0];
        page += &format!("<h2>{}</h2>\n<p>{}.</p>\n", escaped(&component.name), totals(findings.iter()));
        page.extend(
            component.warnings.iter().map(|warning| format!("<p class=\"warning\">{}</p>\n", escaped(warning))),
        );
        page += &grid(component, findings);
        page.extend(findings.iter().filter(|it| it.verdict != Verdict::Holds).map(|it| failure(component, it)));
        page += &list(component, findings);
    }
    page + "</body>\n</html>\n"
}

fn anchor(finding: &Finding) -> String {
    format!("o{}-{}", finding.task.0, finding.task.1)
}

/// A cell with the verdict, which leads to the details.
fn verdict_cell(finding: &Finding) -> String {
    let word = if finding.is_vacuous { "vacuous" } else { finding.verdict.word() };
    format!("<td class=\"{word}\"><a href=\"#{}\">{word}</a></td>", anchor(finding))
}

/// The table of operations against invariants.
fn grid(component: &Component, findings: &[Finding]) -> String {
    let placed = findings.iter().filter_map(|it| Some((component.obligations[it.task.1].cell.as_ref()?, it)));
    let placed: Vec<(&(String, String), &Finding)> = placed.collect();
    let headings = |heading: fn(&(String, String)) -> &String| {
        let mut seen = HashSet::default();
        placed.iter().map(|entry| heading(entry.0)).filter(|&name| seen.insert(name)).collect::<Vec<_>>()
    };
    let (rows, columns) = (headings(|cell| &cell.0), headings(|cell| &cell.1));
    if rows.is_empty() {
        return String::new();
    }
    let cells: HashMap<_, _> = placed.iter().map(|&((row, column), finding)| ((row, column), finding)).collect();
    let class = if columns.len() > MOST_WIDE_COLUMNS { "grid crowded" } else { "grid" };
    let mut table = format!("<div class=\"wide\"><table class=\"{class}\">\n<thead><tr><th></th>");
    table.extend(columns.iter().map(|column| format!("<th>{}</th>", escaped(column))));
    table += "</tr></thead>\n";
    for row in rows {
        table += &format!("<tr><th>{}</th>", escaped(row));
        table.extend(columns.iter().map(|&it| cells.get(&(row, it)).map_or("<td></td>".into(), |it| verdict_cell(it))));
        table += "</tr>\n";
    }
    table + "</table></div>\n"
}

fn code_lines(lines: &[String]) -> String {
    lines.iter().map(|line| format!("<code>{}</code>", escaped(line))).collect::<Vec<_>>().join("<br>")
}

fn failure(component: &Component, finding: &Finding) -> String {
    let name = escaped(&component.obligations[finding.task.1].name);
    let (class, verdict) =
        if finding.verdict == Verdict::Fails { ("failure", "fails") } else { ("doubt", "stays open") };
    let row =
        |(heading, lines): (&str, Vec<String>)| format!("<tr><th>{heading}</th><td>{}</td></tr>\n", code_lines(&lines));
    let record = component.obligations[finding.task.1].record.map(|record| ("recorded", vec![record.to_owned()]));
    let rows: String = finding.details().into_iter().chain(record).map(row).collect();
    let id = anchor(finding);
    format!("<section class=\"{class}\" id=\"{id}\">\n<h4>{name} {verdict}</h4>\n<table>\n{rows}</table>\n</section>\n")
}

/// Every obligation, with the hypotheses of its proof.
fn list(component: &Component, findings: &[Finding]) -> String {
    let mut table =
        "<details>\n<summary>All obligations, and the hypotheses that each proof used</summary>\n".to_owned();
    let has_records = component.obligations.iter().any(|obligation| obligation.record.is_some());
    let heading = if has_records { "<th>recorded</th>" } else { "" };
    table += &format!(
        "<table class=\"list\">\n<tr><th>obligation</th><th>verdict</th>{heading}<th>seconds</th><th>hypotheses</th></tr>\n"
    );
    for finding in findings {
        let name = escaped(&component.obligations[finding.task.1].name);
        let id = if finding.verdict == Verdict::Holds { format!(" id=\"{}\"", anchor(finding)) } else { String::new() };
        let used = finding.used.as_ref().map(|used| if used.is_empty() { "none".to_owned() } else { code_lines(used) });
        let (verdict, seconds, used) = (verdict_cell(finding), finding.seconds, used.unwrap_or_default());
        let record = component.obligations[finding.task.1].record.unwrap_or_default();
        let record = if has_records { format!("<td>{record}</td>") } else { String::new() };
        table += &format!("<tr{id}><td>{name}</td>{verdict}{record}<td>{seconds:.3}</td><td>{used}</td></tr>\n");
    }
    table + "</table>\n</details>\n"
}
