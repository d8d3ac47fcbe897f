//! The values of a sort, numbered.
//!
//! Invariant: different numbers give different values, and the numbers below a finite sort's size
//! give all its values. In an infinite sort that holds numbers, the values from the first on make
//! up a run.

use super::{MapValue, SetValue, Value, graphs};
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::Number;
use crate::logic::term::{Extent, SortId, SortKind, Sorts};

/// The sorts, with the size of each declared one.
#[derive(Clone, Copy)]
pub struct Domains<'a> {
    pub sorts: &'a Sorts,
    /// A declared sort that is not here has one element.
    pub sizes: &'a HashMap<SortId, Number>,
    /// Whether declared sorts count as infinite, whatever their sizes.
    pub growing: bool,
}

impl Domains<'_> {
    /// No more values than this are made one by one.
    pub const MOST_LISTED: usize = 1 << 16;

    pub fn extent(&self, sort: SortId) -> Extent {
        let declared = |sort| Extent::Finite(self.sizes.get(&sort).cloned().unwrap_or(Number::ONE));
        self.sorts.extent_given(sort, &|sort| if self.growing { Extent::Infinite } else { declared(sort) })
    }

    /// Every value of `sort`, if there are at most `most`.
    pub fn all(&self, sort: SortId, most: usize) -> Option<Vec<Value>> {
        let Extent::Finite(size) = self.extent(sort) else { return None };
        let size = size.to_usize().filter(|&size| size <= most)?;
        (0..size).map(|number| self.nth(sort, &number.into())).collect()
    }

    /// Some value of `sort`, always the same, and a small one.
    pub fn simplest(&self, sort: SortId) -> Value {
        self.simplest_among(sort, &mut HashMap::default()).expect("every sort is well founded")
    }

    /// The first constructor of `sort` that has fields, with the simplest value in each.
    pub fn shallowest_compound(&self, sort: SortId) -> Option<Value> {
        let mut constructors = self.sorts[sort].constructors.iter().zip(0..);
        let (constructor, position) = constructors.find(|(constructor, _)| !constructor.fields.is_empty())?;
        Some(Value::Data(position, constructor.fields.iter().map(|field| self.simplest(field.1)).collect()))
    }

    /// `met` has the values of the datatypes so far, and none for those that are being built.
    fn simplest_among(&self, sort: SortId, met: &mut HashMap<SortId, Option<Value>>) -> Option<Value> {
        Some(match self.sorts[sort].kind {
            SortKind::Bool => Value::Bool(false),
            SortKind::Int | SortKind::Real => Value::Number(Number::ZERO),
            SortKind::Declared => Value::Abstract(Number::ZERO),
            SortKind::Set(_) => SetValue::default().into(),
            SortKind::Bag(_) | SortKind::Sequence(_) => Value::graph(SetValue::default()),
            SortKind::BitVector(_) | SortKind::Character => self.nth(sort, &Number::ZERO)?,
            SortKind::Array(index, value) => {
                self.map(index, with_stack(|| self.simplest_among(value, met))?, Vec::new())
            }
            SortKind::Tuple | SortKind::Datatype => return self.simplest_data(sort, met),
        })
    }

    fn simplest_data(&self, sort: SortId, met: &mut HashMap<SortId, Option<Value>>) -> Option<Value> {
        if let Some(known) = met.get(&sort) {
            return known.clone();
        }
        met.insert(sort, None);
        let found = self.sorts[sort].constructors.iter().zip(0..).find_map(|(constructor, position)| {
            let fields = constructor.fields.iter().map(|field| with_stack(|| self.simplest_among(field.1, met)));
            Some(Value::Data(position, fields.collect::<Option<_>>()?))
        });
        match &found {
            Some(_) => met.insert(sort, found.clone()),
            None => met.remove(&sort),
        };
        found
    }

    /// The value of `sort` whose parts, other than tuples, are `leaves`.
    pub fn assemble(&self, sort: SortId, leaves: &mut std::slice::Iter<Value>) -> Value {
        match &self.sorts[sort] {
            tuple if tuple.kind == SortKind::Tuple => {
                Value::tuple(tuple.arguments.iter().map(|&field| with_stack(|| self.assemble(field, leaves))))
            }
            _ => leaves.next().cloned().unwrap_or_else(|| self.simplest(sort)),
        }
    }

    /// The map over `index` that is `default` everywhere but at `points`, whose keys ascend.
    pub fn map(&self, index: SortId, default: Value, points: Vec<(Value, Value)>) -> Value {
        self.settle(index, MapValue::pointwise(default, points, index == SortId::INT))
    }

    /// Gives a map over a finite sort its proper default: the commonest value, and the least of those.
    pub fn settle(&self, index: SortId, map: MapValue) -> Value {
        let domains = Domains { growing: false, ..*self };
        let is_crowded =
            |points: usize| matches!(domains.extent(index), Extent::Finite(size) if size <= (2 * points).into());
        let keys = (!map.pieces().is_empty() && is_crowded(map.pieces().len())).then(|| domains.all(index, usize::MAX));
        let Some(Some(keys)) = keys else { return map.into() };
        let mut points: Vec<(Value, Value)> = keys.into_iter().map(|key| (key.clone(), map.at(&key))).collect();
        points.sort_by(|one, other| other.1.cmp(&one.1));
        let commonest = points.chunk_by(|one, other| one.1 == other.1).max_by_key(|alike| alike.len());
        let default = commonest.map_or(map.default, |alike| alike[0].1.clone());
        points.sort();
        MapValue::pointwise(default, points, false).into()
    }

    pub fn nth(&self, sort: SortId, number: &Number) -> Option<Value> {
        let finite = match self.extent(sort) {
            Extent::Finite(size) if *number >= size => return None,
            extent => extent != Extent::Infinite,
        };
        with_stack(|| match self.sorts[sort].kind {
            SortKind::Bool => Some(Value::Bool(number.is_one())),
            SortKind::Int | SortKind::Real => Some(Value::Number(number.clone())),
            SortKind::Declared => Some(Value::Abstract(number.clone())),
            SortKind::BitVector(_) => Some(Value::Bits(number.clone())),
            // Letters come first, for they read best.
            SortKind::Character => {
                Some(Value::Bits((number + Number::from(i64::from(b'a'))).rem_euclid(&Sorts::CHARACTERS.into())))
            }
            SortKind::Bag(element) => Some(graphs::bag([(self.simplest(element), number.clone())])),
            SortKind::Sequence(item)
                if self.extent(item) == Extent::Infinite && !self.sorts.reachable(item).contains(&sort) =>
            {
                Some(Value::graph(SetValue::listed(vec![Value::tuple([Number::ZERO.into(), self.nth(item, number)?])])))
            }
            SortKind::Sequence(item) => {
                let mut rest = number.clone();
                let mut items = Vec::new();
                while !rest.is_zero() && items.len() < Self::MOST_LISTED {
                    rest -= Number::ONE;
                    let digit = if matches!(self.extent(item), Extent::Finite(_)) {
                        self.take_digit(item, &mut rest)?
                    } else {
                        self.simplest(item)
                    };
                    items.push(Value::tuple([Number::from(items.len()).into(), digit]));
                }
                rest.is_zero().then(|| Value::graph(SetValue::listed(items)))
            }
            SortKind::Set(element) if finite => {
                let bits = self.digits(element, SortId::BOOL, number)?;
                Some(SetValue::listed(bits.into_iter().filter(|bit| bit.1.is_true()).map(|bit| bit.0).collect()).into())
            }
            SortKind::Set(element) => Some(SetValue::listed(vec![self.nth(element, number)?]).into()),
            SortKind::Array(index, value) if finite => {
                Some(self.map(index, self.nth(value, &Number::ZERO)?, self.digits(index, value, number)?))
            }
            SortKind::Array(index, value) if self.extent(value) == Extent::Infinite => {
                Some(self.map(index, self.nth(value, number)?, Vec::new()))
            }
            SortKind::Array(index, value) => {
                let point = (self.nth(index, number)?, self.nth(value, &Number::ONE)?);
                Some(self.map(index, self.nth(value, &Number::ZERO)?, vec![point]))
            }
            SortKind::Tuple | SortKind::Datatype if finite => self.nth_of_finite(sort, number.clone()),
            SortKind::Tuple | SortKind::Datatype => self.nth_of_infinite(sort, number),
        })
    }

    /// The digits of `number`, as values of `digit`, each under its place, a value of `place`.
    fn digits(&self, place: SortId, digit: SortId, number: &Number) -> Option<Vec<(Value, Value)>> {
        let mut rest = number.clone();
        let mut digits = Vec::new();
        while !rest.is_zero() {
            digits.push((self.nth(place, &digits.len().into())?, self.take_digit(digit, &mut rest)?));
        }
        digits.sort();
        Some(digits)
    }

    fn take_digit(&self, sort: SortId, rest: &mut Number) -> Option<Value> {
        let Extent::Finite(base) = self.extent(sort) else { return self.nth(sort, &std::mem::take(rest)) };
        let digit = rest.rem_euclid(&base);
        *rest = rest.div_euclid(&base);
        self.nth(sort, &digit)
    }

    fn nth_of_finite(&self, sort: SortId, mut number: Number) -> Option<Value> {
        for (constructor, position) in self.sorts[sort].constructors.iter().zip(0..) {
            let extents = constructor.fields.iter().map(|field| self.extent(field.1));
            match extents.fold(Extent::Finite(Number::ONE), Extent::times) {
                Extent::Finite(size) if number >= size => number -= size,
                _ => {
                    let fields = constructor.fields.iter().map(|field| self.take_digit(field.1, &mut number));
                    return Some(Value::Data(position, fields.collect::<Option<_>>()?));
                }
            }
        }
        None
    }

    /// Varies one field. It follows the shortest path of fields to an infinite sort that does not
    /// lead back, or else goes `number` times round the shortest cycle.
    fn nth_of_infinite(&self, sort: SortId, number: &Number) -> Option<Value> {
        let leads_back = |part: SortId| self.sorts.reachable(part).contains(&sort);
        if let Some(path) = self.path(sort, |part| {
            self.extent(part) == Extent::Infinite
                && (!leads_back(part) || matches!(self.sorts[part].kind, SortKind::Bag(_) | SortKind::Sequence(_)))
        }) {
            return Some(self.wrap(&path, self.nth(path.last()?.part, number)?));
        }
        let cycle = self.path(sort, |part| part == sort)?;
        let turns = number.to_usize()?;
        (turns <= Self::MOST_LISTED / 8)
            .then(|| (0..turns).fold(self.simplest(sort), |inner, _| self.wrap(&cycle, inner)))
    }

    fn path(&self, from: SortId, is_goal: impl Fn(SortId) -> bool) -> Option<Vec<Descent>> {
        let mut paths = vec![(from, Vec::new())];
        let mut next = 0;
        while let Some((sort, path)) = paths.get(next).cloned() {
            for descent in self.descents(sort) {
                let path = [&path[..], &[descent]].concat();
                if is_goal(descent.part) {
                    return Some(path);
                }
                if paths.iter().all(|known| known.0 != descent.part) {
                    paths.push((descent.part, path));
                }
            }
            next += 1;
        }
        None
    }

    fn descents(&self, sort: SortId) -> Vec<Descent> {
        if let SortKind::Set(part) | SortKind::Array(_, part) = self.sorts[sort].kind {
            return vec![Descent { sort, constructor: 0, field: 0, part }];
        }
        let constructors = self.sorts[sort].constructors.iter().enumerate();
        constructors
            .flat_map(|(constructor, declared)| {
                declared.fields.iter().enumerate().map(move |(field, part)| Descent {
                    sort,
                    constructor,
                    field,
                    part: part.1,
                })
            })
            .collect()
    }

    fn wrap(&self, path: &[Descent], inner: Value) -> Value {
        path.iter().rev().fold(inner, |inner, step| match self.sorts[step.sort].kind {
            SortKind::Set(_) => SetValue::listed(vec![inner]).into(),
            SortKind::Array(index, _) => self.map(index, inner, Vec::new()),
            _ => {
                let fields = self.sorts[step.sort].constructors[step.constructor].fields.iter().enumerate();
                let fields =
                    fields.map(|(field, part)| if field == step.field { inner.clone() } else { self.simplest(part.1) });
                Value::Data(step.constructor as u32, fields.collect())
            }
        })
    }
}

/// A step from a sort down to one of its fields, its members or its cells.
#[derive(Clone, Copy)]
struct Descent {
    sort: SortId,
    constructor: usize,
    field: usize,
    part: SortId,
}
