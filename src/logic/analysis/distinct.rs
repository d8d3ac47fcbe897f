//! Terms that must all differ: said by the size of their list, or only piece by piece. Clause learning cannot count,
//! and the encoding of a `distinct` can.
//!
//! Invariant: each `distinct` that is found follows from the formulas.

use super::bounds::{Comparison, Relation};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use std::collections::{BTreeMap, BTreeSet};

/// The integers that `term` tells apart or counts, if they are many.
pub fn listed_numbers(terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
    let mut numbers = match terms.op(term) {
        Op::Distinct => terms.arguments(term).to_vec(),
        Op::SetCard if terms.element_sort(terms.arguments(term)[0]) == SortId::INT => {
            terms.union_parts(terms.arguments(term)[0]).to_vec()
        }
        _ => return None,
    };
    numbers.retain(|&part| terms.op(part) != Op::SetEmpty);
    let are_integers = numbers.iter().all(|&number| terms.sort(number) == SortId::INT);
    (are_integers && numbers.len() >= tuning().distinct_terms).then_some(numbers)
}

/// The numbers, if `comparison` says that the set of n numbers has n elements, or at least n.
pub fn by_size(terms: &Terms, comparison: &Comparison) -> Option<Vec<TermId>> {
    let [(size, factor)] = comparison.gap.terms() else { return None };
    let numbers = listed_numbers(terms, *size)?;
    let is_floor = comparison.relation == Relation::Equal || (comparison.sort == SortId::INT && factor.is_negative());
    (is_floor && -&comparison.gap.constant / factor == numbers.len().into()).then_some(numbers)
}

/// The `distinct` formulas that follow from the lowered `conjuncts`.
pub fn implied(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<TermId> {
    let groups = [cliques(terms, conjuncts), covers(terms, conjuncts)].concat();
    groups
        .iter()
        .filter(|group| group.len() >= tuning().distinct_terms)
        .map(|group| terms.build(Op::Distinct, group))
        .collect()
}

/// Two terms whose equality makes `literal` false.
fn separated(terms: &Terms, literal: TermId) -> Option<[TermId; 2]> {
    let (atom, truth) = terms.unsigned(literal);
    if terms.op(atom) == Op::Equal && terms.sorts.enumeration_size(terms.sort(terms.arguments(atom)[0])).is_some() {
        return terms.arguments(atom).try_into().ok().filter(|_| !truth);
    }
    let Comparison { gap, relation, sort: SortId::INT } = Comparison::of(terms, atom)? else { return None };
    let [(one, up), (other, down)] = gap.terms() else { return None };
    let holds = gap.constant.is_zero() || (relation == Relation::AtMost && gap.constant.is_negative());
    ((up + down).is_zero() && holds != truth).then_some([*one, *other])
}

/// Maximal cliques of the graph of disequalities that cover its edges, found greedily.
fn cliques(terms: &Terms, conjuncts: &[TermId]) -> Vec<TermList> {
    let (mut neighbours, mut open) = (BTreeMap::<TermId, BTreeSet<TermId>>::new(), BTreeSet::new());
    for conjunct in conjuncts {
        let mut pairs = terms.disjuncts(conjunct).iter().map(|&literal| separated(terms, literal));
        let Some([one, other]) = pairs.next().flatten().filter(|&first| pairs.all(|pair| pair == Some(first))) else {
            continue;
        };
        neighbours.entry(one).or_default().insert(other);
        neighbours.entry(other).or_default().insert(one);
        open.insert((one, other));
    }
    let mut cliques = Vec::new();
    let mut room = 4 * open.len();
    while let Some((one, other)) = open.pop_first() {
        let mut clique = TermList::from_slice(&[one, other]);
        for &next in neighbours[&one].intersection(&neighbours[&other]) {
            clique.extend(clique[2..].iter().all(|member| neighbours[member].contains(&next)).then_some(next));
        }
        clique.iter().for_each(|&one| clique.iter().for_each(|&other| _ = open.remove(&(one, other))));
        // A dense graph has cliques without end that each cover little that is new.
        let Some(left) = room.checked_sub(clique.len().pow(2) / 2) else { break };
        room = left;
        cliques.push(clique);
    }
    cliques
}

/// The terms of which `clause` says that one is a certain numeral, and that numeral.
fn takers(terms: &Terms, clause: TermId) -> Option<(TermList, TermId)> {
    let mut takers = TermList::new();
    let mut value = None;
    for &literal in terms.disjuncts(&clause) {
        let (Op::Equal, &[taker, numeral]) = (terms.op(literal), terms.arguments(literal)) else { return None };
        if terms.as_number(numeral).is_none() || *value.get_or_insert(numeral) != numeral {
            return None;
        }
        takers.push(taker);
    }
    takers.sort_unstable();
    Some((takers, value?))
}

/// If n terms take n values between them, no two are equal.
fn covers(terms: &Terms, conjuncts: &[TermId]) -> Vec<TermList> {
    let mut taken = BTreeMap::<TermList, BTreeSet<TermId>>::new();
    for (takers, value) in conjuncts.iter().filter_map(|&conjunct| takers(terms, conjunct)) {
        taken.entry(takers).or_default().insert(value);
    }
    taken.into_iter().filter(|(takers, values)| values.len() >= takers.len()).map(|(takers, _)| takers).collect()
}
