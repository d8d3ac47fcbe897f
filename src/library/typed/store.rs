//! A solver of the engine, with the translation of the caller's terms into its own.
//!
//! Invariant: the solver frees no term that was translated, so the maps never go stale, and a model stays readable.

use super::error::{Result, without_place};
use super::function::{Function, Role, needs_sort};
use super::sort::{Sort, SortKind};
use super::sort_map::SortMap;
use super::term::{Binder, BinderKind, Form, Term};
use super::walk::{Fold, Visit};
use crate::base::collections::HashMap;
use crate::base::number::Number;
use crate::languages::smtlib::{Environment, Operator};
use crate::logic::term::{Hints, Mark, Op, Origin, SortId, Symbol, SymbolId, TermId, TermList};
use crate::solver::Solver;
use std::sync::{Arc, Mutex};

#[derive(Default)]
pub struct Store {
    pub solver: Solver,
    pub sorts: SortMap,
    /// The caller's function for each symbol, and term for each id that has been lifted.
    pub functions: HashMap<SymbolId, Function>,
    pub lifted: HashMap<TermId, Term>,
    /// About how many of the solver's terms no assertion needs any more.
    pub garbage: usize,
    environment: Environment,
    operators: HashMap<String, Operator>,
    symbols: HashMap<Function, SymbolId>,
    ids: HashMap<Term, TermId>,
}

/// The store of a solver, which its models share.
pub type Shared = Arc<Mutex<Store>>;

impl Store {
    /// How many terms, symbols and sorts the solver has.
    pub fn size(&self) -> usize {
        self.solver.terms.items_since(Mark::EMPTY)
    }

    pub fn sort_id(&mut self, sort: &Sort) -> SortId {
        self.sorts.id(&mut self.solver.terms, sort)
    }

    /// The symbol of a declared or a recursive function.
    pub fn symbol(&mut self, function: &Function) -> SymbolId {
        if let Some(&symbol) = self.symbols.get(function) {
            return symbol;
        }
        let parameters = function.domain().iter().map(|sort| self.sort_id(sort)).collect();
        let result = self.sort_id(function.range());
        let origin = if function.role() == Role::Declared { Origin::Declared } else { Origin::Auxiliary };
        let symbol =
            self.solver.terms.add_symbol(Symbol { name: function.name().to_owned(), parameters, result, origin });
        self.symbols.insert(function.clone(), symbol);
        self.functions.insert(symbol, function.clone());
        symbol
    }

    /// The id of a closed term.
    pub fn id(&mut self, term: &Term) -> Result<TermId> {
        if let Some(&id) = self.ids.get(term) {
            return Ok(id);
        }
        term.expect_closed("this term")?;
        Translation { store: self, scopes: Vec::new() }.fold(term, None)
    }

    pub fn ids(&mut self, terms: &[Term]) -> Result<Vec<TermId>> {
        terms.iter().map(|term| self.id(term)).collect()
    }

    /// The definition of a recursive function, as a term with the operator `Definition`. None for a constant.
    pub fn definition(&mut self, function: &Function) -> Result<Option<TermId>> {
        let axiom = self.id(&function.axiom()?)?;
        let terms = &mut self.solver.terms;
        let Op::Forall(count) = terms.op(axiom) else { return Ok(None) };
        let (parameters, equation) = terms.binder(axiom);
        let sides = terms.argument_list(equation);
        Ok(Some(terms.build(Op::Definition(count), &[&parameters[..], &[sides[1], sides[0]]].concat())))
    }

