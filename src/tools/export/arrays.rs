//! The rules that leave no set and no tuple: the notation of Bradley, Manna and Sipma.
//!
//! A function is an array of values with its keys (see `functions`). Any other set is an array of
//! Booleans, nested once for each field of its tuples. Invariant: an axiom keeps each such set
//! finite, and a translated tuple is written out, so it vanishes in the atom that holds it.

use super::definitions::{self, member, quantify};
use super::encoding::Function;
use super::translate::{Refusal, Translator};

use crate::logic::term::{Extent, Op, SortId, SortKind, SymbolId, TermId, TermList};

impl Translator<'_> {
    pub(super) fn unfold_to_arrays(&mut self, term: TermId) -> Result<Option<TermId>, Refusal> {
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let kind = arguments.first().map(|&first| self.terms.kind(first));
        Ok(Some(match (op, &arguments[..], kind) {
            (Op::SetMember, &[element, set], _) => self.membership(element, set)?,
            (Op::SetCard, &[set], _) => self.length(set).ok_or("set.card")?,
            (Op::RelApply | Op::SetChoose, ..) => self.choice(term)?,
            (Op::Distinct, _, Some(SortKind::Set(_) | SortKind::Tuple)) => self.pairwise_different(&arguments),
            (Op::Equal, _, Some(SortKind::Set(_))) => return Ok(definitions::test(self.terms, term)),
            _ if self.terms.sort(term) == SortId::BOOL && !super::Target::Bradley.reads(op) => {
                return Ok(self.test_on_function(term).or_else(|| definitions::test(self.terms, term)));
            }
            _ => return self.unfold_tuples(term),
        }))
    }

    fn membership(&mut self, element: TermId, set: TermId) -> Result<TermId, Refusal> {
        if let Some(Function { keys, values }) = self.function(set) {
            let pair = self.terms.fields(element, 0);
            let cell = self.terms.build(Op::Select, &[values, pair[0]]);
            let parts = [member(self.terms, pair[0], keys), self.terms.build(Op::Equal, &[cell, pair[1]])];
            return Ok(self.terms.build(Op::And, &parts));
        }
        match (self.terms.op(set), &self.terms.argument_list(set)[..]) {
            (Op::ArrConcat, &[front, _]) if self.length(front).is_none() => {
                Err("arr.concat after a set that is no array".into())
            }
            (Op::Apply(_), []) => {
                let array = self.characteristic_array(set);
                Ok(self
                    .terms
                    .leaves(element)
                    .into_iter()
                    .fold(array, |array, leaf| self.terms.build(Op::Select, &[array, leaf])))
            }
            (Op::Apply(_), _) => Err(format!("the function {}, whose values are sets", self.name(set))),
            (Op::Variable(_), _) => Err("a quantifier over sets".into()),
            _ => definitions::membership(self.terms, element, set).ok_or_else(|| self.operator_name(set)),
        }
    }

    /// The short forms that tests take on a relation that is known to be a function.
    fn test_on_function(&mut self, term: TermId) -> Option<TermId> {
        match (self.terms.op(term), &self.terms.argument_list(term)[..]) {
            (Op::ArrIsArray, &[array, stated]) => {
                self.length(array).map(|length| self.terms.build(Op::Equal, &[length, stated]))
            }
            (Op::ArrUpd, &[old, index, value, new]) => {
                let keys = self.function(old)?.keys;
                let changed = self.terms.build(Op::MapPut, &[old, index, value]);
                let parts = [member(self.terms, index, keys), self.terms.build(Op::Equal, &[new, changed])];
                Some(self.terms.build(Op::And, &parts))
            }
            _ => None,
        }
    }

    fn characteristic_array(&mut self, set: TermId) -> TermId {
        if let Some(&array) = self.encoding.characteristic_arrays.get(&set) {
            return array;
        }
        let element = self.terms.generic_element(self.terms.element_sort(set));
        let leaves = self.terms.leaves(element);
        let sort =
            leaves.iter().rfold(SortId::BOOL, |inner, &leaf| self.terms.sorts.array(self.terms.sort(leaf), inner));
        let array = self.terms.fresh_constant(&self.name(set), sort);
        self.encoding.characteristic_arrays.insert(set, array);
        self.keep_finite(set, element);
        array
    }

    /// A set is finite when the integers in it lie between two bounds. Values of another infinite
    /// sort get a rank, from which they can be told again, and the ranks lie between the bounds.
    fn keep_finite(&mut self, set: TermId, element: TermId) {
        let name = self.name(set);
        let [low, high] = ["low", "high"].map(|end| self.fresh_application(&format!("{name}.{end}"), &[], SortId::INT));
        let bounds = self.terms.build(Op::SetRange, &[low, high]);
        let mut conditions = TermList::new();
        for leaf in self.terms.leaves(element) {
            let sort = self.terms.sort(leaf);
            if sort == SortId::INT {
                conditions.push(member(self.terms, leaf, bounds));
            } else if !matches!(self.terms.sorts.extent(sort), Extent::Finite(_)) {
                let rank = self.fresh_application(&format!("{name}.rank"), &[leaf], SortId::INT);
                let ranked = self.fresh_application(&format!("{name}.ranked"), &[rank], sort);
                conditions.extend([member(self.terms, rank, bounds), self.terms.build(Op::Equal, &[ranked, leaf])]);
            }
        }
        let parts = [member(self.terms, element, set), self.terms.build(Op::And, &conditions)];
        let axiom = self.terms.build(Op::Implies, &parts);
        self.define(axiom);
    }

    /// `rel.apply` or `set.choose`. Where its value is unspecified, it is that of a fresh function:
    /// a cell outside the bounds will not do, since a `store` hands it on to a different array.
    fn choice(&mut self, term: TermId) -> Result<TermId, Refusal> {
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let (set, key) = (arguments[0], &arguments[1..]);
        if !self.terms.is_ground(set) {
            return Err(format!("{} on a set that depends on a bound variable", self.operator_name(term)));
        }
        let known = self.encoding.choosers.iter().find(|chooser| (chooser.0, chooser.1) == (op, set)).copied();
        let chooser = known.map_or_else(|| self.add_chooser(term), |chooser| chooser.2);
        let chosen = self.terms.build(chooser, key);
        let (Some(Function { keys, values }), &[key]) = (self.function(set), key) else { return Ok(chosen) };
        let parts = [member(self.terms, key, keys), self.terms.build(Op::Select, &[values, key]), chosen];
        Ok(self.terms.build(Op::Ite, &parts))
    }

    fn add_chooser(&mut self, term: TermId) -> Op {
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let set = arguments[0];
        let key: TermList =
            arguments[1..].iter().map(|&key| self.terms.generic_element(self.terms.sort(key))).collect();
        let chosen = self.fresh_application(&format!("{}.choice", self.name(set)), &key, self.terms.sort(term));
        let own = self.terms.build(op, &[&[set], &key[..]].concat());
        if key.is_empty() || self.function(set).is_none() {
            self.define_choice(set, key.first().copied(), chosen);
        }
        // Equal sets give equal choices.
        for (other_op, other, _) in self.encoding.choosers.clone() {
            if (other_op, self.terms.sort(other)) == (op, self.terms.sort(set)) {
                let others = self.terms.build(op, &[&[other], &key[..]].concat());
                let same = self.terms.build(Op::Equal, &[own, others]);
                let parts = [self.terms.build(Op::Equal, &[set, other]), quantify(self.terms, Op::Forall, &key, same)];
                let axiom = self.terms.build(Op::Implies, &parts);
                self.define(axiom);
            }
        }
        self.encoding.choosers.push((op, set, self.terms.op(chosen)));
        self.terms.op(chosen)
    }

    fn pairwise_different(&mut self, items: &[TermId]) -> TermId {
        let mut equalities = TermList::new();
        for (position, &left) in items.iter().enumerate() {
            equalities.extend(items[position + 1..].iter().map(|&right| self.terms.build(Op::Equal, &[left, right])));
        }
        let some_equal = self.terms.build(Op::Or, &equalities);
        self.terms.build(Op::Not, &[some_equal])
    }

    fn unfold_tuples(&mut self, term: TermId) -> Result<Option<TermId>, Refusal> {
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let is_tuple = |term: &TermId| self.terms.kind(*term) == SortKind::Tuple;
        let gives_tuple = is_tuple(&term);
        let takes_tuple = arguments.iter().any(is_tuple);
        Ok(Some(match (op, &arguments[..]) {
            (Op::Construct(_), _) if gives_tuple => return Ok(None),
            (Op::Forall(_) | Op::Exists(_), _) if takes_tuple => self.with_leaves_bound(term),
            (Op::Apply(symbol), _) if gives_tuple || takes_tuple => self.by_leaves(symbol, &arguments),
            (Op::Field(_, field), &[tuple]) if takes_tuple => self.written_out(tuple)?[field as usize],
            (Op::Test(_), _) if takes_tuple => TermId::TRUE,
            (Op::Equal, &[left, right]) if takes_tuple => {
                let pairs = self.written_out(left)?.into_iter().zip(self.written_out(right)?);
                let equalities: TermList =
                    pairs.map(|(left, right)| self.terms.build(Op::Equal, &[left, right])).collect();
                self.terms.build(Op::And, &equalities)
            }
            (Op::Ite, &[condition, then, otherwise]) if gives_tuple => {
                let pairs = self.written_out(then)?.into_iter().zip(self.written_out(otherwise)?);
                let fields: TermList =
                    pairs.map(|(then, other)| self.terms.build(Op::Ite, &[condition, then, other])).collect();
                self.terms.tuple(&fields)
            }
            _ => {
                let is_foreign = |kind, _| matches!(kind, SortKind::Set(_) | SortKind::Tuple);
                return self.refuse_sorts(self.terms.sort(term), is_foreign).map(|()| None);
            }
        }))
    }

    fn written_out(&mut self, tuple: TermId) -> Result<TermList, Refusal> {
        self.translate(tuple).map(|tuple| self.terms.argument_list(tuple))
    }

    fn with_leaves_bound(&mut self, term: TermId) -> TermId {
        let (variables, body) = self.terms.binder(term);
        let elements: TermList =
            variables.iter().map(|&old| self.terms.generic_element(self.terms.sort(old))).collect();
        let body = self.terms.substitute(body, &variables, &elements);
        let quantifier = if matches!(self.terms.op(term), Op::Forall(_)) { Op::Forall } else { Op::Exists };
        quantify(self.terms, quantifier, &elements, body)
    }

    fn by_leaves(&mut self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        let leaves: TermList = arguments.iter().flat_map(|&argument| self.terms.leaves(argument)).collect();
        let name = self.terms.symbol(symbol).name.clone();
        let result = self.terms.symbol(symbol).result;
        if !self.encoding.leaf_symbols.contains_key(&symbol) {
            let generic = self.terms.generic_element(result);
            let mut symbols = Vec::new();
            for (position, leaf) in self.terms.leaves(generic).into_iter().enumerate() {
                let part = self.fresh_application(&format!("{name}.{position}"), &leaves, self.terms.sort(leaf));
                symbols.push(self.terms.op(part));
            }
            self.encoding.leaf_symbols.insert(symbol, symbols);
        }
        let symbols = &self.encoding.leaf_symbols[&symbol];
        let mut next = 0;
        self.terms.assemble(result, &mut |terms, _| {
            next += 1;
            terms.build(symbols[next - 1], &leaves)
        })
    }

    /// The name of a declared symbol, for naming what stands for it.
    pub(super) fn name(&self, term: TermId) -> String {
        match self.terms.op(term) {
            Op::Apply(symbol) => self.terms.symbol(symbol).name.clone(),
            _ => "term".to_owned(),
        }
    }
}
