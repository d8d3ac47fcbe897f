//! Relations, arrays as sets of pairs, and hash tables.

use super::entry::Evaluation::*;
use super::entry::{Entry, Operands, keep};
use super::rank::{Rank::*, *};
use super::sets::keep_unless_empty;
use crate::logic::model::relations::{
    at_key, closure, column, image, is_sorted, is_unique, is_update, join, product, range, restrict,
};
use crate::logic::model::{SetValue, Value};
use crate::logic::rewrite::{Cell, Rewriter};
use crate::logic::term::TermId;

pub static PFUN: Entry = Entry::new(
    &[("rel.pfun", Exactly(&[RELATION]))],
    |rewriter, it| rewriter.all_pairs(it.arguments[0], |rewriter, keys, values| rewriter.determines(keys, values)),
    Strict(|it| Ok(Value::Bool(is_unique(it.set(0), 0)?))),
);

pub static IPFUN: Entry = Entry::new(
    &[("rel.ipfun", Exactly(&[RELATION]))],
    |rewriter, it| {
        let backwards = rewriter.all_pairs(it.arguments[0], |rewriter, keys, values| rewriter.determines(values, keys));
        let forwards = rewriter.all_pairs(it.arguments[0], |rewriter, keys, values| rewriter.determines(keys, values));
        rewriter.and(&[forwards, backwards])
    },
    Strict(|it| Ok(Value::Bool(is_unique(it.set(0), 0)? && is_unique(it.set(0), 1)?))),
);

pub static DRES: Entry = Entry::new(
    &[("rel.dres", Exactly(&[SET, RELATION]))],
    keep,
    Strict(|it| Ok(restrict(it.set(1), 0, it.set(0))?.into())),
)
.with_members(|rewriter, element, parts| {
    let both = [rewriter.member(element, parts[1]), is_listed(rewriter, element, 0, parts[0], true)];
    rewriter.and(&both)
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    rewriter.narrow(parts[1], key, |rewriter, pair| is_listed(rewriter, pair, 0, parts[0], true))
});

pub static DARES: Entry = Entry::new(
    &[("rel.dares", Exactly(&[SET, RELATION]))],
    keep,
    Strict(|it| Ok(it.set(1).minus(&restrict(it.set(1), 0, it.set(0))?).into())),
)
.with_members(|rewriter, element, parts| {
    let both = [rewriter.member(element, parts[1]), is_listed(rewriter, element, 0, parts[0], false)];
    rewriter.and(&both)
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    rewriter.narrow(parts[1], key, |rewriter, pair| is_listed(rewriter, pair, 0, parts[0], false))
});

pub static RRES: Entry = Entry::new(
    &[("rel.rres", Exactly(&[RELATION, Shape::Set(&B)]))],
    keep,
    Strict(|it| Ok(restrict(it.set(0), 1, it.set(1))?.into())),
)
.with_members(|rewriter, element, parts| {
    let both = [rewriter.member(element, parts[0]), is_listed(rewriter, element, 1, parts[1], true)];
    rewriter.and(&both)
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    rewriter.narrow(parts[0], key, |rewriter, pair| is_listed(rewriter, pair, 1, parts[1], true))
});

pub static RARES: Entry = Entry::new(
    &[("rel.rares", Exactly(&[RELATION, Shape::Set(&B)]))],
    keep,
    Strict(|it| Ok(it.set(0).minus(&restrict(it.set(0), 1, it.set(1))?).into())),
)
.with_members(|rewriter, element, parts| {
    let both = [rewriter.member(element, parts[0]), is_listed(rewriter, element, 1, parts[1], false)];
    rewriter.and(&both)
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    rewriter.narrow(parts[0], key, |rewriter, pair| is_listed(rewriter, pair, 1, parts[1], false))
});

pub static DOM: Entry = Entry::new(
    &[("rel.dom", Exactly(&[RELATION]))],
    |rewriter, it| rewriter.graph_domain(it.arguments[0]).unwrap_or_else(|| keep(rewriter, it)),
    Strict(|it| Ok(column(it.set(0), 0)?.into())),
)
.with_members(|rewriter, element, parts| rewriter.has_key(parts[0], element));

