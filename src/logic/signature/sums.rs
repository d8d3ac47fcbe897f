//! Sums, extremes and folds over sets.

use super::entry::Evaluation::*;
use super::entry::{Entry, keep};
use super::rank::{Rank::*, *};
use crate::logic::rewrite::{Application, Rewriter};
use crate::logic::term::{Op, TermId};

pub static SUM: Entry = Entry::new(
    &[("set.sum", Exactly(&[ARRAY, SET]))],
    |rewriter, it| rewriter.aligned_sum(it.arguments[0], it.arguments[1]),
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

/// A fold over a set or a bag. It stays unless its order makes no difference.
pub fn lower_fold(rewriter: &mut Rewriter, fold: Application) -> TermId {
    let &[function, start, source] = fold.arguments else { return keep(rewriter, fold) };
    if rewriter.terms.op(source) == Op::SetEmpty {
        return start;
    }
    rewriter.closed_fold(function, start, source).unwrap_or_else(|| keep(rewriter, fold))
}
