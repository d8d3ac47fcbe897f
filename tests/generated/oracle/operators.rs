//! What each symbol means, written from the language's definition and sharing nothing with the solver.
//!
//! Invariant: None stands for a result that is unspecified, or too large to work out.

use super::bits::{self, Outcome};
use super::value::{Members, Value};
use super::{bags, sequences};
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

pub const MOST_MEMBERS: i64 = 5000;

pub fn apply(symbol: &str, arguments: &[Value]) -> Option<Value> {
    match symbol.split_once('.') {
        Some(("set", name)) => set(name, arguments),
        Some(("bag", name)) => bags::apply(name, arguments),
        Some(("seq" | "str", name)) => sequences::apply(name, arguments),
        Some((_, name)) => relation(name, arguments),
        None if symbol == "bag" => bags::apply(symbol, arguments),
        None => core(symbol, arguments).or_else(|| on_words(symbol, &[], arguments)),
    }
}

pub fn on_words(name: &str, indices: &[u32], arguments: &[Value]) -> Option<Value> {
    if let ("int_to_bv", &[width], [number]) = (name, indices, arguments) {
        return Some(Value::Word(bits::Word::wrapped(width, number.whole()?)));
    }
    Some(match bits::apply(name, indices, &arguments.iter().map(Value::word).collect::<Option<Vec<_>>>()?)? {
        Outcome::Word(word) => Value::Word(word),
        Outcome::Truth(truth) => Value::Bool(truth),
        Outcome::Integer(number) => Value::integer(number),
    })
}

/// About how many members `apply` would visit.
pub fn cost(symbol: &str, arguments: &[Value]) -> usize {
    match (symbol, arguments) {
        ("set.member" | "set.card" | "arr.get", _) => 0,
        ("set.range", [low, high]) => low
            .whole()
            .zip(high.whole())
            .map_or(0, |(low, high)| high.saturating_sub(low).clamp(0, MOST_MEMBERS) as usize),
        _ => arguments
            .iter()
            .filter_map(|each| each.members().map(Members::len).or(each.items().map(<[Value]>::len)))
            .sum(),
    }
}

fn core(symbol: &str, arguments: &[Value]) -> Option<Value> {
    let is_exact = || arguments.iter().all(Value::is_exact);
    Some(match symbol {
        "not" => Value::Bool(!arguments.first()?.truth()?),
        "xor" => Value::Bool(arguments.iter().try_fold(false, |odd, next| Some(odd != next.truth()?))?),
        "=" if is_exact() => Value::Bool(arguments.windows(2).all(|sides| sides[0] == sides[1])),
        "distinct" if is_exact() => {
            Value::Bool(arguments.iter().cloned().collect::<Members>().len() == arguments.len())
        }
        "tuple" => Value::Tuple(arguments.into()),
        "store" => {
            let [array, index, value] = arguments else { return None };
            let mut array = array.array()?.clone();
            array.store(index.clone(), value.clone());
            Value::Array(array.into())
        }
        _ => arithmetic(symbol, &arguments.iter().map(Value::number).collect::<Option<Vec<_>>>()?)?,
    })
}

fn arithmetic(symbol: &str, numbers: &[Rational64]) -> Option<Value> {
    let chain = |holds: fn(&Rational64, &Rational64) -> bool| {
        Some(Value::Bool(numbers.windows(2).all(|sides| holds(&sides[0], &sides[1]))))
    };
    let (&first, rest) = numbers.split_first()?;
    let fold = |step: fn(&Rational64, &Rational64) -> Option<Rational64>| {
        rest.iter().try_fold(first, |total, next| step(&total, next))
    };
    Some(Value::Number(match symbol {
        "<" => return chain(Rational64::lt),
        "<=" => return chain(Rational64::le),
        ">" => return chain(Rational64::gt),
        ">=" => return chain(Rational64::ge),
        "is_int" => return Some(Value::Bool(first.is_integer())),
        "-" if rest.is_empty() => Rational64::ZERO.checked_sub(&first)?,
        "+" => fold(Rational64::checked_add)?,
        "-" => fold(Rational64::checked_sub)?,
        "*" => fold(Rational64::checked_mul)?,
        "/" => fold(Rational64::checked_div)?,
        "div" => fold(|left, right| Some(left.numer().checked_div_euclid(*right.numer())?.into()))?,
        "mod" => fold(|left, right| Some(left.numer().checked_rem_euclid(*right.numer())?.into()))?,
        "^" => power(first, rest.first()?.to_integer())?,
        "abs" => first.numer().checked_abs()?.into(),
        "to_real" => first,
        "to_int" => first.numer().div_euclid(*first.denom()).into(),
        _ => return None,
    }))
}

