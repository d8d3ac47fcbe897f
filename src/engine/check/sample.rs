//! Small random models, and a walk among them towards one in which some premises hold.
//!
//! Invariant: each model gives every symbol of the formulas a value of its sort, and the seed is
//! fixed, so a check gives the same verdict on every run. Values come from a narrow range, so that
//! terms are often equal and sets often overlap.

use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::Number;
use crate::logic::model::{Domains, Model, SetValue, TableKey, Value, graphs, table_key};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use fastrand::Rng;

/// How deep values nest before the simplest one is taken.
const MOST_DEPTH: usize = 4;
const MOST_NUMERAL_BITS: u64 = 6;

/// A symbol whose results a model chooses.
#[derive(Clone)]
pub struct Symbol {
    pub key: TableKey,
    parameters: Vec<SortId>,
    result: SortId,
}

/// The symbols of some formulas, and the sorts and numerals that their models draw on.
pub struct Vocabulary {
    pub symbols: Vec<Symbol>,
    /// Each declared sort, with the fewest elements that it may have.
    declared: HashMap<SortId, Number>,
    numerals: Vec<Number>,
}

impl Vocabulary {
    /// `meanings` gives the terms that a constant depends on.
    pub fn of(terms: &Terms, formulas: &[TermId], meanings: impl Fn(TermId) -> Vec<TermId>) -> Vocabulary {
        let mut vocabulary = Vocabulary { symbols: Vec::new(), declared: HashMap::default(), numerals: Vec::new() };
        let mut pending = formulas.to_vec();
        let mut seen = HashSet::default();
        let mut keys = HashSet::default();
        let mut sorts = HashSet::default();
        while let Some(term) = pending.pop() {
            pending
                .extend(terms.arguments(term).iter().copied().chain(meanings(term)).filter(|&part| seen.insert(part)));
            vocabulary.symbols.extend(symbol_of(terms, term).filter(|symbol| keys.insert(symbol.key)));
            vocabulary
                .numerals
                .extend(terms.as_number(term).filter(|number| number.bits() <= MOST_NUMERAL_BITS).cloned());
            if sorts.insert(terms.sort(term)) {
                let parts = terms.sorts.reachable(terms.sort(term)).into_iter().chain([terms.sort(term)]);
                for sort in parts.filter(|&sort| terms.sorts[sort].kind == SortKind::Declared) {
                    vocabulary.declared.entry(sort).or_insert(Number::ONE);
                }
            }
            if terms.op(term) == Op::Abstract
                && let Some(number) = terms.as_number(terms.arguments(term)[0])
            {
                let fewest = vocabulary.declared.entry(terms.sort(term)).or_default();
                *fewest = fewest.clone().max(number + Number::ONE);
            }
        }
        vocabulary
    }

    pub fn sample(&self, terms: &Terms, random: &mut Rng) -> Model {
        let sizes = self.declared.iter().map(|(&sort, fewest)| (sort, fewest + Number::from(random.usize(..3))));
        let mut model = Model { sizes: sizes.collect(), ..Model::default() };
        self.symbols.iter().for_each(|symbol| self.redraw(terms, random, &mut model, symbol));
        model
    }

    /// A value for a variable.
    pub fn value(&self, terms: &Terms, random: &mut Rng, model: &Model, variable: TermId) -> Value {
        Draw { domains: model.domains(&terms.sorts), numerals: &self.numerals, random }.value(terms.sort(variable), 0)
    }

    /// Gives `symbol` a new meaning.
    fn redraw(&self, terms: &Terms, random: &mut Rng, model: &mut Model, symbol: &Symbol) {
        let mut draw = Draw { domains: model.domains(&terms.sorts), numerals: &self.numerals, random };
        let table = draw.function(&symbol.parameters, symbol.result, 0);
        model.tables.insert(symbol.key, table);
    }

    /// Changes the meaning of `symbol`: a set mostly gains or loses one element.
    pub fn nudge(&self, terms: &Terms, random: &mut Rng, model: &mut Model, symbol: &Symbol) {
        match (model.tables.get(&symbol.key), terms.sorts.element(symbol.result)) {
            (Some(Value::Set(set)), Some(element)) if random.u8(..4) > 0 => {
                let mut members: Vec<Value> = set.elements().take(64).collect();
                if members.is_empty() || random.bool() {
                    let mut draw = Draw { domains: model.domains(&terms.sorts), numerals: &self.numerals, random };
                    members.push(draw.value(element, 1));
                } else {
                    members.swap_remove(random.usize(..members.len()));
                }
                model.tables.insert(symbol.key, SetValue::listed(members).into());
            }
            _ => self.redraw(terms, random, model, symbol),
        }
    }
}

