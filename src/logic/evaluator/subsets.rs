//! The members of a set that may be infinite.

use super::Evaluator;
use crate::base::limits::{Reason, within_reach};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::model::parts::union_of;
use crate::logic::model::relations::range;
use crate::logic::model::{Domains, MapValue, SetValue, Value, express, table_key};
use crate::logic::term::{Extent, Op, SortId, TermId, TermList};

/// A set as the values of `element`, a variable or a tuple of them, that satisfy `formula`.
struct Condition {
    element: TermId,
    variables: TermList,
    formula: TermId,
}

impl Evaluator<'_> {
    fn condition(&mut self, set: TermId) -> Condition {
        let element = self.terms.generic_element(self.terms.element_sort(set));
        Condition { element, variables: self.terms.leaves(element), formula: self.terms.call(set, element) }
    }

    /// The members of `set`, or none if they are infinitely many.
    pub(super) fn finite_members(&mut self, set: TermId) -> Result<Option<SetValue>, Reason> {
        let sort = self.terms.element_sort(set);
        self.note_listing(sort);
        if !self.is_intensional(set) {
            let table = self.evaluate(set)?;
            return self.true_keys(table.map(), sort);
        }
        let condition = self.condition(set);
        if let Some(solutions) = within_reach(self.solutions(&condition.variables, condition.formula))? {
            let members = solutions.iter().map(|leaves| self.domains().assemble(sort, &mut leaves.iter()));
            return Ok(Some(SetValue::listed(members.collect())));
        }
        if let Some(table) = within_reach(self.evaluate(set))? {
            return self.true_keys(table.map(), sort);
        }
        let Some(bound) = self.bound(&condition)? else { return Ok(None) };
        if sort == SortId::INT {
            let ends = [-&bound, bound].map(|end| self.terms.integer(end));
            let range = self.terms.build(Op::SetRange, &ends);
            let members = self.terms.build(Op::SetFilter, &[set, range]);
            return Ok(Some(self.evaluate(members)?.set().clone()));
        }
        let members = self.first_members(&condition, tuning().found_members + 1)?;
        (members.len() <= tuning().found_members).then(|| Some(SetValue::listed(members))).ok_or(Reason::Incomplete)
    }

    fn true_keys(&self, table: &MapValue, sort: SortId) -> Result<Option<SetValue>, Reason> {
        let pieces = table.pieces();
        if table.over_integers {
            if table.default.is_true() || pieces.last().is_some_and(|last| last.value.is_true()) {
                return Ok(None);
            }
            let stretches = pieces.windows(2).filter(|pair| pair[0].value.is_true());
            let runs = stretches.map(|pair| range(pair[0].key.number(), &(pair[1].key.number() - Number::ONE)).into());
            return Ok(Some(union_of(&runs.collect::<Vec<Value>>())));
        }
        let keys = match table.default.is_true() {
            false => pieces.iter().map(|piece| piece.key.clone()).collect(),
            true if self.domains().extent(sort) == Extent::Infinite => return Ok(None),
            true => self.domains().all(sort, Domains::MOST_LISTED).ok_or(Reason::Incomplete)?,
        };
        Ok(Some(SetValue::listed(keys.into_iter().filter(|key| table.at(key).is_true()).collect())))
    }

    /// A size that no integer in the solutions exceeds, if there is one.
    fn bound(&mut self, Condition { variables, formula, .. }: &Condition) -> Result<Option<Number>, Reason> {
        let bound = self.terms.fresh_variable(SortId::INT);
        let mut beyond = TermList::new();
        for &variable in variables {
            if self.terms.sort(variable) == SortId::INT {
                let size = self.terms.build(Op::Abs, &[variable]);
                beyond.push(self.terms.build(Op::Less, &[bound, size]));
            }
        }
        if beyond.is_empty() {
            return Ok(Some(Number::ZERO));
        }
        let is_beyond = self.terms.build(Op::Or, &beyond);
        let body = self.terms.all_of(&[*formula, is_beyond]);
        let is_passed = self.terms.bind(Op::Exists, variables, body);
        let all_are_passed = self.terms.bind(Op::Forall, &[bound], is_passed);
        Ok(self.witness(all_are_passed)?.map(|values| values[0].number().clone()))
    }

    /// So many solutions, or all if there are fewer.
    fn first_members(&mut self, condition: &Condition, count: usize) -> Result<Vec<Value>, Reason> {
        let sort = self.terms.sort(condition.element);
        let mut demands = vec![condition.formula];
        let mut members = Vec::new();
        while members.len() < count {
            let formula = self.terms.all_of(&demands);
            let Some(leaves) = self.values_for(&condition.variables, formula)? else { break };
            let member = self.domains().assemble(sort, &mut leaves.iter());
            let known = express(self.terms, &member, sort);
            let is_known = self.terms.build(Op::Equal, &[condition.element, known]);
            demands.push(self.terms.signed(is_known, false));
            members.push(member);
        }
        Ok(members)
    }

    /// What the model chose, if that is a member or there is none. Otherwise a member that depends on the set alone.
    pub(super) fn choose_member(&mut self, choice: TermId) -> Result<Value, Reason> {
        let set = self.terms.arguments(choice)[0];
        let sort = self.terms.sort(choice);
        let condition = self.is_intensional(set).then(|| self.condition(set));
        let table = match condition.map(|condition| self.first_members(&condition, 2)).transpose()?.as_deref() {
            Some([only]) => return Ok(only.clone()),
            Some([]) => self.domains().map(sort, Value::Bool(false), Vec::new()),
            _ => self.evaluate(set)?,
        };
        self.has_chosen.set(true);
        let chosen =
            self.model.chosen(&self.terms.sorts, table_key(self.terms, choice), sort, std::slice::from_ref(&table));
        let keys: Vec<Value> = table.map().pieces().iter().map(|piece| piece.key.clone()).collect();
        let others = [self.other_than(sort, &keys)];
        let member = [&chosen].into_iter().chain(&keys).chain(&others).find(|it| table.map().at(it).is_true());
        Ok(member.unwrap_or(&chosen).clone())
    }
}
