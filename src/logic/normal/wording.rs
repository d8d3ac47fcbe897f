//! A lowered formula as a person would write it, and as other solvers read it.

use crate::base::number::{Linear, Number};
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

pub fn readable(terms: &mut Terms, formula: TermId) -> TermId {
    terms.rebuild(formula, |terms, term| {
        let parts = terms.argument_list(term);
        match terms.op(term) {
            Op::LessEqual | Op::Equal => balanced(terms, term).unwrap_or(term),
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
fn balanced(terms: &mut Terms, literal: TermId) -> Option<TermId> {
    let Comparison { mut gap, relation, sort } = Comparison::of(terms, literal)?;
    let op = match relation {
        Relation::Equal => Op::Equal,
        Relation::Below => Op::Less,
        Relation::AtMost if sort == SortId::INT && gap.constant.is_one() => {
            gap.constant = Number::ZERO;
            Op::Less
        }
        Relation::AtMost => Op::LessEqual,
    };
    let sides = gap.with_opposite().map(|gap| {
        let own = gap.terms().iter().filter(|part| part.1.is_positive()).cloned().collect();
        terms.sum(&Linear::new(own, gap.constant.max(Number::ZERO)), sort)
    });
    Some(terms.build(op, &sides))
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
    let denial = terms.signed(formula, false);
    balanced(terms, denial).unwrap_or(denial)
}
