//! The symbols that a model gives by a term, and not by a table.
//!
//! Invariant: only recursive functions depend on themselves, and their definitions have a solution.

use crate::base::collections::{HashMap, with_stack};
use crate::logic::term::{Op, SymbolId, TermId, TermList, Terms};

#[derive(Clone, Default)]
pub struct Definitions {
    pub constants: HashMap<TermId, TermId>,
    /// Functions, and array constants that are given cell by cell.
    pub functions: HashMap<SymbolId, Function>,
    /// The axioms that each term with the operator `Definition` was read from. They say no more than it does.
    pub axioms: HashMap<TermId, Vec<TermId>>,
}

#[derive(Clone, Copy)]
pub struct Function {
    /// A term with the operator `Definition`.
    pub definition: TermId,
    pub is_recursive: bool,
}

impl Definitions {
    /// The definition of the symbol that `term` applies.
    #[inline]
    pub fn function(&self, terms: &Terms, term: TermId) -> Option<Function> {
        let Op::Apply(symbol) = terms.op(term) else { return None };
        self.functions.get(&symbol).copied()
    }

    /// The axioms that hold because the functions are defined by them.
    pub fn absorbed_axioms(&self) -> impl Iterator<Item = TermId> {
        self.functions.values().filter_map(|function| self.axioms.get(&function.definition)).flatten().copied()
    }

    /// Whether `equation` is the very definition of one of its sides.
    pub fn is_defined_by(&self, terms: &Terms, equation: TermId) -> bool {
        terms.orientations(equation).any(|(constant, body)| self.constants.get(&constant) == Some(&body))
    }

    /// Takes the functions of `other`, in place of any own ones for the same symbols.
    pub fn adopt_functions(&mut self, other: &Definitions) {
        self.functions.extend(&other.functions);
        self.axioms.extend(other.axioms.clone());
    }

    /// The recursive definitions, as formulas, oldest first. Other definitions may apply in them.
    pub fn recursive(&self) -> Vec<TermId> {
        let recursive = self.functions.values().filter(|function| function.is_recursive);
        let mut definitions: Vec<TermId> = recursive.map(|function| function.definition).collect();
        definitions.sort_unstable();
        definitions
    }

    /// Whether some function is not recursive.
    pub fn has_macros(&self) -> bool {
        self.functions.values().any(|function| !function.is_recursive)
    }

    /// `formulas` with its body in place of each function that is not recursive.
    pub fn expand(&self, terms: &mut Terms, formulas: &[TermId]) -> Vec<TermId> {
        if !self.has_macros() {
            return formulas.to_vec();
        }
        let mut done = HashMap::default();
        formulas.iter().map(|&formula| self.expand_one(terms, formula, &mut done)).collect()
    }

    /// `formulas` with its body in place of each defined constant.
    pub fn inline(&self, terms: &mut Terms, formulas: &[TermId]) -> Vec<TermId> {
        let mut done: HashMap<TermId, TermId> = HashMap::default();
        let mut pending: Vec<(TermId, bool)> = formulas.iter().map(|&formula| (formula, false)).collect();
        while let Some((term, is_expanded)) = pending.pop() {
            let body = self.constants.get(&term).copied();
            if is_expanded {
                let arguments: TermList = terms.arguments(term).iter().map(|part| done[part]).collect();
                done.insert(term, body.map_or_else(|| terms.with_arguments(term, &arguments), |body| done[&body]));
            } else if !done.contains_key(&term) {
                pending.push((term, true));
                pending.extend(terms.arguments(term).iter().chain(&body).map(|&part| (part, false)));
            }
        }
        formulas.iter().map(|formula| done[formula]).collect()
    }

    /// As [`Definitions::expand`], where `done` has the results for the terms that were met before.
    pub fn expand_one(&self, terms: &mut Terms, root: TermId, done: &mut HashMap<TermId, TermId>) -> TermId {
        for term in terms.subterms(&[root], |term| !done.contains_key(&term)) {
            let op = terms.op(term);
            let written = terms.argument_list(term);
            // A pattern that names such a function would match nothing.
            let stays = |part: &&TermId| terms.op(**part) != Op::Pattern || done[*part] == **part;
            let arguments: TermList = written.iter().filter(stays).map(|part| done[part]).collect();
            let result = match self.function(terms, term).filter(|function| !function.is_recursive) {
                Some(function) => {
                    let (parameters, body) = terms.binder(function.definition);
                    let body = with_stack(|| self.expand_one(terms, body, done));
                    match written.is_empty() {
                        true => terms.build(Op::Lambda, &[parameters[0], body]),
                        false => terms.substitute(body, &parameters, &arguments),
                    }
                }
                None if op == Op::Select && terms.op(arguments[0]) == Op::Lambda && arguments[0] != written[0] => {
                    terms.apply(arguments[0], arguments[1])
                }
                None => terms.with_arguments(term, &arguments),
            };
            done.insert(term, result);
        }
        done[&root]
    }
}
