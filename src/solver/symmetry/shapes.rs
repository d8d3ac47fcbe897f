//! Whether a formula stays the same when its constants change places.
//!
//! Invariant: two terms have one shape only if they differ in no more than the order and the grouping of commutative
//! operators.

use crate::base::collections::HashMap;
use crate::base::limits::charge;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use smallvec::SmallVec;

type Shape = u32;
type Form = (Op, SortId, SmallVec<[Shape; 4]>);

pub struct Shapes {
    /// Each term with the positions of its operands, which come before it. The formula is last.
    nodes: Vec<(TermId, Vec<u32>)>,
    /// The shape of each as it is.
    original: Vec<Shape>,
    numbers: HashMap<Form, Shape>,
}

/// The arguments of `term`, through any nest of the same junction. None if `fuel` runs out.
pub(super) fn operands(terms: &Terms, term: TermId, fuel: &mut usize) -> Option<TermList> {
    let op = terms.op(term);
    if !matches!(op, Op::And | Op::Or) || terms.arguments(term).iter().all(|&part| terms.op(part) != op) {
        return Some(terms.argument_list(term));
    }
    let nest = terms.subterms(&[term], |part| terms.op(part) == op);
    *fuel = fuel.checked_sub(nest.iter().map(|&inner| terms.arguments(inner).len()).sum())?;
    Some(nest.iter().flat_map(|&inner| terms.arguments(inner)).copied().filter(|&part| terms.op(part) != op).collect())
}

impl Shapes {
    pub fn new(terms: &Terms, formula: TermId) -> Option<Shapes> {
        let (mut nodes, mut positions) = (Vec::<(TermId, Vec<u32>)>::new(), HashMap::<TermId, u32>::default());
        let mut pending = vec![(formula, None)];
        let mut fuel = tuning().shape_steps_per_term * terms.count();
        while let Some((term, parts)) = pending.pop() {
            if let Some::<TermList>(parts) = parts {
                nodes.push((term, parts.iter().map(|part| positions[part]).collect()));
                positions.insert(term, nodes.len() as u32 - 1);
            } else if !positions.contains_key(&term) {
                let parts = operands(terms, term, &mut fuel)?;
                pending.push((term, Some(parts.clone())));
                pending.extend(parts.into_iter().map(|part| (part, None)));
            }
        }
        let mut original = Vec::new();
        let mut numbers = HashMap::default();
        for (term, parts) in &nodes {
            let next = numbers.len() as Shape;
            original.push(*numbers.entry(form(terms, *term, parts, &original)).or_insert(next));
        }
        Some(Shapes { nodes, original, numbers })
    }

    /// A symmetry maps each subterm to the shape of one, so the first new shape ends the test.
    pub fn is_invariant(&self, terms: &Terms, permutation: &HashMap<TermId, TermId>) -> bool {
        charge(self.nodes.len());
        let mut shapes = self.original.clone();
        for (position, (term, parts)) in self.nodes.iter().enumerate() {
            let image = if parts.is_empty() { permutation.get(term) } else { None };
            if image.is_some() || parts.iter().any(|&part| shapes[part as usize] != self.original[part as usize]) {
                let Some(&shape) = self.numbers.get(&form(terms, *image.unwrap_or(term), parts, &shapes)) else {
                    return false;
                };
                shapes[position] = shape;
            }
        }
        shapes.last() == self.original.last()
    }
}

/// The operator of `term` on the shapes at these positions.
fn form(terms: &Terms, term: TermId, parts: &[u32], shapes: &[Shape]) -> Form {
    let op = terms.op(term);
    let mut operands = SmallVec::from_iter(parts.iter().map(|&part| shapes[part as usize]));
    if matches!(op, Op::And | Op::Or | Op::Equal | Op::Distinct | Op::Add) {
        operands.sort_unstable();
    }
    if matches!(op, Op::And | Op::Or) {
        operands.dedup();
    }
    (op, terms.sort(term), operands)
}
