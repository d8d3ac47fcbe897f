//! The order of a diagram's levels. A node must remember something for each condition that is begun and not
//! finished, so the order keeps those few.
//!
//! Invariant: every order gives a correct diagram, and only its size depends on this one.

use super::groups::Group;
use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::logic::term::TermId;

/// Which atoms the conditions with several have, both by position.
#[derive(Default)]
struct Incidence {
    atoms: Vec<TermId>,
    conditions: Vec<Vec<usize>>,
    /// The conditions of each atom.
    uses: Vec<Vec<usize>>,
}

impl Incidence {
    fn of(group: &Group) -> Incidence {
        let mut graph = Incidence::default();
        let mut positions = HashMap::default();
        for (_, condition) in group.members() {
            let mut position = |&atom: &TermId| {
                *positions.entry(atom).or_insert_with(|| {
                    graph.atoms.push(atom);
                    graph.uses.push(Vec::new());
                    graph.atoms.len() - 1
                })
            };
            let atoms: Vec<usize> = condition.atoms.iter().map(&mut position).collect();
            if atoms.len() > 1 {
                atoms.iter().for_each(|&atom| graph.uses[atom].push(graph.conditions.len()));
                graph.conditions.push(atoms);
            }
        }
        graph
    }

    /// The size of each atom's subtree in a spanning forest of neighbours, and zero for a root.
    fn branch_sizes(&self) -> Vec<usize> {
        let mut parents: Vec<Option<usize>> = vec![None; self.atoms.len()];
        let mut reached = Vec::new();
        let mut next = 0;
        for root in 0..self.atoms.len() {
            if parents[root].is_none() {
                parents[root] = Some(root);
                reached.push(root);
            }
            while let Some(&atom) = reached.get(next) {
                let conditions = self.uses[atom].iter().map(|&condition| &self.conditions[condition]);
                for &neighbour in conditions.filter(|atoms| atoms.len() <= tuning().neighbour_atoms).flatten() {
                    if parents[neighbour].is_none() {
                        parents[neighbour] = Some(atom);
                        reached.push(neighbour);
                    }
                }
                next += 1;
            }
        }
        let mut sizes = vec![1; self.atoms.len()];
        for &atom in reached.iter().rev() {
            match parents[atom].filter(|&parent| parent != atom) {
                Some(parent) => sizes[parent] += sizes[atom],
                None => sizes[atom] = 0,
            }
        }
        sizes
    }
}

impl Group {
    pub fn atom_count(&self) -> usize {
        Incidence::of(self).atoms.len()
    }

    /// The next atom is always the one that comes nearest to finishing the conditions that are begun, and of those
    /// the last that was begun. The smallest branch goes first, so a tree of n sets keeps at most log n open.
    pub fn atom_order(&self) -> Vec<TermId> {
        let graph = Incidence::of(self);
        let Incidence { atoms, conditions, uses } = &graph;
        let sizes = graph.branch_sizes();
        let mut missing: Vec<usize> = conditions.iter().map(Vec::len).collect();
        let mut begun = vec![0; conditions.len()];
        let (mut open, mut order): (Vec<usize>, _) = ((0..atoms.len()).collect(), Vec::new());
        // A hub goes first: it then doubles the diagram once, instead of keeping all its conditions open.
        let hub = 4 * uses.iter().map(Vec::len).sum::<usize>() / atoms.len().max(1);
        while !open.is_empty() {
            let urgency = |&condition: &usize| {
                if missing[condition] < conditions[condition].len() { 1 + 1024 / missing[condition].pow(2) } else { 0 }
            };
            let merit = |position: usize| {
                (
                    uses[position].len() > hub,
                    uses[position].iter().map(urgency).sum::<usize>(),
                    uses[position].iter().map(|&condition| begun[condition]).max(),
                    std::cmp::Reverse(sizes[position]),
                )
            };
            let best = (0..open.len()).rev().max_by_key(|&index| merit(open[index])).unwrap_or(0);
            let position = open.remove(best);
            for &condition in &uses[position] {
                missing[condition] -= 1;
                begun[condition] = if begun[condition] == 0 { order.len() + 1 } else { begun[condition] };
            }
            order.push(atoms[position]);
        }
        order
    }
}
