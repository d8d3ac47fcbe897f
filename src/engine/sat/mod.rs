//! The conflict-driven core. It knows nothing of terms.
//!
//! Invariant: the trail lists the true literals in the order of their assignment, and every
//! literal's reason holds only earlier ones. The theory has one open level for each decision, and
//! has seen a prefix of the trail.
//!
//! A search that ends with a full assignment leaves it standing. The caller may then add variables
//! and clauses, and search on from there: a new clause undoes only the levels that it must.
//! With [`Core::implies_late`] it undoes none unless it is false: see `late`.

mod analyze;
mod arena;
mod cores;
mod late;
mod literal;
mod order;
mod propagate;
mod reduce;
mod search;
mod watches;

pub use literal::{Assignment, Lit, Var};
pub use search::Outcome;

use crate::base::limits::charge;
use crate::base::limits::{Budget, Reason};
use crate::base::tuning::tuning;
use arena::{Arena, ClauseRef};
use order::Order;
use watches::Watches;

/// A theory's note of why it implied a literal, which it expands only when asked.
pub type Token = u32;

/// Why a theory stops propagating.
pub enum Halt {
    /// These true literals cannot all hold.
    Conflict(Vec<Lit>),
    Limit(Reason),
    /// It has used up the turn, and goes on at the next call.
    Pause,
}

impl From<Reason> for Halt {
    fn from(reason: Reason) -> Halt {
        Halt::Limit(reason)
    }
}

/// What a theory sees of the search, and where it puts the literals that it implies.
pub struct Propagation<'a> {
    /// The literals that became true since the last call.
    pub news: &'a [Lit],
    pub assignment: &'a Assignment,
    pub implied: &'a mut Vec<(Lit, Token)>,
    pub budget: &'a Budget,
    /// The theory may pause once its own work has come to this.
    pub work_limit: u64,
}

/// A theory that runs inside the search.
pub trait Propagator {
    /// Takes in the new literals. If it implies nothing, all literals so far are consistent.
    fn propagate(&mut self, propagation: &mut Propagation) -> Result<(), Halt>;
    /// Adds to `causes` literals that imply the one with this token, and that were true before it.
    fn explain(&mut self, token: Token, causes: &mut Vec<Lit>);
    fn push_level(&mut self);
    /// Undoes every level above `level`.
    fn backtrack(&mut self, level: usize);
    /// The value of `var` that costs the theory the least, if it has a view.
    fn preferred_phase(&self, var: Var) -> Option<bool>;
    /// Its work so far beyond taking in literals, in units of one propagation.
    fn work(&self) -> u64 {
        0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Decision,
    /// The other, false literal of a clause of two.
    Binary(Lit),
    /// A clause whose first literal is the implied one.
    Clause(ClauseRef),
    Theory(Token),
}

#[derive(Clone, Copy)]
struct Origin {
    level: u32,
    cause: Cause,
}

/// A clause on the way to a refutation.
pub enum Step {
    Given(Vec<Lit>),
    /// A conflict or an explanation that the theory reported.
    Theory(Vec<Lit>),
    /// It follows from the earlier steps by unit propagation.
    Learned(Vec<Lit>),
}

#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub decisions: u64,
    pub propagations: u64,
    pub conflicts: u64,
    pub restarts: u64,
}

impl Counters {
    fn work(&self) -> u64 {
        self.conflicts * tuning().work_per_conflict + self.propagations
    }
}

