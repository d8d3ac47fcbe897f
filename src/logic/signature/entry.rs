//! What the signature says of one operator.

use super::rank::Rank;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::{Domains, Model, SetValue, Value, table_key};
use crate::logic::rewrite::{Application, CellRule, Counts, Items, Lowering, Membership, Rewriter};
use crate::logic::term::{TermId, Terms};
use std::cell::Cell;

/// Its names with their ranks. The first is the one that is printed.
pub type Names = &'static [(&'static str, Rank)];

pub struct Entry {
    /// Empty if the front end reads it by a rule of its own, or not at all.
    pub names: Names,
    pub lowering: Lowering,
    pub evaluation: Evaluation,
    pub congruence: Congruence,
    /// Whether a model has a table for the results that the signature leaves open.
    pub is_underspecified: bool,
}

pub type Callback<'a> = &'a mut dyn FnMut(&[Value]) -> Result<Value, Reason>;

#[derive(Clone, Copy)]
pub enum Evaluation {
    /// From the values of all its arguments.
    Strict(fn(&Operands) -> Result<Value, Reason>),
    /// From the first argument, which is a function to call, and the values of the others.
    HigherOrder(fn(&[Value], Callback) -> Result<Value, Reason>),
    /// It binds variables or skips arguments, so the evaluator's walk has a case for it.
    ByEvaluator,
}

/// Whether the e-graph takes a lowered term with arguments for an application.
#[derive(Clone, Copy)]
pub enum Congruence {
    Never,
    Always,
    If(fn(&Terms, TermId) -> bool),
}

/// A term whose arguments have their values.
pub struct Operands<'a> {
    pub terms: &'a Terms,
    pub model: &'a Model,
    pub term: TermId,
    pub values: &'a [Value],
    /// Set when the result is the model's choice.
    pub has_chosen: &'a Cell<bool>,
}

impl Operands<'_> {
    pub fn set(&self, position: usize) -> &SetValue {
        self.values[position].set()
    }

    pub fn number(&self, position: usize) -> &Number {
        self.values[position].number()
    }

    pub fn domains(&self) -> Domains<'_> {
        self.model.domains(&self.terms.sorts)
    }

    /// The result that the model chose.
    pub fn chosen(&self) -> Value {
        self.has_chosen.set(true);
        self.model.chosen(&self.terms.sorts, table_key(self.terms, self.term), self.terms.sort(self.term), self.values)
    }
}

/// The lowering of an operator that the theories know as it is.
pub fn keep(rewriter: &mut Rewriter, Application { op, arguments, sort }: Application) -> TermId {
    rewriter.terms.make(op, arguments, sort)
}

impl Entry {
    pub const fn new(names: Names, term: fn(&mut Rewriter, Application) -> TermId, evaluation: Evaluation) -> Entry {
        let lowering = Lowering { term, member: None, cell: None, counts: None, items: None };
        Entry { names, lowering, evaluation, congruence: Congruence::Never, is_underspecified: false }
    }

    pub const fn with_members(mut self, member: Membership) -> Entry {
        self.lowering.member = Some(member);
        self
    }

    pub const fn with_cells(mut self, cell: CellRule) -> Entry {
        self.lowering.cell = Some(cell);
        self
    }

    pub const fn with_counts(mut self, counts: Counts) -> Entry {
        self.lowering.counts = Some(counts);
        self
    }

    pub const fn with_items(mut self, items: Items) -> Entry {
        self.lowering.items = Some(items);
        self
    }

    pub const fn congruent(self, congruence: Congruence) -> Entry {
        Entry { congruence, ..self }
    }

    pub const fn underspecified(self) -> Entry {
        Entry { is_underspecified: true, congruence: Congruence::Always, ..self }
    }
}
