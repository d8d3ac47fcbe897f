//! `minimize`, `maximize`, `assert-soft` and `get-objectives`.
//!
//! Invariant: the soft assertions with one `:id` are one objective, which stands where the first of them does.

use super::findings::Finding;
use super::stack::Stated;
use super::{Reply, Session};
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::statement::Aim;
use crate::languages::smtlib::syntax::TokenId;
use crate::languages::smtlib::{Statement, print};
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::{Answer, Objective, Optimum, Order};
use std::io::{self, Write};

/// The values of `:opt.priority`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Priority {
    #[default]
    Lexicographic,
    /// Each objective is optimised alone, and each query in a row gives the best model of the next one.
    Box,
    /// Each query in a row gives another point of the Pareto front.
    Pareto,
}

impl Priority {
    pub fn named(name: &str) -> Option<Priority> {
        match name {
            "lex" => Some(Priority::Lexicographic),
            "box" => Some(Priority::Box),
            "pareto" => Some(Priority::Pareto),
            _ => None,
        }
    }
}

/// The queries in a row that had the same assertions, assumptions and objectives, and were answered `sat`.
#[derive(Default)]
pub struct Series {
    assumptions: Vec<TermId>,
    /// The optima of each.
    points: Vec<Vec<Optimum>>,
}

impl Session {
    pub(super) fn add_objective(&mut self, statement: &Statement, aim: &Aim) {
        let name = match aim {
            Aim::Soft { group, .. } => group.as_deref().map(print::symbol).unwrap_or_default().into_owned(),
            Aim::Term(_) => statement.tokens.written(TokenId::VERB.offset(1)),
        };
        self.last = None;
        self.stack.solver.retain();
        self.stack.objectives.push(Stated { aim: aim.clone(), name, depth: self.environment.depth() });
    }

    /// Answers a query that has objectives. The models that the settings ask for are all best ones.
    pub(super) fn optimize(
        &mut self,
        statement: &Statement,
        assumptions: &[TermId],
        output: &mut dyn Write,
    ) -> io::Result<Reply> {
        let (names, objectives): (Vec<_>, Vec<_>) =
            gather(&mut self.stack.solver.terms, &self.stack.objectives).into_iter().unzip();
        let mut series = std::mem::take(&mut self.series);
        if self.last.is_none() || series.assumptions != assumptions {
            series = Series { assumptions: assumptions.to_vec(), points: Vec::new() };
        }
        let priority = self.options.priority;
        let mut assumptions = assumptions.to_vec();
        if priority == Priority::Pareto {
            let terms = &mut self.stack.solver.terms;
            assumptions.extend(series.points.iter().map(|point| escapes(terms, &objectives, point)));
        }
        let order = match priority {
            Priority::Box => Order::Independent { shown: series.points.len() % objectives.len() },
            Priority::Lexicographic | Priority::Pareto => Order::Lexicographic,
        };
        let spent = self.meter.take_spent();
        let optimized = self.interruptible(|solver| solver.optimize(&assumptions, &objectives, order, spent));
        let is_point = optimized.optima.iter().all(|optimum| matches!(optimum, Optimum::Reached(_)));
        let answer = match self.qualified(optimized.answer) {
            Answer::Sat if priority == Priority::Pareto && !is_point => Answer::Unknown(Reason::Incomplete),
            answer => answer,
        };
        if answer == Answer::Sat && priority != Priority::Lexicographic {
            series.points.push(optimized.optima.clone());
        }
        if answer != Answer::Unsat {
            self.series = series;
        }
        let findings = names.into_iter().zip(objectives).zip(optimized.optima);
        let findings = findings.map(|((name, objective), optimum)| Finding { name, objective, optimum });
        let reply = if answer == Answer::Sat && self.settings.models > 0 {
            self.enumerate(statement, &[assumptions, optimized.fixings].concat(), output)?
        } else {
            self.record(statement, &assumptions, answer);
            Reply::Text(self.answer_text(answer))
        };
        self.findings = findings.collect();
        Ok(reply)
    }

    pub(super) fn get_objectives(&mut self, statement: &Statement) -> Result<Reply> {
        let cause = "objectives are not available: no check-sat follows the last change to the assertions";
        self.last.as_ref().ok_or_else(|| statement.error(cause))?;
        let line = |finding: &Finding| format!(" ({} {})\n", finding.name, finding.show(&mut self.stack.solver.terms));
        Ok(Reply::Text(format!("(objectives\n{})", self.findings.iter().map(line).collect::<String>())))
    }
}

/// That some objective is better than at `point`. The lexicographic optimum among such models is on the Pareto front,
/// for a model that dominated it would be among them too.
fn escapes(terms: &mut Terms, objectives: &[Objective], point: &[Optimum]) -> TermId {
    let betters = |(objective, optimum): (&Objective, &Optimum)| match optimum {
        Optimum::Reached(value) => objective.betters(terms, value),
        _ => TermId::FALSE,
    };
    let options: Vec<TermId> = objectives.iter().zip(point).map(betters).collect();
    terms.build(Op::Or, &options)
}

/// The objectives in their order, with their names.
fn gather(terms: &mut Terms, stated: &[Stated]) -> Vec<(String, Objective)> {
    let mut groups: HashMap<&str, Vec<(TermId, &Number)>> = HashMap::default();
    for Stated { aim, name, .. } in stated {
        if let Aim::Soft { formula, weight, .. } = aim {
            groups.entry(name).or_default().push((*formula, weight));
        }
    }
    let objective = |Stated { aim, name, .. }: &Stated| match aim {
        Aim::Term(objective) => Some((name.clone(), *objective)),
        Aim::Soft { .. } => {
            Some((name.clone(), Objective { term: penalty(terms, &groups.remove(name.as_str())?), maximizes: false }))
        }
    };
    stated.iter().filter_map(objective).collect()
}

/// The sum of the weights of the formulas that fail.
fn penalty(terms: &mut Terms, group: &[(TermId, &Number)]) -> TermId {
    let sort = if group.iter().all(|soft| soft.1.is_integer()) { SortId::INT } else { SortId::REAL };
    let part = |&(formula, weight): &(TermId, &Number)| {
        let [zero, weight] = [Number::ZERO, weight.clone()].map(|value| terms.number(value, sort));
        terms.build(Op::Ite, &[formula, zero, weight])
    };
    let parts: Vec<TermId> = group.iter().map(part).collect();
    terms.build(Op::Add, &parts)
}
