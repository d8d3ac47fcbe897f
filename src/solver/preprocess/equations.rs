//! Equations that define a constant, which is then replaced by its value.

use super::definer::Definer;
use super::functions::{self, FunctionFacts};
use crate::base::limits::{Budget, Reason};
use crate::engine::check::Inference;
use crate::logic::term::{Op, TermId};

/// The conjuncts that are left when those that can be have become definitions.
pub fn solve_all(
    definer: &mut Definer,
    budget: &Budget,
    keeps_terms: bool,
    facts: &FunctionFacts,
    conjuncts: &[TermId],
) -> Result<Vec<TermId>, Reason> {
    let mut left = Vec::new();
    for &conjunct in conjuncts {
        budget.tick()?;
        let known = definer.owner.defined.len();
        let rest = functions::define_update(definer, facts, conjunct)
            .or_else(|| (!solve(definer, keeps_terms, facts, conjunct)).then_some(conjunct));
        if let Some(&constant) = definer.owner.defined.get(known) {
            let body = definer.owner.definitions.constants[&constant];
            definer.infer(Inference::Value { conjunct, constant, body, rest: rest.unwrap_or(TermId::TRUE) });
        }
        left.extend(rest);
    }
    Ok(left)
}

/// Turns a conjunct into a definition, if it gives a constant a value that is cheap to copy. With
/// `keeps_terms` no application goes, since a pattern may match it even if the constant is never used.
fn solve(definer: &mut Definer, keeps_terms: bool, facts: &FunctionFacts, conjunct: TermId) -> bool {
    let (formula, truth) = definer.terms.unsigned(conjunct);
    let (Op::Equal, &[left, right], true) = (definer.terms.op(formula), definer.terms.arguments(formula), truth) else {
        return definer.define(formula, TermId::from_bool(truth));
    };
    // Of two constants the later goes, unless it has a length to keep.
    let mut options = [(left, right), (right, left)];
    options.sort_by_key(|option| (facts.has_length(option.0), std::cmp::Reverse(option.0)));
    options.into_iter().any(|(constant, body)| {
        let is_long_sum = || definer.terms.is_sum(body) && definer.terms.linear(body).terms().len() > 1;
        definer.terms.is_constant(constant)
            && (!keeps_terms || definer.terms.arguments(body).is_empty())
            && !is_long_sum()
            && !definer.terms.may_lack_table(body)
            && !facts.is_measured(definer.terms, constant, body)
            && definer.define(constant, body)
    })
}
