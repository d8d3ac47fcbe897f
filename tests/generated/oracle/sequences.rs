//! What the symbols of sequences mean. A string is a sequence of character codes.

use super::value::Value;

pub fn apply(name: &str, arguments: &[Value]) -> Option<Value> {
    if name == "unit" {
        return Some(Value::Sequence(arguments.into()));
    }
    if let ("from_int", [number]) = (name, arguments) {
        let digits = if number.whole()? < 0 { String::new() } else { number.whole()?.to_string() };
        return Some(Value::Sequence(digits.bytes().map(|digit| Value::integer(digit.into())).collect()));
    }
    let items = |position: usize| arguments.get(position)?.items();
    let whole = items(0)?;
    let place = |index: &Value| Some(usize::try_from(index.whole()?).unwrap_or(usize::MAX));
    let items: Vec<Value> = match (name, &arguments[1..]) {
        ("len", _) => return Some(Value::integer(whole.len() as i64)),
        ("to_set", _) => return Some(Value::set(whole.to_vec())),
        ("to_bag", _) => return Some(Value::bag(whole.to_vec())),
        ("<", _) => return Some(Value::Bool(whole < items(1)?)),
        ("<=", _) => return Some(Value::Bool(whole <= items(1)?)),
        ("to_code", _) => return Some(if let [only] = whole { only.clone() } else { Value::integer(-1) }),
        ("to_int", _) => return decimal(whole).map(Value::integer),
        ("nth", [index]) => return whole.get(place(index)?).cloned(),
        ("prefixof", _) => return Some(Value::Bool(items(1)?.starts_with(whole))),
        ("suffixof", _) => return Some(Value::Bool(items(1)?.ends_with(whole))),
        ("contains", _) => return Some(Value::Bool(find(whole, items(1)?, 0).is_some())),
        ("indexof", [_, start]) => {
            return Some(Value::integer(find(whole, items(1)?, place(start)?).map_or(-1, |found| found as i64)));
        }
        ("++", _) => arguments.iter().map(Value::items).collect::<Option<Vec<_>>>()?.concat(),
        ("rev", _) => whole.iter().rev().cloned().collect(),
        ("at", [index]) => whole.get(place(index)?).into_iter().cloned().collect(),
        ("extract" | "substr", [start, length]) => {
            whole.iter().skip(place(start)?).take(length.whole()?.max(0) as usize).cloned().collect()
        }
        ("update", [start, _]) => {
            let mut changed = whole.to_vec();
            changed.iter_mut().skip(place(start)?).zip(items(2)?).for_each(|(old, new)| *old = new.clone());
            changed
        }
        ("replace", _) => match find(whole, items(1)?, 0) {
            Some(found) => [&whole[..found], items(2)?, &whole[found + items(1)?.len()..]].concat(),
            None => whole.to_vec(),
        },
        _ => return None,
    };
    Some(Value::Sequence(items.into()))
}

fn decimal(codes: &[Value]) -> Option<i64> {
    let digits: Vec<i64> = codes.iter().map(|code| Some(code.whole()? - i64::from(b'0'))).collect::<Option<_>>()?;
    if digits.is_empty() || digits.iter().any(|digit| !(0..10).contains(digit)) {
        return Some(-1);
    }
    digits.into_iter().try_fold(0, |value: i64, digit| value.checked_mul(10)?.checked_add(digit))
}

fn find(whole: &[Value], part: &[Value], start: usize) -> Option<usize> {
    (start..=whole.len()).find(|&position| whole[position..].starts_with(part))
}
