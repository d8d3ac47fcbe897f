//! The files in `theories/` against the solver: ranks are accepted, and definitions agree.

use qasolve::{Answer, Solver};
use std::time::Duration;

const DECLARATIONS: [&str; 4] = [
    include_str!("../../theories/FiniteSets.smt2"),
    include_str!("../../theories/Relations.smt2"),
    include_str!("../../theories/Bags.smt2"),
    include_str!("../../theories/Sequences.smt2"),
];

/// The items of a list that is written on one line with single blanks.
fn items(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let splits = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character == ' '
    };
    list[1..list.len() - 1].split(splits).collect()
}

/// A definition that applies a function as its rank says, with one more argument if it associates.
fn use_of(rank: &str) -> String {
    let mut parts = items(if rank.starts_with("(par ") { items(rank)[2] } else { rank });
    if parts.pop_if(|last| last.starts_with(':')).is_some() {
        parts.insert(1, parts[1]);
    }
    let [name, sorts @ .., result] = &parts[..] else { panic!("{rank} is no rank") };
    let parameters: String = sorts.iter().enumerate().map(|(at, sort)| format!("(x{at} {sort})")).collect();
    let arguments: String = (0..sorts.len()).map(|at| format!(" x{at}")).collect();
    let body = if sorts.is_empty() { format!("(as {name} {result})") } else { format!("({name}{arguments})") };
    format!("(declare-sort A 0) (declare-sort B 0) (declare-sort C 0) (define-fun f ({parameters}) {result} {body})")
}

#[test]
fn every_declared_rank_is_accepted() {
    for text in DECLARATIONS {
        let lines = text.lines().skip_while(|line| *line != " :funs (").skip(1);
        let ranks: Vec<&str> = lines.take_while(|line| *line != " )").map(str::trim).collect();
        assert!(ranks.len() > 20);
        ranks.iter().for_each(|rank| assert_eq!(Solver::new().run(&use_of(rank)), Ok(String::new()), "{rank}"));
    }
}

fn answer(formulas: &[&str]) -> Answer {
    let mut solver = Solver::new();
    solver.set_timeout(Some(Duration::from_secs(60)));
    solver.run(include_str!("../../theories/definitions.smt2")).unwrap();
    for (names, sort) in [("E F G D1 D2", "Keys"), ("R S T N1 N2", "Pairs"), ("k m n y z", "Int")] {
        names.split(' ').for_each(|name| _ = solver.run(&format!("(declare-const {name} {sort})")).unwrap());
    }
    formulas.iter().for_each(|formula| _ = solver.run(&format!("(assert {formula})")).unwrap());
    solver.check()
}

/// `definition` implies `built_in` whatever its fresh variables are, and follows from it when they
/// are as `choice` says. `choice` is a `let` or an `exists` with `?` where the definition goes.
fn assert_agree(built_in: &str, definition: &str, choice: &str) {
    let not = |formula: &str| format!("(not {formula})");
    assert_eq!(answer(&[definition, &not(built_in)]), Answer::Unsat, "{definition} must imply {built_in}");
    let chosen = choice.replace('?', definition);
    assert_eq!(answer(&[built_in, &not(&chosen)]), Answer::Unsat, "{built_in} must imply {chosen}");
    assert_eq!(answer(&[definition]), Answer::Sat, "{definition} must be satisfiable");
    assert_eq!(answer(&[&not(built_in)]), Answer::Sat, "{built_in} must be falsifiable");
}

#[test]
fn set_operators_agree_with_their_definitions() {
    assert_agree("(set.subset E F)", "(qa.subset E F)", "?");
    assert_agree(
        "(= G (set.inter E F))",
        "(qa.inters E F G D1 D2)",
        "(let ((D1 (set.minus E F)) (D2 (set.minus F E))) ?)",
    );
    assert_agree("(= G (set.minus E F))", "(qa.diff E F G D1)", "(let ((D1 (set.union E F))) ?)");
}

