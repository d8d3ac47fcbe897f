//! Every bit-vector operator: against brute force on narrow words, and against Z3 on wide ones.

#[path = "../generated/oracle/bits.rs"]
mod bits;
use crate::common::{numeral, replies};
use bits::{Outcome, Word};
use fastrand::Rng;
use std::process::Command;

const WIDEST: u32 = 4;
const UNARY: &str = "bvnot bvneg bvnego bvredor bvredand ubv_to_int sbv_to_int bv2nat bv2int";
const BINARY: &str = "concat bvcomp bvand bvor bvxor bvnand bvnor bvxnor bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem \
    bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge \
    bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo ext_rotate_left ext_rotate_right \
    bvumul_noovfl bvsmul_noovfl bvsmul_noudfl";
const NAMES: [&str; 2] = ["x", "y"];

struct Operator {
    name: &'static str,
    indices: Vec<u32>,
    arity: usize,
}

impl Operator {
    /// Every operator on words of this width, with indices taken from `places`.
    fn all(width: u32, places: &[u32]) -> Vec<Operator> {
        let plain = |names: &'static str, arity| {
            names.split_whitespace().map(move |name| Operator { name, indices: Vec::new(), arity })
        };
        let mut operators: Vec<Operator> = plain(UNARY, 1).chain(plain(BINARY, 2)).collect();
        let mut add = |name, indices: &[u32]| operators.push(Operator { name, indices: indices.into(), arity: 1 });
        for &place in places {
            ["zero_extend", "sign_extend", "rotate_left", "rotate_right"]
                .into_iter()
                .for_each(|name| add(name, &[place]));
            places
                .iter()
                .filter(|&&high| (place..width).contains(&high))
                .for_each(|&high| add("extract", &[high, place]));
        }
        (1..=3).for_each(|times| add("repeat", &[times]));
        operators
    }

    fn call(&self, arguments: &[impl ToString]) -> String {
        let arguments = spaced(&arguments[..self.arity]);
        match self.indices[..] {
            [] => format!("({} {arguments})", self.name),
            _ => format!("((_ {} {}) {arguments})", self.name, spaced(&self.indices)),
        }
    }

    /// Every input, with the literal of its result.
    fn table(&self, width: u32) -> Vec<(Vec<Word>, String)> {
        let seconds = if self.arity == 2 { usize::MAX } else { 1 };
        let inputs = Word::all(width).flat_map(|one| Word::all(width).take(seconds).map(move |other| [one, other]));
        let row = |words: &[Word]| {
            let result = match bits::apply(self.name, &self.indices, words).expect("the operator has a meaning") {
                Outcome::Word(word) => word.to_string(),
                Outcome::Truth(truth) => truth.to_string(),
                Outcome::Integer(number) => numeral(number),
            };
            (words.to_vec(), result)
        };
        inputs.map(|words| row(&words[..self.arity])).collect()
    }
}

