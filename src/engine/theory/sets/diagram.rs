//! Venn regions, shared as the paths of a decision diagram.
//!
//! An element that is no point enters at its segment, and at each node follows the edge for the
//! truth of one atom. A node remembers only what the counts still have to learn, and what the facts
//! still demand, so a chain or a union of n sets takes a few nodes for each set.
//!
//! Where that is too much, as when all pairs of many sets are counted, a diagram remembers only a few
//! memberships at a time, and forgets the counts that depend on earlier ones. It is then exact for
//! the elements that are in few sets, and gives bounds for the others.
//!
//! Invariant: an element that obeys the facts has exactly one path, and it satisfies a count
//! exactly when that path has an edge that tallies the count, unless it has one that forgets it.
//! Nodes come before their successors.

use super::bdd::{Bdd, Bdds};
use super::conditions::{Condition, set_of, skeleton};
use super::groups::{Group, Situation};
use crate::base::collections::{HashMap, typed_id};
use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::logic::term::{Op, TermId};
use std::collections::BTreeMap;

typed_id!(EdgeId);

pub struct Edge {
    /// The node that it leaves and the truth of that node's atom; none if it enters a segment.
    pub origin: Option<(usize, bool)>,
    /// None at the end of a path.
    pub target: Option<usize>,
    /// The positions of the counts that every element on this edge satisfies.
    pub tallies: Vec<usize>,
    /// Those of the counts that are given up here.
    pub forgets: Vec<usize>,
}

pub struct Node {
    pub level: usize,
    pub entering: Vec<EdgeId>,
    /// The edge for false and the edge for true, where the facts allow them.
    pub leaving: [Option<EdgeId>; 2],
}

/// What is left of one count's condition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Residue {
    count: usize,
    function: Bdd,
    /// Whether it depends on a membership that is remembered.
    is_touched: bool,
}

/// The counts that are undecided, and the facts.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    counts: Vec<Residue>,
    /// How many memberships are remembered.
    load: usize,
    facts: Bdd,
    /// Tells apart the nodes of a tree.
    history: usize,
}

pub struct Diagram {
    /// The atom of each level.
    pub atoms: Vec<TermId>,
    /// Whether some atom is opaque. Paths then share no node, for each needs a witness of its own.
    pub is_opaque: bool,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// For each segment: the edge into it if the facts allow any element there, and the facts.
    pub segments: Vec<(Option<EdgeId>, Bdd)>,
    pub bdds: Bdds,
    /// How many memberships a node may remember, if that is limited.
    pub memory: Option<usize>,
    /// The states that have no node yet, by level, each with the edges into it.
    waiting: BTreeMap<(usize, State), Vec<EdgeId>>,
}

impl Diagram {
    /// None if it would have more than `most_nodes` nodes.
    pub fn build(
        context: &mut Context,
        group: &Group,
        situation: &Situation,
        memory: Option<usize>,
        most_nodes: usize,
    ) -> Option<Diagram> {
        let atoms = group.atom_order();
        let is_opaque = atoms.iter().any(|&atom| set_of(context, atom, group.element()).is_none());
        let mut diagram = Diagram {
            atoms,
            is_opaque,
            nodes: Default::default(),
            edges: Default::default(),
            segments: Default::default(),
            bdds: Default::default(),
            memory,
            waiting: Default::default(),
        };
        diagram.enter_segments(context, group, situation)?;
        while let Some(((level, state), entering)) = diagram.waiting.pop_first() {
            context.spend(tuning().work_per_diagram_node);
            if diagram.nodes.len() >= most_nodes || context.rewriter.budget.tick().is_err() {
                return None;
            }
            diagram.expand(level, &state, entering);
        }
        (!diagram.bdds.overflowed()).then_some(diagram)
    }

