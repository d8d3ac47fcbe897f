//! Small integers in a SAT core, in the direct and the order encoding at once.
//!
//! Invariant: in every assignment that satisfies the clauses, an integer has just one of its values, and a gate is
//! true just when its relation holds. A constant for a gate asserts or denies the relation.

use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::{Budget, Reason};
use crate::base::tuning::tuning;
use crate::engine::sat::{Core, Halt, Lit, Outcome, Propagation, Propagator, Token, Var};
use std::rc::Rc;

struct NoTheory;

impl Propagator for NoTheory {
    fn propagate(&mut self, _: &mut Propagation) -> Result<(), Halt> {
        Ok(())
    }

    fn explain(&mut self, _: Token, _: &mut Vec<Lit>) {}

    fn push_level(&mut self) {}

    fn backtrack(&mut self, _: usize) {}

    fn preferred_phase(&self, _: Var) -> Option<bool> {
        None
    }
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub value: i64,
    pub is_equal: Lit,
    is_at_most: Lit,
}

/// The values ascend, there is at least one, and each fits in 32 bits.
#[derive(Clone)]
pub struct Integer(pub Rc<[Choice]>);

fn fitting(value: i64) -> Option<i64> {
    i32::try_from(value).ok().map(i64::from)
}

impl Integer {
    pub fn constant(value: i64) -> Option<Integer> {
        Some(Integer([Choice { value: fitting(value)?, is_equal: Lit::TRUE, is_at_most: Lit::TRUE }].into()))
    }

    pub fn equals(&self, value: i64) -> Lit {
        self.0.binary_search_by_key(&value, |choice| choice.value).map_or(Lit::FALSE, |at| self.0[at].is_equal)
    }

    fn at_most(&self, bound: i64) -> Lit {
        let count = self.0.partition_point(|choice| choice.value <= bound);
        count.checked_sub(1).map_or(Lit::FALSE, |last| self.0[last].is_at_most)
    }

    fn at_least(&self, bound: i64) -> Lit {
        !self.at_most(bound - 1)
    }

    /// `factor` is not zero. The result has the same literals.
    pub fn times(&self, factor: i64) -> Option<Integer> {
        let scaled = |choice: &Choice| {
            let is_at_most = if factor > 0 { choice.is_at_most } else { self.at_least(choice.value) };
            Some(Choice { value: fitting(choice.value.checked_mul(factor)?)?, is_at_most, ..*choice })
        };
        let mut choices: Vec<Choice> = self.0.iter().map(scaled).collect::<Option<_>>()?;
        choices.sort_by_key(|choice| choice.value);
        Some(Integer(choices.into()))
    }

    fn pairs<'a>(&'a self, other: &'a Integer) -> Option<impl Iterator<Item = (Choice, Choice)> + Clone + 'a> {
        (self.0.len() * other.0.len() <= tuning().domain_value_pairs)
            .then(|| self.0.iter().flat_map(|&one| other.0.iter().map(move |&other| (one, other))))
    }
}

/// Whether each integer can have a value of its own, by augmenting paths. If not, some of them break Hall's condition.
fn have_matching(integers: &[Integer]) -> bool {
    fn augment(integers: &[Integer], taker: usize, owners: &mut HashMap<i64, usize>, seen: &mut HashSet<i64>) -> bool {
        let mut values = integers[taker].0.iter().map(|choice| choice.value);
        let found = values.clone().find(|value| !owners.contains_key(value)).or_else(|| {
            values.find(|value| seen.insert(*value) && with_stack(|| augment(integers, owners[value], owners, seen)))
        });
        found.map(|value| owners.insert(value, taker)).is_some()
    }
    let mut owners = HashMap::default();
    (0..integers.len()).all(|taker| augment(integers, taker, &mut owners, &mut HashSet::default()))
}

pub struct Clauses {
    core: Core<NoTheory>,
    count: u64,
}

impl Clauses {
    pub fn new() -> Clauses {
        Clauses { core: Core::new(NoTheory, 0, false), count: 0 }
    }

    pub fn work(&self) -> u64 {
        self.count + self.core.work()
    }

    pub fn is_full(&self) -> bool {
        self.count > tuning().domain_clauses
    }

    pub fn fresh(&mut self) -> Lit {
        self.core.new_literal()
    }

    pub fn add(&mut self, clause: &[Lit]) {
        if !clause.contains(&Lit::TRUE) {
            self.count += 1;
            self.core.add_clause(clause);
        }
    }

    pub fn is_true(&self, literal: Lit) -> bool {
        self.core.assignment().is_true(literal)
    }

    pub fn search(&mut self, allowance: u64, budget: &Budget) -> Result<Outcome, Reason> {
        let limit = self.core.work() + allowance;
        loop {
            if let Some(outcome) = self.core.settle(limit, budget)?.or_else(|| self.core.decide()) {
                return Ok(outcome);
            }
        }
    }

