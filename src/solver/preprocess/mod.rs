//! From assertions to lowered formulas, by a list of passes.
//!
//! Invariant: a pass loses no model. It leaves its steps in the record's `inferences`, for the check on
//! `unsat`, and the constants that it takes out in `definitions`, by which a model is extended.

mod axioms;
mod choices;
mod data;
mod equations;
mod functions;
mod ranges;
mod record;
mod shapes;
mod side_conditions;
pub mod symmetry;
mod transitivity;
mod witnesses;

pub use axioms::has_cases;
pub use data::{is_determined, listed_elements};
pub use record::Record;
pub use shapes::Shapes;
pub use witnesses::flatten;

use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::engine::check::Inference;
use crate::logic::evaluator::Oracle;
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, Terms};
use functions::FunctionFacts;
use side_conditions::Conditions;

/// A question of the solver's own. Its formulas are taken as they are: they get no side condition, so a
/// witness among their constants is never taken for a declared one.
#[derive(Clone, Copy)]
pub struct Subquery<'a> {
    pub formulas: &'a [TermId],
    /// A cap on its work.
    pub effort: u64,
    /// Whether a refutation must pass the check on `unsat`.
    pub checked: bool,
    pub stage: Stage,
    /// Whether every axiom that can be is taken for a definition.
    pub defines_all: bool,
}

/// How far a query has been reformulated. It may be reformulated only into a later stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Whole,
    Asserted,
    Part,
    Defined,
    Induced,
    Final,
}

impl Subquery<'_> {
    pub fn new(formulas: &[TermId], effort: u64) -> Subquery<'_> {
        Subquery { formulas, effort, checked: false, stage: Stage::Final, defines_all: false }
    }
}

/// What a side question about a definition may cost.
const SIDE_EFFORT: u64 = 20_000;

/// Whether a quick subquery shows that the formulas never hold together, whatever their free variables are.
fn is_refuted(terms: &mut Terms, subsolver: &mut dyn Subsolver, formulas: &[TermId]) -> Result<bool, Reason> {
    let all = terms.build(Op::And, formulas);
    let all = terms.with_constants(all);
    Ok(matches!(subsolver.ask(terms, Subquery::new(&[all], SIDE_EFFORT))?, Reply::Unsat))
}

pub enum Reply {
    Sat(Model, Definitions),
    Unsat,
    /// With the last candidate, which has failed or was not checked.
    Unknown(Option<(Model, Definitions)>),
}

/// Whoever answers subqueries, and the evaluator's questions.
pub trait Subsolver: Oracle {
    /// An error is a spent budget.
    fn ask(&mut self, terms: &mut Terms, subquery: Subquery) -> Result<Reply, Reason>;

