//! Unknowns that change written-out data, or choose a part of it.
//!
//! Each long literal gives way to a constant, of which the subquery knows only a summary: its size, its bounds, that it
//! is an array, injective or sorted. So the cost does not depend on the rows. A model of the subquery is tried with the
//! real data, and if it fails, the summary gains the rows that the model has touched (abstraction refinement).
//!
//! Invariant: each fact of a summary has evaluated to true on the data, so a refutation of the subquery is one of the query.

use super::{Closed, DataQuery, Finding};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Reason, within_reach};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::model::relations::{self, is_unique};
use crate::logic::model::{Definitions, Model, SetValue, Value, express, table_key};
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use crate::solver::subquery::{Reply, Role, Stage};
use std::collections::{BTreeMap, BTreeSet};

/// What the subquery of each round may cost, and whether it keeps the rows so far. Those only hinder a long refutation.
const ROUNDS: [(u64, bool); 7] = [
    (30_000, false),
    (30_000, true),
    (30_000, true),
    (30_000, true),
    (400_000, false),
    (400_000, true),
    (400_000, true),
];

/// The query without its data.
#[derive(Default)]
struct Abstraction {
    conjuncts: Vec<TermId>,
    /// The constants, each defined as the literal that it stands for.
    data: Definitions,
    /// The constants in order, each with the value of its literal.
    tables: Vec<(TermId, Value)>,
}

