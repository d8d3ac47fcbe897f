//! Set comprehensions, as the image of a filtered product.
//!
//! Invariant: the guard confines each variable to a finite set, so the result is finite too.

use super::Elaborator;
use super::collections::mapped;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::syntax::TokenId;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

const UNCONFINED: &str =
    "the guard must put each variable in a set, or between two integers, that no variable occurs in";

impl Elaborator<'_> {
    /// `body` is the pair of the guard and the member.
    pub(super) fn comprehension(&mut self, word: TokenId, variables: &[TermId], body: TermId) -> Result<TermId> {
        self.note_built_in(self.text(word));
        let parts = self.terms.fields(body, 0);
        if self.terms.sort(parts[0]) != SortId::BOOL {
            return Err(self.error(word, "the guard of a comprehension must have sort Bool"));
        }
        let conjuncts = self.terms.conjuncts(parts[0]);
        let terms = &mut *self.terms;
        let Some(Source { set: all, fields }) = product(terms, variables, &conjuncts) else {
            return Err(self.error(word, UNCONFINED));
        };
        let [guard, member] = [parts[0], parts[1]].map(|part| {
            terms.lambda(terms.element_sort(all), |terms, row| {
                let values = if fields.len() > 1 { terms.fields(row, 0) } else { [row][..].into() };
                let value = |variable| Some(values[fields.iter().position(|field| field == variable)?]);
                terms.substitute(part, variables, &TermList::from_iter(variables.iter().filter_map(value)))
            })
        });
        let kept = terms.build(Op::SetFilter, &[guard, all]);
        Ok(terms.build(Op::SetMap, &[member, kept]))
    }
}

/// A set that holds some terms whenever the guard is true: one as it is, and several as a tuple.
struct Source {
    set: TermId,
    fields: TermList,
}

/// One that holds all the variables.
fn product(terms: &mut Terms, variables: &[TermId], conjuncts: &[TermId]) -> Option<Source> {
    let mut left = TermList::from_slice(variables);
    let mut factors = Vec::new();
    while let Some(&variable) = left.first() {
        let alone = |terms: &mut Terms| {
            Some(Source { set: source(terms, variable, variables, conjuncts)?, fields: [variable][..].into() })
        };
        let factor = table(terms, &left, variables, conjuncts).or_else(|| alone(terms))?;
        left.retain(|variable| !factor.fields.contains(variable));
        factors.push(factor);
    }
    if factors.len() == 1 {
        return factors.pop();
    }
    let fields = factors.iter().flat_map(|factor| factor.fields.clone()).collect();
    let rows = |Source { set, fields }| {
        mapped(terms, set, |terms, member| {
            let row = if fields.len() > 1 { terms.fields(member, 0) } else { [member][..].into() };
            terms.tuple(&row)
        })
    };
    let tables: TermList = factors.into_iter().map(rows).collect();
    Some(Source { set: tables.into_iter().reduce(|all, next| terms.build(Op::RelProduct, &[all, next]))?, fields })
}

/// A relation that holds several of the variables that are `left`. Its rows are far fewer than the product of its columns.
fn table(terms: &Terms, left: &[TermId], variables: &[TermId], conjuncts: &[TermId]) -> Option<Source> {
    conjuncts.iter().find_map(|&conjunct| {
        let (Op::SetMember, &[row, set]) = (terms.op(conjunct), terms.arguments(conjunct)) else { return None };
        let held = left.iter().filter(|variable| terms.arguments(row).contains(variable)).count();
        let is_tuple = terms.op(row) == Op::Construct(0) && terms.sorts[terms.sort(row)].constructors.len() == 1;
        (is_tuple && held > 1 && !terms.mentions(set, variables))
            .then(|| Source { set, fields: terms.argument_list(row) })
    })
}

/// A set that holds `variable` whenever the conjuncts are true.
fn source(terms: &mut Terms, variable: TermId, variables: &[TermId], conjuncts: &[TermId]) -> Option<TermId> {
    let mut ends = [None, None];
    for &conjunct in conjuncts {
        let &[left, right] = terms.arguments(conjunct) else { continue };
        let [is_left_fixed, is_right_fixed] = [left, right].map(|side| !terms.mentions(side, variables));
        let field = terms.arguments(left).iter().position(|&field| field == variable);
        match (terms.op(conjunct), field) {
            (Op::SetMember, _) if left == variable && is_right_fixed => return Some(right),
            (Op::SetMember, Some(field)) if is_right_fixed && terms.op(left) == Op::Construct(0) => {
                return Some(mapped(terms, right, |terms, row| terms.fields(row, 0)[field]));
            }
            (Op::Less | Op::LessEqual, _) if right == variable && is_left_fixed => ends[0] = Some(left),
            (Op::Less | Op::LessEqual, _) if left == variable && is_right_fixed => ends[1] = Some(right),
            _ => {}
        }
    }
    if terms.sort(variable) != SortId::INT {
        return None;
    }
    Some(terms.build(Op::SetRange, &[ends[0]?, ends[1]?]))
}
