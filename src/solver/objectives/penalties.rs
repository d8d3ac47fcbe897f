//! A cost as a sum of penalties for formulas that fail.
//!
//! Invariant: in each model the cost is at least the base plus the weights of the failing formulas.

use super::formulas::join;
use super::search::{Search, Stop};
use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, TermId, Terms};

#[derive(Default)]
pub struct Penalties {
    pub base: Number,
    /// Each formula with its positive weight.
    pub soft: Vec<(TermId, Number)>,
    /// How many of the formulas say that an element is in a set whose size counts.
    pub members: usize,
}

impl Penalties {
    pub fn are_uniform(&self) -> bool {
        self.soft.windows(2).all(|pair| pair[0].1 == pair[1].1)
    }

    /// Adds `weight` to the cost where `condition` holds.
    fn charge(&mut self, terms: &mut Terms, condition: TermId, weight: Number) {
        if weight.is_negative() {
            self.base += &weight;
        }
        if !weight.is_zero() {
            self.soft.push((terms.signed(condition, weight.is_negative()), weight.abs()));
        }
    }
}

/// The linear form of a cost, in which a constant factor may stand on either side.
fn opened(terms: &Terms, cost: TermId) -> Linear<TermId> {
    let sum = terms.linear(cost);
    let scaled = |(part, weight): &(TermId, Number)| {
        let (Op::Multiply, &[left, right]) = (terms.op(*part), terms.arguments(*part)) else { return None };
        let either = [(left, right), (right, left)].into_iter();
        { either }.find_map(|(scale, inner)| Some((inner, terms.as_constant(scale)? * weight)))
    };
    let mut opened = terms.combination(sum.terms().iter().map(|part| scaled(part).unwrap_or_else(|| part.clone())));
    opened.constant += sum.constant;
    opened
}

/// The condition and the two values of a choice between constants.
fn choice(terms: &Terms, term: TermId) -> Option<(TermId, Number, Number)> {
    let (Op::Ite, &[condition, then, otherwise]) = (terms.op(term), terms.arguments(term)) else { return None };
    Some((condition, terms.as_constant(then)?, terms.as_constant(otherwise)?))
}

/// A positive number that divides the difference of any two values of `cost`.
pub fn grain(terms: &Terms, cost: TermId) -> Option<Number> {
    let grain = opened(terms, cost).terms().iter().try_fold(Number::ZERO, |grain, (part, weight)| {
        let step = match choice(terms, *part) {
            Some((_, then, otherwise)) => then - otherwise,
            None => (terms.sort(*part) == SortId::INT).then_some(Number::ONE)?,
        };
        Some(grain.gcd(&(step * weight).abs()))
    })?;
    Some(if grain.is_zero() { Number::ONE } else { grain })
}

/// None unless the cost is made of choices between constants, and of sizes.
pub fn of_cost(search: &mut Search) -> Result<Option<Penalties>, Stop> {
    let sum = opened(&search.solver.terms, search.cost);
    let mut penalties = Penalties { base: sum.constant.clone(), ..Penalties::default() };
    for (part, weight) in sum.terms() {
        let terms = search.terms();
        if let Some((condition, then, otherwise)) = choice(terms, *part) {
            penalties.base += weight * &otherwise;
            penalties.charge(terms, condition, (then - otherwise) * weight);
        } else if terms.op(*part) != Op::SetCard || !charge_size(search, &mut penalties, *part, weight)? {
            return Ok(None);
        }
    }
    Ok(Some(penalties))
}

/// A size is the number of named members, and at least one more if there is another member. Where members are
/// welcome there must be no other. Returns whether that works.
fn charge_size(search: &mut Search, penalties: &mut Penalties, size: TermId, weight: &Number) -> Result<bool, Stop> {
    let set = search.solver.terms.arguments(size)[0];
    let terms = &mut search.solver.terms;
    let Some([values, unknowns]) = named_elements(terms, &search.constraints, set) else { return Ok(false) };
    let mut named = [values.clone(), unknowns].concat();
    for (place, &element) in named.iter().enumerate() {
        let mut is_counted = vec![terms.build(Op::SetMember, &[element, set])];
        let earlier = if place < values.len() { &[] } else { &named[..place] };
        is_counted.extend(earlier.iter().map(|&other| terms.build(Op::Distinct, &[element, other])));
        let is_counted = join(terms, Op::And, &is_counted);
        penalties.charge(terms, is_counted, weight.clone());
    }
    penalties.members += named.len();
    named.push(terms.make(Op::SetEmpty, &[], terms.sort(set)));
    let all = if let [empty] = named[..] { empty } else { terms.build(Op::SetInsert, &named) };
    let is_confined = terms.build(Op::SetSubset, &[set, all]);
    let has_other = terms.signed(is_confined, false);
    if weight.is_positive() {
        penalties.charge(terms, has_other, weight.clone());
        return Ok(true);
    }
    match search.within(Some(tuning().confining_work), |search| search.improve(&[has_other])) {
        Err(Stop::Paused | Stop::Failed(Reason::Incomplete)) => Ok(false),
        outcome => outcome.map(|has_other| !has_other),
    }
}

/// The closed terms that `formulas` test or list as elements of such a set: distinct values, and the others.
fn named_elements(terms: &mut Terms, formulas: &[TermId], set: TermId) -> Option<[Vec<TermId>; 2]> {
    let sort = terms.element_sort(set);
    let mut elements = Vec::new();
    for term in terms.subterms(&[formulas, &[set]].concat(), |_| true) {
        match (terms.op(term), terms.arguments(term)) {
            (Op::SetMember | Op::SetSingleton | Op::SetInsert, parts) => elements.extend(parts),
            (Op::SetRange, &[low, high]) if sort == SortId::INT => {
                let Some((low, high)) = terms.as_constant(low).zip(terms.as_constant(high)) else { continue };
                let room = tuning().penalty_elements.saturating_sub(elements.len());
                let count = (high - &low + Number::ONE).to_usize().filter(|&count| count <= room);
                elements.extend((0..count.unwrap_or(0)).map(|step| terms.integer(&low + &Number::from(step))));
            }
            _ => {}
        }
    }
    let mut seen = HashSet::default();
    elements.retain(|&element| terms.sort(element) == sort && terms.is_ground(element) && seen.insert(element));
    let is_value = |term| matches!(terms.op(term), Op::Number(_) | Op::Construct(_));
    let (values, unknowns): (Vec<_>, Vec<_>) =
        elements.iter().partition(|&&element| terms.subterms(&[element], |_| true).into_iter().all(is_value));
    let pairs = unknowns.len() * elements.len();
    (elements.len() <= tuning().penalty_elements && pairs <= tuning().unknown_penalty_elements.pow(2))
        .then_some([values, unknowns])
}
