//! Many scripts, their tally, and their shrunk faults.

use crate::generate::{Case, Theme, generate};
use crate::judge::{Fault, Judge, Kind, Verdict};
use crate::shrink::shrink;
use std::collections::BTreeMap;
use std::fmt;
use std::time::{Duration, Instant};

const PROMPT: Duration = Duration::from_secs(1);
const SHRINKING_TIME: Duration = Duration::from_secs(20);

#[derive(Default)]
pub struct Tally {
    pub scripts: usize,
    /// Scripts all of whose queries were answered, within [`PROMPT`] in total.
    pub prompt: usize,
    pub sat: usize,
    pub confirmed: usize,
    pub unsat: usize,
    pub compared: usize,
    pub faults: BTreeMap<Kind, usize>,
}

impl Tally {
    pub fn add(&mut self, outcome: &Result<Verdict, Fault>) {
        self.scripts += 1;
        if let Some(fault) = fault_of(outcome) {
            *self.faults.entry(fault.kind).or_default() += 1;
        }
        if let Ok(verdict) = outcome {
            self.prompt += usize::from(verdict.open.is_none() && verdict.time <= PROMPT);
            self.sat += verdict.sat;
            self.confirmed += verdict.confirmed;
            self.unsat += verdict.unsat;
            self.compared += verdict.compared;
        }
    }

    /// How many scripts got something worse than `unknown`.
    pub fn errors(&self) -> usize {
        self.faults.range(..Kind::GaveUp).map(|(_, count)| count).sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tally { scripts, prompt, sat, confirmed, unsat, compared, faults } = self;
        let share = 100.0 * *prompt as f64 / *scripts.max(&1) as f64;
        write!(formatter, "{scripts} scripts, {share:.2}% answered within {PROMPT:?}; ")?;
        write!(formatter, "{sat} sat ({confirmed} confirmed), {unsat} unsat, {compared} compared; {faults:?}")
    }
}

pub fn fault_of(outcome: &Result<Verdict, Fault>) -> Option<&Fault> {
    outcome.as_ref().map_or_else(Some, |verdict| verdict.open.as_ref())
}

pub fn trial(judge: &Judge, theme: &'static Theme, seed: u64) -> Result<Verdict, Fault> {
    let Case { script, planted } = generate(theme, seed);
    judge.judge(&script, &planted, seed)
}

/// A small script with the same kind of fault, under a comment that describes it.
pub fn report(judge: &Judge, theme: &'static Theme, seed: u64, fault: &Fault) -> String {
    let Case { script, planted } = generate(theme, seed);
    let (mut fault, start) = (fault.clone(), Instant::now());
    let needs_second_opinion = fault.kind < Kind::GaveUp && judge.hear(&script, &planted, Some(seed)).is_ok();
    // An ill-sorted candidate is rejected too, so a rejection must keep its cause, which follows its place.
    let cause = |fault: &Fault| {
        (
            fault.kind,
            fault.detail.split_once(": ").filter(|_| fault.kind == Kind::Rejected).map(|parts| parts.1.to_owned()),
        )
    };
    let script = shrink(script, |candidate| {
        let outcome = match start.elapsed() < SHRINKING_TIME {
            false => return false,
            true if needs_second_opinion => judge.judge(candidate, &planted, seed),
            true => judge.hear(candidate, &planted, Some(seed)).map(|heard| heard.1),
        };
        let same = fault_of(&outcome).filter(|found| cause(found) == cause(&fault));
        same.map(|found| fault = found.clone()).is_some()
    });
    let detail = fault.detail.trim().replace('\n', "\n; ");
    format!("; {:?} in theme {} with seed {seed}: {detail}\n{script}", fault.kind, theme.name)
}
