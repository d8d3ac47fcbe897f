//! The ways to search, and what each adds to the plain one.

use super::engine::Engine;
use crate::limits::Reason;
use crate::term::{Op, TermId};
use crate::theory::context::Snapshot;
use crate::theory::quantifiers::{Generations, Quantifier, confine_sorts, repeated_reads};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Instances in order of generation. It decides the fragments that are decided.
    Plain,
    /// Models in which all that quantifiers range over is small, or else regular.
    Small,
    /// Proofs that count the values of a map.
    Pigeonhole,
    /// Proofs that go from neighbouring cells to distant ones.
    Induction,
}

/// How a query is going.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trouble {
    None,
    /// Instantiation is taking long.
    Slow,
    /// A candidate has failed, or instances keep coming: the query is outside the decided fragments.
    Open,
}

impl Strategy {
    /// The trouble that makes it worth a turn.
    pub fn occasion(self) -> Trouble {
        match self {
            Strategy::Plain => Trouble::None,
            Strategy::Small => Trouble::Slow,
            Strategy::Pigeonhole | Strategy::Induction => Trouble::Open,
        }
    }

    pub const ALTERNATIVES: [Strategy; 3] = [Strategy::Small, Strategy::Induction, Strategy::Pigeonhole];

    pub fn seeks_models(self) -> bool {
        matches!(self, Strategy::Plain | Strategy::Small)
    }
}

impl Engine {
    /// Looks for what the strategy feeds on in the lowered input. Returns whether there is any.
    pub fn prepare(&mut self, formulas: &[TermId]) -> bool {
        let (before, context) = (self.context.progress(), &mut self.context);
        let terms = context.terms();
        let mut universals = terms.subterms(formulas, |term| terms.is_ground(term) && terms.binder_height(term) > 0);
        universals.retain(|&term| matches!(terms.op(term), Op::Forall(_)));
        match self.strategy {
            Strategy::Plain | Strategy::Small => return true,
            Strategy::Pigeonhole => universals.into_iter().for_each(|formula| self.sets.images.guess(context, formula)),
            Strategy::Induction => {
                self.compared_maps =
                    universals.into_iter().flat_map(|formula| repeated_reads(context, formula)).collect()
            }
        }
        context.progress() > before || !self.compared_maps.is_empty()
    }

    pub(super) fn keep_small(&mut self, snapshot: &Snapshot, facts: &[TermId]) -> Result<(), Reason> {
        if self.strategy != Strategy::Small {
            return Ok(());
        }
        let known: Vec<&Quantifier> = facts.iter().map(|&fact| self.quantifiers.get(fact)).collect();
        self.smallness.refine(&mut self.context, snapshot, &known);
        let bounds: Vec<TermId> = facts.iter().copied().filter(|fact| self.smallness.formulas.contains(fact)).collect();
        self.quantifiers.match_triggers(&mut self.context, snapshot, &bounds, Generations::ALL)?;
        confine_sorts(&mut self.context, snapshot, &mut self.quantifiers, &bounds)
    }
}
