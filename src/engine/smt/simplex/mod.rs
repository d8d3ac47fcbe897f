//! Linear arithmetic over integers and reals: the general simplex of Dutertre and de Moura.
//!
//! Invariant: the values satisfy every row of the tableau, and each non-basic variable lies within
//! its bounds, at an integer if it is an integer variable. A basic variable that is out of bounds
//! is among the suspects. Backtracking only loosens bounds, so it keeps all this and restores no
//! value. While [`Differences`] stands in for the simplex, the values wait for a full assignment.
//! So do those of retired rows.
//!
//! The search sees the rational relaxation. Integrality is asked for at full assignments.

mod bounds;
mod cuts;
mod delta;
mod differences;
mod equations;
mod feasibility;
mod flatness;
mod integers;
mod lattice;
mod moves;
mod paths;
mod retirement;
mod scatter;
mod tableau;
mod values;

pub use integers::Refinement;
pub use scatter::Taken;

use crate::base::collections::{hash_of, typed_id};
use crate::base::number::{Linear, Number};
use crate::engine::sat::{Halt, Lit, Propagation, Propagator, Token, Var};
use delta::Delta;
use differences::Differences;
use hashbrown::HashTable;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use tableau::{RowId, Tableau};

typed_id!(ArithVar);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Lower,
    Upper,
}

impl Side {
    /// This side if `keep`, and the other one otherwise.
    #[inline]
    fn signed(self, keep: bool) -> Side {
        if (self == Side::Upper) == keep { Side::Upper } else { Side::Lower }
    }

    #[inline]
    fn opposite(self) -> Side {
        self.signed(false)
    }

    /// Whether `value` lies beyond `bound` on this side.
    #[inline]
    fn beyond(self, value: &Delta, bound: &Delta) -> bool {
        if self == Side::Upper { value > bound } else { value < bound }
    }
}

#[derive(Clone)]
struct Bound {
    value: Delta,
    literal: Lit,
}

#[derive(Default)]
struct Variable {
    value: Delta,
    bounds: [Option<Bound>; 2],
    integer: bool,
    suspect: bool,
    /// How often the search for integers has branched on it.
    branches: u32,
    moves: moves::History,
    /// Its atoms in ascending order: each literal is true when the variable is at most the number.
    atoms: Vec<(Delta, Lit)>,
    /// For a slack: the sum of plain variables that it stands for.
    definition: Option<Box<Linear<ArithVar>>>,
}

impl Variable {
    #[inline]
    fn bound(&self, side: Side) -> Option<&Bound> {
        self.bounds[side as usize].as_ref()
    }

    fn is_at(&self, side: Side) -> bool {
        self.bound(side).is_some_and(|bound| bound.value == self.value)
    }

    fn is_fixed(&self) -> bool {
        matches!(&self.bounds, [Some(lower), Some(upper)] if lower.value == upper.value)
    }

    fn is_free(&self) -> bool {
        matches!(self.bounds, [None, None])
    }
}

/// What the scan of a row asks of each variable, kept apart so that it stays in the cache.
#[derive(Clone, Copy, Default)]
struct Summary {
    bounded: [bool; 2],
    /// How many of its atoms have no value yet.
    open_atoms: u32,
}

/// The sizes of the trails when a level began.
struct Level {
    replaced: usize,
    asserted: usize,
    causes: usize,
    explanations: usize,
}

#[derive(Default)]
pub struct Arith {
    variables: Vec<Variable>,
    summaries: Vec<Summary>,
    tableau: Tableau,
    retired: retirement::Retired,
    /// The variables that have a definition, by its hash.
    slacks: HashTable<ArithVar>,
    /// For each variable of the core that is an atom: it is true when this is at most that.
    atoms: Vec<Option<(ArithVar, Delta)>>,
    /// Each with a rank: the lowest leaves the basis first.
    suspects: BinaryHeap<Reverse<(u32, ArithVar)>>,
    /// Whether Bland's rule is in force.
    uses_blands_rule: bool,
    /// The pivots of a repair that has paused. They count towards that rule when it goes on.
    paused_pivots: usize,
    clock: moves::Clock,
    /// The bounds that tighter ones replaced.
    replaced: Vec<(ArithVar, Side, Option<Bound>)>,
    /// The literal of each atom that has a value.
    asserted: Vec<Lit>,
    /// The causes of implied literals, end to end, and where each literal's causes begin.
    causes: Vec<Lit>,
    explanations: Vec<usize>,
    levels: Vec<Level>,
    /// Variables with new bounds, whose rows may imply more.
    tightened: Vec<(ArithVar, Side)>,
    rows_to_scan: Vec<RowId>,
    /// For each row, the sides on which it is yet to be scanned.
    due_sides: Vec<[bool; 2]>,
    integers: integers::Schedule,
    /// What stands in for the simplex, if anything does.
    differences: Option<Differences>,
    /// Whether some atom lies outside difference logic.
    needs_simplex: bool,
    /// The work of a table of paths that has been dropped.
    past_work: u64,
    /// How many rows new bounds have touched.
    scanned: u64,
    pub pivots: u64,
}

/// An atom in normal form: `variable <= bound`, or its negation.
pub struct Atom {
    variable: ArithVar,
    bound: Delta,
    pub positive: bool,
}

impl Arith {
    pub fn new_variable(&mut self, integer: bool) -> ArithVar {
        self.variables.push(Variable { integer, ..Variable::default() });
        self.summaries.push(Summary::default());
        self.tableau.add_column();
        ArithVar::new(self.variables.len() - 1)
    }

