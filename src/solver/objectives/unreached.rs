//! Proofs that a cost has no least value: it falls without bound, or towards a limit.
//!
//! One query guesses a path, from samples at a few times. A second shows that the path has a model at every time,
//! with the cost on a falling line. A time at which it has none becomes a sample for the next guess.
//!
//! Invariant: only the second query counts as proof. For linear constraints the first guess is right.

use super::formulas::{combine, compare, join, rebuild};
use super::paths::{Moment, Path, advance};
use super::search::{Search, Stop};
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId, Terms};

/// The operands of a longer `distinct` are compared at the samples alone.
const LONGEST_DISTINCT: usize = 16;

/// Whether the cost was shown to fall below every bound, at the times 0, 1, 2 and so on.
pub fn is_unbounded(search: &mut Search) -> Result<bool, Stop> {
    prove(search, None)
}

/// Whether the cost was shown to come arbitrarily close to `limit`, as a real time goes from 1 towards 0.
pub fn approaches(search: &mut Search, limit: &Number) -> Result<bool, Stop> {
    prove(search, Some(limit))
}

fn prove(search: &mut Search, limit: Option<&Number>) -> Result<bool, Stop> {
    let constraints = search.constraints.clone();
    let cost = search.cost;
    let formula = join(search.terms(), Op::And, &constraints);
    let clock = if limit.is_some() { SortId::REAL } else { SortId::INT };
    let Some(path) = Path::new(search.terms(), vec![formula, cost], clock) else { return Ok(false) };
    let mut attempt = Attempt { path, formula, cost, limit };
    let work = tuning().objective_path_work + search.work;
    match search.aside(|search| search.within(Some(work), |search| attempt.run(search))) {
        Err(Stop::Paused | Stop::Failed(Reason::Incomplete)) => Ok(false),
        outcome => outcome,
    }
}

struct Attempt<'a> {
    path: Path,
    formula: TermId,
    cost: TermId,
    limit: Option<&'a Number>,
}

/// A numeric term at time 0, and its change in each unit of time, if it moves on a line through two samples.
struct Line {
    start: TermId,
    slope: TermId,
}

