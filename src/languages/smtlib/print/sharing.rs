//! Chooses the subterms that a printed term names with `let`.
//!
//! Invariant: a subterm that occurs twice is named or small, and it is named in the outermost
//! scope that binds all of its variables.

use crate::base::collections::{HashMap, HashSet};
use crate::logic::term::{Op, TermId, Terms};

/// A term stays flat, which every client can read, while that makes it at most so much longer.
const FLAT_GROWTH: usize = 4;
const FLAT_ALLOWANCE: usize = 10_000;
const LARGEST_REPEATED: usize = 4;

/// Whether the term with these subterms, arguments first, is too long when written flat.
pub fn is_needed(terms: &Terms, subterms: &[TermId]) -> bool {
    let mut sizes: HashMap<TermId, usize> = HashMap::default();
    let mut size = 0;
    let mut shared_size = 0;
    for &term in subterms {
        size = terms.arguments(term).iter().map(|argument| sizes[argument]).fold(1, usize::saturating_add);
        shared_size += terms.arguments(term).len();
        sizes.insert(term, size);
    }
    size > FLAT_ALLOWANCE + FLAT_GROWTH * shared_size
}

/// The subterms of `root` to name while the variables of `scope` are bound, among those reached
/// through `enter`. Each layer is one `let`, and mentions only the layers before it.
pub fn layers(
    terms: &Terms,
    root: TermId,
    scope: &HashSet<TermId>,
    enter: impl FnMut(TermId) -> bool,
) -> Vec<Vec<TermId>> {
    let subterms = terms.subterms(&[root], enter);
    let mut uses: HashMap<TermId, usize> = HashMap::default();
    for &argument in subterms.iter().flat_map(|&term| terms.arguments(term)) {
        *uses.entry(argument).or_default() += 1;
    }
    let mut layers: Vec<Vec<TermId>> = Vec::new();
    // For each subterm, its printed size and how many layers it needs.
    let mut measures: HashMap<TermId, (usize, usize)> = HashMap::default();
    for term in subterms {
        let parts = terms.arguments(term).iter().map(|argument| measures.get(argument).copied().unwrap_or((1, 0)));
        let (size, needed) = parts.fold((1usize, 0), |sum, part| (sum.0.saturating_add(part.0), sum.1.max(part.1)));
        let is_named = size > LARGEST_REPEATED
            && uses.get(&term).is_some_and(|&count| count > 1)
            && terms.op(term) != Op::Pattern
            && terms.free_variables(term).iter().all(|variable| scope.contains(variable));
        if is_named {
            layers.resize(layers.len().max(needed + 1), Vec::new());
            layers[needed].push(term);
        }
        measures.insert(term, if is_named { (1, needed + 1) } else { (size, needed) });
    }
    layers
}
