//! Finite bags.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, Operands, keep};
use super::rank::{Grouping::*, Rank::*, *};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::graphs::{bag, counts, look_up, total};
use crate::logic::model::relations::{column, image, visitable};
use crate::logic::model::{SetValue, Value};
use crate::logic::rewrite::{Application, Counts, Rewriter};
use crate::logic::term::{BagOp, Op, SortId, TermId};

table! {
    BagOp;
    plain {
        Empty => EMPTY,
        Make => MAKE,
        UnionMax => UNION_MAX,
        UnionDisjoint => UNION_DISJOINT,
        InterMin => INTER_MIN,
        Subtract => SUBTRACT,
        Remove => REMOVE,
        Filter => FILTER,
        Map => MAP,
        Fold => FOLD,
        FromSet => FROM_SET,
        OfArray => OF_ARRAY,
        OfSequence => OF_SEQUENCE,
        ToSet => TO_SET,
        Count => COUNT,
        Subbag => SUBBAG,
        Card => CARD,
        Choose => CHOOSE,
        Multiplicity => MULTIPLICITY,
    }
    indexed {}
}

static EMPTY: Entry = Entry::new(&[], keep, Strict(|_| Ok(bag([])))).with_counts(Counts {
    count: |rewriter, _, _| rewriter.terms.integer(0),
    support: |rewriter, _, sort| (rewriter.union(&[], sort), true),
});

static MAKE: Entry = Entry::new(
    &[("bag", Exactly(&[A, INT]))],
    keep,
    Strict(|it| Ok(bag([(it.values[0].clone(), it.number(1).clone())]))),
)
.with_counts(Counts {
    count: |rewriter, element, parts| {
        let zero = rewriter.terms.integer(0);
        let both = [rewriter.equal(element, parts[0]), rewriter.less(zero, parts[1])];
        let is_there = rewriter.and(&both);
        rewriter.ite(is_there, parts[1], zero)
    },
    support: |rewriter, parts, sort| {
        (rewriter.union(&parts[..1], sort), rewriter.terms.as_number(parts[1]).is_some_and(Number::is_positive))
    },
});

static UNION_MAX: Entry =
    Entry::new(&[("bag.union_max", Many(2, BAG, Left))], keep, Strict(|it| combine(it, Number::max))).with_counts(
        Counts {
            count: |rewriter, element, parts| by_order(rewriter, element, parts, |_, left, right| [right, left]),
            support: union_of_supports,
        },
    );

static UNION_DISJOINT: Entry = Entry::new(
    &[("bag.union_disjoint", Many(2, BAG, Left))],
    keep,
    Strict(|it| combine(it, |left, right| left + right)),
)
.with_counts(Counts {
    count: |rewriter, element, parts| {
        let both = [parts[0], parts[1]].map(|part| rewriter.count_in_bag(element, part));
        rewriter.add(&both, SortId::INT)
    },
    support: union_of_supports,
});

static INTER_MIN: Entry =
    Entry::new(&[("bag.inter_min", Many(2, BAG, Left))], keep, Strict(|it| combine(it, Number::min))).with_counts(
        Counts {
            count: |rewriter, element, parts| by_order(rewriter, element, parts, |_, left, right| [left, right]),
            support: |rewriter, parts, _| (on_supports(rewriter, Op::SetInter, parts), true),
        },
    );

static SUBTRACT: Entry = Entry::new(
    &[("bag.difference_subtract", Many(2, BAG, Left))],
    keep,
    Strict(|it| combine(it, |left, right| left - right)),
)
.with_counts(Counts {
    count: |rewriter, element, parts| {
        by_order(rewriter, element, parts, |rewriter, left, right| {
            [rewriter.terms.integer(0), rewriter.subtract(left, right)]
        })
    },
    support: |rewriter, parts, _| (rewriter.support(parts[0]), false),
});

static REMOVE: Entry = Entry::new(
    &[("bag.difference_remove", Many(2, BAG, Left))],
    keep,
    Strict(|it| combine(it, |left, right| if right.is_zero() { left } else { Number::ZERO })),
)
.with_counts(Counts {
    count: |rewriter, element, parts| {
        let support = rewriter.support(parts[1]);
        let is_removed = rewriter.member(element, support);
        let is_kept = rewriter.not(is_removed);
        count_if(rewriter, is_kept, element, parts[0])
    },
    support: |rewriter, parts, _| (on_supports(rewriter, Op::SetMinus, parts), true),
});

