//! What a value is made of: the elements of declared sorts in it, and the sets that it holds.
//!
//! Invariant: a walk visits a shared part once, and a run by its two ends, since its coordinates
//! are largest and least there.

use super::{Domains, Model, SetValue, Value};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::term::{BagOp, Op, SeqOp, SortId, SortKind, Sorts, Terms};

/// A value with its sort.
type Part = (Value, SortId);

/// For each declared sort, how many elements it must have. None if no size would do.
pub type Needs = Option<HashMap<SortId, Number>>;

/// The parts right below `value`, other than the keys of a map and the members in a run.
fn push_parts(sorts: &Sorts, (value, sort): &Part, seen: &mut HashSet<usize>, pending: &mut Vec<Part>) {
    match (value, sorts[*sort].kind) {
        (Value::Set(set) | Value::Graph(set), _) => {
            let entry = sorts.entry(*sort).unwrap_or(*sort);
            pending.extend(set.points().iter().map(|point| (point.clone(), entry)))
        }
        (Value::Map(map), SortKind::Array(_, cell)) => {
            let cells = map.pieces().iter().map(|piece| &piece.value).chain([&map.default]);
            pending.extend(cells.map(|value| (value.clone(), cell)));
        }
        (Value::Data(constructor, fields), _) if !value.fields().is_empty() && seen.insert(fields.address()) => {
            let declared = &sorts[*sort].constructors[*constructor as usize].fields;
            pending.extend(value.fields().iter().zip(declared).map(|(field, declared)| (field.clone(), declared.1)));
        }
        _ => {}
    }
}

/// The sizes that declared sorts must have for each value to lie in its sort.
pub fn needs(sorts: &Sorts, mut pending: Vec<Part>) -> Needs {
    let mut needs = HashMap::default();
    let mut seen = HashSet::default();
    let mut visited = Vec::new();
    while let Some(part) = pending.pop() {
        push_parts(sorts, &part, &mut seen, &mut pending);
        match (&part.0, sorts[part.1].kind) {
            (Value::Number(number), kind) if kind != SortKind::Real && !number.is_integer() => {
                return None;
            }
            (Value::Abstract(number), _) => {
                if !number.is_integer() || number.is_negative() {
                    return None;
                }
                let size = needs.entry(part.1).or_insert(Number::ONE);
                *size = (number + Number::ONE).max(size.clone());
            }
            (Value::Map(map), SortKind::Array(index, cell)) => {
                if cell == SortId::INT && map.pieces().iter().any(|piece| !piece.slope.is_integer()) {
                    return None;
                }
                pending.extend(map.pieces().iter().map(|piece| (piece.key.clone(), index)));
            }
            (Value::Set(set) | Value::Graph(set), _) => {
                let element = sorts.entry(part.1)?;
                let ends = set
                    .runs()
                    .iter()
                    .flat_map(|run| [Number::ZERO, Number::ONE, &run.length - Number::ONE].map(|at| run.at(&at)));
                pending.extend(ends.map(|end| (end, element)));
            }
            // While it lives, no other list of fields has its address.
            (Value::Data(..), _) => visited.push(part),
            _ => {}
        }
    }
    Some(needs)
}

/// The values of sort `wanted` that `holders` are or hold: as cells, fields and members, at any depth.
pub fn held(sorts: &Sorts, mut holders: Vec<Part>, wanted: SortId) -> Result<Vec<Value>, Reason> {
    let mut found = Vec::new();
    let mut seen = HashSet::default();
    let mut visited = Vec::new();
    let mut reaches = HashMap::default();
    let mut may_hold = |sort| *reaches.entry(sort).or_insert_with(|| sorts.reachable(sort).contains(&wanted));
    while let Some(part) = holders.pop() {
        found.extend((part.1 == wanted).then(|| part.0.clone()));
        if !sorts.parts(part.1).into_iter().any(&mut may_hold) {
            continue;
        }
        push_parts(sorts, &part, &mut seen, &mut holders);
        if let (Value::Set(set) | Value::Graph(set), Some(element)) = (&part.0, sorts.entry(part.1)) {
            if !set.runs().is_empty() && set.size() > Domains::MOST_LISTED.into() {
                return Err(Reason::Incomplete);
            }
            holders.extend(set.runs().iter().flat_map(|run| run.elements()).map(|member| (member, element)));
        }
        visited.push(part);
    }
    Ok(found)
}

pub fn union_of(sets: &[Value]) -> SetValue {
    let points = sets.iter().flat_map(|set| set.set().points()).cloned().collect();
    SetValue::new(points, sets.iter().flat_map(|set| set.set().runs()).cloned().collect())
}

/// The arguments and the results in the table of a function with these parameters.
pub fn entries(table: &Value, parameters: &[SortId], result: SortId) -> (Vec<Part>, Vec<Part>) {
    let mut arguments = Vec::new();
    let mut rests = vec![table];
    for &parameter in parameters {
        let maps: Vec<_> = rests.drain(..).map(Value::map).collect();
        for map in maps {
            arguments.extend(map.pieces().iter().map(|piece| (piece.key.clone(), parameter)));
            rests.extend(map.pieces().iter().map(|piece| &piece.value).chain([&map.default]));
        }
    }
    (arguments, rests.into_iter().map(|value| (value.clone(), result)).collect())
}

impl Model {
    /// Whether every value in every table lies in its sort.
    pub fn is_well_sorted(&self, terms: &Terms) -> bool {
        let mut parts = Vec::new();
        for (&(op, sort), table) in &self.tables {
            let sorts = &terms.sorts;
            let (parameters, result) = match op {
                Op::Apply(symbol) => (terms.symbol(symbol).parameters.clone(), terms.symbol(symbol).result),
                Op::SetUniverse => (Vec::new(), sort),
                Op::Field(constructor, field) => {
                    (vec![sort], sorts[sort].constructors[constructor as usize].fields[field as usize].1)
                }
                Op::SetChoose | Op::SetPick | Op::SetMin | Op::SetMax | Op::PowChoose | Op::Bag(BagOp::Choose) => {
                    (vec![sort], sorts[sort].arguments[0])
                }
                Op::Seq(SeqOp::Nth) => (vec![sort, SortId::INT], sorts[sort].arguments[0]),
                Op::Unspecified(_, result) => (vec![sort], result),
                Op::RelApply => (vec![sort, sorts.columns(sort)[0]], sorts.columns(sort)[1]),
                _ => (vec![sort; 2], sort),
            };
            let (arguments, results) = entries(table, &parameters, result);
            parts.extend(arguments.into_iter().chain(results));
        }
        needs(&terms.sorts, parts).is_some_and(|needs| needs.iter().all(|(&sort, needed)| *needed <= self.size(sort)))
    }

    /// How many elements a declared sort has.
    pub fn size(&self, sort: SortId) -> Number {
        self.sizes.get(&sort).cloned().unwrap_or(Number::ONE)
    }

    /// Enlarges the declared sorts as far as is needed. Returns whether any grew.
    pub fn cover(&mut self, needs: HashMap<SortId, Number>) -> bool {
        let larger: Vec<_> = needs.into_iter().filter(|(sort, needed)| *needed > self.size(*sort)).collect();
        let has_grown = !larger.is_empty();
        self.sizes.extend(larger);
        has_grown
    }
}
