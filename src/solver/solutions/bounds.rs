//! Looking for a model under growing bounds on sizes and numbers.
//!
//! Invariant: a bound only ever steers the search. `unsat` is reported of the unbounded query alone.

use super::naming::{Naming, PLAIN};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortKind, TermId, Terms};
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
pub fn try_briefly(solver: &mut Solver, assumptions: &[TermId]) -> Answer {
    briefly(solver, |solver| solver.check(assumptions))
}

/// Runs `work`, each of whose queries gives up early.
pub fn briefly<R>(solver: &mut Solver, work: impl FnOnce(&mut Solver) -> R) -> R {
    within_work(solver, tuning().small_solution_work, work)
}

pub fn within_work<R>(solver: &mut Solver, allowance: u64, work: impl FnOnce(&mut Solver) -> R) -> R {
    let allowed = solver.options.most_work;
    solver.options.most_work = Some(allowed.unwrap_or(u64::MAX).min(allowance));
    let outcome = work(solver);
    solver.options.most_work = allowed;
    outcome
}

/// Says that no number in the `observed` terms is further than `bound` from zero, and no set has more elements.
fn all_within(terms: &mut Terms, observed: &[TermId], bound: i64) -> TermId {
    let is_small =
        |terms: &mut Terms, part| has_few_members(terms, part, bound).or_else(|| is_near_zero(terms, part, bound));
    let conditions = observed.iter().map(|&term| everywhere(terms, (term, &PLAIN), tuning().bounded_depth, &is_small));
    let conditions = conditions.collect();
    all(terms, conditions)
}

/// That `term` has at most so many members, if it is a set.
pub fn has_few_members(terms: &mut Terms, term: TermId, most: i64) -> Option<TermId> {
    let size = matches!(terms.kind(term), SortKind::Set(_)).then(|| terms.build(Op::SetCard, &[term]))?;
    let most = terms.integer(most);
    Some(terms.build(Op::LessEqual, &[size, most]))
}

/// That `term` is no further than `bound` from zero, if it is a number.
pub fn is_near_zero(terms: &mut Terms, term: TermId, bound: i64) -> Option<TermId> {
    let sort = Some(terms.sort(term)).filter(|sort| sort.is_numeric())?;
    let (low, high) = (terms.number((-bound).into(), sort), terms.number(bound.into(), sort));
    let sides = [terms.build(Op::LessEqual, &[low, term]), terms.build(Op::LessEqual, &[term, high])];
    Some(terms.build(Op::And, &sides))
}

fn all(terms: &mut Terms, mut conditions: Vec<TermId>) -> TermId {
    conditions.retain(|&condition| condition != TermId::TRUE);
    if conditions.is_empty() { TermId::TRUE } else { terms.build(Op::And, &conditions) }
}

/// Says what `condition` says of `term`, and of its members and fields down to some `depth`. Names are passed over.
pub fn everywhere(
    terms: &mut Terms,
    (term, naming): (TermId, &Naming),
    depth: usize,
    condition: &dyn Fn(&mut Terms, TermId) -> Option<TermId>,
) -> TermId {
    let mut conditions = Vec::from_iter(condition(terms, term));
    let in_fields = |terms: &mut Terms, constructor: u32, depth: usize| {
        let namings = (0..).map(|position| naming.argument(Op::Construct(constructor), position));
        let fields = terms.fields(term, constructor).into_iter().zip(namings);
        let conditions = fields.map(|field| everywhere(terms, field, depth, condition)).collect();
        all(terms, conditions)
    };
    match terms.kind(term) {
        _ if matches!(naming, Naming::Names(_)) => return TermId::TRUE,
        _ if depth == 0 => {}
        SortKind::Set(element) => {
            let member = terms.fresh_variable(element);
            let body = everywhere(terms, (member, naming.element()), depth - 1, condition);
            let test = terms.build(Op::Lambda, &[member, body]);
            conditions.extend((body != TermId::TRUE).then(|| terms.build(Op::SetAll, &[test, term])));
        }
        SortKind::Tuple => conditions.push(in_fields(terms, 0, depth - 1)),
        SortKind::Datatype => {
            for constructor in 0..terms.sorts[terms.sort(term)].constructors.len() as u32 {
                // Halving the depth keeps the formula small for a wide recursive datatype.
                let body = in_fields(terms, constructor, depth / 2);
                let test = terms.build(Op::Test(constructor), &[term]);
                conditions.extend((body != TermId::TRUE).then(|| terms.build(Op::Implies, &[test, body])));
            }
        }
        _ => {}
    }
    all(terms, conditions)
}
