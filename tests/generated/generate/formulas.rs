//! Random formulas.
//!
//! Invariant: a quantifier stays inside the fragment that its feature names, so a decided theme
//! yields only scripts that the solver promises to decide.

use super::Generator;
use super::themes::Feature::*;
use crate::script::Sort;

const ORDERS: [&str; 6] = ["<", "<=", ">", ">=", "=", "distinct"];
/// No quantifier starts where this many variables are in scope.
const MOST_BOUND: usize = 3;

impl Generator {
    pub(super) fn formula(&mut self, depth: u32) -> String {
        self.combination(depth, &mut |generator| {
            let is_quantified =
                generator.bound.len() < MOST_BOUND && generator.one_in(3 + 3 * generator.bound.len() as u32);
            let depth = if generator.bound.is_empty() { generator.pick(&[1, 1, 2, 2, 3]) } else { 1 };
            is_quantified.then(|| generator.quantifier()).flatten().unwrap_or_else(|| generator.atom(depth))
        })
    }

    fn combination(&mut self, depth: u32, atom: &mut dyn FnMut(&mut Self) -> String) -> String {
        if depth == 0 || self.one_in(5) {
            return atom(self);
        }
        let connectives =
            [("or", 2), ("or", 2), ("or", 3), ("and", 2), ("=>", 2), ("not", 1), ("=", 2), ("xor", 2), ("ite", 3)];
        let (head, count) = self.pick(&connectives);
        let parts: Vec<String> = (0..count).map(|_| self.combination(depth - 1, atom)).collect();
        format!("({head} {})", parts.join(" "))
    }

    pub(super) fn atom(&mut self, depth: u32) -> String {
        loop {
            let sort = self.pick(&self.sorts.clone());
            if let Some(atom) = self.atom_about(&sort, depth) {
                return atom;
            }
        }
    }

    fn atom_about(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        if let Some(atom) =
            (!self.templates.is_empty() && self.one_in(2)).then(|| self.production(&Sort::Bool, depth)).flatten()
        {
            return Some(atom);
        }
        Some(match (self.random.u8(..12), sort) {
            (3..=6, Sort::Named(name)) if name == "U" && self.has(Laws) => self.order_atom(),
            (0..=2, _) => self.chain(&["=", "=", "distinct"], sort, depth),
            (3..=5, _) if self.has(Dialects) => self.abbreviation(&Sort::Bool, depth)?,
            (3, _) if depth > 0 => self.read(&Sort::Bool, depth - 1)?,
            (_, Sort::Bool) => self.leaf(sort),
            (4, Sort::Real) if self.has(Arithmetic) => self.call("is_int", &[sort], depth),
            (5, Sort::Int | Sort::Real) => self.near_converses(sort, depth),
            (_, Sort::Int | Sort::Real) => self.chain(&ORDERS, sort, depth),
            (4..=6, Sort::Named(name)) => {
                let constructor = self.random.choice(self.signature.constructors_of(name))?.name.clone();
                self.call(&format!("(_ is {constructor})"), &[sort], depth)
            }
            (_, Sort::Set(element)) => self.set_atom(sort, element, depth)?,
            _ => return None,
        })
    }

    /// Two comparisons of the same sides, which may together be an equation or its denial, or miss that by one.
    fn near_converses(&mut self, sort: &Sort, depth: u32) -> String {
        let [left, right] = [(); 2].map(|()| self.term(sort, depth));
        let (junction, first, second) = (self.pick(&["and", "and", "or"]), self.pick(&ORDERS), self.pick(&ORDERS));
        let gap = self.pick(&["0", "0", "1", "(- 1)"]);
        format!("({junction} ({first} {left} {right}) ({second} (- {right} {left}) {gap}))")
    }

    fn set_atom(&mut self, set: &Sort, element: &Sort, depth: u32) -> Option<String> {
        let mut atoms: Vec<(&str, Vec<&Sort>)> = vec![("set.member", vec![element, set]); 3];
        atoms.extend([
            ("set.subset", vec![set, set]),
            ("set.subset", vec![set, set]),
            ("set.disjoint", vec![set, set]),
        ]);
        atoms.push((self.pick(&["set.is_empty", "set.is_singleton"]), vec![set]));
        let sorts = self.relation_sorts();
        if let Some([_, key, value]) = sorts.as_ref().filter(|[relation, ..]| relation == set) {
            atoms.extend([("rel.pfun", vec![set]), ("rel.ipfun", vec![set]), ("arr.get", vec![set, key, value])]);
            atoms.push(("arr.upd", vec![set, key, value, set]));
            atoms.extend((*key == Sort::Int).then(|| ("arr.is_array", vec![set, key])));
            atoms.extend((*key == Sort::Int && key == value).then(|| ("arr.sorted", vec![set])));
        }
        let (head, parameters) = self.random.choice(atoms)?;
        Some(self.call(head, &parameters, depth))
    }

    fn quantifier(&mut self) -> Option<String> {
        let features: Vec<_> = [Members, Indexes, Unrestricted].into_iter().filter(|&each| self.has(each)).collect();
        match self.random.choice(features)? {
            Members => self.restricted(),
            Indexes => self.array_property(),
            _ => self.unrestricted(),
        }
    }

