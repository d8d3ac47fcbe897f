//! Sets that may be infinite, which are arrays of Booleans.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, keep};
use super::rank::{Rank::*, *};
use crate::logic::term::Op;

/// A lambda may have no table, so it gets no node in the e-graph.
const UNLESS_LAMBDA: Congruence = Congruence::If(|terms, term| terms.op(terms.arguments(term)[0]) != Op::Lambda);

pub static FINITE: Entry = Entry::new(
    &[("set.is_finite", Exactly(&[PREDICATE]))],
    |rewriter, it| rewriter.is_finite(it.arguments[0]),
    ByEvaluator,
)
.congruent(UNLESS_LAMBDA);

pub static MEMBERS: Entry = Entry::new(
    &[("set.to_finite", Exactly(&[PREDICATE]))],
    |rewriter, it| rewriter.finite_members(it.arguments[0]),
    ByEvaluator,
)
.congruent(UNLESS_LAMBDA);

pub static CHOOSE: Entry =
    Entry::new(&[("set.choose", Exactly(&[PREDICATE]))], keep, ByEvaluator).underspecified().congruent(UNLESS_LAMBDA);

pub static UNSPECIFIED: Entry = Entry::new(&[], keep, Strict(|it| Ok(it.chosen()))).underspecified();
