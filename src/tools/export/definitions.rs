//! Each symbol of the theory of sets, in terms of simpler ones.
//!
//! Invariant: a definition is equivalent to its term, so it holds under negation too, and repeated
//! unfolding ends with memberships in sets that no operator builds.

use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// The definition of a test on sets other than membership.
pub fn test(terms: &mut Terms, term: TermId) -> Option<TermId> {
    let arguments = terms.argument_list(term);
    Some(match (terms.op(term), &arguments[..]) {
        (Op::Equal, &[left, right]) => {
            let both = [[left, right], [right, left]].map(|sets| terms.build(Op::SetSubset, &sets));
            terms.build(Op::And, &both)
        }
        (Op::SetSubset, &[part, whole]) => for_members(terms, [part], |terms, [element]| member(terms, element, whole)),
        (Op::SetDisjoint, _) => {
            let common = terms.build(Op::SetInter, &arguments);
            terms.build(Op::SetIsEmpty, &[common])
        }
        (Op::SetIsEmpty, &[set]) => {
            let empty = terms.make(Op::SetEmpty, &[], terms.sort(set));
            terms.build(Op::Equal, &[set, empty])
        }
        (Op::SetIsSingleton, &[set]) => for_some_member(terms, set, |terms, element| {
            let only = terms.build(Op::SetSingleton, &[element]);
            terms.build(Op::SetSubset, &[set, only])
        }),
        (Op::SetAll, &[test, set]) => for_members(terms, [set], |terms, [element]| call(terms, test, element)),
        (Op::SetSome, &[test, set]) => for_some_member(terms, set, |terms, element| call(terms, test, element)),
        (Op::RelPfun, &[relation]) => for_two_pairs(terms, relation, Op::Equal, Op::Implies),
        (Op::RelIpfun, &[relation]) => for_two_pairs(terms, relation, Op::Equal, Op::Equal),
        (Op::ArrSorted, &[array]) => for_two_pairs(terms, array, Op::LessEqual, Op::Implies),
        (Op::ArrGet, &[array, index, value]) => has_tuple(terms, array, &[index, value]),
        (Op::ArrIsArray, &[array, length]) => is_array(terms, array, length),
        (Op::ArrUpd, &[old, index, value, new]) => update(terms, old, index, value, new),
        _ => return None,
    })
}

fn is_array(terms: &mut Terms, array: TermId, length: TermId) -> TermId {
    let (zero, one) = (terms.integer(0), terms.integer(1));
    let domain = terms.build(Op::RelDom, &[array]);
    let indexes = terms.build(Op::SetRange, &[one, length]);
    let parts = [
        terms.build(Op::LessEqual, &[zero, length]),
        terms.build(Op::RelPfun, &[array]),
        for_members(terms, [domain], |terms, [index]| member(terms, index, indexes)),
        for_members(terms, [indexes], |terms, [index]| member(terms, index, domain)),
    ];
    terms.build(Op::And, &parts)
}

/// Some `(index, z)` is in `old`, and `new` is `old` without that pair and with `(index, value)`.
fn update(terms: &mut Terms, old: TermId, index: TermId, value: TermId, new: TermId) -> TermId {
    let former = terms.generic_element(terms.sort(value));
    let (removed, added) = (terms.tuple(&[index, former]), terms.tuple(&[index, value]));
    let only = terms.build(Op::SetSingleton, &[removed]);
    let rest = terms.build(Op::SetMinus, &[old, only]);
    let changed = terms.build(Op::SetInsert, &[added, rest]);
    let parts = [member(terms, removed, old), terms.build(Op::Equal, &[new, changed])];
    let body = terms.build(Op::And, &parts);
    quantify(terms, Op::Exists, &[former], body)
}

/// For all `(i, y)` and `(j, z)` in the relation: `(connective (compare i j) (compare y z))`.
fn for_two_pairs(terms: &mut Terms, relation: TermId, compare: Op, connective: Op) -> TermId {
    for_members(terms, [relation; 2], |terms, pairs| {
        let [left, right] = pairs.map(|pair| terms.fields(pair, 0));
        let comparisons = [0, 1].map(|column| terms.build(compare, &[left[column], right[column]]));
        terms.build(connective, &comparisons)
    })
}

