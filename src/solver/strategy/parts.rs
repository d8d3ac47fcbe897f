//! The parts of a query that share nothing, each in a subquery. That asserts the assumptions too, so preprocessing can use
//! them, and under assumptions even a query of one part gains.
//!
//! Invariant: two parts share no symbol, no operator with open results, no universe, and no declared sort, whose size
//! either might bound. So their models do not overlap.

use super::attempts::Attempt;
use super::{Query, Strategy, Turn, Workspace};
use crate::base::collections::{HashMap, HashSet, Partition};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::smt::{Difficulty, Verdict};
use crate::logic::model::{Definitions, Model};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Stage};
use std::collections::{BTreeMap, VecDeque};

pub struct Parts {
    /// The parts that have no answer yet, once the query is split.
    open: Option<VecDeque<Attempt>>,
    /// The model of the parts so far, unless one of them is stuck.
    model: Option<(Model, Definitions)>,
    /// The work that it was allowed and has not done.
    credit: i64,
}

pub fn strategy() -> Parts {
    Parts { open: None, model: Some(Default::default()), credit: 0 }
}

impl Strategy for Parts {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        let terms = &mut *workspace.rewriter.terms;
        // Without quantifiers, the plain search has all that it needs.
        let asserts_assumptions = !query.assumed.formulas.is_empty() && query.has_quantifiers(terms);
        if !asserts_assumptions && turn.difficulty < Difficulty::Long {
            return Ok(Verdict::Paused);
        }
        let conjuncts = query.conjuncts(terms);
        let open = self.open.get_or_insert_with(|| {
            let parts = split(terms, conjuncts);
            parts.iter().filter(|_| asserts_assumptions || parts.len() > 1).cloned().map(Attempt::new).collect()
        });
        self.credit += turn.allowance as i64;
        while self.credit > 0
            && let Some(mut part) = open.pop_front()
        {
            // Axioms need a model only once the rest has one.
            if are_axioms(workspace.rewriter.terms, &part.search.formulas) && !open.is_empty() {
                open.extend(self.model.is_some().then_some(part));
                continue;
            }
            let repeats_plain = !asserts_assumptions && 4 * part.search.formulas.len() > 3 * conjuncts.len();
            let price = if repeats_plain { tuning().large_part_price } else { 1 };
            let allowance = self.credit as u64 / price / (open.len() as u64 + 1);
            let before = workspace.work;
            let reply = part.run(workspace, query, Role { stage: Stage::Part, ..Role::PLAIN }, allowance)?;
            self.credit -= (price * (workspace.work - before)).max(1) as i64;
            match (reply, &mut self.model) {
                (Reply::Paused, _) => open.push_back(part),
                (Reply::Unsat(_), _) => return Ok(query.refuted()),
                (Reply::Sat(model, definitions), Some(all)) => {
                    merge(workspace.rewriter.terms, all, &part.search.formulas, (&model, &definitions));
                    if let Some(whole) = self.model.take_if(|_| open.is_empty()) {
                        return query.adopt(workspace, whole, true);
                    }
                }
                _ => self.model = None,
            }
        }
        Ok(if open.is_empty() { Verdict::Stuck } else { Verdict::Paused })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Operator(Op),
    Sort(SortId),
}

/// What `term` itself leaves to a model.
fn shared(terms: &Terms, term: TermId) -> Vec<Shared> {
    let op = terms.op(term);
    let sort = terms.sort(term);
    let is_plain = matches!(terms.kind(term), SortKind::Bool | SortKind::Int | SortKind::Real);
    let declared = if is_plain { Vec::new() } else { terms.sorts.declared_in(sort) };
    declared
        .into_iter()
        .chain(matches!(op, Op::SetUniverse | Op::SetComplement).then_some(sort))
        .map(Shared::Sort)
        .chain(signature::is_open(terms, term).then_some(Shared::Operator(op)))
        // The order of a fold is the model's choice.
        .chain((op == Op::SetFold).then_some(Shared::Operator(Op::SetPick)))
        .collect()
}

/// Whether the formulas are general laws, which speak of no constant.
pub fn are_axioms(terms: &Terms, formulas: &[TermId]) -> bool {
    formulas.iter().any(|&formula| terms.binder_height(formula) > 0)
        && !terms.subterms(formulas, |_| true).into_iter().any(|part| terms.is_constant(part))
}

/// The parts, the shortest first. Those that are mere axioms make the last part.
fn split(terms: &Terms, conjuncts: &[TermId]) -> Vec<Vec<TermId>> {
    let mut partition = Partition::default();
    let mut places = HashMap::default();
    let mut holders = HashMap::default();
    for term in terms.subterms(conjuncts, |_| true) {
        let own = shared(terms, term).into_iter().map(|shared| {
            let next = holders.len();
            *holders.entry(shared).or_insert(next)
        });
        let tied: Vec<usize> =
            own.chain(terms.arguments(term).iter().filter_map(|part| places.get(part).copied())).collect();
        tied.windows(2).for_each(|pair| partition.join(pair[0], pair[1]));
        places.extend(tied.first().map(|&place| (term, place)));
    }
    let mut parts: BTreeMap<Option<usize>, Vec<TermId>> = BTreeMap::new();
    for conjunct in conjuncts {
        parts.entry(places.get(conjunct).map(|&place| partition.find(place))).or_default().push(*conjunct);
    }
    let (axioms, mut parts): (Vec<_>, Vec<_>) = parts.into_values().partition(|part| are_axioms(terms, part));
    parts.sort_by_cached_key(|part| std::cmp::Reverse(terms.subterms(part, |_| true).len()));
    for (small, turn) in parts.split_off(tuning().most_parts.min(parts.len())).into_iter().zip(0..) {
        parts[tuning().most_parts - 1 - turn % (tuning().most_parts / 2)].extend(small);
    }
    parts.reverse();
    parts.extend((!axioms.is_empty()).then(|| axioms.concat()));
    parts
}

/// Adds the model of one more part, which has these `formulas`. Its search may also have filled a table that belongs to
/// another part, such as that of a selector, so a table replaces an earlier one only if the formulas read it.
fn merge(
    terms: &Terms,
    (all, defined): &mut (Model, Definitions),
    formulas: &[TermId],
    (model, definitions): (&Model, &Definitions),
) {
    let owned: HashSet<Shared> =
        terms.subterms(formulas, |_| true).into_iter().flat_map(|it| shared(terms, it)).collect();
    for (key, table) in &model.tables {
        if owned.contains(&Shared::Operator(key.0)) || !all.tables.contains_key(key) {
            all.tables.insert(*key, table.clone());
        }
    }
    all.cover(model.sizes.clone());
    defined.constants.extend(&definitions.constants);
    defined.adopt_functions(definitions);
}
