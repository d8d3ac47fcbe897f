//! Clauses for the congruences that conflicts use most, after Dutertre and de Moura's "dynamic
//! Ackermannization".
//!
//! The congruence closure knows these already. What they bring is their atoms: with `f(a) = f(b)`
//! to speak of, one learned clause does the work of one for each value that the two might share.

use super::Context;
use crate::engine::sat::Lit;
use crate::logic::term::{SortKind, TermId};

impl Context<'_> {
    /// Congruence: `a_1 = b_1, ..., a_n = b_n` imply `f(a_1, ..., a_n) = f(b_1, ..., b_n)`.
    pub(in crate::engine::smt) fn spell_out_congruences(&mut self) {
        for (left, right) in self.state.core.theory.egraph.take_frequent_congruences(self.state.core.counters.conflicts)
        {
            let (left, right) = (self.state.node_terms[left], self.state.node_terms[right]);
            let arguments = self.terms().argument_list(left).into_iter().zip(self.terms().argument_list(right));
            let (premises, result): (Vec<_>, _) =
                (arguments.filter(|pair| pair.0 != pair.1).collect(), self.terms().kind(left));
            // An equality of any other sort would cost its theory more than it saves here.
            let cheap = |kind: SortKind| matches!(kind, SortKind::Declared | SortKind::Int);
            if !(cheap(result) || result == SortKind::Bool)
                || !premises.iter().all(|pair| cheap(self.terms().kind(pair.0)))
            {
                continue;
            }

            let denied: Vec<Lit> = premises.into_iter().map(|pair| !self.equality_literal(pair)).collect();
            if result == SortKind::Bool {
                let (left, right) = (self.known_literal(left), self.known_literal(right));
                self.state.core.add_theory_clause(&[&denied[..], &[!left, right]].concat());
                self.state.core.add_theory_clause(&[&denied[..], &[left, !right]].concat());
            } else {
                let conclusion = self.equality_literal((left, right));
                self.state.core.add_theory_clause(&[&denied[..], &[conclusion]].concat());
            }
        }
    }

    fn equality_literal(&mut self, (left, right): (TermId, TermId)) -> Lit {
        let equality = self.linked_equality(left, right);
        self.literal(equality, self.generation_of(left).max(self.generation_of(right)))
    }
}
