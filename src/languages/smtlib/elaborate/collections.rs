//! The symbols of relations, bags, sequences and strings that abbreviate terms of others.
//!
//! Invariant: none of them reaches the solver. A string is a sequence of characters.

use super::Elaborator;
use super::fit::Call;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::syntax::TokenId;
use crate::logic::signature::{
    self, A, ARRAY, B, BAG, INT, LEFT_STEP, PREDICATE, RELATION, SEQUENCE, SET, STRING, Shape,
};
use crate::logic::term::{BagOp, Op, SeqOp, SortId, SortKind, Sorts, TermId, Terms};

/// The names of the symbols here, with the sorts that they take.
const RANKS: &[(&str, &[Shape])] = &[
    ("rel.image", &[RELATION, SET]),
    ("rel.iden", &[SET]),
    ("rel.join_image", &[RELATION, INT]),
    ("bag.member", &[A, BAG]),
    ("bag.setof", &[BAG]),
    ("bag.duplicate_removal", &[BAG]),
    ("bag.is_singleton", &[BAG]),
    ("bag.all", &[PREDICATE, BAG]),
    ("bag.some", &[PREDICATE, BAG]),
    ("str.<=", &[STRING, STRING]),
    ("seq.at", &[SEQUENCE, INT]),
    ("seq.mapi", &[Shape::Array(&INT, &ARRAY), INT, SEQUENCE]),
    ("seq.foldli", &[Shape::Array(&INT, &LEFT_STEP), INT, B, SEQUENCE]),
    ("seq.fold_lefti", &[Shape::Array(&INT, &LEFT_STEP), INT, B, SEQUENCE]),
];

/// The symbols of sequences that strings have under their own prefix.
const TWINS: &[&str] = &["++", "len", "at", "update", "rev", "contains", "prefixof", "suffixof", "indexof", "replace"];

pub fn is_name(name: &str) -> bool {
    RANKS.iter().any(|rank| rank.0 == name)
}

impl Elaborator<'_> {
    /// None if the name, on such arguments, is no abbreviation.
    pub(super) fn derived_collection(&mut self, call: &Call, arguments: &mut [TermId]) -> Option<Result<TermId>> {
        let twin = match call.name.strip_prefix("str.") {
            Some("substr") => Some("seq.extract".to_owned()),
            Some(rest) if TWINS.contains(&rest) => Some(format!("seq.{rest}")),
            _ => None,
        };
        let name = twin.as_deref().unwrap_or(call.name);
        if let Some(&(name, shapes)) = RANKS.iter().find(|rank| rank.0 == name) {
            return Some(self.fit_shapes(call, arguments, shapes).map(|()| abbreviated(self.terms, name, arguments)));
        }
        if name == "seq.indexof" && arguments.len() == 2 {
            let zero = self.terms.integer(0);
            let fitted = self.fit_shapes(call, arguments, &[SEQUENCE, SEQUENCE]);
            return Some(
                fitted.map(|()| self.terms.build(Op::Seq(SeqOp::IndexOf), &[arguments[0], arguments[1], zero])),
            );
        }
        if name == "rel.product" {
            if let Some(position) = arguments.iter().position(|&set| !matches!(self.terms.kind(set), SortKind::Set(_)))
            {
                return Some(Err(self.wrong_argument(call, position, "(Relation ...)", arguments[position])));
            }
            arguments.iter_mut().for_each(|set| *set = as_relation(self.terms, *set));
        }
        let (op, rank) = signature::find(twin.as_deref()?)?;
        Some(self.builtin(call, op, rank, arguments))
    }

    pub(super) fn string_literal(&mut self, token: TokenId) -> Result<TermId> {
        let text = self.tree.tokens.text(token);
        let text = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text).replace("\"\"", "\"");
        let mut rest = text.as_str();
        let mut items = Vec::new();
        while let Some(first) = rest.chars().next() {
            let (code, length) = escape(rest).unwrap_or((u32::from(first).into(), first.len_utf8()));
            if code >= Sorts::CHARACTERS {
                return Err(self.error(token, "this string has a character beyond the standard's last, \\u{2ffff}"));
            }
            items.push(self.terms.bits(code.into(), SortId::CHARACTER));
            rest = &rest[length..];
        }
        let sort = self.terms.sorts.sequence(SortId::CHARACTER);
        Ok(self.terms.sequence(&items, sort))
    }
}

