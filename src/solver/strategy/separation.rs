//! Models in which many unknown elements, or many ranges, lie apart.
//!
//! Whether the k-th element of an unrolling is in the k-th set depends on its equality with each earlier one, so lowering
//! n steps takes n squared terms. With numerals for the elements it takes n. Likewise, counting builds a diagram for each
//! order of the ends of n ranges, of which there are more than n!. Ranges that do not overlap need only one.

use super::attempts::{Attempt, Attempts, Models, Refutation};
use super::guesses::Guessing;
use super::{Query, Strategy, Turn, Workspace};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::Verdict;
use crate::logic::analysis::{Domains, End, guards, versions};
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::subquery::Role;

pub struct Separation {
    attempts: Attempts,
    has_tried_elements: bool,
    has_tried_ranges: bool,
}

impl Default for Separation {
    fn default() -> Separation {
        Separation {
            attempts: Attempts::new(Models::Whole, Role::PLAIN),
            has_tried_elements: false,
            has_tried_ranges: false,
        }
    }
}

impl Strategy for Separation {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        let terms = &mut *workspace.rewriter.terms;
        if !terms.sorts.has_sets() {
            return Ok(Verdict::Stuck);
        }
        if !std::mem::replace(&mut self.has_tried_elements, true) {
            let guesses = numerals_for_elements(terms, query);
            self.add(terms, query, &guesses, Vec::new());
        }
        if query.is_lowered && !std::mem::replace(&mut self.has_tried_ranges, true) {
            let ranges = movable_ranges(terms, &query.lowered());
            if ranges.len() >= tuning().separated_ranges {
                let in_order = in_order(terms, &ranges);
                let apart = pairwise_apart(terms, &ranges);
                self.add(terms, query, &in_order, apart);
            }
        }
        match self.attempts.take_turn(workspace, query, turn.allowance)? {
            Verdict::Stuck if !self.has_tried_ranges => Ok(Verdict::Paused),
            verdict => Ok(verdict),
        }
    }
}

impl Separation {
    fn add(&mut self, terms: &mut Terms, query: &Query, guesses: &[TermId], fallbacks: Vec<TermId>) {
        if guesses.is_empty() {
            return;
        }
        let conjuncts = query.conjuncts(terms).to_vec();
        let mut attempt = Attempt::new(Vec::new());
        attempt.search = Guessing::new(terms, conjuncts, guesses);
        attempt.search.fallbacks = fallbacks;
        attempt.refutation = Refutation::Unchecked;
        attempt.least_turn = tuning().work_per_separation * (guesses.len() as u64 + 1);
        self.attempts.open.push_back(attempt);
    }
}

pub fn has_many_elements(terms: &mut Terms, query: &Query) -> bool {
    terms.sorts.has_sets() && !placed_elements(terms, query).is_empty()
}

/// The integer constants that the steps of sets and maps add or take out, if they are many.
fn placed_elements(terms: &mut Terms, query: &Query) -> Vec<TermId> {
    let conjuncts = query.conjuncts(terms);
    let steps = terms.subterms(conjuncts, |_| true).into_iter().filter(|&term| terms.op(term) != Op::Store);
    let mut elements: Vec<TermId> = steps.filter_map(|term| versions::step(terms, term)?.place).collect();
    let mut seen = HashSet::default();
    elements.retain(|&it| terms.is_constant(it) && terms.sort(it) == SortId::INT && seen.insert(it));
    if elements.len() < tuning().separated_elements { Vec::new() } else { elements }
}

/// For each such element, that it is a numeral of its own: one within its bounds, and not yet in any set.
fn numerals_for_elements(terms: &mut Terms, query: &Query) -> Vec<TermId> {
    let elements = placed_elements(terms, query);
    if elements.is_empty() {
        return elements;
    }
    let conjuncts = query.conjuncts(terms);
    let domains = Domains::of(terms, conjuncts);
    let mut members = terms.subterms(conjuncts, |_| true);
    members.retain(|&term| matches!(terms.op(term), Op::SetMember | Op::SetInsert | Op::SetSingleton));
    let mut taken: HashSet<Number> = members
        .iter()
        .flat_map(|&term| terms.arguments(term))
        .filter_map(|&part| terms.as_number(part).cloned())
        .collect();
    // Where the search for a free numeral goes on, for each numeral at which one started.
    let mut cursors: HashMap<(Number, bool), Number> = HashMap::default();
    let mut guesses = Vec::new();
    for element in elements {
        let least = domains.least(element);
        let greatest = domains.greatest(element);
        let falls = least.is_none() && greatest.is_some();
        let start = least.or(greatest.clone()).unwrap_or(Number::ONE);
        let value = cursors.entry((start.clone(), falls)).or_insert(start);
        while taken.contains(value) {
            *value += if falls { Number::MINUS_ONE } else { Number::ONE };
        }
        if greatest.is_none_or(|greatest| *value <= greatest) {
            taken.insert(value.clone());
            let numeral = terms.integer(value.clone());
            guesses.push(terms.build(Op::Equal, &[element, numeral]));
        }
    }
    guesses
}

/// That the first range ends before the second starts, unless their ends settle that.
fn precedes(terms: &mut Terms, [_, end]: [TermId; 2], [start, _]: [TermId; 2]) -> Option<TermId> {
    let is_settled = terms.combination([(end, Number::ONE), (start, Number::MINUS_ONE)]).is_constant();
    (!is_settled).then(|| terms.build(Op::Less, &[end, start]))
}

fn in_order(terms: &mut Terms, ranges: &[[TermId; 2]]) -> Vec<TermId> {
    ranges.windows(2).filter_map(|pair| precedes(terms, pair[0], pair[1])).collect()
}

/// That no two ranges overlap, which survives an order that the query rules out.
fn pairwise_apart(terms: &mut Terms, ranges: &[[TermId; 2]]) -> Vec<TermId> {
    let mut guesses = Vec::new();
    for (position, &later) in ranges.iter().enumerate().take(tuning().paired_ranges) {
        for &earlier in &ranges[..position] {
            if let (Some(before), Some(after)) = (precedes(terms, earlier, later), precedes(terms, later, earlier)) {
                guesses.push(terms.build(Op::Or, &[before, after]));
            }
        }
    }
    guesses
}

/// The ranges that bound the members of a set or are counted, if neither end is a numeral.
fn movable_ranges(terms: &mut Terms, lowered: &[TermId]) -> Vec<[TermId; 2]> {
    let mut ranges = Vec::new();
    let mut hulls: HashMap<TermId, [Option<TermId>; 2]> = HashMap::default();
    for fact in lowered.iter().flat_map(|&formula| terms.conjuncts(formula)).collect::<Vec<_>>() {
        let Some((set, End { value, is_upper })) = guards::member_bound(terms, fact) else { continue };
        let hull = hulls.entry(set).or_default();
        hull[usize::from(is_upper)] = Some(terms.sum(&value, SortId::INT));
        if let [Some(low), Some(high)] = *hull {
            ranges.push([low, high]);
        }
    }
    for term in terms.subterms(lowered, |term| terms.is_ground(term)) {
        if let (Op::SetRange, &[low, high]) = (terms.op(term), terms.arguments(term)) {
            ranges.push([low, high]);
        }
    }
    let mut seen = HashSet::default();
    ranges.retain(|&ends| ends.iter().all(|&end| terms.as_number(end).is_none()) && seen.insert(ends));
    ranges
}
