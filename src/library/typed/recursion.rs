//! Recursive functions. A body mentions its own function, so definitions are kept apart from terms, and for good.

use super::error::{Result, invalid};
use super::function::{Function, Role};
use super::sort::Sort;
use super::term::{BinderKind, Term};
use super::walk::subterms;
use crate::base::collections::{HashMap, HashSet};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// The axiom of each function: `forall xs. f(xs) = body`, with the pattern `f(xs)`.
fn axioms() -> MutexGuard<'static, HashMap<Function, Term>> {
    static AXIOMS: LazyLock<Mutex<HashMap<Function, Term>>> = LazyLock::new(Mutex::default);
    AXIOMS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Function {
    /// A new function, which needs [`Function::define`] before a query has it.
    pub fn recursive(name: &str, domain: &[Sort], range: &Sort) -> Function {
        Function::fresh(name, Role::Recursive, domain.to_vec(), range.clone())
    }

    /// Says that a recursive function gives `body` on the constants `parameters`, as `define-fun-rec` does. The
    /// definition holds in every solver, and is never freed.
    ///
    /// # Errors
    /// It is not recursive or is defined already, or the sorts are not its own.
    pub fn define(&self, parameters: &[Term], body: &Term) -> Result<()> {
        body.expect_sort("the body of a definition", self.range())?;
        body.expect_closed("the body of a definition")?;
        if parameters.iter().collect::<HashSet<_>>().len() < parameters.len() {
            return invalid(format!("the parameters of {} must differ", self.name()));
        }
        let call = self.apply(parameters)?;
        let equation = Term::apply("=", &[call.clone(), body.clone()])?;
        if parameters.is_empty() {
            return self.define_by(equation);
        }
        self.define_by(Term::bind_with_hints(BinderKind::Forall, parameters, &equation, &[vec![call]], 1, self.name())?)
    }

    pub(super) fn define_by(&self, axiom: Term) -> Result<()> {
        if self.role() != Role::Recursive {
            return invalid(format!("{} is not a recursive function", self.name()));
        }
        match axioms().try_insert(self.clone(), axiom) {
            Ok(_) => Ok(()),
            Err(_) => invalid(format!("{} is defined already", self.name())),
        }
    }

    pub(super) fn axiom(&self) -> Result<Term> {
        let axiom = axioms().get(self).cloned();
        axiom.map_or_else(|| invalid(format!("the recursive function {} has no definition", self.name())), Ok)
    }
}

/// The body of the definition that `axiom` states. The parameters are loose in it.
pub fn body(axiom: &Term) -> &Term {
    let equation = if axiom.bound_count() == 0 { axiom } else { &axiom.arguments()[0] };
    &equation.arguments()[1]
}

/// The recursive functions that `roots` call, at first hand or through others.
pub fn called<'a>(roots: impl IntoIterator<Item = &'a Term>) -> Vec<Function> {
    let mut pending: Vec<Term> = roots.into_iter().filter(|root| root.has_recursive()).cloned().collect();
    let mut seen = HashSet::default();
    let mut functions = Vec::new();
    while !pending.is_empty() {
        let roots = std::mem::take(&mut pending);
        for function in subterms(&roots, Term::has_recursive).into_iter().filter_map(Term::function) {
            if function.role() == Role::Recursive && seen.insert(function.clone()) {
                functions.push(function.clone());
                pending.extend(function.axiom());
            }
        }
    }
    functions
}
