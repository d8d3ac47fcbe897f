//! Farkas' lemma: linear constraints have no rational solution exactly when some sum of them, with
//! weights that are not negative, is a false statement about numerals.
//!
//! Invariant: only [`cancels`] decides. The search for weights may be wrong and do no harm.

use crate::base::limits::{Budget, Reason};
use crate::base::number::{Linear, Number};
use crate::engine::smt::simplex::ArithVar;

/// `sum < 0` if it is strict, and `sum <= 0` otherwise.
#[derive(Clone, PartialEq, Eq)]
pub struct Constraint {
    pub sum: Linear<ArithVar>,
    pub strict: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Plain(ArithVar),
    /// By how much the constraint at this position holds. It is not negative.
    Room(usize),
    /// The least room of a strict constraint, which is as small as need be.
    Margin,
}

/// An unknown, and a sum that is zero in which it has the coefficient one. No other row has it.
type Row = (Unknown, Linear<Unknown>);

pub fn is_infeasible(constraints: &[Constraint], budget: &Budget) -> Result<bool, Reason> {
    Ok(find_weights(constraints, budget)?.is_some_and(|weights| cancels(constraints, &weights)))
}

/// Whether the weighted sum of the constraints has no variable left, and is false.
pub fn cancels(constraints: &[Constraint], weights: &[(usize, Number)]) -> bool {
    let mut terms = Vec::new();
    let mut constant = Number::ZERO;
    let mut strict = false;
    for (position, weight) in weights {
        let constraint = &constraints[*position];
        terms.extend(constraint.sum.terms().iter().map(|(variable, factor)| (*variable, factor * weight)));
        constant += &constraint.sum.constant * weight;
        strict |= constraint.strict;
    }
    let total = Linear::new(terms.into(), constant);
    weights.iter().all(|weight| weight.1.is_positive())
        && total.is_constant()
        && (total.constant.is_positive() || (strict && total.constant.is_zero()))
}

/// Eliminates the variables, and then pivots on the rooms by the least-index rule, which cannot cycle.
fn find_weights(constraints: &[Constraint], budget: &Budget) -> Result<Option<Vec<(usize, Number)>>, Reason> {
    let mut rows: Vec<Row> = constraints.iter().enumerate().map(first_row).collect();
    let has_plain = |row: &Row| matches!(row.1.terms().first(), Some((Unknown::Plain(_), _)));
    while let Some(shortest) =
        (0..rows.len()).filter(|&row| has_plain(&rows[row])).min_by_key(|&row| rows[row].1.terms().len())
    {
        budget.tick()?;
        let (_, sum) = rows.swap_remove(shortest);
        pivot(&mut rows, sum.terms()[0].clone(), sum);
    }
    while let Some(broken) = (0..rows.len()).filter(|&row| is_broken(&rows[row].1)).min_by_key(|&row| rows[row].0) {
        budget.tick()?;
        let (_, sum) = rows.swap_remove(broken);
        let rooms = sum.terms().iter().filter_map(|term| match term {
            (Unknown::Room(position), weight) => Some((*position, weight.clone())),
            _ => None,
        });
        let Some((position, weight)) = rooms.clone().find(|room| room.1.is_negative()) else {
            return Ok(Some(rooms.collect()));
        };
        let row = pivot(&mut rows, (Unknown::Room(position), weight), sum);
        rows.push(row);
    }
    Ok(None)
}

fn first_row((position, constraint): (usize, &Constraint)) -> Row {
    let plain = constraint.sum.terms().iter().map(|(variable, factor)| (Unknown::Plain(*variable), factor.clone()));
    let room = [(Unknown::Room(position), Number::ONE), (Unknown::Margin, usize::from(constraint.strict).into())];
    (Unknown::Room(position), Linear::new(plain.chain(room).collect(), constraint.sum.constant.clone()))
}

/// Whether a row's own room is negative when the other rooms are zero.
fn is_broken(sum: &Linear<Unknown>) -> bool {
    let has_margin = matches!(sum.terms().last(), Some((Unknown::Margin, factor)) if factor.is_positive());
    sum.constant.is_positive() || (sum.constant.is_zero() && has_margin)
}

/// Takes `unknown`, which has `coefficient` in `sum`, out of the rows. Returns its own row.
fn pivot(rows: &mut [Row], (unknown, coefficient): (Unknown, Number), sum: Linear<Unknown>) -> Row {
    let sum = sum.times(&(Number::ONE / coefficient));
    for (_, other) in rows {
        if let Ok(position) = other.terms().binary_search_by_key(&unknown, |term| term.0) {
            *other = other.clone().plus(&-&other.terms()[position].1, &sum);
        }
    }
    (unknown, sum)
}
