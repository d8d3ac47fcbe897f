//! Values, and their passage into and out of the datatypes of mixed classes.
//!
//! Invariant: in a class that is not mixed, wrapping and unwrapping leave a term as it is.

use super::{Conditions, Translator};
use crate::base::collections::with_stack;
use crate::languages::setlog::goal::{Form, Value, ValueId};
use crate::languages::setlog::kinds::{ClassId, Kind};
use crate::languages::setlog::predicates::{SET, Shape};
use crate::logic::term::{Op, SortId, TermId};

impl Translator<'_> {
    /// The term of `value`, taken to have `shape`.
    pub(super) fn shaped(&mut self, value: ValueId, shape: Shape, conditions: &mut Conditions) -> TermId {
        if !self.done.contains_key(&value) {
            let mut own = Conditions::new();
            let term = with_stack(|| self.build(value, &mut own));
            let condition = self.terms.all_of(&own);
            self.done.insert(value, (term, condition));
        }
        let (term, condition) = self.done[&value];
        conditions.push(condition);
        self.view(term, self.values[value].class, shape, conditions)
    }

    fn build(&mut self, value: ValueId, conditions: &mut Conditions) -> TermId {
        let &Value { ref form, ref arguments, class } = &self.values[value];
        if let Form::Intensional(set) = form {
            let set = self.intensional(set, conditions);
            return self.wrap(&[set], class, &Kind::Set);
        }
        let shape = |position: usize| match form {
            Form::Arithmetic(_) | Form::Interval => Shape::Integer,
            Form::SetWithRest if position + 1 == arguments.len() => SET,
            Form::Product => SET,
            _ => Shape::Any(0),
        };
        let parts = arguments.iter().enumerate().map(|(at, &argument)| self.shaped(argument, shape(at), conditions));
        let parts: Vec<TermId> = parts.collect();
        let (term, kind) = match form {
            Form::Variable | Form::Intensional(_) => unreachable!("these have their terms by now"),
            Form::Product => (self.product(&parts, class), &Kind::Set),
            Form::Number(number) => (self.terms.integer(number.clone()), &Kind::Integer),
            Form::Element(_, number) => return self.terms.integer(number.clone()),
            Form::Arithmetic(operator) => (self.arithmetic(operator, &parts, conditions), &Kind::Integer),
            Form::Construct(kind @ Kind::Tuple(_)) => (self.terms.tuple(&parts), kind),
            Form::Construct(kind) => return self.wrap(&parts, class, kind),
            Form::Set => (self.listed_set(parts, class), &Kind::Set),
            Form::SetWithRest => (self.terms.build(Op::SetInsert, &parts), &Kind::Set),
            Form::Interval => (self.interval(&parts, class), &Kind::Set),
        };
        self.wrap(&[term], class, kind)
    }

    /// What the pattern `{X/S}` makes of a set: its least member if it has integers, and else any one; and the others.
    pub(super) fn first_and_rest(&mut self, term: TermId, class: ClassId, matches: &mut Conditions) -> [TermId; 2] {
        let set = self.unwrap(term, class, &Kind::Set, matches);
        let pick = if self.terms.element_sort(set) == SortId::INT { Op::SetMin } else { Op::SetChoose };
        let first = self.terms.build(pick, &[set]);
        matches.push(self.terms.build(Op::SetMember, &[first, set]));
        let taken = self.terms.build(Op::SetSingleton, &[first]);
        let rest = self.terms.build(Op::SetMinus, &[set, taken]);
        [first, self.wrap(&[rest], class, &Kind::Set)]
    }

    fn listed_set(&mut self, mut elements: Vec<TermId>, class: ClassId) -> TermId {
        let Some(last) = elements.pop() else {
            let sort = self.sorting.sort_of_kind(class, &Kind::Set, &mut self.terms.sorts);
            return self.terms.make(Op::SetEmpty, &[], sort);
        };
        elements.push(self.terms.build(Op::SetSingleton, &[last]));
        if elements.len() == 1 { elements[0] } else { self.terms.build(Op::SetInsert, &elements) }
    }

    fn interval(&mut self, ends: &[TermId], class: ClassId) -> TermId {
        let range = self.terms.build(Op::SetRange, ends);
        let number = self.terms.fresh_variable(SortId::INT);
        let element = self.wrap(&[number], self.sorting.parts(class, &Kind::Set)[0], &Kind::Integer);
        self.image(number, range, element)
    }

    /// The solver's product joins tuples, so each member of a factor first becomes a tuple of one.
    fn product(&mut self, factors: &[TermId], class: ClassId) -> TermId {
        let columns = [factors[0], factors[1]].map(|factor| {
            let member = self.terms.fresh_variable(self.terms.element_sort(factor));
            let row = self.terms.tuple(&[member]);
            self.image(member, factor, row)
        });
        let pairs = self.terms.build(Op::RelProduct, &columns);
        let pair = self.terms.fresh_variable(self.terms.element_sort(pairs));
        let element = self.wrap(&[pair], self.sorting.parts(class, &Kind::Set)[0], &Kind::PAIR);
        self.image(pair, pairs, element)
    }

    pub(super) fn image(&mut self, variable: TermId, set: TermId, body: TermId) -> TermId {
        if body == variable {
            return set;
        }
        let function = self.terms.build(Op::Lambda, &[variable, body]);
        self.terms.build(Op::SetMap, &[function, set])
    }

    fn arithmetic(&mut self, operator: &str, operands: &[TermId], conditions: &mut Conditions) -> TermId {
        match (operator, operands) {
            ("+", _) => self.terms.build(Op::Add, operands),
            ("-", &[operand]) => self.opposite(operand),
            ("-", _) => self.terms.build(Op::Subtract, operands),
            ("*", _) => self.terms.build(Op::Multiply, operands),
            _ => self.division(if operator == "div" { Op::Div } else { Op::Mod }, operands, conditions),
        }
    }

    fn opposite(&mut self, term: TermId) -> TermId {
        match self.terms.as_number(term) {
            Some(number) => self.terms.integer(-number),
            None => self.terms.build(Op::Subtract, &[term]),
        }
    }

    /// Prolog's quotient rounds down, which is SMT-LIB's only for a positive divisor.
    fn division(&mut self, op: Op, operands: &[TermId], conditions: &mut Conditions) -> TermId {
        let direct = self.terms.build(op, operands);
        let divisor = operands[1];
        let zero = self.terms.integer(0);
        if self.terms.as_number(divisor).is_some_and(|divisor| divisor.is_positive()) {
            return direct;
        }
        conditions.push(self.terms.build(Op::Distinct, &[divisor, zero]));
        let opposites = [self.opposite(operands[0]), self.opposite(divisor)];
        let mirrored = self.terms.build(op, &opposites);
        let mirrored = if op == Op::Mod { self.opposite(mirrored) } else { mirrored };
        let is_positive = self.terms.build(Op::Less, &[zero, divisor]);
        self.terms.build(Op::Ite, &[is_positive, direct, mirrored])
    }

    fn wrap(&mut self, fields: &[TermId], class: ClassId, kind: &Kind) -> TermId {
        let Some(constructor) = self.sorting.constructor(class, kind) else { return fields[0] };
        let sort = self.sorting.sort(class, &mut self.terms.sorts);
        self.terms.make(Op::Construct(constructor), fields, sort)
    }

    pub(super) fn unwrap(&mut self, term: TermId, class: ClassId, kind: &Kind, conditions: &mut Conditions) -> TermId {
        let Some(constructor) = self.sorting.constructor(class, kind) else { return term };
        if self.terms.op(term) != Op::Construct(constructor) {
            conditions.push(self.is(term, class, kind));
        }
        self.terms.fields(term, constructor)[0]
    }

    /// `term`, with every part that `shape` describes unwrapped.
    fn view(&mut self, term: TermId, class: ClassId, shape: Shape, conditions: &mut Conditions) -> TermId {
        match shape {
            Shape::Any(_) => term,
            Shape::Integer => self.unwrap(term, class, &Kind::Integer, conditions),
            Shape::Pair(&first, &second) => {
                let pair = self.unwrap(term, class, &Kind::PAIR, conditions);
                let classes = self.sorting.parts(class, &Kind::PAIR);
                let fields = self.terms.fields(pair, 0);
                let viewed =
                    [(0, first), (1, second)].map(|(at, shape)| self.view(fields[at], classes[at], shape, conditions));
                if viewed == fields[..] { pair } else { self.terms.tuple(&viewed) }
            }
            Shape::Set(&element) => {
                let set = self.unwrap(term, class, &Kind::Set, conditions);
                let member = self.terms.fresh_variable(self.terms.element_sort(set));
                let mut own = Conditions::new();
                let viewed = self.view(member, self.sorting.parts(class, &Kind::Set)[0], element, &mut own);
                let fits = self.terms.all_of(&own);
                conditions.push(self.for_members(member, set, fits));
                self.image(member, set, viewed)
            }
        }
    }
}
