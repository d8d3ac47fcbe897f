//! Core-guided search for the least sum of penalties: OLL (Morgado, Dodaro and Marques-Silva), with
//! stratified weights, and with the counts of a batch of disjoint cores assumed only after the batch.
//!
//! Invariant: the penalties of a model add up to at least `lower` plus the weights of the soft literals
//! that it must make false.

use super::formulas::join;
use super::penalties::Penalties;
use super::search::{Search, Stop};
use super::totalizer::Totalizer;
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId};

/// That at most `count` inputs of a totalizer are true.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Limit {
    totalizer: usize,
    count: usize,
}

struct Soft {
    literal: TermId,
    weight: Number,
    limit: Option<Limit>,
}

pub struct Cores {
    lower: Number,
    softs: Vec<Soft>,
    totalizers: Vec<Totalizer>,
    /// The position of each limit among the soft literals, and the weights that wait for the end of the batch.
    positions: HashMap<Limit, usize>,
    waiting: Vec<(Limit, Number)>,
    /// Lighter literals are not assumed yet.
    stratum: Number,
}

impl Cores {
    pub fn new(search: &mut Search, penalties: Penalties) -> Cores {
        let name = |(formula, weight)| {
            let literal = search.terms().fresh_constant("soft", SortId::BOOL);
            let meaning = search.terms().build(Op::Implies, &[literal, formula]);
            search.assert(meaning);
            Soft { literal, weight, limit: None }
        };
        let softs: Vec<Soft> = penalties.soft.into_iter().map(name).collect();
        let stratum = softs.iter().map(|soft| soft.weight.clone()).max().unwrap_or(Number::ONE);
        Cores {
            lower: penalties.base,
            softs,
            totalizers: Default::default(),
            positions: Default::default(),
            waiting: Default::default(),
            stratum,
        }
    }

    /// Raises the lower bound until it meets the best cost, or no core is left.
    pub fn run(&mut self, search: &mut Search) -> Result<(), Stop> {
        loop {
            search.raise_lower(self.lower.clone());
            if search.is_closed() {
                return Ok(());
            }
            let assumed: Vec<usize> =
                (0..self.softs.len()).filter(|&it| self.softs[it].weight >= self.stratum).collect();
            if let Some(core) = self.refute(search, &assumed)? {
                let mut cores = self.short_cores(search, &assumed)?;
                if cores.is_empty() {
                    cores.push(self.shrink(search, core)?);
                }
                cores.iter().try_for_each(|core| self.relax(search, core))?;
            } else if !self.waiting.is_empty() {
                self.end_batch(search);
            } else {
                let weights = self.softs.iter().map(|soft| &soft.weight);
                let Some(next) = weights.filter(|&it| it.is_positive() && *it < self.stratum).max() else {
                    return Ok(());
                };
                self.stratum = next / &Number::from(2);
            }
        }
    }

    /// Some of the `assumed` literals that cannot all hold, unless all can.
    fn refute(&self, search: &mut Search, assumed: &[usize]) -> Result<Option<Vec<usize>>, Stop> {
        let literals: Vec<TermId> = assumed.iter().map(|&position| self.softs[position].literal).collect();
        Ok((!search.improve(&literals)?).then(|| search.failed().iter().map(|&place| assumed[place]).collect()))
    }

    /// A query for each core would cost the square of the number of literals. So where they are many, one pass of
    /// propagation finds those cores that are too short to be worth shrinking.
    fn short_cores(&self, search: &mut Search, assumed: &[usize]) -> Result<Vec<Vec<usize>>, Stop> {
        if assumed.len() < tuning().many_soft_literals {
            return Ok(Vec::new());
        }
        let literals: Vec<TermId> = assumed.iter().map(|&position| self.softs[position].literal).collect();
        let mut cores = search.disjoint_cores(&literals)?;
        cores.retain(|core| core.len() <= tuning().short_soft_core);
        Ok(cores.iter().map(|core| core.iter().map(|&place| assumed[place]).collect()).collect())
    }

    /// Small cores make small totalizers, and leave more literals for the next core.
    fn shrink(&self, search: &mut Search, mut core: Vec<usize>) -> Result<Vec<usize>, Stop> {
        for position in core.clone() {
            if !(2..=tuning().shrunk_soft_core).contains(&core.len()) || !core.contains(&position) {
                continue;
            }
            let others: Vec<usize> = core.iter().copied().filter(|&other| other != position).collect();
            match search.within(Some(tuning().soft_core_work), |search| self.refute(search, &others)) {
                Ok(Some(smaller)) => core = smaller,
                Ok(None) | Err(Stop::Paused | Stop::Failed(Reason::Incomplete)) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(core)
    }

    /// One literal of a core is false, so its least weight is paid. Each further false one costs that again.
    fn relax(&mut self, search: &mut Search, core: &[usize]) -> Result<(), Stop> {
        let least = core.iter().map(|&position| self.softs[position].weight.clone()).min();
        let weight = least.ok_or(Stop::Failed(Reason::Incomplete))?;
        let mut failures = Vec::new();
        self.lower += &weight;
        for &position in core {
            let soft = &mut self.softs[position];
            soft.weight = &soft.weight - &weight;
            failures.push(search.terms().signed(soft.literal, false));
            self.waiting.extend(soft.limit.map(|limit| (Limit { count: limit.count + 1, ..limit }, weight.clone())));
        }
        self.waiting.push((Limit { totalizer: self.totalizers.len(), count: 1 }, weight));
        self.totalizers.push(Totalizer::new(&failures));
        let clause = join(search.terms(), Op::Or, &failures);
        search.assert(clause);
        Ok(())
    }

    fn end_batch(&mut self, search: &mut Search) {
        for (limit, weight) in std::mem::take(&mut self.waiting) {
            let totalizer = &mut self.totalizers[limit.totalizer];
            if limit.count >= totalizer.inputs {
                continue;
            }
            let position = *self.positions.entry(limit).or_insert_with(|| {
                let exceeded = totalizer.exceeds(search, limit.count);
                let literal = search.terms().signed(exceeded, false);
                self.softs.push(Soft { literal, weight: Number::ZERO, limit: Some(limit) });
                self.softs.len() - 1
            });
            self.softs[position].weight += weight;
        }
    }
}
