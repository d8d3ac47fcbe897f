//! Congruence closure with explanations.
//!
//! Invariant: every node points straight at the root of its class. Once the queue of merges is
//! empty, the signature table holds one node for each function and list of argument roots, and any
//! other node with that signature is in the same class. A root lists the table's nodes that have
//! an argument in its class. Backtracking undoes merges in reverse.
//!
//! An equality is a Boolean node like any other, so disequalities spread by congruence. Nodes may
//! be added at any level and outlive it: they are entered again after backtracking.

mod explain;
mod merge;
mod signatures;
mod usage;

use crate::base::collections::typed_id;
use crate::engine::sat::{Halt, Lit, Propagation, Propagator, Token, Var};
use signatures::Signatures;
use smallvec::SmallVec;

typed_id!(NodeId);
typed_id!(
    /// What a node applies. Nodes with the same function and equal arguments are equal.
    FunctionId
);

impl NodeId {
    pub const TRUE: NodeId = NodeId::new(0);
    pub const FALSE: NodeId = NodeId::new(1);
}

impl FunctionId {
    pub const EQUAL: FunctionId = FunctionId::new(2);
    /// The first id that callers may use.
    pub const FIRST_FREE: usize = 3;
}

/// Why two nodes are equal.
#[derive(Clone, Copy)]
enum Why {
    Literal(Lit),
    /// Their arguments are equal, in order or, for two equalities, crossed.
    Congruence {
        crossed: bool,
    },
    /// This equality is true, since its sides are equal.
    SidesEqual(NodeId),
    /// The first, an equality, is false, since its sides are equal to the other two, which clash.
    SidesClash(NodeId, NodeId, NodeId),
}

struct ENode {
    function: FunctionId,
    first_argument: u32,
    arity: u32,
    /// The next node of the class, in a ring. Those of true and of false are never walked, and lack some nodes.
    next: NodeId,
    /// The literal that is true exactly when this node is.
    literal: Option<Lit>,
    in_table: bool,
    /// The edge towards the root of this node's tree of explanations.
    edge: Option<(NodeId, Why)>,
    /// For a root: the size of the class.
    size: u32,
    /// For a root: a value or a constructor in the class. Labels of different functions clash.
    label: Option<NodeId>,
}

enum Undo {
    Entered(NodeId),
    Merged(merge::Merge),
    /// A lone node joined the class of true or of false.
    Settled(NodeId),
}

pub struct Egraph {
    nodes: Vec<ENode>,
    roots: Vec<NodeId>,
    argument_pool: Vec<NodeId>,
    parents: Vec<SmallVec<[NodeId; 4]>>,
    table: Signatures,
    /// The node of each variable of the core that has one.
    atoms: Vec<Option<NodeId>>,
    /// Nodes that are yet to be entered in the table.
    waiting: Vec<NodeId>,
    queue: Vec<(NodeId, NodeId, Why)>,
    /// The nodes that merges took out of the table, as a stack.
    displaced: Vec<NodeId>,
    trail: Vec<Undo>,
    level_starts: Vec<usize>,
    explainer: explain::Explainer,
    usage: usage::Usage,
}

impl Default for Egraph {
    fn default() -> Egraph {
        let mut egraph = Egraph {
            nodes: Vec::new(),
            roots: Vec::new(),
            argument_pool: Vec::new(),
            parents: Vec::new(),
            table: Signatures::default(),
            atoms: Vec::new(),
            waiting: Vec::new(),
            queue: Vec::new(),
            displaced: Vec::new(),
            trail: Vec::new(),
            level_starts: Vec::new(),
            explainer: explain::Explainer::default(),
            usage: usage::Usage::default(),
        };
        egraph.add(FunctionId::new(0), &[], true);
        egraph.add(FunctionId::new(1), &[], true);
        egraph
    }
}

impl Egraph {
    /// Adds a node. A `labelled` one differs from every labelled node of another function. One
    /// with no arguments is equal to no other by congruence.
    pub fn add(&mut self, function: FunctionId, arguments: &[NodeId], labelled: bool) -> NodeId {
        let node = NodeId::new(self.nodes.len());
        self.nodes.push(ENode {
            function,
            first_argument: self.argument_pool.len() as u32,
            arity: arguments.len() as u32,
            next: node,
            literal: None,
            in_table: false,
            edge: None,
            size: 1,
            label: labelled.then_some(node),
        });
        self.roots.push(node);
        self.parents.push(SmallVec::new());
        self.argument_pool.extend_from_slice(arguments);
        self.explainer.grow();
        if !arguments.is_empty() {
            self.waiting.push(node);
        }
        node
    }

