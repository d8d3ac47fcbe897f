//! The one step of induction that arrays need most: from neighbouring cells to distant ones.

use super::triggers::shifted_variable;
use crate::base::number::Number;
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Lemma, Snapshot};
use crate::logic::model::table_key;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, Terms};

/// Only the reads of the input, and of its first instances, are joined.
const LATEST_GENERATION: u32 = 1;

fn index_of(terms: &Terms, read: TermId) -> TermId {
    terms.arguments(read).last().copied().unwrap_or(read)
}

/// The arguments other than the index.
fn stem_of(terms: &Terms, read: TermId) -> &[TermId] {
    terms.arguments(read).split_last().map_or(&[], |parts| parts.1)
}

fn read_at(terms: &mut Terms, read: TermId, index: TermId) -> TermId {
    terms.with_arguments(read, &[stem_of(terms, read), &[index]].concat())
}

/// For each map over the integers that `quantifier` reads at two shifted variables: its read at zero.
pub fn repeated_reads(context: &mut Context, quantifier: TermId) -> Vec<TermId> {
    let terms = context.terms();
    let mut reads = terms.subterms(&[terms.binder(quantifier).1], |term| !terms.is_ground(term));
    reads.retain(|&term| {
        let index = index_of(terms, term);
        context.is_application(term)
            && terms.sort(index) == SortId::INT
            && shifted_variable(context, index).is_some()
            && stem_of(terms, term).iter().all(|&part| terms.is_ground(part))
    });
    let map = |term: TermId| (terms.op(term), stem_of(terms, term));
    reads.sort_by_key(|&read| map(read));
    let twins = reads.chunk_by(|&one, &other| map(one) == map(other)).filter(|twins| twins.len() > 1);
    let (firsts, zero): (Vec<TermId>, _) = (twins.map(|twins| twins[0]).collect(), context.rewriter.terms.integer(0));
    firsts.into_iter().map(|read| read_at(&mut *context.rewriter.terms, read, zero)).collect()
}

/// The steps that the formulas may give a map, in ascending order: the numerals that they compare two reads by.
pub fn slopes(context: &Context, universals: &[TermId]) -> Vec<Number> {
    let terms = context.terms();
    let mut slopes = vec![Number::ZERO, Number::ONE];
    for atom in terms.subterms(universals, |term| terms.sort(term) == SortId::BOOL) {
        if let (Op::LessEqual | Op::Equal, &[sum, bound]) = (terms.op(atom), terms.arguments(atom))
            && let Some(step) = terms.as_number(bound).filter(|step| step.is_integer())
            && terms.linear(sum).terms().iter().filter(|part| context.is_application(part.0)).count() > 1
        {
            slopes.extend([step.clone(), step + Number::ONE]);
        }
    }
    slopes.extend(slopes.clone().into_iter().map(|slope| -slope));
    slopes.sort_unstable();
    slopes.dedup();
    slopes
}

/// How a map goes from one index to a later one.
pub enum Trend {
    /// Its values, times the sign, rise by at least the slope for each step.
    Rises {
        sign: i64,
        slope: Number,
    },
    Stays,
}

impl Trend {
    pub fn holds(&self, rewriter: &mut Rewriter, read: TermId, from: TermId, to: TermId) -> TermId {
        let [before, after] = [from, to].map(|index| read_at(rewriter.terms, read, index));
        let Trend::Rises { sign, slope } = self else { return rewriter.equal(before, after) };
        let fall = rewriter.difference(before, after).times(&(*sign).into());
        rewriter.non_positive(fall.plus(slope, &rewriter.difference(to, from)))
    }
}

/// Wherever two successive reads of one of `maps` break a trend, asks for the step that breaks it.
pub fn add_mean_values(context: &mut Context, snapshot: &Snapshot, maps: &[TermId], slopes: &[Number]) {
    for &read in maps {
        let terms = context.terms();
        let stem = |term: TermId| stem_of(terms, term).iter().map(|&part| snapshot.find(part));
        let is_early = |point: TermId| {
            context.generation_of(point).max(context.generation_of(index_of(terms, point))) <= LATEST_GENERATION
        };
        let mut points = snapshot.applications(table_key(terms, read)).to_vec();
        points.retain(|&point| is_early(point) && stem(point).eq(stem(read)));
        points.sort_by_key(|&point| snapshot.number(index_of(terms, point)));
        for pair in points.windows(2) {
            for trend in broken_trends(context.terms(), snapshot, slopes, pair[0], pair[1]) {
                mean_value(context, trend, pair[0], pair[1]);
            }
        }
    }
}

/// For each direction, the weakest trend that fails between two reads that are no neighbours.
fn broken_trends(terms: &Terms, snapshot: &Snapshot, slopes: &[Number], first: TermId, second: TermId) -> Vec<Trend> {
    let width = snapshot.number(index_of(terms, second)) - snapshot.number(index_of(terms, first));
    if width.is_one() {
        return Vec::new();
    }
    if !terms.sort(first).is_numeric() {
        return Vec::from_iter((snapshot.class(first) != snapshot.class(second)).then_some(Trend::Stays));
    }
    let rise = snapshot.number(second) - snapshot.number(first);
    let weakest = |sign: i64| {
        let slope = slopes.iter().find(|&slope| &rise * Number::from(sign) < &width * slope)?.clone();
        Some(Trend::Rises { sign, slope })
    };
    [1, -1].into_iter().filter_map(weakest).collect()
}

/// Mean value: let `a < b`. A trend that holds from `k` to `k + 1` for every `k` from `a` to `b - 1`
/// holds from `a` to `b`.
fn mean_value(context: &mut Context, trend: Trend, first: TermId, second: TermId) {
    let rewriter = &mut context.rewriter;
    let (low, high) = (index_of(&*rewriter.terms, first), index_of(&*rewriter.terms, second));
    let every_step = rewriter.for_every(SortId::INT, |rewriter, index| {
        let (next, last) = (rewriter.offset(index, 1), rewriter.offset(high, -1));
        let inside = rewriter.between(low, index, last);
        let step = trend.holds(rewriter, first, index, next);
        rewriter.implies(inside, step)
    });
    let ordered = rewriter.less(low, high);
    let whole = trend.holds(rewriter, first, low, high);
    context.add(Lemma::new(Rule::MeanValue, first, &[ordered, every_step], whole).of_generation(LATEST_GENERATION + 1));
}
