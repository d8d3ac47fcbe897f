//! Takes the scaffolding out of unfolded formulas, so that they read as a person would write them.
//!
//! Invariant: every step is an equivalence.

use crate::base::collections::HashSet;
use crate::logic::term::{Op, TermId, TermList, Terms};

/// `term` with new arguments, less what constants and equal sides decide.
pub fn rebuilt(terms: &mut Terms, term: TermId, arguments: &[TermId]) -> TermId {
    match (terms.op(term), arguments) {
        (op @ (Op::And | Op::Or), _) => junction(terms, op, arguments),
        (Op::Not, &[only]) | (Op::Implies, &[only, TermId::FALSE]) => negated(terms, only),
        (Op::Implies, [TermId::FALSE, _] | [_, TermId::TRUE]) => TermId::TRUE,
        (Op::Implies, &[TermId::TRUE, conclusion]) => conclusion,
        (Op::Equal | Op::LessEqual, [left, right]) if left == right => TermId::TRUE,
        _ => terms.with_arguments(term, arguments),
    }
}

fn negated(terms: &mut Terms, formula: TermId) -> TermId {
    match (formula.as_bool(), terms.op(formula)) {
        (Some(value), _) => TermId::from_bool(!value),
        (_, Op::Not) => terms.arguments(formula)[0],
        _ => terms.build(Op::Not, &[formula]),
    }
}

fn junction(terms: &mut Terms, op: Op, arguments: &[TermId]) -> TermId {
    let (neutral, decisive) = (TermId::from_bool(op == Op::And), TermId::from_bool(op != Op::And));
    let mut seen = HashSet::from_iter([neutral]);
    let parts: TermList = arguments.iter().copied().filter(|&part| seen.insert(part)).collect();
    match parts[..] {
        _ if parts.contains(&decisive) => decisive,
        [] => neutral,
        [only] => only,
        _ => terms.build(op, &parts),
    }
}

/// A variable that the body of a quantifier sets equal to a term, and that term. This is the one-point
/// rule: `forall y. (y = t and p) => q` and `exists y. y = t and p` need no `y`.
pub fn pinned(terms: &Terms, variables: &[TermId], body: TermId, is_universal: bool) -> Option<(TermId, TermId)> {
    // Each formula comes with the value that it has wherever the body matters.
    let mut pending = vec![(body, !is_universal)];
    let mut seen = HashSet::default();
    while let Some((formula, value)) = pending.pop() {
        match (terms.op(formula), value, terms.arguments(formula)) {
            _ if !seen.insert((formula, value)) => {}
            (Op::Not, _, &[inner]) => pending.push((inner, !value)),
            (Op::And, true, parts) | (Op::Or, false, parts) => {
                pending.extend(parts.iter().rev().map(|&part| (part, value)))
            }
            (Op::Implies, false, &[premise, conclusion]) => pending.extend([(conclusion, false), (premise, true)]),
            (Op::Equal, true, &[left, right]) => {
                let is_pinned =
                    |&(variable, term): &_| variables.contains(&variable) && !terms.mentions(term, &[variable]);
                if let Some(found) = [(right, left), (left, right)].into_iter().find(is_pinned) {
                    return Some(found);
                }
            }
            _ => {}
        }
    }
    None
}
