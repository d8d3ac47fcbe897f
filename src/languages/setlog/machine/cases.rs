//! Test cases: one solution of each template that has one, in a state that meets the invariants.
//!
//! The solver's first model is mostly zeros and equal values, on which wrong programs agree with right ones. So a case
//! is asked to be small but generic, as far as its template allows.

use super::frames::{Frames, Slot, Step, declare};
use super::templates::{Branch, Tactics, branches};
use super::{Machine, negations, outputs};
use crate::base::limits::{Budget, Reason};
use crate::languages::obligations::Role;
use crate::languages::setlog::Result;
use crate::languages::setlog::database::Database;
use crate::languages::setlog::translate::Translator;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::solutions::{Json, generic_wishes, prefer};
use crate::solver::{Answer, Options, Solver};
use std::rc::Rc;

const SECTIONS: [Role; 5] = [Role::Parameter, Role::Before, Role::Input, Role::After, Role::Output];

/// The templates of a machine, which are solved one by one.
pub struct Cases {
    solver: Solver,
    json: Json,
    operations: Vec<Operation>,
}

struct Operation {
    name: String,
    formula: TermId,
    /// The constants of each of the [`SECTIONS`].
    sections: [Vec<TermId>; 5],
    /// The conditions and formulas of each disjunct's templates, the disjunct itself first.
    branches: Vec<Vec<(String, TermId)>>,
}

pub enum Case {
    /// A line of JSON.
    Solved(String),
    /// Why a template has neither a case nor a refutation.
    Undecided(String),
}

pub fn test_cases(machine: &Machine, database: &mut Database, options: &Options) -> Result<Cases> {
    let tactics = Tactics::load(database)?;
    let review = negations::review(machine, database, options)?;
    let mut frames = Frames::new(machine, database, &review.localised);
    let assumed = frames.assume(machine.axioms.iter().chain(&machine.invariants))?;
    machine.initial.iter().try_for_each(|initial| frames.initial(initial).map(drop))?;
    let steps: Vec<Step> = machine.operations.iter().map(|it| frames.operation(it)).collect::<Result<_>>()?;
    let trees: Vec<Vec<Branch>> = steps.iter().map(|it| branches(&mut frames, &tactics, it)).collect::<Result<_>>()?;
    let shared: Vec<Slot> = frames.parameters.iter().chain(&frames.state).cloned().collect();
    let mut goal = frames.finish()?;
    let candidates: Vec<_> = steps.iter().map(|step| outputs::candidates(&goal, step)).collect();

    let mut terms = Terms::default();
    let translator = &mut Translator::for_parts(&mut goal, &mut terms);
    let mut namings = Vec::new();
    for slot in shared.iter().chain(steps.iter().flat_map(Step::slots)) {
        // The state after a step is keyed by the names of the state variables.
        let name = slot.name.strip_suffix('_').filter(|_| slot.role == Role::After).unwrap_or(&slot.name);
        namings.push((translator.constant(name, slot.value), translator.naming(slot.value)));
    }
    let outputs = outputs::settle(translator, &assumed, &steps, &candidates, options)?;
    let mut operations = Vec::new();
    for ((part, step), tree) in machine.operations.iter().zip(&steps).zip(trees) {
        let role = |slot: &Slot| if outputs.contains(&slot.value) { Role::Output } else { slot.role };
        let sections = SECTIONS.map(|section| {
            let slots = shared.iter().chain(&step.own).filter(|slot| role(slot) == section);
            let slots = slots.chain(step.after.iter().filter(|_| section == Role::After));
            declare(translator, slots).into_iter().map(|variable| variable.term).collect()
        });
        let is_result = |value| step.slots().any(|slot| slot.value == value && role(slot) != Role::Input);
        let mut branches = Vec::new();
        for Branch { whole, mut cases } in tree {
            cases.retain(|case| !case.subjects.iter().any(|&value| is_result(value)));
            let mut templates = vec![(whole.text.clone(), translator.part(whole.formula, false)?)];
            for case in cases {
                templates.push((format!("{} & {}", whole.text, case.text), translator.part(case.formula, false)?));
            }
            branches.push(templates);
        }
        let formula = translator.part(step.formula, false)?;
        operations.push(Operation { name: part.name.clone(), formula, sections, branches });
    }
    let mut facts: Vec<TermId> = assumed.into_iter().map(|it| translator.part(it, true)).collect::<Result<_>>()?;
    facts.extend(translator.strictness());
    let formulas: Vec<TermId> = operations.iter().map(|operation| operation.formula).chain(facts.clone()).collect();
    let mut json = Json::new(&terms, &formulas);
    json.namings.extend(namings);
    let mut solver = Solver::with_terms(terms, options.clone());
    facts.into_iter().for_each(|fact| solver.assert(fact));
    Ok(Cases { solver, json, operations })
}

