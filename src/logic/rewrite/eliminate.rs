//! Eliminating a bound variable.

use super::Rewriter;
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

impl Rewriter<'_> {
    /// A clause with one variable less, if one can go.
    pub fn eliminate_variable(&mut self, variables: &TermList, literals: &[TermId], fuel: usize) -> Option<TermId> {
        let body = self.or(literals);
        // The last variable may be spelled out case by case, for the result is ground.
        let most =
            if variables.len() == 1 && self.terms.free_variables(body).len() == 1 { usize::MAX } else { fuel.max(1) };
        if let Some((rest, variable, cases)) =
            self.fewest_cases(variables, body, false).filter(|found| found.2.len() <= most)
        {
            let fuel = (fuel / cases.len().max(1)).max(1);
            let instances = cases.into_iter().map(|case| {
                let instance = self.instantiate(body, &[variable], &[case]);
                self.clause(rest.clone(), &[instance], fuel)
            });
            let instances: TermList = instances.collect();
            return Some(self.and(&instances));
        }
        for &set in variables.iter().rev() {
            if let Some((mut rest, body)) = self.without_set(set, literals) {
                rest.extend(variables.iter().copied().filter(|&other| other != set));
                return Some(self.clause(rest, &[body], fuel));
            }
        }
        let (variable, others) =
            variables.iter().find_map(|&variable| Some((variable, self.without_bounded(variable, literals)?)))?;
        Some(self.clause(variables.iter().copied().filter(|&other| other != variable).collect(), &others, fuel))
    }

    /// A closed clause about the rows of a written-out table has a ground instance for each, so no fuel limits them.
    pub fn spell_rows(&mut self, variables: &TermList, literals: &[TermId]) -> Option<TermId> {
        let body = self.or(literals);
        if self.terms.free_variables(body).len() != variables.len() {
            return None;
        }
        let rows = literals.iter().find_map(|&literal| match self.terms.unsigned(literal) {
            (table, false) => self.rows(variables, table),
            _ => None,
        })?;
        let instances: TermList = rows.iter().map(|row| self.instantiate(body, variables, row)).collect();
        Some(self.and(&instances))
    }

    /// Ground values for all `variables` at once, among which are those that make `table` true.
    fn rows(&mut self, variables: &[TermId], table: TermId) -> Option<Vec<TermList>> {
        let mut pending = vec![table];
        let mut seen = HashSet::default();
        let mut rows = Vec::new();
        while let Some(part) = pending.pop() {
            match self.terms.op(part) {
                _ if !seen.insert(part) => {}
                Op::Or => pending.extend(self.terms.arguments(part).iter().rev()),
                Op::Ite => pending.extend(self.terms.arguments(part)[1..].iter().rev()),
                _ => {
                    let value = |&variable: &TermId| self.only_case(variable, part);
                    rows.push(variables.iter().map(value).collect::<Option<_>>()?);
                }
            }
        }
        Some(rows)
    }

    /// The ground term that `variable` must equal for `formula` to be true.
    fn only_case(&mut self, variable: TermId, formula: TermId) -> Option<TermId> {
        let [only] = self.cases(variable, formula, true, &mut HashMap::default())?[..] else { return None };
        self.terms.is_ground(only).then_some(only)
    }

    /// The other variables, the variable with the fewest cases, and those cases. Later variables
    /// go first, so a pair keeps its key. But a long table is quick to search only by its first column.
    pub fn fewest_cases(
        &mut self,
        variables: &[TermId],
        formula: TermId,
        truth: bool,
    ) -> Option<(TermList, TermId, TermList)> {
        let options = variables.iter().rev().filter_map(|&variable| {
            let both = (self.terms.sort(variable) == SortId::BOOL
                && !self.is_part_of_member(variable, variables, formula))
            .then(|| TermList::from_slice(&[TermId::TRUE, TermId::FALSE]));
            Some((variable, self.cases(variable, formula, truth, &mut HashMap::default()).or(both)?))
        });
        let place = |variable: TermId| variables.iter().position(|&other| other == variable);
        let (variable, cases) = options.min_by_key(|(variable, cases)| match cases.len() {
            count if count <= tuning().linear_table => (count, None),
            _ => (usize::MAX, place(*variable)),
        })?;
        Some((variables.iter().copied().filter(|&other| other != variable).collect(), variable, cases))
    }

    /// Whether `variable` is a leaf of a member along with one of `variables` that is not Boolean.
    /// Counting needs to see such a member whole.
    fn is_part_of_member(&self, variable: TermId, variables: &[TermId], formula: TermId) -> bool {
        let is_other = |leaf: &TermId| variables.contains(leaf) && self.terms.sort(*leaf) != SortId::BOOL;
        self.terms.subterms(&[formula], |part| self.terms.mentions(part, &[variable])).into_iter().any(|part| {
            let leaves = self.terms.arguments(part);
            self.terms.op(part) == Op::Holds && leaves.contains(&variable) && leaves.iter().any(is_other)
        })
    }

    /// Terms free of `variable`, one of which it must equal for `formula` to have the value `truth`.
    fn cases(
        &mut self,
        variable: TermId,
        formula: TermId,
        truth: bool,
        known: &mut HashMap<(TermId, bool), Option<TermList>>,
    ) -> Option<TermList> {
        if !self.terms.mentions(formula, &[variable]) {
            return None;
        }
        if let Some(cases) = known.get(&(formula, truth)) {
            return cases.clone();
        }
        let op = self.terms.op(formula);
        let parts = self.terms.argument_list(formula);
        let mut inner = |part: TermId, truth: bool| with_stack(|| self.cases(variable, part, truth, known));
        let fewest = |options: &mut dyn Iterator<Item = Option<TermList>>| options.flatten().min_by_key(TermList::len);
        let all = |options: &mut dyn Iterator<Item = Option<TermList>>| {
            let mut cases: TermList = options.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
            cases.sort_unstable();
            cases.dedup();
            Some(cases)
        };
        let cases = match (op, truth) {
            (Op::Not, _) => inner(parts[0], !truth),
            (Op::And, true) | (Op::Or, false) => fewest(&mut parts.iter().map(|&part| inner(part, truth))),
            (Op::And | Op::Or, _) => all(&mut parts.iter().map(|&part| inner(part, truth))),
            (Op::Ite, _) => all(&mut [1, 2]
                .into_iter()
                .map(|branch| fewest(&mut [inner(parts[0], branch == 1), inner(parts[branch], truth)].into_iter()))),
            (Op::Equal, true) => self.solve(variable, parts[0], parts[1]).map(|value| TermList::from_slice(&[value])),
            _ => None,
        };
        known.insert((formula, truth), cases.clone());
        cases
    }

    /// A term free of `variable` that it equals whenever `left` equals `right`.
    pub fn solve(&mut self, variable: TermId, left: TermId, right: TermId) -> Option<TermId> {
        let sort = self.terms.sort(variable);
        if self.terms.sort(left).is_numeric() {
            if let Some((coefficient, rest)) = self.isolate(variable, self.difference(left, right)) {
                let value = rest.times(&(Number::MINUS_ONE / &coefficient));
                return match (sort, self.terms.sort(left)) {
                    (SortId::INT, SortId::REAL) => None,
                    (SortId::INT, _) if !coefficient.is_unit() => {
                        let dividend = self.terms.sum(&value.times(&coefficient), sort);
                        Some(self.quotient(dividend, &coefficient))
                    }
                    _ => Some(self.terms.sum(&value, sort)),
                };
            }
            return None;
        }
        let (open, closed) = if self.terms.mentions(left, &[variable]) { (left, right) } else { (right, left) };
        match (self.terms.op(open), self.terms.kind(open)) {
            _ if self.terms.mentions(closed, &[variable]) => None,
            _ if open == variable => Some(closed),
            (Op::Construct(constructor), SortKind::Datatype) => {
                let mut pairs = self.terms.argument_list(open).into_iter().zip(self.terms.fields(closed, constructor));
                pairs.find(|pair| pair.0 == variable).map(|pair| pair.1)
            }
            _ => None,
        }
    }

    /// The coefficient of `variable` in `sum` and the rest of it, if that is free of the variable.
    pub fn isolate(&self, variable: TermId, mut sum: Linear<TermId>) -> Option<(Number, Linear<TermId>)> {
        let coefficient = sum.remove(variable)?;
        sum.terms().iter().all(|part| !self.terms.mentions(part.0, &[variable])).then_some((coefficient, sum))
    }

    /// A lower and an upper bound, give or take one, outside which an integer variable satisfies one of the literals.
    pub fn ends(&mut self, literals: &[TermId], variable: TermId) -> [Option<TermId>; 2] {
        let mut ends = [None, None];
        for &literal in literals {
            let terms = &*self.terms;
            let (atom, truth) = self.terms.unsigned(literal);
            if terms.op(atom) != Op::LessEqual
                || terms.free_variables(atom) != [variable]
                || terms.sort(variable) != SortId::INT
            {
                continue;
            }
            let sides = terms.argument_list(atom);
            if let Some((coefficient, _)) = self.isolate(variable, terms.linear(sides[0])) {
                let end = &mut ends[usize::from(coefficient.is_positive() != truth)];
                *end = end.or(self.solve(variable, sides[0], sides[1]));
            }
        }
        ends
    }

    /// Fourier-Motzkin elimination of a real that is only compared, or of such an integer with unit coefficients.
    /// It fits between its bounds exactly when each lower one is below each upper one.
    fn without_bounded(&mut self, variable: TermId, literals: &[TermId]) -> Option<TermList> {
        // Each sum is at most zero, or below it if it is strict, where the clause fails and the variable is taken out.
        let mut others = TermList::new();
        let mut sums = [Vec::new(), Vec::new()];
        let mut excludes = false;
        let (sort, is_real) = (self.terms.sort(variable), self.terms.sort(variable) == SortId::REAL);
        for &literal in literals {
            let (atom, truth) = self.terms.unsigned(literal);
            match (self.terms.op(atom), self.terms.arguments(atom)) {
                _ if !self.terms.mentions(atom, &[variable]) => others.push(literal),
                (op @ (Op::LessEqual | Op::Equal), &[left, right])
                    if sort.is_numeric() && self.terms.sort(left) == sort && (truth || op != Op::Equal) =>
                {
                    let sum = self.difference(left, right);
                    let gap = Linear::constant(i64::from(!is_real).into());
                    let sum = if truth { gap.plus(&Number::MINUS_ONE, &sum) } else { sum };
                    let (coefficient, rest) =
                        self.isolate(variable, sum).filter(|found| is_real || found.0.is_unit())?;
                    let bound = (rest.times(&(Number::ONE / coefficient.abs())), is_real && truth);
                    if op == Op::Equal {
                        excludes = true
                    } else {
                        sums[usize::from(coefficient.is_positive())].push(bound)
                    }
                }
                _ => return None,
            }
        }
        let pairs = sums[0].len() * sums[1].len();
        if pairs > tuning().eliminated_bound_pairs || (excludes && pairs > 0) {
            return None;
        }
        for (lower, upper) in sums[0].iter().flat_map(|lower| sums[1].iter().map(move |upper| (lower, upper))) {
            let sum = lower.0.clone().plus(&Number::ONE, &upper.0);
            let is_strict = lower.1 || upper.1;
            let comparison = self.non_positive(if is_strict { sum.times(&Number::MINUS_ONE) } else { sum });
            others.push(self.terms.signed(comparison, is_strict));
        }
        Some(others)
    }
}
