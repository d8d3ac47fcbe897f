//! Models that grant as many wishes as they can.
//!
//! Invariant: a wish only steers the search. It is dropped when a refutation uses it, or when it makes the query slow.

use super::bounds::{everywhere, try_briefly};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::{Answer, Solver};

/// Looks for a model of the `required` formulas that grants the `wishes`, of which the earlier ones matter more.
pub fn prefer(solver: &mut Solver, required: &[TermId], mut wishes: Vec<TermId>) -> Answer {
    while !wishes.is_empty() {
        match try_briefly(solver, &[&wishes[..], required].concat()) {
            Answer::Unsat => match solver.failed_assumptions(wishes.len()).last() {
                Some(&least_important) => _ = wishes.remove(least_important),
                None => return Answer::Unsat,
            },
            Answer::Unknown(Reason::Incomplete) => wishes.truncate(wishes.len() / 2),
            Answer::Unknown(Reason::Timeout) => wishes.clear(),
            answer => return answer,
        }
    }
    solver.check(required)
}

/// Wishes for values that are small, but on which a slip in a program is likely to show: no zeros or ones, no two
/// variables alike, and sets with a second member.
pub fn generic_wishes(terms: &mut Terms, constants: &[TermId]) -> Vec<TermId> {
    let mut wishes = Vec::new();
    let mut for_each = |terms: &mut Terms, wish: &dyn Fn(&mut Terms, TermId) -> Option<TermId>| {
        wishes.extend(constants.iter().map(|&constant| everywhere(terms, constant, tuning().bounded_depth, wish)));
    };
    let at_least = |terms: &mut Terms, term: TermId, least: i64| {
        let least = terms.integer(least);
        terms.build(Op::LessEqual, &[least, term])
    };
    let size = |terms: &mut Terms, part| matches!(terms.kind(part), SortKind::Set(_)).then(|| terms.size_of(part))?;
    for_each(terms, &|terms, part| {
        size(terms, part).map(|size| at_least(terms, size, 5)).map(|it| terms.signed(it, false))
    });
    for_each(terms, &|terms, part| (terms.sort(part) == SortId::INT).then(|| at_least(terms, part, 2)));
    for_each(terms, &|terms, part| size(terms, part).map(|size| at_least(terms, size, 2)));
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
