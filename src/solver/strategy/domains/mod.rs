//! Search in small domains, as for queens, colourings and Latin squares.
//!
//! Quantifiers over short ranges are spelled out, and what then speaks only of bounded integers, enumerations and
//! Booleans goes to a SAT core with no theory. An engine gets its solution as facts, and completes it.
//!
//! Invariant: every model of the query satisfies the clauses, so a conjunct that has no encoding may be left out.
//! Only the engine's model is a `sat`. The check on `unsat` cannot follow the encoding, so under it a refutation
//! of the clauses counts for nothing.

mod clauses;
mod differences;
mod encoding;
mod grounding;
#[cfg(test)]
mod tests;

use super::{Plan, Prover, Query, Strategy, Workbench, plain_engine};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::engine::sat::Outcome;
use crate::engine::smt::{Trouble, Verdict};
use crate::logic::model::Model;
use crate::logic::term::{TermId, Terms};
use encoding::Encoding;
pub(super) use grounding::{Grounding, Ranges};

/// The work that the other strategies get first, which is enough for most queries.
const HEAD_START: u64 = 150_000;
/// Without quantifiers the plain search is a closer rival. Its head start is so many times as long, and the turns
/// here so many times as short.
const GROUND_HANDICAP: u64 = 4;
/// What a term that grounding makes counts for.
const TERM_WORK: u64 = 8;
/// With fewer bounded unknowns, the plain search tries them all soon enough.
const FEWEST_UNKNOWNS: usize = 6;
/// It gives up if less than this many in a hundred conjuncts have an encoding.
const LEAST_ENCODED_PERCENT: usize = 90;
/// More quantifiers that cannot be spelled out are a library of axioms.
const MOST_UNSPELLED: usize = 8;

#[derive(Default)]
pub(super) enum SmallDomains {
    #[default]
    Waiting,
    Grounding(Grounding),
    Encoding {
        encoding: Box<Encoding>,
        pending: Vec<TermId>,
        /// How many conjuncts may be left out.
        tolerance: usize,
    },
    Searching(Box<Encoding>),
    Completing(Box<Prover>),
}

impl Strategy for SmallDomains {
    fn occasion(&self) -> Trouble {
        Trouble::None
    }

    fn share(&self, query: &Query) -> u64 {
        if query.plan == Plan::ProofsFirst { 0 } else { 16 }
    }

    fn head_start(&self, terms: &Terms, query: &Query) -> u64 {
        if matches!(self, SmallDomains::Waiting) { handicap(terms, query) * HEAD_START } else { 0 }
    }

    fn take_turn(&mut self, bench: &mut Workbench, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        let end = bench.work + allowance / handicap(bench.rewriter.terms, query);
        while bench.work < end {
            *self = match std::mem::take(self) {
                SmallDomains::Waiting => {
                    SmallDomains::Grounding(Grounding::of(&[query.assertions, query.problem.assumptions].concat()))
                }
                SmallDomains::Grounding(grounding) => match ground(bench, grounding)? {
                    Some(next) => next,
                    None => return Ok(Verdict::Stuck),
                },
                SmallDomains::Encoding { mut encoding, mut pending, tolerance } => {
                    let Some(conjunct) = pending.pop() else {
                        *self = SmallDomains::Searching(encoding);
                        continue;
                    };
                    bench.rewriter.budget.tick()?;
                    let before = encoding.clauses.work();
                    encoding.assert(bench.rewriter, conjunct);
                    bench.work += 1 + encoding.clauses.work() - before;
                    if encoding.left_out.len() > tolerance || encoding.clauses.is_full() {
                        return Ok(Verdict::Stuck);
                    }
                    SmallDomains::Encoding { encoding, pending, tolerance }
                }
                SmallDomains::Searching(mut encoding) => {
                    let before = encoding.clauses.work();
                    let outcome = encoding.clauses.search(end - bench.work, bench.rewriter.budget)?;
                    bench.work += 1 + encoding.clauses.work() - before;
                    match outcome {
                        Outcome::Paused => SmallDomains::Searching(encoding),
                        Outcome::Refuted(_) if query.checked => return Ok(Verdict::Stuck),
                        Outcome::Refuted(_) => return Ok(query.refuted()),
                        Outcome::Assigned => SmallDomains::Completing(pinned(bench, query, &encoding)?.into()),
                    }
                }
                SmallDomains::Completing(mut prover) => {
                    let unchecked = Query { checked: false, ..*query };
                    let verdict = prover.run(bench, &unchecked, allowance)?;
                    *self = SmallDomains::Completing(prover);
                    return Ok(if let Verdict::Unsat(_) = verdict { Verdict::Stuck } else { verdict });
                }
            };
        }
        Ok(Verdict::Paused)
    }

    fn finish(&mut self, statistics: &mut Statistics) -> Option<Model> {
        if let SmallDomains::Completing(prover) = self {
            prover.report(statistics);
            statistics.add("small-domain-solutions", 1);
        }
        None
    }
}

fn handicap(terms: &Terms, query: &Query) -> u64 {
    if query.has_quantifiers(terms) { 1 } else { GROUND_HANDICAP }
}

/// One step of the grounding, and after the last the start of the encoding. None if that is not worth it.
fn ground(bench: &mut Workbench, mut grounding: Grounding) -> Result<Option<SmallDomains>, Reason> {
    let known = bench.rewriter.terms.count();
    let goes_on = grounding.step(bench.rewriter);
    bench.rewriter.budget.tick()?;
    bench.work += TERM_WORK * (bench.rewriter.terms.count() - known) as u64;
    if goes_on {
        return Ok((grounding.unspelled <= MOST_UNSPELLED).then_some(SmallDomains::Grounding(grounding)));
    }
    let mut pending = grounding.conjuncts;
    // Booleans alone gain from this search only if quantifiers were spelled out.
    let encoding = Box::new(Encoding::new(bench.rewriter.terms, &pending, grounding.instances > 0));
    let tolerance = pending.len() * (100 - LEAST_ENCODED_PERCENT) / 100;
    if encoding.bounded_count() < FEWEST_UNKNOWNS {
        return Ok(None);
    }
    pending.reverse();
    pending.extend(differences::implied(bench.rewriter.terms, &pending));
    Ok(Some(SmallDomains::Encoding { encoding, pending, tolerance }))
}

/// An engine on the conjuncts that were left out, in which the encoded unknowns have the values that were found.
fn pinned(bench: &mut Workbench, query: &Query, encoding: &Encoding) -> Result<Prover, Reason> {
    let (mut prover, facts) = (plain_engine(query.seed, false, false), encoding.solution(bench.rewriter));
    prover.engine.begin_query();
    prover.engine.assert(bench.rewriter, bench.subsolver, &[&facts[..], &encoding.left_out].concat())?;
    Ok(prover)
}
