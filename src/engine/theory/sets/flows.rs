//! Sizes as flows through a diagram.
//!
//! Regions: in the diagram's situation there are numbers on the edges, none negative, such that what
//! enters a node leaves it; a bounded segment receives its length, less the points in it; and a
//! count is the flow on the edges that tally it, plus the points that satisfy it, plus at most the
//! flow on the edges that forget it. To see that, take
//! any finite set of elements that holds all counted and all named ones, and count it on each edge.

use super::diagram::{Diagram, EdgeId};
use super::elements::{count_among, first_occurrences};
use super::groups::{Group, Situation};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::engine::smt::Rule;
use crate::engine::smt::{Chart, Context, Meaning, Note};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{SortId, TermId, TermList};
use std::cell::RefCell;

/// A diagram with a flow on each edge.
pub struct Network {
    pub group: Group,
    pub diagram: Diagram,
    pub cuts: Vec<TermId>,
    pub points: Vec<TermList>,
    /// It follows from the situation, and the lemmas about the flows assume it.
    pub guard: TermId,
    pub flows: Vec<Linear<TermId>>,
    /// Whether each segment has a known number of elements.
    pub bounded: Vec<bool>,
    /// The elements that have names, as far as they are known, other than the points.
    pub named: Vec<TermList>,
    /// The atom of a level on a named element, where the search was asked to decide it.
    pub instances: RefCell<HashMap<(usize, TermList), TermId>>,
    /// The named elements that the facts were applied to.
    pub examined: RefCell<HashSet<TermList>>,
    /// For each edge that had too little room: how often, and the elements that were found on it.
    pub visitors: HashMap<EdgeId, (usize, Vec<TermList>)>,
    /// For the nodes that were asked about: that the element comes by.
    visits: HashMap<usize, TermId>,
}

impl Network {
    pub fn new(context: &mut Context, group: Group, situation: &Situation, diagram: Diagram) -> Network {
        let mut premises: Vec<TermId> =
            group.facts.iter().map(|fact| fact.0).chain(situation.ground.iter().copied()).collect();
        premises.extend(situation.cuts.windows(2).map(|pair| context.rewriter.at_most(pair[0], pair[1])));
        let guard = context.rewriter.and(&premises);
        let flows = vec![Linear::constant(Number::ZERO); diagram.edges.len()];
        let points = group.points();
        let mut network = Network {
            group,
            diagram,
            cuts: situation.cuts.clone(),
            points,
            guard,
            flows,
            bounded: Default::default(),
            named: Default::default(),
            instances: Default::default(),
            examined: Default::default(),
            visitors: Default::default(),
            visits: Default::default(),
        };
        network.list_short_segments(context);
        let firsts = first_occurrences(&mut context.rewriter, &mut network.points);
        network.feed_segments(context, &firsts);
        network.conserve(context);
        network.tally(context, &firsts);
        network.assume_precision(context);
        context.note(|| Note::Chart(network.chart()));
        network
    }

    fn chart(&self) -> Chart {
        let Diagram { atoms, nodes, edges, segments, .. } = &self.diagram;
        let fork = |node: usize| (atoms[nodes[node].level], nodes[node].leaving.map(|edge| edge.map(EdgeId::index)));
        Chart {
            element: self.group.element().into(),
            conditions: self.group.counts.iter().map(|count| count.1.body).collect(),
            points: self.points.clone(),
            cuts: self.cuts.clone(),
            entries: segments.iter().map(|segment| segment.0.map(EdgeId::index)).collect(),
            forks: edges.iter().map(|edge| edge.target.map(fork)).collect(),
        }
    }

    pub fn state(&self, context: &mut Context, rule: Rule, conclusion: TermId) {
        context.lemma(rule, self.group.owner(), &[self.guard], conclusion);
    }

    pub fn state_non_negative(&self, context: &mut Context, flow: &Linear<TermId>) {
        let conclusion = context.rewriter.non_positive(flow.clone().times(&Number::MINUS_ONE));
        self.state(context, Rule::Regions, conclusion);
    }

    fn state_equal(&self, context: &mut Context, term: TermId, flow: &Linear<TermId>) {
        let sum = context.rewriter.terms.sum(flow, SortId::INT);
        let conclusion = context.rewriter.equal(term, sum);
        self.state(context, Rule::Regions, conclusion);
    }

    pub fn fresh_flow(&self, context: &mut Context, edge: Option<EdgeId>) -> Linear<TermId> {
        let flow = Linear::variable(name_flow(context, edge.as_slice()));
        self.state_non_negative(context, &flow);
        flow
    }

