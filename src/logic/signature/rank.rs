//! The sorts that a built-in function takes, and how its arguments are grouped.

use crate::logic::term::SortId;

/// A sort, up to two parameters.
#[derive(Clone, Copy)]
pub enum Shape {
    Fixed(SortId),
    Parameter(usize),
    Set(&'static Shape),
    Bag(&'static Shape),
    Sequence(&'static Shape),
    Array(&'static Shape, &'static Shape),
    Pair(&'static Shape, &'static Shape),
}

#[derive(Clone, Copy)]
pub enum Rank {
    Exactly(&'static [Shape]),
    /// At least so many arguments, all of one sort of this shape.
    Many(usize, Shape, Grouping),
    /// At least so many arguments, all integers or all reals, and at most so many.
    Numbers(usize, usize, Grouping),
    /// At least so many arguments, all bit-vectors of one width, and at most so many.
    Words(usize, usize, Grouping),
    /// Elements, then a set.
    Insert,
    /// So many sets of tuples of any width.
    Relations(usize),
}

/// How many arguments become a term.
#[derive(Clone, Copy)]
pub enum Grouping {
    /// The operator takes them all.
    Flat,
    /// The operator takes them all, and a single argument stands for itself.
    Associative,
    Left,
    Right,
    /// The conjunction of the operator on each pair of neighbours.
    Chain,
    /// The conjunction of the operator on each pair of neighbours, turned round.
    ReversedChain,
}

pub const BOOL: Shape = Shape::Fixed(SortId::BOOL);
pub const INT: Shape = Shape::Fixed(SortId::INT);
pub const REAL: Shape = Shape::Fixed(SortId::REAL);
pub const A: Shape = Shape::Parameter(0);
pub const B: Shape = Shape::Parameter(1);
pub const SET: Shape = Shape::Set(&A);
pub const BAG: Shape = Shape::Bag(&A);
pub const SEQUENCE: Shape = Shape::Sequence(&A);
pub const STRING: Shape = Shape::Sequence(&Shape::Fixed(SortId::CHARACTER));
/// What a fold over a sequence applies.
pub const LEFT_STEP: Shape = Shape::Array(&B, &Shape::Array(&A, &B));
/// What a fold over a set or a bag applies.
pub const STEP: Shape = Shape::Array(&A, &Shape::Array(&B, &B));
pub const ARRAY: Shape = Shape::Array(&A, &B);
pub const PREDICATE: Shape = Shape::Array(&A, &BOOL);
pub const RELATION: Shape = Shape::Set(&Shape::Pair(&A, &B));
pub const INDEXED: Shape = Shape::Set(&Shape::Pair(&INT, &A));
/// No bound on the number of arguments.
pub const ANY: usize = usize::MAX;
