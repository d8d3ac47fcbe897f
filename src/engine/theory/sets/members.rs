//! Named elements against the flows, and the unnamed rest.
//!
//! When no lemma is left to add, each named element has a path, no edge carries less than the named
//! elements on it, and what is left of the flows falls apart into paths of unnamed elements.

use super::conditions::set_of;
use super::diagram::EdgeId;
use super::elements::{count_among, first_occurrences, is_none_of};
use super::flows::Network;
use super::witnesses::Anonymous;
use crate::base::number::{Linear, Number};
use crate::engine::smt::Rule;
use crate::engine::smt::candidate::{Population, Region, Segment};
use crate::engine::smt::{Class, Context, Lemma, Snapshot};
use crate::engine::smt::{Known, PartialEvaluator};
use crate::logic::term::{SortId, TermId, TermList};

const MOST_PARTIAL_LEMMAS: usize = 2;

/// Unnamed elements that take the same edges.
struct Path {
    segment: usize,
    edges: Vec<EdgeId>,
    count: Number,
}

/// A term with the value of `leaf` that a candidate can evaluate. The assignment also knows the value of some
/// terms that are no longer relevant, as an `ite` has its branch's.
fn stand_in(context: &mut Context, snapshot: &Snapshot, leaf: TermId) -> TermId {
    let sort = context.terms().sort(leaf);
    if snapshot.find(leaf).is_some() || (sort.is_numeric() && snapshot.sum(context, leaf).is_some()) {
        return leaf;
    }
    match PartialEvaluator::new(context, snapshot, &[]).value(leaf) {
        Some(Known::Class(class)) => snapshot.representative(class),
        Some(Known::Number(number)) => context.rewriter.terms.number(number, sort),
        None => leaf,
    }
}

impl Network {
    /// The population and its edges with anonymous elements, or none if it took lemmas instead.
    pub fn populate(&mut self, context: &mut Context, snapshot: &Snapshot) -> Option<(Population, Vec<Anonymous>)> {
        self.gather_names(context, snapshot);
        let assignment = self.assign_regions(context, snapshot)?;
        let value = |flow: &Linear<TermId>| {
            flow.evaluate(|part| snapshot.find(part).map_or(Number::ZERO, |_| snapshot.number(part).clone()))
        };
        let mut spare: Vec<Number> = self.flows.iter().map(value).collect();
        assignment.on_edge.iter().for_each(|(&edge, elements)| spare[edge] -= Number::from(elements.len()));
        let mut is_new = false;
        for edge in (0..spare.len()).map(EdgeId::new).filter(|&edge| spare[edge].is_negative()) {
            let found = assignment
                .on_edge
                .get(&edge)
                .into_iter()
                .flatten()
                .map(|&position| assignment.elements[position].clone());
            is_new |= self.make_room(context, edge, found.collect());
        }
        if spare.iter().any(Number::is_negative) {
            if !is_new {
                self.compare_compound_sets(context, &assignment.elements);
            }
            return None;
        }
        let mut regions = Vec::new();
        let mut anonymous = Vec::new();
        for path in self.decompose(spare) {
            let edge = if self.diagram.is_opaque {
                path.edges.last()
            } else {
                path.edges.iter().rfind(|&&edge| !self.diagram.edges[edge].tallies.is_empty())
            };
            let edge = *edge.unwrap_or(&path.edges[0]);
            let company = assignment.on_edge.get(&edge).map_or(&[][..], Vec::as_slice);
            let original = company.first().copied().filter(|_| self.diagram.is_opaque);
            if self.diagram.is_opaque && original.is_none() {
                self.name_one_more(context, &Anonymous { edge, company: Vec::new() });
                continue;
            }
            let sets = self.sets_on(context, snapshot, &path, original.map(|position| &assignment.elements[position]));
            if !sets.is_empty() || self.diagram.is_opaque {
                anonymous.push(Anonymous {
                    edge,
                    company: company.iter().map(|&position| assignment.elements[position].clone()).collect(),
                });
                regions.push(Region { segment: path.segment, count: path.count, sets, original });
            }
        }
        (!context.has_pending()).then(|| (self.population(context, snapshot, assignment.elements, regions), anonymous))
    }

