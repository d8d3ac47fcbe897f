//! The few elements that a set may have, read from the lowered facts, in which every spelling of a bound looks alike.
//!
//! A number is ruled out of a column of a set if some universal fact is false of a member that has it there, whatever
//! the fact's other atoms are. Between the numerals that the facts compare it with, all numbers fare alike.
//!
//! Invariant: in every model of the facts, a set lies within its support.

use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

/// A set, and the position of a leaf in its elements.
type Column = (TermId, usize);

/// A universal fact that speaks of any member of a set.
struct Fact {
    whole: TermId,
    /// The connectives and atoms of its body, which comes last, each after its parts.
    formulas: Vec<TermId>,
    membership: TermId,
    /// The values of its variables that pick the set out of a family.
    indexes: Vec<(TermId, i64)>,
}

#[derive(Default)]
struct Bounds {
    facts: HashMap<TermId, Vec<Fact>>,
    /// The numbers that a column may hold, in ascending order.
    numbers: HashMap<Column, Vec<i64>>,
    /// The facts that have a say in those.
    reasons: Vec<TermId>,
}

pub struct Supports {
    pub of_sets: Vec<(TermId, Vec<TermId>)>,
    /// Some of the facts, from which the supports follow.
    pub reasons: Vec<TermId>,
}

/// Those of `sets` that have a support, each with it.
pub fn supports(terms: &mut Terms, lowered: &[TermId], sets: &[TermId]) -> Supports {
    let mut bounds = Bounds::default();
    for fact in lowered.iter().flat_map(|&formula| terms.conjuncts(formula)).collect::<Vec<_>>() {
        bounds.add_fact(terms, fact, sets);
    }
    let mut open: Vec<Column> = Vec::new();
    for (&set, facts) in &bounds.facts {
        open.extend((0..terms.arguments(facts[0].membership).len() - 1).map(|position| (set, position)));
    }
    for _ in 0..tuning().support_rounds {
        open.retain(|&column| bounds.bound(terms, column).is_none());
    }
    let of_sets = sets.iter().filter_map(|&set| Some((set, bounds.elements(terms, set)?))).collect();
    bounds.reasons.sort_unstable();
    bounds.reasons.dedup();
    Supports { of_sets, reasons: bounds.reasons }
}

fn is_connective(terms: &Terms, term: TermId) -> bool {
    matches!(terms.op(term), Op::Not | Op::And | Op::Or | Op::Ite)
}

impl Bounds {
    fn add_fact(&mut self, terms: &Terms, fact: TermId, sets: &[TermId]) {
        let Op::Forall(_) = terms.op(fact) else { return };
        let (variables, body) = terms.binder(fact);
        let connectives = terms.subterms(&[body], |part| is_connective(terms, part));
        let mut formulas: Vec<TermId> = connectives.iter().flat_map(|&part| terms.arguments(part)).copied().collect();
        formulas.push(body);
        formulas.sort_unstable();
        formulas.dedup();
        for &membership in formulas.iter().filter(|&&atom| terms.op(atom) == Op::Holds) {
            let (set, leaves) = (terms.arguments(membership)[0], &terms.arguments(membership)[1..]);
            let is_own_variable =
                |(at, leaf): (usize, &TermId)| variables.contains(leaf) && !leaves[..at].contains(leaf);
            let candidates = if terms.is_ground(set) { std::slice::from_ref(&set) } else { sets };
            for &candidate in candidates.iter().filter(|_| leaves.iter().enumerate().all(is_own_variable)) {
                let Some(indexes) = indexes_of(terms, candidate, set, leaves) else { continue };
                let fact = Fact { whole: fact, formulas: formulas.clone(), membership, indexes };
                self.facts.entry(candidate).or_default().push(fact);
            }
        }
    }

