//! Induction by least counterexample, after Reynolds and Kunčak.
//!
//! Let the query be `H` and `G(k, ys)`, where `H` mentions neither `k` nor `ys`. If it has a model, it has
//! one in which `G(k', ys')` is false for all `ys'` and all `k'` before `k`, in any well-founded order. For
//! integers that order is `low <= k' < k` or `k < k' <= high`, with a bound that is free of `k` and `ys`. For a
//! datatype `k'` is a field of `k`, and for a collection it is `k` less one element. For the arguments of a recursive
//! function it is those of its inner calls, wherever they are smaller.
//!
//! Side conditions: `G` is every conjunct that mentions one of these constants, none of those is a definition, and the
//! order's measure mentions none of `ys`. `induction` and `orders` see to that, and `--check-unsat` tests it again.

use super::conjectures::{Recursions, calls_in, unfolding};
use super::orders::{self, Order, Step};
use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::logic::term::{BagOp, Op, SeqOp, SortKind, TermId, TermList, Terms};
use crate::solver::strategy::attempts::Attempt;

pub struct Problem<'a> {
    conjuncts: &'a [TermId],
    /// The positions of the conjuncts that mention each constant.
    uses: HashMap<TermId, Vec<usize>>,
}

impl<'a> Problem<'a> {
    pub fn new(terms: &Terms, conjuncts: &'a [TermId]) -> Problem<'a> {
        let mut uses: HashMap<TermId, Vec<usize>> = HashMap::default();
        for (position, &conjunct) in conjuncts.iter().enumerate() {
            let constants = terms.subterms(&[conjunct], |_| true).into_iter().filter(|&term| terms.is_constant(term));
            constants.for_each(|constant| uses.entry(constant).or_default().push(position));
        }
        uses.retain(|_, uses| !uses.iter().any(|&position| matches!(terms.op(conjuncts[position]), Op::Definition(_))));
        Problem { conjuncts, uses }
    }

    /// The inductions that are worth a try, the most promising first.
    pub fn attempts(&self, terms: &mut Terms, recursions: &Recursions) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        for order in self.recursion_orders(terms, recursions) {
            let mut companions = self.companions(terms, order.subjects[0]);
            companions.retain(|companion| !order.subjects.contains(companion));
            let observers = self.observers(terms, recursions, &companions);
            let mut choices = vec![&[][..], &observers, &companions];
            choices.dedup();
            attempts.extend(choices.into_iter().map(|others| self.induction(terms, &order, others)));
        }
        for subject in self.subjects(terms) {
            let companions = self.companions(terms, subject);
            for others in [&[][..]].into_iter().chain((!companions.is_empty()).then_some(&companions[..])) {
                let constants = [&[subject], others].concat();
                let orders = orders::by_sort(terms, subject, &constants, &self.goal(&constants));
                attempts.extend(orders.iter().map(|order| self.induction(terms, order, others)));
            }
            if attempts.len() >= tuning().inductions {
                break;
            }
        }
        attempts
    }

    /// One induction along the first call that has an order. It generalises only the constants that no call has.
    pub fn along_calls(&self, terms: &mut Terms, recursions: &Recursions) -> Option<Attempt> {
        let order = self.recursion_orders(terms, recursions).into_iter().next()?;
        let observers = self.observers(terms, recursions, &self.companions(terms, order.subjects[0]));
        Some(self.induction(terms, &order, &observers))
    }

    /// Those of `constants` that are in no call, such as an index into a result.
    fn observers(&self, terms: &Terms, recursions: &Recursions, constants: &[TermId]) -> Vec<TermId> {
        let in_calls = terms.subterms(&calls_in(terms, recursions, self.conjuncts), |_| true);
        constants.iter().copied().filter(|constant| !in_calls.contains(constant)).collect()
    }

    /// The orders that follow the calls of recursive functions on constants.
    fn recursion_orders(&self, terms: &mut Terms, recursions: &Recursions) -> Vec<Order> {
        let calls = calls_in(terms, recursions, self.conjuncts);
        let order = |call: TermId| {
            let inner = recursive_calls(terms, recursions, call);
            orders::by_calls(terms, call, &inner, |argument| self.uses.contains_key(&argument))
        };
        calls.into_iter().filter_map(order).take(tuning().inductions / 2).collect()
    }

