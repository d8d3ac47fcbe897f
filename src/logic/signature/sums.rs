//! Sums, extremes and folds over sets.

use super::entry::Evaluation::*;
use super::entry::{Entry, keep};
use super::rank::{Rank::*, *};
use crate::logic::rewrite::{Application, Rewriter};
use crate::logic::term::{Op, TermId};

pub static SUM: Entry = Entry::new(
    &[("set.sum", Exactly(&[ARRAY, SET]))],
    |rewriter, it| rewriter.sum_over(it.arguments[0], it.arguments[1]),
    ByEvaluator,
);

pub static MIN: Entry = Entry::new(
    &[("set.min", Exactly(&[SET]))],
    keep,
    Strict(|it| Ok(it.set(0).least().unwrap_or_else(|| it.chosen()))),
)
.underspecified();

pub static MAX: Entry = Entry::new(
    &[("set.max", Exactly(&[SET]))],
    keep,
    Strict(|it| Ok(it.set(0).greatest().unwrap_or_else(|| it.chosen()))),
)
.underspecified();

pub static FOLD: Entry = Entry::new(&[("set.fold", Exactly(&[STEP, B, SET]))], lower_fold, ByEvaluator);

pub static PICK: Entry = Entry::new(&[], keep, super::sets::CHOOSE.evaluation).underspecified();

/// A fold that adds is a sum, whatever its order.
fn lower_fold(rewriter: &mut Rewriter, fold: Application) -> TermId {
    let &[function, start, set] = fold.arguments else { return keep(rewriter, fold) };
    match rewriter.addend(function) {
        _ if rewriter.terms.op(set) == Op::SetEmpty => start,
        Some(weight) => {
            let both = [start, rewriter.sum_over(weight, set)];
            rewriter.add(&both, fold.sort)
        }
        None => keep(rewriter, fold),
    }
}
