//! The comparisons that hold in an assignment, as far as they bear on its wrong products.
//!
//! Invariant: facts only suggest lemmas. A lemma states its own premises, so no fact needs an explanation.

use super::Sum;
use super::view::View;
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId};
use std::collections::VecDeque;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Zero,
    /// At least zero, or for reals perhaps above it.
    NonNegative,
    NonZero,
}

#[derive(Clone)]
pub struct Fact {
    pub sum: Sum,
    pub relation: Relation,
    /// Whether it is an equation that a lemma on products brought. It is solved, and never multiplied.
    pub is_derived: bool,
}

pub fn near_wrong_products(view: &View) -> Vec<Fact> {
    let facts = all_facts(view);
    let mut by_part: HashMap<TermId, Vec<usize>> = HashMap::default();
    for (position, fact) in facts.iter().enumerate() {
        fact.sum.terms().iter().for_each(|part| by_part.entry(part.0).or_default().push(position));
    }
    let mut pending: VecDeque<TermId> = view.wrong.iter().copied().collect();
    let mut seen_parts = HashSet::default();
    let mut seen_facts = HashSet::default();
    let mut near = Vec::new();
    while let Some(part) = pending.pop_front().filter(|_| near.len() < tuning().product_facts) {
        if !seen_parts.insert(part) {
            continue;
        }
        for split in view.splits(part) {
            pending.extend(view.terms().linear(split.factor).terms().iter().map(|part| part.0));
        }
        for position in by_part.remove(&part).into_iter().flatten().filter(|&it| seen_facts.insert(it)) {
            pending.extend(facts[position].sum.terms().iter().map(|part| part.0));
            near.push(facts[position].clone());
        }
    }
    near.truncate(tuning().product_facts);
    join_opposite_bounds(&mut near);
    near
}

/// From the needed atoms, the derived equations between monomials, the chosen branches and the classes of the e-graph.
fn all_facts(view: &View) -> Vec<Fact> {
    let context = &*view.context;
    let terms = view.terms();
    let mut facts = Vec::new();
    let mut first_of_root = HashMap::default();
    let fact =
        |left, right, relation| Fact { sum: context.rewriter.difference(left, right), relation, is_derived: false };
    for &term in view.snapshot.relevant.iter().filter(|&term| view.needed.contains(term)) {
        let is_true = view.snapshot.is_true(term);
        let is_number = terms.sort(term).is_numeric();
        match (terms.op(term), terms.arguments(term)) {
            (Op::LessEqual, &[left, right]) if is_true => facts.push(fact(right, left, Relation::NonNegative)),
            (Op::LessEqual, &[left, right]) => {
                let mut above = fact(left, right, Relation::NonNegative);
                above.sum.constant += Number::from(-i32::from(view.is_integer(&above.sum)));
                facts.push(above);
            }
            (Op::Equal, &[left, right]) if terms.sort(left).is_numeric() => {
                facts.push(fact(left, right, if is_true { Relation::Zero } else { Relation::NonZero }));
            }
            (Op::Ite, &[condition, then, otherwise]) if is_number => {
                facts.push(fact(term, if context.is_true(condition) { then } else { otherwise }, Relation::Zero));
            }
            _ => {}
        }
        if let Some(root) = context.root(term).filter(|_| is_number) {
            facts.push(fact(term, *first_of_root.entry(root).or_insert(term), Relation::Zero));
        }
    }
    for &term in view.snapshot.relevant.iter().filter(|&&it| view.snapshot.is_true(it) && !view.needed.contains(&it)) {
        if let (Op::Equal, &[left, right]) = (terms.op(term), terms.arguments(term)) {
            let equation = Fact { is_derived: true, ..fact(left, right, Relation::Zero) };
            let monomials = equation.sum.terms().iter().filter(|part| !view.splits(part.0).is_empty()).count();
            facts.extend((monomials > 1).then_some(equation));
        }
    }
    facts.retain(|fact| {
        (1..=tuning().product_fact_parts).contains(&fact.sum.terms().len()) && view.new_parts(&fact.sum) == 0
    });
    facts
}

/// `p >= 0` and `-p >= 0` are the equation `p = 0`.
fn join_opposite_bounds(facts: &mut [Fact]) {
    let mut bounds = HashSet::default();
    for fact in facts.iter_mut().filter(|fact| fact.relation == Relation::NonNegative) {
        if bounds.contains(&fact.sum.clone().times(&Number::MINUS_ONE)) {
            fact.relation = Relation::Zero;
        }
        bounds.insert(fact.sum.clone());
    }
}