    fn enter_segments(&mut self, context: &Context, group: &Group, situation: &Situation) -> Option<()> {
        let mut leaves: HashMap<TermId, Bdd> =
            HashMap::from_iter([(TermId::TRUE, Bdd::TRUE), (TermId::FALSE, Bdd::FALSE)]);
        let constant = |truth: bool| if truth { Bdd::TRUE } else { Bdd::FALSE };
        for &formula in group.members().flat_map(|member| &member.1.ground) {
            leaves.insert(formula, constant(situation.ground.binary_search(&formula).is_ok()));
        }
        leaves.extend(self.atoms.iter().enumerate().map(|(level, &atom)| (atom, self.bdds.variable(level))));
        let ranks: HashMap<TermId, usize> = situation.cuts.iter().copied().zip(0..).collect();
        let conditions: Vec<&Condition> = group.members().map(|member| &*member.1).collect();
        let skeletons: Vec<Vec<TermId>> =
            conditions.iter().map(|condition| skeleton(context, condition.general)).collect();
        let mut functions = vec![Bdd::FALSE; conditions.len()];
        for segment in 0..=situation.cuts.len() {
            context.rewriter.budget.poll().ok()?;
            for (position, condition) in conditions.iter().enumerate() {
                if segment == 0 || condition.cuts.iter().any(|cut| ranks[&cut.1] + 1 == segment) {
                    leaves.extend(
                        condition
                            .cuts
                            .iter()
                            .map(|&(atom, cut, below)| (atom, constant((segment <= ranks[&cut]) == below))),
                    );
                    functions[position] = self.translate(context, &skeletons[position], &leaves);
                }
            }
            let (counts, facts) = functions.split_at(group.counts.len());
            let facts = self.bdds.join(facts.to_vec(), true);
            let counts = counts
                .iter()
                .enumerate()
                .map(|(count, &function)| Residue { count, function, is_touched: false })
                .collect();
            let edge = self.add_edge(None, State { counts, load: 0, facts, history: 0 }, Vec::new());
            self.segments.push((edge, facts));
        }
        Some(())
    }

    fn translate(&mut self, context: &Context, skeleton: &[TermId], leaves: &HashMap<TermId, Bdd>) -> Bdd {
        let mut done = HashMap::default();
        let mut last = Bdd::FALSE;
        for &formula in skeleton {
            last = leaves.get(&formula).copied().unwrap_or_else(|| {
                let parts: Vec<Bdd> = context.terms().arguments(formula).iter().map(|part| done[part]).collect();
                match context.terms().op(formula) {
                    Op::Not => self.bdds.not(parts[0]),
                    Op::Ite => self.bdds.ite(parts[0], parts[1], parts[2]),
                    Op::Equal => {
                        let opposite = self.bdds.not(parts[1]);
                        self.bdds.ite(parts[0], parts[1], opposite)
                    }
                    op => self.bdds.join(parts, op == Op::And),
                }
            });
            done.insert(formula, last);
        }
        last
    }

    /// The edge to the state with these residues, unless the facts rule it out. Atoms that no count
    /// asks about are skipped: it is enough that the facts allow some value for them.
    fn add_edge(&mut self, origin: Option<(usize, bool)>, mut state: State, forgets: Vec<usize>) -> Option<EdgeId> {
        if state.facts == Bdd::FALSE {
            return None;
        }
        let edge = EdgeId::new(self.edges.len());
        let tallies =
            state.counts.iter().filter(|residue| residue.function == Bdd::TRUE).map(|residue| residue.count).collect();
        self.edges.push(Edge { origin, target: None, tallies, forgets });
        state.counts.retain(Residue::is_open);
        if let Some(level) = state.counts.iter().map(|residue| self.bdds.level(residue.function)).min() {
            state.facts = self.bdds.project(state.facts, level);
            state.history = if self.is_opaque { edge.index() } else { 0 };
            state.load *= usize::from(state.counts.iter().any(|residue| residue.is_touched));
            self.waiting.entry((level, state)).or_default().push(edge);
        }
        Some(edge)
    }

    fn expand(&mut self, level: usize, state: &State, entering: Vec<EdgeId>) {
        let node = self.nodes.len();
        entering.iter().for_each(|&edge| self.edges[edge].target = Some(node));
        let leaving = [false, true].map(|truth| {
            let remembers = truth && self.memory.is_some();
            let overflows = remembers && self.memory <= Some(state.load);
            let mut counts = Vec::new();
            let mut forgets = Vec::new();
            for old in &state.counts {
                let function = self.bdds.cofactor(old.function, level, truth);
                let new =
                    Residue { function, is_touched: old.is_touched || (remembers && function != old.function), ..*old };
                if overflows && old.is_touched && new.is_open() { forgets.push(new.count) } else { counts.push(new) }
            }
            let load = if overflows { 1 } else { state.load + usize::from(remembers) };
            let facts = self.bdds.cofactor(state.facts, level, truth);
            self.add_edge(Some((node, truth)), State { counts, load, facts, history: 0 }, forgets)
        });
        self.nodes.push(Node { level, entering, leaving });
    }
}

impl Residue {
    fn is_open(&self) -> bool {
        self.function != Bdd::TRUE && self.function != Bdd::FALSE
    }
}
