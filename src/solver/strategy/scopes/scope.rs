//! The possible elements of each sort and of each set in one scope, as terms over fresh constants.
//!
//! A declared sort has `size` constants. Those that a smaller sort has no need of equal the first. A set draws on all
//! values of its element sort if those are few, and otherwise on a few slots for each constructor.
//!
//! Invariant: the constraints only put the fresh constants in order, so they lose no model that fits the scope.

use crate::base::collections::{HashMap, with_stack};
use crate::base::tuning::tuning;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Ground terms for one variable or more.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Case {
    pub variables: TermList,
    pub values: TermList,
}

/// What is taken to lie within the scope.
pub enum Closure {
    /// Everything.
    Guessed,
    /// These declared sorts and these sets, of which the query implies it.
    Proved { sorts: Vec<SortId>, sets: Vec<TermId> },
}

pub struct Scope {
    pub size: usize,
    closure: Closure,
    pub constraints: Vec<TermId>,
    /// Whether anything was spelled out.
    pub has_spelled: bool,
    /// Whether a range was taken to be short.
    has_short_ranges: bool,
    elements: BTreeMap<SortId, Rc<[TermId]>>,
    members: HashMap<SortId, Rc<[TermId]>>,
    /// The sets whose members were taken to be among the possible ones.
    confined: BTreeSet<TermId>,
}

impl Scope {
    pub fn new(size: usize, closure: Closure) -> Scope {
        Scope {
            size,
            closure,
            constraints: Vec::new(),
            has_spelled: false,
            has_short_ranges: false,
            elements: BTreeMap::new(),
            members: HashMap::default(),
            confined: BTreeSet::new(),
        }
    }

    pub fn may_guess(&self) -> bool {
        matches!(self.closure, Closure::Guessed)
    }

    pub fn has_guesses(&self) -> bool {
        self.may_guess() && (self.has_short_ranges || !self.elements.is_empty() || !self.confined.is_empty())
    }

    pub fn guesses_only_ranges(&self) -> bool {
        self.has_short_ranges && self.elements.is_empty() && self.confined.is_empty()
    }

    pub fn declared_sorts(&self) -> Vec<SortId> {
        self.elements.keys().copied().collect()
    }

    /// The declared sorts that have no other elements than their constants, each with those.
    pub fn closed_sorts(&self) -> Vec<(SortId, Rc<[TermId]>)> {
        let closed = self.elements.iter().filter(|entry| self.is_closed(*entry.0));
        closed.map(|(&sort, elements)| (sort, elements.clone())).collect()
    }

    fn is_closed(&self, sort: SortId) -> bool {
        match &self.closure {
            Closure::Guessed => true,
            Closure::Proved { sorts, .. } => sorts.contains(&sort),
        }
    }

    /// The integers from `low` on that a short range holds, which is guessed to reach `high`.
    pub fn short_range(&mut self, rewriter: &mut Rewriter, low: TermId, high: TermId) -> Vec<TermId> {
        let values: Vec<TermId> = (0..=self.size).map(|offset| rewriter.offset(low, offset)).collect();
        self.constraints.push(rewriter.at_most(high, values[self.size]));
        self.has_short_ranges = true;
        values
    }

    /// All values of `sort`, if they are few.
    pub fn values(&mut self, rewriter: &mut Rewriter, sort: SortId) -> Option<Vec<TermId>> {
        let is_closed = rewriter.terms.sorts.declared_in(sort).into_iter().all(|part| self.is_closed(part));
        (is_closed && self.count(rewriter.terms, sort).is_some()).then(|| self.list(rewriter, sort))
    }

    /// The possible members of `set`, if it is confined to some.
    pub fn members(&mut self, rewriter: &mut Rewriter, set: TermId) -> Option<Rc<[TermId]>> {
        let sort = rewriter.terms.element_sort(set);
        if let Some(values) = self.values(rewriter, sort) {
            return Some(values.into());
        }
        if matches!(&self.closure, Closure::Proved { sets, .. } if !sets.contains(&set)) {
            return None;
        }
        self.confined.insert(set);
        if !self.members.contains_key(&sort) {
            let is_listed = self.is_flat(rewriter.terms, sort);
            let members = if is_listed { self.list(rewriter, sort) } else { self.slots(rewriter, sort) };
            self.members.insert(sort, members.into());
        }
        Some(self.members[&sort].clone())
    }

    /// The possible members of `set`, if the spelling relies on a constraint to keep it to them.
    pub fn confinement(&self, terms: &Terms, set: TermId) -> Option<Rc<[TermId]>> {
        let is_confined = self.may_guess() || self.confined.contains(&set);
        self.members.get(&terms.element_sort(set)).filter(|_| is_confined).cloned()
    }

