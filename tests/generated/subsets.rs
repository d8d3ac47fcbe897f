//! The theme of `(Pow T)`: sets and relations that may be infinite, mixed with finite sets, sizes and arithmetic.
//!
//! A planted set of integers is a choice of classes: each integer of a window, all those below it, and all those above. The
//! operators keep that form, so each formula has an exact truth in the planted world. Each is also written for Z3, member by
//! member on arrays of Booleans.

use crate::judge::Peers;
use crate::judge::process::Process;
use crate::{setting, solver};
use fastrand::Rng;
use std::process::Command;
use std::rc::Rc;
use std::time::Duration;

/// The window is from minus this to this.
const REACH: i64 = 2;
const CLASSES: usize = 2 * REACH as usize + 3;

type Membership = Rc<dyn Fn(&[&str]) -> String>;

/// A set of integers, or of pairs.
#[derive(Clone)]
struct Set {
    ours: String,
    member: Membership,
    /// For each class, or each pair of classes.
    holds: Vec<bool>,
}

/// A formula or a script, in our notation and in Z3's.
struct Term<T> {
    ours: String,
    theirs: String,
    value: T,
}

fn is_tail(class: usize) -> bool {
    class == 0 || class == CLASSES - 1
}

fn integer_of(class: usize) -> i64 {
    class as i64 - REACH - 1
}

