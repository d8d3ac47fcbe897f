//! All the values of some variables that satisfy a formula, where they are few.
//!
//! Invariant: the list is exact, or there is none. A variable runs through a set or an interval that
//! a goal confines it to, and where no goal does, a disjunction is taken apart.

use super::Evaluator;
use super::search::Goal;
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::model::Value;
use crate::logic::term::TermId;
use std::collections::BTreeSet;

/// Each holds a value for each variable.
pub type Solutions = BTreeSet<Vec<Value>>;

impl Evaluator<'_> {
    pub fn solutions(&mut self, variables: &[TermId], formula: TermId) -> Result<Solutions, Reason> {
        let goals = self.goals(&[(formula, true)]);
        let mut found = Solutions::new();
        self.scoped(|this| this.collect(variables, variables, &goals, &mut found))?;
        Ok(found)
    }

    pub(super) fn count(&mut self, count: TermId) -> Result<Value, Reason> {
        let (variables, body) = self.terms.binder(count);
        Ok(Value::Number(self.solutions(&variables, body)?.len().into()))
    }

    fn collect(
        &mut self,
        all: &[TermId],
        open: &[TermId],
        goals: &[Goal],
        found: &mut Solutions,
    ) -> Result<(), Reason> {
        self.take_step()?;
        let Some(left) = self.open_goals(open, goals)? else { return Ok(()) };
        if open.is_empty() {
            found.insert(all.iter().filter_map(|&variable| self.bound_value(variable).cloned()).collect());
            return Ok(());
        }
        let source = self.smallest_source(open, &left)?;
        if let Some(source) = source.filter(|source| source.size <= tuning().counted_cases.into()) {
            let collect = |this: &mut Self, rest: &[TermId]| this.collect(all, rest, &left, found).map(|()| None::<()>);
            return self.try_cases(source, open, collect).map(drop);
        }
        self.cases(&left)?.iter().try_for_each(|goals| self.scoped(|this| this.collect(all, open, goals, found)))
    }
}
