//! Dense linear systems: large enough for retired rows, cube tests, cuts and flat directions to meet.

use crate::common::{numeral, replies};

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

fn weighted_sum(factors: &[i64]) -> String {
    let term = |(unknown, &factor): (usize, &i64)| format!(" (* {} x{unknown})", numeral(factor));
    format!("(+{})", factors.iter().enumerate().map(term).collect::<String>())
}

fn integers(count: usize) -> String {
    (0..count).map(|at| format!("(declare-const x{at} Int)")).collect()
}

/// Fewer slabs than unknowns: the polyhedron has no end, and is too thin for the cube test.
#[test]
fn thin_slabs_keep_their_planted_solution() {
    for seed in 0..12 {
        let (mut random, count) = (fastrand::Rng::with_seed(seed), 6 + seed as usize % 5);
        let planted: Vec<i64> = (0..count).map(|_| random.i64(-99..100)).collect();
        let slab = |_| {
            let factors: Vec<i64> = (0..count).map(|_| random.i64(-15..16)).collect();
            let value: i64 = factors.iter().zip(&planted).map(|(factor, value)| factor * value).sum();
            format!("(assert (<= {} {} {}))", numeral(value - 1), weighted_sum(&factors), numeral(value + 1))
        };
        let script = format!("{}{}(check-sat)", integers(count), (1..count).map(slab).collect::<String>());
        assert_eq!(replies(&[], &script), "sat\n", "{script}");
    }
}

/// A small triangle in the plane of two sums. No sum has two bounds, and the other four dimensions have no end.
#[test]
fn a_thin_prism_is_decided_by_its_cross_section() {
    let mut answers = Vec::new();
    for seed in 0..24 {
        let mut random = fastrand::Rng::with_seed(seed);
        // The matrix stays unimodular, so the sums of its first two rows take every pair of values.
        let mut rows: Vec<Vec<i64>> = (0..6).map(|row| (0..6).map(|at| i64::from(row == at)).collect()).collect();
        for step in 0..18 {
            let (factor, other) = (random.i64(-2..3), rows[(step + random.usize(1..6)) % 6].clone());
            rows[step % 6].iter_mut().zip(other).for_each(|(entry, added)| *entry += factor * added);
        }
        let (first, second) = (random.i64(0..40), random.i64(0..40));
        let sides = [(11, 13, first), (7, -9, second), (-18, -4, random.i64(0..20) - first - second)];
        let is_inside = |x: i64, y: i64| sides.iter().all(|&(across, up, most)| across * x + up * y <= most);
        let answer = if (-9..9).any(|x| (-9..9).any(|y| is_inside(x, y))) { "sat\n" } else { "unsat\n" };
        let side = |&(across, up, most): &(i64, i64, i64)| {
            let factors: Vec<i64> = rows[0].iter().zip(&rows[1]).map(|(x, y)| across * x + up * y).collect();
            format!("(assert (<= {} {}))", weighted_sum(&factors), numeral(most))
        };
        let script = format!("{}{}(check-sat)", integers(6), sides.iter().map(side).collect::<String>());
        assert_eq!(replies(&["--check-unsat"], &script), answer, "{script}");
        answers.push(answer);
    }
    assert!(answers.contains(&"sat\n") && answers.contains(&"unsat\n"));
}
