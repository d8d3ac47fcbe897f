//! The constants that Skolemisation has made for each existential formula.
//!
//! They are hints: a model of the Skolemised formulas holds the values that make the existential one true, and the
//! check of that model need not search for them.

use super::{Op, TermId, TermList, Terms};
use crate::base::collections::HashMap;

#[derive(Clone, Debug, Default)]
pub(super) struct Witnesses {
    by_formula: HashMap<TermId, Vec<TermList>>,
    /// The formulas, in the order in which they got their witnesses.
    trail: Vec<TermId>,
}

impl Witnesses {
    /// Forgets the witnesses that are not among the first `count` terms.
    pub fn truncate(&mut self, count: usize) {
        while let Some(formula) = self.trail.last()
            && let Some(lists) = self.by_formula.get_mut(formula)
            && lists.pop_if(|list| list.iter().all(|witness| witness.index() >= count)).is_some()
        {
            if lists.is_empty() {
                self.by_formula.remove(formula);
            }
            self.trail.pop();
        }
    }
}

impl Terms {
    /// The variables and the body of a literal that says "there are some", in any of its spellings.
    pub fn as_existential(&mut self, literal: TermId) -> Option<(TermList, TermId)> {
        let (atom, truth) = self.unsigned(literal);
        let quantifier = match (self.op(atom), truth) {
            (Op::Exists(_), true) | (Op::Forall(_), false) => atom,
            (Op::SetSome, true) | (Op::SetAll, false) => self.as_quantifier(atom),
            _ => return None,
        };
        let (variables, body) = self.binder(quantifier);
        Some((variables, self.signed(body, truth)))
    }

    /// The instance of an existential literal at new constants.
    pub fn skolemise(&mut self, literal: TermId) -> Option<TermId> {
        let (variables, body) = self.as_existential(literal)?;
        let witnesses: TermList =
            variables.iter().map(|&variable| self.fresh_constant("witness", self.sort(variable))).collect();
        let instance = self.substitute(body, &variables, &witnesses);
        self.witnesses.by_formula.entry(literal).or_default().push(witnesses);
        self.witnesses.trail.push(literal);
        Some(instance)
    }

    /// The constants of each Skolemisation of `literal`, the oldest first.
    pub fn witnesses(&self, literal: TermId) -> &[TermList] {
        self.witnesses.by_formula.get(&literal).map_or(&[], Vec::as_slice)
    }
}
