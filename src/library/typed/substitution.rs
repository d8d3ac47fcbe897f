//! Binding and replacing. A term that moves under binders has its loose variables raised past theirs.

use super::error::{Result, invalid};
use super::function::{Function, Role};
use super::sort::{Sort, SortKind};
use super::term::{Binder, BinderKind, Form, Term};
use super::walk::{Fold, Visit, rewrite};
use crate::base::collections::HashMap;

fn variable(index: u32, sort: &Sort) -> Term {
    Term::new(Form::Variable(index), Vec::new(), sort.clone())
}

impl Term {
    /// A quantifier or a lambda, in whose `body` the constants `variables` become bound.
    ///
    /// # Errors
    /// There is no variable, one is no constant, or the body of a quantifier is no formula.
    pub fn bind(kind: BinderKind, variables: &[Term], body: &Term) -> Result<Term> {
        Term::bind_with_hints(kind, variables, body, &[], 1, "")
    }

    /// As [`Term::bind`], with the `:pattern`s, the `:weight` and the `:qid` of a quantifier.
    ///
    /// # Errors
    /// As for [`Term::bind`].
    pub fn bind_with_hints(
        kind: BinderKind,
        variables: &[Term],
        body: &Term,
        patterns: &[Vec<Term>],
        weight: u32,
        name: &str,
    ) -> Result<Term> {
        let named = |term: &Term| match term.function() {
            Some(it) if it.role() == Role::Declared && it.domain().is_empty() => {
                Ok((it.name().to_owned(), it.range().clone()))
            }
            _ => invalid("only a constant can be bound"),
        };
        let bound: Vec<(String, Sort)> = variables.iter().map(named).collect::<Result<_>>()?;
        if bound.is_empty() {
            return invalid("a binder needs a variable");
        }
        let (sort, patterns) = if kind == BinderKind::Lambda {
            let array = |value: Sort, index: &Term| Sort::new(SortKind::Array(index.sort().clone(), value));
            (variables.iter().try_rfold(body.sort().clone(), array)?, &[][..])
        } else {
            body.expect_sort("the body of a quantifier", &Sort::bool())?;
            (Sort::bool(), patterns)
        };
        let indexes: HashMap<&Term, u32> = variables.iter().zip((0..bound.len() as u32).rev()).collect();
        let parts = [body].into_iter().chain(patterns.iter().flatten());
        let parts = parts.map(|part| part.abstracted(&indexes, bound.len() as u32)).collect::<Result<_>>()?;
        let patterns = patterns.iter().map(Vec::len).filter(|&length| length > 0).collect();
        let binder = Binder { kind, variables: bound, patterns, weight, name: name.to_owned() };
        Ok(Term::new(Form::Binder(Box::new(binder)), parts, sort))
    }

    /// It as the body of a binder of `count` variables, whose `indexes` the constants get.
    fn abstracted(&self, indexes: &HashMap<&Term, u32>, count: u32) -> Result<Term> {
        rewrite(self, |term, depth| {
            Ok(match term.form() {
                _ if !term.has_declared() && term.loose() <= depth => Some(term.clone()),
                Form::Variable(index) => Some(variable(index + count, term.sort())),
                _ => indexes.get(term).map(|index| variable(depth + index, term.sort())),
            })
        })
    }

    fn raised(&self, count: u32) -> Result<Term> {
        if count == 0 || self.is_closed() { Ok(self.clone()) } else { self.abstracted(&HashMap::default(), count) }
    }

    /// It with the second term of each pair in place of the first, all at once.
    ///
    /// # Errors
    /// The terms of a pair differ in their sorts.
    pub fn substitute(&self, pairs: &[(Term, Term)]) -> Result<Term> {
        for (old, new) in pairs {
            new.expect_sort("a replacement", old.sort())?;
        }
        let replacements: HashMap<&Term, &Term> = pairs.iter().rev().map(|(old, new)| (old, new)).collect();
        rewrite(self, |term, depth| {
            let replacement = replacements.get(term).filter(|_| depth == 0 || term.is_closed());
            replacement.map(|new| new.raised(depth)).transpose()
        })
    }

    /// It with a body in place of each call of a function. In a body, the variable `i` is the argument at position `i`.
    ///
    /// # Errors
    /// A body does not fit the rank of its function.
    pub fn expand(&self, bodies: &[(Function, Term)]) -> Result<Term> {
        for (function, body) in bodies {
            body.expect_sort("a body", function.range())?;
            if body.loose() as usize > function.domain().len() {
                return invalid(format!("the body of {} has a variable past its arguments", function.name()));
            }
        }
        Expansion(bodies.iter().map(|(function, body)| (function, body)).collect()).fold(self, ())
    }

    /// It with `values[i]` in place of the loose variable with the index `i`. Later ones take the freed indexes.
    ///
    /// # Errors
    /// A value differs from its variable in its sort.
    pub fn instantiate(&self, values: &[Term]) -> Result<Term> {
        rewrite(self, |term, depth| match term.form() {
            _ if term.loose() <= depth => Ok(Some(term.clone())),
            Form::Variable(index) => match values.get((index - depth) as usize) {
                Some(value) => {
                    value.expect_sort("the value of a variable", term.sort()).and_then(|()| value.raised(depth))
                }
                None => Ok(variable(index - values.len() as u32, term.sort())),
            }
            .map(Some),
            _ => Ok(None),
        })
    }
}

struct Expansion<'a>(HashMap<&'a Function, &'a Term>);

impl Fold for Expansion<'_> {
    type Scope = ();
    type Output = Term;

    fn enter(&mut self, _: &Term, (): ()) -> Result<Visit<(), Term>> {
        Ok(Visit::Descend(()))
    }

    fn leave(&mut self, term: &Term, (): (), parts: Vec<Term>) -> Result<Term> {
        match term.function().and_then(|function| self.0.get(function)) {
            Some(body) => body.instantiate(&parts),
            None => Ok(term.rebuilt(parts)),
        }
    }
}
