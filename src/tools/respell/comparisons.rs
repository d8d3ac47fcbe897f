//! An assertion with its bounds and equations written otherwise.
//!
//! Invariant: the forms take turns, and each means what the atom does.

use super::draft::{Formula, Names, Rewritten};
use crate::languages::smtlib::print;
use crate::logic::term::{Op, SortId, TermId, Terms};

pub fn rearrange(terms: &mut Terms, _: &mut Names, formula: Formula) -> Option<Rewritten> {
    let mut is_even = formula.term.index().is_multiple_of(2);
    let rearranged = terms.rebuild(formula.term, |terms, term| match (terms.op(term), terms.arguments(term)) {
        (op @ (Op::Equal | Op::Less | Op::LessEqual), &[left, right]) => {
            is_even = !is_even;
            rearranged(terms, op, [left, right], is_even)
        }
        _ => term,
    });
    (rearranged != formula.term).then(|| Rewritten { formula: print::term(terms, rearranged), ..Rewritten::default() })
}

fn rearranged(terms: &mut Terms, op: Op, [left, right]: [TermId; 2], is_even: bool) -> TermId {
    let sort = terms.sort(left);
    let denial = |terms: &mut Terms, op: Op| {
        let converse = terms.build(op, &[right, left]);
        terms.build(Op::Not, &[converse])
    };
    match op {
        Op::Equal if is_even && (sort.is_numeric() || terms.sorts.element(sort).is_some()) => {
            let order = if sort.is_numeric() { Op::LessEqual } else { Op::SetSubset };
            let both = [[left, right], [right, left]].map(|sides| terms.build(order, &sides));
            terms.build(Op::And, &both)
        }
        Op::Equal if !sort.is_numeric() => denial(terms, Op::Distinct),
        Op::Less if is_even => denial(terms, Op::LessEqual),
        Op::LessEqual if is_even => denial(terms, Op::Less),
        _ => {
            let difference = terms.build(Op::Subtract, &[right, left]);
            let (op, least) = match op {
                Op::Less if sort == SortId::INT => (Op::LessEqual, 1),
                _ => (op, 0),
            };
            let least = terms.number(least.into(), sort);
            terms.build(op, &[least, difference])
        }
    }
}
