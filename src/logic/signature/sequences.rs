//! Sequences and strings.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, Operands, keep};
use super::rank::{Grouping::*, Rank::*, *};
use super::strings;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::graphs::{concatenation, find, items, look_up, slice};
use crate::logic::model::relations::{column, image};
use crate::logic::model::{SetValue, Value};
use crate::logic::rewrite::{Application, Items, Rewriter};
use crate::logic::term::{Op, SeqOp, SortId, TermId, TermList};

table! {
    SeqOp;
    plain {
        Empty => EMPTY,
        Unit => UNIT,
        Concat => CONCAT,
        Extract => EXTRACT,
        Update => UPDATE,
        Reverse => REVERSE,
        Replace => REPLACE,
        Tabulate => TABULATE,
        Length => LENGTH,
        Nth => NTH,
        Contains => CONTAINS,
        PrefixOf => PREFIX_OF,
        SuffixOf => SUFFIX_OF,
        IndexOf => INDEX_OF,
        Map => MAP,
        Filter => FILTER,
        Fold => FOLD,
        ToSet => TO_SET,
        PrefixSum => PREFIX_SUM,
        Position => POSITION,
        Code => strings::CODE,
        ToCode => strings::TO_CODE,
        ToInt => strings::TO_INT,
        FromInt => strings::FROM_INT,
        Less => strings::LESS,
    }
    indexed {}
}

const TWO: Rank = Exactly(&[SEQUENCE, SEQUENCE]);

static EMPTY: Entry = Entry::new(&[], keep, Strict(|_| Ok(Value::graph(SetValue::default())))).with_items(Items {
    length: |rewriter, _| rewriter.terms.integer(0),
    item: |_, _, _| unreachable!("it has no item"),
});

static UNIT: Entry = Entry::new(
    &[("seq.unit", Exactly(&[A]))],
    keep,
    Strict(|it| Ok(Value::graph(SetValue::listed(vec![Value::tuple([Number::ZERO.into(), it.values[0].clone()])])))),
)
.with_items(Items { length: |rewriter, _| rewriter.terms.integer(1), item: |_, parts, _| parts[0] });

static CONCAT: Entry = Entry::new(
    &[("seq.++", Many(1, SEQUENCE, Associative))],
    |rewriter, it| rewriter.concatenate(it.arguments, it.sort),
    Strict(|it| concatenation(it.values.iter().map(Value::set)).map(Value::graph)),
)
.with_items(Items {
    length: |rewriter, parts| {
        let lengths: TermList = parts.iter().map(|&part| rewriter.length(part)).collect();
        rewriter.add(&lengths, SortId::INT)
    },
    item: |rewriter, parts, index| rewriter.item_of_join(parts, index),
});

static EXTRACT: Entry = Entry::new(
    &[("seq.extract", Exactly(&[SEQUENCE, INT, INT]))],
    |rewriter, it| rewriter.slice(it.arguments[0], it.arguments[1], it.arguments[2]),
    Strict(|it| {
        Ok(Value::graph(if it.number(1).is_negative() {
            SetValue::default()
        } else {
            slice(it.set(0), it.number(1), it.number(2))?
        }))
    }),
)
.with_items(Items {
    length: |rewriter, parts| {
        let whole = rewriter.length(parts[0]);
        let zero = rewriter.terms.integer(0);
        let rest = rewriter.subtract(whole, parts[1]);
        let both = [rewriter.is_index(parts[1], whole), rewriter.less(zero, parts[2])];
        let has_items = rewriter.and(&both);
        let fits = rewriter.at_most(parts[2], rest);
        let length = rewriter.ite(fits, parts[2], rest);
        rewriter.ite(has_items, length, zero)
    },
    item: |rewriter, parts, index| {
        let place = rewriter.add(&[parts[1], index], SortId::INT);
        rewriter.item(parts[0], place)
    },
});

