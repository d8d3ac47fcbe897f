//! The families of scripts. Each is a choice of symbols and of sorts.

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    /// Large coefficients, `div` and `mod` by numerals, `abs`, conversions, and lists of values.
    Arithmetic,
    Nonlinear,
    Functions,
    /// `set.card` and `set.range`.
    Sizes,
    /// Quantifiers with one bound element, whose body compares it with outer terms.
    Members,
    /// Restricted quantifiers with any body, nested too, and `set.map` and `set.choose`.
    Nested,
    Universe,
    /// The symbols of relations, arrays as sets, and tables.
    Relations,
    /// The symbols that the paper cannot express.
    Composition,
    /// Most relations are asserted to be arrays.
    Lengths,
    /// Bradley's array property fragment.
    Indexes,
    /// Quantifiers with no guard.
    Unrestricted,
    /// A long chain of array updates, which is solved by queries of its own.
    Chains,
    /// A bound on the declared sort, and sizes near that of a whole sort.
    Crowding,
    /// The abbreviations of Z3 and cvc5.
    Dialects,
    /// Functions that axioms or recursion define.
    Definitions,
    /// One query on a conjecture with few counterexamples.
    Conjectures,
    /// Sums, extremes and folds.
    Sums,
    /// Sizes of filters and images, beside injections and under quantifiers.
    Counting,
    Bags,
    /// Sequences and strings.
    Sequences,
    /// Folds and filters of sequences, and the sets and bags of their items.
    Folds,
    /// Transitive closure, images, powersets and comprehensions.
    Closures,
    /// Bit-vectors.
    Words,
    /// Products and quotients of unknowns, more often than `Nonlinear` has them.
    Products,
    /// `minimize`, `maximize` and `assert-soft`.
    Objectives,
    /// A written-out table, or a long unrolling of set updates; slices of tables; sets of subsets of a few numbers.
    Data,
    /// Built-in orders, numbered elements and unspecified results, with objectives, independent parts and designs.
    Laws,
    /// Quantifiers over sets and arrays, bounds for each key, and the extreme nodes of graphs.
    Quorums,
    /// Sets of records in which a field is a key.
    Keys,
}

pub struct Theme {
    pub name: &'static str,
    /// Whether the solver promises to decide every such script.
    pub is_decided: bool,
    pub features: &'static [Feature],
    /// Each script takes the sorts of its constants from one of these lists.
    pub sorts: &'static [&'static str],
}

pub const SORT_DECLARATIONS: &str = "
    (declare-sort U 0)
    (declare-datatype Color ((red) (green) (blue)))
    (declare-datatype Row ((row (tint Color) (serial Int) (stock Int))))
    (declare-datatype Chain ((stop) (link (first Int) (others Chain))))
    (declare-datatype Tree ((leaf) (node (left Tree) (key Int) (right Tree))))
    (declare-datatype Item ((nothing) (one (amount Int)) (two (shade Color) (flag Bool))))";

const SET_SORTS: &[&str] = &[
    "(Set Int) Int",
    "(Set Int) (Set Int) Int",
    "(Set Int) Int Int",
    "(Set U) (Set U) U Int",
    "(Set Color) (Set Color) Color Int",
    "(Set Bool) (Set Bool) Bool Int",
    "(Set (Tuple Int Int)) (Set (Tuple Int Int)) Int",
    "(Set (Tuple Bool Color)) (Set (Tuple Bool Color)) Color Int",
    "(Set (Set Int)) (Set Int) Int",
    "(Set (Set Bool)) (Set Bool) Int",
    "(Set Item) (Set Item) Item Int",
    "(Set Real) (Set Real) Real Int",
];

const RELATION_SORTS: &[&str] = &[
    "(Relation Int Int) Int",
    "(Relation Int Int) (Relation Int Int) (Set Int) Int",
    "(Relation U U) (Relation U U) (Set U) U Int",
    "(Relation Int U) (Relation Int U) U Int",
    "(Relation Color Int) (Relation Color Int) (Set Color) Int",
    "(Relation Int Bool) (Relation Int Bool) Int",
];

