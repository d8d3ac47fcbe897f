//! Z3's dialect for Horn clauses. A rule is an assertion, true for all values of the declared variables that it names.
//!
//! Invariant: no body has a relation under a negation. A query asks about the least model of the rules, and only then does
//! that agree with what all their models have.

use super::Elaborator;
use crate::base::collections::HashSet;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::statement::Command;
use crate::languages::smtlib::syntax::{NodeId, TokenId};
use crate::logic::term::{Op, Origin, SortId, TermId, TermList, Terms};

impl Elaborator<'_> {
    pub(super) fn declare_variable(&mut self, name: TokenId, sort: NodeId) -> Result<Command> {
        let sort = self.sort(sort)?;
        self.environment.rule_variables.bind(self.text(name), sort, self.environment.binding_depth());
        Ok(Command::Define)
    }

    /// The declared variables that the command names, and the term at `node`.
    fn open_term(&mut self, node: NodeId) -> Result<(TermList, TermId)> {
        let mut variables = TermList::new();
        let mut seen = HashSet::default();
        for token in (0..self.tree.tokens.count()).map(TokenId::new) {
            if let Some(&sort) =
                self.environment.rule_variables.get(self.text(token)).filter(|_| seen.insert(self.text(token)))
            {
                variables.push(self.terms.fresh_variable(sort));
                self.bind_local(token, variables[variables.len() - 1]);
            }
        }
        Ok((variables, self.term(node)?))
    }

    fn closed(&mut self, node: NodeId, variables: &[TermId], formula: TermId, truth: bool) -> Result<TermId> {
        if self.terms.sort(formula) != SortId::BOOL {
            return Err(self.wrong_sort(node, "a rule or a query", "Bool", formula));
        }
        if negates_relation(self.terms, bodies(self.terms, formula, truth)) {
            return Err(
                self.error(self.tree.token(node), "a relation under a negation is not supported in a rule or a query")
            );
        }
        self.environment.has_clauses = true;
        let formula = self.terms.signed(formula, truth);
        Ok(if variables.is_empty() { formula } else { self.terms.bind(Op::Forall, variables, formula) })
    }

    pub(super) fn rule(&mut self, node: NodeId) -> Result<Command> {
        let (variables, formula) = self.open_term(node)?;
        Ok(Command::Assert(self.closed(node, &variables, formula, true)?, None))
    }

    /// The bare name of a relation asks for any of its tuples.
    pub(super) fn reachability(&mut self, node: NodeId) -> Result<Command> {
        let (mut variables, mut formula) = self.open_term(node)?;
        while let (Op::Lambda, &[variable, body]) = (self.terms.op(formula), self.terms.arguments(formula)) {
            variables.push(variable);
            formula = body;
        }
        self.closed(node, &variables, formula, false).map(Command::Reach)
    }
}

/// The premises of a rule, or the whole of a query.
fn bodies(terms: &Terms, mut formula: TermId, is_rule: bool) -> Vec<TermId> {
    if !is_rule {
        return vec![formula];
    }
    let mut premises = Vec::new();
    loop {
        formula = match (terms.op(formula), terms.arguments(formula)) {
            (Op::Forall(_), _) => terms.binder(formula).1,
            (Op::Implies, &[premise, conclusion]) => {
                premises.push(premise);
                conclusion
            }
            _ => return premises,
        }
    }
}

/// Whether one of `formulas` may turn false as a declared predicate grows.
fn negates_relation(terms: &Terms, formulas: Vec<TermId>) -> bool {
    let mut pending = Vec::from_iter(formulas.into_iter().map(|formula| (formula, true)));
    let mut seen = HashSet::default();
    while let Some((term, is_positive)) = pending.pop() {
        if !is_positive && terms.origin(term) == Some(Origin::Declared) && terms.sort(term) == SortId::BOOL {
            return true;
        }
        for (position, &part) in terms.arguments(term).iter().enumerate() {
            let signs: &[bool] = match (terms.op(term), position) {
                (Op::Not, _) | (Op::Implies, 0) => &[!is_positive],
                (Op::And | Op::Or | Op::Implies | Op::Forall(_) | Op::Exists(_), _) | (Op::Ite, 1..) => &[is_positive],
                _ => &[true, false],
            };
            pending.extend(signs.iter().map(|&sign| (part, sign)).filter(|&visit| seen.insert(visit)));
        }
    }
    false
}
