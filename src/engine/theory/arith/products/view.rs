//! The products of one full assignment.
//!
//! Invariant: a term is needed if the input or another theory brought it. Only a needed product has to be
//! right in a model, and only needed atoms are multiplied, so lemmas do not feed on lemmas.

use super::Sum;
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::Number;
use crate::engine::smt::{Context, Rule, Snapshot};
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use std::ops::Range;

/// A monomial as one of its factors times the others.
#[derive(Clone, Copy)]
pub struct Split {
    pub monomial: TermId,
    pub factor: TermId,
    pub cofactor: TermId,
}

pub struct View<'a, 'b> {
    pub context: &'a mut Context<'b>,
    pub snapshot: &'a Snapshot,
    pub needed: HashSet<TermId>,
    /// The relevant monomials, and those whose value is not the product of their factors' values.
    pub monomials: Vec<TermId>,
    pub wrong: Vec<TermId>,
    splits: HashMap<TermId, Vec<Split>>,
    /// How many lemmas this round has added.
    pub lemmas: usize,
}

pub fn is_monomial(terms: &Terms, term: TermId) -> bool {
    terms.op(term) == Op::Multiply && !terms.is_sum(term)
}

impl<'a, 'b> View<'a, 'b> {
    /// None if every needed product is right. `own_terms` are those that were made for lemmas.
    pub fn of_wrong_assignment(
        context: &'a mut Context<'b>,
        snapshot: &'a Snapshot,
        own_terms: &[Range<usize>],
    ) -> Option<Self> {
        let terms = context.terms();
        let monomials: Vec<TermId> = snapshot.relevant.iter().copied().filter(|&it| is_monomial(terms, it)).collect();
        let is_wrong = |&monomial: &TermId| {
            let factors = terms.arguments(monomial).iter();
            factors.fold(Number::ONE, |product, &it| product * snapshot.number(it)) != *snapshot.number(monomial)
        };
        let wrong: Vec<TermId> = monomials.iter().copied().filter(is_wrong).collect();
        let needed = if wrong.is_empty() { HashSet::default() } else { needed_terms(context, snapshot, own_terms) };
        wrong.iter().find(|&monomial| needed.contains(monomial))?;
        let splits = monomials.iter().map(|&monomial| (monomial, split(context, monomial))).collect();
        Some(View { context, snapshot, needed, monomials, wrong, splits, lemmas: 0 })
    }

    pub fn terms(&self) -> &Terms {
        self.context.terms()
    }

    /// One split for each distinct factor of a relevant monomial; none for any other term.
    pub fn splits(&self, term: TermId) -> &[Split] {
        self.splits.get(&term).map_or(&[], Vec::as_slice)
    }

    pub fn splits_of(&self, monomials: &[TermId]) -> Vec<Split> {
        monomials.iter().flat_map(|&monomial| self.splits(monomial)).copied().collect()
    }

    pub fn is_wrong(&self, term: TermId) -> bool {
        self.wrong.binary_search(&term).is_ok()
    }

    /// The value of `sum` in the assignment. A monomial that it lacks counts as the product of its factors.
    pub fn value(&self, sum: &Sum) -> Number {
        let known = |part: TermId| self.snapshot.sum(self.context, part).unwrap_or_default();
        sum.evaluate(|part| match self.snapshot.find(part) {
            Some(_) => self.snapshot.number(part).clone(),
            None => self.terms().arguments(part).iter().fold(Number::ONE, |product, &factor| product * known(factor)),
        })
    }

    /// How many parts of `sum` the assignment lacks.
    pub fn new_parts(&self, sum: &Sum) -> usize {
        sum.terms().iter().filter(|part| self.snapshot.find(part.0).is_none()).count()
    }

    pub fn is_integer(&self, sum: &Sum) -> bool {
        let is_whole =
            |(part, weight): &(TermId, Number)| self.terms().sort(*part) == SortId::INT && weight.is_integer();
        sum.constant.is_integer() && sum.terms().iter().all(is_whole)
    }

    pub fn multiply(&mut self, left: &Sum, right: &Sum) -> Sum {
        let sort = if self.is_integer(left) && self.is_integer(right) { SortId::INT } else { SortId::REAL };
        self.context.spend((left.terms().len() * right.terms().len()) as u64);
        let rewriter = &mut self.context.rewriter;
        let [left, right] = [left, right].map(|sum| rewriter.terms.sum(sum, sort));
        let product = rewriter.multiply(left, right);
        rewriter.terms.linear(product)
    }

    /// The formula `sum >= 0`.
    pub fn non_negative(&mut self, sum: Sum) -> TermId {
        self.context.rewriter.non_positive(sum.times(&Number::MINUS_ONE))
    }

    /// The formula `sum > 0`.
    pub fn positive(&mut self, sum: Sum) -> TermId {
        let opposite = self.context.rewriter.non_positive(sum);
        self.context.rewriter.not(opposite)
    }

    pub fn lemma(&mut self, owner: TermId, premises: &[TermId], conclusion: TermId) {
        let mut premises: TermList = premises.iter().copied().filter(|&premise| premise != TermId::TRUE).collect();
        premises.sort_unstable();
        premises.dedup();
        self.lemmas += usize::from(self.context.lemma(Rule::Product, owner, &premises, conclusion));
    }
}

fn needed_terms(context: &mut Context, snapshot: &Snapshot, own_terms: &[Range<usize>]) -> HashSet<TermId> {
    let is_own = |term: TermId| {
        let later = own_terms.partition_point(|range| range.end <= term.index());
        own_terms.get(later).is_some_and(|range| range.contains(&term.index()))
    };
    let mut needed = HashSet::default();
    for &term in snapshot.relevant.iter().rev() {
        if !is_own(term) || needed.contains(&term) || context.is_asserted(term) {
            needed.insert(term);
            needed.extend(context.terms().arguments(term));
        }
    }
    context.spend(snapshot.relevant.len() as u64);
    needed
}

fn split(context: &mut Context, monomial: TermId) -> Vec<Split> {
    let rewriter = &mut context.rewriter;
    let mut splits = Vec::new();
    let factors = rewriter.terms.argument_list(monomial);
    for (place, &factor) in factors.iter().enumerate() {
        if rewriter.terms.as_number(factor).is_some() || factors[..place].contains(&factor) {
            continue;
        }
        let others = factors[..place].iter().chain(&factors[place + 1..]).copied();
        let cofactor = others.reduce(|product, other| rewriter.multiply(product, other));
        splits.extend(cofactor.map(|cofactor| Split { monomial, factor, cofactor }));
    }
    splits
}
