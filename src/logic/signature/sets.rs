//! Finite sets.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, keep};
use super::rank::{Grouping::*, Rank::*, *};
use crate::logic::model::relations::{powerset, range};
use crate::logic::model::{SetValue, Value};
use crate::logic::rewrite::{Application, Cell, Rewriter};
use crate::logic::term::{Op, TermId, TermList};

pub static EMPTY: Entry = Entry::new(&[], keep, Strict(|it| Ok(SetValue::listed(it.values.to_vec()).into())))
    .with_members(|_, _, _| TermId::FALSE);

pub static UNIVERSE: Entry = Entry::new(&[], keep, Strict(|it| Ok(it.chosen())));

pub static SINGLETON: Entry =
    Entry::new(&[("set.singleton", Exactly(&[A]))], keep, Strict(|it| Ok(SetValue::listed(it.values.to_vec()).into())))
        .with_members(|rewriter, element, parts| rewriter.equal(element, parts[0]))
        .with_cells(|rewriter, relation, key| {
            let parts = rewriter.terms.argument_list(relation);
            let fields = rewriter.terms.fields(parts[0], 0);
            Some(Cell { defined: rewriter.equal(key, fields[0]), value: fields[1] })
        });

pub static INSERT: Entry =
    Entry::new(&[("set.insert", Insert)], |rewriter, it| rewriter.union(it.arguments, it.sort), ByEvaluator)
        .with_members(|rewriter, element, parts| {
            let (listed, rest) = parts.split_at(parts.len() - 1);
            let either = [rewriter.is_among(element, listed), rewriter.member(element, rest[0])];
            rewriter.or(&either)
        });

pub static UNION: Entry = Entry::new(
    &[("set.union", Many(1, SET, Associative))],
    |rewriter, it| rewriter.union(it.arguments, it.sort),
    ByEvaluator,
)
.with_members(|rewriter, element, parts| {
    let each = memberships(rewriter, element, parts);
    rewriter.or(&each)
});

pub static INTER: Entry = Entry::new(
    &[("set.inter", Many(1, SET, Associative)), ("set.intersect", Many(1, SET, Associative))],
    keep,
    Strict(|it| {
        Ok(it.values[1..].iter().fold(it.set(0).clone(), |common, next| common.intersection(next.set())).into())
    }),
)
.with_members(is_in_all)
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    parts.iter().find_map(|&source| rewriter.narrow(source, key, |rewriter, pair| is_in_all(rewriter, pair, &parts)))
});

pub static MINUS: Entry = Entry::new(
    &[("set.minus", Many(2, SET, Left)), ("set.difference", Many(2, SET, Left))],
    keep_unless_empty,
    Strict(|it| Ok(it.set(0).minus(it.set(1)).into())),
)
.with_members(|rewriter, element, parts| {
    let each = memberships(rewriter, element, parts);
    rewriter.and_not(each[0], each[1])
})
.with_cells(|rewriter, relation, key| {
    let parts = rewriter.terms.argument_list(relation);
    rewriter.narrow(parts[0], key, |rewriter, pair| {
        let listed = rewriter.member(pair, parts[1]);
        rewriter.not(listed)
    })
});

pub static COMPLEMENT: Entry = Entry::new(
    &[("set.complement", Exactly(&[SET]))],
    |rewriter, it| {
        let universe = rewriter.terms.make(Op::SetUniverse, &[], it.sort);
        rewriter.terms.make(Op::SetMinus, &[universe, it.arguments[0]], it.sort)
    },
    Strict(|it| {
        let universe = it.model.tables.get(&(Op::SetUniverse, it.terms.sort(it.term)));
        Ok(universe.map(|universe| universe.set().minus(it.set(0))).unwrap_or_default().into())
    }),
)
.with_members(|rewriter, element, parts| {
    let universe = rewriter.terms.make(Op::SetUniverse, &[], rewriter.terms.sort(parts[0]));
    let each = memberships(rewriter, element, &[universe, parts[0]]);
    rewriter.and_not(each[0], each[1])
});

pub static RANGE: Entry =
    Entry::new(&[("set.range", Exactly(&[INT, INT]))], keep, Strict(|it| Ok(range(it.number(0), it.number(1)).into())))
        .with_members(|rewriter, element, parts| rewriter.between(parts[0], element, parts[1]));

pub static FILTER: Entry = Entry::new(&[("set.filter", Exactly(&[PREDICATE, SET]))], keep, ByEvaluator)
    .with_members(|rewriter, element, parts| {
        let both = [rewriter.member(element, parts[1]), rewriter.select(parts[0], element)];
        rewriter.and(&both)
    })
    .with_cells(|rewriter, relation, key| {
        let parts = rewriter.terms.argument_list(relation);
        rewriter.narrow(parts[1], key, |rewriter, pair| rewriter.select(parts[0], pair))
    });

