//! A path of interpretations, on which the declared symbols move at constant speeds as time passes.
//!
//! A number, a function's value or an array's cell becomes `x + t d`. A set of integers gains a range whose
//! ends move so. Another set may gain `t` new elements. Starts and speeds are symbols, for a query to choose.
//!
//! Invariant: whatever those symbols mean, and at each time, some model satisfies the premises of a [`Moment`].

use super::formulas::rebuild;
use crate::base::collections::HashMap;
use crate::logic::term::{Extent, Op, Origin, SortId, SortKind, SymbolId, TermId, Terms};

pub struct Path {
    /// That of the time. Only reals can move in real time.
    pub clock: SortId,
    roots: Vec<TermId>,
    /// The subterms of the roots.
    pub parts: Vec<TermId>,
    /// For each symbol that moves, the symbols that say how.
    speeds: HashMap<(SymbolId, usize), SymbolId>,
}

/// The terms of a path at one time.
pub struct Moment {
    pub images: HashMap<TermId, TermId>,
    /// The sets of new elements, and the formulas that say what these are.
    pub newcomers: Vec<TermId>,
    pub premises: Vec<TermId>,
}

impl Path {
    /// None if the roots have a symbol whose meaning depends on those of others.
    pub fn new(terms: &Terms, roots: Vec<TermId>, clock: SortId) -> Option<Path> {
        let parts = terms.subterms(&roots, |_| true);
        let is_dependent = |&term: &TermId| {
            matches!(terms.op(term), Op::SetUniverse | Op::SetComplement)
                || matches!(terms.origin(term), Some(Origin::Order { .. }))
        };
        let is_free = !terms.sorts.has_foreign() && !parts.iter().any(is_dependent);
        is_free.then_some(Path { clock, roots, parts, speeds: HashMap::default() })
    }

    pub fn at(&mut self, terms: &mut Terms, time: TermId) -> Moment {
        let mut moment = Moment { images: HashMap::default(), newcomers: Vec::new(), premises: Vec::new() };
        moment.images = rebuild(terms, &self.roots.clone(), |terms, term| match terms.op(term) {
            Op::Apply(symbol) if terms.origin(term) == Some(Origin::Declared) => {
                self.moved(terms, symbol, term, time, &mut moment)
            }
            _ => term,
        });
        moment
    }

    fn moved(
        &mut self,
        terms: &mut Terms,
        symbol: SymbolId,
        term: TermId,
        time: TermId,
        moment: &mut Moment,
    ) -> TermId {
        let sort = terms.sort(term);
        let clock = self.clock;
        let moves = |sort: SortId| sort == clock || sort == SortId::REAL;
        let mut speed = |terms: &mut Terms, which: usize, sort: SortId| {
            let parameters = terms.symbol(symbol).parameters.clone();
            let speed = *self.speeds.entry((symbol, which)).or_insert_with(|| terms.declare("speed", parameters, sort));
            terms.build(Op::Apply(speed), &terms.argument_list(term))
        };
        match terms.kind(term) {
            _ if moves(sort) => {
                let speed = speed(terms, 0, sort);
                advance(terms, term, time, speed)
            }
            SortKind::Array(index, cell) if moves(cell) => {
                let speeds = speed(terms, 0, sort);
                let index = terms.fresh_variable(index);
                let [start, speed] = [term, speeds].map(|array| terms.build(Op::Select, &[array, index]));
                let cell = advance(terms, start, time, speed);
                terms.build(Op::Lambda, &[index, cell])
            }
            SortKind::Set(SortId::INT) if clock == SortId::INT => {
                let [start, low, high] = [0, 1, 2].map(|which| speed(terms, which, SortId::INT));
                let [low, high] = [low, high].map(|speed| advance(terms, start, time, speed));
                let one = terms.integer(1);
                let low = terms.build(Op::Add, &[low, one]);
                let range = terms.build(Op::SetRange, &[low, high]);
                terms.build(Op::SetUnion, &[term, range])
            }
            SortKind::Set(element) if clock == SortId::INT && can_be_infinite(terms, element) => {
                let grows = speed(terms, 0, SortId::BOOL);
                let newcomers = self.newcomers(terms, sort, time, moment);
                let grown = terms.build(Op::SetUnion, &[term, newcomers]);
                terms.build(Op::Ite, &[grows, grown, term])
            }
            _ => term,
        }
    }

    /// A set of `time` elements, none of which is a constant or in a constant.
    fn newcomers(&self, terms: &mut Terms, sort: SortId, time: TermId, moment: &mut Moment) -> TermId {
        if let Some(&known) = moment.newcomers.iter().find(|&&set| terms.sort(set) == sort) {
            return known;
        }
        let set = terms.fresh_constant("newcomers", sort);
        let size = terms.build(Op::SetCard, &[set]);
        moment.newcomers.push(set);
        moment.premises.push(terms.build(Op::Equal, &[size, time]));
        for &part in &self.parts {
            let taken = match terms.sort(part) {
                _ if !terms.is_constant(part) => continue,
                own if own == sort => part,
                own if own == terms.element_sort(set) => terms.build(Op::SetSingleton, &[part]),
                _ => continue,
            };
            moment.premises.push(terms.build(Op::SetDisjoint, &[set, taken]));
        }
        set
    }
}

fn can_be_infinite(terms: &Terms, sort: SortId) -> bool {
    terms.sorts.extent_given(sort, &|_| Extent::Infinite) == Extent::Infinite
}

/// `start + time * speed`.
pub fn advance(terms: &mut Terms, start: TermId, time: TermId, speed: TermId) -> TermId {
    let time = if terms.sort(time) == terms.sort(speed) { time } else { terms.build(Op::ToReal, &[time]) };
    let way = terms.build(Op::Multiply, &[time, speed]);
    terms.build(Op::Add, &[start, way])
}
