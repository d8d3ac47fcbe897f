//! Values, spelt out element by element.
//!
//! Invariant: two exact values are equal just when their representations are.

use super::bits::Word;
use crate::expression::{Expression, joined, numeral};
use crate::script::{Signature, Sort};
use num_rational::Rational64;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

pub type Members = BTreeSet<Value>;
pub type Bindings = Vec<(Rc<str>, Value)>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Number(Rational64),
    /// A constructor with its fields, or an element of a declared sort.
    Construct(Rc<str>, Rc<[Value]>),
    Tuple(Rc<[Value]>),
    Set(Rc<Members>),
    Array(Rc<Array>),
    /// In ascending order.
    Bag(Rc<[Value]>),
    Sequence(Rc<[Value]>),
    Word(Word),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Array {
    pub entries: BTreeMap<Value, Value>,
    pub rest: Rest,
}

/// What an array holds away from its entries.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rest {
    /// The index sort is finite, and every index has an entry.
    Nothing,
    /// No entry has this value.
    Constant(Value),
    Lambda {
        variable: Rc<str>,
        body: Expression,
        outer: Bindings,
    },
}

impl Array {
    pub fn store(&mut self, index: Value, value: Value) {
        match &self.rest {
            Rest::Constant(rest) if *rest == value => self.entries.remove(&index),
            _ => self.entries.insert(index, value),
        };
    }
}

impl Value {
    pub fn integer(number: i64) -> Value {
        Value::Number(number.into())
    }

    pub fn pair(first: Value, second: Value) -> Value {
        Value::Tuple([first, second].into())
    }

    pub fn set(members: impl IntoIterator<Item = Value>) -> Value {
        Value::Set(Rc::new(members.into_iter().collect()))
    }

    pub fn bag(items: impl IntoIterator<Item = Value>) -> Value {
        let mut items: Vec<Value> = items.into_iter().collect();
        items.sort();
        Value::Bag(items.into())
    }

    pub fn items(&self) -> Option<&[Value]> {
        if let Value::Bag(items) | Value::Sequence(items) = self { Some(items) } else { None }
    }

    pub fn word(&self) -> Option<Word> {
        if let Value::Word(word) = self { Some(*word) } else { None }
    }

    pub fn truth(&self) -> Option<bool> {
        if let Value::Bool(truth) = self { Some(*truth) } else { None }
    }

    pub fn number(&self) -> Option<Rational64> {
        if let Value::Number(number) = self { Some(*number) } else { None }
    }

    pub fn whole(&self) -> Option<i64> {
        self.number().filter(Rational64::is_integer).map(|number| number.to_integer())
    }

    pub fn members(&self) -> Option<&Members> {
        if let Value::Set(members) = self { Some(members) } else { None }
    }

    pub fn fields(&self) -> Option<&[Value]> {
        if let Value::Tuple(fields) = self { Some(fields) } else { None }
    }

    pub fn array(&self) -> Option<&Array> {
        if let Value::Array(array) = self { Some(array) } else { None }
    }

    pub fn constructor_count(&self) -> usize {
        let Value::Construct(_, fields) = self else { return 0 };
        1 + fields.iter().map(Value::constructor_count).sum::<usize>()
    }

    /// The members of the sets that this value is or holds.
    pub fn held_members(&self) -> Vec<Value> {
        match self {
            Value::Set(members) => members.iter().cloned().collect(),
            Value::Tuple(fields) | Value::Construct(_, fields) | Value::Bag(fields) | Value::Sequence(fields) => {
                fields.iter().flat_map(Value::held_members).collect()
            }
            Value::Array(array) => {
                let rest = if let Rest::Constant(rest) = &array.rest { Some(rest) } else { None };
                array.entries.values().chain(rest).flat_map(Value::held_members).collect()
            }
            Value::Bool(_) | Value::Number(_) | Value::Word(_) => Vec::new(),
        }
    }

