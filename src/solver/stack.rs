//! The assertions that a procedure has taken in, scope by scope: in normal form, and lowered into the plain engine.
//!
//! Invariant: the engine's scopes are a prefix of the normal form's, and those are a prefix of the solver's, but for
//! the outermost ones, which may be merged into the base.

use super::preprocess::{Batch, LoweredMark, NormalMark, Record, Source, States};
use super::strategy::Prover;
use super::subquery::Subsolver;
use super::symmetry::constants;
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::term::{TermId, Terms};

type Helper<'a> = &'a mut (dyn Subsolver + 'static);

/// The state when a scope began.
struct Frame {
    assertions: usize,
    normal: NormalMark,
    /// Once the engine has the scope: the lowered formulas, and how many live terms were encoded.
    lowered: Option<(LoweredMark, usize)>,
}

pub struct Stack {
    pub prover: Prover,
    pub record: Record,
    pub states: States,
    pub source: Source,
    /// Whether the lowered assertions are assumed in each query, so that a core can name them.
    pub tracks_assertions: bool,
    frames: Vec<Frame>,
    /// How many of the solver's scopes were merged into the base.
    merged: usize,
    /// How many assertions are in normal form.
    normalised: usize,
    /// How many conjuncts are lowered, and how many terms their assertions had.
    lowered: usize,
    lowered_size: usize,
    /// How many encoded terms belong to nothing live.
    garbage: usize,
    /// Whether an assertion has named a finite domain, so that queries are worth testing for symmetry.
    has_domain: bool,
    /// Whether the engine has worked in a scope that is gone.
    has_past: bool,
}

impl Stack {
    pub fn new(prover: Prover, source: Source, tracks_assertions: bool, merged: usize) -> Stack {
        Stack {
            prover,
            record: Record::default(),
            states: States::default(),
            source,
            tracks_assertions,
            frames: Vec::new(),
            merged,
            normalised: 0,
            lowered: 0,
            lowered_size: 0,
            garbage: 0,
            has_domain: false,
            has_past: false,
        }
    }

    fn live_size(&self) -> usize {
        self.prover.engine.size() - self.garbage
    }

    /// About how many terms the engine has made for what is still asserted.
    pub fn live_terms(&self) -> usize {
        8 * self.live_size()
    }

    /// Finds the signals of a query. Returns false if the query forbids the replacement of earlier ones.
    pub fn find_signals(&mut self, terms: &mut Terms, assertions: &[TermId], assumptions: &[TermId]) -> bool {
        self.source != Source::User
            || self.states.take_in(terms, &[&assertions[self.normalised..], assumptions].concat())
    }

    /// Brings the normal form up with the assertions, of which each scope begins at one of `starts`.
    pub fn normalise(
        &mut self,
        rewriter: &mut Rewriter,
        subsolver: Helper,
        assertions: &[TermId],
        starts: &[usize],
    ) -> Result<(), Reason> {
        loop {
            let next_start = starts.get(self.merged + self.frames.len()).copied();
            let end = next_start.unwrap_or(assertions.len());
            let formulas = self.states.forms(&assertions[std::mem::replace(&mut self.normalised, end)..end]);
            if !formulas.is_empty() {
                Batch { rewriter, subsolver, record: &mut self.record, formulas }.normalise(self.source)?;
            }
            if next_start.is_none() {
                return Ok(());
            }
            self.frames.push(Frame { assertions: end, normal: self.record.normal_mark(), lowered: None });
        }
    }

    /// Whether so much waits to be lowered that a look at the whole query costs little beside that.
    pub fn has_backlog(&self) -> bool {
        let backlog = self.record.size() - self.lowered_size;
        tuning().backlog_divisor * backlog > self.record.size() || backlog >= tuning().large_backlog
    }

    /// Brings the engine up with the normal form. Returns false if the scopes would go better as one batch.
    pub fn lower(&mut self, rewriter: &mut Rewriter, subsolver: Helper) -> Result<bool, Reason> {
        let mut is_in_time = true;
        for position in self.frames.partition_point(|frame| frame.lowered.is_some())..self.frames.len() {
            is_in_time &= self.lower_up_to(rewriter, subsolver, self.frames[position].normal.conjuncts)?;
            self.frames[position].lowered = Some((self.record.lowered_mark(), self.live_size()));
            self.prover.engine.push_scope();
        }
        self.lowered_size = self.record.size();
        Ok(self.lower_up_to(rewriter, subsolver, self.record.conjuncts.len())? && is_in_time)
    }

    fn lower_up_to(&mut self, rewriter: &mut Rewriter, subsolver: Helper, end: usize) -> Result<bool, Reason> {
        let formulas = self.record.conjuncts[std::mem::replace(&mut self.lowered, end)..end].to_vec();
        if formulas.is_empty() {
            return Ok(true);
        }
        let known = self.record.lowered.len();
        let is_in_time = Batch { rewriter, subsolver, record: &mut self.record, formulas }.lower(self.source)?;
        let added = &self.record.lowered[known..];
        self.has_domain |= constants::has_domain(rewriter.terms, added);
        if !self.tracks_assertions {
            self.prover.engine.assert(rewriter, subsolver, added)?;
        }
        Ok(is_in_time)
    }

    /// Whether the engine can follow the solver down to `depth` scopes.
    pub fn can_pop_to(&self, depth: usize) -> bool {
        depth >= self.merged
    }

    /// Follows the solver down to `depth` scopes.
    pub fn pop_to(&mut self, cache: &mut Cache, depth: usize) {
        while self.merged + self.frames.len() > depth
            && let Some(frame) = self.frames.pop()
        {
            self.record.undo_normal(frame.normal);
            self.normalised = frame.assertions;
            if let Some((mark, live_size)) = frame.lowered {
                self.prover.engine.pop_scope();
                cache.redefine(&self.record.undo_lowered(mark));
                self.lowered = frame.normal.conjuncts;
                self.lowered_size = self.record.size();
                self.garbage = self.prover.engine.size() - live_size;
                self.has_past = true;
            }
        }
    }

    /// The lowered assumptions. After them come a formula that breaks a symmetry, if that is allowed, and the tracked
    /// assertions.
    pub fn assume(
        &mut self,
        rewriter: &mut Rewriter,
        subsolver: Helper,
        assumptions: &[TermId],
        breaks_symmetry: bool,
    ) -> Vec<TermId> {
        let mut lowered: Vec<TermId> =
            assumptions.iter().map(|&formula| rewriter.lower(formula, &self.record.definitions)).collect();
        if breaks_symmetry && (self.has_domain || constants::has_domain(rewriter.terms, &lowered)) {
            lowered.extend(constants::breaker(rewriter, &[&self.record.lowered[..], &lowered].concat()));
        }
        if self.tracks_assertions {
            lowered.extend(&self.record.lowered);
        }
        let size = self.prover.engine.size();
        let mut context = self.prover.engine.context(rewriter, subsolver);
        lowered.iter().for_each(|&formula| context.encode(formula, 0));
        self.garbage += self.prover.engine.size() - size;
        lowered
    }

    /// The work after which the user's query starts again on a new engine. The instances that earlier queries left behind
    /// come back with their quantifiers, and may lead a search astray that would succeed alone.
    pub fn patience(&self) -> Option<u64> {
        let may_stray = self.has_past && self.source == Source::User && self.record.has_quantifiers();
        may_stray.then(|| tuning().inherited_engine_work + tuning().work_per_inherited_term * self.live_terms() as u64)
    }

    /// Whether the engine is still worth keeping.
    pub fn is_tidy(&self) -> bool {
        2 * self.garbage <= self.prover.engine.size() + tuning().engine_garbage
    }
}
