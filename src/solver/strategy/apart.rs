//! Models in which the unknown elements of a long unrolling all differ.
//!
//! Whether the k-th element is in the k-th set depends on its equality with each earlier one, so lowering n steps takes
//! n squared terms. With numerals for the elements it takes n.
//!
//! Invariant: the subquery has every conjunct among its premises, so its model is one of the assertions.

use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::engine::smt::Verdict;
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::preprocess::{self, Reply, Subquery, Subsolver};

/// With fewer such elements, the plain search is quick enough.
const FEWEST_ELEMENTS: usize = 48;
/// What the subquery may cost for each.
const EFFORT_PER_ELEMENT: u64 = 20_000;

/// The integer constants that occur only as what a step adds to a set or takes from it, or beside a numeral, if they are many.
fn free_elements(terms: &Terms, formulas: &[TermId]) -> Vec<TermId> {
    let (mut elements, mut bound) = (Vec::new(), HashSet::default());
    for term in terms.subterms(formulas, |_| true) {
        let parts = terms.arguments(term);
        let placed = match terms.op(term) {
            Op::SetInsert | Op::SetSingleton | Op::SetMember => &parts[..(parts.len() - 1).max(1)],
            Op::MapPut | Op::MapRemove => &parts[1..2],
            Op::Less | Op::LessEqual if parts.iter().any(|&part| terms.as_number(part).is_some()) => continue,
            _ => &[],
        };
        elements.extend(placed.iter().filter(|&&part| terms.is_constant(part) && terms.sort(part) == SortId::INT));
        bound.extend(parts.iter().filter(|&&part| terms.is_constant(part) && !placed.contains(&part)));
    }
    elements.retain(|&element| bound.insert(element));
    if elements.len() < FEWEST_ELEMENTS { Vec::new() } else { elements }
}

pub fn seek_model(
    terms: &mut Terms,
    formulas: &[TermId],
    subsolver: &mut dyn Subsolver,
) -> Result<Option<Verdict>, Reason> {
    let elements = free_elements(terms, formulas);
    let is_relative = |term| matches!(terms.op(term), Op::SetUniverse | Op::SetComplement);
    if elements.is_empty() || terms.subterms(formulas, |_| true).into_iter().any(is_relative) {
        return Ok(None);
    }
    let conjuncts = preprocess::conjuncts(terms, formulas);
    let place = |(position, &element): (usize, &TermId)| {
        let numeral = terms.integer(position + 1);
        terms.build(Op::Equal, &[element, numeral])
    };
    let formulas: Vec<TermId> = elements.iter().enumerate().map(place).chain(conjuncts).collect();
    Ok(match subsolver.ask(terms, Subquery::new(&formulas, EFFORT_PER_ELEMENT * elements.len() as u64))? {
        Reply::Sat(model, definitions) => Some(Verdict::SatElsewhere(model, definitions)),
        _ => None,
    })
}
