//! The paths of the named elements in one snapshot.

use super::conditions::set_of;
use super::diagram::EdgeId;
use super::flows::Network;
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::Number;
use crate::engine::smt::{Context, Snapshot};
use crate::engine::smt::{Known, PartialEvaluator};
use crate::logic::model::table_key;
use crate::logic::term::TermList;

/// Where the named elements go in one snapshot.
pub struct RegionAssignment {
    /// One name for each element that is no point.
    pub elements: Vec<TermList>,
    /// For each edge, the positions of the elements on it.
    pub on_edge: HashMap<EdgeId, Vec<usize>>,
}

impl Network {
    /// Adds the elements at which a set or a function of the group is read.
    pub fn gather_names(&mut self, context: &Context, snapshot: &Snapshot) {
        let terms = context.terms();
        let element = self.group.element();
        let memberships = self.diagram.atoms.iter().filter(|&&atom| set_of(context, atom, element).is_some());
        let mut shapes = HashMap::default();
        for &read in memberships.chain(self.group.members().flat_map(|member| &member.1.reads)) {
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
    pub fn assign_regions(&self, context: &mut Context, snapshot: &Snapshot) -> Option<RegionAssignment> {
        let mut evaluator = PartialEvaluator::new(context, snapshot, self.group.element());
        let values = |evaluator: &mut PartialEvaluator, element: &TermList| {
            element.iter().map(|&leaf| evaluator.value(leaf)).collect::<Vec<_>>()
        };
        let mut seen: HashSet<Vec<Option<Known>>> =
            self.points.iter().map(|point| values(&mut evaluator, point)).collect();
        let cuts: Vec<Option<Number>> = self.cuts.iter().map(|&cut| snapshot.sum(context, cut)).collect();
        let mut assignment = RegionAssignment { elements: Vec::new(), on_edge: HashMap::default() };
        let mut strays = Vec::new();
        for element in &self.named {
            evaluator.values = values(&mut evaluator, element);
            if evaluator.values.contains(&None) || !seen.insert(evaluator.values.clone()) {
                continue;
            }
            let segment = if let Some(Known::Number(number)) = &evaluator.values[0] {
                cuts.partition_point(|cut| cut.as_ref() <= Some(number))
            } else {
                0
            };
            let mut demands = self.group.facts.iter().filter(|fact| fact.1.is_demanding);
            let is_unchecked = !self.examined.borrow().contains(element)
                && demands.any(|fact| evaluator.truth(fact.1.body) != Some(true));
            match self.follow(context, &mut evaluator, snapshot, segment, element).filter(|_| !is_unchecked) {
                Some(edges) => edges
                    .into_iter()
                    .for_each(|edge| assignment.on_edge.entry(edge).or_default().push(assignment.elements.len())),
                None => strays.push(element),
            }
            assignment.elements.push(element.clone());
        }
        let examined = self.examined.borrow().len();
        let is_new = strays.iter().fold(false, |is_new, element| self.examine(context, element) | is_new);
        // What was asked for may have been known already.
        if !is_new && self.examined.borrow().len() > examined {
            return self.assign_regions(context, snapshot);
        }
        strays.is_empty().then_some(assignment)
    }

    fn follow(
        &self,
        context: &Context,
        evaluator: &mut PartialEvaluator,
        snapshot: &Snapshot,
        segment: usize,
        element: &TermList,
    ) -> Option<Vec<EdgeId>> {
        let mut edges = vec![self.diagram.segments[segment].0?];
        while let Some(node) = self.diagram.edges[edges[edges.len() - 1]].target {
            let truth = self.truth_on(context, evaluator, snapshot, self.diagram.nodes[node].level, element)?;
            edges.push(self.diagram.nodes[node].leaving[usize::from(truth)]?);
        }
        Some(edges)
    }

    fn truth_on(
        &self,
        context: &Context,
        evaluator: &mut PartialEvaluator,
        snapshot: &Snapshot,
        level: usize,
        element: &TermList,
    ) -> Option<bool> {
        let instance = || self.instances.borrow().get(&(level, element.clone())).copied();
        evaluator.truth(self.diagram.atoms[level]).or_else(|| snapshot.truth(context, instance()?))
    }

    /// Has the search decide each atom on `element`, under the facts. Returns whether that is new.
    fn examine(&self, context: &mut Context, element: &TermList) -> bool {
        let generation = element.iter().map(|&leaf| context.generation_of(leaf)).max().unwrap_or(0);
        let mut is_new = self.apply_facts(context, element, generation);
        self.examined.borrow_mut().insert(element.clone());
        let mut levels: Vec<usize> = self.diagram.nodes.iter().map(|node| node.level).collect();
        levels.dedup();
        for level in levels {
            let instance = context.rewriter.instantiate(self.diagram.atoms[level], self.group.element(), element);
            self.instances.borrow_mut().insert((level, element.clone()), instance);
            is_new |= context.mention_at(generation, self.group.owner(), instance, None);
        }
        is_new
    }
}