fn spaced(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

fn declarations(width: u32) -> String {
    NAMES.map(|name| format!("(declare-const {name} (_ BitVec {width}))")).concat()
}

/// That the variables are these words, said by their Gray codes so that no substitution can find them.
fn pinned(words: &[Word]) -> String {
    let pin = |(word, name): (&Word, &str)| {
        let code = Word::wrapped(word.width, word.number ^ word.number >> 1);
        let own = format!("(bvxor {name} (bvlshr {name} {}))", Word::wrapped(word.width, 1));
        format!("(bvule {own} {code}) (bvuge {own} {code})")
    };
    spaced(&words.iter().zip(NAMES).map(pin).collect::<Vec<_>>())
}

fn narrow_operators() -> impl Iterator<Item = (u32, Operator)> {
    (1..=WIDEST)
        .flat_map(|width| Operator::all(width, &[0, 1, 2, 3, 5]).into_iter().map(move |operator| (width, operator)))
}

/// Each query is some commands, and the one reply that they must get.
fn expect(preamble: &str, queries: &[(String, &str)]) {
    let script: String = queries.iter().map(|query| format!("(push 1) {} (pop 1)\n", query.0)).collect();
    let output = replies(&["--check-unsat"], format!("{preamble} {script}"));
    for (reply, (query, expected)) in output.lines().zip(queries) {
        assert_eq!(reply, *expected, "{preamble} {query}");
    }
    assert_eq!(output.lines().count(), queries.len());
}

fn query(formula: &str, answer: &'static str) -> (String, &'static str) {
    (format!("(assert {formula}) (check-sat)"), answer)
}

#[test]
fn operators_on_literals() {
    let denial = |(width, operator): (u32, Operator)| {
        let rows = operator
            .table(width)
            .into_iter()
            .map(|(words, result)| format!("(distinct {} {result})", operator.call(&words)));
        query(&format!("(or {})", spaced(&rows.collect::<Vec<_>>())), "unsat")
    };
    expect("", &narrow_operators().map(denial).collect::<Vec<_>>());
}

/// No input can have another result, and each can have its own.
#[test]
fn operators_in_the_search() {
    for (width, operator) in narrow_operators() {
        let (call, table) = (operator.call(&NAMES), operator.table(width));
        let with = |relation| {
            table
                .iter()
                .map(|(words, result)| format!("(and {} ({relation} {call} {result}))", pinned(words)))
                .collect::<Vec<_>>()
        };
        let mut queries = vec![query(&format!("(or {})", spaced(&with("distinct"))), "unsat")];
        queries.extend(with("=").iter().map(|formula| query(formula, "sat")));
        expect(&declarations(width), &queries);
    }
}

#[test]
fn operators_in_a_model() {
    for width in 1..=WIDEST {
        let operators = Operator::all(width, &[0, 1, 2, 3, 5]);
        let tables: Vec<_> = operators.iter().map(|operator| operator.table(width)).collect();
        let mut script = declarations(width);
        for words in Word::all(width).flat_map(|one| Word::all(width).map(move |other| [one, other])) {
            script += &format!("(check-sat-assuming ((= x {}) (= y {}))) (get-value (", words[0], words[1]);
            for (operator, table) in operators.iter().zip(&tables) {
                let row = table.iter().find(|row| words.starts_with(&row.0)).unwrap();
                script += &format!("(= {} {})", operator.call(&NAMES), row.1);
            }
            script += "))";
        }
        let output = replies(&[], script);
        assert_eq!(output.lines().find(|line| *line != "sat" && !line.trim_end_matches(')').ends_with(" true")), None);
        assert_eq!(output.lines().count(), (1 + operators.len()) << (2 * width));
    }
}

#[test]
fn integers_to_words() {
    for (width, name) in (1..=WIDEST).flat_map(|width| [(width, "int_to_bv"), (width, "int2bv")]) {
        let mut queries = Vec::new();
        for number in -35..=35 {
            let (word, literal) = (Word::wrapped(width, number), numeral(number));
            let pin = format!("(< (- {literal} 1) (- n m) (+ {literal} 1)) (< (- 1) (+ n m (- {literal})) 1)");
            queries.push(query(&format!("(distinct ((_ {name} {width}) {literal}) {word})"), "unsat"));
            queries.push(query(&format!("(and {pin} (distinct ((_ {name} {width}) n) {word}))"), "unsat"));
            queries.push(query(&format!("(and {pin} (= ((_ {name} {width}) n) {word}))"), "sat"));
        }
        expect("(declare-const n Int) (declare-const m Int)", &queries);
    }
}

/// Random digits, often after a run of one digit, so that small, negative and extreme numbers occur.
fn wide_word(width: u32, random: &mut Rng) -> String {
    let (sign, filler, tail) = (random.u8(..2), random.u8(..2), random.choice([0, 1, 6, width / 2, width]).unwrap());
    let digit = |place: u32| {
        if place < tail {
            random.u8(..2)
        } else if place + 1 == width {
            sign
        } else {
            filler
        }
    };
    (0..width).rev().map(digit).fold("#b".to_owned(), |text, digit| text + &digit.to_string())
}

/// The value of each term, one a line.
fn simplified_by_z3(terms: &[&String]) -> Vec<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, terms.iter().map(|term| format!("(simplify {term})\n")).collect::<String>()).unwrap();
    let output = Command::new(std::env::var_os("QASOLVE_Z3").unwrap_or("z3".into())).arg(file.path()).output();
    let values: Vec<String> =
        String::from_utf8(output.expect("Z3 runs").stdout).unwrap().lines().map(str::to_owned).collect();
    assert_eq!(values.len(), terms.len(), "{values:?}");
    values
}

#[test]
#[ignore = "needs Z3; see docs/testing.md"]
fn wide_words_agree_with_z3() {
    let random = &mut Rng::with_seed(0);
    for width in [32, 64, 129] {
        let mut cases = Vec::new();
        for operator in Operator::all(width, &[0, 7, width - 1, width + 3]) {
            for _ in 0..8 {
                let words = [(); 2].map(|()| wide_word(width, random));
                let pins = [0, 1].map(|at| format!("(bvule {0} {1}) (bvuge {0} {1})", NAMES[at], words[at]));
                cases.push((operator.call(&words), operator.call(&NAMES), spaced(&pins)));
                let [literal, open] =
                    [&words[0], "x"].map(|word| format!("((_ int_to_bv {width}) (- (* 3 (sbv_to_int {word})) 5))"));
                cases.extend((operator.name == "sbv_to_int").then(|| (literal, open, spaced(&pins))));
            }
        }
        let values = simplified_by_z3(&cases.iter().map(|case| &case.0).collect::<Vec<_>>());
        for ((literal, open, pins), value) in cases.iter().zip(values) {
            let formulas = [format!("(distinct {literal} {value})"), format!("(and {pins} (distinct {open} {value}))")];
            expect(&declarations(width), &formulas.map(|formula| query(&formula, "unsat")));
        }
    }
}
