//! Quantifiers.
//!
//! A false one is Skolemised. A true one gets instances, from the cheapest source that has any:
//!
//! 1. `ematching`: matches of its triggers in the e-graph, as they arise during the search;
//! 2. `by_value`: matches in a full assignment, where numbers are equal if their values are;
//! 3. `witnesses`: lambdas that its own literals suggest for an array;
//! 4. `indexes`: the index terms at which a candidate model violates it;
//! 5. `naming`: a counterexample from the model's evaluator.
//!
//! Invariant: every instance has a generation, one above those of its terms, and none beyond the horizon is
//! added, so no quantifier runs away with the search. One that is held to its patterns gets only the first two kinds.

mod by_value;
mod ematching;
mod extremes;
mod guards;
mod indexes;
mod induction;
mod instances;
mod naming;
mod programs;
mod quantifier;
mod smallness;
mod triggers;
mod well_order;
mod witnesses;

pub use extremes::add_extremes;
pub use well_order::add_ends;

use crate::base::collections::HashSet;
use crate::base::limits::{Reason, within_reach};
use crate::base::number::Number;
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::smt::candidate::{Candidate, Fill, Recipe};
use crate::engine::smt::{Context, Difficulty, Effort, Lemma, Levels, Outcome, Outlook, Round, Rule, Theory};
use crate::logic::term::{Op, TermId, TermList};
use indexes::{Choices, IndexSet};
use instances::{Generations, Instances};
use quantifier::{Instance, Quantifier};
use smallness::Smallness;

/// What a strategy adds to plain instantiation.
#[derive(Default)]
enum Variant {
    #[default]
    Plain,
    /// Nothing, in a search for proofs alone.
    Proving,
    /// Nothing, and no instance comes but from a trigger.
    Triggers,
    /// Bounds on all that quantifiers range over.
    Small(Smallness),
    /// Mean value lemmas for the maps of these reads, with these slopes.
    Induction(Vec<TermId>, Vec<Number>),
}

#[derive(Default)]
pub struct Quantifiers {
    variant: Variant,
    instances: Instances,
    ematching: ematching::Ematching,
    /// The relevant universal formulas that are true, and how many of those range over structures.
    active: Vec<TermId>,
    axioms: usize,
    levels: Levels<(usize, usize)>,
    /// The true universal formulas in ascending order, for the round in hand.
    facts: Vec<TermId>,
    skolemised: HashSet<TermId>,
    /// The formulas that have been searched for witnesses.
    witnessed: HashSet<TermId>,
    /// How many matches by value the horizon held back in this round.
    held_matches: usize,
    /// The values of each fact's index set in the last candidate.
    choices: Vec<Choices>,
    instance_rounds: u32,
    difficulty: Difficulty,
}

/// Skolem: if the body holds of some fresh constants, chosen against it, it always holds.
fn skolemise(context: &mut Context, quantifier: TermId) {
    let (variables, body) = context.terms().binder(quantifier);
    let terms = &mut *context.rewriter.terms;
    let witnesses: TermList =
        variables.iter().map(|&variable| terms.fresh_constant("witness", terms.sort(variable))).collect();
    let instance = context.rewriter.instantiate(body, &variables, &witnesses);
    let (fails, refuted) = (context.rewriter.not(quantifier), context.rewriter.not(instance));
    context.add(Lemma::new(Rule::Skolem, quantifier, &[fails], refuted).about(witnesses));
}

impl Quantifiers {
    pub fn proving() -> Quantifiers {
        Quantifiers { variant: Variant::Proving, ..Quantifiers::default() }
    }

    /// None unless the universal formulas are a library of axioms.
    pub fn by_triggers(universals: &[TermId]) -> Option<Quantifiers> {
        (universals.len() > tuning().library_axioms)
            .then(|| Quantifiers { variant: Variant::Triggers, ..Quantifiers::default() })
    }

    pub fn small() -> Quantifiers {
        Quantifiers { variant: Variant::Small(Smallness::default()), ..Quantifiers::default() }
    }

    /// None if no universal formula compares two cells of a map.
    pub fn with_induction(context: &mut Context, universals: &[TermId]) -> Option<Quantifiers> {
        let maps: Vec<TermId> =
            universals.iter().flat_map(|&formula| induction::repeated_reads(context, formula)).collect();
        (!maps.is_empty()).then(|| Quantifiers {
            variant: Variant::Induction(maps, induction::slopes(context, universals)),
            ..Quantifiers::default()
        })
    }

    fn is_plain(&self) -> bool {
        matches!(self.variant, Variant::Plain | Variant::Triggers)
    }

    fn is_small(&self) -> bool {
        matches!(self.variant, Variant::Small(_))
    }

