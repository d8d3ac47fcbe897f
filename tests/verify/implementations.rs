//! The generated cases pass on right programs, and catch wrong ones.

use super::{BANK, FILE_SYSTEM, run, saved};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// The state after an operation, and its output. A program has the fault with this number; zero is none.
type Program = fn(&Value, u32) -> (Value, Value);

fn read<T: FromIterator<I>, I>(list: &Value, item: impl Fn(&Value) -> I) -> T {
    list.as_array().unwrap().iter().map(item).collect()
}

fn name(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn sorted(state: &Value) -> BTreeMap<&String, BTreeSet<String>> {
    let members =
        |value: &Value| if value.is_array() { read(value, Value::to_string) } else { [value.to_string()].into() };
    state.as_object().unwrap().iter().map(|(variable, value)| (variable, members(value))).collect()
}

/// The right program passes every case, and at least nine in ten of its faults fail one.
fn assert_catches(specification: &str, program: Program, faults: u32) {
    let outcome = run(&["test-cases", "--timeout", "120"], &saved("specification.slog", specification));
    assert_eq!((outcome.code, outcome.errors.as_str()), (0, ""));
    let cases = outcome.lines();
    let fails = |case: &&Value, fault| {
        let (after, output) = program(case, fault);
        let expected = case["outputs"].as_object().unwrap().values().next().unwrap_or(&Value::Null);
        sorted(&after) != sorted(&case["after"]) || output != *expected
    };
    assert_eq!(cases.iter().find(|case| case["unique"] != true || fails(case, 0)), None);
    let missed: Vec<u32> = (1..=faults).filter(|&fault| !cases.iter().any(|case| fails(&case, fault))).collect();
    assert!(10 * missed.len() <= faults as usize, "{} cases miss the faults {missed:?}", cases.len());
}

fn bank(case: &Value, fault: u32) -> (Value, Value) {
    let (before, inputs) = (&case["before"], &case["inputs"]);
    let mut balance: BTreeMap<_, _> = read(&before["Balance"], |pair| (name(&pair[0]), pair[1].as_i64().unwrap()));
    let mut frozen: BTreeSet<_> = read(&before["Frozen"], name);
    let mut moves = before["Moves"].as_i64().unwrap();
    let (account, amount) = (name(&inputs["A"]), inputs["Amount"].as_i64().unwrap_or(0));
    let old = balance.get(&account).copied();
    let reply = match (case["operation"].as_str().unwrap(), old) {
        ("block", _) if inputs["Order"] == "freeze" => {
            frozen.retain(|_| fault != 1);
            frozen.insert(account);
            Value::Null
        }
        ("block", _) => {
            frozen.retain(|other| *other != account && fault != 2);
            Value::Null
        }
        ("open", Some(_)) if fault != 3 || balance.len() < 3 => json!("exists_already"),
        ("open", _) if balance.len() >= if fault == 4 { 2 } else { 3 } => json!("full"),
        ("open", _) => {
            balance.insert(account, 0);
            json!("done")
        }
        (_, None) => json!("unknown"),
        ("close", Some(old)) if old > 0 || (old < 0 && fault != 5) => json!("not_settled"),
        ("close", _) => {
            balance.remove(&account);
            frozen.retain(|other| *other != account || fault == 6);
            json!("done")
        }
        _ if frozen.contains(&account) || (fault == 7 && !frozen.is_empty()) => json!("frozen"),
        _ if amount < 0 || (amount == 0 && fault != 8) => json!("bad_amount"),
        ("withdraw", Some(old)) if amount > old + 50 - i64::from(fault == 9) => json!({"short": [amount - old - 50]}),
        (operation, Some(old)) => {
            let change = if operation == "deposit" { amount } else { -amount };
            balance.insert(account, if fault == 10 { change } else { old + change });
            moves += if fault == 11 { amount } else { 1 };
            json!("done")
        }
    };
    (json!({"Balance": Vec::from_iter(balance), "Frozen": frozen, "Moves": moves}), reply)
}

fn file_system(case: &Value, fault: u32) -> (Value, Value) {
    let (before, inputs) = (&case["before"], &case["inputs"]);
    let pair = |pair: &Value| (name(&pair[0]), name(&pair[1]));
    let mut folders: BTreeSet<_> = read(&before["Folders"], name);
    let mut files: BTreeMap<_, _> = read(&before["Files"], |pair| (name(&pair[0]), pair[1].as_i64().unwrap()));
    let mut parent: BTreeMap<_, _> = read(&before["Parent"], pair);
    let mut above: BTreeSet<_> = read(&before["Above"], pair);
    let (node, folder, bytes) = (name(&inputs["Node"]), name(&inputs["Folder"]), inputs["Bytes"].as_i64().unwrap_or(0));
    let mut higher = vec![folder.clone()];
    higher.extend(above.iter().filter(|pair| pair.0 == folder && fault != 1).map(|pair| pair.1.clone()));
    let mut lower = vec![node.clone()];
    lower.extend(above.iter().filter(|pair| pair.1 == node && fault != 2).map(|pair| pair.0.clone()));
    let operation = case["operation"].as_str().unwrap();
    let report = match operation {
        "append" => match files.get_mut(&node) {
            None => "missing",
            Some(size) if *size + bytes > 100 - i64::from(fault == 3) => "too_large",
            Some(size) => {
                *size = if fault == 4 { bytes } else { *size + bytes };
                "ok"
            }
        },
        "delete" | "move" if !parent.contains_key(&node) => "missing",
        "delete" if parent.iter().any(|link| *link.1 == node && (fault != 5 || files.contains_key(link.0))) => {
            "not_empty"
        }
        "delete" => {
            folders.remove(&node);
            files.retain(|file, _| *file != node || fault == 6);
            parent.remove(&node);
            above.retain(|pair| pair.0 != node && pair.1 != node);
            "ok"
        }
        "make_folder" | "create" if parent.contains_key(&node) || (node == "node:root" && fault != 7) => "taken",
        _ if !(folders.contains(&folder) || (fault == 8 && files.contains_key(&folder))) => "missing",
        "move"
            if (folder == node && fault != 9) || (above.contains(&(folder.clone(), node.clone())) && fault != 10) =>
        {
            "below_itself"
        }
        _ => {
            folders.extend((operation == "make_folder").then(|| node.clone()));
            files.extend((operation == "create").then(|| (node.clone(), 0)));
            above.extend(lower.iter().flat_map(|low| higher.iter().map(move |high| (low.clone(), high.clone()))));
            parent.insert(node, folder);
            "ok"
        }
    };
    let after =
        json!({"Folders": folders, "Files": Vec::from_iter(files), "Parent": Vec::from_iter(parent), "Above": above});
    (after, json!(report))
}

#[test]
fn of_the_bank() {
    assert_catches(BANK, bank, 11);
}

#[test]
fn of_the_file_system() {
    assert_catches(FILE_SYSTEM, file_system, 10);
}
