//! The range to which the comparisons in a quantifier's body confine a numeric variable.
//!
//! Invariant: wherever a variable is outside its window, some disjunct of the body is true. So no
//! instance there is needed, and a quantifier over one part of an array costs that part alone.

use super::Quantifier;
use super::probe::{Known, Probe};
use crate::number::Number;
use crate::term::{Op, TermId};
use crate::theory::context::{Context, Snapshot};

/// Testing fewer terms than this costs less than finding the window.
pub const FEWEST_TO_CONFINE: usize = 6;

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
pub struct Window {
    floor: Option<Number>,
    ceiling: Option<Number>,
}

/// The guards among `literals`, each of which comes with its variables as bits.
pub fn find(context: &Context, variables: &[TermId], literals: &[(TermId, u64)]) -> Vec<Guard> {
    let (terms, mut guards) = (context.terms(), Vec::new());
    for &(literal, mask) in literals {
        let (atom, truth) = terms.unsigned(literal);
        let (Op::LessEqual, &[left, right]) = (terms.op(atom), terms.arguments(atom)) else { continue };
        for variable in (0..variables.len().min(64)).filter(|position| mask >> position & 1 == 1) {
            let difference = context.rewriter.difference(left, right);
            if let Some((slope, _)) = context.rewriter.isolate(variables[variable], difference) {
                let (others, is_ceiling) = (mask & !(1 << variable), slope.is_negative() == truth);
                guards.push(Guard { variable, others, sides: [left, right], slope, is_ceiling });
            }
        }
    }
    guards
}

impl Window {
    /// The window of a variable without a value, when the probe has values for the variables in `bound`.
    pub fn of(quantifier: &Quantifier, variable: usize, bound: u64, probe: &mut Probe) -> Window {
        let mut window = Window::default();
        probe.values[variable] = Some(Known::Number(Number::ZERO));
        for guard in quantifier.guards.iter().filter(|guard| guard.variable == variable && guard.others & !bound == 0) {
            if let [Some(Known::Number(left)), Some(Known::Number(right))] = guard.sides.map(|side| probe.value(side)) {
                window.narrow((right - left) / &guard.slope, guard.is_ceiling);
            }
        }
        probe.values[variable] = None;
        window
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
