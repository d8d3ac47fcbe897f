//! Local lemmas first: small parts of a group that is costly as a whole.
//!
//! Dropping counts or facts from a group only weakens its lemmas. The parts give what is otherwise
//! written rule by rule: a subset is no larger, `|A ∪ B| + |A ∩ B| = |A| + |B|`, a set fits its range.

use super::conditions::{Condition, set_of};
use super::groups::{Group, Member};
use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::logic::term::TermId;

impl Group {
    fn part(&self, keeps: impl Fn(&Condition) -> bool) -> Group {
        let kept = |members: &[Member]| members.iter().filter(|member| keeps(&member.1)).cloned().collect();
        Group { counts: kept(&self.counts), facts: kept(&self.facts) }
    }

    /// Each condition with those that have no other atom; all that have no cut; and all but those
    /// with a loose cut, which can move without regard to any other.
    pub fn relaxations(&self, context: &Context) -> Vec<Group> {
        let mut centres: HashSet<&[TermId]> = HashSet::default();
        let local = self
            .members()
            .map(|member| &member.1.atoms[..])
            .filter(|atoms| atoms.len() <= tuning().local_atoms && centres.insert(atoms));
        let around = |centre: &[TermId]| {
            self.part(|condition| {
                condition.atoms.iter().all(|atom| centre.contains(atom))
                    && (condition.cuts.is_empty() || centre.len() <= 2)
            })
        };
        let mut parts: Vec<Group> = local.map(around).collect();
        let loose = self.loose_cuts(context);
        parts.push(self.part(|condition| condition.cuts.is_empty()));
        parts.push(self.part(|condition| !condition.cuts.iter().any(|cut| loose.contains(&cut.1))));
        parts.retain(|part| !part.counts.is_empty() && (2..self.members().count()).contains(&part.members().count()));
        parts
    }

    /// The cuts of facts that hold an unknown which no other cut holds.
    fn loose_cuts(&self, context: &Context) -> HashSet<TermId> {
        let mut holders: HashMap<TermId, HashSet<TermId>> = HashMap::default();
        for cut in self.members().flat_map(|member| &member.1.cuts).map(|cut| cut.1) {
            context
                .terms()
                .linear(cut)
                .terms()
                .iter()
                .for_each(|part| _ = holders.entry(part.0).or_default().insert(cut));
        }
        let mut loose: HashSet<TermId> = holders.into_values().filter(|cuts| cuts.len() == 1).flatten().collect();
        self.counts.iter().flat_map(|count| &count.1.cuts).for_each(|cut| _ = loose.remove(&cut.1));
        loose
    }

    /// Counts each set that has a range of its own, so that the parts have a size to share. Returns whether that is
    /// new.
    pub fn count_confined_sets(&self, context: &mut Context) -> bool {
        let mut is_new = false;
        for (fact, condition) in self.facts.iter().filter(|fact| !fact.1.cuts.is_empty()) {
            if let [atom] = condition.atoms[..]
                && set_of(context, atom, self.element()).is_some()
            {
                let count = context.rewriter.count(self.element(), atom);
                is_new |= context.mention(*fact, count, None);
            }
        }
        is_new
    }
}
