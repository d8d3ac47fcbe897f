//! Many disjoint cores in one pass over a long list of assumptions.
//!
//! A search for each core would assume the whole list again. Here a core's literals leave the list, and the levels
//! below them stay.

use super::{Core, Lit, Outcome, Propagator};
use crate::base::collections::HashSet;
use crate::base::limits::{Budget, Reason};

impl<T: Propagator> Core<T> {
    /// Disjoint parts of `soft`, each of which propagation refutes under the `hard` assumptions. It stops when the work
    /// in all reaches `work_limit`.
    pub fn disjoint_cores(
        &mut self,
        hard: &[Lit],
        soft: &[Lit],
        work_limit: u64,
        budget: &Budget,
    ) -> Result<Vec<Vec<Lit>>, Reason> {
        self.assume(hard);
        self.backtrack(hard.len());
        let mut waiting: Vec<Lit> = soft.iter().rev().copied().collect();
        let mut cores = Vec::new();
        loop {
            if self.settle(work_limit, budget)?.is_some() {
                return Ok(cores);
            }
            if self.level() == self.assumptions.len() {
                let Some(next) = waiting.pop() else { return Ok(cores) };
                self.assumptions.push(next);
            }
            let Some(Outcome::Refuted(mut core)) = self.decide() else { continue };
            core.retain(|literal| !hard.contains(literal));
            if core.is_empty() {
                return Ok(cores);
            }
            let mut members: HashSet<Lit> = core.iter().copied().collect();
            while !members.is_empty()
                && self.assumptions.len() > hard.len()
                && let Some(last) = self.assumptions.pop()
            {
                if !members.remove(&last) {
                    waiting.push(last);
                }
            }
            self.backtrack(self.assumptions.len());
            cores.push(core);
        }
    }
}
