//! Sort inference for a language without sorts.
//!
//! Values that may be compared fall into one class, and a class collects the kinds of value that it
//! must hold. So unification never fails: a class of one kind gets that kind's sort, and any other
//! a datatype with a constructor for each kind.
//!
//! A typed goal uses the same classes. There a class has the kinds of one type, and to join two types is a [`Clash`].
//!
//! Invariant: in an untyped goal every sort is infinite. A value of a kind that a class lacks could only be told from a
//! fresh value of the class by a test that must fail, and such a test adds [`Kind::Other`].

use crate::base::collections::{HashMap, HashSet, Partition, typed_id, with_stack};
use crate::logic::term::{Constructor, SortId, Sorts};
use std::collections::BTreeMap;

typed_id!(ClassId);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Integer,
    Set,
    Tuple(usize),
    /// A constant or a compound term, with its number of arguments.
    Named(String, usize),
    /// Endless values that are neither integers, sets nor pairs, nor anything that the goal names.
    Other,
    /// The endless elements of a basic type. Integers stand for them.
    Basic(String),
}

impl Kind {
    pub const PAIR: Kind = Kind::Tuple(2);

    fn part_count(&self) -> usize {
        match self {
            Kind::Integer | Kind::Other | Kind::Basic(_) => 0,
            Kind::Set => 1,
            Kind::Tuple(count) | Kind::Named(_, count) => *count,
        }
    }
}

/// Two types that a typed goal needs to be one.
pub struct Clash {
    pub found: String,
    pub wanted: String,
}

/// A type is described down to this depth.
const DESCRIBED_DEPTH: usize = 6;

#[derive(Default)]
pub struct Classes {
    pub is_typed: bool,
    /// The first that has not been reported.
    pub clash: Option<Clash>,
    /// The name of each constructor's type.
    pub type_names: HashMap<Kind, String>,
    partition: Partition,
    /// For each class's representative: its kinds, each with the classes of its parts.
    kinds: Vec<BTreeMap<Kind, Vec<ClassId>>>,
}

impl Classes {
    pub fn fresh(&mut self) -> ClassId {
        self.kinds.push(BTreeMap::new());
        ClassId::new(self.kinds.len() - 1)
    }

    fn find(&mut self, class: ClassId) -> ClassId {
        ClassId::new(self.partition.find(class.index()))
    }

    /// Makes `class` hold values of `kind`, and returns the classes of their parts.
    pub fn include(&mut self, class: ClassId, kind: Kind) -> Vec<ClassId> {
        let class = self.find(class);
        if let Some(parts) = self.kinds[class].get(&kind) {
            return parts.clone();
        }
        let parts: Vec<ClassId> = (0..kind.part_count()).map(|_| self.fresh()).collect();
        if self.is_typed && !self.kinds[class].is_empty() {
            let wanted = self.with_kinds([(kind, parts.clone())]);
            self.unify(class, wanted);
        } else {
            self.kinds[class].insert(kind, parts.clone());
        }
        parts
    }

    /// A new class of these kinds, each with the classes of its parts.
    pub fn with_kinds(&mut self, kinds: impl IntoIterator<Item = (Kind, Vec<ClassId>)>) -> ClassId {
        self.kinds.push(kinds.into_iter().collect());
        ClassId::new(self.kinds.len() - 1)
    }

    pub fn kinds(&mut self, class: ClassId) -> &BTreeMap<Kind, Vec<ClassId>> {
        let class = self.find(class);
        &self.kinds[class]
    }

    /// The type of `class`, with `_` for what is not known of it.
    fn describe(&mut self, class: ClassId, depth: usize) -> String {
        let Some((kind, parts)) = self.kinds(class).clone().pop_first().filter(|_| depth > 0) else {
            return "_".to_owned();
        };
        let mut list = || parts.iter().map(|&part| self.describe(part, depth - 1)).collect::<Vec<_>>().join(",");
        match &kind {
            Kind::Integer => "int".to_owned(),
            Kind::Set => format!("set({})", list()),
            Kind::Tuple(_) => format!("[{}]", list()),
            Kind::Basic(name) => name.clone(),
            Kind::Named(..) | Kind::Other => self.type_names.get(&kind).cloned().unwrap_or_default(),
        }
    }

