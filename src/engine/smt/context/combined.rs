//! The two theories that run inside the search, as one.
//!
//! They share no equality here: each sees the literals of the core, and their models are compared
//! at full assignments. The lowest bit of a token says whose it is.

use crate::engine::sat::{Halt, Lit, Propagation, Propagator, Token, Var};
use crate::engine::smt::egraph::Egraph;
use crate::engine::smt::simplex::Arith;

#[derive(Default)]
pub struct Combined {
    pub egraph: Egraph,
    pub arith: Arith,
}

fn propagate_tagged(theory: &mut impl Propagator, tag: Token, propagation: &mut Propagation) -> Result<(), Halt> {
    let start = propagation.implied.len();
    let result = theory.propagate(propagation);
    propagation.implied[start..].iter_mut().for_each(|implied| implied.1 = implied.1 << 1 | tag);
    result
}

impl Propagator for Combined {
    fn propagate(&mut self, propagation: &mut Propagation) -> Result<(), Halt> {
        propagate_tagged(&mut self.egraph, 0, propagation)?;
        propagate_tagged(&mut self.arith, 1, propagation)
    }

    fn explain(&mut self, token: Token, causes: &mut Vec<Lit>) {
        if token & 1 == 0 { self.egraph.explain(token >> 1, causes) } else { self.arith.explain(token >> 1, causes) }
    }

    fn push_level(&mut self) {
        self.egraph.push_level();
        self.arith.push_level();
    }

    fn backtrack(&mut self, level: usize) {
        self.egraph.backtrack(level);
        self.arith.backtrack(level);
    }

    fn preferred_phase(&self, var: Var) -> Option<bool> {
        self.arith.preferred_phase(var)
    }

    fn work(&self) -> u64 {
        self.arith.work()
    }
}
