//! Containers with a fixed hasher, so that the same input gives the same run, and typed ids.

use std::cell::Cell;

pub type HashMap<K, V> = hashbrown::HashMap<K, V, rustc_hash::FxBuildHasher>;
pub type HashSet<T> = hashbrown::HashSet<T, rustc_hash::FxBuildHasher>;

/// The fixed hash of a value.
pub fn hash_of(value: impl std::hash::Hash) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, value)
}

/// Runs `work` on more stack if little is left. Terms are walked with explicit stacks; the
/// functions that follow the nesting of binders, sorts and values call themselves through this.
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    /// The outer calls do not ask how much is left, since the first question reads the process's memory map.
    const UNCHECKED_DEPTH: u32 = 4;
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
    let depth = DEPTH.replace(DEPTH.get() + 1);
    let result = if depth < UNCHECKED_DEPTH { work() } else { stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, work) };
    DEPTH.set(depth);
    result
}

/// Declares a 32-bit index type that indexes vectors directly.
macro_rules! typed_id {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}
pub(crate) use typed_id;

/// A partition of `0..n`, for one-off grouping. It has no undo.
#[derive(Default)]
pub struct Partition {
    parents: Vec<usize>,
}

impl Partition {
    /// The least member of the part of `item`.
    pub fn find(&mut self, mut item: usize) -> usize {
        let known = self.parents.len();
        self.parents.extend(known..=item);
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    pub fn join(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        self.parents[left.max(right)] = left.min(right);
    }
}

/// The strongly connected components of a graph, each after those that it reaches, by Kosaraju's method.
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    (0..successors.len()).for_each(|from| successors[from].iter().for_each(|&to| predecessors[to].push(from)));
    let finish_order = |edges: &[Vec<usize>], start: usize, seen: &mut [bool]| {
        let mut pending = vec![(start, false)];
        let mut finished = Vec::new();
        while let Some((node, is_expanded)) = pending.pop() {
            if is_expanded {
                finished.push(node);
            } else if !std::mem::replace(&mut seen[node], true) {
                pending.push((node, true));
                pending.extend(edges[node].iter().map(|&next| (next, false)));
            }
        }
        finished
    };
    let mut seen = vec![false; successors.len()];
    let order: Vec<usize> =
        (0..successors.len()).flat_map(|node| finish_order(&predecessors, node, &mut seen)).collect();
    seen.fill(false);
    order
        .into_iter()
        .rev()
        .map(|node| finish_order(successors, node, &mut seen))
        .filter(|part| !part.is_empty())
        .collect()
}
