//! Named elements against the flows, and the unnamed rest.
//!
//! When no lemma is left to add, each named element has a path, no edge carries less than the named
//! elements on it, and what is left of the flows falls apart into paths of unnamed elements.

use super::conditions::set_of;
use super::diagram::EdgeId;
use super::flows::{Network, count_among, first_occurrences, is_none_of};
use crate::collections::{HashMap, HashSet};
use crate::model::table_key;
use crate::number::{Linear, Number};
use crate::term::{SortId, TermId, TermList};
use crate::theory::Rule;
use crate::theory::candidate::{Population, Region, Segment};
use crate::theory::context::{Context, Note, Snapshot};
use crate::theory::quantifiers::{Known, Probe};

const MOST_PARTIAL_LEMMAS: usize = 2;

/// Unnamed elements that take the same edges.
struct Path {
    segment: usize,
    edges: Vec<EdgeId>,
    count: Number,
}

/// Where the named elements go in one snapshot.
struct Census {
    /// One name for each element that is no point.
    elements: Vec<TermList>,
    /// For each edge, the positions of the elements on it.
    on_edge: HashMap<EdgeId, Vec<usize>>,
}

/// An edge with unnamed elements, and the named ones on it.
pub type Crowd = (EdgeId, Vec<TermList>);

impl Network {
    /// The population and its crowds, or none if it took lemmas instead.
    pub fn populate(&mut self, context: &mut Context, snapshot: &Snapshot) -> Option<(Population, Vec<Crowd>)> {
        let before = context.progress();
        self.gather_names(context, snapshot);
        let census = self.take_census(context, snapshot)?;
        let value = |flow: &Linear<TermId>| {
            flow.evaluate(|part| snapshot.find(part).map_or(Number::ZERO, |_| snapshot.number(part).clone()))
        };
        let mut spare: Vec<Number> = self.flows.iter().map(value).collect();
        census.on_edge.iter().for_each(|(&edge, elements)| spare[edge] -= Number::from(elements.len()));
        for edge in (0..spare.len()).map(EdgeId::new).filter(|&edge| spare[edge].is_negative()) {
            let found =
                census.on_edge.get(&edge).into_iter().flatten().map(|&position| census.elements[position].clone());
            self.make_room(context, edge, found.collect());
        }
        if spare.iter().any(Number::is_negative) {
            return None;
        }
        let (mut regions, mut crowds) = (Vec::new(), Vec::new());
        for path in self.decompose(spare) {
            let edge = if self.diagram.is_opaque {
                path.edges.last()
            } else {
                path.edges.iter().rfind(|&&edge| !self.diagram.edges[edge].tallies.is_empty())
            };
            let edge = *edge.unwrap_or(&path.edges[0]);
            let company = census.on_edge.get(&edge).map_or(&[][..], Vec::as_slice);
            let original = company.first().copied().filter(|_| self.diagram.is_opaque);
            if self.diagram.is_opaque && original.is_none() {
                self.name_one_more(context, &(edge, Vec::new()));
                continue;
            }
            let sets = self.sets_on(context, snapshot, &path, original.map(|position| &census.elements[position]));
            if !sets.is_empty() || self.diagram.is_opaque {
                crowds.push((edge, company.iter().map(|&position| census.elements[position].clone()).collect()));
                regions.push(Region { segment: path.segment, count: path.count, sets, original });
            }
        }
        (context.progress() == before).then(|| (self.population(context, snapshot, census.elements, regions), crowds))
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
        let (terms, element) = (context.terms(), self.group.element());
        let looks_at =
            |atom: TermId, leaf: TermId| set_of(context, atom, element).is_none() && terms.mentions(atom, &[leaf]);
        let is_idle = |&leaf: &TermId| {
            terms.sort(leaf) == SortId::INT && !self.diagram.atoms.iter().any(|&atom| looks_at(atom, leaf))
        };
        let idle_leaf = element.iter().position(is_idle).filter(|_| self.diagram.is_opaque);
        let probes = self.group.members().flat_map(|member| &member.1.probes).copied().collect();
        Population { sort, named, segments, regions, probes, idle_leaf }
    }

