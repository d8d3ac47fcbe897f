//! The ways to answer a query, and the only place that shares out time among them.
//!
//! The plain search lives across queries. The others start when it struggles, and end with the query.
//!
//! Invariant: turns are measured in work and not in time, so the same input gives the same run.

pub mod apart;
pub mod chains;
pub mod data;
mod domains;
mod reformulations;
mod repair;
mod searches;

pub use repair::Incumbent;
pub use searches::plain_engine;

use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::engine::check::{Checker, Fault, Inference};
use crate::engine::smt::{Engine, Obligations, Outlook, Problem, Trouble, Verdict};
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{TermId, Terms};
use crate::solver::preprocess::{Stage, Subsolver, flatten};
use std::io::Write;

/// The work of the first turn. Each is half as long again as the one before, up to the longest.
const FIRST_TURN: u64 = 20_000;
const LONGEST_TURN: u64 = 5_000_000;
/// After this much work a query counts as long. With fewer rounds it is the ground search that is hard.
const LONG_WORK: u64 = 200_000;
const LONG_ROUNDS: u64 = 8;
/// A query outside the decided fragments ends after this much work, unless it has a time limit.
const MOST_OPEN_WORK: u64 = 500_000_000;

/// How a query shares its time among the strategies.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Plan {
    #[default]
    Balanced,
    /// Another thread looks for small models.
    ProofsFirst,
    /// Another thread looks for proofs.
    ModelsFirst,
    /// Only the plain search keeps to patterns.
    PlainOnly,
}

#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub problem: Problem<'a>,
    /// The lowered assertions, and what each was lowered from.
    pub assertions: &'a [TermId],
    pub sources: &'a [TermId],
    /// What each of the problem's assumptions was lowered from.
    pub written_assumptions: &'a [TermId],
    pub inferences: &'a [Inference],
    pub seed: u64,
    /// Whether each refutation is checked.
    pub checked: bool,
    /// A cap on the work.
    pub effort: Option<u64>,
    pub plan: Plan,
    /// Whether a chain of updates is yet to be tried.
    pub follows_chain: bool,
    pub stage: Stage,
}

impl Query<'_> {
    /// Whether lowering has left any.
    fn has_quantifiers(&self, terms: &Terms) -> bool {
        self.assertions.iter().chain(self.problem.assumptions).any(|&formula| terms.binder_height(formula) > 0)
    }

    /// The query as the formulas of a subquery, but for what it says of universes.
    fn conjuncts(&self, terms: &mut Terms) -> Vec<TermId> {
        let Obligations { formulas, definitions, .. } = self.problem.obligations;
        let recursive = definitions.expand(terms, &definitions.recursive());
        flatten(terms, [&recursive, formulas[0], formulas[1]].into_iter().flatten().copied())
    }

    /// A refutation of those formulas blames every assumption.
    fn refuted(&self) -> Verdict {
        Verdict::Unsat(self.problem.assumptions.to_vec())
    }

    /// A model of those formulas is one of the query, if it `is_checked` against them and there is no universe.
    /// Any other is checked here.
    fn adopt(
        &self,
        bench: &mut Workbench,
        model: Model,
        mut definitions: Definitions,
        is_checked: bool,
    ) -> Result<Verdict, Reason> {
        let obligations = &self.problem.obligations;
        definitions.adopt_functions(obligations.definitions);
        let Rewriter { terms, budget, .. } = bench.rewriter;
        let mut evaluator = Evaluator::new(terms, &model, &definitions, bench.subsolver, budget);
        let needs_check = !is_checked || !obligations.universes.is_empty();
        if needs_check && !obligations.hold(&mut evaluator)? {
            return Ok(Verdict::Stuck);
        }
        Ok(Verdict::SatElsewhere(model, definitions))
    }
}

/// What every strategy works with.
pub struct Workbench<'a, 'b> {
    pub rewriter: &'a mut Rewriter<'b>,
    pub subsolver: &'a mut (dyn Subsolver + 'static),
    /// The work of the turns so far.
    pub work: u64,
}

/// An engine, with the checker that has seen its steps.
pub struct Prover {
    pub engine: Engine,
    pub checker: Checker,
}

/// An alternative to the plain search.
trait Strategy {
    /// The trouble that makes it worth a turn.
    fn occasion(&self) -> Trouble;

    /// The length of its turns, in eighths of the plain search's.
    fn share(&self, query: &Query) -> u64;

    /// The work that the others get before its first turn, unless those before it in line are all stuck.
    fn head_start(&self, _terms: &Terms, _query: &Query) -> u64 {
        0
    }