const ARRAY_SORTS: &[&str] = &[
    "(Array Int Int) Int",
    "(Array Int U) (Array Int U) Int U",
    "(Array Int Bool) Int",
    "(Array U Bool) (Array U Bool) U",
    "(Array Bool Color) (Array Bool Color) Bool Color",
    "(Array Color Int) (Array Color Int) Color Int",
    "(Array Int (Array Int Int)) (Array Int Int) Int",
];

const AXIOM_SORTS: &[&str] = &[
    "(Set U) U U Int",
    "(Set Int) Int Int",
    "(Set Color) Color Int",
    "(Set (Set U)) (Set U) U U Int",
    "(Relation U U) U U Int",
    "(Relation Int Int) Int Int",
    "(Array U Bool) U U",
    "(Array U U) (Set U) U U Int",
    "(Array Int Int) (Set Int) Int Int",
];

const MIXED_SORTS: &[&str] = &[
    "(Relation Int Int) (Set Int) (Array Int Int) Int Real",
    "(Array Int (Set Int)) (Set Int) Int Bool",
    "(Relation Int (Set Int)) (Set Int) Int",
    "(Relation Int Item) (Set Item) Item Color Int",
    "(Set Chain) Chain (Array Int Chain) Int",
    "(Relation U Int) (Set U) U Int Bool",
];

const KEY_SORTS: &[&str] = &[
    "(Set Row) (Set Row) (Set Int) Row Int",
    "(Set Row) Row Color Int",
    "(Set (Tuple Int Int Bool)) (Set Int) Int",
    "(Set (Tuple U Color Int)) (Set (Tuple U Color Int)) U Int",
];

const NESTED_SORTS: &[&str] = &[
    "(Set (Array Bool U)) (Array Bool U) U U Int",
    "(Set (Array U Bool)) (Array U Bool) U U Int",
    "(Set (Array U U)) (Array U U) U U Int",
    "(Set (Array Color U)) (Array Color U) Color U U Int",
    "(Set (Set U)) (Set U) U U Int",
    "(Set (Tuple U U)) U U Int",
    "(Set (Tuple (Set U) Bool)) (Set U) U U Int",
];

const HOLDER_SORTS: &[&str] = &[
    "(Set Int) Int",
    "(Set Int) (Array Int (Set Int)) Int",
    "(Set Int) (Tuple (Set Int) Int) Int",
    "(Set Color) (Array Color (Set Color)) Color Int",
];

const DIALECT_SORTS: &[&str] = &[
    "(Array Int Bool) (Array Int Bool) Int Bool",
    "(Array Int Int) (Array Int Bool) Int",
    "(Array Color Bool) (Set Color) Color Int Bool",
    "(Set Int) (Set Int) Int Bool",
    "Item (Tuple Int Color) Color Int Bool",
];

const DEFINITION_SORTS: &[&str] = &[
    "Int Int",
    "Int Int Bool U",
    "(Array Int Int) Int Int",
    "Chain Int",
    "Chain Chain Int",
    "Tree Int",
    "(Set Int) Int",
    "(Set Int) Chain Int",
];

const RECURSION_SORTS: &[&str] = &[
    "(Seq Int) Int",
    "(Seq Int) (Seq Int) Int",
    "(Seq Int) (Seq Int) Int Bool",
    "(Seq Int) (Set Int) Int",
    "(Seq Int) (Bag Int) Int",
    "(Bag Int) (Set Int) Int",
];

const SUM_SORTS: &[&str] = &[
    "(Set Int) Int",
    "(Set Int) (Set Int) (Array Int Int) Int",
    "(Set U) (Set U) (Array U Int) U Int",
    "(Set Color) (Array Color Int) Color Int",
    "(Set Real) Real Int",
    "(Set (Tuple Int Bool)) (Tuple Int Bool) Int",
];

const BAG_SORTS: &[&str] = &[
    "(Bag Int) (Bag Int) Int",
    "(Bag Int) (Set Int) Int",
    "(Bag U) (Bag U) (Set U) U Int",
    "(Bag Bool) (Bag Bool) Bool Int",
    "(Bag Color) (Set (Bag Color)) Color Int",
    "(Bag Int) (Relation Int Int) (Relation Int Int) Int",
    "(Bag (Set Bool)) (Set Bool) Int",
    "(Bag Int) (Array Int (Bag Int)) Int",
];

