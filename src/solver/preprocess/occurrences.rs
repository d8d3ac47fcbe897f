//! The batch of assertions in which each term first occurred. A symbol may be defined only by that batch.

use crate::logic::term::{TermId, TermMap, Terms};

#[derive(Default)]
pub struct Occurrences {
    /// Batches count from one.
    first_batch: TermMap<u32>,
    batch: u32,
    /// The terms, in the order in which they occurred.
    trail: Vec<TermId>,
}

impl Occurrences {
    /// Starts a batch, and returns the subterms of `formulas` that first occur in it.
    pub fn start_batch(&mut self, terms: &Terms, formulas: &[TermId]) -> Vec<TermId> {
        self.batch += 1;
        let known = self.trail.len();
        let mut pending = formulas.to_vec();
        while let Some(term) = pending.pop() {
            if self.first_batch[term] == 0 {
                self.first_batch[term] = self.batch;
                self.trail.push(term);
                pending.extend_from_slice(terms.arguments(term));
            }
        }
        self.trail[known..].to_vec()
    }

    /// Whether no earlier batch had `term`.
    pub fn is_new(&self, term: TermId) -> bool {
        [0, self.batch].contains(&self.first_batch[term])
    }

    pub fn count(&self) -> usize {
        self.trail.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.trail.drain(count..).for_each(|term| self.first_batch[term] = 0);
    }
}
