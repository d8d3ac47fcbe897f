//! The lemmas that give an operator its meaning, once for each term.
//!
//! Those that are small and always needed are added when the term is encoded. The others wait until
//! it is relevant, and for a formula, until it has the truth value that needs them.

use super::context::{Context, Meaning, Note, Snapshot};
use super::{Rule, arrays, datatypes, products, quantifiers, sets};
use crate::collections::HashSet;
use crate::term::{Op, SortId, SortKind, TermId};

/// Counting asks which elements differ, and has the answer at once if a `distinct` is spelled out.
const LONGEST_COUNTED_DISTINCT: usize = 300;

#[derive(Default)]
pub struct Definitions {
    done: HashSet<(TermId, bool)>,
}

/// Adds the axioms of the terms that were encoded since the last call.
pub fn greet_newcomers(context: &mut Context) {
    while let Some(term) = context.newcomers.pop() {
        context.generation = context.generation_of(term);
        match context.terms().op(term) {
            Op::Div | Op::Mod | Op::Divide => products::define_quotient(context, term),
            Op::ToInt => define_floor(context, term),
            Op::Construct(_) => datatypes::define_selectors(context, term),
            Op::Test(_) => datatypes::define_tester(context, term),
            Op::Store => arrays::read_written(context, term),
            _ => {}
        }
    }
}

impl Definitions {
    pub fn refine(&mut self, context: &mut Context, snapshot: &Snapshot, sets: &mut sets::Sets) {
        for &term in &snapshot.relevant {
            let terms = context.terms();
            let define: fn(&mut Context, TermId) =
                match (terms.op(term), terms.arguments(term).first().map(|&first| terms.kind(first))) {
                    (Op::Forall(_), _) if !snapshot.is_true(term) => quantifiers::skolemise,
                    (Op::Equal, Some(SortKind::Array(..))) if !snapshot.is_true(term) => arrays::extensionality,
                    (Op::Equal, Some(SortKind::Set(_))) => sets::extensionality,
                    (Op::Distinct, _) if self.done.contains(&(term, snapshot.is_true(term))) => continue,
                    (Op::Distinct, _) if snapshot.is_true(term) && is_counted(context, snapshot, term) => spell_apart,
                    (Op::Distinct, _) if snapshot.is_true(term) => tag_apart,
                    (Op::Distinct, _) => some_pair_equal,
                    (Op::Lambda, _) => arrays::define_cells,
                    (Op::SetChoose, _) => sets::define_choice,
                    (Op::RelApply, _) => sets::define_application,
                    (Op::SetCard, _) => {
                        if self.done.insert((term, false)) {
                            context.generation = context.generation_of(term);
                            sets.define_size(context, term);
                        }
                        continue;
                    }
                    _ => continue,
                };
            if self.done.insert((term, snapshot.is_true(term))) {
                context.generation = context.generation_of(term);
                define(context, term);
            }
        }
    }
}

/// Whether a `distinct` is short enough to spell out, and there are sizes that would gain from it.
fn is_counted(context: &Context, snapshot: &Snapshot, distinct: TermId) -> bool {
    let terms = context.terms();
    terms.arguments(distinct).len() <= LONGEST_COUNTED_DISTINCT
        && snapshot.relevant.iter().any(|&term| terms.op(term) == Op::SetCard)
}

/// Floor: `to_int(x) <= x < to_int(x) + 1`.
fn define_floor(context: &mut Context, floor: TermId) {
    let rewriter = &mut context.rewriter;
    let (real, next) = (rewriter.terms.arguments(floor)[0], rewriter.offset(floor, 1));
    let bounds = [rewriter.at_most(floor, real), rewriter.less(real, next)];
    let both = rewriter.and(&bounds);
    context.lemma(Rule::Floor, floor, &[], both);
}

/// Distinct: if the terms differ, some function sends each to its position.
fn tag_apart(context: &mut Context, distinct: TermId) {
    let parts = context.terms().argument_list(distinct);
    let sort = context.terms().sort(parts[0]);
    let tag = Op::Apply(context.rewriter.terms.declare("position", vec![sort], SortId::INT));
    let first = context.rewriter.terms.build(tag, &parts[..1]);
    context.note(|| Note::Fresh(first, Meaning::Positions(parts.clone())));
    for (position, part) in parts.into_iter().enumerate() {
        let (tagged, position) = (context.rewriter.terms.build(tag, &[part]), context.rewriter.terms.integer(position));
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
