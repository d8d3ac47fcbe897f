//! Finds nonlinear arithmetic in a goal: Why3's axioms about it, and the terms that need them.
//!
//! Invariant: a mistake here can lose a proof, and cannot make one.

use crate::base::collections::HashSet;
use crate::logic::term::{Op, TermId, Terms};

const AXIOMS: &str = "CompatOrderMult Div_mod Div_bound Mod_bound Div_sign_pos Div_sign_neg Rounds_toward_zero \
    Div_inf Div_inf_neg Mod_inf Mod_0 Div_mult Mod_mult";

/// Whether `formula` is one of the axioms about products and quotients that the driver keeps. Their only symbols are
/// the driver's results of a division by zero, which tells them from a user's axiom of the same name.
pub fn is_library_axiom(terms: &Terms, name: &str, formula: TermId) -> bool {
    AXIOMS.split_whitespace().any(|axiom| axiom == name)
        && terms.symbols_in(&[formula]).iter().all(|&symbol| terms.symbol(symbol).name.starts_with("computer."))
}

/// Whether the formulas have a product of unknowns, or a divisor that is one.
pub fn are_nonlinear(terms: &Terms, formulas: &[TermId]) -> bool {
    let mut unknown = HashSet::default();
    for term in terms.subterms(formulas, |_| true) {
        let arguments = terms.arguments(term);
        let unknown_count = arguments.iter().filter(|&argument| unknown.contains(argument)).count();
        match terms.op(term) {
            Op::Multiply if unknown_count > 1 => return true,
            Op::Div | Op::Mod | Op::Divide if unknown.contains(&arguments[1]) => return true,
            op if unknown_count > 0 || matches!(op, Op::Apply(_) | Op::Variable(_)) => _ = unknown.insert(term),
            _ => {}
        }
    }
    false
}
