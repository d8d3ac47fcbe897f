//! Arithmetic beyond the simplex: its combination with equality, and the operators that are not linear.
//!
//! Invariant: when it has no lemma left to add, equal nodes have equal values, each function has one
//! result on equal values, and quotients and floors are right. Products may still be wrong.

mod combination;
mod products;
mod quotients;

use crate::base::limits::Reason;
use crate::engine::smt::{Context, Effort, Outcome, Round, Rule, Theory};
use crate::logic::term::{Op, TermId};

#[derive(Default)]
pub struct Arithmetic {
    combination: combination::Combination,
    has_products: bool,
    products: products::Products,
}

impl Theory for Arithmetic {
    fn begin_query(&mut self) {
        self.products.begin_query();
    }

    fn register(&mut self, context: &mut Context, term: TermId) {
        match context.terms().op(term) {
            Op::Div | Op::Mod | Op::Divide => quotients::define_quotient(context, term),
            Op::ToInt => define_floor(context, term),
            Op::Multiply => self.has_products |= !context.terms().is_sum(term),
            _ => {}
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        match effort {
            Effort::Ground => self.combination.refine(context, round.snapshot),
            _ if self.has_products => self.products.check(context, round, effort)?,
            _ => {}
        }
        Ok(Outcome::Done)
    }
}

/// Floor: `to_int(x) <= x < to_int(x) + 1`.
fn define_floor(context: &mut Context, floor: TermId) {
    let rewriter = &mut context.rewriter;
    let real = rewriter.terms.arguments(floor)[0];
    let next = rewriter.offset(floor, 1);
    let bounds = [rewriter.at_most(floor, real), rewriter.less(real, next)];
    let both = rewriter.and(&bounds);
    context.lemma(Rule::Floor, floor, &[], both);
}
