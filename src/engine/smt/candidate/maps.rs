//! Arrays and functions: from the points that were read to whole maps.

use super::Builder;
use crate::base::collections::with_stack;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::engine::smt::Class;
use crate::logic::model::relations::{column, range};
use crate::logic::model::{Domains, MapValue, Piece, SetValue, Value, graphs, table_key};
use crate::logic::term::{SortId, TermId};

/// What a map over the integers has between the points that were read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fill {
    /// One default, which is enough without quantifiers.
    #[default]
    Default,
    /// The value of the nearest point below: the projection of Bradley, Manna and Sipma.
    Steps,
    /// From each point, a line of slope one towards the next.
    UnitSlopes,
    /// From each point, the steepest line of whole slope that does not pass the next.
    Slopes,
    /// From each point, a line of slope one that stops at the next point's value.
    Ramps,
    /// Values that no point has, ascending from the least that one has.
    Unused,
}

impl Fill {
    pub const SLOPED: [Fill; 4] = [Fill::UnitSlopes, Fill::Slopes, Fill::Ramps, Fill::Unused];
}

/// The arguments of one application, and its result.
type Row = (Vec<Value>, Value);

/// Unnamed elements, and the named one whose results they copy.
pub type Clones = Vec<(SortId, SetValue, Value)>;

impl Builder<'_> {
    fn rows(&mut self, applications: &[TermId], skipped: usize) -> Result<Vec<Row>, Reason> {
        let mut rows = Vec::new();
        for &term in applications {
            let arguments = self.terms.arguments(term)[skipped..].iter().map(|&argument| self.value(argument));
            rows.push((arguments.collect::<Result<_, _>>()?, self.value(term)?));
        }
        rows.sort();
        Ok(rows)
    }

    pub(super) fn function(&mut self, applications: &[TermId]) -> Result<Value, Reason> {
        let terms = self.terms;
        let rows = self.rows(applications, 0)?;
        let sorts: Vec<SortId> =
            terms.arguments(applications[0]).iter().map(|&argument| terms.sort(argument)).collect();
        let clones = self.clones(|term| table_key(terms, term) == table_key(terms, applications[0]))?;
        let default = self.default(&rows, terms.sort(applications[0]));
        Ok(self.curried(&rows, &sorts, 0, &default, &clones))
    }

    pub(super) fn array(&mut self, class: Class, index: SortId, range: SortId) -> Result<Value, Reason> {
        let terms = self.terms;
        let snapshot = self.snapshot;
        let reads = self.contents.remove(&class).unwrap_or_default();
        let rows = self.rows(&reads, 1)?;
        let clones =
            self.clones(|term| terms.arguments(term).first().and_then(|&array| snapshot.find(array)) == Some(class))?;
        let default = match self.defaults.get(&self.relatives.find(class.index())) {
            Some(&constant) => self.value(constant)?,
            None => self.default(&rows, range),
        };
        Ok(self.curried(&rows, &[index], 0, &default, &clones))
    }

    /// A sequence or a bag: what is read in it, over its indexes or its support.
    pub(super) fn graph(&mut self, class: Class, sort: SortId) -> Result<Value, Reason> {
        let Some(&extent) = self.extents.get(&class) else { return Ok(self.domains().simplest(sort)) };
        let terms = self.terms;
        let snapshot = self.snapshot;
        let reads = self.contents.remove(&class).unwrap_or_default();
        let columns = &terms.sorts[terms.sorts.entry(sort).ok_or(Reason::Incomplete)?].arguments;
        let (keys, otherwise) = match self.value(extent)? {
            Value::Number(length) => {
                (range(&Number::ZERO, &(length - Number::ONE)), self.domains().simplest(columns[1]))
            }
            support => (support.set().clone(), Number::ONE.into()),
        };
        let mut inside = Vec::new();
        for read in reads {
            inside.extend(keys.contains(&self.value(terms.arguments(read)[1])?).then_some(read));
        }
        let rows = self.rows(&inside, 1)?;
        let clones =
            self.clones(|term| terms.arguments(term).first().and_then(|&whole| snapshot.find(whole)) == Some(class))?;
        let default = rows.first().filter(|_| self.recipe.fill != Fill::Default).map_or(otherwise, |row| row.1.clone());
        let pairs = graphs::graph(&keys, self.curried(&rows, &columns[..1], 0, &default, &clones).map())?;
        // A sloped fill may run down to counts that no bag has.
        let is_sound = terms.sorts.element(terms.sort(extent)).is_none()
            || column(&pairs, 1)?.least().is_none_or(|least| least.number().is_positive());
        is_sound.then(|| Value::graph(pairs)).ok_or(Reason::Incomplete)
    }

    /// Under quantifiers, a result that already obeys them is the best guess. Predicates are false.
    fn default(&self, rows: &[Row], sort: SortId) -> Value {
        match rows.first() {
            Some(row) if self.recipe.fill != Fill::Default && sort != SortId::BOOL => row.1.clone(),
            _ => self.domains().simplest(sort),
        }
    }

    /// The map from the argument at `depth` on, for sorted rows that agree on the earlier ones.
    fn curried(&self, rows: &[Row], sorts: &[SortId], depth: usize, default: &Value, clones: &Clones) -> Value {
        let Some(&sort) = sorts.get(depth) else { return rows.first().map_or(default, |row| &row.1).clone() };
        let rest = |rows: &[Row]| with_stack(|| self.curried(rows, sorts, depth + 1, default, clones));
        let groups = rows.chunk_by(|one, other| one.0[depth] == other.0[depth]);
        let points: Vec<(Value, Value)> = groups.map(|group| (group[0].0[depth].clone(), rest(group))).collect();
        let mut map = match points.first() {
            Some(first) if sort == SortId::INT && self.recipe.fill != Fill::Default => {
                MapValue::stepwise(first.1.clone(), pieces(&points, self.recipe.fill))
            }
            _ => MapValue::pointwise(rest(&[]), points, sort == SortId::INT),
        };
        for (_, unnamed, original) in clones.iter().filter(|clones| clones.0 == sort) {
            map = copy(map, unnamed, original);
        }
        self.domains().settle(sort, map)
    }
}

