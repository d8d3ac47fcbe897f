//! Groups: the counts and facts that bear on each other.
//!
//! Invariant: two groups over one sort share no set and no function, so their elements can be
//! chosen apart.

use super::conditions::{Condition, Conditions, Resource, set_of};
use crate::base::collections::{HashMap, HashSet, Partition};
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Snapshot};
use crate::logic::term::{Extent, Op, SortKind, TermId, TermList};
use std::sync::Arc;

/// A `Count` or a true `Forall`, with its condition.
pub type Member = (TermId, Arc<Condition>);

#[derive(Clone, Default)]
pub struct Group {
    pub counts: Vec<Member>,
    pub facts: Vec<Member>,
}

/// What a group's diagram assumes of a snapshot.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Situation {
    pub members: Vec<TermId>,
    /// Each ground formula of the conditions, or its negation: the one that is true.
    pub ground: Vec<TermId>,
    /// The cuts, in ascending order.
    pub cuts: Vec<TermId>,
}

/// With `joins_all`, a few counts over one sort are one group even if they share no set, since a fact about several
/// elements may relate them.
pub fn find(
    context: &mut Context,
    snapshot: &Snapshot,
    facts: &[TermId],
    conditions: &mut Conditions,
    joins_all: bool,
) -> Vec<Group> {
    let terms = context.terms();
    let wanted = |&term: &TermId| matches!(terms.op(term), Op::Count(_)) || facts.binary_search(&term).is_ok();
    let binders: Vec<TermId> = snapshot.relevant.iter().copied().filter(wanted).collect();
    let members: Vec<Member> =
        binders.into_iter().filter_map(|binder| Some((binder, conditions.get(context, binder)?))).collect();
    let terms = context.terms();
    // A fact that an element in no set may break can bound the size of a declared sort.
    let bounds_sort = |condition: &&Arc<Condition>| {
        condition.is_demanding && matches!(condition.element[..], [leaf] if terms.kind(leaf) == SortKind::Declared)
    };
    let crowded: HashSet<TermId> =
        members.iter().map(|member| &member.1).filter(bounds_sort).map(|condition| condition.element[0]).collect();
    let is_count = |binder: TermId| matches!(terms.op(binder), Op::Count(_));
    let joins_all = joins_all
        && members.iter().filter(|member| is_count(member.0)).count() <= tuning().joined_counts
        && facts.iter().any(|&fact| terms.op(fact).bound_count() > 1);
    let mut partition = Partition::default();
    let mut holders = HashMap::default();
    for (position, (binder, condition)) in members.iter().enumerate() {
        let is_joined = joins_all && is_count(*binder) && condition.element.len() == 1;
        let whole_sort =
            (is_joined || crowded.contains(&condition.element[0])).then_some(Resource::Atom(condition.element[0]));
        for resource in condition.resources.iter().copied().chain(whole_sort) {
            partition.join(position, *holders.entry((condition.element[0], resource)).or_insert(position));
        }
    }
    let mut groups = vec![Group::default(); members.len()];
    for (position, member) in members.into_iter().enumerate() {
        let group = &mut groups[partition.find(position)];
        if is_count(member.0) { &mut group.counts } else { &mut group.facts }.push(member);
    }
    groups.retain(|group| !group.counts.is_empty() || group.demands_members(context));
    groups
}

/// An order that follows from the assertions serves every later assignment too.
fn order_tie(context: &mut Context, tie: &mut [TermId]) {
    for start in 0..tie.len().saturating_sub(1) {
        let mut precedes = |one: TermId, other: TermId| {
            let ordered = context.rewriter.at_most(one, other);
            context.is_asserted(ordered)
        };
        let first =
            (start..tie.len()).find(|&position| !tie[start..].iter().any(|&other| precedes(other, tie[position])));
        tie[start..=first.unwrap_or(start)].rotate_right(1);
    }
}

impl Group {
    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.counts.iter().chain(&self.facts)
    }

    /// The term that owns the group's lemmas.
    pub fn owner(&self) -> TermId {
        self.members().next().map_or(TermId::TRUE, |member| member.0)
    }

    pub fn element(&self) -> &[TermId] {
        self.members().next().map_or(&[], |member| &member.1.element)
    }

    /// How many elements there are to choose from.
    pub fn extent(&self, context: &Context) -> Extent {
        let extents = self.element().iter().map(|&leaf| context.terms().sorts.extent(context.terms().sort(leaf)));
        extents.fold(Extent::Finite(1.into()), Extent::times)
    }

    /// Whether a fact may put more elements in a set than instances can name.
    pub fn demands_members(&self, context: &Context) -> bool {
        let has_set = |condition: &Condition| {
            condition.atoms.iter().any(|&atom| set_of(context, atom, &condition.element).is_some())
        };
        self.facts.iter().any(|fact| fact.1.is_demanding && has_set(&fact.1))
            && self.extent(context) == Extent::Infinite
    }

    pub fn points(&self) -> Vec<TermList> {
        let mut points: Vec<TermList> = self.members().flat_map(|member| &member.1.points).cloned().collect();
        points.sort_unstable();
        points.dedup();
        points
    }

    /// Makes the terms that the conditions depend on relevant, and has equal sets say so.
    pub fn prepare(&self, context: &mut Context, snapshot: &Snapshot) {
        for (binder, condition) in self.members() {
            let containers = condition
                .resources
                .iter()
                .filter_map(|resource| if let Resource::Container(term) = resource { Some(*term) } else { None });
            let cuts = condition.cuts.iter().map(|cut| cut.1);
            for term in cuts
                .chain(condition.ground.iter().copied())
                .chain(condition.points.iter().flatten().copied())
                .chain(containers)
            {
                let terms = context.terms();
                match snapshot.find(term).map(|class| snapshot.representative(class)) {
                    Some(other) if other != term && matches!(terms.kind(term), SortKind::Set(_)) => {
                        context.split_equality(term, other)
                    }
                    Some(_) => {}
                    None if terms.sort(term).is_numeric() && snapshot.sum(context, term).is_some() => {}
                    None => _ = context.mention(*binder, term, None),
                }
            }
        }
    }

    pub fn situation(&self, context: &mut Context, snapshot: &Snapshot) -> Situation {
        let ground = self.members().flat_map(|member| &member.1.ground);
        let mut ground: Vec<TermId> =
            ground.map(|&formula| context.rewriter.terms.signed(formula, snapshot.is_true(formula))).collect();
        ground.sort_unstable();
        ground.dedup();
        let mut cuts: Vec<TermId> = self.members().flat_map(|member| &member.1.cuts).map(|cut| cut.1).collect();
        cuts.sort_by_cached_key(|&cut| (snapshot.sum(context, cut), cut));
        cuts.dedup();
        let ties: Vec<usize> = cuts
            .chunk_by(|&one, &other| snapshot.sum(context, one) == snapshot.sum(context, other))
            .map(<[_]>::len)
            .collect();
        let mut rest = &mut cuts[..];
        for length in ties {
            rest.split_off_mut(..length)
                .filter(|_| length <= tuning().ordered_cuts)
                .into_iter()
                .for_each(|tie| order_tie(context, tie));
        }
        Situation { members: self.members().map(|member| member.0).collect(), ground, cuts }
    }
}
