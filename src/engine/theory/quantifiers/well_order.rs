//! The integers are well ordered above any bound.
//!
//! Extremal: a set of integers that has a member has a greatest one, if it is finite or no member lies above some bound.
//! Likewise for the least.
//!
//! It refutes a formula which says that each integer, or each member, has a member beyond it.

use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Rule};
use crate::logic::analysis::integer_bounds;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList};

/// The integers `member` that satisfy `condition`, and the end that a formula looks towards.
struct Ascent {
    member: TermId,
    condition: TermId,
    is_upward: bool,
}

/// Adds the lemma for each of the `universals` that looks for an integer beyond its own, with its instance at the end.
pub fn add_ends(context: &mut Context, universals: &[TermId]) {
    for &universal in universals {
        let rewriter = &mut context.rewriter;
        let (outer, body) = rewriter.terms.binder(universal);
        let literals = TermList::from_slice(rewriter.terms.disjuncts(&body));
        let Some(ascent) = literals.iter().find_map(|&literal| ascent(rewriter, &outer, literal)) else { continue };
        let is_member =
            |rewriter: &mut Rewriter, value| rewriter.instantiate(ascent.condition, &[ascent.member], &[value]);
        let is_passed = |rewriter: &mut Rewriter, bound| {
            rewriter.for_some(SortId::INT, |rewriter, member| {
                let is_beyond =
                    if ascent.is_upward { rewriter.less(bound, member) } else { rewriter.less(member, bound) };
                let both = [is_member(rewriter, member), is_beyond];
                rewriter.and(&both)
            })
        };
        let has_member = rewriter.for_some(SortId::INT, is_member);
        let has_end = rewriter.for_some(SortId::INT, |rewriter, end| {
            let both = [is_member(rewriter, end), rewriter.instantiate(body, &outer, &[end])];
            let (both, is_passed) = (rewriter.and(&both), is_passed(rewriter, end));
            rewriter.and_not(both, is_passed)
        });
        let are_bounded: Vec<TermId> = match rewriter.superset(ascent.member, ascent.condition) {
            Some(_) => vec![TermId::TRUE],
            None => {
                let are_passed: TermList =
                    bounds(rewriter, universals).into_iter().map(|it| is_passed(rewriter, it)).collect();
                are_passed.into_iter().map(|is_passed| rewriter.not(is_passed)).collect()
            }
        };
        for is_bounded in are_bounded {
            context.lemma(Rule::Extremal, universal, &[universal, has_member, is_bounded], has_end);
        }
    }
}

/// The terms with which the `universals` compare an integer variable.
fn bounds(rewriter: &mut Rewriter, universals: &[TermId]) -> Vec<TermId> {
    let terms = &mut *rewriter.terms;
    let mut bounds = Vec::new();
    for atom in terms.subterms(universals, |_| true) {
        let &[variable] = terms.free_variables(atom) else { continue };
        for end in integer_bounds(terms, atom).into_iter().filter_map(|bound| bound.end(variable)) {
            let bound = terms.sum(&end.value, SortId::INT);
            bounds.extend((terms.is_ground(bound) && !bounds.contains(&bound)).then_some(bound));
        }
    }
    bounds.truncate(tuning().extremal_lemmas);
    bounds
}

/// If `literal` says that some integer lies beyond the one `outer` variable: what else it says of that integer.
fn ascent(rewriter: &mut Rewriter, outer: &[TermId], literal: TermId) -> Option<Ascent> {
    let (inner, truth) = rewriter.terms.unsigned(literal);
    let (&[own], false, Op::Forall(1)) = (outer, truth, rewriter.terms.op(inner)) else { return None };
    let (member, body) = rewriter.terms.binder(inner);
    let terms = &*rewriter.terms;
    let (links, excuses): (TermList, TermList) =
        terms.disjuncts(&body).iter().copied().partition(|&it| terms.mentions(it, outer));
    let (comparison, truth) = terms.unsigned(*links.first()?);
    let (Op::LessEqual, &[low, high]) = (terms.op(comparison), terms.arguments(comparison)) else { return None };
    let are_integers = [own, member[0]].iter().all(|&variable| terms.sort(variable) == SortId::INT);
    let (factor, _) = rewriter.isolate(member[0], rewriter.difference(low, high)).filter(|_| are_integers)?;
    let excused = rewriter.or(&excuses);
    Some(Ascent { member: member[0], condition: rewriter.not(excused), is_upward: factor.is_positive() == truth })
}
