//! The ranges of integers, and quantifiers spelled out over them.
//!
//! Invariant: a range holds every value that the facts allow, and a quantifier is equivalent to its spelling.

use crate::base::collections::{HashMap, HashSet};
use crate::base::number::{Linear, Number};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// A larger domain is not small.
const MOST_VALUES: i64 = 512;
/// For one quantifier, and for all outer ones together.
const MOST_INSTANCES: usize = 100_000;
/// Bounds pass from one term to the next this many times.
const ROUNDS: usize = 3;

#[derive(Default)]
pub struct Ranges {
    /// An upper bound on a term under `true`, and on its opposite under `false`.
    bounds: HashMap<(TermId, bool), Number>,
    /// The values of a term for which a fact lists them, ascending.
    options: HashMap<TermId, Vec<Number>>,
}

impl Ranges {
    /// The ranges that atoms with these truth values give to the integers in them.
    pub fn of(terms: &Terms, facts: impl Iterator<Item = (TermId, bool)>) -> Ranges {
        let (mut ranges, mut sums) = (Ranges::default(), Vec::new());
        for fact in facts {
            let Some((term, mut values)) = listed_values(terms, fact) else {
                sums.extend(non_positive_sums(terms, fact));
                continue;
            };
            let above = |value: &Number| terms.linear(term).plus(&Number::MINUS_ONE, &Linear::constant(value.clone()));
            sums.extend([above(&values[0]).times(&Number::MINUS_ONE), above(&values[values.len() - 1])]);
            if let Some(known) = ranges.options.get(&term) {
                values.retain(|value| known.binary_search(value).is_ok());
            }
            ranges.options.insert(term, values);
        }
        (0..ROUNDS).flat_map(|_| &sums).for_each(|sum| ranges.narrow(sum));
        ranges
    }

    fn narrow(&mut self, sum: &Linear<TermId>) {
        let room =
            |(term, factor): &(TermId, Number)| Some(self.bounds.get(&(*term, factor.is_negative()))? * factor.abs());
        let rooms: Vec<Option<Number>> = sum.terms().iter().map(room).collect();
        let missing = rooms.iter().filter(|room| room.is_none()).count();
        let total = rooms.iter().flatten().fold(-&sum.constant, |total, room| total + room);
        for ((term, factor), own) in sum.terms().iter().zip(rooms) {
            if missing == usize::from(own.is_none()) {
                let bound = ((&total - own.unwrap_or_default()) / factor.abs()).floor();
                let known = self.bounds.entry((*term, factor.is_positive())).or_insert_with(|| bound.clone());
                *known = bound.min(known.clone());
            }
        }
    }

    /// The values of an integer, or the positions of an enumeration's constructors, if they are few.
    pub fn domain(&self, terms: &Terms, term: TermId) -> Option<Vec<i64>> {
        if terms.sort(term) != SortId::INT {
            return Some((0..terms.sorts.enumeration_size(terms.sort(term))? as i64).collect());
        }
        let end = |is_upper| self.bounds.get(&(term, is_upper))?.to_i64().filter(|&end| i32::try_from(end).is_ok());
        let (low, high) = (-end(false)?, end(true)?);
        let Some(options) = self.options.get(&term) else {
            return (high - low < MOST_VALUES).then(|| (low..=high).collect());
        };
        let values =
            Vec::from_iter(options.iter().filter_map(Number::to_i64).filter(|value| (low..=high).contains(value)));
        (values.len() as i64 <= MOST_VALUES).then_some(values)
    }
}

/// The term for a value of [`Ranges::domain`].
pub fn literal(terms: &mut Terms, value: i64, sort: SortId) -> TermId {
    if sort == SortId::INT { terms.integer(value) } else { terms.make(Op::Construct(value as u32), &[], sort) }
}

/// The integer term and its ascending values, if the formula with this truth value says that it is one of some numerals.
fn listed_values(terms: &Terms, (formula, truth): (TermId, bool)) -> Option<(TermId, Vec<Number>)> {
    matches!((terms.op(formula), truth), (Op::Or, true) | (Op::And, false) | (Op::Ite, _)).then_some(())?;
    let (mut subject, mut values, mut pending, mut seen) =
        (None, Vec::new(), vec![(formula, truth)], HashSet::default());
    while let Some((option, truth)) = pending.pop() {
        match (terms.op(option), terms.arguments(option), truth) {
            _ if !seen.insert((option, truth)) => {}
            (Op::Not, &[inner], _) => pending.push((inner, !truth)),
            // Membership in a long list is a binary search.
            (Op::Or, parts, true) | (Op::And, parts, false) | (Op::Ite, [_, parts @ ..], _) => {
                pending.extend(parts.iter().map(|&part| (part, truth)))
            }
            (Op::Equal, &[term, numeral], true) if terms.sort(term) == SortId::INT => {
                (*subject.get_or_insert(term) == term).then_some(())?;
                values.push(terms.as_number(numeral)?.clone());
            }
            _ => return None,
        }
    }
    values.sort_unstable();
    values.dedup();
    Some((subject?, values))
}