#[test]
fn negations_agree_with_their_definitions() {
    let some_element = "(set.some (lambda ((n Int)) ?) (set.union E F G))";
    assert_agree("(distinct G (set.union E F))", "(qa.nun E F G n)", some_element);
    assert_agree("(not (set.subset E F))", "(qa.nsubset E F n)", some_element);
    assert_agree("(distinct G (set.minus E F))", "(qa.ndiff E F G n)", some_element);
    assert_agree("(distinct (set.card E) k)", "(qa.nsize E k n)", "(let ((n (set.card E))) ?)");
}

#[test]
fn relations_agree_with_their_definitions() {
    let rest = "(let ((N1 (set.minus R S))) ?)";
    assert_agree("(rel.pfun R)", "(qa.pfun R)", "?");
    assert_agree("(rel.ipfun R)", "(qa.ipfun R)", "?");
    assert_agree("(= S (rel.dres (set.singleton z) R))", "(qa.dres z R S N1)", rest);
    assert_agree("(= S (rel.dres (set.range k m) R))", "(qa.dres-range k m R S N1)", rest);
    assert_agree("(= S (rel.dares (set.singleton z) R))", "(qa.dares z R S N1)", rest);
    assert_agree("(= S (rel.dares (set.range k m) R))", "(qa.dares-range k m R S N1)", rest);
}

#[test]
fn arrays_agree_with_their_definitions() {
    let without = |value| format!("(let ((N1 (set.minus R (set.singleton (tuple k {value}))))) ?)");
    assert_agree("(arr.sorted R)", "(qa.sorted R)", "?");
    assert_agree("(arr.get R k y)", "(qa.get R k y N1)", &without("y"));
    let old_value = format!("(exists ((n Int)) (and (arr.get R k n) {}))", without("n"));
    assert_agree("(arr.upd R k y S)", "(qa.upd R k y S n N1)", &old_value);
    assert_agree("(arr.is_array R m)", "(qa.arr R m)", "?");
}

#[test]
fn hash_tables_agree_with_their_definitions() {
    assert_agree("(= T (map.remove R k))", "(qa.remove R k T N1)", "(let ((N1 (set.minus R T))) ?)");
    let parts = "(let ((N1 (map.remove R k)) (N2 (rel.dres (set.singleton k) R))) ?)";
    assert_agree("(= T (map.put R k y))", "(qa.put R k y T N1 N2)", parts);
}

#[test]
fn further_operators_have_the_members_that_the_theories_say() {
    let is_in = |set: &str| format!("(set.member (tuple y z) {set})");
    for (built_in, definition) in [
        (is_in("(rel.rres R E)"), "(and (arr.get R y z) (set.member z E))"),
        (is_in("(rel.rares R E)"), "(and (arr.get R y z) (not (set.member z E)))"),
        (is_in("(rel.override R S)"), "(or (arr.get S y z) (and (arr.get R y z) (not (set.member y (rel.dom S)))))"),
        (is_in("(rel.transpose R)"), "(arr.get R z y)"),
        (is_in("(rel.join R S)"), "(exists ((x Int)) (and (arr.get R y x) (arr.get S x z)))"),
        (is_in("(arr.concat R S)"), "(or (arr.get R y z) (arr.get S (- y (set.card R)) z))"),
        ("(set.member y (rel.dom R))".to_owned(), "(exists ((x Int)) (arr.get R y x))"),
        ("(set.member y (rel.ran R))".to_owned(), "(exists ((x Int)) (arr.get R x y))"),
        ("(set.member y (set.range k m))".to_owned(), "(<= k y m)"),
        ("(set.is_singleton E)".to_owned(), "(= (set.card E) 1)"),
        ("(set.is_empty E)".to_owned(), "(not (set.member (set.choose E) E))"),
    ] {
        assert_agree(&built_in, definition, "?");
    }
}