static UPDATE: Entry = Entry::new(
    &[("seq.update", Exactly(&[SEQUENCE, INT, SEQUENCE]))],
    keep,
    Strict(|it| {
        let start = it.number(1);
        let length = it.set(0).size();
        if start.is_negative() {
            return Ok(it.values[0].clone());
        }
        splice(it.set(0), start, &it.set(2).size(), &slice(it.set(2), &Number::ZERO, &(length - start))?)
    }),
)
.with_items(Items {
    length: |rewriter, parts| rewriter.length(parts[0]),
    item: |rewriter, parts, index| {
        let offset = rewriter.subtract(index, parts[1]);
        let length = rewriter.length(parts[2]);
        let zero = rewriter.terms.integer(0);
        let is_covered = if rewriter.terms.as_number(length).is_some_and(Number::is_one) {
            rewriter.equal(offset, zero)
        } else {
            rewriter.is_index(offset, length)
        };
        let both = [rewriter.at_most(zero, parts[1]), is_covered];
        let is_written = rewriter.and(&both);
        let new = rewriter.item(parts[2], offset);
        let old = rewriter.item(parts[0], index);
        rewriter.ite(is_written, new, old)
    },
});

static REVERSE: Entry = Entry::new(
    &[("seq.rev", Exactly(&[SEQUENCE]))],
    |rewriter, it| rewriter.reverse(it.arguments[0]),
    Strict(|it| {
        let last = it.set(0).size() - Number::ONE;
        image(it.set(0), |pair| Value::tuple([(&last - pair.fields()[0].number()).into(), pair.fields()[1].clone()]))
            .map(Value::graph)
    }),
)
.with_items(Items {
    length: |rewriter, parts| rewriter.length(parts[0]),
    item: |rewriter, parts, index| {
        let length = rewriter.length(parts[0]);
        let next = rewriter.offset(index, 1);
        let mirrored = rewriter.subtract(length, next);
        rewriter.item(parts[0], mirrored)
    },
});

static REPLACE: Entry = Entry::new(
    &[("seq.replace", Exactly(&[SEQUENCE, SEQUENCE, SEQUENCE]))],
    lower_replace,
    Strict(|it| match find(it.set(0), it.set(1), &Number::ZERO)? {
        Some(start) => splice(it.set(0), &start, &it.set(1).size(), it.set(2)),
        None => Ok(it.values[0].clone()),
    }),
);

static TABULATE: Entry = Entry::new(&[("seq.tabulate", Exactly(&[Shape::Array(&INT, &A), INT]))], keep, ByEvaluator)
    .with_items(Items {
        length: |rewriter, parts| {
            let zero = rewriter.terms.integer(0);
            let is_natural = rewriter.at_most(zero, parts[1]);
            rewriter.ite(is_natural, parts[1], zero)
        },
        item: |rewriter, parts, index| rewriter.select(parts[0], index),
    });

static LENGTH: Entry = Entry::new(
    &[("seq.len", Exactly(&[SEQUENCE]))],
    |rewriter, it| rewriter.length(it.arguments[0]),
    Strict(|it| Ok(it.set(0).size().into())),
)
.congruent(Congruence::Always);

static NTH: Entry = Entry::new(
    &[("seq.nth", Exactly(&[SEQUENCE, INT]))],
    |rewriter, it| rewriter.nth(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(look_up(it.set(0), &it.values[1])?.unwrap_or_else(|| it.chosen()))),
)
.underspecified();

static CONTAINS: Entry = Entry::new(
    &[("seq.contains", TWO)],
    |rewriter, it| rewriter.contains(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(find(it.set(0), it.set(1), &Number::ZERO)?.is_some()))),
);

static PREFIX_OF: Entry = Entry::new(
    &[("seq.prefixof", TWO)],
    |rewriter, it| {
        let zero = rewriter.terms.integer(0);
        rewriter.stands_at(it.arguments[1], it.arguments[0], zero)
    },
    Strict(|it| starts_at(it, Number::ZERO)),
);

static SUFFIX_OF: Entry = Entry::new(
    &[("seq.suffixof", TWO)],
    |rewriter, it| {
        let end = rewriter.end_of_search(it.arguments[1], it.arguments[0]);
        let start = rewriter.offset(end, -1);
        rewriter.stands_at(it.arguments[1], it.arguments[0], start)
    },
    Strict(|it| starts_at(it, it.set(1).size() - it.set(0).size())),
);

static INDEX_OF: Entry = Entry::new(
    &[("seq.indexof", Exactly(&[SEQUENCE, SEQUENCE, INT]))],
    |rewriter, it| rewriter.index_of(it.arguments[0], it.arguments[1], it.arguments[2]),
    Strict(|it| Ok(find(it.set(0), it.set(1), it.number(2))?.unwrap_or(Number::MINUS_ONE).into())),
)
.congruent(Congruence::Always);

