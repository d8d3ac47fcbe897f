//! A hyperplane between a vector and a cone, by linear programming.
//!
//! Invariant: normals come from a finite stock, the simplest first, since a proof mostly needs one with a few
//! small entries, and an endless stock would let an assignment dodge each lemma by a hair.

use crate::base::limits::{Reason, within_reach};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// The sums of the entries' sizes that are tried in turn.
const NORMS: [i64; 5] = [1, 2, 3, 4, 8];

/// The bounds that the formulas may put on a weight.
pub fn numerals(terms: &Terms, formulas: &[TermId]) -> Vec<Number> {
    let parts = terms.subterms(formulas, |_| true);
    let numerals = parts.into_iter().filter_map(|part| terms.as_number(part)).take(tuning().hyperplane_numerals);
    let mut near: Vec<Number> = numerals.flat_map(|numeral| [numeral.floor(), numeral.floor() + Number::ONE]).collect();
    near.extend(near.clone().into_iter().map(|numeral| -numeral).chain([Number::ZERO]));
    near.sort_unstable();
    near.dedup();
    near
}

/// A normal whose product with `vector` is negative, and with no generator. The entries after the first `totals`
/// are for counts.
pub fn find_normal(
    context: &mut Context,
    vector: &[Number],
    generators: &[Vec<Number>],
    totals: usize,
    numerals: &[Number],
) -> Result<Option<Vec<Number>>, Reason> {
    if vector.iter().all(Number::is_zero) {
        return Ok(None);
    }
    let terms = &mut *context.rewriter.terms;
    let entries: TermList = vector.iter().map(|_| terms.fresh_constant("normal", SortId::INT)).collect();
    let mut demands = vec![compare(terms, Op::Less, &entries, vector, Number::ONE)];
    demands.extend(
        generators.iter().map(|generator| compare(terms, Op::LessEqual, &entries, generator, Number::MINUS_ONE)),
    );
    let demands = terms.build(Op::And, &demands);
    let mut stocks: Vec<TermId> = NORMS.iter().map(|&norm| has_norm(terms, &entries, norm)).collect();
    let mut scaled = vec![has_norm(terms, &entries[..totals], 1)];
    for &entry in &entries[totals..] {
        let is_numeral = |numeral: &Number| {
            let numeral = terms.number(numeral.clone(), terms.sort(entry));
            terms.build(Op::Equal, &[entry, numeral])
        };
        let options: TermList = numerals.iter().map(is_numeral).collect();
        scaled.push(terms.build(Op::Or, &options));
    }
    stocks.push(terms.build(Op::And, &scaled));
    // One question shows that there is none at all.
    for stock in [TermId::TRUE].into_iter().chain(stocks) {
        let question = context.rewriter.terms.build(Op::And, &[demands, stock]);
        match within_reach(context.solve(question, &entries))?.flatten() {
            None if stock == TermId::TRUE => break,
            Some(normal) if stock != TermId::TRUE => {
                return Ok(Some(normal.iter().map(|entry| entry.number().clone()).collect()));
            }
            _ => {}
        }
    }
    Ok(None)
}

/// That the product of `entries` and `vector`, times `sign`, is below zero, or at most zero.
fn compare(terms: &mut Terms, op: Op, entries: &[TermId], vector: &[Number], sign: Number) -> TermId {
    let product = Linear::new(entries.iter().copied().zip(vector.iter().cloned()).collect(), Number::ZERO).times(&sign);
    let sides = [terms.sum(&product, SortId::REAL), terms.number(Number::ZERO, SortId::REAL)];
    terms.build(op, &sides)
}

fn has_norm(terms: &mut Terms, entries: &[TermId], norm: i64) -> TermId {
    let sizes = entries.iter().map(|&entry| (terms.build(Op::Abs, &[entry]), Number::ONE)).collect();
    let sides = [terms.sum(&Linear::new(sizes, Number::ZERO), SortId::REAL), terms.number(norm.into(), SortId::REAL)];
    terms.build(Op::LessEqual, &sides)
}
