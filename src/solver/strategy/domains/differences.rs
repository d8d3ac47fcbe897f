//! Terms that must all differ, where the conjuncts say so only piece by piece. Clause learning cannot count, and the
//! encoding of a `distinct` can.
//!
//! Invariant: each `distinct` that is found follows from the conjuncts.

use crate::base::number::Number;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use std::collections::{BTreeMap, BTreeSet};

/// Among fewer terms the search needs no help.
const FEWEST_TERMS: usize = 5;

pub fn implied(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<TermId> {
    let groups = [cliques(terms, conjuncts), covers(terms, conjuncts)].concat();
    groups.iter().filter(|group| group.len() >= FEWEST_TERMS).map(|group| terms.build(Op::Distinct, group)).collect()
}

/// Two terms whose equality makes `literal` false.
fn separated(terms: &Terms, literal: TermId) -> Option<[TermId; 2]> {
    let (atom, truth) = terms.unsigned(literal);
    let (op @ (Op::Equal | Op::LessEqual), &[left, right]) = (terms.op(atom), terms.arguments(atom)) else {
        return None;
    };
    if terms.sort(left) != SortId::INT {
        return (!truth && terms.sorts.enumeration_size(terms.sort(left)).is_some()).then_some([left, right]);
    }
    let gap = terms.combination([(left, Number::ONE), (right, Number::MINUS_ONE)]);
    let [(one, up), (other, down)] = gap.terms() else { return None };
    let holds = gap.constant.is_zero() || (op == Op::LessEqual && gap.constant.is_negative());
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
    let (mut cliques, mut room) = (Vec::new(), 4 * open.len());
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
    let (mut takers, mut value) = (TermList::new(), None);
    for &literal in terms.disjuncts(&clause) {
        let (Op::Equal, &[taker, numeral]) = (terms.op(literal), terms.arguments(literal)) else { return None };
        (terms.as_number(numeral).is_some() && *value.get_or_insert(numeral) == numeral).then_some(())?;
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
