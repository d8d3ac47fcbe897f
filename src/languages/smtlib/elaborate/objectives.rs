//! The terms and the weights of objectives.
//!
//! Invariant: an objective is numeric, for a bit-vector stands for its value without a sign, and a weight is a number.

use super::Elaborator;
use crate::base::number::Number;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::statement::{Aim, Command};
use crate::languages::smtlib::syntax::{NodeId, TokenId};
use crate::logic::term::{BitsOp, Op, SortId, SortKind};
use crate::solver::Objective;

impl Elaborator<'_> {
    pub(super) fn objective(&mut self, node: NodeId) -> Result<Command> {
        let mut term = self.term(node)?;
        if matches!(self.terms.kind(term), SortKind::BitVector(_)) {
            term = self.terms.build(Op::Bits(BitsOp::ToNatural), &[term]);
        }
        if !self.terms.sort(term).is_numeric() {
            return Err(self.wrong_sort(node, "an objective", "Int, Real or a bit-vector", term));
        }
        Ok(Command::Optimize(Aim::Term(Objective { term, maximizes: self.text(TokenId::VERB) == "maximize" })))
    }

    pub(super) fn soft(&mut self, node: NodeId, weight: Option<NodeId>, group: Option<TokenId>) -> Result<Command> {
        let formula = self.term_of_sort(node, SortId::BOOL, "a soft assertion")?;
        let weight = weight.map_or(Ok(Number::ONE), |weight| self.weight(weight))?;
        Ok(Command::Optimize(Aim::Soft { formula, weight, group: group.map(|group| self.text(group).to_owned()) }))
    }

    fn weight(&mut self, node: NodeId) -> Result<Number> {
        let term = self.term(node)?;
        self.terms.as_constant(term).ok_or_else(|| self.error(self.tree.token(node), "a weight must be a number"))
    }
}