const SEQUENCE_SORTS: &[&str] = &[
    "(Seq Int) (Seq Int) Int",
    "(Seq Int) (Set Int) Int",
    "(Seq Bool) (Seq Bool) Bool Int",
    "(Seq U) (Seq U) U Int",
    "(Seq Color) (Set (Seq Color)) Color Int",
    "(Seq (Set Int)) (Set Int) Int",
    "(Seq Int) (Array Int (Seq Int)) Int",
    "String String Int",
    "String (Set String) Int",
];

const FOLD_SORTS: &[&str] = &[
    "(Seq Int) (Seq Int) Int",
    "(Seq Int) (Set Int) Int",
    "(Seq Int) (Bag Int) Int",
    "(Seq Bool) (Seq Bool) Bool Int",
    "(Seq U) (Seq U) (Set U) U Int",
    "(Seq Color) (Bag Color) Color Int",
];

const GRAPH_SORTS: &[&str] = &[
    "(Relation U U) (Relation U U) (Set U) U U Int",
    "(Relation Int Int) (Set Int) Int Int",
    "(Relation Color Color) (Set Color) Color Int",
    "(Relation U U) (Set (Set U)) (Set U) U Int",
];

const QUORUM_SORTS: &[&str] = &[
    "(Set U) (Set U) U Int",
    "(Set Int) (Set Int) Int",
    "(Set U) (Relation U U) U Int",
    "(Set Int) (Relation Int Int) Int",
    "(Set Color) (Relation Color Color) Color Int",
    "(Set Item) (Set Item) Item Int",
    "(Array Int Int) (Set Int) Int Int",
];

const WORD_SORTS: &[&str] = &[
    "(_ BitVec 4) (_ BitVec 4) Int",
    "(_ BitVec 3) (_ BitVec 2) (_ BitVec 1) Int",
    "(Set (_ BitVec 2)) (Set (_ BitVec 2)) (_ BitVec 2) Int",
    "(Set (_ BitVec 3)) (Set Int) (_ BitVec 3) Int",
    "(Array (_ BitVec 2) (_ BitVec 3)) (_ BitVec 2) (_ BitVec 3)",
    "(Array (_ BitVec 1) (_ BitVec 1)) (Set (Array (_ BitVec 1) (_ BitVec 1))) (_ BitVec 1) Int",
    "(Array Int (_ BitVec 3)) (_ BitVec 3) Int",
    "(Relation (_ BitVec 2) Int) (_ BitVec 2) Int",
];

const PRODUCT_SORTS: &[&str] =
    &["Int Int Int", "Int Real", "(Set Int) Int Int", "(Array Int Int) Int Int", "Chain Int"];

const MEDLEY_SORTS: &[&str] = &[
    "(Seq Int) (Bag Int) (Set Int) Int",
    "(Seq (_ BitVec 2)) (Bag (_ BitVec 2)) (_ BitVec 2) Int",
    "(Bag String) String Int",
    "(Seq (Bag Bool)) (Bag Bool) Bool Int",
    "(Set Int) (_ BitVec 3) Chain Int",
    "(Set Int) (Relation Int Int) (Bag Int) Int",
];

const OBJECTIVE_SORTS: &[&str] = &[
    "Int Int Bool",
    "Int Real Real",
    "(Set Int) (Set Int) Int",
    "(Set U) (Set U) (Array U Int) U Int",
    "(Set Color) (Bag Color) Color Int",
    "(Seq Int) (Array Int Int) Int",
    "(Set (_ BitVec 2)) (_ BitVec 2) Int",
    "Item Color Int",
];

const DATA_SORTS: &[&str] = &[
    "(Relation Int Int) (Set Int) Int Int",
    "(Relation Int Int) (Set Int) (Set U) U U Int",
    "(Relation Int Int) (Set Int) (Set (Set Int)) Int",
];

