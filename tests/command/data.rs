//! Unknowns that look into written-out tables, against brute force.

use crate::common::replies;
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
            ("(rel.join E (set.singleton (tuple x)))", (0..KEYS).map(into).max().unwrap()),
            ("(rel.join (set.singleton (tuple 7 x)) E)", (0..KEYS).map(out_of).max().unwrap()),
            (
                "(set.comprehension ((a Int) (b Int)) (and (set.member (tuple b a) E) (= x a)) b)",
                (0..KEYS).map(into).max().unwrap(),
            ),
        ] {
            let ask = |relation: &str| format!("(check-sat-assuming (({relation} (set.card {rows}) {most})))");
            let script = format!("{graph} (declare-const x Int) {} {}", ask(">"), ask("="));
            assert_eq!(replies(&["--check-unsat"], &script), "unsat\nsat\n", "{script}");
        }
    }
}

/// Each answer lies at a number that is no member: below them all, in a gap, or above them all.
#[test]
fn an_unbounded_unknown_may_lie_between_the_rows() {
    let members: String = (1..=100).map(|at| format!("{} ", 2 * at)).collect();
    let count = |relation| format!("(set.card (set.filter (lambda ((y Int)) ({relation} y x)) S))");
    let (below, up_to) = (count("<"), count("<="));
    for (counts, answer) in
        [("0 0", "sat"), ("40 40", "sat"), ("100 100", "sat"), ("40 42", "unsat"), ("101 101", "unsat")]
    {
        let script = format!(
            "(define-fun S () (Set Int) (set.insert {members} (as set.empty (Set Int)))) (declare-const x Int)
             (assert (= (tuple {below} {up_to}) (tuple {counts}))) (check-sat)"
        );
        assert_eq!(replies(&[], &script).trim(), answer, "{counts}");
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

/// Declarations after which `(at k)` is the cell at `k`, for the keys of `cells`.
fn spelled(cells: &[usize], spelling: usize) -> String {
    let (rows, last) = (cells.iter().zip(1..), cells.len());
    let nest = |start: &str, link: fn(String, usize, usize) -> String| {
        rows.clone().fold(start.to_string(), |rest, (&cell, key)| link(rest, key, cell))
    };
    let facts =
        |read: &str| String::from_iter(rows.clone().map(|(cell, key)| format!("(assert (= ({read} {key}) {cell}))")));
    let (declarations, body) = match spelling % 6 {
        0 => ("(declare-fun f (Int) Int)".to_string() + &facts("f"), "(f k)".to_string()),
        1 => ("(declare-const A (Array Int Int))".to_string() + &facts("select A"), "(select A k)".into()),
        2 => {
            let array = format!("(declare-const T (Relation Int Int)) (assert (arr.is_array T {last}))");
            (array + &facts("rel.apply T"), "(rel.apply T k)".into())
        }
        3 => (String::new(), nest("0", |rest, key, cell| format!("(ite (= k {key}) {cell} {rest})"))),
        4 => {
            let stores =
                nest("((as const (Array Int Int)) 0)", |rest, key, cell| format!("(store {rest} {key} {cell})"));
            (String::new(), format!("(select {stores} k)"))
        }
        _ => {
            let puts =
                nest("(as set.empty (Relation Int Int))", |rest, key, cell| format!("(map.put {rest} {key} {cell})"));
            (String::new(), format!("(rel.apply {puts} k)"))
        }
    };
    format!("{declarations} (define-fun at ((k Int)) Int {body}) (declare-const i Int) (declare-const j Int)")
}

#[test]
fn joins_on_comparisons_agree_with_brute_force() {
    type Test = fn(usize, usize, usize) -> bool;
    let tests: [(&str, Test); 5] = [
        ("(= (at i) (+ (at j) GAP))", |one, other, gap| one == other + gap),
        ("(> (at i) (+ (at j) GAP))", |one, other, gap| one > other + gap),
        ("(not (< (- (at i) GAP) (at j)))", |one, other, gap| one >= other + gap),
        ("(< GAP (- (at i) (at j)) (+ GAP 3))", |one, other, gap| other + gap < one && one < other + gap + 3),
        ("(not (distinct (* 2 (at i)) (+ (* 2 (at j)) GAP)))", |one, other, gap| 2 * one == 2 * other + gap),
    ];
    let mut answers = [0; 2];
    for seed in 0..90 {
        let (random, (claim, test)) = (&mut Rng::with_seed(seed as u64), tests[seed % 5]);
        let (cells, gap) = (Vec::from_iter((0..KEYS).map(|key| key + random.usize(..6))), random.usize(..8));
        let is_sat = (0..KEYS).any(|later| (0..later).any(|earlier| test(cells[earlier], cells[later], gap)));
        let claim = claim.replace("GAP", &gap.to_string());
        let script = format!("{} (assert (and (< 0 i j) (<= j {KEYS}) {claim})) (check-sat)", spelled(&cells, seed));
        assert_eq!(replies(&[], &script), if is_sat { "sat\n" } else { "unsat\n" }, "{script}");
        answers[usize::from(is_sat)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}

#[test]
fn a_cell_that_no_fact_gives_is_open() {
    let cells = Vec::from_iter(0..KEYS);
    for spelling in 0..3 {
        let script = format!(
            "{} (assert (and (<= 1 i 71) (= (at i) 500))) (check-sat) (get-value (i))",
            spelled(&cells, spelling)
        );
        assert_eq!(replies(&[], &script), "sat\n((i 71))\n", "{spelling}");
    }
}

#[test]
fn named_elements_are_not_all_that_their_sort_has() {
    let names = String::from_iter((0..KEYS).map(|key| format!("u{key} ")));
    let declarations = String::from_iter(names.split_whitespace().map(|name| format!("(declare-const {name} U)")));
    let script = format!(
        "(declare-sort U 0) {declarations} (declare-const x U) (assert (distinct {names}))
         (define-fun S () (Set U) (set.insert {names} (as set.empty (Set U))))"
    );
    for (claim, answer) in [
        ("(not (set.member x S))", "sat\n"),
        ("(not (forall ((y U)) (set.member y S)))", "sat\n"),
        ("(and (set.member x S) (distinct (set.card (set.minus S (set.singleton x))) 69))", "unsat\n"),
    ] {
        assert_eq!(replies(&[], format!("{script} (assert {claim}) (check-sat)")), answer, "{claim}");
    }
}

#[test]
fn unknowns_change_a_long_table_or_choose_a_part_of_it() {
    let mut cells = Vec::from_iter(0..2000);
    Rng::with_seed(0).shuffle(&mut cells);
    let unknowns = "(declare-const U (Relation Int Int)) (declare-const X (Set Int)) (assert (<= 0 x 1999))";
    for (claim, answer) in [
        ("(not (rel.pfun (map.put T x y)))", "unsat\n"),
        ("(not (rel.ipfun (map.put T x y)))", "sat\n"),
        ("(and (arr.upd T x y U) (rel.ipfun U) (distinct y (rel.apply T x)))", "sat\n"),
        ("(not (set.subset (rel.ran (map.put T y x)) (set.range 0 1999)))", "unsat\n"),
        ("(not (set.subset (rel.ran (map.put T y x)) (set.range 0 1998)))", "sat\n"),
    ] {
        let script = format!("{} {unknowns} (assert {claim}) (check-sat)", table(&cells));
        assert_eq!(replies(&["--check-unsat", "--timeout", "120"], &script), answer, "{claim}");
    }
}

#[test]
fn offsets_of_one_unknown_are_counted_and_searched() {
    let offsets = |step: usize| String::from_iter((0..300).map(|at| format!("(+ b {}) ", step * at)));
    let sets = [("A", 4), ("B", 6)].map(|(name, step)| {
        format!("(define-fun {name} () (Set Int) (set.insert {} (as set.empty (Set Int))))", offsets(step))
    });
    for (claim, answer) in [
        ("(= (set.card (set.inter A B)) 100)", "sat\n"),
        ("(distinct (set.card (set.union A B)) 500)", "unsat\n"),
        ("(set.member (+ b 1198) A)", "unsat\n"),
        ("(set.member 1198 A)", "sat\n"),
        (&format!("(distinct {} 7)", offsets(4)), "sat\n"),
        (&format!("(distinct {} (+ b 8))", offsets(4)), "unsat\n"),
    ] {
        let script = format!("(declare-const b Int) {} (assert {claim}) (check-sat)", sets.concat());
        assert_eq!(replies(&[], &script), answer, "{claim}");
    }
}

#[test]
fn many_ends_share_one_search_for_paths() {
    let mut cells = Vec::from_iter(1..=3000);
    let goal = "(assert (< 0 x 3000)) (assert (not (set.member (tuple 0 x) (rel.tclosure T)))) (check-sat)";
    assert_eq!(replies(&[], format!("{} {goal}", table(&cells))), "unsat\n");
    cells[2500] = 2502;
    assert_eq!(replies(&[], format!("{} {goal} (get-value (x))", table(&cells))), "sat\n((x 2501))\n");
}

/// No index finds the nearest two, so the lookups need more steps than they get at first.
#[test]
fn all_pairs_of_rows_are_tried() {
    let random = &mut Rng::with_seed(3);
    let cells = Vec::from_iter((0..150).map(|_| random.i64(..).rem_euclid(10_000)));
    let distance = |(x, z): (usize, usize)| (x as i64 - z as i64).pow(2) + (cells[x] - cells[z]).pow(2);
    let least = (0..150).flat_map(|x| (0..x).map(move |z| (x, z))).map(distance).min().unwrap();
    for (relation, answer) in [("<", "unsat\n"), ("<=", "sat\n")] {
        let script = format!(
            "{} (declare-const z Int) (declare-const w Int)
             (assert (and (set.member (tuple x y) T) (set.member (tuple z w) T) (distinct x z)))
             (assert ({relation} (+ (* (- x z) (- x z)) (* (- y w) (- y w))) {least})) (check-sat)",
            table(&Vec::from_iter(cells.iter().map(|&cell| cell as usize)))
        );
        assert_eq!(replies(&["--timeout", "120"], &script), answer);
    }
}
