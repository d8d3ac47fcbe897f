//! "All different", said by the size of an image. Counting serves a proof for every length, and the search in small
//! domains needs the disequalities.
//!
//! Invariant: the restated conjuncts have the same models.

use super::domains::Domains;
use crate::base::number::Number;
use crate::logic::term::{Op, TermId, Terms};

/// The conjuncts, with a quantifier over pairs in place of each that says that an image is as large as its source.
pub fn as_injections(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<TermId> {
    let sizes = Sizes(Domains::of(terms, conjuncts));
    conjuncts.iter().map(|&conjunct| sizes.restated(terms, conjunct).unwrap_or(conjunct)).collect()
}

struct Sizes(Domains);

fn argument_of(terms: &Terms, op: Op, term: TermId) -> Option<TermId> {
    (terms.op(term) == op).then(|| terms.arguments(term)[0])
}

/// The set that `image` is made from, element by element.
fn origin(terms: &Terms, image: TermId) -> Option<TermId> {
    let is_image = matches!(terms.op(image), Op::SetMap | Op::SetFilter | Op::RelRan);
    terms.arguments(image).last().copied().filter(|_| is_image)
}

impl Sizes {
    /// No fact about an image is used, since it may be restated.
    fn get(&self, terms: &mut Terms, set: TermId) -> Option<Number> {
        match (terms.op(set), terms.arguments(set)) {
            (Op::SetRange, &[low, high]) => {
                Some((terms.as_constant(high)? - terms.as_constant(low)? + Number::ONE).max(Number::ZERO))
            }
            _ if origin(terms, set).is_some() => None,
            _ => self.0.value(terms.build(Op::SetCard, &[set])),
        }
    }

    /// An image is as large as its source just when it loses no element. It then equals any set of that size that includes it.
    fn restated(&self, terms: &mut Terms, conjunct: TermId) -> Option<TermId> {
        terms.orientations(conjunct).find_map(|(one, other)| {
            let image = argument_of(terms, Op::SetCard, one).unwrap_or(one);
            let sets = Vec::from_iter(std::iter::successors(Some(image), |&set| origin(terms, set)));
            let [_, .., source] = sets[..] else { return None };
            let size = match argument_of(terms, Op::SetCard, other) {
                _ if image == one => self.get(terms, other),
                Some(set) => self.get(terms, set),
                None => terms.as_number(other).cloned(),
            };
            if size? != self.get(terms, source)? {
                return None;
            }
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
    let mut values = elements;
    let mut tests = vec![TermId::TRUE];
    for &set in sets.iter().rev().skip(1) {
        let function = terms.arguments(set)[0];
        match terms.op(set) {
            Op::SetFilter => tests.push(terms.apply(function, values[0])),
            Op::SetMap => values = values.map(|value| terms.apply(function, value)),
            _ => values = values.map(|value| terms.fields(value, 0)[1]),
        }
    }
    let passes = terms.build(Op::And, &tests);
    let [same, meet] = [elements, values].map(|pair| terms.build(Op::Equal, &pair));
    let collision = terms.build(Op::And, &[members[0], members[1], meet]);
    let [total, injective] = [[members[0], passes], [collision, same]].map(|sides| terms.build(Op::Implies, &sides));
    [terms.bind(Op::Forall, &elements[..1], total), terms.bind(Op::Forall, &elements, injective)]
}
