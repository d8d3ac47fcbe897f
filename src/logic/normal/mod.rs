//! The normal form: one spelling for what users write in many. It is linear in size, and expands no membership.
//!
//! | written | normal |
//! | --- | --- |
//! | `(not (>= (- x y) 0))`, `(<= (+ x 1) y)` | `(< x y)` |
//! | `(= (- x y) 0)`, `(<= y x y)`, `(not (or (< x y) (< y x)))` | `(= x y)` |
//! | `(distinct x y)` | `(not (= x y))` |
//! | two inclusions or two implications, one the converse of the other | an equation |
//! | a list of n numbers whose set has n elements | `distinct` |
//! | a filter by membership or by a disequality | `set.inter` or `set.minus` |
//! | a union with a singleton | `set.insert` |
//!
//! Invariant: a term and its normal form have the same value in every model.

mod atoms;
mod converses;
mod sets;
mod wording;

pub use atoms::negation;
pub use converses::{Merger, merge_converses};
pub use wording::readable;

use crate::logic::term::{Op, TermId, TermList, TermMap, Terms};

/// It remembers terms, so it must go before they do.
#[derive(Default)]
pub struct Normaliser {
    forms: TermMap<Option<TermId>>,
}

impl Normaliser {
    pub fn normal(&mut self, terms: &mut Terms, root: TermId) -> TermId {
        let is_leaf = |term: TermId| terms.arguments(term).is_empty();
        for term in terms.subterms(&[root], |term| !is_leaf(term) && self.forms[term].is_none()) {
            let arguments: TermList = terms.arguments(term).iter().map(|&it| self.forms[it].unwrap_or(it)).collect();
            let rebuilt = terms.with_arguments(term, &arguments);
            self.forms[term] = Some(restated(terms, rebuilt, &arguments).unwrap_or(rebuilt));
        }
        self.forms[root].unwrap_or(root)
    }
}

/// The normal form of a term whose `arguments` are normal, if that is another term.
fn restated(terms: &mut Terms, term: TermId, arguments: &[TermId]) -> Option<TermId> {
    match (terms.op(term), arguments) {
        (Op::Not, &[formula]) => Some(negation(terms, formula)),
        (Op::Less | Op::LessEqual, _) => atoms::inequality(terms, term),
        (Op::Equal, &[left, right]) => Some(atoms::equation(terms, left, right)),
        (Op::Distinct, &[left, right]) => {
            let equation = atoms::equation(terms, left, right);
            Some(negation(terms, equation))
        }
        (op @ (Op::And | Op::Or), _) => {
            let mut parts = arguments.to_vec();
            let is_changed = !merge_converses(terms, op, &mut parts).is_empty();
            is_changed.then(|| if let [only] = parts[..] { only } else { terms.build(op, &parts) })
        }
        (op, _) => sets::restated(terms, op, arguments),
    }
}
