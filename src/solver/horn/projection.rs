//! Eliminating variables: exactly where an equation gives one its value, and else in the way that a valuation suggests.
//!
//! Invariant of a projection: it is true in the valuation, and each of its solutions extends to one of the formula.

use super::clauses::variables_of;
use super::workspace::{Valuation, Workspace};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::{Linear, Number};
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

type Keeps<'a> = &'a dyn Fn(TermId) -> bool;

impl Workspace<'_> {
    /// A variable that is not kept, with the value that `literal` gives it.
    fn solved(&mut self, literal: TermId, keeps: Keeps) -> Option<(TermId, TermId)> {
        let (atom, truth) = self.terms.unsigned(literal);
        let (left, right) = match (self.terms.op(atom), self.terms.arguments(atom)) {
            (Op::Variable(_), _) if !keeps(atom) => return Some((atom, TermId::from_bool(truth))),
            (Op::Equal, &[left, right]) if truth => (left, right),
            (Op::Equal, &[left, right]) if self.terms.sort(left) == SortId::BOOL => (left, self.not(right)),
            _ => return None,
        };
        let is_free = |this: &Self, term: TermId| matches!(this.terms.op(term), Op::Variable(_)) && !keeps(term);
        if !self.terms.sort(left).is_numeric() {
            let is_solved =
                |&(one, other): &(TermId, TermId)| is_free(self, one) && !self.terms.mentions(other, &[one]);
            return [(right, left), (left, right)].into_iter().find(is_solved);
        }
        let difference = self.rewriter().difference(left, right);
        let sort = self.terms.sort(left);
        difference.terms().iter().rev().find_map(|(variable, factor)| {
            let fits = is_free(self, *variable)
                && self.terms.sort(*variable) == sort
                && (factor.is_unit() || sort == SortId::REAL);
            Some((*variable, fits.then(|| self.rewriter().solve(*variable, left, right))??))
        })
    }

    /// The conjuncts of `formula`, without the variables that they solve. Those are replaced in the `others` too.
    pub fn without_solved(&mut self, mut formula: TermId, others: &mut [TermId], keeps: Keeps) -> TermList {
        loop {
            let conjuncts = self.terms.conjuncts(formula);
            let (mut variables, mut values, mut used) = (Vec::new(), Vec::new(), HashSet::default());
            let mut chosen = HashSet::default();
            for &conjunct in &conjuncts {
                let Some((variable, value)) = self.solved(conjunct, keeps) else { continue };
                let free = self.terms.free_variables(value);
                if !used.contains(&variable) && !free.iter().any(|it| chosen.contains(it)) && chosen.insert(variable) {
                    used.extend(free.iter().copied());
                    variables.push(variable);
                    values.push(value);
                }
            }
            if variables.is_empty() {
                return conjuncts;
            }
            formula = self.instantiate(formula, &variables, &values);
            others.iter_mut().for_each(|other| *other = self.instantiate(*other, &variables, &values));
        }
    }

    /// Literals that are true in the valuation and imply `formula`. They have no `ite`, and no disequality of numbers.
    pub fn implicant(&mut self, valuation: &mut Valuation, formula: TermId) -> Result<Vec<TermId>, Reason> {
        let mut literals = Vec::new();
        let mut seen = HashSet::default();
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            let (atom, _) = self.terms.unsigned(formula);
            if atom.as_bool().is_some() || !seen.insert(atom) {
                continue;
            }
            let (op, parts, truth) =
                (self.terms.op(atom), self.terms.argument_list(atom), self.holds(valuation, atom)?);
            match op {
                Op::And | Op::Or if truth == (op == Op::And) => pending.extend(parts),
                Op::And | Op::Or => {
                    let mut deciding = TermList::new();
                    for &part in &parts {
                        deciding.extend((self.holds(valuation, part)? == truth).then_some(part));
                    }
                    let known = deciding.iter().find(|&&part| seen.contains(&self.terms.unsigned(part).0));
                    pending.extend(known.or(deciding.first()));
                }
                Op::Ite => pending.extend([parts[0], parts[if self.holds(valuation, parts[0])? { 1 } else { 2 }]]),
                Op::Equal if self.terms.sort(parts[0]) == SortId::BOOL => pending.extend(parts),
                _ => match self.without_choices(valuation, atom, &mut pending)? {
                    resolved if resolved != atom => pending.push(resolved),
                    _ if op == Op::Equal && !truth && self.terms.sort(parts[0]).is_numeric() => {
                        let is_below = self.value(valuation, parts[0])? < self.value(valuation, parts[1])?;
                        pending.push(self.rewriter().less(parts[usize::from(!is_below)], parts[usize::from(is_below)]))
                    }
                    _ => literals.push(self.terms.signed(atom, truth)),
                },
            }
        }
        Ok(literals)
    }

    /// `atom` with each `ite` replaced by the branch that is taken. Their conditions join the `pending` formulas.
    fn without_choices(
        &mut self,
        valuation: &mut Valuation,
        atom: TermId,
        pending: &mut Vec<TermId>,
    ) -> Result<TermId, Reason> {
        let mut branches = HashMap::default();
        let mut seen = HashSet::default();
        let mut open = vec![atom];
        while let Some(term) = open.pop() {
            match (self.terms.op(term), self.terms.arguments(term)) {
                (op, _) if op.bound_count() > 0 || self.terms.is_ground(term) || !seen.insert(term) => {}
                (Op::Ite, &[condition, then, otherwise]) => {
                    branches.insert(term, if self.holds(valuation, condition)? { then } else { otherwise });
                    pending.push(condition);
                }
                (_, arguments) => open.extend(arguments),
            }
        }
        Ok(if branches.is_empty() { atom } else { self.rewriter().replace(atom, branches) })
    }

    /// Literals over the `kept` variables. `formula` is true in the valuation.
    pub fn project(
        &mut self,
        valuation: &mut Valuation,
        mut formula: TermId,
        kept: &[TermId],
    ) -> Result<Vec<TermId>, Reason> {
        let keeps = |variable: TermId| kept.contains(&variable);
        let mut names_quotients = true;
        loop {
            let literals = self.implicant(valuation, formula)?;
            let whole = self.and(&literals);
            let conjuncts = self.without_solved(whole, &mut [], &keeps);
            formula = self.and(&conjuncts);
            if formula != whole {
                continue;
            }
            let mut open = variables_of(self.terms, &literals);
            open.retain(|&variable| !keeps(variable));
            let is_array = |&variable: &TermId| matches!(self.terms.kind(variable), SortKind::Array(..));
            formula = match (open.iter().copied().find(is_array), open.last()) {
                (_, None) => return Ok(literals),
                (Some(array), _) => self.without_array(valuation, formula, array)?,
                _ if std::mem::take(&mut names_quotients) => self.with_named_quotients(formula, &open),
                (_, Some(&variable)) => self.without_scalar(valuation, &literals, variable)?,
            };
        }
    }

    fn at_own_value(&mut self, valuation: &mut Valuation, formula: TermId, variable: TermId) -> Result<TermId, Reason> {
        let value = self.value(valuation, variable)?;
        let value = self.express(&[value], &[variable]);
        Ok(self.instantiate(formula, &[variable], &value))
    }

    /// An array that is only read gives way to a variable for each cell. Its indexes are in the order of their values.
    fn without_array(&mut self, valuation: &mut Valuation, formula: TermId, array: TermId) -> Result<TermId, Reason> {
        let terms = &*self.terms;
        let mut reads = terms.subterms(&[formula], |term| terms.op(term).bound_count() == 0);
        reads.retain(|&term| terms.op(term) == Op::Select && terms.arguments(term)[0] == array);
        let mut cells = Vec::new();
        for read in reads {
            let index = self.terms.arguments(read)[1];
            cells.push((self.value(valuation, index)?, index, read));
        }
        cells.sort();
        let mut demands = vec![formula];
        for (position, (value, index, read)) in cells.iter().enumerate() {
            let is_ordered = self.terms.sort(*index).is_numeric();
            for earlier in &cells[if is_ordered { position.saturating_sub(1) } else { 0 }..position] {
                match earlier.0 == *value {
                    true => demands.extend(self.equalities(&[earlier.1, earlier.2], &[*index, *read])),
                    false if is_ordered => demands.push(self.rewriter().less(earlier.1, *index)),
                    false => demands.push(self.rewriter().differ(earlier.1, *index)),
                }
            }
        }
        let names = cells.iter().map(|cell| (cell.2, self.alias(cell.2))).collect();
        let all = self.and(&demands);
        let named = self.rewriter().replace(all, names);
        if self.terms.mentions(named, &[array]) { self.at_own_value(valuation, formula, array) } else { Ok(named) }
    }

    /// Each quotient of `open` variables by a numeral becomes a variable between its bounds.
    fn with_named_quotients(&mut self, formula: TermId, open: &[TermId]) -> TermId {
        let mut demands = vec![formula];
        let mut names = HashMap::default();
        for term in self.terms.subterms(&[formula], |term| self.terms.op(term).bound_count() == 0) {
            let (Op::Div, &[dividend, divisor]) = (self.terms.op(term), self.terms.arguments(term)) else { continue };
            if self.terms.as_number(divisor).is_some_and(Number::is_positive) && self.terms.mentions(dividend, open) {
                let name = self.alias(term);
                let mut rewriter = self.rewriter();
                let least = rewriter.multiply(divisor, name);
                let next = rewriter.add(&[least, divisor], SortId::INT);
                demands.extend([rewriter.at_most(least, dividend), rewriter.less(dividend, next)]);
                names.insert(term, name);
            }
        }
        let all = self.and(&demands);
        self.rewriter().replace(all, names)
    }

    /// A number that is only bounded takes its tightest bound on one side, or goes with its bounds if it has no others.
    fn without_scalar(
        &mut self,
        valuation: &mut Valuation,
        literals: &[TermId],
        variable: TermId,
    ) -> Result<TermId, Reason> {
        let (own, others): (Vec<TermId>, Vec<TermId>) =
            literals.iter().partition(|&&it| self.terms.mentions(it, &[variable]));
        let formula = self.and(literals);
        let sort = self.terms.sort(variable);
        let bound = |&literal: &TermId| {
            let Comparison { gap, relation, .. } = Comparison::of(self.terms, literal).filter(|it| it.sort == sort)?;
            self.rewriter().isolate(variable, gap).map(|(factor, rest)| (factor, rest, relation))
        };
        let Some(bounds) = own.iter().map(bound).collect::<Option<Vec<_>>>() else {
            return self.at_own_value(valuation, formula, variable);
        };
        let equation = bounds.iter().find(|bound| bound.2 == Relation::Equal);
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().partition(|bound| bound.0.is_negative());
        if equation.is_none() && (lower.is_empty() || upper.is_empty()) {
            return Ok(self.and(&others));
        }
        let are_unit = |side: &[&(Number, _, _)]| side.iter().all(|bound| bound.0.is_unit());
        let side =
            equation.map_or_else(|| if are_unit(&upper) && !are_unit(&lower) { upper } else { lower }, |it| vec![it]);
        let mut ends = Vec::new();
        for (factor, rest, _) in &side {
            let end = self.end(factor, rest, sort);
            ends.push((self.value(valuation, end)?.number() * factor / factor.abs(), end));
        }
        let tightest = ends.into_iter().min().map_or(variable, |end| end.1);
        let substituted = self.instantiate(formula, &[variable], &[tightest]);
        if self.holds(valuation, substituted)? {
            Ok(substituted)
        } else {
            self.at_own_value(valuation, formula, variable)
        }
    }

    /// The last value of `x` at which `factor * x + rest` is at most zero.
    fn end(&mut self, factor: &Number, rest: &Linear<TermId>, sort: SortId) -> TermId {
        if sort == SortId::REAL || factor.is_unit() {
            return self.terms.sum(&rest.clone().times(&(Number::MINUS_ONE / factor)), sort);
        }
        let room = self.terms.sum(&rest.clone().times(&Number::MINUS_ONE), sort);
        let steps = self.rewriter().quotient(room, &factor.abs());
        self.rewriter().weighted_sum([(factor / factor.abs(), steps)].into_iter(), Number::ZERO, sort)
    }
}