pub static RAN: Entry =
    Entry::new(&[("rel.ran", Exactly(&[RELATION]))], keep, Strict(|it| Ok(column(it.set(0), 1)?.into()))).with_members(
        |rewriter, element, parts| {
            rewriter.for_some(rewriter.column(parts[0], 0), |rewriter, key| rewriter.has_pair(parts[0], key, element))
        },
    );

pub static APPLY: Entry = Entry::new(
    &[("rel.apply", Exactly(&[RELATION, A]))],
    |rewriter, it| rewriter.apply_relation(it.arguments[0], it.arguments[1]),
    Strict(|it| {
        Ok(at_key(it.set(0), &it.values[1])?.only().map_or_else(|| it.chosen(), |pair| pair.fields()[1].clone()))
    }),
)
.underspecified();

pub static OVERRIDE: Entry = Entry::new(
    &[("rel.override", Exactly(&[RELATION, RELATION]))],
    keep,
    Strict(|it| Ok(it.set(0).minus(&restrict(it.set(0), 0, &column(it.set(1), 0)?)?).union(it.set(1)).into())),
)
.with_members(|rewriter, element, parts| {
    let key = rewriter.field(0, 0, element);
    let before = rewriter.member(element, parts[0]);
    let replaced = rewriter.has_key(parts[1], key);
    let either = [rewriter.and_not(before, replaced), rewriter.member(element, parts[1])];
    rewriter.or(&either)
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    let (old, new) = (rewriter.cell(parts[0], key)?, rewriter.cell(parts[1], key)?);
    Some(rewriter.choose_cell(new.defined, new, old))
});

pub static TRANSPOSE: Entry = Entry::new(
    &[("rel.transpose", Relations(1))],
    keep,
    Strict(|it| Ok(image(it.set(0), |tuple| Value::tuple(tuple.fields().iter().rev().cloned()))?.into())),
)
.with_members(|rewriter, element, parts| {
    let mut fields = rewriter.terms.fields(element, 0);
    fields.reverse();
    rewriter.has_tuple(parts[0], &fields)
});

pub static PRODUCT: Entry =
    Entry::new(&[("rel.product", Relations(2))], keep, Strict(|it| Ok(product(it.set(0), it.set(1))?.into())))
        .with_members(|rewriter, element, parts| {
            let fields = rewriter.terms.fields(element, 0);
            let (front, back) = fields.split_at(width(rewriter, parts[0]));
            let both = [rewriter.has_tuple(parts[0], front), rewriter.has_tuple(parts[1], back)];
            rewriter.and(&both)
        });

pub static JOIN: Entry =
    Entry::new(&[("rel.join", Relations(2))], keep, Strict(|it| Ok(join(it.set(0), it.set(1))?.into()))).with_members(
        |rewriter, element, parts| {
            let fields = rewriter.terms.fields(element, 0);
            let (front, back) = fields.split_at(width(rewriter, parts[0]) - 1);
            rewriter.for_some(rewriter.column(parts[1], 0), |rewriter, link| {
                let left = rewriter.has_tuple(parts[0], &[front, &[link]].concat());
                let right = rewriter.has_tuple(parts[1], &[&[link], back].concat());
                rewriter.and(&[left, right])
            })
        },
    );

pub static CLOSURE: Entry = Entry::new(
    &[("rel.tclosure", Exactly(&[Shape::Set(&Shape::Pair(&A, &A))]))],
    keep,
    Strict(|it| Ok(closure(it.set(0))?.into())),
)
.with_members(|rewriter, element, parts| rewriter.member_of_closure(element, parts[0]));

pub static PATHS: Entry = Entry::new(&[], keep, CLOSURE.evaluation);

pub static IS_ARRAY: Entry = Entry::new(
    &[("arr.is_array", Exactly(&[INDEXED, INT]))],
    |rewriter, it| rewriter.is_array(it.arguments[0], it.arguments[1]),
    Strict(|it| {
        Ok(Value::Bool(it.set(0).size() == *it.number(1) && column(it.set(0), 0)? == range(&1.into(), it.number(1))))
    }),
);

