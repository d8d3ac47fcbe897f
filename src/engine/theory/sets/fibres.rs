//! Counting by key. A relation is the disjoint union of its fibres, so the sizes of these add up to its own.

use super::guesses::sort_as_in_member;
use super::images::Images;
use crate::base::number::{Linear, Number};
use crate::engine::smt::{Context, Rule};
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// The sets whose sizes are parts of `sum`, and depend on the keys.
pub fn fibres(terms: &Terms, sum: &Linear<TermId>, keys: &[TermId]) -> TermList {
    let sizes = sum.terms().iter().filter(|part| terms.op(part.0) == Op::SetCard && terms.mentions(part.0, keys));
    sizes.map(|part| terms.arguments(part.0)[0]).collect()
}

/// The `variables` that the first of `terms`, a formula, does not determine, and `terms` with the others replaced.
fn without_determined<const N: usize>(
    rewriter: &mut Rewriter,
    mut variables: TermList,
    mut terms: [TermId; N],
) -> (TermList, [TermId; N]) {
    while let Some((rest, variable, cases)) = rewriter.fewest_cases(&variables, terms[0], true)
        && cases.len() == 1
    {
        terms = terms.map(|term| rewriter.instantiate(term, &[variable], &cases));
        variables = rest;
    }
    (variables, terms)
}

/// The variables of a key and of a member of its `fibre`, and the formula that says so. A field of the member that the
/// others determine is left out.
fn pairs(rewriter: &mut Rewriter, keys: &[TermId], fibre: TermId) -> (TermList, TermId) {
    let member = rewriter.terms.generic_element(rewriter.terms.element_sort(fibre));
    let inside = rewriter.member(member, fibre);
    let variables = rewriter.terms.leaves(member);
    let (mut variables, [inside]) = without_determined(rewriter, variables, [inside]);
    variables.extend_from_slice(keys);
    sort_as_in_member(rewriter.terms, &mut variables, inside);
    (variables, inside)
}

/// The total of `sum` over the finitely many keys that satisfy `condition`, with the sizes of fibres as counts of pairs.
/// In those `paired` may stand for the condition.
pub fn total(
    rewriter: &mut Rewriter,
    keys: &[TermId],
    [condition, paired]: [TermId; 2],
    sum: &Linear<TermId>,
) -> TermId {
    let mut rest = sum.clone();
    let mut parts = Vec::new();
    for fibre in fibres(rewriter.terms, sum, keys) {
        let factor = rest.remove(rewriter.terms.build(Op::SetCard, &[fibre])).unwrap_or(Number::ZERO);
        let (variables, inside) = pairs(rewriter, keys, fibre);
        let counted = rewriter.and(&[paired, inside]);
        parts.push((factor, rewriter.count(&variables, counted)));
    }
    let weight = rewriter.terms.sum(&rest, SortId::INT);
    parts.push((Number::ONE, rewriter.total(keys, condition, weight)));
    rewriter.weighted_sum(parts.into_iter(), Number::ZERO, SortId::INT)
}

impl Images {
    /// Fibres: a comparison that holds for each of finitely many keys holds of its totals. A key is a value of the
    /// comparison's variables that the other literals of `fact` leave. If those are not finitely many, it must also have
    /// a fibre that is not empty.
    pub fn add_up(&mut self, context: &mut Context, fact: TermId) {
        let (variables, body) = context.terms().binder(fact);
        let literals = context.terms().disjuncts(&body).to_vec();
        for &literal in &literals {
            let Some(Comparison { gap, relation, sort: SortId::INT }) = Comparison::of(context.terms(), literal) else {
                continue;
            };
            let fibres = fibres(context.terms(), &gap, &variables);
            let Some(&fibre) = fibres.first() else { continue };
            let rewriter = &mut context.rewriter;
            let excuses: TermList = literals.iter().copied().filter(|&other| other != literal).collect();
            let excused = rewriter.or(&excuses);
            let applies = rewriter.not(excused);
            let keys: TermList =
                variables.iter().copied().filter(|&variable| rewriter.terms.mentions(literal, &[variable])).collect();
            let key = if let [only] = keys[..] { only } else { rewriter.terms.tuple(&keys) };
            let conditions = if keys.len() < variables.len() {
                let Some(domain) = self.name_if_finite(context, fact, &variables, &excuses, key) else { continue };
                [context.rewriter.member(key, domain); 2]
            } else if rewriter.superset(key, applies).is_some() {
                [applies, applies]
            } else {
                let Some(used) = self.name_keys(context, fact, key, fibre) else { continue };
                let is_used = context.rewriter.member(key, used);
                let condition = context.rewriter.and(&[applies, is_used]);
                [condition, if fibres.len() == 1 { applies } else { condition }]
            };
            let rewriter = &mut context.rewriter;
            let total = total(rewriter, &keys, conditions, &gap);
            let total = rewriter.terms.linear(total);
            let conclusion =
                if relation == Relation::Equal { rewriter.is_zero(total) } else { rewriter.non_positive(total) };
            context.lemma(Rule::Fibres, fact, &[fact], conclusion);
        }
    }

    /// A name for the set of the keys whose `fibre` is not empty, if that is finite by its form.
    fn name_keys(&mut self, context: &mut Context, owner: TermId, key: TermId, fibre: TermId) -> Option<TermId> {
        let rewriter = &mut context.rewriter;
        let keys = rewriter.terms.leaves(key);
        let (variables, inside) = pairs(rewriter, &keys, fibre);
        let (variables, [inside, value]) = without_determined(rewriter, variables, [inside, key]);
        let guards: TermList = rewriter.terms.conjuncts(inside).into_iter().map(|part| rewriter.not(part)).collect();
        self.name_if_finite(context, owner, &variables, &guards, value)
    }
}
