//! Z3's `^`, with a whole exponent.
//!
//! Invariant: a power is one for the exponent zero. For a negative exponent it is the reciprocal, or zero if the sort of
//! the result lacks that.

use super::Elaborator;
use super::fit::Call;
use crate::base::number::Number;
use crate::languages::smtlib::error::Result;
use crate::logic::term::{Op, SortId, TermId, Terms};

impl Elaborator<'_> {
    pub(super) fn power(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_arity(call, 2, 2)?;
        if let Some(position) = arguments.iter().position(|&term| !self.terms.sort(term).is_numeric()) {
            return Err(self.wrong_argument(call, position, "Int or Real", arguments[position]));
        }
        let written = arguments[1];
        let exponent = match (self.terms.as_constant(written), self.terms.op(written)) {
            (Some(value), _) if value.is_integer() => self.terms.integer(value),
            (_, Op::ToReal) => self.terms.arguments(written)[0],
            _ => written,
        };
        if self.terms.sort(exponent) != SortId::INT {
            return Err(self.error(self.tree.token(call.nodes[1]), "the exponent of ^ must be a whole number"));
        }
        self.fit_alike(call, arguments, 0)?;
        Ok(signed_power(self.terms, arguments[0], exponent))
    }
}

fn signed_power(terms: &mut Terms, base: TermId, exponent: TermId) -> TermId {
    let numeral = terms.as_number(exponent).cloned();
    if numeral.as_ref().is_some_and(|numeral| !numeral.is_negative()) {
        return terms.natural_power(base, exponent);
    }
    if let Some(numeral) = numeral {
        let opposite = terms.integer(-numeral);
        return reciprocal_power(terms, base, opposite);
    }
    let zero = terms.integer(0);
    let opposite = terms.build(Op::Subtract, &[exponent]);
    let is_negative = terms.build(Op::Less, &[exponent, zero]);
    let cases = [is_negative, reciprocal_power(terms, base, opposite), terms.natural_power(base, exponent)];
    terms.build(Op::Ite, &cases)
}

/// One over a power of `base`.
fn reciprocal_power(terms: &mut Terms, base: TermId, exponent: TermId) -> TermId {
    let power = terms.natural_power(base, exponent);
    let sort = terms.sort(base);
    let [zero, one] = [Number::ZERO, Number::ONE].map(|number| terms.number(number, sort));
    let parts = if sort == SortId::INT {
        let size = terms.build(Op::Abs, &[base]);
        [terms.build(Op::Equal, &[size, one]), power, zero]
    } else {
        [terms.build(Op::Equal, &[base, zero]), zero, terms.build(Op::Divide, &[one, power])]
    };
    terms.build(Op::Ite, &parts)
}