static FILTER: Entry = Entry::new(
    &[("bag.filter", Exactly(&[PREDICATE, BAG]))],
    keep,
    HigherOrder(|values, test| {
        let kept = counts(values[0].set())?
            .map(|(element, count)| Ok(test(std::slice::from_ref(&element))?.is_true().then_some((element, count))));
        Ok(bag(kept.filter_map(Result::transpose).collect::<Result<Vec<_>, Reason>>()?))
    }),
)
.with_counts(Counts {
    count: |rewriter, element, parts| {
        let passes = rewriter.select(parts[0], element);
        count_if(rewriter, passes, element, parts[1])
    },
    support: |rewriter, parts, _| (over_support(rewriter, Op::SetFilter, parts), true),
});

static MAP: Entry = Entry::new(
    &[("bag.map", Exactly(&[ARRAY, BAG]))],
    keep,
    HigherOrder(|values, function| {
        let images = counts(values[0].set())?.map(|(element, count)| Ok((function(&[element])?, count)));
        Ok(bag(images.collect::<Result<Vec<_>, Reason>>()?))
    }),
)
.with_counts(Counts {
    count: |rewriter, image, parts| {
        let weight = rewriter.function(rewriter.terms.element_sort(parts[1]), |rewriter, origin| {
            rewriter.count_in_bag(origin, parts[1])
        });
        let is_origin = rewriter.function(rewriter.terms.element_sort(parts[1]), |rewriter, origin| {
            let value = rewriter.select(parts[0], origin);
            rewriter.equal(value, image)
        });
        let origins = over_support(rewriter, Op::SetFilter, &[is_origin, parts[1]]);
        rewriter.sum_over(weight, origins)
    },
    support: |rewriter, parts, _| (over_support(rewriter, Op::SetMap, parts), true),
});

/// A model folds in ascending order, and nothing is inferred from an order.
static FOLD: Entry = Entry::new(
    &[("bag.fold", Exactly(&[STEP, B, BAG]))],
    super::sums::lower_fold,
    HigherOrder(|values, step| {
        visitable(&total(values[1].set()))?;
        let copies = counts(values[1].set())?
            .flat_map(|(element, count)| std::iter::repeat_n(element, count.to_usize().unwrap_or(0)));
        { copies }.try_fold(values[0].clone(), |so_far, element| step(&[element, so_far]))
    }),
);

static FROM_SET: Entry = Entry::new(
    &[("bag.from_set", Exactly(&[SET]))],
    keep,
    Strict(|it| image(it.set(0), |member| Value::tuple([member.clone(), Number::ONE.into()])).map(Value::graph)),
)
.with_counts(Counts {
    count: |rewriter, element, parts| {
        let is_in = rewriter.member(element, parts[0]);
        let one = rewriter.terms.integer(1);
        let zero = rewriter.terms.integer(0);
        rewriter.ite(is_in, one, zero)
    },
    support: |_, parts, _| (parts[0], true),
});

static OF_ARRAY: Entry = Entry::new(&[("arr.bag", Exactly(&[RELATION]))], keep, Strict(|it| values_of(it.set(0))))
    .with_counts(Counts {
        count: |rewriter, element, parts| {
            let only = rewriter.terms.build(Op::SetSingleton, &[element]);
            let cells = rewriter.terms.build(Op::RelRres, &[parts[0], only]);
            rewriter.size(cells)
        },
        support: |rewriter, parts, _| (rewriter.terms.build(Op::RelRan, parts), true),
    });

static OF_SEQUENCE: Entry =
    Entry::new(&[("seq.to_bag", Exactly(&[SEQUENCE]))], keep, Strict(|it| values_of(it.set(0)))).with_counts(Counts {
        count: |rewriter, element, parts| {
            let length = rewriter.length(parts[0]);
            rewriter.occurrences(element, parts[0], length)
        },
        support: |rewriter, parts, _| (rewriter.set_of_items(parts[0]), true),
    });

static TO_SET: Entry = Entry::new(
    &[("bag.to_set", Exactly(&[BAG]))],
    |rewriter, it| rewriter.support(it.arguments[0]),
    Strict(|it| Ok(column(it.set(0), 0)?.into())),
)
.congruent(Congruence::Always);

static COUNT: Entry = Entry::new(
    &[("bag.count", Exactly(&[A, BAG]))],
    |rewriter, it| rewriter.count_in_bag(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(look_up(it.set(1), &it.values[0])?.unwrap_or(Number::ZERO.into()))),
);

