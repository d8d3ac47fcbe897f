//! The term index: the relevant nodes of the e-graph, by function, by class, and by the classes of
//! their arguments. It follows the trail, and tells which nodes may take part in a new match.
//!
//! Invariant: after an update, the lists of a root hold every relevant node of its class and every
//! relevant application with an argument in it, and of those that are congruent just
//! one is live. A merge appends the lists of the absorbed root, and leaves them as
//! they were, so undoing it only truncates.

use super::Context;
use crate::base::collections::hash_of;
use crate::engine::smt::Levels;
use crate::engine::smt::egraph::{Egraph, FunctionId, NodeId};

#[derive(Default)]
struct Lists {
    members: Vec<NodeId>,
    parents: Vec<NodeId>,
    /// A Bloom filter for the functions of each list.
    filters: [u64; 2],
    is_listed: bool,
    /// Whether the node is congruent to another that stands for it.
    is_shadowed: bool,
}

enum Undo {
    /// The lists of a root had these lengths and filters.
    Grown {
        root: NodeId,
        members: u32,
        parents: u32,
        filters: [u64; 2],
    },
    Listed(NodeId),
    /// An application joined the list of its function.
    Applied(NodeId),
    Shadowed(NodeId),
    /// With the hash of its signature.
    Hashed(NodeId, u64),
}

#[derive(Clone, Copy, Default)]
struct Mark {
    relevant: usize,
    egraph_steps: usize,
    trail: usize,
}

/// The nodes that the last update touched.
#[derive(Default)]
pub struct Touched {
    pub new: Vec<NodeId>,
    /// Those whose class was absorbed by another.
    pub moved: Vec<NodeId>,
    /// Those with an argument whose class was.
    pub parents: Vec<NodeId>,
}

#[derive(Default)]
pub struct TermIndex {
    pub touched: Touched,
    lists: Vec<Lists>,
    by_function: Vec<Vec<NodeId>>,
    signatures: hashbrown::HashTable<(u64, NodeId)>,
    read: Mark,
    trail: Vec<Undo>,
    levels: Levels<Mark>,
}

fn bit(function: FunctionId) -> u64 {
    1 << (hash_of(function) >> 20 & 63)
}

impl TermIndex {
    /// Whether a listed node takes part in matches.
    #[inline]
    pub fn is_live(&self, node: NodeId) -> bool {
        !self.lists[node].is_shadowed
    }