    /// Records the numbers that `column` may hold, if they are few.
    fn bound(&mut self, terms: &Terms, column: Column) -> Option<()> {
        let facts = &self.facts[&column.0];
        let mut cuts = Vec::new();
        let mut reasons = Vec::new();
        let variable = |fact: &Fact| terms.arguments(fact.membership)[1 + column.1];
        for fact in facts {
            let known = cuts.len();
            for &atom in &fact.formulas {
                cuts.extend(compared(terms, atom, variable(fact)));
                cuts.extend(self.confining(terms, atom, variable(fact)).into_iter().flatten());
            }
            reasons.extend((cuts.len() > known).then_some(fact));
        }
        cuts.sort_unstable();
        cuts.dedup();
        let is_possible = |number| reasons.iter().all(|fact| self.may_hold(terms, fact, variable(fact), number));
        if cuts.len() > 2 * tuning().universe_elements
            || is_possible(cuts.first()? - 1)
            || is_possible(cuts.last()? + 1)
        {
            return None;
        }
        let stretches = cuts.iter().map(|&cut| cut..cut + 1).chain(cuts.windows(2).map(|ends| ends[0] + 1..ends[1]));
        let possible = stretches.filter(|stretch| !stretch.is_empty() && is_possible(stretch.start));
        let mut numbers: Vec<i64> = possible.flatten().take(tuning().universe_elements + 1).collect();
        numbers.sort_unstable();
        if !(1..=tuning().universe_elements).contains(&numbers.len()) {
            return None;
        }
        self.reasons.extend(reasons.iter().map(|fact| fact.whole));
        self.numbers.insert(column, numbers);
        Some(())
    }

    /// The known numbers of the column in which `atom` has `variable`, if it is a membership.
    fn confining(&self, terms: &Terms, atom: TermId, variable: TermId) -> Option<&Vec<i64>> {
        let (Op::Holds, [set, leaves @ ..]) = (terms.op(atom), terms.arguments(atom)) else { return None };
        self.numbers.get(&(*set, leaves.iter().position(|&leaf| leaf == variable)?))
    }

    /// Kleene's three-valued logic, in which only the membership and atoms about `variable` or an index have a value.
    fn may_hold(&self, terms: &Terms, fact: &Fact, variable: TermId, number: i64) -> bool {
        let mut truths: Vec<Option<bool>> = Vec::with_capacity(fact.formulas.len());
        for &formula in &fact.formulas {
            let truth = |part: &TermId| truths[fact.formulas.binary_search(part).ok()?];
            let parts = terms.arguments(formula);
            truths.push(match terms.op(formula) {
                _ if formula == fact.membership => Some(true),
                Op::Not => truth(&parts[0]).map(|inner| !inner),
                op @ (Op::And | Op::Or) if parts.iter().any(|part| truth(part) == Some(op == Op::Or)) => {
                    Some(op == Op::Or)
                }
                op @ (Op::And | Op::Or) => parts.iter().all(|part| truth(part).is_some()).then_some(op == Op::And),
                Op::Ite => truth(&parts[0]).and_then(|condition| truth(&parts[if condition { 1 } else { 2 }])),
                op @ (Op::Equal | Op::LessEqual) => {
                    [(variable, number)].iter().chain(&fact.indexes).find_map(|&(known, value)| {
                        compared(terms, formula, known)
                            .map(|numeral| value == numeral || (op == Op::LessEqual && value < numeral))
                    })
                }
                _ => self
                    .confining(terms, formula, variable)
                    .and_then(|known| known.binary_search(&number).err().map(|_| false)),
            });
        }
        truths.last() != Some(&Some(false))
    }

    /// The product of the columns of `set`, if it is small. A column of an enumeration needs no bound.
    fn elements(&self, terms: &mut Terms, set: TermId) -> Option<Vec<TermId>> {
        let element = terms.generic_element(terms.element_sort(set));
        let mut rows = vec![TermList::new()];
        for (position, leaf) in terms.leaves(element).into_iter().enumerate() {
            let sort = terms.sort(leaf);
            let values: Vec<TermId> = match terms.kind(leaf) {
                SortKind::Int => {
                    self.numbers.get(&(set, position))?.iter().map(|&number| terms.integer(number)).collect()
                }
                SortKind::Declared => {
                    let numbers = self.numbers.get(&(set, position))?.iter();
                    numbers.map(|&number| terms.numbered_element(number, sort)).collect()
                }
                _ => (0..terms.sorts.enumeration_size(sort)? as u32)
                    .map(|at| terms.make(Op::Construct(at), &[], sort))
                    .collect(),
            };
            if rows.len() * values.len() > tuning().universe_elements {
                return None;
            }
            rows = extended(&rows, &values);
        }
        Some(rows.iter().map(|row| terms.element_of(set, row)).collect())
    }
}

/// Each row with each value after it.
fn extended(rows: &[TermList], values: &[TermId]) -> Vec<TermList> {
    rows.iter().flat_map(|row| values.iter().map(move |&value| row.iter().copied().chain([value]).collect())).collect()
}

