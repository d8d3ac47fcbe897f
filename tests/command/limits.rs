//! Inputs that would run or grow without end get `unknown` or an error, and leave the solver usable.

use crate::common::{replies, run};
use std::io::Write;
use std::process::{Command, Stdio};

const TREES: &str = "(declare-datatype T ((leaf) (node (l T) (r T)))) (declare-const F (Set T))
    (assert (= (set.card F) 10000))";
const WIDE: &str = "(declare-const x (_ BitVec 16384)) (declare-const y (_ BitVec 16384))
    (assert (= (bvmul x y) (bvadd (bvxor x y) (_ bv12345677 16384)))) (assert (bvugt x y))
    (assert (bvugt y (_ bv2 16384)))";
const AFTERWARDS: &str = "(pop) (declare-const z Int) (assert (< 0 z 2)) (check-sat) (get-value (z))";

fn chain(length: usize) -> String {
    let names: Vec<String> = (0..length).map(|number| format!("x{number}")).collect();
    let declarations: String = names.iter().map(|name| format!("(declare-const {name} Int)")).collect();
    format!("{declarations} (assert (< {}))", names.join(" "))
}

/// `start`, put through `step` forty times. Each step sees the last result as `a`.
fn iterated(start: &str, step: &str, claim: &str) -> String {
    format!("(assert (let ((a {start})) {} {claim} {})", format!("(let ((a {step}))").repeat(40), ")".repeat(41))
}

#[test]
fn each_phase_is_stopped_and_the_next_query_is_answered() {
    let squares = iterated("7", "(* a a)", "(> a 0)");
    let fractions = iterated("(/ 3.0 7.0)", "(+ (* a a) (/ 1.0 3.0))", "(> a 0.0)");
    for script in [TREES, WIDE, &squares, &fractions] {
        let script =
            format!("(push) (set-option :timeout 200) {script} (check-sat) (set-option :timeout 0) {AFTERWARDS}");
        assert_eq!(replies(&["--memory", "300"], &script), "unknown\nsat\n((z 1))\n", "{:.100}", script);
    }
}

#[test]
fn a_string_that_doubles_is_given_up() {
    let script = iterated("\"ab\"", "(str.++ a a)", "(= (str.at a 5) \"q\")") + "(check-sat)";
    assert_eq!(replies(&["--memory", "200", "--reason-unknown"], script), "unknown\n(:reason-unknown memout)\n");
}

#[test]
fn a_long_chain_needs_little_memory() {
    assert_eq!(replies(&["--memory", "200"], chain(20_000) + "(check-sat)"), "sat\n");
}

#[test]
fn a_model_that_fills_the_memory_is_given_up() {
    let script = format!("(push) {TREES} (check-sat) (get-info :reason-unknown) {AFTERWARDS}");
    assert_eq!(replies(&["--memory", "100"], script), "unknown\n(:reason-unknown memout)\nsat\n((z 1))\n");
}

#[test]
fn a_cap_on_the_address_space_needs_no_flag() {
    for script in [TREES, WIDE] {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 400000; exec \"$0\" --reason-unknown", env!("CARGO_BIN_EXE_qasolve")]);
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        write!(child.stdin.take().unwrap(), "{script} (check-sat)").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), "unknown\n(:reason-unknown memout)\n");
    }
}

#[test]
fn a_value_that_takes_too_long_leaves_the_model() {
    let script = "(declare-const x Int) (assert (= x 3)) (check-sat)
        (get-value ((set.map (lambda ((s (Set Int))) (set.powerset s)) (set.powerset (set.range 1 16)))))
        (get-value (x))";
    let output = replies(&["--memory", "100"], script);
    assert_eq!(output, "sat\n(error \"line 2 column 10: model is not available: memout\")\n((x 3))\n");
}

#[test]
fn assertions_that_fill_the_memory_are_refused() {
    let mut script = String::from("(declare-fun g (Int Int) Int) (define-fun f0 ((x Int)) Int (g x x))");
    for level in 1..=10 {
        script += &format!("(define-fun f{level} ((x Int)) Int (g (f{0} (+ x 1)) (f{0} (* 2 x))))", level - 1);
    }
    script.extend((0..2_000).map(|number| format!("(assert (> (f10 {number}) 0))")));
    let output = replies(&["--memory", "40"], script + "(check-sat)");
    assert!(output.contains("past the memory limit") && output.ends_with("unknown\n"), "{output:.300}");
}

#[test]
fn logs_to_a_closed_stream_are_dropped() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut solver = Command::new(env!("CARGO_BIN_EXE_qasolve"));
    let output = solver.args(["-v", "benchmarks/paper/binary-search-step.smt2"]).stderr(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(0), b"unsat\n".to_vec()));
    assert_ne!(run(&["-v"], "(check-sat)").stderr, b"");
}
