//! The check on `unsat`.
//!
//! A refutation rests on learned clauses, on steps of arithmetic and of congruence, on lemmas, and on
//! the lowering of the assertions. The first three are proved again, by code that shares no reasoning
//! with the search. The last two are tried on small random models.
//!
//! Invariant: what a checker was handed is checked or still waiting, so a limit loses nothing. Its
//! engine keeps every clause, so once it has found a fault, it passes no later refutation.

mod bounds;
mod congruence;
mod definitions;
mod farkas;
mod flows;
mod lemmas;
mod lowering;
mod meanings;
mod proof;
mod replay;
mod sample;
#[cfg(test)]
mod tests;
mod trials;

pub use definitions::Inference;

use crate::base::limits::Reason;
use crate::engine::sat::Lit;
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Note};
use crate::logic::model::Definitions;
use crate::logic::term::TermId;
use std::collections::BTreeMap;
use std::fmt;
use trials::Trials;

/// The kind of step that did not pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Learned,
    Refutation,
    Bound,
    Arithmetic,
    Cut,
    Congruence,
    Lemma(Rule),
    Lowering,
    Reformulation,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Stop {
    Fault(Fault),
    Limit(Reason),
}

/// What an engine claims.
pub struct Refutation<'a> {
    /// The literals that cannot all hold.
    pub assumed: Vec<Lit>,
    /// Each formula as written, with the lowered one that the engine was given for it.
    pub lowered: Vec<(TermId, TermId)>,
    pub definitions: &'a Definitions,
    /// All that preprocessing has inferred so far.
    pub inferences: &'a [Inference],
}

/// How many steps of each kind have passed.
pub type Tally = BTreeMap<&'static str, u64>;

#[derive(Default)]
pub struct Checker {
    pub tally: Tally,
    proof: proof::Proof,
    lemmas: lemmas::Lemmas,
    lowering: lowering::Lowering,
    inferences: definitions::Inferences,
    fault: Option<Fault>,
}

impl Checker {
    /// Checks all that `context` has recorded since the last call, and then the refutation.
    pub fn check(&mut self, context: &mut Context, refutation: &Refutation) -> Result<(), Stop> {
        let outcome = self.fault.map_or_else(|| self.check_anew(context, refutation), |fault| Err(fault.into()));
        if let Err(Stop::Fault(fault)) = outcome {
            self.fault = Some(fault);
        }
        outcome
    }

    fn check_anew(&mut self, context: &mut Context, refutation: &Refutation) -> Result<(), Stop> {
        let (Some(log), Some(journal)) = (&mut context.state.core.log, &mut context.state.journal) else {
            return Err(Fault::Refutation.into());
        };
        // What a rewriter makes once its budget is spent means nothing.
        context.rewriter.budget.poll()?;
        let (rewriter, mut notes): (_, Vec<Note>) = (&mut context.rewriter, std::mem::take(journal));
        self.inferences.restate(rewriter.terms, refutation.inferences, &mut notes);
        self.proof.take_in(&*rewriter.terms, &notes, std::mem::take(log))?;
        self.lemmas.take_in(&*rewriter.terms, notes);
        self.lowering.take_in(rewriter, refutation);
        rewriter.budget.poll()?;
        self.proof.check(&*rewriter.terms, &refutation.assumed, rewriter.budget, &mut self.tally)?;
        let mark = rewriter.terms.mark();
        let mut trials = Trials::new(rewriter.terms, context.oracle, rewriter.budget, &mut self.tally);
        let outcome =
            self.lowering.check(&mut trials, refutation.definitions).and_then(|()| self.lemmas.check(&mut trials));
        rewriter.terms.truncate(mark);
        outcome
    }
}

fn require(condition: bool, fault: Fault) -> Result<(), Stop> {
    if condition { Ok(()) } else { Err(fault.into()) }
}

fn count(tally: &mut Tally, name: &'static str) {
    *tally.entry(name).or_default() += 1;
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<Reason> for Stop {
    fn from(reason: Reason) -> Stop {
        Stop::Limit(reason)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Fault::Learned => "a learned clause does not follow by unit propagation",
            Fault::Refutation => "the refutation does not follow from the clauses",
            Fault::Bound => "one literal stands for two different bounds",
            Fault::Arithmetic => "an arithmetic step has no Farkas coefficients",
            Fault::Cut => "a cut does not follow from its split",
            Fault::Congruence => "an equality step does not follow by congruence",
            Fault::Lowering => "a lowered term differs from the written one in some model",
            Fault::Reformulation => "a restated query lacks its side condition",
            Fault::Lemma(rule) => return write!(formatter, "a lemma of the rule {rule:?} is false in some model"),
        })
    }
}
