//! The signature: one file for each theory, and one entry for each operator, with its names, its ranks,
//! its lowering and its evaluation.
//!
//! Invariant: the table below has no wildcard, so an operator without an entry does not compile. An
//! entry's lowering and its evaluation share no code, so each is a check on the other.

/// Makes `entry` for an enum of operators, and `PLAIN`: the operators that a name can stand for.
macro_rules! table {
    ($ops:ident; plain { $($op:ident => $entry:path,)* } indexed { $($shape:pat => $shared:expr,)* }) => {
        #[inline]
        pub fn entry(op: $ops) -> &'static Entry {
            use $ops::*;
            match op {
                $($op => &$entry,)*
                $($shape => &$shared,)*
            }
        }

        pub(super) const PLAIN: &[$ops] = &[$($ops::$op),*];
    };
}

mod arith;
mod arrays;
mod bags;
mod bits;
mod core;
mod datatypes;
mod entry;
mod rank;
mod relations;
mod sequences;
mod sets;
mod strings;
mod subsets;
mod sums;

pub use entry::{Callback, Congruence, Entry, Evaluation, Operands};
pub use rank::{A, ARRAY, B, BAG, Grouping, INT, LEFT_STEP, PREDICATE, RELATION, Rank, SEQUENCE, SET, STRING, Shape};

use crate::base::collections::HashMap;
use crate::base::limits::Budget;
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::term::{Op, TermId, Terms};
use std::sync::LazyLock;

table! {
    Op;
    plain {
        True => core::TRUE,
        False => core::FALSE,
        Not => core::NOT,
        And => core::AND,
        Or => core::OR,
        Implies => core::IMPLIES,
        Xor => core::XOR,
        Equal => core::EQUAL,
        Distinct => core::DISTINCT,
        Ite => core::ITE,
        Abstract => core::ABSTRACT,
        Add => arith::ADD,
        Subtract => arith::SUBTRACT,
        Multiply => arith::MULTIPLY,
        LessEqual => arith::LESS_EQUAL,
        Less => arith::LESS,
        Divide => arith::DIVIDE,
        Div => arith::DIV,
        Mod => arith::MOD,
        Abs => arith::ABS,
        ToReal => arith::TO_REAL,
        ToInt => arith::TO_INT,
        IsInt => arith::IS_INT,
        Select => arrays::SELECT,
        Store => arrays::STORE,
        ConstArray => arrays::CONSTANT,
        Lambda => arrays::LAMBDA,
        SetEmpty => sets::EMPTY,
        SetUniverse => sets::UNIVERSE,
        SetSingleton => sets::SINGLETON,
        SetInsert => sets::INSERT,
        SetUnion => sets::UNION,
        SetInter => sets::INTER,
        SetMinus => sets::MINUS,
        SetComplement => sets::COMPLEMENT,
        SetRange => sets::RANGE,
        SetFilter => sets::FILTER,
        SetMap => sets::MAP,
        SetMember => sets::MEMBER,
        Holds => sets::HOLDS,
        SetSubset => sets::SUBSET,
        SetDisjoint => sets::DISJOINT,
        SetCard => sets::CARD,
        SetIsEmpty => sets::IS_EMPTY,
        SetIsSingleton => sets::IS_SINGLETON,
        SetAll => sets::ALL,
        SetSome => sets::SOME,
        SetChoose => sets::CHOOSE,
        SetPowerset => sets::POWERSET,
        SetPick => sums::PICK,
        SetMin => sums::MIN,
        SetMax => sums::MAX,
        SetSum => sums::SUM,
        SetFold => sums::FOLD,
        PowFinite => subsets::FINITE,
        PowMembers => subsets::MEMBERS,
        PowChoose => subsets::CHOOSE,
        RelClosure => relations::CLOSURE,
        RelPaths => relations::PATHS,
        RelPfun => relations::PFUN,
        RelIpfun => relations::IPFUN,
        RelDres => relations::DRES,
        RelDares => relations::DARES,
        RelRres => relations::RRES,
        RelRares => relations::RARES,
        RelDom => relations::DOM,
        RelRan => relations::RAN,
        RelApply => relations::APPLY,
        RelOverride => relations::OVERRIDE,
        RelTranspose => relations::TRANSPOSE,
        RelProduct => relations::PRODUCT,
        RelJoin => relations::JOIN,
        ArrIsArray => relations::IS_ARRAY,
        ArrGet => relations::GET,
        ArrUpd => relations::UPDATE,
        ArrSorted => relations::SORTED,
        ArrConcat => relations::CONCAT,
        MapPut => relations::PUT,
        MapRemove => relations::REMOVE,
    }
    indexed {
        Label(..) => core::LABEL,
        Apply(_) => core::APPLY,
        Number(_) | Variable(_) | Pattern | Definition(_) => core::LEAF,
        Forall(_) | Exists(_) => core::QUANTIFIER,
        Construct(_) => datatypes::CONSTRUCT,
        Field(..) => datatypes::FIELD,
        Test(_) => datatypes::TEST,
        Count(_) | Total(_) => sets::COUNT,
        Unspecified(..) => subsets::UNSPECIFIED,
        Bag(op) => *bags::entry(op),
        Seq(op) => *sequences::entry(op),
        Bits(op) => *bits::entry(op),
    }
}