pub static MAP: Entry = Entry::new(&[("set.map", Exactly(&[ARRAY, SET]))], keep, ByEvaluator)
    .with_members(|rewriter, element, parts| {
        rewriter.for_some(rewriter.terms.element_sort(parts[1]), |rewriter, origin| {
            let image = rewriter.select(parts[0], origin);
            let both = [rewriter.member(origin, parts[1]), rewriter.equal(image, element)];
            rewriter.and(&both)
        })
    })
    .with_cells(|rewriter, relation, key| {
        let parts = rewriter.terms.argument_list(relation);
        let domain = rewriter.graph_domain(relation)?;
        let pair = rewriter.select(parts[0], key);
        Some(Cell { defined: rewriter.member(key, domain), value: rewriter.field(0, 1, pair) })
    });

pub static MEMBER: Entry = Entry::new(
    &[("set.member", Exactly(&[A, SET])), ("set.in", Exactly(&[A, SET]))],
    |rewriter, it| rewriter.member(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.set(1).contains(&it.values[0])))),
);

pub static HOLDS: Entry = Entry::new(
    &[],
    |rewriter, it| {
        let element = rewriter.terms.element_of(it.arguments[0], &it.arguments[1..]);
        rewriter.member(element, it.arguments[0])
    },
    Strict(|it| {
        let element = it.terms.element_sort(it.terms.arguments(it.term)[0]);
        Ok(Value::Bool(it.set(0).contains(&it.domains().assemble(element, &mut it.values[1..].iter()))))
    }),
)
.congruent(Congruence::Always);

pub static SUBSET: Entry = Entry::new(
    &[("set.subset", Exactly(&[SET, SET]))],
    |rewriter, it| rewriter.is_subset(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.set(0).minus(it.set(1)).is_empty()))),
);

pub static DISJOINT: Entry = Entry::new(
    &[("set.disjoint", Exactly(&[SET, SET]))],
    |rewriter, it| {
        let common = rewriter.terms.build(Op::SetInter, it.arguments);
        rewriter.is_empty(common)
    },
    Strict(|it| Ok(Value::Bool(it.set(0).intersection(it.set(1)).is_empty()))),
);

pub static CARD: Entry = Entry::new(
    &[("set.card", Exactly(&[SET])), ("set.size", Exactly(&[SET]))],
    |rewriter, it| rewriter.size(it.arguments[0]),
    Strict(|it| Ok(it.set(0).size().into())),
);

pub static COUNT: Entry = Entry::new(&[], keep, ByEvaluator);

pub static IS_EMPTY: Entry = Entry::new(
    &[("set.is_empty", Exactly(&[SET]))],
    |rewriter, it| rewriter.is_empty(it.arguments[0]),
    Strict(|it| Ok(Value::Bool(it.set(0).is_empty()))),
);

pub static IS_SINGLETON: Entry = Entry::new(
    &[("set.is_singleton", Exactly(&[SET]))],
    |rewriter, it| {
        let size = rewriter.size(it.arguments[0]);
        let one = rewriter.terms.integer(1);
        rewriter.equal(size, one)
    },
    Strict(|it| Ok(Value::Bool(it.set(0).only().is_some()))),
);

pub static ALL: Entry = Entry::new(&[("set.all", Exactly(&[PREDICATE, SET]))], lower_test, ByEvaluator);

pub static SOME: Entry = Entry::new(&[("set.some", Exactly(&[PREDICATE, SET]))], lower_test, ByEvaluator);

pub static CHOOSE: Entry = Entry::new(
    &[("set.choose", Exactly(&[SET]))],
    |rewriter, it| {
        if rewriter.terms.op(it.arguments[0]) == Op::SetSingleton {
            rewriter.terms.arguments(it.arguments[0])[0]
        } else {
            keep(rewriter, it)
        }
    },
    Strict(|it| {
        let chosen = it.chosen();
        Ok(it.set(0).least().filter(|_| !it.set(0).contains(&chosen)).unwrap_or(chosen))
    }),
)
.underspecified();

pub static POWERSET: Entry =
    Entry::new(&[("set.powerset", Exactly(&[SET]))], keep, Strict(|it| Ok(powerset(it.set(0))?.into())))
        .with_members(|rewriter, element, parts| rewriter.is_subset(element, parts[0]));

/// For an operator that gives a part of its first argument.
pub fn keep_unless_empty(rewriter: &mut Rewriter, it: Application) -> TermId {
    if rewriter.terms.op(it.arguments[0]) == Op::SetEmpty { it.arguments[0] } else { keep(rewriter, it) }
}

fn memberships(rewriter: &mut Rewriter, element: TermId, sets: &[TermId]) -> TermList {
    sets.iter().map(|&set| rewriter.member(element, set)).collect()
}

fn is_in_all(rewriter: &mut Rewriter, element: TermId, sets: &[TermId]) -> TermId {
    let each = memberships(rewriter, element, sets);
    rewriter.and(&each)
}

/// Some member passes a test unless all fail it.
fn lower_test(rewriter: &mut Rewriter, Application { op, arguments, .. }: Application) -> TermId {
    let universal = rewriter.all_members(arguments[1], |rewriter, element| {
        let passes = rewriter.select(arguments[0], element);
        rewriter.terms.signed(passes, op == Op::SetAll)
    });
    rewriter.terms.signed(universal, op == Op::SetAll)
}