    fn activate(&mut self, context: &mut Context, formula: TermId) {
        if !self.instances.known.contains_key(&formula) {
            let mut quantifier = Quantifier::new(context, formula);
            let is_symbolic =
                || quantifier.variables.iter().all(|&variable| !context.terms().sort(variable).is_numeric());
            let is_eager = quantifier.enumerated_sort.is_some() || (quantifier.is_written && is_symbolic());
            if self.is_plain() && (context.splits_by_relevance() || is_eager) {
                quantifier.is_matched_eagerly = self.ematching.compile(context, &quantifier);
            }
            self.instances.known.insert(formula, quantifier);
        }
        self.levels.open(context.level(), (self.active.len(), self.axioms));
        self.active.push(formula);
        self.axioms += usize::from(self.instances.get(formula).binds_structure);
        self.ematching.activate(formula);
    }

    fn keep_small(&mut self, context: &mut Context, round: &Round) -> Result<(), Reason> {
        let Variant::Small(smallness) = &mut self.variant else { return Ok(()) };
        let known: Vec<&Quantifier> = self.facts.iter().map(|&fact| self.instances.get(fact)).collect();
        smallness.refine(context, round.snapshot, &known);
        let bounds: Vec<TermId> = self.facts.iter().copied().filter(|fact| smallness.formulas.contains(fact)).collect();
        self.instances.match_triggers(context, round.snapshot, &bounds, Generations::ALL, &[])?;
        smallness::confine_sorts(context, round.snapshot, &mut self.instances, &bounds)
    }

    fn match_by_value(&mut self, context: &mut Context, round: &Round) -> Result<Outcome, Reason> {
        // An instance that the snapshot leaves open may well hold in a small model.
        let limits =
            Generations { violated: 2 * round.horizon + 2, open: if self.is_small() { 0 } else { round.horizon } };
        let is_due = |&fact: &TermId| !self.instances.get(fact).is_matched_eagerly;
        let due: Vec<TermId> = self.facts.iter().copied().filter(is_due).collect();
        let in_branch: Vec<_> =
            self.ematching.matches(context).filter(|found| due.binary_search(&found.0).is_ok()).collect();
        let made = self.instances.count();
        self.held_matches = self.instances.match_triggers(context, round.snapshot, &due, limits, &in_branch)?;
        let is_beyond_sets = || self.facts.iter().any(|&fact| self.instances.get(fact).is_beyond_sets());
        self.instance_rounds += u32::from(self.instances.count() > made && is_beyond_sets());
        if self.instance_rounds > tuning().easy_instance_rounds
            || (self.instance_rounds > 0 && round.work > tuning().easy_instance_work)
        {
            self.difficulty = self.difficulty.max(Difficulty::Slow);
        }
        let is_waiting = self.ematching.waiting() > 0
            && (!context.splits_by_relevance() || self.ematching.has_waiting_news(context, round.snapshot));
        Ok(if self.held_matches > 0 || is_waiting { Outcome::HeldBack } else { Outcome::Done })
    }

    fn try_witnesses(&mut self, context: &mut Context) -> Result<(), Reason> {
        for &formula in &self.facts {
            let quantifier = self.instances.get(formula);
            if !quantifier.binds_structure || quantifier.is_written || !self.witnessed.insert(formula) {
                continue;
            }
            let generation = quantifier.generation + 1;
            for witness in witnesses::for_array(context, quantifier, &self.facts) {
                self.instances
                    .add(context, Instance { formula, values: TermList::from_slice(&[witness]), generation })?;
            }
        }
        Ok(())
    }

    /// Whether the matches that wait look like the next link of a chain of axioms, and not like a loop.
    fn follows_chain(&self, waiting: usize, horizon: u32) -> bool {
        self.is_plain() && (1..=tuning().chained_matches).contains(&waiting) && (horizon as usize) < self.active.len()
    }

    fn advise(&mut self, context: &Context, round: &Round) -> Outcome {
        if matches!(self.variant, Variant::Triggers)
            || self.facts.iter().any(|&fact| context.rewriter.is_held_to_patterns(fact))
        {
            return if round.held_back && round.horizon < tuning().last_pattern_generation {
                Outcome::Deepen
            } else {
                Outcome::GiveUp
            };
        }
        if self.follows_chain(self.held_matches + self.ematching.waiting(), round.horizon) {
            return Outcome::Deepen;
        }
        // With many axioms a model is unlikely, and the instances that a candidate asks for are idle.
        if round.held_back && self.outlook().expects_proof && !round.horizon.is_multiple_of(4) {
            self.difficulty = Difficulty::Open;
            return Outcome::Deepen;
        }
        Outcome::Done
    }

    /// A search for small models takes only the earliest instances.
    fn add_instances(
        &mut self,
        context: &mut Context,
        mut instances: Vec<Instance>,
        mut horizon: u32,
    ) -> Result<Outcome, Reason> {
        instances.sort_by_key(|instance| instance.generation);
        for instance in instances {
            let generation = instance.generation;
            if generation > horizon {
                return Ok(Outcome::HeldBack);
            }
            if self.instances.add(context, instance)? && self.is_small() {
                horizon = horizon.min(generation + 1);
            }
        }
        Ok(Outcome::Done)
    }
}

