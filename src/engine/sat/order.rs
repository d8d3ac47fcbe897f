//! The VSIDS order of decisions: the most active variable first, where conflicts add to activity.
//!
//! Most variables of a large problem meet no conflict. While the newest are favoured, those wait outside the heap.
//!
//! Invariant: every unassigned variable is in the heap or among those that wait, unless it is passive. Assigned ones
//! leave lazily.

use super::Var;
use crate::base::tuning::tuning;

/// Three positions outside the heap: for now, until the variable is first bumped, and until it is admitted.
const ABSENT: u32 = u32::MAX;
const UNTOUCHED: u32 = ABSENT - 1;
const PASSIVE: u32 = ABSENT - 2;
const RESCALE_ABOVE: f64 = 1e100;

/// A set of variables, with a bit for each.
#[derive(Default)]
struct Waiting {
    words: Vec<u64>,
    /// The words from here on are empty.
    end: usize,
}

impl Waiting {
    #[inline]
    fn insert(&mut self, var: Var) {
        self.words[var.index() / 64] |= 1 << (var.index() % 64);
        self.end = self.end.max(var.index() / 64 + 1);
    }

    /// Returns whether it was there.
    fn remove(&mut self, var: Var) -> bool {
        let (word, bit) = (&mut self.words[var.index() / 64], 1 << (var.index() % 64));
        std::mem::replace(word, *word & !bit) & bit != 0
    }

    fn pop_newest(&mut self) -> Option<Var> {
        self.end = self.words[..self.end].iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let last = self.end.checked_sub(1)?;
        let bit = self.words[last].ilog2();
        self.words[last] ^= 1 << bit;
        Some(Var::new(64 * last + bit as usize))
    }
}

pub struct Order {
    /// Whether the newer of two equally active variables comes first. That puts a gate before its inputs.
    pub favours_newest: bool,
    waiting: Waiting,
    heap: Vec<(f64, Var)>,
    positions: Vec<u32>,
    activities: Vec<f64>,
    increment: f64,
}

impl Default for Order {
    fn default() -> Order {
        Order {
            favours_newest: true,
            waiting: Waiting::default(),
            heap: Vec::new(),
            positions: Vec::new(),
            activities: Vec::new(),
            increment: 1.0,
        }
    }
}

impl Order {
    /// Makes room for a passive variable.
    pub fn grow(&mut self, activity: f64) {
        self.positions.push(PASSIVE);
        self.activities.push(activity);
        self.waiting.words.resize(self.positions.len().div_ceil(64), 0);
    }

    pub fn admit(&mut self, var: Var) {
        if self.positions[var] == PASSIVE {
            self.positions[var] = if self.favours_newest && self.activities[var] == 0.0 { UNTOUCHED } else { ABSENT };
            self.insert(var);
        }
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.positions[var] == ABSENT {
            self.heap.push((self.activities[var], var));
            self.sift_up(self.heap.len() - 1);
        } else if self.positions[var] == UNTOUCHED {
            self.waiting.insert(var);
        }
    }

    /// The next variable, which may have a value.
    #[inline]
    pub fn pop(&mut self) -> Option<Var> {
        if self.highest_activity() > 0.0 {
            self.pop_heap()
        } else {
            self.waiting.pop_newest().or_else(|| self.pop_heap())
        }
    }

    fn pop_heap(&mut self) -> Option<Var> {
        let last = self.heap.pop()?;
        let top = self.heap.first().map_or(last.1, |entry| entry.1);
        self.positions[top] = ABSENT;
        if !self.heap.is_empty() {
            self.sift_down(last);
        }
        Some(top)
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.activities[var]
    }

    pub fn highest_activity(&self) -> f64 {
        self.heap.first().map_or(0.0, |entry| entry.0)
    }

    pub fn bump(&mut self, var: Var) {
        self.activities[var] += self.increment;
        if self.positions[var] < PASSIVE {
            let position = self.positions[var] as usize;
            self.heap[position].0 = self.activities[var];
            self.sift_up(position);
        } else if self.positions[var] == UNTOUCHED {
            self.positions[var] = ABSENT;
            if self.waiting.remove(var) {
                self.insert(var);
            }
        }
    }

    pub fn decay(&mut self) {
        self.increment /= tuning().activity_decay;
        if self.increment > RESCALE_ABOVE {
            self.increment /= RESCALE_ABOVE;
            let in_heap = self.heap.iter_mut().map(|entry| &mut entry.0);
            self.activities.iter_mut().chain(in_heap).for_each(|activity| *activity /= RESCALE_ABOVE);
        }
    }

    #[inline]
    fn precedes(&self, left: (f64, Var), right: (f64, Var)) -> bool {
        left.0 > right.0 || (left.0 == right.0 && self.favours_newest && left.1 > right.1)
    }

    #[inline]
    fn place(&mut self, position: usize, entry: (f64, Var)) {
        self.heap[position] = entry;
        self.positions[entry.1] = position as u32;
    }

    fn sift_up(&mut self, mut position: usize) {
        let entry = self.heap[position];
        while position > 0 && self.precedes(entry, self.heap[(position - 1) / 2]) {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, entry);
    }

    /// Puts `entry` where it belongs, in place of the top.
    fn sift_down(&mut self, entry: (f64, Var)) {
        let mut position = 0;
        while let Some(&left) = self.heap.get(2 * position + 1) {
            let right_first = self.heap.get(2 * position + 2).is_some_and(|&right| self.precedes(right, left));
            let child = 2 * position + 1 + usize::from(right_first);
            if !self.precedes(self.heap[child], entry) {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, entry);
    }
}
