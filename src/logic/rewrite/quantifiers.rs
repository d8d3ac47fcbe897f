//! Universal formulas, as clauses over as few variables as possible.
//!
//! Invariant: a lowered `Forall` binds no tuple, and each literal of its body mentions a variable.
//! Its variables have canonical names, so formulas that differ only in names are one term.

use super::Rewriter;
use crate::base::collections::{HashSet, Partition, with_stack};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

impl Rewriter<'_> {
    /// Whether the lowered `quantifier` may get instances from its patterns alone.
    pub fn is_held_to_patterns(&self, quantifier: TermId) -> bool {
        self.cache.keeps_patterns
            && self.terms.arguments(quantifier).len() > self.terms.op(quantifier).bound_count() + 1
    }

    /// `rule` holds of every value of `sort`.
    pub fn for_every(&mut self, sort: SortId, rule: impl FnOnce(&mut Self, TermId) -> TermId) -> TermId {
        let element = self.terms.generic_element(sort);
        let variables = self.terms.leaves(element);
        let body = rule(self, element);
        self.forall(&variables, body)
    }

    /// `rule` holds of some value of `sort`.
    pub fn for_some(&mut self, sort: SortId, rule: impl FnOnce(&mut Self, TermId) -> TermId) -> TermId {
        let none = self.for_every(sort, |this, element| {
            let obeyed = rule(this, element);
            this.not(obeyed)
        });
        self.not(none)
    }

    pub fn forall(&mut self, variables: &[TermId], body: TermId) -> TermId {
        self.forall_with_patterns(variables, body, &[])
    }

    /// A formula with patterns keeps its shape, for they were written for it.
    pub fn forall_with_patterns(&mut self, variables: &[TermId], body: TermId, patterns: &[TermId]) -> TermId {
        if variables.iter().any(|&variable| self.terms.kind(variable) == SortKind::Tuple) {
            let tuples: TermList =
                variables.iter().map(|&variable| self.terms.generic_element(self.terms.sort(variable))).collect();
            let leaves: TermList = tuples.iter().flat_map(|&tuple| self.terms.leaves(tuple)).collect();
            let patterns: TermList =
                patterns.iter().map(|&pattern| self.instantiate(pattern, variables, &tuples)).collect();
            let body = self.instantiate(body, variables, &tuples);
            return self.forall_with_patterns(&leaves, body, &patterns);
        }
        if self.cache.keeps_patterns && !patterns.is_empty() && body != TermId::TRUE {
            let (variables, parts) = self.rename_canonically(variables, &[&[body], patterns].concat());
            return self.terms.build(Op::Forall(variables.len() as u32), &[variables, parts].concat());
        }
        let covers = |pattern: &TermId| variables.iter().all(|&variable| self.terms.mentions(*pattern, &[variable]));
        let patterns: TermList = patterns.iter().copied().filter(covers).collect();
        if patterns.is_empty() || !self.terms.mentions(body, variables) {
            return self.clause(TermList::from_slice(variables), &[body], tuning().quantifier_clauses);
        }
        self.close_clause(variables, body, &patterns)
    }

    /// The disjunction of `parts`, for all `variables`. It may be cut into `fuel` clauses.
    pub fn clause(&mut self, mut variables: TermList, parts: &[TermId], fuel: usize) -> TermId {
        let Some(literals) = self.disjuncts(parts, &mut variables) else { return TermId::TRUE };
        let (literals, mut outside): (TermList, TermList) =
            literals.into_iter().partition(|&literal| self.terms.mentions(literal, &variables));
        for (variables, literals) in self.independent_groups(&variables, &literals) {
            outside.push(with_stack(|| self.connected_clause(variables, &literals, fuel)));
        }
        self.or(&outside)
    }

    /// The literals of a disjunction, or none if it is valid. Inner universal formulas give up their
    /// variables to `variables`.
    fn disjuncts(&mut self, parts: &[TermId], variables: &mut TermList) -> Option<TermList> {
        let mut pending: Vec<(TermId, bool)> = parts.iter().rev().map(|&part| (part, true)).collect();
        let mut seen = HashSet::default();
        let mut literals = TermList::new();
        while let Some((formula, truth)) = pending.pop() {
            let op = self.terms.op(formula);
            let arguments = self.terms.arguments(formula);
            match (op, truth) {
                (Op::True, true) | (Op::False, false) => return None,
                (Op::True | Op::False, _) => {}
                _ if seen.contains(&(formula, !truth)) => return None,
                _ if !seen.insert((formula, truth)) => {}
                (Op::Not, _) => pending.push((arguments[0], !truth)),
                (Op::Or, true) | (Op::And, false) => pending.extend(arguments.iter().rev().map(|&part| (part, truth))),
                (Op::Forall(count), true)
                    if arguments.len() == count as usize + 1
                        && self.terms.mentions(formula, variables)
                        && !self.shifts_by_outer(formula)
                        && !self.is_about_set(formula, variables) =>
                {
                    let (inner, body) = self.terms.binder(formula);
                    let fresh: TermList =
                        inner.iter().map(|&variable| self.terms.fresh_variable(self.terms.sort(variable))).collect();
                    pending.push((self.instantiate(body, &inner, &fresh), true));
                    variables.extend(fresh);
                }
                _ => literals.push(self.terms.signed(formula, truth)),
            }
        }
        Some(literals)
    }

    /// Whether one of `variables` is a set in `formula`. An instance then gives a whole fact about a set, which
    /// counting can use.
    fn is_about_set(&self, formula: TermId, variables: &[TermId]) -> bool {
        let is_set = |free: &TermId| matches!(self.terms.kind(*free), SortKind::Set(_)) && variables.contains(free);
        self.terms.free_variables(formula).iter().any(is_set)
    }

    /// Whether `formula` applies a function to a sum of one of its variables and an outer one. No
    /// trigger matches that until the outer one has its value.
    fn shifts_by_outer(&self, formula: TermId) -> bool {
        let terms = &self.terms;
        let (inner, body) = self.terms.binder(formula);
        let is_mixed = |&part: &TermId| {
            terms.is_sum(part) && terms.mentions(part, &inner) && terms.mentions(part, terms.free_variables(formula))
        };
        let applies = |term: TermId| matches!(terms.op(term), Op::Apply(_) | Op::Select | Op::Seq(_));
        terms
            .subterms(&[body], |term| !terms.is_ground(term))
            .into_iter()
            .any(|term| applies(term) && terms.arguments(term).iter().any(is_mixed))
    }

    /// Literals that share no variable are quantified apart.
    fn independent_groups(&self, variables: &[TermId], literals: &[TermId]) -> Vec<(TermList, TermList)> {
        let positions = |literal: TermId| {
            (0..variables.len()).filter(move |&position| self.terms.mentions(literal, &variables[position..=position]))
        };
        let mut partition = Partition::default();
        for &literal in literals {
            positions(literal).zip(positions(literal).skip(1)).for_each(|(one, next)| partition.join(one, next));
        }
        let mut groups = vec![(TermList::new(), TermList::new()); variables.len()];
        for (position, &variable) in variables.iter().enumerate() {
            groups[partition.find(position)].0.push(variable);
        }
        for &literal in literals {
            groups[partition.find(positions(literal).next().unwrap_or(0))].1.push(literal);
        }
        groups.retain(|group| !group.1.is_empty());
        groups
    }

    fn connected_clause(&mut self, variables: TermList, literals: &[TermId], fuel: usize) -> TermId {
        if let Some(simpler) = self.eliminate_variable(&variables, literals, fuel) {
            return simpler;
        }
        if let Some(instances) = self.spell_rows(&variables, literals) {
            return instances;
        }
        if let Some(clauses) = self.distribute(&variables, literals, fuel) {
            return clauses;
        }
        let body = self.or(literals);
        self.close_clause(&variables, body, &[])
    }

    /// Cuts a clause at the literal that is the shortest conjunction.
    fn distribute(&mut self, variables: &TermList, literals: &[TermId], fuel: usize) -> Option<TermId> {
        let options = (0..literals.len()).filter_map(|position| Some((position, self.conjuncts(literals[position])?)));
        let (position, conjuncts) = options.min_by_key(|option| option.1.len())?;
        // A conjunction that is the whole body costs nothing to cut, unless the cut copies a part.
        let copies =
            literals.len() > 1 || !matches!(self.terms.op(self.terms.unsigned(literals[0]).0), Op::And | Op::Or);
        let fuel = if copies { fuel / conjuncts.len() } else { fuel.saturating_sub(1) };
        if fuel == 0 {
            return None;
        }
        let mut parts = TermList::from_slice(literals);
        let clauses = conjuncts.into_iter().map(|conjunct| {
            parts[position] = conjunct;
            self.clause(variables.clone(), &parts, fuel)
        });
        let clauses: TermList = clauses.collect();
        Some(self.and(&clauses))
    }

    fn conjuncts(&mut self, literal: TermId) -> Option<TermList> {
        let (formula, truth) = self.terms.unsigned(literal);
        let parts = self.terms.argument_list(formula);
        let (condition, then, otherwise) = match (self.terms.op(formula), truth) {
            // Counting needs to see an equality of tuples whole.
            (Op::And, true) if parts.iter().all(|&part| self.fixes_variable(part)) => return None,
            (Op::And, true) | (Op::Or, false) => {
                return Some(parts.into_iter().map(|part| self.terms.signed(part, truth)).collect());
            }
            (Op::Ite, _) => (parts[0], parts[1], parts[2]),
            (Op::Equal, _) if self.terms.sort(parts[0]) == SortId::BOOL => (parts[0], parts[1], self.not(parts[1])),
            _ => return None,
        };
        let (then, otherwise) = (self.terms.signed(then, truth), self.terms.signed(otherwise, truth));
        Some(TermList::from_slice(&[self.implies(condition, then), self.or(&[condition, otherwise])]))
    }

    fn fixes_variable(&self, formula: TermId) -> bool {
        let sides = self.terms.arguments(formula);
        self.terms.op(formula) == Op::Equal
            && self.terms.free_variables(formula).len() == 1
            && sides.iter().all(|&side| {
                self.terms.is_ground(side) || self.terms.is_sum(side) || self.terms.arguments(side).is_empty()
            })
    }

    fn close_clause(&mut self, variables: &[TermId], body: TermId, patterns: &[TermId]) -> TermId {
        let (variables, parts) = self.rename_canonically(variables, &[&[body], patterns].concat());
        if !self.terms.mentions(parts[0], &variables) {
            return parts[0];
        }
        self.terms.build(Op::Forall(variables.len() as u32), &[variables, parts].concat())
    }

    /// Numbers the variables from just above the binders inside `parts`, past any name that is taken.
    pub fn rename_canonically(&mut self, variables: &[TermId], parts: &[TermId]) -> (TermList, TermList) {
        let first = parts.iter().map(|&part| self.terms.binder_height(part)).max().unwrap_or(0);
        let free =
            parts.iter().flat_map(|&part| self.terms.free_variables(part)).filter(|free| !variables.contains(free));
        let taken: Vec<Op> = free.map(|&free| self.terms.op(free)).collect();
        let names = (first..).map(Op::Variable).filter(|name| !taken.contains(name));
        let renamed: TermList = variables
            .iter()
            .zip(names)
            .map(|(&variable, name)| self.terms.make(name, &[], self.terms.sort(variable)))
            .collect();
        if renamed[..] == *variables {
            return (renamed, TermList::from_slice(parts));
        }
        let parts = parts.iter().map(|&part| self.instantiate(part, variables, &renamed)).collect();
        (renamed, parts)
    }
}
