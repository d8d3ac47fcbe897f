//! Quantifiers: the search for values of some variables that give a formula a wanted truth value.
//!
//! Invariant: the variables that are not open have values, and the goals that mention no open one are met.

use super::Evaluator;
use crate::base::limits::{Reason, within_reach};
use crate::base::tuning::tuning;
use crate::logic::model::Value;
use crate::logic::model::relations::visitable;
use crate::logic::term::{Op, SortId, TermId, TermList};

/// A formula, and the truth value that it must have.
pub type Goal = (TermId, bool);

impl Evaluator<'_> {
    /// Values of the variables that make an existential formula true, or a universal one false.
    pub fn witness(&mut self, quantifier: TermId) -> Result<Option<Vec<Value>>, Reason> {
        let (variables, body) = self.terms.binder(quantifier);
        let wanted = self.terms.signed(body, matches!(self.terms.op(quantifier), Op::Exists(_)));
        self.values_for(&variables, wanted)
    }

    /// Values of `variables` that make `formula` true.
    pub fn values_for(&mut self, variables: &[TermId], formula: TermId) -> Result<Option<Vec<Value>>, Reason> {
        let mut open = TermList::from_slice(variables);
        let mut goals = self.goals(&[(formula, true)]);
        if self.lists_all {
            self.pull_out_witnesses(&mut open, &mut goals);
        }
        self.scoped(|this| this.search(variables, &open, &goals))
    }

    /// The same quantifier each time, so that its indexes last.
    pub(super) fn as_quantifier(&mut self, test: TermId) -> TermId {
        *self.quantifiers.entry(test).or_insert_with(|| self.terms.as_quantifier(test))
    }

    /// Makes one search of nested ones, so that it can join their tables in any order.
    fn pull_out_witnesses(&mut self, open: &mut TermList, goals: &mut Vec<Goal>) {
        let mut pending = Vec::from_iter(goals.drain(..).rev());
        while let Some((mut formula, truth)) = pending.pop() {
            if matches!(self.terms.op(formula), Op::SetAll | Op::SetSome) {
                formula = self.as_quantifier(formula);
            }
            let inner = &self.terms.arguments(formula)[..self.terms.op(formula).bound_count()];
            let is_taken = |&variable: &TermId| open.contains(&variable) || self.bound_value(variable).is_some();
            if matches!((self.terms.op(formula), truth), (Op::Exists(_), true) | (Op::Forall(_), false))
                && self.terms.mentions(formula, open)
                && !inner.iter().any(is_taken)
            {
                let (variables, body) = self.terms.binder(formula);
                open.extend(variables);
                pending.extend(self.goals(&[(body, truth)]).into_iter().rev());
            } else {
                goals.push((formula, truth));
            }
        }
    }

    /// The conjuncts of `wanted`.
    pub(super) fn goals(&mut self, wanted: &[Goal]) -> Vec<Goal> {
        let mut goals = Vec::new();
        for &(formula, truth) in wanted {
            let formula = self.terms.signed(formula, truth);
            goals.extend(self.terms.conjuncts(formula).into_iter().map(|goal| self.terms.unsigned(goal)));
        }
        goals
    }

    /// The goals that mention an open variable, or none if one of the others is not met.
    pub(super) fn open_goals(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Option<Vec<Goal>>, Reason> {
        let mut left = Vec::new();
        for &(formula, truth) in goals {
            if self.terms.mentions(formula, open) {
                left.push((formula, truth));
            } else if self.holds(formula)? != truth {
                return Ok(None);
            }
        }
        Ok(Some(left))
    }

    fn search(&mut self, all: &[TermId], open: &[TermId], goals: &[Goal]) -> Result<Option<Vec<Value>>, Reason> {
        self.take_step()?;
        let Some(mut left) = self.open_goals(open, goals)? else { return Ok(None) };
        let open: TermList = open
            .iter()
            .copied()
            .filter(|&variable| left.iter().any(|goal| self.terms.mentions(goal.0, &[variable])))
            .collect();
        if open.is_empty() {
            let value = |&variable| {
                self.bound_value(variable)
                    .cloned()
                    .unwrap_or_else(|| self.domains().simplest(self.terms.sort(variable)))
            };
            return Ok(Some(all.iter().map(value).collect()));
        }
        let source = self.smallest_source(&open, &left)?;
        let is_listed = source.as_ref().is_some_and(|source| {
            let is_last = open.iter().all(|&variable| self.terms.mentions(source.pattern, &[variable]));
            source.is_data
                || source.size
                    <= if is_last { tuning().last_variable_cases } else { tuning().early_variable_cases }.into()
        });
        if !is_listed && !self.lists_all {
            match self.ask(&open, &left) {
                Err(Reason::Incomplete) => {}
                Ok(Some(values)) => return self.confirm(all, &open, values, &left),
                other => return other,
            }
        }
        let Some(source) = source else {
            if !self.lists_all {
                return Err(Reason::Incomplete);
            }
            return self.search_unconfined(all, &open, &left);
        };
        visitable(&source.size)?;
        if self.lists_all && open.len() > 1 && source.size > tuning().early_variable_cases.into() {
            self.fix_intervals(&open, &mut left)?;
        }
        self.try_cases(source, &open, |this, rest| this.search(all, rest, &left))
    }

    /// A search in which no goal confines a variable.
    fn search_unconfined(
        &mut self,
        all: &[TermId],
        open: &[TermId],
        goals: &[Goal],
    ) -> Result<Option<Vec<Value>>, Reason> {
        let Some(cases) = within_reach(self.cases(goals))? else {
            let source = self.source_by_breakpoints(open, goals)?.ok_or(Reason::Incomplete)?;
            return self.try_cases(source, open, |this, rest| this.search(all, rest, goals));
        };
        for goals in cases {
            if let found @ Some(_) = self.scoped(|this| this.search(all, open, &goals))? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Adds the intervals that hold for all cases as goals. One index of such an interval then serves every case.
    fn fix_intervals(&mut self, open: &[TermId], goals: &mut Vec<Goal>) -> Result<(), Reason> {
        for (variable, ends) in self.intervals(open, goals)? {
            if visitable(&(&ends[1] - &ends[0])).is_ok() {
                let ends = ends.map(|end| self.terms.integer(end));
                let range = self.terms.build(Op::SetRange, &ends);
                goals.push((self.terms.build(Op::SetMember, &[variable, range]), true));
            }
        }
        Ok(())
    }

    /// The goals once for each way to meet one of them that leaves a choice.
    pub(super) fn cases(&mut self, goals: &[Goal]) -> Result<Vec<Vec<Goal>>, Reason> {
        let choices = goals.iter().enumerate().filter_map(|(position, &goal)| Some((position, self.ways(goal)?)));
        let (position, ways) = choices.min_by_key(|choice| !goals[choice.0].1).ok_or(Reason::Incomplete)?;
        Ok(ways.iter().map(|way| [&self.goals(way), &goals[..position], &goals[position + 1..]].concat()).collect())
    }

    /// The ways to meet a goal that leaves a choice.
    fn ways(&self, (formula, truth): Goal) -> Option<Vec<Vec<Goal>>> {
        Some(match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::And | Op::Or, parts) => parts.iter().map(|&part| vec![(part, truth)]).collect(),
            (Op::Ite, &[condition, then, otherwise]) => {
                vec![vec![(condition, true), (then, truth)], vec![(condition, false), (otherwise, truth)]]
            }
            (Op::Equal, &[left, right]) if self.terms.sort(left) == SortId::BOOL => {
                vec![vec![(left, true), (right, truth)], vec![(left, false), (right, !truth)]]
            }
            _ => return None,
        })
    }

    /// The oracle's values count only if they do meet the goals.
    fn confirm(
        &mut self,
        all: &[TermId],
        open: &[TermId],
        values: Vec<Value>,
        goals: &[Goal],
    ) -> Result<Option<Vec<Value>>, Reason> {
        open.iter().zip(values).for_each(|(&variable, value)| self.bind(variable, value));
        self.search(all, &[], goals)?.ok_or(Reason::Incomplete).map(Some)
    }
}