static MAP: Entry = Entry::new(
    &[("seq.map", Exactly(&[ARRAY, SEQUENCE]))],
    |rewriter, it| rewriter.map_items(it.arguments[0], it.arguments[1]),
    ByEvaluator,
)
.with_items(Items {
    length: |rewriter, parts| rewriter.length(parts[1]),
    item: |rewriter, parts, index| {
        let item = rewriter.item(parts[1], index);
        rewriter.select(parts[0], item)
    },
});

static FILTER: Entry = Entry::new(
    &[("seq.filter", Exactly(&[PREDICATE, SEQUENCE]))],
    |rewriter, it| rewriter.filter_items(it.arguments[0], it.arguments[1]),
    HigherOrder(|values, test| {
        let mut pairs = Vec::new();
        for item in items(values[0].set())? {
            if test(std::slice::from_ref(&item))?.is_true() {
                pairs.push(Value::tuple([Number::from(pairs.len()).into(), item]));
            }
        }
        Ok(Value::graph(SetValue::listed(pairs)))
    }),
)
.with_items(Items {
    length: |rewriter, parts| {
        let length = rewriter.length(parts[1]);
        rewriter.passing(parts[0], parts[1], length)
    },
    item: |rewriter, parts, index| {
        let origin = rewriter.origin_of(parts, index);
        rewriter.item(parts[1], origin)
    },
});

static FOLD: Entry = Entry::new(
    &[("seq.foldl", Exactly(&[LEFT_STEP, B, SEQUENCE])), ("seq.fold_left", Exactly(&[LEFT_STEP, B, SEQUENCE]))],
    |rewriter, it| rewriter.fold_items(it.arguments[0], it.arguments[1], it.arguments[2]),
    HigherOrder(|values, step| {
        items(values[1].set())?.into_iter().try_fold(values[0].clone(), |so_far, item| step(&[so_far, item]))
    }),
);

static TO_SET: Entry = Entry::new(
    &[("seq.to_set", Exactly(&[SEQUENCE]))],
    |rewriter, it| rewriter.set_of_items(it.arguments[0]),
    Strict(|it| Ok(column(it.set(0), 1)?.into())),
);

static PREFIX_SUM: Entry =
    Entry::new(&[], |rewriter, it| rewriter.prefix_sum(it.arguments[0], it.arguments[1], it.arguments[2]), ByEvaluator);

static POSITION: Entry = Entry::new(
    &[],
    keep,
    Strict(|it| {
        if it.number(1).is_negative() {
            return Ok(Number::ZERO.into());
        }
        let flags = items(it.set(0))?;
        let mut indexes = (0..flags.len()).filter(|&index| flags[index].is_true());
        let found = it.number(1).to_usize().and_then(|number| indexes.nth(number));
        Ok(Number::from(found.unwrap_or(flags.len())).into())
    }),
)
.congruent(Congruence::Always);

/// Whether the first operand stands in the second from `start` on.
fn starts_at(it: &Operands, start: Number) -> Result<Value, Reason> {
    Ok(Value::Bool(!start.is_negative() && slice(it.set(1), &start, &it.set(0).size())? == *it.set(0)))
}

/// `items` with `new` in place of `length` items from `start` on.
fn splice(items: &SetValue, start: &Number, length: &Number, new: &SetValue) -> Result<Value, Reason> {
    let front = slice(items, &Number::ZERO, start)?;
    let back = slice(items, &(start + length), &items.size())?;
    concatenation([&front, new, &back]).map(Value::graph)
}

fn lower_replace(rewriter: &mut Rewriter, Application { arguments, sort, .. }: Application) -> TermId {
    let whole = arguments[0];
    let zero = rewriter.terms.integer(0);
    let start = rewriter.index_of(whole, arguments[1], zero);
    let (length, skipped) = (rewriter.length(whole), rewriter.length(arguments[1]));
    let end = rewriter.add(&[start, skipped], SortId::INT);
    let [front, back] =
        [[whole, zero, start], [whole, end, length]].map(|parts| rewriter.terms.build(Op::Seq(SeqOp::Extract), &parts));
    let is_found = rewriter.at_most(zero, start);
    let replaced = rewriter.concatenate(&[front, arguments[2], back], sort);
    rewriter.ite(is_found, replaced, whole)
}
