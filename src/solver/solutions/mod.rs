//! Different solutions of one query, small ones first or else `spread`.
//!
//! Invariant: every solution given out satisfies the query, and no two agree on all the observed
//! terms. There are said to be no more only when the solver refutes the query with all of them
//! blocked. The order is a heuristic.
//!
//! A query for each solution would slow down with every solution that it has to block. So the
//! solver supplies the first ones and those with new set sizes, and the rest are their
//! neighbours, which need only be evaluated. Queries use assumptions alone, so the assertion stack
//! is left as it was.

mod blocking;
mod bounds;
mod ends;
mod json;
mod members;
mod naming;
mod neighbours;
mod places;
mod spread;
mod walk;
mod wishes;

pub use blocking::{block_model, block_values};
pub use bounds::within_work;
pub use json::Json;
pub use members::{Piece, pieces};
pub use naming::Naming;
pub use wishes::{generic_wishes, prefer, shrink_model, shrink_sorts};

use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortKind, TermId, Terms};
use crate::solver::{Answer, Solver};
use bounds::Ladder;
use neighbours::{Neighbourhood, Weight};
use spread::Spread;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub enum Next {
    /// A value for each shown constant. Functions have theirs in the solver's model.
    Found(Vec<TermId>),
    NoMore,
    Unknown(Reason),
}

pub struct Solutions {
    assumptions: Vec<TermId>,
    shown_count: usize,
    /// The terms on which solutions differ, starting with the shown constants.
    observed: Vec<TermId>,
    /// Absent if the values of constants do not settle the query.
    neighbourhood: Option<Neighbourhood>,
    /// The values of the observed terms in each solution met, whether given out yet or not.
    known: HashSet<Vec<TermId>>,
    /// Known solutions that `blocks` does not exclude yet.
    unblocked: Vec<Vec<TermId>>,
    blocks: Vec<TermId>,
    ladder: Ladder,
    sizes: Sizes,
    spread: Option<Spread>,
    waiting: BinaryHeap<Reverse<(Weight, Vec<TermId>)>>,
    given: usize,
    exhausted: bool,
    has_model: bool,
}

/// The search for solutions whose sets have a new combination of sizes.
#[derive(Default)]
struct Sizes {
    /// The size of each shown set; none once every combination has been met.
    terms: Vec<TermId>,
    blocks: Vec<TermId>,
    ladder: Ladder,
    /// The weight of its latest find. It rests while lighter solutions are waiting.
    reached: Weight,
}

impl Solutions {
    /// `formulas` are the assertions in scope together with the assumptions.
    pub fn new(solver: &Solver, shown: &[TermId], formulas: &[TermId], assumptions: &[TermId]) -> Solutions {
        Solutions {
            assumptions: assumptions.to_vec(),
            shown_count: shown.len(),
            observed: blocking::observed_terms(&solver.terms, shown, formulas),
            neighbourhood: Neighbourhood::new(&solver.terms, shown, formulas, solver.options.seed),
            known: HashSet::default(),
            unblocked: Vec::new(),
            blocks: Vec::new(),
            ladder: Ladder::default(),
            sizes: Sizes::default(),
            spread: None,
            waiting: BinaryHeap::new(),
            given: 0,
            exhausted: false,
            has_model: false,
        }
    }

    /// The next solution. The solver's scopes must not change between calls.
    pub fn next(&mut self, solver: &mut Solver) -> Next {
        let spreads = solver.options.spreads;
        if let Err(reason) = if spreads { self.spread_out(solver) } else { self.replenish(solver) } {
            return Next::Unknown(reason);
        }
        let Some(Reverse((_, mut values))) = self.waiting.pop() else { return Next::NoMore };
        self.given += 1;
        values.truncate(self.shown_count);
        Next::Found(values)
    }

    /// Leaves a solution waiting, and the solver with a model, unless there are no more.
    fn replenish(&mut self, solver: &mut Solver) -> Result<(), Reason> {
        if self.given == 0 {
            self.sizes.terms = set_sizes(&mut solver.terms, &self.observed);
        } else if self.neighbourhood.is_some() {
            self.explore(solver)?;
        }
        if self.waiting.is_empty() || self.given < tuning().opening_solutions {
            self.ask_for_another(solver)?;
        } else if self.given.is_multiple_of(tuning().solutions_per_size_query) {
            self.ask_for_other_sizes(solver)?;
        }
        if !self.waiting.is_empty() {
            self.restore_model(solver)?;
            self.explore(solver)?;
        }
        Ok(())
    }

    /// As [`Solutions::replenish`], with a solution that is unlike the earlier ones.
    fn spread_out(&mut self, solver: &mut Solver) -> Result<(), Reason> {
        if self.given == 0 {
            match solver.check(&self.assumptions) {
                Answer::Sat => {}
                Answer::Unsat => return Ok(()),
                Answer::Unknown(reason) => return Err(reason),
            }
            let read = self.neighbourhood.as_ref().map_or(&self.observed[..], Neighbourhood::constants);
            self.spread = Some(Spread::new(solver, read, self.observed.len(), &self.assumptions)?);
        }
        let mut repeats = 0;
        while let Some(spread) = self.spread.as_mut().filter(|_| repeats < tuning().spread_repeats) {
            repeats += usize::from(!spread.has_targets());
            let Some(mut values) = spread.propose(solver, self.neighbourhood.as_ref(), &mut self.has_model)? else {
                continue;
            };
            values.truncate(self.observed.len());
            if self.known.insert(values.clone()) {
                self.unblocked.push(values.clone());
                self.waiting.push(Reverse((0, values)));
                return Ok(());
            }
        }
        // Few solutions are left, so chance will not find them.
        self.spread = None;
        self.replenish(solver)
    }

