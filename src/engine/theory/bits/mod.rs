//! Bit-vectors, by bit-blasting on demand.
//!
//! An atom gets its circuit when it is encoded. A costly operator is a function like any other until an assignment
//! gets its result wrong. The e-graph sees words whole, and the two views are compared at full assignments.
//!
//! Invariant: when no lemma is left to add, the words of one class have the same bits, and every operator has its
//! result.

mod conversions;

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::candidate::Recipe;
use crate::engine::smt::{Class, Context, Effort, Outcome, Round, Rule, Snapshot, Theory};
use crate::logic::model::Value;
use crate::logic::term::{BitsOp, Op, TermId};

#[derive(Default)]
pub struct BitVectors {
    has_words: bool,
    conversions: conversions::Conversions,
    /// How often each number of a word was wrong.
    misses: HashMap<TermId, u32>,
    /// The words that are no leaves, and whose bit atoms are tied to their circuits.
    tied: HashSet<TermId>,
    /// The value of each class that has bits, in the round in hand.
    values: HashMap<Class, Number>,
}

impl Theory for BitVectors {
    fn register(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        let parts = context.terms().argument_list(term);
        self.has_words |= terms.width(term) > 0 || parts.iter().any(|&part| terms.width(part) > 0);
        match terms.op(term) {
            _ if !self.has_words => {}
            Op::Equal | Op::Bits(BitsOp::Below) if terms.width(parts[0]) > 0 => {
                define_atom(context, term);
                self.conversions.add_comparison(context, term);
            }
            Op::Bits(BitsOp::ToNatural) => {
                self.conversions.add_number(context, term);
                self.tie(context, parts[0]);
            }
            Op::Bits(BitsOp::FromInteger(width)) => conversions::define_wrapped(context, term, width),
            Op::Bits(op @ (BitsOp::Udiv | BitsOp::Urem)) if context.rewriter.is_costly(term) => {
                bound_division(context, op, term);
                parts.into_iter().for_each(|part| self.tie(context, part));
            }
            Op::Bits(_) if !context.rewriter.is_costly(term) => {}
            _ if context.is_application(term) => parts.into_iter().for_each(|part| self.tie(context, part)),
            _ => {}
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if effort == Effort::Ground && self.has_words {
            self.compare_classes(context, round.snapshot);
            self.correct_numbers(context, round.snapshot);
            self.blast_wrong_results(context, round.snapshot);
        }
        Ok(Outcome::Done)
    }

    fn give_known_values(&self, context: &Context, snapshot: &Snapshot, recipe: &mut Recipe) {
        for word in snapshot.representatives().filter(|&term| self.has_words && context.terms().width(term) > 0) {
            let class = snapshot.class(word);
            recipe.values.insert(class, Value::Bits(self.values.get(&class).cloned().unwrap_or_default()));
        }
    }
}

impl BitVectors {
    /// Makes the bits of a word readable, since a function is applied to it.
    fn tie(&mut self, context: &mut Context, word: TermId) {
        let rewriter = &mut context.rewriter;
        if rewriter.terms.width(word) > 0
            && rewriter.terms.as_bits(word).is_none()
            && !rewriter.is_leaf_word(word)
            && self.tied.insert(word)
        {
            let bits = rewriter.blast(word);
            state_bits(context, word, &bits);
        }
    }

    fn value(&self, context: &mut Context, word: TermId) -> Option<Number> {
        if let Some(literal) = context.terms().as_bits(word) {
            return Some(literal.clone());
        }
        let has_bits =
            self.tied.contains(&word) || (context.rewriter.is_leaf_word(word) && context.rewriter.is_blasted(word));
        has_bits
            .then(|| Number::from_bits(context.rewriter.bit_atoms(word).into_iter().map(|bit| context.is_true(bit))))
    }

    /// Where congruence joins words with different bits, their equality becomes an atom.
    fn compare_classes(&mut self, context: &mut Context, snapshot: &Snapshot) {
        let mut firsts: HashMap<Class, (TermId, Number)> = HashMap::default();
        for &word in snapshot.relevant.iter().filter(|&&term| context.terms().width(term) > 0).collect::<Vec<_>>() {
            let Some(value) = self.value(context, word) else { continue };
            let first = firsts.entry(snapshot.class(word)).or_insert_with(|| (word, value.clone()));
            if first.1 != value {
                context.split_equality(word, first.0);
            }
        }
        self.values = firsts.into_iter().map(|(class, first)| (class, first.1)).collect();
    }

