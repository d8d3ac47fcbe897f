//! E-matching against a snapshot, where numbers are equal if their values are.
//!
//! Invariant: a partial match goes on only while no literal that it has closed is true. So only
//! instances that the snapshot does not yet satisfy come out.

use super::guards::GuardInterval;
use super::quantifier::Quantifier;
use super::triggers::shifted_variable;
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::{Class, Context, Snapshot};
use crate::engine::smt::{Known, PartialEvaluator};
use crate::logic::model::{TableKey, table_key};
use crate::logic::term::{Op, TermId, TermList};
use smallvec::SmallVec;
use std::sync::Arc;

/// The applications of each function, by the class at one position. `None` is the result's.
#[derive(Default)]
pub struct Index {
    tables: HashMap<(TableKey, Option<usize>), ByClass>,
}

type ByClass = HashMap<Class, Arc<[TermId]>>;

impl Index {
    pub fn find(
        &mut self,
        context: &Context,
        snapshot: &Snapshot,
        key: TableKey,
        position: Option<usize>,
        class: Class,
    ) -> Option<Arc<[TermId]>> {
        let table = self.tables.entry((key, position)).or_insert_with(|| {
            let mut groups: HashMap<Class, Vec<TermId>> = HashMap::default();
            for &term in snapshot.applications(key) {
                let Some(&part) =
                    position.map_or(Some(&term), |position| context.terms().arguments(term).get(position))
                else {
                    continue;
                };
                groups.entry(snapshot.class(part)).or_default().push(term);
            }
            groups.into_iter().map(|(class, terms)| (class, terms.into())).collect()
        });
        table.get(&class).cloned()
    }
}

/// A pattern that is a variable or a shifted one, and the term that it matched.
pub type Source = (TermId, TermId);

pub struct Match {
    pub sources: SmallVec<[Source; 4]>,
    /// Whether the snapshot makes the instance false, rather than leave it open.
    pub violated: bool,
    pub generation: u32,
}

pub struct Matcher<'a> {
    evaluator: PartialEvaluator<'a>,
    quantifier: &'a Quantifier,
    in_branch: &'a [(TermId, TermList)],
    index: &'a mut Index,
    sources: Vec<Option<Source>>,
    /// What is left to match: a pattern, and its target unless any application will do.
    goals: Vec<(TermId, Option<TermId>)>,
    seen: HashSet<Vec<Option<Known>>>,
    violations: usize,
    /// How many generations an instance of the trigger in hand adds.
    cost: u32,
    found: Vec<Match>,
}

impl<'a> Matcher<'a> {
    /// The matches, and the work that they took.
    pub fn run(
        context: &'a Context<'a>,
        snapshot: &'a Snapshot,
        quantifier: &'a Quantifier,
        in_branch: &'a [(TermId, TermList)],
        index: &'a mut Index,
    ) -> (Vec<Match>, u64) {
        let evaluator = PartialEvaluator::new(context, snapshot, &quantifier.variables);
        let sources = vec![None; quantifier.variables.len()];
        let mut matcher = Matcher {
            evaluator,
            quantifier,
            in_branch,
            index,
            sources,
            goals: Vec::new(),
            seen: HashSet::default(),
            violations: 0,
            cost: 1,
            found: Vec::new(),
        };
        for trigger in quantifier.triggers.iter().chain(&quantifier.loose_trigger) {
            matcher.goals = trigger.iter().rev().map(|&pattern| (pattern, None)).collect();
            // Pairs of terms are many, and an inner quantifier makes yet more terms.
            let is_prolific = quantifier.is_opaque && trigger.len() > 1;
            matcher.cost = quantifier.weight() + u32::from(is_prolific);
            matcher.advance(0);
        }
        (matcher.found, matcher.evaluator.work)
    }

    fn bound_mask(&self) -> u64 {
        self.sources.iter().rev().fold(0, |mask, source| mask << 1 | u64::from(source.is_some()))
    }

