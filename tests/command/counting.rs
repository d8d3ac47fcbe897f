//! Sizes: many sets, huge sizes over each kind of element, and conditions that counting cannot see through.

use crate::common::replies;

#[track_caller]
fn answers(expected: &str, script: &str) {
    assert_eq!(
        replies(&["--check-unsat", "--timeout", "120"], format!("{script}(check-sat)")).trim(),
        expected,
        "{script}"
    );
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn sets(count: usize, element: &str) -> String {
    each(count, |i| format!("(declare-const S{i} (Set {element}))"))
}

fn size_of_union(count: usize) -> String {
    format!("(set.card (set.union{}))", each(count, |i| format!(" S{i}")))
}

/// Twelve sets of 24 elements, of which any two share `shared`.
fn overlapping(shared: usize) -> String {
    let pairs = each(12, |i| each(i, |j| format!("(assert (= (set.card (set.inter S{i} S{j})) {shared}))")));
    sets(12, "Int") + &each(12, |i| format!("(assert (= (set.card S{i}) 24))")) + &pairs
}

#[test]
fn all_pairs_of_many_sets() {
    answers("sat", &format!("{}(assert (= {} 222))", overlapping(1), size_of_union(12)));
    answers("unsat", &format!("{}(assert (< {} 222))", overlapping(1), size_of_union(12)));
    answers("unsat", &format!("{}(assert (< {} 288))", overlapping(0), size_of_union(12)));
}

#[test]
fn many_ranges_with_symbolic_ends() {
    let ranges = sets(12, "Int")
        + &each(12, |i| format!("(declare-const a{i} Int)(declare-const b{i} Int)"))
        + &each(12, |i| format!("(assert (set.subset S{i} (set.range a{i} b{i})))(assert (<= a{i} b{i} (+ a{i} 4)))"));
    let apart = each(11, |i| format!("(assert (< b{i} a{}))", i + 1))
        + &each(12, |i| format!("(assert (= (set.card S{i}) 5))"));
    answers("unsat", &format!("{ranges}(assert (> {} 60))", size_of_union(12)));
    answers("unsat", &format!("{ranges}{apart}(assert (< {} 60))", size_of_union(12)));
    answers("sat", &format!("{ranges}{apart}(assert (= {} 60))", size_of_union(12)));
}

#[test]
fn huge_sizes_over_each_kind_of_element() {
    for element in ["Real", "U", "List", "(Tuple Int Int)", "(Tuple U Bool)", "(Set Int)", "(Set U)"] {
        let (declarations, large) = (sets(2, element), 10u128.pow(20));
        let script = format!(
            "(declare-sort U 0) (declare-datatype List ((nil) (cons (head Int) (tail List)))) {declarations}
             (declare-const e {element}) (assert (set.member e (set.minus S0 S1)))
             (assert (= (set.card S0) {large}0000000000)) (assert (= (set.card (set.inter S0 S1)) {large}))"
        );
        answers("sat", &script);
        answers("unsat", &format!("{script}(assert (< (set.card S1) {large}))"));
    }
}

#[test]
fn overlaps_along_any_tree() {
    let parents: [fn(usize) -> usize; 3] = [|i| i / 2 * 2, |i| i / 3, |i| i * i * 7 % 61 % (i + 1)];
    for parent in parents {
        let sizes = each(64, |i| format!("(assert (= (set.card S{i}) 20))"));
        let overlap = |i: usize| format!("(assert (<= 1 (set.card (set.inter S{} S{}))))", parent(i), i + 1);
        let script = format!("{}{sizes}{}", sets(64, "Int"), each(63, |i| overlap(i * 5 % 63)));
        answers("sat", &format!("{script}(assert (= {} {}))", size_of_union(64), 20 * 64 - 63));
        answers("unsat", &format!("{script}(assert (> {} {}))", size_of_union(64), 20 * 64 - 63));
    }
}

#[test]
fn named_members_count_once_each() {
    let names = each(40, |i| format!(" x{i}"));
    let members = sets(1, "Int") + &each(40, |i| format!("(declare-const x{i} Int)(assert (set.member x{i} S0))"));
    answers("sat", &format!("{members}(assert (= (set.card S0) 3))(assert (< x0 x1 x2))"));
    answers("unsat", &format!("{members}(assert (= (set.card S0) 39))(assert (distinct{names}))"));
}

#[test]
fn different_numbers_need_room_under_a_guard_and_behind_a_definition() {
    let names = each(30, |i| format!(" x{i}"));
    let declared = each(30, |i| format!("(declare-const x{i} Int)"));
    let bounded = each(30, |i| format!("(<= 1 x{i} 29)"));
    let guarded = format!("{declared}(declare-const p Bool)(assert (=> p (and {bounded})))(assert (distinct{names}))");
    answers("sat", &guarded);
    answers("unsat", &format!("{guarded}(declare-const y Int)(assert (or p (< (* 2 y) 1 (+ (* 2 y) 1))))"));
    let defined = |last: usize| {
        format!(
            "{declared}(declare-fun fits (Int) Bool)(assert (forall ((x Int)) (= (fits x) (<= 1 x {last}))))
             {}(assert (distinct{names}))",
            each(30, |i| format!("(assert (fits x{i}))"))
        )
    };
    answers("unsat", &defined(29));
    answers("sat", &defined(30));
}

#[test]
fn remainders_over_a_short_range() {
    let even = "(set.card (set.filter (lambda ((x Int)) (= (mod x 2) 0)) (set.range 1 101)))";
    answers("sat", &format!("(assert (= {even} 50))"));
    answers("unsat", &format!("(assert (distinct {even} 50))"));
}

#[test]
fn relations_that_may_be_arrays() {
    let start = "(declare-const R (Relation Int Int)) (declare-const n Int)";
    let either = format!("{start}(assert (or (arr.is_array R n) (arr.is_array R (+ n 1))))");
    answers("sat", &format!("{either}(assert (> n 1000000))"));
    answers("unsat", &format!("{either}(assert (> (set.card R) (+ n 1)))"));
    let bounded = "(forall ((i Int) (y Int)) (=> (set.member (tuple i y) R) (<= 1 i n)))";
    answers(
        "unsat",
        &format!("{start}(assert (distinct (arr.is_array R n) (and (rel.pfun R) (= (set.card R) n) {bounded})))"),
    );
}

#[test]
fn huge_arrays_with_counted_values() {
    let array =
        "(declare-const A (Relation Int Int)) (declare-const n Int) (assert (arr.is_array A n)) (assert (> n 1000000))";
    answers("sat", &format!("{array}(assert (= (set.card (rel.rres A (set.singleton 4))) 777777))"));
    answers("sat", &format!("{array}(assert (= (set.card (rel.ran A)) n))"));
    let permutation = "(assert (rel.ipfun A)) (assert (set.subset (rel.ran A) (set.range 1 n)))";
    answers("sat", &format!("{array}{permutation}(assert (arr.get A 1 7)) (assert (arr.get A 50 2))"));
}

#[test]
fn an_array_that_is_cut_into_pieces() {
    let array = "(declare-const A (Relation Int Int)) (declare-const B (Relation Int Int))
        (declare-const C (Relation Int Int)) (declare-const n Int) (assert (arr.is_array A n))";
    for pieces in ["(set.union B C)", "(set.insert (tuple 1 5) B)"] {
        let cut = format!("{array}(assert (= A {pieces}))");
        answers("sat", &format!("{cut}(assert (and (> n 10000) (arr.sorted A) (> (set.card B) 5000)))"));
        answers("unsat", &format!("{cut}(assert (> (set.card (rel.ran B)) n))"));
    }
}

#[test]
fn a_relation_that_an_axiom_makes_from_an_array_is_as_long() {
    answers(
        "unsat",
        "(declare-const A (Relation Int Int)) (declare-const B (Relation Int Int)) (declare-const n Int)
        (assert (arr.is_array A n))
        (assert (forall ((x Int) (y Int)) (= (set.member (tuple x y) B) (set.member (tuple (- (+ n 1) x) y) A))))
        (assert (distinct (set.card B) n))",
    );
}

#[test]
fn a_sum_over_a_short_range_may_have_any_weights() {
    let (start, total) = ("(declare-const a (Array Int Int))", "(set.sum a (set.range 0 9))");
    let reversed = "(set.sum (lambda ((i Int)) (select a (- 9 i))) (set.range 0 9))";
    answers("unsat", &format!("{start}(assert (distinct {reversed} {total}))"));
    let weighted = "(set.sum (lambda ((i Int)) (* i (select a i))) (set.range 0 9))";
    answers("sat", &format!("{start}(assert (= {weighted} 1000)) (assert (= {total} 100))"));
}

#[test]
fn sets_are_finite() {
    answers("unsat", &(sets(1, "Int") + "(assert (forall ((x Int)) (=> (> x 5) (set.member x S0))))"));
    answers("sat", &(sets(1, "Int") + "(assert (forall ((x Int)) (=> (< 5 x 1000000000000) (set.member x S0))))"));
}

#[test]
fn a_long_literal_however_it_is_written() {
    let singletons = each(10_000, |i| format!(" (set.singleton {})", 3 * i));
    let nested = each(10_000, |i| format!("(set.insert {} ", 3 * i)) + "(as set.empty (Set Int))" + &")".repeat(10_000);
    for literal in [format!("(set.union{singletons})"), nested] {
        let script = format!("(assert (= (set.card {literal}) 10000)) (check-sat)");
        assert_eq!(replies(&["--memory", "300"], script), "sat\n");
    }
}

#[test]
fn different_numbers_need_room_behind_any_guard() {
    let (names, declarations) = (each(24, |i| format!(" x{i}")), each(24, |i| format!("(declare-const x{i} Int)")));
    for guarded in ["(=> on RANGE)", "(or (not on) RANGE)", "(or RANGE off (not on))"] {
        for (last, answers) in [(23, "unsat\nsat\n"), (24, "sat\nsat\n")] {
            let bounds = each(24, |i| format!("(assert {})", guarded.replace("RANGE", &format!("(<= 1 x{i} {last})"))));
            let script = format!(
                "(declare-const on Bool) (declare-const off Bool) {declarations} {bounds} (assert (distinct{names}))
                 (check-sat-assuming (on (not off))) (check-sat)"
            );
            assert_eq!(replies(&["--timeout", "60"], &script), answers, "{script}");
        }
    }
}
