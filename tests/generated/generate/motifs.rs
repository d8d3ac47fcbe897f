//! Whole assertions that random terms would never add up to.
//!
//! Invariant: each is true in the planted world, unless it is said to miss by one.

use super::Generator;
use crate::expression::{Expression, joined, numeral};
use crate::oracle::Value;
use crate::script::{Script, Sort};

impl Generator {
    /// An array whose cells have a lower bound, counted up at unknown places. The new constants join the planted world.
    pub(super) fn updates(&mut self) -> String {
        let (mut text, least) = (String::new(), self.random.i64(-1..=1));
        let mut version = format!("((as const (Array Int Int)) {})", numeral(least));
        let length = self.pick(&[4, 8, 16, 18]);
        for link in 0..=length {
            text += &format!("(declare-const A{link} (Array Int Int)) (declare-const p{link} Int)");
            self.planted.constants.insert(format!("p{link}"), Value::integer(self.random.i64(0..4)));
            self.signature.constants.extend(Script::parse(&text).signature().constants.split_off("p"));
            let value =
                self.planted.value(&self.signature, &Expression::parse(&version)).expect("an update has a value");
            self.planted.constants.insert(format!("A{link}"), value);
            text += &match link {
                0 => format!("(assert (forall ((i Int)) (>= (select A0 i) {})))", numeral(least)),
                _ => format!("(assert (= A{link} {version}))"),
            };
            version = format!("(store A{link} p{link} (+ 1 (select A{link} p{link})))");
        }
        text
    }

    /// A short list of values, with gaps, for each integer constant.
    pub(super) fn listings(&mut self) -> String {
        let integers = self.signature.constants.iter().filter(|constant| *constant.1 == Sort::Int);
        let mut text = String::new();
        for name in Vec::from_iter(integers.map(|constant| constant.0.clone())) {
            let Some(planted) = self.planted.constants[&name].written(&Sort::Int, &self.signature) else { continue };
            let others = Vec::from_iter((0..2).map(|_| numeral(self.pick(&[-700, -3, -1, 0, 1, 2, 5, 12, 1000]))));
            let options = others.iter().chain([&planted]).map(|value| format!("(= {name} {value})"));
            text += &format!("(assert (or {}))", joined(options, " "));
        }
        text
    }

    /// That a field is a key of the first set, or nearly is.
    pub(super) fn key(&mut self) -> String {
        let record = self.signature.constants["S0"].clone();
        let Sort::Set(record) = &record else { return String::new() };
        for _ in 0..4 {
            let field = self.random.usize(..3);
            let key = match **record {
                Sort::Tuple(_) => format!("(_ tuple.select {field})"),
                _ => ["tint", "serial", "stock"][field].to_owned(),
            };
            let both = format!("(forall ((a {record}) (b {record})) (=> (and (set.member a S0) (set.member b S0)");
            let formula = match self.random.u8(..5) {
                0 => format!("(= (set.card (set.map (lambda ((a {record})) ({key} a)) S0)) (set.card S0))"),
                1 => format!("(>= (+ 1 (set.card (set.map (lambda ((a {record})) ({key} a)) S0))) (set.card S0))"),
                2 => format!("{both} (distinct a b)) (distinct ({key} a) ({key} b))))"),
                _ => format!("{both} (= ({key} a) ({key} b))) (= a b)))"),
            };
            if self.truth(&formula) == Some(true) || self.one_in(6) {
                return format!("(assert {formula})");
            }
        }
        String::new()
    }

    /// That some set lies outside the universe, as a bound variable may.
    pub(super) fn outsider(&mut self) -> String {
        let set = self.element_sort().expect("the theme has sets").set();
        let formula = format!("(exists ((outside {set})) (not (set.subset outside (as set.universe {set}))))");
        if self.truth(&formula) == Some(true) { format!("(assert {formula})") } else { String::new() }
    }

    /// A bound on the declared sort, and a set about as large as a sort of that size allows.
    pub(super) fn crowding(&mut self) -> String {
        let elements = self.signature.constants.iter().filter(|constant| *constant.1 == Sort::Named("U".into()));
        let elements: Vec<String> =
            elements.map(|constant| constant.0.clone()).take(self.random.usize(1..=2)).collect();
        let bound = match (self.random.u8(..3), &elements[..]) {
            (0, [only]) => format!("(= (store ((as const (Array U Int)) 1) {only} 0) ((as const (Array U Int)) 0))"),
            _ => format!(
                "(forall ((any U)) (or false {}))",
                joined(elements.iter().map(|name| format!("(= any {name})")), " ")
            ),
        };
        let size = self.pick(&[1, 2, 2, 3, 4, 5, 8, 9]);
        match self.truth(&bound) == Some(true) || self.one_in(2) {
            true if self.one_in(2) => format!("(assert {bound}) (assert (= (set.card S0) {size}))"),
            true => format!("(assert {bound})"),
            false => String::new(),
        }
    }

    /// A term of `sort` in the notation of Z3 or cvc5.
    pub(super) fn abbreviation(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        let flags = [&Sort::Bool; 3];
        let holder = self.some_sort(|sort| match sort {
            Sort::Set(element) => Some((sort.clone(), (**element).clone())),
            Sort::Array(index, value) if **value == Sort::Bool => Some((sort.clone(), (**index).clone())),
            _ => None,
        });
        let (head, parameters): (String, Vec<&Sort>) = match (self.random.u8(..4), sort, &holder) {
            (0, Sort::Bool, _) => {
                (format!("(_ {} {})", self.pick(&["at-most", "at-least"]), self.random.u8(..4)), flags.into())
            }
            (1, Sort::Bool, _) => {
                (format!("(_ {} {} 1 2 3)", self.pick(&["pble", "pbge", "pbeq"]), self.random.u8(..6)), flags.into())
            }
            (2, Sort::Bool, Some((set, _))) => ("subset".into(), vec![set, set]),
            (_, Sort::Bool, Some((set, element))) => ("select".into(), vec![set, element]),
            (_, Sort::Int, _) => {
                return Some(format!("(rem {} {})", self.term(sort, depth), numeral(self.pick(&[2, 3, -2, -3]))));
            }
            (0, Sort::Set(element), _) => ("store".into(), vec![sort, element, &Sort::Bool]),
            (_, Sort::Array(_, value), _) if **value == Sort::Int => {
                (self.pick(&["(_ map +)", "(_ map (- (Int Int) Int))"]).into(), vec![sort; 2])
            }
            (0, Sort::Array(..), _) => (self.pick(&["complement", "(_ map not)"]).into(), vec![sort]),
            (_, Sort::Set(_) | Sort::Array(..), _) => (
                self.pick(&["union", "intersection", "setminus", "(_ map or)", "(_ map and)", "(_ map xor)"]).into(),
                vec![sort; 2],
            ),
            (_, Sort::Tuple(fields), _) => ("(_ tuple.update 1)".into(), vec![sort, &fields[1]]),
            (_, Sort::Named(name), _) if name == "Item" => ("(_ update-field amount)".into(), vec![sort, &Sort::Int]),
            _ => return None,
        };
        Some(self.call(&head, &parameters, depth))
    }
}
