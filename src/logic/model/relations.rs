//! What the operators on relations are made of. Runs go through them whole where they can, and are listed otherwise.

use super::{Run, SetValue, Value};
use crate::base::limits::{Reason, charge};
use crate::base::number::Number;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The most elements that are ever visited one by one.
pub const MOST_VISITED: usize = 1 << 20;
/// The most that are counted one by one, without being kept.
const MOST_COUNTED: usize = 1 << 24;
/// The subsets of a larger set are never listed.
const LARGEST_POWERSET_BASE: usize = 16;

pub fn visitable(count: &Number) -> Result<(), Reason> {
    if *count <= MOST_VISITED.into() { Ok(()) } else { Err(Reason::Incomplete) }
}

pub fn range(low: &Number, high: &Number) -> SetValue {
    SetValue::new(Vec::new(), vec![Run::integers(low.clone(), &(high + Number::ONE))])
}

/// The image under a function that moves, drops or shifts coordinates.
pub fn image(set: &SetValue, function: impl Fn(&Value) -> Value) -> Result<SetValue, Reason> {
    let (mut points, mut runs): (Vec<Value>, _) = (set.points().iter().map(&function).collect(), Vec::new());
    for run in set.runs() {
        let first = function(&run.first);
        let second = function(&run.at(&Number::ONE));
        if first == second {
            points.push(first);
        } else if let Some(run) = Run::through(&first, &second, run.length.clone()) {
            runs.push(run);
        } else {
            visitable(&run.length)?;
            points.extend(run.elements().map(|element| function(&element)));
        }
    }
    Ok(SetValue::new(points, runs))
}

pub fn column(relation: &SetValue, position: usize) -> Result<SetValue, Reason> {
    image(relation, |pair| pair.fields()[position].clone())
}

/// The tuples ascend.
fn starting_with<'a>(tuples: &'a [Value], key: &Value) -> &'a [Value] {
    let later = &tuples[tuples.partition_point(|tuple| tuple.fields()[0] < *key)..];
    &later[..later.iter().take_while(|tuple| tuple.fields()[0] == *key).count()]
}

/// The pairs whose field at `position` is in `allowed`.
pub fn restrict(relation: &SetValue, position: usize, allowed: &SetValue) -> Result<SetValue, Reason> {
    let field = |pair: &Value| pair.fields()[position].clone();
    let passes = |pair: &Value| allowed.contains(&field(pair));
    let mut kept = SetValue::listed(match position == 0 && allowed.size() < relation.points().len().into() {
        true => allowed.elements().flat_map(|key| starting_with(relation.points(), &key)).cloned().collect(),
        false => relation.points().iter().filter(|pair| passes(pair)).cloned().collect(),
    });
    for run in relation.runs() {
        let whole = SetValue::new(Vec::new(), vec![run.clone()]);
        let start = field(&run.first).coordinates();
        let next = field(&run.at(&Number::ONE)).coordinates();
        let part = match (0..start.len()).find(|&index| start[index] != next[index]) {
            None if passes(&run.first) => whole,
            None => continue,
            Some(index) => {
                let step = &next[index] - &start[index];
                let lift = |key: &Value| run.at(&((&key.coordinates()[index] - &start[index]) / &step));
                if allowed.runs().is_empty() {
                    let keys = allowed.points().iter().filter(|key| key.has_shape_of(&field(&run.first)));
                    SetValue::listed(keys.map(lift).filter(|pair| passes(pair) && whole.contains(pair)).collect())
                } else {
                    image(&column(&whole, position)?.intersection(allowed), lift)?
                }
            }
        };
        kept = kept.union(&part);
    }
    Ok(kept)
}

pub fn at_key(relation: &SetValue, key: &Value) -> Result<SetValue, Reason> {
    restrict(relation, 0, &SetValue::listed(vec![key.clone()]))
}

pub fn is_unique(relation: &SetValue, position: usize) -> Result<bool, Reason> {
    Ok(column(relation, position)?.size() == relation.size())
}

