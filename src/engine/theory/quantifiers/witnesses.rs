//! Lambdas for a bound array, which no term of the query may suit.
//!
//! The formula denies that some array meets its demands. Those on one cell each are read as a definition. If the array
//! holds indexes, it may also send each to the place from which a rearranged map has its cell.
//!
//! Invariant: a witness is a ground term. Any such term gives a true instance, so they are only guessed.

use super::quantifier::Quantifier;
use crate::base::collections::{HashMap, with_stack};
use crate::engine::smt::Context;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SeqOp, SortId, SortKind, TermId, TermList, Terms};

/// A clause that a witness must satisfy at every index.
struct Demand {
    literals: TermList,
    /// The bound array at that index.
    cell: TermId,
}

/// Candidates for the one variable of `quantifier`, which is among the true `facts`.
pub fn for_array(context: &mut Context, quantifier: &Quantifier, facts: &[TermId]) -> Vec<TermId> {
    let [array] = quantifier.variables[..] else { return Vec::new() };
    let SortKind::Array(index_sort, cell_sort) = context.terms().kind(array) else { return Vec::new() };
    let arrays = index_maps(context.terms(), facts, context.terms().sort(array));
    let rewriter = &mut context.rewriter;
    let index = rewriter.terms.fresh_variable(index_sort);
    let cell = rewriter.select(array, index);
    let demands: Vec<Demand> = quantifier
        .literals
        .iter()
        .filter_map(|&(literal, _)| Some(Demand { literals: demand(rewriter, literal, array, index)?, cell }))
        .collect();
    let mut bodies = Vec::from_iter(by_cases(rewriter, &demands, array));
    if index_sort == cell_sort {
        for source in sources(rewriter, &demands, index) {
            bodies.push(source);
            for &earlier in &arrays {
                let before = rewriter.select(earlier, index);
                bodies.push(rewriter.select(earlier, source));
                bodies.push(rewriter.instantiate(source, &[index], &[before]));
            }
        }
    }
    let mut witnesses = Vec::from_iter(bodies.into_iter().map(|body| rewriter.lambda(index, body)));
    witnesses.retain(|&witness| rewriter.terms.is_ground(witness));
    witnesses
}

/// The arrays of `sort` whose cells the facts use as indexes.
fn index_maps(terms: &Terms, facts: &[TermId], sort: SortId) -> Vec<TermId> {
    let reads = terms.subterms(facts, |_| true).into_iter().filter_map(|read| index_of(terms, read));
    let mut maps = Vec::from_iter(reads.filter(|&it| terms.op(it) == Op::Select).map(|it| terms.arguments(it)[0]));
    maps.retain(|&map| terms.is_ground(map) && terms.sort(map) == sort);
    maps.sort_unstable();
    maps.dedup();
    maps
}

fn index_of(terms: &Terms, read: TermId) -> Option<TermId> {
    let is_read = matches!(terms.op(read), Op::Select | Op::Seq(SeqOp::Nth) | Op::Apply(_));
    terms.arguments(read).last().copied().filter(|_| is_read)
}

/// The denial of `literal` as a clause about `index`, if it reads the array at one place.
fn demand(rewriter: &mut Rewriter, literal: TermId, array: TermId, index: TermId) -> Option<TermList> {
    let denial = rewriter.not(literal);
    let terms = &*rewriter.terms;
    let mut reads = terms.subterms(&[denial], |term| terms.mentions(term, &[array]));
    reads.retain(|&read| terms.op(read) == Op::Select && terms.arguments(read)[0] == array);
    let [read] = reads[..] else { return None };
    let place = terms.arguments(read)[1];
    let clause = if terms.is_ground(place) {
        let elsewhere = rewriter.differ(index, place);
        let cell = rewriter.select(array, index);
        let there = rewriter.replace(denial, HashMap::from_iter([(read, cell)]));
        rewriter.or(&[elsewhere, there])
    } else {
        let (Op::Forall(1), &[variable, body, ..]) = (terms.op(denial), terms.arguments(denial)) else { return None };
        let value = terms.mentions(place, &[variable]).then(|| rewriter.solve(variable, place, index))??;
        rewriter.instantiate(body, &[variable], &[value])
    };
    Some(TermList::from_slice(rewriter.terms.disjuncts(&clause)))
}

