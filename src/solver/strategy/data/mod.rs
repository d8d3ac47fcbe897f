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

use super::{Query, Strategy, Turn, Workspace};
use crate::base::collections::HashSet;
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::tuning::tuning;
use crate::engine::smt::Verdict;
use crate::logic::evaluator::{Evaluator, Oracle, case_of};
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{BitsOp, Op, Origin, SeqOp, TermId, Terms};
use crate::solver::preprocess::{is_determined, listed_elements};
use crate::solver::subquery::Subsolver;

/// A query with much data in it.
struct DataQuery<'a> {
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

/// Its first turn takes what lookups and summaries need. Lookups that ran out of steps then go on beside the search,
/// each time with more, since some need all pairs of rows.
#[derive(Default)]
pub(super) struct Data {
    /// The steps that it was allowed and has not taken.
    credit: u64,
    /// The steps that ran out the last time.
    too_few: u64,
}

impl Strategy for Data {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        self.credit += tuning().lookup_steps_per_work * turn.allowance;
        if self.credit < 2 * self.too_few {
            return Ok(Verdict::Paused);
        }
        let Rewriter { terms, budget, .. } = workspace.rewriter;
        let Some(first_steps) = steps_for_rows(terms, query) else { return Ok(Verdict::Stuck) };
        let steps = first_steps.max(tuning().lookup_growth * self.too_few);
        let mut conjuncts = query.conjuncts(terms).to_vec();
        conjuncts.extend(spellings::whole_arrays(terms, &conjuncts));
        let mut data = DataQuery { terms, subsolver: workspace.subsolver, budget, conjuncts, steps };
        let mut spent = 0;
        let mut finding = within_reach(data.look_up(&mut spent))?.flatten();
        if finding.is_none() && self.too_few == 0 {
            finding = within_reach(data.summarise(query.settings.checked))?.flatten();
        }
        self.credit = self.credit.saturating_sub(spent);
        self.too_few = steps;
        workspace.work += spent / tuning().lookup_steps_per_work;
        match finding {
            Some(Finding::Model(model, definitions)) => query.adopt(workspace, (model, definitions), true),
            Some(Finding::Refutation) => Ok(query.refuted()),
            None => Ok(if spent < steps { Verdict::Stuck } else { Verdict::Paused }),
        }
    }
}

/// The strategy counts the rows itself, and a query with few ends its turn at once.
pub fn may_have_rows(terms: &mut Terms, _: &Query) -> bool {
    terms.sorts.has_sets() || terms.numeral_count() >= tuning().data_rows
}

/// The steps that take the evaluator through the data a few times, if there is enough and it can all be evaluated.
fn steps_for_rows(terms: &mut Terms, query: &Query) -> Option<u64> {
    if !may_have_rows(terms, query) {
        return None;
    }
    let conjuncts = query.conjuncts(terms);
    let all = terms.subterms(conjuncts, |_| true);
    let rows: usize = all.iter().map(|&term| written_rows(terms, term)).sum();
    let is_data = rows >= tuning().data_rows && !all.iter().any(|&term| has_side_condition(terms, term));
    is_data.then(|| tuning().lookup_steps_per_row * rows as u64 + tuning().lookup_steps_per_term * all.len() as u64)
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
        (Op::Or, parts) if parts.len() >= tuning().data_rows => parts.len(),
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

impl DataQuery<'_> {
    fn evaluator<'b>(&'b mut self, model: &'b Model, definitions: &'b Definitions) -> Evaluator<'b> {
        let oracle: &mut dyn Oracle = self.subsolver;
        let mut evaluator = Evaluator::new(self.terms, model, definitions, oracle, self.budget);
        evaluator.most_work = self.steps;
        evaluator.lists_all = true;
        evaluator
    }

    fn is_model(&mut self, model: &Model, definitions: &Definitions) -> Result<bool, Reason> {
        let all = self.terms.build(Op::And, &self.conjuncts);
        let mut evaluator = self.evaluator(model, definitions);
        let holds = within_reach(evaluator.holds(all))? == Some(true);
        let needs = evaluator.needs.take();
        let has_room = |(sort, size): (&_, &_)| model.sizes.get(sort).is_some_and(|room| room >= size);
        Ok(holds && needs.is_some_and(|needs| needs.iter().all(has_room)) && model.is_well_sorted(self.terms))
    }
}
