//! The parts of a machine, applied to variables in one goal, so that each state variable has one sort in them all.
//!
//! Invariant: the axioms, the invariants and the operations share the parameters and the state before a step. The
//! initial predicate and each operation have the other variables to themselves.

use super::{Argument, Machine, Part};
use crate::languages::obligations::{Role, Variable};
use crate::languages::setlog::database::Database;
use crate::languages::setlog::expand::Expander;
use crate::languages::setlog::goal::{Formula, FormulaId, Goal, ValueId};
use crate::languages::setlog::translate::Translator;
use crate::languages::setlog::{Result, print};
use std::sync::Arc;

pub struct Frames<'a> {
    pub machine: &'a Machine,
    pub database: &'a Database,
    pub expander: Expander<'a>,
    /// The invariants in which a variable that only one `foreach` mentions is local to it.
    pub localised: Vec<String>,
    pub parameters: Vec<Slot>,
    pub state: Vec<Slot>,
    /// What holds in every use of the goal.
    pub assumed: Vec<FormulaId>,
}

/// A free variable of the goal.
#[derive(Clone)]
pub struct Slot {
    pub role: Role,
    pub name: String,
    pub value: ValueId,
}

/// An operation, or the initial predicate.
pub struct Step {
    pub formula: FormulaId,
    /// A variable that the step leaves alone is here as it was before.
    pub after: Vec<Slot>,
    /// Its inputs and outputs, all as inputs until `outputs` has told them apart.
    pub own: Vec<Slot>,
}

impl Step {
    /// The variables that it has to itself.
    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.own.iter().chain(self.after.iter().filter(|slot| slot.role != Role::Before))
    }
}

impl<'a> Frames<'a> {
    pub fn new(machine: &'a Machine, database: &'a Database, localised: &[String]) -> Frames<'a> {
        let mut expander = Expander::new(database, database.has_types().then_some(&database.types));
        expander.traces = true;
        let mut slots = |names: &[String], role| {
            names.iter().map(|name| Slot { role, name: name.clone(), value: expander.named_variable(name) }).collect()
        };
        let parameters = slots(&machine.parameters, Role::Parameter);
        let state = slots(&machine.variables, Role::Before);
        Frames { machine, database, expander, localised: localised.to_vec(), parameters, state, assumed: Vec::new() }
    }

    pub fn goal(&mut self) -> &mut Goal {
        &mut self.expander.goal
    }

    /// Another variable of the same sort.
    fn copy(&mut self, slot: &Slot, role: Role, name: String) -> Slot {
        let value = self.expander.named_variable(&name);
        let goal = self.goal();
        goal.classes.unify(goal.values[value].class, goal.values[slot.value].class);
        Slot { role, name, value }
    }

    /// The arguments of an axiom or an invariant in some state.
    pub fn arguments(&self, part: &Part, state: &[Slot]) -> Vec<ValueId> {
        let value = |argument: &Argument| match *argument {
            Argument::Parameter(position) => Some(self.parameters[position].value),
            Argument::Old(position) => Some(state[position].value),
            _ => None,
        };
        part.arguments.iter().filter_map(value).collect()
    }

    /// An axiom or an invariant in some state. `may_fail` says whether it is also denied.
    pub fn holds(&mut self, part: &Part, state: &[Slot], may_fail: bool) -> Result<FormulaId> {
        self.expander.localises = self.localised.contains(&part.name);
        let formula = self.expander.predicate(part.clause.head, &self.arguments(part, state), may_fail);
        self.expander.localises = false;
        formula
    }

    /// Some axioms or invariants, which every use of the goal assumes of the state before a step.
    pub fn assume(&mut self, parts: impl IntoIterator<Item = &'a Part>) -> Result<Vec<FormulaId>> {
        let state = self.state.clone();
        let formulas: Vec<FormulaId> =
            parts.into_iter().map(|part| self.holds(part, &state, false)).collect::<Result<_>>()?;
        self.assumed.extend(&formulas);
        Ok(formulas)
    }

    pub fn initial(&mut self, part: &Part) -> Result<Step> {
        let state = self.state.clone();
        let after: Vec<Slot> = state.iter().map(|slot| self.copy(slot, Role::State, slot.name.clone())).collect();
        self.step(part, &after.clone(), after)
    }

    pub fn operation(&mut self, part: &Part) -> Result<Step> {
        let before = self.state.clone();
        let after = before.iter().enumerate().map(|(position, slot)| {
            let changes = part.arguments.contains(&Argument::New(position));
            if changes { self.copy(slot, Role::After, format!("{}_", slot.name)) } else { slot.clone() }
        });
        let after = after.collect();
        self.step(part, &before, after)
    }

    fn step(&mut self, part: &Part, before: &[Slot], after: Vec<Slot>) -> Result<Step> {
        let mut own: Vec<Slot> = Vec::new();
        let mut arguments = Vec::new();
        for argument in &part.arguments {
            arguments.push(match argument {
                &Argument::Parameter(position) => self.parameters[position].value,
                &Argument::Old(position) => before[position].value,
                &Argument::New(position) => after[position].value,
                Argument::Own(name) => match own.iter().find(|slot| slot.name == *name && name != "_") {
                    Some(slot) => slot.value,
                    None => {
                        let value = self.expander.named_variable(name);
                        own.push(Slot { role: Role::Input, name: name.clone(), value });
                        value
                    }
                },
            });
        }
        let step = Step { formula: self.expander.predicate(part.clause.head, &arguments, false)?, after, own };
        // This tells which of the step's own variables it forces to be relations.
        self.goal().formula(Formula::Local(step.slots().map(|slot| slot.value).collect(), step.formula));
        Ok(step)
    }

    pub fn finish(mut self) -> Result<Goal> {
        let assumed = self.expander.goal.formula(Formula::All(self.assumed));
        self.expander.finish(assumed, &self.database.nodes[self.database.markers[0]])
    }
}

impl Slot {
    pub fn declare(&self, translator: &mut Translator) -> Variable {
        let naming = translator.naming(self.value);
        let notation = Arc::new(move |solver: &mut _, value| print::value(solver, value, &naming));
        Variable {
            role: self.role,
            name: self.name.clone(),
            term: translator.constant(&self.name, self.value),
            notation,
        }
    }
}

pub fn declare<'s>(translator: &mut Translator, slots: impl IntoIterator<Item = &'s Slot>) -> Vec<Variable> {
    slots.into_iter().map(|slot| slot.declare(translator)).collect()
}
