//! The strategies that put the query in other words, and hand it to subqueries.
//!
//! Invariant: a subquery starts afresh each time, with several times the effort of the last, so the work
//! that is thrown away is a fraction of the whole. An attempt says which of its answers carry over.

mod families;
mod induction;
mod injections;
mod leaders;
mod naming;
mod parts;
mod premises;
mod ranges;
mod subsets;
mod supports;
mod templates;
mod universes;

use super::{Plan, Query, Strategy, Workbench};
use crate::base::limits::{Budget, Reason};
use crate::engine::check::Fault;
use crate::engine::smt::{Trouble, Verdict};
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{TermId, Terms};
use crate::solver::preprocess::{self, Reply, Stage, Subquery};
use std::collections::VecDeque;

/// The effort of an attempt's first subquery, and the factor by which it grows.
const FIRST_EFFORT: u64 = 30_000;
const GROWTH: u64 = 4;
/// A part that is most of the query repeats the plain search, so its work counts so many times.
const LARGE_PART_PRICE: i64 = 8;

/// What the answers of the attempts say of the query.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bearing {
    /// Each attempt is a part of it. Their models together are its model.
    Parts,
    /// Each attempt has a model if and only if the query has one.
    Equivalent,
    /// The same, but it lacks some assertions as they are written, so its model is checked against them.
    Encoded,
    /// Each attempt asks for more than the query.
    Stronger,
    /// Each attempt asks for less.
    Weaker,
}

/// What the refutation of one attempt is worth, where its bearing lets one count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Refutation {
    /// The attempt rests on a guess.
    Void,
    /// The check on `unsat` cannot follow how the attempt was made, so under that check it counts for nothing.
    Unchecked,
    Checked,
}

struct Attempt {
    formulas: Vec<TermId>,
    refutation: Refutation,
    /// What the check on `unsat` must refute, each by itself, for a refutation of the formulas to count.
    objections: Vec<TermId>,
    effort: u64,
}

impl From<Vec<TermId>> for Attempt {
    fn from(formulas: Vec<TermId>) -> Attempt {
        Attempt { formulas, refutation: Refutation::Checked, objections: Vec::new(), effort: FIRST_EFFORT }
    }
}

/// The query, as written and as lowered.
#[derive(Clone, Copy)]
struct Source<'a> {
    conjuncts: &'a [TermId],
    lowered: &'a [TermId],
    budget: &'a Budget,
}

type Make = fn(&mut Terms, Source) -> Vec<Attempt>;

pub(super) struct Reformulation {
    make: Make,
    bearing: Bearing,
    occasion: Trouble,
    /// In eighths of the plain search's turn.
    share: u64,
    stage: Stage,
    defines_all: bool,
    /// The attempts that are still open.
    attempts: Option<VecDeque<Attempt>>,
    /// The work that it was allowed and has not done.
    credit: i64,
    /// The model of the parts so far, unless one of them is stuck.
    model: Option<(Model, Definitions)>,
}

impl Reformulation {
    fn new(make: Make, bearing: Bearing, occasion: Trouble, share: u64, stage: Stage) -> Self {
        Reformulation {
            make,
            bearing,
            occasion,
            share,
            stage,
            defines_all: false,
            attempts: None,
            credit: 0,
            model: Some(Default::default()),
        }
    }
}

/// The assumptions as assertions, which preprocessing may use.
pub(super) fn assertions() -> Reformulation {
    Reformulation::new(
        |_, source| vec![source.conjuncts.to_vec().into()],
        Bearing::Equivalent,
        Trouble::None,
        16,
        Stage::Asserted,
    )
}

/// The parts that share nothing, each by itself.
pub(super) fn parts() -> Reformulation {
    Reformulation::new(parts::split, Bearing::Parts, Trouble::Long, 32, Stage::Part)
}

/// The hypotheses near the goal, under all axioms.
pub(super) fn premises() -> Reformulation {
    Reformulation::new(premises::attempts, Bearing::Weaker, Trouble::Slow, 16, Stage::Final)
}

/// Every axiom that can be read so, as a definition.
pub(super) fn definitions() -> Reformulation {
    let make = |terms: &mut Terms, Source { conjuncts, .. }: Source| {
        Vec::from_iter(preprocess::has_cases(terms, conjuncts).then(|| conjuncts.to_vec().into()))
    };
    Reformulation {
        defines_all: true,
        ..Reformulation::new(make, Bearing::Equivalent, Trouble::Slow, 6, Stage::Defined)
    }
}

/// Models in which the functions under axioms are constant or linear, but for a few points.
pub(super) fn templates() -> Reformulation {
    Reformulation {
        defines_all: true,
        ..Reformulation::new(templates::attempts, Bearing::Stronger, Trouble::Slow, 6, Stage::Final)
    }
}

/// Many sets in a short list of elements, as Booleans.
pub(super) fn small_universe() -> Reformulation {
    Reformulation::new(universes::crowded, Bearing::Encoded, Trouble::None, 512, Stage::Final)
}

/// Any sets with few possible elements, as Booleans.
pub(super) fn small_sets() -> Reformulation {
    Reformulation::new(universes::sparse, Bearing::Encoded, Trouble::Long, 8, Stage::Final)
}

