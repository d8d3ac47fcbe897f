//! Images that no formula mentions, and that a pigeonhole argument may need.
//!
//! Naming an image changes no answer, so any guess is safe as long as its source is finite.

use super::images::{Image, Images};
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Meaning, Note};
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

impl Images {
    /// Names the images that a universal formula hints at, be it true or false. It is one of the `universals`.
    pub fn guess(&mut self, context: &mut Context, formula: TermId, universals: &[TermId]) {
        let (variables, body) = context.terms().binder(formula);
        let literals = context.terms().disjuncts(&body).to_vec();
        if let [first, second] = variables[..] {
            self.guess_compared(context, formula, [first, second], &literals, universals);
        }
        if let [member] = variables[..] {
            literals.iter().for_each(|&literal| self.guess_covering(context, formula, member, literal));
        }
    }

    /// The values of a map that is compared at two indexes.
    fn guess_compared(
        &mut self,
        context: &mut Context,
        formula: TermId,
        [first, second]: [TermId; 2],
        literals: &[TermId],
        universals: &[TermId],
    ) {
        let terms = context.terms();
        if terms.sort(first) != terms.sort(second) {
            return;
        }
        let mut reads = terms.subterms(literals, |term| !terms.is_ground(term));
        reads.retain(|&term| {
            terms.sort(term) != SortId::BOOL
                && terms.free_variables(term).len() == 1
                && (context.is_application(term) || terms.op(term) == Op::Ite)
        });
        let has_twin = |&read: &TermId| {
            context.terms().mentions(read, &[first])
                && reads.contains(&context.rewriter.instantiate(read, &[first], &[second]))
        };
        let Some(value) = reads.iter().copied().rfind(has_twin) else { return };
        // Of `low <= i < j <= high`, each variable has one end.
        let mut guards: TermList =
            literals.iter().copied().filter(|&literal| context.terms().free_variables(literal).len() == 1).collect();
        guards.iter_mut().for_each(|guard| *guard = context.rewriter.instantiate(*guard, &[second], &[first]));
        if self.name_if_finite(context, formula, &[first], &guards, value).is_some() {
            return;
        }
        // A map that is compared everywhere is taken on the elements of which another formula speaks.
        for &other in universals {
            let (variables, body) = context.terms().binder(other);
            if variables.len() != 1 || context.terms().sort(variables[0]) != context.terms().sort(first) {
                continue;
            }
            let body = context.rewriter.instantiate(body, &variables, &[first]);
            let terms = context.terms();
            let reads_map = |literal: &TermId| terms.subterms(&[*literal], |it| !terms.is_ground(it)).contains(&value);
            let (claims, guards): (TermList, TermList) = terms.disjuncts(&body).iter().copied().partition(reads_map);
            if !claims.is_empty() && self.name_if_finite(context, other, &[first], &guards, value).is_some() {
                return;
            }
        }
    }

    /// The members `y` for which `literal` finds a partner. The formula says which those include.
    fn guess_covering(&mut self, context: &mut Context, formula: TermId, member: TermId, literal: TermId) {
        let (inner, truth) = context.terms().unsigned(literal);
        if truth || !matches!(context.terms().op(inner), Op::Forall(_)) {
            return;
        }
        let (mut variables, body) = context.terms().binder(inner);
        let (value, body) = match context.rewriter.fewest_cases(&[member], body, false) {
            Some((_, _, cases)) if cases.len() == 1 => {
                (cases[0], context.rewriter.instantiate(body, &[member], &cases))
            }
            _ => {
                variables.push(member);
                let source = context.rewriter.not(body);
                sort_as_in_member(context.rewriter.terms, &mut variables, source);
                (member, body)
            }
        };
        let guards = context.terms().disjuncts(&body).to_vec();
        let Some(name) = self.name_if_finite(context, formula, &variables, &guards, value) else { return };
        let rewriter = &mut context.rewriter;
        let (_, body) = rewriter.terms.binder(formula);
        let inside = rewriter.member(member, name);
        let literals: TermList = rewriter
            .terms
            .disjuncts(&body)
            .iter()
            .map(|&other| if other == literal { inside } else { other })
            .collect();
        let covered = rewriter.or(&literals);
        let covered = rewriter.forall(&[member], covered);
        context.lemma(Rule::ImageBound, formula, &[formula], covered);
    }

    /// Names the values for which every guard fails, if a set or an interval confines each variable.
    pub(super) fn name_if_finite(
        &mut self,
        context: &mut Context,
        owner: TermId,
        variables: &[TermId],
        guards: &[TermId],
        value: TermId,
    ) -> Option<TermId> {
        let mut open = TermList::from_slice(variables);
        while !open.is_empty() {
            let is_confined = |&variable: &TermId| {
                let terms = context.terms();
                let is_member = |(atom, truth): (TermId, bool)| {
                    !truth
                        && terms.op(atom) == Op::Holds
                        && !terms.mentions(terms.arguments(atom)[0], &open)
                        && terms.arguments(atom).contains(&variable)
                };
                guards.iter().any(|&guard| is_member(terms.unsigned(guard)))
                    || context.rewriter.ends(guards, variable).iter().all(Option::is_some)
            };
            let position = open.iter().position(is_confined)?;
            open.remove(position);
        }
        let rewriter = &mut context.rewriter;
        let outside = rewriter.or(guards);
        let source = rewriter.not(outside);
        let (name, is_new) = self.name_for(rewriter, variables, source, value);
        if is_new {
            context.note(|| Note::Fresh(name, Meaning::Image { variables: variables.into(), source, value }));
            self.add(context, Image { owner, name, variables: TermList::from_slice(variables), source, value }, 0);
        }
        Some(name)
    }
}

/// Puts `variables` in the order of a conjunct that reads them all, and otherwise in that of their sorts. The counts of a
/// relation by rows and by columns are then one term.
pub fn sort_as_in_member(terms: &mut Terms, variables: &mut [TermId], formula: TermId) {
    variables.sort_by_key(|&variable| terms.sort(variable));
    for conjunct in terms.conjuncts(formula) {
        let place = |variable: &TermId| terms.arguments(conjunct).iter().position(|leaf| leaf == variable);
        if variables.iter().all(|variable| place(variable).is_some()) {
            return variables.sort_by_key(place);
        }
    }
}