    fn population(
        &self,
        context: &mut Context,
        snapshot: &Snapshot,
        mut named: Vec<TermList>,
        regions: Vec<Region>,
    ) -> Population {
        let sorts: Vec<SortId> = self.group.element().iter().map(|&leaf| context.terms().sort(leaf)).collect();
        let sort = if let [only] = sorts[..] { only } else { context.rewriter.terms.sorts.tuple(&sorts) };
        let end = |position: usize| snapshot.sum(context, *self.cuts.get(position)?);
        let segments = (0..=self.cuts.len())
            .map(|segment| Segment { low: end(segment.wrapping_sub(1)), high: end(segment) })
            .collect();
        named.extend_from_slice(&self.points);
        named.iter_mut().flatten().for_each(|leaf| *leaf = stand_in(context, snapshot, *leaf));
        let terms = context.terms();
        let element = self.group.element();
        let looks_at =
            |atom: TermId, leaf: TermId| set_of(context, atom, element).is_none() && terms.mentions(atom, &[leaf]);
        let is_idle = |&leaf: &TermId| {
            terms.sort(leaf) == SortId::INT && !self.diagram.atoms.iter().any(|&atom| looks_at(atom, leaf))
        };
        let idle_leaf = element.iter().position(is_idle).filter(|_| self.diagram.is_opaque);
        let reads = self.group.members().flat_map(|member| &member.1.reads).copied().collect();
        Population { sort, named, segments, regions, reads, idle_leaf }
    }

    /// Members: an edge carries at least the different named elements that take it.
    /// The lemma grows with the elements that were found there, and in the end has them all. Returns whether it is new.
    fn make_room(&mut self, context: &mut Context, edge: EdgeId, found: Vec<TermList>) -> bool {
        let (times, listed) = self.visitors.entry(edge).or_default();
        *times += 1;
        listed.extend(if *times > MOST_PARTIAL_LEMMAS { self.named.clone() } else { found });
        listed.sort_unstable();
        listed.dedup();
        let mut listed = listed.clone();
        let rewriter = &mut context.rewriter;
        let takes = self.takes(rewriter, edge);
        let mut firsts = first_occurrences(rewriter, &mut listed);
        for (first, element) in firsts.iter_mut().zip(&listed) {
            let is_no_point = is_none_of(rewriter, element, &self.points);
            *first = rewriter.and(&[*first, is_no_point]);
        }
        let named = count_among(rewriter, self.group.element(), takes, &listed, &firsts);
        let flow = rewriter.terms.sum(&self.flows[edge], SortId::INT);
        let conclusion = rewriter.at_most(named, flow);
        context.add(
            Lemma::new(Rule::Members, self.group.owner(), &[self.guard], conclusion)
                .about(listed.iter().flatten().copied().collect()),
        )
    }

    /// The lemmas tell a compound set from another element by its members, and the assignment by its class. The two
    /// agree once the search has decided their equality.
    fn compare_compound_sets(&self, context: &mut Context, elements: &[TermList]) {
        let all = || elements.iter().chain(&self.points);
        for (one, other) in all().flat_map(|one| all().flat_map(move |other| one.iter().zip(other))) {
            if one != other && context.is_compound_set(*one) {
                let equality = context.linked_equality(*one, *other);
                context.mention(self.group.owner(), equality, Some(true));
            }
        }
    }

    /// The paths that matter: in an unbounded segment, elements that nothing counts need not exist.
    fn decompose(&self, mut spare: Vec<Number>) -> Vec<Path> {
        let mut paths = Vec::new();
        for (segment, root) in
            self.diagram.segments.iter().enumerate().filter_map(|(segment, entry)| Some((segment, entry.0?)))
        {
            while spare[root].is_positive() {
                let next = |&edge: &EdgeId| {
                    self.diagram.nodes[self.diagram.edges[edge].target?]
                        .leaving
                        .into_iter()
                        .flatten()
                        .find(|&next| spare[next].is_positive())
                };
                let edges: Vec<EdgeId> = std::iter::successors(Some(root), next).collect();
                let count = edges.iter().map(|&edge| spare[edge].clone()).min().unwrap_or_default();
                edges.iter().for_each(|&edge| spare[edge] -= &count);
                if self.bounded[segment] || edges.iter().any(|&edge| !self.diagram.edges[edge].tallies.is_empty()) {
                    paths.push(Path { segment, edges, count });
                }
            }
        }
        paths
    }

    /// The sets that hold the elements of a path: those of their original, or the fewest that the facts allow.
    fn sets_on(&self, context: &Context, snapshot: &Snapshot, path: &Path, original: Option<&TermList>) -> Vec<Class> {
        let diagram = &self.diagram;
        let levels = if let Some(original) = original {
            let mut evaluator = PartialEvaluator::new(context, snapshot, self.group.element());
            evaluator.values = original.iter().map(|&leaf| evaluator.value(leaf)).collect();
            (0..diagram.atoms.len()).filter(|&level| evaluator.truth(diagram.atoms[level]) == Some(true)).collect()
        } else {
            let fixed = path
                .edges
                .iter()
                .filter_map(|&edge| diagram.edges[edge].origin)
                .map(|(node, truth)| (diagram.nodes[node].level, truth));
            diagram.bdds.complete(diagram.segments[path.segment].1, &fixed.collect()).unwrap_or_default()
        };
        levels
            .into_iter()
            .filter_map(|level| snapshot.find(set_of(context, diagram.atoms[level], self.group.element())?))
            .collect()
    }
}
