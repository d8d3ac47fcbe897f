//! Goals to the solver's terms.
//!
//! Invariant: the term of a value has the sort of its class. Wherever a value of a mixed class is
//! taken to be of one kind, a condition that it is goes into the nearest atom or quantifier.
//!
//! Where such a condition fails under a negation, {log} has no one answer: it fails, succeeds or stops
//! with an error, depending on the formula around it. So such a goal is translated in two [`Reading`]s.

mod definitions;
mod intensional;
mod namings;
mod values;

use super::goal::{Form, Formula, FormulaId, Goal, Value, ValueId};
use super::kinds::{ClassId, Kind, Sorting};
use super::predicates::{Literal, Meaning, SET};
use super::{Mistake, Result};
use crate::base::collections::{HashMap, with_stack};
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::solutions::Naming;

pub struct Query {
    pub formula: TermId,
    /// A constant for each free variable whose name does not start with `_`.
    pub shown: Vec<TermId>,
    pub namings: Vec<Naming>,
    /// The goal in its lenient reading, with terms of its own, if that differs from the strict one.
    pub lenient: Option<Box<(Terms, TermId)>>,
}

/// What a negation says where its operand is ill-sorted, as `X < 3` is for `X = a`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// It fails. Solutions come from this reading.
    Strict,
    /// It holds. A goal is refuted only if it has no solution in this reading either.
    Lenient,
    /// It holds if this constant does.
    Either(TermId),
}

pub fn translate(goal: &mut Goal, root: FormulaId, terms: &mut Terms) -> Result<Query> {
    let mut strict = Translator::new(goal, Reading::Strict, terms);
    let (shown, namings) = strict.declare();
    let formula = strict.formula(root);
    if let Some(mistake) = strict.mistake {
        return Err(mistake);
    }
    let lenient = strict.depends_on_reading.then(|| Box::new(translate_leniently(goal, root)));
    Ok(Query { formula, shown, namings, lenient })
}

fn translate_leniently(goal: &mut Goal, root: FormulaId) -> (Terms, TermId) {
    let mut terms = Terms::default();
    let mut translator = Translator::new(goal, Reading::Lenient, &mut terms);
    translator.declare();
    let formula = translator.formula(root);
    (terms, formula)
}

/// What must hold for some terms to be of the kinds that they are taken to be.
type Conditions = Vec<TermId>;

pub struct Translator<'a> {
    values: &'a Vec<Value>,
    formulas: &'a Vec<Formula>,
    free: &'a [(String, ValueId)],
    constants: &'a HashMap<String, HashMap<String, usize>>,
    sorting: Sorting,
    namings: HashMap<ClassId, Naming>,
    pub terms: &'a mut Terms,
    /// The constants of the free variables.
    declared: HashMap<ValueId, (TermId, TermId)>,
    /// Whether a local variable gives way to the term that defines it. That spares a negation its quantifier.
    eliminates_locals: bool,
    /// The term of each value met so far, and its condition.
    done: HashMap<ValueId, (TermId, TermId)>,
    /// Why the term is not to be used.
    mistake: Option<Mistake>,
    reading: Reading,
    depends_on_reading: bool,
}

