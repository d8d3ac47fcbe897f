//! Incremental E-matching, after de Moura and Bjørner: only new nodes and merged classes are matched, and
//! the cheap instances are added at once, during the search.
//!
//! Invariant: every match of an active trigger among the relevant nodes has its instance in the
//! current branch, or waits for a later generation. Backtracking forgets the matches of the undone
//! levels, so that their instances fall idle until they are found again.

use super::instances::instance_lemma;
use super::programs::{Head, Machine, Program, Trigger};
use super::quantifier::Quantifier;
use crate::base::collections::{HashMap, HashSet, typed_id};
use crate::base::limits::Reason;
use crate::base::statistics::Profile;
use crate::engine::smt::egraph::NodeId;
use crate::engine::smt::{Context, Lemma, Levels, Snapshot};
use crate::logic::term::{TermId, TermList};
use smallvec::SmallVec;
use std::ops::Range;

typed_id!(ProgramId);

/// One branch may have this many matches. A trigger of several terms can have more than any memory holds.
const MOST_MATCHES: usize = 1 << 20;

type Classes = SmallVec<[NodeId; 4]>;

struct Match {
    formula: TermId,
    values: TermList,
    /// The classes of the values when it was found.
    classes: Classes,
    generation: u32,
}

/// The programs of one trigger.
#[derive(Clone)]
struct Compiled(Range<usize>);

#[derive(Clone, Copy)]
struct Mark {
    active: usize,
    fingerprints: usize,
    delayed: usize,
    released: usize,
}

#[derive(Default)]
pub struct Ematching {
    /// Each with its quantifier, and that one's weight.
    programs: Vec<(TermId, Program, u32)>,
    pub profiles: HashMap<TermId, Profile>,
    compiled: HashMap<TermId, Vec<Compiled>>,
    /// The programs of the active quantifiers, in order and by their heads.
    active: Vec<ProgramId>,
    by_head: HashMap<Head, Vec<ProgramId>>,
    /// The quantifiers that became active, and have yet to meet the nodes that were there.
    newly_active: Vec<TermId>,
    /// The classes of each match of this branch, as they were when it was found.
    fingerprints: Vec<(TermId, Classes)>,
    known: HashSet<(TermId, Classes)>,
    /// The matches that came beyond the horizon, each with whether it still waits.
    delayed: Vec<(Match, bool)>,
    released: Vec<usize>,
    /// No waiting match is of an earlier generation.
    earliest_waiting: u32,
    /// Every instance that was ever made.
    lemmas: HashMap<(TermId, TermList), Lemma>,
    machine: Machine,
    levels: Levels<Mark>,
}

impl Ematching {
    /// Compiles the triggers that it can. Returns whether they leave matching by value nothing to find.
    pub fn compile(&mut self, context: &mut Context, quantifier: &Quantifier) -> bool {
        let mut compiled = Vec::new();
        let mut is_complete = true;
        for patterns in &quantifier.triggers {
            let trigger = Trigger::new(context, patterns, &quantifier.variables);
            is_complete &= trigger.as_ref().is_some_and(|trigger| !trigger.compares_numbers);
            if let Some(trigger) = trigger {
                let start = self.programs.len();
                self.programs
                    .extend(trigger.compile().map(|program| (quantifier.formula, program, quantifier.weight())));
                compiled.push(Compiled(start..self.programs.len()));
            }
        }
        if let Some(sort) = quantifier.enumerated_sort {
            compiled.push(Compiled(self.programs.len()..self.programs.len() + 1));
            self.programs.push((quantifier.formula, Program::over_sort(sort), 0));
        }
        self.compiled.insert(quantifier.formula, compiled);
        is_complete
    }

    /// `formula` is true and relevant from the current level on.
    pub fn activate(&mut self, formula: TermId) {
        self.newly_active.extend(self.compiled.contains_key(&formula).then_some(formula));
    }

    /// How many matches wait for a later generation.
    pub fn waiting(&self) -> usize {
        self.delayed.len() - self.released.len()
    }

    /// Whether some waiting match differs in value from every instance of this branch. The others hold in `snapshot`
    /// already, so they cannot refute it. A loop through `f(x)`, `f(2x)`, `f(4x)` ends here when `x` is zero.
    pub fn has_waiting_news(&self, context: &Context, snapshot: &Snapshot) -> bool {
        let value_of = |node: NodeId| snapshot.find(context.term_of(node)).ok_or(node);
        let values_of = |classes: &Classes| classes.iter().map(|&node| value_of(node)).collect::<SmallVec<[_; 4]>>();
        // For each formula and list of values: the matches that wait, less all matches.
        let mut balances: HashMap<_, isize> = HashMap::default();
        let mut formulas = HashSet::default();
        for (found, _) in self.delayed.iter().filter(|(_, waits)| *waits) {
            *balances.entry((found.formula, values_of(&found.classes))).or_default() += 1;
            formulas.insert(found.formula);
        }
        for (formula, classes) in self.fingerprints.iter().filter(|(formula, _)| formulas.contains(formula)) {
            balances.entry((*formula, values_of(classes))).and_modify(|balance| *balance -= 1);
        }
        balances.values().any(|&balance| balance == 0)
    }

