//! Tangent planes.
//!
//! Invariant: after them a monomial is right whenever one of its two factors keeps its value.

use super::signs::Factored;
use super::view::View;
use crate::base::number::Number;
use crate::base::tuning::tuning;

/// Tangent: the rule of signs for `(x - a) (y - b)`, where `a` and `b` are the values of `x` and `y`.
pub fn refine(view: &mut View) {
    for split in view.splits_of(&view.wrong) {
        let factored = Factored::of(view, split);
        let [a, b] = [&factored.left, &factored.right].map(|sum| view.value(sum));
        if a.bits().max(b.bits()) > tuning().tangent_point_bits {
            continue;
        }
        factored.shifted(&a, &b).state_weakly(view);
        if split.factor == split.cofactor {
            bound_square(view, &factored, &a);
        }
    }
}

/// Square: `(x - a) (x - a) >= 0`, and for integers `(x - a) (x - a - 1) >= 0` and `(x - a) (x - a + 1) >= 0`.
fn bound_square(view: &mut View, square: &Factored, a: &Number) {
    let steps: &[i32] = if view.is_integer(&square.left) { &[-1, 1] } else { &[0] };
    for &step in steps {
        let bound = view.non_negative(square.shifted(a, &(a + Number::from(step))).product);
        view.lemma(square.owner, &[], bound);
    }
}
