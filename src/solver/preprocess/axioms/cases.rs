//! An axiom as cases of one function's definition.
//!
//! Invariant: the axiom says just what its cases say together: wherever a case's condition holds of the
//! parameters, the function has the case's value.

use crate::base::collections::{HashMap, with_stack};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, Origin, SeqOp, SortId, SymbolId, TermId, TermList, Terms};

/// `guards => call = value`, as it is written.
struct Equation {
    guards: TermList,
    call: TermId,
    value: TermId,
}

pub struct Case {
    pub condition: TermId,
    pub value: TermId,
    /// What the axiom says at the parameters.
    pub instance: TermId,
}

/// The cases that one axiom gives.
pub struct Reading {
    pub symbol: SymbolId,
    /// The function, or the array, applied to its parameters.
    pub call: TermId,
    pub cases: Vec<Case>,
}

impl Reading {
    pub fn is_total(&self) -> bool {
        matches!(self.cases[..], [Case { condition: TermId::TRUE, .. }])
    }
}

/// The function that `call` applies, or the constant array that it reads.
fn head(terms: &Terms, call: TermId) -> Option<SymbolId> {
    let is_read = terms.op(call) == Op::Select && terms.is_constant(terms.arguments(call)[0]);
    match terms.op(if is_read { terms.arguments(call)[0] } else { call }) {
        Op::Apply(symbol) if !terms.is_ground(call) && !matches!(terms.symbol(symbol).origin, Origin::Order { .. }) => {
            Some(symbol)
        }
        _ => None,
    }
}

pub fn arguments(terms: &Terms, call: TermId) -> TermList {
    terms.arguments(call)[usize::from(terms.op(call) == Op::Select)..].into()
}

/// Reads axioms, with one list of parameters for each function.
#[derive(Default)]
pub struct Reader {
    calls: HashMap<SymbolId, TermId>,
}

impl Reader {
    /// With `wants_cases`, arrays and guards are read too.
    pub fn read(&mut self, terms: &mut Terms, axiom: TermId, wants_cases: bool) -> Option<Reading> {
        if let Some(equation) = cell_by_cell(terms, axiom) {
            return self.read(terms, equation, true);
        }
        let mut matrix = matches!(terms.op(axiom), Op::Forall(_)).then_some(axiom)?;
        while let Op::Forall(_) = terms.op(matrix) {
            matrix = terms.binder(matrix).1;
        }
        (0..2).find_map(|side| {
            let equations = equations(terms, matrix, side, wants_cases)?;
            let symbol = head(terms, equations[0].call)?;
            if !equations.iter().all(|equation| head(terms, equation.call) == Some(symbol)) {
                return None;
            }
            let call = self.call(terms, symbol, equations[0].call);
            let cases = equations.iter().map(|equation| case(terms, matrix, equation, call)).collect::<Option<_>>()?;
            Some(Reading { symbol, call, cases })
                .filter(|reading| wants_cases || (reading.is_total() && terms.op(call) != Op::Select))
        })
    }

    fn call(&mut self, terms: &mut Terms, symbol: SymbolId, example: TermId) -> TermId {
        *self.calls.entry(symbol).or_insert_with(|| {
            let mut parts = terms.argument_list(example);
            let first = usize::from(terms.op(example) == Op::Select);
            for position in first..parts.len() {
                if !matches!(terms.op(parts[position]), Op::Variable(_)) || parts[..position].contains(&parts[position])
                {
                    parts[position] = terms.fresh_variable(terms.sort(parts[position]));
                }
            }
            terms.with_arguments(example, &parts)
        })
    }
}

/// `forall i. a[i] = body`, if `formula` is `a = lambda i. body`.
fn cell_by_cell(terms: &mut Terms, formula: TermId) -> Option<TermId> {
    let [left, right] = sides(terms, formula)?;
    let (array, lambda) = if terms.is_constant(left) { (left, right) } else { (right, left) };
    if !(terms.is_constant(array) && terms.op(lambda) == Op::Lambda) {
        return None;
    }
    let (index, body) = terms.binder(lambda);
    let cell = terms.build(Op::Select, &[array, index[0]]);
    let equation = terms.build(Op::Equal, &[cell, body]);
    Some(terms.bind(Op::Forall, &index, equation))
}

fn sides(terms: &Terms, formula: TermId) -> Option<[TermId; 2]> {
    terms.orientations(formula).next().map(Into::into)
}

/// The equations that `matrix` comes to, with the call on the given side wherever both sides are calls.
fn equations(terms: &mut Terms, matrix: TermId, side: usize, wants_cases: bool) -> Option<Vec<Equation>> {
    let mut pending = vec![(TermList::new(), matrix)];
    let mut found = Vec::new();
    while let Some((guards, formula)) = pending.pop() {
        let parts = terms.argument_list(formula);
        let (atom, truth) = terms.unsigned(formula);
        let under = |more: &[TermId]| guards.iter().chain(more).copied().collect::<TermList>();
        if let Some(sides) = sides(terms, formula) {
            let side = [side, 1 - side].into_iter().find(|&side| head(terms, sides[side]).is_some())?;
            found.push(Equation { guards, call: sides[side], value: sides[1 - side] });
            continue;
        }
        match terms.op(formula) {
            _ if !wants_cases || found.len() + pending.len() > tuning().axiom_cases => return None,
            _ if head(terms, atom).is_some() => {
                found.push(Equation { guards, call: atom, value: TermId::from_bool(truth) })
            }
            Op::And => pending.extend(parts.iter().rev().map(|&part| (guards.clone(), part))),
            Op::Implies => pending.push((under(&parts[..1]), parts[1])),
            Op::Ite => {
                pending.extend([(under(&[terms.signed(parts[0], false)]), parts[2]), (under(&parts[..1]), parts[1])])
            }
            Op::Or => {
                let last = parts.iter().rposition(|&part| sides(terms, part).is_some())?;
                let others = (0..parts.len()).filter(|&position| position != last);
                pending.push((
                    under(&others.map(|position| terms.signed(parts[position], false)).collect::<TermList>()),
                    parts[last],
                ));
            }
            _ => return None,
        }
    }
    (!found.is_empty()).then_some(found)
}

