//! The search for a model in which the factors are fixed or small.
//!
//! Invariant: it only makes soft assumptions, so no refutation rests on it. Inside a box the integers have
//! finitely many tangent planes, so the search finds a model there or drops a side of the box.

use super::Sum;
use super::view::View;
use crate::base::collections::HashMap;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{SortId, TermId};

#[derive(Default)]
pub struct SmallModels {
    /// The latest bound that was assumed on the size of each factor.
    bounds: HashMap<TermId, Number>,
}

impl SmallModels {
    pub fn narrow(&mut self, view: &mut View, round: u32) {
        for monomial in view.wrong.clone() {
            if !view.needed.contains(&monomial) {
                continue;
            }
            for (place, factor) in view.terms().argument_list(monomial).into_iter().enumerate() {
                if round > tuning().fixing_rounds && view.terms().sort(factor) == SortId::INT {
                    self.enclose(view, factor);
                } else if place > 0 {
                    fix(view, factor);
                }
            }
        }
    }

    /// A factor outside its box shows that the box was refuted, so it gets one of twice the size.
    fn enclose(&mut self, view: &mut View, factor: TermId) {
        let size = view.snapshot.number(factor).abs();
        let bound = match self.bounds.get(&factor) {
            Some(bound) if size <= *bound => return,
            Some(bound) => bound + bound,
            None => Number::from(tuning().first_box),
        };
        let rewriter = &mut view.context.rewriter;
        let [low, high] = [-&bound, bound.clone()].map(|end| rewriter.terms.integer(end));
        let inside = rewriter.between(low, factor, high);
        view.context.assume_softly(inside);
        self.bounds.insert(factor, bound);
    }
}

/// With all factors but one fixed, a product is linear.
fn fix(view: &mut View, factor: TermId) {
    let value = view.snapshot.number(factor).clone();
    if value.bits() <= tuning().tangent_point_bits {
        let distance = view.terms().linear(factor).plus(&Number::MINUS_ONE, &Sum::constant(value));
        let stays = view.context.rewriter.is_zero(distance);
        view.context.assume_softly(stays);
    }
}
