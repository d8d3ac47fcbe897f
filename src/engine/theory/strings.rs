//! The codes of characters, and the numerals of numbers.
//!
//! A character is otherwise known only by its equalities. One whose code is asked for is tied to the literal that the
//! assignment makes it.
//!
//! Invariant: when no lemma is due, each character with a relevant code is in the class of the literal with that code.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::engine::smt::{Context, Effort, Outcome, Round, Rule, Snapshot, Theory};
use crate::logic::term::{Op, SeqOp, SortId, Sorts, TermId};

#[derive(Default)]
pub struct Strings {
    defined: HashSet<TermId>,
    /// The codes that have been relevant.
    codes: Vec<TermId>,
}

impl Theory for Strings {
    fn notify(&mut self, context: &mut Context, term: TermId) {
        match context.terms().op(term) {
            Op::Seq(SeqOp::Code) if self.defined.insert(term) => {
                self.codes.push(term);
                bound_code(context, term);
            }
            Op::Seq(SeqOp::FromInt) if self.defined.insert(term) => define_numeral(context, term),
            _ => {}
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        let codes = self.codes.iter().copied().filter(|&code| round.snapshot.find(code).is_some());
        match effort {
            Effort::Ground => codes.for_each(|code| follow_literal(context, round.snapshot, code)),
            Effort::Full => {
                let mut holders = HashMap::default();
                for code in codes {
                    let first = *holders.entry(round.snapshot.class(code)).or_insert(code);
                    identify(context, round.snapshot, [first, code]);
                }
            }
            Effort::Incomplete => {
                for code in codes {
                    let literal = context.rewriter.terms.bits(round.snapshot.number(code).clone(), SortId::CHARACTER);
                    tie_to_literal(context, code, literal);
                }
            }
            _ => {}
        }
        Ok(Outcome::Done)
    }
}

/// Code: it lies in the standard's range.
fn bound_code(context: &mut Context, code: TermId) {
    let [first, last] = [0, Sorts::CHARACTERS - 1].map(|end| context.rewriter.terms.integer(end));
    let is_inside = context.rewriter.between(first, code, last);
    context.lemma(Rule::Code, code, &[], is_inside);
}

fn follow_literal(context: &mut Context, snapshot: &Snapshot, code: TermId) {
    let character = context.terms().arguments(code)[0];
    if let Some(literal) = snapshot.label(snapshot.class(character))
        && context.terms().as_bits(literal) != Some(snapshot.number(code))
    {
        tie_to_literal(context, code, literal);
    }
}

/// Code: a character is a literal exactly when it has that literal's code.
fn tie_to_literal(context: &mut Context, code: TermId, literal: TermId) {
    let rewriter = &mut context.rewriter;
    let is_literal = rewriter.equal(rewriter.terms.arguments(code)[0], literal);
    let value = rewriter.code(literal);
    let has_value = rewriter.equal(code, value);
    let both = rewriter.iff(is_literal, has_value);
    context.lemma(Rule::Code, code, &[], both);
}

/// Code: two characters with one code are equal.
fn identify(context: &mut Context, snapshot: &Snapshot, codes: [TermId; 2]) {
    let [one, other] = codes.map(|code| context.terms().arguments(code)[0]);
    if snapshot.class(one) != snapshot.class(other) {
        let same_code = context.rewriter.equal(codes[0], codes[1]);
        let same = context.rewriter.equal(one, other);
        context.lemma(Rule::Code, codes[1], &[same_code], same);
    }
}

/// Numeral: that of a negative number is empty. Any other spells its number, and has one digit if that is below ten, and
/// else no zero in front.
fn define_numeral(context: &mut Context, numeral: TermId) {
    let rewriter = &mut context.rewriter;
    let number = rewriter.terms.arguments(numeral)[0];
    let [zero, one, ten] = [0, 1, 10].map(|number| rewriter.terms.integer(number));
    let length = rewriter.length(numeral);
    let value = rewriter.decimal_value(numeral);
    let first = rewriter.item(numeral, zero);
    let first = rewriter.digit(first);
    let is_small = rewriter.less(number, ten);
    let shapes = [rewriter.equal(length, one), rewriter.less(zero, first)];
    let spells = [rewriter.equal(value, number), rewriter.ite(is_small, shapes[0], shapes[1])];
    let spells = rewriter.and(&spells);
    let is_negative = rewriter.less(number, zero);
    let is_empty = rewriter.equal(length, zero);
    let conclusion = rewriter.ite(is_negative, is_empty, spells);
    context.lemma(Rule::Numeral, numeral, &[], conclusion);
}
