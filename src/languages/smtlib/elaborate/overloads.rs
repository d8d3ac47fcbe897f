//! Names with several meanings, which the sorts tell apart.
//!
//! Invariant: no two meanings of a name have one rank. A use has exactly one meaning that fits it
//! best, or is refused.

use super::fit::Call;
use super::{Elaborator, Meaning};
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::syntax::{Identifier, Node, NodeId, TokenId};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, TermId, TermList};

/// The sorts of the parameters and of the result.
pub type Rank = (Vec<SortId>, SortId);

impl Meaning {
    pub(super) fn alternatives(&self) -> &[Meaning] {
        if let Meaning::Overloaded(meanings) = self { meanings } else { std::slice::from_ref(self) }
    }
}

impl Elaborator<'_> {
    pub(super) fn bind_function(&mut self, token: TokenId, meaning: Meaning) -> Result<()> {
        let name = self.text(token);
        let meaning = match self.environment.functions.get(name) {
            Some(old) if old.alternatives().iter().any(|old| self.clash(old, &meaning)) => {
                return Err(self.error(token, format!("{name} is already declared")));
            }
            Some(old) => Meaning::Overloaded(old.alternatives().iter().cloned().chain([meaning]).collect()),
            None if signature::is_core(name) => return Err(self.error(token, format!("{name} is a built-in symbol"))),
            None => meaning,
        };
        self.environment.functions.bind(name, meaning, self.environment.binding_depth());
        Ok(())
    }

    fn clash(&self, old: &Meaning, new: &Meaning) -> bool {
        match (old, new) {
            (Meaning::Member(old), Meaning::Member(new)) => old.family == new.family,
            (Meaning::Named(_), _) | (_, Meaning::Named(_)) | (Meaning::Generic(_), Meaning::Generic(_)) => true,
            _ => self.rank(old).is_some_and(|rank| Some(rank) == self.rank(new)),
        }
    }

    /// None for a meaning that has many ranks.
    pub(super) fn rank(&self, meaning: &Meaning) -> Option<Rank> {
        let terms = &*self.terms;
        match *meaning {
            Meaning::Declared(symbol) | Meaning::Recursive(symbol) => {
                Some((terms.symbol(symbol).parameters.clone(), terms.symbol(symbol).result))
            }
            Meaning::Defined(ref parameters, body) => {
                Some((parameters.iter().map(|&parameter| terms.sort(parameter)).collect(), terms.sort(body)))
            }
            Meaning::Named(term) => Some((Vec::new(), terms.sort(term))),
            Meaning::Member(member) => {
                let sort = self.environment.families.plain_instance(member.family)?;
                let fields = &terms.sorts[sort].constructors.get(member.constructor as usize)?.fields;
                Some(match member.field {
                    Some(field) => (vec![sort], fields[field as usize].1),
                    None => (fields.iter().map(|field| field.1).collect(), sort),
                })
            }
            Meaning::Generic(_) | Meaning::Overloaded(_) => None,
        }
    }

    /// Whether the bare name is a term, and no function.
    pub(super) fn is_value(&self, meaning: &Meaning) -> bool {
        let is_value = |meaning| self.rank(meaning).is_some_and(|rank| rank.0.is_empty());
        meaning.alternatives().iter().any(|meaning| !matches!(meaning, Meaning::Member(_)) && is_value(meaning))
    }

    /// A meaning that takes the arguments as they are goes before one that converts them.
    pub(super) fn apply_overloaded(
        &mut self,
        call: &Call,
        meanings: &[Meaning],
        sort: Option<SortId>,
        arguments: &[TermId],
    ) -> Result<TermId> {
        let mut fitting = Vec::new();
        let mut first_error = None;
        for meaning in meanings {
            let mut fitted = TermList::from_slice(arguments);
            match self.apply_meaning(call, meaning, sort, &mut fitted) {
                Ok(term) => fitting
                    .push(((sort.is_some_and(|sort| sort != self.terms.sort(term)), *fitted != *arguments), term)),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        fitting.sort_unstable();
        match (&fitting[..], first_error) {
            ([], Some(error)) => Err(error),
            (&[(_, term)], _) => Ok(term),
            (&[(best, term), (next, _), ..], _) if best < next => Ok(term),
            _ => Err(self.needs_sort(call)),
        }
    }

    /// A term, or the bare name of a function, which stands for a lambda.
    pub(super) fn term_or_function(&mut self, node: NodeId) -> Result<TermId> {
        match &self.tree.nodes[node] {
            Node::Apply(name, arguments) if arguments.is_empty() => {
                self.term(node).or_else(|error| self.function_value(name, node).unwrap_or(Err(error)))
            }
            _ => self.term(node),
        }
    }

    /// The lambda for a function of the script's that has one rank. Errors point at `place`.
    pub(super) fn function_value(&mut self, name: &Identifier, place: NodeId) -> Option<Result<TermId>> {
        let meanings = self.environment.functions.get(self.text(name.name))?.alternatives();
        let mut ranks = meanings.iter().filter_map(|meaning| self.rank(meaning)).filter(|rank| !rank.0.is_empty());
        let ((parameters, _), None) = (ranks.next()?, ranks.next()) else { return None };
        let variables: TermList = parameters.iter().map(|&sort| self.terms.fresh_variable(sort)).collect();
        let body = self.apply(name, &vec![place; variables.len()], &mut variables.clone());
        Some(body.map(|body| {
            variables.iter().rfold(body, |body, &variable| self.terms.build(Op::Lambda, &[variable, body]))
        }))
    }
}
