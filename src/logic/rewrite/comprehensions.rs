//! The set of the elements that satisfy a formula, where its form shows that they are finitely many.
//!
//! An element is a variable, or a tuple of variables. A set that is found for it mentions none of those.

use super::Rewriter;
use crate::base::collections::{HashMap, with_stack};
use crate::logic::analysis::{Domains, integer_bounds};
use crate::logic::term::{Op, SortId, TermId, TermList};

type Supersets = HashMap<TermId, Option<TermId>>;

impl Rewriter<'_> {
    /// The set of the values of `element` that satisfy `formula`.
    pub fn comprehension(&mut self, element: TermId, formula: TermId) -> Option<TermId> {
        let superset = self.superset(element, formula)?;
        Some(self.solutions_among(superset, element, formula))
    }

    /// The same, given a set that holds them all.
    pub(super) fn solutions_among(&mut self, superset: TermId, element: TermId, formula: TermId) -> TermId {
        let inside = self.member(element, superset);
        let known = self.terms.conjuncts(inside);
        let mut conditions = self.terms.conjuncts(formula);
        conditions.retain(|condition| !known.contains(condition));
        if conditions.is_empty() || formula == inside {
            return superset;
        }
        let condition = self.and(&conditions);
        let test = self.function_of(element, condition);
        self.terms.build(Op::SetFilter, &[test, superset])
    }

    /// The lambda from `element` to `result`.
    pub(super) fn function_of(&mut self, element: TermId, result: TermId) -> TermId {
        let variables = self.terms.leaves(element);
        self.function(self.terms.sort(element), |this, member| {
            let leaves = this.terms.leaves(member);
            this.instantiate(result, &variables, &leaves)
        })
    }

    /// A set that holds every value of `element` that satisfies `formula`.
    pub fn superset(&mut self, element: TermId, formula: TermId) -> Option<TermId> {
        if let Some(set) = self.confining_set(element, formula, &mut Supersets::default()) {
            return Some(set);
        }
        let sort = self.terms.sort(element);
        let size = self.terms.sorts.enumeration_size(sort)? as i64;
        let values: TermList = (0..size).map(|position| Domains::literal(self.terms, position, sort)).collect();
        let sort = self.terms.sorts.set(sort);
        Some(self.union(&values, sort))
    }

    fn confining_set(&mut self, element: TermId, formula: TermId, known: &mut Supersets) -> Option<TermId> {
        if let Some(&set) = known.get(&formula) {
            return set;
        }
        let conjuncts = self.terms.conjuncts(formula);
        let set = self
            .only_element(element, &conjuncts)
            .or_else(|| conjuncts.iter().find_map(|&it| with_stack(|| self.set_of_literal(element, it, known))))
            .or_else(|| self.range(element, &conjuncts));
        known.insert(formula, set);
        set
    }

    fn set_of_literal(&mut self, element: TermId, literal: TermId, known: &mut Supersets) -> Option<TermId> {
        let leaves = self.terms.leaves(element);
        let sort = self.terms.sort(element);
        let sort = self.terms.sorts.set(sort);
        let (atom, truth) = self.terms.unsigned(literal);
        let parts = self.terms.argument_list(atom);
        let cases = match (self.terms.op(atom), truth) {
            (Op::False, _) => &[],
            (Op::Or, true) | (Op::And, false) => &parts[..],
            (Op::Ite, _) => &parts[1..],
            (Op::Holds, true) if self.terms.mentions(parts[0], &leaves) => return None,
            (Op::Holds, true) if self.terms.sort(parts[0]) == sort && parts[1..] == leaves[..] => {
                return Some(parts[0]);
            }
            (Op::Holds, true) if leaves.iter().all(|leaf| parts[1..].contains(leaf)) => {
                return Some(self.projection(element, &parts));
            }
            _ => return None,
        };
        let mut sets = TermList::new();
        for &case in cases {
            let case = self.terms.signed(case, truth);
            sets.push(self.confining_set(element, case, known)?);
        }
        Some(self.union(&sets, sort))
    }

    /// The columns of a relation in which a membership has the variables of `element`.
    fn projection(&mut self, element: TermId, membership: &[TermId]) -> TermId {
        let relation = membership[0];
        let variables = self.terms.leaves(element);
        let pick = self.function(self.terms.element_sort(relation), |this, row| {
            let cells = this.terms.leaves(row);
            let cell = |variable: &TermId| membership[1..].iter().position(|leaf| leaf == variable).map(|at| cells[at]);
            let picked: TermList = variables.iter().filter_map(cell).collect();
            this.instantiate(element, &variables, &picked)
        });
        self.terms.build(Op::SetMap, &[pick, relation])
    }

    /// A singleton, if the conjuncts equate each variable with a term.
    fn only_element(&mut self, element: TermId, conjuncts: &[TermId]) -> Option<TermId> {
        let variables = self.terms.leaves(element);
        let mut values = TermList::new();
        for &variable in &variables {
            values.push(conjuncts.iter().find_map(|&conjunct| {
                let (Op::Equal, &[left, right]) = (self.terms.op(conjunct), self.terms.arguments(conjunct)) else {
                    return None;
                };
                let value = self.terms.mentions(conjunct, &[variable]).then(|| self.solve(variable, left, right))??;
                (!self.terms.mentions(value, &variables)).then_some(value)
            })?);
        }
        let only = self.instantiate(element, &variables, &values);
        Some(self.terms.build(Op::SetSingleton, &[only]))
    }

    fn range(&mut self, variable: TermId, conjuncts: &[TermId]) -> Option<TermId> {
        if self.terms.sort(variable) != SortId::INT {
            return None;
        }
        let low = self.end(variable, conjuncts, &[variable], false)?;
        let high = self.end(variable, conjuncts, &[variable], true)?;
        Some(self.terms.build(Op::SetRange, &[low, high]))
    }

    /// A term free of the `open` variables that the conjuncts put above or below one of them, if need be by way of others.
    pub fn end(&mut self, variable: TermId, conjuncts: &[TermId], open: &[TermId], is_upper: bool) -> Option<TermId> {
        let mut rest = TermList::from_slice(conjuncts);
        let mut end = variable;
        while let Some(&next) = open.iter().find(|&&it| self.terms.mentions(end, &[it])) {
            let (factor, _) = self.isolate(next, self.terms.linear(end))?;
            let bound = |(position, &conjunct): (usize, &TermId)| {
                let mut ends = integer_bounds(self.terms, conjunct).into_iter().filter_map(|bound| bound.end(next));
                Some((position, ends.find(|end| end.is_upper == (is_upper == factor.is_positive()))?.value))
            };
            let is_open = |part: &(TermId, _)| self.terms.mentions(part.0, open);
            let bounds = rest.iter().enumerate().filter_map(bound);
            let (position, value) = bounds.min_by_key(|found| found.1.terms().iter().any(is_open))?;
            rest.remove(position);
            let value = self.terms.sum(&value, SortId::INT);
            end = self.instantiate(end, &[next], &[value]);
        }
        Some(end)
    }
}
