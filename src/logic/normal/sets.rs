//! The ways to add elements to a set, and to take some out.

use crate::logic::term::{Op, TermId, Terms};

pub fn restated(terms: &mut Terms, op: Op, arguments: &[TermId]) -> Option<TermId> {
    match (op, arguments) {
        (Op::SetFilter, &[test, set]) if terms.op(test) == Op::Lambda => filter(terms, test, set),
        (Op::SetInsert, &[only, rest]) if terms.op(rest) == Op::SetEmpty => {
            Some(terms.build(Op::SetSingleton, &[only]))
        }
        (Op::SetUnion, &[singleton, set] | &[set, singleton]) if terms.op(singleton) == Op::SetSingleton => {
            let element = terms.arguments(singleton)[0];
            Some(terms.build(Op::SetInsert, &[element, set]))
        }
        _ => None,
    }
}

fn filter(terms: &mut Terms, test: TermId, set: TermId) -> Option<TermId> {
    let (variables, body) = terms.binder(test);
    let (atom, truth) = terms.unsigned(body);
    let is_outer = |term: TermId| !terms.mentions(term, &variables);
    let other = match (terms.op(atom), terms.arguments(atom)) {
        (Op::SetMember, &[member, other]) if member == variables[0] && is_outer(other) => other,
        (Op::Equal, &[member, only] | &[only, member]) if !truth && member == variables[0] && is_outer(only) => {
            terms.build(Op::SetSingleton, &[only])
        }
        _ => return None,
    };
    Some(terms.build(if truth { Op::SetInter } else { Op::SetMinus }, &[set, other]))
}
