//! Sets in small universes, however their bounds are spelled.

mod common;

use common::replies;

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
