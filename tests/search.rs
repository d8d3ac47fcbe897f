//! The techniques that shorten the search. Each test has a problem that is out of reach without its
//! technique, measured in conflicts, and near misses on which careless use would give a wrong answer.

mod common;

use common::replies;

fn each(range: std::ops::Range<usize>, text: impl Fn(usize) -> String) -> String {
    range.map(text).collect::<Vec<_>>().join(" ")
}

fn answers(script: &str) -> String {
    replies(&["--timeout", "60"], script).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Asserts that the one query of `script` gets `expected`, with `counter` at most `most`.
fn solves_within(script: &str, expected: &str, counter: &str, most: u64) {
    let reply = answers(&format!("{script} (get-info :all-statistics)"));
    let mut words = reply.split([' ', '(', ')']).filter(|word| !word.is_empty());
    assert_eq!(words.next(), Some(expected), "{reply}");
    let count: u64 = words.skip_while(|&word| word != counter).nth(1).map_or(0, |count| count.parse().unwrap());
    assert!(reply.contains(":conflicts"), "{reply}");
    assert!(count <= most, "{reply}");
}

/// Distinct pigeons, each in one of the holes.
fn pigeons(pigeons: usize, holes: usize) -> String {
    let perch = |pigeon| each(0..holes, |hole| format!("(= p{pigeon} h{hole})"));
    format!(
        "(declare-sort U 0) (declare-fun f (U) U) {} {} (assert (distinct {})) (assert (distinct {}))",
        each(0..holes, |hole| format!("(declare-const h{hole} U)")),
        each(0..pigeons, |pigeon| format!("(declare-const p{pigeon} U) (assert (or {}))", perch(pigeon))),
        each(0..holes, |hole| format!("h{hole}")),
        each(0..pigeons, |pigeon| format!("p{pigeon}")),
    )
}

#[test]
fn interchangeable_constants_are_tried_in_one_order() {
    solves_within(&(pigeons(15, 14) + "(check-sat)"), "unsat", ":conflicts", 100);
    solves_within(&(pigeons(14, 14) + "(check-sat)"), "sat", ":conflicts", 100);
}

#[test]
fn a_broken_symmetry_binds_no_later_query() {
    let script = pigeons(4, 4)
        + "(check-sat) (check-sat-assuming ((= p0 h3) (= p1 h2)))
           (push) (assert (not (= p0 h0))) (check-sat) (pop) (check-sat)
           (assert (not (= p0 h0))) (assert (not (= p1 h1))) (check-sat)";
    assert_eq!(answers(&script), "sat sat sat sat sat");
}

#[test]
fn constants_that_anything_tells_apart_are_not_interchangeable() {
    let rotates = "(= (f h0) h1) (= (f h1) h2) (= (f h2) h0) (= (f p1) p0) (= (f p2) p1)";
    let swaps = "(not (= p0 h0)) (not (= p0 h1))";
    let quantified = "(forall ((x U)) (=> (= x h0) (not (= x p0))))";
    for facts in [rotates, swaps, quantified] {
        assert_eq!(answers(&format!("{} (assert (and {facts} true)) (check-sat)", pigeons(3, 3))), "sat", "{facts}");
    }
}

#[test]
fn a_term_that_holds_a_constant_is_not_confined_to_it() {
    let moved = |hole| {
        let options = each(0..4, |other| format!("(= (f h{hole}) h{other})"));
        format!(
            "(assert (or {options})) (assert (not (= (f h{hole}) h{hole}))) (assert (not (= (f (f h{hole})) h{hole})))"
        )
    };
    let holes = each(0..4, |hole| format!("(declare-const h{hole} U)"));
    let script = format!(
        "(declare-sort U 0) (declare-fun f (U) U) {holes} (assert (distinct h0 h1 h2 h3)) {}",
        each(0..4, moved)
    );
    assert_eq!(answers(&(script + "(check-sat)")), "sat");
}

#[test]
fn a_refutation_by_symmetry_blames_the_assumptions_that_it_needs() {
    let script = pigeons(3, 3)
        + "(declare-const q U) (declare-const a Bool) (assert (or (= q h0) (= q h1) (= q h2)))
           (assert (= a (distinct q p0 p1 p2))) (check-sat-assuming (a)) (get-unsat-assumptions) (check-sat)";
    assert_eq!(answers(&format!("(set-option :produce-unsat-assumptions true) {script}")), "unsat (a) sat");
}

/// A chain of diamonds, with `extra` as one more way through the first.
fn diamonds(count: usize, extra: &str) -> String {
    let way = |middle: &str, step: usize| format!("(and (= x{step} {middle}{step}) (= {middle}{step} x{}))", step + 1);
    format!(
        "(declare-sort U 0) {} {} (assert (not (= x0 x{count})))",
        each(0..count + 1, |step| format!(
            "(declare-const x{step} U) (declare-const y{step} U) (declare-const z{step} U)"
        )),
        each(0..count, |step| format!(
            "(assert (or {} {} {}))",
            way("y", step),
            way("z", step),
            if step == 0 { extra } else { "" }
        )),
    )
}

#[test]
fn an_equality_is_drawn_from_a_disjunction_only_if_every_case_has_it() {
    solves_within(&(diamonds(60, "") + "(check-sat)"), "unsat", ":conflicts", 10);
    for extra in ["(and (= x0 y0) (= z0 x1))", "(not (and (= x0 y0) (= y0 x1)))", "(or (= x0 x1) (= y0 z0))"] {
        assert_eq!(answers(&(diamonds(6, extra) + "(check-sat)")), "sat", "{extra}");
    }
}

/// Two sums that are equal modulo 256, and that differ by less than `gap`.
fn wrapped_sums(gap: u32) -> String {
    let wrapped = |term| format!("(ite (< x{term} 128) (* 2 x{term}) (- (* 2 x{term}) 256))");
    format!(
        "(declare-const k Int) {} (assert (< 0 (- (+ {}) (* 2 (+ {})) (* 256 k)) {gap})) (check-sat)",
        each(0..40, |term| format!("(declare-const x{term} Int) (assert (<= 0 x{term} 255))")),
        each(0..40, wrapped),
        each(0..40, |term| format!("x{term}")),
    )
}

#[test]
fn what_the_branches_of_a_choice_share_cancels() {
    solves_within(&wrapped_sums(256), "unsat", ":conflicts", 5);
    assert_eq!(answers(&wrapped_sums(257)), "sat");
    let mixed = "(declare-const n Int) (declare-const r Real) (declare-const c Bool)
        (assert (= (ite c (+ r (to_real n) 0.5) (+ r (* 1.5 (to_real n)))) (+ r 2.5)))
        (check-sat-assuming (c)) (get-value (n)) (check-sat-assuming ((not c)))";
    assert_eq!(answers(mixed), "sat ((n 2)) unsat");
}

#[test]
fn a_cut_from_equations_serves_for_all_values_of_the_carries() {
    let script = |gap: u32| {
        format!(
            "(declare-const x Int) (declare-const y Int) {} (assert (= x (+ y {}))) (assert (< 0 (- x y) {gap})) (check-sat)",
            each(0..30, |bit| format!("(declare-const c{bit} Int) (assert (<= 0 c{bit} 1))")),
            each(0..30, |bit| format!("(* {} c{bit})", if bit % 2 == 0 { "256" } else { "(- 256)" })),
        )
    };
    solves_within(&script(256), "unsat", ":conflicts", 100);
    assert_eq!(answers(&script(257)), "sat");
}

#[test]
fn integers_that_move_together_are_branched_on_together() {
    let script =
        |other: &str| format!("(declare-const x Real) (assert (not (is_int (ite (is_int x) x {other})))) (check-sat)");
    solves_within(&script("1.0"), "unsat", ":decisions", 1000);
    assert_eq!(answers(&script("1.5")), "sat");
}

#[test]
fn a_function_of_a_choice_needs_few_comparisons_of_models() {
    let step = |step| {
        let (choice, next) = (format!("(ite c{step} x{step} y{step})"), step + 1);
        format!(
            "(declare-const c{step} Bool) (assert (< (f x{next}) (f {choice}) (f x{step}))) (assert (<= (f x{step}) (f y{step})))"
        )
    };
    let names = each(0..9, |step| format!("(declare-const x{step} Int) (declare-const y{step} Int)"));
    let script = format!("(declare-fun f (Int) Int) {names} {} (check-sat)", each(0..8, step));
    solves_within(&script, "unsat", ":rounds", 2);
}

/// Pigeons as the values of a function, which no test for symmetry sees through.
fn hidden_pigeons(holes: usize) -> String {
    let perch = |pigeon| each(0..holes, |hole| format!("(= (f p{pigeon}) (f h{hole}))"));
    format!(
        "(declare-sort U 0) (declare-fun f (U) U) (declare-const a Bool) (declare-const b Bool) {} {} (assert (=> a (distinct {})))",
        each(0..holes, |hole| format!("(declare-const h{hole} U)")),
        each(0..holes + 1, |pigeon| format!("(declare-const p{pigeon} U) (assert (=> b (or {})))", perch(pigeon))),
        each(0..holes + 1, |pigeon| format!("(f p{pigeon})")),
    )
}

#[test]
fn a_long_search_under_assumptions_leaves_only_what_holds_without_them() {
    let script = hidden_pigeons(6) + "(check-sat-assuming (a b)) (check-sat-assuming (a)) (check-sat-assuming (b))";
    assert_eq!(answers(&script), "unsat sat sat");
    let script = hidden_pigeons(6)
        + "(push) (assert a) (push) (assert b) (check-sat) (pop) (check-sat) (pop) (assert b) (check-sat)";
    assert_eq!(answers(&script), "unsat sat sat");
}

#[test]
fn frequent_congruences_shorten_a_chain_of_choices() {
    let script = |last: &str| {
        let step = |step| {
            let options = each(0..3, |value| format!("(and (= x{step} v{step}_{value}) (= y{step} v{step}_{value}))"));
            format!(
                "(declare-const x{step} U) (declare-const y{step} U) {} (assert (or {options} (p{step} x{step})))",
                each(0..3, |value| format!("(declare-const v{step}_{value} U)")),
            )
        };
        let nest = |name: &str| (0..14).fold("z".to_owned(), |inner, step| format!("(f {name}{step} {inner})"));
        format!(
            "(declare-sort U 0) (declare-const z U) (declare-fun f (U U) U) {} {} {} (assert {last}) (assert (distinct {} {})) (check-sat)",
            each(0..14, |step| format!("(declare-fun p{step} (U) Bool)")),
            each(0..14, step),
            each(1..14, |step| format!("(assert (not (p{step} x{step})))")),
            nest("x"),
            nest("y"),
        )
    };
    solves_within(&script("(not (p0 x0))"), "unsat", ":conflicts", 20_000);
    assert_eq!(answers(&script("true")), "sat");
}
