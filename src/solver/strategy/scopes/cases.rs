//! The values of bound variables that are worth trying in a scope.
//!
//! Invariant: within the scope, any values that satisfy the formula agree with one of its cases.

use super::expansion::Expansion;
use super::scope::{Case, subsets};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, TermList};

type Known = HashMap<TermId, Option<Vec<Case>>>;

fn each_of(variable: TermId, values: Vec<TermId>) -> Vec<Case> {
    let case = |value| Case { variables: TermList::from_slice(&[variable]), values: TermList::from_slice(&[value]) };
    values.into_iter().map(case).collect()
}

impl Expansion<'_, '_> {
    /// The cases of `formula`, all of whose free variables are `open`.
    pub(super) fn cases(&mut self, open: &[TermId], formula: TermId) -> Option<Vec<Case>> {
        if let Some(mut cases) = self.guarded_cases(open, formula, &mut Known::default()) {
            let mut seen = HashSet::default();
            cases.retain(|case| seen.insert(case.clone()));
            return Some(cases);
        }
        let conjuncts = self.rewriter.terms.conjuncts(formula);
        let ways = [Self::literal_range, Self::possible_subsets, Self::whole_sort, Self::short_range];
        for way in ways {
            for &variable in open {
                if let Some(values) = way(self, variable, open, &conjuncts) {
                    return Some(each_of(variable, values));
                }
            }
        }
        None
    }

    fn ends(&mut self, variable: TermId, open: &[TermId], conjuncts: &[TermId]) -> Option<[TermId; 2]> {
        Some([
            self.rewriter.end(variable, conjuncts, open, false)?,
            self.rewriter.end(variable, conjuncts, open, true)?,
        ])
    }

    fn literal_range(&mut self, variable: TermId, open: &[TermId], conjuncts: &[TermId]) -> Option<Vec<TermId>> {
        let [low, high] = self.ends(variable, open, conjuncts)?;
        let span = Some(self.rewriter.difference(high, low)).filter(|span| span.is_constant())?.constant.to_i64()?;
        (span < tuning().scope_values as i64).then(|| (0..=span).map(|step| self.rewriter.offset(low, step)).collect())
    }

    fn short_range(&mut self, variable: TermId, open: &[TermId], conjuncts: &[TermId]) -> Option<Vec<TermId>> {
        let [low, high] = self.ends(variable, open, conjuncts)?;
        let is_unknown = !self.rewriter.difference(high, low).is_constant();
        (is_unknown && self.scope.may_guess()).then(|| self.scope.short_range(self.rewriter, low, high))
    }

    fn whole_sort(&mut self, variable: TermId, _: &[TermId], _: &[TermId]) -> Option<Vec<TermId>> {
        let sort = self.rewriter.terms.sort(variable);
        self.scope.values(self.rewriter, sort)
    }

    /// The values of a bound set whose members have few cases.
    fn possible_subsets(&mut self, set: TermId, _: &[TermId], conjuncts: &[TermId]) -> Option<Vec<TermId>> {
        let sort = self.rewriter.terms.sort(set);
        let element = self.rewriter.terms.sorts.element(sort)?;
        let element = self.rewriter.terms.generic_element(element);
        let variables = self.rewriter.terms.leaves(element);
        let inside = self.rewriter.member(element, set);
        let mut rules = TermList::new();
        for &fact in conjuncts {
            let terms = &*self.rewriter.terms;
            if terms.op(fact) != Op::Forall(variables.len() as u32) || terms.free_variables(fact) != [set] {
                continue;
            }
            let (bound, body) = terms.binder(fact);
            if bound.iter().zip(&variables).all(|(&one, &other)| terms.sort(one) == terms.sort(other)) {
                let rule = self.rewriter.instantiate(body, &bound, &variables);
                let rule = self.rewriter.replace(rule, HashMap::from_iter([(inside, TermId::TRUE)]));
                rules.extend((!self.rewriter.terms.mentions(rule, &[set])).then_some(rule));
            }
        }
        let rule = self.rewriter.and(&rules);
        let rows = self.solutions(&variables, rule)?;
        if rows.len() > tuning().scope_values.ilog2() as usize {
            return None;
        }
        let members = Vec::from_iter(rows.iter().map(|row| self.rewriter.instantiate(element, &variables, row)));
        Some(subsets(self.rewriter, &members, sort))
    }