impl Theory for Quantifiers {
    fn begin_query(&mut self) {
        self.instance_rounds = 0;
        self.difficulty = Difficulty::Easy;
    }

    fn notify(&mut self, context: &mut Context, term: TermId) {
        match context.terms().op(term) {
            Op::Forall(_) if context.is_true(term) => self.activate(context, term),
            Op::Forall(_) if self.skolemised.insert(term) => skolemise(context, term),
            _ => {}
        }
    }

    fn propagate(&mut self, context: &mut Context, horizon: u32) -> Result<Outcome, Reason> {
        self.ematching.propagate(context, horizon)?;
        let is_chain = !context.has_pending()
            && !context.splits_by_relevance()
            && self.follows_chain(self.ematching.waiting(), horizon);
        Ok(if is_chain { Outcome::Deepen } else { Outcome::Done })
    }

    fn backtrack(&mut self, level: usize) {
        if let Some((active, axioms)) = self.levels.undo(level) {
            self.active.truncate(active);
            self.axioms = axioms;
        }
        self.ematching.backtrack(level);
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        match (effort, &self.variant) {
            (Effort::Ground, _) => {
                self.facts.clone_from(&self.active);
                self.facts.sort_unstable();
            }
            (Effort::Bounds, _) => self.keep_small(context, round)?,
            (Effort::Instances, _) => return self.match_by_value(context, round),
            (Effort::Guesses, variant) => {
                if let Variant::Induction(maps, slopes) = variant {
                    induction::add_mean_values(context, round.snapshot, maps, slopes);
                }
                self.try_witnesses(context)?;
            }
            (Effort::BeforeModel, _) => return Ok(self.advise(context, round)),
            _ => {}
        }
        Ok(Outcome::Done)
    }

    fn give_values(&mut self, _: &mut Context, _: &Round, recipe: &mut Recipe) {
        if self.facts.iter().any(|&fact| self.instances.get(fact).reads_maps) {
            let refills = (self.is_plain() || self.is_small()) && self.facts.len() <= tuning().refilled_facts;
            recipe.fill = Fill::Steps;
            recipe.other_fills = if refills { &Fill::SLOPED[..] } else { &[] };
        }
    }

    /// Adds the instances on the index sets that the candidate violates.
    fn review(&mut self, context: &mut Context, round: &Round, candidate: &Candidate) -> Result<Outcome, Reason> {
        if self.facts.is_empty() {
            return Ok(Outcome::Done);
        }
        let known: Vec<&Quantifier> = self.facts.iter().map(|&fact| self.instances.get(fact)).collect();
        let sets = IndexSet::of_all(context, round.snapshot, &known);
        let found: Vec<(Vec<Instance>, Choices)> = context.evaluate(&candidate.model, |evaluator| {
            known
                .iter()
                .zip(&sets)
                .map(|(quantifier, set)| indexes::find_violations(evaluator, quantifier, set))
                .collect::<Result<_, _>>()
        })?;
        let instances: Vec<Vec<Instance>>;
        (instances, self.choices) = found.into_iter().unzip();
        self.add_instances(context, instances.into_iter().flatten().collect(), round.horizon)
    }

    /// Adds an instance for the evaluator's counterexample to each fact.
    fn blame(
        &mut self,
        context: &mut Context,
        round: &Round,
        candidate: &Candidate,
        is_explained: bool,
    ) -> Result<Outcome, Reason> {
        if is_explained {
            return Ok(Outcome::Done);
        }
        let witnesses: Vec<_> = context.evaluate(&candidate.model, |evaluator| {
            self.facts.iter().map(|&fact| within_reach(evaluator.witness(fact))).collect::<Result<_, _>>()
        })?;
        let mut instances = Vec::new();
        for ((&fact, choices), values) in self.facts.iter().zip(&self.choices).zip(witnesses) {
            let Some(Some(values)) = values else { continue };
            instances.extend(naming::name_value(
                context,
                (candidate, round.snapshot),
                self.instances.get(fact),
                choices,
                &values,
            ));
        }
        self.add_instances(context, instances, round.horizon)
    }

    fn assumptions(&self) -> &[TermId] {
        if let Variant::Small(smallness) = &self.variant { &smallness.assumed } else { &[] }
    }

    fn relax(&mut self, context: &mut Context, assumption: TermId) {
        if let Variant::Small(smallness) = &mut self.variant
            && let Some(position) = smallness.assumed.iter().position(|&own| own == assumption)
        {
            smallness.relax(context, position);
        }
    }

    fn outlook(&self) -> Outlook {
        Outlook { difficulty: self.difficulty, expects_proof: self.axioms > tuning().library_axioms }
    }

    fn report(&self, statistics: &mut Statistics) {
        for (&formula, &profile) in self.instances.profiles.iter().chain(&self.ematching.profiles) {
            self.instances.get(formula).hints.iter().for_each(|hints| statistics.add_profile(&hints.name, profile));
        }
    }
}
