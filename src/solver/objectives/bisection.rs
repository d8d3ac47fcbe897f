//! The least cost of any kind, by steps that grow until one fails, and then by bisection.
//!
//! Invariant: the least cost lies between `Search::lower` and `Search::best`. The number of queries goes with
//! the number of its digits.

use super::formulas::as_word;
use super::search::{Ending, Search, Stop};
use super::{penalties, unreached};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::term::{Op, TermId, Terms};

/// Steps double up to this many bits. Then they are squared, and a proof that the cost has no bound is tried.
const DOUBLED_BITS: u64 = 6;
/// The search gives up at steps, or at precisions, of this many bits and of so many times those of the input's
/// numerals.
const SPARE_BITS: u64 = 256;
const BITS_PER_INPUT_BIT: u64 = 8;
/// A lower bound on a real cost that has stood for this many rounds, or for a power of two more, may be its limit.
const STANDING_ROUNDS: u64 = 2;

pub struct Bisection {
    /// Any two costs differ by a multiple of this, unless they are dense.
    grain: Option<Number>,
    step: Number,
    /// Those of the input's longest numeral.
    input_bits: u64,
    most_bits: u64,
}

impl Bisection {
    pub fn new(search: &Search) -> Bisection {
        let terms = &search.solver.terms;
        let all = terms.subterms(&[&search.constraints[..], &[search.cost]].concat(), |_| true);
        let bits = all.iter().filter_map(|&term| terms.as_number(term)).map(Number::bits).max().unwrap_or(0);
        let grain = penalties::grain(terms, search.cost);
        Bisection { step: Number::ONE, grain, input_bits: bits, most_bits: SPARE_BITS + BITS_PER_INPUT_BIT * bits }
    }

    pub fn run(&mut self, search: &mut Search) -> Result<Ending, Stop> {
        if let Some(least) = least_of_word(&search.solver.terms, search.cost) {
            self.step = &search.best - &least;
            search.raise_lower(least);
        }
        while search.lower.is_none() {
            // Most costs that have a bound have it among the input's numerals, and the proof is costly when it fails.
            if self.step.bits() > DOUBLED_BITS.max(self.input_bits + 1) && unreached::is_unbounded(search)? {
                return Ok(Ending::Unbounded);
            }
            if self.step.bits() > self.most_bits {
                return Err(Stop::Failed(Reason::Incomplete));
            }
            self.try_step(search, self.step.clone())?;
        }
        let Some(grain) = self.grain.clone() else { return self.close_in(search) };
        while let Some(lower) = search.lower.as_ref().filter(|_| !search.is_closed()) {
            let half = ((&search.best - lower) / (&grain + &grain)).ceil();
            self.try_step(search, half.min(self.step.clone()))?;
        }
        Ok(Ending::Reached)
    }

    /// Asks for a model that is better by so many grains.
    fn try_step(&mut self, search: &mut Search, grains: Number) -> Result<(), Stop> {
        let target = &search.best - &(grains * self.grain.as_ref().unwrap_or(&Number::ONE));
        if !search.reaches(Op::LessEqual, &target)? {
            search.raise_lower(target + self.grain.as_ref().unwrap_or(&Number::ZERO));
        } else if self.step.bits() <= DOUBLED_BITS {
            self.step = &self.step + &self.step;
        } else if self.step.bits() <= self.most_bits {
            self.step = &self.step * &self.step;
        }
        Ok(())
    }

    /// For dense costs, which are all above the lower bound. A rational limit is the simplest fraction of
    /// any narrow interval around it, so each round tries that fraction and one near the middle.
    fn close_in(&self, search: &mut Search) -> Result<Ending, Stop> {
        let mut standing = 0u64;
        for _ in 0..self.most_bits {
            let Some(lower) = search.lower.clone().filter(|_| search.best.bits() <= self.most_bits) else { break };
            if !search.reaches(Op::Less, &search.best.clone())? {
                return Ok(Ending::Reached);
            }
            for margin in [Number::ZERO, Number::ONE / Number::from(3)] {
                let low = search.lower.clone().unwrap_or_default();
                let inset = (&search.best - &low) * margin;
                let target = simplest_between(&low + &inset, &search.best - &inset);
                if !search.reaches(Op::LessEqual, &target)? {
                    search.raise_lower(target);
                }
            }
            standing = if search.lower.as_ref() == Some(&lower) { standing + 1 } else { 0 };
            if standing >= STANDING_ROUNDS && standing.is_power_of_two() && unreached::approaches(search, &lower)? {
                return Ok(Ending::Approached);
            }
        }
        Err(Stop::Failed(Reason::Incomplete))
    }
}

/// The least value of a cost that is a bit-vector or its opposite.
fn least_of_word(terms: &Terms, cost: TermId) -> Option<Number> {
    let (word, is_negated) = as_word(terms, cost)?;
    Some(if is_negated { Number::ONE - Number::power_of_two(terms.width(word)) } else { Number::ZERO })
}

/// A fraction with the least denominator strictly between two different numbers, by continued fractions.
fn simplest_between(mut low: Number, mut high: Number) -> Number {
    let mut wholes = Vec::new();
    let last = loop {
        let whole = low.floor();
        if &whole + &Number::ONE < high {
            break whole + Number::ONE;
        }
        let (least, rest) = (Number::ONE / (&high - &whole), &low - &whole);
        wholes.push(whole);
        if rest.is_zero() {
            break least.floor() + Number::ONE;
        }
        low = least;
        high = Number::ONE / rest;
    };
    wholes.into_iter().rfold(last, |tail, whole| whole + Number::ONE / tail)
}
