//! Reading the last query's model.

use super::Solver;
use super::gate;
use super::laws::{Laws, rests_on_stand_in, sees_stand_in};
use super::nested::Nested;
use crate::base::limits::{Budget, Reason, within_reach};
use crate::logic::evaluator::{Evaluator, Memory};
use crate::logic::model::{Value, express, express_application, symbol_key};
use crate::logic::term::{Op, SortId, SymbolId, TermId};
use std::fmt;
use std::mem::take;
use std::rc::Rc;

/// Why a model can give some terms no values.
pub enum Misfit {
    /// They name an element that it has no room for.
    Element,
    StandIn,
}

impl fmt::Display for Misfit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Misfit::Element => "the term names an element that the model does not have",
            Misfit::StandIn => "the term ranges over a sort whose theory is not supported",
        })
    }
}

impl Solver {
    pub(super) fn evaluate<R>(&mut self, work: impl FnOnce(&mut Evaluator) -> Result<R, Reason>) -> Result<R, Reason> {
        let budget = &Rc::new(Budget::start(&self.options.limits));
        self.limited(budget, |Solver { terms, procedure, .. }| {
            let oracle = &mut Nested::new(budget.clone());
            let (model, definitions) = procedure.model(terms, budget, oracle).ok_or(Reason::Incomplete)?;
            work(&mut Evaluator::new(terms, model, definitions, oracle, budget))
        })
    }

    /// Extends the last model so that it obeys the laws of terms that its query may not have had. A front end calls
    /// this before it asks for the values of the user's terms.
    pub fn admit(&mut self, roots: &[TermId]) -> Result<Option<Misfit>, Reason> {
        // A function as a whole is given by its table.
        let roots: Vec<TermId> = roots.iter().copied().filter(|&root| self.terms.as_function(root).is_none()).collect();
        let laws = Laws::of(&self.terms, &roots);
        if sees_stand_in(&self.terms, &roots) {
            return Ok(Some(Misfit::StandIn));
        }
        let budget = &Rc::new(Budget::start(&self.options.limits));
        if !laws.elements.is_empty() && !self.is_model_read && !self.make_room(&laws.elements, budget)? {
            return Ok(Some(Misfit::Element));
        }
        for &sort in &laws.universes {
            let universe = self.evaluate(|evaluator| evaluator.least_universe(sort))?;
            let model = self.procedure.model(&mut self.terms, budget, &mut Nested::new(budget.clone()));
            model.ok_or(Reason::Incomplete)?.0.tables.insert((Op::SetUniverse, sort), universe.into());
            self.procedure.values_read = Memory::default();
        }
        Ok(None)
    }

    /// Whether the model has these numbered `elements`, or stays a model when its sorts grow to hold them.
    fn make_room(&mut self, elements: &[TermId], budget: &Rc<Budget>) -> Result<bool, Reason> {
        let needs = self.evaluate(|evaluator| {
            elements.iter().try_for_each(|&element| evaluator.evaluate(element).map(drop))?;
            Ok(evaluator.needs.take())
        })?;
        let Some(needs) = needs else { return Ok(false) };
        let terms = &mut self.terms;
        let oracle = &mut Nested::new(budget.clone());
        let (model, definitions) = self.procedure.model(terms, budget, oracle).ok_or(Reason::Incomplete)?;
        if needs.iter().all(|(&sort, needed)| *needed <= model.size(sort)) {
            return Ok(true);
        }
        let mut larger = model.clone();
        let definitions = definitions.clone();
        larger.cover(needs);
        let formulas = [&self.assertions[..], &self.assumptions].concat();
        let laws = Laws::of(terms, &formulas);
        let holds = gate::satisfies(terms, &mut larger, &definitions, &laws, &formulas, oracle, budget);
        if within_reach(holds)? != Some(true) || rests_on_stand_in(terms, &larger, &formulas) {
            return Ok(false);
        }
        self.procedure.adopt_model(larger, definitions);
        Ok(true)
    }

    /// The value of a closed term in the last query's model, for a front end with a notation of its own.
    pub fn plain_value(&mut self, term: TermId) -> Result<Value, Reason> {
        self.is_model_read = true;
        self.evaluate(|evaluator| evaluator.evaluate(term))
    }

    /// The value of a closed term in the last query's model, as a term in the form that
    /// `get-model` prints. After `unknown` it comes from the last candidate, if there was one.
    pub fn value(&mut self, term: TermId) -> Result<TermId, Reason> {
        self.is_model_read = true;
        if let Some(symbol) = self.terms.as_function(term) {
            let (parameters, body) = self.interpretation(symbol)?;
            return Ok(self.terms.abstraction(&parameters, body));
        }
        let known = take(&mut self.procedure.values_read);
        let (value, known) = self.evaluate(|evaluator| {
            evaluator.memory = known;
            let expanded = evaluator.expand(term);
            let is_formula = evaluator.terms.sort(term) == SortId::BOOL;
            let value = match evaluator.describe(expanded) {
                Err(Reason::Incomplete) if is_formula => gate::truth(evaluator, term).map(TermId::from_bool),
                value => value,
            };
            Ok((value?, take(&mut evaluator.memory)))
        })?;
        self.procedure.values_read = known;
        Ok(value)
    }

    /// The parameters and the body that define `symbol` in the last query's model.
    pub fn interpretation(&mut self, symbol: SymbolId) -> Result<(Vec<TermId>, TermId), Reason> {
        self.is_model_read = true;
        let sorts = self.terms.symbol(symbol).parameters.clone();
        let result = self.terms.symbol(symbol).result;
        if sorts.is_empty() {
            let constant = self.terms.build(Op::Apply(symbol), &[]);
            return Ok((Vec::new(), self.value(constant)?));
        }
        let parameters: Vec<TermId> = sorts.iter().map(|&sort| self.terms.fresh_variable(sort)).collect();
        let body = self.evaluate(|evaluator| {
            if let Some(function) = evaluator.definitions.functions.get(&symbol) {
                let (variables, body) = evaluator.terms.binder(function.definition);
                let body = evaluator.terms.substitute(body, &variables, &parameters);
                return evaluator.spell_out(body);
            }
            let simplest = evaluator.domains().simplest(result);
            Ok(match evaluator.model.tables.get(&symbol_key(evaluator.terms, symbol)) {
                Some(table) => express_application(evaluator.terms, table, &parameters, result),
                None => express(evaluator.terms, &simplest, result),
            })
        })?;
        Ok((parameters, body))
    }
}
