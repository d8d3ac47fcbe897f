//! Two large parts of one set overlap, as quorums do.
//!
//! A diagram shows that too. But with many opaque conditions it is large, and names an element only region by region.

use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Lemma, Outcome, Round, Rule};
use crate::logic::term::{Op, TermId};

#[derive(Default)]
pub struct Overlaps {
    tried: HashSet<[TermId; 3]>,
}

impl Overlaps {
    /// Tries each count of a filtered set with each other count that the assignment makes too large to lie beside it.
    pub fn refine(&mut self, context: &mut Context, round: &Round) -> Outcome {
        let snapshot = round.snapshot;
        let mut counts = snapshot.relevant.to_vec();
        counts.retain(|&term| context.terms().op(term) == Op::Count(1));
        counts.sort_by_key(|&count| context.generation_of(count));
        counts.truncate(tuning().paired_counts);
        let sort_of = |context: &Context, count: TermId| context.terms().sort(context.terms().arguments(count)[0]);
        let mut outcome = Outcome::Done;
        for &part in &counts {
            for whole in wholes(context, part, &counts) {
                for &other in counts.iter().filter(|&&other| other != part && other != whole) {
                    let is_crowded = snapshot.number(part) + snapshot.number(other) > *snapshot.number(whole);
                    if !is_crowded || sort_of(context, other) != sort_of(context, part) {
                        continue;
                    }
                    let generation = context.generation_of(part) + context.generation_of(other);
                    if generation > round.horizon {
                        outcome = Outcome::HeldBack;
                    } else if self.tried.insert([part.min(other), part.max(other), whole]) {
                        overlap(context, [part, other, whole], generation + 1);
                    }
                }
            }
        }
        outcome
    }
}

/// The counts of the sets that `part` filters.
fn wholes(context: &mut Context, part: TermId, counts: &[TermId]) -> Vec<TermId> {
    let rewriter = &mut context.rewriter;
    let (variables, body) = rewriter.terms.binder(part);
    let conjuncts = rewriter.terms.conjuncts(body);
    let is_whole = |&whole: &TermId| {
        let (own, membership) = rewriter.terms.binder(whole);
        rewriter.terms.op(membership) == Op::Holds
            && rewriter.terms.sort(own[0]) == rewriter.terms.sort(variables[0])
            && conjuncts.contains(&rewriter.instantiate(membership, &own, &variables))
    };
    counts.iter().copied().filter(|&whole| whole != part).filter(is_whole).collect()
}

/// Overlap: if two parts of a whole have more elements between them than it has, then some element is in both.
fn overlap(context: &mut Context, counts: [TermId; 3], generation: u32) {
    let rewriter = &mut context.rewriter;
    let element = rewriter.terms.fresh_variable(rewriter.terms.sort(rewriter.terms.arguments(counts[0])[0]));
    let [in_one, in_other, in_whole] = counts.map(|count| {
        let (variables, body) = rewriter.terms.binder(count);
        rewriter.instantiate(body, &variables, &[element])
    });
    let [one_fits, other_fits] = [in_one, in_other].map(|inside| {
        let fits = rewriter.implies(inside, in_whole);
        rewriter.forall(&[element], fits)
    });
    let both = rewriter.add(&counts[..2], rewriter.terms.sort(counts[2]));
    let is_crowded = rewriter.less(counts[2], both);
    let in_both = rewriter.and(&[in_one, in_other]);
    let apart = rewriter.not(in_both);
    let disjoint = rewriter.forall(&[element], apart);
    let conclusion = rewriter.not(disjoint);
    let lemma = Lemma::new(Rule::Overlap, counts[0], &[is_crowded, one_fits, other_fits], conclusion);
    context.add(lemma.of_generation(generation));
}
