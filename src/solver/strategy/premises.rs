//! Premise selection, after Hoder and Voronkov's SInE.
//!
//! Every hypothesis feeds a library's triggers, and few bear on the goal. A constant calls for the hypotheses of
//! which it is among the rarest. Verifiers put the goal last.
//!
//! Invariant: an attempt is a part of the query, so only its refutation counts.

use super::attempts::{Attempt, Models, Restatement};
use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::subquery::Role;

/// How many steps from the goal the attempts go.
const DEPTHS: [usize; 2] = [1, 3];

pub fn strategy() -> Restatement {
    Restatement::new(attempts, Models::Partial, Role::PLAIN)
}

fn attempts(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<Attempt> {
    let is_axiom = |conjunct: TermId| matches!(terms.op(conjunct), Op::Forall(_) | Op::Definition(_));
    let hypotheses: Vec<TermId> = conjuncts.iter().copied().filter(|&conjunct| !is_axiom(conjunct)).collect();
    if hypotheses.len() < tuning().selected_hypotheses || hypotheses.len() == conjuncts.len() {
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
            let is_called = own
                .iter()
                .any(|constant| known.contains(constant) && uses[constant] <= tuning().premise_tolerance * rarest);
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
    attempts.into_iter().map(Attempt::new).collect()
}
