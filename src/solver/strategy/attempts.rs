//! The strategies that put the query in other words, and hand those to subqueries.
//!
//! The attempts of one strategy share its turns. Each keeps its subquery, which goes on where it paused.
//!
//! Invariant: an answer of an attempt carries over only as far as its approximation and its refutation say.

use super::cells::Cells;
use super::guesses::Guessing;
use super::{Query, Strategy, Turn, Workspace};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::check::Fault;
use crate::engine::smt::Verdict;
use crate::logic::model::Definitions;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{TermId, Terms};
use crate::solver::subquery::{Reply, Role};
use std::collections::VecDeque;

/// How the models of an attempt stand to those of the query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Models {
    /// The attempt has every conjunct, so its model is one of the query.
    Whole,
    /// It has some conjuncts in another encoding, so its model is checked against them.
    Encoded,
}

/// What the refutation of an attempt is worth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refutation {
    /// The attempt asks for more than the query.
    Void,
    /// The check on `unsat` cannot follow how the attempt was made, so under that check it counts for nothing.
    Unchecked,
    Checked,
}

pub struct Attempt {
    pub search: Guessing,
    pub refutation: Refutation,
    /// The denials of its side conditions. The check on `unsat` must refute each for a refutation to count.
    pub denials: Vec<TermId>,
    /// The least work of one of its turns.
    pub least_turn: u64,
}

impl Attempt {
    pub fn new(formulas: Vec<TermId>) -> Attempt {
        let mut search = Guessing::default();
        search.formulas = formulas;
        Attempt { search, refutation: Refutation::Checked, denials: Vec::new(), least_turn: tuning().attempt_turn }
    }

    /// Works on for about `allowance`. The reply is `Unsat` only if that refutes the query.
    pub fn run(
        &mut self,
        workspace: &mut Workspace,
        query: &Query,
        role: Role,
        allowance: u64,
    ) -> Result<Reply, Reason> {
        let checked = query.settings.checked;
        let may_refute = self.refutation >= if checked { Refutation::Checked } else { Refutation::Unchecked };
        let role = Role { checked: checked && may_refute, ..role };
        let allowance = allowance.max(self.least_turn);
        match workspace.delegate(|terms, subsolver| self.search.run(terms, subsolver, role, allowance))? {
            Reply::Unsat(_) if !may_refute || (checked && !self.meets_side_conditions(workspace)?) => {
                Ok(Reply::Unknown)
            }
            reply => Ok(reply),
        }
    }

    fn meets_side_conditions(&self, workspace: &mut Workspace) -> Result<bool, Reason> {
        let role = Role { checked: true, ..Role::PLAIN };
        for &denial in &self.denials {
            let reply =
                workspace.subsolver.ask(workspace.rewriter.terms, role, &[denial], 8 * tuning().attempt_turn)?;
            if !matches!(reply, Reply::Unsat(_)) {
                super::report_fault(Fault::Reformulation);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Attempts of which any one may answer.
pub struct Attempts {
    pub open: VecDeque<Attempt>,
    /// The constants that the attempts have replaced by their definitions.
    pub inlined: Definitions,
    /// The cells that they have replaced by constants.
    pub cells: Option<Cells>,
    models: Models,
    role: Role,
    /// The work that they were allowed and have not done.
    credit: i64,
}

impl Attempts {
    pub fn new(models: Models, role: Role) -> Attempts {
        Attempts { open: VecDeque::new(), inlined: Definitions::default(), cells: None, models, role, credit: 0 }
    }

    pub fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        self.credit += allowance as i64;
        while self.credit > 0
            && let Some(mut attempt) = self.open.pop_front()
        {
            let before = workspace.work;
            let reply = attempt.run(workspace, query, self.role, self.credit as u64 / (self.open.len() as u64 + 1))?;
            self.credit -= (workspace.work - before).max(1) as i64;
            match reply {
                Reply::Paused => self.open.push_back(attempt),
                Reply::Unsat(_) => return Ok(query.refuted()),
                Reply::Sat(mut model, mut definitions) => {
                    definitions.constants.extend(&self.inlined.constants);
                    if let Some(cells) = &self.cells {
                        let Rewriter { terms, budget, .. } = workspace.rewriter;
                        let restored =
                            cells.restore(terms, (&model, &definitions), &[], workspace.subsolver, budget)?;
                        let Some(restored) = restored else { continue };
                        model = restored;
                    }
                    return query.adopt(workspace, (model, definitions), self.models == Models::Whole);
                }
                Reply::Unknown => {}
            }
        }
        Ok(if self.open.is_empty() { Verdict::Stuck } else { Verdict::Paused })
    }
}

/// Makes attempts that have all the conjuncts, and further formulas.
type Make = fn(&mut Terms, &[TermId]) -> Vec<Attempt>;

/// A strategy whose attempts are made in its first turn.
pub struct Restatement {
    make: Option<Make>,
    attempts: Attempts,
}

impl Restatement {
    pub fn new(make: Make, role: Role) -> Restatement {
        Restatement { make: Some(make), attempts: Attempts::new(Models::Whole, role) }
    }
}

impl Strategy for Restatement {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        if let Some(make) = self.make.take() {
            let terms = &mut *workspace.rewriter.terms;
            let conjuncts = query.conjuncts(terms);
            self.attempts.open.extend(make(terms, conjuncts));
        }
        self.attempts.take_turn(workspace, query, turn.allowance)
    }
}
