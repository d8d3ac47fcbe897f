//! Numeric terms as sums of arithmetic variables, and bounds as literals.

use super::{Context, Note};
use crate::limits::{Budget, Reason};
use crate::number::{Linear, Number};
use crate::sat::Lit;
use crate::term::{Op, SortId, TermId};
use crate::theory::arith::{ArithVar, Refinement};

impl Context {
    pub(super) fn encode_number(&mut self, term: TermId) {
        if self.terms().is_sum(term) || self.terms().as_number(term).is_some() {
            return;
        }
        let integer = self.terms().sort(term) == SortId::INT;
        let variable = self.core.theory.arith.new_variable(integer);
        self.slots[term].variable = Some(variable);
        self.note(|| Note::Variable(variable, term));
        if let (Op::Ite, &[condition, then, otherwise]) = (self.terms().op(term), self.terms().arguments(term)) {
            let condition = self.known_literal(condition);
            for (branch, taken) in [(then, condition), (otherwise, !condition)] {
                for bound in self.zero_bounds(self.difference(term, branch)) {
                    self.core.add_clause(&[!taken, bound]);
                }
            }
            self.bound_choice(term, then, otherwise);
        }
    }

    /// A choice of two numerals lies between them, whatever the condition.
    fn bound_choice(&mut self, choice: TermId, then: TermId, otherwise: TermId) {
        let (Some(first), Some(second)) = (self.terms().as_number(then), self.terms().as_number(otherwise)) else {
            return;
        };
        let (low, high) = if first < second { (then, otherwise) } else { (otherwise, then) };
        for (smaller, larger) in [(low, choice), (choice, high)] {
            let bound = self.bound_literal(self.difference(smaller, larger));
            self.core.add_clause(&[bound]);
        }
    }

    pub(super) fn difference(&self, left: TermId, right: TermId) -> Linear<ArithVar> {
        let sum = self.rewriter.difference(left, right);
        let variable = |part: TermId| self.slots[part].variable.expect("an encoded number has a variable");
        Linear::new(sum.terms().iter().map(|(part, weight)| (variable(*part), weight.clone())).collect(), sum.constant)
    }

    /// The literals of `sum <= 0` and of `sum >= 0`.
    pub(super) fn zero_bounds(&mut self, sum: Linear<ArithVar>) -> [Lit; 2] {
        [self.bound_literal(sum.clone()), self.bound_literal(sum.times(&Number::MINUS_ONE))]
    }

    /// The literal of `sum <= 0`.
    pub(super) fn bound_literal(&mut self, sum: Linear<ArithVar>) -> Lit {
        if sum.is_constant() {
            return Lit::TRUE.signed(!sum.constant.is_positive());
        }
        let written = self.journal.is_some().then(|| sum.clone());
        let atom = self.core.theory.arith.atom(sum);
        let literal = self.core.theory.arith.literal(&atom).unwrap_or_else(|| {
            let literal = self.core.new_literal();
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