pub struct Core<T> {
    pub theory: T,
    pub counters: Counters,
    /// Every clause in order, while someone means to replay them.
    pub log: Option<Vec<Step>>,
    assignment: Assignment,
    origins: Vec<Origin>,
    /// The value that each variable had last.
    phases: Vec<bool>,
    trail: Vec<Lit>,
    /// Where each decision level starts on the trail.
    level_starts: Vec<usize>,
    /// How much of the trail the clauses have seen, and how much the theory.
    propagated: usize,
    told: usize,
    arena: Arena,
    given: Vec<ClauseRef>,
    learned: Vec<ClauseRef>,
    watches: Watches,
    order: Order,
    /// The literals that the first decision levels assume.
    assumptions: Vec<Lit>,
    /// The count of conflicts when they were made.
    assumed_at: u64,
    /// Whether the clauses are unsatisfiable under no assumption.
    refuted: bool,
    implied: Vec<(Lit, Token)>,
    analysis: analyze::Analysis,
    /// Whether a new clause that is a unit below the current level leaves the levels between standing.
    pub implies_late: bool,
    late: late::Late,
    /// The lowest level that has been open since the caller last asked.
    lowest_level: usize,
    schedule: search::Schedule,
    /// Shuffles the first decisions, when the search has a seed.
    random: Option<fastrand::Rng>,
}

impl<T: Propagator> Core<T> {
    pub fn new(theory: T, seed: u64, logged: bool) -> Self {
        let mut core = Core {
            theory,
            counters: Counters::default(),
            log: logged.then(Vec::new),
            assignment: Assignment::default(),
            origins: Vec::new(),
            phases: Vec::new(),
            trail: Vec::new(),
            level_starts: Vec::new(),
            propagated: 0,
            told: 0,
            arena: Arena::default(),
            given: Vec::new(),
            learned: Vec::new(),
            watches: Watches::default(),
            order: Order::default(),
            assumptions: Vec::new(),
            assumed_at: 0,
            refuted: false,
            implied: Vec::new(),
            analysis: analyze::Analysis::default(),
            implies_late: false,
            late: late::Late::default(),
            lowest_level: 0,
            schedule: search::Schedule::default(),
            random: (seed != 0).then(|| fastrand::Rng::with_seed(seed)),
        };
        let truth = core.new_literal();
        core.add_clause(&[truth]);
        core
    }

    /// The positive literal of a new variable.
    pub fn new_literal(&mut self) -> Lit {
        let literal = self.new_passive_literal();
        self.admit(literal);
        literal
    }

    /// Lets the search decide `literal`, if it is passive.
    pub fn admit(&mut self, literal: Lit) {
        self.order.admit(literal.var());
    }

    /// A literal that may be implied, and is never decided. So an assignment may leave it open, and
    /// any clause that holds it must be one that the theory would agree with anyway.
    pub fn new_passive_literal(&mut self) -> Lit {
        let var = Var::new(self.origins.len());
        let (activity, phase) =
            self.random.as_mut().map_or((0.0, false), |random| (random.f64() * 1e-3, random.bool()));
        self.assignment.grow();
        self.origins.push(Origin { level: 0, cause: Cause::Decision });
        self.phases.push(phase);
        self.watches.grow();
        self.analysis.grow();
        self.order.grow(activity);
        var.literal(true)
    }

    /// A measure of work that no clock affects.
    pub fn work(&self) -> u64 {
        self.counters.work() + self.theory.work()
    }

    pub fn variable_count(&self) -> usize {
        self.origins.len()
    }

    pub fn assignment(&self) -> &Assignment {
        &self.assignment
    }

    /// Ends the rule that the newer of two equally active variables is decided first.
    pub fn stop_favouring_newest(&mut self) {
        self.order.favours_newest = false;
    }

    /// Makes the search try `literal` soon, and as true.
    pub fn prefer(&mut self, literal: Lit) {
        self.phases[literal.var()] = literal.is_positive();
        self.order.bump(literal.var());
    }

    /// The lowest level that has been open since the last call.
    pub fn take_lowest_level(&mut self) -> usize {
        let level = self.level();
        std::mem::replace(&mut self.lowest_level, level)
    }

    /// The true literals, in the order of their assignment.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    #[inline]
    fn level_of(&self, literal: Lit) -> usize {
        self.origins[literal.var()].level as usize
    }

