//! Sorts.
//!
//! Invariant: structural sorts are interned, and each declaration makes a new sort, so two sorts
//! are the same exactly when their ids are. A sort comes after its arguments. A parametric declaration is a
//! front end's business: it declares one sort here for each instance.

use crate::base::collections::{HashMap, HashSet, typed_id, with_stack};
use crate::base::limits::charge;
use crate::base::number::Number;
use std::cell::RefCell;

typed_id!(SortId);

impl SortId {
    pub const BOOL: SortId = SortId::new(0);
    pub const INT: SortId = SortId::new(1);
    pub const REAL: SortId = SortId::new(2);
    pub const CHARACTER: SortId = SortId::new(3);
    pub(super) const FIRST_FREE: SortId = SortId::new(4);

    pub fn is_numeric(self) -> bool {
        self == SortId::INT || self == SortId::REAL
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    Bool,
    Int,
    Real,
    Array(SortId, SortId),
    Set(SortId),
    Bag(SortId),
    Sequence(SortId),
    BitVector(u32),
    /// The items of a string.
    Character,
    /// A datatype with one constructor, whose fields are the sort's arguments.
    Tuple,
    Datatype,
    Declared,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: String,
    /// Each field's selector and sort.
    pub fields: Vec<(String, SortId)>,
}

/// A sort, which is written `name`, or `(name arguments...)`.
#[derive(Clone, Debug)]
pub struct Sort {
    pub kind: SortKind,
    pub name: String,
    pub arguments: Vec<SortId>,
    pub constructors: Vec<Constructor>,
    /// For the stand-in of a sort whose theory we lack: a number of values that the real sort has at least.
    pub foreign_size: Option<Number>,
}

/// How many values a sort has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    Finite(Number),
    /// Infinite in every model.
    Infinite,
    /// It depends on the size of a declared sort, or it is too large to write down.
    Open,
}

#[derive(Clone, Debug)]
pub struct Sorts {
    sorts: Vec<Sort>,
    interned: HashMap<(SortKind, Vec<SortId>), SortId>,
    /// The results of [`Sorts::extent`] so far.
    extents: RefCell<HashMap<SortId, Extent>>,
    has_declared: bool,
    has_foreign: bool,
    has_sets: bool,
    has_arrays: bool,
}

impl Default for Sorts {
    fn default() -> Sorts {
        let mut sorts = Sorts {
            sorts: Vec::new(),
            interned: HashMap::default(),
            extents: RefCell::default(),
            has_declared: false,
            has_foreign: false,
            has_sets: false,
            has_arrays: false,
        };
        sorts.add(SortKind::Bool, "Bool", Vec::new());
        sorts.add(SortKind::Int, "Int", Vec::new());
        sorts.add(SortKind::Real, "Real", Vec::new());
        sorts.add(SortKind::Character, "Unicode", Vec::new());
        sorts
    }
}

impl std::ops::Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, sort: SortId) -> &Sort {
        &self.sorts[sort]
    }
}

impl Sorts {
    /// How many characters the standard has.
    pub const CHARACTERS: i64 = 0x30000;
    pub const WIDEST_BIT_VECTOR: u32 = 1 << 14;

    fn add(&mut self, kind: SortKind, name: &str, arguments: Vec<SortId>) -> SortId {
        self.has_declared |= kind == SortKind::Declared;
        self.has_sets |= matches!(kind, SortKind::Set(_));
        self.has_arrays |= matches!(kind, SortKind::Array(..));
        self.sorts.push(Sort { kind, name: name.to_owned(), arguments, constructors: Vec::new(), foreign_size: None });
        SortId::new(self.sorts.len() - 1)
    }

    fn intern(&mut self, kind: SortKind, name: &str, arguments: Vec<SortId>) -> SortId {
        let key = (kind, arguments);
        if let Some(&sort) = self.interned.get(&key) {
            return sort;
        }
        let sort = self.add(kind, name, key.1.clone());
        self.interned.insert(key, sort);
        sort
    }

    /// The id that the next new sort will have.
    pub fn next_id(&self) -> SortId {
        SortId::new(self.sorts.len())
    }

    /// Frees the sorts from `first` on. No earlier one may have them as parts.
    pub(super) fn truncate(&mut self, first: SortId) {
        for (sort, index) in self.sorts.drain(first.index()..).zip(first.index()..) {
            self.interned.remove(&(sort.kind, sort.arguments));
            self.extents.get_mut().remove(&SortId::new(index));
        }
    }

    pub fn array(&mut self, index: SortId, value: SortId) -> SortId {
        self.intern(SortKind::Array(index, value), "Array", vec![index, value])
    }

    pub fn set(&mut self, element: SortId) -> SortId {
        self.intern(SortKind::Set(element), "Set", vec![element])
    }

    pub fn bag(&mut self, element: SortId) -> SortId {
        self.tuple(&[element, SortId::INT]);
        self.intern(SortKind::Bag(element), "Bag", vec![element])
    }

