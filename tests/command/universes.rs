//! Sets in small universes, however their bounds are spelled.

use crate::common::replies;

/// Each confines `A`, `B` and `C` to the numbers from 1 to `N`.
const BOUNDS: [&str; 4] = [
    "(assert (= (set.union A B C) (set.range 1 N)))",
    "(assert (forall ((x Int)) (=> (or (set.member x A) (set.member x B) (set.member x C)) (< 0 x (+ N 1)))))",
    "(assert (set.all (lambda ((x Int)) (<= 1 x N)) (set.union A B C)))",
    "(declare-const U (Set Int)) (assert (set.subset (set.union A B C) U)) (assert (set.subset U (set.range 1 N)))",
];

/// Schur: three sets with no `x + y = z` can cover the numbers up to 13, and no more.
#[test]
fn sum_free_sets_cover_thirteen_numbers() {
    let sum_free = |set| {
        format!(
            "(assert (forall ((x Int) (y Int))
               (=> (and (set.member x {set}) (set.member y {set})) (not (set.member (+ x y) {set})))))"
        )
    };
    for (bound, (last, answer)) in BOUNDS.iter().flat_map(|bound| [(bound, (13, "sat\n")), (bound, (14, "unsat\n"))]) {
        let script = format!(
            "(define-fun N () Int {last}) (declare-const A (Set Int)) (declare-const B (Set Int))
             (declare-const C (Set Int)) {bound} (assert (set.subset (set.range 1 N) (set.union A B C))) {} (check-sat)",
            ["A", "B", "C"].map(sum_free).concat()
        );
        assert_eq!(replies(&["--check-unsat", "--timeout", "120"], &script), answer, "{script}");
    }
}

/// Nine golfers can play in threes for four weeks, and never meet twice.
#[test]
fn partitions_that_meet_in_single_elements() {
    let groups = Vec::from_iter((0..4).flat_map(|week| (0..3).map(move |group| (week, format!("G{week}{group}")))));
    let mut script = String::new();
    for (at, (week, group)) in groups.iter().enumerate() {
        script += &format!("(declare-const {group} (Set Int)) (assert (= (set.card {group}) 3))");
        for (_, other) in groups[..at].iter().filter(|other| other.0 < *week) {
            script += &format!("(assert (<= (set.card (set.inter {group} {other})) 1))");
        }
    }
    script.extend((0..4).map(|week| format!("(assert (= (set.range 1 9) (set.union G{week}0 G{week}1 G{week}2)))")));
    assert_eq!(replies(&["--timeout", "120"], script + "(check-sat)"), "sat\n");
}

/// Triples of `points` points of which no two share more than one, in a function and in an array.
#[test]
fn a_family_of_sets_at_a_few_indexes() {
    let families = [
        "(declare-fun B (Int) (Set Int))",
        "(declare-const A (Array Int (Set Int))) (define-fun B ((i Int)) (Set Int) (select A i))",
    ];
    for (points, triples, answer) in [(7, 7, "sat\n"), (5, 3, "unsat\n")] {
        for family in families {
            let script = format!(
                "{family} (define-fun I () (Set Int) (set.range 1 {triples}))
                 (assert (forall ((i Int))
                   (=> (set.member i I) (and (set.subset (B i) (set.range 1 {points})) (= (set.card (B i)) 3)))))
                 (assert (forall ((i Int)) (=> (set.member i I) (not (exists ((j Int))
                   (and (< 0 j i) (> (set.card (set.inter (B i) (B j))) 1)))))))
                 (assert (set.member 99 (B 0))) (check-sat)"
            );
            assert_eq!(replies(&["--check-unsat", "--timeout", "120"], &script), answer, "{script}");
        }
    }
}

/// Triples of the elements of `U` of which no two share more than one.
fn packing(sort: &str, triples: usize) -> String {
    let triple = |one: usize| {
        let meetings = (0..one).map(|other| format!("(<= (set.card (set.inter B{one} B{other})) 1)"));
        format!(
            "(declare-const B{one} (Set {sort})) (assert (and (set.subset B{one} U) (= (set.card B{one}) 3) {}))",
            String::from_iter(meetings)
        )
    };
    (0..triples).map(triple).collect()
}

/// Eight points have room for eight such triples, however they are given.
#[test]
fn a_universe_by_its_numbers_its_size_or_its_names() {
    let names = "abcdefgh".chars().map(|name| format!("(declare-const {name} P)"));
    let named = String::from_iter(names)
        + "(assert (distinct a b c d e f g h)) (define-fun U () (Set P) (set.insert a b c d e f g (set.singleton h)))";
    for (sort, universe) in [
        ("Int", "(define-fun U () (Set Int) (set.range 1 8))"),
        ("Int", "(define-fun U () (Set Int) (as set.universe (Set Int))) (assert (= U (set.range 1 8)))"),
        ("P", "(declare-const U (Set P)) (assert (= (set.card U) 8))"),
        ("P", &named),
    ] {
        for (triples, answer) in [(8, "sat\n"), (9, "unsat\n")] {
            let script = format!("(declare-sort P 0) {universe} {} (check-sat)", packing(sort, triples));
            assert_eq!(replies(&["--timeout", "120"], &script), answer, "{script}");
        }
    }
}

