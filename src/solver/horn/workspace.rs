//! What the engines share: lowered formulas over variables, and subqueries about them.
//!
//! A subquery sees each variable as a constant of its own.

use super::clauses::{Atom, Predicate};
use crate::base::collections::HashMap;
use crate::base::limits::{Budget, Reason};
use crate::base::tuning::tuning;
use crate::logic::evaluator::{Evaluator, Memory, Oracle};
use crate::logic::model::{Definitions, Model, Value, express};
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::signature;
use crate::logic::term::{SortId, TermId, TermList, Terms};
use crate::solver::subquery::{Reply, Role, Subquery, Subsolver};

pub struct Workspace<'a> {
    pub terms: &'a mut Terms,
    pub predicates: &'a [Predicate],
    budget: &'a Budget,
    subsolver: &'a mut (dyn Subsolver + 'static),
    cache: Cache,
    /// The ground term for each variable, and for each term that a subquery has seen.
    grounded: HashMap<TermId, TermId>,
    /// For variables followed by their values: what became of each term.
    instances: HashMap<Vec<TermId>, HashMap<TermId, TermId>>,
}

/// Values of all variables.
#[derive(Default)]
pub struct Valuation {
    model: Model,
    definitions: Definitions,
    memory: Memory,
}

pub enum Verdict {
    Sat(Box<Valuation>),
    /// With the assumptions that the refutation used.
    Unsat(Vec<TermId>),
}

