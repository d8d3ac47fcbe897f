//! Simplification, by the engine's evaluator and its lowering.
//!
//! A subterm without declared symbols is evaluated, if every model gives it one value. Connectives, arithmetic, words,
//! arrays and datatypes are lowered, which gives terms that a caller can read. Any other subterm would be lowered to
//! internal operators, so a constant stands for it meanwhile, and only its arguments are simplified.
//!
//! Invariant: a term and its simplification have the same value in every model.

use super::error::{Result, stopped};
use super::function::{Function, Role};
use super::recursion;
use super::sort::SortKind;
use super::store::Store;
use super::term::{BinderKind, Form, Term};
use super::walk::{Fold, Visit};
use crate::base::collections::{HashMap, with_stack};
use crate::base::limits::{Budget, Limits, enforce};
use crate::logic::model::Definitions;
use crate::logic::normal::readable;
use crate::logic::rewrite::{Cache, WordAtoms};
use crate::logic::signature;
use crate::logic::term::TermId;
use std::rc::Rc;

/// Below so many terms that could not be evaluated, no more is tried. That keeps the work linear.
const MOST_FAILED_EVALUATIONS: u8 = 4;

const LOWERED: &str = "true false not and or => xor ite + - * / div mod abs < <= > >= to_real select store const tuple \
    bvnot bvneg bvand bvor bvxor bvadd bvsub bvmul concat";

impl Term {
    /// A term with the same value in every model, and mostly a shorter one.
    ///
    /// # Errors
    /// The work was interrupted.
    pub fn simplify(&self) -> Result<Term> {
        let budget = Rc::new(Budget::start(&Limits::default()));
        let mut simplifier = Simplifier {
            store: Store::default(),
            budget: &budget,
            cache: Cache::default(),
            stand_ins: HashMap::default(),
        };
        simplifier.cache.word_atoms = WordAtoms::All;
        simplifier.store.solver.adopt_blank_model();
        enforce(&budget, || simplifier.simplify(self)).map_err(stopped)?
    }
}

struct Simplifier<'a> {
    store: Store,
    budget: &'a Budget,
    cache: Cache,
    stand_ins: HashMap<Term, TermId>,
}

impl Simplifier<'_> {
    fn simplify(&mut self, term: &Term) -> Result<Term> {
        let id = self.fold(term, 0)?;
        self.finish(id)
    }

    fn finish(&mut self, id: TermId) -> Result<Term> {
        if let Some(settled) = self.store.lifted.get(&id).filter(|term| !term.has_declared() && term.is_closed()) {
            return Ok(settled.clone());
        }
        let terms = &mut self.store.solver.terms;
        let lowered = signature::rewriter(terms, self.budget, &mut self.cache).lower(id, &Definitions::default());
        self.budget.poll().map_err(stopped)?;
        let worded = (terms.binder_height(lowered) == 0).then(|| readable(terms, lowered));
        worded.and_then(|worded| self.store.lift(worded).ok()).map_or_else(|| self.store.lift(id), Ok)
    }

    /// The value of `term`, if it needs no model.
    fn evaluate(&mut self, term: &Term) -> Result<Option<TermId>> {
        if term.has_declared() || !term.is_closed() {
            return Ok(None);
        }
        let mut definitions = Vec::new();
        for function in recursion::called([term]) {
            if !function.axiom().is_ok_and(|axiom| !axiom.has_declared()) {
                return Ok(None);
            }
            let Some(definition) = self.store.definition(&function)? else { return Ok(None) };
            definitions.push(definition);
        }
        let id = self.store.id(term)?;
        let Some(value) = self.store.solver.fixed_value(id, &definitions).map_err(stopped)? else { return Ok(None) };
        let lifted = self.store.lift(value)?;
        Ok(Some(if is_collection(lifted.sort().kind()) && !is_array(&lifted) { self.stand_in(lifted) } else { value }))
    }

    fn stand_in(&mut self, term: Term) -> TermId {
        let store = &mut self.store;
        *self.stand_ins.entry(term).or_insert_with_key(|term| {
            let sort = store.sort_id(term.sort());
            let constant = store.solver.terms.fresh_constant("part", sort);
            store.lifted.insert(constant, term.clone());
            constant
        })
    }

    /// The body of a lambda of one variable at the index that it is read at.
    fn beta_reduced(&mut self, function: &Function, parts: &[TermId]) -> Result<Option<TermId>> {
        let (&[array, index], "select") = (parts, function.name()) else { return Ok(None) };
        let Some(lambda) = self.store.lifted.get(&array).cloned() else { return Ok(None) };
        if !matches!(lambda.form(), Form::Binder(it) if it.kind == BinderKind::Lambda && it.variables.len() == 1) {
            return Ok(None);
        }
        let cell = lambda.arguments()[0].instantiate(&[self.finish(index)?])?;
        with_stack(|| self.fold(&cell, 0)).map(Some)
    }
}

fn is_collection(kind: &SortKind) -> bool {
    matches!(kind, SortKind::Array(..) | SortKind::Set(_) | SortKind::Bag(_) | SortKind::Sequence(_))
}

/// Whether it is an array that is written as a table.
fn is_array(term: &Term) -> bool {
    matches!(term.sort().kind(), SortKind::Array(..)) && term.function().is_some()
}

/// Whether lowering gives readable terms for `function` on these arguments.
fn is_lowered(function: &Function, parts: &[TermId]) -> bool {
    match (function.role(), function.name()) {
        (Role::Recursive, _) => false,
        (Role::BuiltIn, "=" | "distinct") => {
            parts.len() == 2 && (parts[0] == parts[1] || !is_collection(function.domain()[0].kind()))
        }
        (Role::BuiltIn, name) => {
            LOWERED.split_whitespace().any(|lowered| lowered == name)
                || name.starts_with("(_ extract ")
                || name.starts_with("(_ tuple.select ")
        }
        _ => true,
    }
}

impl Fold for Simplifier<'_> {
    /// How many of the terms around could not be evaluated.
    type Scope = u8;
    type Output = TermId;

    fn enter(&mut self, term: &Term, failures: u8) -> Result<Visit<u8, TermId>> {
        if let Form::Number(_) = term.form() {
            return self.store.id(term).map(Visit::Done);
        }
        if term.has_declared() || !term.is_closed() || failures == MOST_FAILED_EVALUATIONS {
            return Ok(Visit::Descend(failures));
        }
        Ok(self.evaluate(term)?.map_or(Visit::Descend(failures + 1), Visit::Done))
    }

    fn leave(&mut self, term: &Term, _: u8, mut parts: Vec<TermId>) -> Result<TermId> {
        if let Some(function) = term.function().filter(|function| is_lowered(function, &parts)) {
            return self.beta_reduced(function, &parts)?.map_or_else(|| self.store.apply(function, &mut parts), Ok);
        }
        let arguments: Vec<Term> = parts.into_iter().map(|part| self.finish(part)).collect::<Result<_>>()?;
        let rebuilt = term.rebuilt(arguments);
        let has_lost_symbols = term.has_declared() || !term.is_closed();
        let value = if has_lost_symbols { self.evaluate(&rebuilt)? } else { None };
        Ok(value.unwrap_or_else(|| self.stand_in(rebuilt)))
    }
}
