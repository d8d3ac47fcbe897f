//! Interface equalities, by which arithmetic hears of an equality that the e-graph finds.
//!
//! An atom for `f(i) = f(7)` would have to be decided, and so would its two bounds, in every later
//! assignment. Those idle decisions clash with the ones that matter. So this one is only ever implied.
//!
//! Invariant: its clauses hold in every model, whether or not the search gives its literals a value.

use super::Context;
use crate::engine::sat::Lit;
use crate::engine::smt::egraph::FunctionId;
use crate::logic::term::{Op, SortId, TermId};

impl Context<'_> {
    /// A passive literal for the equality of two encoded terms, which only the e-graph reads.
    pub(super) fn implied_equality(&mut self, sides: [TermId; 2]) -> Lit {
        let equality = self.rewriter.terms.make(Op::Equal, &sides, SortId::BOOL);
        let nodes = sides.map(|side| self.node(side));
        let node = self.add_node(equality, FunctionId::EQUAL, &nodes, false);
        self.attach_passive_literal(node)
    }

    pub(super) fn add_interface_equality(&mut self, sides: [TermId; 2]) {
        let literal = self.implied_equality(sides);
        let difference = self.difference(sides[0], sides[1]);
        for sum in difference.with_opposite() {
            let bound = self.passive_bound(sum);
            self.state.core.add_clause(&[!literal, bound]);
        }
        self.tie_choices();
    }
}