    /// Adds the elements at which a set or a function of the group is read.
    fn gather_names(&mut self, context: &Context, snapshot: &Snapshot) {
        let (terms, element) = (context.terms(), self.group.element());
        let memberships = self.diagram.atoms.iter().filter(|&&atom| set_of(context, atom, element).is_some());
        let mut shapes = HashMap::default();
        for &read in memberships.chain(self.group.members().flat_map(|member| &member.1.probes)) {
            let arguments = terms.arguments(read);
            let start = arguments.iter().position(|&argument| argument == element[0]).unwrap_or(0);
            shapes
                .entry((table_key(terms, read), start))
                .or_insert_with(HashSet::default)
                .insert(snapshot.find(arguments[0]));
        }
        let mut known: HashSet<TermList> = self.named.iter().chain(&self.points).cloned().collect();
        for (&(key, start), firsts) in &shapes {
            for arguments in snapshot.applications(key).iter().map(|&read| terms.arguments(read)) {
                let leaves = arguments
                    .get(start..start + element.len())
                    .filter(|_| firsts.contains(&None) || firsts.contains(&snapshot.find(arguments[0])));
                self.named.extend(leaves.map(TermList::from_slice).filter(|leaves| known.insert(leaves.clone())));
            }
        }
    }

    /// None if some element's path is open, or breaks the facts.
    fn take_census(&self, context: &mut Context, snapshot: &Snapshot) -> Option<Census> {
        let mut probe = Probe::new(context, snapshot, self.group.element());
        let values =
            |probe: &mut Probe, element: &TermList| element.iter().map(|&leaf| probe.value(leaf)).collect::<Vec<_>>();
        let mut seen: HashSet<Vec<Option<Known>>> = self.points.iter().map(|point| values(&mut probe, point)).collect();
        let cuts: Vec<Option<Number>> = self.cuts.iter().map(|&cut| snapshot.sum(context, cut)).collect();
        let (mut census, mut strays) = (Census { elements: Vec::new(), on_edge: HashMap::default() }, Vec::new());
        for element in &self.named {
            probe.values = values(&mut probe, element);
            if probe.values.contains(&None) || !seen.insert(probe.values.clone()) {
                continue;
            }
            let segment = if let Some(Known::Number(number)) = &probe.values[0] {
                cuts.partition_point(|cut| cut.as_ref() <= Some(number))
            } else {
                0
            };
            let mut demands = self.group.facts.iter().filter(|fact| fact.1.is_demanding);
            let is_unchecked =
                !self.examined.borrow().contains(element) && demands.any(|fact| probe.truth(fact.1.body) != Some(true));
            match self.follow(context, &mut probe, snapshot, segment, element).filter(|_| !is_unchecked) {
                Some(edges) => edges
                    .into_iter()
                    .for_each(|edge| census.on_edge.entry(edge).or_default().push(census.elements.len())),
                None => strays.push(element),
            }
            census.elements.push(element.clone());
        }
        let before = (context.progress(), self.examined.borrow().len());
        strays.iter().for_each(|element| self.examine(context, element));
        // What was asked for may have been known already.
        if context.progress() == before.0 && self.examined.borrow().len() > before.1 {
            return self.take_census(context, snapshot);
        }
        strays.is_empty().then_some(census)
    }

    fn follow(
        &self,
        context: &Context,
        probe: &mut Probe,
        snapshot: &Snapshot,
        segment: usize,
        element: &TermList,
    ) -> Option<Vec<EdgeId>> {
        let mut edges = vec![self.diagram.segments[segment].0?];
        while let Some(node) = self.diagram.edges[edges[edges.len() - 1]].target {
            let truth = self.truth_on(context, probe, snapshot, self.diagram.nodes[node].level, element)?;
            edges.push(self.diagram.nodes[node].leaving[usize::from(truth)]?);
        }
        Some(edges)
    }

    fn truth_on(
        &self,
        context: &Context,
        probe: &mut Probe,
        snapshot: &Snapshot,
        level: usize,
        element: &TermList,
    ) -> Option<bool> {
        let instance = || self.instances.borrow().get(&(level, element.clone())).copied();
        probe.truth(self.diagram.atoms[level]).or_else(|| snapshot.truth(context, instance()?))
    }

