//! Proofs along a chain of updates, one link at a time.
//!
//! Reading the last of k versions of an array through all its updates splits into exponentially
//! many cases. But a property of the first version often holds of the later ones, and each such step
//! follows from the few assertions around it. So the candidates, which are the universal assertions
//! about the first version and the denials of those about the last, are carried along the chain.
//!
//! Where that fails, a model may well need only the links at which it failed.
//!
//! Invariant: every carried formula follows from the assertions, for each small query has only
//! assertions and carried formulas as its premises.

use super::links::{link, longest_chain};
use super::{Answer, Options, Solver};
use crate::collections::{HashMap, HashSet};
use crate::limits::{Budget, Reason};
use crate::term::{Op, SortId, TermId, Terms};
use std::rc::Rc;

const SHORTEST_CHAIN: usize = 4;
/// A property may be broken for this many versions, less one, as in the middle of a swap.
const LONGEST_STRIDE: usize = 4;
const MOST_CANDIDATES: usize = 16;
const CELL_SPACING: usize = 4;
const STEP_EFFORT: u64 = 400_000;

struct Chain<'a> {
    terms: &'a mut Terms,
    budget: &'a Rc<Budget>,
    options: Options,
    versions: Vec<TermId>,
    /// The assertions by the last version that they mention, each with the earliest but the first.
    by_version: Vec<Vec<(usize, TermId)>>,
    /// The assertions that mention no version, by their latest constant, each with all its constants.
    others: HashMap<Option<TermId>, Vec<(Vec<TermId>, TermId)>>,
    /// The version after which an assertion about the first one could not be carried on.
    weak_link: Option<usize>,
}

pub enum Finding {
    Refuted,
    /// Equalities that give numeric constants the values that they have in a model. There may be none.
    Values(Vec<TermId>),
}

/// What the longest chain among the conjuncts shows.
pub fn follow(terms: &mut Terms, conjuncts: &[TermId], checked: bool, budget: &Rc<Budget>) -> Result<Finding, Reason> {
    let versions = longest_chain(terms, conjuncts);
    if versions.len() < SHORTEST_CHAIN {
        return Ok(Finding::Values(Vec::new()));
    }
    let positions: HashMap<TermId, usize> = versions.iter().copied().zip(0..).collect();
    let (mut by_version, mut others) = (vec![Vec::new(); versions.len()], HashMap::<_, Vec<_>>::default());
    for &conjunct in conjuncts {
        budget.poll()?;
        let constants = constants(terms, &[conjunct]);
        let mentioned = || constants.iter().filter_map(|constant| positions.get(constant).copied());
        match mentioned().max() {
            Some(last) => {
                by_version[last].push((mentioned().filter(|&position| position > 0).min().unwrap_or(0), conjunct))
            }
            None => others.entry(constants.iter().max().copied()).or_default().push((constants, conjunct)),
        }
    }
    let options = Options { effort: Some(STEP_EFFORT), checked, ..Options::default() };
    let mut chain = Chain { terms, budget, options, versions, by_version, others, weak_link: None };
    Ok(if chain.carry()? { Finding::Refuted } else { Finding::Values(chain.shortcut(conjuncts).unwrap_or_default()) })
}

fn constants(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    terms.subterms(roots, |_| true).into_iter().filter(|&term| terms.is_constant(term)).collect()
}

