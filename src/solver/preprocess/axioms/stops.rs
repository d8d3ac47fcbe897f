//! The body of a recursive function, taken apart into the cases that stop and the one that goes on.
//!
//! Invariant: the body equals the first stop whose condition holds, or else `rest`. No stop calls the function.

use crate::base::collections::HashMap;
use crate::logic::term::{Op, TermId, TermList, Terms};

pub struct Stops {
    /// The function that the body calls.
    function: Op,
    /// Each with its condition, and then its value.
    cases: Vec<[TermId; 2]>,
    pub rest: TermId,
}

impl Stops {
    pub fn new(function: Op, body: TermId) -> Stops {
        Stops { function, cases: Vec::new(), rest: body }
    }

    pub fn calls_in(&self, terms: &Terms, term: TermId) -> Vec<TermId> {
        let mut calls = terms.subterms(&[term], |_| true);
        calls.retain(|&part| terms.op(part) == self.function);
        calls
    }

    /// The formulas over `parameters` that decide a branch of the rest, and their negations.
    pub fn tests(&self, terms: &mut Terms, parameters: &[TermId]) -> Vec<TermId> {
        let mut atoms = Vec::new();
        for term in terms.subterms(&[self.rest], |term| !terms.is_ground(term)).into_iter().rev() {
            match terms.op(term) {
                Op::Ite => atoms.push(terms.arguments(term)[0]),
                Op::And | Op::Or | Op::Implies => atoms.extend(terms.arguments(term)),
                _ => {}
            }
        }
        atoms.retain(|&atom| {
            terms.free_variables(atom).iter().all(|free| parameters.contains(free))
                && self.calls_in(terms, atom).is_empty()
        });
        atoms.into_iter().flat_map(|atom| [atom, terms.signed(atom, false)]).collect()
    }

    /// Makes `literal` a stop, if the rest has no call where it holds, and has one elsewhere. Returns whether it did.
    pub fn split(&mut self, terms: &mut Terms, literal: TermId) -> bool {
        let (atom, truth) = terms.unsigned(literal);
        let value = assume(terms, self.rest, atom, truth);
        let rest = assume(terms, self.rest, atom, !truth);
        let stops = self.calls_in(terms, value).is_empty() && !self.calls_in(terms, rest).is_empty();
        if stops {
            self.cases.push([literal, value]);
            self.rest = rest;
        }
        stops
    }

    /// The value of the body, given that some stop applies.
    pub fn value(&self, terms: &mut Terms) -> Option<TermId> {
        let (last, others) = self.cases.split_last()?;
        Some(
            others.iter().rfold(last[1], |later, &[condition, value]| terms.build(Op::Ite, &[condition, value, later])),
        )
    }

    /// The argument at `position` of the call that the rest comes to, if each of its branches is a call.
    pub fn tail_argument(&self, terms: &mut Terms, position: usize) -> Option<TermId> {
        let mut arguments = HashMap::default();
        for term in terms.subterms(&[self.rest], |_| true) {
            let parts = terms.argument_list(term);
            if terms.op(term) == self.function {
                arguments.insert(term, parts[position]);
            } else if terms.op(term) == Op::Ite
                && let (Some(&then), Some(&otherwise)) = (arguments.get(&parts[1]), arguments.get(&parts[2]))
                && self.calls_in(terms, parts[0]).is_empty()
            {
                arguments.insert(term, terms.build(Op::Ite, &[parts[0], then, otherwise]));
            }
        }
        arguments.get(&self.rest).copied()
    }
}

/// `root` with `truth` for `atom`, and without the branches that this rules out.
fn assume(terms: &mut Terms, root: TermId, atom: TermId, truth: bool) -> TermId {
    terms.rebuild(root, |terms, term| match (terms.op(term), &terms.argument_list(term)[..]) {
        _ if term == atom => TermId::from_bool(truth),
        (Op::Not, &[inner]) if inner.as_bool().is_some() => terms.signed(inner, false),
        (Op::Ite, &[TermId::TRUE, branch, _] | &[TermId::FALSE, _, branch]) => branch,
        (Op::Implies, &[TermId::FALSE, _] | &[_, TermId::TRUE]) => TermId::TRUE,
        (Op::Implies, &[TermId::TRUE, conclusion]) => conclusion,
        (op @ (Op::And | Op::Or), parts) => {
            let decisive = TermId::from_bool(op == Op::Or);
            let open: TermList = parts.iter().copied().filter(|part| part.as_bool().is_none()).collect();
            match open[..] {
                _ if parts.contains(&decisive) => decisive,
                [] => TermId::from_bool(op == Op::And),
                [only] => only,
                _ => terms.build(op, &open),
            }
        }
        _ => term,
    })
}
