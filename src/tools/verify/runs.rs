//! Whether a step that breaks an invariant can be reached from an initial state. The machine is stated as Horn clauses.

use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::languages::obligations::{Component, Goal, Transition, Variable, lineage};
use crate::languages::smtlib::print;
use crate::logic::term::{Op, Origin, SortId, Symbol, SymbolId, TermId, Terms};
use crate::solver::horn::Certificate;
use crate::solver::{Options, Solver};
use std::time::Duration;

pub enum Reach {
    /// A line for each step of a run, of which the last breaks the invariant.
    Run(Vec<String>),
    /// A further invariant, which no state meets that the step could go wrong from.
    Excluded(String),
}

/// `context` has the hypotheses of the step, and `goal` the invariant after it.
pub fn reach(component: &Component, context: usize, goal: &Goal, options: &Options) -> Option<Reach> {
    let last = component.transitions.iter().position(|it| it.context == context && !it.is_initial)?;
    let options = Options { most_work: Some(tuning().run_work), ..options.clone() };
    let solver = &mut Solver::with_terms(component.terms.copy(), options);
    let terms = &mut solver.terms;
    let state = Vec::from_iter(component.state.iter().map(|variable| variable.term));
    let (reached, is_reached) = predicate(terms, &state);
    // Each step has a predicate of the values that it shows. The last one is of the step that breaks the goal.
    let mut steps: Vec<(SymbolId, &Transition)> = Vec::new();
    let mut clauses = Vec::new();
    for (position, transition) in component.transitions.iter().chain([&component.transitions[last]]).enumerate() {
        let shown = transition.shown.iter().map(|variable| variable.term);
        let (symbol, is_taken) = predicate(terms, &Vec::from_iter(shown.chain(transition.after.iter().copied())));
        let contexts = lineage(&component.contexts, transition.context);
        let mut body =
            Vec::from_iter(contexts.iter().flat_map(|&it| &component.contexts[it].hypotheses).map(|it| it.formula));
        body.extend((!transition.is_initial).then_some(is_reached));
        let is_last = position == component.transitions.len();
        body.extend(is_last.then(|| terms.signed(goal.formula, false)));
        let result = if is_last { TermId::FALSE } else { terms.build(Op::Apply(reached), &transition.after) };
        clauses.extend([clause(terms, &body, is_taken), clause(terms, &[is_taken], result)]);
        steps.push((symbol, transition));
    }
    match solver.solve_clauses(&clauses, Duration::ZERO, true).ok()? {
        Certificate::Safe(invariants) => {
            let (parameters, body) = invariants.get(&reached)?;
            let invariant = solver.terms.substitute(*body, parameters, &state);
            Some(Reach::Excluded(print::term(&solver.terms, invariant)))
        }
        Certificate::Unsafe(deductions) => {
            let line = |conclusion: TermId| {
                let step = steps.iter().find(|step| solver.terms.op(conclusion) == Op::Apply(step.0))?;
                Some(line(solver, step.1, &solver.terms.argument_list(conclusion)))
            };
            let lines = deductions.iter().map(|deduction| deduction.conclusion).filter_map(line);
            lines.collect::<Result<_, _>>().ok().map(Reach::Run)
        }
    }
}

/// A new predicate, and that it holds of the `arguments`.
fn predicate(terms: &mut Terms, arguments: &[TermId]) -> (SymbolId, TermId) {
    let parameters = arguments.iter().map(|&argument| terms.sort(argument)).collect();
    let symbol = terms.add_symbol(Symbol {
        name: PREDICATE.to_owned(),
        parameters,
        result: SortId::BOOL,
        origin: Origin::Declared,
    });
    (symbol, terms.build(Op::Apply(symbol), arguments))
}

/// No variable of a specification has this name.
const PREDICATE: &str = "is reached";

/// That `body` implies `head`, whatever their constants are.
fn clause(terms: &mut Terms, body: &[TermId], head: TermId) -> TermId {
    let body = terms.all_of(body);
    let formula = terms.build(Op::Implies, &[body, head]);
    let mut constants = terms.subterms(&[formula], |_| true);
    constants.retain(|&term| {
        terms.is_constant(term) && !matches!(terms.op(term), Op::Apply(it) if terms.symbol(it).name == PREDICATE)
    });
    let variables = Vec::from_iter(constants.iter().map(|&constant| terms.fresh_variable(terms.sort(constant))));
    let general = terms.replace(formula, constants.into_iter().zip(variables.iter().copied()).collect());
    if variables.is_empty() { general } else { terms.bind(Op::Forall, &variables, general) }
}

fn line(solver: &mut Solver, transition: &Transition, values: &[TermId]) -> Result<String, Reason> {
    let shown = |(variable, &value): (&Variable, &TermId)| {
        Ok(format!("{} = {}", variable.name, (variable.notation)(solver, value)?))
    };
    let shown: Vec<String> = transition.shown.iter().zip(values).map(shown).collect::<Result<_, Reason>>()?;
    Ok(format!("{}: {}", transition.name, shown.join(", ")))
}