    fn record(&mut self, step: fn(Vec<Lit>) -> Step, literals: &[Lit]) {
        if let Some(log) = &mut self.log {
            log.push(step(literals.to_vec()));
        }
    }

    /// Adds a clause for good, at any decision level.
    pub fn add_clause(&mut self, literals: &[Lit]) {
        charge(4 + literals.len());
        self.record(Step::Given, literals);
        self.keep(literals);
    }

    /// Makes `conclusion` true for as long as the current level stands, given the true `premise`, which implies
    /// it in every model. The clause is kept only if it is false now. A new one is logged.
    pub fn imply(&mut self, premise: Lit, conclusion: Lit, is_new: bool) {
        if is_new {
            self.record(Step::Given, &[!premise, conclusion]);
        }
        match self.assignment.value(conclusion) {
            Some(true) => {}
            None if self.assignment.is_true(premise) => self.assign(conclusion, Cause::Binary(!premise)),
            _ => self.keep(&[!premise, conclusion]),
        }
    }

    /// Adds for good a clause that the theory could have reported as a conflict.
    pub fn add_theory_clause(&mut self, literals: &[Lit]) {
        self.record(Step::Theory, literals);
        self.keep(literals);
    }

    fn keep(&mut self, literals: &[Lit]) {
        if let [first, second] = *literals
            && first.var() != second.var()
            && self.assignment.value(first).or(self.assignment.value(second)).is_none()
        {
            self.attach(literals, None);
            return;
        }
        let mut clause = smallvec::SmallVec::<[Lit; 8]>::new();
        for &literal in literals {
            match self.assignment.value(literal).filter(|_| self.level_of(literal) == 0) {
                Some(true) => return,
                Some(false) => {}
                None => clause.push(literal),
            }
        }
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        match clause[..] {
            [] => self.refuted = true,
            [unit] if self.implies_late => self.imply_late(unit, Cause::Binary(Lit::FALSE), 0),
            [unit] => {
                self.backtrack(0);
                self.assign(unit, Cause::Decision);
            }
            _ if clause.iter().all(|&literal| self.assignment.value(literal).is_none()) => {
                _ = self.attach(&clause, None)
            }
            _ => self.watch_new_clause(&mut clause),
        }
    }

    /// Watches the two literals that backtracking frees first, and propagates at the level where
    /// the clause became a unit.
    fn watch_new_clause(&mut self, clause: &mut [Lit]) {
        let falsified_at =
            |literal: Lit| if self.assignment.is_false(literal) { self.level_of(literal) } else { usize::MAX };
        clause.sort_by_key(|&literal| (std::cmp::Reverse(falsified_at(literal)), !self.assignment.is_true(literal)));
        let (first, second) = (falsified_at(clause[0]), falsified_at(clause[1]));
        let cause = self.attach(clause, None);
        if second == usize::MAX || (self.assignment.is_true(clause[0]) && self.level_of(clause[0]) <= second) {
            return;
        }
        if first == second {
            return self.backtrack(second - 1);
        }
        if self.implies_late {
            return self.imply_late(clause[0], cause, second);
        }
        self.backtrack(second);
        self.assign(clause[0], cause);
    }

    #[inline]
    fn assign(&mut self, literal: Lit, cause: Cause) {
        debug_assert!(self.assignment.value(literal).is_none());
        self.assignment.set(literal);
        self.origins[literal.var()] = Origin { level: self.level() as u32, cause };
        self.trail.push(literal);
    }

    /// Undoes every decision level above `level`.
    pub fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for literal in self.trail.drain(start..).rev() {
            self.assignment.clear(literal);
            self.phases[literal.var()] = literal.is_positive();
            self.order.insert(literal.var());
        }
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
        self.told = self.told.min(start);
        self.lowest_level = self.lowest_level.min(level);
        self.late.backtrack(level);
        self.theory.backtrack(level);
    }
}
