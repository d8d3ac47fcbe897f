//! Numbers for the elements of a universe that is given only by its size, or as distinct constants.
//!
//! Lemma: the elements of a declared sort can be renamed in any model, so one numbering for each sort loses no model.
//!
//! Side condition: the formula names no element of that sort by its number, for such an element cannot be renamed.
//! Neither can integers. Where the condition fails the numbering is a guess, and only a model carries over.

use super::supports::MOST_ELEMENTS;
use crate::base::collections::{HashMap, HashSet};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

pub struct Naming {
    /// The query with the numbered elements in it.
    pub formula: TermId,
    pub is_guess: bool,
}

pub fn name_elements(terms: &mut Terms, formula: TermId) -> Option<Naming> {
    let (conjuncts, mut named, mut values) = (terms.conjuncts(formula), HashSet::default(), Vec::new());
    for &conjunct in &conjuncts {
        let names = terms.distinct_names(conjunct).filter(|names| names.len() <= MOST_ELEMENTS);
        let names = names.filter(|names| named.insert(terms.sort(names[0]))).into_iter().flatten();
        values.extend(names.zip(0..).map(|(name, number)| (name, element(terms, number, terms.sort(name)))));
    }
    let mut sized: Vec<_> = conjuncts.iter().filter_map(|&conjunct| fixed_size(terms, conjunct)).collect();
    sized.sort_unstable();
    for (size, set) in sized.into_iter().rev() {
        let sort = terms.element_sort(set);
        if (sort == SortId::INT || terms.sorts[sort].kind == SortKind::Declared) && named.insert(sort) {
            let mut parts: TermList = (0..size).map(|number| element(terms, number, sort)).collect();
            parts.push(terms.make(Op::SetEmpty, &[], terms.sort(set)));
            values.push((set, terms.build(Op::SetInsert, &parts)));
        }
    }
    values.first()?;
    let mut parts: TermList = values.iter().map(|&(name, value)| terms.build(Op::Equal, &[name, value])).collect();
    parts.push(terms.replace(formula, HashMap::from_iter(values)));
    let is_guess = named.iter().any(|&sort| !terms.has_interchangeable_elements(sort, &[formula]));
    Some(Naming { formula: terms.build(Op::And, &parts), is_guess })
}

fn element(terms: &mut Terms, number: usize, sort: SortId) -> TermId {
    if sort == SortId::INT { terms.integer(number + 1) } else { terms.numbered_element(number, sort) }
}

/// The size and the constant, if `conjunct` gives a set a small size.
fn fixed_size(terms: &Terms, conjunct: TermId) -> Option<(usize, TermId)> {
    let (Op::Equal, &[left, right]) = (terms.op(conjunct), terms.arguments(conjunct)) else { return None };
    let (size, numeral) = if terms.op(left) == Op::SetCard { (left, right) } else { (right, left) };
    let (Op::SetCard, &[set]) = (terms.op(size), terms.arguments(size)) else { return None };
    let size = terms.as_number(numeral)?.to_usize().filter(|size| (1..=MOST_ELEMENTS).contains(size))?;
    terms.is_constant(set).then_some((size, set))
}
