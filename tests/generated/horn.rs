//! The theme of Horn clauses: small transition systems over integers, an array and a set, judged by exploring their states.
//!
//! A state is two integers, the first cells of an array, and a set. Each clause keeps them within bounds.

use crate::judge::process::Process;
use crate::{setting, solver};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::process::Command;
use std::time::Duration;

const CELLS: i64 = 3;
const LARGEST: i64 = 5;
const SORTS: [&str; 4] = ["Int", "Int", "(Array Int Int)", "(Set Int)"];

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    integers: [i64; 2],
    cells: [i64; CELLS as usize],
    members: BTreeSet<i64>,
}

/// What a clause can read: the state of its first atom, an integer of its second, and an input.
struct Scope<'a> {
    state: &'a State,
    other: i64,
    input: i64,
}

struct Term<T>(String, Box<dyn Fn(&Scope) -> T>);

struct Clause {
    body: Vec<usize>,
    guard: Term<bool>,
    /// None in a query.
    head: Option<(usize, Term<State>)>,
}

struct Generator {
    random: Rng,
    has_array: bool,
    has_set: bool,
}

impl Generator {
    fn integer(&mut self, depth: u32) -> Term<i64> {
        match self.random.u8(..if depth == 0 { 6 } else { 13 }) {
            choice @ 0..3 => {
                Term(["x", "y"][choice as usize % 2].into(), Box::new(move |it| it.state.integers[choice as usize % 2]))
            }
            3 if self.random.bool() => Term("z".into(), Box::new(|it| it.input)),
            3 => Term("w".into(), Box::new(|it| it.other)),
            6 if self.has_set => Term("(set.card s)".into(), Box::new(|it| it.state.members.len() as i64)),
            7 if self.has_array => {
                let Term(text, index) = self.index();
                Term(format!("(select a {text})"), Box::new(move |it| it.state.cells[index(it) as usize]))
            }
            choice @ 6..11 => {
                let (Term(left, one), Term(right, other)) = (self.integer(depth - 1), self.integer(0));
                let (name, sign) = if choice == 10 { ("-", -1) } else { ("+", 1) };
                Term(format!("({name} {left} {right})"), Box::new(move |it| one(it) + sign * other(it)))
            }
            11 => self.index(),
            12 => {
                let (Term(test, holds), Term(left, one), Term(right, other)) =
                    (self.test(0), self.integer(depth - 1), self.integer(0));
                Term(
                    format!("(ite {test} {left} {right})"),
                    Box::new(move |it| if holds(it) { one(it) } else { other(it) }),
                )
            }
            _ => {
                let value = [0, 1, 1, 2, 3, LARGEST][self.random.usize(..6)];
                Term(value.to_string(), Box::new(move |_| value))
            }
        }
    }

    fn index(&mut self) -> Term<i64> {
        let Term(text, value) = self.integer(0);
        Term(format!("(mod {text} {CELLS})"), Box::new(move |it| value(it).rem_euclid(CELLS)))
    }

    fn test(&mut self, depth: u32) -> Term<bool> {
        let (Term(left, one), Term(right, other)) = (self.integer(depth), self.integer(0));
        match self.random.u8(..if depth == 0 { 4 } else { 7 }) {
            0 => Term(format!("(= {left} {right})"), Box::new(move |it| one(it) == other(it))),
            1 => Term(format!("(distinct {left} {right})"), Box::new(move |it| one(it) != other(it))),
            2 if self.has_set => {
                Term(format!("(set.member {left} s)"), Box::new(move |it| it.state.members.contains(&one(it))))
            }
            choice @ 5..7 => {
                let (Term(left, one), Term(right, other)) = (self.test(depth - 1), self.test(depth - 1));
                let name = if choice == 5 { "and" } else { "or" };
                Term(
                    format!("({name} {left} {right})"),
                    Box::new(move |it| if choice == 5 { one(it) && other(it) } else { one(it) || other(it) }),
                )
            }
            _ => Term(format!("(< {left} {right})"), Box::new(move |it| one(it) < other(it))),
        }
    }

    /// The arguments of a head. Its text starts with the conditions that keep them within bounds, and a bar.
    fn successor(&mut self) -> Term<State> {
        let [Term(first, one), Term(second, other), Term(stored, value)] = [1, 1, 0].map(|depth| self.integer(depth));
        let (Term(place, index), writes, change) =
            (self.index(), self.has_array && self.random.bool(), self.random.u8(..3));
        let change = if self.has_set { change } else { 0 };
        let array = if writes { format!("(store a {place} {stored})") } else { "a".into() };
        let set = ["s".into(), format!("(set.insert {place} s)"), format!("(set.minus s (set.singleton {place}))")];
        let text = format!(
            "(<= 0 {first} {LARGEST}) (<= 0 {second} {LARGEST})|{first} {second} {array} {}",
            set[change as usize]
        );
        let next = move |it: &Scope| {
            let mut state = State { integers: [one(it), other(it)], ..it.state.clone() };
            state.cells[index(it) as usize] = if writes { value(it) } else { state.cells[index(it) as usize] };
            _ = (change == 1 && state.members.insert(index(it))) || (change == 2 && state.members.remove(&index(it)));
            state
        };
        Term(text, Box::new(next))
    }

    fn clause(&mut self, atoms: usize, predicates: usize, head: Option<usize>) -> Clause {
        let body = (0..atoms).map(|_| self.random.usize(..predicates)).collect();
        let guard = if head.is_some() && (atoms == 0 || self.random.bool()) {
            Term("true".into(), Box::new(|_| true))
        } else {
            self.test(2)
        };
        Clause { body, guard, head: head.map(|head| (head, self.successor())) }
    }
}

