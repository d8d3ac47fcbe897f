//! Counting true formulas in unary, with the totalizer of Bailleux and Boufkhad, built as far as it is read.
//!
//! Invariant: if more than `k` of a node's inputs are true, so is its output `k`. Nothing forces an output
//! to be false, so the clauses exclude no model.

use super::search::Search;
use crate::logic::term::{Op, SortId, TermId};

pub struct Totalizer {
    pub inputs: usize,
    outputs: Vec<TermId>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    pub fn new(inputs: &[TermId]) -> Totalizer {
        if inputs.len() <= 1 {
            return Totalizer { inputs: inputs.len(), outputs: inputs.to_vec(), halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        Totalizer { inputs: inputs.len(), outputs: Vec::new(), halves: Some([left, right].map(Totalizer::new).into()) }
    }

    /// A formula that is true if more than `count` inputs are, which must be fewer than all.
    pub fn exceeds(&mut self, search: &mut Search, count: usize) -> TermId {
        while let Some(halves) = self.halves.as_mut().filter(|_| self.outputs.len() <= count) {
            let total = self.outputs.len() + 1;
            let output = search.terms().fresh_constant("exceeds", SortId::BOOL);
            for left in total.saturating_sub(halves[1].inputs)..=total.min(halves[0].inputs) {
                let mut clause = vec![output];
                for (half, share) in halves.iter_mut().zip([left, total - left]).filter(|half| half.1 > 0) {
                    let reached = half.exceeds(search, share - 1);
                    clause.push(search.terms().signed(reached, false));
                }
                let clause = search.terms().build(Op::Or, &clause);
                search.assert(clause);
            }
            self.outputs.push(output);
        }
        self.outputs[count]
    }
}
