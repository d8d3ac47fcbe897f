//! The strategies that are a search by an engine, each with its own variant of the theories.
//!
//! Invariant: a refutation that does not pass its check, for a fault or for a limit, is no `unsat`.

use super::{Prover, Query, Strategy, Turn, Workspace};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::check::{Checker, Refutation, Stop};
use crate::engine::smt::{Context, Engine, Settings, Theory, Verdict};
use crate::engine::theory::{
    self, quantifiers::Quantifiers, quantifiers::add_ends, quantifiers::add_extremes, sets::Sets,
};
use crate::logic::model::Model;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::preprocess::Record;

/// Instances in order of generation. It decides the fragments that are decided.
pub fn plain_engine(seed: u64, checked: bool, splits_by_relevance: bool) -> Prover {
    let first_horizon = if splits_by_relevance { tuning().first_pattern_horizon } else { tuning().first_horizon };
    let mut engine =
        Engine::new(Settings { seed, logged: checked, first_horizon, splits_by_relevance, seeks_proof: false });
    engine.install(theory::all(Quantifiers::default(), Sets::default()));
    Prover { engine, checker: Checker::default(), fruitful_work: 0 }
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

/// Proofs that go from neighbouring cells to distant ones, that count the values of a map or the fibres of a relation,
/// or that take an extreme node of a graph.
pub(super) fn lemmas() -> Search {
    let equip: Equip = |context, formulas| {
        let universals = universals(context.terms(), formulas);
        let terms = context.terms();
        let has_sizes = terms.subterms(formulas, |_| true).into_iter().any(|term| terms.op(term) == Op::SetCard);
        let images = Sets::guessing_images(context, &universals, has_sizes);
        add_extremes(context, formulas);
        add_ends(context, &universals);
        let quantifiers = match Quantifiers::with_induction(context, &universals) {
            None if images.is_none() && !context.has_pending() => return None,
            mean_values => mean_values.unwrap_or_else(Quantifiers::proving),
        };
        Some(theory::all(quantifiers, images.unwrap_or_default()))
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
    fn start(&self, workspace: &mut Workspace, query: &Query) -> Result<Option<Prover>, Reason> {
        let roots = query.lowered();
        let first_horizon = if self.aim == Aim::Models { tuning().first_small_horizon } else { tuning().first_horizon };
        let mut engine = Engine::new(Settings {
            seed: query.settings.seed,
            logged: query.settings.checked,
            first_horizon,
            splits_by_relevance: self.aim == Aim::GuidedProofs,
            seeks_proof: self.aim == Aim::Proofs,
        });
        let Some(theories) = (self.equip)(&mut engine.context(workspace.rewriter, workspace.subsolver), &roots) else {
            return Ok(None);
        };
        engine.install(theories);
        engine.begin_query();
        engine.assert(workspace.rewriter, workspace.subsolver, query.assertions)?;
        Ok(Some(Prover { engine, checker: Checker::default(), fruitful_work: 0 }))
    }
}

impl Strategy for Search {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        if self.prover.is_none() {
            self.prover = self.start(workspace, query)?;
        }
        self.prover.as_mut().map_or(Ok(Verdict::Stuck), |prover| prover.run(workspace, query, turn.allowance))
    }

    fn candidate(&mut self) -> Option<Model> {
        self.prover.as_mut()?.engine.take_candidate()
    }

    fn report(&self, statistics: &mut Statistics) {
        self.prover.iter().for_each(|prover| prover.report(statistics));
    }
}

impl Prover {
    pub(super) fn run(&mut self, workspace: &mut Workspace, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        let before = self.engine.work();
        let verdict = self.engine.run(workspace.rewriter, workspace.subsolver, &query.problem(), allowance);
        workspace.work += self.engine.work() - before;
        if let (Ok(Verdict::Unsat(failed)), true) = (&verdict, query.settings.checked) {
            self.check(workspace, query, failed)?;
        }
        verdict
    }

    /// `failed` are the assumptions that cannot hold in the open scopes.
    fn check(&mut self, workspace: &mut Workspace, query: &Query, failed: &[TermId]) -> Result<(), Reason> {
        let Record { sources, definitions, inferences, .. } = query.record;
        let lowered = sources.iter().chain(&query.assumed.formulas).copied().zip(query.lowered()).collect();
        let refutation = Refutation { assumed: self.engine.assumed_literals(failed), lowered, definitions, inferences };
        let mut outcome = Ok(());
        workspace.subsolver.rationed(tuning().checker_question_work, &mut |oracle| {
            outcome = self.checker.check(&mut self.engine.context(workspace.rewriter, oracle), &refutation);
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
