//! Induction by least counterexample, after Reynolds and Kunčak.
//!
//! Let the query be `H` and `G(k, ys)`, where `H` mentions neither `k` nor `ys`. If it has a model, it has
//! one in which `G(k', ys')` is false for all `ys'` and all `k'` before `k`, in any well-founded order. For
//! integers that order is `low <= k' < k` or `k < k' <= high`, with a bound that is free of `k` and `ys`. For a
//! datatype `k'` is a field of `k`, and for a finite set it is `k` less one member.
//!
//! Side conditions: `G` is every conjunct that mentions one of these constants, none of those is a definition, and the
//! bound mentions none of them. `attempts` and `bounds` see to that, and `--check-unsat` tests it again.

use super::attempts::{Attempt, Restatement};
use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::logic::analysis::{Comparison, End};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};
use crate::solver::subquery::{Role, Stage};

struct Problem<'a> {
    conjuncts: &'a [TermId],
    /// The positions of the conjuncts that mention each constant.
    uses: HashMap<TermId, Vec<usize>>,
}

pub fn strategy() -> Restatement {
    Restatement::new(attempts, Role { stage: Stage::Induced, ..Role::PLAIN })
}

fn attempts(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<Attempt> {
    let mut problem = Problem { conjuncts, uses: HashMap::default() };
    for (position, &conjunct) in conjuncts.iter().enumerate() {
        let constants = terms.subterms(&[conjunct], |_| true).into_iter().filter(|&term| terms.is_constant(term));
        constants.for_each(|constant| problem.uses.entry(constant).or_default().push(position));
    }
    problem
        .uses
        .retain(|_, uses| !uses.iter().any(|&position| matches!(terms.op(conjuncts[position]), Op::Definition(_))));
    let mut attempts = Vec::new();
    for subject in problem.subjects(terms) {
        let companions = problem.companions(terms, subject);
        for others in [Some(&[][..]), Some(&companions[..]).filter(|others| !others.is_empty())].into_iter().flatten() {
            attempts.extend(problem.inductions(terms, subject, others));
        }
        if attempts.len() >= tuning().inductions {
            break;
        }
    }
    attempts
}

impl Problem<'_> {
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
        let fits = |&constant: &TermId| match terms.kind(constant) {
            SortKind::Int | SortKind::Datatype => applied.contains(&constant),
            SortKind::Set(_) => terms.sorts.columns(terms.sort(constant)).is_empty(),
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

    /// One attempt for each order that suits `subject`.
    fn inductions(&self, terms: &mut Terms, subject: TermId, others: &[TermId]) -> Vec<Attempt> {
        let constants = [&[subject], others].concat();
        let mut positions: Vec<usize> = constants.iter().flat_map(|constant| &self.uses[constant]).copied().collect();
        positions.sort_unstable();
        positions.dedup();
        let parts: Vec<TermId> = positions.into_iter().map(|position| self.conjuncts[position]).collect();
        let variables: TermList =
            constants.iter().map(|&constant| terms.fresh_variable(terms.sort(constant))).collect();
        let general = |terms: &mut Terms, term| {
            terms.replace(term, constants.iter().copied().zip(variables.iter().copied()).collect())
        };
        let goal = terms.build(Op::And, &parts);
        let goal = general(terms, goal);
        let claim = terms.signed(goal, false);
        let claim = if others.is_empty() { claim } else { terms.bind(Op::Forall, &variables[1..], claim) };
        let orders = orders(terms, subject, &constants, &parts);
        let attempt = |order: Order| {
            let hypotheses = order.steps.iter().map(|&(condition, earlier)| {
                let holds = terms.substitute(claim, &variables[..1], &[earlier]);
                let step = terms.build(Op::Implies, &[condition, holds]);
                if terms.is_ground(earlier) { step } else { terms.bind(Op::Forall, &[earlier], step) }
            });
            let formulas: Vec<TermId> = self.conjuncts.iter().copied().chain(hypotheses).collect();
            // Nothing but the goal may change with the constants: no other conjunct, and not the bound.
            let mut fixed: Vec<TermId> = self
                .conjuncts
                .iter()
                .copied()
                .filter(|conjunct| !parts.contains(conjunct))
                .chain(order.bound)
                .collect();
            fixed.retain(|&term| general(terms, term) != term);
            let denials = fixed.iter().map(|_| TermId::TRUE).chain(order.rises(terms, subject)).collect();
            Attempt { denials, ..Attempt::new(formulas) }
        };
        orders.into_iter().map(attempt).collect()
    }
}

/// Values before the subject in a well-founded order, each with the condition under which it is. A variable stands
/// for all.
struct Order {
    steps: Vec<(TermId, TermId)>,
    /// For integers: where the order starts.
    bound: Option<TermId>,
}

impl Order {
    /// For each step, that it brings the subject no nearer to the bound, or a set no nearer to the empty one. A
    /// field of a tree is below it by the standard's own definition.
    fn rises(&self, terms: &mut Terms, subject: TermId) -> Vec<TermId> {
        let measure = |terms: &mut Terms, term: TermId| match self.bound {
            Some(bound) => {
                let gap = terms.build(Op::Subtract, &[term, bound]);
                terms.build(Op::Abs, &[gap])
            }
            None => terms.build(Op::SetCard, &[term]),
        };
        let is_tree = terms.kind(subject) == SortKind::Datatype;
        let rises = |&(condition, earlier): &(TermId, TermId)| {
            let fails = match (terms.op(earlier), terms.op(condition)) {
                (Op::Field(selected, _), Op::Test(tested)) if is_tree => TermId::from_bool(
                    selected != tested || [earlier, condition].iter().any(|&term| terms.arguments(term) != [subject]),
                ),
                _ if is_tree => TermId::TRUE,
                _ => {
                    let sides = [measure(terms, subject), measure(terms, earlier)];
                    terms.build(Op::LessEqual, &sides)
                }
            };
            let both = terms.build(Op::And, &[condition, fails]);
            terms.with_constants(both)
        };
        self.steps.iter().map(rises).collect()
    }
}

fn orders(terms: &mut Terms, subject: TermId, constants: &[TermId], goal: &[TermId]) -> Vec<Order> {
    if terms.sort(subject) != SortId::INT {
        let steps = predecessors(terms, subject);
        return Vec::from_iter((!steps.is_empty()).then_some(Order { steps, bound: None }));
    }
    let bounds = bounds(terms, subject, constants, goal);
    let order = |(is_upward, bound): (bool, TermId)| {
        let step = terms.integer(if is_upward { -1 } else { 1 });
        let steps = [terms.build(Op::Add, &[subject, step]), terms.fresh_variable(SortId::INT)].map(|earlier| {
            let pairs =
                if is_upward { [[bound, earlier], [earlier, subject]] } else { [[earlier, bound], [subject, earlier]] };
            let both = [terms.build(Op::LessEqual, &pairs[0]), terms.build(Op::Less, &pairs[1])];
            (terms.build(Op::And, &both), earlier)
        });
        Order { steps: steps.into(), bound: Some(bound) }
    };
    bounds.into_iter().map(order).collect()
}

/// A lower bound on `subject`, marked true, and an upper one if there is any. They are free of `constants`.
fn bounds(terms: &mut Terms, subject: TermId, constants: &[TermId], parts: &[TermId]) -> Vec<(bool, TermId)> {
    let mut found = [None, None];
    for &part in parts {
        let end = Comparison::of(terms, part).and_then(|comparison| comparison.end(subject));
        let Some(End { value, is_upper }) = end else { continue };
        let bound = terms.sum(&value, SortId::INT);
        if !terms.subterms(&[bound], |_| true).iter().any(|part| constants.contains(part)) {
            found[usize::from(is_upper)].get_or_insert(bound);
        }
    }
    let low = found[0].unwrap_or_else(|| terms.integer(0));
    [(true, low)].into_iter().chain(found[1].map(|high| (false, high))).collect()
}

/// The values right before a tree or a set, each with the condition under which it is one.
fn predecessors(terms: &mut Terms, subject: TermId) -> Vec<(TermId, TermId)> {
    if let SortKind::Set(_) = terms.kind(subject) {
        let chosen = terms.build(Op::SetChoose, &[subject]);
        let is_member = terms.build(Op::SetMember, &[chosen, subject]);
        let single = terms.build(Op::SetSingleton, &[chosen]);
        return vec![(is_member, terms.build(Op::SetMinus, &[subject, single]))];
    }
    let mut found = Vec::new();
    for constructor in 0..terms.sorts[terms.sort(subject)].constructors.len() as u32 {
        let test = terms.build(Op::Test(constructor), &[subject]);
        let fields = terms.fields(subject, constructor);
        found.extend(
            fields.into_iter().filter(|&field| terms.sort(field) == terms.sort(subject)).map(|field| (test, field)),
        );
    }
    found
}