/// In a function no other index lies inside a run of consecutive integers, so its ends speak for it.
pub fn is_sorted(array: &SetValue, integer_indexes: bool) -> Result<bool, Reason> {
    let mut cells = array.points().to_vec();
    for run in array.runs() {
        if integer_indexes && run.steps[0].is_unit() {
            cells.extend([run.first.clone(), run.at(&(&run.length - Number::ONE))]);
        } else {
            visitable(&run.length)?;
            cells.extend(run.elements());
        }
    }
    cells.sort();
    Ok(cells.is_sorted_by(|left, right| left.fields()[1] <= right.fields()[1]) && is_unique(array, 0)?)
}

pub fn is_update(old: &SetValue, pair: Value, new: &SetValue) -> bool {
    let gone = old.minus(new);
    let replaceable = match gone.only() {
        Some(lost) => lost.fields()[0] == pair.fields()[0],
        None => gone.is_empty() && old.contains(&pair),
    };
    replaceable && old.minus(&gone).union(&SetValue::listed(vec![pair])) == *new
}

pub fn product(left: &SetValue, right: &SetValue) -> Result<SetValue, Reason> {
    if right.is_empty() {
        return Ok(SetValue::default());
    }
    visitable(&(left.size() * right.size()))?;
    let rows =
        |first: Value| right.elements().map(move |second| Value::tuple([first.fields(), second.fields()].concat()));
    Ok(SetValue::listed(left.elements().flat_map(rows).collect()))
}

/// The nodes that one step or more leads to from `start`.
pub fn reachable<'a, N: Ord>(successors: &'a BTreeMap<N, Vec<N>>, start: &N) -> BTreeSet<&'a N> {
    let mut reached = BTreeSet::new();
    let mut pending = Vec::from_iter(successors.get(start));
    while let Some(next) = pending.pop() {
        charge(8 * next.len());
        pending.extend(next.iter().filter(|&node| reached.insert(node)).filter_map(|node| successors.get(node)));
    }
    reached
}

/// A search for the nodes that one step or more leads to from a start. It goes only as far as it is asked to.
pub struct Reach {
    pub start: Value,
    reached: BTreeSet<Value>,
    pending: Vec<Value>,
}

impl Reach {
    pub fn from(start: Value) -> Reach {
        Reach { pending: vec![start.clone()], reached: BTreeSet::new(), start }
    }

    /// Whether it comes to `end`, and how many new nodes it met. The pairs ascend, and are the same each time.
    pub fn comes_to(&mut self, pairs: &[Value], end: &Value) -> (bool, usize) {
        let known = self.reached.len();
        while !self.reached.contains(end)
            && let Some(node) = self.pending.pop()
        {
            let next = starting_with(pairs, &node).iter().map(|pair| pair.fields()[1].clone());
            self.pending.extend(next.filter(|next| self.reached.insert(next.clone())));
        }
        (self.reached.contains(end), self.reached.len() - known)
    }
}

fn successors(relation: &SetValue) -> Result<BTreeMap<Value, Vec<Value>>, Reason> {
    visitable(&relation.size())?;
    let mut successors: BTreeMap<Value, Vec<Value>> = BTreeMap::new();
    relation
        .elements()
        .for_each(|pair| successors.entry(pair.fields()[0].clone()).or_default().push(pair.fields()[1].clone()));
    Ok(successors)
}

pub fn closure(relation: &SetValue) -> Result<SetValue, Reason> {
    let successors = successors(relation)?;
    let mut pairs = Vec::new();
    for start in successors.keys() {
        pairs.extend(reachable(&successors, start).into_iter().map(|end| Value::tuple([start.clone(), end.clone()])));
        visitable(&pairs.len().into())?;
    }
    Ok(SetValue::listed(pairs))
}

/// The size of the closure, which is not listed.
pub fn closure_size(relation: &SetValue) -> Result<usize, Reason> {
    let successors = successors(relation)?;
    count_up(successors.keys().map(|start| reachable(&successors, start).len()))
}

