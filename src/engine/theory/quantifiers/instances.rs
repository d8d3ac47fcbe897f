//! The instances that are added for good, and the choice among the matches of one snapshot.
//!
//! Invariant: a quantifier gets each list of terms once.

use super::by_value::{Index, Match, Matcher};
use super::quantifier::{Instance, Quantifier};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::statistics::Profile;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Lemma, Rule, Snapshot};
use crate::logic::term::{TermId, TermList};

/// The latest generations of the instances that a snapshot violates, and of those that it leaves open.
/// A violated one can still bring new terms, with the values of old ones.
#[derive(Clone, Copy)]
pub struct Generations {
    pub violated: u32,
    pub open: u32,
}

impl Generations {
    pub const ALL: Generations = Generations { violated: u32::MAX, open: u32::MAX };

    fn admit(self, found: &Match) -> bool {
        found.generation <= if found.violated { self.violated } else { self.open }
    }
}

#[derive(Default)]
pub struct Instances {
    pub known: HashMap<TermId, Quantifier>,
    made: HashSet<(TermId, TermList)>,
    pub profiles: HashMap<TermId, Profile>,
}

impl Instances {
    pub fn count(&self) -> usize {
        self.made.len()
    }

    pub fn get(&self, formula: TermId) -> &Quantifier {
        &self.known[&formula]
    }

    /// Adds the instances from triggers that the snapshot does not satisfy. Returns how many of a kind
    /// that is wanted the limits held back. `in_branch` are the instances that E-matching has in the current branch.
    pub fn match_triggers(
        &mut self,
        context: &mut Context,
        snapshot: &Snapshot,
        formulas: &[TermId],
        limits: Generations,
        in_branch: &[(TermId, TermList)],
    ) -> Result<usize, Reason> {
        let mut index = Index::default();
        let mut held_back = 0;
        let mut chosen = Vec::new();
        for &formula in formulas {
            context.rewriter.budget.poll()?;
            let (mut matches, work) = Matcher::run(context, snapshot, &self.known[&formula], in_branch, &mut index);
            context.spend(work);
            held_back +=
                matches.iter().filter(|found| !limits.admit(found) && (found.violated || limits.open > 0)).count();
            matches.retain(|found| limits.admit(found));
            matches.sort_by_key(|found| (!found.violated, found.generation));
            chosen.push(matches);
        }
        for (&formula, matches) in formulas.iter().zip(chosen) {
            let variables = self.known[&formula].variables.clone();
            let mut added = 0;
            for found in matches {
                let solve = |(&variable, &(pattern, target))| {
                    if pattern == variable { Some(target) } else { context.rewriter.solve(variable, pattern, target) }
                };
                let Some(values) = variables.iter().zip(&found.sources).map(solve).collect() else { continue };
                added += usize::from(self.add(context, Instance { formula, values, generation: found.generation })?);
                if added >= tuning().instances_per_round {
                    break;
                }
            }
        }
        Ok(held_back)
    }

    /// Returns whether the instance is new.
    pub fn add(
        &mut self,
        context: &mut Context,
        Instance { formula, values, generation }: Instance,
    ) -> Result<bool, Reason> {
        context.rewriter.budget.tick()?;
        if !self.made.insert((formula, values.clone())) {
            return Ok(false);
        }
        let lemma = instance_lemma(context, formula, values.clone(), generation);
        self.known.entry(formula).and_modify(|quantifier| quantifier.instances.push(values));
        self.profiles.entry(formula).or_default().count(generation);
        Ok(context.add(lemma))
    }
}

/// Instance: a universal formula implies its body on any terms.
pub fn instance_lemma(context: &mut Context, formula: TermId, values: TermList, generation: u32) -> Lemma {
    let (variables, body) = context.terms().binder(formula);
    let instance = context.rewriter.instantiate(body, &variables, &values);
    Lemma::new(Rule::Instance, formula, &[formula], instance).about(values).of_generation(generation)
}
