//! Numeric terms as sums of arithmetic variables, and bounds as literals.

use super::choices::Untied;
use super::{Context, Note};
use crate::limits::{Budget, Reason};
use crate::number::{Linear, Number};
use crate::sat::Lit;
use crate::term::{Op, SortId, TermId};
use crate::theory::arith::{ArithVar, Refinement};

impl Context {
    /// The variable of an encoded number that is no sum. An `ite` gets one when first asked.
    pub(super) fn variable(&mut self, term: TermId) -> ArithVar {
        if let Some(variable) = self.slots[term].variable {
            return variable;
        }
        let variable = self.core.theory.arith.new_variable(self.rewriter.terms.sort(term) == SortId::INT);
        self.slots[term].variable = Some(variable);
        self.note(|| Note::Variable(variable, term));
        if self.terms().op(term) == Op::Ite {
            self.untied.push(Untied::Variable(term));
        }
        variable
    }

    pub(super) fn difference(&mut self, left: TermId, right: TermId) -> Linear<ArithVar> {
        let sum = self.rewriter.difference(left, right);
        let multiples = sum.terms().iter().map(|(part, weight)| (self.variable(*part), weight.clone()));
        Linear::new(multiples.collect(), sum.constant)
    }

    /// The literals of `sum <= 0` and of `sum >= 0`.
    pub(super) fn zero_bounds(&mut self, sum: Linear<ArithVar>) -> [Lit; 2] {
        [self.bound_literal(sum.clone()), self.bound_literal(sum.times(&Number::MINUS_ONE))]
    }

    /// The literal of `sum <= 0`.
    pub(super) fn bound_literal(&mut self, sum: Linear<ArithVar>) -> Lit {
        let literal = self.passive_bound(sum);
        self.core.admit(literal);
        literal
    }

    /// The same, which the search does not decide unless someone else has asked for it.
    pub(super) fn passive_bound(&mut self, sum: Linear<ArithVar>) -> Lit {
        if sum.is_constant() {
            return Lit::TRUE.signed(!sum.constant.is_positive());
        }
        let written = self.journal.is_some().then(|| sum.clone());
        let atom = self.core.theory.arith.atom(sum);
        let literal = self.core.theory.arith.literal(&atom).unwrap_or_else(|| {
            let literal = self.core.new_passive_literal();
            let (tighter, looser) = self.core.theory.arith.attach(&atom, literal);
            self.derive(&[!tighter, literal], None);
            self.derive(&[!literal, looser], None);
            literal
        });
        written.into_iter().for_each(|sum| self.note(|| Note::Bound(literal.signed(atom.positive), sum)));
        literal.signed(atom.positive)
    }

    /// Adds a cut or a branch, unless the integers are whole already. Returns whether it did.
    pub fn refine_integers(&mut self, budget: &Budget) -> Result<bool, Reason> {
        match self.core.theory.arith.refine_integers(budget)? {
            None => return Ok(false),
            Some(Refinement::Branch(sum)) => {
                let literal = self.bound_literal(sum);
                self.core.prefer(literal);
            }
            Some(Refinement::Cut { premises, cut, split }) => {
                let mut clause: Vec<Lit> = premises.into_iter().map(|premise| !premise).collect();
                clause.push(self.bound_literal(cut));
                self.derive(&clause, Some(split));
            }
        }
        Ok(true)
    }
}
