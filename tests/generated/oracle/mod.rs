//! An evaluator that shares no code with the solver, and a search for small models.
//!
//! Invariant: a formula evaluates to true or to false only if it has that value in the world. Where
//! that cannot be worked out, as for some unbounded quantifiers, the result is None.

mod bags;
mod bits;
mod dialects;
mod invent;
mod literals;
mod operators;
mod quantifiers;
mod search;
mod sequences;
mod traversals;
mod value;

pub use invent::Inventor;
pub use search::find_model;
pub use value::Value;

use crate::expression::{Expression, joined};
use crate::script::{Definitions, Signature, Sort, definitions_in, sorted_names};
use num_rational::Rational64;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;
use value::{Array, Bindings, Rest};

/// How many terms and members one evaluation may visit.
const FUEL: usize = 200_000;
/// How deep the calls of defined functions may nest.
const DEEPEST: usize = 40;
const TRAVERSALS: [&str; 5] = [".all", ".some", ".filter", ".map", ".sum"];

/// An interpretation of a script's symbols.
#[derive(Clone, Debug, Default)]
pub struct World {
    pub constants: BTreeMap<String, Value>,
    /// What a solver's model or the generator defines.
    definitions: Definitions,
    /// Formulas that follow from the generator's definitions, and are taken on trust.
    pub laws: Vec<Expression>,
    /// In a world of our own: what settles functions, the sizes of declared sorts, and the results
    /// that the language leaves unspecified.
    seed: Option<u64>,
    /// In a solver's model: how many elements the declared sort has, and the universe, as far as it told them.
    size: Option<usize>,
    universe: Option<Expression>,
}

impl World {
    /// The reply to `get-model`, to which the judge may have added `(size n)` and `(universe set)`.
    pub fn read(model: &Expression) -> World {
        let added = |name| model.items().iter().find(|item| item.split().0 == name).map(|item| item.items()[1].clone());
        let (size, universe) = (added("size").and_then(|size| size.text().parse().ok()), added("universe"));
        World {
            definitions: model.items().iter().flat_map(definitions_in).collect(),
            size,
            universe,
            ..World::default()
        }
    }

    pub fn define(&mut self, name: &str, parameters: Vec<(String, Sort)>, body: &str) {
        self.definitions.insert(name.to_owned(), (parameters, Expression::parse(body)));
    }

    pub fn under_laws_of(self, planted: &World) -> World {
        World { definitions: planted.definitions.clone(), laws: planted.laws.clone(), ..self }
    }

    /// Whether the script's recursive definitions are known to have a solution. A solver's model is taken at its word.
    fn solves_recursions(&self, signature: &Signature) -> bool {
        self.seed.is_none() || signature.laws().iter().all(|law| self.laws.contains(law))
    }

    pub fn value(&self, signature: &Signature, term: &Expression) -> Option<Value> {
        self.evaluator(signature, FUEL).value(term)
    }

    fn evaluator<'a>(&'a self, signature: &'a Signature, fuel: usize) -> Evaluator<'a> {
        Evaluator { world: self, signature, bound: Bindings::new(), fuel, depth: 0 }
    }

    pub fn truth(&self, signature: &Signature, formula: &Expression) -> Option<bool> {
        self.value(signature, formula)?.truth()
    }

    pub fn satisfies(&self, signature: &Signature, formulas: &[Expression]) -> Option<bool> {
        let truths = formulas
            .iter()
            .filter(|formula| !self.laws.contains(formula))
            .map(|formula| self.truth(signature, formula));
        every(truths.chain([self.is_sound(signature), self.solves_recursions(signature).then_some(true)]))
    }

