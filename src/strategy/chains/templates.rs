//! Guesses at what stays true of the sets in a state, where the goal alone does not carry over from link to link.

use super::Chain;
use super::links::has_cells;
use crate::term::{Op, SortId, TermId};

impl Chain<'_> {
    /// About the last versions: a set stays within the numerals of the query, or only grows or shrinks. Two sets stay
    /// apart, or one within the other, or pass elements between them.
    pub(super) fn templates(&mut self) -> Vec<TermId> {
        let sets = self.tracks.iter().filter(|track| !has_cells(self.terms, track[0]));
        let (ends, mut found) = (Vec::from_iter(sets.map(|track| [track[0], track[self.last]])), Vec::new());
        let (range, terms) = (self.range_of_numerals(), &mut *self.terms);
        for (position, &[first, last]) in ends.iter().enumerate() {
            let range = range.filter(|_| terms.element_sort(last) == SortId::INT).map(|range| [last, range]);
            let mut inclusions = Vec::from_iter([[first, last], [last, first]].into_iter().chain(range));
            for &[other_first, other] in &ends[..position] {
                if terms.sort(other) == terms.sort(last) {
                    let unions = [[first, other_first], [last, other]].map(|pair| terms.build(Op::SetUnion, &pair));
                    found.extend([terms.build(Op::SetDisjoint, &[last, other]), terms.build(Op::Equal, &unions)]);
                    inclusions.extend([[last, other], [other, last]]);
                }
            }
            found.extend(inclusions.iter().map(|pair| terms.build(Op::SetSubset, pair)));
        }
        found
    }

    /// The range of the integer numerals in the assertions about the first version, and in those about none.
    fn range_of_numerals(&mut self) -> Option<TermId> {
        let facts = self.others.values().flatten().map(|other| other.1);
        let facts = Vec::from_iter(facts.chain(self.by_version[0].iter().map(|entry| entry.1)));
        let parts = self.terms.subterms(&facts, |_| true).into_iter().filter(|&it| self.terms.sort(it) == SortId::INT);
        let numerals = parts.filter_map(|part| Some((self.terms.as_number(part)?, part)));
        let ends = [numerals.clone().min()?.1, numerals.max()?.1];
        Some(self.terms.build(Op::SetRange, &ends))
    }
}
