//! Combining equality and arithmetic by comparing their models, after de Moura and Bjørner.
//!
//! They agree once equal nodes have equal values, and a function has one result on arguments with
//! equal values. Only an equality on which they disagree becomes an atom that both see.

use super::context::{Context, Snapshot};
use crate::collections::HashMap;
use crate::model::table_key;
use crate::term::{SortId, TermId};

/// An argument is taken to look up a table once it has met this many of its numerals.
const FEWEST_VISITS: u32 = 4;
/// The golden ratio's part of 2^32. Its multiples spread evenly, however many are taken.
const GOLDEN_STEP: u32 = 0x9E37_79B9;

#[derive(Default)]
pub struct Combination {
    /// How many numerals each argument has met.
    visits: HashMap<TermId, u32>,
}

impl Combination {
    pub fn refine(&mut self, context: &mut Context, snapshot: &Snapshot) {
        let mut pairs = snapshot.disagreements.clone();
        for &(left, right) in &snapshot.collisions {
            let terms = context.terms();
            for (place, (&one, &other)) in terms.arguments(left).iter().zip(terms.arguments(right)).enumerate() {
                if terms.sort(one) == SortId::BOOL || context.root(one) == context.root(other) {
                    continue;
                }
                pairs.push((one, other));
                match (terms.as_number(one), terms.as_number(other)) {
                    (None, Some(_)) => pairs.extend(self.look_ahead(context, snapshot, left, place)),
                    (Some(_), None) => pairs.extend(self.look_ahead(context, snapshot, right, place)),
                    _ => {}
                }
            }
        }
        for (one, other) in pairs {
            compare(context, one.max(other), one.min(other));
        }
    }

    /// An unknown index into a table of fixed cells would meet them one in each round, and in their
    /// order. So on its k-th visit it is paired with k more, from all over the table.
    fn look_ahead(
        &mut self,
        context: &Context,
        snapshot: &Snapshot,
        read: TermId,
        place: usize,
    ) -> Vec<(TermId, TermId)> {
        let (terms, arguments) = (context.terms(), context.terms().arguments(read));
        let visits = self.visits.entry(arguments[place]).or_default();
        *visits += 1;
        if *visits < FEWEST_VISITS {
            return Vec::new();
        }
        let is_fixed_cell = |cell: &TermId| {
            let fits = |(at, (&its, &own)): (usize, (&TermId, &TermId))| {
                if at == place { terms.as_number(its).is_some() } else { snapshot.class(its) == snapshot.class(own) }
            };
            let parts = terms.arguments(*cell);
            parts.len() == arguments.len() && parts.iter().zip(arguments).enumerate().all(fits)
        };
        let cells: Vec<TermId> =
            snapshot.applications(table_key(terms, read)).iter().copied().filter(is_fixed_cell).collect();
        let first = visits.wrapping_mul(*visits - 1) / 2;
        let spread =
            |turn: u32| (u64::from(first.wrapping_add(turn).wrapping_mul(GOLDEN_STEP)) * cells.len() as u64) >> 32;
        let chosen = (0..*visits).filter_map(|turn| cells.get(spread(turn) as usize));
        chosen.map(|&cell| (arguments[place], terms.arguments(cell)[place])).collect()
    }
}

/// Makes the search decide whether a relevant term is equal to another.
pub fn compare(context: &mut Context, one: TermId, other: TermId) {
    context.generation = context.generation_of(one).max(context.generation_of(other));
    let equality = context.linked_equality(one, other);
    context.mention(one, equality, Some(true));
}
