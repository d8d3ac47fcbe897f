//! Values for the elements that exist only to make sizes come out.
//!
//! Invariant: within one population they differ from each other and from every named element.

use super::Builder;
use super::maps::Clones;
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::engine::smt::Class;
use crate::logic::model::parts::needs;
use crate::logic::model::{Domains, Run, SetValue, Value};
use crate::logic::term::{Extent, SortId, SortKind, TermId, TermList};

/// What counting says about the elements of some connected sets.
pub struct Population {
    /// The sort of an element's one leaf, or the flat tuple of its leaves.
    pub sort: SortId,
    /// The leaves of each element that has a name.
    pub named: Vec<TermList>,
    pub segments: Vec<Segment>,
    pub regions: Vec<Region>,
    /// The applications to a bound element that the sets' conditions hold.
    pub reads: Vec<TermId>,
    /// An integer leaf of a tuple that only memberships look at. Copies of an original differ there.
    pub idle_leaf: Option<usize>,
}

/// The numbers from `low` up to and without `high`. Any other sort is one segment with no ends.
#[derive(Clone, Default)]
pub struct Segment {
    pub low: Option<Number>,
    pub high: Option<Number>,
}

/// Unnamed elements that are alike.
pub struct Region {
    pub segment: usize,
    pub count: Number,
    /// The sets that hold them.
    pub sets: Vec<Class>,
    /// The named element on which the reads give what they must give on these.
    pub original: Option<usize>,
}

/// The first population that has members of each set. There is only one, unless nothing relates the sizes of equal sets.
pub(super) fn homes(populations: &[Population]) -> HashMap<Class, usize> {
    let mut homes = HashMap::default();
    for (index, population) in populations.iter().enumerate().rev() {
        homes.extend(population.regions.iter().flat_map(|region| &region.sets).map(|&set| (set, index)));
    }
    homes
}

