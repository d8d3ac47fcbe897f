//! The operators of terms. Arguments come in the order of the SMT-LIB symbol.

use super::{NumberId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    True,
    False,
    Number(NumberId),
    /// A declared constant or function.
    Apply(SymbolId),
    Variable(u32),
    /// `[index]`: the element of a declared sort that a model numbers so. It is injective.
    Abstract,

    Not,
    /// Any number of arguments, like `Or`.
    And,
    Or,
    /// Two arguments, like `Xor` and `Equal`.
    Implies,
    Xor,
    Equal,
    /// Two arguments or more.
    Distinct,
    Ite,

    /// One argument or more, all of the result's sort, like `Multiply`.
    Add,
    Multiply,
    /// The first argument less the others; with one argument, its opposite.
    Subtract,
    /// Division of two reals.
    Divide,
    Div,
    Mod,
    Abs,
    /// Two arguments of one sort, like `Less`.
    LessEqual,
    Less,
    ToReal,
    ToInt,
    IsInt,

    Select,
    Store,
    /// `[value]`.
    ConstArray,

    /// The constructor at this position of the result's sort. A tuple is `Construct(0)`.
    Construct(u32),
    /// A selector: the position of the constructor, then of the field.
    Field(u32, u32),
    Test(u32),

    /// `[variables..., body, patterns...]`, with this many variables, like `Exists`.
    Forall(u32),
    Exists(u32),
    /// One trigger of a quantifier: the terms that must all match.
    Pattern,
    /// `[variable, body]`. Its sort is an array sort.
    Lambda,

    SetEmpty,
    SetUniverse,
    SetSingleton,
    /// `[elements..., set]`.
    SetInsert,
    /// Two arguments or more, like `SetInter`.
    SetUnion,
    SetInter,
    SetMinus,
    SetComplement,
    SetMember,
    SetSubset,
    SetDisjoint,
    SetCard,
    SetIsEmpty,
    SetIsSingleton,
    SetRange,
    /// `[function, set]`, like the next three. The function is any term of an array sort.
    SetAll,
    SetSome,
    SetFilter,
    SetMap,
    SetChoose,

    RelPfun,
    RelIpfun,
    RelDres,
    RelDares,
    RelRres,
    RelRares,
    RelDom,
    RelRan,
    RelApply,
    RelOverride,
    RelTranspose,
    RelJoin,
    RelProduct,
    ArrIsArray,
    ArrGet,
    ArrUpd,
    ArrSorted,
    ArrConcat,
    MapPut,
    MapRemove,

    /// Internal. `[set, leaves...]`: membership in a set that no operator builds, with the
    /// element's tuples flattened.
    Holds,
    /// Internal. `[variables..., body]`: how many tuples satisfy the body. They are finitely many.
    Count(u32),
}

impl Op {
    /// How many leading arguments are variables that this operator binds.
    pub fn bound_count(self) -> usize {
        match self {
            Op::Forall(count) | Op::Exists(count) | Op::Count(count) => count as usize,
            Op::Lambda => 1,
            _ => 0,
        }
    }

    /// Whether this operator builds a set whose members its arguments determine.
    pub fn builds_set(self) -> bool {
        use Op::*;
        matches!(
            self,
            SetEmpty
                | SetSingleton
                | SetInsert
                | SetUnion
                | SetInter
                | SetMinus
                | SetComplement
                | SetRange
                | SetFilter
                | SetMap
                | RelDres
                | RelDares
                | RelRres
                | RelRares
                | RelDom
                | RelRan
                | RelOverride
                | RelTranspose
                | RelJoin
                | RelProduct
                | ArrConcat
                | MapPut
                | MapRemove
        )
    }
}
