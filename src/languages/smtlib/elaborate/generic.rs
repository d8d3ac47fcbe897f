//! The sort parameters of SMT-LIB 2.7.
//!
//! A command with a parameter in it is elaborated once, with a declared sort standing for the
//! parameter. Each use then gets a copy at its own sorts.
//!
//! Invariant: a generic symbol has one instance for each list of sorts. A generic assertion is
//! never asserted itself: a query assumes its instances at the sorts at which its symbols are used.

use super::families::Bindings;
use super::fit::Call;
use super::{Elaborator, Meaning, SortMeaning};
use crate::base::collections::{HashMap, HashSet};
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::statement::Command;
use crate::languages::smtlib::syntax::TokenId;
use crate::logic::term::{Op, Origin, SortId, Symbol, SymbolId, TermId, Terms};
use std::sync::Arc;

/// How often the instances of assertions may call for further ones, and how many each may have.
const MOST_ROUNDS: usize = 3;
const MOST_INSTANCES: usize = 256;

/// Each parameter with the sort that it stands for.
type Assignment = Vec<(SortId, SortId)>;

pub struct Generic {
    parameters: Vec<SortId>,
    meaning: Meaning,
}

struct Instance {
    generic: SymbolId,
    symbol: SymbolId,
    /// How many scopes must stay open for it to last.
    depth: u64,
}

#[derive(Default)]
pub struct Generics {
    /// The sorts that stand for parameters, ascending.
    parameters: Vec<SortId>,
    /// Each generic symbol is listed as its own first instance.
    instances: Vec<Instance>,
    /// Each with its depth.
    assertions: Vec<(TermId, u64)>,
}

/// How many instances and assertions there are.
#[derive(Clone, Copy)]
pub struct Count(usize, usize);

impl Count {
    pub fn total(self) -> usize {
        self.0 + self.1
    }
}

impl Generics {
    pub fn count(&self) -> Count {
        Count(self.instances.len(), self.assertions.len())
    }

    pub fn truncate(&mut self, Count(instances, assertions): Count) {
        self.instances.truncate(instances);
        self.assertions.truncate(assertions);
    }

    pub fn leave(&mut self, depth: u64) {
        self.instances.retain(|instance| instance.depth <= depth);
        self.assertions.retain(|assertion| assertion.1 <= depth);
    }

    /// The sorts from `first` on were freed.
    pub fn forget_sorts(&mut self, first: SortId) {
        self.parameters.retain(|&parameter| parameter < first);
    }

    pub fn drop_assertions(&mut self) {
        self.assertions.clear();
    }

    pub fn has_assertion(&self) -> bool {
        !self.assertions.is_empty()
    }

    /// The instances of declared symbols at sorts that hold no parameter.
    pub fn instances<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = SymbolId> + 'a {
        let is_shown = |&symbol: &SymbolId| {
            terms.symbol(symbol).origin == Origin::Declared
                && self.parameters_in(terms, rank_of(terms, symbol)).is_empty()
        };
        self.instances.iter().map(|instance| instance.symbol).filter(is_shown)
    }

    fn parameters_in(&self, terms: &Terms, mut sorts: Vec<SortId>) -> Vec<SortId> {
        let mut seen = HashSet::default();
        let mut found = Vec::new();
        while let Some(sort) = sorts.pop() {
            if seen.insert(sort) {
                found.extend(self.parameters.binary_search(&sort).map(|_| sort));
                sorts.extend(&terms.sorts[sort].arguments);
            }
        }
        found
    }

    fn parameters_of(&self, terms: &Terms, roots: &[TermId]) -> Vec<SortId> {
        self.parameters_in(terms, terms.subterms(roots, |_| true).into_iter().map(|term| terms.sort(term)).collect())
    }

    fn generic_of(&self, symbol: SymbolId) -> Option<SymbolId> {
        self.instances.iter().find(|instance| instance.symbol == symbol).map(|instance| instance.generic)
    }
}

