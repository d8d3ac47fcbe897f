//! The assertions that the plain engine has taken in, scope by scope.
//!
//! Invariant: the engine's scopes are a prefix of the solver's, but for the outermost ones, which may
//! be merged into its base.

use crate::base::limits::Reason;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::TermId;
use crate::solver::preprocess::{self, Pass, Record, Subsolver, symmetry};
use crate::solver::strategy::Prover;

/// Popped terms are kept until they outnumber the live ones by this many.
const TOLERATED_GARBAGE: usize = 400;

/// How many assertions were taken in, and how many live terms were encoded, when a scope began.
struct Frame {
    taken: usize,
    size: usize,
}

pub struct Stack {
    pub prover: Prover,
    pub record: Record,
    passes: &'static [Pass],
    frames: Vec<Frame>,
    /// How many of the solver's assertions are taken in.
    taken: usize,
    /// How many of the solver's scopes were merged into the base.
    merged: usize,
    /// How many encoded terms belong to nothing live.
    garbage: usize,
    /// Whether an assertion has named a finite domain, so that queries are worth testing for symmetry.
    has_domain: bool,
}

impl Stack {
    pub fn new(prover: Prover, passes: &'static [Pass], merged: usize) -> Stack {
        Stack {
            prover,
            record: Record::default(),
            passes,
            frames: Vec::new(),
            taken: 0,
            merged,
            garbage: 0,
            has_domain: false,
        }
    }

    fn live_size(&self) -> usize {
        self.prover.engine.size() - self.garbage
    }

    /// About how many terms the engine has made for what is still asserted.
    pub fn live_terms(&self) -> usize {
        8 * self.live_size()
    }

    /// Catches up with the assertions, of which each scope begins at one of `starts`. Returns whether
    /// that went well; if not, they would go better as one batch.
    pub fn catch_up(
        &mut self,
        rewriter: &mut Rewriter,
        subsolver: &mut (dyn Subsolver + 'static),
        assertions: &[TermId],
        starts: &[usize],
    ) -> Result<bool, Reason> {
        let mut in_time = true;
        for &start in &starts[self.merged + self.frames.len()..] {
            in_time &= self.take_in(rewriter, subsolver, &assertions[..start])?;
            self.frames.push(Frame { taken: self.taken, size: self.live_size() });
            self.prover.engine.push_scope();
            self.record.push();
        }
        Ok(self.take_in(rewriter, subsolver, assertions)? && in_time)
    }

    fn take_in(
        &mut self,
        rewriter: &mut Rewriter,
        subsolver: &mut (dyn Subsolver + 'static),
        assertions: &[TermId],
    ) -> Result<bool, Reason> {
        let batch = &assertions[std::mem::replace(&mut self.taken, assertions.len())..];
        if batch.is_empty() {
            return Ok(true);
        }
        let known = self.record.lowered.len();
        let in_time = preprocess::run(self.passes, rewriter, subsolver, &mut self.record, batch)?;
        self.has_domain |= symmetry::has_domain(rewriter.terms, &self.record.lowered[known..]);
        self.prover.engine.assert(rewriter, subsolver, &self.record.lowered[known..])?;
        Ok(in_time)
    }

    /// Whether the engine can follow the solver down to `depth` scopes.
    pub fn can_pop_to(&self, depth: usize) -> bool {
        depth >= self.merged
    }

    /// Follows the solver down to `depth` scopes. Returns whether that took back a definition.
    pub fn pop_to(&mut self, depth: usize) -> bool {
        let mut has_lost_definition = false;
        while self.merged + self.frames.len() > depth
            && let Some(frame) = self.frames.pop()
        {
            self.prover.engine.pop_scope();
            has_lost_definition |= self.record.pop();
            (self.taken, self.garbage) = (frame.taken, self.prover.engine.size() - frame.size);
        }
        has_lost_definition
    }

    /// The lowered assumptions, and after them a formula that breaks a symmetry of the query, if that is allowed.
    pub fn assume(
        &mut self,
        rewriter: &mut Rewriter,
        subsolver: &mut (dyn Subsolver + 'static),
        assumptions: &[TermId],
        breaks_symmetry: bool,
    ) -> Vec<TermId> {
        let mut lowered: Vec<TermId> =
            assumptions.iter().map(|&formula| rewriter.lower(formula, &self.record.definitions)).collect();
        if breaks_symmetry && (self.has_domain || symmetry::has_domain(rewriter.terms, &lowered)) {
            lowered.extend(symmetry::breaker(rewriter, &[&self.record.lowered[..], &lowered].concat()));
        }
        let size = self.prover.engine.size();
        let mut context = self.prover.engine.context(rewriter, subsolver);
        lowered.iter().for_each(|&formula| context.encode(formula, 0));
        self.garbage += self.prover.engine.size() - size;
        lowered
    }

    /// Whether the engine is still worth keeping.
    pub fn is_tidy(&self) -> bool {
        2 * self.garbage <= self.prover.engine.size() + TOLERATED_GARBAGE
    }
}
