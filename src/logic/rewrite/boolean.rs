//! Connectives and `ite`.

use super::Rewriter;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};
use smallvec::SmallVec;

impl Rewriter<'_> {
    pub fn not(&mut self, formula: TermId) -> TermId {
        self.terms.signed(formula, false)
    }

    pub fn and(&mut self, parts: &[TermId]) -> TermId {
        self.junction(Op::And, parts, tuning().merged_junction)
    }

    /// A conjunction that shares its parts, and copies neither.
    pub(super) fn shared_and(&mut self, one: TermId, other: TermId) -> TermId {
        self.junction(Op::And, &[one, other], 0)
    }

    pub fn or(&mut self, parts: &[TermId]) -> TermId {
        self.junction(Op::Or, parts, tuning().merged_junction)
    }

    pub fn implies(&mut self, premise: TermId, conclusion: TermId) -> TermId {
        let denied = self.not(premise);
        self.or(&[denied, conclusion])
    }

    pub fn and_not(&mut self, kept: TermId, denied: TermId) -> TermId {
        let denied = self.not(denied);
        self.and(&[kept, denied])
    }

    pub fn differ(&mut self, left: TermId, right: TermId) -> TermId {
        let equal = self.equal(left, right);
        self.not(equal)
    }

    fn junction(&mut self, op: Op, parts: &[TermId], longest_merged: usize) -> TermId {
        let (neutral, decisive) = (TermId::from_bool(op == Op::And), TermId::from_bool(op == Op::Or));
        let (mut flat, with_atom) = (SmallVec::<[_; 32]>::new(), |&part: &TermId| (self.terms.unsigned(part).0, part));
        for &part in parts.iter().filter(|&&part| part != neutral) {
            match self.terms.arguments(part) {
                _ if part == decisive => return decisive,
                inner if self.terms.op(part) == op && inner.len() <= longest_merged => {
                    flat.extend(inner.iter().map(with_atom))
                }
                _ => flat.push(with_atom(&part)),
            }
        }
        flat.sort_unstable_by_key(|part| part.0);
        flat.dedup();
        match flat[..] {
            [] => neutral,
            [(_, only)] => only,
            _ if flat.windows(2).any(|pair| pair[0].0 == pair[1].0) => decisive,
            _ => self.terms.make(op, &flat.iter().map(|part| part.1).collect::<SmallVec<[_; 32]>>(), SortId::BOOL),
        }
    }

    pub fn iff(&mut self, left: TermId, right: TermId) -> TermId {
        let mut left = self.terms.unsigned(left);
        let mut right = self.terms.unsigned(right);
        if right < left {
            std::mem::swap(&mut left, &mut right);
        }
        let same = match left.0.as_bool() {
            _ if left.0 == right.0 => TermId::TRUE,
            Some(truth) => self.terms.signed(right.0, truth),
            None => self.terms.make(Op::Equal, &[left.0, right.0], SortId::BOOL),
        };
        self.terms.signed(same, left.1 == right.1)
    }

    pub fn ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        let (condition, positive) = self.terms.unsigned(condition);
        let (then, otherwise) = if positive { (then, otherwise) } else { (otherwise, then) };
        let then = self.branch(then, condition, true);
        let otherwise = self.branch(otherwise, condition, false);
        match (condition.as_bool(), then.as_bool(), otherwise.as_bool()) {
            (Some(truth), ..) => {
                if truth {
                    then
                } else {
                    otherwise
                }
            }
            _ if then == otherwise => then,
            (_, Some(true), _) => self.or(&[condition, otherwise]),
            (_, Some(false), _) => self.and_not(otherwise, condition),
            (_, _, Some(true)) => self.implies(condition, then),
            (_, _, Some(false)) => self.and(&[condition, then]),
            _ if self.terms.kind(then) == SortKind::Tuple => {
                let pairs = self.terms.fields(then, 0).into_iter().zip(self.terms.fields(otherwise, 0));
                let fields: TermList = pairs.map(|(then, otherwise)| self.ite(condition, then, otherwise)).collect();
                self.terms.make(Op::Construct(0), &fields, self.terms.sort(then))
            }
            _ => self
                .factor_choice(condition, then, otherwise)
                .unwrap_or_else(|| self.terms.make(Op::Ite, &[condition, then, otherwise], self.terms.sort(then))),
        }
    }

    /// What `term` comes to where `condition` is known.
    fn branch(&self, term: TermId, condition: TermId, truth: bool) -> TermId {
        match (self.terms.op(term), self.terms.arguments(term)) {
            _ if term == condition => TermId::from_bool(truth),
            (Op::Ite, &[inner, then, otherwise]) if inner == condition => {
                if truth {
                    then
                } else {
                    otherwise
                }
            }
            _ => term,
        }
    }
}
