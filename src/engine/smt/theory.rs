//! What the search asks of a theory.
//!
//! Invariant: a theory keeps its own state, and acts on the search only through the sink of its
//! [`Context`]. Nothing in the sink takes effect before the theory returns, so the assignment stands
//! still while a theory looks at it.

use super::candidate::{Candidate, Recipe};
use super::context::{Context, Snapshot};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::logic::term::TermId;

/// How much a check may cost. Every theory is asked at each effort in turn, and the first effort that
/// brings a lemma ends the round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Lemmas over the terms that there are.
    Ground,
    /// Assumptions that narrow the search.
    Bounds,
    /// Instances from triggers.
    Instances,
    /// Guesses at the lemmas that a proof may need.
    Guesses,
    /// Complete procedures that are costly.
    Full,
    /// Incomplete procedures.
    Incomplete,
    /// Nothing is left but to look for a model, unless a theory advises against it.
    BeforeModel,
    /// No candidate passed, and no lemma came of that.
    LastResort,
}

impl Effort {
    pub const BEFORE_MODEL: [Effort; 7] = [
        Effort::Ground,
        Effort::Bounds,
        Effort::Instances,
        Effort::Guesses,
        Effort::Full,
        Effort::Incomplete,
        Effort::BeforeModel,
    ];
}

/// What a check found, apart from its lemmas. Of several outcomes the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// The theory has nothing more to say at this effort.
    Done,
    /// It has lemmas that lie beyond the horizon.
    HeldBack,
    /// It has lemmas beyond the horizon that are more promising than a model.
    Deepen,
    /// It will say no more, and no model is to be trusted.
    GiveUp,
}

/// How a query is going.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difficulty {
    #[default]
    Easy,
    /// The query has quantifiers and is taking long, though no theory complains.
    Long,
    /// Instantiation is taking long.
    Slow,
    /// A candidate has failed, or instances keep coming: the query is outside the decided fragments.
    Open,
}

/// A theory's view of the query.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    pub difficulty: Difficulty,
    /// Whether it looks like a goal under a library of axioms, which seldom has a model that we can find.
    pub expects_proof: bool,
}

/// One look at a full assignment.
pub struct Round<'a> {
    pub snapshot: &'a Snapshot,
    /// The latest generation of lemmas that may be added now.
    pub horizon: u32,
    /// Whether the horizon has held something back in this round.
    pub held_back: bool,
    pub outlook: Outlook,
    /// The work of this query so far.
    pub work: u64,
}

pub trait Theory: Send {
    fn begin_query(&mut self) {}

    /// `term` was encoded. No theory hears of connectives, sums, memberships, or comparisons of values without parts.
    fn register(&mut self, _context: &mut Context, _term: TermId) {}

    /// `term` became relevant. If it is a formula, it has its value.
    fn notify(&mut self, _context: &mut Context, _term: TermId) {}

    /// Propagation is at rest. The term index tells which nodes are new, or have merged classes below them.
    fn propagate(&mut self, _context: &mut Context, _horizon: u32) -> Result<Outcome, Reason> {
        Ok(Outcome::Done)
    }

    /// The levels above `level` were undone.
    fn backtrack(&mut self, _level: usize) {}

    fn check(&mut self, _context: &mut Context, _round: &Round, _effort: Effort) -> Result<Outcome, Reason> {
        Ok(Outcome::Done)
    }

    /// Adds the theory's part of a model to `recipe`, or else lemmas.
    fn give_values(&mut self, _context: &mut Context, _round: &Round, _recipe: &mut Recipe) {}

    /// The values that it has at hand without a lemma, which even an unchecked candidate gets.
    fn give_known_values(&self, _context: &Context, _snapshot: &Snapshot, _recipe: &mut Recipe) {}

    /// Looks for cheap reasons against a candidate, before it is checked.
    fn review(&mut self, _context: &mut Context, _round: &Round, _candidate: &Candidate) -> Result<Outcome, Reason> {
        Ok(Outcome::Done)
    }

    /// The candidate failed its check. `is_explained` says that a review had held back a lemma against it.
    fn blame(
        &mut self,
        _context: &mut Context,
        _round: &Round,
        _candidate: &Candidate,
        _is_explained: bool,
    ) -> Result<Outcome, Reason> {
        Ok(Outcome::Done)
    }

    /// Formulas that the search is to assume. A refutation that uses one is no proof.
    fn assumptions(&self) -> &[TermId] {
        &[]
    }

    /// A refutation used `assumption`, which may be one of this theory's.
    fn relax(&mut self, _context: &mut Context, _assumption: TermId) {}

    fn outlook(&self) -> Outlook {
        Outlook::default()
    }

    fn report(&self, _statistics: &mut Statistics) {}
}
