//! Sizes and sums, as counts and totals over the tuples that satisfy a formula.

use super::Rewriter;
use crate::base::collections::with_stack;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, TermList};

impl Rewriter<'_> {
    /// The size of `set`, as a sum over `Count` terms.
    pub fn count_members(&mut self, set: TermId) -> TermId {
        let element = self.terms.generic_element(self.terms.element_sort(set));
        let variables = self.terms.leaves(element);
        let body = self.member(element, set);
        self.count(&variables, body)
    }

    /// How many values of `variables` satisfy `body`. They must be finitely many.
    ///
    /// A variable that must equal one of a few terms is counted case by case, each case without
    /// the earlier ones. So a function has as many pairs as keys.
    pub fn count(&mut self, variables: &[TermId], body: TermId) -> TermId {
        let one = self.terms.integer(1);
        self.total(variables, body, one)
    }

    /// The sum of `function` over the members of `set`, as a sum over `Total` and `Count` terms.
    pub fn total_of_members(&mut self, function: TermId, set: TermId) -> TermId {
        let element = self.terms.generic_element(self.terms.element_sort(set));
        let variables = self.terms.leaves(element);
        let body = self.member(element, set);
        let weight = self.select(function, element);
        self.total(&variables, body, weight)
    }

    /// A sum over a set. One that is short and written out is added up.
    pub fn sum_over(&mut self, function: TermId, set: TermId) -> TermId {
        let parts = self.terms.argument_list(set);
        let sort = self.terms.sorts[self.terms.sort(function)].arguments[1];
        match (self.terms.op(function), self.terms.op(set)) {
            (Op::ConstArray, _) => {
                let size = self.size(set);
                self.multiply(self.terms.arguments(function)[0], size)
            }
            (_, Op::SetEmpty | Op::SetSingleton) => self.total_of_members(function, set),
            (_, Op::SetInsert) if self.terms.op(parts[parts.len() - 1]) == Op::SetEmpty => {
                self.total_of_members(function, set)
            }
            (_, Op::SetRange) if self.short_range(&parts).is_some() => {
                let indexes: TermList =
                    (0..self.short_range(&parts).unwrap_or(0)).map(|offset| self.offset(parts[0], offset)).collect();
                let weights: TermList = indexes.into_iter().map(|index| self.select(function, index)).collect();
                self.add(&weights, sort)
            }
            _ => self.terms.build(Op::SetSum, &[function, set]),
        }
    }

    /// The length of the range with these ends, if it is fixed and short.
    fn short_range(&self, ends: &[TermId]) -> Option<i64> {
        let span = Some(self.difference(ends[1], ends[0])).filter(|span| span.is_constant())?;
        span.constant.to_i64().filter(|&span| span < tuning().spelled_sum).map(|span| span + 1)
    }

    /// The `w` of a function `lambda x. lambda sum. sum + w(x)`.
    pub fn addend(&mut self, function: TermId) -> Option<TermId> {
        let [element, rest] = self.terms.sorts[self.terms.sort(function)].arguments[..] else { return None };
        let sort = Some(self.terms.sorts[rest].arguments[0]).filter(|sort| sort.is_numeric())?;
        let (element, sum) = (self.terms.fresh_variable(element), self.terms.fresh_variable(sort));
        let step = self.select(function, element);
        let next = self.select(step, sum);
        let (_, weight) = self.isolate(sum, self.terms.linear(next)).filter(|found| found.0.is_one())?;
        let weight = self.terms.sum(&weight, sort);
        Some(self.lambda(element, weight))
    }

    /// The sum of `weight` over the values of `variables` that satisfy `body`. They must be finitely many.
    pub fn total(&mut self, variables: &[TermId], body: TermId, weight: TermId) -> TermId {
        let sort = self.terms.sort(weight);
        if variables.is_empty() || body == TermId::FALSE {
            let zero = self.terms.number(0.into(), sort);
            return self.ite(body, weight, zero);
        }
        let Some((rest, variable, cases)) = self.fewest_cases(variables, body, true) else {
            let (variables, parts) = self.rename_canonically(variables, &[body, weight]);
            if self.terms.mentions(parts[1], &variables) {
                return self.terms.build(Op::Total(variables.len() as u32), &[variables, parts].concat());
            }
            let count = self.terms.bind(Op::Count, &variables, parts[0]);
            return self.multiply(weight, count);
        };
        // Offsets of one number differ from each other anyway.
        let origin = cases.iter().copied().min_by_key(|&case| self.terms.as_number(case).is_none());
        let (offsets, others): (Vec<TermId>, Vec<TermId>) =
            cases.into_iter().partition(|&case| origin.is_some_and(|origin| self.is_offset_of(case, origin)));
        let first_other = offsets.len();
        let cases = [offsets, others].concat();
        let mut counts = TermList::new();
        for (position, &case) in cases.iter().enumerate() {
            let earlier = &cases[..if position < first_other { 0 } else { position }];
            let mut conditions: TermList = earlier.iter().map(|&other| self.differ(case, other)).collect();
            conditions.push(self.instantiate(body, &[variable], &[case]));
            let body = self.and(&conditions);
            let weight = self.instantiate(weight, &[variable], &[case]);
            counts.push(with_stack(|| self.total(&rest, body, weight)));
        }
        self.add(&counts, sort)
    }
}
