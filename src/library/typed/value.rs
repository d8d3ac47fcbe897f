//! Values, taken apart one level at a time.

use super::error::{Error, Result, invalid, stopped};
use super::function::{Function, Role};
use super::sort::{Sort, SortKind};
use super::store::Store;
use super::term::{Form, Term};
use crate::base::number::Number;
use crate::logic::model::{self, SetValue, express};
use num_bigint::BigInt;
use num_rational::BigRational;

/// A value is listed only if it has at most so many parts.
const MOST_LISTED: usize = 1_000_000;

/// The top of a value. Its parts are terms, which [`Term::to_value`] takes apart in turn.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer, a word without its sign, or the code of a character.
    Integer(BigInt),
    /// A real.
    Real(BigRational),
    /// A string. One with a surrogate is a sequence of characters instead.
    String(String),
    /// The element of a declared sort that a model numbers so.
    Element(BigInt),
    /// A tuple.
    Tuple(Vec<Term>),
    /// A constructor with its fields.
    Data(Function, Vec<Term>),
    /// The members, in ascending order, of a set or of an array of Booleans that has finitely many.
    Set(Vec<Term>),
    /// The elements of a bag, with their counts.
    Bag(Vec<(Term, BigInt)>),
    /// The items of a sequence.
    Sequence(Vec<Term>),
    /// Any other array, if it has one value at all but finitely many indexes.
    Array {
        /// That value.
        default: Term,
        /// The other indexes, with their values.
        entries: Vec<(Term, Term)>,
    },
}

pub fn listable(size: &Number) -> Result<usize> {
    match size.to_usize() {
        Some(size @ ..=MOST_LISTED) => Ok(size),
        _ => invalid(format!("this value has {size} parts, and at most {MOST_LISTED} are listed")),
    }
}

impl Term {
    /// The value that it spells, such as one that a model has given.
    ///
    /// # Errors
    /// It depends on a model, or it is infinite, or it has more than a million parts.
    pub fn to_value(&self) -> Result<Value> {
        if self.has_declared() || self.has_recursive() || !self.is_closed() {
            return invalid("this term is not a value; evaluate it in a model first");
        }
        if let Some(value) = self.written_value() {
            return Ok(value);
        }
        if !matches!(self.sort().kind(), SortKind::Array(_, truth) if *truth == Sort::bool()) {
            return Listing::new().list(self);
        }
        if Term::apply("set.is_finite", std::slice::from_ref(self))?.simplify()? == true.into() {
            return Term::apply("set.to_finite", std::slice::from_ref(self))?.to_value();
        }
        // That test is left open over a declared sort, whose size is a model's choice.
        match Listing::new().list(self) {
            Ok(Value::Array { default, entries }) if default == false.into() => {
                Ok(Value::Set(entries.into_iter().map(|entry| entry.0).collect()))
            }
            Err(Error::Stopped(reason)) => Err(Error::Stopped(reason)),
            _ => invalid("this set cannot be listed: it is infinite, or has all but some elements of a declared sort"),
        }
    }

    /// Its value, if its top is a literal or a constructor.
    fn written_value(&self) -> Option<Value> {
        let parts = || self.arguments().to_vec();
        Some(match self.form() {
            Form::Number(value) if *self.sort().kind() == SortKind::Real => Value::Real(value.clone()),
            Form::Number(value) => Value::Integer(value.to_integer()),
            Form::String(text) => Value::String(text.clone()),
            Form::Apply(function) => match (function.role(), function.name()) {
                (Role::Constructor(_), _) => Value::Data(function.clone(), parts()),
                (Role::BuiltIn, "true") => Value::Bool(true),
                (Role::BuiltIn, "false") => Value::Bool(false),
                (Role::BuiltIn, "tuple") => Value::Tuple(parts()),
                (Role::Element, _) => match self.arguments()[0].form() {
                    Form::Number(index) => Value::Element(index.to_integer()),
                    _ => return None,
                },
                _ => return None,
            },
            _ => return None,
        })
    }
}

/// A store in which terms without symbols are evaluated.
struct Listing(Store);

impl Listing {
    fn new() -> Listing {
        let mut store = Store::default();
        store.solver.adopt_blank_model();
        Listing(store)
    }

    fn evaluate(&mut self, term: &Term) -> Result<model::Value> {
        let id = self.0.id(term)?;
        match self.0.solver.unchosen_value(id).map_err(stopped)? {
            Some(value) => Ok(value),
            None => invalid("this term has no value of its own, or none that can be listed"),
        }
    }

    fn term(&mut self, value: &model::Value, sort: &Sort) -> Result<Term> {
        let sort = self.0.sort_id(sort);
        let id = express(&mut self.0.solver.terms, value, sort);
        self.0.lift(id)
    }

    fn list(&mut self, term: &Term) -> Result<Value> {
        let value = self.evaluate(term)?;
        Ok(match term.sort().kind() {
            SortKind::Set(element) => {
                Value::Set(ascending(value.set())?.iter().map(|it| self.term(it, element)).collect::<Result<_>>()?)
            }
            SortKind::Bag(element) => {
                let pairs = ascending(value.set())?;
                let counted = |pair: &model::Value| {
                    Ok((self.term(&pair.fields()[0], element)?, pair.fields()[1].number().to_integer()))
                };
                Value::Bag(pairs.iter().map(counted).collect::<Result<_>>()?)
            }
            SortKind::Sequence(item) => {
                let pairs = ascending(value.set())?;
                let character = |pair: &model::Value| match &pair.fields()[1] {
                    model::Value::Bits(code) => char::from_u32(code.to_usize()? as u32),
                    _ => None,
                };
                if let Some(text) =
                    (*item.kind() == SortKind::Character).then(|| pairs.iter().map(character).collect()).flatten()
                {
                    return Ok(Value::String(text));
                }
                Value::Sequence(pairs.iter().map(|pair| self.term(&pair.fields()[1], item)).collect::<Result<_>>()?)
            }
            SortKind::Array(index, cell) => {
                let Some(points) = value.map().exceptions(MOST_LISTED) else {
                    return invalid(format!("this array differs from its default at more than {MOST_LISTED} indexes"));
                };
                let entry =
                    |(key, value): &(model::Value, model::Value)| Ok((self.term(key, index)?, self.term(value, cell)?));
                let entries = points.iter().map(entry).collect::<Result<_>>()?;
                Value::Array { default: self.term(&value.map().default, cell)?, entries }
            }
            _ => {
                self.term(&value, term.sort())?.written_value().expect("any other value is a literal or a constructor")
            }
        })
    }
}

fn ascending(set: &SetValue) -> Result<Vec<model::Value>> {
    listable(&set.size())?;
    let mut elements: Vec<model::Value> = set.elements().collect();
    elements.sort();
    Ok(elements)
}
