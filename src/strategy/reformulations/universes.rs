//! Small universes: members as Booleans, and sizes as cardinality constraints.
//!
//! Flows pay where sizes are large or unknown. Where many sets lie in one short list of elements, clause learning
//! over their members is far quicker. The same goes for quantifiers that relate several members of such sets.
//!
//! Invariant: a set is replaced only by the subsets of its support.

use super::families::{spell_out, unknown_sets};
use super::supports::{Supports, supports};
use super::{Attempt, Source};
use crate::collections::HashMap;
use crate::term::{Op, SortId, TermId, TermList, Terms};

/// Where fewer sets have one support, the regions are few.
const FEWEST_SETS: usize = 5;

/// The query over Booleans.
struct Encoding {
    attempt: Attempt,
    /// The members of each of the sets that have the commonest support.
    rows: Vec<TermList>,
}

/// For many sets in one universe.
pub(super) fn crowded(terms: &mut Terms, source: Source) -> Vec<Attempt> {
    encode(terms, source, true).into_iter().map(|encoding| encoding.attempt).collect()
}

/// For the other queries, whose quantifiers or sums may be beyond counting.
pub(super) fn sparse(terms: &mut Terms, source: Source) -> Vec<Attempt> {
    encode(terms, source, false).into_iter().map(|encoding| encoding.attempt).collect()
}

/// If the sets are interchangeable, and the elements too, some model has both in lexicographic order (Flener and
/// others). That is only guessed, so only a model counts.
pub(super) fn in_order(terms: &mut Terms, source: Source) -> Vec<Attempt> {
    let Some(Encoding { mut attempt, rows }) = encode(terms, source, true) else { return Vec::new() };
    let columns: Vec<TermList> =
        (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect();
    for pair in rows.windows(2).chain(columns.windows(2)) {
        attempt.formulas.push(pair[0].iter().zip(&pair[1]).rfold(TermId::TRUE, |rest, (&earlier, &later)| {
            let same = terms.build(Op::Equal, &[earlier, later]);
            terms.build(Op::Ite, &[same, rest, earlier])
        }));
    }
    vec![attempt]
}

fn encode(terms: &mut Terms, Source { conjuncts, lowered }: Source, is_crowded: bool) -> Option<Encoding> {
    let all = terms.build(Op::And, conjuncts);
    let all = spell_out(terms, all);
    let sets = unknown_sets(terms, all);
    let Supports { of_sets: supports, reasons } = supports(terms, lowered, &sets);
    let mut crowds = HashMap::<_, usize>::default();
    supports.iter().for_each(|(_, support)| *crowds.entry(support).or_default() += 1);
    let (universe, crowd) = crowds.into_iter().max_by_key(|&(support, crowd)| (crowd, support))?;
    ((crowd >= FEWEST_SETS) == is_crowded).then_some(())?;
    let mut encoding = Encoding { attempt: Vec::new().into(), rows: Vec::new() };
    let reasons = terms.build(Op::And, &reasons);
    let mut unions = HashMap::default();
    for (set, support) in &supports {
        let row: TermList = support.iter().map(|_| terms.fresh_constant("member", SortId::BOOL)).collect();
        let union = chosen(terms, terms.sort(*set), support, &row);
        encoding.attempt.formulas.push(terms.build(Op::Equal, &[*set, union]));
        encoding.attempt.objections.push(overflow(terms, reasons, *set, support));
        // The equation defines a constant, and no other term.
        unions.extend((!terms.is_constant(*set)).then_some((*set, union)));
        encoding.rows.extend((support == universe).then_some(row));
    }
    let counters = counters(terms, all, supports.iter().map(|(set, support)| (*set, &support[..])).collect());
    let all = terms.replace(all, counters);
    encoding.attempt.formulas.push(terms.replace(all, unions));
    Some(encoding)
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

/// A unary counter for each comparison of a numeral with the size of a set that lies within one of the `supports`.
fn counters(terms: &mut Terms, root: TermId, mut supports: HashMap<TermId, &[TermId]>) -> HashMap<TermId, TermId> {
    let mut counters = HashMap::default();
    for term in terms.subterms(&[root], |_| true) {
        let (op, parts) = (terms.op(term), terms.argument_list(term));
        let of = |part: &TermId| supports.get(part).copied();
        let support = match op {
            Op::SetUnion => of(&parts[0]).filter(|&first| parts.iter().all(|part| of(part) == Some(first))),
            Op::SetInter => parts.iter().filter_map(of).min_by_key(|support| support.len()),
            Op::SetMinus => of(&parts[0]),
            Op::SetFilter => of(&parts[1]),
            _ => None,
        };
        supports.extend(support.filter(|_| terms.is_ground(term)).map(|support| (term, support)));
        let (Op::Equal | Op::Less | Op::LessEqual, &[left, right]) = (op, &parts[..]) else { continue };
        let (size, numeral) = if terms.op(left) == Op::SetCard { (left, right) } else { (right, left) };
        let (Op::SetCard, &[set]) = (terms.op(size), terms.arguments(size)) else { continue };
        let (Some(elements), Some(bound)) = (supports.get(&set), terms.as_number(numeral)) else { continue };
        let Some(bound) = bound.to_usize().filter(|&bound| bound <= elements.len()) else { continue };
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
