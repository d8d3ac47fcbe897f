//! Families of sets, which a function or an array holds at a few indexes.
//!
//! Invariant: a quantifier is replaced only by all its instances that its guards leave open.

use crate::base::collections::HashMap;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};
use crate::solver::strategy::domains::Ranges;

/// For all quantifiers together.
const MOST_INSTANCES: usize = 4096;

/// Whether `term` is a set that a model chooses: a constant, a function's result, or a cell of an array.
fn is_unknown_set(terms: &Terms, term: TermId) -> bool {
    matches!(terms.kind(term), SortKind::Set(_)) && matches!(terms.op(term), Op::Apply(_) | Op::Select)
}

/// The unknown sets in `formula` that are constants or stand at plain indexes, by declaration and then by index.
pub fn unknown_sets(terms: &Terms, formula: TermId) -> Vec<TermId> {
    let is_plain = |&index: &TermId| terms.as_number(index).is_some() || terms.is_constant(index);
    let mut sets = terms.subterms(&[formula], |_| true);
    sets.retain(|&set| is_unknown_set(terms, set) && terms.arguments(set).iter().all(is_plain));
    let place = |&index: &TermId| (terms.as_number(index), index);
    sets.sort_by_cached_key(|&set| (terms.op(set), Vec::from_iter(terms.arguments(set).iter().map(place))));
    sets
}

/// `formula` with the quantifiers over the indexes of families and of sizes spelled out, from the outside in.
pub fn spell_out(terms: &mut Terms, mut formula: TermId) -> TermId {
    let mut room = MOST_INSTANCES;
    loop {
        let mut closed = terms.subterms(&[formula], |term| terms.is_ground(term) && terms.binder_height(term) > 0);
        closed.retain(|&term| indexes_family(terms, term));
        let spell = |quantifier: TermId| Some((quantifier, instances(terms, quantifier, &mut room)?));
        let spellings: HashMap<TermId, TermId> = closed.into_iter().filter_map(spell).collect();
        if spellings.is_empty() {
            return formula;
        }
        formula = terms.replace(formula, spellings);
    }
}

fn indexes_family(terms: &Terms, quantifier: TermId) -> bool {
    matches!(terms.op(quantifier), Op::Forall(_) | Op::Exists(_)) && {
        let (variables, body) = terms.binder(quantifier);
        let open = terms.subterms(&[body], |part| terms.mentions(part, &variables));
        open.into_iter().any(|part| is_unknown_set(terms, part) || terms.op(part) == Op::SetCard)
    }
}

/// The conjunction or the disjunction that `quantifier` comes to, if the `room` suffices.
fn instances(terms: &mut Terms, quantifier: TermId, room: &mut usize) -> Option<TermId> {
    let ((variables, body), is_universal) = (terms.binder(quantifier), matches!(terms.op(quantifier), Op::Forall(_)));
    let decisive = terms.signed(body, !is_universal);
    let guards = terms.conjuncts(decisive);
    let (ranges, mut rows) =
        (Ranges::of(terms, guards.iter().map(|&guard| terms.unsigned(guard))), vec![TermList::new()]);
    for &variable in &variables {
        let domain = ranges.domain(terms, variable).filter(|_| terms.sort(variable) == SortId::INT)?;
        (1..=*room).contains(&(rows.len() * domain.len())).then_some(())?;
        rows = extended(&rows, &Vec::from_iter(domain.into_iter().map(|index| terms.integer(index))));
    }
    *room -= rows.len();
    let instances: TermList = rows.iter().map(|row| terms.substitute(body, &variables, row)).collect();
    Some(terms.build(if is_universal { Op::And } else { Op::Or }, &instances))
}

/// Each row with each value after it.
pub fn extended(rows: &[TermList], values: &[TermId]) -> Vec<TermList> {
    rows.iter().flat_map(|row| values.iter().map(move |&value| row.iter().copied().chain([value]).collect())).collect()
}