    pub fn sequence(&mut self, item: SortId) -> SortId {
        self.tuple(&[SortId::INT, item]);
        self.intern(SortKind::Sequence(item), "Seq", vec![item])
    }

    pub fn bit_vector(&mut self, width: u32) -> SortId {
        let known = self.interned.get(&(SortKind::BitVector(width), Vec::new())).copied();
        known.unwrap_or_else(|| self.intern(SortKind::BitVector(width), &format!("(_ BitVec {width})"), Vec::new()))
    }

    pub fn width(&self, sort: SortId) -> Option<u32> {
        if let SortKind::BitVector(width) = self[sort].kind { Some(width) } else { None }
    }

    /// The sort of what a value lists: a set's members, a bag's pairs of an element and its count, or a sequence's
    /// pairs of an index and its item.
    pub fn entry(&self, sort: SortId) -> Option<SortId> {
        let fields = match self[sort].kind {
            SortKind::Set(element) => return Some(element),
            SortKind::Bag(element) => vec![element, SortId::INT],
            SortKind::Sequence(item) => vec![SortId::INT, item],
            _ => return None,
        };
        self.interned.get(&(SortKind::Tuple, fields)).copied()
    }

    pub fn tuple(&mut self, fields: &[SortId]) -> SortId {
        let sort = self.intern(SortKind::Tuple, "Tuple", fields.to_vec());
        if self[sort].constructors.is_empty() {
            let fields = fields.iter().map(|&field| (String::new(), field)).collect();
            self.define_constructors(sort, vec![Constructor { name: "tuple".to_owned(), fields }]);
        }
        sort
    }

    /// The sort of sets of tuples with these fields.
    pub fn relation(&mut self, fields: &[SortId]) -> SortId {
        let tuple = self.tuple(fields);
        self.set(tuple)
    }

    /// A new uninterpreted sort.
    pub fn declare(&mut self, name: &str, arguments: Vec<SortId>) -> SortId {
        self.add(SortKind::Declared, name, arguments)
    }

    /// Makes a declared sort the stand-in for one that has at least `size` values.
    pub fn make_foreign(&mut self, sort: SortId, size: Number) {
        self.sorts[sort].foreign_size = Some(size);
        self.has_foreign = true;
    }

    /// How many constructors `sort` has, if it has some and they have no fields.
    pub fn enumeration_size(&self, sort: SortId) -> Option<usize> {
        let count = self[sort].constructors.len();
        (count > 0 && self.parts(sort).is_empty()).then_some(count)
    }

    pub fn has_declared(&self) -> bool {
        self.has_declared
    }

    pub fn has_sets(&self) -> bool {
        self.has_sets
    }

    /// Whether there is a sort of arrays or of sets.
    pub fn has_containers(&self) -> bool {
        self.has_sets || self.has_arrays
    }

    pub fn has_foreign(&self) -> bool {
        self.has_foreign
    }

    /// A new datatype. Before any term has this sort, the caller must give it constructors, and
    /// they must be well founded: some value can be built in finitely many steps.
    pub fn declare_datatype(&mut self, name: &str, arguments: Vec<SortId>) -> SortId {
        self.add(SortKind::Datatype, name, arguments)
    }

    pub fn define_constructors(&mut self, sort: SortId, constructors: Vec<Constructor>) {
        self.sorts[sort].constructors = constructors;
    }

    /// Renames the declared sorts and the datatypes, with their constructors and selectors.
    pub fn rename(&mut self, mut rename: impl FnMut(&str) -> String) {
        for sort in self.sorts.iter_mut().filter(|sort| matches!(sort.kind, SortKind::Declared | SortKind::Datatype)) {
            sort.name = rename(&sort.name);
            for constructor in &mut sort.constructors {
                constructor.name = rename(&constructor.name);
                constructor.fields.iter_mut().for_each(|field| field.0 = rename(&field.0));
            }
        }
    }

    /// The element sort, if `sort` is a set sort.
    pub fn element(&self, sort: SortId) -> Option<SortId> {
        match self[sort].kind {
            SortKind::Set(element) => Some(element),
            _ => None,
        }
    }

    /// The fields of the tuples in a relation; none if `sort` is no relation.
    pub fn columns(&self, sort: SortId) -> &[SortId] {
        match self.element(sort) {
            Some(element) if self[element].kind == SortKind::Tuple => &self[element].arguments,
            _ => &[],
        }
    }

    /// The sorts of which the values of `sort` are directly made.
    pub fn parts(&self, sort: SortId) -> Vec<SortId> {
        charge(4 + self[sort].constructors.len());
        match self[sort].kind {
            SortKind::Array(index, value) => vec![index, value],
            SortKind::Set(element) | SortKind::Bag(element) | SortKind::Sequence(element) => vec![element],
            _ => {
                let fields = self[sort].constructors.iter().flat_map(|constructor| &constructor.fields);
                fields.map(|field| field.1).collect()
            }
        }
    }

