//! The shortest path between every two vertices of a weighted graph, as edges come and go.
//!
//! Invariant: the graph has no negative cycle. A cell holds the length of a shortest path and the
//! newest edge on it, so the parts of that path before and after the edge are made of older ones.

use crate::base::collections::typed_id;
use crate::engine::sat::Lit;

typed_id!(VertexId);

/// A length. The caller keeps every path far shorter than `NO_PATH`.
pub type Weight = i64;
const NO_PATH: Weight = Weight::MAX / 2;

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: VertexId,
    pub to: VertexId,
    pub weight: Weight,
    pub literal: Lit,
}

#[derive(Clone, Copy)]
struct Cell {
    length: Weight,
    newest: u32,
    /// The caller's name for this pair of vertices, if it has one.
    label: u32,
}

const UNLABELLED: u32 = u32::MAX;
const APART: Cell = Cell { length: NO_PATH, newest: 0, label: UNLABELLED };

/// What a cell held before an edge shortened its path.
struct Change {
    length: Weight,
    newest: u32,
    ends: [u16; 2],
}

#[derive(Default)]
pub struct Paths {
    rows: Vec<Vec<Cell>>,
    /// Each edge that shortened a path, and where its changes begin.
    edges: Vec<(Edge, usize)>,
    changes: Vec<Change>,
    /// The vertices that the new edge brings nearer to its start, and how near.
    targets: Vec<(VertexId, Weight)>,
    /// How many cells have been visited: a measure of work that no clock affects.
    pub work: u64,
}

impl Paths {
    pub fn vertex_count(&self) -> usize {
        self.rows.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn add_vertex(&mut self) -> VertexId {
        self.rows.iter_mut().for_each(|row| row.push(APART));
        let mut row = vec![APART; self.rows.len()];
        row.push(Cell { length: 0, ..APART });
        self.rows.push(row);
        VertexId::new(self.rows.len() - 1)
    }

    pub fn label(&mut self, from: VertexId, to: VertexId, label: u32) {
        self.rows[from][to].label = label;
    }

    #[inline]
    pub fn length(&self, from: VertexId, to: VertexId) -> Option<Weight> {
        Some(self.rows[from][to].length).filter(|&length| length < NO_PATH)
    }

    /// Adds `edge`, and tells `shortened` the label of each pair that it brings nearer. If it would
    /// close a negative cycle, returns the literals of that cycle instead.
    pub fn add(&mut self, edge: Edge, mut shortened: impl FnMut(u32)) -> Result<(), Vec<Lit>> {
        if self.rows[edge.from][edge.to].length <= edge.weight {
            return Ok(());
        }
        if self.rows[edge.to][edge.from].length + edge.weight < 0 {
            let mut cycle = vec![edge.literal];
            self.explain(edge.to, edge.from, &mut cycle);
            return Err(cycle);
        }
        let newest = self.edges.len() as u32;
        self.edges.push((edge, self.changes.len()));
        self.find_targets(edge);
        self.work += 2 * self.rows.len() as u64;
        for (source, row) in self.rows.iter_mut().enumerate() {
            let before = row[edge.from].length;
            if before == NO_PATH || before + edge.weight >= row[edge.to].length {
                continue;
            }
            self.work += self.targets.len() as u64;
            for &(target, after) in &self.targets {
                let cell = &mut row[target];
                if before + after < cell.length {
                    let ends = [source as u16, target.index() as u16];
                    self.changes.push(Change { length: cell.length, newest: cell.newest, ends });
                    cell.length = before + after;
                    cell.newest = newest;
                    if cell.label != UNLABELLED {
                        shortened(cell.label);
                    }
                }
            }
        }
        Ok(())
    }

    fn find_targets(&mut self, edge: Edge) {
        self.targets.clear();
        for (target, (direct, onward)) in self.rows[edge.from].iter().zip(&self.rows[edge.to]).enumerate() {
            if onward.length < NO_PATH && edge.weight + onward.length < direct.length {
                self.targets.push((VertexId::new(target), edge.weight + onward.length));
            }
        }
    }

    /// Keeps the oldest `count` edges.
    pub fn truncate(&mut self, count: usize) {
        let Some(&(_, start)) = self.edges.get(count) else { return };
        for Change { length, newest, ends } in self.changes.drain(start..).rev() {
            let cell = &mut self.rows[usize::from(ends[0])][usize::from(ends[1])];
            cell.length = length;
            cell.newest = newest;
        }
        self.edges.truncate(count);
    }

    /// Adds to `causes` the literals of a shortest path, which must exist.
    pub fn explain(&self, from: VertexId, to: VertexId, causes: &mut Vec<Lit>) {
        let mut pending: smallvec::SmallVec<[_; 16]> = smallvec::smallvec![(from, to)];
        while let Some((from, to)) = pending.pop() {
            if from != to {
                let (edge, _) = self.edges[self.rows[from][to].newest as usize];
                causes.push(edge.literal);
                pending.extend([(from, edge.from), (edge.to, to)]);
            }
        }
    }

    /// The greatest potentials, none above the given ones, that rise along no edge by more than its weight.
    pub fn lower_potentials(&mut self, given: &[Weight]) -> Vec<Weight> {
        self.work += (given.len() * given.len()) as u64;
        let mut lowered = given.to_vec();
        for (row, &start) in self.rows.iter().zip(given) {
            lowered
                .iter_mut()
                .zip(row)
                .for_each(|(potential, cell)| *potential = (start + cell.length).min(*potential));
        }
        lowered
    }
}