/// The size of the join, which is not listed.
pub fn join_size(left: &SetValue, right: &SetValue) -> Result<usize, Reason> {
    if left.is_empty() || right.is_empty() {
        return Ok(0);
    }
    visitable(&left.size().max(right.size()))?;
    let [left, right] = [left, right].map(|relation| SetValue::listed(relation.elements().collect()));
    let rows: Vec<_> = left.points().iter().zip(partners(left.points(), right.points())).collect();
    let endings = |alike: &[(&Value, Range<usize>)]| {
        let seconds = alike.iter().flat_map(|row| &right.points()[row.1.clone()]);
        seconds.map(|second| &second.fields()[1..]).collect::<BTreeSet<_>>().len()
    };
    count_up(rows.chunk_by(|one, other| front(one.0) == front(other.0)).map(endings))
}

/// Whether `tuple` is in the join, which is not listed.
pub fn is_in_join(tuple: &Value, left: &SetValue, right: &SetValue) -> Result<bool, Reason> {
    visitable(&left.size())?;
    let leads_on = |first: Value| {
        let Some(back) = tuple.fields().strip_prefix(front(&first)) else { return false };
        right.contains(&Value::tuple(first.fields().last().into_iter().chain(back).cloned()))
    };
    Ok(left.elements().any(leads_on))
}

/// The fields of a tuple but the last.
fn front(tuple: &Value) -> &[Value] {
    tuple.fields().split_last().map_or(&[], |(_, front)| front)
}

fn count_up(mut counts: impl Iterator<Item = usize>) -> Result<usize, Reason> {
    counts.try_fold(0, |sum, count| Some(sum + count).filter(|&sum| sum <= MOST_COUNTED)).ok_or(Reason::Incomplete)
}

pub fn powerset(set: &SetValue) -> Result<SetValue, Reason> {
    if set.size() > LARGEST_POWERSET_BASE.into() {
        return Err(Reason::Incomplete);
    }
    let subset = |mask: usize| {
        set.points().iter().zip(0..).filter(|member| mask >> member.1 & 1 == 1).map(|member| member.0.clone()).collect()
    };
    Ok(SetValue::listed((0..1 << set.points().len()).map(|mask| SetValue::listed(subset(mask)).into()).collect()))
}

/// For each of `firsts`, the positions of the ascending `seconds` that start with its last field. A merge reads them in
/// order, where a search for each would leave the cache.
fn partners(firsts: &[Value], seconds: &[Value]) -> Vec<Range<usize>> {
    let link = |(position, first): (usize, &Value)| Some((first.fields().last()?.clone(), position));
    let mut links = Vec::from_iter(firsts.iter().enumerate().filter_map(link));
    links.sort_unstable_by(|one, other| one.0.cmp(&other.0));
    let mut found = vec![0..0; firsts.len()];
    let mut start = 0;
    for group in links.chunk_by(|one, other| one.0 == other.0) {
        let keys = |start: usize| seconds[start..].iter().map(|second| &second.fields()[0]);
        start += keys(start).take_while(|&key| *key < group[0].0).count();
        let end = start + keys(start).take_while(|&key| *key == group[0].0).count();
        group.iter().for_each(|link| found[link.1] = start..end);
    }
    found
}

/// The tuples of `left` glued to those of `right` that start with their last field, which goes.
pub fn join(left: &SetValue, right: &SetValue) -> Result<SetValue, Reason> {
    if left.is_empty() || right.is_empty() {
        return Ok(SetValue::default());
    }
    visitable(&left.size().max(right.size()))?;
    let right = SetValue::listed(right.elements().collect());
    let mut tuples = Vec::new();
    let left: Vec<Value> = left.elements().collect();
    for (first, rows) in left.iter().zip(partners(&left, right.points())) {
        let glued = |second: &Value| Value::tuple(front(first).iter().chain(&second.fields()[1..]).cloned());
        tuples.extend(right.points()[rows].iter().map(glued));
        visitable(&tuples.len().into())?;
    }
    Ok(SetValue::listed(tuples))
}
