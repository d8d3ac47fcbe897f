//! Models of a chain in which few links matter.
//!
//! Invariant: each query has every conjunct among its premises, with equals in place of equals. So its model is one of the assertions.

use super::links::{self, has_cells};
use super::{Chain, LONGEST_STRIDE, STEP_EFFORT, constants};
use crate::base::collections::{HashMap, HashSet};
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{Op, SortId, SortKind, TermId};
use crate::solver::preprocess::{Reply, Subquery};
use std::ops::Range;

/// How far apart the cells lie, so that a property of neighbours sees one at a time.
const CELL_SPACING: usize = 4;
/// How many links a loop has, and how many are left free before a break or the goal.
const PERIOD: usize = 2;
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
        let stretches = stops.windows(2).map(|ends| ends[0] + LONGEST_STRIDE..ends[1].saturating_sub(tail));
        let repeats = |Range { start, end }| (start + PERIOD..end).map(move |it| (it, start + (it - start) % PERIOD));
        stretches.flat_map(repeats).collect()
    }

    /// Looks for a model in which most links go round short loops. With the constants of a loop in place of theirs, their
    /// assertions fall together, so the subquery is short.
    fn lasso(&mut self, conjuncts: &[TermId], tail: usize) -> Option<(Model, Definitions)> {
        let repeats = Some(self.repeats(tail)).filter(|repeats| 2 * repeats.len() > self.last)?;
        let (versions, mut twins) = (HashSet::from_iter(self.tracks.concat()), HashMap::default());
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
        let all = self.terms.build(Op::And, conjuncts);
        let all = self.terms.replace(all, twins.clone());
        let (model, mut definitions) = self.model_of(&[all], STEP_EFFORT)?;
        definitions.constants.extend(twins);
        Some((model, definitions))
    }

    /// That `link` writes the cell that the link before it writes.
    fn repetition(&mut self, link: usize) -> Option<TermId> {
        let cells = [self.written_cell(link - 1)?, self.written_cell(link)?];
        (self.terms.sort(cells[0]) == self.terms.sort(cells[1])).then(|| self.terms.build(Op::Equal, &cells))
    }

    /// Looks for a model in which no update changes anything, but those at the weak link. At first
    /// the idle updates on each side of it all write one cell. If they cannot be idle, they are kept apart.
    fn model_around_weak_link(&mut self, conjuncts: &[TermId]) -> Option<(Model, Definitions)> {
        let start = self.weak_link.unwrap_or(self.last.saturating_sub(LONGEST_STRIDE));
        let is_idle = |link: &usize| !(start..start + LONGEST_STRIDE).contains(link);
        let (mut idle, mut repeated) = (Vec::new(), Vec::new());
        for link in (0..self.last).filter(is_idle) {
            idle.push(self.terms.build(Op::Equal, &self.tracks[0][link..link + 2]));
            repeated.extend(link.checked_sub(1).filter(is_idle).and_then(|_| self.repetition(link)));
        }
        idle.first()?;
        tracing::debug!(start, "looking for a model with idle links");
        self.model_of(&[&idle, &repeated, conjuncts].concat(), 4 * STEP_EFFORT)
            .or_else(|| self.model_of(&[&idle, conjuncts].concat(), 4 * STEP_EFFORT))
            .or_else(|| {
                let apart = self.cells_apart((0..self.last).filter(is_idle))?;
                self.model_of(&[&apart, conjuncts].concat(), 4 * STEP_EFFORT)
            })
    }

    /// Equalities that give each of these links a cell of its own, with neighbours of its own.
    fn cells_apart(&mut self, links: impl Iterator<Item = usize>) -> Option<Vec<TermId>> {
        let (mut seen, mut equalities) = (HashSet::default(), Vec::new());
        for cell in links.filter_map(|link| self.written_cell(link)).collect::<Vec<_>>() {
            if self.terms.is_constant(cell) && self.terms.sort(cell) == SortId::INT && seen.insert(cell) {
                let place = self.terms.integer(CELL_SPACING * seen.len());
                equalities.push(self.terms.build(Op::Equal, &[cell, place]));
            }
        }
        (!equalities.is_empty()).then_some(equalities)
    }

    /// The index of the last update that makes version `before + 1`.
    fn written_cell(&self, before: usize) -> Option<TermId> {
        let (old, new) = (self.tracks[0][before], self.tracks[0][before + 1]);
        self.by_version[before + 1].iter().find_map(|entry| links::written_cell(self.terms, entry.1, old, new))
    }

    fn model_of(&mut self, formulas: &[TermId], effort: u64) -> Option<(Model, Definitions)> {
        match self.subsolver.ask(self.terms, Subquery::new(formulas, effort)) {
            Ok(Reply::Sat(model, definitions)) => Some((model, definitions)),
            _ => None,
        }
    }
}