/// A power with an exponent that is not negative.
fn power(base: Rational64, exponent: i64) -> Option<Rational64> {
    num_traits::checked_pow(base, usize::try_from(exponent).ok()?)
}

fn set(name: &str, arguments: &[Value]) -> Option<Value> {
    let members = |position: usize| arguments.get(position)?.members();
    let fold = |step: fn(&Members, &Members) -> Members| {
        let first = members(0)?.clone();
        arguments[1..].iter().try_fold(first, |total, next| Some(step(&total, next.members()?))).map(Value::set)
    };
    Some(match (name, arguments) {
        ("singleton", _) => Value::set(arguments.to_vec()),
        ("insert", [elements @ .., rest]) => Value::set(rest.members()?.iter().chain(elements).cloned()),
        ("union", _) => fold(|left, right| left | right)?,
        ("inter", _) => fold(|left, right| left & right)?,
        ("minus", _) => fold(|left, right| left - right)?,
        ("member", [element, _]) => Value::Bool(members(1)?.contains(element)),
        ("subset", _) => Value::Bool(members(0)?.is_subset(members(1)?)),
        ("disjoint", _) => Value::Bool(members(0)?.is_disjoint(members(1)?)),
        ("card", _) => Value::integer(members(0)?.len() as i64),
        ("is_empty", _) => Value::Bool(members(0)?.is_empty()),
        ("is_singleton", _) => Value::Bool(members(0)?.len() == 1),
        ("choose", _) if members(0)?.len() == 1 => members(0)?.first()?.clone(),
        ("min", _) => members(0)?.first()?.clone(),
        ("max", _) => members(0)?.last()?.clone(),
        ("powerset", _) => Value::set(subsets(members(0)?)?),
        ("range", [low, high]) => Value::set(interval(low.whole()?, high.whole()?)?),
        _ => return None,
    })
}

pub fn subsets(members: &Members) -> Option<Vec<Value>> {
    let subset =
        |bits: usize| Value::set((0..).zip(members).filter(|(at, _)| bits >> at & 1 == 1).map(|both| both.1.clone()));
    (members.len() <= 8).then(|| (0..1 << members.len()).map(subset).collect())
}

pub fn interval(low: i64, high: i64) -> Option<Vec<Value>> {
    (high.checked_sub(low)? < MOST_MEMBERS).then(|| (low..=high).map(Value::integer).collect())
}

fn rows(relation: &Value) -> Option<Vec<&[Value]>> {
    relation.members()?.iter().map(Value::fields).collect()
}

fn pairs(relation: &Value) -> Option<Vec<&[Value]>> {
    rows(relation).filter(|rows| rows.iter().all(|row| row.len() == 2))
}

fn column(relation: &Value, position: usize) -> Option<Members> {
    Some(pairs(relation)?.into_iter().map(|pair| pair[position].clone()).collect())
}

/// The pairs whose component at `position` is, or is not, in `keys`.
fn restricted(relation: &Value, position: usize, keys: &Members, is_kept: bool) -> Option<Members> {
    let kept = pairs(relation)?.into_iter().filter(|pair| keys.contains(&pair[position]) == is_kept);
    Some(kept.map(|pair| Value::Tuple(pair.into())).collect())
}

fn is_unique(relation: &Value, position: usize) -> Option<bool> {
    Some(column(relation, position)?.len() == relation.members()?.len())
}