/// Images that are as large as their sources, as disequalities.
pub(super) fn injections() -> Reformulation {
    Reformulation::new(injections::attempts, Bearing::Encoded, Trouble::None, 64, Stage::Part)
}

/// Ranges that do not overlap.
pub(super) fn separate_ranges() -> Reformulation {
    Reformulation::new(ranges::side_by_side, Bearing::Stronger, Trouble::None, 16, Stage::Final)
}

/// A least counterexample.
pub(super) fn induction() -> Reformulation {
    Reformulation::new(induction::attempts, Bearing::Equivalent, Trouble::Open, 6, Stage::Induced)
}

impl Strategy for Reformulation {
    fn occasion(&self) -> Trouble {
        self.occasion
    }

    fn share(&self, query: &Query) -> u64 {
        let is_idle = query.stage >= self.stage.min(Stage::Induced)
            || (self.stage == Stage::Asserted && query.written_assumptions.is_empty())
            || (query.plan == Plan::ProofsFirst && self.bearing == Bearing::Stronger);
        if is_idle { 0 } else { self.share }
    }

    fn take_turn(&mut self, bench: &mut Workbench, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        let mut attempts = self.attempts.take().unwrap_or_else(|| self.start(bench, query));
        self.credit += allowance as i64;
        while attempts.front().is_some_and(|next| GROWTH as i64 * self.credit >= (next.effort - FIRST_EFFORT) as i64) {
            let Some(attempt) = attempts.pop_front() else { break };
            // Axioms need a model only once the rest has one.
            if self.bearing == Bearing::Parts
                && parts::are_axioms(bench.rewriter.terms, &attempt.formulas)
                && !attempts.is_empty()
            {
                attempts.extend(self.model.is_some().then_some(attempt));
                continue;
            }
            let (reply, work) = self.ask(bench, query, &attempt)?;
            let found = match (reply, self.bearing) {
                (Reply::Unsat, _) if !self.may_refute(query, &attempt) => None,
                (Reply::Sat(..), Bearing::Weaker) => None,
                (Reply::Unsat, _) if query.checked && !answers_objections(bench, &attempt)? => None,
                (Reply::Unsat, _) => return Ok(query.refuted()),
                (Reply::Sat(model, definitions), Bearing::Parts) => {
                    self.model.iter_mut().for_each(|all| {
                        parts::merge(bench.rewriter.terms, all, &attempt.formulas, (&model, &definitions))
                    });
                    self.model.take_if(|_| attempts.is_empty())
                }
                (Reply::Sat(model, definitions), _) => Some((model, definitions)),
                (Reply::Unknown(_), _) if work >= attempt.effort => {
                    attempts.push_back(Attempt { effort: GROWTH * attempt.effort, ..attempt });
                    None
                }
                (Reply::Unknown(_), _) => self.model.take().and(None),
            };
            if let Some((model, definitions)) = found {
                let is_checked = self.bearing != Bearing::Encoded;
                return query.adopt(bench, model, definitions, is_checked);
            }
        }
        Ok(if self.attempts.insert(attempts).is_empty() { Verdict::Stuck } else { Verdict::Paused })
    }
}

impl Reformulation {
    /// Without quantifiers, the plain search has all that it needs.
    fn start(&self, bench: &mut Workbench, query: &Query) -> VecDeque<Attempt> {
        let (terms, budget) = (&mut *bench.rewriter.terms, bench.rewriter.budget);
        if self.occasion == Trouble::None && !query.has_quantifiers(terms) {
            return VecDeque::new();
        }
        let conjuncts = query.conjuncts(terms);
        let lowered = [query.assertions, query.problem.assumptions].concat();
        (self.make)(terms, Source { conjuncts: &conjuncts, lowered: &lowered, budget }).into()
    }

    fn may_refute(&self, query: &Query, attempt: &Attempt) -> bool {
        let least = if query.checked { Refutation::Checked } else { Refutation::Unchecked };
        self.bearing != Bearing::Stronger && attempt.refutation >= least
    }

    /// The reply, and the work that it took.
    fn ask(&mut self, bench: &mut Workbench, query: &Query, attempt: &Attempt) -> Result<(Reply, u64), Reason> {
        let (&Attempt { ref formulas, effort, .. }, before) = (attempt, bench.subsolver.work());
        let checked = query.checked && self.may_refute(query, attempt);
        let subquery = Subquery { formulas, effort, checked, stage: self.stage, defines_all: self.defines_all };
        let reply = bench.subsolver.ask(bench.rewriter.terms, subquery)?;
        let work = bench.subsolver.work() - before;
        tracing::debug!(stage = ?self.stage, effort, work, "reformulation");
        let is_most = self.bearing == Bearing::Parts && 4 * formulas.len() > 3 * query.assertions.len();
        bench.work += work;
        self.credit -= work as i64 * if is_most { LARGE_PART_PRICE } else { 1 };
        Ok((reply, work))
    }
}

fn answers_objections(bench: &mut Workbench, attempt: &Attempt) -> Result<bool, Reason> {
    for objection in &attempt.objections {
        let subquery = Subquery { checked: true, ..Subquery::new(std::slice::from_ref(objection), 8 * FIRST_EFFORT) };
        if !matches!(bench.subsolver.ask(bench.rewriter.terms, subquery)?, Reply::Unsat) {
            super::report_fault(Fault::Reformulation);
            return Ok(false);
        }
    }
    Ok(true)
}
