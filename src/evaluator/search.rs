//! Quantifiers: the search for values of some variables that give a formula a wanted truth value.
//!
//! Invariant: the goals are what the formula needs in any case. So a goal that confines a variable
//! to a set, a value or an interval yields every value that is worth trying.

use super::Evaluator;
use crate::collections::HashMap;
use crate::limits::{Reason, within_reach};
use crate::model::relations::range;
use crate::model::relations::visitable;
use crate::model::{Domains, SetValue, Value};
use crate::number::{Linear, Number};
use crate::term::{Op, SortId, SortKind, TermId, TermList};

/// A formula, and the truth value that it must have.
pub type Goal = (TermId, bool);

/// A term with variables in it, and the values that it can take.
type Source = (TermId, Value);

/// With more cases than these, for the last variables and for earlier ones, the oracle is quicker.
const MOST_LAST_CASES: usize = 2048;
const MOST_EARLY_CASES: usize = 64;

impl Evaluator<'_> {
    /// Values of the variables that make an existential formula true, or a universal one false.
    pub fn witness(&mut self, quantifier: TermId) -> Result<Option<Vec<Value>>, Reason> {
        let (variables, body) = self.terms.binder(quantifier);
        let wanted = self.terms.signed(body, matches!(self.terms.op(quantifier), Op::Exists(_)));
        self.values_for(&variables, wanted)
    }

    /// Values of `variables` that make `formula` true.
    pub fn values_for(&mut self, variables: &[TermId], formula: TermId) -> Result<Option<Vec<Value>>, Reason> {
        let goals: Vec<Goal> =
            self.terms.conjuncts(formula).into_iter().map(|goal| self.terms.unsigned(goal)).collect();
        self.scoped(|this| this.search(variables, variables, &goals))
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
        let Some(left) = self.open_goals(open, goals)? else { return Ok(None) };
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
        let few = source.as_ref().is_some_and(|(pattern, cases)| {
            let last = open.iter().all(|&variable| self.terms.mentions(*pattern, &[variable]));
            cases.set().size() <= if last { MOST_LAST_CASES } else { MOST_EARLY_CASES }.into()
        });
        if !few && !self.lists_all {
            match self.ask(&open, &left) {
                Err(Reason::Incomplete) => {}
                Ok(Some(values)) => return self.confirm(all, &open, values, &left),
                other => return other,
            }
        }
        let (pattern, cases) = source.ok_or(Reason::Incomplete)?;
        visitable(&cases.set().size())?;
        for case in cases.set().elements() {
            let found = self.scoped(|this| {
                let mut rest = open.clone();
                this.bind_pattern(pattern, &case, &mut rest);
                this.search(all, &rest, &left)
            })?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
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

    pub(super) fn bind_pattern(&mut self, pattern: TermId, value: &Value, open: &mut TermList) {
        let mut pending = vec![(pattern, value)];
        while let Some((pattern, value)) = pending.pop() {
            if let Some(position) = open.iter().position(|&variable| variable == pattern) {
                self.bind(open.remove(position), value.clone());
            } else if self.terms.op(pattern) == Op::Construct(0) && matches!(value, Value::Data(0, _)) {
                pending.extend(self.terms.arguments(pattern).iter().copied().zip(value.fields()));
            }
        }
    }

    /// Whether `pattern` is one of the variables, or a tuple that holds one.
    fn binds(&self, pattern: TermId, open: &[TermId]) -> bool {
        let is_tuple = |term: TermId| {
            self.terms.op(term) == Op::Construct(0) && self.terms.sorts[self.terms.sort(term)].constructors.len() == 1
        };
        let parts = self.terms.subterms(&[pattern], |term| is_tuple(term) || open.contains(&term));
        parts.iter().any(|part| open.contains(part))
    }

    pub(super) fn smallest_source(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Option<Source>, Reason> {
        let mut sources = Vec::new();
        for &(formula, _) in goals.iter().filter(|goal| goal.1) {
            for (pattern, set) in self.memberships(formula, open) {
                if !self.terms.mentions(set, open) && self.binds(pattern, open) {
                    sources.push((pattern, self.matching(pattern, set, open)?));
                }
            }
        }
        if sources.is_empty() {
            sources = self.intervals(open, goals)?;
            // The elements of a declared sort cost little to make.
            let most = |variable: TermId| {
                Domains::MOST_LISTED / if self.terms.kind(variable) == SortKind::Declared { 1 } else { 16 }
            };
            let listed = open.iter().filter_map(|&variable| {
                Some((variable, self.domains().all(self.terms.sort(variable), most(variable))?))
            });
            sources.extend(listed.map(|(variable, values)| (variable, SetValue::listed(values).into())));
        }
        Ok(sources.into_iter().min_by_key(|source| source.1.set().size()))
    }

    /// The elements of `set`, but for rows of a long table that a known field of `pattern` rules out.
    fn matching(&mut self, pattern: TermId, set: TermId, open: &[TermId]) -> Result<Value, Reason> {
        let (all, fields) = (self.evaluate(set)?, self.terms.argument_list(pattern));
        if let Value::Set(table) = &all
            && table.runs().is_empty()
            && table.points().len() > MOST_EARLY_CASES
            && let Some(column) = fields.iter().position(|&field| !self.terms.mentions(field, open))
            && let Some(key) = within_reach(self.evaluate(fields[column]))?
        {
            return Ok(self.columns.rows(set, table, column, &key).into());
        }
        Ok(all)
    }

    /// The ways to read `formula` as an element and a set.
    fn memberships(&mut self, formula: TermId, open: &[TermId]) -> Vec<(TermId, TermId)> {
        let arguments = self.terms.argument_list(formula);
        match self.terms.op(formula) {
            Op::SetMember => vec![self.first_step(formula, open).unwrap_or((arguments[0], arguments[1]))],
            Op::ArrGet => vec![(self.terms.tuple(&arguments[1..]), arguments[0])],
            Op::Holds => vec![(self.terms.element_of(arguments[0], &arguments[1..]), arguments[0])],
            Op::Equal if self.terms.binder_height(formula) == 0 => [0, 1]
                .map(|side| (arguments[side], self.terms.build(Op::SetSingleton, &[arguments[1 - side]])))
                .to_vec(),
            _ => Vec::new(),
        }
    }

    /// A path from an open variable starts with a step, and the steps are far fewer than the paths.
    fn first_step(&mut self, membership: TermId, open: &[TermId]) -> Option<(TermId, TermId)> {
        let (Op::RelClosure, steps) = self.unlisted(membership)? else { return None };
        let pair = self.terms.arguments(membership)[0];
        let start = *self.terms.arguments(pair).first().filter(|_| self.terms.op(pair) == Op::Construct(0))?;
        open.contains(&start).then(|| (start, self.terms.build(Op::RelDom, &[steps])))
    }

    /// The integer variables that linear goals bound on both sides.
    fn intervals(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Vec<Source>, Reason> {
        let mut constraints = Vec::new();
        for &goal in goals {
            constraints.extend(self.as_constraint(goal, open)?);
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
        let interval = |&variable| {
            Some((variable, range(&-bounds.get(&(variable, false))?.clone(), bounds.get(&(variable, true))?).into()))
        };
        Ok(open.iter().filter_map(interval).collect())
    }

    /// A sum that the goal keeps at or below zero.
    fn as_constraint(&mut self, (formula, truth): Goal, open: &[TermId]) -> Result<Option<Linear<TermId>>, Reason> {
        let (op, sides) = (self.terms.op(formula), self.terms.argument_list(formula));
        if !matches!(op, Op::Less | Op::LessEqual) || self.terms.sort(sides[0]) != SortId::INT {
            return Ok(None);
        }
        let sign = if truth { Number::ONE } else { Number::MINUS_ONE };
        let difference =
            self.terms.linear(sides[0]).plus(&Number::MINUS_ONE, &self.terms.linear(sides[1])).times(&sign);
        let strictness = if (op == Op::Less) == truth { Number::ONE } else { Number::ZERO };
        let (mut terms, mut constant) = (Vec::new(), strictness + &difference.constant);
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
