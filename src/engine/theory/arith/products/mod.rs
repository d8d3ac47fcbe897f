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
use crate::engine::smt::{Context, Effort, Round};
use crate::logic::term::TermId;
use std::ops::Range;
use view::View;

/// A polynomial, as a linear form whose parts may be monomials.
type Sum = Linear<TermId>;

/// How many rounds of a query products get before a candidate is built, and how many in all.
const MOST_EARLY_ROUNDS: u32 = 64;
const MOST_ROUNDS: u32 = 600;
/// No round starts once the rounds have led to this much work, since long coefficients make late rounds slow.
const MOST_WORK: u64 = 5_000_000;
/// While instances wait, products get this many rounds for each generation.
const ROUNDS_PER_GENERATION: u32 = 4;
/// Where the client wants its `unknown` at once: the rounds in all, and those with tangent planes.
const MOST_ROUNDS_BY_PATTERNS: u32 = 200;
const MOST_TANGENT_ROUNDS_BY_PATTERNS: u32 = 16;
/// One round in this many has every kind of lemma, so that no kind starves the others.
const FULL_ROUND_PERIOD: u32 = 4;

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
            Effort::Incomplete if context.splits_by_relevance() => MOST_ROUNDS_BY_PATTERNS,
            Effort::Incomplete if round.held_back => MOST_ROUNDS.min(ROUNDS_PER_GENERATION * round.horizon),
            Effort::Incomplete => MOST_EARLY_ROUNDS,
            Effort::LastResort if !context.splits_by_relevance() => MOST_ROUNDS,
            _ => 0,
        };
        self.work += self.last_round_at.take().map_or(0, |start| round.work - start);
        if self.rounds >= most_rounds || self.work > MOST_WORK {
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
        let is_full = (self.rounds + 1).is_multiple_of(FULL_ROUND_PERIOD);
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
        if goes_on(view) && self.rounds >= FULL_ROUND_PERIOD {
            multiples::multiply_facts(view, &facts, true)?;
        }
        let is_patient = !view.context.splits_by_relevance() || self.tangent_rounds < MOST_TANGENT_ROUNDS_BY_PATTERNS;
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
