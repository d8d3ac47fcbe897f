//! A subquery under guesses, of which a refutation retracts those that it used.
//!
//! A guess is an assumption, so the search goes on where it stood. One kind is not: an equation for a constant is
//! asserted, since its gain is that lowering sees the value. To retract one, the subquery starts again without it.
//!
//! Invariant: a refutation is passed on only if no guess had a part in it.

use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::model::Definitions;
use crate::logic::term::{TermId, Terms};
use crate::solver::subquery::{Reply, Role, Subquery, Subsolver};

#[derive(Default)]
pub struct Guessing {
    pub formulas: Vec<TermId>,
    /// Of those that a refutation uses, the first is retracted.
    assumptions: Vec<TermId>,
    /// Weaker guesses, which join the assumptions once one of those is retracted.
    pub fallbacks: Vec<TermId>,
    equations: Vec<TermId>,
    subquery: Option<Box<dyn Subquery>>,
    restarts: u32,
}

/// The constants that are a side of `formula`, if it is an equation.
fn equated_constants(terms: &Terms, formula: TermId) -> impl Iterator<Item = TermId> {
    terms.orientations(formula).map(|sides| sides.0).filter(|&side| terms.is_constant(side))
}

/// The formulas with each constant replaced by the numeral or the earlier constant that it equals. Many may then coincide.
fn substituted(terms: &mut Terms, equations: &[TermId], formulas: &[TermId]) -> Vec<TermId> {
    if equations.is_empty() {
        return formulas.to_vec();
    }
    let mut values = Definitions::default();
    for (constant, value) in equations.iter().flat_map(|&equation| terms.orientations(equation)) {
        if terms.is_constant(constant)
            && (terms.as_number(value).is_some() || (terms.is_constant(value) && value < constant))
        {
            values.constants.entry(constant).or_insert(value);
        }
    }
    let mut formulas = values.inline(terms, formulas);
    let mut seen = HashSet::default();
    formulas.retain(|&formula| seen.insert(formula));
    formulas
}

impl Guessing {
    pub fn new(terms: &Terms, formulas: Vec<TermId>, guesses: &[TermId]) -> Guessing {
        let (equations, assumptions) = guesses.iter().partition(|&&it| equated_constants(terms, it).next().is_some());
        Guessing { formulas, assumptions, equations, ..Guessing::default() }
    }

    /// Works on for about `allowance`. Once the last guess is retracted, the reply is `Unknown`.
    pub fn run(
        &mut self,
        terms: &mut Terms,
        subsolver: &mut dyn Subsolver,
        role: Role,
        allowance: u64,
    ) -> Result<Reply, Reason> {
        let end = subsolver.work().saturating_add(allowance);
        loop {
            let subquery = self.subquery.get_or_insert_with(|| {
                let mut subquery = subsolver.open(role);
                subquery.assert(&self.equations);
                subquery.assert(&substituted(terms, &self.equations, &self.formulas));
                subquery
            });
            match subquery.check(terms, &self.assumptions, allowance)? {
                Reply::Unsat(core) if !core.is_empty() => {
                    let blamed = self.assumptions.iter().position(|guess| core.contains(guess));
                    self.assumptions.remove(blamed.unwrap_or(0));
                    self.assumptions.append(&mut self.fallbacks);
                    if subsolver.work() > end && !self.assumptions.is_empty() {
                        return Ok(Reply::Paused);
                    }
                }
                Reply::Unsat(_) if !self.equations.is_empty() => {
                    self.retract_equations(terms, subsolver, role, allowance)?
                }
                reply => return Ok(reply),
            }
            if self.assumptions.is_empty() && self.equations.is_empty() {
                return Ok(Reply::Unknown);
            }
        }
    }

    /// Repeats the refutation to learn its conjuncts, and retracts the equations for their constants. If that names
    /// none, every guess goes.
    fn retract_equations(
        &mut self,
        terms: &mut Terms,
        subsolver: &mut dyn Subsolver,
        role: Role,
        allowance: u64,
    ) -> Result<(), Reason> {
        self.subquery = None;
        self.restarts += 1;
        let count = self.equations.len();
        let role = Role { tracks_assertions: true, checked: false, ..role };
        if self.restarts <= tuning().guess_restarts
            && let Reply::Unsat(core) =
                subsolver.ask(terms, role, &[&self.equations[..], &self.formulas].concat(), allowance)?
        {
            let blamed: HashSet<TermId> = terms.subterms(&core, |_| true).into_iter().collect();
            self.equations.retain(|&equation| !equated_constants(terms, equation).any(|it| blamed.contains(&it)));
        }
        if self.equations.len() == count {
            self.equations.clear();
            self.assumptions.clear();
        }
        Ok(())
    }
}
