//! Whether a set that may be infinite is finite, and what its members then are, as far as its form tells.
//!
//! The set is taken as the solutions of a formula. A *hull* of those is a finite set that has them all.

use super::Rewriter;
use crate::base::tuning::tuning;
use crate::logic::term::{Extent, Op, SortId, TermId, TermList};

/// A variable that a formula makes a function of the others.
struct Determined {
    others: TermList,
    /// What the others must satisfy.
    formula: TermId,
    /// The element, written with the others alone.
    element: TermId,
}

impl Rewriter<'_> {
    pub fn is_finite(&mut self, mut set: TermId) -> TermId {
        while self.terms.op(set) == Op::Store {
            set = self.terms.arguments(set)[0];
        }
        if let (Op::Ite, &[condition, then, otherwise]) = (self.terms.op(set), self.terms.arguments(set)) {
            return self.remember((Op::PowFinite, set, set), |this| {
                let (then, otherwise) = (this.is_finite(then), this.is_finite(otherwise));
                this.ite(condition, then, otherwise)
            });
        }
        let element = self.terms.generic_element(self.terms.element_sort(set));
        let formula = self.select(set, element);
        self.has_finitely_many(element, formula)
    }

    fn has_finitely_many(&mut self, element: TermId, formula: TermId) -> TermId {
        let extent = self.terms.sorts.extent(self.terms.sort(element));
        if matches!(extent, Extent::Finite(_)) || self.hull(element, formula, tuning().hull_depth).is_some() {
            return TermId::TRUE;
        }
        if extent == Extent::Infinite && !self.terms.mentions(formula, &self.variables_of(element)) {
            return self.not(formula);
        }
        if let Some(cases) = self.alternatives(formula) {
            let each: TermList = cases.into_iter().map(|case| self.has_finitely_many(element, case)).collect();
            return self.and(&each);
        }
        if let Some(Determined { others, formula, .. }) = self.determined(element, formula) {
            let others = self.packed(&others);
            return self.has_finitely_many(others, formula);
        }
        let set = self.solutions(element, formula);
        self.terms.build(Op::PowFinite, &[set])
    }

    /// The members of `set` as a finite set, which is empty if they are infinitely many.
    pub fn finite_members(&mut self, set: TermId) -> TermId {
        self.remember((Op::PowMembers, set, set), |this| {
            let element = this.terms.generic_element(this.terms.element_sort(set));
            let formula = this.select(set, element);
            this.finite_solutions(element, formula)
        })
    }

    fn finite_solutions(&mut self, element: TermId, formula: TermId) -> TermId {
        if let Some(set) = self.comprehension(element, formula) {
            return set;
        }
        if let Some(Determined { others, formula, element }) = self.determined(element, formula) {
            let others = self.packed(&others);
            let origins = self.finite_solutions(others, formula);
            return self.image(origins, others, element);
        }
        if let Some(hull) = self.hull(element, formula, tuning().hull_depth) {
            return self.solutions_among(hull, element, formula);
        }
        let set = self.solutions(element, formula);
        self.terms.build(Op::PowMembers, &[set])
    }

    /// The values of `element` that satisfy `formula`, as an array.
    fn solutions(&mut self, element: TermId, formula: TermId) -> TermId {
        let variables = self.variables_of(element);
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::Select, &[array, index]) if index == element && !self.terms.mentions(array, &variables) => array,
            _ => self.function_of(element, formula),
        }
    }

    fn variables_of(&self, element: TermId) -> TermList {
        TermList::from_slice(self.terms.free_variables(element))
    }

    fn packed(&mut self, variables: &[TermId]) -> TermId {
        if let &[only] = variables { only } else { self.terms.tuple(variables) }
    }

    /// The set of the values of `result` as `element` runs through `set`.
    fn image(&mut self, set: TermId, element: TermId, result: TermId) -> TermId {
        let function = self.function_of(element, result);
        self.terms.build(Op::SetMap, &[function, set])
    }

    fn alternatives(&mut self, formula: TermId) -> Option<TermList> {
        let denial = self.not(formula);
        let denied = self.terms.conjuncts(denial);
        (denied.len() > 1).then(|| denied.into_iter().map(|case| self.not(case)).collect())
    }

    fn determined(&mut self, element: TermId, formula: TermId) -> Option<Determined> {
        let variables = self.terms.leaves(element);
        let equations = self.terms.conjuncts(formula);
        let solved = |this: &mut Self, variable: TermId| {
            equations.iter().find_map(|&equation| {
                let (left, right) = this.terms.orientations(equation).next()?;
                let value = this.terms.mentions(equation, &[variable]).then(|| this.solve(variable, left, right))??;
                (!this.terms.mentions(value, &[variable])).then_some((variable, value))
            })
        };
        let (variable, value) =
            variables.iter().rev().filter(|_| variables.len() > 1).find_map(|&it| solved(self, it))?;
        Some(Determined {
            others: variables.iter().copied().filter(|&other| other != variable).collect(),
            formula: self.instantiate(formula, &[variable], &[value]),
            element: self.instantiate(element, &[variable], &[value]),
        })
    }

    /// `depth` bounds how many disjunctions, existentials and equations are opened, one inside the other.
    fn hull(&mut self, element: TermId, formula: TermId, depth: usize) -> Option<TermId> {
        if let Some(set) = self.superset(element, formula) {
            return Some(set);
        }
        let depth = depth.checked_sub(1)?;
        if let Some(Determined { others, formula, element }) = self.determined(element, formula) {
            let others = self.packed(&others);
            let origins = self.hull(others, formula, depth)?;
            return Some(self.image(origins, others, element));
        }
        let conjuncts = self.terms.conjuncts(formula);
        let by_conjunct = conjuncts.iter().find_map(|&conjunct| {
            self.hull_by_cases(element, conjunct, depth).or_else(|| self.hull_by_witness(element, conjunct, depth))
        });
        by_conjunct.or_else(|| self.hull_by_fields(element, formula, depth))
    }

    fn hull_by_cases(&mut self, element: TermId, formula: TermId, depth: usize) -> Option<TermId> {
        let cases = self.alternatives(formula)?;
        let hulls: TermList = cases.into_iter().map(|case| self.hull(element, case, depth)).collect::<Option<_>>()?;
        Some(self.union(&hulls, self.terms.sort(hulls[0])))
    }

    /// If the pairs of an element and a witness are finitely many, so are the elements.
    fn hull_by_witness(&mut self, element: TermId, formula: TermId, depth: usize) -> Option<TermId> {
        let (universal, false) = self.terms.unsigned(formula) else { return None };
        let Op::Forall(_) = self.terms.op(universal) else { return None };
        let (bound, body) = self.terms.binder(universal);
        let witnesses: TermList = bound.iter().map(|&it| self.terms.fresh_variable(self.terms.sort(it))).collect();
        let body = self.instantiate(body, &bound, &witnesses);
        let (formula, variables) = (self.not(body), self.terms.leaves(element));
        let both = self.terms.tuple(&[&witnesses[..], &variables].concat());
        let pairs = self.hull(both, formula, depth)?;
        Some(self.image(pairs, both, element))
    }

    /// The product of a hull for each variable, by the conjuncts that mention no other.
    fn hull_by_fields(&mut self, element: TermId, formula: TermId, depth: usize) -> Option<TermId> {
        let variables = self.terms.leaves(element);
        let mut product = None;
        for &variable in variables.iter().filter(|_| variables.len() > 1) {
            let others: TermList = variables.iter().copied().filter(|&other| other != variable).collect();
            let mut conjuncts = self.terms.conjuncts(formula);
            conjuncts.retain(|conjunct| !self.terms.mentions(*conjunct, &others));
            let own = self.and(&conjuncts);
            let (hull, row) = (self.hull(variable, own, depth)?, self.terms.tuple(&[variable]));
            let column = self.image(hull, variable, row);
            product = Some(product.map_or(column, |earlier| self.terms.build(Op::RelProduct, &[earlier, column])));
        }
        let row = self.terms.tuple(&variables);
        product.map(|product| if row == element { product } else { self.image(product, row, element) })
    }

    /// That `element` lies strictly between `bound` and its opposite, in each leaf that is a number.
    pub fn is_within(&mut self, element: TermId, bound: TermId) -> TermId {
        let zero = self.terms.integer(0);
        let opposite = self.subtract(zero, bound);
        let mut leaves = self.terms.leaves(element);
        leaves.retain(|leaf| self.terms.sort(*leaf) == SortId::INT);
        let each: TermList = leaves.into_iter().map(|leaf| self.between(opposite, leaf, bound)).collect();
        self.and(&each)
    }
}
