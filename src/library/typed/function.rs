//! Function symbols, each at one rank.

use super::error::{Result, invalid, without_place};
use super::interned::{Interned, Table};
use super::sort::{Sort, SortKind};
use super::sort_map::SortMap;
use crate::base::collections::HashMap;
use crate::languages::smtlib::{Environment, Operator};
use crate::logic::term::{TermId, Terms};
use std::cell::RefCell;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

/// A thread remembers the ranks of so many built-in symbols, each with at most so many arguments.
const MOST_REMEMBERED: usize = 4096;
const LONGEST_REMEMBERED: usize = 64;

static FUNCTIONS: Table<Signature> = Table::new();

/// A function or a constant. Two that are declared with the same name and sorts are equal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Function(Interned<Signature>);

#[derive(PartialEq, Eq, Hash)]
struct Signature {
    name: String,
    role: Role,
    domain: Vec<Sort>,
    range: Sort,
    /// What tells a fresh symbol from the others of its name.
    serial: Option<u64>,
}

/// What gives a function its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A model does.
    Declared,
    /// [`Function::define`] does.
    Recursive,
    /// Its name, which is an identifier of SMT-LIB.
    BuiltIn,
    /// It is the constructor at this position of its range.
    Constructor(u32),
    /// It reads a field: the position of the constructor, and then of the field.
    Selector(u32, u32),
    /// It tests for the constructor at this position.
    Tester(u32),
    /// It gives the element of a declared sort that a model numbers so.
    Element,
}

impl Function {
    pub(super) fn new(name: &str, role: Role, domain: Vec<Sort>, range: Sort) -> Function {
        Function(FUNCTIONS.intern(Signature { name: name.to_owned(), role, domain, range, serial: None }))
    }

    /// One that equals no other, whatever its name.
    pub(super) fn fresh(name: &str, role: Role, domain: Vec<Sort>, range: Sort) -> Function {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let serial = Some(NEXT.fetch_add(1, Ordering::Relaxed));
        Function(FUNCTIONS.intern(Signature { name: name.to_owned(), role, domain, range, serial }))
    }

    /// The uninterpreted function with this name and these sorts. Any text is a name.
    pub fn declare(name: &str, domain: &[Sort], range: &Sort) -> Function {
        Function::new(name, Role::Declared, domain.to_vec(), range.clone())
    }

    pub(super) fn element(sort: &Sort) -> Function {
        Function::new(sort.name().unwrap_or_default(), Role::Element, vec![Sort::int()], sort.clone())
    }

    /// The built-in symbol `name` on arguments of these sorts. `range` is given just if they do not tell it.
    pub(super) fn built_in(name: &str, domain: Vec<Sort>, range: Option<Sort>) -> Result<Function> {
        type Rank = (String, Vec<Sort>, Option<Sort>);
        thread_local!(static KNOWN: RefCell<HashMap<Rank, Function>> = RefCell::default());
        let rank = (name.to_owned(), domain, range);
        if let Some(known) = KNOWN.with_borrow(|known| known.get(&rank).cloned()) {
            return Ok(known);
        }
        let function = Function::new(name, Role::BuiltIn, rank.1.clone(), result_sort(name, &rank.1, rank.2.as_ref())?);
        KNOWN.with_borrow_mut(|known| {
            if known.len() == MOST_REMEMBERED {
                known.clear();
            }
            known.extend((rank.1.len() <= LONGEST_REMEMBERED).then(|| (rank, function.clone())));
        });
        Ok(function)
    }

    /// Its name. That of a tester is its constructor's.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// What gives it its meaning.
    pub fn role(&self) -> Role {
        self.0.role
    }

    /// The sorts of its arguments.
    pub fn domain(&self) -> &[Sort] {
        &self.0.domain
    }

    /// The sort of its result.
    pub fn range(&self) -> &Sort {
        &self.0.range
    }

    /// A number that no other function has.
    pub fn id(&self) -> u64 {
        self.0.id()
    }
}

/// Whether the built-in symbol is written `(as name sort)`, since its arguments do not tell its sort.
pub fn needs_sort(name: &str) -> bool {
    matches!(name, "const" | "set.empty" | "set.universe" | "bag.empty" | "seq.empty")
}

/// Checks the sorts as a script's are checked, by applying the symbol to constants.
fn result_sort(name: &str, domain: &[Sort], range: Option<&Sort>) -> Result<Sort> {
    if range.is_some() && !needs_sort(name) {
        return invalid(format!("the arguments of {name} tell its sort"));
    }
    let operator = Operator::parse(name).map_err(without_place)?;
    let terms = &mut Terms::default();
    let mut sorts = SortMap::default();
    let range = range.map(|range| sorts.id(terms, range));
    let mut arguments: Vec<TermId> = Vec::new();
    for sort in domain {
        let sort = sorts.id(terms, sort);
        arguments.push(terms.fresh_constant("argument", sort));
    }
    let result = Environment::default().apply(terms, &operator, range, &mut arguments).map_err(without_place)?;
    sorts.sort(terms, terms.sort(result))
}

impl Sort {
    /// How many constructors it has, if it is a datatype.
    pub fn constructor_count(&self) -> usize {
        if let SortKind::Datatype(datatype) = self.kind() { datatype.declaration().constructors.len() } else { 0 }
    }

    /// The constructor at `position` of a datatype.
    pub fn constructor(&self, position: usize) -> Option<Function> {
        let SortKind::Datatype(datatype) = self.kind() else { return None };
        let (name, _) = datatype.declaration().constructors.get(position)?;
        let domain = datatype.fields(position).into_iter().map(|field| field.1).collect();
        Some(Function::new(name, Role::Constructor(position as u32), domain, self.clone()))
    }

    /// The test for the constructor at `position` of a datatype.
    pub fn tester(&self, position: usize) -> Option<Function> {
        let constructor = self.constructor(position)?;
        Some(Function::new(constructor.name(), Role::Tester(position as u32), vec![self.clone()], Sort::bool()))
    }

    /// The selector of a `field` of the constructor at `position` of a datatype.
    pub fn selector(&self, position: usize, field: usize) -> Option<Function> {
        let SortKind::Datatype(datatype) = self.kind() else { return None };
        datatype.declaration().constructors.get(position)?;
        let (name, range) = datatype.fields(position).into_iter().nth(field)?;
        Some(Function::new(name, Role::Selector(position as u32, field as u32), vec![self.clone()], range))
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {:?} -> {}", self.name(), self.domain(), self.range())
    }
}