    /// Has the search decide each atom on `element`, under the facts.
    fn examine(&self, context: &mut Context, element: &TermList) {
        context.generation = element.iter().map(|&leaf| context.generation_of(leaf)).max().unwrap_or(0);
        self.apply_facts(context, element);
        self.examined.borrow_mut().insert(element.clone());
        let mut levels: Vec<usize> = self.diagram.nodes.iter().map(|node| node.level).collect();
        levels.dedup();
        for level in levels {
            let instance = context.rewriter.instantiate(self.diagram.atoms[level], self.group.element(), element);
            self.instances.borrow_mut().insert((level, element.clone()), instance);
            context.mention(self.group.owner(), instance, None);
        }
    }

    /// Members: an edge carries at least the different named elements that take it.
    /// The lemma grows with the elements that were found there, and in the end has them all.
    fn make_room(&mut self, context: &mut Context, edge: EdgeId, found: Vec<TermList>) {
        let (times, listed) = self.visitors.entry(edge).or_default();
        *times += 1;
        listed.extend(if *times > MOST_PARTIAL_LEMMAS { self.named.clone() } else { found });
        listed.sort_unstable();
        listed.dedup();
        let (mut listed, rewriter) = (listed.clone(), &mut context.rewriter);
        let (takes, mut firsts) = (self.takes(rewriter, edge), first_occurrences(rewriter, &mut listed));
        for (first, element) in firsts.iter_mut().zip(&listed) {
            let is_no_point = is_none_of(rewriter, element, &self.points);
            *first = rewriter.and(&[*first, is_no_point]);
        }
        let named = count_among(rewriter, self.group.element(), takes, &listed, &firsts);
        let flow = rewriter.terms.sum(&self.flows[edge], SortId::INT);
        let conclusion = rewriter.at_most(named, flow);
        context.note(|| Note::About(listed.iter().flatten().copied().collect()));
        self.state(context, Rule::Members, conclusion);
    }

    /// Closure: if a count is no more than the named elements that satisfy it, no other element does.
    /// Opaque atoms may single out elements that are in no set, and this has them named.
    pub fn close(&mut self, context: &mut Context) {
        let mut named = [&self.points[..], &self.named].concat();
        named.sort_unstable();
        named.dedup();
        let firsts = first_occurrences(&mut context.rewriter, &mut named);
        for (count, condition) in &self.group.counts {
            let rewriter = &mut context.rewriter;
            let (listed, unlisted) = (
                count_among(rewriter, &condition.element, condition.body, &named, &firsts),
                is_none_of(rewriter, &condition.element, &named),
            );
            let stray = rewriter.and(&[condition.body, unlisted]);
            let (covered, premise) = (rewriter.not(stray), rewriter.at_most(*count, listed));
            let conclusion = rewriter.forall(&condition.element, covered);
            context.generation = context.generation_of(*count);
            context.lemma(Rule::Closure, *count, &[premise], conclusion);
        }
    }

    /// Witness: an edge that carries more than `k` elements has one besides any `k` given ones.
    pub fn name_one_more(&mut self, context: &mut Context, (edge, company): &Crowd) {
        let (flow, listed) = (
            context.rewriter.terms.sum(&self.flows[*edge], SortId::INT),
            context.rewriter.terms.integer(company.len()),
        );
        let (crowded, takes) = (context.rewriter.less(listed, flow), self.takes(&mut context.rewriter, *edge));
        context.generation = context.generation_of(self.group.owner()) + company.len() as u32;
        self.name_witness(context, Rule::Witness, crowded, takes, company);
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
    fn sets_on(
        &self,
        context: &Context,
        snapshot: &Snapshot,
        path: &Path,
        original: Option<&TermList>,
    ) -> Vec<crate::theory::context::Class> {
        let diagram = &self.diagram;
        let levels = if let Some(original) = original {
            let mut probe = Probe::new(context, snapshot, self.group.element());
            probe.values = original.iter().map(|&leaf| probe.value(leaf)).collect();
            (0..diagram.atoms.len()).filter(|&level| probe.truth(diagram.atoms[level]) == Some(true)).collect()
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