fn numeral(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

fn is_of_class(name: &str, class: usize) -> String {
    let comparison = if !is_tail(class) {
        "="
    } else if class == 0 {
        "<="
    } else {
        ">="
    };
    format!("({comparison} {name} {})", numeral(integer_of(class)))
}

impl Set {
    fn new(ours: String, holds: impl IntoIterator<Item = bool>, member: impl Fn(&[&str]) -> String + 'static) -> Set {
        Set { ours, member: Rc::new(member), holds: holds.into_iter().collect() }
    }

    fn members(&self) -> Vec<usize> {
        (0..self.holds.len()).filter(|&class| self.holds[class]).collect()
    }

    fn is_relation(&self) -> bool {
        self.holds.len() > CLASSES
    }

    fn is_finite(&self) -> bool {
        self.members()
            .iter()
            .all(|&class| !is_tail(class % CLASSES) && (!self.is_relation() || !is_tail(class / CLASSES)))
    }

    /// Z3's formula that `rule` holds of the membership of every element.
    fn everywhere(&self, rule: impl Fn(&[&str]) -> String) -> String {
        let (names, declared) =
            if self.is_relation() { (&["p", "q"][..], "(p Int) (q Int)") } else { (&["p"][..], "(p Int)") };
        format!("(forall ({declared}) {})", rule(names))
    }

    fn is_bounded(&self) -> String {
        let is_within = |names: &[&str]| names.iter().map(|name| format!("(<= (- b) {name} b)")).collect::<String>();
        format!(
            "(exists ((b Int)) {})",
            self.everywhere(|it| format!("(=> {} (and {}))", (self.member)(it), is_within(it)))
        )
    }
}

fn pairs(holds: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    (0..CLASSES * CLASSES).map(|pair| holds(pair / CLASSES, pair % CLASSES)).collect()
}

struct Generator {
    random: Rng,
    /// Three that may be infinite, and a finite one.
    sets: Vec<Set>,
    relations: Vec<Set>,
    integers: [usize; 2],
    bound_names: usize,
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let mut random = Rng::with_seed(seed);
        let mut plant = |name: &'static str, is_relation: bool| {
            let (density, has_tails) = (random.u8(1..if is_relation { 3 } else { 8 }), name != "F" && random.bool());
            let mut holds = |class: usize| {
                let is_far = is_tail(class % CLASSES) || (is_relation && is_tail(class / CLASSES));
                (has_tails || !is_far) && random.u8(..10) < density
            };
            let holds = Vec::from_iter((0..CLASSES.pow(1 + u32::from(is_relation))).map(&mut holds));
            Set::new(name.to_owned(), holds, move |element| format!("(select {name} {})", element.join(" ")))
        };
        let sets = ["A", "B", "C", "F"].map(|name| plant(name, false)).to_vec();
        let relations = ["R", "Q"].map(|name| plant(name, true)).to_vec();
        let integers = [(); 2].map(|()| random.usize(1..CLASSES - 1));
        Generator { random, sets, relations, integers, bound_names: 0 }
    }

    /// An integer of the window, with its class.
    fn integer(&mut self) -> (String, usize) {
        let (choice, class) = (self.random.usize(..3), self.random.usize(1..CLASSES - 1));
        if choice < 2 {
            (["x", "y"][choice].to_owned(), self.integers[choice])
        } else {
            (numeral(integer_of(class)), class)
        }
    }

    fn bound_name(&mut self) -> String {
        self.bound_names += 1;
        format!("w{}", self.bound_names)
    }

    fn combined(&mut self, one: Set, other: Set) -> Set {
        let (name, theirs, rule): (_, _, fn(bool, bool) -> bool) = match self.random.u8(..3) {
            0 => ("union", "or", |one, other| one || other),
            1 => ("inter", "and", |one, other| one && other),
            _ => ("minus", "without", |one, other| one && !other),
        };
        let holds = Vec::from_iter(one.holds.iter().zip(&other.holds).map(|(&one, &other)| rule(one, other)));
        let ours = format!("(set.{name} {} {})", one.ours, other.ours);
        Set::new(ours, holds, move |it| format!("({theirs} {} {})", (one.member)(it), (other.member)(it)))
    }

    fn set(&mut self, depth: u32) -> Set {
        let (text, class) = self.integer();
        let classes = 0..CLASSES;
        match self.random.u8(..if depth == 0 { 6 } else { 15 }) {
            0..4 => self.sets[self.random.usize(..4)].clone(),
            4 => {
                let ours = format!("(set.of (lambda ((e Int)) (<= {text} e)))");
                Set::new(ours, classes.map(|it| class <= it), move |it| format!("(<= {text} {})", it[0]))
            }
            5 => {
                let (high, last) = self.integer();
                let ours = format!("(set.range {text} {high})");
                Set::new(ours, classes.map(|it| class <= it && it <= last), move |it| {
                    format!("(<= {text} {} {high})", it[0])
                })
            }
            6..10 => {
                let (one, other) = (self.set(depth - 1), self.set(depth - 1));
                self.combined(one, other)
            }
            10 => {
                let Set { ours, member, holds } = self.set(depth - 1);
                let ours = format!("(set.complement (set.of {ours}))");
                Set::new(ours, holds.iter().map(|holds| !holds), move |it| format!("(not {})", member(it)))
            }
            11 => {
                let Set { ours, member, holds } = self.set(depth - 1);
                let ours = format!("(set.insert {text} {ours})");
                Set::new(ours, classes.map(|it| holds[it] || it == class), move |it| {
                    format!("(or (= {} {text}) {})", it[0], member(it))
                })
            }
            12 => {
                let Set { ours, member, holds } = self.set(depth - 1);
                let ours = format!("(set.map (lambda ((e Int)) (- e)) {ours})");
                Set::new(ours, holds.into_iter().rev(), move |it| member(&[&format!("(- {})", it[0])]))
            }
            choice => {
                let (Set { ours, member, holds }, other, is_domain) =
                    (self.relation(depth - 1), self.bound_name(), choice == 13);
                let pair = |own: usize, other: usize| {
                    holds[if is_domain { own * CLASSES + other } else { other * CLASSES + own }]
                };
                let holds = Vec::from_iter(classes.map(|own| (0..CLASSES).any(|other| pair(own, other))));
                Set::new(format!("(rel.{} {ours})", if is_domain { "dom" } else { "ran" }), holds, move |it| {
                    format!(
                        "(exists (({other} Int)) {})",
                        member(&if is_domain { [it[0], &other] } else { [&other, it[0]] })
                    )
                })
            }
        }
    }

    fn relation(&mut self, depth: u32) -> Set {
        let choice = self.random.u8(..if depth == 0 { 1 } else { 8 });
        if choice < 2 {
            return self.relations[self.random.usize(..2)].clone();
        }
        let (one, other, set, link) =
            (self.relation(depth - 1), self.relation(0), self.set(depth - 1), self.bound_name());
        let at = |relation: &Set, key: usize, value: usize| relation.holds[key * CLASSES + value];
        match choice {
            2 => self.combined(one, other),
            3 => {
                Set::new(format!("(rel.transpose {})", one.ours), pairs(|key, value| at(&one, value, key)), move |it| {
                    (one.member)(&[it[1], it[0]])
                })
            }
            4 => {
                let (ours, holds) = (
                    format!("(rel.dres {} {})", set.ours, one.ours),
                    pairs(|key, value| set.holds[key] && at(&one, key, value)),
                );
                Set::new(ours, holds, move |it| format!("(and {} {})", (set.member)(&it[..1]), (one.member)(it)))
            }
            5 => {
                let values = self.set(0);
                let ours = format!("(rel.product {} {})", set.ours, values.ours);
                let holds = pairs(|key, value| set.holds[key] && values.holds[value]);
                Set::new(ours, holds, move |it| {
                    format!("(and {} {})", (set.member)(&it[..1]), (values.member)(&it[1..]))
                })
            }
            6 => {
                let holds = pairs(|key, value| (0..CLASSES).any(|link| at(&one, key, link) && at(&other, link, value)));
                Set::new(format!("(rel.join {} {})", one.ours, other.ours), holds, move |it| {
                    format!(
                        "(exists (({link} Int)) (and {} {}))",
                        (one.member)(&[it[0], &link]),
                        (other.member)(&[&link, it[1]])
                    )
                })
            }
            _ => {
                let is_kept = |key: usize| (0..CLASSES).all(|value| !at(&other, key, value));
                let holds = pairs(|key, value| at(&other, key, value) || (at(&one, key, value) && is_kept(key)));
                Set::new(format!("(rel.override {} {})", one.ours, other.ours), holds, move |it| {
                    let is_new = format!("(exists (({link} Int)) {})", (other.member)(&[it[0], &link]));
                    format!("(or {} (without {} {is_new}))", (other.member)(it), (one.member)(it))
                })
            }
        }
    }

    fn atom(&mut self) -> Term<bool> {
        let choice = self.random.u8(..12);
        let are_relations = choice < 7 && self.random.u8(..4) == 0;
        let [one, other] = [2, 1].map(|depth| if are_relations { self.relation(depth - 1) } else { self.set(depth) });
        let (text, class) = self.integer();
        let both = |link: &str| one.everywhere(|it| format!("({link} {} {})", (one.member)(it), (other.member)(it)));
        let is_part = one.members().iter().all(|&class| other.holds[class]);
        let (ours, theirs, value) = match choice {
            0..3 => (format!("(set.is_finite {})", one.ours), one.is_bounded(), one.is_finite()),
            3 | 4 => (format!("(set.subset {} {})", one.ours, other.ours), both("=>"), is_part),
            5 => (format!("(= {} {})", one.ours, other.ours), both("="), one.holds == other.holds),
            6 => {
                let most = self.random.usize(..3);
                let width = 1 + usize::from(are_relations);
                let names = Vec::from_iter((0..most * width).map(|position| format!("k{position}")));
                let declared: String = names.iter().map(|name| format!("({name} Int)")).collect();
                let is_listed = |it: &[&str]| {
                    let same = |names: &[String]| {
                        names.iter().zip(it).map(|(name, own)| format!("(= {name} {own})")).collect::<String>()
                    };
                    names.chunks(width).map(|names| format!("(and {})", same(names))).collect::<String>()
                };
                let are_all = one.everywhere(|it| format!("(=> {} (or false {}))", (one.member)(it), is_listed(it)));
                let ours = format!("(and (set.is_finite {0}) (<= (set.card {0}) {most}))", one.ours);
                (
                    ours,
                    format!("(exists ((unused Int) {declared}) {are_all})"),
                    one.is_finite() && one.members().len() <= most,
                )
            }
            7 | 8 => (format!("(set.member {text} {})", one.ours), (one.member)(&[&text]), one.holds[class]),
            9 => {
                let ours = format!(
                    "(and (set.member {text} {0}) (set.all (lambda ((e Int)) (<= {text} e)) {0}) (= (set.min {0}) {text}))",
                    one.ours
                );
                let is_below = one.everywhere(|it| format!("(=> {} (<= {text} {}))", (one.member)(it), it[0]));
                (ours, format!("(and {} {is_below})", (one.member)(&[&text])), one.members().first() == Some(&class))
            }
            10 => {
                let is_empty = one.everywhere(|it| format!("(not {})", (one.member)(it)));
                (
                    format!("(set.member (set.choose {0}) {0})", one.ours),
                    format!("(not {is_empty})"),
                    !one.members().is_empty(),
                )
            }
            _ => {
                let Set { ours, member, holds } = self.relation(1);
                let values = |key: usize| Vec::from_iter((0..CLASSES).filter(|value| holds[key * CLASSES + value]));
                let value = (0..CLASSES).map(values).all(|values| values.len() < 2 && !values.into_iter().any(is_tail));
                let both = [member(&["p", "q"]), member(&["p", "r"])].concat();
                (
                    format!("(rel.pfun {ours})"),
                    format!("(forall ((p Int) (q Int) (r Int)) (=> (and {both}) (= q r)))"),
                    value,
                )
            }
        };
        Term { ours, theirs, value }
    }

    /// A literal, or a disjunction of two, that has this truth in the planted world.
    fn statement(&mut self, value: bool) -> Term<bool> {
        let atom = self.atom();
        let signed = |text: String| if atom.value == value { text } else { format!("(not {text})") };
        let (ours, theirs) = (signed(atom.ours), signed(atom.theirs));
        if self.random.u8(..5) > 0 {
            return Term { ours, theirs, value };
        }
        let other = self.statement(false);
        Term { ours: format!("(or {ours} {})", other.ours), theirs: format!("(or {theirs} {})", other.theirs), value }
    }

    /// That every constant has its planted value.
    fn pins(&self) -> Term<bool> {
        let mut ours =
            ["x", "y"].iter().zip(self.integers).map(|(name, class)| is_of_class(name, class)).collect::<String>();
        let mut theirs = ours.clone();
        for set in self.sets.iter().chain(&self.relations) {
            let case = |class: usize| match set.is_relation() {
                true => format!("(and {} {})", is_of_class("p", class / CLASSES), is_of_class("q", class % CLASSES)),
                false => is_of_class("p", class),
            };
            let cases: String = set.members().into_iter().map(case).collect();
            let element = if set.is_relation() { "(tuple p q)" } else { "p" };
            ours += &set.everywhere(|_| format!("(= (set.member {element} {}) (or false {cases}))", set.ours));
            theirs += &set.everywhere(|it| format!("(= {} (or false {cases}))", (set.member)(it)));
        }
        Term { ours: format!("(and {ours})"), theirs: format!("(and {theirs})"), value: true }
    }

    /// A script, with its answer if that is known.
    fn script(&mut self) -> Term<Option<&'static str>> {
        let (is_pinned, is_honest) = (self.random.u8(..4) == 0, self.random.bool());
        let count = self.random.usize(1..if is_pinned { 3 } else { 7 });
        let truths = Vec::from_iter((0..count).map(|_| is_honest || self.random.bool()));
        let mut formulas = Vec::from_iter(truths.iter().map(|&truth| self.statement(truth)));
        formulas.extend(is_pinned.then(|| self.pins()));
        let mut ours = "(declare-const F (Set Int))".to_owned();
        let mut theirs =
            "(define-fun without ((a Bool) (b Bool)) Bool (and a (not b))) (declare-const F (Array Int Bool))"
                .to_owned();
        theirs += &format!("(assert {})", self.sets[3].is_bounded());
        let mut declare = |names: &[&str], our_sort: &str, their_sort: &str| {
            ours.extend(names.iter().map(|name| format!("(declare-const {name} {our_sort})")));
            theirs.extend(names.iter().map(|name| format!("(declare-const {name} {their_sort})")));
        };
        declare(&["x", "y"], "Int", "Int");
        declare(&["A", "B", "C"], "(Pow Int)", "(Array Int Bool)");
        declare(&["R", "Q"], "(Pow (Tuple Int Int))", "(Array Int Int Bool)");
        ours.extend(formulas.iter().map(|formula| format!("\n(assert {})", formula.ours)));
        theirs.extend(formulas.iter().map(|formula| format!("\n(assert {})", formula.theirs)));
        let value =
            if formulas.iter().all(|formula| formula.value) { Some("sat") } else { is_pinned.then_some("unsat") };
        Term { ours: ours + "\n(check-sat)\n", theirs: theirs + "\n(check-sat)\n", value }
    }
}