/// Every order of the sets and of the elements would put the first three elements into the first set.
#[test]
fn sets_and_elements_that_differ_keep_no_order() {
    for pin in ["(set.member 9 B0)", "(= B11 (set.range 1 3))", "(= (set.sum (lambda ((x Int)) x) B0) 24)"] {
        let script =
            format!("(define-fun U () (Set Int) (set.range 1 9)) {} (assert {pin}) (check-sat)", packing("Int", 12));
        assert_eq!(replies(&["--timeout", "120"], &script), "sat\n", "{pin}");
    }
}

/// Fourteen numbers differ in fourteen values, and not in thirteen.
#[test]
fn pigeons_in_any_spelling() {
    let each = |text: &str| String::from_iter((0..14).map(|at| text.replace('#', &format!("x{at}"))));
    let pairs = |text: &str| {
        let pairs = (0..14).flat_map(|one| (0..one).map(move |other| (one, other)));
        String::from_iter(pairs.map(|(one, other)| text.replace('#', &format!("x{one} x{other}"))))
    };
    let (all, listed) = (each("# "), format!("(set.insert {} (as set.empty (Set Int)))", each("# ")));
    for (holes, answer) in [(14, "sat\n"), (13, "unsat\n")] {
        let squares = String::from_iter((0..holes).map(|at| format!("(= # {})", at * at)));
        for facts in [
            each(&format!("(<= 1 # {holes})")) + &pairs("(not (= #))"),
            each(&format!("(<= 1 # {holes})")) + &pairs("(or (< #) (> #))"),
            each(&format!("(or {squares})")) + &format!("(distinct {all})"),
            each(&format!("(< k #) (<= # (+ k {holes}))")) + &format!("(distinct {all})"),
            format!("(set.subset {listed} (set.range 1 {holes})) (> (set.card {listed}) 13)"),
        ] {
            let script =
                format!("(declare-const k Int) {} (assert (and {facts})) (check-sat)", each("(declare-const # Int)"));
            assert_eq!(replies(&["--timeout", "120"], &script), answer, "{script}");
        }
    }
}

/// Sperner: the largest antichain among the subsets of four points has six members.
#[test]
fn a_set_of_sets_lies_in_a_small_universe() {
    for bound in [
        "(set.subset F (set.powerset (set.range 1 4)))",
        "(forall ((a (Set Int)) (x Int)) (=> (and (set.member a F) (set.member x a)) (<= 1 x 4)))",
        "(set.all (lambda ((a (Set Int))) (and (set.subset a (set.range 1 4)) (< 0 (set.card a) 4))) F)",
    ] {
        for (size, answer) in [(6, "sat\n"), (7, "unsat\n")] {
            let script = format!(
                "(declare-const F (Set (Set Int))) (assert {bound}) (assert (= (set.card F) {size}))
                 (assert (forall ((a (Set Int)) (b (Set Int)))
                   (=> (and (set.member a F) (set.member b F) (set.subset a b)) (= a b)))) (check-sat)"
            );
            assert_eq!(replies(&["--timeout", "120"], &script), answer, "{script}");
        }
    }
}

/// Queens, with a total function for an array, and with the sizes of images for disequalities.
#[test]
fn a_permutation_in_any_spelling() {
    let diagonals = |text: &str| ["+", "-"].map(|sign| text.replace('#', sign)).join(" ");
    let total = "(rel.pfun Q) (= (rel.dom Q) (set.range 1 N)) (= (set.range 1 N) (rel.ran Q))";
    for facts in [
        format!(
            "{total} {}",
            diagonals("(= N (set.card (set.comprehension ((i Int) (j Int)) (set.member (tuple i j) Q) (# i j))))")
        ),
        format!(
            "{total} {}",
            diagonals(
                "(forall ((a Int) (b Int) (c Int) (d Int))
                   (=> (and (set.member (tuple a b) Q) (set.member (tuple c d) Q) (< a c)) (distinct (# a b) (# c d))))"
            )
        ),
        format!(
            "(= (set.map q (set.range 1 N)) (set.range 1 N)) {}",
            diagonals("(= (set.card (set.map (lambda ((i Int)) (# i (q i))) (set.range 1 N))) N)")
        ),
    ] {
        for (size, answer) in [("3", "unsat\n"), ("20", "sat\n")] {
            let facts = facts.replace('N', size);
            let script = format!(
                "(declare-const Q (Relation Int Int)) (declare-fun q (Int) Int) (assert (and {facts})) (check-sat)"
            );
            assert_eq!(replies(&["--timeout", "120"], &script), answer, "{script}");
        }
    }
}
