//! The turns of the engines, which are counted in work. One that makes a claim or gives up takes no more.

use super::acceleration::accelerated;
use super::cells::Cells;
use super::certificates::Claim;
use super::clauses::ERROR;
use super::frames::Frames;
use super::guesses::guesses;
use super::houdini::{Belief, Houdini};
use super::paths::{Path, paths};
use super::rules::Rules;
use super::samples::{Samples, samples};
use super::unrolling::Unrolling;
use super::workspace::Workspace;
use crate::base::limits::{Reason, within_reach};
use crate::logic::term::{SortId, TermId};
use std::collections::VecDeque;

enum Engine<'a> {
    Unrolling(Box<Unrolling>),
    /// Houdini before it has its guesses.
    Guessing,
    /// With what the guesses about cells are to be made from.
    Scalars(Box<Houdini<'a>>, Vec<Path>, Samples),
    Cells(Box<Houdini<'a>>),
    Frames(Box<Frames<'a>>),
}

pub struct Engines<'a> {
    rules: &'a Rules,
    queue: VecDeque<Engine<'a>>,
}

impl<'a> Engines<'a> {
    pub fn new(workspace: &mut Workspace, rules: &'a Rules) -> Engines<'a> {
        let frames = Frames::new(workspace, rules, vec![TermId::TRUE; rules.fates.len()]);
        let unrolling = Engine::Unrolling(Box::new(Unrolling::new(workspace, rules.clone())));
        Engines { rules, queue: [unrolling, Engine::Frames(Box::new(frames)), Engine::Guessing].into() }
    }

    /// It is `Incomplete` once no engine is left.
    pub fn take_turn(&mut self, workspace: &mut Workspace, turn: u64) -> Result<Option<Claim>, Reason> {
        let engine = self.queue.pop_front().ok_or(Reason::Incomplete)?;
        let name = match engine {
            Engine::Unrolling(_) => "unrolling",
            Engine::Guessing | Engine::Scalars(..) => "guesses",
            Engine::Cells(_) => "guesses about cells",
            Engine::Frames(_) => "frames",
        };
        let outcome = within_reach(self.run(workspace, engine, turn))?;
        match &outcome {
            None => tracing::info!("{name} gave up"),
            Some(None) => tracing::debug!(work = workspace.work(), "{name} had a turn"),
            Some(Some(_)) => tracing::info!("{name} made a claim"),
        }
        Ok(outcome.flatten())
    }

    fn run(&mut self, workspace: &mut Workspace, mut engine: Engine<'a>, turn: u64) -> Result<Option<Claim>, Reason> {
        // Houdini ends by itself, and the others gain from it.
        let (until, long_until) = (workspace.work() + turn, workspace.work() + 3 * turn);
        let claim = match &mut engine {
            Engine::Unrolling(unrolling) => unrolling.run(workspace, until + turn)?.map(Claim::Unsafe),
            Engine::Frames(frames) => frames.run(workspace, long_until)?,
            Engine::Guessing => {
                engine = self.guess(workspace)?;
                None
            }
            Engine::Scalars(houdini, paths, samples) => match houdini.run(workspace, long_until)? {
                true => return self.after_scalars(workspace, houdini, paths, samples),
                false => None,
            },
            Engine::Cells(houdini) => match houdini.run(workspace, long_until + 3 * turn)? {
                true => Some(Claim::Safe(houdini.proof(workspace)?.ok_or(Reason::Incomplete)?)),
                false => None,
            },
        };
        self.queue.extend(claim.is_none().then_some(engine));
        Ok(claim)
    }

    fn guess(&mut self, workspace: &mut Workspace) -> Result<Engine<'a>, Reason> {
        let paths = paths(workspace, self.rules)?;
        let shortcuts = Vec::from_iter(paths.iter().filter_map(|path| accelerated(workspace, self.rules, path)));
        if !shortcuts.is_empty() {
            let rules =
                Rules { rules: [shortcuts, self.rules.rules.clone()].concat(), fates: self.rules.fates.clone() };
            self.queue.retain(|engine| !matches!(engine, Engine::Unrolling(_)));
            self.queue.push_back(Engine::Unrolling(Box::new(Unrolling::new(workspace, rules))));
        }
        let samples = within_reach(samples(workspace, self.rules))?.unwrap_or(vec![Vec::new(); self.rules.fates.len()]);
        let guesses = guesses(workspace, &paths);
        let mut beliefs =
            Vec::from_iter(guesses.formulas.into_iter().zip(guesses.measures).map(|it| Belief::new(it.0, it.1)));
        for (predicate, belief) in beliefs.iter_mut().enumerate() {
            samples[predicate].iter().try_for_each(|state| belief.weaken_by_sample(workspace, predicate, state))?;
        }
        let unused = workspace.terms.fresh_variable(SortId::INT);
        Ok(Engine::Scalars(Box::new(Houdini::new(workspace, self.rules, beliefs, unused)), paths, samples))
    }

    /// If what Houdini has kept is no proof, IC3 starts again from it, and Houdini goes on with guesses about cells.
    fn after_scalars(
        &mut self,
        workspace: &mut Workspace,
        houdini: &mut Houdini,
        paths: &[Path],
        samples: &Samples,
    ) -> Result<Option<Claim>, Reason> {
        if let Some(invariants) = houdini.proof(workspace)? {
            return Ok(Some(Claim::Safe(invariants)));
        }
        let mut beliefs = std::mem::take(&mut houdini.beliefs);
        let mut invariants = Vec::new();
        for belief in &mut beliefs {
            belief.prune(workspace)?;
            let formulas = belief.formulas(workspace);
            invariants.push(workspace.and(&formulas));
        }
        invariants[ERROR] = TermId::TRUE;
        self.queue.retain(|engine| !matches!(engine, Engine::Frames(_)));
        self.queue.push_back(Engine::Frames(Box::new(Frames::new(workspace, self.rules, invariants))));
        let equations = Vec::from_iter(beliefs.iter().map(|belief| belief.equations(workspace)));
        let cells = Cells::of(workspace, paths, &equations);
        let mut count = 0;
        for (predicate, belief) in beliefs.iter_mut().enumerate() {
            let guesses = cells.guesses(workspace, predicate, &samples[predicate])?;
            count += guesses.len();
            belief.guesses.extend(guesses);
        }
        tracing::debug!(count, "guesses about cells");
        if count > 0 {
            self.queue.push_front(Engine::Cells(Box::new(Houdini::new(workspace, self.rules, beliefs, cells.index))));
        }
        Ok(None)
    }
}
