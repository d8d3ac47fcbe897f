//! The attributes by which verifiers name their quantifiers and label their formulas.
//!
//! Invariant: one that makes no sense is passed over, as any unknown attribute is.

use super::{Elaborator, Meaning};
use crate::languages::smtlib::syntax::{Kind, NodeId, TokenId};
use crate::logic::term::{Hints, Op, SortId, TermId};

impl Elaborator<'_> {
    /// The hints of the quantifier that `word` starts.
    pub(super) fn hints(&self, word: TokenId, body: NodeId) -> Hints {
        let tokens = &self.tree.tokens;
        let mut name = None;
        let mut weight = 1;
        let mut shunned = Vec::new();
        for keyword in self.all_attributes(body).map(|attribute| self.tree.token(attribute)) {
            let value = keyword.offset(1);
            match (self.text(keyword), tokens.kind(value)) {
                (":qid", Kind::Symbol | Kind::Quoted) => name = Some(self.text(value).to_owned()),
                (":weight", Kind::Numeral) => {
                    weight = self.text(value).parse::<u16>().unwrap_or(u16::MAX).max(1).into()
                }
                (":no-pattern", Kind::Open) => {
                    if let Some(&Meaning::Declared(symbol)) = self.environment.functions.get(self.text(value.offset(1)))
                    {
                        shunned.push(Op::Apply(symbol));
                    }
                }
                _ => {}
            }
        }
        Hints { name: name.unwrap_or_else(|| tokens.place(word).to_string()), weight, shunned }
    }

    pub(super) fn label(&mut self, keyword: TokenId, formula: TermId) -> TermId {
        let is_named = matches!(self.tree.tokens.kind(keyword.offset(1)), Kind::Symbol | Kind::Quoted);
        if !is_named || self.terms.sort(formula) != SortId::BOOL || !self.terms.is_ground(formula) {
            return formula;
        }
        let name = self.terms.declare(self.text(keyword.offset(1)), Vec::new(), SortId::BOOL);
        self.terms.has_labels = true;
        self.terms.build(Op::Label(name, self.text(keyword) == ":lblpos"), &[formula])
    }
}
