//! Names for elements that so far are only counted.

use super::diagram::EdgeId;
use super::elements::{count_among, first_occurrences, is_none_of};
use super::flows::Network;
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Lemma};
use crate::logic::term::{SortId, TermId, TermList};

/// An edge with unnamed elements, and the named ones on it.
pub struct Anonymous {
    pub edge: EdgeId,
    pub company: Vec<TermList>,
}

impl Network {
    /// If `premise` holds, a fresh element satisfies `formula` and the facts, and is no point and none of `others`.
    pub fn name_witness(
        &mut self,
        context: &mut Context,
        rule: Rule,
        premise: TermId,
        formula: TermId,
        others: &[TermList],
    ) {
        let rewriter = &mut context.rewriter;
        let element = self.group.element();
        let witness: TermList =
            element.iter().map(|&leaf| rewriter.terms.fresh_constant("member", rewriter.terms.sort(leaf))).collect();
        let conditions = [
            rewriter.instantiate(formula, element, &witness),
            is_none_of(rewriter, &witness, &self.points),
            is_none_of(rewriter, &witness, others),
        ];
        let conclusion = rewriter.and(&conditions);
        let generation = context.generation_of(self.group.owner()) + others.len() as u32;
        context.add(
            Lemma::new(rule, self.group.owner(), &[self.guard, premise], conclusion)
                .about(witness.clone())
                .of_generation(generation),
        );
        self.apply_facts(context, &witness, generation);
        self.named.push(witness);
    }

    /// Witness: an edge that carries more than `k` elements has one besides any `k` given ones.
    pub fn name_one_more(&mut self, context: &mut Context, Anonymous { edge, company }: &Anonymous) {
        let (flow, listed) = (
            context.rewriter.terms.sum(&self.flows[*edge], SortId::INT),
            context.rewriter.terms.integer(company.len()),
        );
        let crowded = context.rewriter.less(listed, flow);
        let takes = self.takes(&mut context.rewriter, *edge);

        self.name_witness(context, Rule::Witness, crowded, takes, company);
    }

    /// Closure: if a count is no more than the named elements that satisfy it, no other element does.
    /// Opaque atoms may single out elements that are in no set, and this has them named.
    pub fn close(&mut self, context: &mut Context) {
        let mut named = [&self.points[..], &self.named].concat();
        named.sort_unstable();
        named.dedup();
        let firsts = first_occurrences(&mut context.rewriter, &mut named);
        for (count, condition) in &self.group.counts {
            let rewriter = &mut context.rewriter;
            let (listed, unlisted) = (
                count_among(rewriter, &condition.element, condition.body, &named, &firsts),
                is_none_of(rewriter, &condition.element, &named),
            );
            let stray = rewriter.and(&[condition.body, unlisted]);
            let covered = rewriter.not(stray);
            let premise = rewriter.at_most(*count, listed);
            let conclusion = rewriter.forall(&condition.element, covered);

            context.lemma(Rule::Closure, *count, &[premise], conclusion);
        }
    }

    /// Returns whether any instance is new.
    pub fn apply_facts(&self, context: &mut Context, element: &[TermId], generation: u32) -> bool {
        let mut is_new = false;
        for (fact, condition) in &self.group.facts {
            let instance = context.rewriter.instantiate(condition.body, &condition.element, element);
            let values = condition.places.iter().map(|&place| element[place]).collect();
            is_new |= context
                .add(Lemma::new(Rule::Instance, *fact, &[*fact], instance).about(values).of_generation(generation));
        }
        is_new
    }
}
