//! What became of one obligation.

use super::runs::Reach;
use crate::languages::obligations::Role;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Fails,
    #[default]
    Open,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Verdict::Holds => "holds",
            Verdict::Fails => "fails",
            Verdict::Open => "open",
        }
    }
}

#[derive(Default)]
pub struct Finding {
    /// The position of its component, and that of the obligation in it.
    pub task: (usize, usize),
    pub verdict: Verdict,
    pub seconds: f64,
    /// Why it stays open, or fails without a counterexample.
    pub reason: Option<String>,
    /// Whether it holds only because its hypotheses contradict each other.
    pub is_vacuous: bool,
    /// Each variable's role, name and value, in the order of the roles.
    pub counterexample: Option<Vec<(Role, String, String)>>,
    /// The conjunct of the goal that the counterexample makes false.
    pub broken: Option<String>,
    /// Whether the counterexample can come about, if that was found out.
    pub reach: Option<Reach>,
    /// The hypotheses that the proof used, if those were asked for.
    pub used: Option<Vec<String>>,
}

pub const VACUOUS: &str = "its hypotheses contradict each other";

impl Finding {
    /// What there is to say of it, as headings with their lines.
    pub fn details(&self) -> Vec<(&'static str, Vec<String>)> {
        let mut details = Vec::new();
        details.extend(self.reason.clone().map(|reason| ("reason", vec![reason])));
        details.extend(self.is_vacuous.then(|| ("only since", vec![VACUOUS.to_owned()])));
        for group in self.counterexample.iter().flat_map(|it| it.chunk_by(|left, right| left.0 == right.0)) {
            details.push((
                group[0].0.heading(),
                group.iter().map(|(_, name, value)| format!("{name} = {value}")).collect(),
            ));
        }
        details.extend(self.broken.clone().map(|conjunct| ("breaks", vec![conjunct])));
        details.extend(self.reach.as_ref().map(|reach| match reach {
            Reach::Run(lines) => ("a run", lines.clone()),
            Reach::Excluded(invariant) => ("no run", vec![format!("gets there; add the invariant {invariant}")]),
        }));
        details
    }
}

/// `3 obligations: 2 hold, 1 fails, 0 open`.
pub fn totals<'a>(findings: impl Iterator<Item = &'a Finding> + Clone) -> String {
    let count = |verdict| findings.clone().filter(|finding| finding.verdict == verdict).count();
    let [holding, failing, open] = [Verdict::Holds, Verdict::Fails, Verdict::Open].map(count);
    let ending = |is_added: bool| if is_added { "s" } else { "" };
    let all = holding + failing + open;
    let (hold, fail) = (ending(holding == 1), ending(failing == 1));
    format!("{all} obligation{}: {holding} hold{hold}, {failing} fail{fail}, {open} open", ending(all != 1))
}
