//! Unknowns that look into written-out tables, against brute force.

mod common;

use common::replies;
use fastrand::Rng;

const KEYS: usize = 70;

fn table(cells: &[usize]) -> String {
    let pairs: String = cells.iter().enumerate().map(|(key, value)| format!("(tuple {key} {value}) ")).collect();
    format!(
        "(declare-const T (Relation Int Int)) (declare-const x Int) (declare-const y Int)
         (assert (= T (set.insert {pairs} (as set.empty (Relation Int Int)))))"
    )
}

#[test]
fn searches_agree_with_brute_force() {
    let mut answers = [0; 2];
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let (cells, total) = (Vec::from_iter((0..KEYS).map(|_| random.usize(..KEYS))), random.usize(..2 * KEYS));
        let (link, steps) = [
            ("(set.member (tuple x y) T)", 1),
            ("(set.member (tuple x y) (rel.join T T))", 2),
            ("(and (set.member x (rel.dom T)) (= y (rel.apply T (rel.apply T x))))", 2),
            ("(and (<= 0 x 69) (set.member y (rel.image T (set.singleton x))))", 1),
            ("(exists ((z Int)) (and (set.member (tuple z y) T) (set.member (tuple x z) T)))", 2),
        ][seed as usize % 5];
        let is_sat = (0..KEYS).any(|key| key + (0..steps).fold(key, |at, _| cells[at]) == total);
        let script = format!("{} (assert {link}) (assert (= (+ x y) {total})) (check-sat)", table(&cells));
        assert_eq!(replies(&[], &script), if is_sat { "sat\n" } else { "unsat\n" }, "{script}");
        answers[usize::from(is_sat)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 10), "{answers:?}");
}

#[test]
fn an_unspecified_result_refutes_nothing() {
    let cells = Vec::from_iter(0..KEYS);
    for goal in ["(<= 0 x 70) (= (rel.apply T x) 99)", "(set.member (tuple x y) T) (= (div 5 x) 99)"] {
        assert_eq!(replies(&[], format!("{} (assert (and {goal})) (check-sat)", table(&cells))), "sat\n", "{goal}");
    }
}

#[test]
fn a_node_reaches_itself_only_on_a_cycle() {
    let mut cells = Vec::from_iter(1..=200);
    let cycle = "(declare-const z Int) (assert (set.member (tuple z z) (rel.tclosure T)))";
    assert_eq!(replies(&[], format!("{} {cycle} (check-sat)", table(&cells))), "unsat\n");
    cells[199] = 198;
    let queries = "(check-sat-assuming ((< z 198))) (check-sat-assuming ((> z 198)))";
    assert_eq!(replies(&[], format!("{} {cycle} {queries}", table(&cells))), "unsat\nsat\n");
}

/// A random graph on the nodes below `KEYS`, with more edges than a linear search takes.
fn graph(random: &mut Rng) -> (Vec<(usize, usize)>, String) {
    let mut edges = Vec::from_iter((0..200).map(|_| (random.usize(..KEYS), random.usize(..KEYS))));
    edges.sort_unstable();
    edges.dedup();
    random.shuffle(&mut edges);
    let pairs: String = edges.iter().map(|(from, to)| format!("(tuple {from} {to}) ")).collect();
    (edges, format!("(define-fun E () (Relation Int Int) (set.insert {pairs} (as set.empty (Relation Int Int))))"))
}

#[test]
fn the_rows_at_an_unknown_key_are_counted() {
    for seed in 0..6 {
        let (edges, graph) = graph(&mut Rng::with_seed(seed));
        let into = |node| edges.iter().filter(|edge| edge.1 == node).count();
        let out_of = |node| edges.iter().filter(|edge| edge.0 == node).count();
        for (rows, most) in [
            ("(rel.rres E (set.singleton x))", (0..KEYS).map(into).max().unwrap()),
            ("(rel.dres (set.singleton x) E)", (0..KEYS).map(out_of).max().unwrap()),
        ] {
            let ask = |relation: &str| format!("(check-sat-assuming (({relation} (set.card {rows}) {most})))");
            let script = format!("{graph} (declare-const x Int) {} {}", ask(">"), ask("="));
            assert_eq!(replies(&["--check-unsat"], &script), "unsat\nsat\n", "{script}");
        }
    }
}

#[test]
fn a_fact_about_all_rows_holds_of_each_and_of_nothing_else() {
    let random = &mut Rng::with_seed(1);
    let (edges, graph) = graph(random);
    let mut script = format!(
        "{graph} (declare-fun p (Int Int) Bool)
         (assert (forall ((x Int) (y Int)) (=> (set.member (tuple x y) E) (p y x))))"
    );
    let mut answers = String::new();
    let others = Vec::from_iter((0..50).map(|_| (random.usize(..KEYS), random.usize(..KEYS))));
    for &(from, to) in edges.iter().chain(&others) {
        script += &format!("(check-sat-assuming ((not (p {to} {from}))))");
        answers += if edges.contains(&(from, to)) { "unsat\n" } else { "sat\n" };
    }
    assert_eq!(replies(&[], &script), answers);
}
