//! Looking for a small model, to refute an `unsat`.
//!
//! Invariant: every formula evaluates to true in a world that is returned.

use super::{Inventor, Value, World};
use crate::expression::Expression;
use crate::script::{Signature, Sort};
use fastrand::Rng;

const MOST_ASSIGNMENTS: usize = 1100;
const CLIMBS: usize = 4;
const STEPS_PER_CLIMB: usize = 40;

/// Tries every assignment over small domains if they are few, and then climbs from random worlds.
pub fn find_model(signature: &Signature, formulas: &[Expression], seed: u64) -> Option<World> {
    let is_used = |constant: &(&String, &Sort)| formulas.iter().any(|formula| formula.mentions(constant.0));
    let constants = signature.constants.iter().filter(is_used).collect();
    let mut search = Search { signature, formulas, constants, random: Rng::with_seed(seed) };
    search.exhaust().or_else(|| (0..CLIMBS).find_map(|_| search.climb()))
}

struct Search<'a> {
    signature: &'a Signature,
    formulas: &'a [Expression],
    constants: Vec<(&'a String, &'a Sort)>,
    random: Rng,
}

impl Search<'_> {
    fn exhaust(&mut self) -> Option<World> {
        let inventor = Inventor::new(self.signature, Some(self.random.u64(..)));
        let domains: Vec<Vec<Value>> =
            self.constants.iter().map(|each| inventor.domain(each.1)).collect::<Option<_>>()?;
        let count = domains.iter().try_fold(1usize, |count, domain| count.checked_mul(domain.len()));
        let mut world = inventor.world(&mut self.random);
        for mut assignment in 0..count.filter(|&count| count <= MOST_ASSIGNMENTS)? {
            for (constant, domain) in self.constants.iter().zip(&domains) {
                world.constants.insert(constant.0.clone(), domain[assignment % domain.len()].clone());
                assignment /= domain.len();
            }
            if world.satisfies(self.signature, self.formulas) == Some(true) {
                return Some(world);
            }
        }
        None
    }

    /// Changes one constant at a time, and keeps each change that breaks no more formulas than it mends.
    fn climb(&mut self) -> Option<World> {
        let inventor = Inventor::new(self.signature, Some(self.random.u64(..)));
        let mut world = inventor.world(&mut self.random);
        let mut broken = self.broken(&world);
        for _ in 0..STEPS_PER_CLIMB {
            let Some(&(name, sort)) = self.random.choice(&self.constants).filter(|_| broken > 0) else { break };
            let mut changed = world.clone();
            changed.constants.insert(name.clone(), inventor.value(sort, &mut self.random));
            let count = self.broken(&changed);
            if count <= broken {
                (world, broken) = (changed, count);
            }
        }
        (broken == 0).then_some(world)
    }

    fn broken(&self, world: &World) -> usize {
        self.formulas.iter().filter(|formula| world.truth(self.signature, formula) != Some(true)).count()
    }
}
