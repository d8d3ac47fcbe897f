//! The signature table: nodes by the hash of their function and their arguments' roots.
//!
//! Invariant: entries leave in the reverse of the order in which they came, so the last one heads its chain. A merge
//! removes none. An entry that it makes stale is true again once the merge is undone, and readers pass over it till then.

use super::NodeId;

const END: u32 = u32::MAX;
const FEWEST_CHAINS: usize = 64;

struct Entry {
    hash: u32,
    node: NodeId,
    /// The position of the entry before it in its chain.
    earlier: u32,
}

pub struct Signatures {
    entries: Vec<Entry>,
    /// The position of the last entry of each chain. There are at least twice as many as entries, and a power of two.
    heads: Vec<u32>,
}

impl Default for Signatures {
    fn default() -> Signatures {
        Signatures { entries: Vec::new(), heads: vec![END; FEWEST_CHAINS] }
    }
}

impl Signatures {
    #[inline]
    fn chain(&self, hash: u32) -> usize {
        hash as usize & (self.heads.len() - 1)
    }

    #[inline]
    pub fn find(&self, hash: u32, mut is_wanted: impl FnMut(NodeId) -> bool) -> Option<NodeId> {
        let mut position = self.heads[self.chain(hash)];
        loop {
            let entry = self.entries.get(position as usize)?;
            if entry.hash == hash && is_wanted(entry.node) {
                return Some(entry.node);
            }
            position = entry.earlier;
        }
    }

    #[inline]
    pub fn push(&mut self, hash: u32, node: NodeId) {
        if 2 * self.entries.len() == self.heads.len() {
            self.grow();
        }
        let chain = self.chain(hash);
        let earlier = std::mem::replace(&mut self.heads[chain], self.entries.len() as u32);
        self.entries.push(Entry { hash, node, earlier });
    }

    /// Removes the latest entry.
    #[inline]
    pub fn pop(&mut self) {
        if let Some(entry) = self.entries.pop() {
            let chain = self.chain(entry.hash);
            self.heads[chain] = entry.earlier;
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.heads = vec![END; 2 * self.heads.len()];
        for position in 0..self.entries.len() {
            let chain = self.chain(self.entries[position].hash);
            self.entries[position].earlier = std::mem::replace(&mut self.heads[chain], position as u32);
        }
    }
}
