//! Racing threads give the answers that one thread gives, and models that hold.

use crate::common::replies;
use std::fs;

#[test]
fn racing_gives_the_same_answers() {
    for entry in fs::read_dir("benchmarks/families/set-arrays").unwrap() {
        let script = fs::read_to_string(entry.unwrap().path()).unwrap();
        let expected = if script.contains(":status unsat") { "unsat\n" } else { "sat\n" };
        assert_eq!(replies(&["--threads", "3", "--timeout", "120"], &script), expected, "{script}");
    }
}

#[test]
fn the_solver_goes_on_after_a_race() {
    let names: Vec<String> = (0..11).map(|i| format!("(select a {i})")).collect();
    let places: String = names.iter().map(|name| format!("(assert (<= 1 {name} 11))")).collect();
    let all = format!("(distinct {})", names.join(" "));
    let round = |first: usize| {
        format!("(push) (assert (= (select a 0) {first})) (check-sat) (get-value ((select a 0) {all})) (pop)")
    };
    let script =
        format!("(declare-const a (Array Int Int)) {places} (assert {all}) {}", (1..=6).map(round).collect::<String>());
    let output = replies(&["--threads", "4"], script);
    assert_eq!(output.matches("sat\n").count(), 6, "{output}");
    assert_eq!(output.matches("true)").count(), 6, "{output}");
    assert!((1..=6).all(|first| output.contains(&format!("((select a 0) {first})"))), "{output}");
}
