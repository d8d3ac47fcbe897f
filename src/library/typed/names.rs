//! The SMT-LIB names and declarations of the sorts and functions that some terms have.
//!
//! Invariant: no two of them get one name, and none gets that of a built-in symbol which the terms use. A name that is
//! taken gets a number: `x!1`.

use super::function::{Function, Role};
use super::recursion;
use super::sort::{Sort, SortKind};
use super::term::{Form, Term};
use super::walk::subterms;
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::languages::smtlib::{BUILT_IN_SORTS, print};
use crate::logic::signature;

/// Names that are in use, each with the last number that was tried on it.
#[derive(Default)]
pub struct Namespace(HashMap<String, usize>);

impl Namespace {
    /// A name like `wanted` that was not in use, without its bars.
    pub fn claim(&mut self, wanted: &str) -> String {
        let stem = wanted.replace(['|', '\\'], "_");
        let mut name = stem.clone();
        while self.0.contains_key(&name) || signature::is_core(&name) || name == "!" {
            let number = self.0.entry(stem.clone()).or_default();
            *number += 1;
            name = format!("{stem}!{number}");
        }
        self.0.insert(name.clone(), 0);
        name
    }

    pub fn release(&mut self, name: &str) {
        self.0.remove(name);
    }
}

#[derive(Default)]
pub struct Names {
    pub of_functions: HashMap<Function, String>,
    pub of_sorts: HashMap<Sort, String>,
    pub symbols: Namespace,
    sort_names: Namespace,
    /// The commands that declare the sorts, each after those that it needs.
    sort_declarations: Vec<String>,
    declared: Vec<Function>,
    pub recursive: Vec<Function>,
}

impl Names {
    /// The names for `roots`, and for some further sorts and functions.
    pub fn new(roots: &[&Term], sorts: &[&Sort], functions: &[&Function]) -> Names {
        let mut names = Names::default();
        for name in BUILT_IN_SORTS.iter().chain(&["Unicode"]) {
            names.sort_names.claim(name);
        }
        let given: Vec<Term> = functions.iter().filter_map(|function| function.axiom().ok()).collect();
        names.recursive = recursion::called(roots.iter().copied().chain(&given));
        let axioms: Vec<Term> = names.recursive.iter().filter_map(|function| function.axiom().ok()).collect();
        let terms = subterms(roots.iter().copied().chain(&axioms), |_| true);
        let applied = || terms.iter().filter_map(|term| term.function());
        let built_in: HashSet<&str> = applied().filter(|it| it.role() == Role::BuiltIn).map(Function::name).collect();
        names.symbols.0.extend(built_in.into_iter().map(|name| (name.to_owned(), 0)));
        let mut seen = HashSet::default();
        let mut all_sorts: Vec<&Sort> = sorts.to_vec();
        for function in functions.iter().copied().chain(applied()).filter(|&function| seen.insert(function)) {
            if matches!(function.role(), Role::Declared | Role::Recursive) {
                names.of_functions.insert(function.clone(), names.symbols.claim(function.name()));
                names.declared.extend(function.axiom().is_err().then(|| function.clone()));
            }
            all_sorts.extend(function.domain().iter().chain([function.range()]));
        }
        for term in &terms {
            all_sorts.push(term.sort());
            if let Form::Binder(binder) = term.form() {
                all_sorts.extend(binder.variables.iter().map(|variable| &variable.1));
            }
        }
        let mut seen = HashSet::default();
        all_sorts.into_iter().filter(|&sort| seen.insert(sort)).for_each(|sort| names.declare_sort(sort));
        names
    }

    fn declare_sort(&mut self, sort: &Sort) {
        match sort.kind() {
            _ if self.of_sorts.contains_key(sort) => {}
            SortKind::Declared(name) => {
                self.of_sorts.insert(sort.clone(), self.sort_names.claim(name));
                self.sort_declarations.push(format!("(declare-sort {} 0)", self.sort(sort)));
            }
            SortKind::Datatype(datatype) => self.declare_datatypes(&datatype.members()),
            kind => kind.arguments().into_iter().for_each(|part| with_stack(|| self.declare_sort(part))),
        }
    }

    fn declare_datatypes(&mut self, members: &[Sort]) {
        for member in members {
            self.of_sorts.insert(member.clone(), self.sort_names.claim(member.name().unwrap_or_default()));
        }
        let heads: Vec<String> = members.iter().map(|member| format!("({} 0)", self.sort(member))).collect();
        let mut bodies = Vec::new();
        for member in members {
            let constructors: Vec<String> =
                (0..member.constructor_count()).map(|it| self.constructor(member, it)).collect();
            bodies.push(format!("({})", constructors.join(" ")));
        }
        self.sort_declarations.push(format!("(declare-datatypes ({}) ({}))", heads.join(" "), bodies.join(" ")));
    }

    /// Names the constructor at `position` and its selectors, and gives its declaration.
    fn constructor(&mut self, sort: &Sort, position: usize) -> String {
        let selectors = (0..).map_while(|field| sort.selector(position, field));
        let mut parts = Vec::new();
        for function in sort.constructor(position).into_iter().chain(selectors) {
            self.of_functions.insert(function.clone(), self.symbols.claim(function.name()));
            with_stack(|| self.declare_sort(function.range()));
            parts.push(match function.role() {
                Role::Constructor(_) => self.function(&function),
                _ => format!("({} {})", self.function(&function), self.sort(function.range())),
            });
        }
        format!("({})", parts.join(" "))
    }

    pub fn sort(&self, sort: &Sort) -> String {
        sort.written(&|named| print::symbol(&self.of_sorts[named]).into_owned())
    }

    /// The symbol of a function that is neither built in, a tester nor an element.
    pub fn function(&self, function: &Function) -> String {
        print::symbol(&self.of_functions[function]).into_owned()
    }

    /// The commands that declare the sorts, and the functions that have no definition.
    pub fn declarations(&self) -> Vec<String> {
        let declaration = |function: &Function| {
            let domain: Vec<String> = function.domain().iter().map(|sort| self.sort(sort)).collect();
            format!("(declare-fun {} ({}) {})", self.function(function), domain.join(" "), self.sort(function.range()))
        };
        self.sort_declarations.iter().cloned().chain(self.declared.iter().map(declaration)).collect()
    }
}