    pub fn live_nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.lists.len()).map(NodeId::new).filter(|&node| self.lists[node].is_listed && self.is_live(node))
    }

    pub fn applications(&self, function: FunctionId) -> &[NodeId] {
        self.by_function.get(function.index()).map_or(&[], Vec::as_slice)
    }

    /// Nodes in the class of `root`, among which are all that apply `function`.
    #[inline]
    pub fn members(&self, root: NodeId, function: FunctionId) -> &[NodeId] {
        let lists = &self.lists[root];
        if lists.filters[0] & bit(function) == 0 { &[] } else { &lists.members }
    }

    /// Nodes among which are all that apply `function` to an argument in the class of `root`.
    #[inline]
    pub fn parents(&self, root: NodeId, function: FunctionId) -> &[NodeId] {
        let lists = &self.lists[root];
        match self.applications(function) {
            _ if lists.filters[1] & bit(function) == 0 => &[],
            all if all.len() < lists.parents.len() => all,
            _ => &lists.parents,
        }
    }

    pub(in crate::engine::smt) fn backtrack(&mut self, level: usize, egraph: &Egraph) {
        let Some(mark) = self.levels.undo(level) else { return };
        self.read = mark;
        for step in self.trail.drain(mark.trail..).rev() {
            match step {
                Undo::Grown { root, members, parents, filters } => {
                    let lists = &mut self.lists[root];
                    lists.members.truncate(members as usize);
                    lists.parents.truncate(parents as usize);
                    lists.filters = filters;
                }
                Undo::Listed(node) => self.lists[node].is_listed = false,
                Undo::Applied(node) => _ = self.by_function[egraph.function(node)].pop(),
                Undo::Shadowed(node) => self.lists[node].is_shadowed = false,
                Undo::Hashed(node, hash) => {
                    _ = self.signatures.find_entry(hash, |entry| *entry == (hash, node)).map(|entry| entry.remove())
                }
            }
        }
    }

    /// Enters an application under the classes of its arguments, or shadows it. Returns whether it is live.
    fn hash(&mut self, node: NodeId, egraph: &Egraph) -> bool {
        if self.lists[node].is_shadowed {
            return false;
        }
        let function = egraph.function(node);
        let roots = |node| egraph.arguments(node).iter().map(|&argument| egraph.root(argument));
        let hash = roots(node).fold(hash_of(function), |hash, root| hash_of((hash, root)));
        let is_twin = |&(other_hash, other): &(u64, NodeId)| {
            other_hash == hash
                && other != node
                && self.is_live(other)
                && egraph.function(other) == function
                && roots(other).eq(roots(node))
        };
        if self.signatures.find(hash, is_twin).is_some() {
            self.lists[node].is_shadowed = true;
            self.trail.push(Undo::Shadowed(node));
            return false;
        }
        self.signatures.insert_unique(hash, (hash, node), |entry| entry.0);
        self.trail.push(Undo::Hashed(node, hash));
        true
    }

    /// The lists of `root`, which are about to grow.
    fn grow(&mut self, root: NodeId) -> &mut Lists {
        let lists = &mut self.lists[root];
        let (members, parents) = (lists.members.len() as u32, lists.parents.len() as u32);
        self.trail.push(Undo::Grown { root, members, parents, filters: lists.filters });
        lists
    }

    fn merge(&mut self, absorbed: NodeId, root: NodeId) {
        if self.lists[absorbed].filters == [0; 2] {
            return;
        }
        self.grow(root);
        let Ok([from, to]) = self.lists.get_disjoint_mut([absorbed.index(), root.index()]) else { return };
        // A new match joins a node of one side to a node of the other, so one side is enough to start from.
        self.touched.moved.extend(if to.parents.is_empty() { &[] } else { &from.members[..] });
        self.touched.parents.extend_from_slice(&from.parents);
        to.members.extend_from_slice(&from.members);
        to.parents.extend_from_slice(&from.parents);
        to.filters = [0, 1].map(|list| to.filters[list] | from.filters[list]);
    }

    fn add(&mut self, node: NodeId, egraph: &Egraph) {
        if std::mem::replace(&mut self.lists[node].is_listed, true) {
            return;
        }
        let function = egraph.function(node);
        let arguments = egraph.arguments(node);
        self.trail.push(Undo::Listed(node));
        if !arguments.is_empty() {
            if !self.hash(node, egraph) {
                return;
            }
            self.trail.push(Undo::Applied(node));
            self.by_function.resize(self.by_function.len().max(function.index() + 1), Vec::new());
            self.by_function[function].push(node);
        }
        let lists = self.grow(egraph.root(node));
        lists.members.push(node);
        lists.filters[0] |= bit(function);
        for root in arguments.iter().map(|&argument| egraph.root(argument)) {
            if self.lists[root].parents.last() != Some(&node) {
                let lists = self.grow(root);
                lists.parents.push(node);
                lists.filters[1] |= bit(function);
            }
        }
        self.touched.new.push(node);
    }
}

impl Context<'_> {
    #[inline]
    pub fn index(&self) -> &TermIndex {
        &self.state.index
    }

    /// Brings the index up to date. It costs nothing until a theory first asks for this.
    pub fn update_index(&mut self) {
        let index = &mut self.state.index;
        let egraph = &self.state.core.theory.egraph;
        let relevant = &self.state.relevance.relevant;
        index.levels.open(self.state.core.level(), Mark { trail: index.trail.len(), ..index.read });
        index.lists.resize_with(egraph.node_count(), Lists::default);
        let Touched { new, moved, parents } = &mut index.touched;
        [new, moved, parents].into_iter().for_each(Vec::clear);
        egraph.merges_since(index.read.egraph_steps).for_each(|(absorbed, root)| index.merge(absorbed, root));
        let Touched { new, mut moved, mut parents } = std::mem::take(&mut index.touched);
        for nodes in [&mut moved, &mut parents] {
            nodes.sort_unstable();
            nodes.dedup();
        }
        parents.retain(|&parent| index.hash(parent, egraph));
        moved.retain(|&member| index.is_live(member));
        index.touched = Touched { new, moved, parents };
        for node in relevant[index.read.relevant..].iter().filter_map(|&term| self.state.slots[term].node) {
            // A number or a formula may have got its node after it became relevant.
            egraph
                .arguments(node)
                .iter()
                .filter(|&&argument| egraph.arguments(argument).is_empty())
                .for_each(|&leaf| index.add(leaf, egraph));
            index.add(node, egraph);
        }
        index.read.relevant = relevant.len();
        index.read.egraph_steps = egraph.step_count();
    }
}