    /// Whether a solver's model keeps its values inside their sorts, and its sets inside its universe.
    fn is_sound(&self, signature: &Signature) -> Option<bool> {
        let is_outside = |name: &str| {
            name.strip_prefix("@U_")
                .and_then(|number| number.parse().ok())
                .zip(self.size)
                .is_some_and(|(number, size): (usize, usize)| number >= size)
        };
        if self.definitions.values().any(|definition| definition.1.any_atom(&is_outside)) {
            return Some(false);
        }
        let Some(universe) = &self.universe else { return Some(true) };
        let universe = self.value(signature, universe)?;
        let mut sets = Vec::new();
        self.definitions.values().for_each(|definition| written_sets(&definition.1, &mut sets));
        every(sets.into_iter().map(|set| Some(self.value(signature, set)?.members()?.is_subset(universe.members()?))))
    }
}

impl fmt::Display for World {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constants = self.constants.iter().map(|(name, value)| format!("{name} = {value}"));
        let definitions = self.definitions.iter().map(|(name, (_, body))| format!("{name} = {body}"));
        formatter.write_str(&joined(constants.chain(definitions), ", "))
    }
}

/// The outermost sets in a value, but for those that a function's argument is compared with.
fn written_sets<'a>(value: &'a Expression, sets: &mut Vec<&'a Expression>) {
    match value.split() {
        ("as", _) => {}
        (head, _) if head.starts_with("set.") => sets.push(value),
        ("ite", [_, branches @ ..]) | (_, branches) => branches.iter().for_each(|part| written_sets(part, sets)),
    }
}

/// A conjunction in three-valued logic.
fn every(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut outcome = Some(true);
    for truth in truths {
        match truth {
            Some(false) => return truth,
            Some(true) => {}
            None => outcome = None,
        }
    }
    outcome
}

struct Evaluator<'a> {
    world: &'a World,
    signature: &'a Signature,
    bound: Bindings,
    fuel: usize,
    depth: usize,
}

