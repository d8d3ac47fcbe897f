//! Which arguments of an operation are its outputs. Nothing declares that, and no verdict depends on it.
//!
//! A name that ends in `_o` is an output, and one that ends in `_i` an input. Any other is an output if each disjunct that
//! mentions it starts by giving it a value, and it does not choose between next states as a command would.

use super::frames::{Slot, Step};
use super::templates::disjuncts;
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::languages::obligations::Role;
use crate::languages::setlog::Result;
use crate::languages::setlog::goal::{Formula, FormulaId, Goal, ValueId};
use crate::languages::setlog::translate::Translator;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::{Answer, Options, Solver};

/// The arguments that look like outputs.
pub fn candidates(goal: &Goal, step: &Step) -> Vec<Slot> {
    let disjuncts = disjuncts(goal, step.formula);
    let conjuncts =
        disjuncts.iter().map(|it| it.conjuncts.iter().map(|&part| (part, goal.variables_in(part))).collect());
    let mentions: Vec<Vec<_>> = conjuncts.collect();
    let is_defined = |slot: &Slot| {
        let firsts = mentions.iter().filter_map(|parts| parts.iter().find(|part| part.1.contains(&slot.value)));
        firsts.map(|first| gives_value(goal, first.0, slot.value, step)).reduce(|all, next| all && next) == Some(true)
    };
    let is_output = |slot: &&Slot| slot.name.ends_with("_o") || (!slot.name.ends_with("_i") && is_defined(slot));
    step.own.iter().filter(is_output).cloned().collect()
}

/// Whether `conjunct` computes `variable` from its other arguments.
fn gives_value(goal: &Goal, conjunct: FormulaId, variable: ValueId, step: &Step) -> bool {
    let Formula::Atom { literal, arguments } = &goal.formulas[conjunct] else { return false };
    let is_taken = |value: ValueId| step.slots().any(|slot| slot.value == value);
    literal.is_affirmed()
        && match (literal.predicate.name, &arguments[..]) {
            ("=", &[left, right]) => left == variable || (right == variable && !is_taken(left)),
            ("is", &[left, _]) => left == variable,
            (_, [.., last]) => *last == variable && literal.predicate.is_function(),
            _ => false,
        }
}

/// The outputs of all `steps`, among the `candidates` of each.
pub fn settle(
    translator: &mut Translator,
    assumed: &[FormulaId],
    steps: &[Step],
    candidates: &[Vec<Slot>],
    options: &Options,
) -> Result<HashSet<ValueId>> {
    let assumed: Vec<TermId> = assumed.iter().map(|&it| translator.part(it, true)).collect::<Result<_>>()?;
    let mut questions = Vec::new();
    for (step, candidates) in steps.iter().zip(candidates) {
        let formula = translator.part(step.formula, false)?;
        let mut term = |slot: &Slot| translator.constant(&slot.name, slot.value);
        let after: Vec<TermId> = step.after.iter().filter(|slot| slot.role == Role::After).map(&mut term).collect();
        let results: Vec<TermId> = candidates.iter().map(&mut term).collect();
        for (slot, &result) in candidates.iter().zip(&results) {
            let terms = &mut *translator.terms;
            let (other, differences) = another_outcome(terms, formula, &[&[result][..], &after, &results].concat());
            let state_differs = terms.build(Op::Or, &differences[1..=after.len()]);
            let is_command = terms.build(Op::And, &[formula, other, differences[0], state_differs]);
            questions.push((slot, is_command));
        }
    }
    let options = Options { most_work: Some(tuning().specification_question_work), ..options.clone() };
    let mut solver = Solver::with_terms(translator.terms.clone(), options);
    assumed.into_iter().for_each(|formula| solver.assert(formula));
    questions
        .retain(|&(slot, is_command)| slot.name.ends_with("_o") || solver.check_in_scope(is_command) != Answer::Sat);
    Ok(questions.into_iter().map(|(slot, _)| slot.value).collect())
}

/// `formula` with copies of some constants, and for each of those the formula that it differs from its copy.
pub fn another_outcome(terms: &mut Terms, formula: TermId, constants: &[TermId]) -> (TermId, Vec<TermId>) {
    let copies = constants.iter().map(|&constant| (constant, terms.fresh_constant("other", terms.sort(constant))));
    let copies: crate::base::collections::HashMap<TermId, TermId> = copies.collect();
    let differences =
        constants.iter().map(|constant| terms.build(Op::Distinct, &[*constant, copies[constant]])).collect();
    (terms.replace(formula, copies), differences)
}
