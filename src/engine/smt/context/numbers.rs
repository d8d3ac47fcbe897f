//! Numeric terms as sums of arithmetic variables, and bounds as literals.

use super::choices::Untied;
use super::{Context, Note, Snapshot};
use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::base::number::{Linear, Number};
use crate::engine::sat::Lit;
use crate::engine::smt::simplex::{ArithVar, Refinement, Taken};
use crate::logic::term::{Op, SortId, TermId};

impl Context<'_> {
    /// The variable of an encoded number that is no sum. An `ite` gets one when first asked.
    pub(super) fn variable(&mut self, term: TermId) -> ArithVar {
        if let Some(variable) = self.state.slots[term].variable {
            return variable;
        }
        let variable = self.state.core.theory.arith.new_variable(self.rewriter.terms.sort(term) == SortId::INT);
        self.state.slots[term].variable = Some(variable);
        self.note(|| Note::Variable(variable, term));
        if self.terms().op(term) == Op::Ite {
            self.state.untied.push(Untied::Variable(term));
        }
        variable
    }

    pub(super) fn difference(&mut self, left: TermId, right: TermId) -> Linear<ArithVar> {
        let sum = self.rewriter.difference(left, right);
        let multiples = sum.terms().iter().map(|(part, weight)| (self.variable(*part), weight.clone()));
        Linear::new(multiples.collect(), sum.constant)
    }

    /// Moves apart the arguments of colliding applications, where the bounds leave room. Returns whether any moved.
    pub(in crate::engine::smt) fn scatter_arguments(&mut self, snapshot: &Snapshot) -> bool {
        let terms = &*self.rewriter.terms;
        let is_number = |term: &&TermId| terms.sort(**term).is_numeric();
        let mut taken = Taken::default();
        let applications = snapshot.tables().flat_map(|table| table.1);
        for &argument in applications.flat_map(|&application| terms.arguments(application)).filter(is_number) {
            taken.insert(snapshot.number(argument));
        }
        let mut moved = HashSet::default();
        for &(left, right) in &snapshot.collisions {
            let mut pairs = terms.arguments(left).iter().zip(terms.arguments(right));
            let by_chance = pairs.find(|&(one, other)| is_number(&one) && self.root(*one) != self.root(*other));
            let Some((&earlier, &later)) = by_chance else { continue };
            for argument in [later, earlier] {
                let sum = terms.linear(argument);
                let has_moved = sum.terms().iter().any(|part| moved.contains(&part.0));
                let mut moves = |(part, factor): &(TermId, Number)| {
                    let Some(variable) = self.state.slots[*part].variable else { return false };
                    let arith = &mut self.state.core.theory.arith;
                    arith.scatter(variable, factor, snapshot.number(argument), &mut taken) && moved.insert(*part)
                };
                if has_moved || sum.terms().iter().any(&mut moves) {
                    break;
                }
            }
        }
        !moved.is_empty()
    }

    /// The literal of `sum <= 0`.
    pub(super) fn bound_literal(&mut self, sum: Linear<ArithVar>) -> Lit {
        let literal = self.passive_bound(sum);
        self.state.core.admit(literal);
        literal
    }

    /// The literal of `sum <= 0`, which the search does not decide unless someone else has asked for it.
    pub(super) fn passive_bound(&mut self, sum: Linear<ArithVar>) -> Lit {
        if sum.is_constant() {
            return Lit::TRUE.signed(!sum.constant.is_positive());
        }
        let written = self.state.journal.is_some().then(|| sum.clone());
        let atom = self.state.core.theory.arith.atom(sum);
        let literal = self.state.core.theory.arith.literal(&atom).unwrap_or_else(|| {
            let literal = self.state.core.new_passive_literal();
            let (tighter, looser) = self.state.core.theory.arith.attach(&atom, literal);
            self.derive(&[!tighter, literal], None);
            self.derive(&[!literal, looser], None);
            literal
        });
        written.into_iter().for_each(|sum| self.note(|| Note::Bound(literal.signed(atom.positive), sum)));
        literal.signed(atom.positive)
    }

    /// Adds a cut or a branch, unless the integers are whole already. Returns the literal that it brought.
    pub(in crate::engine::smt) fn refine_integers(&mut self) -> Result<Option<Lit>, Reason> {
        Ok(match self.state.core.theory.arith.refine_integers(self.rewriter.budget)? {
            None => None,
            Some(Refinement::Branch(sum)) => {
                let literal = self.bound_literal(sum);
                self.state.core.prefer(literal);
                Some(literal)
            }
            Some(Refinement::Cut { premises, cut, split }) => {
                let (literal, mut clause): (_, Vec<Lit>) =
                    (self.bound_literal(cut), premises.into_iter().map(|premise| !premise).collect());
                clause.push(literal);
                self.derive(&clause, Some(split));
                Some(literal)
            }
        })
    }
}
