//! Finds the relations that a query asserts to be functions, so that each can be one standard array.
//!
//! Invariant: the keys of a function mention only relations that were found before it. The cells of
//! its array outside the keys mean nothing, so only a definition may compare whole arrays.

use super::definitions::member;
use super::encoding::Function;
use super::translate::Translator;
use crate::logic::term::{Op, SortId, SortKind, TermId};

impl Translator<'_> {
    /// Goes through facts that hold in every model. One that settles what a relation is gets replaced
    /// by what is left of it. Definitions go first, since they become `store`s.
    pub(super) fn find_functions(&mut self, facts: &mut [(usize, TermId)]) {
        let mut apply = |rule: fn(&mut Self, TermId) -> Option<TermId>, most: usize| {
            let applied = facts.iter_mut().filter_map(|(_, fact)| rule(self, *fact).map(|rest| *fact = rest));
            applied.take(most).count() > 0
        };
        while apply(Self::by_definition, usize::MAX) || apply(Self::by_length, 1) || apply(Self::by_property, 1) {}
    }

    fn by_definition(&mut self, fact: TermId) -> Option<TermId> {
        match (self.terms.op(fact), &self.terms.argument_list(fact)[..]) {
            (Op::Equal, &[left, right]) => [(left, right), (right, left)].into_iter().find_map(|(new, old)| {
                let function = self.source_of(new, old)?;
                Some(self.define_function(new, function))
            }),
            (Op::ArrUpd, &[old, index, value, new]) => {
                let Function { keys, values } = self.source_of(new, old)?;
                let values = self.terms.build(Op::Store, &[values, index, value]);
                let parts = [member(self.terms, index, keys), self.define_function(new, Function { keys, values })];
                Some(self.terms.build(Op::And, &parts))
            }
            _ => None,
        }
    }

    fn by_length(&mut self, fact: TermId) -> Option<TermId> {
        let (Op::ArrIsArray, &[array, stated]) = (self.terms.op(fact), self.terms.arguments(fact)) else { return None };
        if !self.is_open(array) {
            return None;
        }
        let length = match self.terms.arguments(stated) {
            [] => stated,
            _ => self.fresh_application(&format!("{}.length", self.name(array)), &[], SortId::INT),
        };
        let (zero, one) = (self.terms.integer(0), self.terms.integer(1));
        let keys = self.terms.build(Op::SetRange, &[one, length]);
        self.add_function(array, keys);
        let parts = [self.terms.build(Op::LessEqual, &[zero, length]), self.terms.build(Op::Equal, &[length, stated])];
        Some(self.terms.build(Op::And, &parts))
    }

    fn by_property(&mut self, fact: TermId) -> Option<TermId> {
        let (Op::RelPfun | Op::RelIpfun, &[table]) = (self.terms.op(fact), self.terms.arguments(fact)) else {
            return None;
        };
        if !self.is_open(table) {
            return None;
        }
        let sort = self.terms.sorts.set(self.terms.sorts.columns(self.terms.sort(table))[0]);
        let keys = self.fresh_application(&format!("{}.keys", self.name(table)), &[], sort);
        self.add_function(table, keys);
        Some(fact)
    }

    /// Whether `term` is a constant that could be a function, and is none yet.
    fn is_open(&self, term: TermId) -> bool {
        let columns = self.terms.sorts.columns(self.terms.sort(term));
        self.terms.is_constant(term)
            && columns.len() == 2
            && columns.iter().all(|&column| self.terms.sorts[column].kind != SortKind::Tuple)
            && !self.encoding.functions.contains_key(&term)
    }

    /// `old` as a function, if `new` can be defined from it with no cycle.
    fn source_of(&mut self, new: TermId, old: TermId) -> Option<Function> {
        let is_ready =
            self.is_open(new) && !self.terms.subterms(&[old], |_| true).iter().any(|&part| self.is_open(part));
        if is_ready { self.function(old) } else { None }
    }

    fn define_function(&mut self, constant: TermId, definition: Function) -> TermId {
        let values = self.add_function(constant, definition.keys);
        self.terms.build(Op::Equal, &[values, definition.values])
    }

    /// Makes `constant` a function, and gives its array, which takes over its name.
    fn add_function(&mut self, constant: TermId, keys: TermId) -> TermId {
        let columns = self.terms.sorts.columns(self.terms.sort(constant)).to_vec();
        let sort = self.terms.sorts.array(columns[0], columns[1]);
        let values = self.terms.fresh_constant(&self.name(constant), sort);
        self.encoding.functions.insert(constant, Some(Function { keys, values }));
        values
    }

    /// `relation` as a function, if the way it is built shows that it is one.
    pub(super) fn function(&mut self, relation: TermId) -> Option<Function> {
        if let Some(&known) = self.encoding.functions.get(&relation) {
            return known;
        }
        if self.terms.is_constant(relation) {
            return None;
        }
        let function = crate::base::collections::with_stack(|| self.built_function(relation));
        self.encoding.functions.insert(relation, function);
        function
    }

    fn built_function(&mut self, relation: TermId) -> Option<Function> {
        let op = self.terms.op(relation);
        let arguments = self.terms.argument_list(relation);
        let Function { mut keys, mut values } = match op {
            Op::RelDres | Op::RelDares | Op::Ite => self.function(arguments[1])?,
            Op::MapPut | Op::MapRemove => self.function(arguments[0])?,
            _ => return None,
        };
        match (op, &arguments[..]) {
            (Op::RelDres, &[kept, _]) => keys = self.terms.build(Op::SetInter, &[keys, kept]),
            (Op::RelDares, &[dropped, _]) => keys = self.terms.build(Op::SetMinus, &[keys, dropped]),
            (Op::MapRemove, &[_, key]) => {
                let dropped = self.terms.build(Op::SetSingleton, &[key]);
                keys = self.terms.build(Op::SetMinus, &[keys, dropped]);
            }
            (Op::MapPut, &[_, key, value]) => {
                keys = self.terms.build(Op::SetInsert, &[key, keys]);
                values = self.terms.build(Op::Store, &[values, key, value]);
            }
            (_, &[condition, _, otherwise]) => {
                let other = self.function(otherwise)?;
                keys =
                    if keys == other.keys { keys } else { self.terms.build(Op::Ite, &[condition, keys, other.keys]) };
                values = self.terms.build(Op::Ite, &[condition, values, other.values]);
            }
            _ => return None,
        }
        Some(Function { keys, values })
    }

    /// The length of a relation that is known to be an array. It is never negative.
    pub(super) fn length(&mut self, relation: TermId) -> Option<TermId> {
        let keys = self.function(relation)?.keys;
        (self.terms.op(keys) == Op::SetRange).then(|| self.terms.arguments(keys)[1])
    }
}
