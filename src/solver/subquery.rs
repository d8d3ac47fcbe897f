//! Subqueries: the solver's own questions, on the same terms and within the same budget.
//!
//! Their formulas are taken as they are. They get no side condition, so a witness among their constants is never taken
//! for a declared one.

use crate::base::limits::Reason;
use crate::logic::evaluator::Oracle;
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{TermId, Terms};

/// How far a query has been restated. It may be restated only into a later stage, so subqueries nest finitely.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The user's own query.
    Whole,
    Part,
    Defined,
    Induced,
    Final,
}

/// What a subquery is for.
#[derive(Clone, Copy)]
pub struct Role {
    pub stage: Stage,
    /// Whether a refutation must pass the check on `unsat`.
    pub checked: bool,
    /// Whether every axiom that can be is taken for a definition.
    pub defines_all: bool,
    /// Whether a core also names the asserted conjuncts that it needs, other than those that define constants.
    pub tracks_assertions: bool,
}

impl Role {
    pub const PLAIN: Role = Role { stage: Stage::Final, checked: false, defines_all: false, tracks_assertions: false };
}

pub enum Reply {
    Sat(Model, Definitions),
    /// With the assumptions that the refutation used.
    Unsat(Vec<TermId>),
    /// The allowance is spent.
    Paused,
    Unknown,
}

/// A stack of assertions with an engine of its own.
pub trait Subquery {
    fn assert(&mut self, formulas: &[TermId]);

    fn push(&mut self);

    fn pop(&mut self);

    /// Works for about `allowance`. If the last check paused and nothing has changed, it goes on from there. An error
    /// is a spent budget.
    fn check(&mut self, terms: &mut Terms, assumptions: &[TermId], allowance: u64) -> Result<Reply, Reason>;

    /// The last check's last candidate, which has failed or was not checked.
    fn candidate(&mut self) -> Option<(Model, Definitions)>;
}

/// Whoever opens subqueries, and answers the evaluator's questions.
pub trait Subsolver: Oracle {
    fn open(&mut self, role: Role) -> Box<dyn Subquery>;

    /// Runs `task` while each of the evaluator's questions is capped at `allowance`.
    fn rationed(&mut self, allowance: u64, task: &mut dyn FnMut(&mut (dyn Oracle + 'static)));

    /// A subquery with one check.
    fn ask(&mut self, terms: &mut Terms, role: Role, formulas: &[TermId], allowance: u64) -> Result<Reply, Reason> {
        let mut subquery = self.open(role);
        subquery.assert(formulas);
        subquery.check(terms, &[], allowance)
    }
}
