//! Horn clauses: finds invariants that make them true, or a derivation of `false`.
//!
//! After `rules` has sliced and inlined the clauses, three engines take turns: `unrolling` looks for a derivation, `houdini`
//! keeps what it can of the `guesses` and of those about `cells`, and `frames` is IC3, which starts from what Houdini kept.
//!
//! Invariant: no engine is trusted. An answer leaves here only after `certificates` has checked it on the user's clauses.

mod acceleration;
mod cells;
mod certificates;
mod clauses;
mod engines;
mod frames;
mod guesses;
mod houdini;
mod instances;
mod paths;
mod projection;
mod rules;
mod samples;
mod unrolling;
mod workspace;

use super::Solver;
use super::nested::Nested;
use super::subquery::Role;
use crate::base::collections::HashMap;
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::tuning::tuning;
use crate::logic::model::express;
use crate::logic::normal::readable;
use crate::logic::term::{Op, SymbolId, TermId, TermList};
use certificates::{Claim, Derivation, Solution};
use clauses::System;
use engines::Engines;
use rules::Rules;
use std::rc::Rc;
use std::time::Duration;
use workspace::Workspace;

/// The parameters and the body that define each predicate of the clauses.
pub type Invariants = HashMap<SymbolId, (TermList, TermId)>;

/// A step of a derivation.
pub struct Deduction {
    /// The assertion that it is an instance of.
    pub formula: TermId,
    /// The earlier steps that give its body.
    pub premises: Vec<usize>,
    /// A predicate of values, or `false`.
    pub conclusion: TermId,
}

pub enum Certificate {
    Safe(Invariants),
    Unsafe(Vec<Deduction>),
}

impl Solver {
    /// Decides the assertions and the `queries`, when some of the time is `spent` already. `Incomplete` means that they are
    /// no Horn clauses, or that every engine has given up.
    ///
    /// A derivation chooses how many elements a declared sort has. Such sorts are refused unless the caller `allows_choice`.
    pub fn solve_clauses(
        &mut self,
        queries: &[TermId],
        spent: Duration,
        allows_choice: bool,
    ) -> Result<Certificate, Reason> {
        let budget = Rc::new(Budget::resume(&self.options.limits, spent));
        self.procedure.forget();
        self.assumptions.clear();
        self.limited(&budget, |Solver { terms, assertions, options, .. }| {
            let system = System::of(terms, &[assertions, queries].concat(), allows_choice).ok_or(Reason::Incomplete)?;
            let subsolver = &mut Nested::new(budget.clone());
            let workspace = &mut Workspace::new(terms, &system.predicates, &budget, subsolver);
            let limit = options.resource_limit.map(|limit| limit.saturating_mul(super::WORK_PER_RESOURCE));
            solve(workspace, &system, Role { checked: options.checked, ..Role::PLAIN }, limit.or(options.most_work))
        })
    }

    /// The value of a closed term, where the predicates mean what the `invariants` say and are otherwise false.
    pub fn value_under(&mut self, invariants: &Invariants, term: TermId) -> Result<TermId, Reason> {
        let closed = self.terms.rebuild(term, |terms, term| match terms.op(term) {
            Op::Apply(symbol) if invariants.contains_key(&symbol) => {
                let (parameters, body) = &invariants[&symbol];
                terms.substitute(*body, parameters, &terms.argument_list(term))
            }
            _ => term,
        });
        let budget = Rc::new(Budget::start(&self.options.limits));
        let subsolver = &mut Nested::new(budget.clone());
        Workspace::new(&mut self.terms, &[], &budget, subsolver)
            .evaluate(&[], &[], |evaluator| evaluator.describe(closed))
    }
}

fn solve(
    workspace: &mut Workspace,
    system: &System,
    role: Role,
    most_work: Option<u64>,
) -> Result<Certificate, Reason> {
    let rules = Rules::of(workspace, system);
    tracing::debug!(clauses = system.clauses.len(), rules = rules.rules.len(), "inlined");
    let mut engines = Engines::new(workspace, &rules);
    let mut turn = tuning().first_horn_turn;
    while most_work.is_none_or(|most| workspace.work() < most) {
        let certificate = match engines.take_turn(workspace, turn)? {
            Some(Claim::Safe(invariants)) => {
                Solution::check(workspace, system, &rules, &invariants, role).map(|it| safe(workspace, system, it))
            }
            Some(Claim::Unsafe(derivation)) => deductions(workspace, system, &derivation).map(Certificate::Unsafe),
            None => {
                turn += turn / 16;
                continue;
            }
        };
        match within_reach(certificate)? {
            Some(certificate) => return Ok(certificate),
            None => tracing::info!("a claim was not confirmed"),
        }
    }
    Err(Reason::Resources)
}

fn safe(workspace: &mut Workspace, system: &System, meanings: Vec<TermId>) -> Certificate {
    let defined = system.predicates.iter().zip(meanings).filter_map(|(predicate, meaning)| {
        Some((predicate.symbol?, (predicate.parameters.clone(), readable(workspace.terms, meaning))))
    });
    Certificate::Safe(defined.collect())
}

fn deductions(workspace: &mut Workspace, system: &System, derivation: &Derivation) -> Result<Vec<Deduction>, Reason> {
    let heads = derivation.check(workspace, system)?;
    let terms = &mut *workspace.terms;
    let deductions = derivation.0.iter().zip(heads).map(|(instance, values)| {
        let predicate = &system.predicates[system.clauses[instance.clause].head.predicate];
        let arguments =
            values.iter().zip(&predicate.parameters).map(|(value, &it)| express(terms, value, terms.sort(it)));
        let arguments: TermList = arguments.collect();
        let conclusion = predicate.symbol.map_or(TermId::FALSE, |symbol| terms.build(Op::Apply(symbol), &arguments));
        Deduction { formula: system.sources[instance.clause], premises: instance.premises.clone(), conclusion }
    });
    Ok(deductions.collect())
}
