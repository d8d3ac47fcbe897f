//! Terms as SMT-LIB text, in the shape in which they were built.
//!
//! Invariant: the length is linear in the number of distinct subterms, since a large one that occurs twice is named by a
//! `let`: a closed one at the top, and any other just inside its innermost binder.

use super::function::{Function, Role, needs_sort};
use super::names::Names;
use super::recursion;
use super::sort::{Sort, SortKind};
use super::term::{Binder, BinderKind, Form, Term};
use super::walk::subterms;
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::Number;
use crate::languages::smtlib::print;
use crate::logic::term::SortId;
use std::fmt;

/// A subterm of up to so many symbols is written out wherever it occurs.
const LARGEST_REPEATED: usize = 12;

pub struct Printer {
    pub names: Names,
    text: String,
    /// The names of the variables in scope, innermost last.
    variables: Vec<String>,
    /// The names that `let` gives to closed terms, and to the others of the innermost binder.
    closed: HashMap<Term, String>,
    open: HashMap<Term, String>,
}

impl Printer {
    pub fn new(names: Names) -> Printer {
        Printer {
            names,
            text: String::new(),
            variables: Vec::new(),
            closed: HashMap::default(),
            open: HashMap::default(),
        }
    }

    pub fn term(&mut self, term: &Term) -> String {
        self.shared_body(term, true);
        std::mem::take(&mut self.text)
    }

    /// The commands that declare and define all that has a name.
    pub fn preamble(&mut self) -> Vec<String> {
        let mut commands = self.names.declarations();
        let (mut heads, mut bodies) = (Vec::new(), Vec::new());
        for function in self.names.recursive.clone() {
            let Ok(axiom) = function.axiom() else { continue };
            let parameters = if let Form::Binder(binder) = axiom.form() { &binder.variables[..] } else { &[] };
            let list = self.bind(parameters);
            heads.push(format!("({} {list} {})", self.names.function(&function), self.names.sort(function.range())));
            bodies.push(self.term(recursion::body(&axiom)));
            self.unbind(parameters.len());
        }
        commands.extend(
            (!heads.is_empty()).then(|| format!("(define-funs-rec ({}) ({}))", heads.join(" "), bodies.join(" "))),
        );
        commands
    }

    /// The command that makes `name` another name of `function`.
    pub fn alias(&mut self, name: &str, function: &Function) -> String {
        let parameters: Vec<(String, Sort)> =
            function.domain().iter().map(|sort| ("x".to_owned(), sort.clone())).collect();
        let list = self.bind(&parameters);
        let call =
            [self.function(function)].into_iter().chain(self.variables.iter().cloned()).collect::<Vec<_>>().join(" ");
        self.unbind(parameters.len());
        let body = if parameters.is_empty() { call } else { format!("({call})") };
        format!("(define-fun {} {list} {} {body})", print::symbol(name), self.names.sort(function.range()))
    }

    /// Brings `variables` into scope, and gives their list.
    fn bind(&mut self, variables: &[(String, Sort)]) -> String {
        let mut list = Vec::new();
        for (name, sort) in variables {
            let name = self.names.symbols.claim(name);
            list.push(format!("({} {})", print::symbol(&name), self.names.sort(sort)));
            self.variables.push(name);
        }
        format!("({})", list.join(" "))
    }

    fn unbind(&mut self, count: usize) {
        for name in self.variables.split_off(self.variables.len() - count) {
            self.names.symbols.release(&name);
        }
    }

    /// Writes `root` inside the `let`s of its shared subterms.
    fn shared_body(&mut self, root: &Term, is_top: bool) {
        let mut layers = if is_top { shared_layers(root, |_| true, Term::is_closed) } else { Vec::new() };
        let is_local = |term: &Term| !term.is_closed() && term.bound_count() == 0;
        layers.extend(shared_layers(root, is_local, |term| !term.is_closed()));
        for layer in &layers {
            self.text += "(let (";
            let names: Vec<String> = layer.iter().map(|_| self.names.symbols.claim("$t")).collect();
            for (position, (term, name)) in layer.iter().zip(&names).enumerate() {
                self.text.extend([if position == 0 { "(" } else { " (" }, name, " "]);
                self.write(term);
                self.text += ")";
            }
            self.text += ") ";
            for (&term, name) in layer.iter().zip(names) {
                self.lets(term).insert(term.clone(), name);
            }
        }
        self.write(root);
        self.text += &")".repeat(layers.len());
        for term in layers.into_iter().flatten() {
            self.lets(term).remove(term);
        }
    }

    fn lets(&mut self, term: &Term) -> &mut HashMap<Term, String> {
        if term.is_closed() { &mut self.closed } else { &mut self.open }
    }

    fn write(&mut self, root: &Term) {
        // None stands for a closing parenthesis.
        let mut pending = vec![Some(root)];
        while let Some(next) = pending.pop() {
            let Some(term) = next else {
                self.text += ")";
                continue;
            };
            if term != root {
                self.text += " ";
            }
            if let Some(name) = self.lets(term).get(term).cloned() {
                self.text += &name;
            } else if let Form::Binder(binder) = term.form() {
                with_stack(|| self.binder(binder, term.arguments()));
            } else if term.arguments().is_empty() {
                self.text += &self.head(term);
            } else if let Some(element) = self.numbered_element(term) {
                self.text += &element;
            } else {
                self.text += &format!("({}", self.head(term));
                pending.push(None);
                pending.extend(term.arguments().iter().rev().map(Some));
            }
        }
    }