    /// Whether `sort` has few values in the scope, and its declared sorts are all leaves.
    fn is_flat(&self, terms: &Terms, sort: SortId) -> bool {
        let is_tuple = |part: SortId| terms.sorts[part].kind == SortKind::Tuple;
        let hides_elements = |&part: &SortId| !is_tuple(part) && terms.sorts.has_parts(part);
        self.count(terms, sort).is_some() && !terms.sorts.reachable(sort).iter().any(hides_elements)
    }

    /// How many values `sort` has in the scope, if they are few.
    fn count(&self, terms: &Terms, sort: SortId) -> Option<usize> {
        let sorts = &terms.sorts;
        let count = match sorts[sort].kind {
            SortKind::Bool => 2,
            SortKind::Declared if sorts[sort].foreign_size.is_none() => self.size,
            _ if sorts.parts(sort).into_iter().any(|part| sorts.reachable(part).contains(&sort)) => return None,
            SortKind::Set(element) => 1usize.checked_shl(with_stack(|| self.count(terms, element))? as u32)?,
            SortKind::Tuple | SortKind::Datatype => {
                let mut sum = 0usize;
                for constructor in &sorts[sort].constructors {
                    let times = |product: usize, field: &(String, SortId)| {
                        product.checked_mul(with_stack(|| self.count(terms, field.1))?)
                    };
                    sum = sum.checked_add(constructor.fields.iter().try_fold(1, times)?)?;
                }
                sum
            }
            _ => return None,
        };
        (count <= tuning().scope_values).then_some(count)
    }

    /// The values of a sort that has a count.
    fn list(&mut self, rewriter: &mut Rewriter, sort: SortId) -> Vec<TermId> {
        match rewriter.terms.sorts[sort].kind {
            SortKind::Bool => vec![TermId::FALSE, TermId::TRUE],
            SortKind::Declared => self.elements(rewriter, sort).to_vec(),
            SortKind::Set(element) => {
                let elements = with_stack(|| self.list(rewriter, element));
                subsets(rewriter, &elements, sort)
            }
            _ => {
                let mut values = Vec::new();
                for (position, fields) in field_sorts(rewriter.terms, sort).into_iter().enumerate() {
                    let mut rows = vec![Vec::new()];
                    for field in fields {
                        let cells = with_stack(|| self.list(rewriter, field));
                        let longer =
                            |row: &Vec<TermId>| Vec::from_iter(cells.iter().map(|&it| [&row[..], &[it]].concat()));
                        rows = rows.iter().flat_map(longer).collect();
                    }
                    values
                        .extend(rows.iter().map(|row| rewriter.terms.make(Op::Construct(position as u32), row, sort)));
                }
                values
            }
        }
    }

    fn elements(&mut self, rewriter: &mut Rewriter, sort: SortId) -> Rc<[TermId]> {
        if let Some(known) = self.elements.get(&sort) {
            return known.clone();
        }
        let elements: Rc<[TermId]> = (0..self.size).map(|_| rewriter.terms.fresh_constant("element", sort)).collect();
        let mut is_full = TermId::FALSE;
        for (position, &element) in elements.iter().enumerate().skip(1) {
            let is_spare = rewriter.equal(element, elements[0]);
            self.constraints.push(rewriter.implies(is_full, is_spare));
            for &earlier in &elements[1..position] {
                let repeats = rewriter.equal(element, earlier);
                self.constraints.push(rewriter.implies(repeats, is_spare));
            }
            is_full = is_spare;
        }
        self.elements.insert(sort, elements.clone());
        elements
    }

    /// How many slots a sort has for each of its constructors.
    fn slot_count(&self, terms: &Terms, sort: SortId) -> usize {
        if terms.sorts[sort].kind == SortKind::Tuple { self.size + self.size / 2 } else { self.size }
    }

    fn slots(&mut self, rewriter: &mut Rewriter, sort: SortId) -> Vec<TermId> {
        let count = self.slot_count(rewriter.terms, sort);
        let fresh = |terms: &mut Terms, sort| terms.assemble(sort, &mut |terms, it| terms.fresh_constant("slot", it));
        if rewriter.terms.sorts[sort].kind != SortKind::Datatype {
            let slots = Vec::from_iter((0..count).map(|_| fresh(rewriter.terms, sort)));
            let rows = Vec::from_iter(slots.iter().map(|&slot| rewriter.terms.leaves(slot)));
            self.put_in_order(rewriter, &slots, &rows);
            return slots;
        }
        let mut all = Vec::new();
        for (position, fields) in field_sorts(rewriter.terms, sort).into_iter().enumerate() {
            let row = |_| fields.iter().map(|&field| fresh(rewriter.terms, field)).collect();
            let rows: Vec<TermList> = (0..if fields.is_empty() { 1 } else { count }).map(row).collect();
            let op = Op::Construct(position as u32);
            let slots = Vec::from_iter(rows.iter().map(|row| rewriter.terms.make(op, row, sort)));
            self.put_in_order(rewriter, &slots, &rows);
            all.extend(slots);
        }
        all
    }

