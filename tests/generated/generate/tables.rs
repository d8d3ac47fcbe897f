//! Written-out tables and long unrollings, in place of the planted values of some constants.
//!
//! Invariant: each assertion is true in the planted world as it is afterwards.

use super::Generator;
use crate::expression::{Expression, joined};
use crate::oracle::Value;
use crate::script::{Script, Sort};

const NO_PAIRS: &str = "(as set.empty (Relation Int Int))";

impl Generator {
    pub(super) fn data(&mut self) -> String {
        let mut text = if self.one_in(3) { self.unrolling() } else { self.table() };
        if self.sorts.contains(&Sort::Int.set().set()) {
            text += &self.subsets();
        }
        if self.one_in(2) {
            text += &format!("(assert (and true {}))", self.pins());
        }
        let names = self.signature.constants.iter().filter(|constant| *constant.1 == Sort::Named("U".into()));
        let names = Vec::from_iter(names.map(|constant| constant.0));
        let apart = format!("(distinct {})", joined(&names, " "));
        if names.len() > 1 && self.truth(&apart) == Some(true) { text + &format!("(assert {apart})") } else { text }
    }

    fn first_of(&self, sort: &Sort) -> String {
        self.signature.constants.iter().find(|constant| constant.1 == sort).expect("the theme has one").0.clone()
    }

    fn plant(&mut self, name: &str, term: &str) {
        let value = self.planted.value(&self.signature, &Expression::parse(term)).expect("data has a value");
        self.planted.constants.insert(name.into(), value);
    }

    /// An array, which may be sorted or a permutation, in one of its spellings. Of a short one, only its domain may be said.
    fn table(&mut self) -> String {
        let (name, length) = (self.first_of(&Sort::Tuple(vec![Sort::Int; 2]).set()), self.pick(&[3, 5, 70, 130]));
        let mut cells = Vec::from_iter((1..=length).map(|cell| cell as usize));
        match self.random.u8(..3) {
            0 => self.random.shuffle(&mut cells),
            1 => cells.iter_mut().for_each(|cell| *cell = self.random.usize(..length as usize)),
            _ => cells.iter_mut().for_each(|cell| *cell = 2 * *cell / 3),
        }
        let rows = Vec::from_iter((1..).zip(cells).map(|(key, cell): (usize, usize)| format!("{key} {cell}")));
        let listed =
            format!("(set.insert {} {NO_PAIRS})", joined(rows.iter().map(|row| format!("(tuple {row})")), " "));
        self.plant(&name, &listed);
        match self.random.u8(..5) {
            4 if length <= 5 => format!("(assert (and (rel.pfun {name}) (= (rel.dom {name}) (set.range 1 {length}))))"),
            0 => format!(
                "(assert (= {name} {}))",
                rows.iter().fold(NO_PAIRS.into(), |rest, row| format!("(map.put {rest} {row})"))
            ),
            1 => {
                let facts = rows[self.random.usize(..2)..].iter().map(|row| format!("(arr.get {name} {row})"));
                format!("(assert (and (arr.is_array {name} {length}) {}))", joined(facts, " "))
            }
            _ => format!("(assert (= {name} {listed}))"),
        }
    }

    /// A bound on the members of a set of sets, in one of its spellings.
    fn subsets(&mut self) -> String {
        let (name, sizes) = (self.first_of(&Sort::Int.set().set()), self.pick(&["<=", "=", "distinct"]));
        let (all, test) = ("(set.powerset (set.range 0 2))", format!("({sizes} (set.card a) 2)"));
        let left_out = self.random.u8(..4);
        self.plant(
            &name,
            &format!("(set.filter (lambda ((a (Set Int))) (and {test} (not (set.member {left_out} a)))) {all})"),
        );
        match self.random.u8(..3) {
            0 => format!("(assert (set.subset {name} {all}))"),
            1 => format!("(assert (set.subset {name} (set.filter (lambda ((a (Set Int))) {test}) {all})))"),
            _ => format!(
                "(assert (set.all (lambda ((a (Set Int))) (and {test} (set.subset a (set.range 0 2)))) {name}))"
            ),
        }
    }

    /// Steps that add a bounded unknown to a set or take it out, and end in one of the constants.
    fn unrolling(&mut self) -> String {
        let (name, length) = (self.first_of(&Sort::Int.set()), self.pick(&[3, 17, 66]));
        let mut text = "(declare-const V0 (Set Int)) (assert (set.subset V0 (set.range 1 2)))".to_string();
        self.plant("V0", "(set.singleton 1)");
        for (old, new) in (0..length).zip(1..) {
            text += &format!("(declare-const V{new} (Set Int)) (declare-const k{new} Int)");
            self.planted.constants.insert(format!("k{new}"), Value::integer(self.random.i64(0..4)));
            let (with, without) =
                (format!("(set.insert k{new} V{old})"), format!("(set.minus V{old} (set.singleton k{new}))"));
            let step = format!("(ite (set.member k{new} V{old}) {without} {with})");
            let known = self.signature.constants.clone();
            self.signature.constants.extend(Script::parse(&text).signature().constants);
            self.plant(&format!("V{new}"), &step);
            self.plant(&name, &step);
            self.signature.constants = known;
            text += &format!("(assert (<= 0 k{new} 3)) (assert (= V{new} {step}))");
        }
        text += &format!("(assert (= {name} V{length}))");
        if self.one_in(2) { text } else { self.in_cells(&text, length) }
    }

    /// The same steps, with the versions as the cells of an array.
    fn in_cells(&mut self, text: &str, length: usize) -> String {
        let versions = Vec::from_iter((0..=length).map(|version| format!("V{version}")));
        let declaration = |version: &String| format!("(declare-const {version} (Set Int))");
        let mut steps = versions.iter().fold(text.to_string(), |text, version| text.replace(&declaration(version), ""));
        let mut array = "((as const (Array Int (Set Int))) (as set.empty (Set Int)))".to_string();
        for (index, version) in versions.iter().enumerate().rev() {
            steps = steps.replace(version, &format!("(select W {index})"));
            array = format!("(store {array} {index} {version})");
        }
        let known = self.signature.constants.clone();
        self.signature.constants.extend(Script::parse(text).signature().constants);
        self.plant("W", &array);
        self.signature.constants = known;
        self.planted.constants.retain(|name, _| !versions.contains(name));
        format!("(declare-const W (Array Int (Set Int))) {steps}")
    }
}
