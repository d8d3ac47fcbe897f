//! Eliminating a bound set that is used only through its members and its size, as in BAPA (Kuncak, Nguyen and Rinard).
//!
//! A clause fails if some set `Q` meets the denials of its literals. Those that speak of each element by itself say which
//! elements `Q` may hold, and which it may lack. So they leave it a least and a greatest value.
//!
//! - If a larger set meets the other demands no worse, only the greatest need be tried. "Some majority consists of
//!   voters" becomes "the voters are a majority". Likewise for a smaller set and the least.
//! - If the other demands only count, it matters only how many elements `Q` takes from each Venn region.
//!
//! Invariant: the result is equivalent to the clause.

use super::Rewriter;
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{Extent, Op, SortId, TermId, TermList};

/// The ways in which a term may move when the set grows. A formula rises if it becomes true.
#[derive(Clone, Copy, Default)]
struct Polarity {
    rises: bool,
    falls: bool,
}

impl Polarity {
    const BOTH: Polarity = Polarity { rises: true, falls: true };

    fn signed(self, sign: bool) -> Polarity {
        if sign { self } else { Polarity { rises: self.falls, falls: self.rises } }
    }

    fn or(self, other: Polarity) -> Polarity {
        Polarity { rises: self.rises || other.rises, falls: self.falls || other.falls }
    }
}

/// A formula about one element: as it reads if the set lacks that element, and if it holds it.
#[derive(Clone, Copy)]
struct Pointwise {
    if_out: TermId,
    if_in: TermId,
}

/// Elements that the set is free to take, each of which changes the counts alike.
struct Region {
    formula: TermId,
    changes: Vec<i64>,
}

struct BoundSet<'a, 'b> {
    rewriter: &'a mut Rewriter<'b>,
    set: TermId,
    /// Any element of its sort.
    element: TermId,
    polarities: HashMap<TermId, Polarity>,
    rules: HashMap<TermId, Option<Pointwise>>,
}

impl Rewriter<'_> {
    /// The disjunction of `literals` for every `set`, and the new integer variables for all of which it is to hold.
    pub(super) fn without_set(&mut self, set: TermId, literals: &[TermId]) -> Option<(TermList, TermId)> {
        let sort = self.terms.sorts.element(self.terms.sort(set))?;
        let element = self.terms.generic_element(sort);
        let body = self.or(literals);
        let failure = self.not(body);
        let (counters, failure) =
            BoundSet { rewriter: self, set, element, polarities: HashMap::default(), rules: HashMap::default() }
                .eliminate(failure)?;
        Some((counters, self.not(failure)))
    }
}

impl BoundSet<'_, '_> {
    fn mentions_set(&self, term: TermId) -> bool {
        self.rewriter.terms.mentions(term, &[self.set])
    }

    /// A formula that some values of its new variables satisfy exactly if some set satisfies `formula`.
    fn eliminate(&mut self, formula: TermId) -> Option<(TermList, TermId)> {
        let formula = self.with_equalities_expanded(formula);
        let mut rules = Pointwise { if_out: TermId::TRUE, if_in: TermId::TRUE };
        let mut demands = TermList::new();
        for conjunct in self.rewriter.terms.conjuncts(formula) {
            let Some(rule) = self.pointwise(conjunct) else {
                demands.push(conjunct);
                continue;
            };
            rules.if_out = self.rewriter.and(&[rules.if_out, rule.if_out]);
            rules.if_in = self.rewriter.and(&[rules.if_in, rule.if_in]);
        }
        let demand = self.rewriter.and(&demands);
        let forced = self.rewriter.not(rules.if_out);
        let (counters, demand) = match self.best_value(demand, forced, rules.if_in) {
            Some(value) => (TermList::new(), self.rewriter.instantiate(demand, &[self.set], &[value])),
            None => self.by_regions(demand, forced, rules.if_in)?,
        };
        let variables = self.rewriter.terms.leaves(self.element);
        let has_place = self.rewriter.or(&[rules.if_out, rules.if_in]);
        let is_consistent = self.rewriter.forall(&variables, has_place);
        Some((counters, self.rewriter.and(&[is_consistent, demand])))
    }