    /// How many of the points satisfy `formula`.
    pub fn count_points(&self, rewriter: &mut Rewriter, formula: TermId, firsts: &[TermId]) -> Linear<TermId> {
        let sum = count_among(rewriter, self.group.element(), formula, &self.points, firsts);
        rewriter.terms.linear(sum)
    }

    fn conserve(&mut self, context: &mut Context) {
        for node in &self.diagram.nodes {
            let mut inflow = sum_of(node.entering.iter().map(|&edge| &self.flows[edge]));
            if inflow.terms().len() > tuning().unnamed_flows {
                let name = name_flow(context, &node.entering);
                self.state_equal(context, name, &inflow);
                inflow = Linear::variable(name);
            }
            match node.leaving {
                [Some(low), Some(high)] => {
                    self.flows[high] = self.fresh_flow(context, Some(high));
                    self.flows[low] = inflow.plus(&Number::MINUS_ONE, &self.flows[high]);
                    self.state_non_negative(context, &self.flows[low]);
                }
                [Some(only), None] | [None, Some(only)] => self.flows[only] = inflow,
                [None, None] => unreachable!("the facts allow some value for each atom"),
            }
        }
    }

    fn tally(&self, context: &mut Context, firsts: &[TermId]) {
        let mut flows = vec![(Vec::new(), Vec::new()); self.group.counts.len()];
        for (edge, flow) in self.diagram.edges.iter().zip(&self.flows) {
            edge.tallies.iter().for_each(|&count| flows[count].0.push(flow));
            edge.forgets.iter().for_each(|&count| flows[count].1.push(flow));
        }
        for ((count, condition), (sure, possible)) in self.group.counts.iter().zip(flows) {
            let points = self.count_points(&mut context.rewriter, condition.body, firsts);
            let least = sum_of(sure.into_iter().chain([&points]));
            if possible.is_empty() {
                self.state_equal(context, *count, &least);
                continue;
            }
            let excess = Linear::variable(*count).plus(&Number::MINUS_ONE, &least);
            self.state_non_negative(context, &excess);
            self.state_non_negative(context, &sum_of(possible.into_iter()).plus(&Number::MINUS_ONE, &excess));
        }
    }

    /// The flow on the edges that forget a count.
    pub fn vague_flow(&self) -> Linear<TermId> {
        sum_of(self.diagram.edges.iter().zip(&self.flows).filter(|edge| !edge.0.forgets.is_empty()).map(|edge| edge.1))
    }

    /// Without such flow the counts are exact.
    fn assume_precision(&self, context: &mut Context) {
        let precise = context.rewriter.non_positive(self.vague_flow());
        let assumption = context.rewriter.implies(self.guard, precise);
        if assumption.as_bool().is_none() {
            context.assume_softly(assumption);
        }
    }

    /// That the element, if it is no point, takes `edge`.
    pub fn takes(&mut self, rewriter: &mut Rewriter, edge: EdgeId) -> TermId {
        let Some((node, truth)) = self.diagram.edges[edge].origin else {
            return self.in_segment(
                rewriter,
                self.diagram.segments.iter().position(|segment| segment.0 == Some(edge)).unwrap_or(0),
            );
        };
        if !self.visits.contains_key(&node) {
            let entering = self.diagram.nodes[node].entering.clone();
            let ways: TermList = entering.into_iter().map(|edge| with_stack(|| self.takes(rewriter, edge))).collect();
            self.visits.insert(node, rewriter.or(&ways));
        }
        let literal = rewriter.terms.signed(self.diagram.atoms[self.diagram.nodes[node].level], truth);
        rewriter.and(&[self.visits[&node], literal])
    }
}

/// A constant for how many elements take one of `edges`.
fn name_flow(context: &mut Context, edges: &[EdgeId]) -> TermId {
    let name = context.rewriter.terms.fresh_constant("flow", SortId::INT);
    context.note(|| Note::Fresh(name, Meaning::Flow(edges.iter().map(|edge| edge.index()).collect())));
    name
}

fn sum_of<'a>(flows: impl Iterator<Item = &'a Linear<TermId>>) -> Linear<TermId> {
    let mut terms = Vec::new();
    let mut constant = Number::ZERO;
    for flow in flows {
        terms.extend_from_slice(flow.terms());
        constant += &flow.constant;
    }
    Linear::new(terms.into(), constant)
}
