//! Skolemisation of the outer existentials, and unit propagation, so that the later passes see what is asserted.
//!
//! The witnesses stay in the model and in its obligations, which is harder to meet than the existentials.

use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, Terms};

/// The conjuncts of the assertions, with fresh constants for the variables of outer existentials.
/// What an asserted Boolean constant activates is taken apart too.
pub fn flatten(terms: &mut Terms, assertions: impl Iterator<Item = TermId>) -> Vec<TermId> {
    let mut conjuncts = split(terms, assertions);
    for _ in 0..tuning().activation_layers {
        let literals = conjuncts.iter().map(|&conjunct| terms.unsigned(conjunct));
        let units: HashSet<(TermId, bool)> = literals.filter(|literal| terms.is_constant(literal.0)).collect();
        if units.is_empty() {
            break;
        }
        let activated: Vec<TermId> =
            conjuncts.iter().map(|&conjunct| activated(terms, conjunct, &units).unwrap_or(conjunct)).collect();
        if activated == conjuncts {
            break;
        }
        conjuncts = split(terms, activated.into_iter());
    }
    conjuncts
}

/// What a clause of two parts comes to, if the `units` settle one against it.
fn activated(terms: &Terms, clause: TermId, units: &HashSet<(TermId, bool)>) -> Option<TermId> {
    let has_value = |formula: TermId, truth: bool| {
        let (atom, is_positive) = terms.unsigned(formula);
        terms.is_constant(atom) && units.contains(&(atom, is_positive == truth))
    };
    match (terms.op(clause), terms.arguments(clause)) {
        (Op::Implies, &[switch, rest]) if has_value(switch, true) => Some(rest),
        (Op::Or, &[switch, rest] | &[rest, switch]) if has_value(switch, false) => Some(rest),
        (Op::Equal, &[switch, rest] | &[rest, switch]) if has_value(switch, true) => Some(rest),
        _ => None,
    }
}

fn split(terms: &mut Terms, assertions: impl Iterator<Item = TermId>) -> Vec<TermId> {
    let mut conjuncts = Vec::new();
    let mut pending = Vec::new();
    for assertion in assertions {
        pending.extend(terms.conjuncts(assertion).into_iter().rev());
        while let Some(conjunct) = pending.pop() {
            match terms.skolemise(conjunct) {
                Some(instance) => pending.extend(terms.conjuncts(instance).into_iter().rev()),
                None => conjuncts.push(conjunct),
            }
        }
    }
    conjuncts
}
