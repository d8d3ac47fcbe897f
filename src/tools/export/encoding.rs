//! Which relations are written as standard arrays, and by which symbols.

use crate::base::collections::HashMap;
use crate::logic::term::{Op, SymbolId, TermId};

/// The pairs `(k, values[k])` for each `k` in the set `keys`.
#[derive(Clone, Copy)]
/// A function as two arrays: which keys it has, and its values.
pub struct Function {
    pub keys: TermId,
    pub values: TermId,
}

#[derive(Default)]
pub struct Encoding {
    /// The constants that are functions, and what is known of the other terms that were looked at.
    pub functions: HashMap<TermId, Option<Function>>,
    pub characteristic_arrays: HashMap<TermId, TermId>,
    /// For a symbol with tuples in its rank, one symbol for each leaf of its result.
    pub leaf_symbols: HashMap<SymbolId, Vec<Op>>,
    /// Each set that `rel.apply` or `set.choose` is used on, with the function that stands for that.
    pub choosers: Vec<(Op, TermId, Op)>,
}
