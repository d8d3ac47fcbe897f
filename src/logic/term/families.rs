//! The operators of bags, sequences and bit-vectors, and the sorts of their results.

use super::{NumberId, SortId, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BagOp {
    Empty,
    /// `[element, count]`.
    Make,
    UnionMax,
    UnionDisjoint,
    InterMin,
    Subtract,
    Remove,
    /// `[function, bag]`, like `Map`.
    Filter,
    Map,
    /// `[function, start, bag]`.
    Fold,
    FromSet,
    OfArray,
    OfSequence,
    ToSet,
    Count,
    Subbag,
    Card,
    Choose,
    /// Internal. `[bag, element]`: the count, or one if that is zero.
    Multiplicity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SeqOp {
    Empty,
    Unit,
    /// Two arguments or more.
    Concat,
    Extract,
    Update,
    Reverse,
    Replace,
    /// `[function, length]`.
    Tabulate,
    Length,
    Nth,
    Contains,
    PrefixOf,
    SuffixOf,
    IndexOf,
    /// `[function, sequence]`, like `Filter`.
    Map,
    Filter,
    /// `[function, start, sequence]`. The function takes the accumulator first.
    Fold,
    ToSet,
    /// Internal. `[function, sequence, count]`: the sum of the function over the items with an index below the count.
    PrefixSum,
    /// Internal. `[mask, j]`: the index of the true item that has `j` true ones before it. It is zero for a negative `j`,
    /// and the length if there is no such item.
    Position,
    /// Internal. `[character]`.
    Code,
    ToCode,
    ToInt,
    FromInt,
    /// The lexicographic order of two strings.
    Less,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BitsOp {
    /// A bit-vector or a character.
    Literal(NumberId),
    Not,
    Neg,
    /// Two arguments, like all down to `Below`.
    And,
    Or,
    Xor,
    Add,
    Mul,
    Udiv,
    Urem,
    Shl,
    Lshr,
    Ashr,
    /// With the width of the result.
    Concat(u32),
    /// Unsigned and strict.
    Below,
    /// The highest and the lowest bit that stay.
    Extract(u16, u16),
    ToNatural,
    FromInteger(u32),
    /// Internal. Whether this bit is set.
    Bit(u32),
}

impl BagOp {
    pub(super) fn result_sort(self, terms: &mut Terms, arguments: &[TermId]) -> SortId {
        use BagOp::*;
        let first = terms.sort(arguments[0]);
        let part = |index: usize| terms.sorts[first].arguments[index];
        match self {
            Empty => unreachable!("an empty bag carries its own sort"),
            UnionMax | UnionDisjoint | InterMin | Subtract | Remove => first,
            Filter | Fold => terms.sort(arguments[1]),
            Make => terms.sorts.bag(first),
            Map => terms.sorts.bag(part(1)),
            FromSet | OfSequence => terms.sorts.bag(part(0)),
            OfArray => terms.sorts.bag(terms.sorts.columns(first)[1]),
            ToSet => terms.sorts.set(part(0)),
            Choose => part(0),
            Count | Card | Multiplicity => SortId::INT,
            Subbag => SortId::BOOL,
        }
    }
}

impl SeqOp {
    pub(super) fn result_sort(self, terms: &mut Terms, arguments: &[TermId]) -> SortId {
        use SeqOp::*;
        let first = terms.sort(arguments[0]);
        match self {
            Empty => unreachable!("an empty sequence carries its own sort"),
            Concat | Extract | Update | Reverse | Replace => first,
            Unit => terms.sorts.sequence(first),
            Tabulate | Map => terms.sorts.sequence(terms.sorts[first].arguments[1]),
            Nth => terms.sorts[first].arguments[0],
            Filter | Fold => terms.sort(arguments[1]),
            ToSet => terms.sorts.set(terms.sorts[first].arguments[0]),
            PrefixSum => terms.sorts[first].arguments[1],
            FromInt => terms.sorts.sequence(SortId::CHARACTER),
            Length | IndexOf | Position | Code | ToCode | ToInt => SortId::INT,
            Contains | PrefixOf | SuffixOf | Less => SortId::BOOL,
        }
    }
}

impl BitsOp {
    pub(super) fn result_sort(self, terms: &mut Terms, arguments: &[TermId]) -> SortId {
        use BitsOp::*;
        match self {
            Literal(_) => unreachable!("a literal carries its own sort"),
            Not | Neg | And | Or | Xor | Add | Mul | Udiv | Urem | Shl | Lshr | Ashr => terms.sort(arguments[0]),
            Concat(width) | FromInteger(width) => terms.sorts.bit_vector(width),
            Extract(high, low) => terms.sorts.bit_vector(u32::from(high - low) + 1),
            Below | Bit(_) => SortId::BOOL,
            ToNatural => SortId::INT,
        }
    }
}
