//! Random terms.
//!
//! Invariant: a term has the sort asked for, and uses only what its theme allows. A production that
//! does not apply gives None, and another is tried.

use super::Generator;
use super::themes::Feature::*;
use crate::expression::{joined, numeral};
use crate::script::Sort;

impl Generator {
    pub(super) fn term(&mut self, sort: &Sort, depth: u32) -> String {
        if depth == 0 || self.one_in(3) {
            return self.leaf(sort);
        }
        let said: Vec<String> = self.said.iter().filter(|said| said.1 == *sort).map(|said| said.0.clone()).collect();
        if !said.is_empty() && self.one_in(3) {
            return self.pick(&said);
        }
        let Some(term) = (0..8).find_map(|_| self.compound(sort, depth - 1)) else { return self.leaf(sort) };
        if self.bound.is_empty() && term.len() < 80 {
            self.said.push((term.clone(), sort.clone()));
        }
        term
    }

    pub(super) fn call(&mut self, head: &str, sorts: &[&Sort], depth: u32) -> String {
        let arguments: Vec<String> = sorts.iter().map(|sort| self.term(sort, depth)).collect();
        if sorts.is_empty() { head.to_owned() } else { format!("({head} {})", arguments.join(" ")) }
    }

    /// One of `heads` on two terms of `sort`, or sometimes three.
    pub(super) fn chain(&mut self, heads: &[&str], sort: &Sort, depth: u32) -> String {
        let (head, count) = (self.pick(heads), if self.one_in(6) { 3 } else { 2 });
        self.call(head, &vec![sort; count], depth)
    }

    /// One of the script's sorts, as `view` sees it.
    pub(super) fn some_sort<T: Clone>(&mut self, view: impl Fn(&Sort) -> Option<T>) -> Option<T> {
        self.random.choice(self.sorts.iter().filter_map(view).collect::<Vec<_>>())
    }

    pub(super) fn element_sort(&mut self) -> Option<Sort> {
        self.some_sort(|sort| if let Sort::Set(element) = sort { Some((**element).clone()) } else { None })
    }

    /// The sorts of the script's relations, of their keys and of their values.
    pub(super) fn relation_sorts(&self) -> Option<[Sort; 3]> {
        let (key, value) = self.signature.columns().filter(|_| self.has(Relations))?;
        Some([Sort::Tuple(vec![key.clone(), value.clone()]).set(), key, value])
    }

    pub(super) fn leaf(&mut self, sort: &Sort) -> String {
        let of_sort = |(name, own): (&String, &Sort)| (own == sort).then(|| name.clone());
        let variables: Vec<String> = self.bound.iter().filter_map(|bound| of_sort((&bound.0, &bound.1))).collect();
        let constants: Vec<String> = self.signature.constants.iter().filter_map(of_sort).collect();
        let is_declared = matches!(sort, Sort::Named(name) if self.signature.constructors_of(name).is_empty());
        if is_declared && self.has(Laws) && self.one_in(12) {
            self.numbered_element()
        } else if !variables.is_empty() && !self.one_in(3) {
            self.pick(&variables)
        } else if !constants.is_empty() && (is_declared || !self.one_in(if *sort == Sort::Int { 3 } else { 8 })) {
            self.pick(&constants)
        } else {
            self.literal(sort, 0)
        }
    }

    fn literal(&mut self, sort: &Sort, depth: u32) -> String {
        match sort {
            Sort::Bool => self.random.bool().to_string(),
            Sort::Int if self.one_in(100) => numeral(self.pick(&[17, 40, 1500, -1_000_000_007, 1 << 33])),
            Sort::Int => numeral(self.random.i64(-1..=5)),
            Sort::Real => self.pick(&["0.0", "1.0", "2.0", "0.5", "(- 1.5)", "(/ 1.0 3.0)"]).to_owned(),
            Sort::Tuple(fields) => self.call("tuple", &fields.iter().collect::<Vec<_>>(), depth),
            Sort::Set(element) if self.one_in(2) => self.call("set.singleton", &[element], depth),
            Sort::Set(_) => format!("(as set.empty {sort})"),
            Sort::Bag(element) if !self.one_in(3) => self.call("bag", &[element, &Sort::Int], depth),
            Sort::Bag(_) => format!("(as bag.empty {sort})"),
            Sort::Sequence(element) if !self.one_in(3) => self.call("seq.unit", &[element], depth),
            Sort::Sequence(_) => format!("(as seq.empty {sort})"),
            Sort::String => format!("\"{}\"", self.pick(&["", "a", "b", "ab", "ba", "aab"])),
            Sort::Word(width) => format!("#b{}", joined((0..*width).map(|_| self.random.u8(..2)), "")),
            Sort::Array(_, value) => format!("((as const {sort}) {})", self.closed_literal(value)),
            Sort::Named(name) => {
                let constructors: Vec<_> = self.signature.constructors_of(name).into_iter().cloned().collect();
                let Some(constructor) = self.random.choice(&constructors) else { return self.leaf(sort) };
                self.call(
                    &constructor.name,
                    &constructor.fields.iter().map(|field| &field.1).collect::<Vec<_>>(),
                    depth,
                )
            }
        }
    }