    /// The variable that equals `sum`, which is primitive and has no constant.
    fn slack(&mut self, sum: Linear<ArithVar>) -> ArithVar {
        if let [(variable, _)] = sum.terms() {
            return *variable;
        }
        let hash = hash_of(Some(&sum));
        if let Some(&slack) = self.slacks.find(hash, |&slack| self.variables[slack].definition.as_deref() == Some(&sum))
        {
            return slack;
        }
        let slack = self.new_variable(sum.terms().iter().all(|term| self.variables[term.0].integer));
        self.recall_rows();
        self.tableau.add_row(slack, sum.terms());
        self.due_sides.push([false; 2]);
        self.variables[slack].value = self.value_of(sum.terms());
        self.variables[slack].definition = Some(Box::new(sum));
        self.slacks.insert_unique(hash, slack, |&slack| hash_of(&self.variables[slack].definition));
        slack
    }

    fn value_of(&self, terms: &[(ArithVar, Number)]) -> Delta {
        let mut value = Delta::default();
        terms.iter().for_each(|(variable, factor)| value.add_times(factor, &self.variables[*variable].value));
        value
    }

    /// The normal form of `sum <= 0`, where `sum` holds plain variables, and at least one.
    pub fn atom(&mut self, sum: Linear<ArithVar>) -> Atom {
        let positive = !sum.leads_negative();
        let mut sum = sum.primitive().times(if positive { &Number::ONE } else { &Number::MINUS_ONE });
        let real = -std::mem::take(&mut sum.constant);
        let variable = self.slack(sum);
        let bound = Delta { real, infinitesimal: if positive { Number::ZERO } else { Number::MINUS_ONE } };
        let bound = if self.variables[variable].integer { bound.floor().into() } else { bound };
        Atom { variable, bound, positive }
    }

    /// The literal of `variable <= bound`, if it has one.
    pub fn literal(&self, atom: &Atom) -> Option<Lit> {
        let atoms = &self.variables[atom.variable].atoms;
        atoms.binary_search_by(|other| other.0.cmp(&atom.bound)).ok().map(|position| atoms[position].1)
    }

    /// Ties `variable <= bound` to the positive literal of a new variable. Returns the literals of
    /// the next tighter and the next looser atom: the caller chains the three by implications.
    pub fn attach(&mut self, atom: &Atom, literal: Lit) -> (Lit, Lit) {
        if self.variables[atom.variable].atoms.is_empty() {
            self.recall_rows();
        }
        self.classify(atom.variable, &atom.bound);
        let variable = &mut self.variables[atom.variable];
        let position = variable.atoms.partition_point(|other| other.0 < atom.bound);
        let tighter = position.checked_sub(1).map_or(Lit::FALSE, |before| variable.atoms[before].1);
        let looser = variable.atoms.get(position).map_or(Lit::TRUE, |after| after.1);
        // Most variables get one atom or two.
        variable.atoms.reserve_exact(if variable.atoms.is_empty() { 2 } else { 0 });
        variable.atoms.insert(position, (atom.bound.clone(), literal));
        self.summaries[atom.variable].open_atoms += 1;
        self.atoms.resize(literal.var().index(), None);
        self.atoms.push(Some((atom.variable, atom.bound.clone())));
        (tighter, looser)
    }

    /// A variable as a sum of plain ones.
    fn meaning(&self, variable: ArithVar) -> Linear<ArithVar> {
        self.variables[variable].definition.as_deref().cloned().unwrap_or_else(|| Linear::variable(variable))
    }

    fn all_variables(&self) -> impl Iterator<Item = (ArithVar, &Variable)> {
        self.variables.iter().enumerate().map(|(index, variable)| (ArithVar::new(index), variable))
    }
}

impl Propagator for Arith {
    fn propagate(&mut self, propagation: &mut Propagation) -> Result<(), Halt> {
        for &literal in propagation.news {
            self.assert(literal)?;
        }
        if self.differences.is_none() {
            self.restore_feasibility(propagation.work_limit, propagation.budget)?;
            self.propagate_bounds(propagation);
            self.consider_differences()?;
        }
        self.propagate_differences(propagation);
        Ok(())
    }

    fn explain(&mut self, token: Token, causes: &mut Vec<Lit>) {
        let end = self.explanations.get(token as usize + 1).copied().unwrap_or(self.causes.len());
        causes.extend_from_slice(&self.causes[self.explanations[token as usize]..end]);
    }

    fn push_level(&mut self) {
        self.differences.iter_mut().for_each(Differences::push_level);
        self.levels.push(Level {
            replaced: self.replaced.len(),
            asserted: self.asserted.len(),
            causes: self.causes.len(),
            explanations: self.explanations.len(),
        });
    }

    fn backtrack(&mut self, level: usize) {
        let start = &self.levels[level];
        for (variable, side, bound) in self.replaced.drain(start.replaced..).rev() {
            self.summaries[variable].bounded[side as usize] = bound.is_some();
            self.variables[variable].bounds[side as usize] = bound;
        }
        for literal in self.asserted.drain(start.asserted..) {
            self.atoms[literal.var()].iter().for_each(|atom| self.summaries[atom.0].open_atoms += 1);
        }
        self.differences.iter_mut().for_each(|differences| differences.backtrack(level));
        self.causes.truncate(start.causes);
        self.explanations.truncate(start.explanations);
        self.levels.truncate(level);
        self.tightened.clear();
    }

    /// The value that the atom has now, which needs no pivot.
    fn preferred_phase(&self, var: Var) -> Option<bool> {
        let (variable, bound) = self.atoms.get(var.index())?.as_ref()?;
        self.differences.is_none().then(|| self.variables[*variable].value <= *bound)
    }

    fn work(&self) -> u64 {
        let paths = self.past_work + self.differences.as_ref().map_or(0, Differences::work);
        (self.tableau.work + self.integers.work.get()) / 4 + paths
    }
}
