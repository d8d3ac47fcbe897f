//! Sums, comparisons and the other numeric operators.
//!
//! A comparison has a primitive sum on its left and a numeral on its right. Over the integers the
//! sum leads with a positive coefficient, so a bound and its negation share one atom.

use super::Rewriter;
use crate::base::number::{Linear, Multiples, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId, TermList};

/// Repeated squaring makes numerals that no memory holds.
const MOST_FOLDED_BITS: u64 = 1 << 22;

impl Rewriter<'_> {
    pub fn difference(&self, left: TermId, right: TermId) -> Linear<TermId> {
        self.terms.combination([(left, Number::ONE), (right, Number::MINUS_ONE)])
    }

    pub fn add(&mut self, parts: &[TermId], sort: SortId) -> TermId {
        self.weighted_sum(parts.iter().map(|&part| (Number::ONE, part)), Number::ZERO, sort)
    }

    pub fn subtract(&mut self, left: TermId, right: TermId) -> TermId {
        self.terms.sum(&self.difference(left, right), self.terms.sort(left))
    }

    pub fn offset(&mut self, term: TermId, amount: impl Into<Number>) -> TermId {
        let mut sum = self.terms.linear(term);
        sum.constant += amount.into();
        self.terms.sum(&sum, self.terms.sort(term))
    }

    pub fn at_most(&mut self, left: TermId, right: TermId) -> TermId {
        self.non_positive(self.difference(left, right))
    }

    pub fn less(&mut self, left: TermId, right: TermId) -> TermId {
        let reversed = self.at_most(right, left);
        self.not(reversed)
    }

    pub fn between(&mut self, low: TermId, middle: TermId, high: TermId) -> TermId {
        let bounds = [self.at_most(low, middle), self.at_most(middle, high)];
        self.and(&bounds)
    }

    fn sort_of_sum(&self, sum: &Linear<TermId>) -> SortId {
        if sum.terms().iter().all(|part| self.terms.sort(part.0) == SortId::INT) { SortId::INT } else { SortId::REAL }
    }

    /// `sum <= 0`.
    pub fn non_positive(&mut self, sum: Linear<TermId>) -> TermId {
        if sum.is_constant() {
            return TermId::from_bool(!sum.constant.is_positive());
        }
        let sort = self.sort_of_sum(&sum);
        let mut sum = sum.primitive();
        let mut bound = -std::mem::take(&mut sum.constant);
        let flipped = sort == SortId::INT && sum.leads_negative();
        if sort == SortId::INT {
            bound = bound.floor();
        }
        if flipped {
            sum = sum.times(&Number::MINUS_ONE);
            bound = -bound - Number::ONE;
        }
        let atom = self.compare(Op::LessEqual, &sum, bound, sort);
        self.terms.signed(atom, !flipped)
    }

    /// `sum = 0`.
    pub fn is_zero(&mut self, sum: Linear<TermId>) -> TermId {
        if sum.is_constant() {
            return TermId::from_bool(sum.constant.is_zero());
        }
        let sign = if sum.leads_negative() { Number::MINUS_ONE } else { Number::ONE };
        let sort = self.sort_of_sum(&sum);
        let mut sum = sum.primitive().times(&sign);
        let value = -std::mem::take(&mut sum.constant);
        match sum.terms() {
            _ if sort == SortId::INT && !value.is_integer() => TermId::FALSE,
            [(left, one), (right, other)]
                if value.is_zero()
                    && one.is_one()
                    && (one + other).is_zero()
                    && self.terms.sort(*left) == self.terms.sort(*right) =>
            {
                self.terms.make(Op::Equal, &[*left, *right], SortId::BOOL)
            }
            _ => self.compare(Op::Equal, &sum, value, sort),
        }
    }

    fn compare(&mut self, op: Op, sum: &Linear<TermId>, number: Number, sort: SortId) -> TermId {
        let left = self.terms.sum(sum, sort);
        let right = self.terms.number(number, sort);
        self.compare_with_numeral(op, left, right)
    }

    /// `ite(c, s + g a, s + g b) = s + g ite(c, a, b)`. Then `s` can cancel and `g` can divide
    /// whatever `c` is, which settles most reasoning about wrap-around without a case split.
    pub fn factor_choice(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> Option<TermId> {
        let is_ground = [condition, then, otherwise].iter().all(|&part| self.terms.is_ground(part));
        if !is_ground || !(self.terms.is_sum(then) || self.terms.is_sum(otherwise)) {
            return None;
        }
        let sort = self.terms.sort(then);
        let sums = [then, otherwise].map(|branch| self.terms.linear(branch));
        let shared = sums[0].terms().iter().filter(|part| sums[1].coefficient(part.0) == Some(&part.1));
        let shared = Linear::new(shared.cloned().collect(), Number::ZERO);
        let rests = sums.map(|sum| sum.plus(&Number::MINUS_ONE, &shared));
        let factor = rests.iter().fold(Number::ZERO, |common, rest| common.gcd(&rest.content()).gcd(&rest.constant));
        if factor.is_zero() {
            return Some(then);
        }
        let gains_nothing = shared.is_constant() && (factor.is_one() || sort != SortId::INT);
        if gains_nothing || shared.terms().len() > tuning().factored_sum {
            return None;
        }
        let [then, otherwise] = rests.map(|rest| self.terms.sum(&rest.times(&(Number::ONE / &factor)), sort));
        let choice = self.terms.make(Op::Ite, &[condition, then, otherwise], sort);
        Some(self.terms.sum(&shared.plus(&factor, &Linear::variable(choice)), sort))
    }

    /// The second argument, if it is a numeral other than zero.
    pub fn divisor(&self, arguments: &[TermId]) -> Option<Number> {
        self.terms.as_number(arguments[1]).filter(|divisor| !divisor.is_zero()).cloned()
    }

    pub fn absolute(&mut self, term: TermId) -> TermId {
        let opposite = self.terms.linear(term).times(&Number::MINUS_ONE);
        let negated = self.terms.sum(&opposite, self.terms.sort(term));
        let non_negative = self.non_positive(opposite);
        self.ite(non_negative, term, negated)
    }

    pub fn floor(&mut self, term: TermId) -> TermId {
        let mut sum = self.terms.linear(term);
        if self.sort_of_sum(&sum) == SortId::REAL || sum.terms().iter().any(|part| !part.1.is_integer()) {
            return self.terms.build(Op::ToInt, &[term]);
        }
        sum.constant = sum.constant.floor();
        self.terms.sum(&sum, SortId::INT)
    }

    /// Euclidean division by a numeral. Whole multiples of the divisor come out of the quotient.
    pub fn quotient(&mut self, dividend: TermId, divisor: &Number) -> TermId {
        let size = divisor.abs();
        let sum = self.terms.linear(dividend);
        let (whole, rest): (Multiples<_>, _) =
            sum.terms().iter().cloned().partition(|part| part.1.rem_euclid(&size).is_zero());
        let rest = Linear::new(rest, sum.constant.rem_euclid(&size));
        let mut quotient = Linear::new(whole, &sum.constant - &rest.constant).times(&(Number::ONE / &size));
        if !rest.is_constant() {
            let arguments = [self.terms.sum(&rest, SortId::INT), self.terms.integer(size.clone())];
            quotient = quotient.plus(&Number::ONE, &Linear::variable(self.terms.build(Op::Div, &arguments)));
        }
        self.terms.sum(&quotient.times(&(divisor / size)), SortId::INT)
    }

    pub fn multiply(&mut self, left: TermId, right: TermId) -> TermId {
        let sort = self.terms.sort(left);
        let mut first = self.terms.linear(left);
        let second = self.terms.linear(right);
        let bits =
            |sum: &Linear<TermId>| sum.terms().iter().map(|part| part.1.bits()).fold(sum.constant.bits(), u64::max);
        let monomials = first.terms().len() * second.terms().len();
        if monomials > tuning().product_monomials || bits(&first) + bits(&second) > MOST_FOLDED_BITS {
            // The neutral factor keeps the product from being read as a sum.
            let one = self.terms.number(Number::ONE, sort);
            return self.terms.make(Op::Multiply, &[left, right, one], sort);
        }
        let mut products = Multiples::new();
        for (one, weight) in first.terms() {
            products.extend(second.terms().iter().map(|(other, scale)| (self.monomial(*one, *other), weight * scale)));
        }
        let constant = std::mem::take(&mut first.constant);
        let product = Linear::new(products, Number::ZERO).plus(&second.constant, &first).plus(&constant, &second);
        self.terms.sum(&product, sort)
    }

    fn monomial(&mut self, left: TermId, right: TermId) -> TermId {
        let sort = if self.terms.sort(left) == self.terms.sort(right) { self.terms.sort(left) } else { SortId::REAL };
        let mut factors = TermList::new();
        for side in [left, right] {
            let inner = self.terms.arguments(side);
            let opens = inner.len() < tuning().product_factors
                && inner.iter().all(|&factor| self.terms.as_number(factor).is_none());
            match self.terms.op(side) {
                _ if self.terms.sort(side) != sort => factors.push(self.terms.build(Op::ToReal, &[side])),
                Op::Multiply if opens => factors.extend_from_slice(inner),
                _ => factors.push(side),
            }
        }
        factors.sort_unstable();
        self.terms.make(Op::Multiply, &factors, sort)
    }
}
