//! Formulas that exclude a solution.
//!
//! Invariant: each is false in the model that it was made from, and true in every model that
//! gives one of its terms another value.

use super::members::listed;
use super::values_of;
use crate::base::limits::Reason;
use crate::logic::term::{Op, Origin, TermId, Terms};
use crate::solver::Solver;

/// Says that one of `terms` differs from its value in the last model.
pub fn block_values(solver: &mut Solver, terms: &[TermId]) -> Result<TermId, Reason> {
    if solver.admit(terms)?.is_some() {
        return Err(Reason::Incomplete);
    }
    let values = values_of(solver, terms)?;
    Ok(differs(&mut solver.terms, terms, &values))
}

/// Says that a constant, or a function at a point that `formulas` name, differs from the last model.
pub fn block_model(solver: &mut Solver, constants: &[TermId], formulas: &[TermId]) -> Result<TermId, Reason> {
    let observed = observed_terms(&solver.terms, constants, formulas);
    block_values(solver, &observed)
}

/// `constants`, then the closed applications of declared functions in `formulas`.
pub fn observed_terms(terms: &Terms, constants: &[TermId], formulas: &[TermId]) -> Vec<TermId> {
    let all = terms.subterms(formulas, |_| true);
    let is_declared = |op| matches!(op, Op::Apply(symbol) if terms.symbol(symbol).origin != Origin::Auxiliary);
    let is_application =
        |&&term: &&TermId| is_declared(terms.op(term)) && !terms.is_constant(term) && terms.is_ground(term);
    constants.iter().chain(all.iter().filter(is_application)).copied().collect()
}

pub fn differs(terms: &mut Terms, observed: &[TermId], values: &[TermId]) -> TermId {
    let equalities: Vec<TermId> =
        observed.iter().zip(values).map(|(&term, &value)| has_value(terms, term, value)).collect();
    let same = terms.build(Op::And, &equalities);
    terms.build(Op::Not, &[same])
}

/// A listed set is pinned by its members and its size. Many solutions share those atoms, whereas
/// each equation between sets would bring a quantifier of its own.
fn has_value(terms: &mut Terms, term: TermId, value: TermId) -> TermId {
    let Some(elements) = listed(terms, value) else { return terms.build(Op::Equal, &[term, value]) };
    let sizes = [terms.build(Op::SetCard, &[term]), terms.integer(elements.len())];
    let mut parts: Vec<TermId> = elements.iter().map(|&element| terms.build(Op::SetMember, &[element, term])).collect();
    parts.push(terms.build(Op::Equal, &sizes));
    terms.build(Op::And, &parts)
}
