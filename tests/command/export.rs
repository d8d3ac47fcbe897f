//! `qasolve export`. That exports keep their answers is tested in `benchmarks.rs`.

use std::io::Write;
use std::process::{Command, Stdio};

const ARRAYS: &str = "(declare-const A (Relation Int Int))(declare-const B (Relation Int Int))(declare-const n Int)\n";

/// The exit code, standard output and standard error.
fn export(target: &str, script: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qasolve"));
    command.args(["export", "--to", target]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn arrays_become_stores_and_index_quantifiers() {
    let script = "(set-info :status sat)(assert (arr.is_array A n))(assert (arr.upd A 2 7 B))
        (assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) B) (< i y))))(check-sat)";
    let expected = "\
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(assert (<= 0 n))
(assert (<= 1 2))
(assert (<= 2 n))
(assert (= B (store A 2 7)))
(assert (forall ((x!0 Int)) (=> (and (<= 1 x!0) (<= x!0 n)) (< x!0 (select B x!0)))))
(check-sat)
";
    assert_eq!(export("bradley", &format!("{ARRAYS}{script}")), (Some(0), expected.to_owned(), String::new()));
}

#[test]
fn no_foreign_symbol_is_left() {
    let scripts = [
        include_str!("../export/bounds.smt2"),
        include_str!("../export/negation.smt2"),
        include_str!("../export/symbols.smt2"),
    ];
    for (target, foreign) in [
        ("bradley", &["set.", "rel.", "arr.", "map.", "tuple", "Tuple", "Set", "Relation", "lambda"][..]),
        (
            "cvc5",
            &[
                "arr.",
                "map.",
                "rel.d",
                "rel.r",
                "pfun",
                "rel.apply",
                "set.range",
                "set.some",
                "set.is_",
                "set.disjoint",
            ],
        ),
        ("z3", &["arr.", "map.", "rel.", "(Set ", "set.member", "set.insert", "set.card", "set.minus", "set.choose"]),
    ] {
        for script in scripts {
            let (code, text, log) = export(target, script);
            assert_eq!(
                (code, text.matches("(check-sat)").count()),
                (Some(0), script.matches("(check-sat)").count()),
                "{log}"
            );
            assert_eq!(foreign.iter().find(|word| text.contains(**word)), None, "{target}: {text}");
        }
    }
}

#[test]
fn what_a_target_cannot_say_is_named_with_its_place() {
    for (target, assertion, cause) in [
        ("bradley", "(= (set.card A) 3)", "standard arrays cannot express set.card"),
        ("bradley", "(= B (arr.concat A A))", "arr.concat"),
        ("bradley", "(set.member 1 (set.complement (rel.dom A)))", "set.complement"),
        ("bradley", "(forall ((S (Set Int))) (set.member n S))", "the sort (Set Int)"),
        ("cvc5", "(= (set.range 1 n) (as set.universe (Set Int)))", "set.range together with set.universe"),
        ("z3", "(set.is_empty (rel.product A B))", "(Tuple Int Int Int Int)"),
        ("cvc5", "(arr.sortd A)", "arr.sortd"),
    ] {
        let (code, text, log) = export(target, &format!("{ARRAYS}(check-sat)(assert {assertion})(check-sat)"));
        assert!(code == Some(1) && text.is_empty() && log.contains("line 2 column") && log.contains(cause), "{log}");
    }
}

#[test]
fn a_script_that_the_target_reads_is_kept() {
    let script =
        "(set-logic QF_UFLIAFS)\n(declare-const S (Set Int))\n(assert (= (set.card S) 1))\n(check-sat)\n(get-model)\n";
    assert_eq!(export("cvc5", script).1, script);
}

#[test]
fn deep_terms_are_exported() {
    let depth = 3000;
    let puts = format!("{}A{}", "(map.put ".repeat(depth), " n 0)".repeat(depth));
    let (code, text, log) =
        export("bradley", &format!("{ARRAYS}(assert (rel.pfun A))(assert (arr.get {puts} 1 1))(check-sat)"));
    assert_eq!((code, text.matches("(store ").count()), (Some(0), depth), "{log}");
}

