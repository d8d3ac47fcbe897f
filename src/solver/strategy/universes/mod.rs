//! Small universes: members as Booleans, and sizes as cardinality constraints.
//!
//! Flows pay where sizes are large or unknown. Where many sets lie in one short list of elements, clause learning
//! over their members is far quicker, and this strategy starts at once. For fewer sets it waits until the query is long,
//! as when quantifiers relate several of their members.

mod encoding;
mod families;
mod naming;
mod subsets;
pub(super) mod supports;

use super::attempts::{Attempt, Attempts, Models, Refutation};
use super::cells::Cells;
use super::{Query, Strategy, Turn, Workspace};
use crate::base::collections::HashMap;
use crate::base::limits::{Budget, Reason};
use crate::base::tuning::tuning;
use crate::engine::smt::{Difficulty, Verdict};
use crate::logic::model::Definitions;
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::signature;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::preprocess::normal_conjuncts;
use crate::solver::subquery::{Role, Stage};
use encoding::{Encoding, encode};
use families::{spell_out, unknown_sets};
use naming::{Naming, name_elements};
use subsets::possible_subsets;
use supports::{Supports, supports};

pub struct SmallUniverse {
    has_started: bool,
    /// The query with its supports, until it is encoded.
    waiting: Option<Universe>,
    is_crowded: bool,
    attempts: Attempts,
}

/// The query, and the sets in it that have few possible elements.
struct Universe {
    formula: TermId,
    supports: Supports,
    refutation: Refutation,
}

impl Default for SmallUniverse {
    fn default() -> SmallUniverse {
        let attempts = Attempts::new(Models::Encoded, Role::PLAIN);
        SmallUniverse { has_started: false, waiting: None, is_crowded: false, attempts }
    }
}

impl Strategy for SmallUniverse {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        let Rewriter { terms, budget, .. } = workspace.rewriter;
        if !std::mem::replace(&mut self.has_started, true) && terms.sorts.has_sets() && query.has_quantifiers(terms) {
            self.attempts.inlined = solved_equations(terms, &query.record.definitions);
            let conjuncts = query.conjuncts(terms);
            let conjuncts = self.attempts.inlined.inline(terms, conjuncts);
            let conjuncts = normal_conjuncts(terms, &conjuncts);
            let formula = terms.build(Op::And, &conjuncts);
            let formula = spell_out(terms, formula);
            if let Some((cells, conjuncts)) = tables_as_constants(terms, formula) {
                let inlined = std::mem::take(&mut self.attempts.inlined);
                self.attempts = Attempts::new(Models::Encoded, Role { stage: Stage::Induced, ..Role::PLAIN });
                self.attempts.inlined = inlined;
                self.attempts.cells = Some(cells);
                self.attempts.open.push_back(Attempt::new(conjuncts));
                self.is_crowded = true;
                return Ok(Verdict::Paused);
            }
            self.waiting = Universe::of(terms, budget, formula, &query.lowered());
            self.is_crowded = self.waiting.as_ref().is_some_and(Universe::is_crowded);
        }
        if self.waiting.is_some() && !self.is_crowded && turn.difficulty < Difficulty::Long {
            return Ok(Verdict::Paused);
        }
        if let Some(universe) = self.waiting.take() {
            self.attempts.open.extend(universe.attempts(terms, budget));
        }
        self.attempts.take_turn(
            workspace,
            query,
            turn.allowance / if self.is_crowded { 1 } else { tuning().sparse_universe_handicap },
        )
    }
}

/// The conjuncts of `formula` with constants for the cells of its families, if it applies some of those to keys. Such a
/// constant becomes a function, which is better than a Boolean for each pair.
fn tables_as_constants(terms: &mut Terms, formula: TermId) -> Option<(Cells, Vec<TermId>)> {
    let applies_cell =
        |term: TermId| terms.op(term) == Op::RelApply && terms.as_read(terms.arguments(term)[0]).is_some();
    if !terms.subterms(&[formula], |_| true).into_iter().any(applies_cell) {
        return None;
    }
    let conjuncts = normal_conjuncts(terms, &[formula]);
    Cells::of(terms, &conjuncts, 2).filter(|(_, renamed)| *renamed != conjuncts)
}

/// The definitions of all constants but the binary relations, whose graphs would hide their supports.
fn solved_equations(terms: &Terms, definitions: &Definitions) -> Definitions {
    let mut constants = definitions.constants.clone();
    constants.retain(|&constant, _| terms.sorts.columns(terms.sort(constant)).len() != 2);
    Definitions { constants, ..Definitions::default() }
}

impl Universe {
    /// The elements get numbers only if more sets then have a support, and by a guess only if many do.
    fn of(terms: &mut Terms, budget: &Budget, formula: TermId, lowered: &[TermId]) -> Option<Universe> {
        let sets = unknown_sets(terms, formula);
        let written = Universe {
            formula,
            supports: all_supports(terms, budget, lowered, &sets),
            refutation: Refutation::Checked,
        };
        let named = (written.supports.of_sets.len() < sets.len() && !written.is_crowded()).then(|| {
            let Naming { formula, is_guess } =
                name_elements(terms, formula).filter(|it| !it.is_guess || sets.len() >= tuning().crowded_sets)?;
            let lowered = signature::rewriter(terms, budget, &mut Cache::default()).lower(formula, &Default::default());
            let refutation = if is_guess { Refutation::Void } else { Refutation::Unchecked };
            Some(Universe { formula, supports: all_supports(terms, budget, &[lowered], &sets), refutation })
        });
        let is_better = |named: &Universe| {
            named.is_crowded()
                || (named.refutation != Refutation::Void
                    && named.supports.of_sets.len() > written.supports.of_sets.len())
        };
        let best = named.flatten().filter(is_better).unwrap_or(written);
        (!best.supports.of_sets.is_empty()).then_some(best)
    }

    fn is_crowded(&self) -> bool {
        let mut crowds = HashMap::<_, usize>::default();
        self.supports.of_sets.iter().for_each(|(_, support)| *crowds.entry(support).or_default() += 1);
        crowds.values().any(|&crowd| crowd >= tuning().crowded_sets)
    }

    /// The query over Booleans, first with its symmetries broken. That helps a refutation, and may hinder a model.
    fn attempts(self, terms: &mut Terms, budget: &Budget) -> Vec<Attempt> {
        let Encoding { formulas, leaders, overflows } = encode(terms, budget, self.formula, self.supports);
        let attempt =
            |formulas, refutation| Attempt { refutation, least_turn: tuning().universe_turn, ..Attempt::new(formulas) };
        let mut attempts = Vec::new();
        if !leaders.is_empty() {
            attempts.push(attempt([&formulas[..], &leaders].concat(), self.refutation.min(Refutation::Unchecked)));
        }
        attempts.push(Attempt { denials: overflows, ..attempt(formulas, self.refutation) });
        attempts
    }
}

/// The supports of the `sets`, be their members numbers, tuples or sets.
fn all_supports(terms: &mut Terms, budget: &Budget, lowered: &[TermId], sets: &[TermId]) -> Supports {
    let mut found = supports(terms, lowered, sets);
    let cache = &mut Cache::default();
    let rewriter = &mut signature::rewriter(terms, budget, cache);
    for &set in sets {
        let Some((subsets, reasons)) = possible_subsets(rewriter, lowered, set) else { continue };
        found.of_sets.push((set, subsets));
        found.reasons.extend(reasons);
    }
    found
}
