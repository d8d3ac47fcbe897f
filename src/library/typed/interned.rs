//! Hash-consing across threads, with reference counts.
//!
//! Invariant: of the live handles from one table, those with equal values share one allocation.

use crate::base::collections::hash_of;
use hashbrown::HashTable;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// A handle that compares and hashes by its number.
pub struct Interned<T>(Arc<(u64, T)>);

/// It holds no value alive. The entries of dead ones are swept out when it is full.
pub struct Table<T>(Mutex<Entries<T>>);

struct Entries<T> {
    by_hash: HashTable<(u64, Weak<(u64, T)>)>,
    next_id: u64,
}

impl<T: Eq + Hash> Table<T> {
    pub const fn new() -> Table<T> {
        Table(Mutex::new(Entries { by_hash: HashTable::new(), next_id: 0 }))
    }

    pub fn intern(&self, value: T) -> Interned<T> {
        let hash = hash_of(&value);
        let Entries { by_hash, next_id } = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let alike = by_hash.iter_hash(hash).filter(|entry| entry.0 == hash);
        if let Some(known) = alike.filter_map(|entry| entry.1.upgrade()).find(|known| known.1 == value) {
            return Interned(known);
        }
        *next_id += 1;
        let made = Arc::new((*next_id, value));
        // A value that is made and dropped in a loop takes the same entry each time.
        if let Some(dead) = by_hash.find_mut(hash, |entry| entry.0 == hash && entry.1.strong_count() == 0) {
            dead.1 = Arc::downgrade(&made);
            return Interned(made);
        }
        if by_hash.len() == by_hash.capacity() {
            by_hash.retain(|entry| entry.1.strong_count() > 0);
            by_hash.reserve(by_hash.len().max(1024), |entry| entry.0);
        }
        by_hash.insert_unique(hash, (hash, Arc::downgrade(&made)), |entry| entry.0);
        Interned(made)
    }
}

impl<T> Interned<T> {
    /// A number that no other value of its table has had.
    pub fn id(&self) -> u64 {
        self.0.0
    }

    /// The value, if this is its last handle.
    pub fn into_inner(self) -> Option<T> {
        Arc::into_inner(self.0).map(|(_, value)| value)
    }
}

impl<T> Deref for Interned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.1
    }
}

impl<T> Clone for Interned<T> {
    fn clone(&self) -> Self {
        Interned(self.0.clone())
    }
}

impl<T> PartialEq for Interned<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Interned<T> {}

impl<T> Hash for Interned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}
