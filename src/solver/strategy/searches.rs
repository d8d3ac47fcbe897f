//! The strategies that are a search by an engine, each with its own variant of the theories.
//!
//! Invariant: a refutation that does not pass its check, for a fault or for a limit, is no `unsat`.

use super::{Plan, Prover, Query, Strategy, Workbench};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::engine::check::{Checker, Refutation, Stop};
use crate::engine::smt::{Context, Engine, Settings, Theory, Trouble, Verdict};
use crate::engine::theory::{self, quantifiers::Quantifiers, sets::Sets};
use crate::logic::model::Model;
use crate::logic::term::{Op, TermId, Terms};

/// What one of the checker's questions about a sampled model may cost.
const QUESTION_EFFORT: u64 = 50_000;
/// The latest generation of instances that a query starts with. Small domains make few, so they may go deeper.
const FIRST_HORIZON: u32 = 2;
const FIRST_SMALL_HORIZON: u32 = 6;
/// Under patterns alone. Of 2, 4, 8 and 16, this proves the most of Dafny's and Viper's queries.
const FIRST_PATTERN_HORIZON: u32 = 4;

/// Instances in order of generation. It decides the fragments that are decided.
pub fn plain_engine(seed: u64, checked: bool, splits_by_relevance: bool) -> Prover {
    let first_horizon = if splits_by_relevance { FIRST_PATTERN_HORIZON } else { FIRST_HORIZON };
    let mut engine = Engine::new(Settings { seed, logged: checked, first_horizon, splits_by_relevance });
    engine.install(theory::all(Quantifiers::default(), Sets::default()));
    Prover { engine, checker: Checker::default() }
}

/// Makes the theories from the lowered formulas of a query, unless these give it nothing to work on.
type Equip = fn(&mut Context, &[TermId]) -> Option<Vec<Box<dyn Theory>>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    Models,
    Proofs,
    /// Proofs, with case splits that follow relevance.
    GuidedProofs,
}

pub(super) struct Search {
    equip: Equip,
    aim: Aim,
    prover: Option<Prover>,
}

/// Models in which all that quantifiers range over is small, or else regular.
pub(super) fn small_models() -> Search {
    Search { equip: |_, _| Some(theory::all(Quantifiers::small(), Sets::default())), aim: Aim::Models, prover: None }
}

/// Proofs under a library of axioms, by E-matching alone.
pub(super) fn triggers() -> Search {
    let equip: Equip = |context, formulas| {
        Some(theory::all(Quantifiers::by_triggers(&universals(context.terms(), formulas))?, Sets::default()))
    };
    Search { equip, aim: Aim::GuidedProofs, prover: None }
}

/// Proofs that go from neighbouring cells to distant ones.
pub(super) fn mean_values() -> Search {
    let equip: Equip = |context, formulas| {
        let universals = universals(context.terms(), formulas);
        Some(theory::all(Quantifiers::with_induction(context, &universals)?, Sets::default()))
    };
    Search { equip, aim: Aim::Proofs, prover: None }
}

/// Proofs that count the values of a map.
pub(super) fn pigeonhole() -> Search {
    let equip: Equip = |context, formulas| {
        let (terms, universals) = (context.terms(), universals(context.terms(), formulas));
        let has_sizes = terms.subterms(formulas, |_| true).into_iter().any(|term| terms.op(term) == Op::SetCard);
        Some(theory::all(Quantifiers::proving(), Sets::guessing_images(context, &universals, has_sizes)?))
    };
    Search { equip, aim: Aim::Proofs, prover: None }
}

/// The outer universal formulas, be they true or false.
fn universals(terms: &Terms, formulas: &[TermId]) -> Vec<TermId> {
    let mut outer = terms.subterms(formulas, |term| terms.is_ground(term) && terms.binder_height(term) > 0);
    outer.retain(|&term| matches!(terms.op(term), Op::Forall(_)));
    outer
}

impl Search {
    fn start(&self, bench: &mut Workbench, query: &Query) -> Result<Option<Prover>, Reason> {
        let roots = [query.assertions, query.problem.assumptions].concat();
        let first_horizon = if self.aim == Aim::Models { FIRST_SMALL_HORIZON } else { FIRST_HORIZON };
        let mut engine = Engine::new(Settings {
            seed: query.seed,
            logged: query.checked,
            first_horizon,
            splits_by_relevance: self.aim == Aim::GuidedProofs,
        });
        let Some(theories) = (self.equip)(&mut engine.context(bench.rewriter, bench.subsolver), &roots) else {
            return Ok(None);
        };
        engine.install(theories);
        engine.begin_query();
        engine.assert(bench.rewriter, bench.subsolver, query.assertions)?;
        Ok(Some(Prover { engine, checker: Checker::default() }))
    }
}

impl Strategy for Search {
    fn occasion(&self) -> Trouble {
        if self.aim == Aim::Proofs { Trouble::Open } else { Trouble::Slow }
    }

    fn share(&self, query: &Query) -> u64 {
        match (query.plan, self.aim) {
            (Plan::ProofsFirst, Aim::Models) | (Plan::ModelsFirst, Aim::Proofs | Aim::GuidedProofs) => 0,
            (Plan::ModelsFirst, Aim::Models) | (_, Aim::GuidedProofs) => 32,
            (_, Aim::Models) => 8,
            (_, Aim::Proofs) => 4,
        }
    }

    fn take_turn(&mut self, bench: &mut Workbench, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        if self.prover.is_none() {
            self.prover = self.start(bench, query)?;
        }
        self.prover.as_mut().map_or(Ok(Verdict::Stuck), |prover| prover.run(bench, query, allowance))
    }

    fn finish(&mut self, statistics: &mut Statistics) -> Option<Model> {
        let prover = self.prover.as_mut()?;
        prover.report(statistics);
        prover.engine.take_candidate()
    }
}

impl Prover {
    pub(super) fn run(&mut self, bench: &mut Workbench, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        let before = self.engine.work();
        let verdict = self.engine.run(bench.rewriter, bench.subsolver, &query.problem, allowance);
        bench.work += self.engine.work() - before;
        if let (Ok(Verdict::Unsat(failed)), true) = (&verdict, query.checked) {
            self.check(bench, query, failed)?;
        }
        verdict
    }

    /// `failed` are the assumptions that cannot hold in the open scopes.
    fn check(&mut self, bench: &mut Workbench, query: &Query, failed: &[TermId]) -> Result<(), Reason> {
        let written = query.sources.iter().chain(query.written_assumptions).copied();
        let lowered = written.zip(query.assertions.iter().chain(query.problem.assumptions).copied()).collect();
        let (definitions, inferences) = (query.problem.obligations.definitions, query.inferences);
        let refutation = Refutation { assumed: self.engine.assumed_literals(failed), lowered, definitions, inferences };
        let mut outcome = Ok(());
        bench.subsolver.rationed(QUESTION_EFFORT, &mut |oracle| {
            outcome = self.checker.check(&mut self.engine.context(bench.rewriter, oracle), &refutation);
        });
        outcome.map_err(|stop| match stop {
            Stop::Limit(reason) => reason,
            Stop::Fault(fault) => {
                super::report_fault(fault);
                Reason::Incomplete
            }
        })
    }

    pub fn report(&self, statistics: &mut Statistics) {
        self.engine.report(statistics);
        self.checker.tally.iter().for_each(|(name, &count)| statistics.add(name, count));
    }
}
