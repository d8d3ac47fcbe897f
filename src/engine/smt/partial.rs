//! The partial evaluator that all theories share: the value of a lowered term under a binding, as far
//! as a snapshot knows it. Models are checked by another evaluator, which shares nothing with this one.

use crate::base::collections::with_stack;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::{Class, Context, Snapshot};
use crate::logic::model::table_key;
use crate::logic::term::{Op, TermId, Terms};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Known {
    Class(Class),
    Number(Number),
}

pub struct PartialEvaluator<'a> {
    pub context: &'a Context<'a>,
    pub terms: &'a Terms,
    pub snapshot: &'a Snapshot,
    pub variables: &'a [TermId],
    /// The value of each variable, where it has one that the snapshot knows.
    pub values: Vec<Option<Known>>,
    /// The steps taken so far.
    pub work: u64,
    limit: u64,
}

impl<'a> PartialEvaluator<'a> {
    pub fn new(context: &'a Context<'a>, snapshot: &'a Snapshot, variables: &'a [TermId]) -> Self {
        PartialEvaluator {
            context,
            terms: context.terms(),
            snapshot,
            variables,
            values: vec![None; variables.len()],
            work: 0,
            limit: 0,
        }
    }

    pub fn of_class(&self, class: Class) -> Known {
        self.snapshot.number_of(class).cloned().map_or(Known::Class(class), Known::Number)
    }

    pub fn class_of(&self, known: &Known) -> Option<Class> {
        match known {
            Known::Class(class) => Some(*class),
            Known::Number(number) => self.snapshot.find_number(number),
        }
    }

    pub fn value(&mut self, term: TermId) -> Option<Known> {
        self.limit = self.work + tuning().partial_steps as u64;
        self.step(term)
    }

    pub fn truth(&mut self, formula: TermId) -> Option<bool> {
        Some(self.value(formula)? == Known::Class(Class::of_truth(true)))
    }

    fn test(&mut self, formula: TermId) -> Option<bool> {
        Some(self.step(formula)? == Known::Class(Class::of_truth(true)))
    }

    fn number(&mut self, term: TermId) -> Option<Number> {
        match self.step(term)? {
            Known::Number(number) => Some(number),
            Known::Class(_) => None,
        }
    }

    fn step(&mut self, term: TermId) -> Option<Known> {
        self.work += 1;
        match self.terms.op(term) {
            Op::Variable(_) => {
                return self.values[self.variables.iter().position(|&variable| variable == term)?].clone();
            }
            Op::Number(_) => return self.terms.as_number(term).cloned().map(Known::Number),
            _ => {}
        }
        if self.terms.is_ground(term)
            && let Some(class) = self.snapshot.find(term)
        {
            return Some(self.of_class(class));
        }
        if self.work > self.limit {
            return None;
        }
        if self.work.is_multiple_of(16) { with_stack(|| self.operate(term)) } else { self.operate(term) }
    }

    fn operate(&mut self, term: TermId) -> Option<Known> {
        let op = self.terms.op(term);
        let parts = self.terms.arguments(term);
        let truth = match op {
            Op::Not => !self.test(parts[0])?,
            Op::Label(..) => self.test(parts[0])?,
            Op::And | Op::Or => self.junction(parts, op == Op::Or)?,
            Op::Equal => self.step(parts[0])? == self.step(parts[1])?,
            Op::LessEqual => self.number(parts[0])? <= self.number(parts[1])?,
            Op::Test(constructor) => {
                let Known::Class(class) = self.step(parts[0])? else { return None };
                self.terms.op(self.snapshot.label(class)?) == Op::Construct(constructor)
            }
            Op::Ite => {
                let branch = if self.test(parts[0])? { 1 } else { 2 };
                return self.step(parts[branch]);
            }
            _ if self.context.is_application(term) => return self.look_up(term),
            Op::Add | Op::ToReal => {
                return parts
                    .iter()
                    .try_fold(Number::ZERO, |sum, &part| Some(sum + self.number(part)?))
                    .map(Known::Number);
            }
            Op::Multiply => return Some(Known::Number(self.number(parts[0])? * self.number(parts[1])?)),
            Op::Div => return Some(Known::Number(self.number(parts[0])?.div_euclid(&self.number(parts[1])?))),
            _ => return None,
        };
        Some(Known::Class(Class::of_truth(truth)))
    }

    fn junction(&mut self, parts: &[TermId], decisive: bool) -> Option<bool> {
        let mut result = Some(!decisive);
        for &part in parts {
            match self.test(part) {
                Some(truth) if truth == decisive => return Some(decisive),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }

    fn look_up(&mut self, application: TermId) -> Option<Known> {
        let mut classes = smallvec::SmallVec::new();
        for &argument in self.terms.arguments(application) {
            let known = self.step(argument)?;
            classes.push(self.class_of(&known)?);
        }
        let found = self.snapshot.application(&(table_key(self.terms, application), classes))?;
        Some(self.of_class(self.snapshot.class(found)))
    }
}
