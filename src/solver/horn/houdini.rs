//! Houdini: of many guesses, the largest set that the rules keep true. With them go the linear equations of all the states
//! that were seen, as in Karr's analysis.
//!
//! The queries have no quantifiers. A guess about cells is proved at one unknown index, and assumed at the indexes that the
//! rule and its head read.

use super::clauses::{Atom, Clause, ERROR};
use super::instances::{Touched, with_witnesses};
use super::rules::Rules;
use super::workspace::{Verdict, Workspace};
use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::model::Value;
use crate::logic::term::{SortId, TermId};
use crate::solver::subquery::{Role, Subquery};
use std::collections::BTreeSet;

/// What may still be true of a predicate.
#[derive(Clone, Default)]
pub struct Belief {
    pub guesses: Vec<TermId>,
    /// The integers that the equations are about.
    measures: Vec<TermId>,
    /// The forms that were zero in each state so far. None before the first state, when the belief is `false`.
    zeros: Option<Vec<Linear<TermId>>>,
}

impl Belief {
    pub fn new(guesses: Vec<TermId>, measures: Vec<TermId>) -> Belief {
        Belief { guesses, measures, zeros: None }
    }

    /// Takes in a state, in which the measures have these values, and the guesses these truths.
    fn weaken(&mut self, values: &[Value], truths: &[Value]) {
        let mut truths = truths.iter();
        self.guesses.retain(|_| truths.next().is_some_and(Value::is_true));
        let Some(zeros) = &mut self.zeros else {
            let zero = |(&measure, value): (&TermId, &Value)| {
                Linear::variable(measure).plus(&Number::MINUS_ONE, &Linear::constant(value.number().clone()))
            };
            return self.zeros = Some(self.measures.iter().zip(values).map(zero).collect());
        };
        let value_of = |measure| {
            self.measures
                .iter()
                .zip(values)
                .find(|it| *it.0 == measure)
                .map_or(Number::ZERO, |it| it.1.number().clone())
        };
        let mut residues = Vec::from_iter(zeros.iter().map(|zero| zero.evaluate(value_of)));
        let Some(pivot) =
            (0..zeros.len()).filter(|&it| !residues[it].is_zero()).min_by_key(|&it| zeros[it].terms().len())
        else {
            return;
        };
        let (broken, excess) = (zeros.remove(pivot), residues.remove(pivot));
        for (zero, residue) in zeros.iter_mut().zip(residues).filter(|it| !it.1.is_zero()) {
            *zero = zero.clone().plus(&(-residue / &excess), &broken).primitive();
        }
    }

    pub fn weaken_by_sample(
        &mut self,
        workspace: &mut Workspace,
        predicate: usize,
        state: &[Value],
    ) -> Result<(), Reason> {
        let [values, truths] = workspace.evaluate(&workspace.predicates[predicate].parameters, state, |evaluator| {
            [&self.measures, &self.guesses]
                .map(|terms| terms.iter().map(|&it| evaluator.evaluate(it)).collect::<Result<Vec<_>, _>>())
        });
        self.weaken(&values?, &truths?);
        Ok(())
    }

    /// Drops the guesses that follow from the equations and the other guesses.
    pub fn prune(&mut self, workspace: &mut Workspace) -> Result<(), Reason> {
        let equations = self.equations(workspace);
        let mut query = workspace.open(Role::PLAIN, &equations);
        for position in (0..self.guesses.len()).rev() {
            let mut assumptions = self.guesses.clone();
            assumptions[position] = workspace.not(assumptions[position]);
            if workspace.solve(&mut *query, &assumptions)?.is_none() {
                self.guesses.remove(position);
            }
        }
        Ok(())
    }

    pub fn equations(&self, workspace: &mut Workspace) -> Vec<TermId> {
        let equations = self
            .zeros
            .as_ref()
            .map(|zeros| zeros.iter().map(|zero| workspace.rewriter().is_zero(zero.clone())).collect());
        equations.unwrap_or(vec![TermId::FALSE])
    }

    pub fn formulas(&self, workspace: &mut Workspace) -> Vec<TermId> {
        [self.equations(workspace), if self.zeros.is_some() { self.guesses.clone() } else { Vec::new() }].concat()
    }
}

pub struct Houdini<'a> {
    rules: &'a Rules,
    uses: Vec<Vec<(usize, usize)>>,
    pub beliefs: Vec<Belief>,
    /// The variable that guesses about cells are true for all values of, and the one at which they are proved.
    index: TermId,
    witness: TermId,
    /// For each rule: its constraint with witnesses, and a query that has asserted it.
    queries: Vec<(TermId, Box<dyn Subquery>)>,
    /// The rules that may not keep the beliefs.
    pending: BTreeSet<usize>,
}

