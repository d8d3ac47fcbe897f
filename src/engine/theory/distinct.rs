//! A `distinct` that is too long for lowering to spell out pair by pair.
//!
//! Invariant: it gets its lemmas once for each truth value, when it is first relevant with that value.

use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Meaning, Note, Rule, Theory};
use crate::logic::term::{Op, SortId, TermId};

#[derive(Default)]
pub struct Distinct {
    done: HashSet<(TermId, bool)>,
    has_sizes: bool,
}

impl Theory for Distinct {
    fn register(&mut self, context: &mut Context, term: TermId) {
        self.has_sizes |= context.terms().op(term) == Op::SetCard;
    }

    fn notify(&mut self, context: &mut Context, term: TermId) {
        if context.terms().op(term) != Op::Distinct || !self.done.insert((term, context.is_true(term))) {
            return;
        }
        match context.is_true(term) {
            true if self.has_sizes && context.terms().arguments(term).len() <= tuning().counted_distinct => {
                spell_apart(context, term)
            }
            true => tag_apart(context, term),
            false => some_pair_equal(context, term),
        }
    }
}

/// Distinct: if the terms differ, some function sends each to its position.
fn tag_apart(context: &mut Context, distinct: TermId) {
    let parts = context.terms().argument_list(distinct);
    let sort = context.terms().sort(parts[0]);
    let tag = Op::Apply(context.rewriter.terms.declare("position", vec![sort], SortId::INT));
    let first = context.rewriter.terms.build(tag, &parts[..1]);
    context.note(|| Note::Fresh(first, Meaning::Positions(parts.clone())));
    for (position, part) in parts.into_iter().enumerate() {
        let tagged = context.rewriter.terms.build(tag, &[part]);
        let position = context.rewriter.terms.integer(position);
        let equality = context.rewriter.equal(tagged, position);
        context.lemma(Rule::Distinct, distinct, &[distinct], equality);
    }
}

/// Distinct: distinct terms differ pair by pair.
fn spell_apart(context: &mut Context, distinct: TermId) {
    let parts = context.terms().argument_list(distinct);
    let pairwise = context.rewriter.pairwise_distinct(&parts);
    context.lemma(Rule::Distinct, distinct, &[distinct], pairwise);
}

/// Distinct: terms that differ pair by pair are distinct.
fn some_pair_equal(context: &mut Context, distinct: TermId) {
    let parts = context.terms().argument_list(distinct);
    let pairwise = context.rewriter.pairwise_distinct(&parts);
    context.lemma(Rule::Distinct, distinct, &[pairwise], distinct);
}