    /// The terms of this branch's matches of `formula`, one for each class.
    pub fn matches<'a>(&'a self, context: &'a Context) -> impl Iterator<Item = (TermId, TermList)> + 'a {
        self.fingerprints
            .iter()
            .map(|(formula, classes)| (*formula, classes.iter().map(|&class| context.term_of(class)).collect()))
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(mark) = self.levels.undo(level) else { return };
        for program in self.active.drain(mark.active..) {
            self.by_head.get_mut(&self.programs[program].1.head).and_then(Vec::pop);
        }
        for fingerprint in self.fingerprints.drain(mark.fingerprints..) {
            self.known.remove(&fingerprint);
        }
        for position in self.released.drain(mark.released..) {
            self.delayed[position].1 = true;
            self.earliest_waiting = 0;
        }
        self.delayed.truncate(mark.delayed);
    }

    /// Adds the instances up to generation `horizon` that the latest changes bring.
    pub fn propagate(&mut self, context: &mut Context, horizon: u32) -> Result<(), Reason> {
        if self.active.is_empty() && self.newly_active.is_empty() {
            return Ok(());
        }
        let mark = Mark {
            active: self.active.len(),
            fingerprints: self.fingerprints.len(),
            delayed: self.delayed.len(),
            released: self.released.len(),
        };
        self.levels.open(context.level(), mark);
        context.update_index();
        for found in self.find_matches(context) {
            if found.generation <= horizon {
                self.instantiate(context, &found);
            } else {
                self.earliest_waiting = self.earliest_waiting.min(found.generation);
                self.delayed.push((found, true));
            }
        }
        self.release(context, horizon);
        context.spend(std::mem::take(&mut self.machine.work));
        context.rewriter.budget.tick()
    }

    fn find_matches(&mut self, context: &Context) -> Vec<Match> {
        let mut starts = Vec::new();
        let touched = &context.index().touched;
        let mut add_starts = |nodes: &[NodeId], is_wanted: fn(&Program) -> bool| {
            for &node in nodes {
                let is_leaf = context.egraph().arguments(node).is_empty();
                let head = if is_leaf {
                    Head::Leaf(context.term_of(node))
                } else {
                    Head::Function(context.egraph().function(node))
                };
                let heads = [head, Head::Sort(context.terms().sort(context.term_of(node)))];
                let programs = heads.iter().filter_map(|head| self.by_head.get(head)).flatten();
                starts.extend(
                    programs.filter(|&&program| is_wanted(&self.programs[program].1)).map(|&program| (program, node)),
                );
            }
        };
        add_starts(&touched.new, |_| true);
        add_starts(&touched.moved, |program| program.is_inner);
        add_starts(&touched.parents, |program| program.compares_arguments);
        for formula in self.newly_active.drain(..) {
            for Compiled(programs) in &self.compiled[&formula] {
                let first = ProgramId::new(programs.start);
                starts.extend(nodes_under(context, self.programs[first].1.head).into_iter().map(|node| (first, node)));
                for program in programs.clone().map(ProgramId::new) {
                    self.active.push(program);
                    self.by_head.entry(self.programs[program].1.head).or_default().push(program);
                }
            }
        }
        let mut matches = Vec::new();
        starts.into_iter().for_each(|(program, node)| self.run(context, program, node, &mut matches));
        matches
    }

    fn run(&mut self, context: &Context, program: ProgramId, node: NodeId, matches: &mut Vec<Match>) {
        let (formula, ref program, weight) = self.programs[program];
        self.machine.run(context, program, node, &mut |parts, bindings| {
            let classes: Classes = bindings.iter().map(|&node| context.egraph().root(node)).collect();
            if self.known.insert((formula, classes.clone())) {
                self.fingerprints.push((formula, classes.clone()));
                let terms = parts.iter().map(|&part| context.term_of(part)).chain([formula]);
                let generation = terms.map(|term| context.branch_generation(term)).max().unwrap_or(0) + weight;
                matches.push(Match {
                    formula,
                    values: bindings.iter().map(|&node| context.term_of(node)).collect(),
                    classes,
                    generation,
                });
            }
            self.fingerprints.len() < MOST_MATCHES
        });
    }

    fn release(&mut self, context: &mut Context, horizon: u32) {
        if self.earliest_waiting > horizon {
            return;
        }
        let mut delayed = std::mem::take(&mut self.delayed);
        self.earliest_waiting = u32::MAX;
        for (position, (found, waits)) in delayed.iter_mut().enumerate().filter(|entry| entry.1.1) {
            *waits = found.generation > horizon;
            if *waits {
                self.earliest_waiting = self.earliest_waiting.min(found.generation);
            } else {
                self.released.push(position);
                self.instantiate(context, found);
            }
        }
        self.delayed = delayed;
    }

    fn instantiate(&mut self, context: &mut Context, Match { formula, values, generation, .. }: &Match) {
        let lemma = self.lemmas.entry((*formula, values.clone())).or_insert_with(|| {
            self.profiles.entry(*formula).or_default().count(*generation);
            instance_lemma(context, *formula, values.clone(), 0)
        });
        context.add_to_branch(lemma.clone().of_generation(*generation));
    }
}

/// The live nodes at which a trigger's first program starts.
fn nodes_under(context: &Context, head: Head) -> Vec<NodeId> {
    let (index, has_sort) = (context.index(), |node, sort| context.terms().sort(context.term_of(node)) == sort);
    match head {
        Head::Function(function) => {
            index.applications(function).iter().copied().filter(|&node| index.is_live(node)).collect()
        }
        Head::Sort(sort) => index.live_nodes().filter(|&node| has_sort(node, sort)).collect(),
        Head::Leaf(_) => Vec::new(),
    }
}
