//! Datatypes and tuples. Their names are the script's.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, keep};

use crate::logic::model::Value;
use crate::logic::term::Op;

pub static CONSTRUCT: Entry = Entry::new(
    &[],
    keep,
    Strict(|it| Ok(Value::Data(positions(it.terms.op(it.term)).0, it.values.iter().cloned().collect()))),
)
.congruent(Congruence::Always);

pub static FIELD: Entry = Entry::new(
    &[],
    |rewriter, it| rewriter.field(positions(it.op).0, positions(it.op).1, it.arguments[0]),
    Strict(|it| {
        let (wanted, field) = positions(it.terms.op(it.term));
        Ok(if is_built_by(&it.values[0], wanted) { it.values[0].fields()[field as usize].clone() } else { it.chosen() })
    }),
)
.underspecified();

pub static TEST: Entry = Entry::new(
    &[],
    |rewriter, it| rewriter.test(positions(it.op).0, it.arguments[0]),
    Strict(|it| Ok(Value::Bool(is_built_by(&it.values[0], positions(it.terms.op(it.term)).0)))),
);

/// The constructor that an operator is about, and the field if it is a selector.
fn positions(op: Op) -> (u32, u32) {
    let (Op::Construct(constructor) | Op::Test(constructor) | Op::Field(constructor, _)) = op else {
        unreachable!("{op:?} is of no datatype")
    };
    (constructor, if let Op::Field(_, field) = op { field } else { 0 })
}

fn is_built_by(value: &Value, wanted: u32) -> bool {
    matches!(*value, Value::Data(constructor, _) if constructor == wanted)
}
