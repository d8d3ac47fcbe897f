//! Which network serves each group of a snapshot.
//!
//! Invariant: a network's lemmas assume its situation, so it is built once and serves whenever that returns.

use super::diagram::Diagram;
use super::flows::Network;
use super::groups::{self, Group, Situation};
use super::{conditions, fibres, images, witnesses};
use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::engine::smt::candidate::Population;
use crate::engine::smt::{Context, Rule, Snapshot};
use crate::logic::term::{Op, SortId, TermId};

#[derive(Default)]
pub struct Counting {
    pub images: images::Images,
    pub conditions: conditions::Conditions,
    networks: Vec<Network>,
    /// The network for each situation; none if it would be too large.
    by_situation: HashMap<Situation, Option<usize>>,
    /// The networks of the last snapshot.
    current: Vec<usize>,
    anonymous: Vec<(usize, witnesses::Anonymous)>,
}

impl Counting {
    /// Size: a set's size is the count of the elements that pass its membership test. A long list adds
    /// at most its length, which counting would find only after comparing every two of its elements.
    pub fn define_size(&mut self, context: &mut Context, size: TermId) {
        let set = self.images.name_parts(context, size, context.terms().arguments(size)[0]);
        let rewriter = &mut context.rewriter;
        let count = rewriter.count_members(set);
        let zero = rewriter.terms.integer(0);
        let mut facts = vec![rewriter.equal(size, count), rewriter.at_most(zero, size)];
        if let (Op::SetInsert, [listed @ .., rest]) = (rewriter.terms.op(set), &rewriter.terms.argument_list(set)[..])
            && listed.len() >= tuning().counted_list
        {
            let before = rewriter.size(*rest);
            let most = rewriter.offset(before, listed.len());
            facts.extend([rewriter.at_most(before, size), rewriter.at_most(size, most)]);
        }
        let all = rewriter.and(&facts);
        context.lemma(Rule::Size, size, &[], all);
    }

    /// Sum: a sum over a set is the total over the elements that pass its membership test. Along a range, a
    /// weight that changes at a steady rate is on average the mean of its ends. A sum of sizes counts pairs.
    pub fn define_sum(&mut self, context: &mut Context, sum: TermId) {
        let &[function, written] = context.terms().arguments(sum) else { return };
        let set = self.images.name_parts(context, sum, written);
        let rewriter = &mut context.rewriter;
        let total = rewriter.total_of_members(function, set);
        let mut facts = vec![rewriter.equal(sum, total)];
        if let (Op::SetRange, Op::Lambda, &[variable, weight]) =
            (rewriter.terms.op(set), rewriter.terms.op(function), rewriter.terms.arguments(function))
            && rewriter.isolate(variable, rewriter.terms.linear(weight)).is_some()
        {
            let ends: Vec<TermId> =
                rewriter.terms.argument_list(set).into_iter().map(|end| rewriter.select(function, end)).collect();
            let both = rewriter.add(&ends, rewriter.terms.sort(sum));
            let length = rewriter.size(set);
            let sides = [rewriter.add(&[sum, sum], rewriter.terms.sort(sum)), rewriter.multiply(both, length)];
            facts.push(rewriter.equal(sides[0], sides[1]));
        }
        let key = rewriter.terms.generic_element(rewriter.terms.element_sort(set));
        let keys = rewriter.terms.leaves(key);
        let weight = rewriter.select(function, key);
        let weight = rewriter.terms.linear(weight);
        if rewriter.terms.sort(sum) == SortId::INT && !fibres::fibres(rewriter.terms, &weight, &keys).is_empty() {
            let inside = rewriter.member(key, set);
            let pairs = fibres::total(rewriter, &keys, [inside, inside], &weight);
            facts.push(rewriter.equal(sum, pairs));
        }
        let all = rewriter.and(&facts);
        context.lemma(Rule::Sum, sum, &[], all);
    }

    /// Gives each group of the snapshot its network.
    pub fn connect(&mut self, context: &mut Context, snapshot: &Snapshot, facts: &[TermId]) {
        self.current.clear();
        self.images.transfer(context, facts);
        let groups = groups::find(context, snapshot, facts, &mut self.conditions);
        groups.iter().for_each(|group| group.prepare(context, snapshot));
        if !context.has_pending() {
            groups.into_iter().for_each(|group| self.connect_group(context, snapshot, group));
        }
    }