impl DataQuery<'_> {
    pub(super) fn summarise(&mut self, checked: bool) -> Result<Option<Finding>, Reason> {
        let abstraction = self.abstraction()?;
        if abstraction.tables.is_empty() {
            return Ok(None);
        }
        let mut subterms = self.terms.subterms(&abstraction.conjuncts, |_| true);
        subterms.retain(|&term| self.terms.is_ground(term));
        let claims =
            abstraction.tables.iter().flat_map(|(name, table)| claims(self.terms, *name, table.set())).collect();
        let mut summary = self.true_ones(&abstraction, claims)?;
        if !subterms.iter().any(|&term| matches!(self.terms.op(term), Op::SetCard | Op::ArrIsArray)) {
            summary.retain(|&fact| self.terms.op(self.terms.arguments(fact)[0]) != Op::SetCard);
        }
        summary.extend(range_instances(self.terms, &summary, &subterms));
        let mut subquery = self.subsolver.open(Role { checked, stage: Stage::Part, ..Role::PLAIN });
        subquery.assert(&summary);
        subquery.assert(&abstraction.conjuncts);
        let mut pins = Vec::new();
        for (allowance, keeps_rows) in ROUNDS {
            if !keeps_rows {
                subquery.pop();
                subquery.push();
                pins.clear();
            }
            let candidate = match subquery.check(self.terms, &pins, allowance)? {
                Reply::Unsat(core) if core.is_empty() => return Ok(Some(Finding::Refutation)),
                Reply::Unsat(_) => None,
                Reply::Sat(model, definitions) => Some((model, definitions)),
                // A candidate that is wrong only about the data may well be right about the unknowns.
                Reply::Paused | Reply::Unknown => subquery.candidate(),
            };
            let Some((model, definitions)) = candidate else {
                pins.clear();
                continue;
            };
            if let found @ Some(_) = self.with_data(&abstraction, &model, &definitions)? {
                return Ok(found);
            }
            let values = self.values(&subterms, &model, &definitions)?;
            subquery.assert(&self.rows_near(&abstraction, &values)?);
            pins = if pins.is_empty() { pinned_keys(self.terms, &subterms, &values) } else { Vec::new() };
        }
        Ok(None)
    }

    fn abstraction(&mut self) -> Result<Abstraction, Reason> {
        let mut found = Abstraction::default();
        let mut closed = Closed::default();
        let mut replacements = HashMap::default();
        let mut pending = self.conjuncts.clone();
        let mut seen = HashSet::default();
        let mut names: HashMap<TermId, (TermId, TermId)> = self
            .conjuncts
            .iter()
            .filter_map(|&it| naming(self.terms, it).map(|(literal, name)| (literal, (name, it))))
            .collect();
        while let Some(term) = pending.pop() {
            let sort = self.terms.sort(term);
            let terms = &mut *self.terms;
            if !seen.insert(term) {
                continue;
            }
            if seen.len() > tuning().terms_beside_summaries {
                return Err(Reason::Incomplete);
            }
            if !matches!(terms.op(term), Op::SetInsert | Op::SetUnion | Op::MapPut) {
                pending.extend_from_slice(terms.arguments(term));
                continue;
            }
            let (known, rest): (TermList, TermList) =
                terms.union_parts(term).into_iter().partition(|&part| closed.contains(terms, part));
            pending.extend_from_slice(if rest[..] == [term] { terms.arguments(term) } else { &rest });
            let literal = if rest.is_empty() { term } else { gathered(terms, &known, sort) };
            let table = self.evaluator(&Model::default(), &Definitions::default()).evaluate(literal)?;
            if table.set().points().len() >= tuning().summarised_literal {
                let named = names.remove(&literal).filter(|named| !found.data.constants.contains_key(&named.0));
                let name = named.map_or_else(|| self.terms.fresh_constant("data", sort), |named| named.0);
                replacements.insert(term, gathered(self.terms, &[&rest[..], &[name]].concat(), sort));
                replacements.extend(named.filter(|_| literal == term).map(|named| (named.1, TermId::TRUE)));
                found.data.constants.insert(name, literal);
                found.tables.push((name, table));
            }
        }
        let all = self.terms.build(Op::And, &self.conjuncts);
        let all = self.terms.replace(all, replacements);
        let conjuncts = self.terms.argument_list(all);
        closed.members.extend(found.data.constants.keys());
        // What is said of the data alone needs no summary if it is true.
        let (settled, open): (Vec<TermId>, _) = conjuncts.into_iter().partition(|&it| closed.contains(self.terms, it));
        let true_ones: HashSet<TermId> = self.true_ones(&found, settled.clone())?.into_iter().collect();
        found.conjuncts = open.into_iter().chain(settled.into_iter().filter(|it| !true_ones.contains(it))).collect();
        Ok(found)
    }

    fn true_ones(&mut self, abstraction: &Abstraction, claims: Vec<TermId>) -> Result<Vec<TermId>, Reason> {
        let values = self.values(&claims, &Model::default(), &abstraction.data)?;
        Ok(claims.into_iter().filter(|claim| values.get(claim).is_some_and(Value::is_true)).collect())
    }

    /// The values of those terms that are within reach.
    fn values(&mut self, terms: &[TermId], model: &Model, definitions: &Definitions) -> Result<Values, Reason> {
        let mut evaluator = self.evaluator(model, definitions);
        let mut values = Values::new();
        for &term in terms {
            values.extend(within_reach(evaluator.evaluate(term))?.map(|value| (term, value)));
        }
        Ok(values)
    }

    /// The subquery's model with the real data in it, as it is or with its elements moved along, if that is a model.
    fn with_data(
        &mut self,
        abstraction: &Abstraction,
        model: &Model,
        definitions: &Definitions,
    ) -> Result<Option<Finding>, Reason> {
        let mut moved = model.clone();
        let mut real = definitions.clone();
        real.constants.extend(&abstraction.data.constants);
        if self.is_model(model, &real)? {
            return Ok(Some(Finding::Model(moved, real)));
        }
        for (name, table) in &abstraction.tables {
            let Some(guess) = self.values(&[*name], model, definitions)?.remove(name) else { continue };
            if guess.set().size() == table.set().size() {
                move_elements(self.terms, &mut moved, *name, [guess.set(), table.set()]);
            }
        }
        Ok(self.is_model(&moved, &real)?.then_some(Finding::Model(moved, real)))
    }

    /// Facts that give the data at the values of the query's terms, and at the elements of its short sets.
    fn rows_near(&mut self, abstraction: &Abstraction, values: &Values) -> Result<Vec<TermId>, Reason> {
        let mut probes = BTreeSet::new();
        for (&term, value) in values {
            match (value, self.terms.sorts.element(self.terms.sort(term))) {
                (Value::Set(set), Some(sort)) if set.size() <= tuning().summary_entries.into() => {
                    probes.extend(set.elements().map(|element| (sort, element)))
                }
                (Value::Bool(_) | Value::Set(_) | Value::Map(_), _) => {}
                _ => _ = probes.insert((self.terms.sort(term), value.clone())),
            }
        }
        let mut views = Vec::new();
        for (sort, value) in probes.into_iter().take(tuning().summary_probes) {
            for (name, table) in &abstraction.tables {
                views.extend(views_at(self.terms, (*name, table.set()), sort, &value));
            }
        }
        let seen = self.values(&views, &Model::default(), &abstraction.data)?.into_iter();
        let short =
            seen.filter(|(_, value)| !matches!(value, Value::Set(set) if set.size() > tuning().summary_entries.into()));
        let fact = |(view, value): (TermId, Value)| {
            let value = express(self.terms, &value, self.terms.sort(view));
            self.terms.build(Op::Equal, &[view, value])
        };
        Ok(short.map(fact).collect())
    }
}

