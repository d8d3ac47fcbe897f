//! Dense linear systems around a planted solution: large enough for retired rows, cube tests and cuts to meet.

mod common;

use common::{numeral, replies};

const UNKNOWNS: usize = 16;

/// A bound on a sum of four unknowns, which the planted values meet narrowly.
fn inequality(random: &mut fastrand::Rng, planted: &[i64]) -> String {
    let (mut sum, mut value) = (String::new(), 0);
    for _ in 0..4 {
        let (factor, unknown) = ([-5, -3, -2, 2, 3, 5][random.usize(..6)], random.usize(..UNKNOWNS));
        sum += &format!(" (* {} x{unknown})", numeral(factor));
        value += factor * planted[unknown];
    }
    format!("(assert (<= (+{sum}) {}))", numeral(value + random.i64(0..5)))
}

/// No unknown has a bound of its own. The last query pins them all, which exposes a false cut that was left behind.
fn system(seed: u64, reals: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let planted: Vec<i64> = (0..UNKNOWNS).map(|_| random.i64(-9..10)).collect();
    let declare = |at: usize| format!("(declare-const x{at} {})", if at < reals { "Real" } else { "Int" });
    let declarations: String = (0..UNKNOWNS).map(declare).collect();
    let inequalities: String = (0..3 * UNKNOWNS).map(|_| inequality(&mut random, &planted)).collect();
    let pins: String = (0..UNKNOWNS).map(|at| format!("(assert (= x{at} {}))", numeral(planted[at]))).collect();
    format!("{declarations}{inequalities}(check-sat){pins}(check-sat)")
}

#[test]
fn a_planted_solution_is_never_cut_off() {
    for seed in 0..24 {
        let script = system(seed, [0, 0, 3][seed as usize % 3]);
        assert_eq!(replies(&[], &script), "sat\nsat\n", "{script}");
    }
}