    /// A quantifier with any body, or one that bounds a sort, defines a set or ranges over an interval.
    fn unrestricted(&mut self) -> Option<String> {
        let mut sorts: Vec<Sort> = (0..self.random.usize(1..=2)).map(|_| self.pick(&self.sorts.clone())).collect();
        let (form, outer) = (self.random.u8(..5), self.bound.len());
        sorts.truncate(if form < 2 { 1 } else { 2 });
        let sort = &sorts[0];
        let binding = self.binding(&sorts, |generator, names| {
            let name = &names[0];
            match form {
                0 => {
                    let [first, second] = [0, 1].map(|depth| generator.closed(|inner| inner.term(sort, depth)));
                    format!("(or (= {name} {first}) (= {name} {second}))")
                }
                1 if generator.sorts.contains(&sort.set()) => {
                    let set = generator.closed(|inner| inner.leaf(&sort.set()));
                    format!("(= (set.member {name} {set}) {})", generator.body(outer))
                }
                2 | 3 if *sort == Sort::Int => {
                    let (low, high) = (generator.outer_integer(), generator.outer_integer());
                    format!("(=> (<= {low} {name} {high}) {})", generator.formula(1))
                }
                _ => generator.formula(1),
            }
        });
        Some(format!("({} {binding})", self.pick(&["forall", "forall", "forall", "exists"])))
    }

    /// A lambda that tests an element.
    pub(super) fn test(&mut self, element: &Sort) -> String {
        let outer = self.bound.len();
        self.lambda(element, |generator| generator.body(outer))
    }

    /// A formula about the variables after the first `outer`.
    fn body(&mut self, outer: usize) -> String {
        let depth = self.random.u32(..2);
        if self.has(Nested) && self.bound.len() <= MOST_BOUND && self.one_in(3) {
            return self.formula(depth);
        }
        self.combination(depth, &mut |generator| {
            let (variable, sort) = generator.bound[generator.random.usize(outer..generator.bound.len())].clone();
            let relation = generator.pick(if matches!(sort, Sort::Int | Sort::Real) { &ORDERS } else { &ORDERS[4..] });
            let other = match generator.has(Nested) && generator.one_in(2) {
                true => generator.leaf(&sort),
                false => generator.closed(|generator| generator.term(&sort, u32::from(outer == 0))),
            };
            format!("({relation} {variable} {other})")
        })
    }

    /// A quantifier over the members of one set or of two, in any of its spellings.
    fn restricted(&mut self) -> Option<String> {
        let element = self.element_sort()?;
        let (set, is_universal) = (self.term(&element.set(), 1), !self.one_in(4));
        let fields = if let Sort::Tuple(fields) = &element { fields.clone() } else { vec![element.clone()] };
        if self.one_in(4) {
            return Some(format!(
                "({} {} {set})",
                if is_universal { "set.all" } else { "set.some" },
                self.test(&element)
            ));
        }
        let mut sets = vec![set];
        sets.extend((self.has(Nested) && self.one_in(3)).then(|| self.leaf(&element.set())));
        let outer = self.bound.len();
        let binding = self.binding(&vec![fields.clone(); sets.len()].concat(), |generator, names| {
            let guards = sets.iter().zip(names.chunks(fields.len())).map(|(set, names)| match names {
                [name] => format!("(set.member {name} {set})"),
                [_, _] if generator.one_in(4) => format!("(arr.get {set} {})", names.join(" ")),
                _ => format!("(set.member (tuple {}) {set})", names.join(" ")),
            });
            let guards = guards.collect::<Vec<_>>();
            let guard = if let [only] = &guards[..] { only.clone() } else { format!("(and {})", guards.join(" ")) };
            match (is_universal, generator.body(outer)) {
                (true, body) if generator.one_in(4) => format!("(or (not {guard}) {body})"),
                (true, body) => format!("(=> {guard} {body})"),
                (false, body) => format!("(and {guard} {body})"),
            }
        });
        Some(format!("({} {binding})", if is_universal { "forall" } else { "exists" }))
    }

    /// Bradley's form: a guard on indexes implies a formula in which they are only read at.
    fn array_property(&mut self) -> Option<String> {
        let array = Sort::parse("(Array Int Int)");
        if !self.sorts.contains(&array) || !self.bound.is_empty() {
            return None;
        }
        let indexes = vec![Sort::Int; self.random.usize(1..=2)];
        let binding = self.binding(&indexes, |generator, names| {
            let guards: Vec<String> = (0..generator.random.usize(..=3)).map(|_| generator.index_guard(names)).collect();
            let depth = generator.random.u32(..2);
            let body = generator.combination(depth, &mut |generator| {
                let read = |generator: &mut Self| {
                    format!("(select {} {})", generator.closed(|inner| inner.term(&array, 1)), generator.pick(names))
                };
                let other = if generator.one_in(2) { read(generator) } else { generator.outer_integer() };
                format!("({} {} {other})", generator.pick(&ORDERS), read(generator))
            });
            match &guards[..] {
                [] => body,
                [guard] => format!("(=> {guard} {body})"),
                _ => format!("(=> (and {}) {body})", guards.join(" ")),
            }
        });
        Some(format!("(forall {binding})"))
    }

    fn index_guard(&mut self, names: &[String]) -> String {
        match names {
            [first, second] if self.one_in(3) => format!("({} {first} {second})", self.pick(&["<=", "<=", "="])),
            _ => format!("({} {} {})", self.pick(&ORDERS), self.pick(names), self.outer_integer()),
        }
    }

    fn outer_integer(&mut self) -> String {
        self.closed(|generator| generator.term(&Sort::Int, 1))
    }
}