/// The sorts of the parameters of `symbol`, and last that of its result.
fn rank_of(terms: &Terms, symbol: SymbolId) -> Vec<SortId> {
    [&terms.symbol(symbol).parameters[..], &[terms.symbol(symbol).result]].concat()
}

impl Elaborator<'_> {
    pub(super) fn declare_sort_parameter(&mut self, name: TokenId) -> Result<Command> {
        let sort = self.terms.sorts.declare(self.text(name), Vec::new());
        self.bind_sort(name, SortMeaning::Parameter(sort))?;
        self.environment.generics.parameters.push(sort);
        Ok(Command::Declare)
    }

    /// `meaning` as a generic one, if a parameter occurs in its rank.
    pub(super) fn generalised(&mut self, meaning: Meaning) -> Meaning {
        let generics = &self.environment.generics;
        let rank = (!generics.parameters.is_empty()).then(|| self.rank(&meaning)).flatten();
        let parameters = rank.map(|rank| generics.parameters_in(self.terms, [rank.0, vec![rank.1]].concat()));
        let Some(parameters) = parameters.filter(|parameters| !parameters.is_empty()) else { return meaning };
        if let Meaning::Declared(symbol) | Meaning::Recursive(symbol) = meaning {
            let depth = self.environment.binding_depth();
            self.environment.generics.instances.push(Instance { generic: symbol, symbol, depth });
        }
        Meaning::Generic(Arc::new(Generic { parameters, meaning }))
    }

    /// Keeps `formula` for the queries if a parameter occurs in it, and tells whether one does.
    pub(super) fn keep_if_generic(&mut self, formula: TermId) -> bool {
        let generics = &mut self.environment.generics;
        let is_generic = !generics.parameters.is_empty() && !generics.parameters_of(self.terms, &[formula]).is_empty();
        generics.assertions.extend(is_generic.then_some((formula, self.environment.depth)));
        is_generic
    }

    pub(super) fn apply_generic(
        &mut self,
        call: &Call,
        generic: &Generic,
        sort: Option<SortId>,
        arguments: &mut [TermId],
    ) -> Result<TermId> {
        let (sorts, result) = self.rank(&generic.meaning).ok_or_else(|| self.needs_sort(call))?;
        let mut templates = self.templates(&generic.parameters, &[sorts, vec![result]].concat());
        let result = templates.pop().unwrap_or(result);
        let mut bindings = self.fit(call, arguments, &templates)?;
        if let Some(sort) = sort {
            self.environment.families.unify(&self.terms.sorts, result, sort, &mut bindings);
        }
        let assignment = assignment(&generic.parameters, bindings).ok_or_else(|| self.needs_sort(call))?;
        let meaning = match generic.meaning {
            Meaning::Declared(symbol) | Meaning::Recursive(symbol) => {
                Meaning::Declared(self.symbol_at(symbol, &assignment))
            }
            Meaning::Defined(ref parameters, body) => {
                let mut copies = self.terms_at(&[&parameters[..], &[body]].concat(), &assignment)?;
                let body = copies.pop().unwrap_or(body);
                Meaning::Defined(copies.into(), body)
            }
            ref other => other.clone(),
        };
        self.finish_sorts(call.token)?;
        self.apply_meaning(call, &meaning, sort, arguments)
    }

    /// `sorts` with placeholders for `parameters`.
    fn templates(&mut self, parameters: &[SortId], sorts: &[SortId]) -> Vec<SortId> {
        let placeholders: Assignment = parameters.iter().copied().zip(self.placeholders(parameters.len())).collect();
        sorts.iter().map(|&sort| self.sort_at(sort, &placeholders)).collect()
    }

    fn sort_at(&mut self, sort: SortId, assignment: &Assignment) -> SortId {
        let image = |leaf| assignment.iter().find(|pair| pair.0 == leaf).map(|pair| pair.1);
        self.environment.families.replace(&mut self.terms.sorts, sort, &|_, leaf| image(leaf))
    }

    fn symbol_at(&mut self, symbol: SymbolId, assignment: &Assignment) -> SymbolId {
        let old = rank_of(self.terms, symbol);
        let mut rank: Vec<SortId> = old.iter().map(|&sort| self.sort_at(sort, assignment)).collect();
        if rank == old {
            return symbol;
        }
        let depth = self.environment.binding_depth();
        let generics = &mut self.environment.generics;
        let generic = generics.generic_of(symbol).unwrap_or(symbol);
        let is_wanted = |known: &&Instance| known.generic == generic && rank_of(self.terms, known.symbol) == rank;
        if let Some(known) = generics.instances.iter().find(is_wanted) {
            return known.symbol;
        }
        let result = rank.pop().unwrap_or(SortId::BOOL);
        let symbol = self.terms.add_symbol(Symbol { parameters: rank, result, ..self.terms.symbol(symbol).clone() });
        generics.instances.push(Instance { generic, symbol, depth });
        symbol
    }

    fn terms_at(&mut self, roots: &[TermId], assignment: &Assignment) -> Result<Vec<TermId>> {
        let mut copies: HashMap<TermId, TermId> = HashMap::default();
        for term in self.terms.subterms(roots, |_| true) {
            let sort = self.sort_at(self.terms.sort(term), assignment);
            self.finish_sorts(TokenId::VERB)?;
            let arguments: Vec<TermId> = self.terms.arguments(term).iter().map(|part| copies[part]).collect();
            let op = match self.terms.op(term) {
                Op::Apply(symbol) => Op::Apply(self.symbol_at(symbol, assignment)),
                op => op,
            };
            copies.insert(term, self.terms.make(op, &arguments, sort));
        }
        Ok(roots.iter().map(|root| copies[root]).collect())
    }

    /// The instances of the generic assertions that a query assumes.
    pub(super) fn generic_instances(&mut self) -> Result<Vec<TermId>> {
        let mut instances = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let known = self.environment.generics.instances.len();
            instances.clear();
            for (formula, _) in self.environment.generics.assertions.clone() {
                for assignment in self.assignments(formula) {
                    instances.extend(self.terms_at(&[formula], &assignment)?);
                }
            }
            if self.environment.generics.instances.len() == known {
                break;
            }
        }
        Ok(instances)
    }

    /// The sorts for its parameters at which `formula` speaks of a symbol's instance. A parameter that
    /// this leaves open stands for itself, as some sort of which nothing is known.
    fn assignments(&mut self, formula: TermId) -> Vec<Assignment> {
        let parameters = self.environment.generics.parameters_of(self.terms, &[formula]);
        let mut found = vec![Assignment::new()];
        for term in self.terms.subterms(&[formula], |_| true) {
            let Op::Apply(symbol) = self.terms.op(term) else { continue };
            let Some(generic) = self.environment.generics.generic_of(symbol) else { continue };
            let templates = self.templates(&parameters, &rank_of(self.terms, symbol));
            let (families, generics) = (&self.environment.families, &self.environment.generics);
            for instance in generics.instances.iter().filter(|instance| instance.generic == generic) {
                let mut bindings = Bindings::new();
                let mut pairs = templates.iter().zip(rank_of(self.terms, instance.symbol));
                if pairs.all(|(&template, sort)| families.unify(&self.terms.sorts, template, sort, &mut bindings)) {
                    let bound =
                        parameters.iter().zip(bindings).filter_map(|(&parameter, sort)| Some((parameter, sort?)));
                    let assignment: Assignment = bound.filter(|pair| pair.0 != pair.1).collect();
                    found.extend((found.len() < MOST_INSTANCES && !found.contains(&assignment)).then_some(assignment));
                }
            }
        }
        found
    }
}

/// None if `bindings` leaves a parameter open.
fn assignment(parameters: &[SortId], mut bindings: Bindings) -> Option<Assignment> {
    bindings.resize(parameters.len(), None);
    parameters.iter().zip(bindings).map(|(&parameter, sort)| Some((parameter, sort?))).collect()
}
