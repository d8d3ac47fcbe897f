//! Case splits that follow relevance: only an open goal is decided. Those that conflicts have touched go
//! first, and then those of the input.
//!
//! Under a library of axioms most atoms belong to instances of other branches, and deciding them
//! brings nothing but more instances.
//!
//! Invariant: the goals before each cursor are closed. The search may end with atoms that have no value,
//! and none of those is relevant.

use super::Context;
use super::relevance::{Goal, Need};
use crate::base::tuning::tuning;
use crate::engine::sat::Lit;

impl Context<'_> {
    /// The literal to decide next, or none if no goal is open.
    pub(in crate::engine::smt) fn next_split(&mut self) -> Option<Lit> {
        let is_of_input = |goal: &Goal| goal.generation == 0 && !matches!(goal.need, Need::Apart(_));
        let (of_input, oldest) = (self.first_open(0, is_of_input), self.first_open(1, |_| true)?);
        Some(self.most_active().unwrap_or_else(|| self.first_option(of_input.unwrap_or(oldest))))
    }

    fn open_options(&self, need: Need) -> impl Iterator<Item = Lit> {
        self.options(need).into_iter().filter(|&literal| self.state.core.assignment().value(literal).is_none())
    }

    /// VSIDS among the open goals, if any of them has been in a conflict.
    fn most_active(&self) -> Option<Lit> {
        let (core, relevance) = (&self.state.core, &self.state.relevance);
        let goals = relevance.goals[relevance.cursors.goals[1]..].iter().filter(|goal| !goal.is_closed);
        let options = goals.take(tuning().compared_goals).flat_map(|goal| self.open_options(goal.need));
        let best = options.map(Lit::var).max_by(|&one, &other| core.activity(one).total_cmp(&core.activity(other)))?;
        (core.activity(best) > 0.0).then(|| core.phase(best))
    }

    /// Of several literals that would meet a need, one that has its saved phase.
    fn first_option(&self, need: Need) -> Lit {
        let core = &self.state.core;
        let first = self.open_options(need).next().expect("propagation leaves an open goal a literal");
        match need {
            Need::Value(_) | Need::Branch(_) | Need::Apart(_) => core.phase(first.var()),
            Need::Clause(_) | Need::Junction(_) => {
                self.open_options(need).find(|&literal| core.phase(literal.var()) == literal).unwrap_or(first)
            }
        }
    }

    fn first_open(&mut self, queue: usize, is_wanted: impl Fn(&Goal) -> bool) -> Option<Need> {
        let relevance = &mut self.state.relevance;
        let cursor = &mut relevance.cursors.goals[queue];
        *cursor += relevance.goals[*cursor..].iter().take_while(|goal| goal.is_closed || !is_wanted(goal)).count();
        relevance.goals.get(*cursor).map(|goal| goal.need)
    }
}
