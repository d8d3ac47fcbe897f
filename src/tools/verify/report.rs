//! The findings as text, and as lines of JSON.

use super::finding::{Finding, VACUOUS, Verdict, totals};
use super::runs::Reach;
use crate::languages::obligations::Component;
use crate::solver::solutions::Json;
use crate::tools::reports::printable;

/// What does not simply hold, and then the totals.
pub fn text(components: &[Component], findings: &[Finding]) -> String {
    let mut text = String::new();
    for finding in findings.iter().filter(|finding| finding.verdict != Verdict::Holds || finding.is_vacuous) {
        let component = &components[finding.task.0];
        let name = format!("{}: {}", component.name, component.obligations[finding.task.1].name);
        let verdict = if finding.verdict == Verdict::Open { "stays open" } else { finding.verdict.word() };
        text += &format!("{} {verdict}\n", printable(&name));
        for (heading, lines) in finding.details() {
            for (number, line) in lines.iter().enumerate() {
                text += &format!("  {:12}{}\n", if number == 0 { heading } else { "" }, printable(line));
            }
        }
        text.push('\n');
    }
    text + &totals(findings.iter()) + "\n"
}

pub fn json(component: &Component, finding: &Finding) -> String {
    let object = |members: Vec<(&str, String)>| {
        let members: Vec<String> =
            members.iter().map(|(key, value)| format!("{}: {value}", Json::string(key))).collect();
        format!("{{{}}}", members.join(", "))
    };
    let mut members = vec![
        ("component", Json::string(&component.name)),
        ("obligation", Json::string(&component.obligations[finding.task.1].name)),
        ("verdict", Json::string(finding.verdict.word())),
        ("seconds", format!("{:.3}", finding.seconds)),
    ];
    if let Some(values) = &finding.counterexample {
        let values = values.iter().map(|(_, name, value)| (name.as_str(), Json::string(value)));
        members.push(("counterexample", object(values.collect())));
    }
    members.extend(finding.reach.as_ref().map(|reach| match reach {
        Reach::Run(lines) => {
            ("run", format!("[{}]", Vec::from_iter(lines.iter().map(|it| Json::string(it))).join(", ")))
        }
        Reach::Excluded(invariant) => ("missing_invariant", Json::string(invariant)),
    }));
    let note = finding.is_vacuous.then_some(VACUOUS);
    let record = component.obligations[finding.task.1].record;
    let remarks = [
        ("breaks", finding.broken.as_deref()),
        ("reason", finding.reason.as_deref()),
        ("vacuous", note),
        ("recorded", record),
    ];
    members.extend(remarks.into_iter().filter_map(|(key, text)| Some((key, Json::string(text?)))));
    object(members)
}
