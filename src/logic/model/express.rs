//! Values as terms, in the forms that `get-model` prints.

use super::{MapValue, Piece, Run, SetValue, Value};
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::Number;
use crate::logic::term::{BagOp, Op, SeqOp, SortId, SortKind, TermId, TermList, Terms};

/// An array with longer stretches is written as a lambda.
const MOST_STORES: usize = 32;

pub fn express(terms: &mut Terms, value: &Value, sort: SortId) -> TermId {
    with_stack(|| match (value, terms.sorts[sort].kind) {
        (Value::Bool(truth), _) => TermId::from_bool(*truth),
        (Value::Data(..), _) => express_data(terms, value, sort, &mut HashMap::default()),
        (Value::Bits(number), _) => terms.bits(number.clone(), sort),
        (Value::Graph(pairs), SortKind::Sequence(item)) => express_sequence(terms, pairs, sort, item),
        (Value::Graph(pairs), _) => express_bag(terms, pairs, sort),
        (Value::Set(set), _) if set.size() > SetValue::MOST_LISTED.into() => express_runs(terms, set, sort),
        (Value::Set(set), SortKind::Set(element)) => express_points(terms, set.points(), sort, element),
        (Value::Map(map), SortKind::Array(index, range)) => express_array(terms, map, sort, (index, range)),
        _ => express_varying(terms, value, sort, &mut |terms, number, sort| terms.number(number.clone(), sort)),
    })
}

/// A part that the value shares is written once.
fn express_data(terms: &mut Terms, value: &Value, sort: SortId, done: &mut HashMap<usize, TermId>) -> TermId {
    let Value::Data(constructor, fields) = value else { return express(terms, value, sort) };
    if let Some(&known) = done.get(&fields.address()).filter(|_| !value.fields().is_empty()) {
        return known;
    }
    let term =
        construct(terms, *constructor, value, sort, &mut |terms, field, sort| express_data(terms, field, sort, done));
    done.insert(fields.address(), term);
    term
}

fn construct(
    terms: &mut Terms,
    constructor: u32,
    value: &Value,
    sort: SortId,
    part: &mut dyn FnMut(&mut Terms, &Value, SortId) -> TermId,
) -> TermId {
    let mut fields = TermList::new();
    for (position, field) in value.fields().iter().enumerate() {
        let field_sort = terms.sorts[sort].constructors[constructor as usize].fields[position].1;
        fields.push(with_stack(|| part(terms, field, field_sort)));
    }
    terms.make(Op::Construct(constructor), &fields, sort)
}

/// Supplies the term for each coordinate of a value in turn, given its number and its sort.
type Coordinate<'a> = &'a mut dyn FnMut(&mut Terms, &Number, SortId) -> TermId;

fn express_varying(terms: &mut Terms, value: &Value, sort: SortId, coordinate: Coordinate) -> TermId {
    match (value, terms.sorts[sort].kind) {
        (Value::Number(number), _) => coordinate(terms, number, sort),
        (Value::Abstract(number), _) => {
            let index = coordinate(terms, number, SortId::INT);
            terms.make(Op::Abstract, &[index], sort)
        }
        (Value::Data(constructor, _), _) => construct(terms, *constructor, value, sort, &mut |terms, field, sort| {
            express_varying(terms, field, sort, coordinate)
        }),
        (Value::Set(set), SortKind::Set(element)) if set.only().is_some() => {
            let only = with_stack(|| express_varying(terms, &set.points()[0], element, coordinate));
            terms.make(Op::SetSingleton, &[only], sort)
        }
        _ => express(terms, value, sort),
    }
}

