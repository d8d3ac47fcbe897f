//! Premise selection, after Hoder and Voronkov's SInE.
//!
//! Every hypothesis feeds a library's triggers, and few bear on the goal. A constant calls for the hypotheses of
//! which it is among the rarest. Verifiers put the goal last.
//!
//! Invariant: an attempt is a part of the query, so only its refutation counts.

use super::{Attempt, Source};
use crate::base::collections::{HashMap, HashSet};
use crate::logic::term::{Op, TermId, Terms};

/// A query with fewer hypotheses keeps them all.
const FEWEST_HYPOTHESES: usize = 24;
/// How many steps from the goal the attempts go.
const DEPTHS: [usize; 2] = [1, 3];
/// A constant counts as among the rarest if it occurs at most so many times as often as the rarest.
const TOLERANCE: usize = 2;

pub(super) fn attempts(terms: &mut Terms, Source { conjuncts, .. }: Source) -> Vec<Attempt> {
    let is_axiom = |conjunct: TermId| matches!(terms.op(conjunct), Op::Forall(_) | Op::Definition(_));
    let hypotheses: Vec<TermId> = conjuncts.iter().copied().filter(|&conjunct| !is_axiom(conjunct)).collect();
    if hypotheses.len() < FEWEST_HYPOTHESES || hypotheses.len() == conjuncts.len() {
        return Vec::new();
    }
    let constants_in = |&hypothesis: &TermId| {
        terms.subterms(&[hypothesis], |_| true).into_iter().filter(|&part| terms.is_constant(part)).collect()
    };
    let (constants, mut uses): (Vec<Vec<TermId>>, _) =
        (hypotheses.iter().map(constants_in).collect(), HashMap::<TermId, usize>::default());
    constants.iter().flatten().for_each(|&constant| *uses.entry(constant).or_default() += 1);
    let (mut chosen, mut attempts) =
        (HashSet::from_iter([hypotheses[hypotheses.len() - 1]]), Vec::<Vec<TermId>>::new());
    for depth in 1..=DEPTHS[DEPTHS.len() - 1] {
        let known =
            hypotheses.iter().zip(&constants).filter(|entry| chosen.contains(entry.0)).flat_map(|entry| entry.1);
        let known: HashSet<TermId> = known.copied().collect();
        for (&hypothesis, own) in hypotheses.iter().zip(&constants) {
            let rarest = own.iter().map(|constant| uses[constant]).min().unwrap_or(0);
            let is_called = own.iter().any(|constant| known.contains(constant) && uses[constant] <= TOLERANCE * rarest);
            chosen.extend((is_called || own.is_empty()).then_some(hypothesis));
        }
        if DEPTHS.contains(&depth) && 4 * chosen.len() <= 3 * hypotheses.len() {
            attempts.push(
                conjuncts
                    .iter()
                    .copied()
                    .filter(|&conjunct| is_axiom(conjunct) || chosen.contains(&conjunct))
                    .collect(),
            );
        }
    }
    attempts.dedup();
    attempts.into_iter().map(Attempt::from).collect()
}
