//! Many solutions: their number, their order and their forms.

use crate::answers;
use serde_json::Value;
use std::collections::BTreeSet;

#[test]
fn every_solution_comes_once_and_then_there_are_no_more() {
    for (goal, count) in [
        ("subset(A,int(1,5)).", 32),
        ("arr(A,3) & sorted(A) & foreach([I,Y] in A, 0 =< Y & Y =< 3).", 20),
        ("arr(A,N) & N =< 2 & foreach([I,Y] in A, Y in {a,b}).", 7),
        ("X in int(1,3) & _Y in int(1,9) & _ > X.", 3),
    ] {
        let lines = answers(&["--models", "100"], goal);
        assert_eq!((lines.len(), lines.iter().collect::<BTreeSet<_>>().len()), (count + 1, count + 1), "{goal}");
        assert_eq!(lines[count], "no", "{goal}");
    }
}

#[test]
fn a_semicolon_asks_for_another() {
    assert_eq!(answers(&[], "X in {1,2}.\n;\n;\nY = 3.\n"), ["X = 1", "X = 2", "no", "Y = 3"]);
}

#[test]
fn short_arrays_and_small_numbers_come_first() {
    let lines = answers(&["--models", "30", "--format", "json"], "arr(A,N) & N > 0 & sorted(A).");
    let array =
        |line: &String| serde_json::from_value(serde_json::from_str::<Value>(line).unwrap()["A"].take()).unwrap();
    let arrays: Vec<Vec<i64>> = lines.iter().map(array).collect();
    assert_eq!(arrays[0], [0]);
    assert!(arrays.iter().any(|array| array.len() > 1), "{arrays:?}");
    assert!(arrays.iter().all(|array| array.len() <= 4 && array.iter().all(|cell| cell.abs() <= 8)), "{arrays:?}");
}

#[test]
fn a_seed_varies_the_solutions_and_fixes_them() {
    let with = |seed| answers(&["--models", "20", "--seed", seed], "arr(A,3) & sorted(A) & get(A,2,X).");
    assert_eq!(with("1"), with("1"));
    assert_ne!(with("1"), with("2"));
}

#[test]
fn json_has_arrays_as_lists_and_other_answers_as_strings() {
    let goals = "arr(A,2) & A = {[1,7],[2,8]} & R = {[1,a]} & T = f(1,{}). 1 < 0.";
    assert_eq!(answers(&["--format", "json"], goals), [r#"{"A":[7,8],"R":[[1,"a"]],"T":{"f":[1,[]]}}"#, r#""no""#]);
}