pub static GET: Entry = Entry::new(
    &[("arr.get", Exactly(&[RELATION, A, B]))],
    |rewriter, it| rewriter.has_pair(it.arguments[0], it.arguments[1], it.arguments[2]),
    Strict(|it| Ok(Value::Bool(it.set(0).contains(&pair(it))))),
);

pub static UPDATE: Entry = Entry::new(
    &[("arr.upd", Exactly(&[RELATION, A, B, RELATION]))],
    |rewriter, it| rewriter.is_update(it.arguments[0], it.arguments[1], it.arguments[2], it.arguments[3]),
    Strict(|it| Ok(Value::Bool(is_update(it.set(0), pair(it), it.set(3))))),
);

pub static SORTED: Entry = Entry::new(
    &[("arr.sorted", Exactly(&[INDEXED]))],
    |rewriter, it| rewriter.all_pairs(it.arguments[0], |rewriter, keys, values| rewriter.ascends(keys, values)),
    Strict(|it| {
        let mut firsts = it.set(0).points().iter().chain(it.set(0).runs().iter().map(|run| &run.first));
        Ok(Value::Bool(is_sorted(it.set(0), firsts.all(|cell| cell.fields()[0].number().is_integer()))?))
    }),
);

pub static CONCAT: Entry = Entry::new(
    &[("arr.concat", Exactly(&[INDEXED, INDEXED]))],
    keep,
    Strict(|it| {
        let shifted = |cell: &Value| (cell.fields()[0].number() + it.set(0).size()).into();
        let back = image(it.set(1), |cell| Value::tuple([shifted(cell), cell.fields()[1].clone()]))?;
        Ok(it.set(0).union(&back).into())
    }),
)
.with_members(|rewriter, element, parts| {
    let fields = rewriter.terms.fields(element, 0);
    let length = rewriter.size(parts[0]);
    let index = rewriter.subtract(fields[0], length);
    let either = [rewriter.member(element, parts[0]), rewriter.has_pair(parts[1], index, fields[1])];
    rewriter.or(&either)
});

pub static PUT: Entry = Entry::new(
    &[("map.put", Exactly(&[RELATION, A, B]))],
    keep,
    Strict(|it| {
        Ok(it.set(0).minus(&at_key(it.set(0), &it.values[1])?).union(&SetValue::listed(vec![pair(it)])).into())
    }),
)
.with_members(is_in_changed)
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    let old = rewriter.cell(parts[0], key)?;
    let hit = rewriter.equal(key, parts[1]);
    Some(rewriter.choose_cell(hit, Cell { defined: TermId::TRUE, value: parts[2] }, old))
});

pub static REMOVE: Entry = Entry::new(
    &[("map.remove", Exactly(&[RELATION, A]))],
    keep_unless_empty,
    Strict(|it| Ok(it.set(0).minus(&at_key(it.set(0), &it.values[1])?).into())),
)
.with_members(is_in_changed)
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    rewriter.narrow(parts[0], key, |rewriter, _| rewriter.differ(key, parts[1]))
});

/// The second and third operands.
fn pair(it: &Operands) -> Value {
    Value::tuple([it.values[1].clone(), it.values[2].clone()])
}

fn width(rewriter: &Rewriter, relation: TermId) -> usize {
    rewriter.terms.sorts.columns(rewriter.terms.sort(relation)).len()
}

/// That a field of `pair` is in `set`, or that it is not.
fn is_listed(rewriter: &mut Rewriter, pair: TermId, field: u32, set: TermId, truth: bool) -> TermId {
    let field = rewriter.field(0, field, pair);
    let listed = rewriter.member(field, set);
    rewriter.terms.signed(listed, truth)
}

/// `parts` are a table, a key, and the key's new value if it has one.
fn is_in_changed(rewriter: &mut Rewriter, element: TermId, parts: &[TermId]) -> TermId {
    let fields = rewriter.terms.fields(element, 0);
    let hit = rewriter.equal(fields[0], parts[1]);
    let before = rewriter.member(element, parts[0]);
    let after = parts.get(2).map_or(TermId::FALSE, |&value| rewriter.equal(fields[1], value));
    let either = [rewriter.and(&[hit, after]), rewriter.and_not(before, hit)];
    rewriter.or(&either)
}
