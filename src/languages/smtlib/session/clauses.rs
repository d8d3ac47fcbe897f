//! Queries on Horn clauses, with their invariants and derivations in the forms that Z3 prints.

use super::{Reply, Session};
use crate::base::limits::Reason;
use crate::languages::smtlib::statement::Command;
use crate::languages::smtlib::syntax::TokenId;
use crate::languages::smtlib::{Statement, print};
use crate::logic::model::{Model, express};
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::Answer;
use crate::solver::horn::{Certificate, Deduction, Invariants};
use std::time::Instant;

impl Session {
    /// Whether a plain `check-sat` goes to the engine of Horn clauses, which finds one model at most.
    pub(super) fn expects_clauses(&self) -> bool {
        let wants_listing = self.settings.models > 1 || (self.settings.models > 0 && self.settings.json);
        self.environment.has_clauses && self.stack.objectives.is_empty() && !wants_listing
    }

    /// What is no set of Horn clauses gets the plain search. Z3's `query` is `sat` if the clauses are not.
    pub(super) fn check_clauses(&mut self, statement: &Statement, queries: &[TermId]) -> Reply {
        let (spent, start) = (self.meter.take_spent(), Instant::now());
        self.doubts = self.doubts_about(statement, queries);
        let certificate = self.interruptible(|solver| solver.solve_clauses(queries, spent, false));
        let answer = match &certificate {
            Ok(Certificate::Safe(_)) => Answer::Sat,
            Ok(Certificate::Unsafe(_)) => Answer::Unsat,
            Err(Reason::Incomplete) => {
                self.interruptible(|solver| solver.check_after(queries, spent + start.elapsed()))
            }
            Err(reason) => Answer::Unknown(*reason),
        };
        let answer = self.qualified(answer);
        self.record(statement, &[], answer);
        self.certificate = certificate.ok().filter(|_| !matches!(answer, Answer::Unknown(_)));
        let is_inverted = matches!(statement.command, Command::Reach(_));
        let mut lines = vec![self.answer_text(match answer {
            Answer::Sat if is_inverted => Answer::Unsat,
            Answer::Unsat if is_inverted => Answer::Sat,
            _ => answer,
        })];
        let words = Vec::from_iter(statement.tokens.items(TokenId::START).map(|item| statement.tokens.text(item)));
        let is_asked = words.windows(2).any(|pair| pair == [":print-certificate", "true"]);
        let more = match answer {
            Answer::Sat if is_asked || self.settings.models > 0 => self.get_model(statement).ok(),
            Answer::Unsat if is_asked => Some(self.get_proof()),
            _ => None,
        };
        lines.extend(more.and_then(|reply| if let Reply::Text(text) = reply { Some(text) } else { None }));
        Reply::Text(lines.join("\n"))
    }

    /// The invariants of the last query, if it had Horn clauses and they are safe.
    pub(super) fn invariants(&self) -> Option<Invariants> {
        match (&self.certificate, self.answer()) {
            (Some(Certificate::Safe(invariants)), Some(_)) => Some(invariants.clone()),
            _ => None,
        }
    }

    /// A symbol that no clause mentions gets the simplest value of its sort.
    pub(super) fn invariant_meanings(&mut self, mut invariants: Invariants) -> Vec<print::Meaning> {
        let terms = &mut self.stack.solver.terms;
        let symbols = self.environment.declared(terms);
        let meaning = |symbol| {
            let (parameters, body) = invariants.remove(&symbol).unwrap_or_else(|| {
                let (sorts, result) = (terms.symbol(symbol).parameters.clone(), terms.symbol(symbol).result);
                let simplest = Model::default().domains(&terms.sorts).simplest(result);
                (sorts.into_iter().map(|sort| terms.fresh_variable(sort)).collect(), express(terms, &simplest, result))
            });
            print::Meaning { symbol, parameters: parameters.to_vec(), body }
        };
        symbols.into_iter().map(meaning).collect()
    }

    pub(super) fn get_proof(&self) -> Reply {
        match (&self.certificate, self.answer()) {
            (Some(Certificate::Unsafe(steps)), Some(_)) => Reply::Text(proof(&self.stack.solver.terms, steps)),
            _ => Reply::Unsupported,
        }
    }
}

/// Each assertion and each step is named by a `let`. The last step derives `query!0`, which is asserted to be false.
fn proof(terms: &Terms, steps: &[Deduction]) -> String {
    let mut formulas = Vec::from_iter(steps.iter().map(|step| step.formula));
    formulas.sort_unstable();
    formulas.dedup();
    let mut text = "((set-logic HORN)\n(declare-fun query!0 () Bool)\n(proof\n".to_owned();
    for (position, &formula) in formulas.iter().enumerate() {
        text += &format!("(let ((@a{position} (asserted {})))\n", print::term(terms, formula));
    }
    for (position, step) in steps.iter().enumerate() {
        let places: String = (1..=step.premises.len()).map(|place| format!(" 0 {place}")).collect();
        let premises: String = step.premises.iter().map(|premise| format!(" @x{premise}")).collect();
        let formula = formulas.binary_search(&step.formula).unwrap_or_default();
        let fact = if terms.op(step.conclusion) == Op::False {
            "query!0".to_owned()
        } else {
            print::term(terms, step.conclusion)
        };
        text += &format!("(let ((@x{position} ((_ hyper-res 0 0{places}) @a{formula}{premises} {fact})))\n");
    }
    let closing = ")".repeat(formulas.len() + steps.len() + 2);
    text + &format!("(mp @x{} (asserted (=> query!0 false)) false){closing}", steps.len() - 1)
}
