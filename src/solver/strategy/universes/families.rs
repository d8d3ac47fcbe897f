//! Families of sets, which a function or an array holds at a few indexes.
//!
//! Invariant: a quantifier is replaced only by all its instances that its guards leave open.

use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::logic::analysis::guards;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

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
    let mut room = tuning().family_instances;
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
    let (variables, body) = terms.binder(quantifier);
    let is_universal = matches!(terms.op(quantifier), Op::Forall(_));
    if variables.iter().any(|&variable| terms.sort(variable) != SortId::INT) {
        return None;
    }
    let rows = guards::bindings(terms, quantifier, *room).filter(|rows| !rows.is_empty())?;
    *room -= rows.len();
    let instances: TermList = rows.iter().map(|row| terms.substitute(body, &variables, row)).collect();
    Some(terms.build(if is_universal { Op::And } else { Op::Or }, &instances))
}