impl Chain<'_> {
    fn carry(&mut self) -> Result<bool, Reason> {
        let (last, mut candidates) = (self.versions.len() - 1, self.candidates());
        let (mut base, mut carried) = (0, Vec::new());
        while base < last && !candidates.is_empty() && candidates.len() <= MOST_CANDIDATES {
            let mut best: (usize, Vec<(TermId, TermId)>) = (base, Vec::new());
            for target in base + 1..=last.min(base + LONGEST_STRIDE) {
                let proved = self.prove(&candidates, &carried, base, target)?;
                if proved.len() > best.1.len() {
                    best = (target, proved);
                }
                if best.1.len() == candidates.len() {
                    break;
                }
            }
            let given =
                |list: &[(TermId, TermId)]| list.iter().filter(|candidate| candidate.1 == self.versions[0]).count();
            self.weak_link = self.weak_link.or((given(&best.1) < given(&candidates)).then_some(base));
            if best.0 == last || best.1.is_empty() {
                break;
            }
            (base, candidates) = best;
            carried = candidates.iter().map(|&candidate| self.restate(candidate, base)).collect();
        }
        if base == 0 || base + LONGEST_STRIDE < last {
            return Ok(false);
        }
        let mut premises = self.window(&carried, base, last, true);
        premises.extend(self.others.values().flatten().map(|other| other.1));
        self.is_unsatisfiable(&premises)
    }

    /// Looks for a model in which no update changes anything, but those at the weak link. At first
    /// the idle updates on each side of it all write one cell. If they cannot be idle, they are kept apart.
    fn shortcut(&mut self, conjuncts: &[TermId]) -> Option<Vec<TermId>> {
        let start = self.weak_link.unwrap_or(self.versions.len().saturating_sub(LONGEST_STRIDE + 1));
        let is_idle = |link: &usize| !(start..start + LONGEST_STRIDE).contains(link);
        let (mut idle, mut repeated) = (Vec::new(), Vec::new());
        for link in (0..self.versions.len() - 1).filter(is_idle) {
            idle.push(self.terms.build(Op::Equal, &self.versions[link..link + 2]));
            let cells = link
                .checked_sub(1)
                .filter(is_idle)
                .and_then(|before| Some([self.written_cell(before)?, self.written_cell(link)?]));
            repeated.extend(cells.map(|cells| self.terms.build(Op::Equal, &cells)));
        }
        idle.first()?;
        tracing::debug!(start, "looking for a model with idle links");
        self.numbers_in_model(&[&idle, &repeated, conjuncts].concat())
            .or_else(|| self.numbers_in_model(&[&idle, conjuncts].concat()))
            .or_else(|| {
                let apart = self.cells_apart((0..self.versions.len() - 1).filter(is_idle))?;
                self.numbers_in_model(&[&apart, conjuncts].concat())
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
        let ends = Some((self.versions[before], self.versions[before + 1]));
        let &(_, conjunct) = self.by_version[before + 1].iter().find(|entry| link(self.terms, entry.1) == ends)?;
        let sides = self.terms.arguments(conjunct);
        let update = if self.terms.op(conjunct) == Op::ArrUpd {
            conjunct
        } else {
            sides[usize::from(self.terms.is_constant(sides[0]))]
        };
        self.terms.arguments(update).get(1).copied()
    }

    fn numbers_in_model(&mut self, premises: &[TermId]) -> Option<Vec<TermId>> {
        let mut numbers = constants(self.terms, premises);
        numbers.retain(|&constant| self.terms.sort(constant).is_numeric());
        Solver::nested(
            self.terms,
            Options { effort: Some(4 * STEP_EFFORT), ..Options::default() },
            1,
            premises,
            |solver| {
                let answer = solver.check_within(&[], self.budget);
                tracing::debug!(?answer, "idle links");
                (answer == Answer::Sat).then_some(())?;
                let equality = |constant: TermId| {
                    solver.value(constant).ok().map(|value| solver.terms.build(Op::Equal, &[constant, value]))
                };
                numbers.into_iter().map(equality).collect()
            },
        )
    }

    /// Formulas, each with the version of which it speaks.
    fn candidates(&mut self) -> Vec<(TermId, TermId)> {
        let (terms, last) = (&mut *self.terms, self.versions.len() - 1);
        let is_universal = |formula: TermId| {
            terms.binder_height(formula) > 0
                || matches!(
                    terms.op(formula),
                    Op::ArrIsArray | Op::ArrSorted | Op::RelPfun | Op::RelIpfun | Op::SetSubset
                )
        };
        let mut candidates: Vec<_> = self.by_version[0]
            .iter()
            .filter(|entry| is_universal(entry.1))
            .map(|entry| (entry.1, self.versions[0]))
            .collect();
        let goals = self.by_version[last].iter().filter(|entry| entry.0 == last);
        candidates.extend(goals.map(|goal| (terms.signed(goal.1, false), self.versions[last])));
        candidates
    }

    fn restate(&mut self, (formula, subject): (TermId, TermId), version: usize) -> TermId {
        self.terms.replace(formula, HashMap::from_iter([(subject, self.versions[version])]))
    }

    /// The candidates that hold of version `target`.
    fn prove(
        &mut self,
        candidates: &[(TermId, TermId)],
        carried: &[TermId],
        base: usize,
        target: usize,
    ) -> Result<Vec<(TermId, TermId)>, Reason> {
        let mut proved = Vec::new();
        for &candidate in candidates {
            let claim = self.restate(candidate, target);
            let denial = self.terms.signed(claim, false);
            let premises = self.window(&[carried, &[denial]].concat(), base, target, false);
            proved.extend(self.is_unsatisfiable(&premises)?.then_some(candidate));
        }
        Ok(proved)
    }

    /// `given`, and the assertions about the versions from `base` to `target` and about their constants.
    fn window(&self, given: &[TermId], base: usize, target: usize, with_goal: bool) -> Vec<TermId> {
        let is_goal = |earliest: usize| earliest + 1 == self.versions.len();
        let local = self.by_version[base..=target]
            .iter()
            .flatten()
            .filter(|entry| entry.0 >= base && (with_goal || !is_goal(entry.0)));
        let mut premises: Vec<TermId> = given.iter().copied().chain(local.map(|entry| entry.1)).collect();
        let known: HashSet<TermId> = constants(self.terms, &premises).into_iter().collect();
        let nearby = known
            .iter()
            .map(|&constant| Some(constant))
            .chain([None])
            .filter_map(|key| self.others.get(&key))
            .flatten();
        premises.extend(
            nearby.filter(|other| other.0.iter().all(|constant| known.contains(constant))).map(|other| other.1),
        );
        premises
    }

    fn is_unsatisfiable(&mut self, premises: &[TermId]) -> Result<bool, Reason> {
        let refuted = Solver::refutes(self.terms, premises, self.options.clone(), self.budget);
        self.budget.poll().map(|()| refuted)
    }
}
