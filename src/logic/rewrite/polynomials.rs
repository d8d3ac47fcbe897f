//! Words as polynomials modulo `2^n`.
//!
//! Multiplying a product out would make more multipliers to blast. So a term keeps the shape that it was given, and
//! its polynomial serves only to recognise it: of all ground terms with one polynomial, the first stands for the others.
//!
//! Invariant: a word has the value of its polynomial in every model.

use super::Rewriter;
use crate::base::collections::{HashMap, typed_id};
use crate::base::limits::charge;
use crate::base::number::{Linear, Multiples, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{BitsOp, Op, TermId, TermList};

typed_id!(Monomial);

/// Its coefficients are reduced modulo `2^n`.
type Polynomial = Linear<Monomial>;

#[derive(Default)]
pub struct Polynomials {
    /// The factors of each monomial, in ascending order.
    factors: Vec<TermList>,
    monomials: HashMap<TermList, Monomial>,
    /// The products that were small enough to be multiplied out.
    products: HashMap<TermId, Polynomial>,
    /// The first ground term of each polynomial that is not linear.
    representatives: HashMap<Polynomial, TermId>,
}

impl Polynomials {
    fn monomial(&mut self, factors: TermList) -> Monomial {
        charge(4 + factors.len());
        *self.monomials.entry(factors).or_insert_with_key(|factors| {
            self.factors.push(factors.clone());
            Monomial::new(self.factors.len() - 1)
        })
    }

    fn degree(&self, polynomial: &Polynomial) -> usize {
        polynomial.terms().iter().map(|part| self.factors[part.0].len()).max().unwrap_or(0)
    }

    /// None if the product would be too large.
    fn multiply(&mut self, left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        if left.terms().len() * right.terms().len() > tuning().word_monomials
            || self.degree(left) + self.degree(right) > tuning().word_degree
        {
            return None;
        }
        let mut parts = Multiples::new();
        for (one, weight) in left.terms() {
            for (other, scale) in right.terms() {
                let mut factors = self.factors[*one].clone();
                factors.extend_from_slice(&self.factors[*other]);
                factors.sort_unstable();
                parts.push((self.monomial(factors), weight * scale));
            }
        }
        let cross_terms = Linear::new(parts, -(&left.constant * &right.constant));
        Some(cross_terms.plus(&right.constant, left).plus(&left.constant, right))
    }
}

fn reduced(polynomial: &Polynomial, width: u32) -> Polynomial {
    let parts = polynomial.terms().iter().map(|(monomial, factor)| (*monomial, factor.truncated(width)));
    Linear::new(parts.collect(), polynomial.constant.truncated(width))
}

impl Rewriter<'_> {
    /// The term that stands for a lowered sum, product or left shift.
    pub(super) fn representative(&mut self, word: TermId) -> TermId {
        self.multiply_out(word);
        if self.cache.polynomials.products.is_empty() {
            return word;
        }
        let polynomial = self.polynomial(word);
        let known = &mut self.cache.polynomials;
        if known.degree(&polynomial) > 1 {
            let is_ground = self.terms.is_ground(word);
            return if is_ground { *known.representatives.entry(polynomial).or_insert(word) } else { word };
        }
        if !self.word_linear(word).terms().iter().any(|part| self.cache.polynomials.products.contains_key(&part.0)) {
            return word;
        }
        // The products have cancelled.
        let factors = &self.cache.polynomials.factors;
        let parts = polynomial.terms().iter().map(|(monomial, factor)| (factors[*monomial][0], factor.clone()));
        let sum = Linear::new(parts.collect(), polynomial.constant);
        self.word_sum(sum, self.terms.sort(word))
    }

    /// Whether two words are equal, if their polynomials differ by a constant.
    pub(super) fn compare_polynomials(&mut self, left: TermId, right: TermId) -> Option<bool> {
        let gap = self.polynomial(left).plus(&Number::MINUS_ONE, &self.polynomial(right));
        let gap = reduced(&gap, self.terms.width(left));
        gap.is_constant().then(|| gap.constant.is_zero())
    }

    /// Notes the polynomial of `word`, if it is a product of unknowns. A shift `x << y` is the product `x * (1 << y)`.
    fn multiply_out(&mut self, word: TermId) {
        let (Op::Bits(op), &[left, right]) = (self.terms.op(word), self.terms.arguments(word)) else { return };
        let right = match op {
            _ if self.terms.as_bits(left).is_some() || self.cache.polynomials.products.contains_key(&word) => return,
            BitsOp::Mul => right,
            BitsOp::Shl => {
                let one = self.terms.bits(Number::ONE, self.terms.sort(word));
                self.terms.build(Op::Bits(BitsOp::Shl), &[one, right])
            }
            _ => return,
        };
        let [left, right] = [left, right].map(|factor| self.polynomial(factor));
        if let Some(product) = self.cache.polynomials.multiply(&left, &right) {
            self.cache.polynomials.products.insert(word, reduced(&product, self.terms.width(word)));
        }
    }

    /// The complement of `x` is `-x - 1`.
    fn polynomial(&mut self, word: TermId) -> Polynomial {
        let mut sum = self.word_linear(word);
        for (part, factor) in sum.clone().terms() {
            if self.terms.op(*part) == Op::Bits(BitsOp::Not) {
                let inner = self.word_linear(self.terms.arguments(*part)[0]);
                sum = sum.plus(&-factor, &Linear::variable(*part)).plus(&-factor, &inner);
                sum.constant += -factor;
            }
        }
        let known = &mut self.cache.polynomials;
        let mut polynomial = Linear::constant(sum.constant.clone());
        for (part, factor) in sum.terms() {
            polynomial = match known.products.get(part) {
                Some(product) => polynomial.plus(factor, product),
                None => polynomial.plus(factor, &Linear::variable(known.monomial(TermList::from_elem(*part, 1)))),
            };
        }
        charge(polynomial.terms().len());
        reduced(&polynomial, self.terms.width(word))
    }
}
