//! From assertions to their normal form, and from that to lowered formulas.
//!
//! Invariant: a pass loses no model. It leaves its steps in the record's `inferences`, for the check on
//! `unsat`, and the symbols that it takes out in `definitions`, by which a model is extended.

mod axioms;
mod choices;
mod data;
mod definer;
mod equations;
mod functions;
mod keys;
mod occurrences;
mod ranges;
mod record;
mod side_conditions;
mod states;
mod transitivity;
mod witnesses;

pub use axioms::has_cases;
pub use data::{is_determined, listed_elements};
pub use record::{LoweredMark, NormalMark, Record};
pub use states::States;

use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::check::Inference;
use crate::logic::normal::{Merger, Normaliser, merge_converses};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Subsolver};
use definer::Definer;
use functions::FunctionFacts;
use side_conditions::Conditions;
use witnesses::flatten;

/// Whose formulas are preprocessed, which decides the passes that they get.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    User,
    /// The user's, where patterns are the only source of instances. No quantifier may then be reasoned about.
    UserByPatterns,
    /// A subquery that stands for the query, or for a part of it.
    Restatement,
    /// A subquery in which every axiom that can be is a definition.
    Defining,
    /// Any other subquery. It is short, and gets only the cheap passes.
    Question,
}

/// Formulas on their way through the passes.
pub struct Batch<'a, 'b> {
    pub rewriter: &'a mut Rewriter<'b>,
    pub subsolver: &'a mut dyn Subsolver,
    pub record: &'a mut Record,
    pub formulas: Vec<TermId>,
}

impl Batch<'_, '_> {
    /// The first half: adds the normal form of these assertions to the record's conjuncts.
    pub fn normalise(mut self, source: Source) -> Result<(), Reason> {
        let (terms, record) = (&mut *self.rewriter.terms, &mut *self.record);
        let new_terms = record.written_terms.start_batch(terms, &self.formulas);
        let known_symbols = record.symbols.len();
        for &term in &new_terms {
            if let Op::Apply(symbol) = terms.op(term)
                && record.known_symbols.insert(symbol)
            {
                record.symbols.push(symbol);
            }
        }
        let conditions = match source {
            Source::User | Source::UserByPatterns => side_conditions(terms, record, &new_terms),
            _ => Conditions::default(),
        };
        self.formulas = flatten(terms, self.formulas.iter().chain(&conditions.laws).copied());
        if source != Source::UserByPatterns {
            self.respell();
            axioms::define(&mut self, known_symbols, source == Source::Defining)?;
        }
        let (terms, record) = (&mut *self.rewriter.terms, self.record);
        record.obligations.extend(self.formulas.iter().filter(|&&it| !matches!(terms.op(it), Op::Definition(_))));
        record.conjuncts.extend(self.formulas);
        record.conjuncts.extend(record.definitions.expand(terms, &conditions.inclusions));
        Ok(())
    }

    fn respell(&mut self) {
        let Record { normaliser, inferences, .. } = &mut *self.record;
        self.formulas = respelled(self.rewriter.terms, normaliser, &self.formulas, inferences);
    }

    /// The second half: adds these conjuncts to the record's lowered formulas. Returns false if they say that a relation
    /// of an earlier batch is a function, for then all would go better as one batch.
    pub fn lower(mut self, source: Source) -> Result<bool, Reason> {
        let is_thorough = matches!(source, Source::User | Source::Restatement);
        let new_terms = self.record.lowered_terms.start_batch(self.rewriter.terms, &self.formulas);
        let known_definitions = self.record.defined.len();
        if is_thorough {
            ranges::count_values(&mut self, &new_terms);
        }
        if is_thorough || source == Source::Question {
            choices::merge_equations(&mut self, &new_terms)?;
        }
        let subsolver = is_thorough.then_some(&mut *self.subsolver as &mut dyn Subsolver);
        let functions = FunctionFacts::gather(self.rewriter, &self.formulas, subsolver);
        self.record.inferences.extend([Inference::Batch].iter().chain(&functions.inferences));

        let Rewriter { terms, budget, cache, .. } = &mut *self.rewriter;
        let mut definer = Definer::new(terms, self.record, &self.formulas);
        self.formulas = equations::solve_all(&mut definer, budget, cache.keeps_patterns, &functions, &self.formulas)?;
        if is_thorough {
            data::evaluate(&mut definer, budget, self.subsolver, &mut self.formulas, &new_terms)?;
            keys::define_tables(&mut definer, self.subsolver, &self.formulas)?;
        }
        let is_in_time = functions::define_graphs(&mut definer, &functions);
        functions::split_on_functionhood(&mut definer, &mut self.formulas, &new_terms);

        let Batch { rewriter, record, formulas, .. } = self;
        rewriter.cache.redefine(&record.defined[known_definitions..]);
        rewriter.choose_word_atoms(&new_terms);
        for conjunct in formulas {
            rewriter.budget.tick()?;
            record.sources.push(conjunct);
            let lowered = rewriter.lower(conjunct, &record.definitions);
            let lowered = rewriter.prefer_emptiness(lowered);
            let lowered = transitivity::with_common_equalities(rewriter, lowered);
            record.add_lowered(rewriter.terms, lowered);
        }
        Ok(is_in_time)
    }
}

