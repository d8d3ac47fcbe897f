//! Breaking the symmetries among the sets of a small universe, and among its elements.
//!
//! Lex-leader (Crawford, Ginsberg, Luks and Roy): of the models that symmetries map to each other, one has the greatest
//! vector of Booleans. So for each symmetry the vector may be taken as no less than its image. Swaps of neighbouring
//! sets and elements give the double lexicographic order of Flener and others.
//!
//! Side conditions: a swap is used only if it leaves the lowered formula as it is, which `Leaders::lead` tests; the
//! formula sees the sets through their Booleans alone, which the caller tests; and all swaps use one order of those.

use super::shapes::Shapes;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Budget;
use crate::base::tuning::tuning;
use crate::logic::rewrite::Cache;
use crate::logic::rewrite::grounding::Grounding;
use crate::logic::signature;
use crate::logic::term::{Op, TermId, TermList, Terms};

/// A set with a Boolean for each element of its support. Their ids ascend from row to row, and along each.
pub struct Row {
    pub set: TermId,
    pub support: Vec<TermId>,
    pub flags: TermList,
}

/// Pairs of Booleans that change places.
type Swap = Vec<(TermId, TermId)>;

struct Leaders<'a> {
    terms: &'a mut Terms,
    shapes: Shapes,
    constraints: Vec<TermId>,
}

/// Constraints on the flags that some model of `formula` meets, if it has any. The formula has the sets by their flags,
/// and their sizes as sums.
pub fn lex_leaders(terms: &mut Terms, budget: &Budget, formula: TermId, rows: &[Row]) -> Option<Vec<TermId>> {
    let widest = rows.iter().max_by_key(|row| row.support.len())?;
    let leaves: Vec<TermList> = widest.support.iter().map(|&element| terms.leaves(element)).collect();
    let spelled = spelled(terms, budget, formula, HashSet::from_iter(leaves.iter().flatten()).len())?;
    let mut leaders = Leaders { shapes: Shapes::new(terms, spelled)?, terms, constraints: Vec::new() };
    let classes = leaders.classes(Vec::from_iter(rows), |_, one, other| row_swap(one, other));
    // The groups of two weeks of a tournament change places all at once.
    leaders.classes(Vec::from_iter(classes.iter().filter(|class| class.len() > 1)), |_, one, other| {
        let swaps: Option<Vec<Swap>> = one.iter().zip(other).map(|(one, other)| row_swap(one, other)).collect();
        swaps.filter(|_| one.len() == other.len()).map(|swaps| swaps.concat())
    });
    let width = leaves.first().map_or(0, TermList::len);
    let columns = (0..width).filter(|_| width > 1);
    for column in [None].into_iter().chain(columns.map(Some)) {
        // The unit tuple has no leaf.
        let cells = Vec::from_iter(leaves.iter().filter_map(|leaves| leaves.get(column.unwrap_or(0)).copied()));
        let mut values = cells.clone();
        values.sort_by_key(|&value| cells.iter().position(|&cell| cell == value));
        values.dedup();
        leaders.classes(values, |terms, one, other| element_swap(terms, rows, column, [one, other]));
    }
    Some(leaders.constraints)
}

/// `formula` lowered, with its quantifiers spelled out, so that it names no element. A variable has about so many
/// `values`.
fn spelled(terms: &mut Terms, budget: &Budget, formula: TermId, values: usize) -> Option<TermId> {
    let cache = &mut Cache::default();
    let rewriter = &mut signature::rewriter(terms, budget, cache);
    let lowered = rewriter.lower(formula, &Default::default());
    let cost = |quantifier: TermId| {
        let size =
            rewriter.terms.subterms(&[quantifier], |part| part == quantifier || !rewriter.terms.is_ground(part)).len();
        size.saturating_mul(values.saturating_pow(rewriter.terms.op(quantifier).bound_count() as u32))
    };
    let mut outer = rewriter.terms.subterms(&[lowered], |part| rewriter.terms.is_ground(part));
    outer.retain(|&part| matches!(rewriter.terms.op(part), Op::Forall(_)));
    if outer.into_iter().map(cost).fold(0, usize::saturating_add) > tuning().leader_terms {
        return None;
    }
    let mut grounding = Grounding::of(&[lowered]);
    while grounding.step(rewriter) {}
    Some(rewriter.and(&grounding.conjuncts))
}

fn row_swap(one: &Row, other: &Row) -> Option<Swap> {
    (one.support == other.support).then(|| one.flags.iter().copied().zip(other.flags.iter().copied()).collect())
}

