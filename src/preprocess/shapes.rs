//! Whether a formula stays the same when its constants change places.
//!
//! Invariant: two terms have one shape only if they differ in no more than the order and the grouping of commutative
//! operators.

use crate::collections::HashMap;
use crate::term::{Op, SortId, TermId, TermList, Terms};
use smallvec::SmallVec;

/// Flattening shared junctions may take this many steps for each term.
const STEPS_PER_TERM: usize = 64;

type Shape = u32;

pub struct Shapes {
    /// Each term with the positions of its operands, which come before it. The formula is last.
    nodes: Vec<(TermId, Vec<u32>)>,
    /// The shape of each as it is.
    original: Vec<Shape>,
    numbers: HashMap<(Op, SortId, SmallVec<[Shape; 4]>), Shape>,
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
        let (mut nodes, mut positions) = (Vec::new(), HashMap::<TermId, u32>::default());
        let (mut pending, mut fuel) = (vec![(formula, None)], STEPS_PER_TERM * terms.count());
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
        let mut shapes = Shapes { nodes, original: Vec::new(), numbers: HashMap::default() };
        shapes.original = shapes.after(terms, &HashMap::default());
        Some(shapes)
    }

    pub fn is_invariant(&mut self, terms: &Terms, permutation: &HashMap<TermId, TermId>) -> bool {
        self.after(terms, permutation).last() == self.original.last()
    }

    /// The shape of each node once the constants are replaced.
    fn after(&mut self, terms: &Terms, permutation: &HashMap<TermId, TermId>) -> Vec<Shape> {
        let mut shapes: Vec<Shape> = Vec::with_capacity(self.nodes.len());
        for (position, (term, parts)) in self.nodes.iter().enumerate() {
            let image = if parts.is_empty() { permutation.get(term) } else { None };
            if let (None, Some(&shape)) = (image, self.original.get(position))
                && parts.iter().all(|&part| shapes[part as usize] == self.original[part as usize])
            {
                shapes.push(shape);
                continue;
            }
            let term = *image.unwrap_or(term);
            let mut key = (terms.op(term), terms.sort(term), SmallVec::new());
            key.2.extend(parts.iter().map(|&part| shapes[part as usize]));
            if matches!(key.0, Op::And | Op::Or | Op::Equal | Op::Distinct | Op::Add) {
                key.2.sort_unstable();
            }
            if matches!(key.0, Op::And | Op::Or) {
                key.2.dedup();
            }
            let next = self.numbers.len() as Shape;
            shapes.push(*self.numbers.entry(key).or_insert(next));
        }
        shapes
    }
}
