//! Long unrollings: sets and maps that come from one base by many small steps.
//!
//! Membership in the k-th version takes k terms, so a test in each of n steps takes n squared. Two things spare most
//! of them. A numeral that no step names goes straight to the base. And once many elements have gone down one
//! unrolling, the tests of the others stay atoms, which the theory of sets unfolds if the search finds no refutation
//! without them.
//!
//! Invariant: a version differs from its base only in the elements, or at the keys, that its steps name.

use super::Rewriter;
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::analysis::versions;
use crate::logic::term::{Op, SortId, TermId};

#[derive(Default)]
pub struct Unrollings {
    versions: HashMap<TermId, Version>,
    /// For each base, the elements whose tests are unfolded.
    unfolded: HashMap<TermId, HashSet<TermId>>,
    /// A variable of each sort of keys.
    keys: HashMap<SortId, TermId>,
}

#[derive(Clone)]
struct Version {
    base: TermId,
    /// The most steps on a way to the base.
    steps: u32,
    /// The least and the greatest of what the steps name, if there are steps and they name only numerals.
    span: Option<[Number; 2]>,
}

impl Version {
    fn base(base: TermId) -> Version {
        Version { base, steps: 0, span: None }
    }

    fn joined(self, other: Version) -> Version {
        let span = match (self.span, other.span) {
            (span, _) if other.steps == 0 => span,
            (_, span) if self.steps == 0 => span,
            (Some([low, high]), Some([other_low, other_high])) => Some([low.min(other_low), high.max(other_high)]),
            _ => None,
        };
        Version { base: self.base, steps: self.steps.max(other.steps), span }
    }
}

impl Rewriter<'_> {
    /// The earlier version, and the one element or key in which `set` may differ from it.
    fn last_step(&self, set: TermId) -> Option<(TermId, TermId)> {
        let step = versions::step(self.terms, set)?;
        Some((step.earlier, step.place?))
    }

    fn version(&mut self, set: TermId) -> Version {
        if let Some(known) = self.cache.unrollings.versions.get(&set) {
            return known.clone();
        }
        let version = if let Some((earlier, named)) = self.last_step(set) {
            let earlier = with_stack(|| self.version(earlier));
            let span = self.terms.as_number(named).map(|number| [number.clone(), number.clone()]);
            let step = Version { base: earlier.base, steps: earlier.steps + 1, span };
            earlier.joined(step)
        } else if let (Op::Ite, &[_, then, otherwise]) = (self.terms.op(set), self.terms.arguments(set)) {
            let [then, otherwise] = with_stack(|| [self.version(then), self.version(otherwise)]);
            if then.base == otherwise.base { then.joined(otherwise) } else { Version::base(set) }
        } else {
            return Version::base(set);
        };
        self.cache.unrollings.versions.insert(set, version.clone());
        version
    }

    /// The base of `set` if `named`, an element or a key, is a numeral outside all that the steps name. Otherwise `set`.
    pub(super) fn skip_steps(&mut self, set: TermId, named: TermId) -> TermId {
        let Some(number) = self.terms.as_number(named).cloned() else { return set };
        match self.version(set) {
            Version { base, span: Some([low, high]), .. } if number < low || high < number => base,
            _ => set,
        }
    }

    /// Whether the test of `element` in `set` is to stay an atom.
    pub(super) fn defers(&mut self, element: TermId, set: TermId) -> bool {
        let Version { base, steps, .. } = self.version_behind(set);
        if steps < tuning().unrolling_steps
            || self.cache.keeps_patterns
            || !self.terms.is_ground(element)
            || !self.terms.is_ground(set)
        {
            return false;
        }
        let unfolded = self.cache.unrollings.unfolded.entry(base).or_default();
        if unfolded.len() < tuning().unrolling_elements {
            unfolded.insert(element);
        }
        !unfolded.contains(&element)
    }

    /// The domain of a map has the map's steps.
    fn version_behind(&mut self, set: TermId) -> Version {
        self.version(if self.terms.op(set) == Op::RelDom { self.terms.arguments(set)[0] } else { set })
    }

    /// What a test that stayed an atom comes to.
    pub fn unfolded_member(&mut self, element: TermId, set: TermId) -> TermId {
        let base = self.version_behind(set).base;
        self.cache.unrollings.unfolded.entry(base).or_default().insert(element);
        self.member(element, set)
    }

    /// One step changes the size by at most one. None unless `set` comes from such steps, and they branch or are many.
    pub(super) fn size_by_steps(&mut self, set: TermId) -> Option<TermId> {
        if let (Op::RelDom, &[map]) = (self.terms.op(set), self.terms.arguments(set)) {
            let is_long_map = self.version(map).steps >= tuning().unrolling_steps && self.is_function(map);
            return if is_long_map { self.size_by_steps(map) } else { None };
        }
        let is_branching = self.last_step(set).is_some_and(|(earlier, _)| self.terms.op(earlier) == Op::Ite);
        if !is_branching && self.version(set).steps < tuning().unrolling_steps {
            return None;
        }
        let mut parts = Vec::new();
        let mut version = set;
        while !self.cache.memo.contains_key(&(Op::SetCard, version, version))
            && let Some((earlier, change)) = self.size_change(version)
        {
            parts.push(change);
            version = earlier;
        }
        if parts.is_empty() {
            return self.cache.memo.get(&(Op::SetCard, set, set)).copied();
        }
        Some(self.remember((Op::SetCard, set, set), |this| {
            parts.push(this.size(version));
            this.add(&parts, SortId::INT)
        }))
    }

    /// An earlier version, and how much larger `set` is: one step, or a choice between steps from one version.
    fn size_change(&mut self, set: TermId) -> Option<(TermId, TermId)> {
        if let (Op::Ite, &[condition, then, otherwise]) = (self.terms.op(set), self.terms.arguments(set)) {
            let zero = self.terms.integer(0);
            let changes = [then, otherwise].map(|branch| self.step_change(branch));
            let (earlier, then, otherwise) = match changes {
                [Some((earlier, change)), _] if earlier == otherwise => (earlier, change, zero),
                [_, Some((earlier, change))] if earlier == then => (earlier, zero, change),
                [Some((earlier, one)), Some((same, other))] if earlier == same => (earlier, one, other),
                _ => return None,
            };
            return Some((earlier, self.ite(condition, then, otherwise)));
        }
        self.step_change(set)
    }

    fn step_change(&mut self, set: TermId) -> Option<(TermId, TermId)> {
        let (earlier, named) = self.last_step(set)?;
        let op = self.terms.op(set);
        let holder = match op {
            Op::MapPut | Op::MapRemove => {
                self.is_function(earlier).then(|| self.terms.build(Op::RelDom, &[earlier]))?
            }
            _ => earlier,
        };
        let (was_in, times) = (self.member(named, holder), i64::from(matches!(op, Op::SetInsert | Op::MapPut)));
        let changes = [times - 1, times].map(|change| self.terms.integer(change));
        Some((earlier, self.ite(was_in, changes[0], changes[1])))
    }

    /// Whether `relation` is a function by its form. One key serves all versions, which so share the work.
    fn is_function(&mut self, relation: TermId) -> bool {
        let sort = self.column(relation, 0);
        let key = *self.cache.unrollings.keys.entry(sort).or_insert_with(|| self.terms.generic_element(sort));
        self.cell(relation, key).is_some()
    }
}
