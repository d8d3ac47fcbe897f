//! Search in small domains, as for queens, colourings and Latin squares.
//!
//! Quantifiers over short ranges are spelled out, and what then speaks only of bounded integers, enumerations and
//! Booleans goes to a SAT core with no theory. An engine gets its solution as facts, and completes it.
//!
//! Invariant: every model of the query satisfies the clauses, so a conjunct that has no encoding may be left out.
//! Only the engine's model is a `sat`. The check on `unsat` cannot follow the encoding, so under it a refutation
//! of the clauses counts for nothing.

mod clauses;
mod encoding;
#[cfg(test)]
mod tests;

use super::{Prover, Query, Strategy, Turn, Workspace, plain_engine};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::sat::Outcome;
use crate::engine::smt::Verdict;
use crate::logic::analysis::{distinct, images};
use crate::logic::rewrite::grounding::Grounding;
use crate::logic::term::TermId;
use encoding::Encoding;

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
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        let handicap =
            if query.has_quantifiers(workspace.rewriter.terms) { 1 } else { tuning().ground_domain_handicap };
        if matches!(self, SmallDomains::Waiting)
            && turn.has_rivals
            && workspace.work < handicap * tuning().work_before_domains
        {
            return Ok(Verdict::Paused);
        }
        let end = workspace.work + turn.allowance / handicap;
        while workspace.work < end {
            *self = match std::mem::take(self) {
                SmallDomains::Waiting => SmallDomains::Grounding(Grounding::of(&with_injections(workspace, query))),
                SmallDomains::Grounding(grounding) => match ground(workspace, grounding)? {
                    Some(next) => next,
                    None => return Ok(Verdict::Stuck),
                },
                SmallDomains::Encoding { mut encoding, mut pending, tolerance } => {
                    let Some(conjunct) = pending.pop() else {
                        *self = SmallDomains::Searching(encoding);
                        continue;
                    };
                    workspace.rewriter.budget.tick()?;
                    let before = encoding.clauses.work();
                    encoding.assert(workspace.rewriter, conjunct);
                    workspace.work += 1 + encoding.clauses.work() - before;
                    if encoding.left_out.len() > tolerance || encoding.clauses.is_full() {
                        return Ok(Verdict::Stuck);
                    }
                    SmallDomains::Encoding { encoding, pending, tolerance }
                }
                SmallDomains::Searching(mut encoding) => {
                    let before = encoding.clauses.work();
                    let outcome = encoding.clauses.search(end - workspace.work, workspace.rewriter.budget)?;
                    workspace.work += 1 + encoding.clauses.work() - before;
                    match outcome {
                        Outcome::Paused => SmallDomains::Searching(encoding),
                        Outcome::Refuted(_) if query.settings.checked => return Ok(Verdict::Stuck),
                        Outcome::Refuted(_) => return Ok(query.refuted()),
                        Outcome::Assigned => SmallDomains::Completing(pinned(workspace, query, &encoding)?.into()),
                    }
                }
                SmallDomains::Completing(mut prover) => {
                    let mut unchecked = *query;
                    unchecked.settings.checked = false;
                    let verdict = prover.run(workspace, &unchecked, turn.allowance)?;
                    *self = SmallDomains::Completing(prover);
                    return Ok(if let Verdict::Unsat(_) = verdict { Verdict::Stuck } else { verdict });
                }
            };
        }
        Ok(Verdict::Paused)
    }

    fn report(&self, statistics: &mut Statistics) {
        if let SmallDomains::Completing(prover) = self {
            prover.report(statistics);
            statistics.add("small-domain-solutions", 1);
        }
    }
}

/// The lowered query, in which an image that is as large as its source is said by disequalities.
fn with_injections(workspace: &mut Workspace, query: &Query) -> Vec<TermId> {
    let (rewriter, definitions) = (&mut *workspace.rewriter, &query.record.definitions);
    if !rewriter.terms.sorts.has_sets() {
        return query.lowered();
    }
    let sources = definitions.inline(rewriter.terms, &query.record.sources[..query.assertions.len()]);
    let restated = images::as_injections(rewriter.terms, &sources);
    let mut formulas = query.lowered();
    for position in (0..sources.len()).filter(|&position| restated[position] != sources[position]) {
        formulas[position] = rewriter.lower(restated[position], definitions);
    }
    formulas
}

/// One step of the grounding, and after the last the start of the encoding. None if that is not worth it.
fn ground(workspace: &mut Workspace, mut grounding: Grounding) -> Result<Option<SmallDomains>, Reason> {
    let known = workspace.rewriter.terms.count();
    let goes_on = grounding.step(workspace.rewriter);
    workspace.rewriter.budget.tick()?;
    workspace.work += tuning().work_per_grounded_term * (workspace.rewriter.terms.count() - known) as u64;
    if goes_on {
        return Ok(
            (grounding.unspelled <= tuning().unspelled_quantifiers).then_some(SmallDomains::Grounding(grounding))
        );
    }
    let mut pending = grounding.conjuncts;
    // Booleans alone gain from this search only if quantifiers were spelled out.
    let encoding = Box::new(Encoding::new(workspace.rewriter.terms, &pending, grounding.instances > 0));
    let tolerance = pending.len() * (100 - tuning().encoded_percent) / 100;
    if encoding.bounded_count() < tuning().domain_unknowns {
        return Ok(None);
    }
    pending.reverse();
    pending.extend(distinct::implied(workspace.rewriter.terms, &pending));
    Ok(Some(SmallDomains::Encoding { encoding, pending, tolerance }))
}

/// An engine on the conjuncts that were left out, in which the encoded unknowns have the values that were found.
fn pinned(workspace: &mut Workspace, query: &Query, encoding: &Encoding) -> Result<Prover, Reason> {
    let mut prover = plain_engine(query.settings.seed, false, false);
    let facts = encoding.solution(workspace.rewriter);
    prover.engine.begin_query();
    prover.engine.assert(workspace.rewriter, workspace.subsolver, &[&facts[..], &encoding.left_out].concat())?;
    Ok(prover)
}