    /// The constants that are worth an induction: first those that something is applied to, the least used first.
    fn subjects(&self, terms: &Terms) -> Vec<TermId> {
        let all = terms.subterms(self.conjuncts, |_| true);
        let applies = |&&term: &&TermId| {
            matches!(
                terms.op(term),
                Op::Apply(_) | Op::Select | Op::ArrGet | Op::RelApply | Op::Construct(_) | Op::SetRange | Op::Seq(_)
            )
        };
        let arguments: Vec<TermId> =
            all.iter().filter(applies).flat_map(|&term| terms.arguments(term)).copied().collect();
        let applied: HashSet<TermId> =
            terms.subterms(&arguments, |term| terms.is_sum(term) || terms.is_constant(term)).into_iter().collect();
        let recurses =
            |&term: &TermId| matches!(terms.op(term), Op::Definition(_) | Op::Seq(SeqOp::Fold) | Op::Bag(BagOp::Fold));
        let has_recursion = all.iter().any(recurses);
        let fits = |&constant: &TermId| match terms.kind(constant) {
            SortKind::Int | SortKind::Datatype => applied.contains(&constant),
            SortKind::Set(_) => terms.sorts.columns(terms.sort(constant)).is_empty(),
            SortKind::Sequence(_) | SortKind::Bag(_) => has_recursion,
            _ => false,
        };
        let mut subjects: Vec<TermId> = self.uses.keys().copied().filter(fits).collect();
        subjects.sort_by_key(|subject| (self.quantified_uses(terms, *subject), *subject));
        subjects
    }

    fn quantified_uses(&self, terms: &Terms, constant: TermId) -> usize {
        let is_hypothesis = |&&position: &&usize| {
            matches!(terms.op(self.conjuncts[position]), Op::Forall(_) | Op::ArrIsArray | Op::ArrSorted)
        };
        self.uses[&constant].iter().filter(is_hypothesis).count()
    }

    /// The other constants of the goal, which may have to change along with `subject`.
    fn companions(&self, terms: &Terms, subject: TermId) -> Vec<TermId> {
        let is_near =
            |constant: &TermId| self.uses[constant].iter().any(|position| self.uses[&subject].contains(position));
        let is_plain = |constant: &TermId| {
            !matches!(terms.kind(*constant), SortKind::Array(..)) && self.quantified_uses(terms, *constant) == 0
        };
        let mut companions: Vec<TermId> =
            self.uses.keys().copied().filter(|other| *other != subject && is_plain(other) && is_near(other)).collect();
        companions.sort_unstable();
        companions.truncate(tuning().generalised_constants);
        companions
    }

    /// The conjuncts that mention one of `constants`.
    fn goal(&self, constants: &[TermId]) -> Vec<TermId> {
        let mut positions: Vec<usize> = constants.iter().flat_map(|constant| &self.uses[constant]).copied().collect();
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().map(|position| self.conjuncts[position]).collect()
    }

    /// The query with the hypothesis that each step of `order` is no counterexample, whatever `others` are.
    fn induction(&self, terms: &mut Terms, order: &Order, others: &[TermId]) -> Attempt {
        let constants = [&order.subjects[..], others].concat();
        let parts = self.goal(&constants);
        let variables: TermList =
            constants.iter().map(|&constant| terms.fresh_variable(terms.sort(constant))).collect();
        let (replaced, bound) = variables.split_at(order.subjects.len());
        let general = |terms: &mut Terms, term| {
            terms.replace(term, constants.iter().copied().zip(variables.iter().copied()).collect())
        };
        let goal = terms.build(Op::And, &parts);
        let goal = general(terms, goal);
        let claim = terms.signed(goal, false);
        let claim = if bound.is_empty() { claim } else { terms.bind(Op::Forall, bound, claim) };
        let hypotheses = order.steps.iter().map(|Step { condition, values }| {
            let holds = terms.substitute(claim, replaced, values);
            let step = terms.build(Op::Implies, &[*condition, holds]);
            if terms.is_ground(values[0]) { step } else { terms.bind(Op::Forall, &values[..1], step) }
        });
        let formulas: Vec<TermId> = self.conjuncts.iter().copied().chain(hypotheses).collect();
        // Nothing but the goal may change with the constants, and the measure only with the subjects.
        let mut fixed = self.conjuncts.iter().filter(|conjunct| !parts.contains(conjunct));
        let is_faulty = fixed.any(|&conjunct| general(terms, conjunct) != conjunct)
            || others.iter().any(|&other| order.measures(terms, other));
        let denials = is_faulty.then_some(TermId::TRUE).into_iter().chain(order.rises(terms)).collect();
        Attempt { denials, ..Attempt::new(formulas) }
    }
}

/// The calls of its own function that `call` makes: in its body, or if there are none, in those of the calls there.
fn recursive_calls(terms: &mut Terms, recursions: &Recursions, call: TermId) -> Vec<TermId> {
    let mut calls = vec![call];
    for _ in 0..2 {
        let bodies: Vec<TermId> = calls.iter().map(|&outer| unfolding(terms, recursions, outer)).collect();
        calls = calls_in(terms, recursions, &bodies);
        if calls.iter().any(|&inner| terms.op(inner) == terms.op(call)) {
            break;
        }
    }
    calls.retain(|&inner| terms.op(inner) == terms.op(call));
    calls
}
