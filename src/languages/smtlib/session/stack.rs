//! The assertions of a session, by scope, and the solver that holds them.
//!
//! Invariant: the solver has one scope for each `push` command, however many levels that opens, and
//! every term that a name in scope stands for is retained in a scope that lasts as long as the name.

use crate::base::statistics::Statistics;
use crate::languages::smtlib::statement::Aim;
use crate::logic::term::TermId;
use crate::solver::Solver;

pub struct Assertion {
    pub formula: TermId,
    /// How many scopes must stay open for it to last.
    pub depth: u64,
    pub origin: Origin,
}

pub enum Origin {
    /// An `assert`, with its name, and with its text if `:produce-assertions` is set.
    Asserted {
        name: Option<Box<str>>,
        written: Option<Box<str>>,
    },
    Definition,
    BlockedModel,
}

/// A `minimize`, a `maximize` or an `assert-soft`.
pub struct Stated {
    pub aim: Aim,
    /// The term as it was written, or the `:id`.
    pub name: String,
    pub depth: u64,
}

#[derive(Default)]
pub struct Stack {
    pub solver: Solver,
    pub assertions: Vec<Assertion>,
    pub objectives: Vec<Stated>,
    /// The depth that each of the solver's scopes reaches.
    scopes: Vec<u64>,
    /// The greatest depth at which a global definition was asserted since the solver was last renewed.
    global_depth: u64,
    /// The least depth at which a constraint that is still in scope was rejected.
    rejected_depth: Option<u64>,
    /// The counters of earlier solvers.
    earlier_statistics: Statistics,
}

impl Stack {
    fn depth(&self) -> u64 {
        self.scopes.last().copied().unwrap_or(0)
    }

    pub fn assert(&mut self, assertion: Assertion) {
        if assertion.depth < self.depth() {
            self.global_depth = self.global_depth.max(self.depth());
        }
        self.solver.assert(assertion.formula);
        self.assertions.push(assertion);
    }

    pub fn formulas(&self) -> Vec<TermId> {
        self.assertions.iter().map(|assertion| assertion.formula).collect()
    }

    /// Notes that a constraint was rejected. A global one outlasts every scope.
    pub fn lose_constraint(&mut self, is_global: bool) {
        self.rejected_depth = if is_global { Some(0) } else { self.rejected_depth.or(Some(self.depth())) };
    }

    /// An empty stack that goes on with the same options and counters.
    pub fn successor(&self) -> Stack {
        let mut successor = Stack { earlier_statistics: self.statistics(), ..Stack::default() };
        successor.solver.options = self.solver.options.clone();
        successor
    }

    /// The constraints that `earlier` lacks are lacking here too.
    pub fn inherit_losses(&mut self, earlier: &Stack) {
        self.rejected_depth = earlier.rejected_depth;
    }

    pub fn lacks_constraint(&self) -> bool {
        self.rejected_depth.is_some()
    }

    /// Keeps the terms of the names that were just bound.
    pub fn retain(&mut self, is_global: bool) {
        if is_global { self.solver.retain_for_good() } else { self.solver.retain() }
    }

    /// Opens or closes scopes until `depth` are open.
    pub fn reach(&mut self, depth: u64) {
        self.rejected_depth = self.rejected_depth.filter(|&rejected| rejected <= depth);
        self.objectives.retain(|objective| objective.depth <= depth);
        if self.global_depth > depth {
            self.assertions.retain(|assertion| assertion.depth <= depth);
            self.renew(true);
        }
        while self.assertions.pop_if(|assertion| assertion.depth > depth).is_some() {}
        while self.scopes.pop_if(|reached| *reached > depth).is_some() {
            self.solver.pop();
        }
        self.open(depth);
    }

    fn open(&mut self, depth: u64) {
        if self.depth() < depth {
            self.scopes.push(depth);
            self.solver.push();
        }
    }

    /// Drops every scope and assertion. Global names keep their terms and their definitions.
    pub fn clear(&mut self, keeps_names: bool) {
        self.assertions.retain(|assertion| keeps_names && matches!(assertion.origin, Origin::Definition));
        self.rejected_depth = None;
        self.objectives.clear();
        self.renew(keeps_names);
    }

    /// Moves the assertions to a new solver. Only so can one outlive the scope that it was made in.
    fn renew(&mut self, keeps_terms: bool) {
        self.earlier_statistics = self.statistics();
        let mut old = std::mem::take(&mut self.solver);
        self.solver.options = old.options.clone();
        if keeps_terms {
            self.solver.terms = std::mem::take(&mut old.terms);
            self.solver.retain();
        }
        self.scopes.clear();
        self.global_depth = 0;
        let mut assertions = std::mem::take(&mut self.assertions);
        assertions.sort_by_key(|assertion| assertion.depth);
        for assertion in assertions {
            self.open(assertion.depth);
            self.assert(assertion);
        }
    }

    pub fn statistics(&self) -> Statistics {
        let mut sums = self.solver.statistics();
        sums.merge(&self.earlier_statistics);
        sums
    }
}