/// When `element` is in `set`, if the operator of `set` tells.
pub fn membership(terms: &mut Terms, element: TermId, set: TermId) -> Option<TermId> {
    let arguments = terms.argument_list(set);
    let in_each = |terms: &mut Terms| arguments.iter().map(|&part| member(terms, element, part)).collect::<TermList>();
    let (connective, parts) = match (terms.op(set), &arguments[..]) {
        (Op::SetEmpty, _) => return Some(TermId::FALSE),
        (Op::SetSingleton, &[only]) => (Op::Equal, [element, only][..].into()),
        (Op::SetInsert, &[ref listed @ .., rest]) => {
            let mut cases: TermList = listed.iter().map(|&item| terms.build(Op::Equal, &[element, item])).collect();
            cases.push(member(terms, element, rest));
            (Op::Or, cases)
        }
        (Op::SetUnion, _) => (Op::Or, in_each(terms)),
        (Op::SetInter, _) => (Op::And, in_each(terms)),
        (Op::SetMinus, &[kept, dropped]) => {
            (Op::And, [member(terms, element, kept), not_member(terms, element, dropped)][..].into())
        }
        (Op::Ite, &[condition, then, otherwise]) => {
            (Op::Ite, [condition, member(terms, element, then), member(terms, element, otherwise)][..].into())
        }
        (Op::SetRange, &[low, high]) => {
            (Op::And, [[low, element], [element, high]].map(|ends| terms.build(Op::LessEqual, &ends))[..].into())
        }
        (Op::SetFilter, &[test, all]) => {
            (Op::And, [member(terms, element, all), call(terms, test, element)][..].into())
        }
        (Op::SetMap, &[function, sources]) => {
            return Some(for_some_member(terms, sources, |terms, source| {
                let image = call(terms, function, source);
                terms.build(Op::Equal, &[element, image])
            }));
        }
        (Op::RelDom, &[relation]) => return Some(in_column(terms, element, relation, 0)),
        (Op::RelRan, &[relation]) => return Some(in_column(terms, element, relation, 1)),
        (op, _) if crate::logic::signature::builds_set(op) && op != Op::SetComplement => {
            return tuple_membership(terms, element, set);
        }
        _ => return None,
    };
    Some(terms.build(connective, &parts))
}

fn tuple_membership(terms: &mut Terms, element: TermId, set: TermId) -> Option<TermId> {
    let arguments = terms.argument_list(set);
    let fields = terms.fields(element, 0);
    let width = |terms: &Terms, relation: TermId| terms.sorts.columns(terms.sort(relation)).len();
    let (connective, parts) = match (terms.op(set), &arguments[..]) {
        (Op::RelDres, &[keys, all]) => (Op::And, [member(terms, element, all), member(terms, fields[0], keys)]),
        (Op::RelDares, &[keys, all]) => (Op::And, [member(terms, element, all), not_member(terms, fields[0], keys)]),
        (Op::RelRres, &[all, values]) => (Op::And, [member(terms, element, all), member(terms, fields[1], values)]),
        (Op::RelRares, &[all, values]) => {
            (Op::And, [member(terms, element, all), not_member(terms, fields[1], values)])
        }
        (Op::MapRemove, &[all, key]) => {
            (Op::And, [member(terms, element, all), terms.build(Op::Distinct, &[fields[0], key])])
        }
        (Op::MapPut, &[all, key, value]) => {
            let pair = terms.tuple(&[key, value]);
            let rest = terms.build(Op::MapRemove, &[all, key]);
            (Op::Or, [terms.build(Op::Equal, &[element, pair]), member(terms, element, rest)])
        }
        (Op::RelOverride, &[old, new]) => {
            let keys = terms.build(Op::RelDom, &[new]);
            let rest = terms.build(Op::RelDares, &[keys, old]);
            (Op::Or, [member(terms, element, new), member(terms, element, rest)])
        }
        (Op::ArrConcat, &[front, back]) => {
            let size = terms.build(Op::SetCard, &[front]);
            let index = terms.build(Op::Subtract, &[fields[0], size]);
            (Op::Or, [member(terms, element, front), has_tuple(terms, back, &[index, fields[1]])])
        }
        (Op::RelProduct, &[left, right]) => {
            let (front, back) = fields.split_at(width(terms, left));
            (Op::And, [has_tuple(terms, left, front), has_tuple(terms, right, back)])
        }
        (Op::RelTranspose, &[relation]) => {
            return Some(has_tuple(terms, relation, &fields.into_iter().rev().collect::<TermList>()));
        }
        (Op::RelJoin, &[left, right]) => {
            let (front, back) = fields.split_at(width(terms, left) - 1);
            let link = [terms.generic_element(terms.sorts.columns(terms.sort(right))[0])];
            let parts =
                [has_tuple(terms, left, &[front, &link].concat()), has_tuple(terms, right, &[&link, back].concat())];
            let body = terms.build(Op::And, &parts);
            return Some(quantify(terms, Op::Exists, &link, body));
        }
        _ => return None,
    };
    Some(terms.build(connective, &parts))
}

