//! Long unrollings against simulation. Generated scripts are too short for the rules that these meet.

use crate::common::replies;
use fastrand::Rng;
use std::collections::BTreeSet;

/// So many steps take a branch that the script leaves open, and every way through them is simulated.
const OPEN_STEPS: usize = 4;

/// Declares a flag for each step, and fixes all but a few. Returns every way to set them.
fn flags(script: &mut String, steps: usize, random: &mut Rng) -> Vec<Vec<bool>> {
    let open = random.choose_multiple(0..steps, OPEN_STEPS);
    let mut ways = vec![Vec::new()];
    for step in 0..steps {
        let value = random.bool();
        *script += &format!("(declare-const b{step} Bool)");
        let values = if open.contains(&step) { vec![false, true] } else { vec![value] };
        if values.len() == 1 {
            *script += &format!("(assert (or (= b{step} {value}) (< zero 0)))");
        }
        ways = ways.iter().flat_map(|way| values.iter().map(move |&value| [&way[..], &[value]].concat())).collect();
    }
    ways
}

/// Asks whether `term` can have each value near those that it has.
fn holds_against(script: &str, term: &str, values: &BTreeSet<usize>, seed: u64) {
    let asked = values.first().unwrap().saturating_sub(1)..=values.last().unwrap() + 1;
    for value in Rng::with_seed(seed).choose_multiple(asked, 3).into_iter().chain(values.first().copied()) {
        let query =
            format!("(declare-const zero Int) (assert (<= 0 zero 0)) {script} (assert (= {term} {value})) (check-sat)");
        let expected = if values.contains(&value) { "sat\n" } else { "unsat\n" };
        assert_eq!(replies(&["--check-unsat"], &query), expected, "seed {seed}: {query}");
    }
}

/// One of the ways to say that the flag of `step` chooses the next version.
fn transition(spelling: u64, step: usize, sort: &str, [then, otherwise]: [&String; 2]) -> String {
    let (new, flag) = (format!("S{}", step + 1), format!("b{step}"));
    let [is_then, is_otherwise] = [format!("(= {new} {then})"), format!("(= {otherwise} {new})")];
    let relation = match spelling % 4 {
        0 => return format!("(define-fun {new} () {sort} (ite {flag} {then} {otherwise}))"),
        1 => format!("(ite {flag} {is_then} {is_otherwise})"),
        2 => format!("(or (and {flag} {is_then}) (and {is_otherwise} (not {flag})))"),
        _ => format!("(and (=> {flag} {is_then}) (=> (not {flag}) {is_otherwise}))"),
    };
    format!("(declare-const {new} {sort}) (assert {relation})")
}

#[test]
fn sizes_of_sets_and_maps() {
    for seed in 0..12 {
        let (random, mut script, steps) = (&mut Rng::with_seed(seed), String::new(), 56);
        let ways = flags(&mut script, steps, random);
        let (is_map, has_numerals) = (seed % 2 == 0, seed % 3 == 0);
        let (sort, first) = match is_map {
            true => ("(Relation Int Int)", "(set.singleton (tuple 3 0))"),
            false => ("(Set Int)", "(set.insert 3 (as set.empty (Set Int)))"),
        };
        script += &format!("(define-fun S0 () {sort} {first})");
        let mut runs = vec![BTreeSet::from([3]); ways.len()];
        for step in 0..steps {
            let (element, kind) = (random.usize(..step / 2 + 4), random.u8(..4));
            script += &format!("(declare-const x{step} Int) (assert (<= {element} x{step} {element}))");
            let (old, named) =
                (format!("S{step}"), if has_numerals { element.to_string() } else { format!("x{step}") });
            let (with, without) = match is_map {
                true => (format!("(map.put {old} {named} {step})"), format!("(map.remove {old} {named})")),
                false => (format!("(set.insert {named} {old})"), format!("(set.minus {old} (set.singleton {named}))")),
            };
            let [then, otherwise] = [[&with, &without], [&with, &old], [&old, &without], [&with, &with]][kind as usize];
            script += &transition(seed / 2 + step as u64 / 40, step, sort, [then, otherwise]);
            for (run, way) in runs.iter_mut().zip(&ways) {
                let taken = if way[step] { then } else { otherwise };
                _ = (*taken == with && run.insert(element)) || (*taken == without && run.remove(&element));
            }
        }
        let last = if seed % 4 == 0 { format!("(rel.dom S{steps})") } else { format!("S{steps}") };
        holds_against(&script, &format!("(set.card {last})"), &runs.iter().map(BTreeSet::len).collect(), seed);
    }
}

