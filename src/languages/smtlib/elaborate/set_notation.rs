//! Whether a script means our `(Set T)`, which is finite, or Z3's, which is `(Array T Bool)`.
//!
//! A script that treats a set as an array, and uses no symbol of finite sets, means Z3's. Its terms are built from finite sets
//! at first. `finiteness` tells which answers on them hold for Z3's too, and for the others a session reads them as arrays.

/// For each notation, the least depth of a scope in which it was used.
#[derive(Clone, Copy, Default)]
pub struct SetNotation {
    pub of_arrays: Option<u64>,
    pub of_finite_sets: Option<u64>,
    /// Whether `(Set T)` is read as an array.
    pub reads_arrays: bool,
}

impl SetNotation {
    pub fn means_arrays(self) -> bool {
        self.of_arrays.is_some() && self.of_finite_sets.is_none()
    }

    /// Whether sets that mean arrays are read as finite.
    pub fn misreads_arrays(self) -> bool {
        self.means_arrays() && !self.reads_arrays
    }

    pub fn misreads_finite_sets(self) -> bool {
        self.reads_arrays && self.of_finite_sets.is_some()
    }

    /// Whether sets are finite for the rest of the script.
    pub fn is_settled(self) -> bool {
        self.of_finite_sets == Some(0) && !self.reads_arrays
    }

    /// What a session starts with when it reads the script again.
    pub fn other_reading(self) -> SetNotation {
        SetNotation { of_arrays: Some(0), of_finite_sets: None, reads_arrays: !self.reads_arrays }
    }

    pub fn note_array_operator(&mut self, depth: u64) {
        self.of_arrays.get_or_insert(depth);
    }

    /// Takes note of the built-in sort or symbol `name`.
    #[inline]
    pub fn note_name(&mut self, name: &str, depth: u64) {
        if matches!(name.get(..4), Some("set." | "rel." | "arr." | "map."))
            || matches!(name, "FiniteSet" | "Pow" | "Relation" | "bag.from_set" | "bag.to_set")
        {
            self.of_finite_sets.get_or_insert(depth);
        }
    }

    pub fn leave(&mut self, depth: u64) {
        self.of_arrays.take_if(|used| *used > depth);
        self.of_finite_sets.take_if(|used| *used > depth);
    }
}
