//! What a query found out about an objective, in Z3's notation.
//!
//! Invariant: a plain number is an optimum that was proved. Anything less is an interval.

use crate::base::number::Number;
use crate::languages::smtlib::print;
use crate::logic::term::Terms;
use crate::solver::{Objective, Optimum};

pub struct Finding {
    pub name: String,
    pub objective: Objective,
    pub optimum: Optimum,
}

impl Finding {
    pub fn show(&self, terms: &mut Terms) -> String {
        let Objective { term, maximizes } = self.objective;
        let mut number = |value: &Number| {
            let value = terms.number(value.clone(), terms.sort(term));
            print::term(terms, value)
        };
        let infinity = |is_positive: bool| if is_positive { "oo" } else { "(* (- 1) oo)" }.to_owned();
        match &self.optimum {
            Optimum::Reached(value) => number(value),
            Optimum::Approached(limit) if maximizes => format!("(+ {} (* (- 1.0) epsilon))", number(limit)),
            Optimum::Approached(limit) => format!("(+ {} epsilon)", number(limit)),
            Optimum::Unbounded => infinity(maximizes),
            Optimum::Open { found, bound } => {
                let found = found.as_ref().map_or_else(|| infinity(!maximizes), &mut number);
                let bound = bound.as_ref().map_or_else(|| infinity(maximizes), number);
                if maximizes { format!("(interval {found} {bound})") } else { format!("(interval {bound} {found})") }
            }
        }
    }
}
