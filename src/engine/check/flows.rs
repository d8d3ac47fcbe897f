//! The flows that a diagram has in one model.
//!
//! The lemmas about a diagram say that some numbers fit on its edges. The numbers that are meant come
//! from a finite universe that holds every counted and every named element, and every element of a
//! bounded segment: each of its elements but the points is walked along its path, and counted there.

use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::engine::smt::Chart;
use crate::logic::evaluator::Evaluator;
use crate::logic::model::Value;
use crate::logic::term::{Extent, SortId, TermId};
use std::collections::BTreeSet;

/// The most elements that the bounded segments may hold.
const MOST_BOUNDED: usize = 512;

/// The values of an element's leaves.
type Element = Vec<Value>;

/// How many elements take each edge. `named` are the leaves of the named elements, end to end.
pub fn measure(evaluator: &mut Evaluator, chart: &Chart, named: &[TermId]) -> Result<Vec<usize>, Reason> {
    let cuts = values(evaluator, &chart.cuts)?;
    let mut universe = bounded_elements(evaluator, chart, &cuts)?;
    universe.extend(values(evaluator, named)?.chunks(chart.element.len()).map(<[Value]>::to_vec));
    for &condition in &chart.conditions {
        universe.extend(evaluator.solutions(&chart.element, condition)?);
    }
    for point in &chart.points {
        universe.remove(&values(evaluator, point)?);
    }
    let mut flows = vec![0; chart.forks.len()];
    for element in universe {
        let mut next = chart.entries[cuts.iter().filter(|&cut| *cut <= element[0]).count()];
        evaluator.scoped(|evaluator| {
            chart.element.iter().zip(element).for_each(|(&variable, value)| evaluator.bind(variable, value));
            while let Some(edge) = next {
                flows[edge] += 1;
                let Some((atom, edges)) = chart.forks[edge] else { break };
                next = edges[usize::from(evaluator.holds(atom)?)];
            }
            Ok(())
        })?;
    }
    Ok(flows)
}

fn values(evaluator: &mut Evaluator, terms: &[TermId]) -> Result<Vec<Value>, Reason> {
    terms.iter().map(|&term| evaluator.evaluate(term)).collect()
}

/// Every element of a finite sort, or the integers from the first cut up to the last.
fn bounded_elements(evaluator: &mut Evaluator, chart: &Chart, cuts: &[Value]) -> Result<BTreeSet<Element>, Reason> {
    let sorts: Vec<SortId> = chart.element.iter().map(|&leaf| evaluator.terms.sort(leaf)).collect();
    if sorts.iter().all(|&sort| matches!(evaluator.terms.sorts.extent(sort), Extent::Finite(_))) {
        return evaluator.solutions(&chart.element, TermId::TRUE);
    }
    let (Some((first, last)), [SortId::INT]) = (cuts.iter().min().zip(cuts.iter().max()), &sorts[..]) else {
        return Ok(BTreeSet::new());
    };
    let length = (last.number() - first.number()).to_usize().filter(|&length| length <= MOST_BOUNDED);
    Ok((0..length.ok_or(Reason::Incomplete)?)
        .map(|offset| vec![(first.number() + Number::from(offset)).into()])
        .collect())
}