/// `offset + slope * position`, of `sort`, where `position` is an integer term.
fn line(terms: &mut Terms, offset: Number, slope: &Number, position: TermId, sort: SortId) -> TermId {
    if slope.is_zero() {
        return terms.number(offset, sort);
    }
    let mut varying = if sort == SortId::REAL { terms.build(Op::ToReal, &[position]) } else { position };
    if !slope.is_one() {
        let slope = terms.number(slope.clone(), sort);
        varying = terms.build(Op::Multiply, &[slope, varying]);
    }
    if offset.is_zero() {
        return varying;
    }
    let amount = terms.number(offset.abs(), sort);
    terms.build(if offset.is_negative() { Op::Subtract } else { Op::Add }, &[varying, amount])
}

/// The value whose coordinates are those of `first` when `position` is `origin`, and then change
/// by `steps`.
pub fn express_line(
    terms: &mut Terms,
    (first, steps): (&Value, &[Number]),
    sort: SortId,
    position: TermId,
    origin: &Number,
) -> TermId {
    let mut steps = steps.iter();
    express_varying(terms, first, sort, &mut |terms, start, sort| {
        let step = steps.next().cloned().unwrap_or_default();
        line(terms, start - &step * origin, &step, position, sort)
    })
}

fn express_run(terms: &mut Terms, run: &Run, element: SortId) -> TermId {
    let origin = run.origin().floor();
    let position = terms.fresh_variable(SortId::INT);
    let ends = [terms.integer(origin.clone()), terms.integer(&origin + &run.length - Number::ONE)];
    let range = terms.build(Op::SetRange, &ends);
    let member = express_line(terms, (&run.first, &run.steps), element, position, &origin);
    if member == position {
        return range;
    }
    let function = terms.build(Op::Lambda, &[position, member]);
    terms.build(Op::SetMap, &[function, range])
}

fn express_points(terms: &mut Terms, points: &[Value], sort: SortId, element: SortId) -> TermId {
    let mut members: Vec<TermId> = points.iter().map(|point| express(terms, point, element)).collect();
    let Some(last) = members.pop() else { return terms.make(Op::SetEmpty, &[], sort) };
    let singleton = terms.make(Op::SetSingleton, &[last], sort);
    if members.is_empty() {
        return singleton;
    }
    members.push(singleton);
    terms.make(Op::SetInsert, &members, sort)
}

/// A set that is not empty, as a union of its runs.
pub fn express_runs(terms: &mut Terms, set: &SetValue, sort: SortId) -> TermId {
    let element = terms.sorts[sort].arguments[0];
    let mut parts = Vec::new();
    let mut points = Vec::new();
    for stretch in set.stretches() {
        match stretch {
            Err(point) => points.push(point),
            Ok(run) if run.length <= 2.into() => points.extend(run.elements()),
            Ok(run) => {
                if !points.is_empty() {
                    parts.push(express_points(terms, &std::mem::take(&mut points), sort, element));
                }
                parts.push(express_run(terms, &run, element));
            }
        }
    }
    if !points.is_empty() {
        parts.push(express_points(terms, &points, sort, element));
    }
    if let [only] = parts[..] { only } else { terms.make(Op::SetUnion, &parts, sort) }
}

/// A long sequence is a join of its runs.
fn express_sequence(terms: &mut Terms, pairs: &SetValue, sort: SortId, item: SortId) -> TermId {
    let is_long = pairs.size() > SetValue::MOST_LISTED.into();
    let stretches = if is_long { pairs.stretches() } else { pairs.points().iter().cloned().map(Err).collect() };
    let part = |stretch: Result<Run, Value>| match stretch {
        Err(pair) => {
            let only = express(terms, &pair.fields()[1], item);
            terms.sequence(&[only], sort)
        }
        Ok(run) => {
            let line = (&run.first.fields()[1], &run.steps[1..]);
            let parts = [
                terms.lambda(SortId::INT, |terms, index| express_line(terms, line, item, index, &Number::ZERO)),
                terms.integer(run.length.clone()),
            ];
            terms.make(Op::Seq(SeqOp::Tabulate), &parts, sort)
        }
    };
    match stretches.into_iter().map(part).collect::<Vec<_>>()[..] {
        [] => terms.sequence(&[], sort),
        [only] => only,
        ref parts => terms.make(Op::Seq(SeqOp::Concat), parts, sort),
    }
}

