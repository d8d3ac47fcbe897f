//! Objectives: their commands, optima that no model has, and random problems against brute force.

use crate::common::{numeral, replies};
use fastrand::Rng;

const PRELUDE: &str = "(declare-const x Int)(declare-const y Int)(declare-const r Real)(declare-const s Real)
    (declare-const p Bool)(declare-const q Bool)(declare-const S (Set Int))(declare-const T (Set Int))
    (declare-sort U 0)(declare-const V (Set U))(declare-const u U)(declare-const v U)
    (declare-fun f (Int) Int)(declare-const a (Array Int Int))";

/// The replies, on one line.
fn run(flags: &[&str], script: &str) -> String {
    let text = replies(&[flags, &["--check-unsat"]].concat(), format!("{PRELUDE}{script}"));
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn optimum(constraints: &str, verb: &str, term: &str, expected: &str) {
    let script = format!("(assert (and true {constraints}))({verb} {term})(check-sat)(get-objectives)");
    assert_eq!(run(&[], &script), format!("sat (objectives ({term} {expected}) )"), "{script}");
}

#[test]
fn large_optima() {
    let large = "1000000000000000000000000000007";
    optimum(&format!("(<= x {large})"), "maximize", "x", large);
    optimum("(<= (* 7 x) y 1000000000000) (= (mod x 5) 3)", "maximize", "x", "142857142853");
    optimum("(set.subset S (set.range 1 1000000000)) (not (set.member 5 S))", "maximize", "(set.card S)", "999999999");
    optimum("(or (<= x 5) (= x 123456789012))", "maximize", "x", "123456789012");
    optimum("(<= 0 x) (<= 0 y) (<= (+ x y) 21)", "maximize", "(* x y)", "110");
}

#[test]
fn sizes() {
    optimum("(set.member u V) (set.member v V)", "minimize", "(set.card V)", "1");
    optimum("(set.member u V) (set.member v V) (distinct u v)", "minimize", "(set.card V)", "2");
    optimum("(set.member 1 S) (> (set.card (set.inter S T)) 40)", "minimize", "(set.card S)", "41");
    optimum("(set.subset S (set.range 1 9)) (xor (set.member 1 S) (set.member 2 S))", "maximize", "(set.card S)", "8");
    optimum("(set.member 1 S) (< (set.card S) 7)", "maximize", "(set.card S)", "6");
}

#[test]
fn real_optima() {
    optimum("(<= (+ (* 7 r) s) 3) (<= (* 12 r) (+ s 1))", "maximize", "r", "(/ 4.0 19.0)");
    optimum("(< r 3)", "maximize", "r", "(+ 3.0 (* (- 1.0) epsilon))");
    optimum("(> (* 1009 r) s) (> s x 2)", "minimize", "r", "(+ (/ 3.0 1009.0) epsilon)");
    optimum("(or (< r 3) (= r 3.000001))", "maximize", "r", "(/ 3000001.0 1000000.0)");
}

#[test]
fn unbounded_objectives() {
    optimum("", "minimize", "x", "(* (- 1) oo)");
    optimum("(< r (* 2 s)) (distinct r 1000)", "maximize", "r", "oo");
    optimum("(= (mod x 7) 3) (= (* 3 y) (+ x 1)) (or p (< x 0))", "maximize", "x", "oo");
    optimum("(= (f 0) 5) (< (f 1) (select a 2))", "maximize", "(f 1)", "oo");
    optimum("(set.subset S (set.range 1 x)) (set.disjoint S T) (set.member 3 T)", "maximize", "(set.card S)", "oo");
    optimum("(not (set.member u V))", "maximize", "(set.card V)", "oo");
    optimum("(< x y)", "maximize", "(* x y)", "oo");
}

#[test]
fn an_optimum_without_a_proof_is_unknown() {
    let replies = run(&[], "(assert (<= (* r r) 2))(maximize r)(check-sat)(eval (<= 1.4 r 1.5))");
    assert_eq!(replies, "unknown true");
}

#[test]
fn a_limit_leaves_the_best_model_so_far() {
    let script = "(set-option :rlimit 200)(assert (<= 3 x 1000000000000000000000000000000))(maximize x)(check-sat)
                  (get-info :reason-unknown)(eval (> x 3))(get-objectives)";
    let replies = run(&[], script);
    assert!(
        replies.starts_with("unknown") && replies.contains("exceeded\") true (objectives (x (interval "),
        "{replies}"
    );
}

#[test]
fn order_and_scopes() {
    let script = "(assert (<= 0 x 9))(assert (<= 0 y (- 12 x)))(maximize x)
                  (push)(maximize y)(check-sat)(get-objectives)(check-sat-assuming ((< x 5)))(get-value (x y))(pop)
                  (minimize y)(check-sat)(get-objectives)(assert (< x 9))(check-sat)(eval x)
                  (assert false)(check-sat)(reset-assertions)(check-sat)(get-objectives)";
    let expected =
        "sat (objectives (x 9) (y 3) ) sat ((x 4) (y 8)) sat (objectives (x 9) (y 0) ) sat 8 unsat sat (objectives )";
    assert_eq!(run(&[], script), expected);
}

#[test]
fn groups_of_soft_assertions() {
    let script = "(assert-soft p :id a :weight 2.5)(assert-soft (not p))(assert-soft (not p) :id a)
                  (assert-soft q :weight (- 2))(check-sat)(get-objectives)(get-value (p q))";
    assert_eq!(run(&[], script), "sat (objectives (a 1.0) ( (- 1)) ) ((p true) (q false))");
}

#[test]
fn listed_models_are_all_best() {
    let script = "(declare-const x Int)(declare-const y Int)(assert (<= 0 x y 2))(maximize (- y x))(check-sat)";
    let text = replies(&["--models", "5"], script);
    assert_eq!(text.matches("define-fun x").count(), 1, "{text}");
    assert!(text.contains("(define-fun y () Int 2)") && text.contains("no more models"), "{text}");
}

#[test]
fn faulty_commands_change_nothing() {
    for (command, cause) in [
        ("(minimize p)", "Int, Real or a bit-vector"),
        ("(maximize)", "the form is (maximize term)"),
        ("(assert-soft)", "the form is (assert-soft"),
        ("(assert-soft x)", "Bool"),
        ("(assert-soft p :weight x)", "a weight must be a number"),
        ("(assert-soft p :weight)", "the form is (assert-soft"),
        ("(assert-soft p :colour 3)", "unexpected :colour"),
        ("(get-objectives)", "no check-sat"),
    ] {
        let replies = run(&[], &format!("{command}(check-sat)(get-objectives)"));
        assert!(replies.contains(cause) && replies.ends_with("sat (objectives )"), "{replies}");
    }
    assert_eq!(run(&[], "(declare-fun minimize (Int) Int)(assert (> (minimize 1) 0))(check-sat)"), "sat");
}

/// A point has a bit for each member of `S` among 0 to 7, and above these a value of `x` from 0 to 7.
const POINTS: usize = 1 << 11;

/// A term's text, and its value at each point.
type Table<T> = (String, Vec<T>);

fn table<T>(text: String, value: impl Fn(usize) -> T) -> Table<T> {
    (text, (0..POINTS).map(value).collect())
}

fn clause(random: &mut Rng, width: usize) -> Table<bool> {
    let literal = |_| {
        let (which, truth) = (random.usize(..8), random.u8(..3) > 0);
        let (atom, holds) = match random.u8(..6) {
            0 => table(format!("(< x {which})"), |point| point >> 8 < which),
            _ => table(format!("(set.member {which} S)"), |point| point >> which & 1 == 1),
        };
        table(if truth { atom } else { format!("(not {atom})") }, |point| holds[point] == truth)
    };
    let literals: Vec<_> = (0..width).map(literal).collect();
    let text: String = literals.iter().map(|literal| format!(" {}", literal.0)).collect();
    table(format!("(or false{text})"), |point| literals.iter().any(|literal| literal.1[point]))
}

/// The commands of an objective, a term with its value, and whether that is to be large.
fn objective(random: &mut Rng, id: usize) -> (String, Table<i64>, bool) {
    let (mut commands, mut sum, kind) = (String::new(), table("(+ 0".to_owned(), |_| 0), random.u8(..4));
    for _ in 0..if kind == 0 { 20 } else { random.usize(1..4) } {
        let (weight, width) = (random.i64(-3..9), random.usize(1..3));
        let (formula, holds) = clause(random, width);
        commands += &format!("(assert-soft {formula} :id g{id} :weight {})", numeral(weight));
        let part = match random.u8(..=kind) {
            0 => table(format!("(ite {formula} 0 1)"), |point| i64::from(!holds[point])),
            1 | 2 => table("(set.card S)".to_owned(), |point| (point & 255).count_ones().into()),
            _ => table("x".to_owned(), |point| point as i64 >> 8),
        };
        sum = table(format!("{} (* {} {})", sum.0, numeral(weight), part.0), |it| sum.1[it] + weight * part.1[it]);
    }
    sum.0 += ")";
    let maximizes = kind > 0 && random.bool();
    let verb = if maximizes { "maximize" } else { "minimize" };
    (if kind == 0 { commands } else { format!("({verb} {})", sum.0) }, sum, maximizes)
}

#[test]
fn random_problems_agree_with_brute_force() {
    for seed in 0..200 {
        let (random, mut points) = (&mut Rng::with_seed(seed), Vec::from_iter(0..POINTS));
        let mut script = "(assert (set.subset S (set.range 0 7)))(assert (<= 0 x 7))".to_owned();
        for _ in 0..random.usize(..14) {
            let (formula, holds) = clause(random, 3);
            script += &format!("(assert {formula})");
            points.retain(|&point| holds[point]);
        }
        let (mut readings, mut expected) = (String::new(), if points.is_empty() { "unsat" } else { "sat" }.to_owned());
        for id in 0..random.usize(1..4) {
            let (commands, (term, values), maximizes) = objective(random, id);
            script += &commands;
            let reached = points.iter().map(|&point| values[point]);
            let Some(best) = (if maximizes { reached.max() } else { reached.min() }) else { continue };
            points.retain(|&point| values[point] == best);
            readings += &format!("(eval {term})");
            expected += &format!(" {}", numeral(best));
        }
        assert_eq!(run(&[], &format!("{script}(check-sat){readings}")), expected, "{script}");
    }
}
