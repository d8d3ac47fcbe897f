//! Reading the elements of a set's value.
//!
//! Invariant: the work is bounded by the size of the value's term and by [`MOST_LISTED`].

use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::Solver;

/// The runs of one set are spelt out until they have given this many elements.
const MOST_LISTED: usize = 100_000;

pub enum Piece {
    Element(TermId),
    /// Evenly spaced elements, too many to list: the first, the second and the last.
    Run([TermId; 3]),
}

/// The elements of a set's value, in the order in which the value has them.
pub fn pieces(solver: &mut Solver, set: TermId) -> Result<Vec<Piece>, Reason> {
    let mut found = Vec::new();
    let mut pending = vec![set];
    while let Some(set) = pending.pop() {
        let arguments = solver.terms.argument_list(set);
        match (solver.terms.op(set), &arguments[..]) {
            (Op::SetEmpty, _) => {}
            (Op::SetSingleton, &[element]) => found.push(Piece::Element(element)),
            (Op::SetInsert, [elements @ .., rest]) => {
                found.extend(elements.iter().copied().map(Piece::Element));
                pending.push(*rest);
            }
            (Op::SetUnion, parts) => pending.extend(parts.iter().rev()),
            (Op::SetRange, _) => push_run(solver, None, set, &mut found)?,
            (Op::SetMap, &[function, range]) => push_run(solver, Some(function), range, &mut found)?,
            _ => return Err(Reason::Incomplete),
        }
    }
    Ok(found)
}

fn push_run(
    solver: &mut Solver,
    function: Option<TermId>,
    range: TermId,
    found: &mut Vec<Piece>,
) -> Result<(), Reason> {
    let terms = &solver.terms;
    let end = |position: usize| terms.arguments(range).get(position).and_then(|&end| terms.as_number(end)).cloned();
    let (Op::SetRange, Some(low), Some(high)) = (terms.op(range), end(0), end(1)) else {
        return Err(Reason::Incomplete);
    };
    let mut element = |index: Number| {
        let index = solver.terms.integer(index);
        let Some(function) = function else { return Ok(index) };
        let image = solver.terms.build(Op::Select, &[function, index]);
        solver.value(image)
    };
    match (&high - &low).to_usize().filter(|&steps| steps < MOST_LISTED.saturating_sub(found.len()).max(3)) {
        Some(steps) => {
            for step in 0..=steps {
                found.push(Piece::Element(element(&low + &Number::from(step))?));
            }
        }
        None => found.push(Piece::Run([element(low.clone())?, element(&low + &Number::ONE)?, element(high)?])),
    }
    Ok(())
}

/// The second components of `elements`, if they are pairs whose first ones are 1, 2, 3 and so on.
pub fn cells(terms: &Terms, elements: impl IntoIterator<Item = TermId>) -> Option<Vec<TermId>> {
    let cell = |(position, element): (usize, TermId)| match *terms.arguments(element) {
        [index, value] if terms.kind(element) == SortKind::Tuple && terms.sort(index) == SortId::INT => {
            (terms.as_number(index)?.to_usize()? == position + 1).then_some(value)
        }
        _ => None,
    };
    elements.into_iter().enumerate().map(cell).collect()
}

/// The elements of a value that is a nonempty set, written element by element.
pub fn listed(terms: &Terms, value: TermId) -> Option<Vec<TermId>> {
    match (terms.op(value), terms.arguments(value)) {
        (Op::SetSingleton, &[element]) => Some(vec![element]),
        (Op::SetInsert, [elements @ .., last]) if terms.op(*last) == Op::SetSingleton => {
            Some([elements, terms.arguments(*last)].concat())
        }
        _ => None,
    }
}

/// The cells of a listed value that is an array.
pub fn array_values(terms: &Terms, value: TermId) -> Option<Vec<TermId>> {
    cells(terms, listed(terms, value)?)
}