impl Builder<'_> {
    pub(super) fn place(&mut self, index: usize) -> Result<(), Reason> {
        if self.placed[index].is_some() {
            return Ok(());
        }
        let population = &self.recipe.populations[index];
        let named = population.named.iter().map(|leaves| self.element(population.sort, leaves));
        let named = SetValue::listed(named.collect::<Result<_, _>>()?);
        if let Some(leaf) = population.idle_leaf {
            self.placed[index] = Some(self.vary_originals(population, leaf, &named)?);
            return Ok(());
        }
        let mut needed = vec![Number::ZERO; population.segments.len()];
        population.regions.iter().for_each(|region| needed[region.segment] += &region.count);
        let mut pools = Vec::new();
        for (segment, needed) in population.segments.iter().zip(needed) {
            pools.push(if needed.is_zero() {
                SetValue::default()
            } else {
                self.pool(population.sort, segment, needed, &named)?
            });
        }
        self.placed[index] =
            Some(population.regions.iter().map(|region| pools[region.segment].split_off(&region.count)).collect());
        Ok(())
    }

    fn vary_originals(
        &mut self,
        population: &Population,
        leaf: usize,
        named: &SetValue,
    ) -> Result<Vec<SetValue>, Reason> {
        let mut next =
            named.points().iter().map(|tuple| tuple.fields()[leaf].number() + Number::ONE).max().unwrap_or_default();
        let mut placed = Vec::new();
        for region in &population.regions {
            let original =
                self.element(population.sort, &population.named[region.original.ok_or(Reason::Incomplete)?])?;
            let [first, second] = [next.clone(), &next + Number::ONE].map(|number| {
                let mut fields = original.fields().to_vec();
                fields[leaf] = number.into();
                Value::tuple(fields)
            });
            placed.push(SetValue::new(Vec::new(), Vec::from_iter(Run::through(&first, &second, region.count.clone()))));
            next += &region.count;
        }
        Ok(placed)
    }

    /// At least `needed` values in the segment that have no name.
    fn pool(&mut self, sort: SortId, segment: &Segment, needed: Number, named: &SetValue) -> Result<SetValue, Reason> {
        let length = &needed + named.size();
        let start = match (self.terms.sorts[sort].kind, &segment.low, &segment.high) {
            (SortKind::Real, Some(low), Some(high)) if high - low <= length => {
                let count =
                    length.to_usize().filter(|&count| count <= Domains::MOST_LISTED).ok_or(Reason::Incomplete)?;
                let step = (high - low) / (length + Number::ONE);
                return Ok(SetValue::listed(
                    (1..=count).map(|position| (low + &step * Number::from(position)).into()).collect(),
                )
                .minus(named));
            }
            (_, Some(low), _) if !low.is_negative() => low.ceil(),
            (_, low, Some(high)) => (high.floor() - &length)
                .min(Number::ZERO)
                .max(low.as_ref().map_or(high.floor() - &length - high.abs(), Number::ceil)),
            (SortKind::Int | SortKind::Real, ..) => Number::ZERO,
            _ => return self.numbered_pool(sort, needed, named),
        };
        let end = segment.high.iter().map(Number::ceil).fold(&start + length, Number::min);
        Ok(SetValue::new(Vec::new(), vec![Run::integers(start, &end)]).minus(named))
    }

    fn numbered_pool(&mut self, sort: SortId, needed: Number, named: &SetValue) -> Result<SetValue, Reason> {
        let is_declared = self.terms.sorts[sort].kind == SortKind::Declared;
        let (start, length) = match is_declared {
            true => (self.first_unnamed(sort), needed),
            false => (Number::ZERO, needed + named.size()),
        };
        let domains = Domains { growing: true, ..self.domains() };
        let is_run = domains.extent(sort) == Extent::Infinite && (is_declared || length > SetValue::MOST_LISTED.into());
        let nth = |offset: Number| domains.nth(sort, &(offset + &start)).filter(|_| is_run);
        let pool = match nth(Number::ZERO)
            .zip(nth(Number::ONE))
            .and_then(|(first, second)| Run::through(&first, &second, length.clone()))
        {
            Some(run) => SetValue::new(Vec::new(), vec![run]),
            None => self.listed_pool(sort, length)?,
        };
        let lasts = pool.runs().iter().map(|run| run.at(&(&run.length - Number::ONE)));
        let elements = pool.points().iter().cloned().chain(lasts);
        self.model.cover(
            needs(&self.terms.sorts, elements.map(|element| (element, sort)).collect()).ok_or(Reason::Incomplete)?,
        );
        Ok(pool.minus(named))
    }

    /// The number after those of the classes of a declared sort.
    fn first_unnamed(&self, sort: SortId) -> Number {
        self.snapshot.representatives().filter(|&term| self.terms.sort(term) == sort).count().into()
    }

    /// The first values of `sort`, whose declared sorts grow no more than it takes to have so many.
    fn listed_pool(&mut self, sort: SortId, mut length: Number) -> Result<SetValue, Reason> {
        if let Extent::Finite(most) = (Domains { growing: true, ..self.domains() }).extent(sort) {
            length = length.min(most);
        }
        let count = length.to_usize().filter(|&count| count <= Domains::MOST_LISTED).ok_or(Reason::Incomplete)?;
        let declared = self.terms.sorts.declared_in(sort);
        while matches!(self.domains().extent(sort), Extent::Finite(size) if size < length) {
            let step = |size: Number| size.div_euclid(&8.into()) + size + Number::ONE;
            self.model.cover(declared.iter().map(|&part| (part, step(self.model.size(part)))).collect());
        }
        let values = (0..count).map(|number| self.domains().nth(sort, &number.into()));
        Ok(SetValue::listed(values.collect::<Option<_>>().ok_or(Reason::Incomplete)?))
    }

    pub(super) fn anonymous_members(&mut self, set: Class, element: SortId) -> Result<Vec<SetValue>, Reason> {
        let Some(&index) = self.homes.get(&set) else { return Ok(Vec::new()) };
        self.place(index)?;
        let population = &self.recipe.populations[index];
        let is_flat_tuple = self.terms.sorts[population.sort].kind == SortKind::Tuple;
        let reshape = |value: &Value| {
            self.domains()
                .assemble(element, &mut if is_flat_tuple { value.fields() } else { std::slice::from_ref(value) }.iter())
        };
        let regions = population.regions.iter().zip(self.placed[index].iter().flatten());
        let inside = regions.filter(|(region, _)| region.sets.contains(&set));
        Ok(inside.map(|(_, elements)| elements.clone().reshaped(reshape)).collect())
    }

    pub(super) fn clones(&mut self, is_read: impl Fn(TermId) -> bool) -> Result<Clones, Reason> {
        let mut clones = Clones::new();
        for (index, population) in self.recipe.populations.iter().enumerate() {
            if !population.reads.iter().any(|&read| is_read(read)) {
                continue;
            }
            self.place(index)?;
            for (region, elements) in population.regions.iter().zip(self.placed[index].clone().unwrap_or_default()) {
                if let Some(original) = region.original {
                    clones.push((
                        population.sort,
                        elements,
                        self.element(population.sort, &population.named[original])?,
                    ));
                }
            }
        }
        Ok(clones)
    }
}
