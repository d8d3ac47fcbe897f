//! States that have a derivation, from random runs. They refute most guesses at no cost to the solver.

use super::clauses::{Clause, ERROR};
use super::rules::Rules;
use super::workspace::{Verdict, Workspace};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::model::{MapValue, Value};
use crate::logic::term::{SortId, SortKind, TermId};
use crate::solver::subquery::{Role, Subquery};
use fastrand::Rng;

/// For each predicate, values of its parameters.
pub type Samples = Vec<Vec<Vec<Value>>>;

pub fn samples(workspace: &mut Workspace, rules: &Rules) -> Result<Samples, Reason> {
    let mut sampler = Sampler { random: Rng::with_seed(0), samples: vec![Vec::new(); rules.fates.len()], firsts: Vec::new() };
    let clauses = Vec::from_iter(rules.rules.iter().map(|rule| &rule.clause).filter(|it| it.head.predicate != ERROR));
    let mut queries = Vec::from_iter(clauses.iter().map(|clause| workspace.open(Role::PLAIN, &[clause.constraint])));
    let until = workspace.work() + tuning().sampling_work;
    for _ in 0..tuning().sample_runs {
        sampler.firsts = sampler.samples.iter().map(Vec::len).collect();
        let mut latest = None;
        for _ in 0..tuning().sample_steps {
            // The run goes on from its latest state if it can, and starts anew only if nothing else is left.
            let mut order = Vec::from_iter(0..clauses.len());
            sampler.random.shuffle(&mut order);
            let is_new = |clause: &Clause| sampler.of_this_run(clause.head.predicate).is_empty();
            let goes_on = |clause: &Clause| clause.body.iter().any(|atom| Some(atom.predicate) == latest);
            order.retain(|&it| !clauses[it].body.is_empty() || is_new(clauses[it]));
            order.sort_by_key(|&it| !goes_on(clauses[it]));
            latest = None;
            for position in order {
                if latest.is_none() && workspace.work() < until && sampler.step(workspace, clauses[position], &mut *queries[position])? {
                    latest = Some(clauses[position].head.predicate);
                }
            }
            if latest.is_none() {
                break;
            }
        }
    }
    Ok(sampler.samples)
}

struct Sampler {
    random: Rng,
    samples: Samples,
    /// For each predicate, where the samples of the current run begin.
    firsts: Vec<usize>,
}

impl Sampler {
    fn of_this_run(&self, predicate: usize) -> &[Vec<Value>] {
        &self.samples[predicate][self.firsts[predicate]..]
    }

    fn random_value(&mut self, kind: SortKind) -> Option<Value> {
        let mut integer = |range| Value::Number(self.random.i64(range).into());
        match kind {
            SortKind::Int => Some(integer(1..6)),
            SortKind::Array(SortId::INT, SortId::INT) => {
                let cells = (-1..16).map(|index: i64| (Value::Number(index.into()), integer(-9..20))).collect();
                Some(MapValue::pointwise(integer(-9..20), cells, true).into())
            }
            _ => None,
        }
    }

    /// Applies a clause to the latest states, with random values where it leaves a choice. Tells whether the result is new.
    fn step(&mut self, workspace: &mut Workspace, clause: &Clause, query: &mut dyn Subquery) -> Result<bool, Reason> {
        let mut demands = Vec::new();
        for atom in &clause.body {
            let states = self.of_this_run(atom.predicate).iter().rev().take(if clause.body.len() > 1 { 8 } else { 1 });
            let is_state = |state: &Vec<Value>| {
                let values = workspace.express(state, &atom.arguments);
                let equalities = workspace.equalities(&atom.arguments, &values);
                workspace.and(&equalities)
            };
            let cases = Vec::from_iter(states.map(is_state));
            demands.push(workspace.or(&cases));
        }
        if demands.contains(&TermId::FALSE) {
            return Ok(false);
        }
        let mut wishes = Vec::new();
        for variable in clause.variables(workspace.terms) {
            let is_given = clause.body.iter().any(|atom| atom.arguments.contains(&variable));
            let Some(value) = self.random_value(workspace.terms.kind(variable)).filter(|_| !is_given) else { continue };
            let value = workspace.express(&[value], &[variable]);
            wishes.extend(workspace.equalities(&[variable], &value));
        }
        loop {
            match workspace.check(query, &[&demands[..], &wishes].concat())? {
                Verdict::Unsat(core) if !wishes.iter().any(|wish| core.contains(wish)) => return Ok(false),
                Verdict::Unsat(core) => wishes.retain(|wish| !core.contains(wish)),
                Verdict::Sat(mut valuation) => {
                    let state = workspace.values(&mut valuation, &clause.head.arguments)?;
                    let is_new = !self.of_this_run(clause.head.predicate).contains(&state);
                    self.samples[clause.head.predicate].extend(is_new.then_some(state));
                    return Ok(is_new);
                }
            }
        }
    }
}
