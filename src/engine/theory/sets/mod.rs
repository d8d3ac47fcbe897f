//! Finite sets and their sizes.
//!
//! Lowering leaves memberships, which are predicates, and universal formulas about them. This theory
//! adds counting.
//!
//! # Method
//!
//! The decision procedure for Boolean algebra with Presburger arithmetic (Kuncak, Nguyen and Rinard) gives
//! each Venn region a size, and so needs `2^n` unknowns for `n` sets. We take the regions as the paths of
//! a decision diagram, in the sense of Bryant's BDDs, and give each edge an integer flow.
//!
//! 1. `conditions`: each size counts the elements that satisfy a condition, and each true quantifier over
//!    one element is a condition that all satisfy.
//! 2. `groups`: conditions that share no set are counted apart.
//! 3. `diagram`: the diagram decides one membership at each level. A node remembers only what the
//!    counts still need, and a path that breaks a fact is cut off.
//! 4. `flows`, `segments`: what enters a node leaves it, and a count is the flow on the edges that settle
//!    it. The ends of intervals cut the integers into segments, whose lengths flow in.
//! 5. `assignment`, `members`: named elements are walked along the diagram, and an edge must carry those on it.
//! 6. `witnesses`: the rest of the flow is anonymous elements, which get names only if a model fails.
//!
//! Unlike the calculus of Bansal, Barrett, Reynolds and Tinelli, it makes no set term for a region, and
//! no term for an element that is only counted.
//!
//! # Example
//!
//! Let `A ⊆ U`, `B ⊆ U`, `|U| = 5`, `|A| = |B| = 3`, with `A` and `B` disjoint. All five conditions are one
//! group. The diagram asks for `U` first: a flow `u` goes on, and outside `U` the facts allow neither set.
//! It then asks for `A`, which splits `u` into `a` and `u - a`. Inside `A` the facts forbid `B`, so only
//! `u - a` splits again, into `b` and `u - a - b`. The lemmas are `|U| = u`, `|A| = a`, `|B| = b` and
//! `u - a - b >= 0`, and the simplex finds `5 - 3 - 3 >= 0` false. With a billion in place of each number
//! the work is the same.

mod assignment;
mod bdd;
mod conditions;
mod counting;
mod diagram;
mod elements;
mod fibres;
mod flows;
mod groups;
mod guesses;
mod images;
mod injections;
mod members;
mod operators;
mod order;
mod overlaps;
mod relaxations;
mod segments;
mod separation;
mod sums;
mod witnesses;

use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::engine::smt::candidate::{Candidate, Recipe};
use crate::engine::smt::{Context, Effort, Outcome, Round, Snapshot, Theory};
use crate::logic::term::{Op, SortKind, TermId};

#[derive(Default)]
pub struct Sets {
    counting: counting::Counting,
    sums: sums::Sums,
    /// The folds and the sizes of powersets that have been relevant.
    lazy: Vec<TermId>,
    /// The tests in long unrollings that have been relevant, and are still atoms.
    deferred: Vec<TermId>,
    /// The terms that have their lemma, and the compound sets that have a name.
    defined: HashSet<TermId>,
    /// Whether a count, or a fact with a membership in it, has been relevant.
    counts: bool,
    /// Only in a search that guesses.
    injections: Option<injections::Injections>,
    overlaps: overlaps::Overlaps,
}

impl Sets {
    fn refine_lazily(&mut self, context: &mut Context, round: &Round) -> Outcome {
        let mut outcome = Outcome::Done;
        for &term in self.lazy.iter().filter(|&&term| round.snapshot.find(term).is_some()) {
            match context.terms().op(term) {
                Op::SetCard => operators::bound_powerset(context, round.snapshot, term),
                _ if context.generation_of(term) >= round.horizon => outcome = Outcome::HeldBack,
                _ if self.defined.insert(term) => operators::unfold(context, term),
                _ => {}
            }
        }
        outcome
    }

    /// A theory that names the images which these universal formulas hint at, so that counting
    /// applies to them, and that counts through maps. None if there is nothing to count.
    pub fn guessing_images(context: &mut Context, universals: &[TermId], has_sizes: bool) -> Option<Sets> {
        let mut sets = Sets { injections: Some(Default::default()), ..Sets::default() };
        for &formula in universals {
            sets.counting.images.guess(context, formula);
            sets.counting.images.add_up(context, formula);
        }
        (has_sizes || context.has_pending()).then_some(sets)
    }
}

