//! The forest of explanations, after Nieuwenhuis and Oliveras.
//!
//! Invariant: each class is one tree, with an edge for each merge. Later merges turn edges round
//! but never change the path between two nodes, so an equality can be explained long after it was
//! found, by literals that were true by then.

use super::{Egraph, FunctionId, NodeId, Why};
use crate::engine::sat::Lit;

#[derive(Default)]
pub struct Explainer {
    /// Equalities that are still to be explained.
    pending: Vec<(NodeId, NodeId)>,
    /// For each node, the last walk that passed it and the last explanation that used its edge.
    stamps: Vec<(u64, u64)>,
    clock: u64,
}

impl Explainer {
    pub fn grow(&mut self) {
        self.stamps.push((0, 0));
    }

    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }
}

impl Egraph {
    /// Makes `from` the root of its tree, and hangs it under `to`.
    pub(super) fn link(&mut self, from: NodeId, to: NodeId, why: Why) {
        let mut node = from;
        let mut edge = (to, why);
        while let Some((next, why)) = self.nodes[node].edge.replace(edge) {
            edge = (node, why);
            node = next;
        }
    }

    pub(super) fn unlink(&mut self, (from, to): (NodeId, NodeId)) {
        let forward = self.nodes[from].edge.is_some_and(|edge| edge.0 == to);
        self.nodes[if forward { from } else { to }].edge = None;
    }

    pub(super) fn explain_equal(&mut self, left: NodeId, right: NodeId, causes: &mut Vec<Lit>) {
        self.explainer.pending.push((left, right));
        self.explain_pending(causes);
    }

    /// The conflict in merging two nodes that are equal to clashing labels.
    pub(super) fn explain_clash(&mut self, nodes: (NodeId, NodeId), why: Why, labels: (NodeId, NodeId)) -> Vec<Lit> {
        let mut causes = Vec::new();
        self.explainer.pending.extend([(nodes.0, labels.0), (nodes.1, labels.1)]);
        self.explain_edge(nodes.0, nodes.1, why, &mut causes);
        self.explain_pending(&mut causes);
        causes
    }

    fn explain_pending(&mut self, causes: &mut Vec<Lit>) {
        let explanation = self.explainer.tick();
        while let Some((left, right)) = self.explainer.pending.pop() {
            if left == right {
                continue;
            }
            let meeting = self.common_ancestor(left, right);
            for mut node in [left, right] {
                while node != meeting
                    && let Some((next, why)) = self.nodes[node].edge
                {
                    if std::mem::replace(&mut self.explainer.stamps[node].1, explanation) != explanation {
                        self.explain_edge(node, next, why, causes);
                    }
                    node = next;
                }
            }
        }
    }

    fn common_ancestor(&mut self, mut left: NodeId, mut right: NodeId) -> NodeId {
        let walk = self.explainer.tick();
        self.explainer.stamps[left].0 = walk;
        while let Some((next, _)) = self.nodes[left].edge {
            left = next;
            self.explainer.stamps[left].0 = walk;
        }
        while self.explainer.stamps[right].0 != walk
            && let Some((next, _)) = self.nodes[right].edge
        {
            right = next;
        }
        right
    }

    fn explain_edge(&mut self, from: NodeId, to: NodeId, why: Why, causes: &mut Vec<Lit>) {
        if matches!(why, Why::Congruence { .. }) && self.function(from) != FunctionId::EQUAL {
            self.usage.count(from, to);
        }
        let mut pending = std::mem::take(&mut self.explainer.pending);
        let (left, right) = (self.arguments(from).iter().copied(), self.arguments(to).iter().copied());
        match why {
            Why::Literal(literal) => causes.push(literal),
            Why::Congruence { crossed: false } => pending.extend(left.zip(right)),
            Why::Congruence { crossed: true } => pending.extend(left.zip(right.rev())),
            Why::SidesEqual(equality) => pending.push((self.arguments(equality)[0], self.arguments(equality)[1])),
            Why::SidesClash(equality, left, right) => {
                pending.extend(self.arguments(equality).iter().copied().zip([left, right]))
            }
        }
        self.explainer.pending = pending;
    }
}