    fn with_equalities_expanded(&mut self, formula: TermId) -> TermId {
        let mut expansions = HashMap::default();
        for atom in self.rewriter.terms.subterms(&[formula], |term| self.mentions_set(term)) {
            if let (Op::Equal, &[left, right]) = (self.rewriter.terms.op(atom), self.rewriter.terms.arguments(atom))
                && self.rewriter.terms.sort(left) == self.rewriter.terms.sort(self.set)
            {
                expansions.insert(atom, self.rewriter.same_members(left, right));
            }
        }
        if expansions.is_empty() { formula } else { self.rewriter.replace(formula, expansions) }
    }

    /// The set that meets `demand` if any does, among those between the `forced` and the `allowed` elements.
    fn best_value(&mut self, demand: TermId, forced: TermId, allowed: TermId) -> Option<TermId> {
        let polarity = self.polarity(demand);
        if !polarity.rises || forced == allowed {
            return self.rewriter.comprehension(self.element, forced).or_else(|| {
                let both = self.rewriter.and(&[forced, allowed]);
                self.rewriter.comprehension(self.element, both)
            });
        }
        if polarity.falls { None } else { self.rewriter.comprehension(self.element, allowed) }
    }

    /// What `formula` demands of each element, if it relates none to another.
    fn pointwise(&mut self, formula: TermId) -> Option<Pointwise> {
        if !self.mentions_set(formula) {
            return None;
        }
        if let Some(&known) = self.rules.get(&formula) {
            return known;
        }
        let rule = self.at_one_element(formula).or_else(|| with_stack(|| self.pointwise_by_parts(formula)));
        self.rules.insert(formula, rule);
        rule
    }

    /// A conjunction of such formulas is one, and so is a disjunction in which only one part has the set.
    fn pointwise_by_parts(&mut self, formula: TermId) -> Option<Pointwise> {
        let (atom, truth) = self.rewriter.terms.unsigned(formula);
        let is_conjunction = match self.rewriter.terms.op(atom) {
            Op::And => truth,
            Op::Or => !truth,
            _ => return None,
        };
        let parts = self.rewriter.terms.argument_list(atom);
        if !is_conjunction && parts.iter().filter(|&&part| self.mentions_set(part)).count() > 1 {
            return None;
        }
        let mut rules = Vec::new();
        for part in parts {
            let part = self.rewriter.terms.signed(part, truth);
            let rule =
                if self.mentions_set(part) { self.pointwise(part)? } else { Pointwise { if_out: part, if_in: part } };
            rules.push([rule.if_out, rule.if_in]);
        }
        let [if_out, if_in] = [0, 1].map(|side| {
            let cases: TermList = rules.iter().map(|rule| rule[side]).collect();
            if is_conjunction { self.rewriter.and(&cases) } else { self.rewriter.or(&cases) }
        });
        Some(Pointwise { if_out, if_in })
    }

    /// The demand of a formula that reads the set at one element, which its own variables may name.
    fn at_one_element(&mut self, literal: TermId) -> Option<Pointwise> {
        let (mut bound, mut body) = match self.rewriter.terms.op(literal) {
            Op::Forall(_) => self.rewriter.terms.binder(literal),
            _ => (TermList::new(), literal),
        };
        let &[membership] = &self.memberships(body)[..] else { return None };
        let mut read = TermList::from_slice(&self.rewriter.terms.arguments(membership)[1..]);
        let variables = self.rewriter.terms.leaves(self.element);
        let mut places = TermList::new();
        for (position, &variable) in variables.iter().enumerate() {
            let leaf = read[position];
            if let Some(at) = bound.iter().position(|&it| it == leaf) {
                bound.remove(at);
                body = self.rewriter.instantiate(body, &[leaf], &[variable]);
                read.iter_mut().for_each(|it| *it = self.rewriter.instantiate(*it, &[leaf], &[variable]));
            }
        }
        for (&leaf, &variable) in read.iter().zip(&variables) {
            let terms = &*self.rewriter.terms;
            let is_outer = |free: &TermId| terms.mentions(literal, &[*free]) || variables.contains(free);
            if self.mentions_set(leaf) || !terms.free_variables(leaf).iter().all(is_outer) {
                return None;
            }
            places.push(self.rewriter.equal(variable, leaf));
        }
        let is_read = self.rewriter.and(&places);
        let Pointwise { if_out, if_in } = self.cofactors(body, &read)?;
        let [if_out, if_in] = [if_out, if_in].map(|case| {
            let case = self.rewriter.forall(&bound, case);
            self.rewriter.implies(is_read, case)
        });
        Some(Pointwise { if_out, if_in })
    }

