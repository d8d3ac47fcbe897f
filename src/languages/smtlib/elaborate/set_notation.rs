//! Whether a script means our `(Set T)`, which is finite, or Z3's, which is `(Array T Bool)`.
//!
//! A script that treats a set as an array, and uses no symbol of finite sets, means Z3's. Either way its terms are
//! built from finite sets, and `finiteness` tells which answers on them hold for Z3's too.

/// For each notation, the least depth of a scope in which it was used.
#[derive(Clone, Copy, Default)]
pub struct SetNotation {
    pub of_arrays: Option<u64>,
    pub of_finite_sets: Option<u64>,
}

impl SetNotation {
    pub fn means_arrays(self) -> bool {
        self.of_arrays.is_some() && self.of_finite_sets.is_none()
    }

    pub fn note_array_operator(&mut self, depth: u64) {
        self.of_arrays.get_or_insert(depth);
    }

    /// Takes note of the built-in sort or symbol `name`.
    #[inline]
    pub fn note_name(&mut self, name: &str, depth: u64) {
        if matches!(name.get(..4), Some("set." | "rel." | "arr." | "map."))
            || matches!(name, "FiniteSet" | "Relation" | "bag.from_set" | "bag.to_set")
        {
            self.of_finite_sets.get_or_insert(depth);
        }
    }

    pub fn leave(&mut self, depth: u64) {
        self.of_arrays.take_if(|used| *used > depth);
        self.of_finite_sets.take_if(|used| *used > depth);
    }
}
