//! The operators of terms, and the sorts of their results. Arguments come in the order of the SMT-LIB
//! symbol. All else about an operator is in its entry of the signature.

use super::{BagOp, BitsOp, NumberId, SeqOp, SortId, SymbolId, TermId, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
// A tag of its own is quicker to read than one that is shared with the families.
#[repr(u8)]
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
    /// `[formula]`, which it equals. `(labels)` lists the symbol's name if the formula is needed with this truth.
    Label(SymbolId, bool),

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
    /// Internal. `[variables..., body, call]`: the call, which is on those variables, always equals the body.
    Definition(u32),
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
    /// Internal. The member that a fold takes last.
    SetPick,
    SetMin,
    SetMax,
    /// `[function, set]`.
    SetSum,
    /// `[function, start, set]`.
    SetFold,
    SetPowerset,

    /// `[array of Booleans]`, like the next two.
    PowFinite,
    /// The finite set of the members, which is empty if they are infinitely many.
    PowMembers,
    PowChoose,
    /// Internal. `[operands]`: the result, of this sort, where the signature gives a partial operator none.
    Unspecified(Partial, SortId),

    RelClosure,
    /// Internal. The same, as a set that no operator builds.
    RelPaths,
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

    Bag(BagOp),
    Seq(SeqOp),
    Bits(BitsOp),

    /// Internal. `[set, leaves...]`: membership in a set that no operator builds, with the
    /// element's tuples flattened.
    Holds,
    /// Internal. `[variables..., body]`: how many tuples satisfy the body. They are finitely many.
    Count(u32),
    /// Internal. `[variables..., body, weight]`: the sum of the weights of those tuples.
    Total(u32),
}

/// The operator whose result an `Op::Unspecified` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Partial {
    Card,
    Sum,
    Fold,
    Min,
    Max,
    Apply,
}

impl Op {
    /// How many leading arguments are variables that this operator binds.
    pub fn bound_count(self) -> usize {
        match self {
            Op::Forall(count) | Op::Exists(count) | Op::Count(count) | Op::Total(count) | Op::Definition(count) => {
                count as usize
            }
            Op::Lambda => 1,
            _ => 0,
        }
    }

    pub(super) fn result_sort(self, terms: &mut Terms, arguments: &[TermId]) -> SortId {
        use Op::*;
        let sort = |position: usize| terms.sort(arguments[position]);
        let part = |position: usize, index: usize| terms.sorts[sort(position)].arguments[index];
        let columns = |position: usize| terms.sorts.columns(sort(position)).to_vec();
        match self {
            Apply(symbol) => terms.symbol(symbol).result,
            Bag(op) => op.result_sort(terms, arguments),
            Seq(op) => op.result_sort(terms, arguments),
            Bits(op) => op.result_sort(terms, arguments),
            Add | Multiply | Subtract | Abs | Store | SetUnion | SetInter | SetMinus | SetComplement | RelRres
            | RelRares | RelOverride | ArrConcat | MapPut | MapRemove | RelClosure | RelPaths => sort(0),
            Ite | SetFold | SetFilter | RelDres | RelDares => sort(1),
            SetInsert | Total(_) => sort(arguments.len() - 1),
            Div | Mod | ToInt | SetCard | Count(_) => SortId::INT,
            Divide | ToReal => SortId::REAL,
            Select | SetSum => part(0, 1),
            SetChoose | SetPick | SetMin | SetMax | PowChoose => part(0, 0),
            PowMembers => terms.sorts.set(part(0, 0)),
            Unspecified(_, result) => result,
            RelApply => columns(0)[1],
            Field(constructor, field) => {
                terms.sorts[sort(0)].constructors[constructor as usize].fields[field as usize].1
            }
            Construct(_) => terms.sorts.tuple(&(0..arguments.len()).map(sort).collect::<Vec<_>>()),
            Lambda => terms.sorts.array(sort(0), sort(1)),
            SetSingleton | SetPowerset => terms.sorts.set(sort(0)),
            SetRange => terms.sorts.set(SortId::INT),
            SetMap => terms.sorts.set(part(0, 1)),
            RelDom => terms.sorts.set(columns(0)[0]),
            RelRan => terms.sorts.set(columns(0)[1]),
            RelTranspose => terms.sorts.relation(&columns(0).into_iter().rev().collect::<Vec<_>>()),
            RelProduct => terms.sorts.relation(&[columns(0), columns(1)].concat()),
            RelJoin => {
                let (left, right) = (columns(0), columns(1));
                terms.sorts.relation(&[&left[..left.len() - 1], &right[1..]].concat())
            }
            Number(_) | Variable(_) | Abstract | ConstArray | SetEmpty | SetUniverse => {
                unreachable!("{self:?} carries its own sort")
            }
            True | False | Not | And | Or | Implies | Xor | Equal | Distinct | LessEqual | Less | IsInt | Test(_)
            | Label(..) | Forall(_) | Exists(_) | Definition(_) | Pattern | SetMember | SetSubset | SetDisjoint
            | SetIsEmpty | SetIsSingleton | SetAll | SetSome | RelPfun | RelIpfun | ArrIsArray | ArrGet | ArrUpd
            | ArrSorted | Holds | PowFinite => SortId::BOOL,
        }
    }
}
