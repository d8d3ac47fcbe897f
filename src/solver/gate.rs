//! The one way to `sat`. Whichever strategy, repair or thread found a model, the user's own assertions and assumptions
//! are evaluated in it here, with the laws of their symbols.
//!
//! Two things are trusted and not evaluated: an axiom that is the model's definition of its function, and an equation
//! that is the model's definition of a set. Preprocessing makes a definition only if it has a solution.

use super::laws::{Laws, rests_on_stand_in};
use super::nested::Nested;
use super::procedure::Outcome;
use super::{Answer, Solver};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::tuning::tuning;
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::{Definitions, Model, table_key};
use crate::logic::normal::Normaliser;
use crate::logic::term::{Op, TermId, TermList, Terms};
use std::rc::Rc;

impl Solver {
    /// The answer that `outcome` comes to.
    pub(super) fn answer(&mut self, outcome: Outcome, assumptions: &[TermId], budget: &Rc<Budget>) -> Answer {
        match outcome {
            Outcome::Refuted => Answer::Unsat,
            Outcome::Unknown(reason) => Answer::Unknown(reason),
            Outcome::Model => match self.limited(budget, |solver| solver.has_true_model(assumptions, budget)) {
                Ok(true) => Answer::Sat,
                Ok(false) => {
                    self.procedure.statistics.add("rejected-models", 1);
                    Answer::Unknown(Reason::Incomplete)
                }
                Err(reason) => {
                    self.procedure.statistics.add("unconfirmed-models", 1);
                    Answer::Unknown(reason)
                }
            },
        }
    }

    fn has_true_model(&mut self, assumptions: &[TermId], budget: &Rc<Budget>) -> Result<bool, Reason> {
        let terms = &mut self.terms;
        let oracle = &mut Nested::new(budget.clone());
        let cached = self.procedure.known_true();
        let formulas = [&self.assertions[cached..], assumptions].concat();
        let laws = Laws::of(terms, &formulas);
        let (model, definitions) = self.procedure.model(terms, budget, oracle).ok_or(Reason::Incomplete)?;
        let holds = if cached == 0 {
            satisfies(terms, model, definitions, &laws, &formulas, oracle, budget)?
        } else {
            // Completing the model for new laws would put the cached assertions in doubt.
            let evaluator = &mut Evaluator::new(terms, model, definitions, oracle, budget);
            laws.are_none() && Judge::new(evaluator).all_hold(&formulas)?
        };
        if terms.sorts.has_foreign() && rests_on_stand_in(terms, model, &[&self.assertions, assumptions].concat()) {
            return Err(Reason::Incomplete);
        }
        Ok(holds)
    }
}

/// Whether `formulas` and their `laws` hold in `model`, once its sorts have grown to hold the elements that they name.
pub(super) fn satisfies(
    terms: &mut Terms,
    model: &mut Model,
    definitions: &Definitions,
    laws: &Laws,
    formulas: &[TermId],
    oracle: &mut dyn Oracle,
    budget: &Budget,
) -> Result<bool, Reason> {
    model.tables.retain(|key, _| !laws.lacks_order(terms, key.0));
    let formulas = [formulas, &laws.formulas(terms)].concat();
    for _ in 0..tuning().gate_rounds {
        let mut evaluator = Evaluator::new(terms, model, definitions, oracle, budget);
        let mut judge = Judge::new(&mut evaluator);
        let holds = judge.all_hold(&formulas)? && judge.has_universes(laws)?;
        let Some(needs) = judge.evaluator.needs.take() else { break };
        if !model.cover(needs) {
            return Ok(holds && model.is_well_sorted(terms));
        }
    }
    Ok(false)
}

/// The truth of `formula` as the gate finds it, which may reach further than plain evaluation.
pub(super) fn truth(evaluator: &mut Evaluator, formula: TermId) -> Result<bool, Reason> {
    let mut judge = Judge::new(evaluator);
    judge.expand_axioms(&[formula]);
    judge.holds(formula)
}

/// Evaluates formulas, with the help of what the search has left in the model.
struct Judge<'a, 'b> {
    evaluator: &'a mut Evaluator<'b>,
    /// The formulas that have been found true, and the axioms that the definitions absorb.
    established: HashSet<TermId>,
    /// The terms with their macros expanded, if the model has macros.
    expansions: Option<HashMap<TermId, TermId>>,
    normaliser: Normaliser,
}

impl<'a, 'b> Judge<'a, 'b> {
    fn new(evaluator: &'a mut Evaluator<'b>) -> Self {
        let established = evaluator.definitions.absorbed_axioms().collect();
        let expansions = evaluator.definitions.has_macros().then(HashMap::default);
        Judge { evaluator, established, expansions, normaliser: Normaliser::default() }
    }

