//! The rule of signs, of which most lemmas on products are instances.
//!
//! Invariant: the `product` of a [`Factored`] is `left * right` for all values of the terms.

use super::Sum;
use super::view::{Split, View};
use crate::base::number::Number;
use crate::logic::term::TermId;

#[derive(Clone)]
pub struct Factored {
    /// The relevant monomial that lemmas are about.
    pub owner: TermId,
    pub left: Sum,
    pub right: Sum,
    pub product: Sum,
}

/// 1, 0 or -1.
pub fn sign(number: &Number) -> Number {
    Number::from(i32::from(number.is_positive()) - i32::from(number.is_negative()))
}

/// The signs that a number has, if zero has both.
fn weak_signs(number: &Number) -> impl Iterator<Item = Number> {
    [Number::ONE, Number::MINUS_ONE].into_iter().filter(move |sign| !(sign * number).is_negative())
}

pub fn refine(view: &mut View) {
    for split in view.splits_of(&view.wrong) {
        Factored::of(view, split).check_near_zero(view);
    }
}

impl Factored {
    pub fn of(view: &View, Split { monomial, factor, cofactor }: Split) -> Factored {
        let [left, right, product] = [cofactor, factor, monomial].map(|term| view.terms().linear(term));
        Factored { owner: monomial, left, right, product }
    }

    /// `(left - a) * (right - b)`.
    pub fn shifted(&self, a: &Number, b: &Number) -> Factored {
        let mut shifted = self.clone();
        shifted.product = shifted.product.plus(&-b, &self.left).plus(&-a, &self.right);
        shifted.product.constant += a * b;
        shifted.left.constant += -a;
        shifted.right.constant += -b;
        shifted
    }

    /// Checks the signs of the factors, and of their distances from 1 or -1. So `x >= 1` and `y >= 0` give `x y >= y`.
    pub fn check_near_zero(&self, view: &mut View) {
        let [left, right] = [&self.left, &self.right].map(|sum| sign(&view.value(sum)));
        for a in [&Number::ZERO, &left] {
            for b in [&Number::ZERO, &right] {
                self.shifted(a, b).check(view);
            }
        }
    }

    /// States the rule of signs if the assignment breaks it.
    pub fn check(&self, view: &mut View) {
        let [left, right, product] = [&self.left, &self.right, &self.product].map(|sum| sign(&view.value(sum)));
        if left * right != product && !(product.is_zero() && view.is_integer(&self.product)) {
            self.state(view);
        }
    }

    /// States the rule of signs for the signs that the factors have in the assignment.
    pub fn state(&self, view: &mut View) {
        self.state_weakly(view);
        if !view.is_integer(&self.product) {
            self.state_strictly(view);
        }
    }

    /// Signs: `x >= 0` and `y >= 0` give `x y >= 0`, where `x` and `y` are the factors or their opposites.
    pub fn state_weakly(&self, view: &mut View) {
        let [left, right] = [&self.left, &self.right].map(|sum| view.value(sum));
        for one in weak_signs(&left) {
            for other in weak_signs(&right) {
                let [x, y, product] = self.oriented(&one, &other).map(|sum| view.non_negative(sum));
                view.lemma(self.owner, &[x, y], product);
            }
        }
    }

    /// Strict signs: `x > 0` and `y > 0` give `x y > 0`.
    fn state_strictly(&self, view: &mut View) {
        let [left, right] = [&self.left, &self.right].map(|sum| sign(&view.value(sum)));
        if !left.is_zero() && !right.is_zero() {
            let [x, y, product] = self.oriented(&left, &right).map(|sum| view.positive(sum));
            view.lemma(self.owner, &[x, y], product);
        }
    }

    /// Zero: `left = 0` gives `left * right = 0`.
    pub fn state_zero(&self, view: &mut View) {
        let [premise, conclusion] = [&self.left, &self.product].map(|sum| view.context.rewriter.is_zero(sum.clone()));
        view.lemma(self.owner, &[premise], conclusion);
    }

    fn oriented(&self, left: &Number, right: &Number) -> [Sum; 3] {
        [self.left.clone().times(left), self.right.clone().times(right), self.product.clone().times(&(left * right))]
    }
}
