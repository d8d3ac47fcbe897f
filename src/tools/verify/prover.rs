//! Decides the obligations of one component, on one solver.
//!
//! Invariant: the solver has one scope for each context of `path`, so hypotheses that neighbours share are asserted once.

use super::finding::{Finding, Verdict};
use super::runs;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::languages::obligations::{Component, Goal, Obligation, Statement, lineage};
use crate::logic::term::TermId;
use crate::solver::solutions::{shrink_model, shrink_sorts, within_work};
use crate::solver::{Answer, Solver};
use crate::tools::options;
use std::time::{Duration, Instant};

pub struct Prover<'a> {
    component: &'a Component,
    solver: Solver,
    path: Vec<usize>,
    timeout: Duration,
    /// When the current obligation was begun.
    start: Instant,
    lists_hypotheses: bool,
    /// What a short search has found of the hypotheses of some contexts.
    consistency: HashMap<usize, Answer>,
    /// The provers of the component's special cases.
    deputies: HashMap<usize, Prover<'a>>,
}

impl<'a> Prover<'a> {
    pub fn new(component: &'a Component, timeout: Duration, lists_hypotheses: bool) -> Prover<'a> {
        let mut solver = Solver::with_terms(component.terms.copy(), options::for_queries(timeout));
        solver.options.shrinks_all_cores = true;
        let (path, consistency, deputies) = Default::default();
        Prover { component, solver, path, timeout, start: Instant::now(), lists_hypotheses, consistency, deputies }
    }

    pub fn decide(&mut self, task: (usize, usize)) -> Finding {
        let obligation = &self.component.obligations[task.1];
        self.start = Instant::now();
        self.enter(obligation.context);
        let mut finding = match &obligation.goal {
            Some(goal) => self.prove(goal, task.1),
            None => Ok(Finding { verdict: Verdict::Holds, ..Finding::default() }),
        };
        if let Ok(found @ Finding { verdict: Verdict::Holds, .. }) = &mut finding
            && let Err(reason) = self.examine_hypotheses(obligation, found)
        {
            finding = Err(reason);
        }
        if let (Ok(found @ Finding { verdict: Verdict::Fails, .. }), Some(goal)) = (&mut finding, &obligation.goal) {
            found.reach = runs::reach(self.component, obligation.context, goal, &options::for_queries(self.timeout));
        }
        let finding = finding.unwrap_or_else(|reason| Finding { reason: Some(reason), ..Finding::default() });
        Finding { task, seconds: self.start.elapsed().as_secs_f64(), ..finding }
    }

    fn enter(&mut self, context: usize) {
        let lineage = lineage(&self.component.contexts, context);
        let shared = self.path.iter().zip(&lineage).take_while(|(left, right)| left == right).count();
        (shared..self.path.len()).for_each(|_| self.solver.pop());
        for &context in &lineage[shared..] {
            self.solver.push();
            self.component.contexts[context].hypotheses.iter().for_each(|it| self.solver.assert(it.formula));
        }
        self.path = lineage;
    }

    fn hypotheses(&self) -> Vec<&'a Statement> {
        self.path.iter().flat_map(|&context| &self.component.contexts[context].hypotheses).collect()
    }

    /// Decides the assertions, until this share of the obligation's time is gone.
    fn check_until(&mut self, percent: u32) -> Answer {
        self.solver.options.limits.time = Some((self.timeout / 100 * percent).saturating_sub(self.start.elapsed()));
        self.solver.check(&[])
    }

    /// Whether the assertions have a model that meets the component's proviso. An error says why that is open.
    fn has_model(&mut self, percent: u32) -> Result<bool, String> {
        let mut answer = self.check_until(percent);
        if let Some(proviso) = self.component.proviso.as_ref().filter(|_| answer == Answer::Sat) {
            self.solver.assert(proviso.formula);
            answer = self.check_until(percent);
            if answer == Answer::Unsat {
                return Err(proviso.reason.to_owned());
            }
        }
        if let Answer::Unknown(reason) = answer { Err(reason.to_string()) } else { Ok(answer == Answer::Sat) }
    }

    fn prove(&mut self, goal: &Goal, position: usize) -> Result<Finding, String> {
        let Some(case) = self.component.obligations[position].special_case else { return self.attempt(goal, 100) };
        self.attempt(goal, tuning().general_case_percent).or_else(|reason| {
            let Some(component) = self.component.special_cases[case].as_deref() else { return Err(reason) };
            let deputy = self.deputies.entry(case).or_insert_with(|| Prover::new(component, self.timeout, false));
            let obligation = &component.obligations[position];
            deputy.start = self.start;
            deputy.enter(obligation.context);
            let finding = obligation.goal.as_ref().and_then(|goal| deputy.attempt(goal, 100).ok());
            finding.filter(|finding| finding.verdict == Verdict::Fails).ok_or(reason)
        })
    }

