//! The values of a counterexample, as Event-B writes them.

use super::meaning::Meaning;
use super::types;
use crate::base::collections::with_stack;
use crate::base::limits::{Reason, within_reach};
use crate::base::number::Number;
use crate::logic::model::{MapValue, Run, SetValue, Value, express};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};
use crate::solver::Solver;

/// Of an infinite set that is not made of intervals, the members with integers in this range are shown.
const WINDOW: [i64; 2] = [-2, 3];
const MOST_SAMPLED: usize = 12;

pub struct Notation {
    /// The constants by which elements of carriers are named.
    pub elements: Vec<(String, TermId)>,
    /// Integers that the goal speaks of, at which an infinite set is shown too.
    pub landmarks: Vec<TermId>,
}

impl Notation {
    pub fn show(&self, solver: &mut Solver, meaning: Meaning) -> Result<String, Reason> {
        if !solver.terms.is_pow(meaning.term) {
            let value = solver.plain_value(meaning.term)?;
            return self.value(solver, &value, solver.terms.sort(meaning.term));
        }
        let is_finite = solver.terms.build(Op::PowFinite, &[meaning.term]);
        if within_reach(solver.plain_value(is_finite))?.is_some_and(|truth| truth.is_true()) {
            return self.members(solver, meaning.term);
        }
        if solver.terms.element_sort(meaning.term) == SortId::INT
            && let Some(table) = within_reach(solver.plain_value(meaning.term))?
        {
            return Ok(intervals(table.map()));
        }
        let sample = self.sample(solver, meaning);
        let members = solver.terms.build(Op::PowMembers, &[sample]);
        let first = SetValue::listed(solver.plain_value(members)?.set().elements().take(MOST_SAMPLED).collect());
        Ok(format!("{} ∪ …", self.finite_set(solver, &first, solver.terms.element_sort(sample))?))
    }

    fn members(&self, solver: &mut Solver, set: TermId) -> Result<String, Reason> {
        let members = solver.terms.build(Op::PowMembers, &[set]);
        self.show(solver, members.into())
    }

    /// The members whose integers, or those of whose keys, are small or are landmarks.
    fn sample(&self, solver: &mut Solver, meaning: Meaning) -> TermId {
        let terms = &mut solver.terms;
        let ends = WINDOW.map(|end| terms.integer(end));
        let small = terms.build(Op::SetRange, &ends);
        let window = if self.landmarks.is_empty() {
            small
        } else {
            terms.build(Op::SetInsert, &[&self.landmarks[..], &[small]].concat())
        };
        terms.those(meaning.term, |terms, member| {
            let key = if meaning.is_function() { terms.fields(member, 0)[0] } else { member };
            let mut leaves = terms.leaves(key);
            leaves.retain(|leaf| terms.sort(*leaf) == SortId::INT);
            let each: TermList = leaves.into_iter().map(|leaf| terms.contains(window, leaf)).collect();
            terms.all_of(&each)
        })
    }

    fn value(&self, solver: &mut Solver, value: &Value, sort: SortId) -> Result<String, Reason> {
        let parts = solver.terms.sorts[sort].arguments.clone();
        with_stack(|| match value {
            Value::Bool(truth) => Ok(if *truth { "TRUE" } else { "FALSE" }.to_owned()),
            Value::Number(number) => Ok(integer(number)),
            Value::Abstract(number) => {
                let is_it = |it: &&(String, TermId)| {
                    solver.terms.sort(it.1) == sort && solver.plain_value(it.1).as_ref() == Ok(value)
                };
                let named = self.elements.iter().find(is_it).map(|element| element.0.clone());
                Ok(named
                    .unwrap_or_else(|| format!("{}{}", types::show(&solver.terms.sorts, sort), number + Number::ONE)))
            }
            Value::Set(set) => self.finite_set(solver, set, parts[0]),
            Value::Map(_) => {
                let set = express(&mut solver.terms, value, sort);
                self.show(solver, set.into())
            }
            _ => {
                let left = self.value(solver, &value.fields()[0], parts[0])?;
                let right = self.value(solver, &value.fields()[1], parts[1])?;
                let is_nested = solver.terms.sorts[parts[1]].kind == SortKind::Tuple;
                Ok(if is_nested { format!("{left} ↦ ({right})") } else { format!("{left} ↦ {right}") })
            }
        })
    }

    fn finite_set(&self, solver: &mut Solver, set: &SetValue, element: SortId) -> Result<String, Reason> {
        let (mut points, mut parts) = (Vec::new(), Vec::new());
        for stretch in set.stretches() {
            match stretch {
                Ok(run) if run.length > 4.into() => parts.push(self.run(solver, &run, element)?),
                Ok(run) => points.extend(run.elements()),
                Err(point) => points.push(point),
            }
        }
        points.sort();
        let points = points.iter().map(|point| self.value(solver, point, element)).collect::<Result<Vec<_>, _>>()?;
        parts.extend((!points.is_empty()).then(|| format!("{{{}}}", points.join(", "))));
        Ok(if parts.is_empty() { "∅".to_owned() } else { parts.join(" ∪ ") })
    }

    fn run(&self, solver: &mut Solver, run: &Run, element: SortId) -> Result<String, Reason> {
        let members = [Number::ZERO, Number::ONE, &run.length - Number::ONE].map(|position| run.at(&position));
        let [first, second, last] = members.map(|member| self.value(solver, &member, element));
        let is_interval = element == SortId::INT && run.steps == [Number::ONE];
        Ok(if is_interval {
            format!("({} ‥ {})", first?, last?)
        } else {
            format!("{{{}, {}, …, {}}}", first?, second?, last?)
        })
    }
}

fn integer(number: &Number) -> String {
    number.to_string().replace('-', "−")
}

/// An infinite set of integers.
fn intervals(table: &MapValue) -> String {
    let mut parts = Vec::new();
    let mut start: Option<&Number> = None;
    for piece in table.pieces() {
        let last = integer(&(piece.key.number() - Number::ONE));
        match start.replace(piece.key.number()).map(integer) {
            _ if piece.value.is_true() => {}
            None => parts.push(format!("{{x ∣ x ≤ {last}}}")),
            Some(first) if first == last => parts.push(format!("{{{last}}}")),
            Some(first) => parts.push(format!("({first} ‥ {last})")),
        }
    }
    match table.pieces().last() {
        None => parts.push("ℤ".to_owned()),
        Some(last) if !last.value.is_true() => {}
        Some(last) if last.key.number().is_zero() => parts.push("ℕ".to_owned()),
        Some(last) => parts.push(format!("{{x ∣ {} ≤ x}}", integer(last.key.number()))),
    }
    parts.join(" ∪ ")
}
