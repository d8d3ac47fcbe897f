//! Difference logic against brute force. A hard first query makes the solver take up its table of
//! paths, which then has to answer random ones.

use crate::common::replies;
use fastrand::Rng;

/// The variables of the random queries, the last of which is zero.
const VARIABLES: usize = 6;
/// Each query assumes some clauses of a pool.
const POOL: usize = 60;
const ASSUMED: usize = 10;
const QUERIES: usize = 60;

/// `x_left - x_right <= bound`, or `<` if it is strict.
struct Atom {
    left: usize,
    right: usize,
    bound: i64,
    strict: bool,
}

impl Atom {
    fn random(random: &mut Rng) -> Atom {
        let left = random.usize(..VARIABLES);
        let right = (left + random.usize(1..VARIABLES)) % VARIABLES;
        Atom { left, right, bound: random.i64(-3..=2), strict: random.bool() }
    }

    fn text(&self) -> String {
        let name = |variable: usize| if variable == VARIABLES - 1 { "0".to_owned() } else { format!("x{variable}") };
        let bound = if self.bound < 0 { format!("(- {})", -self.bound) } else { self.bound.to_string() };
        format!("({} (- {} {}) {bound})", if self.strict { "<" } else { "<=" }, name(self.left), name(self.right))
    }
}

/// Whether the atoms have no negative cycle, where a strict one loses `1 / scale`.
fn consistent(atoms: &[&Atom], scale: i64) -> bool {
    let mut values = [0; VARIABLES];
    (0..=VARIABLES).any(|_| {
        let before = values;
        for atom in atoms {
            values[atom.left] = values[atom.left].min(values[atom.right] + atom.bound * scale - i64::from(atom.strict));
        }
        values == before
    })
}

fn satisfiable(clauses: &[&Vec<Atom>], scale: i64) -> bool {
    (0..1 << clauses.len()).any(|choice: usize| {
        let chosen = clauses.iter().enumerate().map(|(position, clause)| &clause[(choice >> position) % clause.len()]);
        consistent(&chosen.collect::<Vec<_>>(), scale)
    })
}

/// Under the assumption `crowded`, seven tasks of length 2 share one machine for 13 units of time.
fn crowded_machine(sort: &str) -> String {
    let mut script = format!("(declare-const crowded Bool) (declare-const y {sort})");
    for task in 0..7 {
        script += &format!("(declare-const x{task} {sort}) (assert (=> crowded (<= 0 x{task} 11)))");
        for other in 0..task {
            script += &format!("(assert (=> crowded (or (>= (- x{task} x{other}) 2) (>= (- x{other} x{task}) 2))))");
        }
    }
    script
}

fn definition(number: usize, clause: &[Atom]) -> String {
    let atoms: String = clause.iter().map(Atom::text).collect();
    format!("(declare-const c{number} Bool) (assert (=> c{number} (or false {atoms})))")
}

/// Random queries, and their answers.
fn queries(random: &mut Rng, pool: &[Vec<Atom>], scale: i64) -> (String, String) {
    let query = |_| {
        let chosen = random.choose_multiple(pool.iter().enumerate(), ASSUMED);
        let (names, clauses): (String, Vec<_>) =
            chosen.into_iter().map(|(at, clause)| (format!(" c{at}"), clause)).collect();
        (format!("(check-sat-assuming ({names}))"), if satisfiable(&clauses, scale) { "sat\n" } else { "unsat\n" })
    };
    (0..QUERIES).map(query).collect()
}

/// Half of the pool comes before the table, and half after. At last a sum ends the table's use.
fn agrees_with_brute_force(sort: &str, scale: i64, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let clause = |_| (0..random.usize(1..=2)).map(|_| Atom::random(&mut random)).collect();
    let pool: Vec<Vec<Atom>> = (0..POOL).map(clause).collect();
    let definitions: Vec<String> = pool.iter().enumerate().map(|(at, clause)| definition(at, clause)).collect();
    let [(within, answers_within), (beyond, answers_beyond)] = [(); 2].map(|()| queries(&mut random, &pool, scale));
    assert!((1..QUERIES).contains(&answers_within.matches("unsat").count()));
    let phases = [
        crowded_machine(sort) + &definitions[..POOL / 2].concat() + "(check-sat-assuming (crowded))",
        definitions[POOL / 2..].concat() + &within,
        format!("(assert (<= (+ x0 x1) y)) {beyond}"),
    ];
    let output = replies(&["--check-unsat"], phases.map(|phase| phase + "(get-info :all-statistics)").concat());

    let answers: String = output.split_inclusive('\n').filter(|line| line.ends_with("sat\n")).collect();
    assert_eq!(answers, format!("unsat\n{answers_within}{answers_beyond}"));
    let number = |rest: &str| rest.split([' ', '\n', ')']).next().unwrap().parse().unwrap();
    let pivots: Vec<u64> = output.split(":pivots ").skip(1).map(number).collect();
    assert!(pivots[0] == pivots[1] && pivots[1] < pivots[2], "the simplex must rest in the second phase: {pivots:?}");
}

#[test]
fn integer_differences_agree_with_brute_force() {
    (0..5).for_each(|seed| agrees_with_brute_force("Int", 1, seed));
}

#[test]
fn real_differences_agree_with_brute_force() {
    (5..10).for_each(|seed| agrees_with_brute_force("Real", 100, seed));
}
