//! Sets with small supports as Booleans, and their sizes as cardinality constraints.
//!
//! Invariant: a set is replaced only by the subsets of its support.

use super::supports::Supports;
use crate::base::collections::HashMap;
use crate::base::limits::Budget;
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use crate::solver::symmetry::leaders::{Row, lex_leaders};
use std::collections::BTreeSet;
use std::rc::Rc;

type Within = HashMap<TermId, Rc<[TermId]>>;

#[derive(Default)]
pub struct Encoding {
    pub formulas: Vec<TermId>,
    /// Constraints that break its symmetries.
    pub leaders: Vec<TermId>,
    /// For each set, that it leaves its support in spite of the reasons.
    pub overflows: Vec<TermId>,
}

pub fn encode(terms: &mut Terms, budget: &Budget, formula: TermId, supports: Supports) -> Encoding {
    let reasons = terms.build(Op::And, &supports.reasons);
    let mut encoding = Encoding::default();
    let mut unions = HashMap::default();
    let mut rows = Vec::new();
    for (set, support) in supports.of_sets {
        let flags: TermList = support.iter().map(|_| terms.fresh_constant("member", SortId::BOOL)).collect();
        let union = chosen(terms, terms.sort(set), &support, &flags);
        encoding.formulas.push(terms.build(Op::Equal, &[set, union]));
        encoding.overflows.push(overflow(terms, reasons, set, &support));
        unions.insert(set, union);
        rows.push(Row { set, support, flags });
    }
    let subterms = terms.subterms(&[formula], |_| true);
    let supports = within(terms, budget, &subterms, &rows);
    let sums = sums(terms, &subterms, &supports);
    let by_flags = [sums, unions.clone()].into_iter().fold(formula, |formula, parts| terms.replace(formula, parts));
    if are_free(terms, by_flags, &rows) {
        encoding.leaders = lex_leaders(terms, budget, by_flags, &rows).unwrap_or_default();
    }
    let counters = counters(terms, &subterms, &supports);
    let formula = terms.replace(formula, counters);
    // The equation defines a constant, and no other term.
    unions.retain(|&set, _| !terms.is_constant(set));
    encoding.formulas.push(terms.replace(formula, unions));
    encoding
}

/// Whether the sets can take any values that their flags give them: no two may be one cell, and `formula` does not
/// read their families elsewhere.
fn are_free(terms: &Terms, formula: TermId, rows: &[Row]) -> bool {
    let used = terms.symbols_in(&[formula]);
    let mut families = rows.iter().filter(|row| !terms.is_constant(row.set));
    families.all(|row| matches!(terms.symbols_in(&[row.set])[..], [family] if used.binary_search(&family).is_err()))
}

/// The set of those `elements` whose flags are true.
fn chosen(terms: &mut Terms, sort: SortId, elements: &[TermId], flags: &[TermId]) -> TermId {
    let empty = terms.make(Op::SetEmpty, &[], sort);
    let piece = |(&element, &is_in): (&TermId, &TermId)| {
        let only = terms.build(Op::SetSingleton, &[element]);
        terms.build(Op::Ite, &[is_in, only, empty])
    };
    let pieces: TermList = elements.iter().zip(flags).map(piece).chain([empty]).collect();
    terms.build(Op::SetUnion, &pieces)
}

/// That `set` leaves its support in spite of the reasons.
fn overflow(terms: &mut Terms, reasons: TermId, set: TermId, support: &[TermId]) -> TermId {
    let empty = terms.make(Op::SetEmpty, &[], terms.sort(set));
    let listed = terms.build(Op::SetInsert, &[support, &[empty]].concat());
    let is_within = terms.build(Op::SetSubset, &[set, listed]);
    let leaves = terms.signed(is_within, false);
    terms.build(Op::And, &[reasons, leaves])
}