    /// `checked` has the variables that were bound when the literals were last looked at.
    fn advance(&mut self, mut checked: u64) {
        self.evaluator.work += 1;
        if self.evaluator.work > tuning().value_matching_steps || self.violations >= tuning().value_matching_violations
        {
            return;
        }
        let Some((pattern, target)) = self.goals.pop() else { return self.finish() };
        let mut satisfied = false;
        if target.is_none() {
            let bound = self.bound_mask();
            let mut closed =
                self.quantifier.literals.iter().filter(|literal| literal.1 & !bound == 0 && literal.1 & !checked != 0);
            satisfied = closed.any(|literal| self.evaluator.truth(literal.0) == Some(true));
            checked = bound;
        }
        match target {
            _ if satisfied => {}
            Some(target) => self.match_against(pattern, target, checked),
            None => with_stack(|| self.match_anywhere(pattern, checked)),
        }
        self.goals.push((pattern, target));
    }

    fn is_closed(&self, term: TermId) -> bool {
        let bound = |free: &TermId| self.position(*free).is_some_and(|position| self.sources[position].is_some());
        self.evaluator.terms.free_variables(term).iter().all(bound)
    }

    fn position(&self, variable: TermId) -> Option<usize> {
        self.quantifier.variables.iter().position(|&other| other == variable)
    }

    fn match_anywhere(&mut self, pattern: TermId, checked: u64) {
        let PartialEvaluator { context, terms, snapshot, .. } = self.evaluator;
        if self.position(pattern).is_some() {
            let is_given = |&&term: &&TermId| {
                terms.is_constant(term)
                    && terms.sort(term) == terms.sort(pattern)
                    && context.generation_of(term) <= self.quantifier.generation + 1
            };
            let constants: Vec<TermId> = snapshot.relevant.iter().filter(is_given).copied().collect();
            return constants.into_iter().for_each(|constant| self.match_against(pattern, constant, checked));
        }
        let key = table_key(terms, pattern);
        if key.0 == Op::SetCard {
            let sizes: Vec<TermId> = snapshot
                .relevant
                .iter()
                .copied()
                .filter(|&term| terms.op(term) == Op::SetCard && table_key(terms, term) == key)
                .collect();
            return self.match_each(pattern, &sizes, checked);
        }
        let mut fewest: Option<Arc<[TermId]>> = None;
        for (position, &argument) in terms.arguments(pattern).iter().enumerate() {
            if self.is_closed(argument) {
                let class = self.evaluator.value(argument).and_then(|known| self.evaluator.class_of(&known));
                let Some(found) =
                    class.and_then(|class| self.index.find(context, snapshot, key, Some(position), class))
                else {
                    return;
                };
                fewest = fewest.filter(|fewest| fewest.len() <= found.len()).or(Some(found));
            }
        }
        let applications = fewest.as_deref().unwrap_or(snapshot.applications(key));
        let confined = self.confine(pattern, applications);
        self.match_each(pattern, confined.as_deref().unwrap_or(applications), checked);
    }

    /// The applications that put the first guarded variable of `pattern` inside its interval.
    fn confine(&mut self, pattern: TermId, applications: &[TermId]) -> Option<Vec<TermId>> {
        let PartialEvaluator { terms, snapshot, .. } = self.evaluator;
        if applications.len() < tuning().confined_terms || self.quantifier.guards.is_empty() {
            return None;
        }
        let (place, variable) = terms.arguments(pattern).iter().enumerate().find_map(|(place, &argument)| {
            let is_open = |&variable: &usize| self.sources[variable].is_none() && terms.sort(argument).is_numeric();
            Some((place, self.position(argument).filter(is_open)?))
        })?;
        let interval = GuardInterval::of(&self.quantifier.guards, variable, self.bound_mask(), &mut self.evaluator);
        self.evaluator.work += applications.len() as u64 / 4;
        let is_inside =
            |&term: &TermId| terms.arguments(term).get(place).is_some_and(|&at| interval.admits(snapshot, at));
        Some(applications.iter().copied().filter(is_inside).collect())
    }

