//! Templates for the functions that axioms range over.
//!
//! A table has a finite number of entries and one default, which instances find slowly or never. A template has
//! a few unknown constants instead, and turns the axioms into questions about those.
//!
//! Invariant: an attempt is the query with further axioms, so any model of it is one of the query.

use super::attempts::{Attempt, Refutation, Restatement};
use super::parts::are_axioms;
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SymbolId, TermId, TermList, Terms};
use crate::solver::preprocess::has_cases;
use crate::solver::subquery::{Role, Stage};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// One value, but at the points that the query names.
    Constant,
    /// A sum of small multiples of the arguments, or one of them, but at the points that the query names.
    Linear,
    /// Twice an argument plus a constant, but at those points. It is injective and leaves gaps, as an axiom of infinity asks.
    Doubling,
}

pub fn strategy() -> Restatement {
    Restatement::new(attempts, Role { defines_all: true, ..Role::PLAIN })
}

/// The query with every axiom that can be read so as a definition, at the price of its triggers.
pub fn definitions() -> Restatement {
    let make = |terms: &mut Terms, conjuncts: &[TermId]| {
        Vec::from_iter(has_cases(terms, conjuncts).then(|| Attempt::new(conjuncts.to_vec())))
    };
    Restatement::new(make, Role { stage: Stage::Defined, defines_all: true, ..Role::PLAIN })
}

fn attempts(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<Attempt> {
    let is_definition = |formula: &TermId| matches!(terms.op(*formula), Op::Definition(_));
    let (definitions, claims): (Vec<TermId>, Vec<TermId>) =
        conjuncts.iter().partition(|formula| is_definition(formula));
    let defined: HashSet<SymbolId> = terms.symbols_in(&definitions).into_iter().collect();
    let ranged_over = |formulas: &[TermId]| {
        let open = terms.subterms(formulas, |term| !terms.is_ground(term) || terms.binder_height(term) > 0);
        let symbol = |term| if let Op::Apply(symbol) = terms.op(term) { Some(symbol) } else { None };
        let mut symbols: Vec<SymbolId> =
            open.into_iter().filter_map(symbol).filter(|symbol| !defined.contains(symbol)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    };
    let is_general = |&axiom: &TermId| are_axioms(terms, &[axiom]);
    let (of_library, all) =
        (ranged_over(&claims.iter().copied().filter(is_general).collect::<Vec<_>>()), ranged_over(&claims));
    let mut calls = terms.subterms(&claims, |_| true);
    calls.retain(|&call| terms.is_ground(call) && terms.origin(call).is_some() && !terms.is_constant(call));
    let mut plans = vec![
        (&of_library, Shape::Constant),
        (&all, Shape::Constant),
        (&of_library, Shape::Linear),
        (&all, Shape::Linear),
        (&all, Shape::Doubling),
    ];
    plans.dedup();
    let maps_integers =
        |&it: &SymbolId| terms.symbol(it).result == SortId::INT && terms.symbol(it).parameters == [SortId::INT];
    plans.retain(|plan| !plan.0.is_empty() && (plan.1 != Shape::Doubling || plan.0.iter().any(maps_integers)));
    let attempt = |(symbols, shape): (&Vec<SymbolId>, Shape)| {
        let templates = symbols.iter().flat_map(|&symbol| template(terms, symbol, shape, &calls));
        Attempt { refutation: Refutation::Void, ..Attempt::new(templates.chain(conjuncts.iter().copied()).collect()) }
    };
    plans.into_iter().map(attempt).collect()
}

/// The axiom that gives `symbol` its shape, and the equations that place its points.
fn template(terms: &mut Terms, symbol: SymbolId, shape: Shape, calls: &[TermId]) -> Vec<TermId> {
    let sorts = terms.symbol(symbol).parameters.clone();
    let result = terms.symbol(symbol).result;
    let parameters: TermList = sorts.iter().map(|&sort| terms.fresh_variable(sort)).collect();
    let mut body = terms.fresh_constant("default", result);
    let mut formulas = Vec::new();
    for &parameter in parameters.iter().filter(|&&it| terms.sort(it) == result).collect::<Vec<_>>() {
        body = match shape {
            Shape::Linear => depend_on(terms, body, parameter),
            Shape::Doubling if result.is_numeric() => terms.build(Op::Add, &[body, parameter, parameter]),
            _ => body,
        };
    }
    let points: Vec<TermId> = calls.iter().copied().filter(|&call| terms.op(call) == Op::Apply(symbol)).collect();
    for &point in points.iter().filter(|_| points.len() <= tuning().template_points) {
        let mut tests = TermList::new();
        for (&parameter, argument) in parameters.iter().zip(terms.argument_list(point)) {
            let place = terms.fresh_constant("point", terms.sort(argument));
            formulas.push(terms.build(Op::Equal, &[place, argument]));
            tests.push(terms.build(Op::Equal, &[parameter, place]));
        }
        let parts = [terms.build(Op::And, &tests), terms.fresh_constant("value", result), body];
        body = terms.build(Op::Ite, &parts);
    }
    let call = terms.build(Op::Apply(symbol), &parameters);
    let equation = terms.build(Op::Equal, &[call, body]);
    formulas.insert(0, terms.bind(Op::Forall, &parameters, equation));
    formulas
}

/// `body` plus any multiple of `parameter` from -1 to 3. If they are no numbers, either of the two.
fn depend_on(terms: &mut Terms, body: TermId, parameter: TermId) -> TermId {
    let sort = terms.sort(body);
    let either = |terms: &mut Terms, one: TermId, other: TermId| {
        let switch = terms.fresh_constant("switch", SortId::BOOL);
        terms.build(Op::Ite, &[switch, one, other])
    };
    if !sort.is_numeric() {
        return either(terms, parameter, body);
    }
    let multiples = [0, 1, 2, -1, 3].map(|factor: i64| {
        let factor = terms.number(factor.into(), sort);
        terms.build(Op::Multiply, &[factor, parameter])
    });
    let multiple = multiples[1..].iter().fold(multiples[0], |rest, &multiple| either(terms, multiple, rest));
    terms.build(Op::Add, &[body, multiple])
}