    fn connect_group(&mut self, context: &mut Context, snapshot: &Snapshot, group: Group) {
        let situation = group.situation(context, snapshot);
        let Some(&known) = self.by_situation.get(&situation) else {
            return self.start_group(context, snapshot, group, situation);
        };
        let Some((position, network)) = known.map(|position| (position, &self.networks[position])) else { return };
        match network.diagram.memory {
            Some(memory) if network.vague_flow().evaluate(|part| snapshot.number(part).clone()).is_positive() => {
                let diagram = Diagram::build(context, &group, &situation, Some(memory + 1), tuning().diagram_nodes);
                self.add_network(context, group, situation, diagram);
            }
            _ => self.current.push(position),
        }
    }

    /// If the exact BDD passes the node limit, adds lemmas for subgroups first, and next time builds a
    /// width-limited over-approximation.
    fn start_group(&mut self, context: &mut Context, snapshot: &Snapshot, group: Group, situation: Situation) {
        let movable = situation.cuts.iter().filter(|&&cut| context.terms().as_number(cut).is_none()).count();
        let exact = |context: &mut Context, most_nodes| Diagram::build(context, &group, &situation, None, most_nodes);
        let mut diagram =
            (movable <= tuning().quick_diagram_cuts).then(|| exact(context, tuning().quick_diagram_nodes)).flatten();
        let mut is_relaxed = movable > tuning().quick_diagram_cuts
            && group.counts.iter().any(|count| count.1.atoms.len() > 2)
            && group.count_confined_sets(context);
        for part in if diagram.is_none() { group.relaxations(context) } else { Vec::new() } {
            let situation = part.situation(context, snapshot);
            if !self.by_situation.contains_key(&situation) {
                let diagram = Diagram::build(
                    context,
                    &part,
                    &situation,
                    None,
                    tuning().quick_diagram_nodes + tuning().diagram_nodes_per_place * part.members().count(),
                );
                is_relaxed |= diagram.is_some();
                diagram
                    .into_iter()
                    .for_each(|diagram| self.add_network(context, part.clone(), situation.clone(), Some(diagram)));
            }
        }
        if is_relaxed {
            return;
        }
        let atoms = group.atom_count();
        let places = atoms * (situation.cuts.len() + 1);
        // A balanced tree of n overlapping sets needs about n √n nodes in any order.
        let branching = 2 * atoms * atoms.isqrt();
        diagram = diagram.or_else(|| {
            exact(context, tuning().quick_diagram_nodes + tuning().diagram_nodes_per_place * places + branching)
        });
        diagram = diagram.or_else(|| Diagram::build(context, &group, &situation, Some(1), tuning().diagram_nodes));
        self.add_network(context, group, situation.clone(), diagram);
        self.current.extend(self.by_situation.get(&situation).copied().flatten());
    }

    fn add_network(&mut self, context: &mut Context, group: Group, situation: Situation, diagram: Option<Diagram>) {
        tracing::debug!(
            counts = group.counts.len(),
            facts = group.facts.len(),
            cuts = situation.cuts.len(),
            nodes = diagram.as_ref().map(|diagram| diagram.nodes.len()),
            "diagram"
        );
        let position = diagram.map(|diagram| {
            self.networks.push(Network::new(context, group, &situation, diagram));
            self.networks.len() - 1
        });
        if context.rewriter.budget.poll().is_ok() {
            self.by_situation.insert(situation, position);
        }
    }

    /// The unnamed elements of each current network. It is complete unless lemmas were added.
    pub fn populate(&mut self, context: &mut Context, snapshot: &Snapshot) -> Vec<Population> {
        self.anonymous.clear();
        let mut populations = Vec::new();
        for &position in &self.current {
            if let Some((population, anonymous)) = self.networks[position].populate(context, snapshot) {
                populations.push(population);
                self.anonymous.extend(anonymous.into_iter().map(|anonymous| (position, anonymous)));
            }
        }
        populations
    }

    /// Names one more element wherever the last populations had unnamed ones and fewer than `most` named.
    pub fn name_more(&mut self, context: &mut Context, snapshot: &Snapshot, most: usize) -> bool {
        self.current.iter().for_each(|&position| self.networks[position].bound_by_sort(context, snapshot, most));
        if self.anonymous.is_empty() {
            let opaque = self.current.iter().filter(|&&position| self.networks[position].diagram.is_opaque).copied();
            opaque.collect::<Vec<_>>().into_iter().for_each(|position| self.networks[position].close(context));
        }
        let held_back = self.anonymous.iter().any(|(_, anonymous)| anonymous.company.len() >= most);
        for (position, anonymous) in self.anonymous.drain(..).filter(|(_, anonymous)| anonymous.company.len() < most) {
            self.networks[position].name_one_more(context, &anonymous);
        }
        held_back
    }
}
