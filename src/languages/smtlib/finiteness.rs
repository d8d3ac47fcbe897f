//! Whether an answer about finite sets also holds of Z3's `(Set T)`, whose values may be infinite.
//!
//! `unsat` carries over if each model can be made finite. To that end, cut every set down to the values of the
//! formulas' terms, with a witness for each two sets that differ. That changes the truth of
//!
//! - no quantifier-free formula, since Z3's operators are only read where they keep sets finite;
//! - no existential quantifier that can be Skolemised;
//! - no binder in which no set occurs;
//! - no guarded universal quantifier, which holds of every element that lies outside its sets.
//!
//! `sat` carries over unless a variable that cannot be Skolemised ranges over sets, for then Z3 gives it more values.

use crate::base::collections::{HashMap, HashSet};
use crate::logic::term::{Extent, Op, SortId, SortKind, Sorts, TermId, Terms};

/// Which answers might be wrong if sets may be infinite.
#[derive(Clone, Copy, Default)]
pub struct Dependence {
    pub of_sat: bool,
    pub of_unsat: bool,
}

/// How far the answers on `assertions` depend on finiteness. The `objectives` are evaluated, but not asserted.
pub fn dependence(terms: &Terms, assertions: &[TermId], objectives: &[TermId]) -> Dependence {
    let analysis = Analysis::new(terms, &[assertions, objectives].concat());
    let mut roots = analysis.without_harmless_quantifiers(assertions);
    roots.extend(objectives);
    let subterms = terms.subterms(&roots, |_| true);

    // A filter comes from `(_ map f)`. Its lambda is applied only to the members of a set.
    let filters = subterms.iter().filter(|&&term| terms.op(term) == Op::SetFilter);
    let predicates: HashSet<TermId> = filters.map(|&filter| terms.arguments(filter)[0]).collect();

    let mut dependence = Dependence::default();
    let mut mentions_set = HashSet::default();
    for term in subterms {
        let arguments = terms.arguments(term);
        if !analysis.holds_set(term) && !arguments.iter().any(|argument| mentions_set.contains(argument)) {
            continue;
        }
        mentions_set.insert(term);
        let variables = &arguments[..terms.op(term).bound_count()];
        if !variables.is_empty() && !predicates.contains(&term) {
            dependence.of_unsat = true;
            dependence.of_sat |= variables.iter().any(|&variable| analysis.holds_set(variable));
        }
    }
    dependence
}

struct Analysis<'a> {
    terms: &'a Terms,
    /// The sorts in whose values an infinite set could occur.
    open_sorts: HashSet<SortId>,
}

impl<'a> Analysis<'a> {
    fn new(terms: &'a Terms, roots: &[TermId]) -> Analysis<'a> {
        let subterms = terms.subterms(roots, |_| true);
        let mut open_sorts: HashSet<SortId> = subterms.into_iter().map(|term| terms.sort(term)).collect();
        open_sorts.retain(|&sort| may_hold_infinite_set(&terms.sorts, sort));
        Analysis { terms, open_sorts }
    }

    fn holds_set(&self, term: TermId) -> bool {
        self.open_sorts.contains(&self.terms.sort(term))
    }

    /// The parts of `assertions` below their connectives, outer existentials and guarded universals.
    fn without_harmless_quantifiers(&self, assertions: &[TermId]) -> Vec<TermId> {
        let mut pending: Vec<(TermId, bool)> = assertions.iter().map(|&assertion| (assertion, true)).collect();
        let mut seen = HashSet::default();
        let mut parts = Vec::new();
        while let Some((formula, polarity)) = pending.pop() {
            if !seen.insert((formula, polarity)) {
                continue;
            }
            let op = self.terms.op(formula);
            let (variables, operands) = self.terms.arguments(formula).split_at(op.bound_count());
            match (op, polarity) {
                (Op::Not, _) => pending.push((operands[0], !polarity)),
                (Op::And | Op::Or | Op::Label(..), _) => pending.extend(operands.iter().map(|&part| (part, polarity))),
                (Op::Implies, _) => pending.extend([(operands[0], !polarity), (operands[1], polarity)]),
                (Op::Exists(_), true) | (Op::Forall(_), false) => pending.push((operands[0], polarity)),
                (Op::Exists(_) | Op::Forall(_), _) if self.is_guarded(variables, operands[0], polarity) => {
                    parts.push(operands[0])
                }
                _ => parts.push(formula),
            }
        }
        parts
    }

    /// Whether the variables meet sets only as their members, and `body` has this truth once one of them is in none.
    fn is_guarded(&self, variables: &[TermId], body: TermId, truth: bool) -> bool {
        let terms = self.terms;
        let mut memberships = HashMap::<TermId, Vec<TermId>>::default();
        for term in terms.subterms(&[body], |term| terms.mentions(term, variables)) {
            match (terms.op(term), terms.arguments(term)) {
                (_, arguments) if !arguments.iter().any(|&argument| self.holds_set(argument)) => {}
                (Op::SetMember, &[element, set])
                    if variables.contains(&element) && !self.holds_set(element) && !terms.mentions(set, variables) =>
                {
                    memberships.entry(element).or_default().push(term)
                }
                _ => return false,
            }
        }
        memberships.values().all(|memberships| truth_without(terms, body, memberships) == Some(truth))
    }
}

fn may_hold_infinite_set(sorts: &Sorts, sort: SortId) -> bool {
    sorts.reachable(sort).into_iter().any(|part| match sorts[part].kind {
        SortKind::Set(element) => !matches!(sorts.extent(element), Extent::Finite(_)),
        _ => false,
    })
}

/// The truth of `formula` where the `memberships` are false, if its connectives settle that.
pub fn truth_without(terms: &Terms, formula: TermId, memberships: &[TermId]) -> Option<bool> {
    let mut known = HashMap::<TermId, Option<bool>>::default();
    for term in terms.subterms(&[formula], |_| true) {
        let parts: Vec<Option<bool>> = terms.arguments(term).iter().map(|part| known[part]).collect();
        let truth = match (terms.op(term), &parts[..]) {
            _ if memberships.contains(&term) => Some(false),
            (op @ (Op::And | Op::Or), _) if parts.contains(&Some(op == Op::Or)) => Some(op == Op::Or),
            (op @ (Op::And | Op::Or), _) if !parts.contains(&None) => Some(op == Op::And),
            (Op::Not, &[Some(inner)]) => Some(!inner),
            (Op::Implies, [Some(false), _] | [_, Some(true)]) => Some(true),
            (Op::Implies, [Some(true), Some(false)]) => Some(false),
            (Op::Equal, &[Some(left), Some(right)]) => Some(left == right),
            (Op::Xor | Op::Distinct, &[Some(left), Some(right)]) => Some(left != right),
            (Op::Ite, &[Some(true), branch, _] | &[Some(false), _, branch]) => branch,
            _ => term.as_bool(),
        };
        known.insert(term, truth);
    }
    known[&formula]
}