    /// Rows of values for all `variables`, among which are those that satisfy `formula`.
    pub(super) fn solutions(&mut self, variables: &[TermId], formula: TermId) -> Option<Vec<TermList>> {
        let mut rows = Vec::new();
        let mut seen = HashSet::default();
        let mut pending = vec![(TermList::from_slice(variables), formula)];
        while let Some((row, formula)) = pending.pop() {
            self.check_room()?;
            let open: TermList = variables.iter().copied().filter(|variable| row.contains(variable)).collect();
            if formula == TermId::FALSE {
                continue;
            }
            if open.is_empty() {
                rows.extend(seen.insert(row.clone()).then_some(row));
                continue;
            }
            for Case { variables, values } in with_stack(|| self.cases(&open, formula))?.into_iter().rev() {
                let value = |&cell: &TermId| variables.iter().position(|&it| it == cell).map_or(cell, |at| values[at]);
                pending
                    .push((row.iter().map(value).collect(), self.rewriter.instantiate(formula, &variables, &values)));
            }
        }
        Some(rows)
    }

    /// The cases that memberships and equalities leave.
    fn guarded_cases(&mut self, open: &[TermId], formula: TermId, known: &mut Known) -> Option<Vec<Case>> {
        if !self.rewriter.terms.mentions(formula, open) {
            return None;
        }
        if let Some(cases) = known.get(&formula) {
            return cases.clone();
        }
        let (atom, truth) = self.rewriter.terms.unsigned(formula);
        let parts = self.rewriter.terms.argument_list(atom);
        let op = self.rewriter.terms.op(atom);
        let mut of = |part: TermId, truth: bool| {
            let part = self.rewriter.terms.signed(part, truth);
            with_stack(|| self.guarded_cases(open, part, known))
        };
        let cases = match (op, truth) {
            (Op::And, true) | (Op::Or, false) => {
                let options = parts.iter().filter_map(|&part| of(part, truth));
                options.min_by_key(|cases| (cases.len(), cases.first().map(|it| usize::MAX - it.variables.len())))
            }
            (Op::And | Op::Or, _) => parts.iter().map(|&part| of(part, truth)).collect::<Option<Vec<_>>>().map(joined),
            (Op::Ite, _) => {
                let branch = |branch: usize| of(parts[branch], truth).or_else(|| of(parts[0], branch == 1));
                [1, 2].into_iter().map(branch).collect::<Option<Vec<_>>>().map(joined)
            }
            (Op::Forall(count), false) => {
                let (inner, body) = parts.split_at(count as usize);
                let outer: TermList = open.iter().copied().filter(|variable| !inner.contains(variable)).collect();
                let body = self.rewriter.not(body[0]);
                with_stack(|| self.guarded_cases(&outer, body, &mut Known::default()))
            }
            (Op::Equal, true) => self.solved(open, parts[0], parts[1]).map(|case| vec![case]),
            (Op::Holds, true) if self.rewriter.terms.is_ground(parts[0]) => self.member_cases(open, &parts),
            _ => None,
        };
        let cases = cases.filter(|cases| cases.len() <= tuning().scope_terms);
        known.insert(formula, cases.clone());
        cases
    }

    fn solved(&mut self, open: &[TermId], left: TermId, right: TermId) -> Option<Case> {
        open.iter().find_map(|&variable| {
            let is_there = [left, right].iter().any(|&side| self.rewriter.terms.mentions(side, &[variable]));
            let value = is_there.then(|| self.rewriter.solve(variable, left, right))??;
            self.rewriter.terms.is_ground(value).then(|| each_of(variable, vec![value]).remove(0))
        })
    }

    /// The matches of a membership's leaves with those of each possible member.
    fn member_cases(&mut self, open: &[TermId], membership: &[TermId]) -> Option<Vec<Case>> {
        let mut cases = Vec::new();
        'members: for &member in self.members(membership[0])?.iter() {
            let mut case = Case::default();
            let leaves = self.rewriter.terms.leaves(member);
            let mut pending = Vec::from_iter(membership[1..].iter().copied().zip(leaves));
            while let Some((pattern, value)) = pending.pop() {
                let terms = &mut *self.rewriter.terms;
                match (terms.op(pattern), terms.op(value)) {
                    (Op::Construct(one), Op::Construct(other)) if one != other => continue 'members,
                    (Op::Construct(constructor), _) => {
                        pending.extend(terms.argument_list(pattern).into_iter().zip(terms.fields(value, constructor)));
                    }
                    _ => {
                        let Some(found) = self.solved(open, pattern, value) else { continue };
                        if !case.variables.contains(&found.variables[0]) {
                            case.variables.extend(found.variables);
                            case.values.extend(found.values);
                        }
                    }
                }
            }
            if case.variables.is_empty() {
                return None;
            }
            cases.push(case);
        }
        Some(cases)
    }
}

fn joined(lists: Vec<Vec<Case>>) -> Vec<Case> {
    let mut seen = HashSet::default();
    lists.into_iter().flatten().filter(|case| seen.insert(case.clone())).collect()
}
