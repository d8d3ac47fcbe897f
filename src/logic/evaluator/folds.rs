//! The operators that call a function on what a set, a bag or a sequence holds, and those that must not list a
//! powerset or a closure.

use super::{Evaluator, PARTS_PER_STEP};
use crate::base::limits::{Reason, within_reach};
use crate::base::number::Number;
use crate::logic::model::graphs::series;
use crate::logic::model::relations::{Reach, closure_size, is_in_join, join_size, visitable};
use crate::logic::model::{SetValue, Value};
use crate::logic::signature::Callback;
use crate::logic::term::{Op, SeqOp, SortId, Sorts, TermId, TermList};
use std::sync::Arc;

/// A longer fold in the model's order is out of reach.
const LONGEST_FOLD: usize = 4096;

impl Evaluator<'_> {
    /// Fresh variables for `count` arguments of `function`, and its value on them.
    fn opened(&mut self, mut function: TermId, count: usize) -> (TermList, TermId) {
        let mut variables = TermList::new();
        for _ in 0..count {
            variables.push(self.terms.fresh_variable(self.terms.element_sort(function)));
            function = self.terms.apply(function, variables[variables.len() - 1]);
        }
        (variables, function)
    }

    pub(super) fn higher_order(
        &mut self,
        term: TermId,
        rule: fn(&[Value], Callback) -> Result<Value, Reason>,
    ) -> Result<Value, Reason> {
        let arguments = self.terms.argument_list(term);
        let values = arguments[1..]
            .iter()
            .map(|&argument| self.scoped(|this| this.evaluate(argument)))
            .collect::<Result<Vec<_>, _>>()?;
        let (variables, body) = self.opened(arguments[0], values.len());
        rule(&values, &mut |given| self.evaluate_on(body, &variables, given))
    }

    fn evaluate_on(&mut self, body: TermId, variables: &[TermId], values: &[Value]) -> Result<Value, Reason> {
        self.scoped(|this| {
            variables.iter().zip(values).for_each(|(&variable, value)| this.bind(variable, value.clone()));
            this.evaluate(body)
        })
    }

    pub(super) fn sum(&mut self, term: TermId) -> Result<Value, Reason> {
        let arguments = self.terms.argument_list(term);
        let (variables, body) = self.opened(arguments[0], 1);
        let members = self.scoped(|this| this.evaluate(arguments[1]))?;
        let (singles, pieces) = self.pieces(members.set(), variables[0], body)?;
        let mut sum = pieces
            .iter()
            .fold(Number::ZERO, |sum, (run, first, second)| sum + series(first.number(), second.number(), &run.length));
        for member in singles {
            sum += self.evaluate_at(body, variables[0], &member)?.number();
        }
        Ok(sum.into())
    }

    pub(super) fn total(&mut self, total: TermId) -> Result<Value, Reason> {
        let (variables, body) = self.terms.binder(total);
        let mut sum = Number::ZERO;
        for solution in self.solutions(&variables, body)? {
            sum += self.evaluate_on(self.terms.arguments(total)[variables.len() + 1], &variables, &solution)?.number();
        }
        Ok(sum.into())
    }

    /// The member that the model picks from a set is folded in last.
    pub(super) fn fold(&mut self, term: TermId) -> Result<Value, Reason> {
        let arguments = self.terms.argument_list(term);
        let mut rest = self.scoped(|this| this.evaluate(arguments[2]))?;
        let mut order = Vec::new();
        if rest.set().size() > LONGEST_FOLD.into() {
            return Err(Reason::Incomplete);
        }
        let set = self.terms.fresh_variable(self.terms.sort(arguments[2]));
        let pick = self.terms.build(Op::SetPick, &[set]);
        while !rest.set().is_empty() {
            order.push(self.evaluate_at(pick, set, &rest)?);
            rest = rest.set().minus(&SetValue::listed(order[order.len() - 1..].to_vec())).into();
        }
        let (variables, body) = self.opened(arguments[0], 2);
        let start = self.scoped(|this| this.evaluate(arguments[1]))?;
        order.into_iter().rev().try_fold(start, |so_far, member| self.evaluate_on(body, &variables, &[member, so_far]))
    }

    pub(super) fn tabulate_items(&mut self, term: TermId) -> Result<Value, Reason> {
        let arguments = self.terms.argument_list(term);
        let terms = &mut *self.terms;
        let pair = terms.lambda(SortId::INT, |terms, index| {
            let item = terms.apply(arguments[0], index);
            terms.tuple(&[index, item])
        });
        let one = terms.integer(1);
        let ends = [terms.integer(0), terms.build(Op::Subtract, &[arguments[1], one])];
        let indexes = terms.build(Op::SetRange, &ends);
        let pairs = terms.build(Op::SetMap, &[pair, indexes]);
        Ok(Value::graph(self.scoped(|this| this.evaluate(pairs))?.set().clone()))
    }

    /// The function that applies the first of `arguments` to the item of the second at an index, and the length.
    fn by_index(&mut self, arguments: &[TermId]) -> [TermId; 2] {
        let function = self.terms.lambda(SortId::INT, |terms, index| {
            let item = terms.build(Op::Seq(SeqOp::Nth), &[arguments[1], index]);
            terms.apply(arguments[0], item)
        });
        [function, self.terms.build(Op::Seq(SeqOp::Length), &arguments[1..2])]
    }

    pub(super) fn map_items(&mut self, term: TermId) -> Result<Value, Reason> {
        let parts = self.by_index(&self.terms.argument_list(term));
        let table = self.terms.build(Op::Seq(SeqOp::Tabulate), &parts);
        self.tabulate_items(table)
    }

    pub(super) fn prefix_sum(&mut self, term: TermId) -> Result<Value, Reason> {
        let arguments = self.terms.argument_list(term);
        let [weight, length] = self.by_index(&arguments);
        let length = self.scoped(|this| this.evaluate(length))?;
        let count = self.scoped(|this| this.evaluate(arguments[2]))?;
        let last = length.number().min(count.number()) - Number::ONE;
        let ends = [self.terms.integer(0), self.terms.integer(last)];
        let indexes = self.terms.build(Op::SetRange, &ends);
        let sum = self.terms.build(Op::SetSum, &[weight, indexes]);
        self.sum(sum)
    }

    /// The operator that builds the set which `term` looks into or measures, behind any definitions, and its argument.
    pub(super) fn unlisted(&self, term: TermId) -> Option<(Op, TermId)> {
        let set = self.resolve(*self.terms.arguments(term).last()?);
        let is_unlisted =
            matches!((self.terms.op(term), self.terms.op(set)), (_, Op::SetPowerset) | (Op::SetMember, Op::RelClosure));
        is_unlisted.then(|| (self.terms.op(set), self.terms.arguments(set)[0]))
    }

    /// Whether `term` looks into a closed join, or measures one or a closure.
    pub(super) fn is_relational(&self, term: TermId) -> bool {
        let set = self.terms.arguments(term).last().map(|&set| self.resolve(set));
        set.is_some_and(|set| matches!(self.terms.op(set), Op::RelJoin | Op::RelClosure) && self.terms.is_ground(set))
    }

    /// The value of such a term. The set is listed only if it is small enough.
    pub(super) fn observe_relational(&mut self, term: TermId) -> Result<Value, Reason> {
        let arguments = self.terms.argument_list(term);
        let whole = arguments[arguments.len() - 1];
        let element = (self.terms.op(term) == Op::SetMember).then_some(arguments[0]);
        let element = element.map(|element| self.scoped(|this| this.evaluate(element))).transpose()?;
        let set = self.resolve(whole);
        if !self.too_large.contains(&set)
            && let Some(listed) = within_reach(self.scoped(|this| this.evaluate(whole)))?
        {
            return Ok(element.map_or_else(|| listed.set().size().into(), |it| Value::Bool(listed.set().contains(&it))));
        }
        self.too_large.insert(set);
        let parts = self.terms.argument_list(set);
        let values: Vec<Value> =
            parts.iter().map(|&part| self.scoped(|this| this.evaluate(part))).collect::<Result<_, _>>()?;
        let size = match (element, &values[..]) {
            (Some(tuple), [left, right]) => return is_in_join(&tuple, left.set(), right.set()).map(Value::Bool),
            (None, [left, right]) => join_size(left.set(), right.set())?,
            (None, [steps]) => closure_size(steps.set())?,
            _ => return Err(Reason::Incomplete),
        };
        self.work += size as u64 / PARTS_PER_STEP;
        Ok(Value::Number(size.into()))
    }

    /// A membership in a powerset or a closure, or the size of a powerset.
    pub(super) fn observe_unlisted(&mut self, term: TermId) -> Result<Value, Reason> {
        let (op, base) = self.unlisted(term).ok_or(Reason::Incomplete)?;
        let base = self.scoped(|this| this.evaluate(base))?;
        if self.terms.op(term) == Op::SetCard {
            let size = base.set().size().to_usize().filter(|&size| size <= Sorts::WIDEST_BIT_VECTOR as usize);
            return Ok(Number::power_of_two(size.ok_or(Reason::Incomplete)? as u32).into());
        }
        let element = self.scoped(|this| this.evaluate(this.terms.arguments(term)[0]))?;
        if op == Op::SetPowerset {
            return Ok(Value::Bool(element.set().minus(base.set()).is_empty()));
        }
        visitable(&base.set().size())?;
        let listed = (!base.set().runs().is_empty()).then(|| SetValue::listed(base.set().elements().collect()));
        let pairs = listed.as_ref().unwrap_or(base.set()).points();
        let (start, Value::Set(steps)) = (&element.fields()[0], &base) else { return Err(Reason::Incomplete) };
        self.reach.take_if(|(known, reach)| !Arc::ptr_eq(known, steps) || reach.start != *start);
        let (_, reach) = self.reach.get_or_insert_with(|| (steps.clone(), Reach::from(start.clone())));
        let (is_reached, met) = reach.comes_to(pairs, &element.fields()[1]);
        self.work += (met + listed.map_or(0, |listed| listed.points().len())) as u64 / PARTS_PER_STEP;
        Ok(Value::Bool(is_reached))
    }
}