/// The terms over the parameters that the variables of an equation stand for, and the conditions for that.
#[derive(Default)]
struct Unifier {
    variables: TermList,
    values: TermList,
    tests: TermList,
    /// The arguments that bind nothing, each with what it must equal.
    fixed: Vec<[TermId; 2]>,
}

impl Unifier {
    fn unify(&mut self, terms: &mut Terms, pattern: TermId, value: TermId) {
        match (terms.op(pattern), terms.free_variables(pattern)) {
            (Op::Variable(_), _) if !self.variables.contains(&pattern) => {
                self.variables.push(pattern);
                self.values.push(value);
            }
            (Op::Construct(constructor), _) => {
                self.tests.push(terms.build(Op::Test(constructor), &[value]));
                for (part, field) in terms.argument_list(pattern).into_iter().zip(terms.fields(value, constructor)) {
                    with_stack(|| self.unify(terms, part, field));
                }
            }
            (Op::Seq(SeqOp::Unit | SeqOp::Concat), [_, ..]) if has_fixed_places(terms, pattern) => {
                self.unify_items(terms, pattern, value)
            }
            (_, &[variable]) if terms.sort(pattern) == SortId::INT && !self.variables.contains(&variable) => {
                let shift = terms.linear(pattern).plus(&Number::MINUS_ONE, &Linear::variable(variable));
                if shift.terms().iter().all(|part| terms.is_ground(part.0)) {
                    let shifted = terms.sum(&terms.linear(value).plus(&Number::MINUS_ONE, &shift), SortId::INT);
                    return self.unify(terms, variable, shifted);
                }
                self.fixed.push([pattern, value]);
            }
            _ => self.fixed.push([pattern, value]),
        }
    }

    /// Matches single items by their distance from an end, and the one other part with what lies between them.
    fn unify_items(&mut self, terms: &mut Terms, pattern: TermId, value: TermId) {
        let parts = terms.joined_parts(pattern);
        let middle = parts.iter().position(|&part| terms.op(part) != Op::Seq(SeqOp::Unit));
        let length = terms.build(Op::Seq(SeqOp::Length), &[value]);
        let singles = terms.integer(parts.len() - usize::from(middle.is_some()));
        self.tests.push(terms.build(if middle.is_some() { Op::LessEqual } else { Op::Equal }, &[singles, length]));
        for (position, &part) in parts.iter().enumerate() {
            let mut index = terms.integer(position);
            if middle.is_some_and(|middle| middle < position) {
                let from_end = terms.integer(parts.len() - position);
                index = terms.build(Op::Subtract, &[length, from_end]);
            }
            let (part, matched) = if middle == Some(position) {
                let count = terms.build(Op::Subtract, &[length, singles]);
                (part, terms.build(Op::Seq(SeqOp::Extract), &[value, index, count]))
            } else {
                (terms.arguments(part)[0], terms.build(Op::Seq(SeqOp::Nth), &[value, index]))
            };
            with_stack(|| self.unify(terms, part, matched));
        }
    }

    /// None if `term` has a variable that the arguments do not bind.
    fn apply(&self, terms: &mut Terms, term: TermId) -> Option<TermId> {
        let is_bound = terms.free_variables(term).iter().all(|free| self.variables.contains(free));
        is_bound.then(|| {
            if self.variables == self.values { term } else { terms.substitute(term, &self.variables, &self.values) }
        })
    }
}

/// Whether a sequence can match `pattern` in only one way, since all parts but one are single items.
fn has_fixed_places(terms: &Terms, pattern: TermId) -> bool {
    terms.joined_parts(pattern).iter().filter(|&&part| terms.op(part) != Op::Seq(SeqOp::Unit)).count() <= 1
}

fn case(terms: &mut Terms, matrix: TermId, equation: &Equation, call: TermId) -> Option<Case> {
    let mut unifier = Unifier::default();
    for (pattern, parameter) in arguments(terms, equation.call).into_iter().zip(arguments(terms, call)) {
        unifier.unify(terms, pattern, parameter);
    }
    let mut conditions = unifier.tests.clone();
    for &[pattern, value] in &unifier.fixed {
        let pattern = unifier.apply(terms, pattern)?;
        conditions.push(terms.build(Op::Equal, &[value, pattern]));
    }
    for &guard in &equation.guards {
        conditions.push(unifier.apply(terms, guard)?);
    }
    let condition = if conditions.is_empty() { TermId::TRUE } else { terms.build(Op::And, &conditions) };
    let instance =
        unifier.apply(terms, matrix).unwrap_or_else(|| terms.substitute(matrix, &unifier.variables, &unifier.values));
    Some(Case { condition, value: unifier.apply(terms, equation.value)?, instance })
}
