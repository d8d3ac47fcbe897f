//! Best models, by a series of ordinary queries.
//!
//! Invariant: `sat` needs a proof for each objective up to the first that has no optimum: a refutation of
//! anything better, or a path of models that get better without end.

mod bisection;
mod cores;
mod formulas;
mod paths;
mod penalties;
mod search;
mod totalizer;
mod unreached;

use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::laws::mention;
use crate::solver::{Answer, Solver};
use bisection::Bisection;
use cores::Cores;
use search::{Ending, Search, Stop};
use std::time::Duration;

/// A closed numeric term, to be made small or large.
#[derive(Clone, Copy, Debug)]
pub struct Objective {
    pub term: TermId,
    pub maximizes: bool,
}

impl Objective {
    /// That the objective is strictly better than `value`.
    pub fn betters(self, terms: &mut Terms, value: &Number) -> TermId {
        let (cost, sign) = self.cost(terms);
        formulas::compare(terms, cost, Op::Less, &(value * sign))
    }

    /// The term to be made small, and the factor that turns the objective into it.
    fn cost(self, terms: &mut Terms) -> (TermId, Number) {
        match self.maximizes {
            true => (terms.build(Op::Subtract, &[self.term]), Number::MINUS_ONE),
            false => (self.term, Number::ONE),
        }
    }
}

/// How several objectives stand to each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Each is optimised among the best models of those before it.
    Lexicographic,
    /// Each is optimised alone. The model is a best one for the objective at this position.
    Independent { shown: usize },
}

/// What is known of an objective's best value.
#[derive(Clone, Debug)]
pub enum Optimum {
    Reached(Number),
    /// Models come as close to this value as one likes, and none has it or a better one.
    Approached(Number),
    Unbounded,
    /// The value in the best model so far, and one that no model betters.
    Open {
        found: Option<Number>,
        bound: Option<Number>,
    },
}

pub struct Optimized {
    pub answer: Answer,
    /// One for each objective.
    pub optima: Vec<Optimum>,
    /// The formulas that hold the objectives at the optima that were reached.
    pub fixings: Vec<TermId>,
}

impl Solver {
    /// As [`Solver::check_after`], and the model is the best. After `unknown` it is the best so far.
    pub fn optimize(
        &mut self,
        assumptions: &[TermId],
        objectives: &[Objective],
        order: Order,
        spent: Duration,
    ) -> Optimized {
        // Every model must obey the laws of the objectives' symbols, the first one too.
        let mentions = objectives.iter().map(|objective| mention(&mut self.terms, objective.term));
        let assumptions: Vec<TermId> = assumptions.iter().copied().chain(mentions).collect();
        let mut search = Search::begin(self, &assumptions, spent);
        let mut result = Optimized { answer: search.first_answer(), optima: Vec::new(), fixings: Vec::new() };
        let mut goes_on = result.answer == Answer::Sat;
        let mut shown_model = None;
        for (position, objective) in objectives.iter().enumerate() {
            let (cost, sign) = objective.cost(search.terms());
            let aimed = search.aim_at(cost);
            let ending = goes_on.then(|| aimed.and_then(|()| search.enforce(minimize)));
            if let Some(Err(reason)) = ending {
                result.answer = Answer::Unknown(reason);
                goes_on = false;
            }
            let [found, bound] = [search.found(), search.lower.clone()].map(|cost| Some(cost? * &sign));
            result.optima.push(match (ending, found, bound) {
                (Some(Ok(Ending::Reached)), Some(found), _) => Optimum::Reached(found),
                (Some(Ok(Ending::Approached)), _, Some(bound)) => Optimum::Approached(bound),
                (Some(Ok(Ending::Unbounded)), ..) => Optimum::Unbounded,
                (_, found, bound) => Optimum::Open { found, bound },
            });
            let fixing = (ending == Some(Ok(Ending::Reached))).then(|| search.fixing());
            if order == Order::Lexicographic {
                goes_on = fixing.is_some();
                search.constraints.extend(fixing);
                result.fixings.extend(fixing);
            } else if order == (Order::Independent { shown: position }) {
                shown_model = search.model.clone();
                result.fixings.extend(fixing);
            }
            search.restart();
        }
        search.model = shown_model.or(search.model.take());
        search.end();
        result
    }
}

fn minimize(search: &mut Search) -> Result<Ending, Reason> {
    let mut bisection = Bisection::new(search);
    let ending = match take_turns(search, &mut bisection) {
        Ok(Some(ending)) => Ok(ending),
        Ok(None) => search.within(None, |search| bisection.run(search)),
        Err(stop) => Err(stop),
    };
    ending.map_err(Stop::reason)
}

/// If the cost is a sum of penalties, cores and bisection take turns, until one ends or no core is left.
/// Each turn has an engine of its own, since sums slow the search for cores down.
fn take_turns(search: &mut Search, bisection: &mut Bisection) -> Result<Option<Ending>, Stop> {
    let Some(penalties) = penalties::of_cost(search)? else { return Ok(None) };
    let advantage = if penalties.are_uniform() { tuning().uniform_core_advantage } else { 1 };
    let mut turn = tuning().first_core_turn;
    // So many members make each query for a core dearer than a whole turn of bisection, which counts them by flows.
    if penalties.members as u64 * tuning().work_per_penalty > turn {
        match search.within(Some(4 * turn), |search| bisection.run(search)) {
            Err(Stop::Paused) => search.forget_engine(),
            outcome => return outcome.map(Some),
        }
    }
    let mut cores = Cores::new(search, penalties);
    loop {
        match search.within(Some(turn), |search| cores.run(search)) {
            Err(Stop::Paused) => search.forget_engine(),
            Ok(()) | Err(Stop::Failed(Reason::Incomplete)) => return Ok(None),
            Err(stop) => return Err(stop),
        }
        match search.within(Some(turn / advantage), |search| bisection.run(search)) {
            Err(Stop::Paused) => search.forget_engine(),
            outcome => return outcome.map(Some),
        }
        turn = turn.saturating_mul(tuning().core_turn_growth);
    }
}
