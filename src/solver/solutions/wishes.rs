//! Models that grant as many wishes as they can.
//!
//! Invariant: a wish only steers the search. It is dropped when a refutation uses it, or when it makes the query slow.

use super::bounds::{everywhere, has_few_members, is_near_zero, within_work};
use super::naming::{Naming, PLAIN};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::{Answer, Solver};

/// Looks for a model of the `required` formulas that grants the `wishes`, of which the earlier ones matter more. A query
/// with wishes may take a few times the work of the solver's last one.
pub fn prefer(solver: &mut Solver, required: &[TermId], mut wishes: Vec<TermId>) -> Answer {
    let allowance = tuning().wish_work + 2 * solver.procedure.work;
    while !wishes.is_empty() {
        let assumptions = [&wishes[..], required].concat();
        let answer = within_work(solver, allowance, |solver| solver.check(&assumptions));
        let blamed: Vec<usize> = solver.procedure.failed.iter().copied().filter(|&at| at < wishes.len()).collect();
        match (answer, blamed.last()) {
            (Answer::Unsat, None) => return Answer::Unsat,
            (Answer::Unsat, Some(&least_important)) if blamed.len() < wishes.len().max(2) => {
                _ = wishes.remove(least_important)
            }
            (Answer::Unsat | Answer::Unknown(Reason::Incomplete), _) => wishes.truncate(wishes.len() / 2),
            (Answer::Unknown(Reason::Timeout), _) => wishes.clear(),
            _ => return answer,
        }
    }
    solver.check(required)
}

/// After `sat`: looks for a model in which the declared sorts of `formula` have few elements. Returns the bounds that the
/// solver's model then obeys, or none if it has no model any more.
pub fn shrink_sorts(solver: &mut Solver, formula: TermId) -> Option<Vec<TermId>> {
    let terms = &mut solver.terms;
    let mut sorts = Vec::from_iter(terms.subterms(&[formula], |_| true).into_iter().map(|term| terms.sort(term)));
    sorts.retain(|&sort| terms.sorts[sort].kind == SortKind::Declared);
    sorts.sort_unstable();
    sorts.dedup();
    let mut wishes = Vec::new();
    for (size, &sort) in [4, 2].into_iter().flat_map(|size| sorts.iter().map(move |sort| (size, sort))) {
        let elements: Vec<TermId> = (0..size).map(|_| terms.fresh_constant("element", sort)).collect();
        wishes.push(terms.every(sort, |terms, any| {
            let cases: Vec<TermId> = elements.iter().map(|&element| terms.build(Op::Equal, &[any, element])).collect();
            terms.build(Op::Or, &cases)
        }));
    }
    let has_model = wishes.is_empty() || prefer(solver, &[], wishes.clone()) == Answer::Sat;
    has_model.then(|| wishes.into_iter().filter(|&wish| solver.value(wish) == Ok(TermId::TRUE)).collect())
}

/// After `sat`: looks for a model in which the `observed` terms have few members, and then small numbers. Each bound that
/// a short search can add is kept. Tells whether the solver has a model still.
pub fn shrink_model(solver: &mut Solver, observed: &[TermId], assumptions: &[TermId]) -> bool {
    type Bound = fn(&mut Terms, TermId, i64) -> Option<TermId>;
    let steps: [(Bound, i64); 7] = [
        (has_few_members, 8),
        (has_few_members, 4),
        (has_few_members, 2),
        (has_few_members, 1),
        (has_few_members, 0),
        (is_near_zero, 1000),
        (is_near_zero, 10),
    ];
    let mut wishes = Vec::new();
    for (bound, limit) in steps {
        let condition = |terms: &mut Terms, part| bound(terms, part, limit);
        let wish = |&term: &TermId| everywhere(&mut solver.terms, (term, &PLAIN), tuning().bounded_depth, &condition);
        wishes.extend(observed.iter().map(wish).filter(|&wish| wish != TermId::TRUE));
    }
    let granted = |solver: &mut Solver| wishes.iter().map(|&wish| solver.value(wish) == Ok(TermId::TRUE)).collect();
    let allowance = tuning().wish_work + 2 * solver.procedure.work;
    let end = solver.work + tuning().wishes_worth * allowance;
    let mut is_granted: Vec<bool> = granted(solver);
    let mut kept = assumptions.to_vec();
    let mut has_model = true;
    for (position, &wish) in wishes.iter().enumerate() {
        if !is_granted[position] && solver.work < end {
            let attempt = [&kept[..], &[wish]].concat();
            match within_work(solver, allowance, |solver| solver.check(&attempt)) {
                Answer::Sat => (is_granted, has_model) = (granted(solver), true),
                Answer::Unsat | Answer::Unknown(Reason::Incomplete) => has_model = false,
                Answer::Unknown(_) => return false,
            }
        }
        kept.extend(is_granted[position].then_some(wish));
    }
    has_model || solver.check(&kept) == Answer::Sat
}

/// Wishes for values that are small, but on which a slip in a program is likely to show: no zeros or ones, no two
/// variables alike, and sets with a second member.
pub fn generic_wishes(terms: &mut Terms, constants: &[(TermId, &Naming)]) -> Vec<TermId> {
    let mut wishes = Vec::new();
    let mut for_each = |terms: &mut Terms, wish: &dyn Fn(&mut Terms, TermId) -> Option<TermId>| {
        wishes.extend(constants.iter().map(|&constant| everywhere(terms, constant, tuning().bounded_depth, wish)));
    };
    let at_least = |terms: &mut Terms, term: TermId, least: i64| {
        let least = terms.integer(least);
        terms.build(Op::LessEqual, &[least, term])
    };
    let size = |terms: &mut Terms, part| matches!(terms.kind(part), SortKind::Set(_)).then(|| terms.size_of(part))?;
    for_each(terms, &|terms, part| has_few_members(terms, part, 4));
    for_each(terms, &|terms, part| (terms.sort(part) == SortId::INT).then(|| at_least(terms, part, 2)));
    for_each(terms, &|terms, part| size(terms, part).map(|size| at_least(terms, size, 2)));
    let constants: Vec<TermId> = constants.iter().map(|constant| constant.0).collect();
    for (position, &constant) in constants.iter().enumerate() {
        let peer = constants[..position].iter().filter(|&&other| terms.sort(other) == terms.sort(constant));
        let peers: Vec<TermId> = peer.copied().collect();
        let differences: Vec<TermId> =
            peers.into_iter().map(|peer| terms.build(Op::Distinct, &[peer, constant])).collect();
        wishes.extend((!differences.is_empty()).then(|| terms.build(Op::And, &differences)));
    }
    wishes.retain(|&wish| wish != TermId::TRUE);
    wishes
}
