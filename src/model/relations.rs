//! The operators on relations. Runs go through them whole where they can, and are listed otherwise.

use super::operators::range;
use super::{Run, SetValue, Value};
use crate::limits::Reason;
use crate::number::Number;
use crate::term::Op;

/// The most elements that are ever visited one by one.
pub const MOST_VISITED: usize = 1 << 20;

pub fn visitable(count: &Number) -> Result<(), Reason> {
    if *count <= MOST_VISITED.into() { Ok(()) } else { Err(Reason::Incomplete) }
}

/// The image under a function that moves, drops or shifts coordinates.
fn image(set: &SetValue, function: impl Fn(&Value) -> Value) -> Result<SetValue, Reason> {
    let (mut points, mut runs): (Vec<Value>, _) = (set.points().iter().map(&function).collect(), Vec::new());
    for run in set.runs() {
        let (first, second) = (function(&run.first), function(&run.at(&Number::ONE)));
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

fn column(relation: &SetValue, position: usize) -> Result<SetValue, Reason> {
    image(relation, |pair| pair.fields()[position].clone())
}

/// The pairs whose field at `position` is in `allowed`.
fn restrict(relation: &SetValue, position: usize, allowed: &SetValue) -> Result<SetValue, Reason> {
    let field = |pair: &Value| pair.fields()[position].clone();
    let passes = |pair: &Value| allowed.contains(&field(pair));
    let mut kept = SetValue::listed(relation.points().iter().filter(|pair| passes(pair)).cloned().collect());
    for run in relation.runs() {
        let whole = SetValue::new(Vec::new(), vec![run.clone()]);
        let (start, next) = (field(&run.first).coordinates(), field(&run.at(&Number::ONE)).coordinates());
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

fn is_unique(relation: &SetValue, position: usize) -> Result<bool, Reason> {
    Ok(column(relation, position)?.size() == relation.size())
}

/// In a function no other index lies inside a run of consecutive integers, so its ends speak for it.
fn is_sorted(array: &SetValue, integer_indexes: bool) -> Result<bool, Reason> {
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

fn is_update(old: &SetValue, pair: Value, new: &SetValue) -> bool {
    let gone = old.minus(new);
    let replaceable = match gone.only() {
        Some(lost) => lost.fields()[0] == pair.fields()[0],
        None => gone.is_empty() && old.contains(&pair),
    };
    replaceable && old.minus(&gone).union(&SetValue::listed(vec![pair])) == *new
}

fn combine(
    left: &SetValue,
    right: &SetValue,
    glue: impl Fn(&[Value], &[Value]) -> Option<Vec<Value>>,
) -> Result<Value, Reason> {
    if right.is_empty() {
        return Ok(SetValue::default().into());
    }
    visitable(&(left.size() * right.size()))?;
    let mut tuples = Vec::new();
    for first in left.elements() {
        tuples.extend(right.elements().filter_map(|second| glue(first.fields(), second.fields())).map(Value::tuple));
    }
    Ok(SetValue::listed(tuples).into())
}

pub fn operate(op: Op, values: &[Value]) -> Result<Value, Reason> {
    use Op::*;
    let set = |position: usize| values[position].set();
    let pair = || Value::tuple([values[1].clone(), values[2].clone()]);
    Ok(match op {
        RelPfun => Value::Bool(is_unique(set(0), 0)?),
        RelIpfun => Value::Bool(is_unique(set(0), 0)? && is_unique(set(0), 1)?),
        RelDres => restrict(set(1), 0, set(0))?.into(),
        RelDares => set(1).minus(&restrict(set(1), 0, set(0))?).into(),
        RelRres => restrict(set(0), 1, set(1))?.into(),
        RelRares => set(0).minus(&restrict(set(0), 1, set(1))?).into(),
        RelDom => column(set(0), 0)?.into(),
        RelRan => column(set(0), 1)?.into(),
        RelOverride => set(0).minus(&restrict(set(0), 0, &column(set(1), 0)?)?).union(set(1)).into(),
        RelTranspose => image(set(0), |tuple| Value::tuple(tuple.fields().iter().rev().cloned()))?.into(),
        RelProduct => combine(set(0), set(1), |left, right| Some([left, right].concat()))?,
        RelJoin => combine(set(0), set(1), |left, right| {
            (left.last() == right.first()).then(|| [&left[..left.len() - 1], &right[1..]].concat())
        })?,
        ArrIsArray => {
            let length = values[1].number();
            Value::Bool(set(0).size() == *length && column(set(0), 0)? == range(&1.into(), length))
        }
        ArrGet => Value::Bool(set(0).contains(&pair())),
        ArrUpd => Value::Bool(is_update(set(0), pair(), set(3))),
        ArrSorted => {
            let firsts = set(0).points().iter().chain(set(0).runs().iter().map(|run| &run.first));
            Value::Bool(is_sorted(set(0), { firsts }.all(|cell| cell.fields()[0].number().is_integer()))?)
        }
        ArrConcat => {
            let shift = |cell: &Value| {
                Value::tuple([(cell.fields()[0].number() + set(0).size()).into(), cell.fields()[1].clone()])
            };
            set(0).union(&image(set(1), shift)?).into()
        }
        MapPut => set(0).minus(&at_key(set(0), &values[1])?).union(&SetValue::listed(vec![pair()])).into(),
        MapRemove => set(0).minus(&at_key(set(0), &values[1])?).into(),
        _ => return Err(Reason::Incomplete),
    })
}