/// Values for different variables, none of them `taken`, that make `pattern` into `set`.
fn indexes_of(terms: &Terms, set: TermId, pattern: TermId, taken: &[TermId]) -> Option<Vec<(TermId, i64)>> {
    if terms.op(set) != terms.op(pattern) {
        return None;
    }
    let mut indexes: Vec<(TermId, i64)> = Vec::new();
    for (&given, &open) in terms.arguments(set).iter().zip(terms.arguments(pattern)).filter(|pair| pair.0 != pair.1) {
        let is_new = !taken.contains(&open) && indexes.iter().all(|index| index.0 != open);
        if !(is_new && matches!(terms.op(open), Op::Variable(_))) {
            return None;
        }
        indexes.push((open, terms.as_number(given)?.to_i64()?));
    }
    Some(indexes)
}

/// The numeral with which `atom` compares `variable`, an integer, or the number of the element that it equates it with.
fn compared(terms: &Terms, atom: TermId, variable: TermId) -> Option<i64> {
    let (Op::Equal | Op::LessEqual, &[left, right]) = (terms.op(atom), terms.arguments(atom)) else { return None };
    let numeral = match [(left, right), (right, left)].into_iter().find(|sides| sides.0 == variable)?.1 {
        element if terms.op(element) == Op::Abstract => terms.arguments(element)[0],
        _ => (left == variable && terms.sort(left) == SortId::INT).then_some(right)?,
    };
    terms.as_number(numeral).filter(|numeral| numeral.bits() < 63)?.to_i64()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A random formula about `variable` and an unrelated flag, with its truth for a number and a value of the flag.
    fn formula(
        terms: &mut Terms,
        random: &mut fastrand::Rng,
        atoms: [TermId; 2],
        depth: u32,
    ) -> (TermId, Vec<[bool; 2]>) {
        let cut = random.i64(-6..7);
        let (sides, table) = ([atoms[0], terms.integer(cut)], |truth: &dyn Fn(i64, bool) -> bool| {
            Vec::from_iter((-8..=8).map(|number| [false, true].map(|flag| truth(number, flag))))
        });
        if depth == 0 {
            return match random.usize(..5) {
                0 => (atoms[1], table(&|_, flag| flag)),
                1 | 2 => (terms.build(Op::Equal, &sides), table(&|number, _| number == cut)),
                _ => (terms.build(Op::LessEqual, &sides), table(&|number, _| number <= cut)),
            };
        }
        let [first, second, third] = [(); 3].map(|()| formula(terms, random, atoms, depth - 1));
        let at =
            |part: &(TermId, Vec<[bool; 2]>), number: i64, flag: bool| part.1[(number + 8) as usize][usize::from(flag)];
        match random.usize(..4) {
            0 => (terms.build(Op::Not, &[first.0]), table(&|x, flag| !at(&first, x, flag))),
            1 => (
                terms.build(Op::And, &[first.0, second.0]),
                table(&|x, flag| at(&first, x, flag) && at(&second, x, flag)),
            ),
            2 => (
                terms.build(Op::Or, &[first.0, second.0]),
                table(&|x, flag| at(&first, x, flag) || at(&second, x, flag)),
            ),
            _ => (
                terms.build(Op::Ite, &[first.0, second.0, third.0]),
                table(&|x, flag| at(if at(&first, x, flag) { &second } else { &third }, x, flag)),
            ),
        }
    }

    #[test]
    fn a_support_holds_every_possible_member() {
        let mut bounded = 0;
        for seed in 0..2_000 {
            let terms = &mut Terms::default();
            let random = &mut fastrand::Rng::with_seed(seed);
            let sort = terms.sorts.set(SortId::INT);
            let variable = terms.fresh_variable(SortId::INT);
            let (set, flag) = (terms.fresh_constant("S", sort), terms.fresh_constant("flag", SortId::BOOL));
            let (property, truths) = formula(terms, random, [variable, flag], 3);
            let membership = terms.make(Op::Holds, &[set, variable], SortId::BOOL);
            let literals = [terms.signed(membership, false), property];
            let body = terms.build(Op::Or, &literals);
            let fact = terms.bind(Op::Forall, &[variable], body);
            for (_, support) in supports(terms, &[fact], &[set]).of_sets {
                bounded += 1;
                for (number, truth) in (-8..=8i64).zip(&truths) {
                    let is_possible = truth.contains(&true);
                    assert!(!is_possible || (number.abs() < 8 && support.contains(&terms.integer(number))), "{seed}");
                }
            }
        }
        assert!(bounded > 100, "{bounded}");
    }
}
