//! Values.
//!
//! Invariant: two values of one sort compare as equal exactly when they mean the same.

use super::{MapValue, SetValue};
use crate::collections::with_stack;
use crate::number::Number;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Number(Number),
    /// An element of a declared sort. They are numbered from zero.
    Abstract(Number),
    /// A tuple, or a datatype's value: the position of the constructor, and the fields.
    Data(u32, Arc<[Value]>),
    Set(Arc<SetValue>),
    /// An array, or a function of its first parameter.
    Map(Arc<MapValue>),
}

/// The accessors are for callers that know the sort.
impl Value {
    pub fn tuple(fields: impl IntoIterator<Item = Value>) -> Value {
        Value::Data(0, fields.into_iter().collect())
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    pub fn number(&self) -> &Number {
        match self {
            Value::Number(number) | Value::Abstract(number) => number,
            _ => unreachable!("{self:?} is no number"),
        }
    }

    pub fn fields(&self) -> &[Value] {
        match self {
            Value::Data(_, fields) => fields,
            _ => &[],
        }
    }

    pub fn set(&self) -> &SetValue {
        match self {
            Value::Set(set) => set,
            _ => unreachable!("{self:?} is no set"),
        }
    }

    pub fn map(&self) -> &MapValue {
        match self {
            Value::Map(map) => map,
            _ => unreachable!("{self:?} is no map"),
        }
    }

    /// The numbers that may vary along a run, from left to right: those inside constructors and
    /// singletons.
    pub fn coordinates(&self) -> Vec<Number> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(value) = pending.pop() {
            match value {
                Value::Number(number) | Value::Abstract(number) => found.push(number.clone()),
                Value::Data(_, fields) => pending.extend(fields.iter().rev()),
                Value::Set(set) => pending.extend(set.only()),
                Value::Bool(_) | Value::Map(_) => {}
            }
        }
        found
    }

    /// The value of the same shape whose coordinates are what `change` makes of these.
    pub fn with_coordinates(&self, change: &mut dyn FnMut(&Number) -> Number) -> Value {
        match self {
            Value::Number(number) => Value::Number(change(number)),
            Value::Abstract(number) => Value::Abstract(change(number)),
            Value::Data(constructor, fields) => Value::Data(
                *constructor,
                fields.iter().map(|field| with_stack(|| field.with_coordinates(change))).collect(),
            ),
            Value::Set(set) => match set.only() {
                Some(only) => SetValue::listed(vec![only.with_coordinates(change)]).into(),
                None => self.clone(),
            },
            Value::Bool(_) | Value::Map(_) => self.clone(),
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