/// A run of elements with one count is the image of a range, in which so many numbers go to each.
fn express_bag(terms: &mut Terms, pairs: &SetValue, sort: SortId) -> TermId {
    let element = terms.sorts[sort].arguments[0];
    let mut parts = Vec::new();
    let (level, sloped): (Vec<&Run>, Vec<&Run>) =
        pairs.runs().iter().partition(|run| run.steps.last().is_some_and(Number::is_zero));
    for pair in pairs.points().iter().cloned().chain(sloped.into_iter().flat_map(Run::elements)) {
        let made = [express(terms, &pair.fields()[0], element), express(terms, &pair.fields()[1], SortId::INT)];
        parts.push(terms.build(Op::Bag(BagOp::Make), &made));
    }
    for run in level {
        let count = run.first.fields()[1].number();
        let position = terms.fresh_variable(SortId::INT);
        let ends = [terms.integer(0), terms.integer(count * &run.length - Number::ONE)];
        let range = terms.build(Op::SetRange, &ends);
        let divisor = terms.integer(count.clone());
        let place = if count.is_one() { position } else { terms.build(Op::Div, &[position, divisor]) };
        let member = express_line(terms, (&run.first.fields()[0], &run.steps), element, place, &Number::ZERO);
        let mapped = [terms.build(Op::Lambda, &[position, member]), terms.build(Op::Bag(BagOp::FromSet), &[range])];
        parts.push(terms.build(Op::Bag(BagOp::Map), &mapped));
    }
    let union = parts.into_iter().rev().reduce(|rest, part| terms.build(Op::Bag(BagOp::UnionDisjoint), &[part, rest]));
    union.unwrap_or_else(|| terms.make(Op::Bag(BagOp::Empty), &[], sort))
}

fn express_array(terms: &mut Terms, map: &MapValue, sort: SortId, (index, range): (SortId, SortId)) -> TermId {
    let Some(points) = map.exceptions(MOST_STORES) else {
        let variable = terms.fresh_variable(index);
        let body = express_cases(terms, map, &[variable], range);
        return terms.make(Op::Lambda, &[variable, body], sort);
    };
    let default = express(terms, &map.default, range);
    points.iter().fold(terms.make(Op::ConstArray, &[default], sort), |array, (key, value)| {
        let arguments = [array, express(terms, key, index), express(terms, value, range)];
        terms.make(Op::Store, &arguments, sort)
    })
}

/// What `function` gives on `arguments`, as a term of sort `result`.
pub fn express_application(terms: &mut Terms, function: &Value, arguments: &[TermId], result: SortId) -> TermId {
    match arguments {
        [] => express(terms, function, result),
        _ => with_stack(|| express_cases(terms, function.map(), arguments, result)),
    }
}

fn express_cases(terms: &mut Terms, map: &MapValue, arguments: &[TermId], result: SortId) -> TermId {
    let (argument, rest) = (arguments[0], &arguments[1..]);
    let mut cases = express_application(terms, &map.default, rest, result);
    let (test, pieces) = match map.exceptions(0) {
        Some(points) => (Op::Equal, points.into_iter().rev().map(|(key, value)| Piece::level(key, value)).collect()),
        None => (Op::LessEqual, map.pieces().to_vec()),
    };
    for Piece { key, value, slope } in pieces {
        let then = match slope.is_zero() {
            true => express_application(terms, &value, rest, result),
            false => line(terms, value.number() - &slope * key.number(), &slope, argument, result),
        };
        let key = express(terms, &key, terms.sort(argument));
        let condition = terms.build(test, &if test == Op::Equal { [argument, key] } else { [key, argument] });
        cases = terms.build(Op::Ite, &[condition, then, cases]);
    }
    cases
}
