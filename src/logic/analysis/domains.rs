//! The values that some facts leave to an integer term, such as a constant, a cell or the size of a set.
//!
//! Invariant: a domain holds every value that the facts allow.

use super::bounds::integer_bounds;
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId, Terms};

#[derive(Default)]
pub struct Domains {
    /// An upper bound on a term under `true`, and on its opposite under `false`.
    bounds: HashMap<(TermId, bool), Number>,
    /// The values of a term for which a fact lists them, ascending.
    options: HashMap<TermId, Vec<Number>>,
}

impl Domains {
    pub fn of(terms: &Terms, facts: &[TermId]) -> Domains {
        let mut domains = Domains::default();
        let mut gaps = Vec::new();
        for &fact in facts {
            let Some((term, mut values)) = listed_values(terms, fact) else {
                gaps.extend(integer_bounds(terms, fact).into_iter().map(|bound| bound.gap));
                continue;
            };
            let above = |value: &Number| terms.linear(term).plus(&Number::MINUS_ONE, &Linear::constant(value.clone()));
            gaps.extend([above(&values[0]).times(&Number::MINUS_ONE), above(&values[values.len() - 1])]);
            if let Some(known) = domains.options.get(&term) {
                values.retain(|value| known.binary_search(value).is_ok());
            }
            domains.options.insert(term, values);
        }
        for _ in 0..tuning().domain_rounds {
            gaps.iter().for_each(|gap| domains.narrow(gap));
        }
        domains
    }

    /// Since `gap` is at most zero, the bounds on all its terms but one bound that one.
    fn narrow(&mut self, gap: &Linear<TermId>) {
        let room =
            |(term, factor): &(TermId, Number)| Some(self.bounds.get(&(*term, factor.is_negative()))? * factor.abs());
        let rooms: Vec<Option<Number>> = gap.terms().iter().map(room).collect();
        let missing = rooms.iter().filter(|room| room.is_none()).count();
        let total = rooms.iter().flatten().fold(-&gap.constant, |total, room| total + room);
        for ((term, factor), own) in gap.terms().iter().zip(rooms) {
            if missing == usize::from(own.is_none()) {
                let bound = ((&total - own.unwrap_or_default()) / factor.abs()).floor();
                let known = self.bounds.entry((*term, factor.is_positive())).or_insert_with(|| bound.clone());
                *known = bound.min(known.clone());
            }
        }
    }

    pub fn least(&self, term: TermId) -> Option<Number> {
        self.bounds.get(&(term, false)).map(|opposite| -opposite)
    }

    pub fn greatest(&self, term: TermId) -> Option<Number> {
        self.bounds.get(&(term, true)).cloned()
    }

    /// The one value that `term` can have.
    pub fn value(&self, term: TermId) -> Option<Number> {
        self.least(term).filter(|least| self.greatest(term).as_ref() == Some(least))
    }

    /// The values of an integer, or the positions of an enumeration's constructors, if they are few.
    pub fn values(&self, terms: &Terms, term: TermId) -> Option<Vec<i64>> {
        if terms.sort(term) != SortId::INT {
            return Some((0..terms.sorts.enumeration_size(terms.sort(term))? as i64).collect());
        }
        let short = |end: Number| end.to_i64().filter(|&end| i32::try_from(end).is_ok());
        let range = short(self.least(term)?)?..=short(self.greatest(term)?)?;
        let values: Vec<i64> = match self.options.get(&term) {
            Some(options) => options.iter().filter_map(Number::to_i64).filter(|value| range.contains(value)).collect(),
            None if range.end() - range.start() < tuning().domain_values as i64 => range.collect(),
            None => return None,
        };
        (values.len() <= tuning().domain_values).then_some(values)
    }

    /// The term of `sort` for one of the [`Domains::values`].
    pub fn literal(terms: &mut Terms, value: i64, sort: SortId) -> TermId {
        if sort == SortId::INT { terms.integer(value) } else { terms.make(Op::Construct(value as u32), &[], sort) }
    }
}

/// The integer term and its ascending values, if `literal` says that it is one of some numerals.
fn listed_values(terms: &Terms, literal: TermId) -> Option<(TermId, Vec<Number>)> {
    let (formula, truth) = terms.unsigned(literal);
    if !matches!((terms.op(formula), truth), (Op::Or, true) | (Op::And, false) | (Op::Ite, _) | (Op::SetMember, true)) {
        return None;
    }
    let mut subject = None;
    let mut values = Vec::new();
    let mut pending = vec![(formula, truth)];
    let mut seen = HashSet::default();
    while let Some((option, truth)) = pending.pop() {
        match (terms.op(option), terms.arguments(option), truth) {
            _ if !seen.insert((option, truth)) => {}
            (Op::Not, &[inner], _) => pending.push((inner, !truth)),
            // Membership in a long list is a binary search.
            (Op::Or, parts, true) | (Op::And, parts, false) | (Op::Ite, [_, parts @ ..], _) => {
                pending.extend(parts.iter().map(|&part| (part, truth)))
            }
            (Op::Equal, &[term, numeral] | &[numeral, term], true)
                if terms.sort(term) == SortId::INT
                    && terms.as_number(numeral).is_some()
                    && *subject.get_or_insert(term) == term =>
            {
                values.push(terms.as_number(numeral)?.clone());
            }
            (Op::SetMember, &[term, set], true)
                if terms.sort(term) == SortId::INT && *subject.get_or_insert(term) == term =>
            {
                for part in terms.union_parts(set).into_iter().filter(|&part| terms.op(part) != Op::SetEmpty) {
                    values.push(terms.as_number(part)?.clone());
                }
            }
            _ => return None,
        }
    }
    values.sort_unstable();
    values.dedup();
    subject.filter(|_| !values.is_empty()).map(|subject| (subject, values))
}
