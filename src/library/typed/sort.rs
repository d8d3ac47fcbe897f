//! Sorts.
//!
//! Invariant: two sorts are equal exactly when they are written and declared alike.

use super::error::{Result, invalid};
use super::interned::{Interned, Table};
use crate::base::collections::{HashMap, components, with_stack};
use crate::languages::smtlib::{LARGEST_SORT, print};
use crate::logic::term::Sorts;
use std::fmt;
use std::sync::LazyLock;

/// Sorts nest no deeper than this, through the fields of datatypes too.
const DEEPEST_SORT: usize = 500;

static SORTS: Table<Node> = Table::new();
static GROUPS: Table<Vec<Declaration>> = Table::new();

/// A sort. It is displayed as in SMT-LIB.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sort(Interned<Node>);

#[derive(PartialEq, Eq, Hash)]
struct Node {
    kind: SortKind,
    /// How many names it has when written out.
    size: usize,
    depth: usize,
}

/// What a sort is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SortKind {
    /// The truth values.
    Bool,
    /// The integers.
    Int,
    /// The reals.
    Real,
    /// The items of strings.
    Character,
    /// Words of so many bits.
    BitVector(u32),
    /// Total functions from the first sort to the second. A set that may be infinite is an array of Booleans.
    Array(Sort, Sort),
    /// Finite sets.
    Set(Sort),
    /// Finite multisets.
    Bag(Sort),
    /// Finite sequences. A string is a sequence of characters.
    Sequence(Sort),
    /// Tuples with these fields. A relation is a set of tuples.
    Tuple(Vec<Sort>),
    /// An uninterpreted sort with this name.
    Declared(String),
    /// One that [`Sort::datatypes`] has made.
    Datatype(Datatype),
}

/// A datatype, as [`Sort::datatypes`] takes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    /// Its name.
    pub name: String,
    /// The name of each constructor, with the name and the sort of each field. Within those sorts, a declared sort with
    /// the name of a datatype of the same call stands for that datatype.
    pub constructors: Vec<(String, Vec<(String, Sort)>)>,
}

/// One of a group of mutually recursive datatypes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Datatype {
    /// In the order of their names.
    group: Interned<Vec<Declaration>>,
    position: usize,
}

impl Sort {
    /// The sort of this kind.
    ///
    /// # Errors
    /// It has more than 2,000 parts, nests more than 500 deep, or is a word of no bit or of more than 16,384.
    pub fn new(kind: SortKind) -> Result<Sort> {
        let sort = Sort::of(kind);
        match sort.kind() {
            SortKind::BitVector(width) if !(1..=Sorts::WIDEST_BIT_VECTOR).contains(width) => {
                invalid(format!("a bit-vector has 1 to {} bits, not {width}", Sorts::WIDEST_BIT_VECTOR))
            }
            _ if sort.0.size > LARGEST_SORT => {
                invalid(format!("this sort has more parts than the limit of {LARGEST_SORT}"))
            }
            _ if sort.0.depth > DEEPEST_SORT => {
                invalid(format!("this sort nests deeper than the limit of {DEEPEST_SORT}"))
            }
            _ => Ok(sort),
        }
    }

    fn of(kind: SortKind) -> Sort {
        let size = 1 + kind.arguments().iter().map(|part| part.0.size).sum::<usize>();
        let depth = 1 + match &kind {
            SortKind::Datatype(datatype) => {
                datatype.group.iter().flat_map(Declaration::fields).map(|it| it.0.depth).max()
            }
            _ => kind.arguments().iter().map(|part| part.0.depth).max(),
        }
        .unwrap_or(0);
        Sort(SORTS.intern(Node { kind, size, depth }))
    }

    /// `Bool`.
    pub fn bool() -> Sort {
        static BOOL: LazyLock<Sort> = LazyLock::new(|| Sort::of(SortKind::Bool));
        BOOL.clone()
    }

    /// `Int`.
    pub fn int() -> Sort {
        static INT: LazyLock<Sort> = LazyLock::new(|| Sort::of(SortKind::Int));
        INT.clone()
    }

    /// `Real`.
    pub fn real() -> Sort {
        Sort::of(SortKind::Real)
    }

    /// `String`.
    pub fn string() -> Sort {
        Sort::of(SortKind::Sequence(Sort::of(SortKind::Character)))
    }

    /// The uninterpreted sort with this name.
    pub fn declared(name: &str) -> Sort {
        Sort::of(SortKind::Declared(name.to_owned()))
    }

    /// The finite sets of `element`.
    ///
    /// # Errors
    /// As for [`Sort::new`].
    pub fn set(element: &Sort) -> Result<Sort> {
        Sort::new(SortKind::Set(element.clone()))
    }

    /// What it is.
    pub fn kind(&self) -> &SortKind {
        &self.0.kind
    }

    /// A number that no other sort has.
    pub fn id(&self) -> u64 {
        self.0.id()
    }

    /// The sort with a replacement for each declared sort that `replace` gives one for.
    fn replacing(&self, replace: &dyn Fn(&str) -> Option<Sort>) -> Sort {
        match self.kind() {
            SortKind::Declared(name) => replace(name).unwrap_or_else(|| self.clone()),
            kind if kind.arguments().is_empty() => self.clone(),
            kind => Sort::of(kind.map(|part| with_stack(|| part.replacing(replace)))),
        }
    }