/// Some pair of the relation has `element` in this column.
fn in_column(terms: &mut Terms, element: TermId, relation: TermId, column: usize) -> TermId {
    let other = terms.generic_element(terms.sorts.columns(terms.sort(relation))[1 - column]);
    let body = has_tuple(terms, relation, &if column == 0 { [element, other] } else { [other, element] });
    quantify(terms, Op::Exists, &[other], body)
}

/// If `relation` pairs `key` with exactly one value, then `result` is that value.
pub fn application(terms: &mut Terms, relation: TermId, key: TermId, result: TermId) -> TermId {
    let values = [(); 2].map(|()| terms.generic_element(terms.sort(result)));
    let [first, second] = values.map(|value| has_tuple(terms, relation, &[key, value]));
    let [is_same, is_result] = [values[1], result].map(|other| terms.build(Op::Equal, &[values[0], other]));
    let is_same = terms.build(Op::Implies, &[second, is_same]);
    let is_unique = quantify(terms, Op::Forall, &values[1..], is_same);
    let premise = terms.build(Op::And, &[first, is_unique]);
    let body = terms.build(Op::Implies, &[premise, is_result]);
    quantify(terms, Op::Forall, &values[..1], body)
}

pub fn member(terms: &mut Terms, element: TermId, set: TermId) -> TermId {
    terms.build(Op::SetMember, &[element, set])
}

fn not_member(terms: &mut Terms, element: TermId, set: TermId) -> TermId {
    let test = member(terms, element, set);
    terms.build(Op::Not, &[test])
}

fn has_tuple(terms: &mut Terms, relation: TermId, fields: &[TermId]) -> TermId {
    let tuple = terms.tuple(fields);
    member(terms, tuple, relation)
}

fn call(terms: &mut Terms, function: TermId, argument: TermId) -> TermId {
    if terms.op(function) != Op::Lambda {
        return terms.build(Op::Select, &[function, argument]);
    }
    let (parameter, body) = terms.binder(function);
    terms.substitute(body, &parameter, &[argument])
}

/// Binds the variables that are the leaves of `elements`.
pub fn quantify(terms: &mut Terms, quantifier: fn(u32) -> Op, elements: &[TermId], body: TermId) -> TermId {
    let variables: TermList = elements.iter().flat_map(|&element| terms.leaves(element)).collect();
    if variables.is_empty() { body } else { terms.bind(quantifier, &variables, body) }
}

/// `body` holds of every choice of one member from each set.
pub fn for_members<const N: usize>(
    terms: &mut Terms,
    sets: [TermId; N],
    body: impl FnOnce(&mut Terms, [TermId; N]) -> TermId,
) -> TermId {
    let elements = sets.map(|set| terms.generic_element(terms.element_sort(set)));
    let guards: TermList = elements.iter().zip(sets).map(|(&element, set)| member(terms, element, set)).collect();
    let parts = [terms.make(Op::And, &guards, SortId::BOOL), body(terms, elements)];
    let body = terms.build(Op::Implies, &parts);
    quantify(terms, Op::Forall, &elements, body)
}

fn for_some_member(terms: &mut Terms, set: TermId, body: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
    let element = terms.generic_element(terms.element_sort(set));
    let parts = [member(terms, element, set), body(terms, element)];
    let body = terms.build(Op::And, &parts);
    quantify(terms, Op::Exists, &[element], body)
}
