//! A goal with its clauses expanded, its names resolved and its negations pushed inwards.
//!
//! Invariant: each value's class holds the kinds that the value itself and its uses call for.

use super::Mistake;
use super::kinds::{ClassId, Classes, Kind};
use super::predicates::{Literal, MOST_SORTS_IN_A_ROW, Shape};
use crate::base::collections::typed_id;
use crate::base::number::Number;

typed_id!(ValueId);
typed_id!(FormulaId);

pub enum Form {
    Variable,
    Number(Number),
    /// A tuple, a constant or a compound term.
    Construct(Kind),
    Set,
    /// `[elements..., set]`.
    SetWithRest,
    Interval,
    Arithmetic(&'static str),
    /// The Cartesian product of two sets.
    Product,
    /// Its one argument is its pattern.
    Intensional(Box<Intension>),
}

/// The values of a pattern, over the members of a domain that pass a filter for some values of the locals.
pub struct Intension {
    pub control: ValueId,
    pub domain: ValueId,
    pub locals: Vec<ValueId>,
    pub filter: FormulaId,
    pub pattern: ValueId,
    /// What to report if the filter does not fix the locals of the pattern.
    pub if_undefined: Mistake,
}

pub struct Value {
    pub form: Form,
    pub arguments: Vec<ValueId>,
    pub class: ClassId,
}

pub enum Formula {
    All(Vec<FormulaId>),
    Any(Vec<FormulaId>),
    /// The failure of a call to a clause.
    Not(FormulaId),
    Atom {
        literal: Literal,
        arguments: Vec<ValueId>,
    },
    /// The pattern is a variable, or a tuple of patterns.
    Restricted {
        is_universal: bool,
        /// Whether it stands for the negation of the other quantifier.
        is_negated: bool,
        pattern: ValueId,
        domain: ValueId,
        body: FormulaId,
    },
    /// The body holds for some values of these variables.
    Local(Vec<ValueId>, FormulaId),
    /// The body holds of locals that the definition gives, or the definition gives none.
    IfDefined {
        locals: Vec<ValueId>,
        definition: FormulaId,
        body: FormulaId,
    },
}

#[derive(Default)]
pub struct Goal {
    pub values: Vec<Value>,
    pub formulas: Vec<Formula>,
    pub classes: Classes,
    /// The variables that nothing binds, in order of appearance.
    pub free: Vec<(String, ValueId)>,
}

/// The classes that the numbers in one predicate's shapes stand for.
pub type Row = [Option<ClassId>; MOST_SORTS_IN_A_ROW];

impl Goal {
    pub fn formula(&mut self, formula: Formula) -> FormulaId {
        self.formulas.push(formula);
        FormulaId::new(self.formulas.len() - 1)
    }

    pub fn variable(&mut self) -> ValueId {
        self.value(Form::Variable, Vec::new())
    }

    pub fn value(&mut self, form: Form, arguments: Vec<ValueId>) -> ValueId {
        let class = self.classes.fresh();
        let given: Vec<ClassId> = arguments.iter().map(|&argument| self.values[argument].class).collect();
        let wanted = self.argument_classes(&form, class, &given);
        given.into_iter().zip(wanted).for_each(|(given, wanted)| self.classes.unify(given, wanted));
        self.values.push(Value { form, arguments, class });
        ValueId::new(self.values.len() - 1)
    }

    /// Gives `class` the kind of `form`, and returns the classes with which its arguments unify.
    fn argument_classes(&mut self, form: &Form, class: ClassId, given: &[ClassId]) -> Vec<ClassId> {
        let number = match form {
            Form::Variable => return Vec::new(),
            Form::Construct(kind) => return self.classes.include(class, kind.clone()),
            Form::Product => {
                let pair = self.element_class(class);
                for (&factor, field) in given.iter().zip(self.classes.include(pair, Kind::PAIR)) {
                    let element = self.element_class(factor);
                    self.classes.unify(element, field);
                }
                return Vec::new();
            }
            Form::Set | Form::Intensional(_) => return vec![self.element_class(class); given.len()],
            Form::SetWithRest => return [vec![self.element_class(class); given.len() - 1], vec![class]].concat(),
            Form::Interval => self.element_class(class),
            Form::Number(_) | Form::Arithmetic(_) => class,
        };
        given.iter().chain([&number]).for_each(|&class| drop(self.classes.include(class, Kind::Integer)));
        Vec::new()
    }

    pub fn element_class(&mut self, set: ClassId) -> ClassId {
        self.classes.include(set, Kind::Set)[0]
    }

    /// Makes `class` hold values of `shape`.
    pub fn require(&mut self, class: ClassId, shape: Shape, row: &mut Row) {
        let (kind, parts) = match shape {
            Shape::Any(number) => return self.classes.unify(class, *row[number].get_or_insert(class)),
            Shape::Integer => (Kind::Integer, Vec::new()),
            Shape::Set(element) => (Kind::Set, vec![element]),
            Shape::Pair(first, second) => (Kind::PAIR, vec![first, second]),
        };
        for (class, &shape) in self.classes.include(class, kind).into_iter().zip(parts) {
            self.require(class, shape, row);
        }
    }
}