    fn closed_literal(&mut self, sort: &Sort) -> String {
        self.closed(|generator| generator.literal(sort, 0))
    }

    /// Runs `make` with no variables in scope.
    pub(super) fn closed(&mut self, make: impl FnOnce(&mut Self) -> String) -> String {
        let bound = std::mem::take(&mut self.bound);
        let term = make(self);
        self.bound = bound;
        term
    }

    fn compound(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        if let Some(term) = self.production(sort, depth) {
            return Some(term);
        }
        if self.has(Dialects) && self.one_in(2) {
            return self.abbreviation(sort, depth);
        }
        match (self.random.u8(..12), sort) {
            (0, _) if self.one_in(2) => {
                Some(format!("(ite {} {} {})", self.atom(depth), self.term(sort, depth), self.term(sort, depth)))
            }
            (0..=5, _) => self.read(sort, depth),
            (_, Sort::Bool) => Some(self.atom(depth)),
            (_, Sort::Int | Sort::Real) => self.number(sort, depth),
            (_, Sort::Set(element)) => self.set(sort, element, depth),
            (_, Sort::Array(index, value)) => Some(self.call("store", &[sort, index, value], depth)),
            _ => Some(self.literal(sort, depth)),
        }
    }

    /// A term that takes its value out of a function, an array, a datatype, a set or a relation.
    pub(super) fn read(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        let mut reads: Vec<(String, Vec<Sort>)> = Vec::new();
        let functions = self.signature.functions.iter().filter(|function| function.1.1 == *sort);
        reads.extend(functions.map(|(name, (parameters, _))| (name.clone(), parameters.clone())));
        for whole in &self.sorts {
            let mut offer =
                |head: String, parameters: &[&Sort]| reads.push((head, parameters.iter().copied().cloned().collect()));
            match whole {
                Sort::Array(index, value) if **value == *sort => offer("select".into(), &[whole, index]),
                Sort::Tuple(fields) => (0..fields.len())
                    .filter(|&position| fields[position] == *sort)
                    .for_each(|position| offer(format!("(_ tuple.select {position})"), &[whole])),
                Sort::Named(name) => (self.signature.constructors_of(name).into_iter().flat_map(|each| &each.fields))
                    .filter(|field| field.1 == *sort)
                    .for_each(|field| offer(field.0.clone(), &[whole])),
                Sort::Set(_) if *sort == Sort::Int && self.has(Sizes) => offer("set.card".into(), &[whole]),
                _ => {}
            }
        }
        if self.has(Nested) && self.sorts.contains(&sort.set()) && self.one_in(4) {
            reads.push(("set.choose".into(), vec![sort.set()]));
        }
        let applicable = self.relation_sorts().filter(|[.., value]| value == sort && self.has(Composition));
        reads.extend(applicable.map(|[relation, key, _]| ("rel.apply".into(), vec![relation, key])));
        let (head, parameters) = self.random.choice(reads)?;
        Some(self.call(&head, &parameters.iter().collect::<Vec<_>>(), depth))
    }