    fn memberships(&self, formula: TermId) -> Vec<TermId> {
        let terms = &*self.rewriter.terms;
        let mut atoms = terms.subterms(&[formula], |term| self.mentions_set(term));
        atoms.retain(|&atom| terms.op(atom) == Op::Holds && terms.arguments(atom)[0] == self.set);
        atoms
    }

    /// `formula` for both truths of the membership with these `leaves`, if it uses the set in no other way.
    fn cofactors(&mut self, formula: TermId, leaves: &[TermId]) -> Option<Pointwise> {
        let membership = self.rewriter.terms.make(Op::Holds, &[&[self.set], leaves].concat(), SortId::BOOL);
        let [if_out, if_in] = [TermId::FALSE, TermId::TRUE]
            .map(|truth| self.rewriter.replace(formula, HashMap::from_iter([(membership, truth)])));
        (!self.mentions_set(if_out) && !self.mentions_set(if_in)).then_some(Pointwise { if_out, if_in })
    }

    fn polarity(&mut self, term: TermId) -> Polarity {
        if !self.mentions_set(term) {
            return Polarity::default();
        }
        if let Some(&known) = self.polarities.get(&term) {
            return known;
        }
        let polarity = with_stack(|| self.polarity_by_parts(term));
        self.polarities.insert(term, polarity);
        polarity
    }

    fn polarity_by_parts(&mut self, term: TermId) -> Polarity {
        let parts = self.rewriter.terms.argument_list(term);
        let signed_parts: Vec<(TermId, bool)> = match self.rewriter.terms.op(term) {
            Op::Holds if parts[1..].iter().any(|&leaf| self.mentions_set(leaf)) => return Polarity::BOTH,
            Op::Holds if parts[0] == self.set => return Polarity { rises: true, falls: false },
            Op::Not => vec![(parts[0], false)],
            Op::And | Op::Or => parts.iter().map(|&part| (part, true)).collect(),
            Op::Ite if !self.mentions_set(parts[0]) => vec![(parts[1], true), (parts[2], true)],
            Op::Forall(count) => vec![(parts[count as usize], true)],
            Op::LessEqual => {
                let room = self.rewriter.difference(parts[1], parts[0]);
                room.terms().iter().map(|(part, factor)| (*part, factor.is_positive())).collect()
            }
            Op::SetCard => {
                let member = self.rewriter.terms.generic_element(self.rewriter.terms.element_sort(parts[0]));
                vec![(self.rewriter.member(member, parts[0]), true)]
            }
            _ => return Polarity::BOTH,
        };
        signed_parts.into_iter().fold(Polarity::default(), |all, (part, sign)| all.or(self.polarity(part).signed(sign)))
    }

