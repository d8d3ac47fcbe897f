//! Queries about written-out data, answered before any engine lowers it.
//!
//! Lowering a table takes several atoms for each row, and for each pair of rows where a property relates two. So the
//! evaluator first tries the rows (`lookups`), and then a subquery gets a summary in their place (`summaries`).
//!
//! Invariant: a model counts only once the assertions have evaluated to true in it.

mod lookups;
mod slices;
mod spellings;
mod summaries;

use super::{Query, Strategy, Workbench};
use crate::base::collections::HashSet;
use crate::base::limits::{Budget, Reason, within_reach};
use crate::engine::smt::{Trouble, Verdict};
use crate::logic::evaluator::{Evaluator, Oracle, case_of};
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{BitsOp, Op, Origin, SeqOp, TermId, Terms};
use crate::solver::preprocess::{Stage, Subsolver, flatten, is_determined, listed_elements};

/// Fewer rows are lowered soon enough.
const FEWEST_ROWS: usize = 64;
/// How many steps the evaluator may take for each row and each other term: enough to go through the data a few times.
const STEPS_PER_ROW: u64 = 200;
const STEPS_PER_TERM: u64 = 20;
/// So many steps take about as long as a unit of the search's work. Each later attempt gets so many times more.
const STEPS_PER_WORK: u64 = 2;
const GROWTH: u64 = 4;

/// A query with much data in it.
struct Inquiry<'a> {
    terms: &'a mut Terms,
    subsolver: &'a mut dyn Subsolver,
    budget: &'a Budget,
    conjuncts: Vec<TermId>,
    /// What one evaluation of them may cost.
    steps: u64,
}

/// What an attempt has shown.
enum Finding {
    Model(Model, Definitions),
    Refutation,
}

/// The verdict on `formulas`, of which the `assumptions` are a part, if their data gives one.
pub fn decide(
    terms: &mut Terms,
    [formulas, assumptions]: [&[TermId]; 2],
    checked: bool,
    budget: &Budget,
    subsolver: &mut dyn Subsolver,
) -> Result<Option<Verdict>, Reason> {
    let Some(mut inquiry) = Inquiry::of(terms, formulas, budget, subsolver) else { return Ok(None) };
    let finding = match within_reach(inquiry.look_up(&mut 0))?.flatten() {
        None => within_reach(inquiry.summarise(checked))?.flatten(),
        finding => finding,
    };
    Ok(finding.map(|finding| match finding {
        Finding::Model(model, definitions) => Verdict::SatElsewhere(model, definitions),
        Finding::Refutation => Verdict::Unsat(assumptions.to_vec()),
    }))
}

/// The strategy that goes on with the lookups beside the search, each time with more steps. Some need all pairs of rows.
#[derive(Default)]
pub(super) struct Lookups {
    /// The steps that it was allowed and has not taken, and those that ran out the last time.
    credit: u64,
    too_few: u64,
}

impl Strategy for Lookups {
    fn occasion(&self) -> Trouble {
        Trouble::None
    }

    fn share(&self, query: &Query) -> u64 {
        if query.stage == Stage::Whole && query.effort.is_none() { 16 } else { 0 }
    }

    fn take_turn(&mut self, bench: &mut Workbench, query: &Query, allowance: u64) -> Result<Verdict, Reason> {
        self.credit += STEPS_PER_WORK * allowance;
        if self.credit < 2 * self.too_few {
            return Ok(Verdict::Paused);
        }
        let Rewriter { terms, budget, .. } = bench.rewriter;
        let formulas = if may_have_data(terms) { query.conjuncts(terms) } else { Vec::new() };
        let Some(mut inquiry) = Inquiry::of(terms, &formulas, budget, bench.subsolver) else {
            return Ok(Verdict::Stuck);
        };
        let (steps, mut spent) = (inquiry.steps.max(GROWTH * self.too_few), 0);
        inquiry.steps = steps;
        let finding = within_reach(inquiry.look_up(&mut spent))?.flatten();
        (self.credit, self.too_few) = (self.credit.saturating_sub(spent), steps);
        bench.work += spent / STEPS_PER_WORK;
        match finding {
            Some(Finding::Model(model, definitions)) => query.adopt(bench, model, definitions, true),
            Some(Finding::Refutation) => Ok(query.refuted()),
            None => Ok(if spent < steps { Verdict::Stuck } else { Verdict::Paused }),
        }
    }
}