impl<'a> Translator<'a> {
    fn new(goal: &'a mut Goal, reading: Reading, terms: &'a mut Terms) -> Translator<'a> {
        let sorting = goal.classes.settle(&mut terms.sorts);
        Translator {
            values: &goal.values,
            formulas: &goal.formulas,
            free: &goal.free,
            constants: &goal.constants,
            sorting,
            namings: HashMap::default(),
            terms,
            declared: HashMap::default(),
            eliminates_locals: false,
            done: HashMap::default(),
            mistake: None,
            reading,
            depends_on_reading: false,
        }
    }

    /// A translator for several formulas of one goal.
    pub fn for_parts(goal: &'a mut Goal, terms: &'a mut Terms) -> Translator<'a> {
        let is_lenient = terms.fresh_constant("lenient", SortId::BOOL);
        Translator::new(goal, Reading::Either(is_lenient), terms)
    }

    /// The term of one of those formulas. One that `is_denied` is made easy to negate.
    pub fn part(&mut self, formula: FormulaId, is_denied: bool) -> Result<TermId> {
        self.done = self.declared.clone();
        self.eliminates_locals = is_denied;
        let term = self.formula(formula);
        self.mistake.take().map_or(Ok(term), Err)
    }

    /// The formula that confines the parts so far to their strict reading, if they have another.
    pub fn strictness(&mut self) -> Option<TermId> {
        let Reading::Either(is_lenient) = self.reading else { return None };
        self.depends_on_reading.then(|| self.terms.signed(is_lenient, false))
    }

    /// The constant of a free variable.
    pub fn constant(&mut self, name: &str, variable: ValueId) -> TermId {
        let sort = self.sorting.sort(self.values[variable].class, &mut self.terms.sorts);
        self.declared.entry(variable).or_insert_with(|| (self.terms.fresh_constant(name, sort), TermId::TRUE)).0
    }

    /// Makes a constant for each free variable, and returns those that a solution shows.
    fn declare(&mut self) -> (Vec<TermId>, Vec<Naming>) {
        let mut shown = Vec::new();
        for &(ref name, variable) in self.free {
            let constant = self.constant(name, variable);
            if !name.starts_with('_') {
                shown.push((constant, self.naming(variable)));
            }
        }
        self.done = self.declared.clone();
        shown.into_iter().unzip()
    }

    fn formula(&mut self, formula: FormulaId) -> TermId {
        with_stack(|| match &self.formulas[formula] {
            Formula::All(parts) => {
                let parts: Vec<TermId> = parts.iter().map(|&part| self.formula(part)).collect();
                self.terms.all_of(&parts)
            }
            Formula::Any(parts) => match &parts.iter().map(|&part| self.formula(part)).collect::<Vec<_>>()[..] {
                [] => TermId::FALSE,
                &[only] => only,
                parts => self.terms.build(Op::Or, parts),
            },
            &Formula::Not(inner) => {
                let eliminated = self.eliminates_locals;
                self.eliminates_locals |= matches!(self.reading, Reading::Either(_));
                let inner = self.formula(inner);
                self.eliminates_locals = eliminated;
                self.terms.build(Op::Not, &[inner])
            }
            Formula::Atom { literal, arguments } => self.literal(*literal, arguments),
            &Formula::Restricted { is_universal, is_negated, pattern, domain, body } => {
                self.restricted(is_universal, is_negated, pattern, domain, body)
            }
            Formula::Local(locals, body) => {
                let variables = self.open_locals(locals);
                let body = self.formula(*body);
                if self.eliminates_locals { self.has_solution(variables, body) } else { self.exists(&variables, body) }
            }
            Formula::IfDefined { locals, definition, body } => self.if_defined(locals, *definition, *body),
        })
    }

    fn exists(&mut self, variables: &[TermId], body: TermId) -> TermId {
        if variables.is_empty() { body } else { self.terms.bind(Op::Exists, variables, body) }
    }

    /// `formula`, which has a meaning only where the `conditions` hold.
    fn guarded(&mut self, conditions: Conditions, formula: TermId, is_negated: bool) -> TermId {
        let condition = self.terms.all_of(&conditions);
        let depends_on_reading = is_negated && condition != TermId::TRUE;
        self.depends_on_reading |= depends_on_reading;
        match self.reading {
            Reading::Lenient if depends_on_reading => self.terms.build(Op::Implies, &[condition, formula]),
            Reading::Either(is_lenient) if depends_on_reading => {
                self.terms.build(Op::Ite, &[condition, formula, is_lenient])
            }
            _ => self.terms.all_of(&[condition, formula]),
        }
    }

    fn literal(&mut self, literal: Literal, arguments: &[ValueId]) -> TermId {
        let mut conditions = Conditions::new();
        let shaped = arguments.iter().zip(literal.predicate.shapes);
        let terms: Vec<TermId> = shaped.map(|(&value, &shape)| self.shaped(value, shape, &mut conditions)).collect();
        let holds = self.meaning(&literal.predicate.meaning, arguments, &terms);
        if !literal.is_n_form && !literal.is_negated {
            conditions.push(holds);
            return self.terms.all_of(&conditions);
        }
        let mut assumptions = Conditions::new();
        for (position, &argument) in arguments.iter().enumerate() {
            self.shaped(argument, literal.assumed(position), &mut assumptions);
        }
        conditions.retain(|condition| !assumptions.contains(condition));
        conditions.push(holds);
        let claim = self.terms.all_of(&conditions);
        let claim = if literal.is_affirmed() { claim } else { self.terms.build(Op::Not, &[claim]) };
        self.guarded(assumptions, claim, literal.is_negated)
    }

    /// What a predicate says of the `terms` of its `arguments`, which have its shapes.
    fn meaning(&mut self, meaning: &Meaning, arguments: &[ValueId], terms: &[TermId]) -> TermId {
        let class = self.values[arguments[0]].class;
        let last = terms.len() - 1;
        match meaning {
            Meaning::Holds(op) => self.terms.build(*op, terms),
            Meaning::Converse(op) => self.terms.build(*op, &[terms[1], terms[0]]),
            Meaning::Yields(op) => {
                let result = self.terms.build(*op, &terms[..last]);
                self.terms.build(Op::Equal, &[terms[last], result])
            }
            Meaning::Is(kind) => self.is(terms[0], class, kind),
            Meaning::HasShapes => TermId::TRUE,
            Meaning::Built(build) => build(self.terms, terms),
        }
    }

    fn is(&mut self, term: TermId, class: ClassId, kind: &Kind) -> TermId {
        let constructor = self.sorting.constructor(class, kind);
        constructor.map_or(TermId::TRUE, |constructor| self.terms.build(Op::Test(constructor), &[term]))
    }

    fn for_members(&mut self, variable: TermId, set: TermId, body: TermId) -> TermId {
        if body == TermId::TRUE {
            return body;
        }
        let test = self.terms.build(Op::Lambda, &[variable, body]);
        self.terms.build(Op::SetAll, &[test, set])
    }

    /// A member that does not match the pattern makes `foreach` fail, and `exists` passes it over.
    fn restricted(
        &mut self,
        is_universal: bool,
        is_negated: bool,
        pattern: ValueId,
        domain: ValueId,
        body: FormulaId,
    ) -> TermId {
        let mut conditions = Conditions::new();
        let mut matches = Conditions::new();
        let mut variables = Vec::new();
        let domain = self.shaped(domain, SET, &mut conditions);
        let element = self.open(pattern, &mut variables, &mut matches);
        let body = self.formula(body);
        let parts = [self.terms.build(Op::SetMember, &[element, domain]), self.guarded(matches, body, is_negated)];
        let body = self.terms.build(if is_universal { Op::Implies } else { Op::And }, &parts);
        let quantifier = self.terms.bind(if is_universal { Op::Forall } else { Op::Exists }, &variables, body);
        self.guarded(conditions, quantifier, is_negated)
    }

    /// Gives each of the `locals` a fresh variable.
    fn open_locals(&mut self, locals: &[ValueId]) -> Vec<TermId> {
        let mut variables = Vec::new();
        for &local in locals {
            self.open(local, &mut variables, &mut Conditions::new());
        }
        variables
    }

    /// A term of fresh `variables` that stands for any value of the pattern's class.
    fn open(&mut self, pattern: ValueId, variables: &mut Vec<TermId>, matches: &mut Conditions) -> TermId {
        let Value { form, arguments, class } = &self.values[pattern];
        if matches!(form, Form::Construct(kind) if self.sorting.constructor(*class, kind).is_none()) {
            let fields = arguments.iter().map(|&field| with_stack(|| self.open(field, variables, matches)));
            let fields: Vec<TermId> = fields.collect();
            return self.terms.tuple(&fields);
        }
        let sort = self.sorting.sort(*class, &mut self.terms.sorts);
        let variable = self.terms.fresh_variable(sort);
        variables.push(variable);
        self.take_apart(pattern, variable, matches);
        variable
    }

    /// Lets the variables of `pattern` stand for the parts of `whole`.
    fn take_apart(&mut self, pattern: ValueId, whole: TermId, matches: &mut Conditions) {
        let mut pending = vec![(pattern, whole)];
        while let Some((pattern, term)) = pending.pop() {
            let Value { form, arguments, class } = &self.values[pattern];
            if let Form::Construct(kind) = form {
                let tuple = self.unwrap(term, *class, kind, matches);
                pending.extend(arguments.iter().copied().zip(self.terms.fields(tuple, 0)));
            } else if let Form::SetWithRest = form {
                pending.extend(arguments.iter().copied().zip(self.first_and_rest(term, *class, matches)));
            } else {
                self.done.insert(pattern, (term, TermId::TRUE));
            }
        }
    }
}