    /// The assertions are the hypotheses, the denial of the goal, and then the provisions of those in the same order.
    fn attempt(&mut self, goal: &Goal, percent: u32) -> Result<Finding, String> {
        self.solver.push();
        let denial = self.solver.terms.signed(goal.formula, false);
        self.solver.assert(denial);
        let provisions: Vec<TermId> = self.hypotheses().iter().map(|it| it.provision).chain([goal.provision]).collect();
        let has_provisions = provisions.iter().any(|&provision| provision != TermId::TRUE);
        let is_refuted = if has_provisions && self.check_until(percent / 2) == Answer::Unsat {
            Ok(false)
        } else {
            provisions.into_iter().filter(|_| has_provisions).for_each(|provision| self.solver.assert(provision));
            self.has_model(percent)
        };
        let finding = is_refuted.map(|is_refuted| if is_refuted { self.refutation(goal) } else { self.proof(goal) });
        self.solver.pop();
        finding
    }

    fn proof(&mut self, goal: &Goal) -> Finding {
        let used = self.lists_hypotheses.then(|| self.used_hypotheses(goal));
        Finding { verdict: Verdict::Holds, used, ..Finding::default() }
    }

    /// Those of the core, and those that gave its symbols their form.
    fn used_hypotheses(&mut self, goal: &Goal) -> Vec<String> {
        let hypotheses = self.hypotheses();
        let owner = |position: usize| position % (hypotheses.len() + 1);
        self.solver.options.limits.time = Some(self.timeout);
        let core: HashSet<usize> = self.solver.core(|it| owner(it) < hypotheses.len()).into_iter().map(owner).collect();
        let terms = &self.solver.terms;
        let formulas: Vec<TermId> = core.iter().map(|&it| hypotheses[it].formula).chain([goal.formula]).collect();
        let symbols = HashSet::from_iter(terms.symbols_in(&formulas));
        let has_shaped = |it: &Statement| terms.symbols_in(&it.shaped).iter().any(|symbol| symbols.contains(symbol));
        let used = hypotheses.iter().enumerate().filter(|(position, it)| core.contains(position) || has_shaped(it));
        used.map(|(_, hypothesis)| hypothesis.text.clone()).collect()
    }

    /// The solver has a counterexample. It is read first, since the search for a smaller one may run out of time.
    fn refutation(&mut self, goal: &Goal) -> Finding {
        let first = self.read_counterexample(goal);
        let shown: Vec<TermId> = goal.variables.iter().map(|variable| variable.term).collect();
        self.solver.options.limits.time = Some(self.timeout / 8);
        let bounds = shrink_sorts(&mut self.solver, goal.formula);
        let smaller = bounds
            .is_some_and(|bounds| shrink_model(&mut self.solver, &shown, &bounds))
            .then(|| self.read_counterexample(goal).ok())
            .flatten();
        let finding = smaller.map_or(first, Ok).unwrap_or_else(|reason| Finding {
            reason: Some(format!("its counterexample cannot be printed ({reason})")),
            ..Finding::default()
        });
        Finding { verdict: Verdict::Fails, ..finding }
    }

    fn read_counterexample(&mut self, goal: &Goal) -> Result<Finding, Reason> {
        let solver = &mut self.solver;
        solver.options.limits.time = Some(self.timeout);
        let values = goal.variables.iter().map(|it| Ok((it.role, it.name.clone(), it.value(solver)?)));
        let mut counterexample: Vec<_> = values.collect::<Result<_, Reason>>()?;
        counterexample.sort_by_key(|value| value.0);
        let broken = goal.conjuncts.iter().find(|conjunct| solver.value(conjunct.formula) == Ok(TermId::FALSE));
        let broken = broken.map(|conjunct| conjunct.text.clone());
        Ok(Finding { counterexample: Some(counterexample), broken, ..Finding::default() })
    }

    /// Finds out whether the hypotheses of an obligation that holds so far have a solution.
    fn examine_hypotheses(&mut self, obligation: &Obligation, finding: &mut Finding) -> Result<(), String> {
        let Some(meaning) = &obligation.if_unsatisfiable else {
            finding.is_vacuous = self.has_contradiction(obligation.context);
            return Ok(());
        };
        self.solver.push();
        let has_model = self.has_model(100);
        self.solver.pop();
        if !has_model? {
            *finding = Finding { verdict: Verdict::Fails, reason: Some(meaning.clone()), ..Finding::default() };
        }
        Ok(())
    }

    fn has_contradiction(&mut self, context: usize) -> bool {
        let solver = &mut self.solver;
        let search = || {
            solver.options.limits.time = Some(self.timeout);
            solver.options.plain_only = true;
            let answer = within_work(solver, tuning().contradiction_work, |solver| solver.check(&[]));
            solver.options.plain_only = false;
            answer
        };
        *self.consistency.entry(context).or_insert_with(search) == Answer::Unsat
    }
}
