//! Tables of names that follow `push` and `pop`.
//!
//! Invariant: the trail lists every binding in force, oldest first. The table has the latest one of each name.

use crate::base::collections::hash_of;
use hashbrown::HashTable;

struct Binding<T> {
    name: Box<str>,
    hash: u64,
    meaning: T,
    /// The position of the binding that it hides.
    hidden: Option<u32>,
    /// How many scopes must stay open for it to last.
    depth: u64,
}

pub struct Names<T> {
    latest: HashTable<u32>,
    trail: Vec<Binding<T>>,
}

impl<T> Default for Names<T> {
    fn default() -> Names<T> {
        Names { latest: HashTable::new(), trail: Vec::new() }
    }
}

impl<T> Names<T> {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&T> {
        let &position = self.latest.find(hash_of(name), |&position| *self.trail[position as usize].name == *name)?;
        Some(&self.trail[position as usize].meaning)
    }

    pub fn bind(&mut self, name: &str, meaning: T, depth: u64) {
        let hash = hash_of(name);
        let next = self.trail.len() as u32;
        let at = |position: &u32| &self.trail[*position as usize];
        let entry = self.latest.entry(hash, |position| *at(position).name == *name, |position| at(position).hash);
        let old = std::mem::replace(entry.or_insert(next).get_mut(), next);
        self.trail.push(Binding { name: name.into(), hash, meaning, hidden: (old != next).then_some(old), depth });
    }

    /// Each name with its meaning, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        let first = self.trail.iter().filter(|binding| binding.hidden.is_none());
        first.filter_map(|binding| Some((&*binding.name, self.get(&binding.name)?)))
    }

    /// The names that a slip is compared with: the latest ones, so that many errors stay cheap.
    pub fn recent(&self) -> impl Iterator<Item = &str> {
        self.trail.iter().rev().take(1000).map(|binding| &*binding.name)
    }

    pub fn count(&self) -> usize {
        self.trail.len()
    }

    /// Undoes all but the first `count` bindings.
    pub fn truncate(&mut self, count: usize) {
        for (offset, binding) in self.trail.drain(count..).enumerate().rev() {
            let entry = self.latest.find_entry(binding.hash, |&position| position as usize == count + offset);
            entry.into_iter().for_each(|entry| match binding.hidden {
                Some(hidden) => *entry.into_mut() = hidden,
                None => _ = entry.remove(),
            });
        }
    }

    /// Undoes the bindings that need more than `depth` scopes.
    pub fn leave(&mut self, depth: u64) {
        self.truncate(self.trail.partition_point(|binding| binding.depth <= depth));
    }
}