/// The swap of two values in one column of all sets, or in every column. None if that leads out of a support.
fn element_swap(terms: &mut Terms, rows: &[Row], column: Option<usize>, [one, other]: [TermId; 2]) -> Option<Swap> {
    let mut swap = Swap::new();
    for row in rows {
        for (&element, &flag) in row.support.iter().zip(&row.flags) {
            let mut leaves = terms.leaves(element);
            for (_, leaf) in leaves.iter_mut().enumerate().filter(|leaf| column.is_none_or(|column| column == leaf.0)) {
                *leaf = [(one, other), (other, one)].iter().find(|pair| pair.0 == *leaf).map_or(*leaf, |pair| pair.1);
            }
            let image = terms.element_of(row.set, &leaves);
            let partner = row.flags[row.support.iter().position(|&element| element == image)?];
            swap.extend((flag < partner).then_some((flag, partner)));
        }
    }
    Some(swap)
}

impl Leaders<'_> {
    /// Sorts the items into classes of interchangeable ones, and puts each after the last of its class.
    fn classes<T: Copy>(&mut self, items: Vec<T>, swap: impl Fn(&mut Terms, T, T) -> Option<Swap>) -> Vec<Vec<T>> {
        let mut classes: Vec<Vec<T>> = Vec::new();
        for item in items {
            let joins =
                |class: &&mut Vec<T>| swap(self.terms, class[class.len() - 1], item).is_some_and(|it| self.lead(it));
            match classes.iter_mut().rev().take(tuning().leader_classes).find(joins) {
                Some(class) => class.push(item),
                None => classes.push(vec![item]),
            }
        }
        classes
    }

    /// Adds the constraint for `swap`, if it is a symmetry.
    fn lead(&mut self, mut swap: Swap) -> bool {
        let permutation: HashMap<_, _> = swap.iter().flat_map(|&(one, other)| [(one, other), (other, one)]).collect();
        if !self.shapes.is_invariant(self.terms, &permutation) {
            return false;
        }
        swap.iter_mut().for_each(|pair| *pair = (pair.0.min(pair.1), pair.0.max(pair.1)));
        swap.sort_unstable();
        self.constraints.push(swap.iter().rfold(TermId::TRUE, |rest, &(earlier, later)| {
            let same = self.terms.build(Op::Equal, &[earlier, later]);
            self.terms.build(Op::Ite, &[same, rest, earlier])
        }));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::logic::term::SortId;

    fn holds(terms: &Terms, formula: TermId, flags: &[TermId], truths: u32) -> bool {
        let mut parts = terms.arguments(formula).iter().map(|&part| holds(terms, part, flags, truths));
        match terms.op(formula) {
            Op::And => parts.all(|part| part),
            Op::Or => parts.any(|part| part),
            Op::Not => parts.eq([false]),
            Op::Equal => parts.next() == parts.next(),
            Op::Ite => parts.next().and_then(|condition| parts.nth(usize::from(!condition))) == Some(true),
            _ => formula.as_bool().unwrap_or_else(|| truths >> flags.binary_search(&formula).unwrap() & 1 == 1),
        }
    }

    /// Random clauses, each repeated under the permutations of some of the sets and some of the elements.
    #[test]
    fn some_model_is_a_leader() {
        let budget = Budget::start(&Limits::default());
        let mut pruned = 0;
        for seed in 0..300 {
            let terms = &mut Terms::default();
            let random = &mut fastrand::Rng::with_seed(seed);
            let sort = terms.sorts.set(SortId::INT);
            let support = Vec::from_iter((0..3).map(|it| terms.integer(it)));
            let rows = [(); 3].map(|()| {
                let flags = (0..3).map(|_| terms.fresh_constant("member", SortId::BOOL)).collect();
                Row { set: terms.fresh_constant("S", sort), support: support.clone(), flags }
            });
            let all = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 1, 0], [1, 2, 0], [2, 0, 1]];
            let groups = [(); 2].map(|()| &all[..[1, 2, 6][random.usize(..3)]]);
            let mut clauses = Vec::new();
            for _ in 0..4 {
                let literals = [(); 3].map(|()| (random.usize(..3), random.usize(..3), random.bool()));
                for (sets, elements) in groups[0].iter().flat_map(|sets| groups[1].iter().map(move |it| (sets, it))) {
                    let clause =
                        literals.map(|(set, at, truth)| terms.signed(rows[sets[set]].flags[elements[at]], truth));
                    clauses.push(terms.build(Op::Or, &clause));
                }
            }
            let formula = terms.build(Op::And, &clauses);
            let leaders = lex_leaders(terms, &budget, formula, &rows).unwrap();
            let leaders = terms.build(Op::And, &leaders);
            let flags = Vec::from_iter(rows.into_iter().flat_map(|row| row.flags));
            let models = Vec::from_iter((0..512).filter(|&truths| holds(terms, formula, &flags, truths)));
            let kept = models.iter().filter(|&&truths| holds(terms, leaders, &flags, truths)).count();
            let greatest = models.iter().max_by_key(|truths| truths.reverse_bits());
            assert!(greatest.is_none_or(|&truths| holds(terms, leaders, &flags, truths)), "{seed}");
            pruned += usize::from(kept < models.len());
        }
        assert!(pruned > 100, "{pruned}");
    }
}
