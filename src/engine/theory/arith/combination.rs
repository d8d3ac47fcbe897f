//! Model-based theory combination of equality and arithmetic, after de Moura and Bjørner.
//!
//! They agree once equal nodes have equal values, and a function has one result on arguments with
//! equal values. Only an equality on which they disagree becomes known to both: one of arguments as an
//! atom for the search to decide, and one of results as an interface equality that is only implied.

use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Snapshot};
use crate::logic::model::table_key;
use crate::logic::term::{SortId, TermId};

/// The golden ratio's part of 2^32. Its multiples spread evenly, however many are taken.
const GOLDEN_STEP: u32 = 0x9E37_79B9;

#[derive(Default)]
pub struct Combination {
    /// How many numerals each argument has met.
    visits: HashMap<TermId, u32>,
}

impl Combination {
    pub fn refine(&mut self, context: &mut Context, snapshot: &Snapshot) {
        let mut arguments = Vec::new();
        let mut results = snapshot.disagreements.clone();
        for &(left, right) in &snapshot.collisions {
            let terms = context.terms();
            results.push((left, right));
            for (place, (&one, &other)) in terms.arguments(left).iter().zip(terms.arguments(right)).enumerate() {
                if terms.sort(one) == SortId::BOOL || context.root(one) == context.root(other) {
                    continue;
                }
                arguments.push((one, other));
                let (read, index) = match (terms.as_number(one), terms.as_number(other)) {
                    (None, Some(_)) => (left, one),
                    (Some(_), None) => (right, other),
                    _ => continue,
                };
                for cell in self.look_ahead(context, snapshot, read, place) {
                    arguments.push((index, terms.arguments(cell)[place]));
                    results.push((read, cell));
                }
            }
        }
        arguments.into_iter().for_each(|(one, other)| context.split_equality(one.max(other), one.min(other)));
        results.retain(|pair| context.terms().sort(pair.0).is_numeric());
        results.into_iter().for_each(|(one, other)| context.share_equality(one, other));
    }

    /// An unknown index into a table of fixed cells would meet them one in each round, and in their
    /// order. So on its k-th visit it is paired with k more cells, from all over the table.
    fn look_ahead(&mut self, context: &Context, snapshot: &Snapshot, read: TermId, place: usize) -> Vec<TermId> {
        let terms = context.terms();
        let arguments = context.terms().arguments(read);
        let visits = self.visits.entry(arguments[place]).or_default();
        *visits += 1;
        if *visits < tuning().table_visits {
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
        chosen.copied().collect()
    }
}
