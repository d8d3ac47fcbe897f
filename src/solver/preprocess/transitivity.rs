//! The equalities that hold whichever way a disjunction goes.
//!
//! From `(a = b and b = d) or (a = c and c = d)` follows `a = d`. A search can learn only about the
//! atoms that it has, so without this one it needs `2^n` conflicts for a chain of `n` such diamonds.

use crate::base::collections::{HashMap, Partition};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, Terms};

/// A lowered formula together with equalities that follow from it.
pub fn with_common_equalities(rewriter: &mut Rewriter, formula: TermId) -> TermId {
    let mut equalities = Vec::new();
    for conjunct in rewriter.terms.conjuncts(formula) {
        let (inner, truth) = rewriter.terms.unsigned(conjunct);
        if rewriter.terms.op(inner) == if truth { Op::Or } else { Op::And } {
            for group in always_equal(rewriter.terms, inner, truth) {
                equalities.extend(group[1..].iter().map(|&other| rewriter.equal(group[0], other)));
            }
        }
    }
    if equalities.is_empty() { formula } else { rewriter.and(&[&[formula], &equalities[..]].concat()) }
}

/// The groups of terms that each argument of `junction` makes equal, if it has the value `truth`.
fn always_equal(terms: &mut Terms, junction: TermId, truth: bool) -> Vec<Vec<TermId>> {
    let cases = terms.argument_list(junction);
    let may_equate = |&case: &TermId| match terms.unsigned(case) {
        (inner, sign) if sign == truth => matches!(terms.op(inner), Op::And | Op::Equal),
        (inner, _) => terms.op(inner) == Op::Or,
    };
    if !cases.iter().all(may_equate) {
        return Vec::new();
    }
    let mut groups: Option<Vec<Vec<TermId>>> = None;
    for case in cases {
        let case = terms.signed(case, truth);
        let classes = classes(terms, case);
        let mut split = Vec::new();
        for mut group in groups.unwrap_or_else(|| vec![classes.keys().copied().collect()]) {
            group.retain(|term| classes.contains_key(term));
            group.sort_unstable_by_key(|term| (classes[term], *term));
            let parts = group.chunk_by(|one, other| classes[one] == classes[other]);
            split.extend(parts.filter(|part| part.len() > 1).map(<[TermId]>::to_vec));
        }
        if split.is_empty() {
            return split;
        }
        groups = Some(split);
    }
    groups.unwrap_or_default()
}

/// The class of each side of an equality that `formula` asserts.
fn classes(terms: &mut Terms, formula: TermId) -> HashMap<TermId, usize> {
    let mut numbers = HashMap::default();
    let mut partition = Partition::default();
    for conjunct in terms.conjuncts(formula) {
        if let (Op::Equal, &[left, right]) = (terms.op(conjunct), terms.arguments(conjunct))
            && terms.sort(left) != SortId::BOOL
        {
            let [left, right] = [left, right].map(|side| {
                let next = numbers.len();
                *numbers.entry(side).or_insert(next)
            });
            partition.join(left, right);
        }
    }
    numbers.values_mut().for_each(|number| *number = partition.find(*number));
    numbers
}
