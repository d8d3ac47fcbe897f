//! Building the formulas that the search for a best model asks about.
//!
//! Invariant: they are well sorted, and in the language of the input, since models are checked against them.

use crate::base::collections::HashMap;
use crate::base::number::Number;
use crate::logic::term::{BitsOp, Op, SortId, TermId, TermList, Terms};

/// The bit-vector whose value `term` is, and whether `term` is the opposite of that.
pub fn as_word(terms: &Terms, term: TermId) -> Option<(TermId, bool)> {
    let (value, is_negated) = match (terms.op(term), terms.arguments(term)) {
        (Op::Subtract, &[value]) => (value, true),
        _ => (term, false),
    };
    (terms.op(value) == Op::Bits(BitsOp::ToNatural)).then(|| (terms.arguments(value)[0], is_negated))
}

/// `term op value`, over the reals unless both are integers.
pub fn compare(terms: &mut Terms, term: TermId, op: Op, value: &Number) -> TermId {
    if let Some(comparison) = compare_word(terms, term, op, value) {
        return comparison;
    }
    let is_mixed = terms.sort(term) == SortId::INT && !value.is_integer();
    let term = if is_mixed { terms.build(Op::ToReal, &[term]) } else { term };
    let value = terms.number(value.clone(), terms.sort(term));
    terms.build(op, &[term, value])
}

/// The bound on the value of a bit-vector, as a comparison of bit-vectors. None if it lies outside their range.
fn compare_word(terms: &mut Terms, term: TermId, op: Op, value: &Number) -> Option<TermId> {
    let (word, is_negated) = as_word(terms, term)?;
    let bound = if is_negated { -value } else { value.clone() };
    if !bound.is_integer() || bound != bound.truncated(terms.width(word)) {
        return None;
    }
    let bound = terms.bits(bound, terms.sort(word));
    let [small, large] = if is_negated { [bound, word] } else { [word, bound] };
    let (sides, truth) = match op {
        Op::Less => ([small, large], true),
        Op::LessEqual => ([large, small], false),
        _ => return None,
    };
    let is_below = terms.build(Op::Bits(BitsOp::Below), &sides);
    Some(terms.signed(is_below, truth))
}

/// A sum of multiples of terms of one sort.
pub fn combine<const COUNT: usize>(terms: &mut Terms, multiples: [(i32, TermId); COUNT]) -> TermId {
    let parts = multiples.map(|(weight, term)| {
        let weight = terms.number(Number::from(weight), terms.sort(term));
        terms.build(Op::Multiply, &[weight, term])
    });
    terms.build(Op::Add, &parts)
}

/// The conjunction or the disjunction of any number of formulas.
pub fn join(terms: &mut Terms, op: Op, parts: &[TermId]) -> TermId {
    match parts {
        [] => TermId::from_bool(op == Op::And),
        [only] => *only,
        _ => terms.build(op, parts),
    }
}

/// What each subterm of `roots` becomes when `change` is applied from the leaves up. Patterns are dropped.
pub fn rebuild(
    terms: &mut Terms,
    roots: &[TermId],
    mut change: impl FnMut(&mut Terms, TermId) -> TermId,
) -> HashMap<TermId, TermId> {
    let mut images: HashMap<TermId, TermId> = HashMap::default();
    for term in terms.subterms(roots, |_| true) {
        let mut arguments: TermList = terms.arguments(term).iter().map(|argument| images[argument]).collect();
        if let Op::Forall(count) | Op::Exists(count) = terms.op(term) {
            arguments.truncate(count as usize + 1);
        }
        let rebuilt = terms.make(terms.op(term), &arguments, terms.sort(term));
        images.insert(term, change(terms, rebuilt));
    }
    images
}
