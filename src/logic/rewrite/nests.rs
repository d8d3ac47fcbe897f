//! Comparing a nest of `ite`s with numerals.
//!
//! Pushing a comparison into the branches costs the size of the nest for each numeral, and a program counter
//! meets hundreds. So a nest that has met a few gets a table, with the condition under which it comes to each of
//! its leaves. A comparison is then a disjunction over the leaves that may satisfy it.
//!
//! Invariant: just one condition of a table holds. Only a few tables look into any one `ite`, so all tables
//! together are linear in the nests.

use super::Rewriter;
use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId};
use std::sync::Arc;

#[derive(Default)]
pub struct Nests {
    comparisons: HashMap<TermId, u32>,
    openings: HashMap<TermId, u32>,
    tables: HashMap<TermId, Arc<Table>>,
}

impl Nests {
    /// Whether a table may look inside `choice`.
    fn open(&mut self, choice: TermId) -> bool {
        let openings = self.openings.entry(choice).or_default();
        *openings += 1;
        *openings <= tuning().nest_openings && !self.tables.contains_key(&choice)
    }
}

/// Leaves, each with its condition.
struct Table {
    /// In the order of their ids.
    numerals: Vec<(TermId, TermId)>,
    others: Vec<(TermId, TermId)>,
}

impl Rewriter<'_> {
    /// `op` is `Equal` or `LessEqual`.
    pub(super) fn compare_with_numeral(&mut self, op: Op, left: TermId, numeral: TermId) -> TermId {
        if self.terms.op(left) == Op::Ite
            && op == Op::Equal
            && self.terms.is_ground(left)
            && !self.cache.memo.contains_key(&(op, left, numeral))
            && self.outcomes(left).has_numeral()
        {
            let count = self.cache.nests.comparisons.entry(left).or_default();
            *count += 1;
            if *count == tuning().nest_numerals + 1 {
                let table = self.tabulate(left);
                self.cache.nests.tables.insert(left, table.into());
            }
        }
        self.push_comparison(op, left, numeral)
    }

    /// A comparison of an `ite` that has a numeral among its leaves is a comparison of its branches.
    fn push_comparison(&mut self, op: Op, left: TermId, numeral: TermId) -> TermId {
        let outcomes = self.outcomes(left);
        if op == Op::Equal && !outcomes.may_meet(&self.outcomes(numeral)) {
            return TermId::FALSE;
        }
        match (self.terms.op(left), self.terms.arguments(left)) {
            (Op::Ite, &[condition, then, otherwise]) if outcomes.has_numeral() => {
                self.remember((op, left, numeral), |this| match this.cache.nests.tables.get(&left).cloned() {
                    Some(table) if op == Op::Equal => this.look_up(&table, numeral),
                    _ => {
                        let [then, otherwise] = [then, otherwise].map(|branch| this.compare_leaf(op, branch, numeral));
                        this.ite(condition, then, otherwise)
                    }
                })
            }
            _ => self.terms.make(op, &[left, numeral], SortId::BOOL),
        }
    }

    fn compare_leaf(&mut self, op: Op, leaf: TermId, numeral: TermId) -> TermId {
        match self.terms.as_number(leaf).zip(self.terms.as_number(numeral)) {
            Some((left, right)) => TermId::from_bool(if op == Op::Equal { left == right } else { left <= right }),
            None if self.terms.op(leaf) == Op::Ite => self.push_comparison(op, leaf, numeral),
            None if op == Op::Equal => self.equal(leaf, numeral),
            None => self.at_most(leaf, numeral),
        }
    }

    /// That the nest equals `numeral`.
    fn look_up(&mut self, table: &Table, numeral: TermId) -> TermId {
        let position = table.numerals.binary_search_by_key(&numeral, |entry| entry.0);
        let mut cases = Vec::from_iter(position.map(|position| table.numerals[position].1));
        for &(leaf, condition) in &table.others {
            let equal = match self.terms.op(leaf) {
                Op::Ite => self.compare_with_numeral(Op::Equal, leaf, numeral),
                _ => self.equal(leaf, numeral),
            };
            cases.push(self.shared_and(condition, equal));
        }
        self.or(&cases)
    }

    /// Takes the `ite`s from the root down, so that all ways to each are known before it is opened.
    fn tabulate(&mut self, root: TermId) -> Table {
        let (nests, terms) = (&mut self.cache.nests, &*self.terms);
        let mut inner = Vec::new();
        let mut pending = vec![root];
        let mut seen = HashSet::default();
        while let Some(term) = pending.pop() {
            if terms.op(term) == Op::Ite && seen.insert(term) && (nests.open(term) || term == root) {
                inner.push(term);
                pending.extend_from_slice(&terms.arguments(term)[1..]);
            }
        }
        inner.sort_unstable();
        let mut ways = HashMap::from_iter([(root, vec![TermId::TRUE])]);
        for choice in inner.into_iter().rev() {
            let path = self.or(&ways.remove(&choice).unwrap_or_default());
            let parts = self.terms.argument_list(choice);
            for (branch, truth) in [(parts[1], true), (parts[2], false)] {
                let last = self.terms.signed(parts[0], truth);
                ways.entry(branch).or_default().push(self.shared_and(path, last));
            }
        }
        let mut ways = Vec::from_iter(ways);
        ways.sort_unstable();
        let leaves: Vec<_> = ways.into_iter().map(|(leaf, ways)| (leaf, self.or(&ways))).collect();
        let (numerals, others) = leaves.into_iter().partition(|leaf| self.terms.as_number(leaf.0).is_some());
        Table { numerals, others }
    }
}
