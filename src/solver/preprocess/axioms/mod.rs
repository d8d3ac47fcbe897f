//! Definitions by axiom, also known as macros.
//!
//! `forall xs. guard => f(xs) = body` defines `f`: it is `body` under the guard, and some fresh function elsewhere.
//! If `f` does not call itself, its body takes its place. So does a sum or a fold that its recursion comes
//! to. If any other recursion has a solution, the axiom stays for the engine to unfold, and the evaluator computes `f`.
//!
//! Invariant: a function is defined only by the batch in which it first occurs, and an axiom is dropped only
//! if it holds by the definition.

mod cases;
mod descent;
mod folds;
mod stops;
mod sums;
mod termination;

use super::{Batch, is_refuted, witnesses};
use crate::base::collections::{HashMap, HashSet, components};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::check::Inference;
use crate::logic::model::Function;
use crate::logic::term::{Op, SymbolId, TermId, Terms};
use cases::{Case, Reader};
use std::collections::BTreeMap;

/// Which functions that are not recursive keep their axioms.
struct Reserve {
    triggers: HashSet<SymbolId>,
    largest_expansion: usize,
}

/// A function with the cases found so far, and the axioms that they come from.
struct Draft {
    call: TermId,
    cases: Vec<Case>,
    axioms: Vec<TermId>,
}

/// Whether some of the conjuncts read as the cases of a definition.
pub fn has_cases(terms: &mut Terms, conjuncts: &[TermId]) -> bool {
    let mut reader = Reader::default();
    conjuncts.iter().any(|&conjunct| reader.read(terms, conjunct, true).is_some())
}

/// Defines the functions that one unguarded equation gives, or with `wants_all` all that can be, arrays too, at the
/// price of their triggers. The record's first `known_symbols` come from earlier batches.
pub fn define(batch: &mut Batch, known_symbols: usize, wants_all: bool) -> Result<(), Reason> {
    let drafts = draft(batch, known_symbols, wants_all)?;
    let reserve = match wants_all || drafts.is_empty() {
        true => Reserve { triggers: HashSet::default(), largest_expansion: tuning().macro_size },
        false => reserve(batch, &drafts),
    };
    let absorbed = adopt(batch, drafts, &reserve)?;
    if !batch.record.definitions.functions.is_empty() {
        let (terms, definitions) = (&mut *batch.rewriter.terms, &batch.record.definitions);
        batch.formulas.retain(|formula| !absorbed.contains(formula));
        let expanded = definitions.expand(terms, &batch.formulas);
        batch.formulas = witnesses::flatten(terms, expanded.into_iter());
        batch.respell();
    }
    Ok(())
}

/// Of two axioms whose cases may overlap, the later one stays an assertion. A subquery may be handed recursive
/// definitions that were adopted before.
fn draft(batch: &mut Batch, known_symbols: usize, wants_all: bool) -> Result<BTreeMap<SymbolId, Draft>, Reason> {
    let terms = &mut *batch.rewriter.terms;
    let mut reader = Reader::default();
    let mut drafts = BTreeMap::new();
    let handed: Vec<TermId> =
        batch.formulas.iter().copied().filter(|&formula| matches!(terms.op(formula), Op::Definition(_))).collect();
    let mut definable: HashSet<SymbolId> = batch.record.symbols[known_symbols..].iter().copied().collect();
    for symbol in terms.symbols_in(&handed) {
        definable.remove(&symbol);
    }
    for &definition in &handed {
        if let Op::Apply(symbol) = terms.op(terms.defined_call(definition)) {
            batch.record.define_function(symbol, Function { definition, is_recursive: true });
        }
    }
    'axioms: for &axiom in &batch.formulas {
        batch.rewriter.budget.tick()?;
        let Some(reading) = reader.read(terms, axiom, wants_all) else { continue };
        if !definable.contains(&reading.symbol) {
            continue;
        }
        let earlier = drafts.get(&reading.symbol).map_or(&[][..], |draft: &Draft| &draft.cases);
        for (position, case) in reading.cases.iter().enumerate() {
            for other in earlier.iter().chain(&reading.cases[..position]) {
                let conditions = [case.condition, other.condition];
                if conditions.contains(&TermId::TRUE) || !is_refuted(terms, batch.subsolver, &conditions)? {
                    continue 'axioms;
                }
            }
        }
        let draft =
            drafts.entry(reading.symbol).or_insert(Draft { call: reading.call, cases: Vec::new(), axioms: Vec::new() });
        draft.cases.extend(reading.cases);
        draft.axioms.push(axiom);
    }
    Ok(drafts)
}

/// What the other quantifiers need of the drafts.
fn reserve(batch: &Batch, drafts: &BTreeMap<SymbolId, Draft>) -> Reserve {
    let (terms, defining) =
        (&*batch.rewriter.terms, drafts.values().flat_map(|draft| &draft.axioms).collect::<HashSet<_>>());
    let others = batch.formulas.iter().filter(|formula| !defining.contains(formula));
    let (axioms, facts): (Vec<TermId>, Vec<TermId>) =
        others.partition(|&&formula| matches!(terms.op(formula), Op::Forall(_)));
    let is_library = axioms.len() > tuning().macro_library;
    let triggers_in = |formulas: &[TermId]| {
        let mut open = terms.subterms(formulas, |term| !terms.is_ground(term) || terms.binder_height(term) > 0);
        open.retain(|&term| match terms.op(term) {
            Op::Apply(_) => is_library,
            op => op == Op::Pattern && !is_library,
        });
        terms.symbols_in(&open).into_iter()
    };
    // The body brings triggers of its own, unless they are under its quantifiers.
    let is_quantified = |symbol: &SymbolId| {
        drafts.get(symbol).is_some_and(|draft| draft.cases.iter().any(|case| terms.binder_height(case.value) > 0))
    };
    Reserve {
        triggers: triggers_in(&axioms).chain(triggers_in(&facts).filter(is_quantified)).collect(),
        largest_expansion: if is_library { tuning().library_macro_size } else { tuning().macro_size },
    }
}

