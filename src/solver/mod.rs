//! The assertion stack and its queries.

use crate::limits::{Limits, Reason};
use crate::term::{SymbolId, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown(Reason),
}

/// Settings, which may change between queries.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    /// Varies the search, and so the models. Zero is the plain search.
    pub seed: u64,
    /// How many strategies race on each query. Zero means one.
    pub threads: usize,
}

#[derive(Default)]
pub struct Solver {
    pub terms: Terms,
    pub options: Options,
}

impl Solver {
    /// Keeps every term and symbol made so far alive until the current scope is popped. A front
    /// end calls this after a declaration or a definition. Any other term may be freed by `pop`.
    pub fn retain(&mut self) {}

    /// Adds a closed formula to the current scope, and retains it.
    pub fn assert(&mut self, _formula: TermId) {}

    pub fn push(&mut self) {}

    /// Drops the innermost scope, if one is open.
    pub fn pop(&mut self) {}

    /// Decides the assertions together with closed formulas assumed for this query alone.
    pub fn check(&mut self, _assumptions: &[TermId]) -> Answer {
        Answer::Unknown(Reason::Incomplete)
    }

    /// The value of a closed term in the last query's model, as a term in the form that
    /// `get-model` prints. After `unknown` it comes from the last candidate, if there was one.
    pub fn value(&mut self, _term: TermId) -> Result<TermId, Reason> {
        Err(Reason::Incomplete)
    }

    /// The parameters and the body that define `symbol` in the last query's model.
    pub fn interpretation(&mut self, _symbol: SymbolId) -> Result<(Vec<TermId>, TermId), Reason> {
        Err(Reason::Incomplete)
    }

    /// After `unsat`: a small part of `candidates` that is unsatisfiable together with `background`,
    /// as ascending positions. The two lists together must be unsatisfiable.
    pub fn core(&mut self, _background: &[TermId], candidates: &[TermId]) -> Vec<usize> {
        (0..candidates.len()).collect()
    }

    /// Named counters, summed over all queries so far.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        Vec::new()
    }
}