fn relation(name: &str, arguments: &[Value]) -> Option<Value> {
    let without = |table, key: &Value| restricted(table, 0, &[key.clone()].into(), false);
    let pair = |key: &Value, value: &Value| Value::pair(key.clone(), value.clone());
    Some(Value::set(match (name, arguments) {
        ("dom", [relation]) => column(relation, 0)?,
        ("ran", [relation]) => column(relation, 1)?,
        ("dres" | "dares", [keys, relation]) => restricted(relation, 0, keys.members()?, name == "dres")?,
        ("rres" | "rares", [relation, keys]) => restricted(relation, 1, keys.members()?, name == "rres")?,
        ("remove", [table, key]) => without(table, key)?,
        ("put", [table, key, value]) => without(table, key)?.into_iter().chain([pair(key, value)]).collect(),
        ("override", [old, new]) => &restricted(old, 0, &column(new, 0)?, false)? | new.members()?,
        ("concat", [front, back]) => {
            let length = front.members()?.len() as i64;
            let shift = |row: &[Value]| Some(pair(&Value::integer(row[0].whole()?.checked_add(length)?), &row[1]));
            front.members()? | &pairs(back)?.into_iter().map(shift).collect::<Option<_>>()?
        }
        ("transpose", [relation]) => {
            rows(relation)?.into_iter().map(|row| Value::Tuple(row.iter().rev().cloned().collect())).collect()
        }
        ("product", [left, right]) if rows(left).is_none() || rows(right).is_none() => {
            let [left, right] =
                [left, right].map(|set| Some(set.members()?.iter().map(std::slice::from_ref).collect::<Vec<_>>()));
            combined(&left?, &right?, false)?
        }
        ("tclosure", [relation]) => closure(relation)?,
        ("iden", [set]) => set.members()?.iter().map(|member| pair(member, member)).collect(),
        ("image", [relation, keys]) => column(&Value::set(restricted(relation, 0, keys.members()?, true)?), 1)?,
        ("join_image", [relation, least]) => {
            let (pairs, least) = (pairs(relation)?, least.whole().filter(|&least| least > 0)?);
            let has_enough = |key: &Value| pairs.iter().filter(|pair| pair[0] == *key).count() as i64 >= least;
            column(relation, 0)?.into_iter().filter(has_enough).map(|key| Value::Tuple([key].into())).collect()
        }
        ("bag", [array]) => return Some(Value::bag(pairs(array)?.into_iter().map(|pair| pair[1].clone()))),
        ("join" | "product", [left, right]) => combined(&rows(left)?, &rows(right)?, name == "join")?,
        ("apply", [relation, key]) => {
            let images: Vec<_> = pairs(relation)?.into_iter().filter(|pair| pair[0] == *key).collect();
            return (images.len() == 1).then(|| images[0][1].clone());
        }
        _ => return property(name, arguments).map(Value::Bool),
    }))
}

fn closure(relation: &Value) -> Option<Members> {
    let (paths, edges) = (relation.members()?, pairs(relation)?);
    let longer = paths | &combined(&edges, &edges, true)?;
    if longer == *paths { Some(longer) } else { closure(&Value::set(longer)) }
}

fn combined(left: &[&[Value]], right: &[&[Value]], is_join: bool) -> Option<Members> {
    let shared = usize::from(is_join);
    let both = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
    let matching = both.filter(|(left, right)| !is_join || left.last() == right.first());
    let rows = matching.map(|(left, right)| [&left[..left.len() - shared], &right[shared..]].concat());
    (left.len() * right.len() < MOST_MEMBERS as usize).then(|| rows.map(|row| Value::Tuple(row.into())).collect())
}

fn property(name: &str, arguments: &[Value]) -> Option<bool> {
    let pair = |key: &Value, value: &Value| Value::pair(key.clone(), value.clone());
    Some(match (name, arguments) {
        ("pfun", [relation]) => is_unique(relation, 0)?,
        ("ipfun", [relation]) => is_unique(relation, 0)? && is_unique(relation, 1)?,
        ("is_array", [array, length]) => {
            let (length, indexes) = (length.whole()?, column(array, 0)?);
            let is_index = |index: &Value| index.whole().is_some_and(|index| (1..=length).contains(&index));
            is_unique(array, 0)? && indexes.len() as i64 == length && indexes.iter().all(is_index)
        }
        ("get", [array, index, value]) => array.members()?.contains(&pair(index, value)),
        ("upd", [before, index, value, after]) => {
            let (members, after) = (before.members()?, after.members()?);
            restricted(before, 0, &[index.clone()].into(), true)?.iter().any(|old| {
                let kept = members.iter().filter(|&member| member != old).cloned();
                kept.chain([pair(index, value)]).collect::<Members>() == *after
            })
        }
        // Pairs come in ascending order, so two with one index are neighbours, and they are not sorted.
        ("sorted", [array]) => pairs(array)?.windows(2).all(|two| two[0][0] != two[1][0] && two[0][1] <= two[1][1]),
        _ => return None,
    })
}
