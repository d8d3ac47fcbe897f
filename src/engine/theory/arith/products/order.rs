//! Lemmas that compare two monomials.
//!
//! Invariant: one of the two is wrong, and the assignment breaks the lemma.

use super::Sum;
use super::signs::{Factored, sign};
use super::view::View;
use crate::base::number::Number;
use crate::base::tuning::tuning;

/// Those with a factor in common are left to the rules for multiples.
pub fn compare_sizes(view: &mut View) {
    let [wrong, all] = [&view.wrong, &view.monomials].map(|monomials| {
        let splits = view.splits_of(monomials).into_iter();
        splits.filter(|split| view.needed.contains(&split.monomial)).collect::<Vec<_>>()
    });
    let pairs = wrong.iter().flat_map(|&one| all.iter().map(move |&other| (one, other)));
    let enough = view.lemmas + tuning().monomial_order_lemmas;
    for (one, other) in pairs.filter(|(one, other)| one.factor != other.factor).take(tuning().monomial_pairs) {
        let is_repeated = view.is_wrong(other.monomial) && other.monomial <= one.monomial;
        if !is_repeated && view.lemmas < enough {
            let [one, other] = [one, other].map(|split| unsigned(view, Factored::of(view, split)));
            view.context.spend(1);
            check_monotonicity(view, &one, &other);
            check_monotonicity(view, &other, &one);
        }
    }
}

/// With each negative factor replaced by its opposite.
fn unsigned(view: &View, Factored { owner, left, right, product }: Factored) -> Factored {
    let [one, other] =
        [&left, &right].map(|sum| if view.value(sum).is_negative() { Number::MINUS_ONE } else { Number::ONE });
    Factored { owner, product: product.times(&(&one * &other)), left: left.times(&one), right: right.times(&other) }
}

/// Monotonicity: `0 <= a`, `a + k <= b` and `0 <= c <= d` give `a c + k d <= b d`, where `k` is 0 or 1.
/// If moreover `a < b` and `0 < d`, then `a c < b d`.
fn check_monotonicity(view: &mut View, small: &Factored, large: &Factored) {
    let minus = |one: &Sum, other: &Sum| one.clone().plus(&Number::MINUS_ONE, other);
    let mut left = minus(&large.left, &small.left);
    let right = minus(&large.right, &small.right);
    let mut growth = minus(&large.product, &small.product);
    if view.value(&left).is_negative() || view.value(&right).is_negative() {
        return;
    }
    let is_integer = view.is_integer(&growth);
    if is_integer && view.value(&left).is_positive() {
        left = minus(&left, &Sum::constant(Number::ONE));
        growth = minus(&growth, &large.right);
    }
    let is_strict = !is_integer && view.value(&left).is_positive() && view.value(&large.right).is_positive();
    if sign(&view.value(&growth)) >= Number::from(i32::from(is_strict)) {
        return;
    }
    let mut premises = [small.left.clone(), small.right.clone(), right].map(|sum| view.non_negative(sum)).to_vec();
    let conclusion = if is_strict {
        premises.extend([left, large.right.clone()].map(|sum| view.positive(sum)));
        view.positive(growth)
    } else {
        premises.push(view.non_negative(left));
        view.non_negative(growth)
    };
    view.lemma(small.owner.max(large.owner), &premises, conclusion);
}

/// Square of a sum: `(x + y) (x + y) >= 0` and `(x - y) (x - y) >= 0`, where the squares of `x` and `y` are relevant.
pub fn complete_squares(view: &mut View) {
    for split in view.splits_of(&view.monomials) {
        let Factored { left, right, .. } = Factored::of(view, split);
        for sign in [Number::ONE, Number::MINUS_ONE].iter().filter(|_| split.factor < split.cofactor) {
            let base = left.clone().plus(sign, &right);
            let square = view.multiply(&base, &base);
            if view.new_parts(&square) > 0 {
                break;
            }
            if view.value(&square).is_negative() {
                let bound = view.non_negative(square.clone());
                view.lemma(split.monomial, &[], bound);
            }
            Factored { owner: split.monomial, left: base.clone(), right: base, product: square }.check_near_zero(view);
        }
    }
}