fn symbol_of(terms: &Terms, term: TermId) -> Option<Symbol> {
    let result = terms.sort(term);
    match terms.op(term) {
        Op::SetUniverse | Op::SetComplement => {
            Some(Symbol { key: (Op::SetUniverse, result), parameters: Vec::new(), result })
        }
        op if signature::entry(op).is_underspecified => {
            let parameters = terms.arguments(term).iter().map(|&argument| terms.sort(argument)).collect();
            Some(Symbol { key: table_key(terms, term), parameters, result })
        }
        _ => None,
    }
}

struct Draw<'a> {
    domains: Domains<'a>,
    numerals: &'a [Number],
    random: &'a mut Rng,
}

impl Draw<'_> {
    fn function(&mut self, parameters: &[SortId], result: SortId, depth: usize) -> Value {
        let Some((&first, rest)) = parameters.split_first() else { return self.value(result, depth) };
        let default = with_stack(|| self.function(rest, result, depth + 1));
        let mut points: Vec<(Value, Value)> = (0..self.random.usize(..=6 >> depth.min(3)))
            .map(|_| (self.value(first, depth + 1), with_stack(|| self.function(rest, result, depth + 1))))
            .collect();
        points.sort_unstable();
        points.dedup_by(|later, earlier| later.0 == earlier.0);
        self.domains.map(first, default, points)
    }

    fn integer(&mut self) -> Number {
        match self.random.choice(self.numerals) {
            Some(numeral) if self.random.u8(..5) == 0 => numeral.floor().abs() + Number::from(self.random.i64(-1..=1)),
            _ => self.random.i64(-1..=4).into(),
        }
    }

    fn value(&mut self, sort: SortId, depth: usize) -> Value {
        let sorts = self.domains.sorts;
        match sorts[sort].kind {
            SortKind::Bool => Value::Bool(self.random.bool()),
            SortKind::Int => self.integer().into(),
            SortKind::Real => (self.integer() / Number::from(self.random.i64(1..=2))).into(),
            SortKind::Declared => {
                let size = self.domains.sizes.get(&sort).and_then(Number::to_usize).unwrap_or(1);
                Value::Abstract(self.random.usize(..size).into())
            }
            SortKind::Character => Value::Bits(self.random.i64(97..100).into()),
            SortKind::BitVector(width) if self.random.bool() => Value::Bits(self.integer().truncated(width)),
            SortKind::BitVector(width) => Value::Bits(Number::from_bits((0..width).map(|_| self.random.bool()))),
            _ if depth > MOST_DEPTH => self.domains.simplest(sort),
            SortKind::Bag(element) => {
                graphs::bag((0..self.random.usize(..5)).map(|_| (self.value(element, depth + 1), Number::ONE)))
            }
            SortKind::Sequence(item) => {
                let pairs = (0..self.random.usize(..4))
                    .map(|index| Value::tuple([Number::from(index).into(), self.value(item, depth + 1)]));
                Value::graph(SetValue::listed(pairs.collect()))
            }
            // Random pairs would seldom make up an array.
            SortKind::Set(_) if matches!(sorts.columns(sort), [SortId::INT, _]) && self.random.u8(..3) == 0 => {
                let length = self.random.usize(..5);
                let cell = |index: usize| {
                    Value::tuple([Number::from(index).into(), self.value(sorts.columns(sort)[1], depth + 1)])
                };
                SetValue::listed((1..=length).map(cell).collect()).into()
            }
            SortKind::Set(element) => {
                SetValue::listed((0..self.random.usize(..5)).map(|_| self.value(element, depth + 1)).collect()).into()
            }
            SortKind::Array(index, value) => self.function(&[index], value, depth),
            SortKind::Tuple | SortKind::Datatype => {
                let constructor = self.random.usize(..sorts[sort].constructors.len());
                let fields = sorts[sort].constructors[constructor].fields.iter();
                Value::Data(constructor as u32, fields.map(|field| self.value(field.1, depth + 1)).collect())
            }
        }
    }
}
