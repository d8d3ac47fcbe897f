//! The symbols of Event-B's mathematical language: how each is written, how tightly it binds, and its type.
//!
//! A rank lists the types of the operands and then of the result, in prefix form: `Z` is ℤ, `B` is BOOL, `F` a predicate,
//! a small letter any type, `P` a power set, `X` a product, and `R` is `PX`. More operands than it lists repeat the last.

/// What an arrow asks of a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arrow {
    pub is_function: bool,
    pub is_injective: bool,
    pub is_total: bool,
    pub is_onto: bool,
}

/// From the initials of its demands.
const fn arrow(demands: &[u8; 4]) -> Symbol {
    let [function, injective, total, onto] = *demands;
    Symbol::Space(Arrow {
        is_function: function == b'f',
        is_injective: injective == b'i',
        is_total: total == b't',
        is_onto: onto == b'o',
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Truth(bool),
    Not,
    And,
    Or,
    Implies,
    Equivalent,
    /// Each of these four is true, or else denied.
    Equal(bool),
    In(bool),
    Subset(bool),
    ProperSubset(bool),
    Less,
    AtMost,
    Greater,
    AtLeast,
    Finite,
    Partition,

    Boolean(bool),
    Bool,
    Maplet,
    Plus,
    Minus,
    Opposite,
    Times,
    Divide,
    Modulo,
    Power,
    Card,
    Min,
    Max,

    Booleans,
    Integers,
    /// The integers from this one up.
    Naturals(i64),
    Interval,
    Extension,
    Union,
    Intersection,
    Difference,
    Product,
    Subsets,
    NonEmptySubsets,
    UnionOf,
    IntersectionOf,
    Space(Arrow),

    Domain,
    Range,
    /// It keeps the pairs whose field is in the set, or else those whose field is not.
    DomainRestriction(bool),
    RangeRestriction(bool),
    Forward,
    Backward,
    Override,
    DirectProduct,
    ParallelProduct,
    Converse,
    Application,
    Image,
    Identity,
    Projection(usize),
    /// The function that adds this number.
    Step(i64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Constant,
    /// With its operands in brackets.
    Call,
    /// At this level of binding; a higher one is tighter.
    Infix(u8),
    /// The parser has a rule for it.
    Special,
}

pub struct Entry {
    pub text: &'static str,
    pub symbol: Symbol,
    pub form: Form,
    pub rank: &'static str,
}

/// The levels that the parser's own rules name.
pub const RELATIONS: u8 = 5;
pub const PAIRS: u8 = 7;
pub const TYPING: u8 = 8;
pub const FACTORS: u8 = 13;

const fn entry(text: &'static str, symbol: Symbol, form: Form, rank: &'static str) -> Entry {
    Entry { text, symbol, form, rank }
}

const SPACE: &str = "Pa Pb PRab";

static ENTRIES: &[Entry] = {
    use {Form::*, Symbol::*};
    &[
        entry("⊤", Truth(true), Constant, "F"),
        entry("⊥", Truth(false), Constant, "F"),
        entry("⇒", Implies, Infix(2), "F F"),
        entry("⇔", Equivalent, Infix(2), "F F"),
        entry("∧", And, Infix(3), "F F"),
        entry("∨", Or, Infix(3), "F F"),
        entry("¬", Not, Special, "F F"),
        entry("finite", Finite, Call, "Pa F"),
        entry("partition", Partition, Call, "Pa F"),
        entry("=", Equal(true), Infix(RELATIONS), "a F"),
        entry("≠", Equal(false), Infix(RELATIONS), "a F"),
        entry("<", Less, Infix(RELATIONS), "Z F"),
        entry("≤", AtMost, Infix(RELATIONS), "Z F"),
        entry(">", Greater, Infix(RELATIONS), "Z F"),
        entry("≥", AtLeast, Infix(RELATIONS), "Z F"),
        entry("∈", In(true), Infix(RELATIONS), "a Pa F"),
        entry("∉", In(false), Infix(RELATIONS), "a Pa F"),
        entry("⊂", ProperSubset(true), Infix(RELATIONS), "Pa F"),
        entry("⊄", ProperSubset(false), Infix(RELATIONS), "Pa F"),
        entry("⊆", Subset(true), Infix(RELATIONS), "Pa F"),
        entry("⊈", Subset(false), Infix(RELATIONS), "Pa F"),
        entry("↦", Maplet, Infix(PAIRS), "a b Xab"),
        entry("↔", arrow(b"----"), Infix(9), SPACE),
        entry("\u{E100}", arrow(b"--t-"), Infix(9), SPACE),
        entry("\u{E101}", arrow(b"---o"), Infix(9), SPACE),
        entry("\u{E102}", arrow(b"--to"), Infix(9), SPACE),
        entry("⇸", arrow(b"f---"), Infix(9), SPACE),
        entry("→", arrow(b"f-t-"), Infix(9), SPACE),
        entry("⤔", arrow(b"fi--"), Infix(9), SPACE),
        entry("↣", arrow(b"fit-"), Infix(9), SPACE),
        entry("⤀", arrow(b"f--o"), Infix(9), SPACE),
        entry("↠", arrow(b"f-to"), Infix(9), SPACE),
        entry("⤖", arrow(b"fito"), Infix(9), SPACE),
        entry("∪", Union, Infix(10), "Pa Pa"),
        entry("∩", Intersection, Infix(10), "Pa Pa"),
        entry("∖", Difference, Infix(10), "Pa Pa"),
        entry("×", Product, Infix(10), "Pa Pb Rab"),
        entry("◁", DomainRestriction(true), Infix(10), "Pa Rab Rab"),
        entry("⩤", DomainRestriction(false), Infix(10), "Pa Rab Rab"),
        entry("▷", RangeRestriction(true), Infix(10), "Rab Pb Rab"),
        entry("⩥", RangeRestriction(false), Infix(10), "Rab Pb Rab"),
        entry(";", Forward, Infix(10), "Rab Rbc Rac"),
        entry("∘", Backward, Infix(10), "Rbc Rab Rac"),
        entry("\u{E103}", Override, Infix(10), "Rab Rab"),
        entry("⊗", DirectProduct, Infix(10), "Rab Rac RaXbc"),
        entry("∥", ParallelProduct, Infix(10), "Rab Rcd RXacXbd"),
        entry("‥", Interval, Infix(11), "Z PZ"),
        entry("+", Plus, Infix(12), "Z Z"),
        entry("−", Minus, Infix(12), "Z Z"),
        entry("−", Opposite, Special, "Z Z"),
        entry("∗", Times, Infix(FACTORS), "Z Z"),
        entry("÷", Divide, Infix(FACTORS), "Z Z"),
        entry("mod", Modulo, Infix(FACTORS), "Z Z"),
        entry("^", Power, Infix(14), "Z Z"),
        entry("(", Application, Special, "Rab a b"),
        entry("[", Image, Special, "Rab Pa Pb"),
        entry("∼", Converse, Special, "Rab Rba"),
        entry("{", Extension, Special, "a Pa"),
        entry("∅", Extension, Constant, "Pa"),
        entry("card", Card, Call, "Pa Z"),
        entry("dom", Domain, Call, "Rab Pa"),
        entry("ran", Range, Call, "Rab Pb"),
        entry("min", Min, Call, "PZ Z"),
        entry("max", Max, Call, "PZ Z"),
        entry("union", UnionOf, Call, "PPa Pa"),
        entry("inter", IntersectionOf, Call, "PPa Pa"),
        entry("bool", Bool, Call, "F B"),
        entry("ℙ", Subsets, Call, "Pa PPa"),
        entry("ℙ1", NonEmptySubsets, Call, "Pa PPa"),
        entry("ℤ", Integers, Constant, "PZ"),
        entry("ℕ", Naturals(0), Constant, "PZ"),
        entry("ℕ1", Naturals(1), Constant, "PZ"),
        entry("BOOL", Booleans, Constant, "PB"),
        entry("TRUE", Boolean(true), Constant, "B"),
        entry("FALSE", Boolean(false), Constant, "B"),
        entry("id", Identity, Constant, "Raa"),
        entry("prj1", Projection(0), Constant, "RXaba"),
        entry("prj2", Projection(1), Constant, "RXabb"),
        entry("pred", Step(-1), Constant, "RZZ"),
        entry("succ", Step(1), Constant, "RZZ"),
    ]
};

pub fn find(text: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.text == text)
}

impl Symbol {
    pub fn entry(self) -> &'static Entry {
        ENTRIES.iter().find(|entry| entry.symbol == self).expect("every symbol has an entry")
    }

    /// Whether one node takes a whole chain of it.
    pub fn is_flat(self) -> bool {
        matches!(self, Symbol::And | Symbol::Or | Symbol::Union | Symbol::Intersection | Symbol::Plus)
    }

    /// Whether `next`, of the same level, may follow it without brackets. They then group to the left.
    pub fn may_precede(self, next: Symbol) -> bool {
        use Symbol::*;
        match self {
            And | Or | Union | Product | Backward | Override | Maplet => next == self,
            Plus | Minus | Times | Divide | Modulo => true,
            Intersection => matches!(next, Intersection | Difference | RangeRestriction(_)),
            Forward => matches!(next, Forward | RangeRestriction(_)),
            DomainRestriction(_) => {
                matches!(next, Intersection | Difference | Forward | DirectProduct | RangeRestriction(_))
            }
            _ => false,
        }
    }
}
