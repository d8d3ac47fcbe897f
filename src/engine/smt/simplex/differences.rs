//! Difference logic. While every atom bounds a variable or the difference of two by a small integer,
//! a long search leaves the simplex for a table of shortest paths, which finds every implied atom.
//!
//! `x - y <= c` is an edge from `y` to `x` of weight `c`, and a bound on `x` alone starts at an origin.
//! The integers and the reals have an origin each, and no edge joins the two kinds.
//!
//! Invariant: while the table is in use it holds every asserted bound. The values still satisfy the
//! rows, but may break bounds until they are settled. That restores the invariant of the simplex.

use super::paths::{Edge, Paths, VertexId, Weight};
use super::{Arith, ArithVar, Bound, Delta, Side};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::sat::{Halt, Propagation, Token};

/// A weight is a bound's real part above these bits, plus its multiple of δ. No path has enough
/// strict edges to carry from one into the other.
const DELTA_BITS: u32 = 16;
const MOST_BOUND_BITS: u64 = 33;

pub struct Differences {
    paths: Paths,
    /// For each variable that is in the graph: it is the second vertex less the first.
    ends: Vec<Option<[VertexId; 2]>>,
    /// The bounds that may have become implied since atoms were last looked at.
    shortened: Vec<(ArithVar, Side)>,
    /// The variable of each atom. Those before `checked` have been compared with the table.
    subjects: Vec<ArithVar>,
    checked: usize,
    /// How many edges there were, and how many atoms were checked, when each level began.
    levels: Vec<(usize, usize)>,
}

fn weight(value: &Delta) -> Weight {
    let part = |number: &Number| number.to_i64().unwrap_or(0);
    (part(&value.real) << DELTA_BITS) + part(&value.infinitesimal)
}

fn value(weight: Weight) -> Delta {
    let real = (weight + (1 << (DELTA_BITS - 1))) >> DELTA_BITS;
    Delta { real: real.into(), infinitesimal: (weight - (real << DELTA_BITS)).into() }
}

fn origin(integer: bool) -> VertexId {
    VertexId::new(usize::from(integer))
}

impl Differences {
    fn new() -> Differences {
        let mut paths = Paths::default();
        paths.add_vertex();
        paths.add_vertex();
        Differences {
            paths,
            ends: Default::default(),
            shortened: Default::default(),
            subjects: Default::default(),
            checked: 0,
            levels: Default::default(),
        }
    }

    /// The ends of the paths that bound a variable on `side`.
    #[inline]
    fn route(&self, variable: ArithVar, side: Side) -> [VertexId; 2] {
        let [from, to] = self.ends[variable].expect("a variable with an atom is in the graph");
        if side == Side::Upper { [from, to] } else { [to, from] }
    }

    fn place(&mut self, variable: ArithVar, [from, to]: [VertexId; 2]) {
        self.ends[variable] = Some([from, to]);
        self.paths.label(from, to, 2 * variable.index() as u32 + 1);
        self.paths.label(to, from, 2 * variable.index() as u32);
    }

    fn vertex(&mut self, plain: ArithVar, integer: bool) -> VertexId {
        if self.ends[plain].is_none() {
            let vertex = self.paths.add_vertex();
            self.place(plain, [origin(integer), vertex]);
        }
        self.route(plain, Side::Upper)[1]
    }

    /// Makes room for an atom on `variable`.
    fn admit(&mut self, arith: &Arith, variable: ArithVar) {
        self.ends.resize(arith.variables.len(), None);
        self.subjects.push(variable);
        let state = &arith.variables[variable];
        match state.definition.as_ref().map(|sum| sum.terms()) {
            Some([(minuend, _), (subtrahend, _)]) => {
                let ends = [*subtrahend, *minuend].map(|plain| self.vertex(plain, state.integer));
                self.place(variable, ends);
            }
            _ => _ = self.vertex(variable, state.integer),
        }
    }

    pub(super) fn add(&mut self, variable: ArithVar, side: Side, bound: &Bound) -> Result<(), Halt> {
        let [from, to] = self.route(variable, side);
        let weight = weight(&bound.value);
        let edge =
            Edge { from, to, weight: if side == Side::Upper { weight } else { -weight }, literal: bound.literal };
        let shortened = |label: u32| (ArithVar::new(label as usize / 2), Side::Upper.signed(label % 2 == 1));
        self.paths.add(edge, |label| self.shortened.push(shortened(label))).map_err(Halt::Conflict)
    }

    pub(super) fn push_level(&mut self) {
        self.levels.push((self.paths.edge_count(), self.checked));
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let (edges, checked) = self.levels[level];
        self.paths.truncate(edges);
        self.levels.truncate(level);
        self.shortened.clear();
        self.checked = checked;
    }