/// Makes definitions of the drafts, callees first. Returns the axioms that these absorb.
fn adopt(batch: &mut Batch, drafts: BTreeMap<SymbolId, Draft>, reserve: &Reserve) -> Result<HashSet<TermId>, Reason> {
    let terms = &mut *batch.rewriter.terms;
    let drafts = Vec::from_iter(drafts);
    let definitions: Vec<TermId> = drafts.iter().map(|draft| definition(terms, &draft.1)).collect();
    let places: HashMap<Op, usize> = drafts.iter().map(|draft| Op::Apply(draft.0)).zip(0..).collect();
    let mut callees = Vec::new();
    let mut sizes = Vec::new();
    let mut absorbed = HashSet::default();
    for &definition in &definitions {
        let parts = terms.subterms(&[terms.binder(definition).1], |_| true);
        callees.push(parts.iter().filter_map(|&part| places.get(&terms.op(part)).copied()).collect::<Vec<_>>());
        sizes.push(parts.len());
    }
    for group in components(&callees) {
        let terms = &mut *batch.rewriter.terms;
        let first = group[0];
        let mut own: Vec<TermId> = group.iter().map(|&place| definitions[place]).collect();
        let mut is_recursive = group.len() > 1 || callees[first].contains(&first);
        let are_functions = group.iter().all(|&place| terms.op(drafts[place].1.call) != Op::Select);
        let size = callees[first].iter().fold(sizes[first], |size, &callee| size.saturating_add(sizes[callee]));
        let may_expand = size <= reserve.largest_expansion && !reserve.triggers.contains(&drafts[first].0);
        let expanded = if is_recursive { batch.record.definitions.expand(terms, &own) } else { Vec::new() };
        if let ([only], true) = (&expanded[..], are_functions && may_expand)
            && let Some(closed) = without_recursion(batch, *only)?
        {
            own = vec![closed];
            is_recursive = false;
        }
        let terms = &mut *batch.rewriter.terms;
        let is_adopted = match is_recursive {
            false => may_expand,
            true => are_functions && termination::has_solution(terms, batch.subsolver, &expanded)?,
        };
        group.iter().for_each(|&place| sizes[place] = if is_adopted && !is_recursive { size } else { 1 });
        for (&place, &definition) in group.iter().zip(&own).filter(|_| is_adopted) {
            let (symbol, draft) = &drafts[place];
            batch.record.define_function(*symbol, Function { definition, is_recursive });
            batch.formulas.extend(is_recursive.then_some(definition));
            batch.record.definitions.axioms.insert(definition, draft.axioms.clone());
            absorbed.extend(&draft.axioms);
            for &Case { condition, value, instance } in &draft.cases {
                let equation = terms.build(Op::Equal, &[draft.call, value]);
                let case = terms.build(Op::Implies, &[condition, equation]);
                batch.record.inferences.push(Inference::Case { instance, case });
            }
        }
    }
    Ok(absorbed)
}

/// A definition of the same function as a sum or a fold. The check on `unsat` tests that it solves the recursion.
fn without_recursion(batch: &mut Batch, definition: TermId) -> Result<Option<TermId>, Reason> {
    let terms = &mut *batch.rewriter.terms;
    let (parameters, body) = terms.binder(definition);
    let call = terms.defined_call(definition);
    // A fold over the items of a sequence goes through joins and slices, which a sum over indexes does not.
    let reads_items = terms.subterms(&[body], |_| true).iter().any(|&part| matches!(terms.op(part), Op::Seq(_)));
    let fold = folds::as_fold(terms, batch.rewriter.budget, definition);
    let closed = match fold {
        Some(_) if reads_items => fold,
        _ => sums::as_sum(terms, batch.subsolver, definition)?.or(fold),
    };
    let Some(closed) = closed else { return Ok(None) };
    let unfolded = terms.rebuild(body, |terms, part| match terms.op(part) == terms.op(call) {
        true => terms.substitute(closed, &parameters, &terms.argument_list(part)),
        false => part,
    });
    let solves = terms.build(Op::Equal, &[closed, unfolded]);
    batch.record.inferences.push(Inference::Valid(terms.with_constants(solves)));
    Ok(Some(terms.with_arguments(definition, &[&parameters[..], &[closed, call]].concat())))
}

fn definition(terms: &mut Terms, draft: &Draft) -> TermId {
    let parameters = cases::arguments(terms, draft.call);
    let result = terms.sort(draft.call);
    let body = if let [Case { condition: TermId::TRUE, value, .. }] = draft.cases[..] {
        value
    } else {
        let elsewhere =
            terms.declare("elsewhere", parameters.iter().map(|&parameter| terms.sort(parameter)).collect(), result);
        let elsewhere = terms.build(Op::Apply(elsewhere), &parameters);
        draft.cases.iter().rfold(elsewhere, |rest, case| terms.build(Op::Ite, &[case.condition, case.value, rest]))
    };
    terms.build(Op::Definition(parameters.len() as u32), &[&parameters[..], &[body, draft.call]].concat())
}
