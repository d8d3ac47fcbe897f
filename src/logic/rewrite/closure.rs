//! Membership in a transitive closure.
//!
//! Invariant: a graph that is written out is searched here, from whichever end is known, and never reaches a theory.

use super::Rewriter;
use crate::base::tuning::tuning;
use crate::logic::model::relations::reachable;
use crate::logic::term::{Op, TermId, TermList};
use std::collections::BTreeMap;

impl Rewriter<'_> {
    pub fn member_of_closure(&mut self, pair: TermId, relation: TermId) -> TermId {
        let ends = self.terms.fields(pair, 0);
        let known = usize::from(!self.is_literal(ends[0]) && self.is_literal(ends[1]));
        let Some(steps) = self
            .written_steps(relation, known)
            .filter(|steps| self.is_literal(ends[known]) || steps.len() <= tuning().closure_starts)
        else {
            let paths = self.terms.build(Op::RelPaths, &[relation]);
            return self.member(pair, paths);
        };
        let mut options = TermList::new();
        let sort = self.terms.sorts.set(self.terms.sort(ends[0]));
        for &start in steps.keys() {
            let is_start = self.equal(ends[known], start);
            if is_start != TermId::FALSE {
                let reached: Vec<TermId> = reachable(&steps, &start).into_iter().copied().collect();
                let is_reached = if ends[0] == ends[1] {
                    TermId::from_bool(reached.contains(&start))
                } else {
                    let reached = self.union(&reached, sort);
                    self.member(ends[1 - known], reached)
                };
                options.push(self.and(&[is_start, is_reached]));
            }
        }
        self.or(&options)
    }

    /// Whether `term` is a value, and so differs from every other that is.
    fn is_literal(&self, term: TermId) -> bool {
        let is_leaf = |part| {
            self.terms.as_number(part).is_some()
                || self.terms.as_bits(part).is_some()
                || self.terms.items(part).is_some()
        };
        self.terms
            .subterms(&[term], |_| true)
            .into_iter()
            .all(|part| is_leaf(part) || matches!(self.terms.op(part), Op::Construct(_)))
    }

    /// The edges by their field at `from`, if the relation is a list of pairs of values.
    fn written_steps(&self, relation: TermId, from: usize) -> Option<BTreeMap<TermId, Vec<TermId>>> {
        let mut steps: BTreeMap<TermId, Vec<TermId>> = BTreeMap::new();
        for edge in self.terms.union_parts(relation).into_iter().filter(|&part| self.terms.op(part) != Op::SetEmpty) {
            if !self.is_literal(edge) {
                return None;
            }
            steps.entry(self.terms.arguments(edge)[from]).or_default().push(self.terms.arguments(edge)[1 - from]);
        }
        Some(steps)
    }
}
