//! Tables of names that follow `push` and `pop`.
//!
//! Invariant: the trail lists every binding in force, oldest first, with the one that it hides.

use crate::collections::HashMap;
use std::rc::Rc;

struct Binding<T> {
    name: Rc<str>,
    hidden: Option<T>,
    /// How many scopes must stay open for it to last.
    depth: u64,
}

pub struct Names<T> {
    meanings: HashMap<Rc<str>, T>,
    trail: Vec<Binding<T>>,
}

impl<T> Default for Names<T> {
    fn default() -> Names<T> {
        Names { meanings: HashMap::default(), trail: Vec::new() }
    }
}

impl<T> Names<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.meanings.get(name)
    }

    pub fn bind(&mut self, name: &str, meaning: T, depth: u64) {
        let name: Rc<str> = name.into();
        let hidden = self.meanings.insert(name.clone(), meaning);
        self.trail.push(Binding { name, hidden, depth });
    }

    /// Each name with its meaning, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        let first = self.trail.iter().filter(|binding| binding.hidden.is_none());
        first.map(|binding| (&*binding.name, &self.meanings[&binding.name]))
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
        for binding in self.trail.drain(count..).rev() {
            match binding.hidden {
                Some(hidden) => self.meanings.insert(binding.name, hidden),
                None => self.meanings.remove(&binding.name),
            };
        }
    }

    /// Undoes the bindings that need more than `depth` scopes.
    pub fn leave(&mut self, depth: u64) {
        self.truncate(self.trail.partition_point(|binding| binding.depth <= depth));
    }
}
