//! Merging classes, and keeping the signature table true to them.
//!
//! Invariant: a node that is in the table has an entry under its present signature. A merge gives one to each parent
//! that it adds to the root's list, and makes no other.

use super::{Egraph, FunctionId, NodeId, Undo, Why};
use crate::engine::sat::{Halt, Propagation, Token};

/// What it takes to undo a merge.
pub struct Merge {
    /// The root that was absorbed, and the one that absorbed it.
    pub absorbed: NodeId,
    pub root: NodeId,
    /// The ends of the new edge of the forest of explanations.
    edge: (NodeId, NodeId),
    parent_count: u32,
    displaced_count: u32,
    old_label: Option<NodeId>,
}

#[inline]
fn mix(hash: u64, word: usize) -> u64 {
    (hash.rotate_left(26) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Egraph {
    /// The roots of the sides of an equality, in order.
    #[inline(always)]
    fn sides(&self, equality: NodeId) -> (NodeId, NodeId) {
        let first = self.nodes[equality].first_argument as usize;
        (self.root(self.argument_pool[first]), self.root(self.argument_pool[first + 1]))
    }

    /// The part of `hash` that the table keeps, and a node under it that is in the table and is a twin.
    #[inline]
    fn find_twin(&self, hash: u64, is_twin: impl Fn(NodeId) -> bool) -> (u32, Option<NodeId>) {
        let hash = (hash >> 32) as u32;
        (hash, self.table.find(hash, |other| self.nodes[other].in_table && is_twin(other)))
    }

    /// The hash of an application's signature, and the node in the table that has that signature.
    #[inline]
    fn find_application(&self, node: NodeId) -> (u32, Option<NodeId>) {
        let function = self.function(node);
        let arguments = self.arguments(node);
        let hash =
            arguments.iter().fold(mix(0, function.index()), |hash, &argument| mix(hash, self.root(argument).index()));
        let is_twin = |other: NodeId| {
            self.function(other) == function
                && arguments.iter().zip(self.arguments(other)).all(|(&own, &its)| self.root(own) == self.root(its))
        };
        self.find_twin(hash, is_twin)
    }

    /// The hash of an equality of these roots in either order, and the node in the table that has that signature.
    #[inline]
    fn find_equality(&self, (left, right): (NodeId, NodeId)) -> (u32, Option<NodeId>) {
        let hash = mix(mix(1, left.min(right).index()), left.max(right).index());
        let is_twin = |other: NodeId| {
            self.function(other) == FunctionId::EQUAL && [(left, right), (right, left)].contains(&self.sides(other))
        };
        self.find_twin(hash, is_twin)
    }

    /// Whether `node` is in the class of the table's node with its signature. An equality that labels have
    /// settled may be ahead of its twin, which learns of a label only when it is next looked at.
    pub(super) fn is_closed(&self, node: NodeId) -> bool {
        if self.function(node) != FunctionId::EQUAL {
            return self.find_application(node).1.is_some_and(|twin| self.root(twin) == self.root(node));
        }
        match self.clashing_labels(self.sides(node)) {
            Some(_) => self.root(node) != NodeId::TRUE,
            None => self.find_equality(self.sides(node)).1.is_none_or(|twin| self.root(twin) == self.root(node)),
        }
    }

    /// The labels of two roots, if they clash.
    #[inline]
    fn clashing_labels(&self, (left, right): (NodeId, NodeId)) -> Option<(NodeId, NodeId)> {
        let (left, right) = (self.nodes[left].label?, self.nodes[right].label?);
        (self.function(left) != self.function(right)).then_some((left, right))
    }

    /// Puts `node` in the table, or queues the merge that makes that needless. Returns whether it
    /// is in the table.
    #[inline]
    fn rehash(&mut self, node: NodeId) -> bool {
        let (hash, equal) = if self.function(node) == FunctionId::EQUAL {
            let sides = self.sides(node);
            if sides.0 == sides.1 {
                self.enqueue(node, NodeId::TRUE, Why::SidesEqual(node));
                return false;
            }
            if let Some((left, right)) = self.clashing_labels(sides) {
                self.enqueue(node, NodeId::FALSE, Why::SidesClash(node, left, right));
                return false;
            }
            let (hash, twin) = self.find_equality(sides);
            (hash, twin.map(|twin| (twin, self.sides(twin) != sides)))
        } else {
            let (hash, twin) = self.find_application(node);
            (hash, twin.map(|twin| (twin, false)))
        };
        match equal {
            Some((twin, crossed)) => self.enqueue(node, twin, Why::Congruence { crossed }),
            None => self.table.push(hash, node),
        }
        self.nodes[node].in_table = equal.is_none();
        equal.is_none()
    }

    #[inline]
    pub(super) fn enqueue(&mut self, left: NodeId, right: NodeId, why: Why) {
        if self.root(left) != self.root(right) {
            self.queue.push((left, right, why));
        }
    }

    pub(super) fn enter(&mut self, node: NodeId) {
        if self.rehash(node) {
            for position in 0..self.arguments(node).len() {
                let root = self.root(self.arguments(node)[position]);
                self.parents[root].push(node);
            }
        }
    }

    pub(super) fn withdraw(&mut self, node: NodeId) {
        if std::mem::take(&mut self.nodes[node].in_table) {
            self.table.pop();
            for position in 0..self.arguments(node).len() {
                let root = self.root(self.arguments(node)[position]);
                self.parents[root].pop();
            }
        }
        self.waiting.push(node);
    }

    /// Makes the queued merges, and those that follow from them.
    pub(super) fn close(&mut self, propagation: &mut Propagation) -> Result<(), Halt> {
        while let Some((left, right, why)) = self.queue.pop() {
            let roots = (self.root(left), self.root(right));
            if roots.0 == roots.1 {
                continue;
            }
            if roots.1 <= NodeId::FALSE && self.is_lone(left) {
                self.imply_class(left, roots.1 == NodeId::TRUE, propagation);
                self.settle(left, right, why);
                continue;
            }
            if let Some(labels) = self.clashing_labels(roots) {
                return Err(Halt::Conflict(self.explain_clash((left, right), why, labels)));
            }
            // The lighter class is absorbed. True and false stay roots.
            let weight =
                |root: NodeId| (root <= NodeId::FALSE, self.nodes[root].size as usize + self.parents[root].len());
            let (from, to) = if weight(roots.0) > weight(roots.1) { (right, left) } else { (left, right) };
            if self.root(to) <= NodeId::FALSE {
                self.imply_class(from, self.root(to) == NodeId::TRUE, propagation);
            }
            self.merge(from, to, why);
        }
        Ok(())
    }

    #[inline]
    fn imply_class(&self, start: NodeId, truth: bool, propagation: &mut Propagation) {
        let mut node = start;
        loop {
            if let Some(literal) = self.nodes[node].literal
                && !propagation.assignment.is_true(literal.signed(truth))
            {
                propagation.implied.push((literal.signed(truth), node.index() as Token));
            }
            node = self.nodes[node].next;
            if node == start {
                return;
            }
        }
    }

    /// Whether `node` is a class by itself, with no label, and no argument of any node in the table.
    #[inline]
    pub(super) fn is_lone(&self, node: NodeId) -> bool {
        let state = &self.nodes[node];
        self.root(node) == node && state.next == node && state.label.is_none() && self.parents[node].is_empty()
    }

    /// Merges a lone node with one that is true or false. That is what most merges are, and it moves nothing else.
    #[inline]
    pub(super) fn settle(&mut self, lone: NodeId, to: NodeId, why: Why) {
        self.roots[lone] = self.root(to);
        self.nodes[lone].edge = Some((to, why));
        self.trail.push(Undo::Settled(lone));
    }

    pub(super) fn unsettle(&mut self, lone: NodeId) {
        self.roots[lone] = lone;
        self.nodes[lone].edge = None;
    }

    fn merge(&mut self, from: NodeId, to: NodeId, why: Why) {
        let (absorbed, root) = (self.root(from), self.root(to));
        let displaced_count = self.displaced.len();
        self.trail.push(Undo::Merged(Merge {
            absorbed,
            root,
            edge: (from, to),
            parent_count: self.parents[root].len() as u32,
            displaced_count: displaced_count as u32,
            old_label: self.nodes[root].label,
        }));
        self.link(from, to, why);
        for &parent in &self.parents[absorbed] {
            if std::mem::take(&mut self.nodes[parent].in_table) {
                self.displaced.push(parent);
            }
        }
        self.set_root(absorbed, root);
        self.swap_rings(absorbed, root);
        self.nodes[root].size += self.nodes[absorbed].size;
        self.nodes[root].label = self.nodes[root].label.or(self.nodes[absorbed].label);
        for position in displaced_count..self.displaced.len() {
            let parent = self.displaced[position];
            if self.rehash(parent) {
                self.parents[root].push(parent);
            }
        }
    }

    pub(super) fn unmerge(&mut self, merge: Merge) {
        let (absorbed, root) = (merge.absorbed, merge.root);
        (merge.parent_count as usize..self.parents[root].len()).for_each(|_| self.table.pop());
        self.parents[root].truncate(merge.parent_count as usize);
        self.nodes[root].label = merge.old_label;
        self.nodes[root].size -= self.nodes[absorbed].size;
        self.swap_rings(absorbed, root);
        self.set_root(absorbed, absorbed);
        for &parent in &self.displaced[merge.displaced_count as usize..] {
            self.nodes[parent].in_table = true;
        }
        self.displaced.truncate(merge.displaced_count as usize);
        self.unlink(merge.edge);
    }

    /// Joins two rings, or splits the ring that this joined.
    fn swap_rings(&mut self, left: NodeId, right: NodeId) {
        let next = self.nodes[left].next;
        self.nodes[left].next = std::mem::replace(&mut self.nodes[right].next, next);
    }

    fn set_root(&mut self, start: NodeId, root: NodeId) {
        let mut node = start;
        loop {
            self.roots[node] = root;
            node = self.nodes[node].next;
            if node == start {
                return;
            }
        }
    }
}
