//! What an expression means, and the operators of relations on that.
//!
//! A function by its form is a domain and a value for each key. It stays one under override, restriction and composition,
//! so that applying it needs no quantifier.

use super::symbols::Arrow;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

#[derive(Clone, Copy)]
pub struct Meaning {
    /// A set is a finite one, or an array.
    pub term: TermId,
    /// Of a relation: a function that gives each key of the domain one of its values.
    values: Option<TermId>,
    /// Of a function by its form.
    domain: Option<TermId>,
}

impl From<TermId> for Meaning {
    fn from(term: TermId) -> Meaning {
        Meaning { term, values: None, domain: None }
    }
}

impl Meaning {
    /// The function on `domain` that has these `values`.
    pub fn function(terms: &mut Terms, domain: TermId, values: TermId) -> Meaning {
        let columns = terms.sorts[terms.sort(values)].arguments.clone();
        let term = terms.rows(&columns, |terms, pair| {
            let value = terms.call(values, pair[0]);
            let both = [terms.contains(domain, pair[0]), terms.build(Op::Equal, &[pair[1], value])];
            terms.all_of(&both)
        });
        Meaning { term, values: Some(values), domain: Some(domain) }
    }

    pub fn total_function(terms: &mut Terms, keys: SortId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> Meaning {
        let (domain, values) = (terms.constant_set(keys, true), terms.lambda(keys, rule));
        Meaning::function(terms, domain, values)
    }

    /// The set of these members.
    pub fn extension(terms: &mut Terms, members: &[TermId], element: SortId) -> Meaning {
        let set = listed(terms, members, element);
        let is_pair = |&member: &TermId| terms.op(member) == Op::Construct(0);
        let Some((&last, earlier)) = members.split_last().filter(|_| members.iter().all(is_pair)) else {
            return set.into();
        };
        let last = terms.fields(last, 0);
        let values = terms.lambda(terms.sort(last[0]), |terms, key| {
            earlier.iter().rfold(last[1], |otherwise, &pair| {
                let pair = terms.fields(pair, 0);
                let is_hit = terms.build(Op::Equal, &[key, pair[0]]);
                terms.build(Op::Ite, &[is_hit, pair[1], otherwise])
            })
        });
        let domain = earlier.is_empty().then(|| terms.build(Op::SetSingleton, &last[..1]));
        Meaning { term: set, values: Some(values), domain }
    }

    pub fn is_function(self) -> bool {
        self.domain.is_some()
    }

    pub fn domain(self, terms: &mut Terms) -> TermId {
        self.domain.unwrap_or_else(|| terms.on_sets(Op::RelDom, &[self.term]))
    }

    pub fn range(self, terms: &mut Terms) -> TermId {
        match self.domain.zip(self.values).filter(|_| terms.is_pow(self.term)) {
            Some((domain, values)) => terms.on_subsets(Op::SetMap, &[values, domain]).unwrap_or(domain),
            None => terms.on_sets(Op::RelRan, &[self.term]),
        }
    }

    /// One of the values at `key`, if there is any. Where the application is well defined, that is the only one.
    pub fn apply(self, terms: &mut Terms, key: TermId) -> TermId {
        match self.values {
            Some(values) => terms.call(values, key),
            None => {
                let values = terms.values_at(self.term, key);
                terms.build(Op::PowChoose, &[values])
            }
        }
    }

    fn key_sort(self, terms: &Terms) -> SortId {
        terms.column_sorts(self.term)[0]
    }

    /// That the relation is a function.
    pub fn is_functional(self, terms: &mut Terms) -> TermId {
        if self.is_function() { TermId::TRUE } else { terms.column_determines(self.term, 0) }
    }

    /// That `rule` holds of the key and the value of each pair.
    fn every_pair(self, terms: &mut Terms, rule: impl FnOnce(&mut Terms, TermId, TermId) -> TermId) -> TermId {
        match self.domain {
            Some(domain) => terms.every_member(domain, |terms, key| {
                let value = self.apply(terms, key);
                rule(terms, key, value)
            }),
            None => terms.every_member(self.term, |terms, pair| {
                let pair = terms.fields(pair, 0);
                rule(terms, pair[0], pair[1])
            }),
        }
    }

    /// That the relation is in the space that `arrow` makes of two sets.
    pub fn is_in_space(self, terms: &mut Terms, arrow: Arrow, [source, target]: [TermId; 2]) -> TermId {
        let domain = self.domain(terms);
        let mut demands = TermList::from_slice(&[self.every_pair(terms, |terms, key, value| {
            let is_key = if domain == source { TermId::TRUE } else { terms.contains(source, key) };
            let both = [is_key, terms.contains(target, value)];
            terms.all_of(&both)
        })]);
        demands.extend(arrow.is_function.then(|| self.is_functional(terms)));
        demands.extend(arrow.is_injective.then(|| {
            self.every_pair(terms, |terms, key, value| {
                self.every_pair(terms, |terms, other_key, other_value| {
                    let [same_value, same_key] =
                        [[value, other_value], [key, other_key]].map(|it| terms.build(Op::Equal, &it));
                    terms.implication(same_value, same_key)
                })
            })
        }));
        demands.extend((arrow.is_total && domain != source).then(|| terms.on_sets(Op::SetSubset, &[source, domain])));
        demands.extend(arrow.is_onto.then(|| {
            let range = self.range(terms);
            terms.on_sets(Op::SetSubset, &[target, range])
        }));
        terms.all_of(&demands)
    }

    /// The pairs whose field at `column` is in `set`, or else those whose field is not.
    pub fn restricted(self, terms: &mut Terms, column: usize, set: TermId, keeps: bool) -> Meaning {
        if let (Some(domain), Some(values)) = (self.domain, self.values) {
            let domain = terms.those(domain, |terms, key| {
                let field = if column == 0 { key } else { terms.call(values, key) };
                let is_inside = terms.contains(set, field);
                terms.signed(is_inside, keeps)
            });
            return Meaning::function(terms, domain, values);
        }
        if column == 1 {
            return terms.on_sets(if keeps { Op::RelRres } else { Op::RelRares }, &[self.term, set]).into();
        }
        Meaning { term: terms.on_sets(if keeps { Op::RelDres } else { Op::RelDares }, &[set, self.term]), ..self }
    }

    /// Values that are those of `new` where it has any, and else one's own.
    fn values_under(self, terms: &mut Terms, new: Meaning) -> TermId {
        let keys = new.domain(terms);
        terms.lambda(self.key_sort(terms), |terms, key| {
            let cases = [terms.contains(keys, key), new.apply(terms, key), self.apply(terms, key)];
            terms.build(Op::Ite, &cases)
        })
    }

    pub fn overridden(self, terms: &mut Terms, new: Meaning) -> Meaning {
        let values = self.values_under(terms, new);
        if let (Some(old_keys), Some(new_keys)) = (self.domain, new.domain) {
            let domain = terms.on_sets(Op::SetUnion, &[old_keys, new_keys]);
            return Meaning::function(terms, domain, values);
        }
        Meaning { term: terms.on_sets(Op::RelOverride, &[self.term, new.term]), values: Some(values), domain: None }
    }

    pub fn union(terms: &mut Terms, sets: &[Meaning]) -> Meaning {
        let parts: TermList = sets.iter().map(|set| set.term).collect();
        let values = match *sets {
            [one, other] if one.values.or(other.values).is_some() => Some(one.values_under(terms, other)),
            _ => None,
        };
        Meaning { term: terms.on_sets(Op::SetUnion, &parts), values, domain: None }
    }

    /// The members that are in `other`, or else those that are not.
    pub fn sifted(self, terms: &mut Terms, other: Meaning, keeps: bool) -> Meaning {
        let (Some(domain), Some(values)) = (self.domain, self.values) else {
            return terms.on_sets(if keeps { Op::SetInter } else { Op::SetMinus }, &[self.term, other.term]).into();
        };
        let domain = terms.those(domain, |terms, key| {
            let value = terms.call(values, key);
            let is_inside = terms.relates(other.term, &[key, value]);
            terms.signed(is_inside, keeps)
        });
        Meaning::function(terms, domain, values)
    }

    /// This relation, and then `next`.
    pub fn then(self, terms: &mut Terms, next: Meaning) -> Meaning {
        let Some(next_keys) = next.domain.filter(|_| self.is_function()) else {
            return terms.on_sets(Op::RelJoin, &[self.term, next.term]).into();
        };
        let domain = self.restricted(terms, 1, next_keys, true).domain(terms);
        let values = terms.lambda(self.key_sort(terms), |terms, key| {
            let link = self.apply(terms, key);
            next.apply(terms, link)
        });
        Meaning::function(terms, domain, values)
    }

    pub fn product(terms: &mut Terms, left: TermId, right: TermId) -> Meaning {
        let columns = [left, right].map(|set| terms.element_sort(set));
        if let (Op::SetSingleton, &[only]) = (terms.op(right), terms.arguments(right)) {
            let values = terms.lambda(columns[0], |_, _| only);
            return Meaning::function(terms, left, values);
        }
        let pairs = terms.rows(&columns, |terms, pair| {
            let both = [terms.contains(left, pair[0]), terms.contains(right, pair[1])];
            terms.all_of(&both)
        });
        pairs.into()
    }

    /// `p ⊗ q` if the two share their key, and else `p ∥ q`.
    pub fn paired(terms: &mut Terms, relations: [Meaning; 2], shares_key: bool, pair: SortId) -> Meaning {
        let columns = terms.sorts[pair].arguments.clone();
        let pairs = terms.rows(&columns, |terms, pair| {
            let keys = if shares_key { TermList::from_elem(pair[0], 2) } else { terms.fields(pair[0], 0) };
            let values = terms.fields(pair[1], 0);
            let both = [0, 1].map(|side| terms.relates(relations[side].term, &[keys[side], values[side]]));
            terms.all_of(&both)
        });
        pairs.into()
    }
}

pub fn listed(terms: &mut Terms, members: &[TermId], element: SortId) -> TermId {
    let sort = terms.sorts.set(element);
    let empty = terms.make(Op::SetEmpty, &[], sort);
    match members {
        [] => empty,
        [_] => terms.build(Op::SetSingleton, members),
        _ => terms.build(Op::SetInsert, &[members, &[empty]].concat()),
    }
}

/// That two values are equal. A variable keeps its equation, by which it can be eliminated.
pub fn equal(terms: &mut Terms, left: TermId, right: TermId) -> TermId {
    let is_built = |side: TermId| matches!(terms.op(side), Op::Lambda | Op::ConstArray);
    let is_variable = |side: TermId| matches!(terms.op(side), Op::Variable(_));
    if terms.sort(left) == terms.sort(right) && !is_built(left) && !is_built(right) {
        return terms.build(Op::Equal, &[left, right]);
    }
    if is_variable(left) || is_variable(right) {
        let sides = [left, right].map(|side| terms.as_pow(side));
        return terms.build(Op::Equal, &sides);
    }
    let inclusions = [[left, right], [right, left]].map(|sides| terms.on_sets(Op::SetSubset, &sides));
    terms.all_of(&inclusions)
}
