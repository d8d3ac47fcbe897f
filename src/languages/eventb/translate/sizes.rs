//! Whether a set is finite, and its size. A product or a space is not listed for that.

use super::Translator;
use crate::base::collections::with_stack;
use crate::languages::eventb::symbols::{Arrow, Symbol};
use crate::languages::eventb::syntax::NodeId;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

#[derive(Clone, Copy)]
pub struct Size {
    pub is_finite: TermId,
    /// It is some natural number if the set is infinite.
    pub card: TermId,
}

impl Translator<'_> {
    pub(super) fn size(&mut self, set: NodeId) -> Size {
        with_stack(|| match self.tree.operator(set) {
            Some((Symbol::Product, &[left, right])) => self.size_of_pairs(left, right).0,
            Some((symbol @ (Symbol::Subsets | Symbol::NonEmptySubsets), &[whole])) => {
                let whole = self.size(whole);
                let all = self.size_of_subsets(whole);
                let left_out = self.terms.integer(i64::from(symbol == Symbol::NonEmptySubsets));
                Size { card: self.terms.build(Op::Subtract, &[all.card, left_out]), ..all }
            }
            Some((Symbol::Space(arrow), &[source, target]))
                if !arrow.is_injective && !arrow.is_onto && (arrow.is_function || !arrow.is_total) =>
            {
                self.size_of_space(arrow, source, target)
            }
            _ => {
                let set = self.term(set);
                self.size_of_term(set)
            }
        })
    }

    fn size_of_term(&mut self, set: TermId) -> Size {
        let set = self.confined(set);
        if !self.terms.is_pow(set) {
            return Size { is_finite: TermId::TRUE, card: self.terms.build(Op::SetCard, &[set]) };
        }
        let members = self.terms.build(Op::PowMembers, &[set]);
        Size { is_finite: self.terms.build(Op::PowFinite, &[set]), card: self.terms.build(Op::SetCard, &[members]) }
    }

    /// The finite set of all the elements of `sort`, if it is a carrier that has one.
    pub(super) fn hull(&self, sort: SortId) -> Option<TermId> {
        let sort = &self.terms.sorts[sort];
        self.scopes.get(&sort.name).filter(|_| sort.kind == SortKind::Declared)?.hull
    }

    /// The same set, in a form which shows that its members' carriers are finite.
    pub(super) fn confined(&mut self, set: TermId) -> TermId {
        let element = self.terms.element_sort(set);
        let generic = self.terms.generic_element(element);
        let leaves = self.terms.leaves(generic);
        let hulls: Vec<Option<TermId>> = leaves.iter().map(|&leaf| self.hull(self.terms.sort(leaf))).collect();
        match hulls[..] {
            [Some(hull)] if set == self.terms.constant_set(element, true) => hull,
            _ if !self.terms.is_pow(set) || hulls.iter().all(Option::is_none) => set,
            _ => self.terms.those(set, |terms, member| {
                let leaves = terms.leaves(member).into_iter().zip(hulls);
                let each: TermList = leaves.filter_map(|(leaf, hull)| Some(terms.contains(hull?, leaf))).collect();
                terms.all_of(&each)
            }),
        }
    }

    fn has_size(&mut self, size: Size, count: i64) -> TermId {
        let count = self.terms.integer(count);
        let is_count = self.terms.build(Op::Equal, &[size.card, count]);
        self.terms.all_of(&[size.is_finite, is_count])
    }

    /// The size of a product, and those of its factors. It is finite if both are, or if one is empty.
    fn size_of_pairs(&mut self, left: NodeId, right: NodeId) -> (Size, [Size; 2]) {
        let (left, right) = (self.size(left), self.size(right));
        let cases =
            [self.terms.all_of(&[left.is_finite, right.is_finite]), self.has_size(left, 0), self.has_size(right, 0)];
        let card = self.terms.build(Op::Multiply, &[left.card, right.card]);
        (Size { is_finite: self.terms.build(Op::Or, &cases), card }, [left, right])
    }

    fn size_of_subsets(&mut self, whole: Size) -> Size {
        let two = self.terms.integer(2);
        Size { card: self.terms.natural_power(two, whole.card), ..whole }
    }

    /// The relations, the partial functions or the total functions. A key of a partial function may also have no value.
    fn size_of_space(&mut self, arrow: Arrow, source: NodeId, target: NodeId) -> Size {
        let (pairs, [keys, values]) = self.size_of_pairs(source, target);
        if !arrow.is_function {
            return self.size_of_subsets(pairs);
        }
        let (has_no_value, has_one_value) = (self.has_size(values, 0), self.has_size(values, 1));
        let terms = &mut *self.terms;
        let [zero, one] = [0, 1].map(|number| terms.integer(number));
        if !arrow.is_total {
            let choices = terms.build(Op::Add, &[values.card, one]);
            return Size { card: terms.natural_power(choices, keys.card), ..pairs };
        }
        let on_infinite_keys = terms.build(Op::Ite, &[has_no_value, zero, one]);
        let cases = [keys.is_finite, terms.natural_power(values.card, keys.card), on_infinite_keys];
        Size { is_finite: terms.build(Op::Or, &[pairs.is_finite, has_one_value]), card: terms.build(Op::Ite, &cases) }
    }
}
