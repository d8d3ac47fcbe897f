//! Bags and sequences.
//!
//! Lowering leaves lengths, items, supports and multiplicities, which are functions like any other. This theory
//! keeps them in range, and ties equality to them.
//!
//! Invariant: every relevant class of such a sort has a term that no operator builds, with its length or its support.

use crate::base::collections::HashSet;
use crate::engine::smt::{Context, Meaning, Note, Rule, Theory};
use crate::logic::term::{BagOp, Op, SeqOp, SortKind, TermId};

type Define = fn(&mut Context, TermId);

#[derive(Default)]
pub struct Collections {
    /// The terms that have their lemmas.
    defined: HashSet<TermId>,
}

impl Theory for Collections {
    fn notify(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        let is_collection = |term| matches!(terms.kind(term), SortKind::Bag(_) | SortKind::Sequence(_));
        let is_own = is_collection(term);
        let define: Option<Define> = match terms.op(term) {
            Op::Equal if is_collection(terms.arguments(term)[0]) && !context.is_true(term) => Some(extensionality),
            Op::Bag(BagOp::Multiplicity) => Some(bound_multiplicity),
            Op::Bag(BagOp::Choose) => Some(define_choice),
            Op::Seq(SeqOp::IndexOf) => Some(define_search),
            _ => None,
        };
        if (is_own || define.is_some()) && self.defined.insert(term) {
            define.into_iter().chain(is_own.then_some(observe as _)).for_each(|define| define(context, term));
        }
    }
}

fn same_contents(context: &mut Context, left: TermId, right: TermId) -> TermId {
    match context.terms().kind(left) {
        SortKind::Bag(_) => context.rewriter.same_counts(left, right),
        _ => context.rewriter.same_items(left, right),
    }
}

/// Extensionality: two bags or sequences with the same contents are equal.
fn extensionality(context: &mut Context, equality: TermId) {
    let sides = context.terms().argument_list(equality);
    let same = same_contents(context, sides[0], sides[1]);
    context.lemma(Rule::Extensionality, equality, &[same], equality);
}

/// Name: what an operator builds is equal to some value with the same contents. Length: none is negative.
fn observe(context: &mut Context, whole: TermId) {
    let sort = context.terms().sort(whole);
    if context.rewriter.is_compound(whole) {
        let name = context.rewriter.terms.fresh_constant("contents", sort);
        context.note(|| Note::Fresh(name, Meaning::Term(whole)));
        for conclusion in [context.linked_equality(name, whole), same_contents(context, name, whole)] {
            context.lemma(Rule::Name, whole, &[], conclusion);
        }
    } else if let SortKind::Bag(_) = context.terms().kind(whole) {
        let support = context.rewriter.support(whole);
        context.mention(whole, support, None);
    } else {
        let zero = context.rewriter.terms.integer(0);
        let length = context.rewriter.length(whole);
        let is_natural = context.rewriter.at_most(zero, length);
        context.lemma(Rule::Length, whole, &[], is_natural);
    }
}

/// Multiplicity: it is positive.
fn bound_multiplicity(context: &mut Context, multiplicity: TermId) {
    let one = context.rewriter.terms.integer(1);
    let is_positive = context.rewriter.at_most(one, multiplicity);
    context.lemma(Rule::Multiplicity, multiplicity, &[], is_positive);
}

/// Choice: a bag that is not empty holds its chosen element.
fn define_choice(context: &mut Context, choice: TermId) {
    let rewriter = &mut context.rewriter;
    let support = rewriter.support(rewriter.terms.arguments(choice)[0]);
    let options = [rewriter.is_empty(support), rewriter.member(choice, support)];
    let either = rewriter.or(&options);
    context.lemma(Rule::Choice, choice, &[], either);
}

/// Search: the result is the first place of the part from the start on. It is -1 if there is none, or the start is
/// negative.
fn define_search(context: &mut Context, result: TermId) {
    let rewriter = &mut context.rewriter;
    let &[whole, part, start] = rewriter.terms.arguments(result) else { return };
    let zero = rewriter.terms.integer(0);
    let none = rewriter.terms.integer(-1);
    let end = rewriter.end_of_search(whole, part);
    let fails = rewriter.equal(result, none);
    let is_natural = rewriter.at_most(zero, start);
    let found = [
        rewriter.between(zero, start, result),
        rewriter.stands_at(whole, part, result),
        rewriter.is_absent(whole, part, [start, result]),
    ];
    let found = rewriter.and(&found);
    let absent = rewriter.is_absent(whole, part, [start, end]);
    let succeeds = rewriter.not(fails);
    context.lemma(Rule::Search, result, &[succeeds], found);
    context.lemma(Rule::Search, result, &[fails, is_natural], absent);
}
