//! Functions that axioms or recursion define.
//!
//! Invariant: the planted world vouches only for what follows from a definition whose recursion ends. So such a law
//! holds whatever the constants are. A recursion that may not end is left for the solver to contradict itself on.

use super::Generator;
use super::themes::Feature::{Conjectures, Sequences};
use crate::expression::{Expression, joined};
use crate::script::{Script, Sort};

/// The tests that stop a recursion on the sequence `@`, which may have the limit `$`.
const SHORT: [&str; 7] = [
    "(= (seq.len @) 0)",
    "(= @ (as seq.empty (Seq Int)))",
    "(not (> (seq.len @) 0))",
    "(<= (seq.len @) 1)",
    "(or (= 0 (seq.len @)) (= (seq.len @) 1))",
    "(or (= (seq.len @) 0) (= (seq.len @) 2))",
    "(or (< (seq.len @) 1) (<= $ 0))",
];

static SLICES: [&str; 7] = [
    "(seq.extract @ 1 (- (seq.len @) 1))",
    "(seq.extract @ 1 (- (seq.len @) 1))",
    "(seq.extract @ 1 (seq.len @))",
    "(seq.extract @ 0 (- (seq.len @) 1))",
    "(seq.extract @ 0 (- (seq.len @) 1))",
    "(seq.extract @ 1 (- (seq.len @) 2))",
    "(seq.extract @ 2 (seq.len @))",
];

static HALVES: [&str; 2] = ["(seq.extract @ 0 (div (seq.len @) 2))", "(seq.extract @ (div (seq.len @) 2) (seq.len @))"];

/// `name` is `base` where `test` holds, and `step` elsewhere.
struct Definition {
    name: String,
    parameters: Vec<(String, Sort)>,
    result: Sort,
    test: String,
    base: String,
    step: String,
}

impl Definition {
    fn variables(&self) -> String {
        format!("({})", joined(self.parameters.iter().map(|(name, sort)| format!("({name} {sort})")), " "))
    }

    fn call(&self) -> String {
        format!("({} {})", self.name, joined(self.parameters.iter().map(|parameter| &parameter.0), " "))
    }

    fn body(&self) -> String {
        format!("(ite {} {} {})", self.test, self.base, self.step)
    }

    fn header(&self) -> String {
        format!("{} {} {}", self.name, self.variables(), self.result)
    }

    fn declaration(&self) -> String {
        let sorts = joined(self.parameters.iter().map(|parameter| &parameter.1), " ");
        format!("(declare-fun {} ({sorts}) {})", self.name, self.result)
    }
}

impl Generator {
    /// The commands that introduce a few functions, declarations first.
    pub(super) fn definitions(&mut self) -> String {
        let (mut commands, mut axioms) = (String::new(), Vec::new());
        for number in 0..self.random.usize(1..=3) {
            let ends = !self.one_in(if self.has(Conjectures) { 30 } else { 8 });
            let group = self.group(number, ends);
            let (command, laws) = match self.one_in(2) {
                true => self.by_recursion(&group),
                false => self.by_axioms(&group),
            };
            if ends {
                self.planted.laws.extend(laws.iter().map(|law| Expression::parse(law)));
            }
            for definition in &group {
                self.planted.define(&definition.name, definition.parameters.clone(), &definition.body());
                self.signature.functions.extend(Script::parse(&definition.declaration()).signature().functions);
            }
            axioms.extend(laws.into_iter().filter(|_| command.starts_with("(declare")));
            commands += &command;
        }
        if self.sorts.contains(&Sort::parse("(Array Int Int)")) && self.one_in(3) {
            commands += "(declare-fun table () (Array Int Int))";
            axioms.push(self.array_axiom());
        }
        commands + &joined(axioms.iter().map(|axiom| format!("(assert {axiom})")), "")
    }

    /// One function, or two that call each other.
    fn group(&mut self, number: usize, ends: bool) -> Vec<Definition> {
        let counter = self.some_sort(|sort| (*sort == Sort::Int || Self::is_inductive(sort)).then(|| sort.clone()));
        let mut sorts = vec![counter.expect("the theme has integers")];
        sorts.extend(self.one_in(2).then(|| self.pick(&self.sorts.clone())));
        let results = [&self.sorts[..], &[Sort::Int, Sort::Bool]].concat();
        let result = self.pick(&results);
        let result = if matches!(result, Sort::Array(..)) { Sort::Int } else { result };
        let names: Vec<String> = ["g", "h"].map(|letter| format!("{letter}{number}")).into();
        let names = &names[..if self.one_in(5) { 2 } else { 1 }];
        let parameters: Vec<(String, Sort)> =
            ["n", "m"].map(|name| format!("{name}{number}")).into_iter().zip(sorts).collect();
        self.bound = parameters.clone();
        let (test, earlier) = if ends { self.descent() } else { self.wandering() };
        let definition = |(name, callee): (&String, &String)| {
            let (base, step) = (self.term(&result, 1), self.step(callee, &result, &test, &earlier));
            Definition {
                name: name.clone(),
                parameters: parameters.clone(),
                result: result.clone(),
                test: test.clone(),
                base,
                step,
            }
        };
        let group = names.iter().zip(names.iter().rev()).map(definition).collect();
        self.bound.clear();
        group
    }

