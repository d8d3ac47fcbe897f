//! Judging objectives.
//!
//! Invariant: each value that `get-objectives` reports is turned into plain queries with known answers, which are
//! judged like any others. So brute force and the planted model look for a better model, and the solver does too.

use super::process::{self, Reply};
use super::{Fault, Judge, Kind, answer, survived};
use crate::expression::{Expression, joined};
use crate::oracle::World;
use crate::script::{Script, is_query};

/// An unbounded objective must be able to pass this.
const FAR: &str = "1000000";
/// A bound that is not reached must be approached this closely.
const NEAR: &str = "0.001";

#[derive(Clone)]
struct Objective {
    /// The `:id` of a group of soft assertions.
    group: Option<String>,
    /// Its value is their sum.
    parts: Vec<String>,
    maximizes: bool,
}

impl Objective {
    fn term(&self) -> String {
        format!("(+ 0 {})", joined(&self.parts, " "))
    }

    /// `relation` is `<` or `<=`, as it would be for a minimum.
    fn beats(&self, relation: &str, value: &str) -> String {
        let term = self.term();
        if self.maximizes { format!("({relation} {value} {term})") } else { format!("({relation} {term} {value})") }
    }

    /// What `reported` says of this objective: conditions, each with whether some model meets it.
    fn claims(&self, reported: &Expression) -> Vec<(String, bool)> {
        let worse = if self.maximizes { "-" } else { "+" };
        match reported.split() {
            ("interval", _) => Vec::new(),
            _ if reported.mentions("oo") => vec![(self.beats("<", &format!("(- ({worse} 0 {FAR}))")), true)],
            ("+", [bound, _]) if reported.mentions("epsilon") => vec![
                (self.beats("<=", &bound.to_string()), false),
                (self.beats("<", &format!("({worse} {bound} {NEAR})")), true),
            ],
            _ => vec![(self.beats("<", &reported.to_string()), false), (self.beats("<=", &reported.to_string()), true)],
        }
    }
}

/// For each query, the objectives in its scope.
fn objectives(script: &Script) -> Vec<Vec<Objective>> {
    let (mut queries, mut stated, mut scopes) = (Vec::new(), Vec::<Objective>::new(), Vec::new());
    for command in &script.0 {
        match command.split() {
            (verb @ ("minimize" | "maximize"), [term]) => {
                stated.push(Objective { group: None, parts: vec![term.to_string()], maximizes: verb == "maximize" })
            }
            ("assert-soft", [formula, _, weight, _, group]) => {
                let (group, penalty) = (Some(group.to_string()), format!("(ite {formula} 0 {weight})"));
                match stated.iter_mut().find(|objective| objective.group == group) {
                    Some(objective) => objective.parts.push(penalty),
                    None => stated.push(Objective { group, parts: vec![penalty], maximizes: false }),
                }
            }
            ("push", _) => scopes.push(stated.clone()),
            ("pop", _) => stated = scopes.pop().unwrap_or_default(),
            _ if is_query(command) => queries.push(stated.clone()),
            _ => {}
        }
    }
    queries
}

impl Judge {
    /// Judges the optimum of each query that is `sat`, and tells how many claims could be compared.
    pub fn optima(&self, script: &Script, planted: &World, seed: u64) -> Result<usize, Fault> {
        let (queries, text) = (script.queries(), process::with_questions(script, "(get-model)\n(get-objectives)\n"));
        let output = survived(self.start(&[]).finish(&text, self.deadline(queries.len())))?.output;
        let (reports, rest): (Vec<_>, Vec<_>) =
            Expression::parse_all(&output).into_iter().partition(|item| item.split().0 == "objectives");
        let replies = process::replies(&joined(rest, "\n")).or_else(|error| Kind::Rejected.because(error))?;
        if [reports.len(), replies.len()] != [queries.len(); 2] {
            return Kind::Rejected.because(format!("not every query has its objectives: {output}"));
        }
        let mut compared = 0;
        for (((reply, report), formulas), objectives) in
            replies.iter().zip(reports).zip(queries).zip(objectives(script))
        {
            let Reply::Sat(model) = reply else { continue };
            let values: Vec<&Expression> = report.split().1.iter().filter_map(|line| line.items().last()).collect();
            if values.len() != objectives.len() {
                return Kind::Rejected.because(format!("{} objectives are reported as {report}", objectives.len()));
            }
            let mut formulas = formulas;
            for (objective, value) in objectives.iter().zip(values) {
                for (condition, is_met) in objective.claims(value) {
                    let question = script.asking(&[&formulas[..], &[Expression::parse(&condition)]].concat());
                    match self.hear(&question, planted, Some(seed))?.0.first().and_then(answer) {
                        Some(found) if found == is_met => compared += 1,
                        Some(_) => return Kind::WrongOptimum.because(format!("{report} errs about {condition}")),
                        None => {}
                    }
                }
                // No model is best, so the later objectives have no optimum.
                if value.any_atom(&|name| ["oo", "epsilon"].contains(&name)) {
                    break;
                }
                let reached = Expression::parse(&format!("(= {} {value})", objective.term()));
                if World::read(model).truth(&script.signature(), &reached) == Some(false) {
                    return Kind::WrongOptimum.because(format!("{reached} is false in {model}"));
                }
                formulas.push(reached);
            }
        }
        Ok(compared)
    }
}