    /// `demand` over one counter for each region. Each of its counts starts at what the `forced` elements give, and
    /// changes by the counters.
    fn by_regions(&mut self, demand: TermId, forced: TermId, allowed: TermId) -> Option<(TermList, TermId)> {
        self.rewriter.superset(self.element, forced)?;
        let observers = self.observers(demand)?;
        let free = self.rewriter.and_not(allowed, forced);
        let mut regions = vec![Region { formula: free, changes: Vec::new() }];
        let mut counts = Vec::new();
        for &observer in &observers {
            let counted = self.counted(observer)?;
            let at_least = self.rewriter.ite(forced, counted.if_in, counted.if_out);
            let start = self.size(at_least)?;
            counts.push(self.rewriter.terms.linear(start));
            regions = self.split(regions, counted)?;
        }
        let zero = self.rewriter.terms.integer(0);
        let mut counters = TermList::new();
        let mut conditions = TermList::new();
        for Region { formula, changes } in regions.into_iter().filter(|it| it.changes.iter().any(|&by| by != 0)) {
            let counter = self.rewriter.terms.fresh_variable(SortId::INT);
            counters.push(counter);
            conditions.push(self.rewriter.at_most(zero, counter));
            if !self.is_infinite(formula) {
                let size = self.size(formula)?;
                conditions.push(self.rewriter.at_most(counter, size));
            }
            for (count, change) in counts.iter_mut().zip(changes) {
                *count = count.clone().plus(&Number::from(change), &Linear::variable(counter));
            }
        }
        let mut values = HashMap::default();
        for (observer, count) in observers.into_iter().zip(counts) {
            let value = match self.rewriter.terms.op(observer) {
                Op::SetCard => self.rewriter.terms.sum(&count, SortId::INT),
                _ => self.rewriter.non_positive(count),
            };
            values.insert(observer, value);
        }
        conditions.push(self.rewriter.replace(demand, values));
        Some((counters, self.rewriter.and(&conditions)))
    }

    /// The sizes, quantifiers and memberships through which `formula` sees the set, if it sees it in no other way.
    fn observers(&self, formula: TermId) -> Option<Vec<TermId>> {
        let terms = &*self.rewriter.terms;
        let mut observers = Vec::new();
        let others = terms.subterms(&[formula], |term| {
            let observes = matches!(terms.op(term), Op::SetCard | Op::Forall(_) | Op::Holds);
            observers.extend((observes && self.mentions_set(term)).then_some(term));
            !observes && self.mentions_set(term)
        });
        others.into_iter().all(|term| term != self.set && terms.op(term).bound_count() == 0).then_some(observers)
    }

    /// The elements that a size counts, or that make a formula false.
    fn counted(&mut self, observer: TermId) -> Option<Pointwise> {
        if self.rewriter.terms.op(observer) != Op::SetCard {
            let Pointwise { if_out, if_in } = self.pointwise(observer)?;
            return Some(Pointwise { if_out: self.rewriter.not(if_out), if_in: self.rewriter.not(if_in) });
        }
        let counted = self.rewriter.terms.arguments(observer)[0];
        if self.rewriter.terms.sort(counted) != self.rewriter.terms.sort(self.set) {
            return None;
        }
        let inside = self.rewriter.member(self.element, counted);
        let leaves = self.rewriter.terms.leaves(self.element);
        self.cofactors(inside, &leaves)
    }

    /// Cuts each region by what taking an element does to one more count.
    fn split(&mut self, regions: Vec<Region>, Pointwise { if_out, if_in }: Pointwise) -> Option<Vec<Region>> {
        let gains = self.rewriter.and_not(if_in, if_out);
        let loses = self.rewriter.and_not(if_out, if_in);
        let moves = self.rewriter.or(&[gains, loses]);
        let stays = self.rewriter.not(moves);
        let mut parts = Vec::new();
        for region in regions {
            for (condition, change) in [(gains, 1), (loses, -1), (stays, 0)] {
                let both = self.rewriter.and(&[region.formula, condition]);
                let conjuncts = self.rewriter.terms.conjuncts(both);
                let formula = self.rewriter.and(&conjuncts);
                if formula != TermId::FALSE {
                    parts.push(Region { formula, changes: [&region.changes[..], &[change]].concat() });
                }
            }
        }
        (parts.len() <= tuning().bound_set_regions).then_some(parts)
    }

    fn size(&mut self, formula: TermId) -> Option<TermId> {
        let set = self.rewriter.comprehension(self.element, formula)?;
        Some(self.rewriter.size(set))
    }

    /// Whether all but finitely many elements of an infinite sort satisfy `formula`.
    fn is_infinite(&mut self, formula: TermId) -> bool {
        let outside = self.rewriter.not(formula);
        self.rewriter.terms.sorts.extent(self.rewriter.terms.sort(self.element)) == Extent::Infinite
            && self.rewriter.superset(self.element, outside).is_some()
    }
}