impl Attempt<'_> {
    fn run(&mut self, search: &mut Search) -> Result<bool, Stop> {
        let other = if self.limit.is_some() { Number::ONE / Number::from(2) } else { Number::ZERO };
        let samples = [Number::ONE, other].map(|time| self.sample(search, time));
        let cost = self.line(search.terms(), &samples, self.cost);
        self.guide(search, &samples, &cost);
        for _ in 0..tuning().objective_paths {
            if !search.ask(&[])? {
                break;
            }
            let time = search.terms().fresh_constant("time", self.path.clock);
            let denial = self.denial(search, time, &cost).map_err(Stop::Failed)?;
            let failure = search.aside(|search| {
                search.assert(denial);
                search.ask(&[])?.then(|| search.number(time).map_err(Stop::Failed)).transpose()
            })?;
            let Some(time) = failure else { return Ok(true) };
            let sample = self.sample(search, time.clone());
            let time = search.terms().number(time, self.path.clock);
            let is_on_course = is_on_course(search.terms(), sample.images[&self.cost], &cost, time);
            search.assert(is_on_course);
        }
        Ok(false)
    }

    /// Asserts that the path has a model at `time`.
    fn sample(&mut self, search: &mut Search, time: Number) -> Moment {
        let time = search.terms().number(time, self.path.clock);
        let moment = self.path.at(search.terms(), time);
        moment.premises.iter().chain([&moment.images[&self.formula]]).for_each(|&formula| search.assert(formula));
        moment
    }

    fn line(&self, terms: &mut Terms, samples: &[Moment; 2], term: TermId) -> Line {
        let [one, other] = samples.each_ref().map(|sample| sample.images[&term]);
        let start = if self.limit.is_some() { combine(terms, [(2, other), (-1, one)]) } else { other };
        Line { start, slope: combine(terms, [(1, one), (-1, start)]) }
    }

    /// Asserts that the cost goes the right way, and that no comparison or remainder is about to change.
    fn guide(&self, search: &mut Search, samples: &[Moment; 2], cost: &Line) {
        let terms = search.terms();
        let mut guides = vec![match self.limit {
            Some(limit) => compare(terms, cost.start, Op::Equal, limit),
            None => compare(terms, cost.slope, Op::Less, &Number::ZERO),
        }];
        for &part in &self.path.parts {
            let operands = terms.argument_list(part);
            if !terms.is_ground(part) || operands.first().is_none_or(|&first| !terms.sort(first).is_numeric()) {
                continue;
            }
            match terms.op(part) {
                Op::Less | Op::LessEqual | Op::Equal | Op::Distinct if operands.len() <= LONGEST_DISTINCT => {
                    for (place, &left) in operands.iter().enumerate() {
                        for &right in &operands[..place] {
                            guides.extend(self.keeps_sign(terms, samples, left, Some(right)));
                        }
                    }
                }
                Op::Abs => guides.extend(self.keeps_sign(terms, samples, operands[0], None)),
                Op::Div | Op::Mod | Op::ToInt | Op::IsInt if self.limit.is_none() => {
                    guides.extend(keeps_remainder(terms, samples, part));
                }
                _ => {}
            }
        }
        guides.into_iter().for_each(|guide| search.assert(guide));
    }

    /// That `left - right` keeps the sign that it has at time 1, on its way to infinity or to time 0.
    fn keeps_sign(&self, terms: &mut Terms, samples: &[Moment; 2], left: TermId, right: Option<TermId>) -> [TermId; 2] {
        let mut sides = |term: TermId| {
            let line = self.line(terms, samples, term);
            [samples[0].images[&term], if self.limit.is_some() { line.start } else { line.slope }]
        };
        let above = sides(left);
        let below = right.map(sides);
        let below = below.unwrap_or_else(|| [terms.number(Number::ZERO, terms.sort(left)); 2]);
        [(above, below), (below, above)].map(|(small, large)| {
            let both = [0, 1].map(|which| terms.build(Op::LessEqual, &[small[which], large[which]]));
            terms.build(Op::Implies, &both)
        })
    }

    /// That the path which the last query found is no model at `time`, or that its cost is above the line.
    fn denial(&mut self, search: &mut Search, time: TermId, cost: &Line) -> Result<TermId, Reason> {
        let line = Line { start: search.solver.value(cost.start)?, slope: search.solver.value(cost.slope)? };
        let terms = search.terms();
        let is_limited = self.limit.is_some();
        let Moment { images, newcomers, mut premises } = self.path.at(terms, time);
        let claim = [images[&self.formula], is_on_course(terms, images[&self.cost], &line, time)];
        let claim = terms.build(Op::And, &claim);
        let is_early = compare(terms, time, if is_limited { Op::LessEqual } else { Op::Less }, &Number::ZERO);
        premises.extend([claim, is_early].map(|formula| terms.signed(formula, false)));
        premises.extend(is_limited.then(|| compare(terms, time, Op::LessEqual, &Number::ONE)));
        let denial = terms.build(Op::And, &premises);
        interpret(search, denial, &[&newcomers[..], &[time]].concat())
    }
}

fn is_on_course(terms: &mut Terms, cost: TermId, line: &Line, time: TermId) -> TermId {
    let expected = advance(terms, line.start, time, line.slope);
    terms.build(Op::LessEqual, &[cost, expected])
}

/// That what a division by a numeral, or a rounding, leaves over is the same at both samples.
fn keeps_remainder(terms: &mut Terms, samples: &[Moment; 2], term: TermId) -> Option<TermId> {
    if !terms.arguments(term).get(1).is_none_or(|&divisor| terms.linear(divisor).is_constant()) {
        return None;
    }
    let remainders = samples.each_ref().map(|sample| match terms.argument_list(sample.images[&term])[..] {
        [real] => {
            let whole = terms.build(Op::ToInt, &[real]);
            let whole = terms.build(Op::ToReal, &[whole]);
            combine(terms, [(1, real), (-1, whole)])
        }
        ref operands => terms.build(Op::Mod, operands),
    });
    Some(terms.build(Op::Equal, &remainders))
}

/// `formula` with the last model's meaning in place of each symbol, but for the `free` constants.
fn interpret(search: &mut Search, formula: TermId, free: &[TermId]) -> Result<TermId, Reason> {
    let mut meanings = HashMap::default();
    for term in search.terms().subterms(&[formula], |term| !free.contains(&term)) {
        if let Op::Apply(symbol) = search.terms().op(term)
            && !meanings.contains_key(&symbol)
        {
            meanings.insert(symbol, search.solver.interpretation(symbol)?);
        }
    }
    let images = rebuild(search.terms(), &[formula], |terms, term| {
        let Op::Apply(symbol) = terms.op(term) else { return term };
        let Some((parameters, body)) = meanings.get(&symbol) else { return term };
        terms.substitute(*body, parameters, &terms.argument_list(term))
    });
    Ok(images[&formula])
}
