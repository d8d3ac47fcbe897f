//! Long conversations, as model checkers hold them, and ordinary jobs at two sizes.

use crate::common::replies;
use fastrand::Rng;
use std::collections::BTreeSet;

const STEPS: usize = 5;
const OPERATORS: [&str; 6] = ["bvadd", "bvmul", "bvsub", "bvxor", "bvand", "bvshl"];

fn words(script: &str) -> String {
    replies(&[], script).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// A counter of `--stats`, after a script whose last answer is `sat`.
fn counter(script: &str, name: &str) -> u64 {
    let output = replies(&[], format!("{script} (check-sat) (get-info :all-statistics)"));
    let (answers, statistics) = output.rsplit_once("(:").unwrap();
    assert_eq!(answers.lines().last(), Some("sat"));
    let mut tokens = statistics.split([' ', '\n', ')']).skip_while(|token| *token != name);
    tokens.nth(1).unwrap().parse().unwrap()
}

/// A term over two registers and an input of three bits, and its value for each of their 512 values.
fn expression(random: &mut Rng, depth: u32) -> (String, Vec<u8>) {
    if depth == 0 {
        let leaf = random.usize(..4);
        let literal = random.u8(..8);
        return match ["(a s)", "(b (inner s))", "(input s)"].get(leaf) {
            Some(signal) => (signal.to_string(), (0..512).map(|all| (all >> (3 * leaf) & 7) as u8).collect()),
            None => (format!("(_ bv{literal} 3)"), vec![literal; 512]),
        };
    }
    let operator = OPERATORS[random.usize(..OPERATORS.len())];
    let (left, left_values) = expression(random, depth - 1);
    let right_depth = random.u32(..depth);
    let (right, right_values) = expression(random, right_depth);
    let apply = |(&left, &right): (&u8, &u8)| match operator {
        "bvadd" => left + right,
        "bvmul" => left * right,
        "bvsub" => left.wrapping_sub(right),
        "bvxor" => left ^ right,
        "bvand" => left & right,
        _ => left << right,
    };
    (format!("({operator} {left} {right})"), left_values.iter().zip(&right_values).map(|it| apply(it) & 7).collect())
}

#[test]
fn unrolled_designs_reach_what_simulation_reaches() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let (next_a, a_values) = expression(random, 3);
        let (next_b, b_values) = expression(random, 2);
        let mut script = format!(
            "(declare-sort S 0) (declare-sort T 0) (declare-fun inner (S) T) (declare-fun b (T) (_ BitVec 3))
             (declare-fun a (S) (_ BitVec 3)) (declare-fun input (S) (_ BitVec 3))
             (define-fun step ((s S) (t S)) Bool (and (= {next_a} (a t)) (= (b (inner t)) {next_b})))
             (declare-const s0 S) (assert (= (a s0) #b001)) (assert (= (b (inner s0)) #b011))"
        );
        let mut reached = BTreeSet::from([(1, 3)]);
        let mut expected = Vec::new();
        for step in 1..=STEPS {
            let index = |(a, b): (u8, u8), input: usize| usize::from(a) + 8 * usize::from(b) + 64 * input;
            let indexes = reached.iter().flat_map(|&state| (0..8).map(move |input| index(state, input)));
            reached = indexes.map(|index| (a_values[index], b_values[index])).collect();
            script += &format!("(declare-const s{step} S) (assert (step s{} s{step}))", step - 1);
            let known = reached.iter().nth(random.usize(..reached.len())).copied().unwrap();
            for (a, b) in [(random.u8(..8), random.u8(..8)), known] {
                script += &format!(
                    "(push) (assert (= (a s{step}) (_ bv{a} 3))) (assert (= (b (inner s{step})) (_ bv{b} 3)))
                     (check-sat) (pop)"
                );
                expected.push(if reached.contains(&(a, b)) { "sat" } else { "unsat" });
            }
        }
        for flags in [&["--check-unsat"][..], &["--tune", "eager"]] {
            assert_eq!(replies(flags, &script).lines().collect::<Vec<_>>(), expected, "{script}");
        }
    }
}

#[test]
fn states_may_be_compared_after_their_signals_were_read() {
    let script = "(declare-sort S 0) (declare-fun f (S) Int) (declare-const s S) (declare-const t S)
        (assert (= (f s) 1)) (assert (= (f t) (+ (f s) 1))) (check-sat) (get-value ((f t) (= s t)))
        (check-sat-assuming ((= s t))) (check-sat) (assert (forall ((x S)) (= x s))) (check-sat)";
    assert_eq!(words(script), "sat (((f t) 2) ((= s t) false)) unsat sat unsat");
}

#[test]
fn a_constant_may_get_and_lose_a_definition_after_it_was_lowered() {
    let script = "(declare-const x Int) (declare-const y Int) (assert (> y 0)) (check-sat-assuming ((> x 5)))
        (push) (assert (= x 2)) (check-sat-assuming ((> x 5))) (pop) (check-sat-assuming ((> x 5)))";
    assert_eq!(words(script), "sat unsat sat");
}

#[test]
fn a_repaired_item_is_seen_by_those_that_read_the_whole_array() {
    for (sort, index) in [("Int", "{}"), ("(_ BitVec 32)", "(_ bv{} 32)")] {
        let item = |array: &str, at: usize| format!("(select {array} {})", index.replace("{}", &at.to_string()));
        let context = lines(200, |at| format!("(assert (>= {} 0)) (check-sat)", item("a", at)));
        let script = format!(
            "(declare-const a (Array {sort} Int)) (declare-const b (Array {sort} Int)) (declare-const p Bool)
             (assert (or p (= a b))) (assert (or (not p) (= a b))) {context}
             (assert (= {0} 5)) (check-sat) (get-value ({1} (= a b))) (check-sat-assuming ((< {1} 5)))",
            item("a", 7),
            item("b", 7)
        );
        assert!(words(&script).ends_with(" 5) ((= a b) true)) unsat"), "{sort}");
    }
}

#[test]
fn equal_polynomials_need_no_search() {
    let identities = [
        ("(bvmul (bvmul x y) z)", "(bvmul y (bvmul z x))"),
        ("(bvmul (bvadd x y) (bvsub x y))", "(bvsub (bvmul x x) (bvmul y y))"),
        ("(bvmul (bvnot x) y)", "(bvneg (bvadd (bvmul x y) y))"),
        ("(bvmul (bvshl x z) y)", "(bvshl (bvmul x y) z)"),
        ("(bvlshr (bvmul x (bvadd y z)) x)", "(bvlshr (bvadd (bvmul x y) (bvmul z x)) x)"),
    ];
    let declarations = ["x", "y", "z"].map(|name| format!("(declare-const {name} (_ BitVec 64))")).concat();
    for (left, right) in identities {
        let script = format!("{declarations} (push) (assert (distinct {left} {right})) (check-sat) (pop)");
        assert_eq!(replies(&["--check-unsat"], &script), "unsat\n");
        assert_eq!(counter(&script, ":conflicts"), 0, "{left}");
    }
}

#[test]
fn cores_follow_the_scopes() {
    let script = "(declare-const x Int) (assert (! (> x 0) :named a)) (assert (< x 9))
        (push) (assert (! (< x 0) :named b)) (check-sat) (get-unsat-core) (pop)
        (push) (assert (! (> x 3) :named c)) (push) (assert (< x 2)) (assert (! (> x 0) :named d))
        (check-sat) (get-unsat-core) (pop) (check-sat-assuming ((= x 2))) (get-unsat-core) (pop)
        (assert (! (> x 9) :named e)) (check-sat) (get-unsat-core)";
    assert_eq!(words(script), "unsat (a b) unsat (c) unsat (c) unsat (e)");
}

#[test]
fn the_last_of_many_cores_is_minimal_on_request() {
    let query = "(push) (declare-const p Bool) (declare-const q Bool) (declare-const r Bool) (declare-const s Bool)
        (assert (=> p r)) (assert (=> q (and (=> r s) (=> r (not s)) (or r s) (or r (not s)))))
        (check-sat-assuming (p q)) (get-unsat-assumptions) (pop)";
    let output = words(&format!("(set-option :smt.core.minimize true) {}", query.repeat(400)));
    assert_eq!(output, ["unsat (q)"; 400].join(" "));
}

#[test]
fn sorts_are_made_anew_after_a_pop_has_freed_them() {
    let round = |round: usize| {
        let (field, value) = [("Int", "7"), ("Bool", "true"), ("(_ BitVec 4)", "#b0011")][round % 3];
        format!(
            "(push) (declare-sort U 0) (declare-datatype D ((leaf (item {field})) (node (label U) (below (Box D)))))
             (declare-const b (Box D)) (assert (= b (box (leaf {value})))) (check-sat)
             (assert (distinct (item (content b)) {value})) (check-sat) (pop)"
        )
    };
    let script = format!("(declare-datatype Box (par (T) ((box (content T))))) {}", lines(900, round));
    assert_eq!(words(&script), ["sat unsat"; 900].join(" "));
}

#[test]
fn a_long_cover_has_its_least_cost() {
    for size in [400, 401, 6000] {
        let flags = lines(size, |i| format!("(declare-const p{i} Bool)"));
        let edges = lines(size, |i| format!("(assert (or p{i} p{})) (assert-soft (not p{i}) :id n)", (i + 1) % size));
        let expected = format!("sat (objectives (n {}) )", size.div_ceil(2));
        assert_eq!(
            words(&format!("(set-option :rlimit 100000) {flags} {edges} (check-sat) (get-objectives)")),
            expected
        );
    }
}

#[test]
fn work_grows_in_step_with_size() {
    type Job = (&'static str, fn(usize) -> String);
    let jobs: [Job; 9] = [
        ("Int", |i| format!("(assert (< x{i} x{}))", i + 1)),
        ("Real", |i| format!("(assert (> x{i} x{} 0.0))", i + 1)),
        ("(Array Int Int)", |i| format!("(assert (distinct x{i} x{}))", i + 1)),
        ("Int", |i| format!("(assert (< (f x{i}) (f x{})))", i + 1)),
        ("Int", |i| format!("(assert (<= 0 x{i} 2999)) (assert (= (select a (+ x{i} 1)) {i}))")),
        ("Int", |i| format!("(assert (< x{i} x{})) (check-sat)", i + 1)),
        ("Int", |i| format!("(assert (= (select a {i}) x{i})) (push) (assert (> x{i} {i})) (check-sat) (pop)")),
        ("Bool", |i| format!("(assert (or x{i} x{})) (assert-soft (not x{i}))", i + 1)),
        ("Int", |i| format!("(assert (< x{i} x{0})) (push) (assert (> x{i} x{0})) (check-sat) (pop)", i + 1)),
    ];
    for (sort, line) in jobs {
        let [small, large] = [600, 3000].map(|size| {
            let declarations = lines(size + 1, |i| format!("(declare-const x{i} {sort})"));
            let tables = "(declare-fun f (Int) Int) (declare-const a (Array Int Int))";
            counter(&(declarations + tables + &lines(size, line)), ":rlimit-count")
        });
        assert!(large <= 8 * small, "{}: {small} and {large}", line(0));
    }
}