#[test]
fn sequences_bags_and_objectives_that_a_target_lacks_are_refused() {
    for (target, script) in [
        ("cvc5", "(assert (= (seq.unit 0) (seq.tabulate (lambda ((i Int)) i) 1))) (check-sat)"),
        ("z3", "(declare-const b (Bag Int)) (assert (bag.member 1 b)) (check-sat)"),
        ("z3", "(declare-const s (Set Int)) (minimize (set.card s)) (check-sat)"),
    ] {
        let (code, output, _) = export(target, script);
        assert_eq!((code, output.as_str()), (Some(1), ""), "{script}");
    }
}

#[test]
fn a_set_of_z3_that_may_be_infinite_is_refused() {
    let script = |formula| format!("(declare-const S (Set Int)) (assert {formula}) (check-sat)");
    let (code, output, log) = export("z3", &script("(forall ((x Int)) (select S x))"));
    assert!(code == Some(1) && output.is_empty() && log.contains("may be infinite"), "{log}");
    assert_eq!(export("z3", &script("(select S 1)")).0, Some(0));
}

#[test]
fn folds_and_filters_are_kept_where_the_target_reads_them_and_else_refused() {
    let script = |formula| format!("(declare-const s (Seq Int))\n(assert {formula})\n(check-sat)\n");
    let fold = script("(= 1 (seq.foldl (lambda ((a Int) (x Int)) (+ a x)) 0 s))");
    assert_eq!(export("z3", &fold).1, fold);
    for (target, script, cause) in [
        ("cvc5", fold, "seq.foldl"),
        ("cvc5", script("(= s (seq.mapi (lambda ((i Int) (x Int)) i) 0 s))"), "seq.tabulate"),
        ("z3", script("(= s (seq.filter (lambda ((x Int)) (< 0 x)) s))"), "seq.filter"),
        ("z3", script("(set.member 1 (seq.to_set s))"), "seq.to_set"),
        ("cvc5", script("(= 1 (bag.count 1 (seq.to_bag s)))"), "seq.to_bag"),
    ] {
        let (code, output, log) = export(target, &script);
        assert!(code == Some(1) && output.is_empty() && log.contains(cause), "{log}");
    }
}

#[test]
fn the_dialect_of_one_solver_is_spelled_out_for_the_other() {
    let words = "(declare-const x (_ BitVec 4)) (declare-const n Int)";
    for (target, commands, foreign, spelled) in [
        ("cvc5", "(declare-const l (List Int)) (assert (= l (insert n nil)))", "check-sat-using", "((List 1))"),
        ("cvc5", "(assert (= (^ n 2) 4))", "^", "(* n n)"),
        ("cvc5", "(assert (bvumul_noovfl x x))", "noovfl", "bvmul"),
        ("cvc5", "(assert (= n ((_ bv2int 4) x)))", "bv2int", "ubv_to_int"),
        ("cvc5", "(define-fun-rec f ((k Int)) Int k) (assert (= n ((_ f 0) 1)))", "(_ f", "(f 1)"),
        (
            "cvc5",
            "(declare-fun r (Int Int) Bool) (assert ((_ transitive-closure r) n n))",
            "transitive",
            "rel.tclosure",
        ),
        ("z3", "(assert (= x (bvite #b1 x (bvnot x))))", "bvite", "(ite "),
        ("z3", "(assert (= (tuple n n) ((_ tuple.project 1 0) (tuple 1 n))))", "project", "(tuple n 1)"),
    ] {
        let query = if foreign == "check-sat-using" { "(check-sat-using smt)" } else { "(check-sat)" };
        let (code, output, log) = export(target, &format!("{words} {commands} {query}"));
        assert!(code == Some(0) && !output.contains(foreign) && output.contains(spelled), "{output}{log}");
    }
    let own_list = "(declare-datatype List ((nil)))\n(define-fun-rec f ((l List)) Int 0)\n(check-sat)\n";
    assert_eq!(export("cvc5", own_list).1, own_list);
}