    /// Ties a new Boolean node to the positive literal of a new variable.
    pub fn attach(&mut self, node: NodeId, literal: Lit) {
        self.nodes[node].literal = Some(literal);
        if self.atoms.len() <= literal.var().index() {
            self.atoms.resize(literal.var().index() + 1, None);
        }
        self.atoms[literal.var()] = Some(node);
    }

    #[inline]
    pub fn root(&self, node: NodeId) -> NodeId {
        self.roots[node]
    }

    #[inline]
    pub fn function(&self, node: NodeId) -> FunctionId {
        self.nodes[node].function
    }

    #[inline]
    pub fn arguments(&self, node: NodeId) -> &[NodeId] {
        let node = &self.nodes[node];
        &self.argument_pool[node.first_argument as usize..][..node.arity as usize]
    }

    /// A value or a constructor that is equal to `node`.
    pub fn label(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[self.root(node)].label
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// How many steps backtracking could undo.
    pub fn step_count(&self) -> usize {
        self.trail.len()
    }

    /// Each merge after the first `steps` steps: the root that was absorbed, and the one that absorbed it.
    pub fn merges_since(&self, steps: usize) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.trail[steps..].iter().filter_map(|step| match *step {
            Undo::Merged(ref merge) => Some((merge.absorbed, merge.root)),
            Undo::Settled(node) => Some((node, self.root(node))),
            Undo::Entered(_) => None,
        })
    }

    /// Asserts the invariant. No merge may be queued.
    pub fn audit(&self) {
        for (node, state) in self.nodes.iter().enumerate().map(|(index, state)| (NodeId::new(index), state)) {
            let root = self.root(node);
            assert!(self.root(root) == root && self.root(state.next) == root, "a class has one root");
            let is_listed = |&argument: &NodeId| self.parents[self.root(argument)].contains(&node);
            assert!(!state.in_table || self.arguments(node).iter().all(is_listed), "a root lists its parents");
            assert!(
                state.arity == 0 || self.waiting.contains(&node) || self.is_closed(node),
                "congruent nodes are equal"
            );
        }
    }

    /// `literal` is that of `node`, or its negation.
    #[inline]
    fn assert(&mut self, node: NodeId, literal: Lit) {
        if literal.is_positive() && self.function(node) == FunctionId::EQUAL {
            let sides = self.arguments(node);
            self.enqueue(sides[0], sides[1], Why::Literal(literal));
        }
        let truth = if literal.is_positive() { NodeId::TRUE } else { NodeId::FALSE };
        match self.is_lone(node) {
            true => self.settle(node, truth, Why::Literal(literal)),
            false => self.enqueue(node, truth, Why::Literal(literal)),
        }
    }
}

impl Propagator for Egraph {
    fn propagate(&mut self, propagation: &mut Propagation) -> Result<(), Halt> {
        while let Some(node) = self.waiting.pop() {
            self.trail.push(Undo::Entered(node));
            self.enter(node);
        }
        self.close(propagation)?;
        for &literal in propagation.news {
            if let Some(&Some(node)) = self.atoms.get(literal.var().index()) {
                self.assert(node, literal);
                if !self.queue.is_empty() {
                    self.close(propagation)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, token: Token, causes: &mut Vec<Lit>) {
        let node = NodeId::new(token as usize);
        self.explain_equal(node, self.root(node), causes);
    }

    fn push_level(&mut self) {
        self.level_starts.push(self.trail.len());
    }

    fn backtrack(&mut self, level: usize) {
        self.queue.clear();
        while self.trail.len() > self.level_starts[level] {
            match self.trail.pop() {
                Some(Undo::Merged(merge)) => self.unmerge(merge),
                Some(Undo::Settled(node)) => self.unsettle(node),
                Some(Undo::Entered(node)) => self.withdraw(node),
                None => {}
            }
        }
        self.level_starts.truncate(level);
    }

    fn preferred_phase(&self, _: Var) -> Option<bool> {
        None
    }
}