#[test]
fn program_counters() {
    for seed in 0..20 {
        let (random, mut script, steps, places) = (&mut Rng::with_seed(seed), String::new(), 10, 12);
        let ways = flags(&mut script, steps, random);
        script += "(define-fun pc0 () Int (ite (< zero 0) 1 0))";
        let mut runs = vec![0; ways.len()];
        for step in 0..steps {
            // A place may have several cases or none, and a jump beyond the last place stays where it is.
            let cases =
                Vec::from_iter((0..places).map(|_| [places, places + 2, places + 2].map(|end| random.usize(..end))));
            let target = |place: usize| if place < places { place.to_string() } else { format!("pc{step}") };
            let nest = cases.iter().rfold(format!("pc{step}"), |rest, &[place, then, otherwise]| {
                format!("(ite (= pc{step} {place}) (ite b{step} {} {}) {rest})", target(then), target(otherwise))
            });
            script += &format!("(define-fun pc{} () Int {nest})", step + 1);
            for (run, way) in runs.iter_mut().zip(&ways) {
                let next = cases.iter().find(|case| case[0] == *run).map(|case| case[if way[step] { 1 } else { 2 }]);
                *run = next.filter(|&next| next < places).unwrap_or(*run);
            }
        }
        holds_against(&script, &format!("pc{steps}"), &runs.into_iter().collect(), seed);
    }
}

/// Blocks pass between a free and a used set. One step may hand out a block and leave it free.
fn allocator(steps: usize, faulty_step: Option<usize>) -> String {
    let mut script = "(declare-const F0 (Set Int)) (declare-const U0 (Set Int))
        (assert (= F0 (set.range 1 20))) (assert (set.is_empty U0))"
        .to_string();
    for (old, new) in (0..steps).zip(1..) {
        let pass = |from: &str, to: &str| {
            let rest = match faulty_step == Some(new) {
                true => format!("{from}{old}"),
                false => format!("(set.minus {from}{old} (set.singleton x{new}))"),
            };
            format!(
                "(and (set.member x{new} {from}{old}) (= {from}{new} {rest}) (= {to}{new} (set.insert x{new} {to}{old})))"
            )
        };
        script += &format!(
            "(declare-const F{new} (Set Int)) (declare-const U{new} (Set Int)) (declare-const x{new} Int)
             (assert (or {} {}))",
            pass("F", "U"),
            pass("U", "F")
        );
    }
    script
}

#[test]
fn invariants_of_two_sets_hold_unless_a_step_breaks_them() {
    for (claim, faulty_step, answer) in [
        ("(not (set.disjoint F70 U70))", None, "unsat\n"),
        ("(distinct (+ (set.card F70) (set.card U70)) 20)", None, "unsat\n"),
        ("(> (set.card U70) 20)", None, "unsat\n"),
        ("(= (set.card U70) 4)", None, "sat\n"),
        ("(not (set.disjoint F70 U70))", Some(1), "sat\n"),
        ("(not (set.disjoint F70 U70))", Some(30), "sat\n"),
        ("(not (set.disjoint F70 U70))", Some(69), "sat\n"),
    ] {
        let script = format!("{} (assert {claim}) (check-sat)", allocator(70, faulty_step));
        assert_eq!(replies(&["--check-unsat", "--timeout", "120"], &script), answer, "{claim} {faulty_step:?}");
    }
}

/// A set that takes elements only while it has fewer than five, with its versions and inputs at numerals.
#[test]
fn versions_may_be_the_cells_of_a_function_or_an_array() {
    for (declarations, read) in [
        ("(declare-fun S (Int) (Set Int)) (declare-fun x (Int) Int)", ""),
        ("(declare-const S (Array Int (Set Int))) (declare-const x (Array Int Int))", "select"),
    ] {
        let step = |at: usize| {
            let (old, new, element) = (format!("({read} S {at})"), at + 1, format!("({read} x {at})"));
            format!(
                "(assert (= ({read} S {new}) (ite (< (set.card {old}) 5)
                   (set.insert {element} {old}) (set.minus {old} (set.singleton {element})))))"
            )
        };
        let steps = String::from_iter((0..200).map(step));
        for (least, expected) in [(6, "unsat\n".to_string()), (5, format!("sat\n(((set.card ({read} S 200)) 5))\n"))] {
            let size = format!("(set.card ({read} S 200))");
            let value = if least == 5 { format!("(get-value ({size}))") } else { String::new() };
            let script = format!(
                "{declarations} (assert (set.is_empty ({read} S 0))) {steps} (assert (>= {size} {least})) (check-sat) {value}"
            );
            assert_eq!(replies(&["--timeout", "120"], &script), expected.replace("( S", "(S"));
        }
    }
}
