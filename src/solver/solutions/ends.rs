//! The least and the greatest value of the number at a place.
//!
//! An end is nearly always a numeral of the query, or next to one, and a refutation is quicker than a model. So the search
//! starts beyond all numerals, bisects their list, and only then the numbers between two of them. The ends only steer
//! the choice of solutions, so a query that gives up counts as refuted.

use super::bounds::try_briefly;
use super::places::Place;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::{Answer, Solver};

pub struct Ends {
    /// The numerals of the query and their opposites, each with its two neighbours, in ascending order.
    landmarks: Vec<Number>,
}

/// The search for the greatest value of `sign * measure`.
struct Climb<'a> {
    solver: &'a mut Solver,
    assumptions: &'a [TermId],
    measure: TermId,
    sign: Number,
    reached: Number,
}

impl Ends {
    pub fn new(terms: &Terms, formulas: &[TermId]) -> Ends {
        let subterms = terms.subterms(formulas, |_| true);
        let numerals = subterms.iter().filter_map(|&term| terms.as_number(term).or(terms.as_bits(term)));
        let numerals = numerals.chain([&Number::ZERO]).flat_map(|numeral| [numeral.clone(), -numeral]);
        let mut landmarks: Vec<Number> = numerals.flat_map(|it| [&it - &Number::ONE, &it + &Number::ONE, it]).collect();
        landmarks.sort();
        landmarks.dedup();
        Ends { landmarks }
    }

    /// Gives `place` its ends, or takes its measure away if no solution has the place.
    pub fn find(&self, solver: &mut Solver, place: &mut Place, assumptions: &[TermId]) -> Result<(), Reason> {
        let Some(measure) = place.measure else { return Ok(()) };
        let assumptions = &[assumptions, &place.context].concat();
        let Some(start) = value_under(solver, assumptions, measure)? else {
            place.measure = None;
            return Ok(());
        };
        let width = solver.terms.width(place.term);
        // The product of two bounds is a bound too.
        let greatest = &self.landmarks[self.landmarks.len() - 1];
        let beyond = (greatest * greatest).max(Number::power_of_two(width)) * Number::from(4) + start.abs();
        for (end, sign) in place.ends.iter_mut().zip([Number::MINUS_ONE, Number::ONE]) {
            let mut climb = Climb { solver, assumptions, measure, reached: &start * &sign, sign };
            *end = if climb.reaches(&beyond)? { None } else { Some(self.summit(&mut climb, beyond.clone())?) };
        }
        Ok(())
    }

    /// The value at the end of the climb, which is below `refuted`.
    fn summit(&self, climb: &mut Climb, mut refuted: Number) -> Result<Number, Reason> {
        let mut has_tried_next = false;
        for _ in 0..tuning().range_end_queries {
            let above = &self.landmarks[self.landmarks.partition_point(|it| *it <= climb.reached)..];
            let between = &above[..above.partition_point(|it| *it < refuted)];
            let gap = &refuted - &climb.reached;
            let target = match between.get(between.len() / 2) {
                Some(landmark) => landmark.clone(),
                None if gap <= Number::ONE => break,
                None if !std::mem::replace(&mut has_tried_next, true) => &climb.reached + &Number::ONE,
                None => &climb.reached + &(gap / Number::from(2)).ceil(),
            };
            if !climb.reaches(&target)? {
                refuted = target;
            }
        }
        Ok(&climb.reached * &climb.sign)
    }
}

impl Climb<'_> {
    fn reaches(&mut self, target: &Number) -> Result<bool, Reason> {
        let terms = &mut self.solver.terms;
        let bound = terms.number(target * &self.sign, terms.sort(self.measure));
        let sides = if self.sign.is_positive() { [bound, self.measure] } else { [self.measure, bound] };
        let assumptions = [self.assumptions, &[terms.build(Op::LessEqual, &sides)]].concat();
        let Some(value) = value_under(self.solver, &assumptions, self.measure)? else { return Ok(false) };
        self.reached = value * &self.sign;
        Ok(true)
    }
}

/// The value of `measure` in some model of the `assumptions`, if one is soon found.
fn value_under(solver: &mut Solver, assumptions: &[TermId], measure: TermId) -> Result<Option<Number>, Reason> {
    match try_briefly(solver, assumptions) {
        Answer::Sat => solver.value(measure).map(|value| solver.terms.as_number(value).cloned()),
        Answer::Unknown(Reason::Interrupted) => Err(Reason::Interrupted),
        _ => Ok(None),
    }
}