/// How many scripts were `sat`, were `unsat`, had an answer known beforehand, and were answered by Z3 too.
fn campaign(seeds: std::ops::Range<u64>, seconds: f64, asks_z3: bool) -> [usize; 4] {
    let start = |mut command: Command, arguments: &[&str]| {
        command.args(arguments);
        Process::start(command)
    };
    let checking = if setting("QASOLVE_CHECK") == Some(false) { "--seed=0" } else { "--check-unsat" };
    let mut ours = start(Command::new(solver()), &["--timeout", &seconds.to_string(), checking]);
    let mut tally = [0; 4];
    for seed in seeds {
        let script = Generator::new(seed).script();
        let output = ours.run(&script.ours, Duration::from_secs(60)).output;
        let answer = output.lines().next().unwrap_or_default();
        let is_rejected = output.contains("error") || output.contains("check");
        assert!(
            !is_rejected && ["sat", "unsat", "unknown"].contains(&answer),
            "seed {seed}: {output}\n{}",
            script.ours
        );
        if answer == "unknown" {
            continue;
        }
        assert!(script.value.is_none_or(|known| known == answer), "seed {seed}: a wrong {answer}\n{}", script.ours);
        let theirs = (asks_z3 && script.value.is_none()).then(|| {
            start(Command::new("z3"), &["-in", "-memory:1000"])
                .finish(&script.theirs, Duration::from_millis(100))
                .output
        });
        let theirs = theirs.filter(|output| !["", "unknown"].contains(&output.trim()));
        assert!(
            theirs.iter().all(|it| it.trim() == answer),
            "seed {seed}: Z3 says {theirs:?}\n{}\n{}",
            script.ours,
            script.theirs
        );
        let counts = [answer == "sat", answer == "unsat", script.value.is_some(), theirs.is_some()];
        tally.iter_mut().zip(counts).for_each(|(total, count)| *total += usize::from(count));
    }
    tally
}

#[test]
fn subsets() {
    let [sat, unsat, known, _] = campaign(0..80, 0.3, false);
    assert!(sat >= 10 && unsat >= 5 && known >= 10, "too little was put to the test: {sat} sat, {unsat} unsat");
}

#[test]
#[ignore = "long; see docs/testing.md"]
fn subsets_at_length() {
    let (first, count): (u64, u64) =
        (setting("QASOLVE_SEED").unwrap_or(0), setting("QASOLVE_SCRIPTS").unwrap_or(30_000));
    let [sat, unsat, known, compared] =
        campaign(first..first + count, setting("QASOLVE_TIMEOUT").unwrap_or(0.1), Peers::on_path().has_z3);
    println!(
        "{count} scripts: {sat} sat, {unsat} unsat; {known} were known beforehand, and Z3 agreed on {compared} others"
    );
}
