//! Terms, as the caller built them.
//!
//! Invariant: every term is well sorted. A bound variable is a de Bruijn index, so no substitution captures one.

use super::error::{Result, invalid};
use super::function::{Function, Role};
use super::interned::{Interned, Table};
use super::sort::{Sort, SortKind};
use crate::logic::term::Sorts;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

static TERMS: Table<Node> = Table::new();

/// A term. Two that are built alike are equal. It is displayed as in SMT-LIB.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(Interned<Node>);

#[derive(PartialEq, Eq, Hash)]
struct Node {
    form: Form,
    arguments: Vec<Term>,
    sort: Sort,
    /// How many variables must be bound around it to close it.
    loose: u32,
    has_declared: bool,
    has_recursive: bool,
}

/// What stands at the top of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A function on the term's arguments, or a constant.
    Apply(Function),
    /// An integer, a real, a word without its sign, or the code of a character, as the sort says.
    Number(BigRational),
    /// A string literal.
    String(String),
    /// A bound variable. The index counts the variables that are bound after it: 0 is the innermost binder's last.
    Variable(u32),
    /// A quantifier or a lambda. The arguments are its body, and then the terms of its patterns.
    Binder(Box<Binder>),
}

/// What a quantifier or a lambda binds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Binder {
    /// Which it is.
    pub kind: BinderKind,
    /// The name and the sort of each variable.
    pub variables: Vec<(String, Sort)>,
    /// How many terms each pattern has.
    pub patterns: Vec<usize>,
    /// Its `:weight`.
    pub weight: u32,
    /// Its `:qid`, or nothing.
    pub name: String,
}

/// The kinds of binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinderKind {
    /// A universal quantifier.
    Forall,
    /// An existential quantifier.
    Exists,
    /// An array, or a nest of arrays with one level for each variable.
    Lambda,
}

impl Term {
    pub(super) fn new(form: Form, arguments: Vec<Term>, sort: Sort) -> Term {
        let below = arguments.iter().map(|argument| argument.0.loose).max().unwrap_or(0);
        let loose = match &form {
            Form::Variable(index) => index.saturating_add(1),
            Form::Binder(binder) => below.saturating_sub(binder.variables.len() as u32),
            _ => below,
        };
        let role = if let Form::Apply(function) = &form { Some(function.role()) } else { None };
        let has_declared = role == Some(Role::Declared) || arguments.iter().any(Term::has_declared);
        let has_recursive = role == Some(Role::Recursive) || arguments.iter().any(Term::has_recursive);
        Term(TERMS.intern(Node { form, arguments, sort, loose, has_declared, has_recursive }))
    }

    /// The uninterpreted constant with this name and this sort. Any text is a name.
    pub fn constant(name: &str, sort: &Sort) -> Term {
        Function::declare(name, &[], sort).on(Vec::new())
    }

    /// An uninterpreted constant that equals no other, whatever its name.
    pub fn fresh_constant(name: &str, sort: &Sort) -> Term {
        Function::fresh(name, Role::Declared, Vec::new(), sort.clone()).on(Vec::new())
    }

    /// A built-in symbol on `arguments`. `operator` is its SMT-LIB name, such as `set.card` or `(_ extract 7 0)`.
    ///
    /// # Errors
    /// There is no such symbol, or the arguments do not fit it.
    pub fn apply(operator: &str, arguments: &[Term]) -> Result<Term> {
        Ok(Function::built_in(operator, sorts_of(arguments), None)?.on(arguments.to_vec()))
    }

    /// As [`Term::apply`], for the symbols that are written `(as operator sort)`: `const`, `set.empty`, `set.universe`,
    /// `bag.empty` and `seq.empty`.
    ///
    /// # Errors
    /// It is none of those, or the sort or the arguments do not fit it.
    pub fn apply_as(operator: &str, sort: &Sort, arguments: &[Term]) -> Result<Term> {
        Ok(Function::built_in(operator, sorts_of(arguments), Some(sort.clone()))?.on(arguments.to_vec()))
    }

    /// An integer, a real, a word modulo its range, or the character with this code.
    ///
    /// # Errors
    /// `sort` has no such number.
    pub fn number(value: impl Into<BigRational>, sort: &Sort) -> Result<Term> {
        let value = value.into();
        let value = match sort.kind() {
            SortKind::Real => value,
            SortKind::Int if value.is_integer() => value,
            SortKind::BitVector(width) if value.is_integer() => {
                value.numer().mod_floor(&(BigInt::from(1) << width)).into()
            }
            SortKind::Character
                if value.is_integer() && (BigInt::ZERO..Sorts::CHARACTERS.into()).contains(value.numer()) =>
            {
                value
            }
            _ => return invalid(format!("{value} is no value of the sort {sort}")),
        };
        Ok(Term::new(Form::Number(value), Vec::new(), sort.clone()))
    }