    /// A word that has no bits takes its number's.
    fn correct_numbers(&mut self, context: &mut Context, snapshot: &Snapshot) {
        let naturals =
            snapshot.tables().filter(|table| table.0.0 == Op::Bits(BitsOp::ToNatural)).flat_map(|table| table.1);
        for &natural in naturals {
            let word = context.terms().arguments(natural)[0];
            let number = snapshot.number(natural);
            if self.values.entry(snapshot.class(word)).or_insert_with(|| number.clone()) != number {
                let misses = self.misses.entry(natural).or_default();
                *misses += 1;
                if *misses <= tuning().word_misses {
                    conversions::try_literal(context, natural, number)
                } else {
                    conversions::tie_to_bits(context, natural)
                }
            }
        }
    }

    fn blast_wrong_results(&mut self, context: &mut Context, snapshot: &Snapshot) {
        let value = |word: TermId| self.values.get(&snapshot.class(word)).cloned().unwrap_or_default();
        for &word in snapshot.relevant.iter().filter(|&&term| context.rewriter.is_costly(term)).collect::<Vec<_>>() {
            let (Op::Bits(op), &[left, right]) = (context.terms().op(word), context.terms().arguments(word)) else {
                continue;
            };
            let result = match (op, value(left), value(right)) {
                (BitsOp::Mul, left, right) => left * right,
                (BitsOp::Udiv, _, right) if right.is_zero() => Number::MINUS_ONE,
                (BitsOp::Udiv, left, right) => left.div_euclid(&right),
                (_, left, right) if right.is_zero() => left,
                (_, left, right) => left.rem_euclid(&right),
            };
            if result.truncated(context.terms().width(word)) != value(word) {
                let _ = context.rewriter.blast(word);
                let bits = context.rewriter.circuit(op, &[left, right]);
                state_bits(context, word, &bits);
            }
        }
    }
}

/// Blast: each bit of a word is the output of its circuit.
fn state_bits(context: &mut Context, word: TermId, bits: &[TermId]) {
    let atoms = context.rewriter.bit_atoms(word);
    let same = context.rewriter.same_bits(&atoms, bits);
    context.lemma(Rule::Blast, word, &[], same);
}

/// Blast: an atom is the output of its circuit.
fn define_atom(context: &mut Context, atom: TermId) {
    let sides = [0, 1].map(|side| context.terms().arguments(atom)[side]);
    let rewriter = &mut context.rewriter;
    let output = if rewriter.terms.op(atom) == Op::Equal {
        let [left, right] = sides.map(|side| rewriter.blast(side));
        rewriter.same_bits(&left, &right)
    } else {
        rewriter.circuit(BitsOp::Below, &sides)[0]
    };
    let same = rewriter.iff(atom, output);
    context.lemma(Rule::Blast, atom, &[], same);
}

/// Blast: a remainder is at most the dividend, and below a divisor that is not zero. A quotient by such a divisor is at
/// most the dividend. By zero they are the dividend, and all ones.
fn bound_division(context: &mut Context, op: BitsOp, result: TermId) {
    let sort = context.terms().sort(result);
    let rewriter = &mut context.rewriter;
    let &[dividend, divisor] = rewriter.terms.arguments(result) else { return };
    let zero = rewriter.terms.bits(Number::ZERO, sort);
    let ones = rewriter.terms.bits(Number::MINUS_ONE, sort);
    let by_zero = rewriter.equal(divisor, zero);
    let exceeds = rewriter.word(BitsOp::Below, &[dividend, result]);
    let is_small = if op == BitsOp::Urem { rewriter.word(BitsOp::Below, &[result, divisor]) } else { TermId::TRUE };
    let fixed = rewriter.equal(result, if op == BitsOp::Urem { dividend } else { ones });
    let bounded = rewriter.and_not(is_small, exceeds);
    let fact = rewriter.ite(by_zero, fixed, bounded);
    context.lemma(Rule::Blast, result, &[], fact);
}
