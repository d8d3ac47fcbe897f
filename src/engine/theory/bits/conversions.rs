//! Words as integers.
//!
//! A word's number is first an unknown in its range, tied to the numbers of its parts and to the comparisons of
//! words. It is tied to the bits only if an assignment gets it wrong, since the simplex is slow on such sums.
//!
//! Invariant: once a side of a comparison has a number, the comparison has its twin on numbers.

use crate::base::collections::{HashMap, HashSet};
use crate::base::number::Number;
use crate::engine::smt::{Context, Rule};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{BitsOp, Op, SortId, TermId};

#[derive(Default)]
pub struct Conversions {
    /// The words that have a number.
    converted: HashSet<TermId>,
    /// The comparisons that wait for one of their sides to get one.
    waiting: HashMap<TermId, Vec<TermId>>,
}

impl Conversions {
    pub fn add_comparison(&mut self, context: &mut Context, atom: TermId) {
        let sides = context.terms().argument_list(atom);
        if sides.iter().any(|side| self.converted.contains(side)) {
            return compare_numbers(context, atom);
        }
        sides.into_iter().for_each(|side| self.waiting.entry(side).or_default().push(atom));
    }

    /// Conversion: a word's number is in range, and follows from those of its parts where the operator has a twin.
    pub fn add_number(&mut self, context: &mut Context, natural: TermId) {
        let rewriter = &mut context.rewriter;
        let word = rewriter.terms.arguments(natural)[0];
        let (zero, most) = (
            rewriter.terms.integer(0),
            rewriter.terms.integer(Number::power_of_two(rewriter.terms.width(word)) - Number::ONE),
        );
        let value = from_parts(rewriter, word).unwrap_or(natural);
        let facts = [rewriter.between(zero, natural, most), rewriter.equal(natural, value)];
        let all = rewriter.and(&facts);
        context.lemma(Rule::Conversion, natural, &[], all);
        self.converted.insert(word);
        self.waiting.remove(&word).into_iter().flatten().for_each(|atom| compare_numbers(context, atom));
    }
}

fn number(rewriter: &mut Rewriter, word: TermId) -> TermId {
    rewriter.word(BitsOp::ToNatural, &[word])
}

fn from_parts(rewriter: &mut Rewriter, word: TermId) -> Option<TermId> {
    let parts = rewriter.terms.argument_list(word);
    let width = rewriter.terms.width(word);
    let linear = rewriter.word_linear(word);
    let last = parts.last().and_then(|&last| rewriter.terms.as_bits(last)).cloned();
    let power = |exponent: &Number| {
        Number::power_of_two(exponent.to_usize().map_or(width, |exponent| exponent.min(width as usize) as u32))
    };
    let (factor, divisor) = match (rewriter.terms.op(word), last) {
        (Op::Bits(BitsOp::Extract(_, low)), _) => (Number::ONE, Number::power_of_two(low.into())),
        (Op::Bits(BitsOp::Lshr), Some(distance)) => (Number::ONE, power(&distance)),
        (Op::Bits(BitsOp::Shl), Some(distance)) => (power(&distance), Number::ONE),
        (Op::Bits(BitsOp::Udiv), Some(divisor)) if !divisor.is_zero() => (Number::ONE, divisor),
        (Op::Ite, _) => {
            let (then, otherwise) = (number(rewriter, parts[1]), number(rewriter, parts[2]));
            return Some(rewriter.ite(parts[0], then, otherwise));
        }
        _ if linear.coefficient(word).is_some() => return None,
        _ => {
            let parts: Vec<_> =
                linear.terms().iter().map(|(part, factor)| (factor.clone(), number(rewriter, *part))).collect();
            let whole = rewriter.weighted_sum(parts.into_iter(), linear.constant.clone(), SortId::INT);
            return Some(rewriter.wrapped(whole, width));
        }
    };
    let whole = number(rewriter, parts[0]);
    let quotient = rewriter.quotient(whole, &divisor);
    let scaled = rewriter.weighted_sum([(factor, quotient)].into_iter(), Number::ZERO, SortId::INT);
    Some(rewriter.wrapped(scaled, width))
}

/// Conversion: words compare as their numbers do.
fn compare_numbers(context: &mut Context, atom: TermId) {
    let sides = [0, 1].map(|side| context.terms().arguments(atom)[side]);
    let rewriter = &mut context.rewriter;
    let [left, right] = sides.map(|side| number(rewriter, side));
    let twin =
        if rewriter.terms.op(atom) == Op::Equal { rewriter.equal(left, right) } else { rewriter.less(left, right) };
    let same = rewriter.iff(atom, twin);
    context.lemma(Rule::Conversion, atom, &[], same);
}

/// Conversion: a word's number is the sum of its bits' weights.
pub fn tie_to_bits(context: &mut Context, natural: TermId) {
    let rewriter = &mut context.rewriter;
    let zero = rewriter.terms.integer(0);
    let one = rewriter.terms.integer(1);
    let word = rewriter.terms.arguments(natural)[0];
    let digits: Vec<TermId> = rewriter.blast(word).iter().map(|&bit| rewriter.ite(bit, one, zero)).collect();
    let sum = rewriter.weighted_sum((0..).map(Number::power_of_two).zip(digits), Number::ZERO, SortId::INT);
    let same = rewriter.equal(natural, sum);
    context.lemma(Rule::Conversion, natural, &[], same);
}

/// Conversion: a word with a certain number is that number's word. The search is steered there, so that it
/// seldom needs the bits.
pub fn try_literal(context: &mut Context, natural: TermId, value: &Number) {
    let rewriter = &mut context.rewriter;
    let word = rewriter.terms.arguments(natural)[0];
    let literal = rewriter.terms.bits(value.clone(), rewriter.terms.sort(word));
    let numeral = rewriter.terms.integer(value.clone());
    let (premise, conclusion) = (rewriter.equal(natural, numeral), rewriter.equal(word, literal));
    if context.lemma(Rule::Conversion, natural, &[premise], conclusion) {
        context.assume_softly(premise);
    }
}

/// Conversion: the word for an integer has its remainder for a number.
pub fn define_wrapped(context: &mut Context, word: TermId, width: u32) {
    let rewriter = &mut context.rewriter;
    let (natural, wrapped) = (
        rewriter.terms.build(Op::Bits(BitsOp::ToNatural), &[word]),
        rewriter.wrapped(rewriter.terms.arguments(word)[0], width),
    );
    let same = rewriter.equal(natural, wrapped);
    context.lemma(Rule::Conversion, word, &[], same);
}
