//! The judges can fail: each is shown a solver that errs in the way that it is there to catch.

use crate::expression::Expression;
use crate::generate::{Case, THEMES, Theme, generate};
use crate::oracle::{World, find_model};
use crate::script::Script;
use crate::shrink::shrink;

fn truth(formula: &str) -> Option<bool> {
    World::default().truth(&Default::default(), &Expression::parse(formula))
}

#[test]
fn the_evaluator_is_sure_only_of_what_it_can_work_out() {
    assert_eq!(truth("(= (div (- 7) 2) (- (mod (- 7) (- 2)) 5))"), Some(true));
    assert_eq!(truth("(arr.sorted (set.insert (tuple 1 1) (set.singleton (tuple 1 2))))"), Some(false));
    assert_eq!(truth("(forall ((i Int)) (=> (set.member i (set.range 1 3)) (< (* i i) 10)))"), Some(true));
    assert_eq!(truth("(exists ((i Int) (j Int)) (and (< 100 i) (< i j) (< j 103)))"), Some(true));
    assert_eq!(truth("(forall ((i Int)) (= 0 (select (store ((as const (Array Int Int)) 0) 99 1) i)))"), Some(false));
    assert_eq!(truth("(forall ((i Int)) (< (* 2 i) 1000))"), None);
    assert_eq!(truth("(= (div 1 0) 0)"), None);
}

#[test]
fn brute_force_finds_the_model_that_smallest_sizes_miss() {
    let script = Script::parse(
        "(declare-const S (Set Int)) (assert (>= (set.card S) 1))
         (assert (set.subset S (set.range 3 (- (* 3 (set.card S)) 1)))) (check-sat)",
    );
    let model = (0..20)
        .find_map(|seed| find_model(&script.signature(), &script.queries()[0], &World::default(), seed))
        .unwrap();
    assert!(model.constants["S"].members().unwrap().len() >= 2);
}

#[test]
fn a_seed_fixes_the_script() {
    for theme in &THEMES {
        assert_eq!(generate(theme, 7).script, generate(theme, 7).script);
        assert_ne!(generate(theme, 7).script, generate(theme, 8).script);
    }
}

#[test]
fn every_symbol_is_generated() {
    let text: String =
        (0..3000).map(|seed| generate(&THEMES[seed % THEMES.len()], seed as u64).script.to_string()).collect();
    let symbols = "set.empty set.singleton set.insert set.union set.inter set.minus set.member set.subset set.disjoint \
        set.card set.is_empty set.is_singleton set.range set.all set.some set.filter set.map set.choose set.complement \
        set.universe rel.pfun rel.ipfun rel.dres rel.dares rel.rres rel.rares arr.is_array arr.get arr.upd arr.sorted \
        map.put map.remove rel.dom rel.ran rel.apply rel.override arr.concat rel.transpose rel.join rel.product \
        tuple.select select store const div mod abs to_int to_real is_int forall exists push pop check-sat-assuming \
        define-fun-rec define-funs-rec set.sum set.min set.max set.fold set.powerset set.comprehension rel.tclosure \
        rel.image rel.iden rel.join_image arr.bag bag.map bag.fold bag.choose seq.nth seq.update str.replace \
        seq.foldl seq.foldli seq.mapi seq.filter seq.to_set seq.to_bag str.to_int str.from_int str.to_code str.< ^ \
        rel.project tuple.project bvite bvumul_noovfl bvsmod concat int_to_bv sbv_to_int minimize maximize assert-soft";
    let used: std::collections::BTreeSet<&str> = text.split([' ', '(', ')']).collect();
    assert_eq!(symbols.split_whitespace().find(|symbol| !used.contains(symbol)), None);
}

#[test]
fn the_evaluator_knows_the_newer_theories() {
    let digits = "(set.fold (lambda ((i Int) (r Int)) (+ i (* 10 r))) 0 (set.range 1 3))";
    assert_eq!(truth(&format!("(= 123 {digits})")), None);
    assert_eq!(truth("(= 6 (set.fold (lambda ((i Int) (r Int)) (+ i r)) 0 (set.range 1 3)))"), Some(true));
    assert_eq!(truth("(= 1 (bag.card (bag.difference_subtract (bag 7 3) (bag 7 2))))"), Some(true));
    assert_eq!(truth(r#"(= "a+b-c" (str.replace "a-b-c" "-" "\u{2b}"))"#), Some(true));
    assert_eq!(truth("(= 0 (seq.nth (seq.unit 0) 1))"), None);
    assert_eq!(truth("(= (bvsmod #b1001 #b0011) #x2)"), Some(true));
}

/// The judges take them on trust.
#[test]
fn no_instance_refutes_a_planted_law() {
    for seed in 0..60 {
        let Case { script, planted } = generate(Theme::named("definitions"), seed);
        for law in &planted.laws {
            assert_ne!(planted.truth(&script.signature(), law), Some(false), "seed {seed}: {law}");
        }
    }
}

#[test]
fn shrinking_keeps_only_what_the_failure_needs() {
    let script = Script::parse(
        "(declare-const x Int) (declare-const y Int) (assert (< x y)) (push 1)
         (assert (or (= y 2) (> (+ 1 (abs x)) 3))) (check-sat) (pop 1) (check-sat)",
    );
    let small = shrink(script, |script| {
        script.queries().concat().iter().any(|formula| formula.to_string().contains("(abs x)"))
    });
    assert_eq!(small, Script::parse("(declare-const x Int) (assert (abs x)) (check-sat)"));
}

#[cfg(unix)]
#[test]
fn solvers_that_err_are_caught() {
    use crate::judge::{Judge, Kind};
    let script = Script::parse("(declare-const x Int) (assert (= (* 2 x) 6)) (check-sat)");
    for (behaviour, expected) in [
        ("echo sat '((define-fun x () Int 3))'", None),
        ("echo sat '((define-fun x () Int 4))'", Some(Kind::FalseModel)),
        ("echo unsat", Some(Kind::WrongUnsat)),
        ("exit 101", Some(Kind::Panic)),
        ("echo '(error \"no\")'", Some(Kind::Rejected)),
    ] {
        let mut judge = Judge::new("sh".into(), std::time::Duration::from_secs(60));
        judge.options = vec!["-c".to_owned(), behaviour.to_owned()];
        assert_eq!(
            judge.hear(&script, &World::default(), Some(0)).err().map(|fault| fault.kind),
            expected,
            "{behaviour}"
        );
    }
}

#[cfg(unix)]
#[test]
fn false_optima_are_caught() {
    use crate::judge::{Judge, Kind};
    let script = Script::parse("(declare-const x Int) (assert (< 0 x 3)) (maximize x) (check-sat)");
    // The solver is sound on plain queries, and gives this model and this value when it is asked for the objectives.
    for (model, value, is_caught) in [(2, "2", false), (1, "1", true), (1, "2", true), (2, "oo", true)] {
        let reply = format!("sat ((define-fun x () Int {model})) (objectives (x {value}))");
        let behaviour =
            format!(r#"if [ "$0" = --memory ]; then echo '{reply}'; else exec {} "$0" "$@"; fi"#, crate::SOLVER);
        let mut judge = Judge::new("sh".into(), std::time::Duration::from_secs(60));
        judge.options = vec!["-c".to_owned(), behaviour];
        let fault = judge.optima(&script, &World::default(), 0).err();
        assert_eq!(fault.map(|fault| fault.kind), is_caught.then_some(Kind::WrongOptimum), "{reply}");
    }
}
