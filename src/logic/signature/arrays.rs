//! Standard arrays, and lambdas.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, keep};
use super::rank::{Rank::*, *};

pub static SELECT: Entry = Entry::new(
    &[("select", Exactly(&[ARRAY, A]))],
    |rewriter, it| rewriter.select(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(it.values[0].map().at(&it.values[1]))),
)
.congruent(Congruence::Always);

pub static STORE: Entry =
    Entry::new(&[("store", Exactly(&[ARRAY, A, B]))], keep, ByEvaluator).congruent(Congruence::Always);

pub static CONSTANT: Entry = Entry::new(
    &[],
    keep,
    Strict(|it| {
        let index = it.terms.sorts[it.terms.sort(it.term)].arguments[0];
        Ok(it.domains().map(index, it.values[0].clone(), Vec::new()))
    }),
)
.congruent(Congruence::Always);

pub static LAMBDA: Entry =
    Entry::new(&[], |rewriter, it| rewriter.lambda(it.arguments[0], it.arguments[1]), ByEvaluator);