    fn ask_for_another(&mut self, solver: &mut Solver) -> Result<(), Reason> {
        if self.exhausted {
            return Ok(());
        }
        for values in self.unblocked.drain(..) {
            self.blocks.push(blocking::differs(&mut solver.terms, &self.observed, &values));
        }
        let assumptions = [&self.assumptions[..], &self.blocks].concat();
        let answer = self.ladder.check(solver, &self.observed, &assumptions, self.waiting.is_empty());
        self.has_model = answer == Answer::Sat;
        match answer {
            Answer::Sat => drop(self.take_model(solver)?),
            Answer::Unsat => self.exhausted = true,
            Answer::Unknown(reason) if self.waiting.is_empty() || reason == Reason::Interrupted => return Err(reason),
            Answer::Unknown(_) => {}
        }
        Ok(())
    }

    fn ask_for_other_sizes(&mut self, solver: &mut Solver) -> Result<(), Reason> {
        if self.exhausted || self.sizes.terms.is_empty() || self.lightest() < self.sizes.reached {
            return Ok(());
        }
        let assumptions = [&self.assumptions[..], &self.sizes.blocks].concat();
        let answer = self.sizes.ladder.check(solver, &self.observed, &assumptions, false);
        self.has_model = answer == Answer::Sat;
        match answer {
            Answer::Sat => self.sizes.reached = self.take_model(solver)?,
            Answer::Unknown(Reason::Interrupted) => return Err(Reason::Interrupted),
            _ => self.sizes.terms.clear(),
        }
        Ok(())
    }

    /// Records the solver's model, and tells its weight.
    fn take_model(&mut self, solver: &mut Solver) -> Result<Weight, Reason> {
        let Some(neighbourhood) = &self.neighbourhood else {
            let values = values_of(solver, &self.observed)?;
            // Only a fault in the solver could bring a blocked solution back.
            return if self.known.contains(&values) {
                Err(Reason::Incomplete)
            } else {
                Ok(self.record(solver, values))
            };
        };
        let values = values_of(solver, neighbourhood.constants())?;
        let other_sizes = block_values(solver, &self.sizes.terms)?;
        if !self.sizes.blocks.contains(&other_sizes) {
            self.sizes.blocks.push(other_sizes);
        }
        let weight = self.record(solver, values);
        if self.waiting.is_empty() { Err(Reason::Incomplete) } else { Ok(weight) }
    }

    /// Queues a solution, whose values start with the observed ones, unless it is known.
    fn record(&mut self, solver: &Solver, values: Vec<TermId>) -> Weight {
        let observed = values[..self.observed.len()].to_vec();
        if !self.known.insert(observed.clone()) {
            return 0;
        }
        let weight = self.neighbourhood.as_mut().map_or(0, |around| around.add(&solver.terms, values));
        self.unblocked.push(observed.clone());
        self.waiting.push(Reverse((weight, observed)));
        weight
    }

    /// Evaluates the neighbours that are lighter than every waiting solution.
    fn explore(&mut self, solver: &mut Solver) -> Result<(), Reason> {
        for count in 0..tuning().evaluated_neighbours + tuning().neighbours_per_solution * self.known.len() {
            if count >= tuning().evaluated_neighbours && !self.waiting.is_empty() {
                break;
            }
            let limit = self.lightest();
            let Some(neighbourhood) = self.neighbourhood.as_mut().filter(|_| self.has_model) else { break };
            let Some(candidate) = neighbourhood.take_lighter(&mut solver.terms, limit) else { break };
            match neighbourhood.evaluate(solver, &candidate) {
                Ok(Some(values)) => drop(self.record(solver, values)),
                Ok(None) => {}
                Err(Reason::Interrupted) => return Err(Reason::Interrupted),
                Err(_) => break,
            }
        }
        Ok(())
    }

    fn lightest(&self) -> Weight {
        self.waiting.peek().map_or(Weight::MAX, |Reverse((weight, _))| *weight)
    }

    fn restore_model(&mut self, solver: &mut Solver) -> Result<(), Reason> {
        if !self.has_model {
            match solver.check(&self.assumptions) {
                Answer::Sat => self.has_model = true,
                Answer::Unsat => return Err(Reason::Incomplete),
                Answer::Unknown(reason) => return Err(reason),
            }
        }
        Ok(())
    }
}

fn set_sizes(terms: &mut Terms, observed: &[TermId]) -> Vec<TermId> {
    let sets: Vec<TermId> =
        observed.iter().copied().filter(|&term| matches!(terms.kind(term), SortKind::Set(_))).collect();
    sets.into_iter().map(|set| terms.build(Op::SetCard, &[set])).collect()
}

fn values_of(solver: &mut Solver, terms: &[TermId]) -> Result<Vec<TermId>, Reason> {
    terms.iter().map(|&term| solver.value(term)).collect()
}
