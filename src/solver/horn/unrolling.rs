//! Bounded model checking, backwards from the queries.
//!
//! A node is a predicate at a path of positions in bodies, so that a linear system has one for each predicate and depth. An
//! open node is assumed to be unused, and is unfolded once a refutation needs that assumption.

use super::certificates::Derivation;
use super::clauses::ERROR;
use super::rules::{Rule, Rules};
use super::workspace::{Valuation, Verdict, Workspace};
use crate::base::collections::{HashMap, with_stack};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{TermId, TermList};
use crate::solver::subquery::{Role, Subquery};

struct Node {
    predicate: usize,
    path: usize,
    is_used: TermId,
    arguments: TermList,
    /// Once it is unfolded: for each rule, whether that derives it, a copy of the rule, and the nodes of its body.
    cases: Vec<(TermId, Rule, Vec<usize>)>,
}

pub struct Unrolling {
    rules: Rules,
    definitions: Vec<Vec<usize>>,
    query: Box<dyn Subquery>,
    nodes: Vec<Node>,
    /// The path that extends a path by a position.
    paths: HashMap<(usize, usize), usize>,
    /// The node of a predicate and a path.
    places: HashMap<(usize, usize), usize>,
    /// The assumption of each open node.
    open: Vec<(TermId, usize)>,
}

impl Unrolling {
    pub fn new(workspace: &mut Workspace, rules: Rules) -> Unrolling {
        let (query, (nodes, paths, places, open)) = (workspace.open(Role::PLAIN, &[]), Default::default());
        let mut unrolling = Unrolling { definitions: rules.definitions(), rules, query, nodes, paths, places, open };
        unrolling.node(workspace, ERROR, 0);
        workspace.assert(&mut *unrolling.query, &[unrolling.nodes[0].is_used]);
        unrolling
    }

    fn node(&mut self, workspace: &mut Workspace, predicate: usize, path: usize) -> usize {
        *self.places.entry((predicate, path)).or_insert_with(|| {
            let (is_used, arguments) =
                (workspace.switch(), workspace.fresh_copies(&workspace.predicates[predicate].parameters));
            self.open.push((workspace.not(is_used), self.nodes.len()));
            self.nodes.push(Node { predicate, path, is_used, arguments, cases: Vec::new() });
            self.nodes.len() - 1
        })
    }

    fn unfold(&mut self, workspace: &mut Workspace, node: usize) {
        let Node { predicate, path, is_used, .. } = self.nodes[node];
        let mut choices = vec![workspace.not(is_used)];
        for rule in self.definitions[predicate].clone() {
            let mut rule = self.rules.rules[rule].renamed(workspace);
            let mut children = Vec::new();
            for (position, atom) in rule.clause.body.iter().enumerate() {
                let next = self.paths.len() + 1;
                let path = *self.paths.entry((path, position)).or_insert(next);
                children.push(self.node(workspace, atom.predicate, path));
            }
            let shared = Vec::from_iter(children.iter().flat_map(|&child| self.nodes[child].arguments.clone()));
            rule.take_arguments(workspace, &shared);
            let mut demands = workspace.equalities(&self.nodes[node].arguments, &rule.clause.head.arguments);
            demands.extend(children.iter().map(|&child| self.nodes[child].is_used).chain([rule.clause.constraint]));
            let (is_chosen, demands) = (workspace.switch(), workspace.and(&demands));
            let case = workspace.rewriter().implies(is_chosen, demands);
            workspace.assert(&mut *self.query, &[case]);
            choices.push(is_chosen);
            self.nodes[node].cases.push((is_chosen, rule, children));
        }
        let is_derived = workspace.or(&choices);
        workspace.assert(&mut *self.query, &[is_derived]);
    }

    /// Works until the workspace has done so much in all. It is `Incomplete` once there is no derivation at any depth.
    pub fn run(&mut self, workspace: &mut Workspace, mut until: u64) -> Result<Option<Derivation>, Reason> {
        while let Some(allowance @ 1..) = until.checked_sub(workspace.work()) {
            // A refutation may be quick at any depth, while what it unfolds makes a later check slow.
            until = until.saturating_sub(tuning().work_per_node * self.nodes.len() as u64);
            let assumptions = Vec::from_iter(self.open.iter().map(|open| open.0));
            match workspace.check_for(&mut *self.query, &assumptions, allowance)? {
                None => break,
                Some(Verdict::Sat(mut valuation)) => {
                    let mut derivation = Derivation::default();
                    self.derive(workspace, &mut valuation, 0, &mut derivation)?;
                    return Ok(Some(derivation));
                }
                Some(Verdict::Unsat(core)) if core.is_empty() => return Err(Reason::Incomplete),
                Some(Verdict::Unsat(core)) => {
                    let needed = Vec::from_iter(self.open.extract_if(.., |open| core.contains(&open.0)));
                    needed.into_iter().for_each(|(_, node)| self.unfold(workspace, node));
                }
            }
        }
        Ok(None)
    }

    fn derive(
        &self,
        workspace: &mut Workspace,
        valuation: &mut Valuation,
        node: usize,
        derivation: &mut Derivation,
    ) -> Result<usize, Reason> {
        let chosen = self.nodes[node].cases.iter().find(|case| workspace.holds(valuation, case.0) == Ok(true));
        let (_, rule, children) = chosen.ok_or(Reason::Incomplete)?;
        let derive = |&child: &usize| with_stack(|| self.derive(workspace, valuation, child, derivation));
        let premises: Vec<usize> = children.iter().map(derive).collect::<Result<_, _>>()?;
        derivation.add(workspace, rule, valuation, &premises)
    }
}
