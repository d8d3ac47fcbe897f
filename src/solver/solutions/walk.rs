//! A random walk from one solution to a distant one, by evaluation alone.
//!
//! Each place in turn gets new values, by the boldest move that leaves the query true. Invariant: the walk stands on a
//! solution.

use super::members::{Piece, pieces};
use super::neighbours::Neighbourhood;
use super::places::Place;
use crate::base::collections::{HashMap, with_stack};
use crate::base::limits::{Reason, within_reach};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::Solver;
use fastrand::Rng;

pub struct Walk<'a> {
    pub solver: &'a mut Solver,
    pub query: &'a Neighbourhood,
    /// What the walk must keep true besides the query.
    pub kept: TermId,
    pub places: &'a [Place],
    /// How many of the `values` have a place.
    pub roots: usize,
    pub random: &'a mut Rng,
    pub values: Vec<TermId>,
}

/// What a move puts at a place that has some value. None leaves it as it is.
type Edit<'a> = &'a mut dyn FnMut(&mut Terms, usize, TermId) -> Option<TermId>;

#[derive(Clone, Copy)]
enum Move {
    /// Every value at the place is drawn anew.
    Redraw,
    /// Each gets a new name, which it also gets at the places with the same range, as a key that is referred to must.
    Rename,
    /// Each is taken from another place with the same range, as a reference must be.
    Refer,
    RedrawOne,
}

/// A number between the ends, in steps of one.
pub fn draw(random: &mut Rng, (low, high): (Number, Number)) -> Number {
    let count = (&high - &low).floor() + Number::ONE;
    low + (Number::from(random.i64(0..1 << 62)) * count).div_euclid(&Number::from(1i64 << 62))
}

impl Walk<'_> {
    /// Visits each place, and returns those that have values but could not be changed.
    pub fn run(&mut self) -> Result<Vec<usize>, Reason> {
        let mut order: Vec<usize> = (0..self.places.len()).collect();
        self.random.shuffle(&mut order);
        let mut frozen = Vec::new();
        for place in order {
            let found = self.occurrences(|at| at == place)?;
            if !found.is_empty() && self.is_drawn(place) && !self.change(place, &found)? {
                frozen.push(place);
            }
        }
        Ok(frozen)
    }

    /// Whether the values at a place are drawn, and not made of other places.
    fn is_drawn(&self, place: usize) -> bool {
        let Place { term, ends, .. } = &self.places[place];
        let terms = &self.solver.terms;
        match terms.kind(*term) {
            SortKind::Int | SortKind::Real | SortKind::BitVector(_) => ends[0].is_none() || ends[0] != ends[1],
            kind => kind == SortKind::Bool || terms.sorts.enumeration_size(terms.sort(*term)).is_some_and(|it| it > 1),
        }
    }

    fn change(&mut self, place: usize, found: &[TermId]) -> Result<bool, Reason> {
        let (places, terms) = (self.places, &self.solver.terms);
        let is_alike = |other: &Place| {
            other.ends == places[place].ends && terms.sort(other.term) == terms.sort(places[place].term)
        };
        let alike: Vec<bool> = places.iter().map(is_alike).collect();
        let referred = self.occurrences(|at| at != place && alike[at])?;
        for kind in [Move::Redraw, Move::Rename, Move::Refer, Move::RedrawOne, Move::RedrawOne] {
            if referred.is_empty() && matches!(kind, Move::Rename | Move::Refer) {
                continue;
            }
            let random = &mut self.random.fork();
            let chosen = found[random.usize(..found.len())];
            let mut names = HashMap::default();
            let moved = self.edited(&mut |terms, at, value| match kind {
                Move::Rename if alike[at] && found.contains(&value) => {
                    Some(*names.entry(value).or_insert_with(|| fresh_value(terms, random, &places[place])))
                }
                _ if at != place => None,
                Move::Refer => Some(referred[random.usize(..referred.len())]),
                Move::RedrawOne if value != chosen => None,
                _ => Some(fresh_value(terms, random, &places[place])),
            })?;
            if moved == self.values || within_reach(self.query.holds(self.solver, &moved, self.kept))? == Some(true) {
                self.values = moved;
                if !matches!(kind, Move::Rename) || found.len() == 1 {
                    return Ok(true);
                }
            }
        }
        Ok(self.occurrences(|at| at == place)? != found)
    }

    fn occurrences(&mut self, is_wanted: impl Fn(usize) -> bool) -> Result<Vec<TermId>, Reason> {
        let mut found = Vec::new();
        self.edited(&mut |_, at, value| {
            found.extend(is_wanted(at).then_some(value));
            None
        })?;
        Ok(found)
    }

    fn edited(&mut self, edit: Edit) -> Result<Vec<TermId>, Reason> {
        let mut values = self.values.clone();
        for (place, value) in values.iter_mut().enumerate().take(self.roots) {
            *value = self.edit(place, *value, edit)?;
        }
        Ok(values)
    }

    fn edit(&mut self, place: usize, value: TermId, edit: Edit) -> Result<TermId, Reason> {
        let parts = &self.places[place].parts;
        let terms = &mut self.solver.terms;
        if let Some(changed) = edit(terms, place, value) {
            return Ok(changed);
        }
        let (op, sort) = (terms.op(value), terms.sort(value));
        let (inner, places): (Vec<TermId>, &[usize]) = match (op, terms.kind(value)) {
            _ if parts.is_empty() => return Ok(value),
            (Op::Construct(constructor), _) => (terms.arguments(value).to_vec(), &parts[constructor as usize]),
            (_, SortKind::Sequence(_)) => (terms.items(value).unwrap_or_default().to_vec(), &parts[0]),
            (_, SortKind::Set(_)) => {
                let listed = |piece| if let Piece::Element(element) = piece { Some(element) } else { None };
                let members: Option<Vec<TermId>> = pieces(self.solver, value)?.into_iter().map(listed).collect();
                (members.filter(|it| it.len() <= tuning().walked_members).unwrap_or_default(), &parts[0])
            }
            _ => return Ok(value),
        };
        let edited =
            inner.iter().zip(places.iter().cycle()).map(|(&part, &at)| with_stack(|| self.edit(at, part, edit)));
        let mut edited: Vec<TermId> = edited.collect::<Result<_, _>>()?;
        let terms = &mut self.solver.terms;
        Ok(match terms.kind(value) {
            _ if inner.is_empty() => value,
            SortKind::Sequence(_) => terms.sequence(&edited, sort),
            SortKind::Set(_) => {
                edited.push(terms.make(Op::SetEmpty, &[], sort));
                terms.build(Op::SetInsert, &edited)
            }
            _ => terms.make(op, &edited, sort),
        })
    }
}

fn fresh_value(terms: &mut Terms, random: &mut Rng, place: &Place) -> TermId {
    let sort = terms.sort(place.term);
    match terms.sorts.enumeration_size(sort) {
        Some(count) => terms.make(Op::Construct(random.u32(..count as u32)), &[], sort),
        None if sort == SortId::BOOL => TermId::from_bool(random.bool()),
        None => {
            let number = draw(random, place.span(tuning().spread_width));
            if sort.is_numeric() { terms.number(number, sort) } else { terms.bits(number, sort) }
        }
    }
}