    fn is_inductive(sort: &Sort) -> bool {
        ["Chain", "Tree", "(Set Int)", "(Seq Int)", "(Bag Int)"].contains(&&*sort.to_string())
    }

    /// The test that stops a recursion on the first parameter, and the arguments that lead towards it.
    fn descent(&mut self) -> (String, Vec<String>) {
        let (counter, sort) = self.bound[0].clone();
        let limit = match self.bound.get(1).cloned() {
            Some((other, Sort::Int)) if self.one_in(2) => other,
            _ if self.one_in(2) => "0".to_owned(),
            _ => self.closed(|generator| generator.leaf(&Sort::Int)),
        };
        let (test, earlier): (&str, &[&str]) = match &*sort.to_string() {
            "Int" if self.one_in(3) => (self.pick(&["(>= @ $)", "(> @ $)"]), &["(+ @ 1)"]),
            "Int" => (self.pick(&["(<= @ $)", "(< @ $)"]), &["(- @ 1)", "(- @ 1)", "(- @ 1)", "(- @ 2)"]),
            "Chain" => (self.pick(&["((_ is stop) @)", "(= @ stop)"]), &["(others @)"]),
            "Tree" => ("((_ is leaf) @)", &["(left @)", "(right @)"]),
            "(Seq Int)" if self.one_in(8) => ("(< (seq.len @) 2)", &HALVES),
            "(Seq Int)" => (self.pick(&SHORT), std::slice::from_ref(&SLICES[self.random.usize(..SLICES.len())])),
            "(Bag Int)" => (
                self.pick(&["(= (bag.card @) 0)", "(= @ (as bag.empty (Bag Int)))"]),
                &["(bag.difference_subtract @ (bag (bag.choose @) 1))"],
            ),
            _ if self.one_in(2) => ("(set.is_empty @)", &["(set.minus @ (set.singleton (set.choose @)))"]),
            _ => ("(set.is_empty @)", &["(set.minus @ (set.singleton (set.max @)))"]),
        };
        (
            test.replace('@', &counter).replace('$', &limit),
            earlier.iter().map(|each| each.replace('@', &counter)).collect(),
        )
    }

    /// The same with a test or an argument that may lead in circles.
    fn wandering(&mut self) -> (String, Vec<String>) {
        let ((counter, sort), (test, mut earlier)) = (self.bound[0].clone(), self.descent());
        earlier.push(format!("(ite (= {counter} {}) {} {})", self.leaf(&sort), self.term(&sort, 1), earlier[0]));
        earlier.push(self.term(&sort, 1));
        (if self.one_in(3) { self.relevant(&Sort::Bool, 0) } else { test }, earlier.split_off(earlier.len() - 2))
    }

    /// A step that most often sees a collection only through the element that it takes.
    fn step(&mut self, callee: &str, result: &Sort, test: &str, earlier: &[String]) -> String {
        let (counter, sort) = self.bound[0].clone();
        let taken = match &*sort.to_string() {
            "(Seq Int)" if self.one_in(8) => "(seq.nth @ 1)",
            "(Seq Int)" if earlier[0].contains(" 0 ") != self.one_in(8) => "(seq.nth @ (- (seq.len @) 1))",
            "(Seq Int)" => "(seq.nth @ 0)",
            "(Bag Int)" => "(bag.choose @)",
            "(Set Int)" if earlier[0].contains("set.max") => "(set.max @)",
            "(Set Int)" => "(set.choose @)",
            "Int" if self.sorts[0].to_string() == "(Seq Int)" => self.pick(&["(seq.nth x0 @)", "(seq.nth x0 (- @ 1))"]),
            _ => "",
        };
        if taken.is_empty() || self.one_in(4) {
            return self.plain_step(callee, result, test, earlier);
        }
        self.bound[0] = ("taken".to_owned(), Sort::Int);
        let step = self.plain_step(callee, result, test, earlier);
        let step = step.replace("taken", &taken.replace('@', &counter));
        self.bound[0] = (counter, sort);
        step
    }

