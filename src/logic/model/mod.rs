//! Models and their values.
//!
//! Invariant: a model gives every symbol a meaning. One that has no table has the simplest value of its sort.

/// Derives the other comparisons from `Ord`.
macro_rules! order_by_cmp {
    ($name:ty) => {
        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl Eq for $name {}
    };
}

mod definitions;
mod domain;
pub mod express;
pub mod graphs;
mod map;
pub mod parts;
pub mod relations;
mod run;
mod set;
mod value;

pub use definitions::{Definitions, Function};
pub use domain::Domains;

pub use express::{express, express_application};
pub use map::{MapValue, Piece};
pub use run::Run;
pub use set::SetValue;
pub use value::Value;

use crate::base::collections::HashMap;

use crate::base::number::Number;
use crate::logic::term::{Op, SortId, SortKind, Sorts, SymbolId, TermId, Terms};

/// Names a declared symbol, or a built-in one at one sort, whose results a model chooses.
pub type TableKey = (Op, SortId);

pub fn table_key(terms: &Terms, term: TermId) -> TableKey {
    match (terms.op(term), terms.arguments(term)) {
        (op @ (Op::Construct(_) | Op::ConstArray | Op::Abstract), _) | (op, []) => (op, terms.sort(term)),
        (op, arguments) => (op, terms.sort(arguments[0])),
    }
}

/// The key of a declared symbol's table.
pub fn symbol_key(terms: &Terms, symbol: SymbolId) -> TableKey {
    (Op::Apply(symbol), *terms.symbol(symbol).parameters.first().unwrap_or(&terms.symbol(symbol).result))
}

#[derive(Clone, Default)]
pub struct Model {
    /// A constant's value, or a function's as a map from its first argument. A built-in symbol's
    /// table counts only where the signature leaves the result open, as for division by zero.
    pub tables: HashMap<TableKey, Value>,
    /// How many elements each declared sort has.
    pub sizes: HashMap<SortId, Number>,
}

impl Model {
    pub fn domains<'a>(&'a self, sorts: &'a Sorts) -> Domains<'a> {
        Domains { sorts, sizes: &self.sizes, growing: false }
    }

    /// The result, of `sort`, that the table with this key has on `arguments`.
    pub fn chosen(&self, sorts: &Sorts, key: TableKey, sort: SortId, arguments: &[Value]) -> Value {
        match self.tables.get(&key) {
            Some(table) => arguments.iter().fold(table.clone(), |function, argument| function.map().at(argument)),
            None => self.domains(sorts).simplest(sort),
        }
    }

    pub fn set_constant(&mut self, terms: &Terms, constant: TermId, value: Value) {
        self.tables.insert(table_key(terms, constant), value);
    }

    /// Gives a function or an array constant these values at these keys. Equal keys stand together.
    pub fn set_cells<'a>(
        &mut self,
        terms: &Terms,
        symbol: SymbolId,
        cells: impl Iterator<Item = (&'a [Value], Value)>,
    ) {
        let declared = terms.symbol(symbol);
        let (SortKind::Array(index, item), []) = (terms.sorts[declared.result].kind, &declared.parameters[..]) else {
            return cells.for_each(|(keys, value)| _ = self.set(terms, symbol, keys, value));
        };
        let mut cells = Vec::from_iter(cells.map(|(keys, value)| (keys[0].clone(), value)));
        cells.dedup_by(|one, other| one.0 == other.0);
        let domains = self.domains(&terms.sorts);
        let array = domains.map(index, domains.simplest(item), cells);
        self.set(terms, symbol, &[], array);
    }

    /// Changes one item of an array constant, which has too many indexes for its default to change by that.
    pub fn set_item(&mut self, terms: &Terms, array: TermId, index: Value, item: Value) {
        let simplest = self.domains(&terms.sorts).simplest(terms.sort(array));
        if let Value::Map(map) = self.tables.entry(table_key(terms, array)).or_insert(simplest) {
            std::sync::Arc::make_mut(map).store(index, item);
        }
    }

    /// Makes `symbol` give `value` on `arguments`, and changes nothing else. Returns the key of its table.
    pub fn set(&mut self, terms: &Terms, symbol: SymbolId, arguments: &[Value], value: Value) -> TableKey {
        let key = symbol_key(terms, symbol);
        let declared = terms.symbol(symbol);
        let table = self.tables.remove(&key).unwrap_or_else(|| {
            let domains = self.domains(&terms.sorts);
            declared
                .parameters
                .iter()
                .rfold(domains.simplest(declared.result), |rest, &index| domains.map(index, rest, Vec::new()))
        });
        // The table, and then what is left of it after each argument.
        let mut rests = vec![table];
        arguments.iter().for_each(|argument| rests.push(rests[rests.len() - 1].map().at(argument)));
        let stored = rests.into_iter().zip(arguments).rfold(value, |value, (mut rest, argument)| {
            if let Value::Map(map) = &mut rest {
                std::sync::Arc::make_mut(map).store(argument.clone(), value);
            }
            rest
        });
        self.tables.insert(key, stored);
        key
    }
}
