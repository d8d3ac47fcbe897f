//! Choosing the terms whose matches give a quantifier its instances.
//!
//! Invariant: the terms of one trigger bind all the variables between them.

use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::logic::term::{Op, TermId, TermList};

/// A term that can be matched, and the variables that a match binds, as bits.
type Cover = (TermId, u64);

/// The variable of a sum that is that variable or its opposite, plus a ground term.
pub fn shifted_variable(context: &Context, sum: TermId) -> Option<TermId> {
    let terms = context.terms();
    let &[variable] = terms.free_variables(sum) else { return None };
    let (coefficient, _) = context.rewriter.isolate(variable, terms.linear(sum))?;
    (coefficient.is_unit() && terms.sort(variable) == terms.sort(sum)).then_some(variable)
}

pub fn is_matchable(context: &Context, term: TermId) -> bool {
    context.is_application(term) || context.terms().op(term) == Op::SetCard
}

/// The matchable subterms of `roots` that have no variable but `variables`, inner ones first.
fn covers(context: &Context, roots: &[TermId], variables: &[TermId]) -> Vec<Cover> {
    let terms = context.terms();
    let bit =
        |variable: TermId| variables.iter().position(|&other| other == variable).map_or(0, |position| 1u64 << position);
    let mut found: Vec<Cover> = Vec::new();
    for term in terms.subterms(roots, |term| terms.mentions(term, variables)) {
        if !is_matchable(context, term) || terms.free_variables(term).iter().any(|free| !variables.contains(free)) {
            continue;
        }
        let bound = terms.arguments(term).iter().map(|&argument| match terms.op(argument) {
            Op::Variable(_) => bit(argument),
            _ if terms.is_sum(argument) => shifted_variable(context, argument).map_or(0, bit),
            _ if terms.op(term) == Op::SetCard || !context.is_application(argument) => 0,
            _ => found.iter().rev().find(|cover| cover.0 == argument).map_or(0, |cover| cover.1),
        });
        let bound = bound.fold(0, |all, bits| all | bits);
        found.extend((bound != 0).then_some((term, bound)));
    }
    found
}

pub fn infer(context: &Context, quantifier: TermId, literals: &[TermId]) -> Vec<TermList> {
    let terms = context.terms();
    let (variables, body) = terms.binder(quantifier);
    if variables.len() >= 64 {
        return Vec::new();
    }
    let everything = (1u64 << variables.len()) - 1;
    let patterns = &terms.arguments(quantifier)[variables.len() + 1..];
    let given: Vec<TermList> =
        patterns.iter().filter_map(|&pattern| from_pattern(context, pattern, &variables, everything)).collect();
    if !given.is_empty() {
        return given;
    }
    let mut all = covers(context, &[body], &variables);
    all.retain(|cover| terms.hints(quantifier).is_none_or(|hints| !hints.shunned.contains(&terms.op(cover.0))));
    let is_guard = |cover: &&Cover| {
        terms.op(cover.0) == Op::Holds && literals.iter().any(|&literal| terms.unsigned(literal) == (cover.0, false))
    };
    let guards: Vec<Cover> = all.iter().filter(is_guard).copied().collect();
    // Members are all that a restricted quantifier needs.
    if let Some(trigger) = complete(&[], &guards, everything) {
        return vec![trigger];
    }
    // Selectors and constructors match too much, if there is anything else.
    let telling: Vec<Cover> = all
        .iter()
        .copied()
        .filter(|cover| !matches!(terms.op(cover.0), Op::Field(..) | Op::Construct(_) | Op::Bits(_)))
        .collect();
    let triggers = choose(context, &telling, everything);
    if triggers.is_empty() { choose(context, &all, everything) } else { triggers }
}

/// For a formula about sizes that has no trigger: its memberships, and the variables that those leave, each of which
/// matches any constant. A variable that only a size mentions is bound in no other way.
pub fn loose(context: &Context, variables: &[TermId], literals: &[TermId]) -> Option<TermList> {
    let terms = context.terms();
    let open = terms.subterms(literals, |term| !terms.is_ground(term));
    if variables.len() >= 64 || !open.iter().any(|&term| terms.op(term) == Op::SetCard) {
        return None;
    }
    let mut guards = covers(context, literals, variables);
    guards.retain(|cover| literals.iter().any(|&literal| terms.unsigned(literal) == (cover.0, false)));
    let bound = guards.iter().fold(0, |all, cover| all | cover.1);
    let mut trigger = complete(&[], &guards, bound)?;
    let unbound = variables.iter().zip(0..).filter(|(_, bit)| bound >> bit & 1 == 0).map(|(&variable, _)| variable);
    let known = trigger.len();
    trigger.extend(unbound);
    (trigger.len() - known <= tuning().loose_variables).then_some(trigger)
}

/// Lowering may have taken the pattern's terms apart, so its largest matchable parts stand for it.
fn from_pattern(context: &Context, pattern: TermId, variables: &[TermId], everything: u64) -> Option<TermList> {
    let mut parts = covers(context, &[pattern], variables);
    parts.reverse();
    let written: Vec<Cover> =
        parts.iter().copied().filter(|cover| context.terms().arguments(pattern).contains(&cover.0)).collect();
    complete(&written, &parts, everything)
}

/// The smallest terms that bind everything alone, or else a few combinations.
fn choose(context: &Context, covers: &[Cover], everything: u64) -> Vec<TermList> {
    let terms = context.terms();
    let holds_as_much = |cover: &Cover| {
        let inside = terms.subterms(terms.arguments(cover.0), |term| !terms.is_ground(term));
        covers.iter().any(|other| other.1 == cover.1 && inside.contains(&other.0))
    };
    let minimal: Vec<Cover> = covers.iter().copied().filter(|cover| !holds_as_much(cover)).collect();
    let single: Vec<TermList> =
        minimal.iter().filter(|cover| cover.1 == everything).map(|cover| TermList::from_slice(&[cover.0])).collect();
    if !single.is_empty() {
        return single;
    }
    let mut seeds = minimal.clone();
    seeds.sort_by_key(|cover| std::cmp::Reverse(cover.1.count_ones()));
    let mut combinations: Vec<TermList> = Vec::new();
    for trigger in seeds.iter().filter_map(|&seed| complete(&[seed], &minimal, everything)) {
        let is_new = !combinations.iter().any(|known| known.iter().all(|part| trigger.contains(part)));
        if is_new && combinations.len() < tuning().multi_triggers {
            combinations.push(trigger);
        }
    }
    combinations
}

/// Extends `start` by the terms that bind the most new variables, and then the most known ones.
fn complete(start: &[Cover], covers: &[Cover], everything: u64) -> Option<TermList> {
    let mut trigger: TermList = start.iter().map(|cover| cover.0).collect();
    let mut bound = start.iter().fold(0, |all, cover| all | cover.1);
    while bound != everything {
        let useful = covers.iter().rev().filter(|cover| cover.1 & !bound != 0);
        let best = useful.max_by_key(|cover| ((cover.1 & !bound).count_ones(), (cover.1 & bound).count_ones()))?;
        trigger.push(best.0);
        bound |= best.1;
    }
    Some(trigger)
}
