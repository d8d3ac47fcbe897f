//! Guard intervals: the range to which the comparisons in a quantifier's body confine a numeric variable.
//!
//! Invariant: wherever a variable is outside its interval, some disjunct of the body is true. So no
//! instance there is needed, and a quantifier over one part of an array costs that part alone.

use crate::base::number::Number;
use crate::engine::smt::{Context, Snapshot};
use crate::engine::smt::{Known, PartialEvaluator};
use crate::logic::term::{Op, TermId};

/// A disjunct that compares two sides, whose difference is linear in one variable.
pub struct Guard {
    /// The position of that variable.
    variable: usize,
    /// The other variables of the disjunct, as bits.
    others: u64,
    sides: [TermId; 2],
    slope: Number,
    /// Whether the disjunct is false below the point where its sides meet, rather than above.
    is_ceiling: bool,
}

/// Both ends are inside.
#[derive(Default)]
pub struct GuardInterval {
    floor: Option<Number>,
    ceiling: Option<Number>,
}

/// The guards among `literals`, each of which comes with its variables as bits.
pub fn find(context: &Context, variables: &[TermId], literals: &[(TermId, u64)]) -> Vec<Guard> {
    let terms = context.terms();
    let mut guards = Vec::new();
    for &(literal, mask) in literals {
        let (atom, truth) = terms.unsigned(literal);
        let (Op::LessEqual, &[left, right]) = (terms.op(atom), terms.arguments(atom)) else { continue };
        for variable in (0..variables.len().min(64)).filter(|position| mask >> position & 1 == 1) {
            let difference = context.rewriter.difference(left, right);
            if let Some((slope, _)) = context.rewriter.isolate(variables[variable], difference) {
                let others = mask & !(1 << variable);
                let is_ceiling = slope.is_negative() == truth;
                guards.push(Guard { variable, others, sides: [left, right], slope, is_ceiling });
            }
        }
    }
    guards
}

impl GuardInterval {
    /// The interval of a variable without a value, when the evaluator has values for the variables in `bound`.
    pub fn of(guards: &[Guard], variable: usize, bound: u64, evaluator: &mut PartialEvaluator) -> GuardInterval {
        let mut interval = GuardInterval::default();
        evaluator.values[variable] = Some(Known::Number(Number::ZERO));
        for guard in guards.iter().filter(|guard| guard.variable == variable && guard.others & !bound == 0) {
            if let [Some(Known::Number(left)), Some(Known::Number(right))] =
                guard.sides.map(|side| evaluator.value(side))
            {
                interval.narrow((right - left) / &guard.slope, guard.is_ceiling);
            }
        }
        evaluator.values[variable] = None;
        interval
    }

    fn narrow(&mut self, end: Number, is_ceiling: bool) {
        if is_ceiling {
            self.ceiling = self.ceiling.take().filter(|old| *old < end).or(Some(end));
        } else {
            self.floor = self.floor.take().max(Some(end));
        }
    }

    /// Whether `term` may be inside: it is, or the snapshot has no number for it.
    pub fn admits(&self, snapshot: &Snapshot, term: TermId) -> bool {
        snapshot.find(term).and_then(|class| snapshot.number_of(class)).is_none_or(|number| {
            self.floor.as_ref().is_none_or(|floor| floor <= number)
                && self.ceiling.as_ref().is_none_or(|ceiling| number <= ceiling)
        })
    }
}
