//! The rows of a table whose keys lie within given limits, in about logarithmic time for each.
//!
//! The rows are sorted by their keys, and form an implicit search tree. A node knows the hull of each key below it, so
//! it also prunes by the later keys, as a priority search tree does.
//!
//! Invariant: a key is stored as its rank among the values of that key, and ranks compare as the values do.

use crate::logic::model::Value;
use std::ops::{Bound, Range};
use std::rc::Rc;

/// For each key, the ranks that are wanted, or those that some rows have.
pub type Window = Vec<Range<u32>>;

pub struct Index {
    rows: Vec<Value>,
    /// For each key, its values in ascending order.
    values: Vec<Vec<Value>>,
    /// For each key, its rank in each row.
    ranks: Vec<Vec<u32>>,
    /// For each key, the hull of its ranks in the subtree at each row.
    hulls: Vec<Vec<Range<u32>>>,
}

fn root(subtree: &Range<usize>) -> usize {
    subtree.start.midpoint(subtree.end)
}

/// Fills in the hulls of a subtree, and returns its own.
fn gather_hulls(ranks: &[u32], hulls: &mut [Range<u32>], subtree: Range<usize>) -> Option<Range<u32>> {
    let middle = (!subtree.is_empty()).then(|| root(&subtree))?;
    let halves = [subtree.start..middle, middle + 1..subtree.end].map(|half| gather_hulls(ranks, hulls, half));
    let own = ranks[middle]..ranks[middle] + 1;
    hulls[middle] =
        halves.into_iter().flatten().fold(own, |all, half| all.start.min(half.start)..all.end.max(half.end));
    Some(hulls[middle].clone())
}

/// The different `cells` in ascending order, and the rank of each cell.
fn ranked(cells: Vec<Value>) -> (Vec<Value>, Vec<u32>) {
    let mut values = Vec::new();
    let mut ranks = vec![0; cells.len()];
    let mut cells: Vec<(Value, usize)> = cells.into_iter().zip(0..).collect();
    cells.sort_unstable_by(|one, other| one.0.cmp(&other.0));
    for (cell, row) in cells {
        if values.last() != Some(&cell) {
            values.push(cell);
        }
        ranks[row] = values.len() as u32 - 1;
    }
    (values, ranks)
}

impl Index {
    /// `keys` holds the value of each key in each of the `rows`. There is at least one key.
    pub fn new(rows: &[Value], keys: Vec<Vec<Value>>) -> Index {
        let (values, ranks): (Vec<_>, Vec<_>) = keys.into_iter().map(ranked).unzip();
        let mut order: Vec<usize> = (0..rows.len()).collect();
        ranks.iter().rev().for_each(|ranks| order.sort_by_key(|&row| ranks[row]));
        let ranks: Vec<Vec<u32>> = ranks.iter().map(|ranks| order.iter().map(|&row| ranks[row]).collect()).collect();
        let mut hulls = vec![vec![0..0; rows.len()]; ranks.len()];
        ranks.iter().zip(&mut hulls).for_each(|(ranks, hulls)| _ = gather_hulls(ranks, hulls, 0..rows.len()));
        Index { rows: order.into_iter().map(|row| rows[row].clone()).collect(), values, ranks, hulls }
    }

    /// The window that admits every row.
    pub fn whole(&self) -> Window {
        self.values.iter().map(|values| 0..values.len() as u32).collect()
    }

    /// Leaves in `window` only the values of `key` between the limits.
    pub fn narrow(&self, window: &mut Window, key: usize, [low, high]: [Bound<&Value>; 2]) {
        let below = |limit: &Value| self.values[key].partition_point(|value| value < limit) as u32;
        let up_to = |limit: &Value| self.values[key].partition_point(|value| value <= limit) as u32;
        let ranks = &mut window[key];
        match low {
            Bound::Included(limit) => ranks.start = ranks.start.max(below(limit)),
            Bound::Excluded(limit) => ranks.start = ranks.start.max(up_to(limit)),
            Bound::Unbounded => {}
        }
        match high {
            Bound::Included(limit) => ranks.end = ranks.end.min(up_to(limit)),
            Bound::Excluded(limit) => ranks.end = ranks.end.min(below(limit)),
            Bound::Unbounded => {}
        }
    }
}

/// The rows within a window, one by one.
#[derive(Clone)]
pub struct Matches {
    index: Rc<Index>,
    window: Window,
    subtrees: Vec<Range<usize>>,
    /// How many nodes it has looked at.
    pub visits: u64,
}

impl Matches {
    pub fn new(index: Rc<Index>, window: Window) -> Matches {
        let whole = (!window.iter().any(Range::is_empty)).then_some(0..index.rows.len());
        Matches { subtrees: whole.into_iter().collect(), index, window, visits: 0 }
    }

    /// How many rows have their first key within the window.
    pub fn most(&self) -> usize {
        let before = |rank: u32| self.index.ranks[0].partition_point(|&other| other < rank);
        before(self.window[0].end).saturating_sub(before(self.window[0].start))
    }
}

impl Iterator for Matches {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        while let Some(subtree) = self.subtrees.pop() {
            let middle = root(&subtree);
            let meets = |(hulls, wanted): (&Vec<Range<u32>>, &Range<u32>)| {
                hulls[middle].start < wanted.end && wanted.start < hulls[middle].end
            };
            if subtree.is_empty() || !self.index.hulls.iter().zip(&self.window).all(meets) {
                continue;
            }
            self.visits += 1;
            self.subtrees.extend([middle + 1..subtree.end, subtree.start..middle]);
            if self.index.ranks.iter().zip(&self.window).all(|(ranks, wanted)| wanted.contains(&ranks[middle])) {
                return Some(self.index.rows[middle].clone());
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::number::Number;
    use std::ops::RangeBounds;

    #[test]
    fn matches_are_the_rows_within_the_limits() {
        let mut found = 0;
        for seed in 0..500 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (width, length) = (random.usize(1..4), random.usize(..40));
            let mut number = || Value::from(Number::from(random.i64(0..9)));
            let rows = Vec::from_iter((0..length).map(|_| Value::tuple((0..width).map(|_| number()))));
            let ends = Vec::from_iter((0..width).map(|_| [number(), number()]));
            let mut limit = |end| [Bound::Included(end), Bound::Excluded(end), Bound::Unbounded][random.usize(..3)];
            let limits = Vec::from_iter(ends.iter().map(|ends| ends.each_ref().map(&mut limit)));
            let keys = (0..width).map(|key| rows.iter().map(|row| row.fields()[key].clone()).collect());
            let index = Rc::new(Index::new(&rows, keys.collect()));
            let mut window = index.whole();
            limits.iter().enumerate().for_each(|(key, &limits)| index.narrow(&mut window, key, limits));
            let is_within =
                |row: &Value| row.fields().iter().zip(&limits).all(|(cell, it)| (it[0], it[1]).contains(cell));
            let matches = Matches::new(index, window);
            let mut actual = Vec::from_iter(matches.clone());
            let mut expected = rows;
            expected.retain(is_within);
            actual.sort();
            expected.sort();
            assert!(actual == expected && actual.len() <= matches.most(), "{seed}");
            found += actual.len();
        }
        assert!(found > 500, "{found}");
    }
}