    /// Slots that have a number among their fields can all differ, and ascend by it.
    fn put_in_order(&mut self, rewriter: &mut Rewriter, slots: &[TermId], rows: &[TermList]) {
        let Some(key) = rows[0].iter().position(|&field| rewriter.terms.sort(field).is_numeric()) else { return };
        self.constraints.extend(rows.windows(2).map(|pair| rewriter.at_most(pair[0][key], pair[1][key])));
        self.constraints.push(rewriter.pairwise_distinct(slots));
    }

    /// That `sort` has more elements than the scope.
    pub fn sort_overflow(&self, rewriter: &mut Rewriter, sort: SortId) -> TermId {
        let elements: TermList = (0..=self.size).map(|_| rewriter.terms.fresh_constant("element", sort)).collect();
        rewriter.pairwise_distinct(&elements)
    }

    /// The sets of the query's own whose members may lie outside the scope.
    pub fn given_sets(&self, terms: &Terms, lowered: &[TermId]) -> Vec<TermId> {
        let is_open = |set: TermId| {
            let element = terms.sorts.element(terms.sort(set));
            self.confined.contains(&set) || element.is_some_and(|it| !terms.sorts.declared_in(it).is_empty())
        };
        let mut sets = terms.subterms(lowered, |_| true);
        sets.retain(|&set| terms.is_ground(set) && matches!(terms.op(set), Op::Apply(_) | Op::Select | Op::Field(..)));
        sets.retain(|&set| is_open(set));
        sets
    }

    /// The ways in which the members of `sets` may not fit in the scope, if the `closed` sorts do: they have too many
    /// elements of one sort as their leaves, or need too many slots.
    pub fn set_overflows(&self, rewriter: &mut Rewriter, sets: &[TermId], closed: &[SortId]) -> Vec<TermId> {
        // For each sort and each limit on its values, the sets that hold such values, and at which leaf.
        let mut columns: BTreeMap<(SortId, usize), Vec<_>> = BTreeMap::new();
        for &set in sets {
            let terms = &mut *rewriter.terms;
            let sort = terms.element_sort(set);
            let is_closed = terms.sorts.declared_in(sort).iter().all(|part| closed.contains(part));
            if is_closed && self.count(terms, sort).is_some() {
                continue;
            }
            if !self.is_flat(terms, sort) {
                columns.entry((sort, self.slot_count(terms, sort))).or_default().push((set, None));
                continue;
            }
            let element = terms.generic_element(sort);
            for (position, leaf) in terms.leaves(element).into_iter().enumerate() {
                if terms.kind(leaf) == SortKind::Declared && !closed.contains(&terms.sort(leaf)) {
                    columns.entry((terms.sort(leaf), self.size)).or_default().push((set, Some(position)));
                }
            }
        }
        columns.into_iter().map(|((sort, most), columns)| overflow(rewriter, sort, most, &columns)).collect()
    }
}

/// That some set of more than `most` values has only values of the columns.
fn overflow(rewriter: &mut Rewriter, sort: SortId, most: usize, columns: &[(TermId, Option<usize>)]) -> TermId {
    let values = rewriter.terms.sorts.set(sort);
    let values = rewriter.terms.fresh_constant("values", values);
    let are_held = rewriter.all_members(values, |rewriter, value| {
        let holds = |&(set, position): &(TermId, Option<usize>)| {
            rewriter.for_some(rewriter.terms.element_sort(set), |rewriter, member| {
                let cell = position.map_or(member, |position| rewriter.terms.leaves(member)[position]);
                let both = [rewriter.member(member, set), rewriter.equal(cell, value)];
                rewriter.and(&both)
            })
        };
        let places: TermList = columns.iter().map(holds).collect();
        rewriter.or(&places)
    });
    let size = rewriter.size(values);
    let most = rewriter.terms.integer(most);
    let are_many = rewriter.less(most, size);
    rewriter.and(&[are_held, are_many])
}

fn field_sorts(terms: &Terms, sort: SortId) -> Vec<Vec<SortId>> {
    terms.sorts[sort].constructors.iter().map(|it| it.fields.iter().map(|field| field.1).collect()).collect()
}

/// The sets of `sort` that have no members but some of `elements`, which are few.
pub fn subsets(rewriter: &mut Rewriter, elements: &[TermId], sort: SortId) -> Vec<TermId> {
    let subset = |mask: usize| {
        let chosen = elements.iter().zip(0..).filter(|(_, bit)| mask >> bit & 1 == 1);
        rewriter.union(&Vec::from_iter(chosen.map(|(&element, _)| element)), sort)
    };
    (0..1 << elements.len()).map(subset).collect()
}
