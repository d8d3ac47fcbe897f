//! The ways to answer a query, and the only place that shares out time among them.
//!
//! The plain search lives across queries. The strategies of the `table` take turns with it, and end with the query.
//! They see the query in normal form or lowered, and never as it was written.

mod attempts;
mod cells;
mod chains;
mod data;
mod domains;
mod guesses;
mod induction;
mod parts;
mod repair;
mod schedule;
mod scopes;
mod searches;
mod separation;
mod table;
mod templates;
mod universes;

pub use repair::Incumbent;
pub use schedule::Schedule;
pub use searches::plain_engine;

use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::engine::check::{Checker, Fault};
use crate::engine::smt::{Difficulty, Engine, Obligations, Problem, Verdict};
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{TermId, Terms};
use crate::solver::preprocess::{Assumed, Record, normal_conjuncts};
use crate::solver::subquery::{Stage, Subsolver};
use std::cell::OnceCell;
use std::io::Write;

/// How a query shares its time among the strategies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plan {
    Balanced,
    /// Another thread looks for small models.
    ProofsFirst,
    /// Another thread looks for proofs.
    ModelsFirst,
    /// Only the plain search keeps to patterns.
    PlainOnly,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub seed: u64,
    /// Whether each refutation is checked.
    pub checked: bool,
    /// Whether no time limit would end the query.
    pub is_unlimited: bool,
    pub plan: Plan,
    pub stage: Stage,
}

/// What is worked out once for a query, when a strategy first asks for it.
#[derive(Default)]
pub struct Views {
    conjuncts: OnceCell<Vec<TermId>>,
}

#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub record: &'a Record,
    pub assumed: &'a Assumed,
    /// Whether the plain search has had a turn. Until then there are no `assertions`, and `assumptions` are as written.
    pub is_lowered: bool,
    pub assertions: &'a [TermId],
    pub assumptions: &'a [TermId],
    pub views: &'a Views,
    pub settings: Settings,
}

impl<'a> Query<'a> {
    fn obligations(&self) -> Obligations<'a> {
        let Assumed { formulas, obligations, universes } = self.assumed;
        let formulas = [&self.record.obligations[..], &formulas[..*obligations]];
        Obligations { formulas, definitions: &self.record.definitions, universes }
    }

    fn problem(&self) -> Problem<'a> {
        Problem {
            assumptions: self.assumptions,
            obligations: self.obligations(),
            is_unlimited: self.settings.is_unlimited,
        }
    }

    fn lowered(&self) -> Vec<TermId> {
        [self.assertions, self.assumptions].concat()
    }

    fn has_quantifiers(&self, terms: &Terms) -> bool {
        (!self.assertions.is_empty() && self.record.has_quantifiers())
            || self.assumptions.iter().any(|&formula| terms.binder_height(formula) > 0)
    }

    /// The normal form of the assertions and the assumptions together, but for what it says of universes.
    fn conjuncts(&self, terms: &mut Terms) -> &'a [TermId] {
        self.views.conjuncts.get_or_init(|| {
            let Obligations { formulas: [asserted, assumed], definitions, .. } = self.obligations();
            let recursive = definitions.expand(terms, &definitions.recursive());
            let all = [&recursive, asserted, assumed].concat();
            if assumed.is_empty() { all } else { normal_conjuncts(terms, &all) }
        })
    }

    /// A refutation of the conjuncts blames every assumption.
    fn refuted(&self) -> Verdict {
        Verdict::Unsat(self.assumptions.to_vec())
    }

    /// The verdict for a model of some restatement. Unless that `has_all_conjuncts`, or if there is a universe, the model
    /// is checked here, so that the other strategies can go on if it fails.
    fn adopt(
        &self,
        workspace: &mut Workspace,
        (model, mut definitions): (Model, Definitions),
        has_all_conjuncts: bool,
    ) -> Result<Verdict, Reason> {
        definitions.adopt_functions(&self.record.definitions);
        let Rewriter { terms, budget, .. } = workspace.rewriter;
        let mut evaluator = Evaluator::new(terms, &model, &definitions, workspace.subsolver, budget);
        let needs_check = !has_all_conjuncts || !self.assumed.universes.is_empty();
        if needs_check && !self.obligations().hold(&mut evaluator)? {
            return Ok(Verdict::Stuck);
        }
        Ok(Verdict::SatElsewhere(model, definitions))
    }
}

/// What every strategy works with.
pub struct Workspace<'a, 'b> {
    pub rewriter: &'a mut Rewriter<'b>,
    pub subsolver: &'a mut (dyn Subsolver + 'static),
    /// The work of the query's turns so far.
    pub work: u64,
}

impl Workspace<'_, '_> {
    /// Runs `task`, and counts the work of its subqueries.
    fn delegate<R>(&mut self, task: impl FnOnce(&mut Terms, &mut dyn Subsolver) -> R) -> R {
        let before = self.subsolver.work();
        let result = task(self.rewriter.terms, self.subsolver);
        self.work += self.subsolver.work() - before;
        result
    }
}

/// An engine, with the checker that has seen its steps.
pub struct Prover {
    pub engine: Engine,
    pub checker: Checker,
    /// Its work on the queries that it has answered.
    pub fruitful_work: u64,
}

#[derive(Clone, Copy)]
struct Turn {
    /// About how much work the strategy may do.
    allowance: u64,
    difficulty: Difficulty,
    /// Whether the plain search, or a strategy before this one in line, is still at work.
    has_rivals: bool,
}

/// An alternative to the plain search.
trait Strategy {
    /// `Stuck` means that it wants no more turns.
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason>;

    /// Gives up its last candidate.
    fn candidate(&mut self) -> Option<Model> {
        None
    }

    fn report(&self, _statistics: &mut Statistics) {}
}

fn report_fault(fault: Fault) {
    // With standard error closed, `unknown` is all that can be said.
    let _ = writeln!(std::io::stderr(), "qasolve: the check on unsat failed: {fault}");
}
