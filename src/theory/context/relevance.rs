//! The terms that a model must get right.
//!
//! Invariant: if the relevant atoms have the values that the assignment gives them, the assertions
//! hold, whatever the other atoms do. A clause needs one true literal, and an `ite` one branch.

use super::{ClauseId, Context};
use crate::term::{Op, TermId};

impl Context {
    #[inline]
    pub fn is_relevant(&self, term: TermId) -> bool {
        self.slots[term].seen == self.snapshots
    }

    /// The relevant terms in ascending order, so arguments come before the terms that hold them.
    pub(super) fn relevant_terms(&mut self, assumed: &[TermId]) -> Vec<TermId> {
        self.snapshots += 1;
        let mut clauses: Vec<ClauseId> = self.asserted.iter().rev().copied().collect();
        let (mut pending, mut relevant) = (assumed.to_vec(), Vec::new());
        loop {
            while let Some(term) = pending.pop() {
                if std::mem::replace(&mut self.slots[term].seen, self.snapshots) == self.snapshots {
                    continue;
                }
                relevant.push(term);
                self.push_reasons(term, &mut pending);
                if self.slots[term].has_dependents {
                    clauses.extend(self.dependents[&term].lemmas.iter().rev());
                    pending.extend(&self.dependents[&term].terms);
                }
            }
            let Some(clause) = clauses.pop() else { break };
            pending.extend(self.cheapest(&self.clauses[clause], true));
        }
        relevant.sort_unstable();
        relevant
    }

    fn push_reasons(&self, term: TermId, pending: &mut Vec<TermId>) {
        match (self.terms().op(term), self.operands(term)) {
            (op @ (Op::And | Op::Or), parts) if self.is_true(term) == (op == Op::Or) => {
                pending.extend(self.cheapest(parts, op == Op::Or))
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                pending.extend([condition, if self.is_true(condition) { then } else { otherwise }])
            }
            (_, operands) => pending.extend_from_slice(operands),
        }
    }

    /// One of the formulas that have the value `truth`: one that is relevant already if there is
    /// any, and else one without quantifiers.
    fn cheapest(&self, formulas: &[TermId], truth: bool) -> Option<TermId> {
        let fitting = formulas.iter().copied().filter(|&formula| self.is_true(formula) == truth);
        fitting.min_by_key(|&formula| {
            (!self.is_relevant(self.terms().unsigned(formula).0), self.terms().binder_height(formula))
        })
    }
}
