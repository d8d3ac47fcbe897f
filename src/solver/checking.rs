//! Hands a refutation to the checker.
//!
//! Invariant: a refutation that does not pass, for a fault or for a limit, is no `unsat`.

use super::engine::Engine;
use super::oracle::Subsolver;
use super::query::Query;
use crate::check::{Refutation, Stop};
use crate::limits::Reason;
use crate::sat::Lit;
use crate::term::TermId;
use std::io::Write;

/// What one question about a sampled model may cost.
const QUESTION_EFFORT: u64 = 50_000;

impl Engine {
    /// `failed` are the assumptions that cannot hold in the scopes of `guards`.
    pub fn check_refutation(&mut self, query: &Query, guards: &[Lit], failed: &[TermId]) -> Result<(), Reason> {
        let assumed =
            guards.iter().copied().chain(failed.iter().map(|&formula| self.context.literal(formula))).collect();
        let written = query.sources.iter().chain(query.written_assumptions).copied();
        let lowered = written.zip(query.assertions.iter().chain(&query.assumptions).copied()).collect();
        let refutation = Refutation { assumed, lowered, definitions: query.definitions, inferences: query.inferences };
        let mut oracle = Subsolver::new(self.context.rewriter.budget.clone(), query.depth);
        oracle.effort = Some(QUESTION_EFFORT);
        self.checker.check(&mut self.context, &refutation, &mut oracle).map_err(|stop| match stop {
            Stop::Limit(reason) => reason,
            Stop::Fault(fault) => {
                // With standard error closed, `unknown` is all that can be said.
                let _ = writeln!(std::io::stderr(), "qasolve: the check on unsat failed: {fault}");
                Reason::Incomplete
            }
        })
    }
}