pub static THEMES: [Theme; 37] = {
    use Feature::*;
    const fn theme(
        name: &'static str,
        is_decided: bool,
        features: &'static [Feature],
        sorts: &'static [&'static str],
    ) -> Theme {
        Theme { name, is_decided, features, sorts }
    }
    [
        theme("arithmetic", true, &[Arithmetic], &["Int", "Int Int Bool", "Real", "Int Real"]),
        theme("equality", true, &[Functions], &["U", "U U Bool", "U Int", "Int", "U Real"]),
        theme(
            "datatypes",
            true,
            &[Functions],
            &["Chain Int", "Item Color Int", "Color", "(Tuple Int Color) Color Int"],
        ),
        theme("sets", true, &[], SET_SORTS),
        theme("sizes", true, &[Sizes], SET_SORTS),
        theme("intervals", true, &[Sizes], &["(Set Int) Int", "(Set Int) Int Int"]),
        theme("members", true, &[Sizes, Members], &["(Set Int) Int", "(Set Int) (Set Int) Int", "(Set U) U Int"]),
        theme("arrays", true, &[], ARRAY_SORTS),
        theme("array-properties", true, &[Indexes], &["(Array Int Int) Int", "(Array Int Int) Int Int"]),
        theme("arrays-as-sets", false, &[Sizes, Members, Nested, Relations, Lengths], &["(Relation Int Int) Int Int"]),
        theme("relations", false, &[Sizes, Members, Relations, Composition], RELATION_SORTS),
        theme("comprehensions", false, &[Sizes, Members, Nested], SET_SORTS),
        theme("universes", false, &[Sizes, Universe], &["(Set Int) (Set Int) Int", "(Set U) (Set U) U"]),
        theme("held-sets", false, &[Sizes, Universe, Functions, Chains], HOLDER_SORTS),
        theme("nested-sorts", false, &[Sizes, Crowding], NESTED_SORTS),
        theme("dialects", false, &[Sizes, Dialects], DIALECT_SORTS),
        theme("quantifiers", false, &[Functions, Unrestricted, Nonlinear], &["U", "U Color", "U Int", "Int Bool"]),
        theme("axioms", false, &[Sizes, Members, Unrestricted, Relations], AXIOM_SORTS),
        theme(
            "everything",
            false,
            &[Arithmetic, Functions, Sizes, Members, Nested, Relations, Composition, Indexes],
            MIXED_SORTS,
        ),
        theme("definitions", false, &[Definitions, Functions, Sizes], DEFINITION_SORTS),
        theme("induction", false, &[Definitions, Conjectures, Sizes], DEFINITION_SORTS),
        theme("sums", false, &[Sums, Sizes, Members, Nested, Functions], SUM_SORTS),
        theme("counting", false, &[Counting, Sizes, Members, Functions], SUM_SORTS),
        theme("bags", false, &[Bags, Sizes, Members, Unrestricted, Functions, Relations, Lengths], BAG_SORTS),
        theme("sequences", false, &[Sequences, Sizes, Members, Unrestricted, Functions], SEQUENCE_SORTS),
        theme("folds", false, &[Folds, Sequences, Sizes, Members, Functions], FOLD_SORTS),
        theme("recursions", false, &[Definitions, Folds, Sequences, Bags, Sizes], RECURSION_SORTS),
        theme("list-lemmas", false, &[Definitions, Conjectures, Sequences, Sizes], RECURSION_SORTS),
        theme("closures", false, &[Closures, Sizes, Members, Relations, Composition], GRAPH_SORTS),
        theme("words", false, &[Words, Sizes, Members, Functions, Unrestricted, Relations], WORD_SORTS),
        theme("products", false, &[Products, Arithmetic, Sizes, Members, Indexes, Functions], PRODUCT_SORTS),
        theme(
            "medley",
            false,
            &[Definitions, Sums, Bags, Sequences, Folds, Closures, Words, Products, Sizes],
            MEDLEY_SORTS,
        ),
        theme(
            "objectives",
            false,
            &[Objectives, Arithmetic, Sizes, Members, Sums, Bags, Sequences, Words],
            OBJECTIVE_SORTS,
        ),
        theme("data", false, &[Data, Sizes, Members, Nested, Relations, Composition, Functions], DATA_SORTS),
        theme("laws", false, &[Laws, Sizes, Members], &["U U U Int Chain", "U U (Set U) Int Chain", "U U Item Chain"]),
        theme("quorums", false, &[Quorums, Sizes, Members, Relations, Closures, Functions], QUORUM_SORTS),
        theme("keys", false, &[Keys, Sizes, Members, Nested, Sums, Functions], KEY_SORTS),
    ]
};

impl Theme {
    pub fn named(name: &str) -> &'static Theme {
        THEMES.iter().find(|theme| theme.name == name).unwrap_or_else(|| panic!("there is no theme {name}"))
    }
}
