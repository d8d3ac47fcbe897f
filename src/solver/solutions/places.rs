//! The places in a solution: each observed term, the fields of a record, and the members of a collection.
//!
//! Invariant: a place comes after the one that holds it.

use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{BagOp, BitsOp, Op, SeqOp, SortKind, TermId, Terms};

pub struct Place {
    /// What stands there. In a collection that is the member that a fresh constant picks.
    pub term: TermId,
    /// The formulas under which `term` is a part of the solution.
    pub context: Vec<TermId>,
    /// Those fresh constants.
    pub witnesses: Vec<TermId>,
    /// The places of the fields of each constructor. A collection has one constructor with one field.
    pub parts: Vec<Vec<usize>>,
    /// The number that stands there, or the size of the collection.
    pub measure: Option<TermId>,
    /// The least and the greatest value of the measure, where those are known.
    pub ends: [Option<Number>; 2],
    depth: usize,
}

impl Place {
    fn new(terms: &mut Terms, term: TermId, context: Vec<TermId>, witnesses: Vec<TermId>, depth: usize) -> Place {
        let measure = match terms.kind(term) {
            SortKind::Int | SortKind::Real => Some(term),
            SortKind::BitVector(_) => Some(terms.build(Op::Bits(BitsOp::ToNatural), &[term])),
            _ => terms.size_of(term),
        };
        Place { term, context, witnesses, parts: Vec::new(), measure, ends: [None, None], depth }
    }

    /// The ends of the numbers to draw from. A range without an end is given one.
    pub fn span(&self, width: i64) -> (Number, Number) {
        let width = Number::from(width);
        match self.ends.clone() {
            [Some(low), Some(high)] => (low, high),
            [Some(low), None] => (low.clone(), low + width),
            [None, Some(high)] => (&high - &width, high),
            [None, None] => (-&width, width),
        }
    }

    /// The places directly within this one, by constructor.
    fn inner(&self, terms: &mut Terms) -> Vec<Vec<Place>> {
        let whole = self.term;
        let part = |terms: &mut Terms, term, conditions: &[TermId], witness: &[TermId]| {
            let (context, witnesses) = ([&self.context, conditions].concat(), [&self.witnesses, witness].concat());
            Place::new(terms, term, context, witnesses, self.depth + 1)
        };
        match terms.kind(whole) {
            kind @ (SortKind::Set(element) | SortKind::Bag(element)) => {
                let member = terms.fresh_constant("member", element);
                let set =
                    if kind == SortKind::Bag(element) { terms.build(Op::Bag(BagOp::ToSet), &[whole]) } else { whole };
                let belongs = terms.build(Op::SetMember, &[member, set]);
                vec![vec![part(terms, member, &[belongs], &[member])]]
            }
            SortKind::Sequence(_) => {
                let zero = terms.integer(0);
                let index = terms.fresh_constant("index", terms.sort(zero));
                let length = terms.build(Op::Seq(SeqOp::Length), &[whole]);
                let bounds = [terms.build(Op::LessEqual, &[zero, index]), terms.build(Op::Less, &[index, length])];
                let item = terms.build(Op::Seq(SeqOp::Nth), &[whole, index]);
                vec![vec![part(terms, item, &bounds, &[index])]]
            }
            _ => {
                let count = terms.sorts[terms.sort(whole)].constructors.len() as u32;
                let fields = |constructor| {
                    let test = Vec::from_iter((count > 1).then(|| terms.build(Op::Test(constructor), &[whole])));
                    terms.fields(whole, constructor).into_iter().map(|field| part(terms, field, &test, &[])).collect()
                };
                (0..count).map(fields).collect()
            }
        }
    }
}

/// The places of the `observed` terms, which come first, as far as the limits on their depth and number go.
pub fn places(terms: &mut Terms, observed: &[TermId]) -> Vec<Place> {
    let mut places: Vec<Place> = observed.iter().map(|&it| Place::new(terms, it, Vec::new(), Vec::new(), 0)).collect();
    let mut next = 0;
    while next < places.len() && places.len() < tuning().spread_places && places[next].depth < tuning().bounded_depth {
        for fields in places[next].inner(terms) {
            let positions = (places.len()..places.len() + fields.len()).collect();
            places[next].parts.push(positions);
            places.extend(fields);
        }
        next += 1;
    }
    places
}
