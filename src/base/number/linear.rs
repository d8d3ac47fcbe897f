//! Linear forms over any ordered kind of variable.
//!
//! Invariant: the variables are in ascending order, and no coefficient is zero.

use super::Number;
use smallvec::{SmallVec, smallvec};

/// Variables with their coefficients. Most sums are bounds and differences, which need no allocation.
pub type Multiples<V> = SmallVec<[(V, Number); 2]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear<V> {
    terms: Multiples<V>,
    pub constant: Number,
}

impl<V: Copy + Ord> Linear<V> {
    /// The sum of `terms`, which may come in any order and repeat a variable, and `constant`.
    pub fn new(mut terms: Multiples<V>, constant: Number) -> Self {
        if terms.is_sorted_by(|one, next| one.0 < next.0) && terms.iter().all(|term| !term.1.is_zero()) {
            return Linear { terms, constant };
        }
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Linear { terms, constant }
    }

    pub fn constant(constant: Number) -> Self {
        Linear { terms: Multiples::new(), constant }
    }

    pub fn variable(variable: V) -> Self {
        Linear { terms: smallvec![(variable, Number::ONE)], constant: Number::ZERO }
    }

    pub fn terms(&self) -> &[(V, Number)] {
        &self.terms
    }

    pub fn is_constant(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn leads_negative(&self) -> bool {
        self.terms.first().is_some_and(|term| term.1.is_negative())
    }

    pub fn coefficient(&self, variable: V) -> Option<&Number> {
        Some(&self.terms[self.terms.binary_search_by_key(&variable, |term| term.0).ok()?].1)
    }

    /// Takes `variable` out, and returns the coefficient that it had.
    pub fn remove(&mut self, variable: V) -> Option<Number> {
        let position = self.terms.binary_search_by_key(&variable, |term| term.0).ok()?;
        Some(self.terms.remove(position).1)
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &Number, other: &Self) -> Self {
        let own = self.terms.len();
        let mut terms = std::mem::take(&mut self.terms).into_iter().peekable();
        let mut merged = Multiples::with_capacity(own + other.terms.len());
        for (variable, coefficient) in &other.terms {
            merged.extend(std::iter::from_fn(|| terms.next_if(|term| term.0 < *variable)));
            let mut sum = terms.next_if(|term| term.0 == *variable).map_or(Number::ZERO, |term| term.1);
            sum.add_product(factor, coefficient);
            merged.extend((!sum.is_zero()).then_some((*variable, sum)));
        }
        merged.extend(terms);
        self.constant.add_product(factor, &other.constant);
        Linear { terms: merged, ..self }
    }

    pub fn times(mut self, factor: &Number) -> Self {
        if factor.is_zero() {
            return Linear::constant(Number::ZERO);
        }
        if !factor.is_one() {
            self.terms.iter_mut().for_each(|term| term.1 = &term.1 * factor);
            self.constant = &self.constant * factor;
        }
        self
    }

    /// The sum and its opposite. It is zero when both are at most zero.
    pub fn with_opposite(self) -> [Self; 2] {
        [self.clone(), self.times(&Number::MINUS_ONE)]
    }

    /// The greatest number of which all coefficients are whole multiples.
    pub fn content(&self) -> Number {
        let is_unit = |term: &(V, Number)| term.1.is_unit();
        if self.terms.iter().any(is_unit) && self.terms.iter().all(|term| term.1.is_integer()) {
            return Number::ONE;
        }
        self.terms.iter().fold(Number::ZERO, |common, term| common.gcd(&term.1))
    }

    /// Scaled by a positive factor so that the coefficients are coprime integers.
    pub fn primitive(self) -> Self {
        if self.is_constant() {
            return self;
        }
        let content = self.content();
        if content.is_one() { self } else { self.times(&(Number::ONE / content)) }
    }

    pub fn evaluate(&self, mut value: impl FnMut(V) -> Number) -> Number {
        self.terms
            .iter()
            .fold(self.constant.clone(), |sum, (variable, coefficient)| sum + coefficient * value(*variable))
    }
}