    /// The second argument of a recursive call. A parameter that `test` compares with a collection may count down.
    fn second_argument(&mut self, test: &str) -> Option<String> {
        let (name, sort) = self.bound.get(1).cloned()?;
        Some(match (self.random.u8(..6), &*sort.to_string()) {
            (0..=2, "Int") if test.contains("seq.len") => format!("({} {name} 1)", self.pick(&["+", "-", "-"])),
            _ if test.contains(&name) => name,
            (0, "(Seq Int)") => self.pick(&SLICES).replace('@', &name),
            (1, _) => self.term(&sort, 1),
            (2, _) => self.combined(&sort, &name).unwrap_or(name),
            _ => name,
        })
    }

    /// `so_far` joined with something new by an associative operator, if `sort` has one.
    fn combined(&mut self, sort: &Sort, so_far: &str) -> Option<String> {
        let own = self.relevant(&Sort::Int, 1);
        Some(match &*sort.to_string() {
            "Int" if self.one_in(2) => format!("(+ {so_far} {own})"),
            "Int" => format!("(ite ({} {own} {so_far}) {own} {so_far})", self.pick(&["<", "<=", ">", ">="])),
            "(Set Int)" => format!("(set.union {so_far} (set.singleton {own}))"),
            "(Bag Int)" => format!("(bag.union_disjoint (bag {own} {}) {so_far})", self.pick(&[1, 1, 1, 2])),
            "(Seq Int)" if self.one_in(2) => format!("(seq.++ (seq.unit {own}) {so_far})"),
            "(Seq Int)" => format!("(seq.++ {so_far} (seq.unit {own}))"),
            _ => return None,
        })
    }

    /// A term that most often calls `callee`. A parameter that `test` compares an integer with stays as it is.
    fn plain_step(&mut self, callee: &str, result: &Sort, test: &str, earlier: &[String]) -> String {
        let [one, other] = [(); 2].map(|()| {
            let second = self.second_argument(test);
            format!("({callee} {} {})", self.pick(earlier), second.unwrap_or_default())
        });
        let (own, condition) = (self.relevant(result, 1), self.relevant(&Sort::Bool, 1));
        let weight = self.relevant(&Sort::Int, 1);
        if let Some(combined) = self.combined(result, &one).filter(|_| self.has(Sequences) && !self.one_in(3)) {
            return match self.random.u8(..6) {
                0 => format!("(ite {condition} {combined} {one})"),
                1 => format!("(ite {condition} {own} {combined})"),
                2 => format!("(ite {condition} {one} {other})"),
                3 => one,
                _ => combined,
            };
        }
        match (self.random.u8(..8), &*result.to_string()) {
            (0, _) => own,
            (1, _) => format!("(ite {condition} {own} {one})"),
            (2..=4, "Int") => format!("(+ {one} {own})"),
            (5, "Int") => format!("(ite {condition} (+ 1 {one}) {other})"),
            (6, "Int") => format!("({} {one} {other} 1)", self.pick(&["+", "-"])),
            (2..=6, "Bool") => format!("({} {own} {one})", self.pick(&["and", "or", "=>", "xor"])),
            (2..=4, "Chain") => format!("(link {weight} {one})"),
            (5 | 6, "Chain") => format!("(ite {condition} (link {weight} {one}) {other})"),
            (2..=6, "Tree") => format!("(node {one} {weight} {other})"),
            (2..=5, "(Set Int)") => format!("(set.insert {weight} {one})"),
            _ => {
                self.bound.push(("previous".to_owned(), result.clone()));
                let step = self.relevant(result, 2);
                self.bound.pop();
                step.replace("previous", &one)
            }
        }
    }

    fn by_recursion(&mut self, group: &[Definition]) -> (String, Vec<String>) {
        let command = match group {
            [only] => format!("(define-fun-rec {} {})", only.header(), only.body()),
            _ => {
                let headers = joined(group.iter().map(|each| format!("({})", each.header())), " ");
                format!("(define-funs-rec ({headers}) ({}))", joined(group.iter().map(Definition::body), " "))
            }
        };
        let laws = Script::parse(&command).signature().laws().iter().map(Expression::to_string).collect();
        (command, laws)
    }

    fn by_axioms(&mut self, group: &[Definition]) -> (String, Vec<String>) {
        let mut axioms: Vec<String> = group.iter().flat_map(|definition| self.axioms(definition)).collect();
        self.random.shuffle(&mut axioms);
        (group.iter().map(Definition::declaration).collect(), axioms)
    }

