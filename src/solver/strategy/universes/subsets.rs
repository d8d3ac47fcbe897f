//! The support of a set of sets: those subsets of a few elements that the facts about its members leave.
//!
//! Invariant: in every model of the reasons, each member is one of the listed subsets.

use super::supports::supports;
use crate::base::tuning::tuning;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortKind, TermId, TermList, Terms};

/// What a fact says of each member of a set.
struct Property {
    fact: TermId,
    member: TermId,
    claim: TermId,
}

/// The possible members of `set`, if they are few sets, and the `lowered` facts from which that follows.
pub fn possible_subsets(
    rewriter: &mut Rewriter,
    lowered: &[TermId],
    set: TermId,
) -> Option<(Vec<TermId>, Vec<TermId>)> {
    let sort = rewriter.terms.element_sort(set);
    let terms = &mut *rewriter.terms;
    if !matches!(terms.sorts[sort].kind, SortKind::Set(_)) {
        return None;
    }
    let facts = Vec::from_iter(lowered.iter().flat_map(|&formula| terms.conjuncts(formula)));
    let properties = Vec::from_iter(facts.into_iter().filter_map(|fact| property(terms, fact, set)));
    let member = terms.fresh_constant("member", sort);
    let claims = Vec::from_iter(properties.iter().map(|it| rewriter.instantiate(it.claim, &[it.member], &[member])));
    let (_, points) = supports(rewriter.terms, &claims, &[member]).of_sets.pop()?;
    if points.len() > tuning().subset_points {
        return None;
    }
    let empty = rewriter.terms.make(Op::SetEmpty, &[], sort);
    let mut subsets = Vec::new();
    for mask in 0..1usize << points.len() {
        let chosen = points.iter().zip(0..).filter(|point| mask >> point.1 & 1 == 1).map(|point| *point.0);
        let parts: TermList = chosen.chain([empty]).collect();
        let subset = if mask == 0 { empty } else { rewriter.terms.build(Op::SetInsert, &parts) };
        let lowered = rewriter.lower(subset, &Default::default());
        if properties.iter().all(|it| rewriter.instantiate(it.claim, &[it.member], &[lowered]) != TermId::FALSE) {
            subsets.push(subset);
        }
        if subsets.len() > tuning().universe_elements {
            return None;
        }
    }
    (!subsets.is_empty()).then(|| (subsets, properties.iter().map(|it| it.fact).collect()))
}

fn property(terms: &mut Terms, fact: TermId, set: TermId) -> Option<Property> {
    let Op::Forall(_) = terms.op(fact) else { return None };
    let (variables, body) = terms.binder(fact);
    let is_guard = |&part: &TermId| match terms.unsigned(part) {
        (atom, false) if terms.op(atom) == Op::Holds && terms.arguments(atom)[0] == set => {
            variables.contains(&terms.arguments(atom)[1])
        }
        _ => false,
    };
    let mut parts = TermList::from_slice(terms.disjuncts(&body));
    let guard = parts.remove(parts.iter().position(is_guard)?);
    let member = terms.arguments(terms.unsigned(guard).0)[1];
    let others: TermList = variables.iter().copied().filter(|&variable| variable != member).collect();
    let claim = terms.build(Op::Or, &parts);
    let claim = if others.is_empty() { claim } else { terms.bind(Op::Forall, &others, claim) };
    (!terms.subterms(&[claim], |_| true).contains(&set)).then_some(Property { fact, member, claim })
}