    fn match_each(&mut self, pattern: TermId, applications: &[TermId], checked: u64) {
        let terms = self.evaluator.terms;
        let depth = self.goals.len();
        for &application in
            applications.iter().filter(|&&term| terms.arguments(term).len() == terms.arguments(pattern).len())
        {
            let pairs = terms.arguments(pattern).iter().zip(terms.arguments(application));
            self.goals.extend(pairs.rev().map(|(&part, &target)| (part, Some(target))));
            self.advance(checked);
            self.goals.truncate(depth);
        }
    }

    fn match_against(&mut self, pattern: TermId, target: TermId, checked: u64) {
        let PartialEvaluator { context, terms, snapshot, .. } = self.evaluator;
        let known = snapshot.find(target).map(|class| self.evaluator.of_class(class));
        if self.is_closed(pattern) {
            if pattern == target || (known.is_some() && self.evaluator.value(pattern) == known) {
                self.advance(checked);
            }
        } else if let Some(position) = self.position(pattern) {
            self.bind(position, (pattern, target), known, checked);
        } else if let (Some(position), Some(Known::Number(wanted))) =
            (shifted_variable(context, pattern).and_then(|variable| self.position(variable)), &known)
        {
            let value = self.unshift(position, pattern, wanted);
            if value.is_some() {
                self.bind(position, (pattern, target), value, checked);
            }
        } else if context.is_application(pattern) {
            let found = snapshot
                .find(target)
                .and_then(|class| self.index.find(context, snapshot, table_key(terms, pattern), None, class));
            with_stack(|| self.match_each(pattern, found.as_deref().unwrap_or(&[]), checked));
        } else {
            // Its variables are bound elsewhere.
            self.advance(checked);
        }
    }

    /// The value of a variable that gives its shifted form the value `wanted`.
    fn unshift(&mut self, position: usize, shifted: TermId, wanted: &Number) -> Option<Known> {
        let [at_zero, at_one] = [0, 1].map(|trial| {
            self.evaluator.values[position] = Some(Known::Number(trial.into()));
            self.evaluator.value(shifted)
        });
        self.evaluator.values[position] = None;
        let (Known::Number(at_zero), Known::Number(at_one)) = (at_zero?, at_one?) else { return None };
        Some(Known::Number((wanted - &at_zero) / (at_one - at_zero)))
    }

    fn bind(&mut self, position: usize, source: Source, value: Option<Known>, checked: u64) {
        self.sources[position] = Some(source);
        self.evaluator.values[position] = value;
        self.advance(checked);
        self.sources[position] = None;
        self.evaluator.values[position] = None;
    }

    fn finish(&mut self) {
        let mut violated = true;
        for literal in &self.quantifier.literals {
            match self.evaluator.truth(literal.0) {
                Some(true) => return,
                Some(false) => {}
                None => violated = false,
            }
        }
        let Some(sources) = self.sources.iter().copied().collect::<Option<SmallVec<[Source; 4]>>>() else { return };
        if self.seen.is_empty() && self.quantifier.is_opaque {
            self.recall_instances();
        }
        if self.evaluator.values.contains(&None) || self.seen.insert(self.evaluator.values.clone()) {
            let generation =
                sources.iter().map(|source| self.evaluator.context.generation_of(source.1)).max().unwrap_or(0);
            self.violations += usize::from(violated);
            self.found.push(Match {
                sources,
                violated,
                generation: generation.max(self.quantifier.generation) + self.cost,
            });
        }
    }

    /// The evaluator cannot see that an instance with an inner quantifier holds. So the earlier
    /// instances are struck off by their values.
    fn recall_instances(&mut self) {
        let in_branch = self.in_branch.iter().filter(|found| found.0 == self.quantifier.formula).map(|found| &found.1);
        for instance in self.quantifier.instances.iter().chain(in_branch) {
            let values = instance.iter().map(|&term| self.evaluator.value(term)).collect();
            self.seen.insert(values);
        }
    }
}