    /// Works on for about `allowance`. `Stuck` means that it wants no more turns.
    fn take_turn(&mut self, bench: &mut Workbench, query: &Query, allowance: u64) -> Result<Verdict, Reason>;

    /// Reports its counters, and gives up its last candidate.
    fn finish(&mut self, _statistics: &mut Statistics) -> Option<Model> {
        None
    }
}

struct Alternative {
    name: &'static str,
    strategy: Box<dyn Strategy>,
    is_stuck: bool,
}

fn alternative(name: &'static str, strategy: impl Strategy + 'static) -> Alternative {
    Alternative { name, strategy: Box::new(strategy), is_stuck: false }
}

fn alternatives() -> Vec<Alternative> {
    vec![
        alternative("chains", chains::Chains),
        alternative("triggers", searches::triggers()),
        alternative("assertions", reformulations::assertions()),
        alternative("small universe", reformulations::small_universe()),
        alternative("separate ranges", reformulations::separate_ranges()),
        alternative("injections", reformulations::injections()),
        alternative("small domains", domains::SmallDomains::default()),
        alternative("small sets", reformulations::small_sets()),
        alternative("lookups", data::Lookups::default()),
        alternative("parts", reformulations::parts()),
        alternative("premises", reformulations::premises()),
        alternative("definitions", reformulations::definitions()),
        alternative("templates", reformulations::templates()),
        alternative("induction", reformulations::induction()),
        alternative("small models", searches::small_models()),
        alternative("mean values", searches::mean_values()),
        alternative("pigeonhole", searches::pigeonhole()),
    ]
}

/// The verdict, and the last candidate of any strategy. `Paused` means that the effort is spent.
pub fn decide(
    bench: &mut Workbench,
    query: &Query,
    plain: &mut Prover,
    statistics: &mut Statistics,
) -> (Result<Verdict, Reason>, Option<Model>) {
    let mut others = alternatives();
    others.retain(|other| query.plan != Plan::PlainOnly && other.strategy.share(query) > 0);
    plain.engine.begin_query();
    let verdict = take_turns(bench, query, plain, &mut others);
    let candidates: Vec<_> = others.iter_mut().map(|other| other.strategy.finish(statistics)).collect();
    (verdict, plain.engine.take_candidate().or(candidates.into_iter().flatten().next()))
}

fn take_turns(
    bench: &mut Workbench,
    query: &Query,
    plain: &mut Prover,
    others: &mut [Alternative],
) -> Result<Verdict, Reason> {
    let (mut turn, mut is_stuck, first_round) = (FIRST_TURN, false, plain.engine.rounds());
    while bench.work < query.effort.unwrap_or(u64::MAX) {
        bench.rewriter.budget.tick()?;
        turn = turn.min(query.effort.map_or(turn, |effort| effort - bench.work).max(FIRST_TURN));
        if !is_stuck {
            match plain.run(bench, query, turn)? {
                Verdict::Paused => {}
                Verdict::Stuck => is_stuck = true,
                verdict => return Ok(verdict),
            }
        }
        let Outlook { trouble, expects_proof } = plain.engine.outlook();
        let is_long = bench.work > LONG_WORK
            && plain.engine.rounds() >= first_round + LONG_ROUNDS
            && query.has_quantifiers(bench.rewriter.terms);
        let trouble = if is_stuck {
            Trouble::Open
        } else if is_long {
            trouble.max(Trouble::Long)
        } else {
            trouble
        };
        let eighth = if expects_proof && !is_stuck { turn / 32 } else { turn / 8 };
        let mut is_anyone_working = !is_stuck;
        let is_due = |other: &&mut Alternative| !other.is_stuck && other.strategy.occasion() <= trouble;
        for Alternative { name, strategy, is_stuck } in others.iter_mut().filter(is_due) {
            if is_anyone_working && bench.work < strategy.head_start(bench.rewriter.terms, query) {
                continue;
            }
            match strategy.take_turn(bench, query, eighth * strategy.share(query))? {
                Verdict::Paused => is_anyone_working = true,
                Verdict::Stuck => *is_stuck = true,
                verdict => {
                    tracing::info!(stage = ?query.stage, "answered by {name}");
                    return Ok(verdict);
                }
            }
        }
        if !is_anyone_working || (query.problem.is_unlimited && trouble == Trouble::Open && bench.work > MOST_OPEN_WORK)
        {
            return Ok(Verdict::Stuck);
        }
        turn = (turn + turn / 2).min(LONGEST_TURN);
    }
    Ok(Verdict::Paused)
}

fn report_fault(fault: Fault) {
    // With standard error closed, `unknown` is all that can be said.
    let _ = writeln!(std::io::stderr(), "qasolve: the check on unsat failed: {fault}");
}
