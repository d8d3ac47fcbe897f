//! The two answers, each with its check against the user's own clauses.

use super::clauses::{Atom, Clause, ERROR, System, variables_of};
use super::instances::{Touched, with_witnesses};
use super::rules::{Fate, Premise, Repetition, Rule, Rules};
use super::workspace::{Valuation, Workspace};
use crate::base::collections::with_stack;
use crate::base::limits::{Reason, within_reach};
use crate::base::tuning::tuning;
use crate::logic::evaluator::Evaluator;
use crate::logic::model::Value;
use crate::logic::term::{SortId, TermId};
use crate::solver::subquery::{Role, Stage};

/// An instance of a clause, whose body the heads of earlier instances give.
pub struct Instance {
    pub clause: usize,
    /// Of the clause's variables.
    values: Vec<Value>,
    pub premises: Vec<usize>,
}

/// Instances, of which the last has the head `false`.
#[derive(Default)]
pub struct Derivation(pub Vec<Instance>);

/// What an engine claims.
pub enum Claim {
    /// For each predicate that was kept, a formula in its parameters.
    Safe(Vec<TermId>),
    Unsafe(Derivation),
}

impl Derivation {
    /// Adds the steps of `rule`, whose body the `premises` give, and returns the last.
    pub fn add(
        &mut self,
        workspace: &mut Workspace,
        rule: &Rule,
        valuation: &mut Valuation,
        premises: &[usize],
    ) -> Result<usize, Reason> {
        let Some(Repetition { count, next }) = &rule.repetition else {
            return self.add_steps(rule, premises, |term| workspace.value(valuation, term));
        };
        let arguments = &rule.clause.body[0].arguments;
        let (mut state, mut latest) = (workspace.values(valuation, arguments)?, premises[0]);
        for _ in 0..workspace.value(valuation, *count)?.number().to_usize().unwrap_or(0) {
            state = workspace.evaluate(arguments, &state, |evaluator| {
                latest = self.add_steps(rule, &[latest], |term| evaluator.evaluate(term))?;
                next.iter().map(|&term| evaluator.evaluate(term)).collect::<Result<_, _>>()
            })?;
        }
        Ok(latest)
    }

    fn add_steps(
        &mut self,
        rule: &Rule,
        premises: &[usize],
        mut value: impl FnMut(TermId) -> Result<Value, Reason>,
    ) -> Result<usize, Reason> {
        let first = self.0.len();
        for step in &rule.steps {
            let premise = |premise: &Premise| match *premise {
                Premise::Step(step) => first + step,
                Premise::Body(atom) => premises[atom],
            };
            let values = step.values.iter().map(|&term| value(term)).collect::<Result<_, _>>()?;
            self.0.push(Instance {
                clause: step.clause,
                values,
                premises: step.premises.iter().map(premise).collect(),
            });
        }
        Ok(self.0.len() - 1)
    }

    /// Evaluates each step, and returns the arguments of its head. A step may not rest on an unspecified result.
    pub fn check(&self, workspace: &mut Workspace, system: &System) -> Result<Vec<Vec<Value>>, Reason> {
        let mut heads: Vec<Vec<Value>> = Vec::new();
        let predicate = |step: usize| system.clauses[self.0[step].clause].head.predicate;
        for Instance { clause, values, premises } in &self.0 {
            let clause = &system.clauses[*clause];
            let arguments = |evaluator: &mut Evaluator, atom: &Atom| {
                atom.arguments.iter().map(|&argument| evaluator.evaluate(argument)).collect::<Result<Vec<_>, _>>()
            };
            let head = workspace.evaluate(&clause.variables(workspace.terms), values, |evaluator| {
                let mut is_sound = evaluator.holds(clause.constraint)? && premises.len() == clause.body.len();
                for (atom, &premise) in clause.body.iter().zip(premises) {
                    is_sound &= heads.get(premise) == Some(&arguments(evaluator, atom)?)
                        && predicate(premise) == atom.predicate;
                }
                let head = arguments(evaluator, &clause.head)?;
                (is_sound && !evaluator.has_chosen.get()).then_some(head).ok_or(Reason::Incomplete)
            })?;
            heads.push(head);
        }
        (heads.len().checked_sub(1).map(predicate) == Some(ERROR)).then_some(heads).ok_or(Reason::Incomplete)
    }
}

/// A meaning for every predicate, which makes all the clauses true.
pub struct Solution<'a> {
    system: &'a System,
    fates: &'a [Fate],
    meanings: Vec<Option<TermId>>,
    /// Whether each predicate's meaning has been asked for.
    is_begun: Vec<bool>,
    /// Whether a meaning was needed to make itself, and was taken for `false` there.
    is_circular: bool,
}

