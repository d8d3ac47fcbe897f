//! The ways to write a table down other than as a set.
//!
//! Invariant: each model of the conjuncts is one of their restatement, up to a renaming of its elements and with
//! values for the fresh constants.

use super::Closed;
use super::slices::as_filter;
use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{Op, SymbolId, TermId, TermList, Terms};

/// The ways to read `conjunct` as a term and its value.
fn readings(terms: &Terms, conjunct: TermId) -> impl Iterator<Item = [TermId; 2]> + use<> {
    let (atom, truth) = terms.unsigned(conjunct);
    match (terms.op(atom), terms.arguments(atom)) {
        (Op::Equal, &[left, right]) if truth => [Some([left, right]), Some([right, left])],
        _ => [Some([atom, TermId::from_bool(truth)]), None],
    }
    .into_iter()
    .flatten()
}

/// The relation, the key and the value of the pair that `conjunct` gives an array.
fn given_cell(terms: &Terms, conjunct: TermId) -> Option<[TermId; 3]> {
    match (terms.op(conjunct), terms.arguments(conjunct)) {
        (Op::ArrGet, &[array, key, value]) => Some([array, key, value]),
        (Op::SetMember, &[pair, array]) if terms.op(pair) == Op::Construct(0) => match *terms.arguments(pair) {
            [key, value] => Some([array, key, value]),
            _ => None,
        },
        _ => readings(terms, conjunct).find_map(|[read, value]| match (terms.op(read), terms.arguments(read)) {
            (Op::RelApply, &[array, key]) => Some([array, key, value]),
            _ => None,
        }),
    }
}