    fn all_hold(&mut self, formulas: &[TermId]) -> Result<bool, Reason> {
        self.expand_axioms(formulas);
        for &formula in formulas {
            if !self.holds(formula)? {
                tracing::warn!("the model fails {}", self.evaluator.terms.show(formula));
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has_universes(&mut self, laws: &Laws) -> Result<bool, Reason> {
        for &sort in &laws.universes {
            if !self.evaluator.has_whole_universe(sort)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A subquery may have absorbed an axiom in which some macros were expanded. With all expanded, it is the user's.
    fn expand_axioms(&mut self, formulas: &[TermId]) {
        if self.expansions.is_none() {
            return;
        }
        let written: HashSet<TermId> = formulas.iter().flat_map(|&it| self.evaluator.terms.conjuncts(it)).collect();
        for axiom in self.evaluator.definitions.absorbed_axioms().filter(|axiom| !written.contains(axiom)) {
            let expanded = self.expand(axiom);
            let normal = self.normal(expanded);
            self.established.insert(normal);
        }
    }

    fn normal(&mut self, formula: TermId) -> TermId {
        self.normaliser.normal(self.evaluator.terms, formula)
    }

    fn expand(&mut self, formula: TermId) -> TermId {
        let Some(expansions) = &mut self.expansions else { return formula };
        self.evaluator.definitions.expand_one(self.evaluator.terms, formula, expansions)
    }

    fn holds(&mut self, formula: TermId) -> Result<bool, Reason> {
        // Most formulas have no quantifier, and so no use for hints.
        if self.expansions.is_none() && self.evaluator.terms.binder_height(formula) == 0 {
            return self.evaluator.holds(formula);
        }
        if self.established.contains(&formula) {
            return Ok(true);
        }
        for conjunct in self.evaluator.terms.conjuncts(formula) {
            if !self.established.contains(&conjunct) && !with_stack(|| self.conjunct_holds(conjunct))? {
                return Ok(false);
            }
        }
        self.established.insert(formula);
        Ok(true)
    }

    /// The definitions and the later witnesses were made for the normal form. It stands in for a conjunct that is
    /// such an axiom, or that is out of reach as it is written.
    fn conjunct_holds(&mut self, conjunct: TermId) -> Result<bool, Reason> {
        if !self.evaluator.definitions.axioms.is_empty() {
            let normal = self.normal(conjunct);
            if self.established.contains(&normal) {
                return Ok(true);
            }
        }
        let truth = self.holds_as_written(conjunct);
        match truth.is_err_and(|reason| reason == Reason::Incomplete).then(|| self.normal(conjunct)) {
            Some(normal) if normal != conjunct => self.holds_as_written(normal),
            _ => truth,
        }
    }

    fn holds_as_written(&mut self, conjunct: TermId) -> Result<bool, Reason> {
        if self.has_witnesses(conjunct)? {
            return Ok(true);
        }
        if let Some(consequence) = self.activated(conjunct)? {
            return self.holds(consequence);
        }
        match self.expand(conjunct) {
            expanded if expanded == conjunct => self.evaluator.holds(conjunct),
            expanded => self.holds(expanded),
        }
    }

    /// Whether `literal` is existential, and true at the constants of one of its Skolemisations.
    fn has_witnesses(&mut self, literal: TermId) -> Result<bool, Reason> {
        let Evaluator { terms, model, definitions, .. } = &mut *self.evaluator;
        let Some((variables, body)) = terms.as_existential(literal) else { return Ok(false) };
        let has_value = |&witness: &TermId| {
            model.tables.contains_key(&table_key(terms, witness)) || definitions.constants.contains_key(&witness)
        };
        let mut hints: Vec<&TermList> = terms.witnesses(literal).iter().collect();
        hints.sort_by_key(|witnesses| witnesses.iter().any(has_value));
        let hints: Vec<TermList> = hints.into_iter().rev().take(tuning().gate_witnesses).cloned().collect();
        for witnesses in hints {
            let instance = self.evaluator.terms.substitute(body, &variables, &witnesses);
            if within_reach(self.holds(instance))? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What a clause of two parts comes to, if one of them is a Boolean constant whose value leaves it to the other.
    fn activated(&mut self, clause: TermId) -> Result<Option<TermId>, Reason> {
        let terms = &*self.evaluator.terms;
        let is_switch =
            |part: TermId| terms.is_constant(terms.unsigned(part).0) && terms.sort(part) == terms.sort(clause);
        let (switch, activates, rest) = match (terms.op(clause), terms.arguments(clause)) {
            (Op::Implies, &[switch, rest]) if is_switch(switch) => (switch, true, rest),
            (Op::Or, &[switch, rest] | &[rest, switch]) if is_switch(switch) => (switch, false, rest),
            (Op::Equal, &[switch, rest] | &[rest, switch]) if is_switch(switch) => (switch, true, rest),
            _ => return Ok(None),
        };
        Ok((self.evaluator.holds(switch)? == activates).then_some(rest))
    }
}