    /// A string literal.
    ///
    /// # Errors
    /// It has a character past U+2FFFF, where those of SMT-LIB end.
    pub fn string(text: &str) -> Result<Term> {
        match text.chars().find(|&character| i64::from(u32::from(character)) >= Sorts::CHARACTERS) {
            Some(beyond) => invalid(format!("a string has no character U+{:X}", u32::from(beyond))),
            None => Ok(Term::new(Form::String(text.to_owned()), Vec::new(), Sort::string())),
        }
    }

    /// The bound variable with this de Bruijn index, to be replaced by [`Term::instantiate`].
    pub fn variable(index: u16, sort: &Sort) -> Term {
        Term::new(Form::Variable(index.into()), Vec::new(), sort.clone())
    }

    /// What stands at its top.
    pub fn form(&self) -> &Form {
        &self.0.form
    }

    /// The function that it applies, if it applies one.
    pub fn function(&self) -> Option<&Function> {
        if let Form::Apply(function) = self.form() { Some(function) } else { None }
    }

    /// The terms that stand below its top.
    pub fn arguments(&self) -> &[Term] {
        &self.0.arguments
    }

    /// Its sort.
    pub fn sort(&self) -> &Sort {
        &self.0.sort
    }

    /// A number that no other term has.
    pub fn id(&self) -> u64 {
        self.0.id()
    }

    pub(super) fn loose(&self) -> u32 {
        self.0.loose
    }

    /// Whether it binds each of its variables itself.
    pub fn is_closed(&self) -> bool {
        self.0.loose == 0
    }

    pub(super) fn has_declared(&self) -> bool {
        self.0.has_declared
    }

    pub(super) fn has_recursive(&self) -> bool {
        self.0.has_recursive
    }

    /// How many variables it binds.
    pub(super) fn bound_count(&self) -> u32 {
        if let Form::Binder(binder) = self.form() { binder.variables.len() as u32 } else { 0 }
    }

    /// The same top on other arguments of the same sorts.
    pub(super) fn rebuilt(&self, arguments: Vec<Term>) -> Term {
        if arguments == self.arguments() {
            self.clone()
        } else {
            Term::new(self.form().clone(), arguments, self.sort().clone())
        }
    }

    /// Refuses it unless it has `sort`. `role` says what it was given as.
    pub(super) fn expect_sort(&self, role: impl std::fmt::Display, sort: &Sort) -> Result<()> {
        if self.sort() == sort {
            return Ok(());
        }
        invalid(format!("{role} must have sort {sort}, but it has sort {}", self.sort()))
    }

    pub(super) fn expect_closed(&self, role: &str) -> Result<()> {
        if self.is_closed() { Ok(()) } else { invalid(format!("{role} has a variable that nothing binds")) }
    }
}

fn sorts_of(terms: &[Term]) -> Vec<Sort> {
    terms.iter().map(|term| term.sort().clone()).collect()
}

impl Function {
    /// Its application to `arguments`.
    ///
    /// # Errors
    /// Their sorts are not its domain.
    pub fn apply(&self, arguments: &[Term]) -> Result<Term> {
        if arguments.len() != self.domain().len() {
            return invalid(format!("{} has arity {}, not {}", self.name(), self.domain().len(), arguments.len()));
        }
        for (position, (argument, sort)) in arguments.iter().zip(self.domain()).enumerate() {
            argument.expect_sort(format_args!("argument {} of {}", position + 1, self.name()), sort)?;
        }
        Ok(self.on(arguments.to_vec()))
    }

    /// Its application to arguments that are known to fit.
    pub(super) fn on(&self, arguments: Vec<Term>) -> Term {
        Term::new(Form::Apply(self.clone()), arguments, self.range().clone())
    }
}

impl From<bool> for Term {
    fn from(truth: bool) -> Term {
        Function::new(if truth { "true" } else { "false" }, Role::BuiltIn, Vec::new(), Sort::bool()).on(Vec::new())
    }
}

impl From<i64> for Term {
    fn from(value: i64) -> Term {
        Term::new(Form::Number(BigInt::from(value).into()), Vec::new(), Sort::int())
    }
}

/// A long chain of terms is freed in a loop, and not by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.arguments);
        while let Some(Term(handle)) = pending.pop() {
            if let Some(mut node) = handle.into_inner() {
                pending.append(&mut node.arguments);
            }
        }
    }
}
