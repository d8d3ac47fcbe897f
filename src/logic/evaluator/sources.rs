//! Where the values of open variables come from.
//!
//! Invariant: the goals are what a formula needs in any case. So a goal that confines a variable to a set, a value or an
//! interval yields every value that is worth trying.

use super::Evaluator;
use super::index::Matches;
use super::search::Goal;
use crate::base::collections::HashMap;
use crate::base::limits::{Reason, within_reach};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::model::relations::{range, visitable};
use crate::logic::model::{Domains, SetValue, Value};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};
use std::sync::Arc;

/// A term with variables in it, and the values that it can take.
pub struct Source {
    pub pattern: TermId,
    /// At least the number of those.
    pub size: Number,
    /// Whether they are rows of a table that is no short list and has no rule.
    pub is_data: bool,
    table: Arc<SetValue>,
    matches: Option<Matches>,
}

impl Source {
    fn new(pattern: TermId, table: Arc<SetValue>) -> Source {
        let is_data = table.points().len() > SetValue::MOST_LISTED;
        Source { pattern, size: table.size(), is_data, table, matches: None }
    }
}

impl Evaluator<'_> {
    /// Calls `visit` with the pattern bound to each case, and with the variables that are still open, until it has a result.
    pub(super) fn try_cases<T>(
        &mut self,
        Source { pattern, table, mut matches, .. }: Source,
        open: &[TermId],
        mut visit: impl FnMut(&mut Self, &[TermId]) -> Result<Option<T>, Reason>,
    ) -> Result<Option<T>, Reason> {
        let mut all = table.elements();
        let mut found = None;
        while found.is_none()
            && let Some(case) = matches.as_mut().map_or_else(|| all.next(), Iterator::next)
        {
            found = self.scoped(|this| {
                let mut rest = TermList::from_slice(open);
                this.bind_pattern(pattern, &case, &mut rest);
                visit(this, &rest)
            })?;
        }
        self.work += matches.map_or(0, |matches| matches.visits / tuning().index_visits_per_step);
        Ok(found)
    }

    pub(super) fn bind_pattern(&mut self, pattern: TermId, value: &Value, open: &mut TermList) {
        let mut pending = vec![(pattern, value)];
        while let Some((pattern, value)) = pending.pop() {
            if let Some(position) = open.iter().position(|&variable| variable == pattern) {
                self.bind(open.remove(position), value.clone());
            } else if matches!(value, Value::Data(constructor, _) if self.terms.op(pattern) == Op::Construct(*constructor))
            {
                pending.extend(self.terms.arguments(pattern).iter().copied().zip(value.fields()));
            }
        }
    }

    /// The variables among `open` that `pattern` is, or holds under constructors.
    pub(super) fn bound_by(&self, pattern: TermId, open: &[TermId]) -> TermList {
        let mut pending = TermList::from_slice(&[pattern]);
        let mut bound = TermList::new();
        while let Some(part) = pending.pop() {
            if open.contains(&part) {
                bound.push(part);
            } else if matches!(self.terms.op(part), Op::Construct(_)) && self.terms.mentions(part, open) {
                pending.extend_from_slice(self.terms.arguments(part));
            }
        }
        bound
    }

    /// The members of `table` that have the constructors of `pattern`.
    fn fitting(&mut self, pattern: TermId, table: Arc<SetValue>) -> Arc<SetValue> {
        let terms = &*self.terms;
        let constructions = terms.subterms(&[pattern], |part| matches!(terms.op(part), Op::Construct(_)));
        if constructions.iter().all(|&part| terms.sorts[terms.sort(part)].constructors.len() == 1) {
            return table;
        }
        let fits = |member: &Value| {
            let mut pending = vec![(pattern, member)];
            while let Some((part, value)) = pending.pop() {
                match (terms.op(part), value) {
                    (Op::Construct(wanted), Value::Data(actual, _)) if wanted != *actual => return false,
                    (Op::Construct(_), _) => pending.extend(terms.arguments(part).iter().copied().zip(value.fields())),
                    _ => {}
                }
            }
            true
        };
        self.work += table.points().len() as u64;
        let points = table.points().iter().filter(|point| fits(point)).cloned().collect();
        let runs = table.runs().iter().filter(|run| fits(&run.first)).cloned().collect();
        SetValue::new(points, runs).into()
    }

    pub(super) fn smallest_source(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Option<Source>, Reason> {
        let mut tables = Vec::new();
        for &(formula, _) in goals.iter().filter(|goal| goal.1) {
            for (pattern, set) in self.memberships(formula, open) {
                if !self.terms.mentions(set, open)
                    && !self.bound_by(pattern, open).is_empty()
                    && let Value::Set(table) = self.evaluate(set)?
                {
                    tables.push((Some(set), Source::new(pattern, self.fitting(pattern, table))));
                }
            }
        }
        if tables.is_empty() {
            tables.extend(self.sources_without_sets(open, goals)?.into_iter().map(|source| (None, source)));
        }
        let needs_index = tables.iter().all(|(_, source)| source.size > tuning().scanned_rows.into());
        for (set, source) in tables.iter_mut().filter(|_| needs_index) {
            if source.table.runs().is_empty() || (self.lists_all && visitable(&source.size).is_ok()) {
                self.narrow(source, *set, open, goals)?;
            }
        }
        Ok(tables.into_iter().map(|(_, source)| source).min_by(|one, other| one.size.cmp(&other.size)))
    }

    fn narrow(
        &mut self,
        source: &mut Source,
        set: Option<TermId>,
        open: &[TermId],
        goals: &[Goal],
    ) -> Result<(), Reason> {
        let Some(matches) = self.matches((set, &source.table), source.pattern, open, goals)? else { return Ok(()) };
        let mut probe = matches.clone();
        let size = if matches.most() > 1 && probe.nth(1).is_none() { 1 } else { matches.most() };
        source.size = size.into();
        source.matches = Some(matches);
        Ok(())
    }

    /// Intervals, and sorts with few values.
    fn sources_without_sets(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Vec<Source>, Reason> {
        let intervals = self.intervals(open, goals)?.into_iter();
        let mut sources =
            Vec::from_iter(intervals.map(|(variable, [low, high])| Source::new(variable, range(&low, &high).into())));
        for &variable in open {
            // The elements of a declared sort cost little to make.
            let is_cheap = self.terms.kind(variable) == SortKind::Declared;
            let most = Domains::MOST_LISTED / if is_cheap || self.lists_all { 1 } else { 16 };
            let Some(values) = self.domains().all(self.terms.sort(variable), most) else { continue };
            self.note_listing(self.terms.sort(variable));
            sources.push(Source { is_data: false, ..Source::new(variable, SetValue::listed(values).into()) });
        }
        Ok(sources)
    }

    /// For a variable that nothing confines, the values that the goals can tell apart.
    pub(super) fn source_by_breakpoints(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Option<Source>, Reason> {
        let formulas: TermList = goals.iter().map(|goal| goal.0).collect();
        let all = self.terms.build(Op::And, &formulas);
        for &variable in open {
            if let Some(values) = within_reach(self.representatives(variable, all, open))? {
                return Ok(Some(Source::new(variable, values.into())));
            }
        }
        Ok(None)
    }

    /// The ways to read `formula` as an element and a set.
    fn memberships(&mut self, formula: TermId, open: &[TermId]) -> Vec<(TermId, TermId)> {
        let arguments = self.terms.argument_list(formula);
        match self.terms.op(formula) {
            Op::SetMember => vec![self.first_step(formula, open).unwrap_or((arguments[0], arguments[1]))],
            Op::ArrGet => vec![(self.terms.tuple(&arguments[1..]), arguments[0])],
            Op::ArrUpd if open.contains(&arguments[3]) => vec![(arguments[3], self.updates(&arguments))],
            Op::Holds => vec![(self.terms.element_of(arguments[0], &arguments[1..]), arguments[0])],
            Op::Equal if self.terms.binder_height(formula) == 0 => [0, 1]
                .map(|side| (arguments[side], self.terms.build(Op::SetSingleton, &[arguments[1 - side]])))
                .to_vec(),
            _ => Vec::new(),
        }
    }

    /// The results of an update: one for each pair at its key.
    fn updates(&mut self, arguments: &[TermId]) -> TermId {
        let terms = &mut *self.terms;
        let [old, key, value] = [0, 1, 2].map(|position| arguments[position]);
        let only = terms.build(Op::SetSingleton, &[key]);
        let pairs = terms.build(Op::RelDres, &[only, old]);
        let replaced = terms.build(Op::RelRan, &[pairs]);
        let update = terms.lambda(terms.sort(value), |terms, replaced| terms.replace_pair(old, key, replaced, value));
        terms.build(Op::SetMap, &[update, replaced])
    }

    /// A path from an open variable starts with a step, and the steps are far fewer than the paths.
    fn first_step(&mut self, membership: TermId, open: &[TermId]) -> Option<(TermId, TermId)> {
        let (Op::RelClosure, steps) = self.unlisted(membership)? else { return None };
        let pair = self.terms.arguments(membership)[0];
        let start = *self.terms.arguments(pair).first().filter(|_| self.terms.op(pair) == Op::Construct(0))?;
        open.contains(&start).then(|| (start, self.terms.build(Op::RelDom, &[steps])))
    }

    /// The integer variables that linear goals bound on both sides.
    pub(super) fn intervals(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Vec<(TermId, [Number; 2])>, Reason> {
        let mut constraints = Vec::new();
        for &goal in goals {
            let constraint = self.as_constraint(goal, open)?;
            let opposite = constraint.clone().filter(|_| self.terms.op(goal.0) == Op::Equal);
            constraints.extend(constraint.into_iter().chain(opposite.map(|sum| sum.times(&Number::MINUS_ONE))));
        }
        // For each variable: an upper bound on it under `true`, and on its opposite under `false`.
        let mut bounds: HashMap<(TermId, bool), Number> = HashMap::default();
        for constraint in open.iter().flat_map(|_| &constraints) {
            for (variable, coefficient) in constraint.terms() {
                let others = constraint.terms().iter().filter(|term| term.0 != *variable);
                let room =
                    others.map(|(other, factor)| Some(bounds.get(&(*other, factor.is_negative()))? * factor.abs()));
                if let Some(room) = { room }.try_fold(-&constraint.constant, |sum, term| Some(sum + term?)) {
                    let bound = (room / coefficient.abs()).floor();
                    let known = bounds.entry((*variable, coefficient.is_positive())).or_insert_with(|| bound.clone());
                    *known = bound.min(known.clone());
                }
            }
        }
        let interval =
            |&variable| Some((variable, [-bounds.get(&(variable, false))?, bounds.get(&(variable, true))?.clone()]));
        Ok(open.iter().filter_map(interval).collect())
    }

    /// A sum that the goal keeps at or below zero.
    fn as_constraint(&mut self, (formula, truth): Goal, open: &[TermId]) -> Result<Option<Linear<TermId>>, Reason> {
        let op = self.terms.op(formula);
        let sides = self.terms.argument_list(formula);
        if !matches!((op, truth), (Op::Less | Op::LessEqual, _) | (Op::Equal, true))
            || self.terms.sort(sides[0]) != SortId::INT
        {
            return Ok(None);
        }
        let sign = if truth { Number::ONE } else { Number::MINUS_ONE };
        let difference =
            self.terms.linear(sides[0]).plus(&Number::MINUS_ONE, &self.terms.linear(sides[1])).times(&sign);
        let strictness = if (op == Op::Less) == truth { Number::ONE } else { Number::ZERO };
        let mut terms = Vec::new();
        let mut constant = strictness + &difference.constant;
        for (part, coefficient) in difference.terms() {
            if open.contains(part) {
                terms.push((*part, coefficient.clone()));
            } else if self.terms.mentions(*part, open) {
                return Ok(None);
            } else {
                constant += coefficient * self.evaluate(*part)?.number();
            }
        }
        Ok(Some(Linear::new(terms.into(), constant)))
    }
}
