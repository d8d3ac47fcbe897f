//! What flows into a diagram: the segments between its cuts.

use super::conditions::set_of;
use super::elements::first_occurrences;
use super::flows::Network;
use crate::base::number::{Linear, Number};
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Snapshot};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Extent, Op, SortId, SortKind, TermId, TermList};

const MOST_LISTED_NUMERALS: usize = 2048;

impl Network {
    /// Arithmetic on the element, such as a remainder, is not seen through. So the integers of a short
    /// segment become points, on which it is worked out.
    pub fn list_short_segments(&mut self, context: &mut Context) {
        let terms = context.terms();
        let element = self.group.element();
        let computes = |part: TermId| {
            matches!(terms.op(part), Op::Div | Op::Mod) || (terms.op(part) == Op::Multiply && !terms.is_sum(part))
        };
        if terms.sort(element[0]) != SortId::INT
            || !terms.subterms(&self.diagram.atoms, |part| !terms.is_ground(part)).into_iter().any(computes)
        {
            return;
        }
        for (ends, _) in self.cuts.windows(2).zip(&self.diagram.segments[1..]).filter(|segment| segment.1.0.is_some()) {
            let length = context.rewriter.difference(ends[1], ends[0]);
            let most = if context.terms().as_number(ends[0]).is_some() {
                MOST_LISTED_NUMERALS
            } else {
                MOST_LISTED_NUMERALS / 16
            };
            let length = length.constant.to_usize().filter(|&count| length.is_constant() && count <= most);
            self.points.extend(
                (0..length.unwrap_or(0))
                    .map(|offset| TermList::from_slice(&[context.rewriter.offset(ends[0], offset)])),
            );
        }
        self.points.sort_unstable();
        self.points.dedup();
    }

    /// That the element lies in a segment.
    pub fn in_segment(&self, rewriter: &mut Rewriter, segment: usize) -> TermId {
        let variable = self.group.element()[0];
        let low = segment.checked_sub(1).map_or(TermId::TRUE, |before| rewriter.at_most(self.cuts[before], variable));
        let high = self.cuts.get(segment).map_or(TermId::TRUE, |&cut| rewriter.less(variable, cut));
        rewriter.and(&[low, high])
    }

    pub fn feed_segments(&mut self, context: &mut Context, firsts: &[TermId]) {
        let extent = self.group.extent(context);
        let is_integer = context.terms().sort(self.group.element()[0]) == SortId::INT;
        for (segment, (edge, _)) in self.diagram.segments.clone().into_iter().enumerate() {
            let ends = segment.checked_sub(1).and_then(|before| self.cuts.get(before..=segment));
            let length = match (&extent, ends) {
                (Extent::Finite(size), _) => Some(Linear::constant(size.clone())),
                (_, Some(&[low, high])) if is_integer => Some(context.rewriter.difference(high, low)),
                _ => None,
            };
            self.bounded.push(length.is_some());
            let flow = if let Some(length) = length {
                let inside = self.in_segment(&mut context.rewriter, segment);
                length.plus(&Number::MINUS_ONE, &self.count_points(&mut context.rewriter, inside, firsts))
            } else {
                let is_empty = ends.map_or(TermId::FALSE, |ends| context.rewriter.equal(ends[0], ends[1]));
                self.feed_unbounded(context, segment, is_empty, extent == Extent::Infinite)
            };
            self.state_non_negative(context, &flow);
            flow.terms().iter().for_each(|part| _ = context.mention(self.group.owner(), part.0, None));
            match edge {
                Some(edge) => self.flows[edge] = flow,
                None => self.state_non_negative(context, &flow.times(&Number::MINUS_ONE)),
            }
        }
    }

    /// Sort size: if each declared sort has no elements but some listed ones, a sort that is built from
    /// them has no more values than those allow. It lists the snapshot's elements, if there are at most `most`.
    pub fn bound_by_sort(&self, context: &mut Context, snapshot: &Snapshot, most: usize) {
        let terms = context.terms();
        let element = self.group.element();
        let mut declared: Vec<SortId> =
            element.iter().flat_map(|&leaf| terms.sorts.declared_in(terms.sort(leaf))).collect();
        declared.sort_unstable();
        declared.dedup();
        let listed = |sort| snapshot.representatives().filter(|&term| terms.sort(term) == sort).collect::<TermList>();
        let size = |sort| Extent::Finite(listed(sort).len().max(1).into());
        let extents = element.iter().map(|&leaf| terms.sorts.extent_given(terms.sort(leaf), &size));
        let (Extent::Finite(room), Some(entry)) =
            (extents.fold(Extent::Finite(Number::ONE), Extent::times), self.diagram.segments[0].0)
        else {
            return;
        };
        let flow = self.flows[entry]
            .evaluate(|part| snapshot.find(part).map_or(Number::ZERO, |_| snapshot.number(part).clone()));
        // The elements of a declared sort itself are counted against the facts about it.
        let is_plain = declared.is_empty() || matches!(element, &[leaf] if terms.kind(leaf) == SortKind::Declared);
        if is_plain
            || flow + Number::from(self.points.len()) <= room
            || declared.iter().any(|&sort| listed(sort).len() > 2 * most)
        {
            return;
        }
        let lists: Vec<(SortId, TermList)> = declared.iter().map(|&sort| (sort, listed(sort))).collect();
        let rewriter = &mut context.rewriter;
        let mut premises = vec![self.guard];
        for (sort, mut list) in lists {
            list.extend(list.is_empty().then(|| rewriter.terms.fresh_constant("element", sort)));
            premises.push(rewriter.for_every(sort, |rewriter, element| {
                let options: TermList = list.iter().map(|&listed| rewriter.equal(element, listed)).collect();
                rewriter.or(&options)
            }));
        }
        let firsts = first_occurrences(rewriter, &mut self.points.clone());
        let mut total = self.count_points(rewriter, TermId::TRUE, &firsts).plus(&Number::ONE, &self.flows[entry]);
        total.constant -= room;
        let conclusion = rewriter.non_positive(total);

        context.lemma(Rule::SortSize, self.group.owner(), &premises, conclusion);
    }

    /// Finiteness: sets are finite, so an infinite segment has an element that is in none of them.
    fn feed_unbounded(
        &mut self,
        context: &mut Context,
        segment: usize,
        is_empty: TermId,
        infinite: bool,
    ) -> Linear<TermId> {
        let flow = self.fresh_flow(context, self.diagram.segments[segment].0);
        let nothing = context.rewriter.non_positive(flow.clone());
        let conclusion = context.rewriter.implies(is_empty, nothing);
        self.state(context, Rule::Regions, conclusion);
        if infinite && self.group.facts.iter().any(|fact| fact.1.is_demanding) {
            let memberships = self
                .diagram
                .atoms
                .iter()
                .copied()
                .filter(|&atom| set_of(context, atom, self.group.element()).is_some());
            let memberships: TermList = memberships.collect();
            let inside = self.in_segment(&mut context.rewriter, segment);
            let member = context.rewriter.or(&memberships);
            let outsider = context.rewriter.and_not(inside, member);
            let premise = context.rewriter.not(is_empty);
            self.name_witness(context, Rule::Finiteness, premise, outsider, &[]);
        }
        flow
    }
}
