//! Bags and sequences, as sets of pairs that are functions.

use super::relations::{at_key, image, range, restrict, visitable};
use super::{MapValue, Run, SetValue, Value};
use crate::base::limits::Reason;
use crate::base::number::Number;
use std::collections::BTreeMap;

/// The pairs of each key with what `map` has there.
pub fn graph(keys: &SetValue, map: &MapValue) -> Result<SetValue, Reason> {
    let pair = |key: &Value| Value::tuple([key.clone(), map.at(key)]);
    if !map.over_integers || keys.runs().is_empty() {
        let breaks = SetValue::listed(map.pieces().iter().map(|piece| piece.key.clone()).collect());
        let plain = image(&keys.minus(&breaks), |key| {
            Value::tuple([key.clone(), if map.over_integers { map.at(key) } else { map.default.clone() }])
        })?;
        return Ok(plain.union(&image(&breaks.intersection(keys), pair)?));
    }
    let (mut points, mut runs): (Vec<Value>, _) = (keys.points().iter().map(pair).collect(), Vec::new());
    for run in keys.runs() {
        let (low, high) = (run.first.number(), run.first.number() + &run.length);
        let breaks = map.pieces().iter().map(|piece| piece.key.number()).filter(|&key| low < key && *key < high);
        let ends: Vec<&Number> = [low].into_iter().chain(breaks).chain([&high]).collect();
        for ends in ends.windows(2) {
            let [first, second] = [ends[0].clone(), ends[0] + Number::ONE].map(|key| pair(&key.into()));
            let length = ends[1] - ends[0];
            if length.is_one() {
                points.push(first)
            } else {
                runs.push(Run::through(&first, &second, length).ok_or(Reason::Incomplete)?)
            }
        }
    }
    Ok(SetValue::new(points, runs))
}

/// The second component of the pair with this key.
pub fn look_up(graph: &SetValue, key: &Value) -> Result<Option<Value>, Reason> {
    let found = match graph.points().binary_search_by(|pair| pair.fields()[0].cmp(key)) {
        Ok(position) => Some(graph.points()[position].clone()),
        Err(_) if graph.runs().is_empty() => None,
        Err(_) => at_key(graph, key)?.least(),
    };
    Ok(found.map(|pair| pair.fields()[1].clone()))
}

/// The sum of `length` numbers that change at a steady rate.
pub fn series(first: &Number, second: &Number, length: &Number) -> Number {
    first * length + (second - first) * length * (length - Number::ONE) / Number::from(2)
}

/// The sum of the second components.
pub fn total(graph: &SetValue) -> Number {
    let count = |pair: &Value| pair.fields()[1].number().clone();
    let runs = graph.runs().iter().map(|run| series(&count(&run.first), &count(&run.at(&Number::ONE)), &run.length));
    graph.points().iter().map(count).chain(runs).fold(Number::ZERO, |sum, part| sum + part)
}

/// The elements of a bag with their counts.
pub fn counts(bag: &SetValue) -> Result<impl Iterator<Item = (Value, Number)>, Reason> {
    visitable(&bag.size())?;
    Ok(bag.elements().map(|pair| (pair.fields()[0].clone(), pair.fields()[1].number().clone())))
}

/// The bag in which the counts of equal elements are added up.
pub fn bag(counts: impl IntoIterator<Item = (Value, Number)>) -> Value {
    let mut sums: BTreeMap<Value, Number> = BTreeMap::new();
    counts.into_iter().for_each(|(element, count)| *sums.entry(element).or_default() += count);
    let pairs = sums
        .into_iter()
        .filter(|sum| sum.1.is_positive())
        .map(|(element, count)| Value::tuple([element, count.into()]));
    Value::graph(SetValue::listed(pairs.collect()))
}

/// The items of a sequence, in order.
pub fn items(sequence: &SetValue) -> Result<Vec<Value>, Reason> {
    visitable(&sequence.size())?;
    let pairs = SetValue::listed(sequence.elements().collect());
    Ok(pairs.points().iter().map(|pair| pair.fields()[1].clone()).collect())
}

/// The sequence with each index moved up by `offset`.
pub fn shifted(items: &SetValue, offset: &Number) -> Result<SetValue, Reason> {
    image(items, |pair| Value::tuple([(pair.fields()[0].number() + offset).into(), pair.fields()[1].clone()]))
}

/// The items from `start` on, and at most `length` of them, as a sequence.
pub fn slice(items: &SetValue, start: &Number, length: &Number) -> Result<SetValue, Reason> {
    shifted(&restrict(items, 0, &range(start, &(start + length - Number::ONE)))?, &-start)
}

pub fn concatenation<'a>(parts: impl IntoIterator<Item = &'a SetValue>) -> Result<SetValue, Reason> {
    let mut points = Vec::new();
    let mut runs = Vec::new();
    let mut length = Number::ZERO;
    for part in parts {
        // A recursion can multiply the length at each step.
        visitable(&(points.len() + runs.len() + part.points().len() + part.runs().len()).into())?;
        let moved = shifted(part, &length)?;
        points.extend_from_slice(moved.points());
        runs.extend_from_slice(moved.runs());
        length += part.size();
    }
    Ok(SetValue::new(points, runs))
}

/// The first index from `start` on at which `wanted` stands in `items`.
pub fn find(items: &SetValue, wanted: &SetValue, start: &Number) -> Result<Option<Number>, Reason> {
    if start.is_negative() || start + wanted.size() > items.size() {
        return Ok(None);
    }
    if slice(items, start, &wanted.size())? == *wanted {
        return Ok(Some(start.clone()));
    }
    visitable(&items.size())?;
    let [items, wanted] = [items, wanted].map(|graph| SetValue::listed(graph.elements().collect()));
    let matches =
        |window: &[Value]| window.iter().zip(wanted.points()).all(|(own, other)| own.fields()[1] == other.fields()[1]);
    let skipped = start.to_usize().unwrap_or(0);
    Ok(items.points()[skipped..]
        .windows(wanted.points().len())
        .position(matches)
        .map(|offset| (skipped + offset).into()))
}