/// The normal form of some conjuncts. Each change is added to the `inferences`.
fn respelled(
    terms: &mut Terms,
    normaliser: &mut Normaliser,
    conjuncts: &[TermId],
    inferences: &mut Vec<Inference>,
) -> Vec<TermId> {
    let mut normal: Vec<TermId> = conjuncts.iter().map(|&conjunct| normaliser.normal(terms, conjunct)).collect();
    if normal != conjuncts {
        let changes = conjuncts.iter().zip(&normal).filter(|(old, new)| old != new);
        inferences.extend(changes.map(|(&old, &new)| Inference::Equivalent(old, new)));
        normal = flatten(terms, normal.into_iter());
    }
    for Merger { pair, result } in merge_converses(terms, Op::And, &mut normal) {
        inferences.push(Inference::Equivalent(terms.build(Op::And, &pair), result));
    }
    normal
}

/// The conjuncts of `formulas` in normal form.
pub fn normal_conjuncts(terms: &mut Terms, formulas: &[TermId]) -> Vec<TermId> {
    let conjuncts = flatten(terms, formulas.iter().copied());
    respelled(terms, &mut Normaliser::default(), &conjuncts, &mut Vec::new())
}

/// Whether a quick subquery shows that the formulas never hold together, whatever their free variables are.
fn is_refuted(terms: &mut Terms, subsolver: &mut dyn Subsolver, formulas: &[TermId]) -> Result<bool, Reason> {
    let all = terms.build(Op::And, formulas);
    let all = terms.with_constants(all);
    Ok(matches!(subsolver.ask(terms, Role::PLAIN, &[all], tuning().definition_question_work)?, Reply::Unsat(_)))
}

fn side_conditions(terms: &mut Terms, record: &mut Record, new_terms: &[TermId]) -> Conditions {
    let conditions = record.side_conditions.notice(terms, new_terms);
    record.inferences.extend(conditions.predicates.iter().map(|&predicate| Inference::Held(predicate)));
    record.inferences.extend(conditions.inclusions.iter().map(|&inclusion| Inference::Inclusion(inclusion)));
    conditions
}

/// The assumptions of one query, with their side conditions after them.
pub struct Assumed {
    pub formulas: Vec<TermId>,
    /// How many of them a model is checked against.
    pub obligations: usize,
    /// The sorts of the universes that the query mentions.
    pub universes: Vec<SortId>,
}

/// An assumption defines nothing, and leaves no trace in the record.
pub fn assume(terms: &mut Terms, record: &mut Record, source: Source, assumptions: &[TermId]) -> Assumed {
    let mark = record.normal_mark();
    let mut conditions = Conditions::default();
    if matches!(source, Source::User | Source::UserByPatterns) {
        let new_terms = record.written_terms.start_batch(terms, assumptions);
        conditions = side_conditions(terms, record, &new_terms);
    }
    let universes = record.side_conditions.universes().to_vec();
    record.undo_normal(mark);
    let obligations = assumptions.len() + conditions.laws.len();
    let formulas = record.definitions.expand(terms, &[assumptions, &conditions.laws, &conditions.inclusions].concat());
    Assumed { formulas, obligations, universes }
}

/// The user's `formulas` with their side conditions, as a subquery may take them.
pub fn with_side_conditions(terms: &mut Terms, formulas: &[TermId]) -> Vec<TermId> {
    assume(terms, &mut Record::default(), Source::User, formulas).formulas
}