type Values = BTreeMap<TermId, Value>;

/// The other side and the constant, if `conjunct` equates one.
fn naming(terms: &Terms, conjunct: TermId) -> Option<(TermId, TermId)> {
    terms.orientations(conjunct).find(|sides| terms.is_constant(sides.1))
}

/// The set of `sort` with these elements and subsets.
fn gathered(terms: &mut Terms, parts: &[TermId], sort: SortId) -> TermId {
    let (sets, mut elements): (TermList, TermList) = parts.iter().copied().partition(|&part| terms.sort(part) == sort);
    let rest = match sets[..] {
        [] => terms.make(Op::SetEmpty, &[], sort),
        [only] => only,
        _ => terms.build(Op::SetUnion, &sets),
    };
    elements.push(rest);
    if elements.len() == 1 { rest } else { terms.build(Op::SetInsert, &elements) }
}

/// What may be true of `name`, which is `table`.
fn claims(terms: &mut Terms, name: TermId, table: &SetValue) -> Vec<TermId> {
    let size = terms.build(Op::SetCard, &[name]);
    let length = terms.integer(table.size());
    let mut claims = vec![terms.build(Op::Equal, &[size, length])];
    let &[key, value] = terms.sorts.columns(terms.sort(name)) else {
        claims.extend(bounds(terms, name, table));
        return claims;
    };
    let inverse = terms.build(Op::RelTranspose, &[name]);
    claims.extend([Op::RelPfun, Op::RelIpfun].map(|op| terms.build(op, &[name])));
    let is_function = is_unique(table, 0) == Ok(true);
    claims.extend((!is_function).then(|| terms.build(Op::RelPfun, &[inverse])));
    claims.extend((key == SortId::INT).then(|| terms.build(Op::ArrIsArray, &[name, length])));
    claims.extend((key == SortId::INT && value.is_numeric()).then(|| terms.build(Op::ArrSorted, &[name])));
    for (position, op) in [Op::RelDom, Op::RelRan].into_iter().enumerate() {
        let (column, cells) = (terms.build(op, &[name]), relations::column(table, position));
        claims.extend(cells.ok().and_then(|cells| bounds(terms, column, &cells)));
    }
    claims
}

/// That a set of integers is a few ranges, or else that it lies within one.
fn bounds(terms: &mut Terms, set: TermId, value: &SetValue) -> Option<TermId> {
    if !(terms.element_sort(set) == SortId::INT && value.runs().is_empty()) {
        return None;
    }
    let follows = |one: &Value, next: &Value| one.number() + Number::ONE == *next.number();
    let stretches: Vec<&[Value]> = value.points().chunk_by(follows).collect();
    let (op, stretches) = if stretches.len() > tuning().summary_entries {
        (Op::SetSubset, vec![value.points()])
    } else {
        (Op::Equal, stretches)
    };
    let range = |stretch: &[Value]| {
        let ends = [stretch.first()?, stretch.last()?].map(|end| terms.integer(end.number().clone()));
        Some(terms.build(Op::SetRange, &ends))
    };
    let ranges: TermList = stretches.into_iter().filter_map(range).collect();
    let ranges = gathered(terms, &ranges, terms.sort(set));
    Some(terms.build(op, &[set, ranges]))
}