fn may_have_data(terms: &Terms) -> bool {
    terms.sorts.has_sets() || terms.numeral_count() >= FEWEST_ROWS
}

/// How many rows of a table `term` itself may write out.
fn written_rows(terms: &Terms, term: TermId) -> usize {
    let is_numeral = |&part: &TermId| matches!(terms.op(part), Op::Number(_) | Op::Bits(BitsOp::Literal(_)));
    match (terms.op(term), terms.arguments(term)) {
        (Op::Store | Op::Select | Op::ArrGet | Op::RelApply, [_, key, ..]) | (Op::Apply(_), [key, ..]) => {
            is_numeral(key).into()
        }
        (Op::SetMember, &[pair, _]) => terms.arguments(pair).first().is_some_and(is_numeral).into(),
        (Op::Seq(SeqOp::Concat), parts) => parts.len() - 1,
        (Op::Or, parts) if parts.len() >= FEWEST_ROWS => parts.len(),
        (Op::Ite, _) => case_of(terms, term).is_some().into(),
        _ => listed_elements(terms, term),
    }
}

/// Whether the assertions alone do not say all that a model must do for `term`.
fn has_side_condition(terms: &Terms, term: TermId) -> bool {
    matches!(terms.op(term), Op::SetUniverse | Op::SetComplement | Op::Abstract | Op::Definition(_) | Op::Label(..))
        || matches!(terms.origin(term), Some(Origin::Order { .. }))
}

/// The terms that have one value, given those of some constants.
#[derive(Default)]
struct Closed {
    members: HashSet<TermId>,
    /// Those that were found to be no members. A constant among them joins none of its holders.
    others: HashSet<TermId>,
}

impl Closed {
    fn contains(&mut self, terms: &Terms, root: TermId) -> bool {
        let is_member = |members: &HashSet<TermId>, term| terms.as_number(term).is_some() || members.contains(&term);
        for term in terms.subterms(&[root], |term| !is_member(&self.members, term) && !self.others.contains(&term)) {
            let is_closed = !matches!(terms.op(term), Op::Apply(_))
                && is_determined(terms, term)
                && terms.arguments(term).iter().all(|&part| is_member(&self.members, part));
            if is_closed { &mut self.members } else { &mut self.others }.insert(term);
        }
        is_member(&self.members, root) && terms.is_ground(root)
    }
}

impl<'a> Inquiry<'a> {
    fn of(
        terms: &'a mut Terms,
        formulas: &[TermId],
        budget: &'a Budget,
        subsolver: &'a mut dyn Subsolver,
    ) -> Option<Self> {
        let all = may_have_data(terms).then(|| terms.subterms(formulas, |_| true))?;
        let rows: usize = all.iter().map(|&term| written_rows(terms, term)).sum();
        (rows >= FEWEST_ROWS && !all.iter().any(|&term| has_side_condition(terms, term))).then_some(())?;
        let mut conjuncts = flatten(terms, formulas.iter().copied());
        conjuncts.extend(spellings::whole_arrays(terms, &conjuncts));
        let steps = STEPS_PER_ROW * rows as u64 + STEPS_PER_TERM * all.len() as u64;
        Some(Inquiry { terms, subsolver, budget, conjuncts, steps })
    }

    fn evaluator<'b>(&'b mut self, model: &'b Model, definitions: &'b Definitions) -> Evaluator<'b> {
        let oracle: &mut dyn Oracle = self.subsolver;
        let mut evaluator = Evaluator::new(self.terms, model, definitions, oracle, self.budget);
        (evaluator.most_work, evaluator.lists_all) = (self.steps, true);
        evaluator
    }

    fn is_model(&mut self, model: &Model, definitions: &Definitions) -> Result<bool, Reason> {
        let all = self.terms.build(Op::And, &self.conjuncts);
        let mut evaluator = self.evaluator(model, definitions);
        let (holds, needs) = (within_reach(evaluator.holds(all))? == Some(true), evaluator.needs.take());
        let has_room = |(sort, size): (&_, &_)| model.sizes.get(sort).is_some_and(|room| room >= size);
        Ok(holds && needs.is_some_and(|needs| needs.iter().all(has_room)) && model.is_well_sorted(self.terms))
    }
}
