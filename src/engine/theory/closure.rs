//! Transitive closure.
//!
//! That the closure includes the relation and is transitive is said by universal formulas. That it is the least
//! such relation is one scheme of induction on a path, which is used where an assignment has a pair without a path.
//!
//! Invariant: when nothing is held back, a pair that is said to be in a closure has a path of pairs that are said
//! to be in its relation, or else the relation is compound and the model's check has the last word.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::smt::{
    Class, Context, Difficulty, Effort, Lemma, Outcome, Outlook, PartialEvaluator, Round, Rule, Snapshot, Theory,
};
use crate::logic::model::relations::reachable;
use crate::logic::model::table_key;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Closures {
    defined: HashSet<TermId>,
    /// The memberships that have had their guesses.
    guessed: HashSet<TermId>,
    rounds: u32,
}

/// A true membership in a closure.
#[derive(Clone, Copy)]
struct Claim {
    membership: TermId,
    paths: TermId,
    relation: TermId,
    ends: [TermId; 2],
}

impl Theory for Closures {
    fn begin_query(&mut self) {
        self.rounds = 0;
        self.guessed.clear();
    }

    fn notify(&mut self, context: &mut Context, term: TermId) {
        if context.terms().op(term) == Op::RelPaths && self.defined.insert(term) {
            close(context, term);
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if effort != Effort::Guesses || self.defined.is_empty() {
            return Ok(Outcome::Done);
        }
        let snapshot = round.snapshot;
        let mut outcome = Outcome::Done;
        let mut claims: Vec<Claim> =
            snapshot.relevant.iter().filter_map(|&term| claim(context, snapshot, term)).collect();
        claims.sort_by_key(|claim| context.branch_generation(claim.membership));
        for claim in claims {
            let Some(reached) = reached_nodes(context, snapshot, &claim) else { continue };
            let generation = context.branch_generation(claim.membership);
            if generation <= round.horizon {
                leave_and_arrive(context, &claim);
            }
            if generation <= tuning().path_invariant_generation && self.guessed.insert(claim.membership) {
                invariants(context, snapshot, &claim)
                    .into_iter()
                    .for_each(|invariant| induce(context, &claim, invariant, generation + 2));
            }
            if generation + reached.len() as u32 / 2 > round.horizon {
                outcome = Outcome::HeldBack;
            } else if !context.has_pending() {
                let sort = context.terms().sort(claim.ends[0]);
                let is_reached = context.rewriter.function(sort, |rewriter, node| {
                    let options: TermList = reached.iter().map(|&known| rewriter.equal(node, known)).collect();
                    rewriter.or(&options)
                });
                induce(context, &claim, is_reached, generation + 2);
                // A path is tried from the nodes that there are, before new ones are made.
                for node in reached.into_iter().chain([claim.ends[0]]) {
                    let last_edge = context.rewriter.has_pair(claim.relation, node, claim.ends[1]);
                    context.mention(claim.membership, last_edge, Some(true));
                }
            }
        }
        self.rounds += u32::from(context.has_pending() || outcome == Outcome::HeldBack);
        Ok(outcome)
    }

    fn outlook(&self) -> Outlook {
        Outlook { difficulty: if self.rounds > 2 { Difficulty::Slow } else { Difficulty::Easy }, expects_proof: false }
    }
}

/// Step: a closure includes its relation, and is transitive.
fn close(context: &mut Context, paths: TermId) {
    let rewriter = &mut context.rewriter;
    let includes = rewriter.is_subset(rewriter.terms.arguments(paths)[0], paths);
    let chained = rewriter.terms.build(Op::RelJoin, &[paths, paths]);
    for conclusion in [includes, rewriter.is_subset(chained, paths)] {
        context.lemma(Rule::Step, paths, &[], conclusion);
    }
}

/// Step: a path has a first edge and a last one.
fn leave_and_arrive(context: &mut Context, &Claim { membership, relation, ends: [start, end], .. }: &Claim) {
    let generation = context.branch_generation(membership) + 2;
    let rewriter = &mut context.rewriter;
    let targets = rewriter.terms.build(Op::RelRan, &[relation]);
    let both = [rewriter.has_key(relation, start), rewriter.member(end, targets)];
    let both = rewriter.and(&both);
    context.add(Lemma::new(Rule::Step, membership, &[membership], both).of_generation(generation));
}

fn claim(context: &mut Context, snapshot: &Snapshot, membership: TermId) -> Option<Claim> {
    let terms = &mut *context.rewriter.terms;
    if !(terms.op(membership) == Op::Holds && snapshot.is_true(membership)) {
        return None;
    }
    let parts = Some(terms.argument_list(membership)).filter(|parts| terms.op(parts[0]) == Op::RelPaths)?;
    let pair = terms.element_of(parts[0], &parts[1..]);
    let ends = [0, 1].map(|field| terms.arguments(pair)[field]);
    Some(Claim { membership, paths: parts[0], relation: terms.arguments(parts[0])[0], ends })
}

/// The nodes that the assignment's edges lead to from the claim's start, unless its end is among them.
fn reached_nodes(context: &mut Context, snapshot: &Snapshot, claim: &Claim) -> Option<Vec<TermId>> {
    let (mut successors, mut names) = (BTreeMap::<Vec<Class>, Vec<Vec<Class>>>::new(), HashMap::default());
    let classes = |leaves: &[TermId]| leaves.iter().map(|&leaf| snapshot.class(leaf)).collect::<Vec<_>>();
    let key = table_key(context.terms(), claim.membership);
    let width = context.terms().arguments(claim.membership).len() / 2;
    context.spend(tuning().work_per_closure_pair * snapshot.applications(key).len() as u64);
    for &pair in snapshot.applications(key) {
        let parts = context.terms().argument_list(pair);
        if snapshot.class(parts[0]) != snapshot.class(claim.paths) || !snapshot.is_true(pair) {
            continue;
        }
        let element = context.rewriter.terms.element_of(parts[0], &parts[1..]);
        let is_edge = context.rewriter.member(element, claim.relation);
        if PartialEvaluator::new(context, snapshot, &[]).truth(is_edge) == Some(true) {
            successors.entry(classes(&parts[1..=width])).or_default().push(classes(&parts[width + 1..]));
            names.entry(classes(&parts[width + 1..])).or_insert(context.terms().arguments(element)[1]);
        }
    }
    let leaves = &context.terms().arguments(claim.membership)[1..];
    let reached = reachable(&successors, &classes(&leaves[..width]));
    (!reached.contains(&classes(&leaves[width..]))).then(|| reached.into_iter().map(|node| names[node]).collect())
}

/// Predicates that may hold all along a path and fail at its end: the denial of what the input says of the end,
/// and what a universal formula says of each edge, said of the start.
fn invariants(context: &mut Context, snapshot: &Snapshot, claim: &Claim) -> Vec<TermId> {
    let [start, end] = claim.ends;
    let mut found = Vec::new();
    let node = context.rewriter.terms.fresh_variable(context.terms().sort(end));
    let is_given = |&term: &TermId| {
        context.terms().sort(term) == SortId::BOOL
            && context.branch_generation(term) <= tuning().path_invariant_generation
    };
    for formula in snapshot.relevant.iter().copied().filter(is_given).collect::<Vec<_>>() {
        let terms = &mut *context.rewriter.terms;
        let body = match terms.op(formula) {
            Op::Forall(2) if snapshot.is_true(formula) => edge_property(&mut context.rewriter, formula, claim, node),
            Op::Not | Op::And | Op::Or | Op::Ite => None,
            _ if formula == claim.membership => None,
            _ => {
                let mut parts = terms.argument_list(formula);
                // In a pair whose ends are one term, only the far end varies.
                let kept = (start == end && terms.op(formula) == Op::Holds && parts.len() == 3).then(|| parts[1]);
                let general = terms.replace(formula, HashMap::from_iter([(end, node)]));
                parts = terms.argument_list(general);
                kept.into_iter().for_each(|kept| parts[1] = kept);
                let general = terms.with_arguments(general, &parts);
                Some(terms.signed(general, !snapshot.is_true(formula))).filter(|&body| !terms.is_ground(body))
            }
        };
        found.extend(body.map(|body| context.rewriter.lambda(node, body)));
    }
    found.sort_unstable();
    found.dedup();
    found.truncate(tuning().path_invariants);
    found.extend(through_base(&mut context.rewriter, claim));
    found
}

/// If the relation is made from another by dropping edges and adding at most one: a node can be reached in the other,
/// at once or by way of the new edge.
fn through_base(rewriter: &mut Rewriter, claim: &Claim) -> Option<TermId> {
    let mut base = claim.relation;
    let mut added = None;
    loop {
        (base, added) = match (rewriter.terms.op(base), &rewriter.terms.argument_list(base)[..], added) {
            (Op::MapPut, &[rest, from, to], None) => (rest, Some([from, to])),
            (Op::SetInsert, &[edge, rest], None) => (rest, Some([0, 1].map(|field| rewriter.field(0, field, edge)))),
            (Op::MapRemove | Op::SetMinus | Op::RelRres | Op::RelRares, &[rest, _], _) => (rest, added),
            (Op::RelDres | Op::RelDares | Op::SetFilter, &[_, rest], _) => (rest, added),
            _ => break,
        };
    }
    let closure = rewriter.terms.build(Op::RelClosure, &[base]);
    let start = claim.ends[0];
    if base == claim.relation {
        return None;
    }
    Some(rewriter.function(rewriter.terms.sort(start), |rewriter, node| {
        let mut leads = |from: TermId, to: TermId| {
            let options = [rewriter.equal(from, to), rewriter.has_pair(closure, from, to)];
            rewriter.or(&options)
        };
        let detour = added.map_or([TermId::FALSE; 2], |[from, to]| [leads(start, from), leads(to, node)]);
        let options = [rewriter.has_pair(closure, start, node), rewriter.and(&detour)];
        rewriter.or(&options)
    }))
}

/// What a formula about pairs says of the start and `node`, if they are an edge.
fn edge_property(rewriter: &mut Rewriter, formula: TermId, claim: &Claim, node: TermId) -> Option<TermId> {
    let (variables, body) = rewriter.terms.binder(formula);
    if !variables.iter().all(|&variable| rewriter.terms.sort(variable) == rewriter.terms.sort(node)) {
        return None;
    }
    let is_guard = |&literal: &TermId| matches!(rewriter.terms.unsigned(literal), (atom, false) if rewriter.terms.op(atom) == Op::Holds && rewriter.terms.free_variables(atom).len() == 2);
    let guard = rewriter.terms.disjuncts(&body).iter().copied().find(is_guard)?;
    let rest: TermList = rewriter.terms.disjuncts(&body).iter().copied().filter(|&literal| literal != guard).collect();
    let ends = rewriter.terms.argument_list(rewriter.terms.unsigned(guard).0);
    if !(ends.len() == 3 && variables.iter().all(|variable| ends[1..].contains(variable))) {
        return None;
    }
    let rest = rewriter.or(&rest);
    Some(rewriter.instantiate(rest, &ends[1..], &[claim.ends[0], node]))
}

/// Path: if `b` can be reached from `a` and lacks a property, then some edge leads to a node that lacks it, from `a`
/// or from a node that can be reached and has it.
fn induce(
    context: &mut Context,
    &Claim { membership, paths, relation, ends: [start, end] }: &Claim,
    property: TermId,
    generation: u32,
) {
    let rewriter = &mut context.rewriter;
    let keeps = rewriter.all_members(relation, |rewriter, edge| {
        let [from, to] = [0, 1].map(|field| rewriter.field(0, field, edge));
        let on_the_way = [rewriter.has_pair(paths, start, from), rewriter.select(property, from)];
        let options = [rewriter.equal(from, start), rewriter.and(&on_the_way)];
        let before = rewriter.or(&options);
        let after = rewriter.select(property, to);
        rewriter.implies(before, after)
    });
    let at_end = rewriter.select(property, end);
    context.add(Lemma::new(Rule::Path, membership, &[membership, keeps], at_end).of_generation(generation));
}