/// For each set among `subterms` whose possible members follow from those of the `rows`, these members.
fn within(terms: &mut Terms, budget: &Budget, subterms: &[TermId], rows: &[Row]) -> Within {
    let mut supports: Within = rows.iter().map(|row| (row.set, row.support[..].into())).collect();
    let cache = &mut Cache::default();
    let rewriter = &mut signature::rewriter(terms, budget, cache);
    for &term in subterms {
        let op = rewriter.terms.op(term);
        let parts = rewriter.terms.argument_list(term);
        let of = |part: &TermId| supports.get(part).cloned();
        let support = match op {
            _ if !rewriter.terms.is_ground(term) => None,
            Op::SetUnion => of(&parts[0]).filter(|first| parts.iter().all(|part| supports.get(part) == Some(first))),
            Op::SetInter => parts.iter().filter_map(of).min_by_key(|support| support.len()),
            Op::SetMinus | Op::RelRres | Op::RelRares => of(&parts[0]),
            Op::SetFilter | Op::RelDres | Op::RelDares => of(&parts[1]),
            Op::SetMap => of(&parts[1]).and_then(|all| image(rewriter, &all, |terms, it| terms.apply(parts[0], it))),
            Op::RelDom | Op::RelRan => of(&parts[0])
                .and_then(|all| image(rewriter, &all, |terms, it| terms.fields(it, 0)[usize::from(op == Op::RelRan)])),
            _ => None,
        };
        supports.extend(support.map(|support| (term, support)));
    }
    supports
}

/// The values of `function` on `elements`, if they are numerals, so that no two are equal.
fn image(
    rewriter: &mut Rewriter,
    elements: &[TermId],
    function: impl Fn(&mut Terms, TermId) -> TermId,
) -> Option<Rc<[TermId]>> {
    let value = |&element: &TermId| {
        let written = function(rewriter.terms, element);
        Some(rewriter.lower(written, &Default::default())).filter(|&value| rewriter.terms.as_number(value).is_some())
    };
    let values: BTreeSet<TermId> = elements.iter().map(value).collect::<Option<_>>()?;
    Some(values.into_iter().collect())
}

/// For each size of such a set, the sum over its possible members. Unlike a counter, that favours no order of them.
fn sums(terms: &mut Terms, subterms: &[TermId], supports: &Within) -> HashMap<TermId, TermId> {
    let [zero, one] = [0, 1].map(|number| terms.integer(number));
    let sum = |&size: &TermId| {
        let (Op::SetCard, &[set]) = (terms.op(size), terms.arguments(size)) else { return None };
        let summand = |&element: &TermId| {
            let is_in = terms.build(Op::SetMember, &[element, set]);
            terms.build(Op::Ite, &[is_in, one, zero])
        };
        let summands: TermList = supports.get(&set)?.iter().map(summand).collect();
        Some((size, terms.build(Op::Add, &summands)))
    };
    subterms.iter().filter_map(sum).collect()
}

/// A unary counter for each comparison of a numeral with the size of such a set.
fn counters(terms: &mut Terms, subterms: &[TermId], supports: &Within) -> HashMap<TermId, TermId> {
    let mut counters = HashMap::default();
    for &term in subterms {
        let Some(Comparison { gap, relation, sort: SortId::INT }) = Comparison::of(terms, term) else { continue };
        let &[(size, ref sign)] = gap.terms() else { continue };
        let (Op::SetCard, &[set]) = (terms.op(size), terms.arguments(size)) else { continue };
        let (Some(elements), Some(bound)) = (supports.get(&set), (-&gap.constant * sign).to_usize()) else { continue };
        let bound = bound.min(elements.len() + 1);
        let members: Vec<TermId> =
            elements.iter().map(|&element| terms.build(Op::SetMember, &[element, set])).collect();
        let at_least = count_up(terms, &members, bound + 1);
        let is_within = terms.signed(at_least[bound + 1], false);
        let counter = match relation {
            Relation::Equal => terms.build(Op::And, &[at_least[bound], is_within]),
            _ if sign.is_positive() => is_within,
            _ => at_least[bound],
        };
        counters.insert(term, counter);
    }
    counters
}

/// For each number up to `most`, that at least so many of the flags are true. This is Sinz's sequential counter.
fn count_up(terms: &mut Terms, flags: &[TermId], most: usize) -> Vec<TermId> {
    let mut at_least: Vec<TermId> = (0..=most).map(|count| TermId::from_bool(count == 0)).collect();
    for (&flag, count) in flags.iter().flat_map(|flag| (1..=most).rev().map(move |count| (flag, count))) {
        let rises = terms.build(Op::And, &[flag, at_least[count - 1]]);
        at_least[count] = terms.build(Op::Or, &[at_least[count], rises]);
    }
    at_least
}
