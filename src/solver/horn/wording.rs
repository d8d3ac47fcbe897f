//! A lowered formula as a person would write it, and as other solvers read it.

use crate::base::number::{Linear, Number};
use crate::logic::term::{Op, TermId, TermList, Terms};

pub fn readable(terms: &mut Terms, formula: TermId) -> TermId {
    terms.rebuild(formula, |terms, term| {
        let parts = terms.argument_list(term);
        match terms.op(term) {
            op @ (Op::LessEqual | Op::Equal) if terms.sort(parts[0]).is_numeric() => {
                balanced(terms, op, parts[0], parts[1])
            }
            Op::Holds => {
                let element = terms.element_of(parts[0], &parts[1..]);
                terms.build(Op::SetMember, &[element, parts[0]])
            }
            Op::Forall(count) => terms.bind(Op::Forall, &parts[..count as usize], parts[count as usize]),
            Op::Not => denied(terms, parts[0]),
            _ => term,
        }
    })
}

/// A comparison with each term on the side where it is positive.
fn balanced(terms: &mut Terms, op: Op, left: TermId, right: TermId) -> TermId {
    let gap = terms.combination([(left, Number::ONE), (right, Number::MINUS_ONE)]);
    let sides = gap.with_opposite().map(|gap| {
        let own = gap.terms().iter().filter(|part| part.1.is_positive()).cloned().collect();
        terms.sum(&Linear::new(own, gap.constant.max(Number::ZERO)), terms.sort(left))
    });
    terms.build(op, &sides)
}

fn denied(terms: &mut Terms, formula: TermId) -> TermId {
    let parts = terms.argument_list(formula);
    match terms.op(formula) {
        Op::And => {
            let cases: TermList = parts.iter().map(|&part| denied_atom(terms, part)).collect();
            terms.build(Op::Or, &cases)
        }
        Op::Forall(count) => {
            let body = denied_atom(terms, parts[count as usize]);
            terms.bind(Op::Exists, &parts[..count as usize], body)
        }
        _ => denied_atom(terms, formula),
    }
}

fn denied_atom(terms: &mut Terms, formula: TermId) -> TermId {
    match (terms.op(formula), terms.arguments(formula)) {
        (Op::LessEqual, &[low, high]) => terms.build(Op::Less, &[high, low]),
        (Op::Less, &[low, high]) => terms.build(Op::LessEqual, &[high, low]),
        _ => terms.signed(formula, false),
    }
}
