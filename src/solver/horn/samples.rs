//! States that have a derivation, from random runs. They refute most guesses at no cost to the solver.

use super::clauses::{Clause, ERROR, variables_of};
use super::rules::Rules;
use super::workspace::{Valuation, Verdict, Workspace};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::model::{MapValue, Value};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};
use crate::solver::subquery::Role;
use fastrand::Rng;

/// For each predicate, values of its parameters.
pub type Samples = Vec<Vec<Vec<Value>>>;

pub fn samples(workspace: &mut Workspace, rules: &Rules) -> Result<Samples, Reason> {
    let mut sampler =
        Sampler { random: Rng::with_seed(0), samples: vec![Vec::new(); rules.fates.len()], firsts: Vec::new() };
    let clauses = Vec::from_iter(rules.rules.iter().map(|rule| &rule.clause).filter(|it| it.head.predicate != ERROR));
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
                if latest.is_none() && workspace.work() < until && sampler.step(workspace, clauses[position])? {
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
    fn step(&mut self, workspace: &mut Workspace, clause: &Clause) -> Result<bool, Reason> {
        let (mut variables, mut values) = (Vec::new(), Vec::new());
        let mut demands = vec![clause.constraint];
        for atom in &clause.body {
            let states = self.of_this_run(atom.predicate).iter().rev().take(if clause.body.len() > 1 { 8 } else { 1 });
            let states = Vec::from_iter(states.map(|state| workspace.express(state, &atom.arguments)));
            if let [only] = &states[..] {
                variables.extend_from_slice(&atom.arguments);
                values.extend_from_slice(only);
                continue;
            }
            let is_state = |state: &TermList| {
                let equalities = workspace.equalities(&atom.arguments, state);
                workspace.and(&equalities)
            };
            let cases = Vec::from_iter(states.iter().map(is_state));
            demands.push(workspace.or(&cases));
        }
        let demand = workspace.and(&demands);
        let mut results =
            Vec::from_iter(clause.head.arguments.iter().map(|&it| workspace.instantiate(it, &variables, &values)));
        let demand = workspace.instantiate(demand, &variables, &values);
        let conjuncts = workspace.without_solved(demand, &mut results, &|_| false);
        let demand = workspace.and(&conjuncts);
        let Some(mut valuation) = self.choose(workspace, demand, &mut results)? else { return Ok(false) };
        let state = workspace.values(&mut valuation, &results)?;
        let is_new = !self.of_this_run(clause.head.predicate).contains(&state);
        self.samples[clause.head.predicate].extend(is_new.then_some(state));
        Ok(is_new)
    }

    /// A solution of `demand`, random as far as it can be. The variables that it lacks are replaced in the `results`.
    fn choose(
        &mut self,
        workspace: &mut Workspace,
        demand: TermId,
        results: &mut [TermId],
    ) -> Result<Option<Box<Valuation>>, Reason> {
        let terms = &*workspace.terms;
        let is_comparison =
            |&term: &TermId| terms.op(term) == Op::Equal && !terms.sort(terms.arguments(term)[0]).is_numeric();
        let compares_arrays = terms.subterms(&[demand], |_| true).iter().any(is_comparison);
        let mut wishes = Vec::new();
        for variable in variables_of(workspace.terms, &[&*results, &[demand][..]].concat()) {
            let Some(value) = self.random_value(workspace.terms.kind(variable)) else { continue };
            let value = workspace.express(&[value], &[variable]);
            if !workspace.terms.mentions(demand, &[variable]) {
                results.iter_mut().for_each(|result| *result = workspace.instantiate(*result, &[variable], &value));
            } else if workspace.terms.sort(variable) == SortId::INT || !compares_arrays {
                wishes.extend(workspace.equalities(&[variable], &value));
            }
        }
        if let Some(truth) = demand.as_bool() {
            return Ok(truth.then(Box::default));
        }
        let mut query = workspace.open(Role::PLAIN, &[demand]);
        loop {
            match workspace.check_for(&mut *query, &wishes, tuning().first_horn_turn)? {
                Some(Verdict::Sat(valuation)) => return Ok(Some(valuation)),
                Some(Verdict::Unsat(core)) if !core.is_empty() => wishes.retain(|wish| !core.contains(wish)),
                _ => return Ok(None),
            }
        }
    }
}
