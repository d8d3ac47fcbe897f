//! The core theory, declared symbols and binders.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, keep};
use super::rank::{Grouping::*, Rank::*, *};
use crate::logic::model::{SetValue, Value};
use crate::logic::rewrite::{Application, Rewriter};
use crate::logic::term::{Op, TermId};

pub static TRUE: Entry = Entry::new(&[("true", Exactly(&[]))], keep, Strict(|_| Ok(Value::Bool(true))));

pub static FALSE: Entry = Entry::new(&[("false", Exactly(&[]))], keep, Strict(|_| Ok(Value::Bool(false))));

pub static NOT: Entry = Entry::new(
    &[("not", Exactly(&[BOOL]))],
    |rewriter, it| rewriter.not(it.arguments[0]),
    Strict(|it| Ok(Value::Bool(!it.values[0].is_true()))),
);

pub static AND: Entry = Entry::new(
    &[("and", Many(0, BOOL, Associative))],
    |rewriter, it| rewriter.and(it.arguments),
    Strict(|it| Ok(Value::Bool(it.values.iter().all(Value::is_true)))),
);

pub static OR: Entry = Entry::new(
    &[("or", Many(0, BOOL, Associative))],
    |rewriter, it| rewriter.or(it.arguments),
    Strict(|it| Ok(Value::Bool(it.values.iter().any(Value::is_true)))),
);

pub static IMPLIES: Entry = Entry::new(
    &[("=>", Many(2, BOOL, Right)), ("implies", Many(2, BOOL, Right))],
    |rewriter, it| rewriter.implies(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.values[0] <= it.values[1]))),
);

pub static XOR: Entry = Entry::new(
    &[("xor", Many(2, BOOL, Left))],
    |rewriter, it| rewriter.differ(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.values[0] != it.values[1]))),
);

pub static EQUAL: Entry = Entry::new(
    &[("=", Many(2, A, Chain)), ("iff", Exactly(&[BOOL, BOOL]))],
    |rewriter, it| rewriter.equal(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.values[0] == it.values[1]))),
);

pub static DISTINCT: Entry = Entry::new(
    &[("distinct", Many(0, A, Flat))],
    |rewriter, it| rewriter.distinct(it.arguments),
    Strict(|it| Ok(Value::Bool(SetValue::listed(it.values.to_vec()).points().len() == it.values.len()))),
);

pub static ITE: Entry = Entry::new(
    &[("ite", Exactly(&[BOOL, A, A]))],
    |rewriter, it| rewriter.ite(it.arguments[0], it.arguments[1], it.arguments[2]),
    ByEvaluator,
)
.with_members(|rewriter, element, parts| {
    let then = rewriter.member(element, parts[1]);
    let otherwise = rewriter.member(element, parts[2]);
    rewriter.ite(parts[0], then, otherwise)
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    let (then, otherwise) = (rewriter.cell(parts[1], key)?, rewriter.cell(parts[2], key)?);
    Some(rewriter.choose_cell(parts[0], then, otherwise))
});

pub static LABEL: Entry = Entry::new(&[], keep, Strict(|it| Ok(it.values[0].clone())));

pub static APPLY: Entry = Entry::new(&[], keep, Strict(|it| Ok(it.chosen()))).underspecified();

pub static ABSTRACT: Entry =
    Entry::new(&[], keep, Strict(|it| Ok(Value::Abstract(it.number(0).clone())))).congruent(Congruence::Always);

/// Numerals, variables, patterns and definitions.
pub static LEAF: Entry = Entry::new(&[], keep, ByEvaluator);

pub static QUANTIFIER: Entry = Entry::new(&[], lower_quantifier, ByEvaluator);

fn lower_quantifier(rewriter: &mut Rewriter, Application { op, arguments, .. }: Application) -> TermId {
    let (variables, rest) = arguments.split_at(op.bound_count());
    let is_universal = matches!(op, Op::Forall(_));
    let body = rewriter.terms.signed(rest[0], is_universal);
    let universal = rewriter.forall_with_patterns(variables, body, &rest[1..]);
    rewriter.terms.signed(universal, is_universal)
}
