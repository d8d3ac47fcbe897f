//! Bridges, by which arithmetic hears of an equality that the congruence closure finds.
//!
//! An atom for `f(i) = f(7)` would have to be decided, and so would its two bounds, in every later
//! assignment. Those idle decisions clash with the ones that matter. A bridge is only ever implied.
//!
//! Invariant: the clauses of a bridge hold in every model, whether or not the search gives its literals a value.

use super::Context;
use crate::number::Number;
use crate::term::{Op, SortId, TermId};
use crate::theory::equality::FunctionId;

impl Context {
    /// Makes two numbers that have nodes equal for arithmetic, whenever their nodes are in one class.
    pub fn bridge(&mut self, one: TermId, other: TermId) {
        let sides = [one.min(other), one.max(other)];
        let [Some(left), Some(right)] = sides.map(|side| self.slots[side].node) else { return };
        if !self.bridges.insert(sides) {
            return;
        }
        let equality = self.rewriter.terms.make(Op::Equal, &sides, SortId::BOOL);
        let node = self.add_node(equality, FunctionId::EQUAL, &[left, right], false);
        let literal = self.attach_passive_literal(node);
        let difference = self.difference(one, other);
        for sum in [difference.clone(), difference.times(&Number::MINUS_ONE)] {
            let bound = self.passive_bound(sum);
            self.core.add_clause(&[!literal, bound]);
        }
        self.tie_choices();
    }
}