    /// Whether two classes have, at some depth, kinds of different types.
    fn differ(&mut self, left: ClassId, right: ClassId) -> bool {
        let mut seen = HashSet::default();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            let mut sides = [&self.kinds[left], &self.kinds[right]];
            sides.sort_by_key(|kinds| kinds.len());
            let Some((kind, parts)) = sides[0].first_key_value().filter(|_| left != right) else { continue };
            let Some(others) = sides[1].get(kind) else { return true };
            pending.extend(parts.iter().copied().zip(others.iter().copied()).filter(|&pair| seen.insert(pair)));
        }
        false
    }

    /// Whether `class` holds no sets, and is either known to hold something else or is that of `keys`.
    pub fn is_key(&mut self, class: ClassId, keys: Option<ClassId>) -> bool {
        let class = self.find(class);
        let keys = keys.map(|keys| self.find(keys));
        !self.kinds[class].contains_key(&Kind::Set) && (!self.kinds[class].is_empty() || keys == Some(class))
    }

    pub fn unify(&mut self, found: ClassId, wanted: ClassId) {
        if self.is_typed && self.clash.is_none() && self.differ(found, wanted) {
            let [found, wanted] = [found, wanted].map(|class| self.describe(class, DESCRIBED_DEPTH));
            self.clash = Some(Clash { found, wanted });
        }
        let mut pending = vec![(found, wanted)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            if left == right {
                continue;
            }
            let mut sides = [left, right].map(|class| std::mem::take(&mut self.kinds[class]));
            sides.sort_by_key(BTreeMap::len);
            let [fewer, mut merged] = sides;
            for (kind, parts) in fewer {
                let kept = merged.entry(kind).or_insert_with(|| parts.clone());
                pending.extend(kept.iter().copied().zip(parts));
            }
            self.partition.join(left.index(), right.index());
            self.kinds[left.min(right)] = merged;
        }
    }

    /// Gives every class its sort.
    pub fn settle(&mut self, sorts: &mut Sorts) -> Sorting {
        let roots = self.compress();
        let mixed = self.mixed();
        let mut sorting =
            Sorting { roots, kinds: self.kinds.clone(), sorts: HashMap::default(), positions: HashMap::default() };
        for &class in &mixed {
            let name = self.kinds[class].keys().next().and_then(|kind| self.type_names.get(kind));
            if name.is_none() {
                sorting.kinds[class].entry(Kind::Integer).or_default();
            }
            sorting.sorts.insert(class, sorts.declare_datatype(name.map_or("Mixed", String::as_str), Vec::new()));
        }
        let other = sorting.unused_name();
        mixed.into_iter().for_each(|class| sorting.define(class, &other, sorts));
        sorting
    }

    /// Whether some class is a part of itself, as no type is.
    pub fn has_cycle(&mut self) -> bool {
        self.compress();
        !self.cyclic().is_empty()
    }

    /// Makes every part a representative, and returns that of each class.
    fn compress(&mut self) -> Vec<ClassId> {
        let roots: Vec<ClassId> = (0..self.kinds.len()).map(|index| self.find(ClassId::new(index))).collect();
        self.kinds.iter_mut().flat_map(BTreeMap::values_mut).flatten().for_each(|part| *part = roots[*part]);
        roots
    }

    /// A class of each cycle.
    fn cyclic(&self) -> HashSet<ClassId> {
        let mut seen = HashSet::default();
        let mut open = HashSet::default();
        let mut cyclic = HashSet::default();
        let mut pending: Vec<(ClassId, bool)> = (0..self.kinds.len()).map(|it| (ClassId::new(it), false)).collect();
        while let Some((class, is_left)) = pending.pop() {
            if is_left {
                open.remove(&class);
            } else if seen.insert(class) {
                open.insert(class);
                pending.push((class, true));
                pending.extend(self.kinds[class].values().flatten().map(|&part| (part, false)));
            } else if open.contains(&class) {
                cyclic.insert(class);
            }
        }
        cyclic
    }

    /// The classes that need a datatype: for their kinds, or to break a cycle through themselves.
    fn mixed(&self) -> Vec<ClassId> {
        let cyclic = self.cyclic();
        let is_mixed = |class: &ClassId| {
            let kinds = &self.kinds[*class];
            kinds.len() > 1 || cyclic.contains(class) || kinds.keys().any(|kind| matches!(kind, Kind::Named(..)))
        };
        (0..self.kinds.len()).map(ClassId::new).filter(is_mixed).collect()
    }
}

