//! Division and remainder by any term.
//!
//! Invariant: each quotient is tied to a product when it is registered, so it is right once that product is.

use crate::base::number::Number;
use crate::engine::smt::{Context, Rule};
use crate::logic::term::{Op, TermId};

/// Quotient: if `y` is not zero, then `y * (x / y) = x` over the reals, and over the integers
/// `x = y * div(x, y) + mod(x, y)` with `0 <= mod(x, y) < |y|`.
pub fn define_quotient(context: &mut Context, term: TermId) {
    let rewriter = &mut context.rewriter;
    let operands = rewriter.terms.argument_list(term);
    let sort = rewriter.terms.sort(term);
    let dividend = operands[0];
    let divisor = operands[1];
    let zero = rewriter.terms.number(Number::ZERO, sort);
    let defined = rewriter.differ(divisor, zero);
    if defined == TermId::FALSE {
        return;
    }
    let quotient = if rewriter.terms.op(term) == Op::Mod { rewriter.terms.build(Op::Div, &operands) } else { term };
    let product = rewriter.multiply(divisor, quotient);
    let remainder = rewriter.subtract(dividend, product);
    let meaning = match rewriter.terms.op(term) {
        Op::Divide => rewriter.equal(remainder, zero),
        Op::Mod => rewriter.equal(remainder, term),
        _ => {
            let size = rewriter.absolute(divisor);
            let largest = rewriter.offset(size, -1);
            rewriter.between(zero, remainder, largest)
        }
    };
    context.lemma(Rule::Quotient, term, &[defined], meaning);
}
