//! Looking for a model under growing bounds on sizes and numbers.
//!
//! Invariant: a bound only ever steers the search. `unsat` is reported of the unbounded query alone.

use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::{Answer, Solver};

const BOUNDS: [i64; 12] = [1, 2, 3, 4, 6, 8, 16, 32, 128, 1 << 10, 1 << 16, 1 << 32];

/// A position in `BOUNDS`, for a series of queries of which each implies the one before.
#[derive(Default)]
pub struct Ladder {
    /// The bounds before this one have been tried in vain.
    rung: usize,
    /// Whether the last query had a model within the bound at `rung`. Never so above the top rung.
    fruitful: bool,
}

impl Ladder {
    /// Checks `assumptions`, and on `sat` leaves a model in which `observed` are small. A query that
    /// is not `needed` gives up early.
    pub fn check(&mut self, solver: &mut Solver, observed: &[TermId], assumptions: &[TermId], needed: bool) -> Answer {
        if self.fruitful && self.check_rung(solver, observed, assumptions) {
            return Answer::Sat;
        }
        let unbounded =
            |solver: &mut Solver| if needed { solver.check(assumptions) } else { try_briefly(solver, assumptions) };
        let answer = unbounded(solver);
        if answer != Answer::Sat {
            return answer;
        }
        let fits = |&rung: &usize| {
            let bound = all_within(&mut solver.terms, observed, BOUNDS[rung]);
            solver.value(bound) == Ok(TermId::TRUE)
        };
        let start = self.rung;
        let fitting = (self.rung..BOUNDS.len()).find(fits);
        if fitting == Some(start) || start == BOUNDS.len() {
            self.fruitful = fitting.is_some();
            return Answer::Sat;
        }
        while self.rung <= fitting.unwrap_or(BOUNDS.len() - 1) {
            if self.check_rung(solver, observed, assumptions) {
                return Answer::Sat;
            }
        }
        unbounded(solver)
    }

    /// Looks for a model within the current bound, and climbs a rung if it finds none. A query that
    /// meets a limit ends the climbing for good.
    fn check_rung(&mut self, solver: &mut Solver, observed: &[TermId], assumptions: &[TermId]) -> bool {
        let bound = all_within(&mut solver.terms, observed, BOUNDS[self.rung]);
        let answer = try_briefly(solver, &[assumptions, &[bound]].concat());
        self.fruitful = answer == Answer::Sat;
        self.rung = match answer {
            Answer::Sat => self.rung,
            Answer::Unsat | Answer::Unknown(Reason::Incomplete) => self.rung + 1,
            Answer::Unknown(_) => BOUNDS.len(),
        };
        self.fruitful
    }
}

/// A query whose answer is welcome but not needed.
fn try_briefly(solver: &mut Solver, assumptions: &[TermId]) -> Answer {
    let allowed = solver.options.most_work;
    solver.options.most_work =
        Some(allowed.map_or(tuning().small_solution_work, |allowed| allowed.min(tuning().small_solution_work)));
    let answer = solver.check(assumptions);
    solver.options.most_work = allowed;
    answer
}

fn all_within(terms: &mut Terms, observed: &[TermId], bound: i64) -> TermId {
    within_each(terms, observed, bound, tuning().bounded_depth)
}

fn within_each(terms: &mut Terms, parts: &[TermId], bound: i64, depth: usize) -> TermId {
    let conditions = parts.iter().map(|&part| within(terms, part, bound, depth));
    let conditions: Vec<TermId> = conditions.filter(|&condition| condition != TermId::TRUE).collect();
    if conditions.is_empty() { TermId::TRUE } else { terms.build(Op::And, &conditions) }
}

/// Says that no number in `term` is further than `bound` from zero, and no set has more elements.
fn within(terms: &mut Terms, term: TermId, bound: i64, depth: usize) -> TermId {
    let sort = terms.sort(term);
    let conditions = match terms.kind(term) {
        SortKind::Int | SortKind::Real => {
            let (low, high) = (terms.number((-bound).into(), sort), terms.number(bound.into(), sort));
            vec![terms.build(Op::LessEqual, &[low, term]), terms.build(Op::LessEqual, &[term, high])]
        }
        _ if depth == 0 => return TermId::TRUE,
        SortKind::Set(element) => set_within(terms, term, element, bound, depth - 1),
        SortKind::Tuple => {
            let fields = terms.fields(term, 0);
            return within_each(terms, &fields, bound, depth - 1);
        }
        SortKind::Datatype => (0..terms.sorts[sort].constructors.len() as u32)
            .map(|constructor| {
                let test = terms.build(Op::Test(constructor), &[term]);
                let fields = terms.fields(term, constructor);
                // Halving the depth keeps the formula small for a wide recursive datatype.
                let small = within_each(terms, &fields, bound, depth / 2);
                terms.build(Op::Implies, &[test, small])
            })
            .collect(),
        _ => return TermId::TRUE,
    };
    terms.build(Op::And, &conditions)
}

fn set_within(terms: &mut Terms, set: TermId, element: SortId, bound: i64, depth: usize) -> Vec<TermId> {
    let size = terms.build(Op::SetCard, &[set]);
    let most = terms.integer(bound);
    let member = terms.fresh_variable(element);
    let small = within(terms, member, bound, depth);
    let test = terms.build(Op::Lambda, &[member, small]);
    vec![terms.build(Op::LessEqual, &[size, most]), terms.build(Op::SetAll, &[test, set])]
}
