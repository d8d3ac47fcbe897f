//! The versions of an array, a relation or a set, each made from the one before.
//!
//! Invariant: naming keeps the meaning of the conjuncts, and a link is only a guess at an order. No
//! proof rests on it.

use crate::base::collections::{HashMap, HashSet, Partition};
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortKind, TermId, TermList, Terms};

pub fn is_container(terms: &Terms, term: TermId) -> bool {
    matches!(terms.kind(term), SortKind::Array(..) | SortKind::Set(_))
}

/// Whether `term` is an array or a binary relation.
pub fn has_cells(terms: &Terms, term: TermId) -> bool {
    matches!(terms.kind(term), SortKind::Array(..)) || terms.sorts.columns(terms.sort(term)).len() == 2
}

/// One update of a container.
pub struct Step {
    pub earlier: TermId,
    /// The element or the key in which the result may differ, if there is only one.
    pub place: Option<TermId>,
}

pub fn step(terms: &Terms, term: TermId) -> Option<Step> {
    let is_listed = |part: TermId| matches!(terms.op(part), Op::SetSingleton | Op::SetRange);
    let (earlier, place) = match (terms.op(term), terms.arguments(term)) {
        (Op::Store | Op::MapPut | Op::MapRemove, &[earlier, key, ..]) => (earlier, Some(key)),
        (Op::SetInsert, &[element, earlier]) => (earlier, Some(element)),
        (Op::SetMinus, &[earlier, only]) if terms.op(only) == Op::SetSingleton => {
            (earlier, Some(terms.arguments(only)[0]))
        }
        (Op::RelOverride, &[earlier, _]) => (earlier, None),
        (Op::SetUnion | Op::SetMinus, &[earlier, change]) | (Op::SetUnion, &[change, earlier]) if is_listed(change) => {
            (earlier, None)
        }
        _ => return None,
    };
    Some(Step { earlier, place })
}

/// The containers that `term` updates, or chooses from.
fn bases(terms: &Terms, term: TermId) -> TermList {
    match terms.op(term) {
        Op::Ite if is_container(terms, term) => terms.arguments(term)[1..].into(),
        _ => step(terms, term).map(|step| step.earlier).into_iter().collect(),
    }
}

/// The conjuncts with a fresh constant for each update that is looked at, and each choice of sets that is updated,
/// and the equations for these.
pub fn name_versions(terms: &mut Terms, conjuncts: &[TermId]) -> Vec<TermId> {
    let all = terms.subterms(conjuncts, |_| true);
    let mut observed = HashSet::default();
    for &term in &all {
        let parts = terms.arguments(term);
        let is_named = terms.op(term) == Op::Equal && parts.iter().any(|&side| terms.is_constant(side));
        let is_update = |part: &&TermId| terms.is_ground(**part) && !bases(terms, **part).is_empty();
        let is_step = |part: TermId| {
            terms.op(part) == Op::Ite && terms.op(term) != Op::Ite && matches!(terms.kind(part), SortKind::Set(_))
        };
        let is_observed = |part: &&TermId| if bases(terms, term).contains(part) { is_step(**part) } else { !is_named };
        observed.extend(parts.iter().filter(is_update).filter(is_observed).copied());
    }
    let (mut done, mut named) = (HashMap::<TermId, TermId>::default(), Vec::new());
    for term in all {
        let arguments: TermList = terms.arguments(term).iter().map(|part| done[part]).collect();
        let mut result = terms.with_arguments(term, &arguments);
        if observed.contains(&term) {
            let name = terms.fresh_constant("version", terms.sort(term));
            named.push(terms.build(Op::Equal, &[name, std::mem::replace(&mut result, name)]));
        }
        done.insert(term, result);
    }
    named.extend(conjuncts.iter().map(|conjunct| done[conjunct]));
    named
}