fn pieces(points: &[(Value, Value)], fill: Fill) -> Vec<Piece> {
    if fill == Fill::Unused && matches!(points[0].1, Value::Number(_)) {
        return unused_values(points);
    }
    let mut pieces = Vec::new();
    for (position, (key, value)) in points.iter().enumerate() {
        let mut piece = Piece::level(key.clone(), value.clone());
        // The last point goes on as the one before it came.
        let ends = points.get(position..position + 2).or(points.get(position.wrapping_sub(1)..));
        let mut plateau = None;
        if let Some([(from, Value::Number(low)), (to, Value::Number(high))]) = ends {
            let rise = high - low;
            let width = to.number() - from.number();
            let sign = if rise.is_zero() { Number::ZERO } else { &rise / rise.abs() };
            if fill == Fill::Ramps && from == key && rise.is_integer() && rise.abs() < width {
                plateau = Some(Piece::level((key.number() + rise.abs()).into(), high.clone().into()));
            }
            piece.slope = match fill {
                Fill::Default | Fill::Steps | Fill::Unused => Number::ZERO,
                Fill::UnitSlopes | Fill::Ramps => sign,
                Fill::Slopes => (rise.abs() / width).floor() * sign,
            };
        }
        pieces.push(piece);
        pieces.extend(plateau);
    }
    pieces
}

fn unused_values(points: &[(Value, Value)]) -> Vec<Piece> {
    let mut used: Vec<&Number> = points.iter().map(|point| point.1.number()).collect();
    used.sort();
    let mut next = used[0].floor();
    let mut used = used.into_iter().peekable();
    let mut pieces = Vec::new();
    for (position, (key, value)) in points.iter().enumerate() {
        pieces.push(Piece::level(key.clone(), value.clone()));
        let mut from = key.number() + Number::ONE;
        while let Some(end) = points.get(position + 1).map(|point| point.0.number()).filter(|&end| from < *end) {
            while let Some(taken) = used.next_if(|&taken| *taken <= next) {
                next = next.max(taken.floor() + Number::ONE);
            }
            let length = used.peek().iter().map(|taken| taken.ceil() - &next).fold(end - &from, Number::min);
            pieces.push(Piece { key: from.clone().into(), value: next.clone().into(), slope: Number::ONE });
            from += &length;
            next += length;
        }
    }
    pieces
}

fn copy(mut map: MapValue, unnamed: &SetValue, original: &Value) -> MapValue {
    let value = map.at(original);
    if !map.over_integers {
        let keys = SetValue::listed(unnamed.elements().take(Domains::MOST_LISTED).collect());
        return map.store_all(keys.elements().map(|key| (key, value.clone())).collect());
    }
    for stretch in unnamed.stretches() {
        let (first, last) = stretch.map_or_else(
            |point| (point.clone(), point),
            |run| (run.at(&Number::ZERO), run.at(&(&run.length - Number::ONE))),
        );
        map = map.store_between(&first, &last, value.clone());
    }
    map
}
