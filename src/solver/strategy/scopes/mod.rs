//! Small scopes, as in Alloy's Kodkod: each declared sort and each set gets a few possible elements, and quantifiers,
//! sizes, sums and closures are spelled out over those. A subquery decides what is left.
//!
//! The scopes grow, and take turns. A refutation in one scope is a refutation of the query only if subqueries show that
//! the query confines itself to that scope. The check on `unsat` cannot follow the spelling.
//!
//! A lazy search runs beside them (`quantifiers/smallness.rs`). It serves queries that are too large to spell out.

mod cases;
mod expansion;
mod scope;

use super::searches::{self, Search};
use super::{Query, Strategy, Turn, Workspace};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::smt::{Difficulty, Verdict};
use crate::logic::model::Model;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Stage, Subquery};
use expansion::Expansion;
use scope::{Closure, Scope};
use std::collections::VecDeque;

pub struct SmallModels {
    lazy: Option<Search>,
    scopes: Option<Scopes>,
}

impl Default for SmallModels {
    fn default() -> SmallModels {
        let scopes = Scopes { open: VecDeque::new(), next_size: Some(1), least_credit: 0, credit: 0 };
        SmallModels { lazy: Some(searches::small_models()), scopes: Some(scopes) }
    }
}

impl Strategy for SmallModels {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        if let Some(lazy) = self.lazy.as_mut().filter(|_| turn.difficulty >= Difficulty::Slow) {
            match lazy.take_turn(workspace, query, turn)? {
                Verdict::Paused => {}
                Verdict::Stuck => self.lazy = None,
                verdict => return Ok(verdict),
            }
        }
        self.scopes.take_if(|_| query.settings.stage == Stage::Final);
        if let Some(scopes) = &mut self.scopes {
            match scopes.take_turn(workspace, query, turn.allowance * tuning().scope_share)? {
                Verdict::Paused => {}
                Verdict::Stuck => self.scopes = None,
                verdict => return Ok(verdict),
            }
        }
        Ok(if self.lazy.is_some() || self.scopes.is_some() { Verdict::Paused } else { Verdict::Stuck })
    }

    fn candidate(&mut self) -> Option<Model> {
        self.lazy.as_mut()?.candidate()
    }

    fn report(&self, statistics: &mut Statistics) {
        self.lazy.iter().for_each(|lazy| lazy.report(statistics));
    }
}

/// The query in one scope.
struct Trial {
    scope: Scope,
    subquery: Box<dyn Subquery>,
    /// How many turns it has had.
    turns: u32,
}

struct Scopes {
    open: VecDeque<Trial>,
    next_size: Option<usize>,
    /// The credit that the next spelling needs, since a smaller one has not sufficed.
    least_credit: i64,
    /// The work that the scopes were allowed and have not done.
    credit: i64,
}

impl Scopes {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        self.credit += allowance as i64;
        while self.credit > 0 {
            let before = workspace.work;
            let are_all_slow = self.open.iter().all(|trial| trial.turns >= tuning().scope_turns << self.open.len());
            if let Some(size) = self.next_size.filter(|_| are_all_slow) {
                if self.credit < self.least_credit {
                    break;
                }
                self.open_scope(workspace, query, size)?;
            } else if let Some(trial) = self.open.pop_front() {
                if let Some(verdict) = self.work_on(workspace, query, trial)? {
                    return Ok(verdict);
                }
            } else {
                return Ok(Verdict::Stuck);
            }
            self.credit -= (workspace.work - before).max(1) as i64;
        }
        Ok(Verdict::Paused)
    }

    fn open_scope(&mut self, workspace: &mut Workspace, query: &Query, size: usize) -> Result<(), Reason> {
        let room = (self.credit as u64 / tuning().work_per_grounded_term) as usize;
        let scope = Scope::new(size, Closure::Guessed);
        let Some(trial) = spell(workspace, query, scope, room.min(tuning().scope_terms))? else {
            self.least_credit = 4 * self.credit;
            self.next_size.take_if(|_| room >= tuning().scope_terms);
            return Ok(());
        };
        let trial = match confinement(workspace, query, &trial.scope)? {
            Some(closure) => spell(workspace, query, Scope::new(size, closure), tuning().scope_terms)?.unwrap_or(trial),
            None => trial,
        };
        let larger = size + (size / 3).max(1);
        self.next_size = (trial.scope.has_guesses() && larger <= tuning().largest_scope).then_some(larger);
        self.least_credit = 0;
        // Where nothing was spelled out, the plain search has the same problem.
        self.open.extend(trial.scope.has_spelled.then_some(trial));
        Ok(())
    }

    /// The verdict, if this turn brings one.
    fn work_on(
        &mut self,
        workspace: &mut Workspace,
        query: &Query,
        mut trial: Trial,
    ) -> Result<Option<Verdict>, Reason> {
        trial.turns += 1;
        let allowance = tuning().attempt_turn << (trial.turns / 2).min(5);
        match workspace.delegate(|terms, _| trial.subquery.check(terms, &[], allowance))? {
            Reply::Paused => self.open.push_back(trial),
            Reply::Sat(model, mut definitions) => {
                definitions.constants.extend(&query.record.definitions.constants);
                let verdict = query.adopt(workspace, (model, definitions), false)?;
                return Ok(Some(verdict).filter(|verdict| !matches!(verdict, Verdict::Stuck)));
            }
            Reply::Unsat(_) if !trial.scope.has_guesses() && !query.settings.checked => {
                return Ok(Some(query.refuted()));
            }
            Reply::Unsat(_) | Reply::Unknown => {}
        }
        Ok(None)
    }
}

