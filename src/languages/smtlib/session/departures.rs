//! The options by which Z3 and cvc5 depart from the standard's meaning of a term. We build none of them.

use crate::logic::term::{BitsOp, Op, SortId, SortKind, TermId, Terms};

struct Departure {
    /// The keys of its spellings.
    keys: &'static [&'static str],
    /// The value that keeps the standard's meaning.
    default: &'static str,
    bears_on: fn(&Terms, TermId) -> bool,
}

const DEPARTURES: [Departure; 8] = [
    Departure {
        keys: &["rewriter-hi-div0", "hi-div0", "bv-hi-div0", "bv-div-zero-const"],
        default: "true",
        bears_on: |terms, term| {
            matches!(terms.op(term), Op::Bits(BitsOp::Udiv | BitsOp::Urem)) && may_divide_by_zero(terms, term)
        },
    },
    Departure {
        keys: &["arith-no-partial-fun"],
        default: "false",
        bears_on: |terms, term| {
            matches!(terms.op(term), Op::Divide | Op::Div | Op::Mod) && may_divide_by_zero(terms, term)
        },
    },
    Departure {
        keys: &["bv-enable-int2bv"],
        default: "true",
        bears_on: |terms, term| matches!(terms.op(term), Op::Bits(BitsOp::ToNatural | BitsOp::FromInteger(_))),
    },
    Departure {
        keys: &["arith-ignore-int"],
        default: "false",
        bears_on: |terms, term| terms.sort(term) == SortId::INT,
    },
    Departure { keys: &["strings-alpha-card"], default: "196608", bears_on: holds_characters },
    Departure { keys: &["encoding"], default: "unicode", bears_on: holds_characters },
    Departure { keys: &["dt-cyclic"], default: "true", bears_on: |terms, term| terms.kind(term) == SortKind::Datatype },
    Departure {
        keys: &["uf-ho-ext"],
        default: "true",
        bears_on: |terms, term| matches!(terms.kind(term), SortKind::Array(..)),
    },
];

fn may_divide_by_zero(terms: &Terms, division: TermId) -> bool {
    let divisor = terms.arguments(division)[1];
    terms.as_number(divisor).or(terms.as_bits(divisor)).is_none_or(|value| value.is_zero())
}

fn holds_characters(terms: &Terms, term: TermId) -> bool {
    terms.sorts.reachable(terms.sort(term)).contains(&SortId::CHARACTER)
}

/// Which of the options are away from their defaults.
#[derive(Clone, Copy, Default)]
pub struct Departures([bool; DEPARTURES.len()]);

impl Departures {
    /// If `key` is one of the options, records `value` and tells whether it is the default.
    pub fn set(&mut self, key: &str, value: &str) -> Option<bool> {
        let position = DEPARTURES.iter().position(|departure| departure.keys.contains(&key))?;
        let is_default = value == DEPARTURES[position].default;
        self.0[position] = !is_default;
        Some(is_default)
    }

    pub fn is_empty(self) -> bool {
        !self.0.contains(&true)
    }

    /// Whether one of them changes the meaning of a term in `roots`.
    pub fn bear_on(self, terms: &Terms, roots: &[TermId]) -> bool {
        let subterms = terms.subterms(roots, |_| true);
        let mut taken = DEPARTURES.iter().zip(self.0).filter(|&(_, is_taken)| is_taken);
        taken.any(|(departure, _)| subterms.iter().any(|&term| (departure.bears_on)(terms, term)))
    }
}
