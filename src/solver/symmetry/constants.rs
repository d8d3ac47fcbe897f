//! Breaking the symmetry among the elements of a finite domain, after Déharbe, Fontaine, Merz and
//! Woltzenlogel Paleo.
//!
//! Let the formulas stay the same under every permutation of a set of constants, and let them say
//! that a term, which holds none of these, equals one of them. Then they have a model only if they
//! have one in which it equals the first. The others are still interchangeable, so this repeats.
//!
//! Side conditions: all the formulas of the query are invariant, which `is_symmetric` tests, and a constant that an
//! earlier clause mentions is interchangeable no longer, which `confine` tracks. One more formula may spoil the
//! result, so it is assumed for one query alone.

use super::shapes::{Shapes, operands};
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortKind, TermId, TermList, Terms};
use std::collections::BTreeMap;

/// A formula that some model of `formulas` satisfies, if they have any.
pub fn breaker(rewriter: &mut Rewriter, formulas: &[TermId]) -> Option<TermId> {
    let conjuncts: Vec<TermId> = formulas.iter().flat_map(|&formula| rewriter.terms.conjuncts(formula)).collect();
    let mut domains: BTreeMap<TermList, Vec<TermId>> = BTreeMap::new();
    for (term, domain) in conjuncts.iter().filter_map(|&conjunct| membership(&*rewriter.terms, conjunct)) {
        domains.entry(domain).or_default().push(term);
    }
    let mut domains: Vec<_> = domains.into_iter().collect();
    domains.sort_by_key(|(domain, members)| std::cmp::Reverse(domain.len() * members.len()));
    let whole = (!domains.is_empty()).then(|| rewriter.and(&conjuncts))?;
    let shapes = Shapes::new(&*rewriter.terms, whole)?;
    domains.truncate(tuning().symmetric_domains);
    domains.retain(|(domain, _)| is_symmetric(&shapes, rewriter.terms, domain));
    let mut pinned = HashSet::default();
    let mut clauses = Vec::new();
    for (domain, members) in domains {
        clauses.extend(confine(rewriter, &domain, &members, &mut pinned));
    }
    (!clauses.is_empty()).then(|| rewriter.and(&clauses))
}

/// Whether one of `formulas` confines a term to some constants. If none does, there is no breaker.
pub fn has_domain(terms: &mut Terms, formulas: &[TermId]) -> bool {
    formulas.iter().any(|&formula| terms.conjuncts(formula).iter().any(|&part| membership(terms, part).is_some()))
}

/// Reads `t = c1 or ... or t = cn`, for constants of a declared sort, as `t` and the constants.
fn membership(terms: &Terms, formula: TermId) -> Option<(TermId, TermList)> {
    let is_equality =
        |&part: &TermId| terms.op(part) == Op::Equal && terms.kind(terms.arguments(part)[0]) == SortKind::Declared;
    if terms.op(formula) != Op::Or || !terms.arguments(formula).iter().any(is_equality) {
        return None;
    }
    let options = operands(terms, formula, &mut { usize::MAX })?;
    if options.len() < tuning().symmetric_domain || !options.iter().all(is_equality) {
        return None;
    }
    terms.arguments(options[0]).iter().find_map(|&term| {
        let other_side = |&option: &TermId| match *terms.arguments(option) {
            [one, other] | [other, one] if one == term && terms.is_constant(other) => Some(other),
            _ => None,
        };
        let mut domain: TermList = options.iter().map(other_side).collect::<Option<_>>()?;
        domain.sort_unstable();
        domain.dedup();
        Some((term, domain))
    })
}

/// Gives one member after another one more constant to choose from. `pinned` gathers the constants
/// that the clauses mention, which are interchangeable no longer.
fn confine(
    rewriter: &mut Rewriter,
    domain: &[TermId],
    members: &[TermId],
    pinned: &mut HashSet<TermId>,
) -> Vec<TermId> {
    let terms = &*rewriter.terms;
    let constants =
        |term: TermId| terms.subterms(&[term], |_| true).into_iter().filter(|&part| terms.is_constant(part));
    let mut members: Vec<(TermId, TermList)> = members.iter().map(|&term| (term, constants(term).collect())).collect();
    let mut clauses = Vec::new();
    loop {
        let is_loose = |constant: &&TermId| domain.binary_search(constant).is_ok() && !pinned.contains(*constant);
        let cost = |&position: &usize| members[position].1.iter().filter(is_loose).count();
        let Some(cheapest) = (0..members.len()).min_by_key(cost) else { return clauses };
        let (member, constants) = members.remove(cheapest);
        pinned.extend(constants);
        let (mut allowed, loose): (TermList, TermList) =
            domain.iter().copied().partition(|constant| pinned.contains(constant));
        let [next, _, ..] = loose[..] else { return clauses };
        pinned.insert(next);
        allowed.push(next);
        let options: TermList = allowed.into_iter().map(|constant| rewriter.equal(member, constant)).collect();
        clauses.push(rewriter.or(&options));
    }
}

/// A swap and a rotation generate every permutation.
fn is_symmetric(shapes: &Shapes, terms: &Terms, domain: &[TermId]) -> bool {
    let rotation = |cycle: &[TermId]| cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)).collect();
    [&domain[..2], domain].into_iter().all(|cycle| shapes.is_invariant(terms, &rotation(cycle)))
}
