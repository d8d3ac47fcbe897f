//! Guesses at what stays true of the sets in a state, where the goal alone does not carry over from link to link.

use super::{Chain, is_universal};
use crate::base::tuning::tuning;
use crate::logic::analysis::versions::has_cells;
use crate::logic::term::{Op, SortId, TermId};
use std::collections::BTreeSet;

impl Chain<'_> {
    /// Formulas about the last versions.
    pub(super) fn templates(&mut self) -> Vec<TermId> {
        let mut given = Vec::from_iter(self.by_version[0].iter().map(|entry| entry.1));
        given.retain(|&fact| !is_universal(self.terms, fact));
        let mut found =
            Vec::from_iter(given.iter().take(tuning().chain_goals).map(|&fact| self.restate((fact, 0), self.last)));
        let ends = Vec::from_iter(self.tracks.iter().map(|track| [track[0], track[self.last]]));
        let ranges = self.ranges(&given);
        for (position, &own) in ends.iter().enumerate() {
            found.extend(self.about_one(own, &ranges));
            found.extend(ends[..position].iter().flat_map(|&other| self.about_two(own, other)));
        }
        found
    }

    /// A set only grows or only shrinks, a relation stays a function, and the numbers in either stay within a range.
    fn about_one(&mut self, [first, last]: [TermId; 2], ranges: &[TermId]) -> Vec<TermId> {
        let terms = &mut *self.terms;
        let (mut found, mut sets) = match terms.sorts.columns(terms.sort(last)).len() {
            2 => (
                vec![terms.build(Op::RelPfun, &[last])],
                [Op::RelDom, Op::RelRan].map(|op| terms.build(op, &[last])).to_vec(),
            ),
            _ if has_cells(terms, last) => return Vec::new(),
            _ => ([[first, last], [last, first]].map(|pair| terms.build(Op::SetSubset, &pair)).to_vec(), vec![last]),
        };
        sets.retain(|&set| terms.element_sort(set) == SortId::INT);
        let inclusions = sets.iter().flat_map(|&set| ranges.iter().map(move |&range| [set, range]));
        found.extend(inclusions.map(|pair| terms.build(Op::SetSubset, &pair)));
        found
    }

    /// Two sets stay apart, or one within the other, or pass elements between them.
    fn about_two(&mut self, [first, last]: [TermId; 2], [other_first, other]: [TermId; 2]) -> Vec<TermId> {
        let terms = &mut *self.terms;
        if terms.sort(other) != terms.sort(last) || has_cells(terms, last) {
            return Vec::new();
        }
        let unions = [[first, other_first], [last, other]].map(|pair| terms.build(Op::SetUnion, &pair));
        let claims = [
            (Op::SetDisjoint, [last, other]),
            (Op::SetSubset, [last, other]),
            (Op::SetSubset, [other, last]),
            (Op::Equal, unions),
        ];
        claims.map(|(op, pair)| terms.build(op, &pair)).to_vec()
    }

    /// The ranges that the numerals span in the `given` facts, and in those about each other constant.
    fn ranges(&mut self, given: &[TermId]) -> Vec<TermId> {
        let terms = &*self.terms;
        let span = |facts: &[TermId]| {
            let parts = terms.subterms(facts, |_| true).into_iter().filter(|&part| terms.sort(part) == SortId::INT);
            let numerals = parts.filter_map(|part| Some((terms.as_number(part)?, part)));
            Some([numerals.clone().min()?.1, numerals.max()?.1]).filter(|ends| ends[0] != ends[1])
        };
        let groups = self.others.values().map(|facts| Vec::from_iter(facts.iter().map(|fact| fact.1)));
        let spans: BTreeSet<[TermId; 2]> = groups.filter_map(|facts| span(&facts)).chain(span(given)).collect();
        spans.iter().take(tuning().chain_ranges).map(|ends| self.terms.build(Op::SetRange, ends)).collect()
    }
}