    pub(super) fn work(&self) -> u64 {
        self.paths.work / 16
    }
}

impl Arith {
    fn is_difference(&self, variable: ArithVar, bound: &Delta) -> bool {
        let fits = |terms: &[(ArithVar, Number)]| {
            matches!(terms, [(one, up), (other, down)] if up.is_one() && (up + down).is_zero()
                && self.variables[*one].integer == self.variables[*other].integer)
        };
        bound.real.is_integer()
            && bound.real.bits() <= MOST_BOUND_BITS
            && self.variables[variable].definition.as_ref().is_none_or(|sum| fits(sum.terms()))
    }

    /// Takes note of a new atom, which may send the search back to the simplex for good.
    pub(super) fn classify(&mut self, variable: ArithVar, bound: &Delta) {
        let plain = self.variables.len() - self.slacks.len();
        self.needs_simplex |= plain > tuning().difference_variables || !self.is_difference(variable, bound);
        if self.needs_simplex {
            self.settle_differences();
            self.past_work += self.differences.take().map_or(0, |differences| differences.work());
        } else if let Some(mut differences) = self.differences.take() {
            differences.admit(self, variable);
            self.differences = Some(differences);
        }
    }

    /// Builds the table, level by level, once the simplex has cost more than that will.
    pub(super) fn consider_differences(&mut self) -> Result<(), Halt> {
        let plain = (self.variables.len() - self.slacks.len()) as u64;
        let price = tuning().work_before_differences + tuning().work_per_difference_cell * plain * plain;
        if self.needs_simplex || self.tableau.work + self.scanned < price {
            return Ok(());
        }
        self.recall_rows();
        let mut differences = Differences::new();
        self.atoms.iter().flatten().for_each(|atom| differences.admit(self, atom.0));
        let mut starts = self.levels.iter().map(|level| level.asserted).peekable();
        for (position, &literal) in self.asserted.iter().enumerate() {
            while starts.next_if(|&start| start == position).is_some() {
                differences.push_level();
            }
            if let Some((variable, side, bound)) = self.bound_of(literal) {
                differences.add(variable, side, &bound)?;
            }
        }
        starts.for_each(|_| differences.push_level());
        differences.shortened.clear();
        self.differences = Some(differences);
        Ok(())
    }

    /// Transitivity: the weights along a path add up to a bound on the difference of its ends.
    pub(super) fn propagate_differences(&mut self, propagation: &mut Propagation) {
        let Some(differences) = &mut self.differences else { return };
        let mut shortened = std::mem::take(&mut differences.shortened);
        let unchecked =
            &differences.subjects[std::mem::replace(&mut differences.checked, differences.subjects.len())..];
        shortened.extend(unchecked.iter().flat_map(|&variable| [(variable, Side::Lower), (variable, Side::Upper)]));
        for (variable, side) in shortened.drain(..).filter(|due| self.summaries[due.0].open_atoms > 0) {
            let [from, to] = differences.route(variable, side);
            let Some(length) = differences.paths.length(from, to) else { continue };
            let bound = value(if side == Side::Upper { length } else { -length });
            if let Some(literal) = self.variables[variable].implied_atom(side, &bound)
                && propagation.assignment.value(literal).is_none()
            {
                propagation.implied.push((literal, self.explanations.len() as Token));
                self.explanations.push(self.causes.len());
                differences.paths.explain(from, to, &mut self.causes);
            }
        }
        differences.shortened = shortened;
    }

    /// Moves the values into their bounds. One that is there already stays, unless another pulls it down.
    pub(super) fn settle_differences(&mut self) {
        let Some(differences) = &mut self.differences else { return };
        let is_plain = |id: &usize| self.variables[*id].definition.is_none();
        let placed: Vec<(usize, [VertexId; 2])> =
            (0..differences.ends.len()).filter(is_plain).filter_map(|id| Some((id, differences.ends[id]?))).collect();
        let mut wanted = vec![0; differences.paths.vertex_count()];
        for &(id, [origin, vertex]) in &placed {
            let old = Some(self.variables[id].value.real.floor()).filter(|old| old.bits() <= MOST_BOUND_BITS);
            let least = differences.paths.length(vertex, origin).map_or(Weight::MIN, |length| -length);
            wanted[vertex] = weight(&old.unwrap_or_default().into()).max(least);
        }
        let potentials = differences.paths.lower_potentials(&wanted);
        placed.into_iter().for_each(|(id, [_, vertex])| self.variables[id].value = value(potentials[vertex]));
        for &slack in &self.slacks {
            self.variables[slack].value = self.value_of(self.meaning(slack).terms());
        }
    }
}
