//! A goal with its clauses expanded, its names resolved and its negations pushed inwards.
//!
//! Invariant: each value's class holds the kinds that the value itself and its uses call for.

use super::Mistake;
use super::kinds::{ClassId, Classes, Kind};
use super::predicates::{Literal, MOST_SORTS_IN_A_ROW, Shape};
use super::syntax::NodeId;
use crate::base::collections::{HashMap, HashSet, typed_id};
use crate::base::number::Number;

typed_id!(ValueId);
typed_id!(FormulaId);

pub enum Form {
    Variable,
    Number(Number),
    /// The constant of a basic type that this number stands for.
    Element(String, Number),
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
    /// The pattern is a variable, a tuple of patterns, or a set of one pattern and a rest.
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
    /// The constants of each basic type. The first has the number -1, the second -2, and so on.
    pub constants: HashMap<String, HashMap<String, usize>>,
    /// Where formulas other than junctions come from, if the expansion was traced.
    pub sources: HashMap<FormulaId, Source>,
    /// The conjunction that defines the locals of each `foreach` that has some, by the quantifier's body.
    pub definitions: HashMap<FormulaId, FormulaId>,
    /// How the variables, and the arguments of calls, are written, if it was traced.
    pub texts: HashMap<ValueId, String>,
}

#[derive(Clone)]
pub struct Source {
    pub node: NodeId,
    /// With the arguments of the enclosing calls in place of their parameters.
    pub text: String,
}

/// The classes that the numbers in one predicate's shapes stand for.
pub type Row = [Option<ClassId>; MOST_SORTS_IN_A_ROW];

impl Goal {
    pub fn formula(&mut self, formula: Formula) -> FormulaId {
        self.formulas.push(formula);
        FormulaId::new(self.formulas.len() - 1)
    }

    /// The constant `name` of a basic type.
    pub fn element(&mut self, basic: &str, name: &str) -> ValueId {
        let constants = self.constants.entry_ref(basic).or_default();
        let next = constants.len() + 1;
        let number = Number::from(*constants.entry_ref(name).or_insert(next));
        self.value(Form::Element(basic.to_owned(), -&number), Vec::new())
    }

    /// The existential variables and the conjuncts of `formula`, through calls of single clauses.
    pub fn conjuncts(&self, formula: FormulaId) -> (Vec<ValueId>, Vec<FormulaId>) {
        let mut locals = Vec::new();
        let mut conjuncts = Vec::new();
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            match &self.formulas[formula] {
                Formula::All(parts) => pending.extend(parts.iter().rev()),
                Formula::Any(cases) if cases.len() == 1 => pending.extend(cases),
                Formula::Local(variables, body) => {
                    locals.extend(variables);
                    pending.push(*body);
                }
                _ => conjuncts.push(formula),
            }
        }
        (locals, conjuncts)
    }

    /// The values that stand anywhere in `formula`.
    pub fn values_in(&self, formula: FormulaId) -> HashSet<ValueId> {
        let mut found = HashSet::default();
        let mut formulas = vec![formula];
        let mut values: Vec<ValueId> = Vec::new();
        loop {
            if let Some(value) = values.pop().filter(|&value| found.insert(value)).map(|value| &self.values[value]) {
                values.extend(&value.arguments);
                if let Form::Intensional(set) = &value.form {
                    values.push(set.domain);
                    formulas.push(set.filter);
                }
            } else if values.is_empty() {
                match formulas.pop().map(|formula| &self.formulas[formula]) {
                    None => return found,
                    Some(Formula::All(parts) | Formula::Any(parts)) => formulas.extend(parts),
                    Some(Formula::Not(body) | Formula::Local(_, body)) => formulas.push(*body),
                    Some(Formula::IfDefined { definition, body, .. }) => formulas.extend([*definition, *body]),
                    Some(Formula::Atom { arguments, .. }) => values.extend(arguments),
                    Some(Formula::Restricted { domain, body, .. }) => {
                        values.push(*domain);
                        formulas.push(*body);
                    }
                }
            }
        }
    }

    pub fn variables_in(&self, formula: FormulaId) -> HashSet<ValueId> {
        let mut values = self.values_in(formula);
        values.retain(|&value| matches!(self.values[value].form, Form::Variable));
        values
    }

    /// Some values of the `locals` satisfy all the `conjuncts`.
    pub fn for_some(&mut self, locals: Vec<ValueId>, conjuncts: Vec<FormulaId>) -> FormulaId {
        let body = self.formula(Formula::All(conjuncts));
        self.formula(Formula::Local(locals, body))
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
            Form::Element(basic, _) => return self.classes.include(class, Kind::Basic(basic.clone())),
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
        let wanted = self.class_of_shape(shape, row);
        self.classes.unify(class, wanted);
    }

    fn class_of_shape(&mut self, shape: Shape, row: &mut Row) -> ClassId {
        let (kind, parts) = match shape {
            Shape::Any(number) => return *row[number].get_or_insert_with(|| self.classes.fresh()),
            Shape::Integer => (Kind::Integer, Vec::new()),
            Shape::Set(element) => (Kind::Set, vec![element]),
            Shape::Pair(first, second) => (Kind::PAIR, vec![first, second]),
        };
        let parts = parts.into_iter().map(|&part| self.class_of_shape(part, row)).collect();
        self.classes.with_kinds([(kind, parts)])
    }
}