/// What the `summary`'s equations for a table's values say of each unknown. No trigger would lead to these instances.
fn range_instances(terms: &mut Terms, summary: &[TermId], subterms: &[TermId]) -> Vec<TermId> {
    let is_unknown = |&&term: &&TermId| terms.is_constant(term) && terms.sort(term) == SortId::INT;
    let unknowns = Vec::from_iter(subterms.iter().filter(is_unknown).take(tuning().summary_entries));
    let mut instances = Vec::new();
    for &fact in summary {
        let (Op::Equal, &[left, right]) = (terms.op(fact), terms.arguments(fact)) else { continue };
        if [left, right].iter().any(|&side| terms.op(side) == Op::RelRan) {
            for &&unknown in &unknowns {
                let tests = [left, right].map(|side| terms.build(Op::SetMember, &[unknown, side]));
                instances.push(terms.build(Op::Equal, &tests));
            }
        }
    }
    instances
}

/// Terms whose values tell what the data has at `value`, and next to it.
fn views_at(terms: &mut Terms, (name, table): (TermId, &SetValue), sort: SortId, value: &Value) -> Vec<TermId> {
    let columns = terms.sorts.columns(terms.sort(name)).to_vec();
    let point = express(terms, value, sort);
    let mut views =
        Vec::from_iter((terms.element_sort(name) == sort).then(|| terms.build(Op::SetMember, &[point, name])));
    if sort == SortId::INT && terms.element_sort(name) == sort {
        let place = table.points().partition_point(|element| element < value);
        let ends = [place.saturating_sub(1), place.min(table.points().len() - 1)];
        let ends = ends.map(|end| express(terms, &table.points()[end], sort));
        let gap = terms.build(Op::SetRange, &ends);
        views.push(terms.build(Op::SetInter, &[name, gap]));
    }
    if let [key, item] = columns[..] {
        let only = terms.build(Op::SetSingleton, &[point]);
        let keys = match sort {
            SortId::INT => {
                let ends = [Number::MINUS_ONE, Number::ONE].map(|step| terms.integer(value.number() + step));
                terms.build(Op::SetRange, &ends)
            }
            _ => only,
        };
        views.extend((key == sort).then(|| terms.build(Op::RelDres, &[keys, name])));
        views.extend((item == sort).then(|| terms.build(Op::RelRres, &[name, only])));
    }
    views
}

/// That each key at which the query looks into a relation keeps its value, now that the rows there are known.
fn pinned_keys(terms: &mut Terms, subterms: &[TermId], values: &Values) -> Vec<TermId> {
    let pin = |&term: &TermId| {
        let key = match (terms.op(term), terms.arguments(term)) {
            (Op::ArrUpd | Op::ArrGet | Op::MapPut | Op::MapRemove | Op::RelApply, &[_, key, ..]) => key,
            (Op::Construct(0), &[key, _]) => key,
            _ => return None,
        };
        let value = express(terms, values.get(&key)?, terms.sort(key));
        (value != key).then(|| terms.build(Op::Equal, &[key, value]))
    };
    subterms.iter().filter_map(pin).collect()
}

/// Replaces the elements that the subquery chose for `name` by the real ones of the same rank, in all constants that are
/// such elements or sets of them.
fn move_elements(terms: &Terms, model: &mut Model, name: TermId, [guess, real]: [&SetValue; 2]) {
    let [guess, real] = [guess, real].map(|set| SetValue::listed(set.elements().collect()));
    let moved =
        |element: Value| guess.points().binary_search(&element).map_or(element, |rank| real.points()[rank].clone());
    for (&(op, sort), table) in model.tables.iter_mut().filter(|entry| *entry.0 != table_key(terms, name)) {
        match table {
            _ if !matches!(op, Op::Apply(symbol) if terms.symbol(symbol).parameters.is_empty()) => {}
            Value::Set(set) if sort == terms.sort(name) && set.size() <= (2 * real.points().len()).into() => {
                *table = SetValue::listed(set.elements().map(moved).collect()).into()
            }
            _ if sort == terms.element_sort(name) => *table = moved(table.clone()),
            _ => {}
        }
    }
}