/// Whether counting may instantiate `term`: it is a true universal formula, and not held to its patterns.
fn is_fact(context: &Context, term: TermId) -> bool {
    matches!(context.terms().op(term), Op::Forall(_))
        && context.is_true(term)
        && !context.rewriter.is_held_to_patterns(term)
}

/// The relevant compound sets that are equal to no other term, and so have no members of their own.
fn lone_compounds(context: &Context, snapshot: &Snapshot) -> Vec<TermId> {
    let is_compound = |term: &TermId| context.is_compound_set(*term);
    let mut compounds: Vec<TermId> = snapshot.relevant.iter().copied().filter(is_compound).collect();
    if !compounds.is_empty() {
        let named: HashSet<_> =
            snapshot.relevant.iter().filter(|term| !is_compound(term)).map(|&term| snapshot.class(term)).collect();
        compounds.retain(|&term| !named.contains(&snapshot.class(term)));
    }
    compounds
}

impl Theory for Sets {
    fn notify(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        let define = match (terms.op(term), terms.arguments(term)) {
            (Op::Equal, &[side, _]) if matches!(terms.kind(side), SortKind::Set(_)) => operators::extensionality,
            (Op::SetChoose | Op::SetPick, _) => operators::define_choice,
            (Op::SetMin | Op::SetMax, _) => operators::define_extreme,
            (Op::SetSum, _) if self.defined.insert(term) => return self.counting.define_sum(context, term),
            (op @ (Op::SetFold | Op::SetCard), parts) if op == Op::SetFold || terms.op(parts[0]) == Op::SetPowerset => {
                return self.lazy.extend((!self.lazy.contains(&term)).then_some(term));
            }
            (Op::SetMember, _) if self.defined.insert(term) => return self.deferred.push(term),
            (Op::RelApply, _) => operators::define_application,
            (Op::SetCard, _) if self.defined.insert(term) => return self.counting.define_size(context, term),
            (Op::Count(_) | Op::Total(_), _) => return self.counts = true,
            _ => {
                self.counts = self.counts
                    || (is_fact(context, term) && self.counting.conditions.brings_membership(context, term));
                return;
            }
        };
        if self.defined.insert(term) {
            define(context, term);
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        let relevant = || round.snapshot.relevant.iter().copied();
        match effort {
            Effort::BeforeModel => self.deferred.drain(..).for_each(|test| operators::unfold_test(context, test)),
            Effort::Guesses if self.counts && self.injections.is_some() => {
                self.counting.images.carry_counts(context, round.snapshot);
                return Ok(self.overlaps.refine(context, round));
            }
            Effort::Full if self.counts => {
                let facts: Vec<TermId> = relevant().filter(|&term| is_fact(context, term)).collect();
                self.injections.iter_mut().for_each(|injections| injections.refine(context, round.snapshot, &facts));
                self.counting.connect(context, round.snapshot, &facts);
                if !context.has_pending() {
                    return self.sums.refine(context, round, &facts);
                }
            }
            Effort::Instances => return Ok(self.refine_lazily(context, round)),
            // A candidate gets the value of a compound set by evaluation. That may go round in a circle, as
            // when the set is a member of one that it is built from.
            Effort::LastResort => {
                let unnamed: Vec<TermId> =
                    relevant().filter(|&set| context.is_compound_set(set) && self.defined.insert(set)).collect();
                unnamed.into_iter().for_each(|set| operators::define_name(context, set));
            }
            _ => {}
        }
        Ok(Outcome::Done)
    }

    fn give_values(&mut self, context: &mut Context, round: &Round, recipe: &mut Recipe) {
        recipe.populations = self.counting.populate(context, round.snapshot);
        recipe.computed.extend(lone_compounds(context, round.snapshot));
    }

    fn blame(&mut self, context: &mut Context, round: &Round, _: &Candidate, _: bool) -> Result<Outcome, Reason> {
        let held_back = self.counting.name_more(context, round.snapshot, round.horizon as usize);
        Ok(self.sums.name_more(context, round).max(if held_back { Outcome::HeldBack } else { Outcome::Done }))
    }
}