impl<'a> Workspace<'a> {
    pub fn new(
        terms: &'a mut Terms,
        predicates: &'a [Predicate],
        budget: &'a Budget,
        subsolver: &'a mut (dyn Subsolver + 'static),
    ) -> Workspace<'a> {
        let (cache, grounded, instances) = Default::default();
        Workspace { terms, predicates, budget, subsolver, cache, grounded, instances }
    }

    pub fn rewriter(&mut self) -> Rewriter<'_> {
        signature::rewriter(self.terms, self.budget, &mut self.cache)
    }

    pub fn lower(&mut self, term: TermId) -> TermId {
        self.rewriter().lower(term, &Definitions::default())
    }

    pub fn and(&mut self, parts: &[TermId]) -> TermId {
        self.rewriter().and(parts)
    }

    pub fn or(&mut self, parts: &[TermId]) -> TermId {
        self.rewriter().or(parts)
    }

    pub fn not(&mut self, formula: TermId) -> TermId {
        self.rewriter().not(formula)
    }

    pub fn instantiate(&mut self, term: TermId, variables: &[TermId], values: &[TermId]) -> TermId {
        self.rewriter().instantiate(term, variables, values)
    }

    /// The same for many terms, of which the results are remembered.
    pub fn instantiate_all(&mut self, terms: &[TermId], variables: &[TermId], values: &[TermId]) -> Vec<TermId> {
        let known = self.instances.entry([variables, values].concat()).or_default();
        let mut rewriter = signature::rewriter(self.terms, self.budget, &mut self.cache);
        terms
            .iter()
            .map(|&term| *known.entry(term).or_insert_with(|| rewriter.instantiate(term, variables, values)))
            .collect()
    }

    /// A term in the parameters of a predicate, at the arguments of `atom`.
    pub fn at(&mut self, term: TermId, atom: &Atom) -> TermId {
        self.instantiate_all(&[term], &self.predicates[atom.predicate].parameters, &atom.arguments)[0]
    }

    pub fn equalities(&mut self, left: &[TermId], right: &[TermId]) -> Vec<TermId> {
        left.iter().zip(right).map(|(&left, &right)| self.rewriter().equal(left, right)).collect()
    }

    pub fn fresh_copies(&mut self, terms: &[TermId]) -> TermList {
        terms.iter().map(|&term| self.terms.fresh_variable(self.terms.sort(term))).collect()
    }

    pub fn switch(&mut self) -> TermId {
        self.terms.fresh_variable(SortId::BOOL)
    }

    /// A new variable that has the value of `term` in every valuation.
    pub fn alias(&mut self, term: TermId) -> TermId {
        let (variable, ground) = (self.terms.fresh_variable(self.terms.sort(term)), self.ground(term));
        self.grounded.insert(variable, ground);
        variable
    }

    fn ground(&mut self, term: TermId) -> TermId {
        if let Some(&known) = self.grounded.get(&term) {
            return known;
        }
        let variables = TermList::from_slice(self.terms.free_variables(term));
        let constant = |&variable: &TermId| {
            *self
                .grounded
                .entry(variable)
                .or_insert_with(|| self.terms.fresh_constant("state", self.terms.sort(variable)))
        };
        let constants: TermList = variables.iter().map(constant).collect();
        let ground = self.terms.substitute(term, &variables, &constants);
        self.grounded.insert(term, ground);
        ground
    }

    /// The work of all subqueries so far.
    pub fn work(&self) -> u64 {
        self.subsolver.work()
    }

    pub fn open(&mut self, role: Role, formulas: &[TermId]) -> Box<dyn Subquery> {
        let mut subquery = self.subsolver.open(role);
        self.assert(&mut *subquery, formulas);
        subquery
    }

    pub fn assert(&mut self, subquery: &mut dyn Subquery, formulas: &[TermId]) {
        subquery.assert(&formulas.iter().map(|&formula| self.ground(formula)).collect::<Vec<_>>());
    }

    /// None if the `allowance` is spent. The same call then goes on from there.
    pub fn check_for(
        &mut self,
        subquery: &mut dyn Subquery,
        assumptions: &[TermId],
        allowance: u64,
    ) -> Result<Option<Verdict>, Reason> {
        let ground: Vec<TermId> = assumptions.iter().map(|&assumption| self.ground(assumption)).collect();
        Ok(match subquery.check(self.terms, &ground, allowance)? {
            Reply::Sat(model, definitions) => {
                Some(Verdict::Sat(Box::new(Valuation { model, definitions, memory: Memory::default() })))
            }
            Reply::Unsat(mut core) => {
                core.sort_unstable();
                let used = assumptions.iter().zip(ground).filter(|(_, ground)| core.binary_search(ground).is_ok());
                Some(Verdict::Unsat(used.map(|(&assumption, _)| assumption).collect()))
            }
            Reply::Paused => None,
            Reply::Unknown => return Err(Reason::Incomplete),
        })
    }

    pub fn check(&mut self, subquery: &mut dyn Subquery, assumptions: &[TermId]) -> Result<Verdict, Reason> {
        self.check_for(subquery, assumptions, tuning().horn_query_work)?.ok_or(Reason::Incomplete)
    }

    /// A valuation of the assertions and the assumptions, if they have one.
    pub fn solve(
        &mut self,
        subquery: &mut dyn Subquery,
        assumptions: &[TermId],
    ) -> Result<Option<Box<Valuation>>, Reason> {
        Ok(if let Verdict::Sat(valuation) = self.check(subquery, assumptions)? { Some(valuation) } else { None })
    }

    pub fn value(&mut self, valuation: &mut Valuation, term: TermId) -> Result<Value, Reason> {
        let ground = self.ground(term);
        let oracle: &mut dyn Oracle = self.subsolver;
        let mut evaluator = Evaluator::new(self.terms, &valuation.model, &valuation.definitions, oracle, self.budget);
        evaluator.memory = std::mem::take(&mut valuation.memory);
        let value = evaluator.evaluate(ground);
        valuation.memory = evaluator.memory;
        value
    }

    pub fn holds(&mut self, valuation: &mut Valuation, formula: TermId) -> Result<bool, Reason> {
        Ok(self.value(valuation, formula)?.is_true())
    }

    pub fn values(&mut self, valuation: &mut Valuation, terms: &[TermId]) -> Result<Vec<Value>, Reason> {
        terms.iter().map(|&term| self.value(valuation, term)).collect()
    }

    /// Lowered terms for values of the same sorts as `like`.
    pub fn express(&mut self, values: &[Value], like: &[TermId]) -> TermList {
        let express = |(value, &like): (&Value, &TermId)| {
            let term = express(self.terms, value, self.terms.sort(like));
            self.lower(term)
        };
        values.iter().zip(like).map(express).collect()
    }

    /// Runs `work` with an evaluator in which the `variables` have these values, and no symbol has any.
    pub fn evaluate<R>(&mut self, variables: &[TermId], values: &[Value], work: impl FnOnce(&mut Evaluator) -> R) -> R {
        let (model, definitions) = Default::default();
        let mut evaluator = Evaluator::new(self.terms, &model, &definitions, self.subsolver, self.budget);
        variables.iter().zip(values).for_each(|(&variable, value)| evaluator.bind(variable, value.clone()));
        work(&mut evaluator)
    }
}
