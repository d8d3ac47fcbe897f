//! Better forms for identifiers, which hypotheses allow.
//!
//! A set starts as an unknown predicate. One that is said to be finite becomes a finite set, one that is said to be a
//! function becomes a domain and values, and one that is given by an equation becomes the other side.
//!
//! Invariant: if the hypothesis holds, the new form can stand for the old one. If an earlier hypothesis has used the old
//! form, a link says that the two are equal.

use super::Translator;
use crate::languages::eventb::meaning::{Meaning, equal, listed};
use crate::languages::eventb::scopes::Identifier;
use crate::languages::eventb::symbols::Symbol;
use crate::languages::eventb::syntax::NodeId;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

/// A new unknown of `sort`.
pub fn unknown(terms: &mut Terms, name: &str, sort: SortId) -> TermId {
    match terms.sorts[sort].kind {
        SortKind::Array(element, value) => unknown_function(terms, name, element, value),
        _ => applied(terms, name, &[], sort),
    }
}

fn unknown_function(terms: &mut Terms, name: &str, key: SortId, value: SortId) -> TermId {
    terms.lambda(key, |terms, key| {
        let leaves = terms.leaves(key);
        applied(terms, name, &leaves, value)
    })
}

/// A new function for each leaf of `sort`, applied to `arguments`.
fn applied(terms: &mut Terms, name: &str, arguments: &[TermId], sort: SortId) -> TermId {
    let mut position = 0;
    terms.assemble(sort, &mut |terms, leaf| {
        position += 1;
        let name = if leaf == sort { name.to_owned() } else { format!("{name}.{position}") };
        let symbol = terms.declare(&name, arguments.iter().map(|&argument| terms.sort(argument)).collect(), leaf);
        terms.build(Op::Apply(symbol), arguments)
    })
}

impl Translator<'_> {
    /// Takes what form it can from a conjunct of a hypothesis, and returns the link.
    pub(super) fn shape(&mut self, conjunct: NodeId) -> TermId {
        let tree = self.tree;
        let Some((symbol, [subject, others @ ..])) = tree.operator(conjunct) else { return TermId::TRUE };
        let known = tree.name(*subject).and_then(|name| Some((name, self.scopes.get(name)?)));
        let Some((name, old)) =
            known.filter(|known| matches!(self.terms.sorts[known.1.sort].kind, SortKind::Array(..)))
        else {
            return TermId::TRUE;
        };
        // The conjunct is translated next, and says then what it needs.
        let link = self.apart(|this| match old.is_carrier {
            true => this.shape_carrier(name, old, symbol, others),
            false => this.better_form(name, old.meaning, symbol, others).map(|new| this.rebind(name, new)),
        });
        link.0.unwrap_or(TermId::TRUE)
    }

    fn finite_unknown(&mut self, name: &str, element: SortId) -> TermId {
        let sort = self.terms.sorts.set(element);
        applied(self.terms, &format!("{name}.members"), &[], sort)
    }

    fn shape_carrier(&mut self, name: &str, old: Identifier, symbol: Symbol, others: &[NodeId]) -> Option<TermId> {
        let element = self.terms.element_sort(old.meaning.term);
        if symbol == Symbol::Finite && old.hull.is_none() {
            let hull = self.finite_unknown(name, element);
            self.shaped.push(hull);
            self.scopes.set(name, Identifier { hull: Some(hull), ..old });
            return Some(self.terms.every(element, |terms, member| terms.contains(hull, member)));
        }
        let tree = self.tree;
        let members_of = |&part: &NodeId| tree.operator(part).filter(|it| it.0 == Symbol::Extension).map(|it| it.1);
        let lists = others.iter().map(members_of).collect::<Option<Vec<_>>>();
        let nodes = lists.filter(|_| matches!(symbol, Symbol::Partition | Symbol::Equal(true)))?.concat();
        let members: TermList = nodes.iter().map(|&member| self.value(member)).collect();
        let hull = listed(self.terms, &members, element);
        self.shaped.push(hull);
        self.scopes.set(name, Identifier { hull: Some(hull), ..old });
        for name in nodes.into_iter().filter_map(|member| tree.name(member)) {
            self.scopes
                .get(name)
                .into_iter()
                .for_each(|old| self.scopes.set(name, Identifier { is_element: true, ..old }));
        }
        None
    }

    fn better_form(&mut self, name: &str, old: Meaning, symbol: Symbol, others: &[NodeId]) -> Option<Meaning> {
        let element = self.terms.element_sort(old.term);
        let is_plain = self.terms.is_pow(old.term) && !old.is_function();
        let whole = match (symbol, others.first().map(|&other| (other, self.tree.operator(other)))) {
            (Symbol::In(true), Some((_, Some((Symbol::Space(arrow), &[source, _])))))
                if arrow.is_function && !old.is_function() =>
            {
                let source = self.term(source);
                return Some(self.unknown_graph(name, source, arrow.is_total, self.terms.column_sorts(old.term)[1]));
            }
            (Symbol::Equal(true), Some((other, _))) => {
                let new = self.meaning(other);
                let is_better = is_plain || new.is_function() || (!old.is_function() && !self.terms.is_pow(new.term));
                return is_better.then_some(new);
            }
            (Symbol::Finite, _) if is_plain => return Some(self.finite_unknown(name, element).into()),
            (Symbol::Subset(true) | Symbol::ProperSubset(true), Some((whole, _))) => whole,
            (Symbol::In(true), Some((_, Some((Symbol::Subsets | Symbol::NonEmptySubsets, &[whole]))))) => whole,
            _ => return None,
        };
        let whole = self.term(whole);
        (is_plain && !self.terms.is_pow(whole)).then(|| self.finite_unknown(name, element).into())
    }

    /// A new function on all of `source`, or on a part of it.
    fn unknown_graph(&mut self, name: &str, source: TermId, is_total: bool, value: SortId) -> Meaning {
        let key = self.terms.element_sort(source);
        let domain = match is_total {
            true => source,
            false if self.terms.is_pow(source) => {
                unknown_function(self.terms, &format!("{name}.dom"), key, SortId::BOOL)
            }
            false => self.finite_unknown(&format!("{name}.dom"), key),
        };
        let values = unknown_function(self.terms, &format!("{name}.at"), key, value);
        Meaning::function(self.terms, domain, values)
    }

    fn rebind(&mut self, name: &str, meaning: Meaning) -> TermId {
        let Some(old) = self.scopes.get(name) else { return TermId::TRUE };
        self.scopes.set(name, Identifier { meaning, is_used: true, ..old });
        self.shaped.push(meaning.term);
        if old.is_used { equal(self.terms, old.meaning.term, meaning.term) } else { TermId::TRUE }
    }
}
