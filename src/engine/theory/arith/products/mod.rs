//! Products of unknowns, by incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani).
//!
//! To the simplex a monomial is one more variable. Where an assignment gets one wrong, linear lemmas rule
//! that out: first those of which there are finitely many, and then tangent planes, which need never end.
//!
//! Invariant: each lemma holds for all values of its terms. The assignment only says which to add.

mod equations;
mod facts;
mod multiples;
mod order;
mod signs;
mod small_models;
mod tangents;
mod view;

use crate::base::limits::Reason;
use crate::base::number::Linear;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Effort, Round};
use crate::logic::term::TermId;
use std::ops::Range;
use view::View;

/// A polynomial, as a linear form whose parts may be monomials.
type Sum = Linear<TermId>;

#[derive(Default)]
pub struct Products {
    /// The indexes of the terms that were first made for lemmas, in ascending order.
    own_terms: Vec<Range<usize>>,
    rounds: u32,
    /// The work that this query's rounds have led to, and the query's work at one that is not yet counted.
    work: u64,
    last_round_at: Option<u64>,
    tangent_rounds: u32,
    small_models: small_models::SmallModels,
}

impl Products {
    pub fn begin_query(&mut self) {
        *self = Products { own_terms: std::mem::take(&mut self.own_terms), ..Products::default() };
    }

    pub fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<(), Reason> {
        let most_rounds = match effort {
            Effort::Incomplete if context.splits_by_relevance() => tuning().product_rounds_by_patterns,
            Effort::Incomplete if round.held_back => {
                tuning().product_rounds.min(tuning().product_rounds_per_generation * round.horizon)
            }
            Effort::Incomplete => tuning().product_early_rounds,
            Effort::LastResort if !context.splits_by_relevance() => tuning().product_rounds,
            _ => 0,
        };
        self.work += self.last_round_at.take().map_or(0, |start| round.work - start);
        if self.rounds >= most_rounds || self.work > tuning().product_work {
            return Ok(());
        }
        let first = context.terms().count();
        let Some(mut view) = View::of_wrong_assignment(context, round.snapshot, &self.own_terms) else { return Ok(()) };
        let outcome = self.refine(&mut view, !round.outlook.expects_proof);
        self.own_terms.push(first..context.terms().count());
        self.rounds += u32::from(context.has_pending());
        self.last_round_at = context.has_pending().then_some(round.work);
        outcome
    }

    /// `seeks_model` is for a search that expects a model.
    fn refine(&mut self, view: &mut View, seeks_model: bool) -> Result<(), Reason> {
        let is_full = (self.rounds + 1).is_multiple_of(tuning().product_full_round_period);
        let goes_on = |view: &View| is_full || !view.context.has_pending();
        signs::refine(view);
        let facts = facts::near_wrong_products(view);
        let solved = equations::solve(view, &facts)?;
        solved.substitute(view);
        multiples::factor_out(view, &facts, &solved);
        multiples::multiply_facts(view, &facts, false)?;
        if goes_on(view) {
            order::compare_sizes(view);
            order::complete_squares(view);
        }
        if goes_on(view) && self.rounds >= tuning().product_full_round_period {
            multiples::multiply_facts(view, &facts, true)?;
        }
        let is_patient =
            !view.context.splits_by_relevance() || self.tangent_rounds < tuning().tangent_rounds_by_patterns;
        if goes_on(view) && is_patient {
            self.tangent_rounds += 1;
            tangents::refine(view);
            if seeks_model {
                self.small_models.narrow(view, self.tangent_rounds);
            }
        }
        Ok(())
    }
}
