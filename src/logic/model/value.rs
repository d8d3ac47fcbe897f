//! Values.
//!
//! Invariant: two values of one sort compare as equal exactly when they mean the same.

use super::{MapValue, SetValue};
use crate::base::collections::{HashSet, with_stack};
use crate::base::limits::charge;
use crate::base::number::Number;
use std::cmp::Ordering;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Number(Number),
    /// An element of a declared sort. They are numbered from zero.
    Abstract(Number),
    /// A tuple, or a datatype's value: the position of the constructor, and the fields.
    Data(u32, Fields),
    Set(Arc<SetValue>),
    /// A bag as its pairs of an element and a positive count, or a sequence as its pairs of an index and an item.
    Graph(Arc<SetValue>),
    /// A bit-vector without its sign, or the code of a character.
    Bits(Number),
    /// An array, or a function of its first parameter.
    Map(Arc<MapValue>),
}

/// The fields of a constructor. They may nest deeply, and share parts.
#[derive(Clone, Debug)]
pub struct Fields(Arc<[Value]>);

impl Fields {
    /// A number that all copies of this list share.
    pub fn address(&self) -> usize {
        self.0.as_ptr() as usize
    }

    fn is_flat(&self) -> bool {
        !self.0.iter().any(|field| matches!(field, Value::Data(..)))
    }
}

impl FromIterator<Value> for Fields {
    fn from_iter<I: IntoIterator<Item = Value>>(fields: I) -> Fields {
        charge(8);
        Fields(fields.into_iter().collect())
    }
}

/// Lexicographic. A pair of lists that is met again was equal the first time.
impl Ord for Fields {
    fn cmp(&self, other: &Fields) -> Ordering {
        charge(1);
        if self.is_flat() {
            return self.0.cmp(&other.0);
        }
        let mut pending: Vec<_> = self.0.iter().zip(other.0.iter()).rev().collect();
        let mut seen = HashSet::default();
        while let Some(pair) = pending.pop() {
            charge(2);
            match pair {
                (Value::Data(one, left), Value::Data(other, right)) if one == other => {
                    if left.address() != right.address() && seen.insert((left.address(), right.address())) {
                        pending.extend(left.0.iter().zip(right.0.iter()).rev());
                    }
                }
                (left, right) => match with_stack(|| left.cmp(right)) {
                    Ordering::Equal => {}
                    order => return order,
                },
            }
        }
        Ordering::Equal
    }
}

order_by_cmp!(Fields);

impl Drop for Fields {
    fn drop(&mut self) {
        if let Some(fields) = Arc::get_mut(&mut self.0) {
            for field in fields.iter_mut().filter(|field| matches!(field, Value::Data(..))) {
                with_stack(|| *field = Value::Bool(false));
            }
        }
    }
}

/// Sets and maps have several forms, so they count by their kind alone.
impl std::hash::Hash for Value {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        match self {
            Value::Bool(truth) => truth.hash(hasher),
            Value::Number(number) | Value::Abstract(number) | Value::Bits(number) => number.hash(hasher),
            Value::Data(constructor, fields) if fields.is_flat() => (constructor, &fields.0).hash(hasher),
            Value::Data(constructor, _) => constructor.hash(hasher),
            Value::Set(_) | Value::Graph(_) | Value::Map(_) => {}
        }
    }
}

/// The accessors are for callers that know the sort.
impl Value {
    pub fn tuple(fields: impl IntoIterator<Item = Value>) -> Value {
        Value::Data(0, fields.into_iter().collect())
    }

    pub fn graph(pairs: SetValue) -> Value {
        Value::Graph(Arc::new(pairs))
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    pub fn number(&self) -> &Number {
        match self {
            Value::Number(number) | Value::Abstract(number) | Value::Bits(number) => number,
            _ => unreachable!("{self:?} is no number"),
        }
    }

    pub fn fields(&self) -> &[Value] {
        charge(1);
        match self {
            Value::Data(_, fields) => &fields.0,
            _ => &[],
        }
    }

    pub fn set(&self) -> &SetValue {
        charge(1);
        match self {
            Value::Set(set) | Value::Graph(set) => set,
            _ => unreachable!("{self:?} is no set"),
        }
    }

    pub fn map(&self) -> &MapValue {
        charge(1);
        match self {
            Value::Map(map) => map,
            _ => unreachable!("{self:?} is no map"),
        }
    }

    /// The number of elements or pieces of a large set or map, and otherwise zero.
    pub fn weight(&self) -> usize {
        let parts = match self {
            Value::Set(set) | Value::Graph(set) => set.points().len(),
            Value::Map(map) => map.pieces().len(),
            _ => 0,
        };
        if parts > 256 { parts } else { 0 }
    }

    /// The numbers that may vary along a run, from left to right: those inside constructors and
    /// singletons.
    pub fn coordinates(&self) -> Vec<Number> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(value) = pending.pop() {
            charge(1);
            match value {
                Value::Number(number) | Value::Abstract(number) => found.push(number.clone()),
                Value::Data(_, fields) => pending.extend(fields.0.iter().rev()),
                Value::Set(set) => pending.extend(set.only()),
                Value::Bool(_) | Value::Map(_) | Value::Graph(_) | Value::Bits(_) => {}
            }
        }
        found
    }

    /// The value of the same shape whose coordinates are what `change` makes of these.
    pub fn with_coordinates(&self, change: &mut dyn FnMut(&Number) -> Number) -> Value {
        charge(2);
        match self {
            Value::Number(number) => Value::Number(change(number)),
            Value::Abstract(number) => Value::Abstract(change(number)),
            Value::Data(constructor, fields) => Value::Data(
                *constructor,
                fields.0.iter().map(|field| with_stack(|| field.with_coordinates(change))).collect(),
            ),
            Value::Set(set) => match set.only() {
                Some(only) => SetValue::listed(vec![only.with_coordinates(change)]).into(),
                None => self.clone(),
            },
            Value::Bool(_) | Value::Map(_) | Value::Graph(_) | Value::Bits(_) => self.clone(),
        }
    }

    pub fn has_shape_of(&self, other: &Value) -> bool {
        self.with_coordinates(&mut |_| Number::ZERO) == other.with_coordinates(&mut |_| Number::ZERO)
    }
}

impl From<SetValue> for Value {
    fn from(set: SetValue) -> Value {
        Value::Set(Arc::new(set))
    }
}

impl From<MapValue> for Value {
    fn from(map: MapValue) -> Value {
        Value::Map(Arc::new(map))
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        Value::Number(number)
    }
}