    pub fn has_parts(&self, sort: SortId) -> bool {
        !matches!(
            self[sort].kind,
            SortKind::Bool
                | SortKind::Int
                | SortKind::Real
                | SortKind::Declared
                | SortKind::Character
                | SortKind::BitVector(_)
        )
    }

    /// `sort` and every sort that occurs in its values.
    pub fn reachable(&self, sort: SortId) -> Vec<SortId> {
        self.reachable_through(sort, |_| true)
    }

    /// As [`Sorts::reachable`], but it looks only into the sorts that `enter` accepts.
    pub fn reachable_through(&self, sort: SortId, enter: impl Fn(SortId) -> bool) -> Vec<SortId> {
        let mut seen = HashSet::from_iter([sort]);
        let mut found = vec![sort];
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            if enter(current) {
                found.extend(self.parts(current).into_iter().filter(|&part| seen.insert(part)));
            }
            next += 1;
        }
        found
    }

    /// The declared sorts that occur in the values of `sort`.
    pub fn declared_in(&self, sort: SortId) -> Vec<SortId> {
        self.reachable(sort).into_iter().filter(|&part| self[part].kind == SortKind::Declared).collect()
    }

    pub fn extent(&self, sort: SortId) -> Extent {
        if sort.is_numeric() {
            return Extent::Infinite;
        }
        // The table is out of its cell meanwhile, so a limit that stops the walk leaves no provisional entry.
        let mut known = self.extents.take();
        let extent = self.measure(sort, &|_| Extent::Open, &mut known);
        self.extents.replace(known);
        extent
    }

    /// The extent of `sort` when `declared` gives that of each declared sort.
    pub fn extent_given(&self, sort: SortId, declared: &dyn Fn(SortId) -> Extent) -> Extent {
        match self.extent(sort) {
            Extent::Open => self.measure(sort, declared, &mut HashMap::default()),
            fixed => fixed,
        }
    }

    fn measure(
        &self,
        sort: SortId,
        declared: &dyn Fn(SortId) -> Extent,
        known: &mut HashMap<SortId, Extent>,
    ) -> Extent {
        if let Some(extent) = known.get(&sort) {
            return extent.clone();
        }
        charge(4 + self[sort].constructors.len());
        // A well-founded sort that is met again inside itself is infinite.
        known.insert(sort, Extent::Infinite);
        let mut part = |part: SortId| with_stack(|| self.measure(part, declared, known));
        let two = Extent::Finite(Number::from(2));
        let extent = match self[sort].kind {
            SortKind::Bool => two,
            SortKind::Int | SortKind::Real | SortKind::Bag(_) | SortKind::Sequence(_) => Extent::Infinite,
            SortKind::Character => Extent::Finite(Sorts::CHARACTERS.into()),
            SortKind::BitVector(width) => Extent::Finite(Number::power_of_two(width)),
            SortKind::Declared => declared(sort),
            SortKind::Set(element) => two.power(part(element)),
            SortKind::Array(index, value) => part(value).power(part(index)),
            SortKind::Tuple | SortKind::Datatype => {
                let mut sum = Extent::Finite(Number::ZERO);
                for constructor in &self[sort].constructors {
                    let fields = constructor.fields.iter().map(|field| part(field.1));
                    let product = fields.fold(Extent::Finite(Number::ONE), Extent::times);
                    sum = sum.combine(product, |left, right| left + right);
                }
                sum
            }
        };
        known.insert(sort, extent.clone());
        extent
    }
}

impl Extent {
    const MOST_BITS: u64 = 1 << 14;

    pub fn times(self, other: Extent) -> Extent {
        self.combine(other, |left, right| left * right)
    }

    fn combine(self, other: Extent, operation: fn(Number, Number) -> Number) -> Extent {
        match (self, other) {
            (Extent::Infinite, _) | (_, Extent::Infinite) => Extent::Infinite,
            (Extent::Finite(left), Extent::Finite(right)) if left.bits() + right.bits() <= Self::MOST_BITS => {
                Extent::Finite(operation(left, right))
            }
            _ => Extent::Open,
        }
    }

    fn power(self, exponent: Extent) -> Extent {
        match (self, exponent) {
            (Extent::Finite(base), _) if base.is_one() => Extent::Finite(base),
            (Extent::Infinite, _) | (Extent::Finite(_), Extent::Infinite) => Extent::Infinite,
            (Extent::Finite(base), Extent::Finite(exponent)) => match exponent.to_usize() {
                Some(exponent) if base.bits().saturating_mul(exponent as u64) <= Self::MOST_BITS => {
                    Extent::Finite(base.pow(exponent as u16))
                }
                _ => Extent::Open,
            },
            _ => Extent::Open,
        }
    }
}