/// Whether a query can be reached. A clause without a body starts from the state of zeros.
fn is_unsafe(clauses: &[Clause], predicates: usize) -> bool {
    let mut reached = vec![BTreeSet::<State>::new(); predicates];
    loop {
        let known = reached.clone();
        for Clause { body, guard, head } in clauses {
            let states = body.first().map_or(BTreeSet::from([State::default()]), |&it| known[it].clone());
            let others: BTreeSet<i64> =
                body.get(1).map_or([0].into(), |&it| known[it].iter().map(|state| state.integers[0]).collect());
            let scopes = states.iter().flat_map(|state| {
                others.iter().flat_map(move |&other| (0..2).map(move |input| Scope { state, other, input }))
            });
            for scope in scopes.filter(|scope| guard.1(scope)) {
                let Some((head, next)) = head else { return true };
                reached[*head]
                    .extend(Some(next.1(&scope)).filter(|it| it.integers.iter().all(|it| (0..=LARGEST).contains(it))));
            }
        }
        if reached == known {
            return false;
        }
    }
}

fn script(clauses: &[Clause], predicates: usize, has_rules: bool) -> String {
    let variables =
        [["x", "y", "a", "s"], ["w", "v", "b", "t"]].into_iter().flat_map(|names| names.into_iter().zip(SORTS));
    let variables = Vec::from_iter(variables.chain([("z", "Int")]).map(|(name, sort)| format!("{name} {sort}")));
    let mut text = if has_rules { "(declare-rel fail ())".to_owned() } else { "(set-logic HORN)".to_owned() };
    text.extend(variables.iter().filter(|_| has_rules).map(|variable| format!("(declare-var {variable})")));
    for predicate in 0..predicates {
        let (verb, result) = if has_rules { ("rel", "") } else { ("fun", " Bool") };
        text += &format!("\n(declare-{verb} p{predicate} ({}){result})", SORTS.join(" "));
    }
    for Clause { body, guard, head } in clauses {
        let zeros = "(= x y 0) (= a ((as const (Array Int Int)) 0)) (set.is_empty s)".to_owned();
        let first = body.first().map_or(zeros, |it| format!("(p{it} x y a s)"));
        let second = body.get(1).map_or("(= w 0)".to_owned(), |it| format!("(p{it} w v b t)"));
        let parts = head
            .as_ref()
            .and_then(|(head, next)| next.0.split_once('|').map(|it| (it.0, format!("(p{head} {})", it.1))));
        let (bounds, head) = parts.unwrap_or(("", if has_rules { "fail" } else { "false" }.to_owned()));
        let formula = format!("(=> (and {first} {second} (<= 0 z 1) {} {bounds}) {head})", guard.0);
        text += &if has_rules {
            format!("\n(rule {formula})")
        } else {
            format!("\n(assert (forall (({})) {formula}))", variables.join(") ("))
        };
    }
    text + if has_rules { "\n(query fail)\n" } else { "\n(check-sat)\n" }
}

/// How many systems were found safe, and how many unsafe.
fn campaign(seeds: std::ops::Range<u64>, seconds: f64) -> [usize; 2] {
    let mut command = Command::new(solver());
    command.args(["--timeout", &seconds.to_string(), "--check-unsat"]);
    let mut process = Process::start(command);
    let mut tally = [0; 2];
    for seed in seeds {
        let mut random = Rng::with_seed(seed);
        let (predicates, has_rules, has_array, has_set) =
            (random.usize(1..5), random.bool(), random.bool(), random.u8(..3) == 0);
        let mut generator = Generator { random, has_array, has_set };
        let mut clauses = vec![generator.clause(0, predicates, Some(0))];
        for position in 0..predicates + generator.random.usize(1..4) {
            let atoms = 1 + usize::from(generator.random.u8(..5) == 0);
            clauses.push(generator.clause(atoms, predicates.min(position + 1), Some((position + 1) % predicates)));
        }
        // Most random queries are reached at once, so several are tried for one that is not.
        for _ in 0..generator.random.usize(1..8) {
            clauses.pop_if(|clause| clause.head.is_none());
            clauses.push(generator.clause(1, predicates, None));
            if !is_unsafe(&clauses, predicates) {
                break;
            }
        }
        let (is_unsafe, script) = (is_unsafe(&clauses, predicates), script(&clauses, predicates, has_rules));
        let output = process.run(&script, Duration::from_secs(60)).output;
        if !output.starts_with("unknown") {
            assert_eq!(output.trim(), if is_unsafe == has_rules { "sat" } else { "unsat" }, "seed {seed}\n{script}");
            tally[usize::from(is_unsafe)] += 1;
        }
    }
    tally
}

#[test]
fn horn() {
    let [safe, not_safe] = campaign(0..80, 1.0);
    assert!(safe >= 10 && not_safe >= 10, "too little was put to the test: {safe} safe, {not_safe} unsafe");
}

#[test]
#[ignore = "long; see docs/testing.md"]
fn horn_at_length() {
    let (first, count): (u64, u64) =
        (setting("QASOLVE_SEED").unwrap_or(0), setting("QASOLVE_SCRIPTS").unwrap_or(30_000));
    let [safe, not_safe] = campaign(first..first + count, setting("QASOLVE_TIMEOUT").unwrap_or(1.0));
    println!("{count} systems: {safe} safe, {not_safe} unsafe");
}
