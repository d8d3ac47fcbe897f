//! The prefix sums of sequences, and the positions from which a filter takes its items.
//!
//! Invariant: each relevant prefix sum equals a sum over a range of indexes, which decides it. The other lemmas on prefix
//! sums carry them across an equality of sequences, which moves the indexes.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::engine::smt::{Context, Effort, Lemma, Outcome, Round, Rule, Snapshot, Theory};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SeqOp, SortId, TermId};

#[derive(Default)]
pub struct Aggregates {
    defined: HashSet<TermId>,
    /// The prefix sums that have been relevant.
    sums: Vec<TermId>,
}

impl Theory for Aggregates {
    fn notify(&mut self, context: &mut Context, term: TermId) {
        match context.terms().op(term) {
            Op::Seq(SeqOp::PrefixSum) if self.defined.insert(term) => {
                self.sums.push(term);
                define_sum(context, term);
            }
            Op::Seq(SeqOp::Position) if self.defined.insert(term) => define_position(context, term),
            Op::Forall(_) if context.is_true(term) && self.defined.insert(term) => {
                quantified_masks(context, term).into_iter().for_each(|mask| cover_mask(context, term, mask));
            }
            _ => {}
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if effort == Effort::Ground && !self.sums.is_empty() {
            self.carry_sums(context, round.snapshot);
        }
        Ok(Outcome::Done)
    }
}

impl Aggregates {
    fn carry_sums(&self, context: &mut Context, snapshot: &Snapshot) {
        let mut compounds: HashMap<_, Vec<TermId>> = HashMap::default();
        for &term in snapshot.relevant.iter().filter(|&&term| context.rewriter.is_compound(term)) {
            compounds.entry(snapshot.class(term)).or_default().push(term);
        }
        let mut by_signature = HashMap::default();
        for &sum in self.sums.iter().filter(|&&sum| snapshot.find(sum).is_some()) {
            let parts = context.terms().argument_list(sum);
            let Some(class) = snapshot.find(parts[1]) else { continue };
            let Some(count) = snapshot.sum(context, parts[2]) else { continue };
            let first = *by_signature.entry((parts[0], class, count)).or_insert(sum);
            if snapshot.class(first) != snapshot.class(sum) {
                equate_sums(context, first, sum);
            }
            // Only an older sum is carried into a compound, since the sums that this brings may lead back to it.
            for &compound in compounds.get(&class).into_iter().flatten() {
                if context.generation_of(sum) <= context.generation_of(compound) {
                    distribute(context, sum, compound);
                }
            }
        }
    }
}

/// Prefix: it is the sum over the indexes that are below both the count and the length.
fn define_sum(context: &mut Context, sum: TermId) {
    let parts = context.terms().argument_list(sum);
    let by_indexes = context.rewriter.sum_by_indexes(parts[0], parts[1], parts[2]);
    let same = context.rewriter.equal(sum, by_indexes);
    context.lemma(Rule::Prefix, sum, &[], same);
    context.mention(sum, parts[1], None);
    context.mention(sum, parts[2], None);
}

/// Prefix: equal sequences have equal sums over equally many items.
fn equate_sums(context: &mut Context, one: TermId, other: TermId) {
    let [own, others] = [one, other].map(|sum| context.terms().argument_list(sum));
    let premises = [1, 2].map(|position| context.rewriter.equal(own[position], others[position]));
    let same = context.rewriter.equal(one, other);
    context.lemma(Rule::Prefix, other, &premises, same);
}

/// Prefix: if the sequence equals one that an operator builds, its sum is made from those of the parts.
fn distribute(context: &mut Context, sum: TermId, compound: TermId) {
    let parts = context.terms().argument_list(sum);
    let is_compound = context.linked_equality(parts[1], compound);
    let rewriter = &mut context.rewriter;
    let count = if parts[2] == rewriter.length(parts[1]) { rewriter.length(compound) } else { parts[2] };
    let by_parts = rewriter.prefix_sum(parts[0], compound, count);
    let same = rewriter.equal(sum, by_parts);
    let generation = context.generation_of(compound) + 1;
    context.add(Lemma::new(Rule::Prefix, sum, &[is_compound], same).of_generation(generation));
}

/// How many items of `mask` below `index` are true.
fn rank(rewriter: &mut Rewriter, mask: TermId, index: TermId) -> TermId {
    let is_true = rewriter.function(SortId::BOOL, |_, flag| flag);
    rewriter.passing(is_true, mask, index)
}

/// Position: that of the number `j` is a true item with `j` true ones before it. If `j` is negative it is zero, and if
/// too few are true it is the length.
fn define_position(context: &mut Context, position: TermId) {
    let rewriter = &mut context.rewriter;
    let &[mask, number] = rewriter.terms.arguments(position) else { return };
    let zero = rewriter.terms.integer(0);
    let length = rewriter.length(mask);
    let all = rank(rewriter, mask, length);
    let before = rank(rewriter, mask, position);
    let found = [rewriter.is_index(position, length), rewriter.item(mask, position), rewriter.equal(before, number)];
    let found = rewriter.and(&found);
    let is_negative = rewriter.less(number, zero);
    let end = rewriter.ite(is_negative, zero, length);
    let is_at_end = rewriter.equal(position, end);
    let exists = rewriter.is_index(number, all);
    let conclusion = rewriter.ite(exists, found, is_at_end);
    context.lemma(Rule::Position, position, &[], conclusion);
}

/// The masks whose positions `quantifier` ranges over.
fn quantified_masks(context: &Context, quantifier: TermId) -> Vec<TermId> {
    let terms = context.terms();
    let (variables, body) = terms.binder(quantifier);
    let open = terms.subterms(&[body], |term| terms.mentions(term, &variables));
    let positions = open.into_iter().filter(|&term| terms.op(term) == Op::Seq(SeqOp::Position));
    positions.map(|position| terms.arguments(position)[0]).filter(|&mask| terms.is_ground(mask)).collect()
}

/// Position: each true item is the position of its rank.
fn cover_mask(context: &mut Context, owner: TermId, mask: TermId) {
    let rewriter = &mut context.rewriter;
    let length = rewriter.length(mask);
    let all = rank(rewriter, mask, length);
    let covers = rewriter.for_indexes(length, |rewriter, index| {
        let number = rank(rewriter, mask, index);
        let position = rewriter.terms.build(Op::Seq(SeqOp::Position), &[mask, number]);
        let both = [rewriter.is_index(number, all), rewriter.equal(position, index)];
        let both = rewriter.and(&both);
        let is_true = rewriter.item(mask, index);
        rewriter.implies(is_true, both)
    });
    context.lemma(Rule::Position, owner, &[], covers);
}