    /// It and the sorts that it is written with.
    fn parts(&self) -> Vec<&Sort> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(part) = parts.get(next) {
            parts.extend(part.kind().arguments());
            next += 1;
        }
        parts
    }

    /// The datatypes of `declarations`, whose names differ. They are split into the smallest groups, so a datatype is
    /// the same sort whatever it was declared with.
    pub(super) fn grouped(declarations: &[Declaration]) -> Result<Vec<Sort>> {
        let places: HashMap<&str, usize> = declarations.iter().map(|it| it.name.as_str()).zip(0..).collect();
        let place = |sort: &Sort| match sort.kind() {
            SortKind::Declared(name) => places.get(name.as_str()).copied(),
            _ => None,
        };
        let uses = |declaration: &Declaration| declaration.fields().flat_map(Sort::parts).filter_map(place).collect();
        let mut sorts: Vec<Option<Sort>> = vec![None; declarations.len()];
        for mut members in components(&declarations.iter().map(uses).collect::<Vec<_>>()) {
            members.sort_by_key(|&member| &declarations[member].name);
            let mut group: Vec<Declaration> = members.iter().map(|&member| declarations[member].clone()).collect();
            for (_, field) in group.iter_mut().flat_map(|it| &mut it.constructors).flat_map(|it| &mut it.1) {
                *field = field.replacing(&|name| sorts[*places.get(name)?].clone());
            }
            let group = GROUPS.intern(group);
            for (position, member) in members.into_iter().enumerate() {
                sorts[member] = Some(Sort::new(SortKind::Datatype(Datatype { group: group.clone(), position }))?);
            }
        }
        Ok(sorts.into_iter().flatten().collect())
    }

    /// Its SMT-LIB text, where `name` gives that of each declared sort and datatype.
    pub(super) fn written(&self, name: &dyn Fn(&Sort) -> String) -> String {
        let head = match self.kind() {
            SortKind::Bool => "Bool",
            SortKind::Int => "Int",
            SortKind::Real => "Real",
            SortKind::Character => "Unicode",
            SortKind::BitVector(width) => return format!("(_ BitVec {width})"),
            SortKind::Array(..) => "Array",
            SortKind::Set(_) => "FiniteSet",
            SortKind::Bag(_) => "Bag",
            SortKind::Sequence(item) if *item.kind() == SortKind::Character => return "String".to_owned(),
            SortKind::Sequence(_) => "Seq",
            SortKind::Tuple(fields) if fields.is_empty() => "UnitTuple",
            SortKind::Tuple(_) => "Tuple",
            SortKind::Declared(_) | SortKind::Datatype(_) => return name(self),
        };
        let parts: Vec<String> = self.kind().arguments().iter().map(|part| with_stack(|| part.written(name))).collect();
        if parts.is_empty() { head.to_owned() } else { format!("({head} {})", parts.join(" ")) }
    }

    /// The name of a declared sort or a datatype.
    pub fn name(&self) -> Option<&str> {
        match self.kind() {
            SortKind::Declared(name) => Some(name),
            SortKind::Datatype(datatype) => Some(&datatype.declaration().name),
            _ => None,
        }
    }
}

impl SortKind {
    /// The sorts that it is written with.
    pub fn arguments(&self) -> Vec<&Sort> {
        match self {
            SortKind::Array(index, value) => vec![index, value],
            SortKind::Set(part) | SortKind::Bag(part) | SortKind::Sequence(part) => vec![part],
            SortKind::Tuple(fields) => fields.iter().collect(),
            _ => Vec::new(),
        }
    }

    fn map(&self, change: impl Fn(&Sort) -> Sort) -> SortKind {
        match self {
            SortKind::Array(index, value) => SortKind::Array(change(index), change(value)),
            SortKind::Set(element) => SortKind::Set(change(element)),
            SortKind::Bag(element) => SortKind::Bag(change(element)),
            SortKind::Sequence(item) => SortKind::Sequence(change(item)),
            SortKind::Tuple(fields) => SortKind::Tuple(fields.iter().map(change).collect()),
            other => other.clone(),
        }
    }
}

impl Declaration {
    fn fields(&self) -> impl Iterator<Item = &Sort> {
        self.constructors.iter().flat_map(|constructor| &constructor.1).map(|field| &field.1)
    }
}

impl Datatype {
    pub(super) fn declaration(&self) -> &Declaration {
        &self.group[self.position]
    }

    fn member(&self, position: usize) -> Sort {
        Sort::of(SortKind::Datatype(Datatype { group: self.group.clone(), position }))
    }

    /// It and the datatypes that it is mutually recursive with.
    pub(super) fn members(&self) -> Vec<Sort> {
        (0..self.group.len()).map(|position| self.member(position)).collect()
    }

    /// The name and the sort of each field of the constructor at `position`.
    pub(super) fn fields(&self, position: usize) -> Vec<(&str, Sort)> {
        let member = |name: &str| Some(self.member(self.group.binary_search_by_key(&name, |it| &it.name).ok()?));
        let fields = &self.declaration().constructors[position].1;
        fields.iter().map(|(name, sort)| (name.as_str(), sort.replacing(&member))).collect()
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.written(&|sort| print::symbol(sort.name().unwrap_or_default()).into_owned()))
    }
}

impl fmt::Debug for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Debug for Datatype {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.declaration().fmt(formatter)
    }
}