    /// Runs `work` while each of the evaluator's questions is capped at `effort`.
    fn rationed(&mut self, effort: u64, work: &mut dyn FnMut(&mut (dyn Oracle + 'static)));
}

/// Assertions on their way through the passes.
pub struct Batch<'a, 'b> {
    rewriter: &'a mut Rewriter<'b>,
    subsolver: &'a mut dyn Subsolver,
    record: &'a mut Record,
    /// The subterms that no earlier batch had.
    new_terms: Vec<TermId>,
    formulas: Vec<TermId>,
    /// Side conditions that the engine needs, and that a model is not checked against.
    inclusions: Vec<TermId>,
    functions: FunctionFacts,
    /// The subterms of this batch's definitions.
    in_bodies: HashSet<TermId>,
    /// Whether no relation of an earlier batch turned out to be a function.
    is_in_time: bool,
}

pub type Pass = fn(&mut Batch) -> Result<(), Reason>;

/// For the user's assertions. The side conditions come first, so that `REFORMULATED` can leave them out.
pub const FULL: &[Pass] = &[
    add_side_conditions,
    skolemise,
    axioms::define_plain,
    oblige,
    ranges::count_values,
    choices::merge_equations,
    deduce_functions,
    solve_equations,
    data::evaluate,
    define_graphs,
    lower,
];
/// The same where patterns are the only source of instances, so that no quantifier may be reasoned about.
pub const BY_PATTERNS: &[Pass] =
    &[add_side_conditions, skolemise, oblige, find_functions, solve_equations, define_graphs, lower];
/// For a subquery, whose formulas have been through the first passes, or were never the user's.
pub const SUBQUERY: &[Pass] = &[
    skolemise,
    axioms::define_plain,
    oblige,
    choices::merge_equations,
    find_functions,
    solve_equations,
    define_graphs,
    lower,
];
/// For a subquery that stands for the query, or for a part of it. It has its side conditions already.
pub const REFORMULATED: &[Pass] = FULL.split_at(1).1;
/// For one in which every axiom that can be is a definition.
pub const DEFINING: &[Pass] =
    &[skolemise, axioms::define_all, oblige, find_functions, solve_equations, define_graphs, lower];

/// Takes in a batch. Returns whether it went well, which it does not if it says that a relation
/// of an earlier batch is a function: all would go better as one batch.
pub fn run(
    passes: &[Pass],
    rewriter: &mut Rewriter,
    subsolver: &mut dyn Subsolver,
    record: &mut Record,
    assertions: &[TermId],
) -> Result<bool, Reason> {
    let (new_terms, formulas) = (record.start_batch(rewriter.terms, assertions), assertions.to_vec());
    let (inclusions, functions, in_bodies) = Default::default();
    let mut batch =
        Batch { rewriter, subsolver, record, new_terms, formulas, inclusions, functions, in_bodies, is_in_time: true };
    passes.iter().try_for_each(|pass| pass(&mut batch))?;
    Ok(batch.is_in_time)
}

fn side_conditions(terms: &mut Terms, record: &mut Record, new_terms: &[TermId]) -> Conditions {
    let conditions = record.side_conditions.notice(terms, new_terms);
    record.inferences.extend(conditions.predicates.iter().map(|&predicate| Inference::Held(predicate)));
    record.inferences.extend(conditions.inclusions.iter().map(|&inclusion| Inference::Inclusion(inclusion)));
    conditions
}

fn add_side_conditions(batch: &mut Batch) -> Result<(), Reason> {
    let Conditions { laws, inclusions, .. } = side_conditions(batch.rewriter.terms, batch.record, &batch.new_terms);
    batch.formulas.extend(laws);
    batch.inclusions = inclusions;
    Ok(())
}

/// From here on the formulas are conjuncts.
fn skolemise(batch: &mut Batch) -> Result<(), Reason> {
    batch.formulas = witnesses::flatten(batch.rewriter.terms, batch.formulas.iter().copied());
    Ok(())
}

/// A model is checked against the formulas as they are now. The definitions among them hold by its making.
fn oblige(batch: &mut Batch) -> Result<(), Reason> {
    let is_claim = |formula: &&TermId| !matches!(batch.rewriter.terms.op(**formula), Op::Definition(_));
    batch.record.obligations.extend(batch.formulas.iter().filter(is_claim));
    batch.formulas.append(&mut batch.inclusions);
    Ok(())
}

fn find_functions(batch: &mut Batch) -> Result<(), Reason> {
    batch.functions = FunctionFacts::gather(batch.rewriter, &batch.formulas, None);
    Ok(())
}

/// The same, where a relation that is defined from functions is tested by a subquery.
fn deduce_functions(batch: &mut Batch) -> Result<(), Reason> {
    batch.functions = FunctionFacts::gather(batch.rewriter, &batch.formulas, Some(batch.subsolver));
    Ok(())
}

fn solve_equations(batch: &mut Batch) -> Result<(), Reason> {
    batch.record.inferences.extend([Inference::Batch].iter().chain(&batch.functions.inferences));
    let mut definer = batch.record.definer(batch.rewriter.terms, &mut batch.in_bodies);
    for conjunct in std::mem::take(&mut batch.formulas) {
        batch.rewriter.budget.tick()?;
        let (known, keeps_terms) = (definer.owner.defined.len(), batch.rewriter.cache.keeps_patterns);
        let rest = functions::define_update(&mut definer, &batch.functions, conjunct)
            .or_else(|| (!equations::solve(&mut definer, keeps_terms, &batch.functions, conjunct)).then_some(conjunct));
        if let Some(&constant) = definer.owner.defined.get(known) {
            let (body, rest) = (definer.owner.definitions.constants[&constant], rest.unwrap_or(TermId::TRUE));
            definer.infer(Inference::Value { conjunct, constant, body, rest });
        }
        batch.formulas.extend(rest);
    }
    Ok(())
}

fn define_graphs(batch: &mut Batch) -> Result<(), Reason> {
    let mut definer = batch.record.definer(batch.rewriter.terms, &mut batch.in_bodies);
    batch.is_in_time = functions::define_graphs(&mut definer, &batch.functions);
    functions::split_on_functionhood(&mut definer, &mut batch.formulas);
    Ok(())
}

fn lower(batch: &mut Batch) -> Result<(), Reason> {
    let Batch { rewriter, record, .. } = batch;
    if !batch.in_bodies.is_empty() {
        rewriter.cache.definitions_changed();
    }
    for &conjunct in &batch.formulas {
        rewriter.budget.tick()?;
        record.sources.push(conjunct);
        let lowered = rewriter.lower(conjunct, &record.definitions);
        let lowered = rewriter.prefer_emptiness(lowered);
        record.lowered.push(transitivity::with_common_equalities(rewriter, lowered));
    }
    Ok(())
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
pub fn assume(terms: &mut Terms, record: &mut Record, assumptions: &[TermId]) -> Assumed {
    record.push();
    let new_terms = record.start_batch(terms, assumptions);
    let conditions = side_conditions(terms, record, &new_terms);
    let universes = record.side_conditions.universes().to_vec();
    record.pop();
    let obligations = assumptions.len() + conditions.laws.len();
    let formulas = record.definitions.expand(terms, &[assumptions, &conditions.laws, &conditions.inclusions].concat());
    Assumed { formulas, obligations, universes }
}

/// The conjuncts of the user's `formulas` and their side conditions, as a subquery may take them.
pub fn conjuncts(terms: &mut Terms, formulas: &[TermId]) -> Vec<TermId> {
    let assumed = assume(terms, &mut Record::default(), formulas);
    witnesses::flatten(terms, assumed.formulas.into_iter())
}