/// The old and the new constant, if `formula` makes one from the other by updates.
fn update(terms: &Terms, formula: TermId) -> Option<(TermId, TermId)> {
    let (mut old, new) = match (terms.op(formula), terms.arguments(formula)) {
        (Op::ArrUpd, &[old, _, _, new]) => (old, new),
        (Op::Equal, &[left, right]) if terms.is_constant(left) != terms.is_constant(right) => {
            if terms.is_constant(left) { (right, left) } else { (left, right) }
        }
        _ => return None,
    };
    while let Some(&base) = bases(terms, old).first() {
        old = base;
    }
    (terms.is_constant(old) && terms.is_constant(new) && is_container(terms, new) && old != new).then_some((old, new))
}

/// The conjuncts with one name for each two scalars that they equate, so that what is said of either is near both.
pub fn without_aliases(terms: &mut Terms, conjuncts: &[TermId]) -> TermList {
    let is_scalar = |side: TermId| terms.is_constant(side) && !is_container(terms, side);
    let alias = |&conjunct: &TermId| match (terms.op(conjunct), terms.arguments(conjunct)) {
        (Op::Equal, &[left, right]) if is_scalar(left) && is_scalar(right) => Some((left.max(right), left.min(right))),
        _ => None,
    };
    let aliases = conjuncts.iter().filter_map(alias).collect();
    let all = terms.build(Op::And, conjuncts);
    let all = terms.replace(all, aliases);
    terms.argument_list(all)
}

/// The two containers that `parts` mention, as a frame axiom or a copy does, in the order of their declarations.
fn pair(terms: &Terms, parts: &[TermId]) -> Option<(TermId, TermId)> {
    let mut containers: TermList =
        parts.iter().copied().filter(|&part| terms.is_constant(part) && has_cells(terms, part)).collect();
    containers.sort_by_key(|&container| terms.op(container));
    let [old, new] = containers[..] else { return None };
    (terms.sort(old) == terms.sort(new)).then_some((old, new))
}

/// The index that `conjunct` writes, if it makes `new` from `old`.
pub fn written_cell(terms: &Terms, conjunct: TermId, old: TermId, new: TermId) -> Option<TermId> {
    let parts = terms.subterms(&[conjunct], |_| true);
    if parts.iter().all(|&part| update(terms, part) != Some((old, new))) {
        return None;
    }
    let write = parts
        .into_iter()
        .rfind(|&part| matches!(terms.op(part), Op::Store | Op::MapPut | Op::MapRemove | Op::ArrUpd))?;
    Some(terms.arguments(write)[1]).filter(|&index| terms.is_ground(index))
}

/// The longest chain, and those that are as long. They may be the parts of one state.
pub fn longest_chains(terms: &Terms, conjuncts: &[TermId]) -> Vec<Vec<TermId>> {
    if !terms.subterms(conjuncts, |_| true).into_iter().any(|term| is_container(terms, term)) {
        return Vec::new();
    }
    let mut links = Vec::new();
    let mut guesses = Vec::new();
    for &conjunct in conjuncts {
        let parts = terms.subterms(&[conjunct], |_| true);
        let known = links.len();
        links.extend(parts.iter().filter_map(|&part| update(terms, part)));
        if links.len() == known && (terms.binder_height(conjunct) > 0 || terms.op(conjunct) == Op::Equal) {
            guesses.extend(pair(terms, &parts));
        }
    }
    guesses.sort_by_key(|guess| (terms.op(guess.1), std::cmp::Reverse(terms.op(guess.0))));
    let mut next = HashMap::default();
    let mut made = HashSet::default();
    let mut joined = Partition::default();
    let reversed: Vec<_> = guesses.iter().map(|guess| (guess.1, guess.0)).collect();
    for (old, new) in links.into_iter().chain(guesses).chain(reversed) {
        if !next.contains_key(&old) && joined.find(old.index()) != joined.find(new.index()) && made.insert(new) {
            joined.join(old.index(), new.index());
            next.insert(old, new);
        }
    }
    let chain =
        |&first: &TermId| std::iter::successors(Some(first), |version| next.get(version).copied()).collect::<Vec<_>>();
    let mut chains = Vec::from_iter(next.keys().filter(|first| !made.contains(*first)).map(chain));
    chains.sort_by_key(|chain| std::cmp::Reverse((chain.len(), chain[0])));
    let longest = chains.first().map_or(0, Vec::len);
    chains.into_iter().take_while(|chain| chain.len() == longest).take(tuning().version_tracks).collect()
}