/// For each array of a known length whose cells are given one by one, that it is the set of those.
pub fn whole_arrays(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<TermId> {
    let mut cells = HashMap::<TermId, HashMap<usize, TermId>>::default();
    for [array, key, value] in conjuncts.iter().filter_map(|&conjunct| given_cell(terms, conjunct)) {
        let index = terms.as_number(key).and_then(|key| key.to_usize());
        cells.entry(array).or_default().extend(index.map(|index| (index, value)));
    }
    let equation = |&conjunct: &TermId| {
        let (Op::ArrIsArray, &[array, length]) = (terms.op(conjunct), terms.arguments(conjunct)) else { return None };
        let length = terms.as_number(length)?.to_usize()?;
        let given = cells.remove(&array)?;
        let sort = terms.sort(array);
        if !(tuning().data_rows..=given.len() + tuning().array_holes).contains(&length) {
            return None;
        }
        let item = terms.sorts.columns(sort)[1];
        let empty = terms.make(Op::SetEmpty, &[], sort);
        let pair = |index: usize| {
            let value = given.get(&index).copied().unwrap_or_else(|| terms.fresh_constant("cell", item));
            let key = terms.integer(index);
            terms.tuple(&[key, value])
        };
        let parts: TermList = (1..=length).map(pair).chain([empty]).collect();
        let listed = terms.build(Op::SetInsert, &parts);
        Some(terms.build(Op::Equal, &[array, listed]))
    };
    conjuncts.iter().filter_map(equation).collect()
}

/// A long disjunction as a membership, if each part gives numerals to the same terms.
fn as_membership(terms: &mut Terms, formula: TermId) -> Option<TermId> {
    if !(terms.op(formula) == Op::Or && terms.arguments(formula).len() >= tuning().data_rows) {
        return None;
    }
    let mut subject = None;
    let mut rows = Vec::new();
    for option in terms.argument_list(formula) {
        let equations = terms.conjuncts(option);
        let cell = |&equation: &TermId| readings(terms, equation).find(|sides| terms.as_number(sides[1]).is_some());
        let mut cells: Vec<[TermId; 2]> = equations.iter().map(cell).collect::<Option<_>>()?;
        cells.sort_unstable();
        cells.first()?;
        let [subjects, row] = [0, 1].map(|side| terms.tuple(&TermList::from_iter(cells.iter().map(|cell| cell[side]))));
        if *subject.get_or_insert(subjects) != subjects {
            return None;
        }
        rows.push(row);
    }
    let sort = terms.sorts.set(terms.sort(subject?));
    rows.push(terms.make(Op::SetEmpty, &[], sort));
    let table = terms.build(Op::SetInsert, &rows);
    Some(terms.build(Op::SetMember, &[subject?, table]))
}

/// What the conjuncts write down.
#[derive(Default)]
pub struct Tables {
    /// It has room for the constants that a `distinct` tells apart.
    pub model: Model,
    /// Those, by number, and the constants that an equation gives a value.
    pub definitions: Definitions,
    /// For each function and each array that is read: a relation from keys to values, with the cells that facts give.
    pub graphs: Vec<(SymbolId, TermId)>,
    closed: Closed,
}

impl Tables {
    /// With the formula that is left, over nothing but data and unknown constants.
    pub fn of(terms: &mut Terms, conjuncts: &[TermId]) -> (Tables, TermId) {
        let mut tables = Tables::default();
        let mut rest = conjuncts.to_vec();
        rest.retain(|&conjunct| !tables.number_elements(terms, conjunct, conjuncts));
        rest.retain(|&conjunct| !tables.define(terms, conjunct));
        let formula = tables.with_graphs(terms, &rest);
        (tables, formula)
    }

    pub fn has_value(&self, constant: TermId) -> bool {
        self.closed.members.contains(&constant)
    }

    /// Distinct constants of a declared sort are its first elements, without loss of generality. The side conditions
    /// are that `all` the conjuncts name no element by its number, and that the sort is numbered only once.
    /// Returns whether that makes `conjunct` true.
    fn number_elements(&mut self, terms: &mut Terms, conjunct: TermId, all: &[TermId]) -> bool {
        let Some(names) = terms.distinct_names(conjunct) else { return false };
        let sort = terms.sort(names[0]);
        if self.model.sizes.contains_key(&sort) || !terms.has_interchangeable_elements(sort, all) {
            return false;
        }
        self.model.sizes.insert(sort, names.len().into());
        for (number, &name) in names.iter().enumerate() {
            self.definitions.constants.insert(name, terms.numbered_element(number, sort));
        }
        self.closed.members.extend(names);
        true
    }

    /// Returns whether `conjunct` gives a constant a closed value, which makes it true.
    fn define(&mut self, terms: &Terms, conjunct: TermId) -> bool {
        readings(terms, conjunct).any(|[constant, value]| {
            let defines = terms.is_constant(constant)
                && !self.has_value(constant)
                && !terms.may_lack_table(value)
                && self.closed.contains(terms, value);
            if defines {
                self.definitions.constants.insert(constant, value);
                self.closed.members.insert(constant);
            }
            defines
        })
    }

    /// The symbol and the arguments of `term`, if it applies a function or reads an array of which no value is known.
    fn read<'a>(&self, terms: &'a Terms, term: TermId) -> Option<(SymbolId, &'a [TermId])> {
        terms.as_read(term).filter(|_| terms.op(term) != Op::Select || !self.has_value(terms.arguments(term)[0]))
    }

    /// The conjuncts with each read as an application of a graph, which leaves the result open where no fact gives it.
    fn with_graphs(&mut self, terms: &mut Terms, conjuncts: &[TermId]) -> TermId {
        let mut pairs = HashMap::<SymbolId, Vec<TermId>>::default();
        for &conjunct in conjuncts {
            for [read, value] in readings(terms, conjunct) {
                let Some((symbol, keys)) = self.read(terms, read) else { continue };
                let keys = TermList::from_slice(keys);
                if keys.iter().chain([&value]).all(|&part| self.closed.contains(terms, part)) {
                    let key = terms.tuple(&keys);
                    pairs.entry(symbol).or_default().push(terms.tuple(&[key, value]));
                }
            }
        }
        let all = terms.build(Op::And, conjuncts);
        let mut graphs = HashMap::default();
        let formula = terms.rebuild(all, |terms, term| {
            let Some((symbol, keys)) = self.read(terms, term) else {
                let slice = as_filter(terms, term, |terms, part| self.closed.contains(terms, part));
                return slice.or_else(|| as_membership(terms, term)).unwrap_or(term);
            };
            let key = terms.tuple(&TermList::from_slice(keys));
            let graph = *graphs.entry(symbol).or_insert_with(|| {
                let sort = terms.sorts.relation(&[terms.sort(key), terms.sort(term)]);
                let mut parts = pairs.remove(&symbol).unwrap_or_default();
                parts.push(terms.make(Op::SetEmpty, &[], sort));
                terms.build(Op::SetInsert, &parts)
            });
            terms.build(Op::RelApply, &[graph, key])
        });
        self.graphs.extend(graphs);
        formula
    }
}
