//! The equations of an assignment in solved form, so that equal polynomials get equal monomials.
//!
//! Gaussian elimination takes out plain variables first, then monomials from the shortest up, and factors last.
//! So an equation that is solved for a factor has only factors in it.
//!
//! Invariant: no solution mentions a part that has a solution.

use super::Sum;
use super::facts::{Fact, Relation};
use super::view::View;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::TermId;
use std::cmp::Reverse;

#[derive(Default)]
pub struct Solved {
    solutions: HashMap<TermId, Sum>,
    /// The relevant monomials that have a solved factor, with the solutions multiplied out.
    expansions: HashMap<TermId, Sum>,
}

pub fn solve(view: &mut View, facts: &[Fact]) -> Result<Solved, Reason> {
    let factors: Vec<Sum> = view.splits_of(&view.monomials).iter().map(|it| view.terms().linear(it.factor)).collect();
    let factors: HashSet<TermId> = factors.iter().flat_map(|sum| sum.terms()).map(|part| part.0).collect();
    let mut solved = Solved::default();
    for fact in facts.iter().filter(|fact| fact.relation == Relation::Zero) {
        view.context.rewriter.budget.tick()?;
        view.context.spend(solved.solutions.len() as u64);
        let mut row = replace(&fact.sum, &solved.solutions);
        let parts = row.terms().iter().map(|part| part.0);
        let pivot = parts.max_by_key(|&part| (!factors.contains(&part), Reverse(view.splits(part).len()), part));
        let Some((pivot, weight)) = pivot.filter(|_| is_small(&row)).and_then(|it| Some((it, row.remove(it)?))) else {
            continue;
        };
        solved.add(pivot, row.times(&(Number::MINUS_ONE / weight)));
    }
    for monomial in view.monomials.clone() {
        let expansion = solved.expand(view, monomial);
        solved.expansions.extend(expansion.map(|expansion| (monomial, expansion)));
    }
    Ok(solved)
}

fn is_small(sum: &Sum) -> bool {
    sum.terms().len() <= tuning().polynomial_parts
        && sum.terms().iter().all(|part| part.1.bits() <= tuning().polynomial_bits)
}

fn replace(sum: &Sum, replacements: &HashMap<TermId, Sum>) -> Sum {
    sum.terms().iter().fold(Sum::constant(sum.constant.clone()), |total, (part, weight)| {
        total.plus(weight, replacements.get(part).unwrap_or(&Sum::variable(*part)))
    })
}

impl Solved {
    fn add(&mut self, pivot: TermId, solution: Sum) {
        for earlier in self.solutions.values_mut() {
            if let Some(weight) = earlier.remove(pivot) {
                *earlier = earlier.clone().plus(&weight, &solution);
            }
        }
        self.solutions.insert(pivot, solution);
    }

    /// Each factor of `monomial`, with what it is equal to.
    fn solved_factors(&self, view: &View, monomial: TermId) -> Vec<(Sum, Sum)> {
        let factors = view.terms().arguments(monomial).iter().map(|&factor| view.terms().linear(factor));
        factors.map(|factor| (replace(&factor, &self.solutions), factor)).map(|(new, old)| (old, new)).collect()
    }

    fn expand(&self, view: &mut View, monomial: TermId) -> Option<Sum> {
        let factors = self.solved_factors(view, monomial);
        factors.iter().find(|(factor, solution)| factor != solution)?;
        factors.iter().try_fold(Sum::constant(Number::ONE), |product, (_, solution)| {
            Some(view.multiply(&product, solution)).filter(is_small)
        })
    }

    /// A polynomial that the equations make equal to `sum`.
    pub fn normal_form(&self, sum: &Sum) -> Sum {
        replace(&replace(sum, &self.solutions), &self.expansions)
    }

    /// What each solved monomial is equal to, as a polynomial that is zero.
    pub fn monomial_equations(&self, view: &View) -> Vec<Sum> {
        let equation = |&monomial: &TermId| {
            let row = self.solutions.get(&monomial)?.clone().plus(&Number::MINUS_ONE, &Sum::variable(monomial));
            Some(replace(&row, &self.expansions))
        };
        view.monomials.iter().filter_map(equation).collect()
    }

    /// Substitution: `x = s` and `y = t` give `x y = s t`, multiplied out.
    pub fn substitute(&self, view: &mut View) {
        for monomial in view.monomials.clone() {
            let Some(expansion) = self.expansions.get(&monomial) else { continue };
            let difference = expansion.clone().plus(&Number::MINUS_ONE, &Sum::variable(monomial));
            let is_due = match view.new_parts(expansion) {
                0 => !view.value(&difference).is_zero(),
                _ => view.needed.contains(&monomial),
            };
            if is_due {
                let equations = self.solved_factors(view, monomial).into_iter();
                let rewriter = &mut view.context.rewriter;
                let premises: Vec<TermId> =
                    equations.map(|(old, new)| rewriter.is_zero(old.plus(&Number::MINUS_ONE, &new))).collect();
                let conclusion = rewriter.is_zero(difference);
                view.lemma(monomial, &premises, conclusion);
            }
        }
    }
}
