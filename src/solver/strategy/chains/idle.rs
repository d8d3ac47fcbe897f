//! Models of a chain in which few links matter.
//!
//! Invariant: each subquery has every conjunct, and guesses besides. So its model is one of the query.

use super::{Chain, constants};
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::logic::analysis::versions::{self, has_cells};
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{Op, SortId, SortKind, TermId};
use crate::solver::strategy::guesses::Guessing;
use crate::solver::subquery::{Reply, Role};
use std::collections::BTreeMap;
use std::ops::Range;

const TAILS: [usize; 3] = [1, 4, 16];

impl Chain<'_> {
    pub(super) fn idle_model(&mut self, conjuncts: &[TermId]) -> Option<(Model, Definitions)> {
        let first = self.tracks[0][0];
        let tails = if matches!(self.terms.kind(first), SortKind::Set(_)) { &TAILS[..] } else { &[] };
        let lasso = tails.iter().find_map(|&tail| self.lasso(conjuncts, tail));
        lasso.or_else(|| has_cells(self.terms, first).then(|| self.model_around_weak_link(conjuncts))?)
    }

    /// Pairs of a link and the earlier one that it is to repeat. The links near a break, or near an end, stay free.
    fn repeats(&self, tail: usize) -> Vec<(usize, usize)> {
        let stops = Vec::from_iter([0].into_iter().chain(self.breaks.iter().copied()).chain([self.last]));
        let stretches = stops.windows(2).map(|ends| ends[0] + tuning().chain_stride..ends[1].saturating_sub(tail));
        let repeats = |Range { start, end }| {
            (start + tuning().lasso_period..end).map(move |it| (it, start + (it - start) % tuning().lasso_period))
        };
        stretches.flat_map(repeats).collect()
    }

    /// Looks for a model in which most links go round short loops. With the constants of a loop in place of theirs, their
    /// assertions fall together, so the subquery is short.
    fn lasso(&mut self, conjuncts: &[TermId], tail: usize) -> Option<(Model, Definitions)> {
        let repeats = Some(self.repeats(tail)).filter(|repeats| 2 * repeats.len() > self.last)?;
        let versions = HashSet::from_iter(self.tracks.concat());
        let mut twins = BTreeMap::new();
        let inputs = |link: usize| {
            let facts = Vec::from_iter(self.by_version[link + 1].iter().map(|entry| entry.1));
            constants(self.terms, &facts).into_iter().filter(|input| !versions.contains(input))
        };
        let looping = HashSet::from_iter(repeats.iter().map(|repeat| repeat.1));
        let kept = HashSet::from_iter(looping.into_iter().flat_map(inputs));
        for (link, twin) in repeats {
            twins.extend(inputs(link).zip(inputs(twin)).filter(|pair| !kept.contains(&pair.0)));
            twins.extend(self.tracks.iter().map(|track| (track[link + 1], track[twin + 1])));
        }
        twins.retain(|constant, twin| self.terms.sort(*constant) == self.terms.sort(*twin));
        let guesses: Vec<TermId> =
            twins.into_iter().map(|(constant, twin)| self.terms.build(Op::Equal, &[constant, twin])).collect();
        self.model_of(conjuncts, &guesses, tuning().link_work)
    }

    /// That `link` writes the cell that the link before it writes.
    fn repetition(&mut self, link: usize) -> Option<TermId> {
        let cells = [self.written_cell(link - 1)?, self.written_cell(link)?];
        (self.terms.sort(cells[0]) == self.terms.sort(cells[1])).then(|| self.terms.build(Op::Equal, &cells))
    }

    /// Looks for a model in which no update changes anything, but those at the weak link. At first
    /// the idle updates on each side of it all write one cell. If they cannot be idle, they are kept apart.
    fn model_around_weak_link(&mut self, conjuncts: &[TermId]) -> Option<(Model, Definitions)> {
        let start = self.weak_link.unwrap_or(self.last.saturating_sub(tuning().chain_stride));
        let is_idle = |link: &usize| !(start..start + tuning().chain_stride).contains(link);
        let mut idle = Vec::new();
        let mut repeated = Vec::new();
        for link in (0..self.last).filter(is_idle) {
            idle.push(self.terms.build(Op::Equal, &self.tracks[0][link..link + 2]));
            repeated.extend(link.checked_sub(1).filter(is_idle).and_then(|_| self.repetition(link)));
        }
        idle.first()?;
        tracing::debug!(start, "looking for a model with idle links");
        self.model_of(conjuncts, &[&idle[..], &repeated].concat(), 4 * tuning().link_work)
            .or_else(|| self.model_of(conjuncts, &idle, 4 * tuning().link_work))
            .or_else(|| {
                let apart = self.cells_apart((0..self.last).filter(is_idle))?;
                self.model_of(conjuncts, &apart, 4 * tuning().link_work)
            })
    }

    /// Equalities that give each of these links a cell of its own, with neighbours of its own.
    fn cells_apart(&mut self, links: impl Iterator<Item = usize>) -> Option<Vec<TermId>> {
        let mut seen = HashSet::default();
        let mut equalities = Vec::new();
        for cell in links.filter_map(|link| self.written_cell(link)).collect::<Vec<_>>() {
            if self.terms.is_constant(cell) && self.terms.sort(cell) == SortId::INT && seen.insert(cell) {
                let place = self.terms.integer(tuning().idle_cell_spacing * seen.len());
                equalities.push(self.terms.build(Op::Equal, &[cell, place]));
            }
        }
        (!equalities.is_empty()).then_some(equalities)
    }

    /// The index of the last update that makes version `before + 1`.
    fn written_cell(&self, before: usize) -> Option<TermId> {
        let (old, new) = (self.tracks[0][before], self.tracks[0][before + 1]);
        self.by_version[before + 1].iter().find_map(|entry| versions::written_cell(self.terms, entry.1, old, new))
    }

    fn model_of(&mut self, conjuncts: &[TermId], guesses: &[TermId], allowance: u64) -> Option<(Model, Definitions)> {
        let mut search = Guessing::new(self.terms, conjuncts.to_vec(), guesses);
        match search.run(self.terms, self.subsolver, Role::PLAIN, allowance) {
            Ok(Reply::Sat(model, definitions)) => Some((model, definitions)),
            _ => None,
        }
    }
}
