//! Evaluation in sampled models, within a ration of work.
//!
//! Invariant: a value is exact, or it is out of reach, which is no fault. Rations count steps and not
//! time, so the same things are out of reach on every run. An evaluation leaves no term behind.

use super::Tally;
use super::sample::Vocabulary;
use crate::base::limits::{Budget, Reason, within_reach};
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::{Definitions, Model, Value};
use crate::logic::term::{TermId, Terms};
use fastrand::Rng;
use std::cell::Cell;

/// What one value may cost: steps of the evaluator, and questions to its oracle.
const MOST_STEPS: u64 = 200_000;
const MOST_QUESTIONS: u32 = 16;
/// How many changes a walk towards the premises tries, for each premise and in all, and what it may cost.
const CHANGES_PER_PREMISE: usize = 16;
const MOST_CHANGES: usize = 128;
const WALK_WORK: u64 = 20_000;
/// Every batch gets the first rounds, each with a new model. Further ones follow while they are cheap.
pub const FIRST_ROUNDS: usize = 8;
const MOST_ROUNDS: usize = 40;
const FURTHER_WORK: u64 = 6_000;
/// How many steps a question, and the start of an evaluator, count for.
const QUESTION_WORK: u64 = 500;
const START_WORK: u64 = 10;

pub struct Trials<'a> {
    pub terms: &'a mut Terms,
    pub tally: &'a mut Tally,
    pub random: Rng,
    oracle: &'a mut dyn Oracle,
    budget: &'a Budget,
    /// The work of this batch since its first rounds.
    work: u64,
}

/// An evaluator in one model.
pub struct Trial<'a> {
    pub evaluator: Evaluator<'a>,
    questions: &'a Cell<u32>,
}

struct Rationed<'a> {
    oracle: &'a mut dyn Oracle,
    questions: &'a Cell<u32>,
}

impl Oracle for Rationed<'_> {
    fn solve(&mut self, terms: &mut Terms, formula: TermId, unknowns: &[TermId]) -> Result<Option<Vec<Value>>, Reason> {
        self.questions.set(self.questions.get().checked_sub(1).ok_or(Reason::Incomplete)?);
        self.oracle.solve(terms, formula, unknowns)
    }
}

impl Trial<'_> {
    /// Runs `work` on a fresh ration. None means that the result is out of reach.
    pub fn attempt<R>(&mut self, work: impl FnOnce(&mut Evaluator) -> Result<R, Reason>) -> Result<Option<R>, Reason> {
        self.questions.set(MOST_QUESTIONS);
        self.evaluator.most_work = self.evaluator.work + MOST_STEPS;
        let result = work(&mut self.evaluator);
        self.evaluator.work += QUESTION_WORK * u64::from(MOST_QUESTIONS - self.questions.get());
        within_reach(result)
    }

    pub fn value(&mut self, term: TermId) -> Result<Option<Value>, Reason> {
        self.attempt(|evaluator| evaluator.evaluate(term))
    }

    pub fn truth(&mut self, formula: TermId) -> Result<Option<bool>, Reason> {
        self.attempt(|evaluator| evaluator.holds(formula))
    }
}

impl<'a> Trials<'a> {
    pub fn new(terms: &'a mut Terms, oracle: &'a mut dyn Oracle, budget: &'a Budget, tally: &'a mut Tally) -> Self {
        Trials { terms, tally, random: Rng::with_seed(0), oracle, budget, work: 0 }
    }

    /// The model for a batch's next round, if there is to be one.
    pub fn sample(&mut self, vocabulary: &Vocabulary, round: usize) -> Option<Model> {
        if round <= FIRST_ROUNDS {
            self.work = 0;
        }
        self.work += vocabulary.symbols.len() as u64;
        (round <= FIRST_ROUNDS || (round < MOST_ROUNDS && self.work < FURTHER_WORK))
            .then(|| vocabulary.sample(self.terms, &mut self.random))
    }

    pub fn within<R>(&mut self, model: &Model, definitions: &Definitions, work: impl FnOnce(&mut Trial) -> R) -> R {
        let mark = self.terms.mark();
        let questions = &Cell::new(0);
        let oracle = &mut Rationed { oracle: self.oracle, questions };
        let mut trial =
            Trial { evaluator: Evaluator::new(self.terms, model, definitions, oracle, self.budget), questions };
        let result = work(&mut trial);
        self.work += START_WORK + trial.evaluator.work;
        self.terms.truncate(mark);
        result
    }

    /// Changes `model` one symbol at a time, towards one in which every premise holds. A change stays
    /// unless it makes more of them fail. Returns whether it got there.
    pub fn steer(&mut self, vocabulary: &Vocabulary, model: &mut Model, premises: &[TermId]) -> Result<bool, Reason> {
        let premises: Vec<TermId> = premises.iter().flat_map(|&premise| self.terms.conjuncts(premise)).collect();
        let Some(mut failing) = self.failing(model, &premises, usize::MAX)? else { return Ok(false) };
        let end = self.work + WALK_WORK;
        for _ in 0..MOST_CHANGES.min(CHANGES_PER_PREMISE * premises.len()) {
            let Some(&premise) = self.random.choice(&failing).filter(|_| self.work < end) else { break };
            let Some(symbol) = self.random.choice(Vocabulary::of(self.terms, &[premise], |_| Vec::new()).symbols)
            else {
                break;
            };
            let mut changed = model.clone();
            vocabulary.nudge(self.terms, &mut self.random, &mut changed, &symbol);
            if let Some(fewer) = self.failing(&changed, &premises, failing.len())? {
                *model = changed;
                failing = fewer;
            }
        }
        Ok(failing.is_empty())
    }

    /// The premises that are false; none if they are more than `most`, or if one is out of reach.
    fn failing(&mut self, model: &Model, premises: &[TermId], most: usize) -> Result<Option<Vec<TermId>>, Reason> {
        self.within(model, &Definitions::default(), |trial| {
            let mut failing = Vec::new();
            for &premise in premises {
                match trial.truth(premise)? {
                    Some(true) => {}
                    Some(false) if failing.len() < most => failing.push(premise),
                    _ => return Ok(None),
                }
            }
            Ok(Some(failing))
        })
    }
}