    /// A term for this value. Elements of declared sorts have none.
    pub fn written(&self, sort: &Sort, signature: &Signature) -> Option<String> {
        let call = |head: &str, fields: &[Value], sorts: Vec<&Sort>| {
            let fields: Vec<String> =
                fields.iter().zip(sorts).map(|(field, sort)| field.written(sort, signature)).collect::<Option<_>>()?;
            Some(if fields.is_empty() { head.to_owned() } else { format!("({head} {})", fields.join(" ")) })
        };
        match (self, sort) {
            (Value::Number(number), Sort::Int) => Some(numeral(*number.numer())),
            (Value::Number(number), _) => {
                Some(format!("(/ (to_real {}) {}.0)", numeral(*number.numer()), number.denom()))
            }
            (Value::Tuple(fields), Sort::Tuple(sorts)) => call("tuple", fields, sorts.iter().collect()),
            (Value::Construct(name, fields), _) => {
                let constructor = signature.constructors.iter().find(|constructor| *constructor.name == **name)?;
                call(name, fields, constructor.fields.iter().map(|field| &field.1).collect())
            }
            (Value::Set(members), Sort::Set(element)) => {
                members.iter().try_fold(format!("(as set.empty {sort})"), |rest, member| {
                    Some(format!("(set.insert {} {rest})", member.written(element, signature)?))
                })
            }
            (Value::Array(array), Sort::Array(index, value)) => {
                let rest = if let Rest::Constant(rest) = &array.rest { rest } else { array.entries.values().next()? };
                let constant = format!("((as const {sort}) {})", rest.written(value, signature)?);
                array.entries.iter().try_fold(constant, |rest, entry| {
                    let (index, value) = (entry.0.written(index, signature)?, entry.1.written(value, signature)?);
                    Some(format!("(store {rest} {index} {value})"))
                })
            }
            (Value::Bag(items), Sort::Bag(element)) => {
                items.iter().try_fold(format!("(as bag.empty {sort})"), |rest, item| {
                    Some(format!("(bag.union_disjoint {rest} (bag {} 1))", item.written(element, signature)?))
                })
            }
            (Value::Sequence(items), Sort::Sequence(element)) => {
                items.iter().try_fold(format!("(as seq.empty {sort})"), |rest, item| {
                    Some(format!("(seq.++ {rest} (seq.unit {}))", item.written(element, signature)?))
                })
            }
            (Value::Sequence(codes), _) => {
                let escapes = codes.iter().map(|code| Some(format!("\\u{{{:x}}}", code.whole()?)));
                Some(format!("\"{}\"", escapes.collect::<Option<String>>()?))
            }
            (Value::Word(word), _) => Some(word.to_string()),
            _ => Some(self.truth()?.to_string()),
        }
    }

    /// Whether no lambda is in it. Sets and tuples are built from exact values alone.
    pub fn is_exact(&self) -> bool {
        let Value::Array(array) = self else { return true };
        array.entries.values().all(Value::is_exact)
            && match &array.rest {
                Rest::Nothing => true,
                Rest::Constant(rest) => rest.is_exact(),
                Rest::Lambda { .. } => false,
            }
    }
}

/// A form for reports, not for scripts.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(truth) => write!(formatter, "{truth}"),
            Value::Number(number) => write!(formatter, "{number}"),
            Value::Construct(name, fields) if fields.is_empty() => write!(formatter, "{name}"),
            Value::Construct(name, fields) => write!(formatter, "{name}({})", joined(fields.iter(), ",")),
            Value::Tuple(fields) => write!(formatter, "({})", joined(fields.iter(), ",")),
            Value::Bag(items) | Value::Sequence(items) => write!(formatter, "<{}>", joined(items.iter(), ",")),
            Value::Word(word) => write!(formatter, "{word}"),
            Value::Set(members) => write!(formatter, "{{{}}}", joined(members.iter(), ",")),
            Value::Array(array) => {
                let entries = array.entries.iter().map(|(index, value)| format!("{index}:{value}"));
                let rest = match &array.rest {
                    Rest::Nothing => None,
                    Rest::Constant(rest) => Some(format!("else {rest}")),
                    Rest::Lambda { body, .. } => Some(format!("else {body}")),
                };
                write!(formatter, "[{}]", joined(entries.chain(rest), ", "))
            }
        }
    }
}