impl<'a> Houdini<'a> {
    pub fn new(workspace: &mut Workspace, rules: &'a Rules, beliefs: Vec<Belief>, index: TermId) -> Houdini<'a> {
        let mut query = |clause: &Clause| {
            let constraint = with_witnesses(workspace, clause.constraint);
            (constraint, workspace.open(Role::PLAIN, &[constraint]))
        };
        let queries = rules.rules.iter().map(|rule| query(&rule.clause)).collect();
        let witness = workspace.terms.fresh_variable(SortId::INT);
        Houdini {
            rules,
            uses: rules.uses(),
            beliefs,
            index,
            witness,
            queries,
            pending: (0..rules.rules.len()).collect(),
        }
    }

    fn at_head(&self, workspace: &mut Workspace, formulas: &[TermId], head: &Atom) -> Vec<TermId> {
        let variables = [&workspace.predicates[head.predicate].parameters[..], &[self.index]].concat();
        let values = [&head.arguments[..], &[self.witness]].concat();
        workspace.instantiate_all(formulas, &variables, &values)
    }

    /// What is believed of the body of a rule, as far as it may bear on the `goals`. With each: its predicate, and the belief.
    fn hypotheses(&self, workspace: &mut Workspace, rule: usize, goals: &[TermId]) -> Vec<(TermId, usize, TermId)> {
        let touched = Touched::by(workspace.terms, &[goals, &[self.queries[rule].0]].concat());
        let mut hypotheses = Vec::new();
        for atom in &self.rules.rules[rule].clause.body {
            for belief in self.beliefs[atom.predicate].formulas(workspace) {
                let general = workspace.at(belief, atom);
                let instances =
                    touched.instances(workspace, general, self.index, &[self.witness], tuning().cell_instances);
                hypotheses.push((instances, atom.predicate, belief));
            }
        }
        hypotheses
    }

    /// Weakens the beliefs until the workspace has done so much in all. Tells whether the rules now keep them.
    pub fn run(&mut self, workspace: &mut Workspace, until: u64) -> Result<bool, Reason> {
        while let Some(&rule) = self.pending.first() {
            let head = &self.rules.rules[rule].clause.head;
            if workspace.work() >= until {
                return Ok(false);
            }
            if head.predicate == ERROR || !self.refute_guesses(workspace, rule)? {
                self.pending.remove(&rule);
            } else {
                self.pending.extend(self.uses[head.predicate].iter().map(|used| used.0));
            }
        }
        Ok(true)
    }

    /// Looks for a step of `rule` that breaks a belief, and takes it in.
    fn refute_guesses(&mut self, workspace: &mut Workspace, rule: usize) -> Result<bool, Reason> {
        let head = &self.rules.rules[rule].clause.head;
        let formulas = self.beliefs[head.predicate].formulas(workspace);
        let goals = self.at_head(workspace, &formulas, head);
        let mut assumptions = Vec::from_iter(self.hypotheses(workspace, rule, &goals).into_iter().map(|it| it.0));
        let all = workspace.and(&goals);
        assumptions.push(workspace.not(all));
        let Some(mut valuation) = workspace.solve(&mut *self.queries[rule].1, &assumptions)? else { return Ok(false) };
        let belief = &self.beliefs[head.predicate];
        // Before the first state no guess was a goal, so nothing was assumed at the cells that they read.
        let is_judged = |workspace: &Workspace, guess: TermId| {
            belief.zeros.is_some() || !workspace.terms.mentions(guess, &[self.index])
        };
        let judged =
            Vec::from_iter(belief.guesses.iter().map(|&it| if is_judged(workspace, it) { it } else { TermId::TRUE }));
        let [measures, guesses] = [&belief.measures, &judged].map(|terms| self.at_head(workspace, terms, head));
        let (values, truths) =
            (workspace.values(&mut valuation, &measures)?, workspace.values(&mut valuation, &guesses)?);
        self.beliefs[head.predicate].weaken(&values, &truths);
        Ok(true)
    }

    /// Once the rules keep the beliefs: those that exclude the queries, with those that they need in turn.
    pub fn proof(&mut self, workspace: &mut Workspace) -> Result<Option<Vec<TermId>>, Reason> {
        let definitions = self.rules.definitions();
        let mut needed = vec![Vec::new(); self.beliefs.len()];
        let mut seen = HashSet::default();
        let mut pending = vec![(ERROR, TermId::FALSE)];
        while let Some((predicate, belief)) = pending.pop() {
            for &rule in &definitions[predicate] {
                let head = &self.rules.rules[rule].clause.head;
                let formulas = self.beliefs[predicate].formulas(workspace);
                let (goals, goal) =
                    (self.at_head(workspace, &formulas, head), self.at_head(workspace, &[belief], head)[0]);
                let mut hypotheses = self.hypotheses(workspace, rule, &goals);
                // What is needed anyway comes first, where a refutation is likelier to make do with it.
                hypotheses.sort_by_key(|it| !seen.contains(&(it.1, it.2)));
                let assumptions =
                    Vec::from_iter([workspace.not(goal)].into_iter().chain(hypotheses.iter().map(|it| it.0)));
                let Verdict::Unsat(core) = workspace.check(&mut *self.queries[rule].1, &assumptions)? else {
                    return Ok(None);
                };
                let used = hypotheses.iter().filter(|it| core.contains(&it.0)).map(|it| (it.1, it.2));
                pending.extend(used.filter(|&used| seen.insert(used)));
            }
            needed[predicate].push(workspace.rewriter().forall(&[self.index], belief));
        }
        Ok(Some(needed.iter().map(|beliefs| workspace.and(beliefs)).collect()))
    }
}
