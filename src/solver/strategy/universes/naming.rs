//! Numbers for the elements of a universe that is given only by its size, or as distinct constants.
//!
//! Lemma: the elements of a declared sort can be renamed in any model, so one numbering for each sort loses no model.
//!
//! Side condition: the formula names no element of that sort by its number, for such an element cannot be renamed.
//! Neither can integers. And the size is exact, for a bound on it might be more than the sort holds. Where a condition
//! fails the numbering is a guess, and only a model carries over.

use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::logic::analysis::Domains;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

pub struct Naming {
    /// The query with the numbered elements in it.
    pub formula: TermId,
    pub is_guess: bool,
}

pub fn name_elements(terms: &mut Terms, formula: TermId) -> Option<Naming> {
    let conjuncts = terms.conjuncts(formula);
    let mut numbered_sorts = HashSet::default();
    let mut values = Vec::new();
    for &conjunct in &conjuncts {
        let Some(names) = terms.distinct_names(conjunct) else { continue };
        let sort = terms.sort(names[0]);
        if names.len() <= tuning().universe_elements && numbered_sorts.insert(sort) {
            values.extend(
                names.into_iter().zip(0usize..).map(|(name, number)| (name, terms.numbered_element(number, sort))),
            );
        }
    }
    let mut inclusions = TermList::new();
    for SmallSet { size, is_exact, set } in sized_sets(terms, &conjuncts) {
        let sort = terms.element_sort(set);
        if (sort == SortId::INT || terms.sorts[sort].kind == SortKind::Declared) && numbered_sorts.insert(sort) {
            let mut parts = elements(terms, &conjuncts, sort, size);
            parts.push(terms.make(Op::SetEmpty, &[], terms.sort(set)));
            let listed = terms.build(Op::SetInsert, &parts);
            if is_exact {
                values.push((set, listed));
            } else {
                inclusions.push(terms.build(Op::SetSubset, &[set, listed]));
            }
        }
    }
    if numbered_sorts.is_empty() {
        return None;
    }
    let is_guess =
        !inclusions.is_empty() || numbered_sorts.iter().any(|&it| !terms.has_interchangeable_elements(it, &[formula]));
    let mut parts = inclusions;
    parts.extend(values.iter().map(|&(name, value)| terms.build(Op::Equal, &[name, value])));
    parts.push(terms.replace(formula, HashMap::from_iter(values)));
    Some(Naming { formula: terms.build(Op::And, &parts), is_guess })
}

/// So many different elements, the first of which are those that the conjuncts put in some set.
fn elements(terms: &mut Terms, conjuncts: &[TermId], sort: SortId, count: usize) -> TermList {
    let memberships = conjuncts.iter().filter(|&&conjunct| terms.op(conjunct) == Op::SetMember);
    let mut members: Vec<TermId> = memberships.map(|&membership| terms.arguments(membership)[0]).collect();
    let is_literal = |it: TermId| terms.as_number(it).is_some() || terms.op(it) == Op::Abstract;
    members.retain(|&member| terms.sort(member) == sort && is_literal(member));
    let nth =
        |number| if sort == SortId::INT { terms.integer(number + 1) } else { terms.numbered_element(number, sort) };
    let mut seen = HashSet::default();
    members.into_iter().chain((0usize..).map(nth)).filter(|&element| seen.insert(element)).take(count).collect()
}

/// A set constant, with the greatest size that it can have.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SmallSet {
    size: usize,
    is_exact: bool,
    set: TermId,
}

/// The set constants that are small, the largest first.
fn sized_sets(terms: &Terms, conjuncts: &[TermId]) -> Vec<SmallSet> {
    let domains = Domains::of(terms, conjuncts);
    let sized = |term: TermId| {
        let (Op::SetCard, &[set]) = (terms.op(term), terms.arguments(term)) else { return None };
        let size = domains.greatest(term)?.to_usize().filter(|size| (1..=tuning().universe_elements).contains(size))?;
        terms.is_constant(set).then(|| SmallSet { size, is_exact: domains.value(term).is_some(), set })
    };
    let mut sets: Vec<SmallSet> =
        terms.subterms(conjuncts, |term| terms.is_ground(term)).into_iter().filter_map(sized).collect();
    sets.sort_unstable_by(|one, other| other.cmp(one));
    sets
}
