//! The one step of induction that arrays need most: from neighbouring cells to distant ones.

use super::triggers::shifted_variable;
use crate::collections::HashSet;
use crate::number::Number;
use crate::term::{SortId, TermId};
use crate::theory::Rule;
use crate::theory::context::{Context, Snapshot};

/// Only the reads of the input, and of its first instances, are joined.
const LATEST_GENERATION: u32 = 1;
const MOST_POINTS: usize = 8;

/// Adds mean value lemmas between the reads of each map that a quantifier reads at two places.
pub fn add_mean_values(
    context: &mut Context,
    snapshot: &Snapshot,
    quantifiers: &[TermId],
    done: &mut HashSet<[TermId; 2]>,
) {
    for read in quantifiers.iter().flat_map(|&quantifier| repeated_reads(context, quantifier)).collect::<Vec<_>>() {
        let terms = context.terms();
        let (fixed, index) = (
            |term: TermId| terms.arguments(term).split_last().map_or(&[][..], |parts| parts.1),
            |term: TermId| last_argument(context, term),
        );
        let alike = |&other: &TermId| {
            fixed(other).iter().map(|&part| snapshot.find(part)).eq(fixed(read).iter().map(|&part| snapshot.find(part)))
        };
        let mut points: Vec<TermId> =
            snapshot.applications(crate::model::table_key(terms, read)).iter().copied().filter(alike).collect();
        points.retain(|&point| {
            context.generation_of(index(point)) <= LATEST_GENERATION
                && context.generation_of(point) <= LATEST_GENERATION
        });
        points.truncate(MOST_POINTS);
        points.sort_by_key(|&point| snapshot.number(index(point)));
        for (position, &first) in points.iter().enumerate() {
            for &second in points[position + 1..].iter().filter(|&&second| done.insert([first, second])) {
                mean_value(context, first, second);
            }
        }
    }
}

fn last_argument(context: &Context, application: TermId) -> TermId {
    context.terms().arguments(application).last().copied().unwrap_or(application)
}

/// Applications to a shifted variable, the last argument, that have a twin at another index.
fn repeated_reads(context: &Context, quantifier: TermId) -> Vec<TermId> {
    let terms = context.terms();
    let mut reads = terms.subterms(&[terms.binder(quantifier).1], |term| !terms.is_ground(term));
    reads.retain(|&term| {
        let index = last_argument(context, term);
        context.is_application(term)
            && terms.sort(index) == SortId::INT
            && shifted_variable(context, index).is_some()
            && terms.arguments(term).iter().all(|&part| part == index || terms.is_ground(part))
    });
    let stem = |term: TermId| (terms.op(term), terms.arguments(term).split_last().map(|parts| parts.1));
    let has_later_twin =
        |position: &usize| reads[position + 1..].iter().any(|&other| stem(other) == stem(reads[*position]));
    (0..reads.len()).filter(has_later_twin).map(|position| reads[position]).collect()
}

/// Mean value: let `a < b`. If `f(k + 1) - f(k) >= s` for every `k` from `a` to `b - 1`, then
/// `f(b) - f(a) >= s * (b - a)`; and likewise with `<=`, and with `=` for values that are no numbers.
fn mean_value(context: &mut Context, first: TermId, second: TermId) {
    let (low, high) = (last_argument(context, first), last_argument(context, second));
    context.generation = LATEST_GENERATION + 1;
    let sort = context.terms().sort(first);
    let slopes: &[(i64, i64)] =
        if sort.is_numeric() { &[(1, 0), (1, 1), (1, -1), (-1, 0), (-1, 1), (-1, -1)] } else { &[(0, 0)] };
    for &(sign, slope) in slopes {
        let rewriter = &mut context.rewriter;
        let related = |rewriter: &mut crate::rewrite::Rewriter, from: TermId, to: TermId| {
            let mut arguments = rewriter.terms.argument_list(first);
            let [before, after] = [from, to].map(|index| {
                arguments.pop();
                arguments.push(index);
                rewriter.terms.with_arguments(first, &arguments)
            });
            if sign == 0 {
                return rewriter.equal(before, after);
            }
            let fall = rewriter.difference(before, after).times(&Number::from(sign));
            rewriter.non_positive(fall.plus(&Number::from(slope), &rewriter.difference(to, from)))
        };
        let every_step = rewriter.for_every(SortId::INT, |rewriter, index| {
            let (next, last) = (rewriter.offset(index, 1), rewriter.offset(high, -1));
            let (inside, step) = (rewriter.between(low, index, last), related(rewriter, index, next));
            rewriter.implies(inside, step)
        });
        let (ordered, whole) = (rewriter.less(low, high), related(rewriter, low, high));
        context.lemma(Rule::MeanValue, first, &[ordered, every_step], whole);
    }
}
