//! Objectives and soft assertions.
//!
//! Invariant: a bound that comes with an objective holds in the planted world.

use super::Generator;
use crate::expression::Expression;
use crate::script::Sort;

impl Generator {
    pub(super) fn objectives(&mut self) -> String {
        (0..self.pick(&[1, 1, 2, 3])).map(|_| if self.one_in(4) { self.soft_group() } else { self.extreme() }).collect()
    }

    fn soft_group(&mut self) -> String {
        let group = self.pick(&["first", "second"]);
        let soft = |_| {
            let weight = self.pick(&["1", "1", "2", "7", "0", "(- 3)"]);
            format!("(assert-soft {} :weight {weight} :id {group})", self.statement(50))
        };
        (0..4).map(soft).collect()
    }

    /// Most terms are unbounded as they come, so half get a bound beyond their planted value.
    fn extreme(&mut self) -> String {
        let sort = if self.sorts.contains(&Sort::Real) && self.random.bool() { Sort::Real } else { Sort::Int };
        let (term, (verb, relation, sign)) =
            (self.term(&sort, 2), self.pick(&[("minimize", ">", "-"), ("maximize", "<", "+")]));
        let planted = self.planted.value(&self.signature, &Expression::parse(&term));
        let bound = planted.and_then(|value| value.written(&sort, &self.signature)).filter(|_| self.random.bool());
        let (equal, slack) = (self.pick(&["", "="]), self.pick(&[1, 2, 5, 1000]));
        let bound = bound.map(|value| format!("(assert ({relation}{equal} {term} ({sign} {value} {slack})))"));
        format!("{} ({verb} {term})", bound.unwrap_or_default())
    }
}
