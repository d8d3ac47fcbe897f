//! Integers that stand for names.
//!
//! A front end may encode an endless supply of names as integers, on which the solver is at its best. A [`Naming`]
//! follows the shape of a value, and says where that was done.

use crate::base::number::Number;
use crate::logic::term::Op;
use std::sync::Arc;

#[derive(Clone, Default)]
pub enum Naming {
    /// Every number is itself.
    #[default]
    Plain,
    Names(Arc<dyn Fn(&Number) -> String + Send + Sync>),
    /// For each constructor, those of its fields. A set has one constructor with one field.
    Parts(Arc<Vec<Vec<Naming>>>),
}

pub static PLAIN: Naming = Naming::Plain;

impl Naming {
    pub fn of_parts(parts: Vec<Vec<Naming>>) -> Naming {
        if parts.iter().flatten().all(Naming::is_plain) { Naming::Plain } else { Naming::Parts(parts.into()) }
    }

    pub fn is_plain(&self) -> bool {
        matches!(self, Naming::Plain)
    }

    pub fn name(&self, number: &Number) -> Option<String> {
        if let Naming::Names(name) = self { Some(name(number)) } else { None }
    }

    /// That of a set's elements.
    pub fn element(&self) -> &Naming {
        self.argument(Op::Construct(0), 0)
    }

    /// That of an argument of a value that `op` builds.
    pub fn argument(&self, op: Op, position: usize) -> &Naming {
        match (self, op) {
            (Naming::Parts(parts), Op::Construct(constructor)) => &parts[constructor as usize][position],
            _ => &PLAIN,
        }
    }
}
