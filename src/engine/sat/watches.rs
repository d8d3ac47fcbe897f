//! For each literal, the clauses to visit when it becomes false. The lists share one vector, since most are too short
//! to be worth an allocation.
//!
//! Invariant: a list has a block of its own, whose size is zero or a power of two. It moves only when it is added to.

use super::{ClauseRef, Lit};
use std::ops::Range;

/// Stands for the clause in the watches of a clause of two, which lives in them alone.
pub const BINARY: ClauseRef = ClauseRef::new(u32::MAX as usize);

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause: if it is true, the clause need not be read.
    pub blocker: Lit,
    pub clause: ClauseRef,
}

#[derive(Clone, Copy, Default)]
struct List {
    start: u32,
    length: u32,
    capacity: u32,
}

#[derive(Default)]
pub struct Watches {
    lists: Vec<List>,
    pub pool: Vec<Watch>,
    /// The starts of the blocks that lists have outgrown, by the logarithm of their size.
    vacant: [Vec<u32>; 32],
}

impl Watches {
    /// Makes room for the literals of a new variable.
    pub fn grow(&mut self) {
        self.lists.extend([List::default(); 2]);
    }

    /// Where the watches of `literal` are in the pool.
    #[inline]
    pub fn positions(&self, literal: Lit) -> Range<usize> {
        let list = self.lists[literal];
        list.start as usize..(list.start + list.length) as usize
    }

    /// Drops the watches of `literal` from the position `end` on.
    #[inline]
    pub fn cut(&mut self, literal: Lit, end: usize) {
        let list = &mut self.lists[literal];
        list.length = end as u32 - list.start;
    }

    #[inline]
    pub fn push(&mut self, literal: Lit, watch: Watch) {
        if self.lists[literal].length == self.lists[literal].capacity {
            self.relocate(literal, watch);
        }
        let list = &mut self.lists[literal];
        self.pool[(list.start + list.length) as usize] = watch;
        list.length += 1;
    }

    /// Moves a list to a block of twice the size.
    #[inline(never)]
    fn relocate(&mut self, literal: Lit, filler: Watch) {
        let old = self.lists[literal];
        let positions = self.positions(literal);
        let capacity = 2 * old.capacity.max(1);
        let start = self.vacant[capacity.ilog2() as usize].pop().unwrap_or_else(|| {
            self.pool.resize(self.pool.len() + capacity as usize, filler);
            self.pool.len() as u32 - capacity
        });
        if old.capacity > 0 {
            self.pool.copy_within(positions, start as usize);
            self.vacant[old.capacity.ilog2() as usize].push(old.start);
        }
        self.lists[literal] = List { start, capacity, ..old };
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Watch) -> bool) {
        for literal in (0..self.lists.len()).map(Lit::new) {
            let mut end = self.positions(literal).start;
            for position in self.positions(literal) {
                self.pool[end] = self.pool[position];
                end += usize::from(is_kept(&self.pool[end]));
            }
            self.cut(literal, end);
        }
    }
}
