//! Small universes: members as Booleans, and sizes as cardinality constraints.
//!
//! Flows pay where sizes are large or unknown. Where many sets lie in one short list of elements, clause learning
//! over their members is far quicker. The same goes for quantifiers that relate several members of such sets.
//!
//! Invariant: a set is replaced only by the subsets of its support.

use super::families::{spell_out, unknown_sets};
use super::leaders::{Row, lex_leaders};
use super::naming::{Naming, name_elements};
use super::subsets::possible_subsets;
use super::supports::{Supports, supports};
use super::{Attempt, Refutation, Source};
use crate::base::collections::HashMap;
use crate::base::limits::Budget;
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Where fewer sets have one support, the regions are few.
const FEWEST_SETS: usize = 5;

/// Lowering the sets costs much, so the first search is not to be a short one.
const FIRST_EFFORT: u64 = 500_000;

type Within = HashMap<TermId, Rc<[TermId]>>;

/// The query, and the sets in it that have few possible elements.
struct Universe {
    formula: TermId,
    supports: Supports,
    refutation: Refutation,
}

/// For many sets in one universe.
pub(super) fn crowded(terms: &mut Terms, source: Source) -> Vec<Attempt> {
    Universe::of(terms, source).filter(Universe::is_crowded).map_or(Vec::new(), |it| it.encode(terms, source.budget))
}

/// For the other queries, whose quantifiers or sums may be beyond counting.
pub(super) fn sparse(terms: &mut Terms, source: Source) -> Vec<Attempt> {
    Universe::of(terms, source).filter(|it| !it.is_crowded()).map_or(Vec::new(), |it| it.encode(terms, source.budget))
}

impl Universe {
    /// The elements get numbers only if more sets then have a support, and by a guess only if many do.
    fn of(terms: &mut Terms, Source { conjuncts, lowered, budget }: Source) -> Option<Universe> {
        terms.sorts.has_sets().then_some(())?;
        let formula = terms.build(Op::And, conjuncts);
        let formula = spell_out(terms, formula);
        let sets = unknown_sets(terms, formula);
        let written = Universe {
            formula,
            supports: all_supports(terms, budget, lowered, &sets),
            refutation: Refutation::Checked,
        };
        let named = (written.supports.of_sets.len() < sets.len() && !written.is_crowded()).then(|| {
            let Naming { formula, is_guess } =
                name_elements(terms, formula).filter(|it| !it.is_guess || sets.len() >= FEWEST_SETS)?;
            let lowered = signature::rewriter(terms, budget, &mut Cache::default()).lower(formula, &Default::default());
            let refutation = if is_guess { Refutation::Void } else { Refutation::Unchecked };
            Some(Universe { formula, supports: all_supports(terms, budget, &[lowered], &sets), refutation })
        });
        let is_better = |named: &Universe| {
            named.is_crowded()
                || (named.refutation != Refutation::Void
                    && named.supports.of_sets.len() > written.supports.of_sets.len())
        };
        let best = named.flatten().filter(is_better).unwrap_or(written);
        (!best.supports.of_sets.is_empty()).then_some(best)
    }

    fn is_crowded(&self) -> bool {
        let mut crowds = HashMap::<_, usize>::default();
        self.supports.of_sets.iter().for_each(|(_, support)| *crowds.entry(support).or_default() += 1);
        crowds.values().any(|&crowd| crowd >= FEWEST_SETS)
    }

    /// The query over Booleans, first with its symmetries broken. That helps a refutation, and may hinder a model.
    fn encode(self, terms: &mut Terms, budget: &Budget) -> Vec<Attempt> {
        let Universe { formula, supports: Supports { of_sets, reasons }, refutation } = self;
        let (reasons, mut unions) = (terms.build(Op::And, &reasons), HashMap::default());
        let (mut plain, mut rows) = (Attempt { refutation, effort: FIRST_EFFORT, ..Vec::new().into() }, Vec::new());
        for (set, support) in of_sets {
            let flags: TermList = support.iter().map(|_| terms.fresh_constant("member", SortId::BOOL)).collect();
            let union = chosen(terms, terms.sort(set), &support, &flags);
            plain.formulas.push(terms.build(Op::Equal, &[set, union]));
            plain.objections.push(overflow(terms, reasons, set, &support));
            unions.insert(set, union);
            rows.push(Row { set, support, flags });
        }
        let subterms = terms.subterms(&[formula], |_| true);
        let supports = within(terms, budget, &subterms, &rows);
        let sums = sums(terms, &subterms, &supports);
        let by_flags = [sums, unions.clone()].into_iter().fold(formula, |formula, parts| terms.replace(formula, parts));
        let leaders = are_free(terms, by_flags, &rows).then(|| lex_leaders(terms, budget, by_flags, &rows)).flatten();
        let counters = counters(terms, &subterms, &supports);
        let formula = terms.replace(formula, counters);
        // The equation defines a constant, and no other term.
        unions.retain(|&set, _| !terms.is_constant(set));
        plain.formulas.push(terms.replace(formula, unions));
        let ordered = leaders.filter(|leaders| !leaders.is_empty()).map(|leaders| Attempt {
            refutation: refutation.min(Refutation::Unchecked),
            effort: FIRST_EFFORT,
            ..[&plain.formulas[..], &leaders].concat().into()
        });
        ordered.into_iter().chain([plain]).collect()
    }
}

/// With those of the sets of sets.
fn all_supports(terms: &mut Terms, budget: &Budget, lowered: &[TermId], sets: &[TermId]) -> Supports {
    let (mut found, cache) = (supports(terms, lowered, sets), &mut Cache::default());
    let rewriter = &mut signature::rewriter(terms, budget, cache);
    for &set in sets {
        let Some((subsets, reasons)) = possible_subsets(rewriter, lowered, set) else { continue };
        found.of_sets.push((set, subsets));
        found.reasons.extend(reasons);
    }
    found
}

/// Whether the sets can take any values that their flags give them: no two may be one cell, and `formula` does not
/// read their families elsewhere.
fn are_free(terms: &Terms, formula: TermId, rows: &[Row]) -> bool {
    let (used, mut families) = (terms.symbols_in(&[formula]), rows.iter().filter(|row| !terms.is_constant(row.set)));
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
        let (op, parts) = (rewriter.terms.op(term), rewriter.terms.argument_list(term));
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
        let (op, parts) = (terms.op(term), terms.argument_list(term));
        let (Op::Equal | Op::Less | Op::LessEqual, &[left, right]) = (op, &parts[..]) else { continue };
        let (size, numeral) = if terms.op(left) == Op::SetCard { (left, right) } else { (right, left) };
        let (Op::SetCard, &[set]) = (terms.op(size), terms.arguments(size)) else { continue };
        let (Some(elements), Some(bound)) = (supports.get(&set), terms.as_number(numeral)) else { continue };
        let Some(bound) = bound.to_usize().map(|bound| bound.min(elements.len() + 1)) else { continue };
        let members: Vec<TermId> =
            elements.iter().map(|&element| terms.build(Op::SetMember, &[element, set])).collect();
        let at_least = count_up(terms, &members, bound + 1);
        let (reaches, is_within) = (at_least[bound], terms.signed(at_least[bound + 1], false));
        let counter = match (op, size == left) {
            (Op::Equal, _) => terms.build(Op::And, &[reaches, is_within]),
            (Op::LessEqual, true) => is_within,
            (Op::LessEqual, false) => reaches,
            (_, true) => terms.signed(reaches, false),
            (_, false) => at_least[bound + 1],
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