/// The built-in names that the front end reads by rules of its own.
const IRREGULAR: &[&str] =
    &["set.empty", "set.universe", "set.of", "bag.empty", "seq.empty", "tuple", "tuple.unit", "const"];

pub fn rewriter<'a>(terms: &'a mut Terms, budget: &'a Budget, cache: &'a mut Cache) -> Rewriter<'a> {
    Rewriter { terms, budget, cache, lowering: |op| &entry(op).lowering }
}

/// Whether a model has a say in the result of `term`, beyond the values of its arguments.
pub fn is_open(terms: &Terms, term: TermId) -> bool {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Div | Op::Mod | Op::Divide, &[_, divisor]) => {
            terms.as_number(divisor).is_none_or(|divisor| divisor.is_zero())
        }
        (Op::Field(..), &[whole]) => terms.sorts[terms.sort(whole)].constructors.len() > 1,
        (op, _) => entry(op).is_underspecified,
    }
}

/// Whether `op` always builds a set, whose members its arguments determine.
pub fn builds_set(op: Op) -> bool {
    op != Op::Ite && entry(op).lowering.member.is_some()
}

fn lines() -> impl Iterator<Item = (&'static str, Op, Rank)> {
    let families = (bags::PLAIN.iter().copied().map(Op::Bag))
        .chain(sequences::PLAIN.iter().copied().map(Op::Seq))
        .chain(bits::PLAIN.iter().copied().map(Op::Bits));
    PLAIN
        .iter()
        .copied()
        .chain(families)
        .flat_map(|op| entry(op).names.iter().map(move |&(name, rank)| (name, op, rank)))
}

pub fn find(name: &str) -> Option<(Op, Rank)> {
    static BY_NAME: LazyLock<HashMap<&str, (Op, Rank)>> = LazyLock::new(|| {
        let mut table = HashMap::with_capacity_and_hasher(lines().count(), Default::default());
        lines().for_each(|(name, op, rank)| _ = table.entry(name).or_insert((op, rank)));
        table
    });
    // Many scripts name no others, and take less time to read than the table does to make.
    const COMMON: [Op; 7] = [Op::Add, Op::Subtract, Op::LessEqual, Op::Less, Op::Multiply, Op::Select, Op::Store];
    let named = |op: Op| entry(op).names.iter().find(|line| line.0 == name).map(|line| (op, line.1));
    COMMON.into_iter().find_map(named).or_else(|| BY_NAME.get(name).copied())
}

/// The name under which `op` is printed.
pub fn name(op: Op) -> Option<&'static str> {
    entry(op).names.first().map(|name| name.0)
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    lines().map(|line| line.0).chain(IRREGULAR.iter().copied())
}

/// Looks a name up in the standard's core theory, whose names no script may redeclare.
#[inline]
pub fn find_core(name: &str) -> Option<(Op, Rank)> {
    let op = match name {
        "=" => Op::Equal,
        "and" => Op::And,
        "or" => Op::Or,
        "not" => Op::Not,
        "=>" => Op::Implies,
        "ite" => Op::Ite,
        "true" => Op::True,
        "false" => Op::False,
        "distinct" => Op::Distinct,
        "xor" => Op::Xor,
        _ => return None,
    };
    Some((op, entry(op).names[0].1))
}

pub fn is_core(name: &str) -> bool {
    find_core(name).is_some()
}

#[test]
fn every_name_means_its_first_line() {
    for (name, ..) in lines() {
        let first = lines().find(|line| line.0 == name).map(|line| line.1);
        assert_eq!(find(name).map(|found| found.0), first, "{name}");
        assert!(find_core(name).is_none_or(|(op, _)| Some(op) == first && entry(op).names[0].0 == name), "{name}");
    }
}

#[test]
fn the_theory_files_declare_every_extension() {
    let theories = [
        include_str!("../../../theories/FiniteSets.smt2"),
        include_str!("../../../theories/Relations.smt2"),
        include_str!("../../../theories/Bags.smt2"),
        include_str!("../../../theories/Sequences.smt2"),
    ];
    for name in names().filter(|name| name.contains('.') && !name.starts_with("tuple")) {
        assert!(theories.iter().any(|text| text.contains(&format!("({name} "))), "{name} is not declared");
    }
}