impl Cases {
    pub fn operations(&self) -> impl Iterator<Item = &str> {
        self.operations.iter().map(|operation| operation.name.as_str())
    }

    /// Solves the templates of the operation at `position`. The cases of a disjunct that has no solution are pruned.
    pub fn solve<E>(&mut self, position: usize, mut emit: impl FnMut(Case) -> Result<(), E>) -> Result<(), E> {
        let operation = &self.operations[position];
        for templates in &operation.branches {
            for (number, (condition, formula)) in templates.iter().enumerate() {
                self.solver.push();
                self.solver.assert(*formula);
                let outcome = operation.case(&mut self.solver, &self.json, condition);
                self.solver.pop();
                match outcome {
                    Ok(Some(line)) => emit(Case::Solved(line))?,
                    Ok(None) if number == 0 => break,
                    Ok(None) => {}
                    Err(reason) => emit(Case::Undecided(format!("{}: {condition}: {reason}", operation.name)))?,
                }
            }
        }
        Ok(())
    }
}

impl Operation {
    /// The case of the template that the solver has.
    fn case(&self, solver: &mut Solver, json: &Json, condition: &str) -> Result<Option<String>, Reason> {
        match solver.check(&[]) {
            Answer::Sat => {}
            Answer::Unsat => return Ok(None),
            Answer::Unknown(reason) => return Err(reason),
        }
        let given = self.sections[..3].concat();
        let wishes = self.wishes(&mut solver.terms, json);
        if let Answer::Unknown(reason) = prefer(solver, &[], wishes) {
            return Err(reason);
        }
        let values = self.sections.iter().map(|section| section.iter().map(|&it| solver.value(it)).collect());
        let values: Vec<Vec<TermId>> = values.collect::<Result<_, _>>()?;
        let mut line =
            format!("{{\"operation\":{},\"condition\":{}", Json::string(&self.name), Json::string(condition));
        let budget = Rc::new(Budget::start(&solver.options.limits));
        for ((role, constants), values) in SECTIONS.iter().zip(&self.sections).zip(&values) {
            let object =
                solver.limited(&budget, |solver| json.object(solver, constants, values, &|_, _| String::new()))?;
            line += &format!(",\"{}\":{object}", role.heading());
        }
        Ok(Some(format!("{line},\"unique\":{}}}", self.is_determined(solver, &given, &values[..3].concat()))))
    }

    /// That the state changes, and that what the operation reads is generic.
    fn wishes(&self, terms: &mut Terms, json: &Json) -> Vec<TermId> {
        let changed = self.sections[1].iter().zip(&self.sections[3]).filter(|(old, new)| old != new);
        let changes: Vec<TermId> = changed.map(|(&old, &new)| terms.build(Op::Distinct, &[old, new])).collect();
        let read = terms.subterms(&[self.formula], |_| true);
        let given = self.sections[..3].iter().flatten().filter(|constant| read.contains(constant));
        let generic = generic_wishes(terms, &given.map(|it| (*it, &json.namings[it])).collect::<Vec<_>>());
        [terms.build(Op::Or, &changes)].into_iter().chain(generic).collect()
    }

    /// Whether the operation is shown to have only one outcome for these `values` of the state and the inputs.
    fn is_determined(&self, solver: &mut Solver, given: &[TermId], values: &[TermId]) -> bool {
        let terms = &mut solver.terms;
        let results: Vec<TermId> = self.sections[3..].concat().into_iter().filter(|it| !given.contains(it)).collect();
        let (other, differences) = outputs::another_outcome(terms, self.formula, &results);
        let mut parts = vec![other, terms.build(Op::Or, &differences)];
        parts.extend(given.iter().zip(values).map(|(&constant, &value)| terms.build(Op::Equal, &[constant, value])));
        let question = terms.build(Op::And, &parts);
        solver.check_in_scope(question) == Answer::Unsat
    }
}
