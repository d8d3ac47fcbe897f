//! Relations that are functions by their form.
//!
//! Such a relation has a domain test and a value at each key, so `(k, v)` is in it exactly when `k`
//! passes the test and `v` is that value. A quantifier over its pairs then loses the variable `v`,
//! and becomes a quantifier over indexes, as in Bradley's fragment. The base case is a graph,
//! `{(k, f(k)) | k in D}`, which preprocessing puts in place of each relation known to be a function.

use super::Rewriter;
use crate::base::collections::with_stack;
use crate::logic::term::{Op, TermId};

/// What a function has at one key.
#[derive(Clone, Copy)]
pub struct Cell {
    pub defined: TermId,
    /// It means nothing unless the function is defined there.
    pub value: TermId,
}

impl Rewriter<'_> {
    pub fn member_of_function(&mut self, element: TermId, set: TermId) -> Option<TermId> {
        if self.terms.sorts.columns(self.terms.sort(set)).len() != 2 {
            return None;
        }
        let fields = self.terms.fields(element, 0);
        let cell = self.cell(set, fields[0])?;
        let matches = self.equal(fields[1], cell.value);
        Some(self.and(&[cell.defined, matches]))
    }

    /// The domain of `relation`, if it is a graph.
    pub fn graph_domain(&self, relation: TermId) -> Option<TermId> {
        let (domain, position) = self.keys_of_rows(relation)?;
        (position == 0 && self.terms.sorts.columns(self.terms.sort(relation)).len() == 2).then_some(domain)
    }

    /// If `set` has one record for each of some keys: those, and the field that holds the key.
    pub fn keys_of_rows(&self, set: TermId) -> Option<(TermId, usize)> {
        let (Op::SetMap, &[function, keys]) = (self.terms.op(set), self.terms.arguments(set)) else { return None };
        let (Op::Lambda, &[key, row]) = (self.terms.op(function), self.terms.arguments(function)) else { return None };
        let (Op::Construct(_), fields) = (self.terms.op(row), self.terms.arguments(row)) else { return None };
        Some((keys, fields.iter().position(|&field| field == key)?))
    }

    /// Whether `image` has a record for each key, or is the domain of a function by its form. Such a set has as many
    /// elements as keys, with no more said.
    pub fn is_keyed(&mut self, image: TermId) -> bool {
        if self.terms.op(image) != Op::RelDom {
            return self.keys_of_rows(image).is_some();
        }
        let key = self.terms.generic_element(self.terms.element_sort(image));
        self.cell(self.terms.arguments(image)[0], key).is_some()
    }

    /// The cell at `key` of a binary relation, if it is a function by its form.
    pub fn cell(&mut self, relation: TermId, key: TermId) -> Option<Cell> {
        let relation = self.skip_steps(relation, key);
        if let Some(&known) = self.cache.cells.get(&(relation, key)) {
            return known;
        }
        let rule = (self.lowering)(self.terms.op(relation)).cell?;
        let cell = with_stack(|| rule(self, relation, key));
        self.cache.cells.insert((relation, key), cell);
        cell
    }

    pub fn choose_cell(&mut self, condition: TermId, then: Cell, otherwise: Cell) -> Cell {
        Cell {
            defined: self.ite(condition, then.defined, otherwise.defined),
            value: self.ite(condition, then.value, otherwise.value),
        }
    }

    /// A part of a function is a function. A domain test `(a or b) and a` comes to `a`.
    pub fn narrow(
        &mut self,
        source: TermId,
        key: TermId,
        keeps: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> Option<Cell> {
        let cell = self.cell(source, key)?;
        let pair = self.terms.tuple(&[key, cell.value]);
        let kept = keeps(self, pair);
        let cases = self.terms.disjuncts(&cell.defined);
        let is_absorbed = self.terms.disjuncts(&kept).iter().all(|case| cases.contains(case));
        Some(Cell { defined: if is_absorbed { kept } else { self.and(&[cell.defined, kept]) }, value: cell.value })
    }

    pub fn apply_relation(&mut self, relation: TermId, key: TermId) -> TermId {
        let unspecified = self.terms.build(Op::RelApply, &[relation, key]);
        match self.cell(relation, key) {
            Some(cell) => self.ite(cell.defined, cell.value, unspecified),
            None => unspecified,
        }
    }

    pub fn is_update(&mut self, old: TermId, key: TermId, value: TermId, new: TermId) -> TermId {
        if let Some(cell) = self.cell(old, key) {
            let updated = self.terms.build(Op::MapPut, &[old, key, value]);
            let same = self.equal(new, updated);
            return self.and(&[cell.defined, same]);
        }
        self.for_some(self.column(old, 1), |this, replaced| {
            let updated = this.terms.replace_pair(old, key, replaced, value);
            let both = [this.has_pair(old, key, replaced), this.equal(new, updated)];
            this.and(&both)
        })
    }

    /// Every two pairs of `relation` obey `rule`, which gets their keys and their values.
    pub fn all_pairs(&mut self, relation: TermId, rule: fn(&mut Self, [TermId; 2], [TermId; 2]) -> TermId) -> TermId {
        let pair = self.terms.element_sort(relation);
        let twice = self.terms.sorts.tuple(&[pair, pair]);
        self.for_every(twice, |this, both| {
            let pairs = this.terms.argument_list(both);
            let present = [this.member(pairs[0], relation), this.member(pairs[1], relation)];
            let [keys, values] = [0, 1].map(|field| [this.field(0, field, pairs[0]), this.field(0, field, pairs[1])]);
            let present = this.and(&present);
            let obeyed = rule(this, keys, values);
            this.implies(present, obeyed)
        })
    }

    pub fn determines(&mut self, keys: [TermId; 2], values: [TermId; 2]) -> TermId {
        let (same_key, same_value) = (self.equal(keys[0], keys[1]), self.equal(values[0], values[1]));
        self.implies(same_key, same_value)
    }

    pub fn ascends(&mut self, keys: [TermId; 2], values: [TermId; 2]) -> TermId {
        let (earlier, smaller) = (self.at_most(keys[0], keys[1]), self.at_most(values[0], values[1]));
        self.implies(earlier, smaller)
    }
}
