//! Which congruences the explanations rest on most.
//!
//! Invariant: each pair of nodes is handed out at most once, and no more pairs in all than a fixed
//! share of the conflicts.

use super::{Egraph, NodeId};
use crate::base::collections::HashMap;
use crate::base::tuning::tuning;

#[derive(Default)]
pub struct Usage {
    counts: HashMap<(NodeId, NodeId), u32>,
    /// The pairs with enough uses, which are not handed out yet.
    frequent: Vec<(NodeId, NodeId)>,
    handed_out: usize,
}

impl Usage {
    pub fn count(&mut self, one: NodeId, other: NodeId) {
        let pair = (one.min(other), one.max(other));
        let count = self.counts.entry(pair).or_default();
        *count = count.saturating_add(1);
        if *count == tuning().congruence_uses {
            self.frequent.push(pair);
        }
    }
}

impl Egraph {
    /// The most used pairs of applications that are due after this many conflicts.
    pub fn take_frequent_congruences(&mut self, conflicts: u64) -> Vec<(NodeId, NodeId)> {
        let Usage { counts, frequent, handed_out } = &mut self.usage;
        let due = ((conflicts / tuning().conflicts_per_congruence) as usize - *handed_out).min(frequent.len());
        if due > 0 {
            frequent.sort_by_cached_key(|pair| counts[pair]);
        }
        *handed_out += due;
        frequent.split_off(frequent.len() - due)
    }
}