    pub fn apply(&mut self, function: &Function, arguments: &mut [TermId]) -> Result<TermId> {
        let sort = self.sort_id(function.range());
        let op = match function.role() {
            Role::Declared | Role::Recursive => Op::Apply(self.symbol(function)),
            Role::Constructor(position) => Op::Construct(position),
            Role::Selector(position, field) => Op::Field(position, field),
            Role::Tester(position) => Op::Test(position),
            Role::Element => Op::Abstract,
            Role::BuiltIn => {
                let name = function.name();
                if !self.operators.contains_key(name) {
                    self.operators.insert(name.to_owned(), Operator::parse(name).map_err(without_place)?);
                }
                let sort = needs_sort(name).then_some(sort);
                let applied = self.environment.apply(&mut self.solver.terms, &self.operators[name], sort, arguments);
                return applied.map_err(without_place);
            }
        };
        Ok(self.solver.terms.make(op, arguments, sort))
    }

    fn literal(&mut self, value: Number, sort: &Sort) -> TermId {
        let id = self.sort_id(sort);
        match sort.kind() {
            SortKind::Int | SortKind::Real => self.solver.terms.number(value, id),
            _ => self.solver.terms.bits(value, id),
        }
    }

    fn string(&mut self, text: &str) -> TermId {
        let sort = self.sort_id(&Sort::string());
        let terms = &mut self.solver.terms;
        let item = |character: char| terms.bits(i64::from(u32::from(character)).into(), SortId::CHARACTER);
        let items: Vec<TermId> = text.chars().map(item).collect();
        terms.sequence(&items, sort)
    }

    /// `parts` are the body and the terms of the patterns.
    fn binder(&mut self, binder: &Binder, variables: &[TermId], parts: &[TermId]) -> TermId {
        let terms = &mut self.solver.terms;
        let op = match binder.kind {
            BinderKind::Lambda => return terms.abstraction(variables, parts[0]),
            BinderKind::Forall => Op::Forall,
            BinderKind::Exists => Op::Exists,
        };
        let mut arguments = [variables, &parts[..1]].concat();
        let mut rest = &parts[1..];
        for &length in &binder.patterns {
            arguments.push(terms.build(Op::Pattern, &rest[..length]));
            rest = &rest[length..];
        }
        let quantifier = terms.build(op(variables.len() as u32), &arguments);
        let weight = binder.weight.clamp(1, u16::MAX.into());
        terms.give_hints(quantifier, Hints { name: binder.name.clone(), weight, shunned: Vec::new() });
        quantifier
    }
}

/// A position in [`Translation::scopes`], or none outside all binders.
type Scope = Option<usize>;

struct Translation<'a> {
    store: &'a mut Store,
    /// The variables of each binder that was entered, with the scope around it.
    scopes: Vec<(TermList, Scope)>,
}

impl Fold for Translation<'_> {
    type Scope = Scope;
    type Output = TermId;

    fn enter(&mut self, term: &Term, scope: Scope) -> Result<Visit<Scope, TermId>> {
        if let Some(&id) = self.store.ids.get(term) {
            return Ok(Visit::Done(id));
        }
        let Form::Binder(binder) = term.form() else { return Ok(Visit::Descend(scope)) };
        let sorts: Vec<SortId> = binder.variables.iter().map(|(_, sort)| self.store.sort_id(sort)).collect();
        let variables = sorts.into_iter().map(|sort| self.store.solver.terms.fresh_variable(sort)).collect();
        self.scopes.push((variables, scope));
        Ok(Visit::Descend(Some(self.scopes.len() - 1)))
    }

    fn leave(&mut self, term: &Term, scope: Scope, mut parts: Vec<TermId>) -> Result<TermId> {
        let mut around = std::iter::successors(scope, |&inner| self.scopes[inner].1).map(|at| &self.scopes[at].0);
        let id = match term.form() {
            Form::Apply(function) => self.store.apply(function, &mut parts)?,
            Form::Number(value) => self.store.literal(value.clone().into(), term.sort()),
            Form::String(text) => self.store.string(text),
            Form::Binder(binder) => self.store.binder(binder, around.next().expect("it was entered"), &parts),
            Form::Variable(index) => {
                *around.flat_map(|variables| variables.iter().rev()).nth(*index as usize).expect("the root is closed")
            }
        };
        if term.is_closed() {
            self.store.ids.insert(term.clone(), id);
        }
        Ok(id)
    }
}