/// Sums that are at most zero where the formula has this truth value.
fn non_positive_sums(terms: &Terms, (formula, truth): (TermId, bool)) -> Vec<Linear<TermId>> {
    let difference = |left, right| terms.combination([(left, Number::ONE), (right, Number::MINUS_ONE)]);
    let below = |left, right| difference(left, right).plus(&Number::ONE, &Linear::constant(Number::ONE));
    match (terms.op(formula), terms.arguments(formula), truth) {
        (Op::SetMember, &[element, range], true) if terms.op(range) == Op::SetRange => {
            vec![difference(terms.arguments(range)[0], element), difference(element, terms.arguments(range)[1])]
        }
        (op, &[left, right], _) if terms.sort(left) == SortId::INT => match (op, truth) {
            (Op::LessEqual, true) => vec![difference(left, right)],
            (Op::LessEqual, false) => vec![below(right, left)],
            (Op::Less, true) => vec![below(left, right)],
            (Op::Less, false) => vec![difference(right, left)],
            (Op::Equal, true) => vec![difference(left, right), difference(right, left)],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// All instances of a universal formula that are not true by their guards, if they are at most `most`.
pub fn instances(rewriter: &mut Rewriter, formula: TermId, most: usize) -> Option<Vec<TermId>> {
    let (terms, (variables, body)) = (&*rewriter.terms, rewriter.terms.binder(formula));
    let guards =
        terms.disjuncts(&body).iter().map(|&literal| terms.unsigned(literal)).map(|(atom, truth)| (atom, !truth));
    let ranges = Ranges::of(terms, guards);
    let domains: Option<Vec<Vec<i64>>> = variables.iter().map(|&variable| ranges.domain(terms, variable)).collect();
    let Some(domains) = domains else { return listed_instances(rewriter, formula, most) };
    let count = domains.iter().try_fold(1usize, |count, domain| count.checked_mul(domain.len()));
    let instance = |mut number: usize| {
        let value = |(&variable, domain): (&TermId, &Vec<i64>)| {
            let (value, sort) = (domain[number % domain.len()], rewriter.terms.sort(variable));
            number /= domain.len();
            literal(rewriter.terms, value, sort)
        };
        let values: TermList = variables.iter().zip(&domains).map(value).collect();
        rewriter.budget.tick().ok().map(|()| rewriter.instantiate(body, &variables, &values))
    };
    (0..count.filter(|&count| count <= most.min(MOST_INSTANCES))?).map(instance).collect()
}

/// The same where the guards list the values of one variable, as the edges of a written-out graph do. The others stay
/// bound.
fn listed_instances(rewriter: &mut Rewriter, formula: TermId, most: usize) -> Option<Vec<TermId>> {
    let (variables, body) = rewriter.terms.binder(formula);
    let (others, variable, cases) = rewriter.fewest_cases(&variables, body, false)?;
    let is_listed =
        cases.len() <= most.min(MOST_VALUES as usize) && cases.iter().all(|&case| rewriter.terms.is_ground(case));
    let instance = |&case: &TermId| {
        let instance = rewriter.instantiate(body, &[variable], &[case]);
        rewriter.forall(&others, instance)
    };
    is_listed.then(|| cases.iter().map(instance).collect())
}

/// For each quantifier about any one cell of a function or an array, such as a bound on all its values, the instances at
/// the cells that the other conjuncts read.
fn instances_at_cells(rewriter: &mut Rewriter, conjuncts: &[TermId]) -> Vec<TermId> {
    let mut cells = rewriter.terms.subterms(conjuncts, |term| rewriter.terms.is_ground(term));
    cells.retain(|&term| is_read(rewriter.terms, term));
    let mut instances = Vec::new();
    for &conjunct in conjuncts {
        let terms = &*rewriter.terms;
        let Op::Forall(_) = terms.op(conjunct) else { continue };
        let (variables, body) = terms.binder(conjunct);
        let mut reads = terms.subterms(&[body], |term| !terms.is_ground(term));
        reads.retain(|&term| is_read(terms, term));
        let [read] = reads[..] else { continue };
        let Some(prefix) = terms.arguments(read).strip_suffix(&variables[..]) else { continue };
        if prefix.is_empty() && terms.origin(read).is_none() {
            continue;
        }
        let alike = cells.iter().filter(|&&cell| terms.op(cell) == terms.op(read));
        let keys = Vec::from_iter(
            alike.filter_map(|&cell| terms.arguments(cell).strip_prefix(prefix).map(TermList::from_slice)),
        );
        instances.extend(keys.iter().map(|keys| rewriter.instantiate(body, &variables, keys)));
    }
    instances
}

pub fn is_read(terms: &Terms, term: TermId) -> bool {
    matches!(terms.op(term), Op::Apply(_) | Op::Select | Op::Holds)
}

/// Lowered formulas on their way to conjuncts, with the outer quantifiers spelled out where they can be.
#[derive(Default)]
pub struct Grounding {
    pending: Vec<TermId>,
    seen: HashSet<TermId>,
    pub instances: usize,
    pub conjuncts: Vec<TermId>,
    /// How many of the conjuncts are quantifiers that have no spelling.
    pub unspelled: usize,
    has_matched: bool,
}

impl Grounding {
    pub fn of(formulas: &[TermId]) -> Grounding {
        Grounding { pending: formulas.iter().rev().copied().collect(), ..Grounding::default() }
    }

    /// Takes one formula apart. Returns whether there was one.
    pub fn step(&mut self, rewriter: &mut Rewriter) -> bool {
        if self.pending.is_empty() && self.unspelled > 0 && !std::mem::replace(&mut self.has_matched, true) {
            self.pending = instances_at_cells(rewriter, &self.conjuncts);
        }
        let Some(formula) = self.pending.pop() else { return false };
        for conjunct in rewriter.terms.conjuncts(formula).into_iter().filter(|&conjunct| self.seen.insert(conjunct)) {
            if !matches!(rewriter.terms.op(conjunct), Op::Forall(_)) {
                self.conjuncts.push(conjunct);
            } else if let Some(instances) = instances(rewriter, conjunct, MOST_INSTANCES - self.instances) {
                self.instances += instances.len();
                self.pending.extend(instances.into_iter().rev());
            } else {
                self.unspelled += 1;
                self.conjuncts.push(conjunct);
            }
        }
        true
    }
}