/// A cell that is changed for each demand that it does not meet, by equations last.
fn by_cases(rewriter: &mut Rewriter, demands: &[Demand], array: TermId) -> Option<TermId> {
    let mut cases = Vec::new();
    for demand in demands {
        let solution = demand.literals.iter().find_map(|&literal| solution(rewriter, literal, demand.cell, array));
        cases.extend(solution.map(|(is_exact, value)| (is_exact, demand, value)));
    }
    cases.sort_by_key(|case| case.0);
    let mut value = cases.first()?.2;
    for (_, Demand { literals, cell }, mended) in cases {
        let clause = rewriter.or(literals);
        let is_met = rewriter.replace(clause, HashMap::from_iter([(*cell, value)]));
        value = rewriter.ite(is_met, value, mended);
    }
    (!rewriter.terms.mentions(value, &[array])).then_some(value)
}

/// A value of `cell` that makes `literal` true, and whether it is the only one.
fn solution(rewriter: &mut Rewriter, literal: TermId, cell: TermId, array: TermId) -> Option<(bool, TermId)> {
    let unknown = rewriter.terms.fresh_variable(rewriter.terms.sort(cell));
    let literal = rewriter.replace(literal, HashMap::from_iter([(cell, unknown)]));
    let (atom, truth) = rewriter.terms.unsigned(literal);
    let found = match (rewriter.terms.op(atom), rewriter.terms.arguments(atom)) {
        _ if atom == unknown => (true, TermId::from_bool(truth)),
        _ if !rewriter.terms.mentions(atom, &[unknown]) => return None,
        (Op::Equal, &[left, right]) if truth => (true, rewriter.solve(unknown, left, right)?),
        (Op::Equal, &[left, right]) if rewriter.terms.sort(unknown) == SortId::BOOL => {
            let value = rewriter.solve(unknown, left, right)?;
            (true, rewriter.not(value))
        }
        _ => (false, [false, true].into_iter().find_map(|side| rewriter.end(unknown, &[literal], &[unknown], side))?),
    };
    (!rewriter.terms.mentions(found.1, &[array])).then_some(found)
}

/// The index itself, and for each side of an equation, the place that it reads.
fn sources(rewriter: &mut Rewriter, demands: &[Demand], index: TermId) -> Vec<TermId> {
    let mut sources = vec![index];
    for Demand { literals, cell } in demands {
        for &literal in literals {
            let (Op::Equal, &[left, right]) = (rewriter.terms.op(literal), rewriter.terms.arguments(literal)) else {
                continue;
            };
            let sides = match rewriter.terms.sort(left).is_numeric() {
                true => rewriter.difference(left, right).terms().iter().map(|part| part.0).collect(),
                false => vec![left, right],
            };
            for side in sides {
                let side = rewriter.replace(side, HashMap::from_iter([(*cell, index)]));
                let source = place(rewriter, side, index, &mut HashMap::default());
                if rewriter.terms.free_variables(source) == [index] && !sources.contains(&source) {
                    sources.push(source);
                }
            }
        }
    }
    sources
}

/// Where a choice among reads takes its value from. Anything else stays at `index`.
fn place(rewriter: &mut Rewriter, term: TermId, index: TermId, known: &mut HashMap<TermId, TermId>) -> TermId {
    if let Some(&found) = known.get(&term) {
        return found;
    }
    let terms = &*rewriter.terms;
    let found = match (terms.op(term), terms.arguments(term)) {
        (Op::Ite, &[condition, then, otherwise]) => {
            let [then, otherwise] = [then, otherwise].map(|it| with_stack(|| place(rewriter, it, index, known)));
            rewriter.ite(condition, then, otherwise)
        }
        _ => index_of(terms, term).filter(|&it| terms.sort(it) == terms.sort(index)).unwrap_or(index),
    };
    known.insert(term, found);
    found
}