    /// An integer with these values, if there are any.
    pub fn integer(&mut self, mut values: Vec<i64>) -> Option<Integer> {
        values.sort_unstable();
        values.dedup();
        let mut is_below = Lit::FALSE;
        let last = fitting(*values.last()?)?;
        fitting(values[0])?;
        let choice = |value: i64| {
            let is_equal = self.fresh();
            let is_at_most = if value == last { Lit::TRUE } else { self.fresh() };
            self.add(&[!is_below, is_at_most]);
            self.disjunction(!is_equal, &[is_below, !is_at_most]);
            is_below = is_at_most;
            Choice { value, is_equal, is_at_most }
        };
        let integer = Integer(values.into_iter().map(choice).collect());
        self.add(&Vec::from_iter(integer.0.iter().map(|choice| choice.is_equal)));
        Some(integer)
    }

    pub fn disjunction(&mut self, gate: Lit, parts: &[Lit]) {
        parts.iter().for_each(|&part| self.add(&[gate, !part]));
        self.add(&[parts, &[!gate]].concat());
    }

    /// Just one of the conditions holds, and `gate` is the literal that comes with it.
    pub fn select_literal(&mut self, gate: Lit, cases: &[(Lit, Lit)]) {
        for &(condition, literal) in cases {
            self.add(&[!condition, !gate, literal]);
            self.add(&[!condition, gate, !literal]);
        }
    }

    /// The integer that comes with the one condition that holds.
    pub fn select_integer(&mut self, cases: &[(Lit, Integer)]) -> Option<Integer> {
        let result =
            self.integer(cases.iter().flat_map(|case| case.1.0.iter().map(|choice| choice.value)).collect())?;
        for ((condition, case), choice) in
            cases.iter().flat_map(|case| result.0.iter().map(move |choice| (case, choice)))
        {
            self.select_literal(choice.is_equal, &[(*condition, case.equals(choice.value))]);
        }
        Some(result)
    }

    /// Any function of two integers.
    pub fn apply(&mut self, function: fn(i64, i64) -> Option<i64>, left: &Integer, right: &Integer) -> Option<Integer> {
        let pairs = left.pairs(right)?;
        let values: Vec<i64> =
            pairs.clone().map(|(one, other)| function(one.value, other.value)).collect::<Option<_>>()?;
        let result = self.integer(values.clone())?;
        for ((one, other), value) in pairs.zip(values) {
            self.add(&[!one.is_equal, !other.is_equal, result.equals(value)]);
        }
        Some(result)
    }

    /// Bounds on any two of the three give a bound on the third.
    pub fn sum(&mut self, left: &Integer, right: &Integer) -> Option<Integer> {
        let pairs = left.pairs(right)?;
        let result = self.integer(pairs.clone().map(|(one, other)| one.value + other.value).collect())?;
        for (one, other) in pairs {
            let total = one.value + other.value;
            self.add(&[!one.is_at_most, !other.is_at_most, result.at_most(total)]);
            self.add(&[!left.at_least(one.value), !right.at_least(other.value), result.at_least(total)]);
        }
        Some(result)
    }

    /// `gate` is `left + right <= bound`.
    pub fn at_most(&mut self, gate: Lit, left: &Integer, right: &Integer, bound: i64) {
        for choice in left.0.iter() {
            let fits = right.at_most(bound - choice.value);
            self.add(&[!gate, !left.at_least(choice.value), fits]);
            self.add(&[gate, !choice.is_at_most, !fits]);
        }
    }

    /// `gate` is `left + right = total`. One that is asserted passes bounds on too.
    pub fn equal(&mut self, gate: Lit, left: &Integer, right: &Integer, total: i64) {
        for choice in left.0.iter() {
            self.select_literal(gate, &[(choice.is_equal, right.equals(total - choice.value))]);
        }
        if gate == Lit::TRUE {
            right.0.iter().for_each(|choice| self.add(&[!choice.is_equal, left.equals(total - choice.value)]));
            self.at_most(Lit::TRUE, left, right, total);
            self.at_most(Lit::FALSE, left, right, total - 1);
        }
    }

    /// Each value has at most one taker, by a ladder. If there are as many values as integers, each has one.
    pub fn all_different(&mut self, integers: &[Integer]) {
        let mut choices: Vec<Choice> = integers.iter().flat_map(|integer| integer.0.iter().copied()).collect();
        choices.sort_by_key(|choice| choice.value);
        let takers: Vec<&[Choice]> = choices.chunk_by(|one, other| one.value == other.value).collect();
        if !have_matching(integers) {
            return self.add(&[]);
        }
        for &choices in &takers {
            choices.iter().fold(Lit::FALSE, |was_taken, choice| {
                let is_taken = self.fresh();
                self.add(&[!was_taken, !choice.is_equal]);
                self.disjunction(is_taken, &[was_taken, choice.is_equal]);
                is_taken
            });
            if takers.len() == integers.len() {
                self.add(&Vec::from_iter(choices.iter().map(|choice| choice.is_equal)));
            }
        }
    }
}
