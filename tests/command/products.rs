//! Products, quotients and remainders of unknowns: laws that must be proved, and random formulas against brute force.

use crate::common::{numeral, replies};
use fastrand::Rng;

const NAMES: [&str; 3] = ["x", "y", "z"];
/// Brute force tries the values from minus this to this.
const REACH: i128 = 3;

fn answer(flags: &[&str], sort: &str, formulas: &str) -> String {
    let declarations = ["x", "y", "z", "u", "n"].map(|name| format!("(declare-const {name} {sort})")).concat();
    let script = format!("{declarations}(assert (and {formulas}))(check-sat)");
    replies(&[flags, &["--check-unsat"]].concat(), script).trim().to_owned()
}

#[test]
fn laws_of_integers() {
    for denial in [
        "(<= 0 x) (< x y) (<= 0 z) (< z n) (>= (+ (* x n) z) (* y n))",
        "(<= 0 z) (< z n) (distinct (div (+ (* x n) z) n) x)",
        "(> n 0) (distinct (mod (+ (mod x n) (mod y n)) n) (mod (+ x y) n))",
        "(> n 0) (<= x y) (> (div x n) (div y n))",
        "(<= 0 x y) (<= 0 z u) (> (* x z) (* y u))",
        "(< (+ (* x x) (* y y)) (* 2 x y))",
        "(= x (* y z)) (= u (* n z)) (distinct (* x n) (* u y))",
        "(= (* x x) 2)",
        "(< x u) (< u y) (> z 0) (> (+ (* x z) z z) (* y z))",
        "(= (* x z) (* y z)) (distinct z 0) (distinct x y)",
        "(< (+ (* x x) (* y y) (* z z)) (+ (* x y) (* y z) (* x z)))",
    ] {
        for flags in [&[][..], &["--patterns-only"]] {
            assert_eq!(answer(flags, "Int", denial), "unsat", "{denial}");
        }
    }
}

#[test]
fn laws_of_reals() {
    assert_eq!(answer(&[], "Real", "(< 0 x 1) (< 0 y) (>= (* x y) y)"), "unsat");
    assert_eq!(answer(&[], "Real", "(< 0 x y) (<= (/ 1 x) (/ 1 y))"), "unsat");
    assert_eq!(answer(&[], "Real", "(< 0 x y) (< (* x y) x)"), "sat");
}

#[test]
fn small_models() {
    assert_eq!(answer(&[], "Int", "(< 0 x y) (= (+ (* x x) (* y y)) (* z z))"), "sat");
    assert_eq!(answer(&[], "Int", "(< 1 x y) (= (* x y) 391)"), "sat");
}

/// A term's text, and its value at each point.
struct Term(String, Vec<i128>);

fn term(random: &mut Rng, depth: u32) -> Term {
    let width = 2 * REACH + 1;
    let points = 0..width.pow(NAMES.len() as u32);
    if depth == 0 || random.u8(..5) == 0 {
        let (which, constant) = (random.usize(..=NAMES.len()), random.i128(-4..=4));
        return match NAMES.get(which) {
            Some(name) => {
                Term(name.to_string(), points.map(|it| it / width.pow(which as u32) % width - REACH).collect())
            }
            None => Term(numeral(constant), points.map(|_| constant).collect()),
        };
    }
    let operator = ["*", "*", "*", "+", "-", "quotient", "remainder"][random.usize(..7)];
    let (left, right) = (term(random, depth - 1), term(random, depth - 1));
    let apply = |(&a, &b): (&i128, &i128)| match operator {
        "*" => a * b,
        "+" => a + b,
        "-" => a - b,
        _ if b == 0 => a,
        "quotient" => a.div_euclid(b),
        _ => a.rem_euclid(b),
    };
    Term(format!("({operator} {} {})", left.0, right.0), left.1.iter().zip(&right.1).map(apply).collect())
}

/// A conjunction of comparisons, and whether it holds at some point.
fn formula(random: &mut Rng) -> (String, bool) {
    let (mut text, mut holds) = (String::new(), vec![true; (2 * REACH as usize + 1).pow(NAMES.len() as u32)]);
    for _ in 0..random.usize(2..=4) {
        let (relation, left, right) = (random.usize(..4), term(random, 2), term(random, 2));
        text += &format!("({} {} {})", ["<", "<=", "=", "distinct"][relation], left.0, right.0);
        for (holds, (a, b)) in holds.iter_mut().zip(left.1.iter().zip(&right.1)) {
            *holds &= [a < b, a <= b, a == b, a != b][relation];
        }
    }
    (text, holds.contains(&true))
}

#[test]
fn random_formulas_agree_with_brute_force() {
    let prelude = "(define-fun quotient ((a Int) (b Int)) Int (ite (= b 0) a (div a b)))
                   (define-fun remainder ((a Int) (b Int)) Int (ite (= b 0) a (mod a b)))"
        .to_owned()
        + &NAMES.map(|name| format!("(declare-const {name} Int)")).concat();
    let bounds = NAMES.map(|name| format!("(assert (<= (- {REACH}) {name} {REACH}))")).concat();
    for seed in 0..200 {
        let (text, has_model) = formula(&mut Rng::with_seed(seed));
        let unbounded = if has_model { "(check-sat)" } else { "" };
        let script = format!("{prelude}(assert (and {text})){unbounded}{bounds}(check-sat)");
        let answers = replies(&["--check-unsat"], &script);
        assert_eq!(answers.lines().last(), Some(if has_model { "sat" } else { "unsat" }), "{script}");
        assert!(!has_model || !answers.contains("unsat"), "{script}");
    }
}