impl Evaluator<'_> {
    fn truth(&mut self, formula: &Expression) -> Option<bool> {
        self.value(formula)?.truth()
    }

    fn values(&mut self, terms: &[Expression]) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn value(&mut self, term: &Expression) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(1)?;
        match term.split() {
            (name, []) => self.atom(name),
            (head @ ("and" | "or" | "=>"), parts) => {
                // A disjunction is the negation of a conjunction whose parts are flipped.
                let is_flipped = |position: usize| head == "or" || (head == "=>" && position + 1 == parts.len());
                let truths = parts.iter().enumerate().map(|(at, part)| Some(self.truth(part)? != is_flipped(at)));
                Some(Value::Bool(every(truths)? == (head == "and")))
            }
            ("ite", [test, yes, no]) => {
                let branch = if self.truth(test)? { yes } else { no };
                self.value(branch)
            }
            ("let", [bindings, body]) => {
                let bind = |item: &Expression| Some((item.split().0.into(), self.value(item.items().get(1)?)?));
                let bindings: Bindings = bindings.items().iter().map(bind).collect::<Option<_>>()?;
                self.under(bindings, |inner| inner.value(body))
            }
            (head @ ("forall" | "exists"), [variables, body]) => {
                self.quantifier(head == "forall", &sorted_names(variables.items()), body).map(Value::Bool)
            }
            ("lambda", [variables, body]) => self.lambda(sorted_names(variables.items()).pop()?, body),
            ("as", [name, _]) if name.text() == "set.empty" => Some(Value::set([])),
            ("as", [name, _]) if name.text() == "bag.empty" => Some(Value::bag([])),
            ("as", [name, _]) if name.text() == "seq.empty" => Some(Value::Sequence([].into())),
            ("set.fold" | "bag.fold", [step, start, collection]) => self.fold(step, start, collection),
            (head @ ("seq.foldl" | "seq.foldli" | "seq.mapi" | "seq.tabulate"), [step, rest @ ..]) => {
                let rest = self.values(rest)?;
                self.in_order(head, step, &rest)
            }
            ("set.comprehension", parts) => self.comprehension(parts),
            ("as", [name, _]) => self.atom(name.text()),
            ("", arguments) => {
                let arguments = self.values(arguments)?;
                match term.items()[0].split() {
                    ("_", [name, indices @ ..]) if !["tuple.select", "is"].contains(&name.text()) => {
                        self.indexed_abbreviation(name.text(), indices, &arguments)
                    }
                    head => self.qualified(head, arguments.first()?),
                }
            }
            (head, arguments) => {
                let arguments = self.values(arguments)?;
                // Arrays that are known only by a rule cannot be told apart as members or fields.
                (!["set.singleton", "set.insert", "set.member", "tuple"].contains(&head)
                    || arguments.iter().all(Value::is_exact))
                .then_some(())?;
                self.fuel = self.fuel.checked_sub(operators::cost(head, &arguments))?;
                self.call(head, &arguments)
            }
        }
    }

    fn under<R>(&mut self, bindings: Bindings, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.bound.len();
        self.bound.extend(bindings);
        let result = work(self);
        self.bound.truncate(outer);
        result
    }

    fn atom(&mut self, name: &str) -> Option<Value> {
        if name.starts_with(|first: char| first.is_ascii_digit()) {
            let (whole, fraction) = name.split_once('.').unwrap_or((name, ""));
            let scale = 10i64.checked_pow(fraction.len() as u32)?;
            return Some(Value::Number(Rational64::new([whole, fraction].concat().parse().ok()?, scale)));
        }
        let bound = self.bound.iter().rev().find(|binding| *binding.0 == *name).map(|binding| &binding.1);
        match (name, bound.or_else(|| self.world.constants.get(name))) {
            (_, Some(value)) => Some(value.clone()),
            ("true" | "false", _) => Some(Value::Bool(name == "true")),
            ("set.universe", _) => self.universe(),
            _ if name.starts_with(['#', '"']) => literals::read(name),
            _ if name.starts_with('@') => Some(Value::Construct(name.into(), [].into())),
            _ => self.call(name, &[]),
        }
    }

    /// Scripts that use the universe have one sort of sets. In a world of our own it is the least that
    /// includes every set that a constant holds, or that a function may give.
    fn universe(&mut self) -> Option<Value> {
        if self.world.seed.is_none() {
            return self.closed(Bindings::new(), self.world.universe.as_ref()?);
        }
        let results = self.signature.functions.values().filter(|function| function.1.to_string().contains("Set"));
        let element = self
            .signature
            .constants
            .values()
            .find_map(|sort| if let Sort::Set(element) = sort { Some(element) } else { None })?;
        let given = if results.count() > 0 { self.inventor().range(element)? } else { Vec::new() };
        Some(Value::set(self.world.constants.values().flat_map(Value::held_members).chain(given)))
    }

    fn inventor(&self) -> Inventor<'_> {
        Inventor::new(self.signature, self.world.seed).with_size(self.world.size)
    }

    /// A call whose head is a list.
    fn qualified(&mut self, head: (&str, &[Expression]), argument: &Value) -> Option<Value> {
        match (head.1.first()?.text(), head.1.get(1)?, argument) {
            ("tuple.select", position, _) => argument.fields()?.get(position.text().parse::<usize>().ok()?).cloned(),
            ("is", constructor, Value::Construct(name, _)) => Some(Value::Bool(**name == *constructor.text())),
            ("const", sort, _) => Some(self.inventor().constant_array(&Sort::read(sort), argument)),
            _ => None,
        }
    }

    fn call(&mut self, head: &str, arguments: &[Value]) -> Option<Value> {
        if let Some((parameters, body)) = self.world.definitions.get(head).or(self.signature.recursions.get(head)) {
            let names = parameters.iter().map(|parameter| Rc::from(parameter.0.as_str()));
            return self.closed(names.zip(arguments.iter().cloned()).collect(), body);
        }
        match (head, arguments) {
            ("select", [array @ Value::Array(_), index]) => self.select(array, index),
            (_, [function @ Value::Array(_), collection]) if TRAVERSALS.iter().any(|end| head.ends_with(end)) => {
                self.over(head, function, collection)
            }
            ("@U", [number]) => Some(Value::Construct(format!("@U_{}", number.whole()?).into(), [].into())),
            ("set.complement", [set]) => operators::apply("set.minus", &[self.universe()?, set.clone()]),
            _ => self
                .abbreviation(head, arguments)
                .or_else(|| operators::apply(head, arguments))
                .or_else(|| self.declared(head, arguments)),
        }
    }

    /// A function or a symbol of a datatype, or else an unspecified result.
    fn declared(&mut self, head: &str, arguments: &[Value]) -> Option<Value> {
        let invent = |sort: &Sort| self.inventor().result(head, arguments, sort);
        for constructor in &self.signature.constructors {
            if constructor.name == head {
                // Sharing lets a few steps build a tree that is too large to compare.
                self.fuel = self.fuel.checked_sub(arguments.iter().map(Value::constructor_count).sum())?;
                return Some(Value::Construct(head.into(), arguments.into()));
            }
            if let Some(position) = constructor.fields.iter().position(|field| field.0 == head) {
                return match arguments.first()? {
                    Value::Construct(name, fields) if **name == constructor.name => fields.get(position).cloned(),
                    _ => invent(&constructor.fields[position].1),
                };
            }
        }
        match (head, arguments) {
            ("div" | "mod" | "/", [_, divisor]) if divisor.whole() == Some(0) => invent(&Sort::Int),
            ("rel.apply", _) => invent(&self.signature.columns()?.1),
            ("set.min" | "set.max", _) => invent(&Sort::Int),
            ("seq.nth", _) => self.signature.constants.values().find_map(|sort| match sort {
                Sort::Sequence(element) => invent(element),
                _ => None,
            }),
            ("bag.choose", [bag]) => {
                let items = bag.items()?;
                let place = if items.first() == items.last() { 0 } else { invent(&Sort::Int)?.whole()?.unsigned_abs() };
                items.get(place as usize % items.len().max(1)).cloned()
            }
            ("set.choose", [set]) => {
                let members = set.members()?;
                members.iter().nth(invent(&Sort::Int)?.whole()?.unsigned_abs() as usize % members.len().max(1)).cloned()
            }
            _ => invent(&self.signature.functions.get(head)?.1),
        }
    }

    fn closed(&mut self, bindings: Bindings, body: &Expression) -> Option<Value> {
        let outer = std::mem::replace(&mut self.bound, bindings);
        self.depth += 1;
        let value = if self.depth <= DEEPEST { self.value(body) } else { None };
        (self.bound, self.depth) = (outer, self.depth - 1);
        value
    }

    fn lambda(&mut self, (variable, sort): (String, Sort), body: &Expression) -> Option<Value> {
        let rest = Rest::Lambda { variable: variable.into(), body: body.clone(), outer: self.bound.clone() };
        let function = Value::Array(Array { entries: BTreeMap::new(), rest }.into());
        let Some(indexes) = self.inventor().enumeration(&sort) else { return Some(function) };
        let entry = |index: Value| Some((index.clone(), self.select(&function, &index)?));
        let entries = indexes.into_iter().map(entry).collect::<Option<_>>();
        Some(entries.map_or(function, |entries| Value::Array(Array { entries, rest: Rest::Nothing }.into())))
    }

    fn select(&mut self, array: &Value, index: &Value) -> Option<Value> {
        let array = array.array()?;
        match (array.entries.get(index), &array.rest) {
            (Some(value), _) | (None, Rest::Constant(value)) => Some(value.clone()),
            (None, Rest::Nothing) => None,
            (None, Rest::Lambda { variable, body, outer }) => {
                self.closed([&outer[..], &[(variable.clone(), index.clone())]].concat(), body)
            }
        }
    }
}
