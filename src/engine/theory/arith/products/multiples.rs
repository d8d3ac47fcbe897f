//! Facts as products, and products of facts.
//!
//! Invariant: a product that brings a new monomial is made only from needed terms, so their number stays finite.

use super::Sum;
use super::equations::Solved;
use super::facts::{Fact, Relation};
use super::signs::{Factored, sign};
use super::view::{Split, View};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::TermId;

/// Common factor: the rule of signs for `(a + b + ...) c`, where a fact has the parts `a c + b c + ...`. So a
/// multiple of `c` that lies strictly between `-c` and `c` is zero, which settles most of division and remainder.
pub fn factor_out(view: &mut View, facts: &[Fact], solved: &Solved) {
    let mut sums = solved.monomial_equations(view);
    sums.extend(facts.iter().flat_map(|fact| [fact.sum.clone(), solved.normal_form(&fact.sum)]));
    let mut seen = HashSet::default();
    let enough = view.lemmas + tuning().fact_product_lemmas;
    for sum in sums {
        let wrong: Vec<TermId> = sum.terms().iter().map(|part| part.0).filter(|&part| view.is_wrong(part)).collect();
        for split in view.splits_of(&wrong) {
            let factored = multiples_in(view, &sum, split);
            if view.lemmas < enough && seen.insert((factored.product.clone(), split.factor)) {
                factored.check_near_zero(view);
            }
        }
    }
}

/// The parts of `sum` that are multiples of the split's factor, with no common divisor.
fn multiples_in(view: &View, sum: &Sum, Split { monomial, factor, .. }: Split) -> Factored {
    let mut left = Sum::constant(Number::ZERO);
    let mut product = Sum::constant(Number::ZERO);
    for (part, weight) in sum.terms() {
        let cofactor = match view.splits(*part).iter().find(|split| split.factor == factor) {
            Some(split) => view.terms().linear(split.cofactor),
            None if *part == factor => Sum::constant(Number::ONE),
            None => continue,
        };
        left = left.plus(weight, &cofactor);
        product = product.plus(weight, &Sum::variable(*part));
    }
    let scale = if product.leads_negative() { Number::MINUS_ONE } else { Number::ONE } / product.content();
    let right = view.terms().linear(factor);
    Factored { owner: monomial, left: left.times(&scale), right, product: product.times(&scale) }
}

/// Multiple of a fact: the rule of signs for `p c` and for `p q`, where the facts `p` and `q` have the parts `a`
/// and `c` of a monomial `a c`. For an equation `p` it is a step of Buchberger's algorithm. With `invents`, those
/// products are stated that bring new monomials, and otherwise those that the assignment breaks.
pub fn multiply_facts(view: &mut View, facts: &[Fact], invents: bool) -> Result<(), Reason> {
    let enough = view.lemmas + if invents { tuning().inventive_lemmas } else { tuning().fact_product_lemmas };
    for (owner, fact, right) in multipliers(view, facts, invents) {
        view.context.rewriter.budget.tick()?;
        let product = view.multiply(&fact.sum, &right);
        let new_parts = view.new_parts(&product);
        let factored = Factored { owner, left: fact.sum.clone(), right, product };
        match fact.relation {
            _ if view.lemmas >= enough => break,
            _ if new_parts > tuning().new_monomials || invents != (new_parts > 0) => {}
            Relation::Zero if invents || !view.value(&factored.product).is_zero() => factored.state_zero(view),
            _ if invents => factored.state(view),
            _ => {
                factored.check(view);
                factored.shifted(&Number::ZERO, &sign(&view.value(&factored.right))).check(view);
            }
        }
    }
    Ok(())
}

/// Each fact with what to multiply it by, and the monomial that suggests it. Equations come first, and products of
/// two facts last.
fn multipliers<'a>(view: &View, facts: &'a [Fact], invents: bool) -> Vec<(TermId, &'a Fact, Sum)> {
    let mut by_part: HashMap<TermId, Vec<&Fact>> = HashMap::default();
    for fact in facts.iter().filter(|fact| fact.relation != Relation::NonZero && !fact.is_derived) {
        fact.sum.terms().iter().for_each(|part| by_part.entry(part.0).or_default().push(fact));
    }
    let about = |term: TermId| {
        let sum = view.terms().linear(term);
        sum.terms().first().and_then(|part| by_part.get(&part.0)).into_iter().flatten().copied()
    };
    let splits = view.splits_of(&view.monomials).into_iter();
    let sides: Vec<(TermId, TermId, TermId)> = splits
        .filter(|split| !invents || view.needed.contains(&split.monomial))
        .flat_map(|it| [(it.monomial, it.factor, it.cofactor), (it.monomial, it.cofactor, it.factor)])
        .collect();
    let by_factors = [Relation::Zero, Relation::NonNegative].into_iter().flat_map(|relation| {
        sides.iter().flat_map(move |&(owner, one, other)| {
            let facts = about(one).filter(move |fact| fact.relation == relation);
            facts.map(move |fact| (owner, fact, view.terms().linear(other)))
        })
    });
    let bounds = |term| about(term).filter(|fact| fact.relation == Relation::NonNegative);
    let by_facts = sides.iter().filter(|side| !invents && side.1 <= side.2).flat_map(|&(owner, one, other)| {
        bounds(one).flat_map(move |fact| bounds(other).map(move |second| (owner, fact, second.sum.clone())))
    });
    let mut seen = HashSet::default();
    let all = by_factors.chain(by_facts).take(2 * tuning().fact_products);
    all.filter(|(_, fact, right)| seen.insert((&fact.sum, right.clone()))).take(tuning().fact_products).collect()
}
