//! The turns of one query.
//!
//! Invariant: turns are measured in work and not in time, so the same input gives the same run.

use super::table::{Entry, Finds, STRATEGIES};
use super::{Plan, Prover, Query, Settings, Strategy, Turn, Workspace};
use crate::base::limits::Reason;
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::smt::{Difficulty, Outlook, Verdict};
use crate::logic::model::Model;
use crate::solver::subquery::Stage;

struct Entrant {
    entry: &'static Entry,
    /// The length of its turns, in eighths of the plain search's.
    share: u64,
    /// It is made for its first turn.
    strategy: Option<Box<dyn Strategy>>,
    is_stuck: bool,
    /// The work that it has done beyond its turns.
    debt: u64,
}

pub struct Schedule {
    pub settings: Settings,
    /// The work of all turns so far.
    pub work: u64,
    entrants: Vec<Entrant>,
    /// The work of the plain search's next turn.
    turn: u64,
    is_plain_stuck: bool,
    /// How many full assignments the plain search has looked at in this query.
    rounds: u64,
    /// The plain search's share of the work.
    plain_work: u64,
}

impl Entrant {
    fn of(entry: &'static Entry, settings: Settings) -> Option<Entrant> {
        let share = (entry.share)(tuning());
        let share = match (settings.plan, entry.finds) {
            _ if settings.stage > entry.last_stage => 0,
            (Plan::PlainOnly, _) | (Plan::ProofsFirst, Finds::Models) | (Plan::ModelsFirst, Finds::Proofs) => 0,
            (Plan::ModelsFirst, Finds::Models) => 4 * share,
            _ => share,
        };
        (share > 0).then_some(Entrant { entry, share, strategy: None, is_stuck: false, debt: 0 })
    }

    /// The verdict, if it is an answer. A strategy that has overrun its turns sits out until they have caught up.
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Option<Verdict>, Reason> {
        if self.debt >= turn.allowance && turn.has_rivals {
            self.debt -= turn.allowance;
            return Ok(None);
        }
        let start = workspace.work;
        let verdict = self.strategy.get_or_insert_with(self.entry.start).take_turn(workspace, query, turn)?;
        let work = workspace.work - start;
        self.debt = (self.debt + work).saturating_sub(turn.allowance);
        tracing::debug!(stage = ?query.settings.stage, work, "turn of {}", self.entry.name);
        match verdict {
            Verdict::Paused => {}
            Verdict::Stuck => self.is_stuck = true,
            verdict => {
                tracing::info!(stage = ?query.settings.stage, "answered by {}", self.entry.name);
                return Ok(Some(verdict));
            }
        }
        Ok(None)
    }
}

impl Schedule {
    pub fn new(settings: Settings) -> Schedule {
        Schedule {
            settings,
            work: 0,
            entrants: STRATEGIES.iter().filter_map(|entry| Entrant::of(entry, settings)).collect(),
            turn: tuning().first_turn,
            is_plain_stuck: tuning().plain == 0 && settings.stage == Stage::Whole,
            rounds: 0,
            plain_work: 0,
        }
    }

    /// The turns before the query is lowered, for the strategies that see that lowering would cost much.
    pub fn lead(&mut self, workspace: &mut Workspace, query: &Query) -> Result<Verdict, Reason> {
        let turn = Turn { allowance: tuning().first_turn, difficulty: Difficulty::Easy, has_rivals: true };
        for entrant in &mut self.entrants {
            if entrant.entry.leads.is_some_and(|leads| leads(workspace.rewriter.terms, query))
                && let Some(verdict) = entrant.take_turn(workspace, query, turn)?
            {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Paused)
    }

    /// Rounds of turns, until there is a verdict or the work reaches `end`.
    pub fn run(
        &mut self,
        workspace: &mut Workspace,
        query: &Query,
        plain: &mut Prover,
        end: u64,
    ) -> Result<Verdict, Reason> {
        while workspace.work < end {
            workspace.rewriter.budget.tick()?;
            let length = self.turn.min((end - workspace.work).max(tuning().first_turn));
            self.turn = (self.turn + self.turn / 2).min(tuning().longest_turn);
            if !self.is_plain_stuck {
                let earlier_rounds = plain.engine.rounds();
                let earlier_work = workspace.work;
                let verdict = plain.run(workspace, query, length)?;
                self.plain_work += workspace.work - earlier_work;
                match verdict {
                    Verdict::Paused => {}
                    Verdict::Stuck => self.is_plain_stuck = true,
                    verdict => {
                        plain.fruitful_work += self.plain_work;
                        return Ok(verdict);
                    }
                }
                self.rounds += plain.engine.rounds() - earlier_rounds;
                if self.has_head_start(workspace, query, plain) {
                    continue;
                }
            }
            let Outlook { difficulty, expects_proof } = self.outlook(workspace, query, plain);
            let eighth = if expects_proof { length / 32 } else { length / 8 };
            let mut has_rivals = !self.is_plain_stuck;
            for entrant in self.entrants.iter_mut().filter(|it| !it.is_stuck && it.entry.starts_at <= difficulty) {
                let turn = Turn { allowance: eighth * entrant.share, difficulty, has_rivals };
                if let Some(verdict) = entrant.take_turn(workspace, query, turn)? {
                    return Ok(verdict);
                }
                has_rivals |= !entrant.is_stuck;
            }
            let is_endless = self.settings.is_unlimited
                && difficulty == Difficulty::Open
                && workspace.work > tuning().most_open_work;
            if !has_rivals || is_endless {
                return Ok(Verdict::Stuck);
            }
        }
        Ok(Verdict::Paused)
    }

    /// The other strategies start each query from nothing, and the plain search has what it learned from the earlier
    /// ones. So without quantifiers it runs alone, until the query has cost about as much as those did.
    fn has_head_start(&self, workspace: &Workspace, query: &Query, plain: &Prover) -> bool {
        !self.is_plain_stuck
            && self.plain_work < (tuning().head_start_factor * plain.fruitful_work).min(tuning().longest_head_start)
            && !query.has_quantifiers(workspace.rewriter.terms)
    }

    fn outlook(&self, workspace: &Workspace, query: &Query, plain: &Prover) -> Outlook {
        if self.is_plain_stuck {
            return Outlook { difficulty: Difficulty::Open, expects_proof: false };
        }
        let mut outlook = plain.engine.outlook();
        if workspace.work > tuning().long_work
            && self.rounds >= tuning().long_rounds
            && query.has_quantifiers(workspace.rewriter.terms)
        {
            outlook.difficulty = outlook.difficulty.max(Difficulty::Long);
        }
        outlook
    }

    /// The last candidate of the plain search, or else of a strategy.
    pub fn candidate(&mut self, plain: &mut Prover) -> Option<Model> {
        let mut strategies = self.entrants.iter_mut().filter_map(|entrant| entrant.strategy.as_mut());
        plain.engine.take_candidate().or_else(|| strategies.find_map(|strategy| strategy.candidate()))
    }

    pub fn report(&self, statistics: &mut Statistics) {
        self.entrants.iter().flat_map(|entrant| &entrant.strategy).for_each(|strategy| strategy.report(statistics));
    }
}