    fn number(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        let largest = if self.has(Arithmetic) { self.pick(&[3, 7, 30]) } else { 3 };
        let factor = self.random.i64(2..=largest) * self.pick(&[1, 1, -1]);
        let factor = if *sort == Sort::Int { numeral(factor) } else { format!("(to_real {})", numeral(factor)) };
        let divisions: &[&str] = if *sort == Sort::Int { &["div", "mod"] } else { &["/"] };
        let is_mixed = self.sorts.contains(&Sort::Int) && self.sorts.contains(&Sort::Real);
        Some(match self.random.u8(..10) {
            0..=2 => self.chain(&["+", "+", "-"], sort, depth),
            3 | 4 => format!("(* {factor} {})", self.term(sort, depth)),
            5 if self.has(Nonlinear) => {
                let head = self.pick(&[&["*", "*"], divisions].concat());
                self.call(head, &[sort, sort], depth)
            }
            _ if !self.has(Arithmetic) => return None,
            5 | 6 => format!("({} {} {factor})", self.pick(divisions), self.term(sort, depth)),
            7 => {
                let head = if *sort == Sort::Int && self.one_in(2) { "abs" } else { "-" };
                self.call(head, &[sort], depth)
            }
            _ if !is_mixed => return None,
            _ if *sort == Sort::Int => self.call("to_int", &[&Sort::Real], depth),
            _ => self.call("to_real", &[&Sort::Int], depth),
        })
    }

    fn set(&mut self, sort: &Sort, element: &Sort, depth: u32) -> Option<String> {
        Some(match self.random.u8(..14) {
            0..=2 => self.chain(&["set.union", "set.inter"], sort, depth),
            3 => self.call("set.minus", &[sort, sort], depth),
            4 if self.one_in(2) => self.call("set.insert", &[element, element, sort], depth),
            4 => self.call("set.insert", &[element, sort], depth),
            5 => self.call("set.singleton", &[element], depth),
            6..=8 if *element == Sort::Int && self.has(Sizes) => self.call("set.range", &[element, element], depth + 1),
            9 if self.has(Members) => format!("(set.filter {} {})", self.test(element), self.term(sort, depth)),
            10 if self.has(Nested) => {
                let source = self.element_sort()?;
                let function = self.lambda(&source, |generator| generator.term(element, 1));
                format!("(set.map {function} {})", self.term(&source.set(), depth))
            }
            9 | 10 if self.has(Universe) => self.call("set.complement", &[sort], depth),
            11 if self.has(Universe) => format!("(as set.universe {sort})"),
            _ => self.relation(sort, depth)?,
        })
    }

    fn relation(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        let [relation, key, value] = &self.relation_sorts()?;
        let (keys, values, is_rich) = (&key.set(), &value.set(), self.has(Composition));
        let (left, right) = (Sort::Tuple(vec![key.clone()]).set(), Sort::Tuple(vec![value.clone()]).set());
        let productions: [(&str, &[&Sort], &Sort, bool); 15] = [
            ("rel.dres", &[keys, relation], relation, true),
            ("rel.dares", &[keys, relation], relation, true),
            ("rel.rres", &[relation, values], relation, true),
            ("rel.rares", &[relation, values], relation, true),
            ("map.put", &[relation, key, value], relation, true),
            ("map.remove", &[relation, key], relation, true),
            ("rel.dom", &[relation], keys, true),
            ("rel.ran", &[relation], values, true),
            ("rel.override", &[relation, relation], relation, is_rich),
            ("arr.concat", &[relation, relation], relation, is_rich && *key == Sort::Int),
            ("rel.transpose", &[relation], relation, is_rich && key == value),
            ("rel.join", &[relation, relation], relation, is_rich && key == value),
            ("rel.join", &[&left, relation], &right, is_rich),
            ("rel.join", &[relation, &right], &left, is_rich),
            ("rel.product", &[&left, &right], relation, is_rich),
        ];
        let fitting: Vec<_> = productions.into_iter().filter(|row| row.2 == sort && row.3).collect();
        let (head, parameters, ..) = self.random.choice(fitting)?;
        Some(self.call(head, parameters, depth))
    }

    /// Fresh variables of these sorts, and what `make` builds from their names.
    pub(super) fn binding(&mut self, sorts: &[Sort], make: impl FnOnce(&mut Self, &[String]) -> String) -> String {
        let (outer, first) = (self.bound.len(), self.variable_count);
        self.variable_count += sorts.len();
        let names: Vec<String> = (first..self.variable_count).map(|number| format!("v{number}")).collect();
        self.bound.extend(names.iter().cloned().zip(sorts.iter().cloned()));
        let body = make(self, &names);
        let variables = self.bound.drain(outer..).map(|(name, sort)| format!("({name} {sort})"));
        format!("({}) {body}", joined(variables, " "))
    }

    pub(super) fn lambda(&mut self, sort: &Sort, body: impl FnOnce(&mut Self) -> String) -> String {
        format!("(lambda {})", self.binding(std::slice::from_ref(sort), |generator, _| body(generator)))
    }
}
