//! Antisymmetry: an inequality, an inclusion or an implication says, together with its converse, that its sides are
//! equal. Dually, `x < y or y < x` says that they differ.

use super::atoms::{equation, negation, solved};
use crate::base::collections::HashMap;
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::term::{Op, TermId, Terms};

/// Two formulas, and the one that took their place.
pub struct Merger {
    pub pair: [TermId; 2],
    pub result: TermId,
}

/// What a formula says, in a form from which its converse is easy to get.
#[derive(PartialEq, Eq, Hash)]
enum Ordering {
    Numbers(Comparison),
    Other(Op, TermId, TermId),
}

impl Ordering {
    /// The weak order that a conjunct states, or that a disjunct denies.
    fn of(terms: &Terms, junction: Op, part: TermId) -> Option<Ordering> {
        match (junction, terms.op(part), terms.arguments(part)) {
            (_, Op::Less | Op::LessEqual, _) => {
                let stated = Comparison::of(terms, part)?;
                let comparison = if junction == Op::And { stated } else { stated.negation() };
                (comparison.relation == Relation::AtMost).then_some(Ordering::Numbers(comparison))
            }
            (Op::And, op @ (Op::SetSubset | Op::Implies), &[small, large]) => Some(Ordering::Other(op, small, large)),
            _ => None,
        }
    }

    fn converse(&self) -> Ordering {
        match *self {
            Ordering::Numbers(ref comparison) => Ordering::Numbers(comparison.converse()),
            Ordering::Other(op, small, large) => Ordering::Other(op, large, small),
        }
    }

    fn equation(self, terms: &mut Terms) -> TermId {
        match self {
            Ordering::Other(_, small, large) => equation(terms, large, small),
            Ordering::Numbers(comparison) => {
                let comparison = Comparison { relation: Relation::Equal, ..comparison };
                solved(terms, &comparison).unwrap_or_else(|| {
                    let sides = [terms.sum(&comparison.gap, comparison.sort), terms.number(0.into(), comparison.sort)];
                    terms.build(Op::Equal, &sides)
                })
            }
        }
    }
}

/// Merges the normal `parts` of a conjunction or a disjunction. An equation stands where the first of its pair stood.
pub fn merge_converses(terms: &mut Terms, junction: Op, parts: &mut Vec<TermId>) -> Vec<Merger> {
    let is_order = |part: &&TermId| matches!(terms.op(**part), Op::Less | Op::LessEqual | Op::SetSubset | Op::Implies);
    let mut mergers = Vec::new();
    if parts.iter().filter(is_order).nth(1).is_none() {
        return mergers;
    }
    // For each ordering that would complete a pair, the position of the other half.
    let mut wanted: HashMap<Ordering, usize> = HashMap::default();
    for part in std::mem::take(parts) {
        if let Some(ordering) = Ordering::of(terms, junction, part) {
            if let Some(position) = wanted.remove(&ordering) {
                let equation = ordering.equation(terms);
                let result = if junction == Op::And { equation } else { negation(terms, equation) };
                mergers.push(Merger { pair: [parts[position], part], result });
                parts[position] = result;
                continue;
            }
            wanted.insert(ordering.converse(), parts.len());
        }
        parts.push(part);
    }
    mergers
}
