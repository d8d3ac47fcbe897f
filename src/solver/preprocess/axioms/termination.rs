//! Whether recursive definitions have a solution.
//!
//! They have one if some measures, taken in order, fall with every call: the size of a datatype's value or of a
//! collection, or an integer that is not negative. They also have one if every call is a tail call, for an endless run may then
//! give any one value.
//!
//! Invariant: a call comes with conditions that hold whenever the evaluator reaches it.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};
use crate::solver::preprocess::is_refuted;
use crate::solver::subquery::Subsolver;

struct Call {
    caller: usize,
    callee: usize,
    arguments: TermList,
    conditions: TermList,
    is_tail: bool,
}

impl Call {
    /// Whether `other`, from the same body, is the same call wherever this one is made.
    fn is_covered_by(&self, other: &Call) -> bool {
        (self.callee, &self.arguments, self.is_tail) == (other.callee, &other.arguments, other.is_tail)
            && other.conditions.iter().all(|condition| self.conditions.contains(condition))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Unknown,
    Stays,
    Falls,
}

/// `group` are terms with the operator `Definition`, of functions that call each other.
pub fn has_solution(terms: &mut Terms, subsolver: &mut dyn Subsolver, group: &[TermId]) -> Result<bool, Reason> {
    let heads: HashMap<Op, usize> = group.iter().map(|&one| terms.op(terms.defined_call(one))).zip(0..).collect();
    let calls = (0..group.len()).map(|caller| calls_of(terms, caller, group[caller], &heads));
    let Some(calls) = calls.collect::<Option<Vec<_>>>() else { return Ok(false) };
    let mut calls: Vec<Call> = calls.into_iter().flatten().collect();
    if calls.iter().all(|call| call.is_tail && !call.conditions.is_empty()) {
        return Ok(true);
    }
    let measures: Vec<Vec<TermId>> = (0..group.len()).map(|one| measures(terms, group[one], &calls)).collect();
    let mut choice = 0;
    while has_cycle(&calls) && choice < measures.iter().map(Vec::len).max().unwrap_or(0) {
        let Some(chosen) =
            measures.iter().map(|own| own.get(choice).or(own.first()).copied()).collect::<Option<Vec<_>>>()
        else {
            break;
        };
        let changes = calls.iter().map(|call| change(terms, subsolver, group, &chosen, call));
        let mut changes = changes.collect::<Result<Vec<_>, _>>()?.into_iter();
        choice += 1;
        if changes.clone().min() > Some(Change::Unknown) && changes.clone().max() == Some(Change::Falls) {
            calls.retain(|_| changes.next() == Some(Change::Stays));
            choice = 0;
        }
    }
    Ok(!has_cycle(&calls))
}

fn has_cycle(calls: &[Call]) -> bool {
    let mut left: Vec<&Call> = calls.iter().collect();
    loop {
        let (callers, before) = (left.iter().map(|call| call.caller).collect::<HashSet<_>>(), left.len());
        left.retain(|call| callers.contains(&call.callee));
        if left.len() == before {
            return before > 0;
        }
    }
}

fn calls_of(terms: &mut Terms, caller: usize, definition: TermId, heads: &HashMap<Op, usize>) -> Option<Vec<Call>> {
    let (parameters, body) = terms.binder(definition);
    let mut calling = HashSet::default();
    for term in terms.subterms(&[body], |term| terms.op(term) != Op::Pattern) {
        let calls =
            heads.contains_key(&terms.op(term)) || terms.arguments(term).iter().any(|part| calling.contains(part));
        calling.extend(calls.then_some(term));
    }
    let mut pending = vec![(body, TermList::new(), true)];
    let mut calls: Vec<Call> = Vec::new();
    for _ in 0..tuning().recursion_walk_steps {
        let Some((term, conditions, is_tail)) = pending.pop() else { return Some(calls) };
        let op = terms.op(term);
        let parts = terms.argument_list(term);
        // A variable that is bound again would be taken for the one that the conditions speak of.
        let is_taken = |bound: &TermId| {
            parameters.contains(bound) || conditions.iter().any(|&known| terms.mentions(known, &[*bound]))
        };
        if parts[..op.bound_count()].iter().any(is_taken) {
            return None;
        }
        for position in (0..parts.len()).filter(|&position| calling.contains(&parts[position])) {
            let earlier = &parts[..if matches!(op, Op::Ite) { position.min(1) } else { position }];
            let truth = match op {
                Op::Ite => Some(position == 1),
                Op::And | Op::Implies => Some(true),
                Op::Or => Some(false),
                _ => None,
            };
            let mut conditions = conditions.clone();
            conditions.extend(earlier.iter().filter_map(|&part| Some(terms.signed(part, truth?))));
            let is_last = truth.is_some() && (position + 1 == parts.len() || (op == Op::Ite && position == 1));
            pending.push((parts[position], conditions, is_tail && is_last));
        }
        if let Some(&callee) = heads.get(&op) {
            let call = Call { caller, callee, arguments: parts, conditions, is_tail };
            if !calls.iter().any(|known| call.is_covered_by(known)) {
                calls.retain(|known| !known.is_covered_by(&call));
                calls.push(call);
            }
        }
    }
    None
}

/// The parameters that are trees, the sizes of those that are collections, and the gaps of the comparisons that guard calls.
fn measures(terms: &mut Terms, definition: TermId, calls: &[Call]) -> Vec<TermId> {
    let parameters = terms.binder(definition).0;
    let mut measures = Vec::new();
    for &parameter in &parameters {
        match terms.kind(parameter) {
            SortKind::Datatype => measures.push(parameter),
            _ => measures.extend(terms.size_of(parameter)),
        }
    }
    // Two collections may trade places or elements.
    let sizes: TermList = measures.iter().copied().filter(|&measure| terms.sort(measure) == SortId::INT).collect();
    if sizes.len() > 1 {
        measures.push(terms.build(Op::Add, &sizes));
    }
    let conditions: Vec<TermId> = calls.iter().flat_map(|call| &call.conditions).copied().collect();
    for test in terms.subterms(&conditions, |term| terms.sort(term) == SortId::BOOL && !terms.is_ground(term)) {
        if let Some(comparison @ Comparison { sort: SortId::INT, relation: Relation::AtMost, .. }) =
            Comparison::of(terms, test).filter(|_| terms.op(test) != Op::Not)
            && terms.free_variables(test).iter().all(|free| parameters.contains(free))
        {
            // Each is not negative on its side of the test.
            let slacks = [comparison.converse(), comparison.negation().converse()];
            measures.extend(slacks.map(|slack| terms.sum(&slack.gap, SortId::INT)));
        }
    }
    measures.truncate(tuning().recursion_measures);
    measures
}

fn change(
    terms: &mut Terms,
    subsolver: &mut dyn Subsolver,
    group: &[TermId],
    measures: &[TermId],
    call: &Call,
) -> Result<Change, Reason> {
    let before = measures[call.caller];
    let parameters = terms.binder(group[call.callee]).0;
    let after = terms.substitute(measures[call.callee], &parameters, &call.arguments);
    let mut follows = |terms: &mut Terms, claims: &[TermId]| {
        let claim = terms.build(Op::And, claims);
        let denial = terms.signed(claim, false);
        is_refuted(terms, subsolver, &[&call.conditions[..], &[denial]].concat())
    };
    if after == before {
        return Ok(Change::Stays);
    }
    if terms.sort(before) == SortId::INT && terms.sort(after) == SortId::INT {
        let zero = terms.integer(0);
        let claims = [(Op::Less, [after, before]), (Op::LessEqual, [zero, before]), (Op::LessEqual, [after, before])];
        let claims = claims.map(|(op, sides)| terms.build(op, &sides));
        return Ok(if follows(terms, &claims[..2])? {
            Change::Falls
        } else if follows(terms, &claims[2..])? {
            Change::Stays
        } else {
            Change::Unknown
        });
    }
    let mut whole = after;
    let mut tests = Vec::new();
    while let (Op::Field(constructor, _), &[holder]) = (terms.op(whole), terms.arguments(whole)) {
        tests.push(terms.build(Op::Test(constructor), &[holder]));
        whole = holder;
    }
    let are_trees = [before, after].iter().all(|&measure| terms.kind(measure) == SortKind::Datatype);
    Ok(if are_trees && whole == before && follows(terms, &tests)? { Change::Falls } else { Change::Unknown })
}