static MULTIPLICITY: Entry = Entry::new(
    &[],
    lower_multiplicity,
    Strict(|it| Ok(look_up(it.set(0), &it.values[1])?.unwrap_or(Number::ONE.into()))),
)
.congruent(Congruence::Always);

static SUBBAG: Entry = Entry::new(
    &[("bag.subbag", Exactly(&[BAG, BAG]))],
    |rewriter, it| rewriter.compare_counts([it.arguments[0], it.arguments[1]], Rewriter::at_most),
    Strict(|it| Ok(Value::Bool(combine(it, |left, right| left - right)?.set().is_empty()))),
);

static CARD: Entry = Entry::new(
    &[("bag.card", Exactly(&[BAG]))],
    |rewriter, it| rewriter.bag_size(it.arguments[0]),
    Strict(|it| Ok(total(it.set(0)).into())),
);

static CHOOSE: Entry = Entry::new(
    &[("bag.choose", Exactly(&[BAG]))],
    keep,
    Strict(|it| {
        let support = column(it.set(0), 0)?;
        let chosen = it.chosen();
        Ok(support.least().filter(|_| !support.contains(&chosen)).unwrap_or(chosen))
    }),
)
.underspecified();

/// The bag whose counts `rule` makes from those in the two operands.
fn combine(it: &Operands, rule: fn(Number, Number) -> Number) -> Result<Value, Reason> {
    let elements = column(it.set(0), 0)?.union(&column(it.set(1), 0)?);
    let mut combined = Vec::new();
    visitable(&elements.size())?;
    for element in elements.elements() {
        let count = |side: usize| {
            Ok::<_, Reason>(look_up(it.set(side), &element)?.map_or(Number::ZERO, |count| count.number().clone()))
        };
        combined.push((element.clone(), rule(count(0)?, count(1)?)));
    }
    Ok(bag(combined))
}

fn values_of(relation: &SetValue) -> Result<Value, Reason> {
    let once = |pair: Value| (pair.fields()[1].clone(), Number::ONE);
    let mut values: Vec<_> = relation.points().iter().cloned().map(once).collect();
    for run in relation.runs() {
        if run.first.fields()[1] == run.at(&Number::ONE).fields()[1] {
            values.push((run.first.fields()[1].clone(), run.length.clone()));
        } else {
            visitable(&run.length)?;
            values.extend(run.elements().map(once));
        }
    }
    Ok(bag(values))
}

/// The first count that `rule` gives if the left bag has no more of `element` than the right, and else the second.
fn by_order(
    rewriter: &mut Rewriter,
    element: TermId,
    bags: &[TermId],
    rule: fn(&mut Rewriter, TermId, TermId) -> [TermId; 2],
) -> TermId {
    let [left, right] = [bags[0], bags[1]].map(|bag| rewriter.count_in_bag(element, bag));
    let is_ordered = rewriter.at_most(left, right);
    let [then, otherwise] = rule(rewriter, left, right);
    rewriter.ite(is_ordered, then, otherwise)
}

fn count_if(rewriter: &mut Rewriter, condition: TermId, element: TermId, bag: TermId) -> TermId {
    let count = rewriter.count_in_bag(element, bag);
    let zero = rewriter.terms.integer(0);
    rewriter.ite(condition, count, zero)
}

fn union_of_supports(rewriter: &mut Rewriter, bags: &[TermId], sort: SortId) -> (TermId, bool) {
    let both = [bags[0], bags[1]].map(|bag| rewriter.support(bag));
    (rewriter.union(&both, sort), true)
}

fn on_supports(rewriter: &mut Rewriter, op: Op, bags: &[TermId]) -> TermId {
    let both = [bags[0], bags[1]].map(|bag| rewriter.support(bag));
    rewriter.terms.build(op, &both)
}

/// `parts` are a function and a bag.
fn over_support(rewriter: &mut Rewriter, op: Op, parts: &[TermId]) -> TermId {
    let support = rewriter.support(parts[1]);
    rewriter.terms.build(op, &[parts[0], support])
}

fn lower_multiplicity(rewriter: &mut Rewriter, it: Application) -> TermId {
    if !rewriter.is_compound(it.arguments[0]) {
        return keep(rewriter, it);
    }
    let count = rewriter.count_in_bag(it.arguments[1], it.arguments[0]);
    let one = rewriter.terms.integer(1);
    let is_there = rewriter.at_most(one, count);
    rewriter.ite(is_there, count, one)
}