/// The query in `scope`, unless that takes more than `room` terms.
fn spell(workspace: &mut Workspace, query: &Query, mut scope: Scope, room: usize) -> Result<Option<Trial>, Reason> {
    let known = workspace.rewriter.terms.count();
    let lowered = query.lowered();
    let formulas = Expansion::new(workspace.rewriter, &mut scope, &lowered, known + room).formulas();
    workspace.rewriter.budget.poll()?;
    workspace.work += tuning().work_per_grounded_term * (workspace.rewriter.terms.count() - known) as u64;
    let Some(formulas) = formulas else { return Ok(None) };
    let mut subquery = workspace.subsolver.open(Role::PLAIN);
    subquery.assert(&formulas);
    Ok(Some(Trial { scope, subquery, turns: 0 }))
}

/// The sorts and the sets that the query keeps within `scope`, if those are all the sets that the spelling went through.
fn confinement(workspace: &mut Workspace, query: &Query, scope: &Scope) -> Result<Option<Closure>, Reason> {
    if !scope.has_guesses() || query.settings.checked {
        return Ok(None);
    }
    let lowered = query.lowered();
    let terms = &mut *workspace.rewriter.terms;
    let mut bounds = Vec::from_iter(lowered.iter().flat_map(|&formula| terms.conjuncts(formula)));
    bounds.retain(|&conjunct| may_bound(terms, conjunct));
    let is_impossible = |workspace: &mut Workspace, overflow: TermId| {
        let formulas = [&bounds[..], &[overflow]].concat();
        let allowance = tuning().confinement_work * scope.size as u64;
        let reply = workspace.delegate(|terms, subsolver| subsolver.ask(terms, Role::PLAIN, &formulas, allowance))?;
        Ok(matches!(reply, Reply::Unsat(_)))
    };
    let mut sorts = Vec::new();
    for sort in scope.declared_sorts() {
        let overflow = scope.sort_overflow(workspace.rewriter, sort);
        if is_impossible(workspace, overflow)? {
            sorts.push(sort);
        }
    }
    let sets = scope.given_sets(workspace.rewriter.terms, &lowered);
    let overflows = scope.set_overflows(workspace.rewriter, &sets, &sorts);
    for overflow in overflows {
        if !is_impossible(workspace, overflow)? {
            return Ok(None);
        }
    }
    Ok((!sorts.is_empty() || !sets.is_empty()).then_some(Closure::Proved { sorts, sets }))
}

/// Whether `conjunct` is plain enough to be a bound on a sort or a set. It has no closure, no size under a quantifier, no
/// quantifier that must find an element for each, and none that joins two memberships.
fn may_bound(terms: &Terms, conjunct: TermId) -> bool {
    let is_guard =
        |&&literal: &&TermId| matches!(terms.unsigned(literal), (atom, false) if terms.op(atom) == Op::Holds);
    let is_costly = |&term: &TermId| match terms.op(term) {
        Op::Or if !terms.is_ground(term) => terms.arguments(term).iter().filter(is_guard).count() > 1,
        Op::SetCard | Op::SetSum | Op::Forall(_) => !terms.is_ground(term),
        op => matches!(op, Op::RelPaths | Op::Definition(_)),
    };
    !terms.subterms(&[conjunct], |_| true).iter().any(is_costly)
}