/// The code that an escape at the start of `text` stands for, and the length of the escape.
fn escape(text: &str) -> Option<(i64, usize)> {
    let rest = text.strip_prefix("\\u")?;
    let (digits, marks) = match rest.strip_prefix('{') {
        Some(braced) => (&braced[..braced.bytes().take(6).position(|byte| byte == b'}')?], 4),
        None => (rest.get(..4)?, 2),
    };
    let code =
        i64::from_str_radix(digits, 16).ok().filter(|_| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    (code < Sorts::CHARACTERS).then_some((code, digits.len() + marks))
}

/// The set of what `rule` makes of each member of `set`.
pub(super) fn mapped(terms: &mut Terms, set: TermId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
    let function = terms.lambda(terms.element_sort(set), rule);
    terms.build(Op::SetMap, &[function, set])
}

/// A set of plain elements stands for the set of their one-tuples.
fn as_relation(terms: &mut Terms, set: TermId) -> TermId {
    match terms.sorts[terms.element_sort(set)].kind {
        SortKind::Tuple => set,
        _ => mapped(terms, set, |terms, member| terms.tuple(&[member])),
    }
}

/// The keys that are in at least `least` pairs of `relation`. As in cvc5, a bound that every key meets gives the universe.
fn join_image(terms: &mut Terms, relation: TermId, least: TermId) -> TermId {
    let keys = terms.build(Op::RelDom, &[relation]);
    let has_enough = terms.lambda(terms.element_sort(keys), |terms, key| {
        let only = terms.build(Op::SetSingleton, &[key]);
        let pairs = terms.build(Op::RelDres, &[only, relation]);
        let count = terms.build(Op::SetCard, &[pairs]);
        terms.build(Op::LessEqual, &[least, count])
    });
    let keys = terms.build(Op::SetFilter, &[has_enough, keys]);
    let image = mapped(terms, keys, |terms, key| terms.tuple(&[key]));
    // Naming a universe constrains the other sets of its sort, so the usual bounds avoid it.
    if terms.as_number(least).is_some_and(|least| least.is_positive()) {
        return image;
    }
    let universe = terms.make(Op::SetUniverse, &[], terms.sort(image));
    let zero = terms.integer(0);
    let is_positive = terms.build(Op::Less, &[zero, least]);
    terms.build(Op::Ite, &[is_positive, image, universe])
}

/// What `seq.mapi` or `seq.foldli`, on these arguments, hands to its function for `index`.
fn place_and_item(terms: &mut Terms, arguments: &[TermId], index: TermId) -> [TermId; 2] {
    let place = terms.build(Op::Add, &[arguments[1], index]);
    [place, terms.build(Op::Seq(SeqOp::Nth), &[arguments[arguments.len() - 1], index])]
}

fn abbreviated(terms: &mut Terms, name: &str, arguments: &[TermId]) -> TermId {
    let first = arguments[0];
    let last = arguments[arguments.len() - 1];
    let one = terms.integer(1);
    let (op, parts) = match name {
        "rel.image" => (Op::RelRan, vec![terms.build(Op::RelDres, &[last, first])]),
        "rel.iden" => {
            return mapped(terms, first, |terms, member| {
                let is_wrapped = terms.sorts.columns(terms.sort(first)).len() == 1;
                let node = if is_wrapped { terms.fields(member, 0)[0] } else { member };
                terms.tuple(&[node, node])
            });
        }
        "rel.join_image" => return join_image(terms, first, last),
        "bag.is_singleton" => (Op::Equal, vec![terms.build(Op::Bag(BagOp::Card), &[first]), one]),
        "str.<=" => (Op::Not, vec![terms.build(Op::Seq(SeqOp::Less), &[last, first])]),
        "seq.at" => (Op::Seq(SeqOp::Extract), vec![first, last, one]),
        "seq.mapi" => {
            let function = terms.lambda(SortId::INT, |terms, index| {
                let [place, item] = place_and_item(terms, arguments, index);
                let at_place = terms.apply(first, place);
                terms.apply(at_place, item)
            });
            (Op::Seq(SeqOp::Tabulate), vec![function, terms.build(Op::Seq(SeqOp::Length), &[last])])
        }
        "seq.foldli" | "seq.fold_lefti" => {
            let step = terms.lambda(terms.sort(arguments[2]), |terms, so_far| {
                terms.lambda(SortId::INT, |terms, index| {
                    let [place, item] = place_and_item(terms, arguments, index);
                    [place, so_far, item].into_iter().fold(first, |function, argument| terms.apply(function, argument))
                })
            });
            let length = terms.build(Op::Seq(SeqOp::Length), &[last]);
            (Op::Seq(SeqOp::Fold), vec![step, arguments[2], terms.naturals(length)])
        }
        _ => {
            let support = terms.build(Op::Bag(BagOp::ToSet), &[last]);
            match name {
                "bag.member" => (Op::SetMember, vec![first, support]),
                "bag.all" => (Op::SetAll, vec![first, support]),
                "bag.some" => (Op::SetSome, vec![first, support]),
                _ => (Op::Bag(BagOp::FromSet), vec![support]),
            }
        }
    };
    terms.build(op, &parts)
}
