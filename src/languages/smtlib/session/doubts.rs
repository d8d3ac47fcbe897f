//! Answers that hold for the solver's terms, but might not for what the script means by them.

use super::Session;
use crate::languages::smtlib::statement::Aim;
use crate::languages::smtlib::{Statement, finiteness};
use crate::logic::term::TermId;
use crate::solver::Answer;

/// The answers that a query must not get.
#[derive(Clone, Copy, Default)]
pub struct Doubts {
    sat: bool,
    unsat: bool,
}

impl Doubts {
    pub fn forbid(self, answer: Answer) -> bool {
        match answer {
            Answer::Sat => self.sat,
            Answer::Unsat => self.unsat,
            Answer::Unknown(_) => false,
        }
    }
}

impl Session {
    /// The formulas of a query, and the terms that it optimises.
    fn query_terms(&self, assumptions: &[TermId]) -> (Vec<TermId>, Vec<TermId>) {
        let objectives = self.stack.objectives.iter().map(|stated| match stated.aim {
            Aim::Term(objective) => objective.term,
            Aim::Soft { formula, .. } => formula,
        });
        ([&self.stack.formulas(), assumptions].concat(), objectives.collect())
    }

    pub(super) fn depends_on_finiteness(&self, assumptions: &[TermId]) -> bool {
        let (assertions, objectives) = self.query_terms(assumptions);
        let dependence = finiteness::dependence(&self.stack.solver.terms, &assertions, &objectives);
        dependence.of_sat || dependence.of_unsat
    }

    pub(super) fn doubts_about(&self, query: &Statement, assumptions: &[TermId]) -> Doubts {
        let (terms, foreign) = (&self.stack.solver.terms, &self.settings.foreign);
        if !query.has_array_sets && foreign.departures.is_empty() {
            return Doubts::default();
        }
        let (assertions, objectives) = self.query_terms(assumptions);
        if foreign.departures.bear_on(terms, &[&assertions[..], &objectives].concat()) {
            return Doubts { sat: true, unsat: true };
        }
        if !query.has_array_sets {
            return Doubts::default();
        }
        let dependence = finiteness::dependence(terms, &assertions, &objectives);
        // An optimum also claims that no model is better.
        let optimum = dependence.of_unsat && !objectives.is_empty();
        Doubts { sat: dependence.of_sat || optimum, unsat: dependence.of_unsat }
    }
}