impl<'a> Solution<'a> {
    /// Extends the `invariants` to all predicates, and proves each clause by a query of its own.
    ///
    /// An inlined predicate means that one of its clauses gives it, so those clauses are true by definition, unless the
    /// definitions go round in a circle.
    pub fn check(
        workspace: &mut Workspace,
        system: &'a System,
        rules: &'a Rules,
        invariants: &[TermId],
        role: Role,
    ) -> Result<Vec<TermId>, Reason> {
        let meaning = |(predicate, fate): (usize, &Fate)| match *fate {
            _ if predicate == ERROR => Some(TermId::FALSE),
            Fate::Kept => Some(invariants[predicate]),
            Fate::Sliced(truth) => Some(TermId::from_bool(truth)),
            Fate::Inlined => None,
        };
        let meanings = rules.fates.iter().enumerate().map(meaning).collect();
        let is_begun = vec![false; rules.fates.len()];
        let mut solution = Solution { system, fates: &rules.fates, meanings, is_begun, is_circular: false };
        let meanings = (0..system.predicates.len()).map(|predicate| solution.meaning(workspace, predicate)).collect();
        let is_circular = solution.is_circular;
        for clause in system.clauses.iter().filter(|it| is_circular || rules.fates[it.head.predicate] != Fate::Inlined)
        {
            let head = solution.atom(workspace, &clause.head);
            let body = solution.body(workspace, clause);
            prove(workspace, body, head, role)?;
        }
        Ok(meanings)
    }

    fn atom(&mut self, workspace: &mut Workspace, atom: &Atom) -> TermId {
        let meaning = with_stack(|| self.meaning(workspace, atom.predicate));
        workspace.terms.substitute(meaning, &self.system.predicates[atom.predicate].parameters, &atom.arguments)
    }

    fn body(&mut self, workspace: &mut Workspace, clause: &Clause) -> TermId {
        let parts =
            Vec::from_iter(clause.body.iter().map(|atom| self.atom(workspace, atom)).chain([clause.constraint]));
        workspace.terms.all_of(&parts)
    }

    fn meaning(&mut self, workspace: &mut Workspace, predicate: usize) -> TermId {
        if let Some(known) = self.meanings[predicate] {
            return known;
        }
        let (system, mut cases) = (self.system, Vec::new());
        let parameters = &system.predicates[predicate].parameters;
        if std::mem::replace(&mut self.is_begun[predicate], true) {
            self.is_circular = true;
            return TermId::FALSE;
        }
        let fates = self.fates;
        let may_apply = |clause: &&Clause| clause.body.iter().all(|atom| fates[atom.predicate] != Fate::Sliced(false));
        for clause in system.clauses.iter().filter(|clause| clause.head.predicate == predicate).filter(may_apply) {
            let body = self.body(workspace, clause);
            let arguments = Vec::from_iter(clause.head.arguments.iter().map(|&argument| workspace.lower(argument)));
            let parts = [workspace.equalities(parameters, &arguments), vec![workspace.lower(body)]].concat();
            let whole = workspace.and(&parts);
            let conjuncts = workspace.without_solved(whole, &mut [], &|it| parameters.contains(&it));
            let whole = workspace.and(&conjuncts);
            let own = Vec::from_iter(
                workspace.terms.free_variables(whole).iter().copied().filter(|it| !parameters.contains(it)),
            );
            let denial = workspace.not(whole);
            let never = workspace.rewriter().forall(&own, denial);
            cases.push(workspace.not(never));
        }
        *self.meanings[predicate].insert(workspace.or(&cases))
    }
}

/// Proves that `premise` implies `conclusion`. Instances of the premise's quantifiers are tried before those themselves.
fn prove(workspace: &mut Workspace, premise: TermId, conclusion: TermId, role: Role) -> Result<(), Reason> {
    let [premise, conclusion] = [premise, conclusion].map(|formula| workspace.lower(formula));
    let premise = with_witnesses(workspace, premise);
    let (quantified, plain): (Vec<TermId>, Vec<TermId>) =
        workspace.terms.conjuncts(conclusion).into_iter().partition(|&it| workspace.terms.binder_height(it) > 0);
    for goal in [workspace.and(&plain)].into_iter().chain(quantified) {
        let denial = workspace.not(goal);
        let denial = with_witnesses(workspace, denial);
        let mut witnesses = variables_of(workspace.terms, &[denial]);
        witnesses.retain(|&it| workspace.terms.sort(it) == SortId::INT && !workspace.terms.mentions(goal, &[it]));
        let touched = Touched::by(workspace.terms, &[premise, denial]);
        let weaker = touched.weakened(workspace, premise, &witnesses, tuning().checked_instances);
        let mut is_refuted = |premise: TermId| {
            let mut query = workspace.open(Role { stage: Stage::Whole, ..role }, &[premise, denial]);
            workspace.solve(&mut *query, &[]).map(|valuation| valuation.is_none())
        };
        let instances_suffice = weaker != premise && within_reach(is_refuted(weaker))? == Some(true);
        if !instances_suffice && !is_refuted(premise)? {
            return Err(Reason::Incomplete);
        }
    }
    Ok(())
}
