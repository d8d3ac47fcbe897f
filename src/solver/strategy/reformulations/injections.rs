//! "All different", said by the size of an image. Counting serves a proof for every length, and the search in small
//! domains needs the disequalities.
//!
//! Invariant: the restated conjuncts have the same models.

use super::{Attempt, Refutation, Source};
use crate::base::collections::HashMap;
use crate::base::number::Number;
use crate::logic::term::{Op, TermId, Terms};

/// The numerals that the conjuncts give as the sizes of some sets.
struct Sizes(HashMap<TermId, Number>);

pub(super) fn attempts(terms: &mut Terms, Source { conjuncts, .. }: Source) -> Vec<Attempt> {
    if !terms.sorts.has_sets() {
        return Vec::new();
    }
    let sizes = Sizes::of(terms, conjuncts);
    let formulas = Vec::from_iter(conjuncts.iter().map(|&it| sizes.restated(terms, it).unwrap_or(it)));
    Vec::from_iter((formulas != conjuncts).then(|| Attempt { refutation: Refutation::Unchecked, ..formulas.into() }))
}

fn argument_of(terms: &Terms, op: Op, term: TermId) -> Option<TermId> {
    (terms.op(term) == op).then(|| terms.arguments(term)[0])
}

/// The set that `image` is made from, element by element.
fn origin(terms: &Terms, image: TermId) -> Option<TermId> {
    matches!(terms.op(image), Op::SetMap | Op::SetFilter | Op::RelRan)
        .then(|| terms.arguments(image).last().copied())?
}

impl Sizes {
    /// No fact about an image is used, since it may be restated.
    fn of(terms: &Terms, conjuncts: &[TermId]) -> Sizes {
        let mut sizes = Sizes(HashMap::default());
        let is_function = |&it: &TermId| matches!(terms.op(it), Op::RelPfun | Op::RelIpfun);
        let functions = Vec::from_iter(conjuncts.iter().copied().filter(is_function).map(|it| terms.arguments(it)[0]));
        for &conjunct in conjuncts {
            let array = argument_of(terms, Op::ArrIsArray, conjunct);
            let length = array.and_then(|array| Some((array, terms.as_number(terms.arguments(conjunct)[1])?.clone())));
            let stated = terms.orientations(conjunct).find_map(|(one, other)| match terms.op(one) {
                Op::SetCard => Some((terms.arguments(one)[0], terms.as_number(other)?.clone())),
                Op::RelDom if functions.contains(&terms.arguments(one)[0]) => {
                    Some((terms.arguments(one)[0], sizes.get(terms, other)?))
                }
                _ => None,
            });
            sizes.0.extend(length.or(stated).filter(|entry| origin(terms, entry.0).is_none()));
        }
        sizes
    }

    fn get(&self, terms: &Terms, set: TermId) -> Option<Number> {
        let (Op::SetRange, &[low, high]) = (terms.op(set), terms.arguments(set)) else {
            return self.0.get(&set).cloned();
        };
        Some((terms.as_number(high)? - terms.as_number(low)? + Number::ONE).max(Number::ZERO))
    }

    /// An image is as large as its source just when it loses no element. It then equals any set of that size that includes it.
    fn restated(&self, terms: &mut Terms, conjunct: TermId) -> Option<TermId> {
        terms.orientations(conjunct).find_map(|(one, other)| {
            let image = argument_of(terms, Op::SetCard, one).unwrap_or(one);
            let sets = Vec::from_iter(std::iter::successors(Some(image), |&set| origin(terms, set)));
            let size = match argument_of(terms, Op::SetCard, other) {
                _ if image == one => self.get(terms, other),
                Some(set) => self.get(terms, set),
                None => terms.as_number(other).cloned(),
            };
            (sets.len() > 1 && size? == self.get(terms, sets[sets.len() - 1])?).then_some(())?;
            let inclusion = (image == one).then(|| terms.build(Op::SetSubset, &[image, other]));
            let parts = Vec::from_iter(loses_nothing(terms, &sets).into_iter().chain(inclusion));
            Some(terms.build(Op::And, &parts))
        })
    }
}

/// That each element of the last of the `sets` passes all filters on the way to the first, and that no two meet there.
fn loses_nothing(terms: &mut Terms, sets: &[TermId]) -> [TermId; 2] {
    let source = sets[sets.len() - 1];
    let elements = [(); 2].map(|()| terms.fresh_variable(terms.element_sort(source)));
    let members = elements.map(|element| terms.build(Op::SetMember, &[element, source]));
    let (mut values, mut tests) = (elements, vec![TermId::TRUE]);
    for &set in sets.iter().rev().skip(1) {
        let function = terms.arguments(set)[0];
        match terms.op(set) {
            Op::SetFilter => tests.push(terms.apply(function, values[0])),
            Op::SetMap => values = values.map(|value| terms.apply(function, value)),
            _ => values = values.map(|value| terms.fields(value, 0)[1]),
        }
    }
    let (passes, [same, meet]) =
        (terms.build(Op::And, &tests), [elements, values].map(|it| terms.build(Op::Equal, &it)));
    let collision = terms.build(Op::And, &[members[0], members[1], meet]);
    let [total, injective] = [[members[0], passes], [collision, same]].map(|sides| terms.build(Op::Implies, &sides));
    [terms.bind(Op::Forall, &elements[..1], total), terms.bind(Op::Forall, &elements, injective)]
}