    /// Axioms that say all of the definition, or a part, or a part twice.
    fn axioms(&mut self, definition: &Definition) -> Vec<String> {
        let Definition { test, base, step, parameters, .. } = definition;
        self.bound = parameters.clone();
        let (guard, other_guard) = (self.relevant(&Sort::Bool, 0), self.relevant(&Sort::Bool, 0));
        self.bound.clear();
        let [whole, base, step] = [&definition.body(), base, step].map(|value| self.equation(definition, value));
        let bodies = match self.random.u8(..9) {
            0 => vec![whole],
            1 => vec![format!("(=> {guard} {whole})")],
            2 => vec![format!("(=> {guard} {whole})"), format!("(or {other_guard} {whole})")],
            3 => vec![format!("(or {test} {step})")],
            4 => vec![format!("(ite {test} {base} {step})")],
            5 | 6 => vec![format!("(=> {test} {base})"), format!("(=> (not {test}) {step})")],
            _ => return self.cases(definition, &base, &step),
        };
        bodies.iter().map(|body| format!("(forall {} {body})", definition.variables())).collect()
    }

    fn equation(&mut self, definition: &Definition, value: &str) -> String {
        let call = definition.call();
        match (self.random.u8(..6), &definition.result) {
            (0 | 1, Sort::Bool) => format!("(and (=> {call} {value}) (=> {value} {call}))"),
            (2, Sort::Bool) => format!("(=> {call} {value})"),
            (0, Sort::Int) => format!("(= (- {call} {value}) 0)"),
            (3, _) => format!("(= {value} {call})"),
            _ => format!("(= {call} {value})"),
        }
    }

    /// One axiom for each constructor, or axioms on calls whose first argument is no variable.
    fn cases(&mut self, definition: &Definition, base: &str, step: &str) -> Vec<String> {
        let ((counter, sort), whole) = (&definition.parameters[0], format!("(ite {} {base} {step})", definition.test));
        let cases = match &*sort.to_string() {
            "Chain" => vec![("", "stop", base), ("(First Int) (Others Chain)", "(link First Others)", step)],
            "Tree" => vec![("", "leaf", base), ("(Left Tree) (Key Int) (Right Tree)", "(node Left Key Right)", step)],
            "Int" => vec![("", "0", &*whole), ("(Any Int)", self.pick(&["(+ Any 1)", "(* 2 Any)", "(- Any)"]), &whole)],
            "(Seq Int)" => {
                let join = self.pick(&["(seq.++ (seq.unit Any) Rest)", "(seq.++ Rest (seq.unit Any))"]);
                vec![("", "(as seq.empty (Seq Int))", &*whole), ("(Any Int) (Rest (Seq Int))", join, &whole)]
            }
            "(Bag Int)" => vec![("(Any Int) (Rest (Bag Int))", "(bag.union_disjoint (bag Any 1) Rest)", &*whole)],
            _ => vec![("(Any Int) (Rest (Set Int))", "(set.insert Any Rest)", &*whole)],
        };
        let others = joined(definition.parameters[1..].iter().map(|(name, sort)| format!("({name} {sort})")), " ");
        let axiom = |(variables, pattern, body): (&str, &str, &str)| {
            let body = Expression::parse(body).map(&mut |part| match part.split() {
                (field, [whole]) if whole.text() == counter => {
                    let variable = Expression::parse(pattern)
                        .items()
                        .iter()
                        .skip(1)
                        .find(|each| each.text().to_lowercase() == field)
                        .cloned();
                    variable.unwrap_or(part)
                }
                _ => part,
            });
            let body = body.substituted(std::slice::from_ref(counter), &[pattern.to_owned()]);
            if variables.is_empty() && others.is_empty() {
                body.to_string()
            } else {
                format!("(forall ({variables} {others}) {body})")
            }
        };
        cases.into_iter().map(axiom).collect()
    }

    /// An axiom that gives some or all cells of the array `table`.
    fn array_axiom(&mut self) -> String {
        self.bound = vec![("cell".to_owned(), Sort::Int)];
        let (value, guard) = (self.relevant(&Sort::Int, 2), self.relevant(&Sort::Bool, 0));
        self.bound.clear();
        let guard = if self.one_in(2) { "true" } else { &guard };
        let axiom = format!("(forall ((cell Int)) (=> {guard} (= (select table cell) {value})))");
        self.planted.define("table", Vec::new(), &format!("(lambda ((cell Int)) (ite {guard} {value} 3))"));
        self.planted.laws.push(Expression::parse(&axiom));
        self.templates.push((Sort::Int, Expression::parse("(select table (? Int))")));
        axiom
    }
}