    fn binder(&mut self, binder: &Binder, parts: &[Term]) {
        let word = match binder.kind {
            BinderKind::Forall => "forall",
            BinderKind::Exists => "exists",
            BinderKind::Lambda => "lambda",
        };
        let list = self.bind(&binder.variables);
        let outer = std::mem::take(&mut self.open);
        let has_hints = !binder.patterns.is_empty() || binder.weight != 1 || !binder.name.is_empty();
        self.text += &format!("({word} {list} {}", if has_hints { "(! " } else { "" });
        self.shared_body(&parts[0], false);
        let mut triggers = parts[1..].iter();
        for &length in &binder.patterns {
            for (position, trigger) in triggers.by_ref().take(length).enumerate() {
                self.text += if position == 0 { " :pattern (" } else { " " };
                self.shared_body(trigger, false);
            }
            self.text += ")";
        }
        if binder.weight != 1 {
            self.text += &format!(" :weight {}", binder.weight);
        }
        if !binder.name.is_empty() {
            self.text += &format!(" :qid {}", print::symbol(&binder.name.replace(['|', '\\'], "_")));
        }
        self.text += if has_hints { "))" } else { ")" };
        self.open = outer;
        self.unbind(binder.variables.len());
    }

    /// `@U_3`, if `term` is such an element.
    fn numbered_element(&self, term: &Term) -> Option<String> {
        term.function().filter(|function| function.role() == Role::Element)?;
        let Form::Number(index) = term.arguments()[0].form() else { return None };
        Some(print::symbol(&format!("@{}_{index}", self.names.of_sorts[term.sort()])).into_owned())
    }

    /// What stands before the arguments of a term that binds nothing.
    fn head(&self, term: &Term) -> String {
        match term.form() {
            Form::Apply(function) => self.function(function),
            Form::Number(value) => numeral(value.clone().into(), term.sort()),
            Form::String(text) => {
                format!("\"{}\"", text.chars().map(|it| print::character(it as usize)).collect::<String>())
            }
            Form::Variable(index) => match self.variables.iter().rev().nth(*index as usize) {
                Some(name) => print::symbol(name).into_owned(),
                None => format!("(:var {})", *index as usize - self.variables.len()),
            },
            Form::Binder(_) => unreachable!("a binder has no head"),
        }
    }

    fn function(&self, function: &Function) -> String {
        let name = function.name();
        match function.role() {
            Role::BuiltIn if needs_sort(name) => format!("(as {name} {})", self.names.sort(function.range())),
            Role::BuiltIn if function.domain().is_empty() && matches!(name, "and" | "distinct") => "true".to_owned(),
            Role::BuiltIn if function.domain().is_empty() && name == "or" => "false".to_owned(),
            Role::BuiltIn => name.to_owned(),
            Role::Element => print::symbol(&format!("@{}", self.names.of_sorts[function.range()])).into_owned(),
            Role::Tester(position) => {
                let constructor = function.domain()[0].constructor(position as usize).expect("a tester has one");
                format!("(_ is {})", self.names.function(&constructor))
            }
            _ => self.names.function(function),
        }
    }
}

fn numeral(value: Number, sort: &Sort) -> String {
    match sort.kind() {
        SortKind::BitVector(width) => print::word(&value, *width as usize),
        SortKind::Character => format!("(_ Char {value})"),
        SortKind::Real => print::number(&value, SortId::REAL),
        _ => print::number(&value, SortId::INT),
    }
}

/// The large subterms that `may_name` accepts and that occur twice below those that `enter` accepts. Each is in a layer
/// after those of its own subterms.
fn shared_layers(root: &Term, enter: fn(&Term) -> bool, may_name: fn(&Term) -> bool) -> Vec<Vec<&Term>> {
    let parents = subterms([root], enter);
    let mut uses: HashMap<&Term, usize> = HashMap::default();
    for argument in parents.iter().flat_map(|term| term.arguments()) {
        *uses.entry(argument).or_default() += 1;
    }
    let mut layers: Vec<Vec<&Term>> = Vec::new();
    // The size of each term as it will be written, and how many layers it needs.
    let mut measures: HashMap<&Term, (usize, usize)> = HashMap::default();
    for term in subterms([root], |term| term == root || uses.contains_key(term)) {
        let parts = term.arguments().iter().map(|part| measures.get(part).copied().unwrap_or((LARGEST_REPEATED, 0)));
        let (mut size, mut height) =
            parts.fold((1, 0), |(size, height), part| (part.0.saturating_add(size), part.1.max(height)));
        if size > LARGEST_REPEATED && uses.get(term).is_some_and(|&count| count > 1) && may_name(term) {
            layers.resize(layers.len().max(height + 1), Vec::new());
            layers[height].push(term);
            (size, height) = (1, height + 1);
        }
        measures.insert(term, (size, height));
    }
    layers
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Printer::new(Names::new(&[self], &[], &[])).term(self))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