/// The outcome of inference.
pub struct Sorting {
    roots: Vec<ClassId>,
    kinds: Vec<BTreeMap<Kind, Vec<ClassId>>>,
    sorts: HashMap<ClassId, SortId>,
    positions: HashMap<(ClassId, Kind), u32>,
}

impl Sorting {
    /// A class of no kind holds integers.
    pub fn sort(&mut self, class: ClassId, sorts: &mut Sorts) -> SortId {
        let class = self.roots[class];
        if let Some(&sort) = self.sorts.get(&class) {
            return sort;
        }
        let kind = self.kinds[class].keys().next().cloned().unwrap_or(Kind::Integer);
        let sort = with_stack(|| self.sort_of_kind(class, &kind, sorts));
        self.sorts.insert(class, sort);
        sort
    }

    /// The sort of the integers, the sets or the tuples of `class`, before any constructor marks them.
    pub fn sort_of_kind(&mut self, class: ClassId, kind: &Kind, sorts: &mut Sorts) -> SortId {
        let parts = self.part_sorts(class, kind, sorts);
        match kind {
            Kind::Set => sorts.set(parts[0]),
            Kind::Tuple(_) => sorts.tuple(&parts),
            _ => SortId::INT,
        }
    }

    /// The representative of `class`, and its kinds in the order of their constructors.
    pub fn kinds(&self, class: ClassId) -> (ClassId, &BTreeMap<Kind, Vec<ClassId>>) {
        (self.roots[class], &self.kinds[self.roots[class]])
    }

    pub fn parts(&self, class: ClassId, kind: &Kind) -> Vec<ClassId> {
        self.kinds[self.roots[class]].get(kind).cloned().unwrap_or_default()
    }

    /// The constructor that marks `kind`, if `class` has a datatype.
    pub fn constructor(&self, class: ClassId, kind: &Kind) -> Option<u32> {
        self.positions.get(&(self.roots[class], kind.clone())).copied()
    }

    fn part_sorts(&mut self, class: ClassId, kind: &Kind, sorts: &mut Sorts) -> Vec<SortId> {
        self.parts(class, kind).into_iter().map(|part| self.sort(part, sorts)).collect()
    }

    /// A constructor that only marks a kind has no name.
    fn define(&mut self, class: ClassId, other: &str, sorts: &mut Sorts) {
        let mut constructors = Vec::new();
        for kind in self.kinds[class].keys().cloned().collect::<Vec<_>>() {
            let (name, fields) = match &kind {
                Kind::Named(name, _) => (name.as_str(), self.part_sorts(class, &kind, sorts)),
                Kind::Other => (other, vec![SortId::INT]),
                _ => ("", vec![self.sort_of_kind(class, &kind, sorts)]),
            };
            let fields = fields.into_iter().map(|field| (String::new(), field)).collect();
            constructors.push(Constructor { name: name.to_owned(), fields });
            self.positions.insert((class, kind), constructors.len() as u32 - 1);
        }
        sorts.define_constructors(self.sorts[&class], constructors);
    }

    fn unused_name(&self) -> String {
        let used: HashSet<&Kind> = self.kinds.iter().flat_map(BTreeMap::keys).collect();
        let mut name = "n".to_owned();
        while used.contains(&Kind::Named(name.clone(), 1)) {
            name.push('_');
        }
        name
    }
}
