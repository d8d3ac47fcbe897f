//! What a script says about its quantifiers beside their meaning.
//!
//! Invariant: hints never bear on an answer. A quantifier that is made from another takes its hints.

use super::{Op, TermId, Terms};
use std::sync::Arc;

#[derive(Debug)]
pub struct Hints {
    /// Its `:qid`, or else its place.
    pub name: String,
    /// The greater it is, the later its instances come.
    pub weight: u32,
    /// The functions that `:no-pattern` keeps out of inferred triggers.
    pub shunned: Vec<Op>,
}

impl Terms {
    pub fn hints(&self, quantifier: TermId) -> Option<&Arc<Hints>> {
        self.hints.get(&quantifier)
    }

    pub fn give_hints(&mut self, quantifier: TermId, hints: Hints) {
        self.hints.entry(quantifier).or_insert_with(|| Arc::new(hints));
    }

    /// Passes the hints of `source` on to the outermost quantifiers of `result`.
    pub fn pass_hints(&mut self, source: TermId, result: TermId) {
        let Some(hints) = self.hints.get(&source).cloned() else { return };
        let is_quantifier = |term| matches!(self.op(term), Op::Forall(_) | Op::Exists(_));
        let mut found = Vec::new();
        let inner = self.unsigned(result).0;
        if is_quantifier(inner) {
            found.push(inner);
        } else {
            self.subterms(&[inner], |term| {
                found.extend(is_quantifier(term).then_some(term));
                matches!(self.op(term), Op::Not | Op::And | Op::Or) && self.binder_height(term) > 0
            });
        }
        found.into_iter().for_each(|quantifier| _ = self.hints.entry(quantifier).or_insert_with(|| hints.clone()));
    }
}
