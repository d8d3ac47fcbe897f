//! What each target reads.
//!
//! Invariant: an operator that a target lacks has a rule in `definitions`, or is refused.

use super::words;
use crate::logic::term::{BagOp, Op, SeqOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// Standard arrays with a length, under index quantifiers
    Bradley,
    /// cvc5's sets and relations
    Cvc5,
    /// Z3's finite sets
    Z3,
}

/// The symbols of ours that cvc5 lacks, or reads only with an option or a logic that we must set.
const FOREIGN_TO_CVC5: &str = "FiniteSet set.in set.size set.intersect set.difference set.disjoint set.is_empty \
    set.range set.all set.some set.filter set.map set.universe set.complement rel.pfun rel.ipfun rel.dres rel.dares \
    rel.rres rel.rares rel.dom rel.ran rel.apply rel.override arr.is_array arr.get arr.upd arr.sorted arr.concat \
    map.put map.remove set.sum set.min set.max set.fold set.powerset rel.image arr.bag Pow set.of set.is_finite set.to_finite";

/// The symbols of sequences that are our own.
const OUR_OWN: [&str; 4] = ["seq.tabulate", "seq.filter", "seq.to_set", "seq.to_bag"];

/// The words of Z3's dialect that no other solver reads.
const ONLY_Z3: &str = "seq.map seq.mapi seq.foldl seq.foldli seq.fold_left seq.fold_lefti transitive-closure List ^ \
    bvumul_noovfl bvsmul_noovfl bvsmul_noudfl ext_rotate_left ext_rotate_right check-sat-using";

const Z3_NAMES: [(&str, &str); 5] = [
    ("Set", "FiniteSet"),
    ("set.member", "set.in"),
    ("set.card", "set.size"),
    ("set.inter", "set.intersect"),
    ("set.minus", "set.difference"),
];

/// Z3 has no tuples, and only pairs are declared for it.
const Z3_PAIRS: &str = "(declare-datatypes ((Tuple 2)) ((par (A B) ((tuple (tuple.0 A) (tuple.1 B))))))\n\
    (define-sort Relation (A B) (FiniteSet (Tuple A B)))\n";

impl Target {
    pub fn description(self) -> &'static str {
        match self {
            Target::Bradley => "standard arrays",
            Target::Cvc5 => "cvc5's sets",
            Target::Z3 => "Z3's sets",
        }
    }

    pub fn has_sets(self) -> bool {
        self != Target::Bradley
    }

    /// Whether a script with this word in it must be translated.
    pub fn is_foreign(self, word: &str) -> bool {
        let is_cvc5s = word.starts_with("bag.") || matches!(word, "Bag" | "seq.update" | "seq.rev" | "bvite");
        match self {
            _ if OUR_OWN.contains(&word) => true,
            Target::Cvc5 => FOREIGN_TO_CVC5.split(' ').chain(ONLY_Z3.split(' ')).any(|foreign| foreign == word),
            _ => words::is_set_word(word) || is_cvc5s,
        }
    }

    /// Whether it reads the indexes that Z3 prints on `bv2int` and on recursive functions, and has Z3's lists.
    pub fn has_dialect_of_z3(self) -> bool {
        self != Target::Cvc5
    }

    /// Whether it has neither `op` nor a definition of it.
    pub fn lacks(self, op: Op) -> bool {
        use Op::*;
        match op {
            PowFinite | PowMembers | PowChoose | Unspecified(..) => true,
            SetSum | SetMin | SetMax | SetPowerset | Bag(BagOp::OfArray | BagOp::OfSequence) => true,
            Seq(SeqOp::Tabulate | SeqOp::Map | SeqOp::Filter | SeqOp::Fold | SeqOp::ToSet) => true,
            SetFold | RelClosure | Bag(_) | Seq(SeqOp::Update | SeqOp::Reverse) => self != Target::Cvc5,
            _ => false,
        }
    }

    pub fn reads(self, op: Op) -> bool {
        use Op::*;
        match op {
            SetEmpty | SetSingleton | SetUnion | SetInter | SetMinus | SetMember | SetSubset | SetCard | SetFilter
            | SetMap => self.has_sets(),
            SetInsert | SetUniverse | SetComplement | SetChoose | RelTranspose | RelJoin | RelProduct | RelClosure => {
                self == Target::Cvc5
            }
            SetRange => self == Target::Z3,
            SetDisjoint | SetIsEmpty | SetIsSingleton | SetAll | SetSome | RelPfun | RelIpfun | RelApply
            | ArrIsArray | ArrGet | ArrUpd | ArrSorted => false,
            _ => !crate::logic::signature::builds_set(op),
        }
    }

    /// Commands in our names as the target reads them, after the logic and options that they need.
    pub fn finish(self, commands: &str) -> String {
        let has = |wanted: &[&str]| words::nested(commands).any(|(_, word)| wanted.contains(&word));
        match self {
            Target::Bradley => format!("(set-logic ALL)\n{commands}"),
            Target::Cvc5 => {
                let option =
                    if has(&["set.universe", "set.complement"]) { "(set-option :sets-ext true)\n" } else { "" };
                format!("{option}(set-logic {})\n{commands}", if has(&["lambda"]) { "HO_ALL" } else { "ALL" })
            }
            Target::Z3 => {
                let pairs = if has(&["Tuple", "Relation", "tuple"]) { Z3_PAIRS } else { "" };
                let commands =
                    commands.replace("(_ tuple.select 0)", "tuple.0").replace("(_ tuple.select 1)", "tuple.1");
                format!("{pairs}{}", renamed(&commands, &Z3_NAMES))
            }
        }
    }
}

fn renamed(text: &str, names: &[(&str, &str)]) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for span in words::spans(text) {
        if let Some((_, new)) = names.iter().find(|(old, _)| *old == &text[span.clone()]) {
            result.extend([&text[copied..span.start], new]);
            copied = span.end;
        }
    }
    result + &text[copied..]
}
