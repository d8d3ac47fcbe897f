//! The verification conditions of a machine, under {log}'s names.
//!
//! | name | says |
//! | --- | --- |
//! | `axioms_sat` | the axioms have a solution |
//! | `P_is_wd_N` | see `definedness` |
//! | `INIT_sat_INV` | there is an initial state, and every one meets the invariant |
//! | `OP_is_sat` | the operation can run in a state that meets the invariants, and can change it if it has new values |
//! | `OP_pi_INV` | the operation keeps the invariant, given all of them |
//! | `proof_T` | the theorem follows from the invariants and the hypotheses of its proof |

use super::frames::{Frames, Slot, Step, declare};
use super::{Machine, Part, definedness, negations, outputs};
use crate::languages::obligations::{self, Component, Obligation, Proviso, Role, Statement, Store, Transition};
use crate::languages::setlog::Result;
use crate::languages::setlog::database::Database;
use crate::languages::setlog::goal::{Formula, FormulaId, Goal};
use crate::languages::setlog::predicates::{EQUAL, Literal};
use crate::languages::setlog::search::ILL_SORTED;
use crate::languages::setlog::show::written;
use crate::languages::setlog::syntax::NodeId;
use crate::languages::setlog::translate::Translator;
use crate::logic::term::TermId;
use crate::solver::Options;

/// A longer conjunction is blamed as a whole, since each conjunct is tested together with those before it.
const MOST_BLAMED: usize = 200;

/// Hypotheses by name, which add to those of an earlier premise.
struct Premise {
    parent: Option<usize>,
    hypotheses: Vec<(String, FormulaId)>,
    /// Whether they are axioms or invariants, whose locals are better eliminated.
    are_properties: bool,
}

/// An obligation before it has terms.
struct Condition {
    name: String,
    cell: Option<(String, String)>,
    premise: usize,
    claim: Option<Claim>,
    if_unsatisfiable: Option<String>,
}

struct Claim {
    formula: FormulaId,
    conjuncts: Vec<(String, FormulaId)>,
    shown: Vec<Slot>,
}

struct Builder<'a> {
    frames: Frames<'a>,
    premises: Vec<Premise>,
    conditions: Vec<Condition>,
    moves: Vec<Move>,
}

/// A step, with the premise that it is taken.
struct Move {
    name: String,
    premise: usize,
    is_initial: bool,
    step: Step,
}

/// The obligations of `machine`. The `options` are for the queries that tell how it is to be read.
pub fn conditions(machine: &Machine, database: &Database, options: &Options) -> Result<Component> {
    let review = negations::review(machine, database, options)?;
    let frames = Frames::new(machine, database, &review.localised);
    let mut builder = Builder { frames, premises: Vec::new(), conditions: Vec::new(), moves: Vec::new() };
    let axioms = builder.properties(None, &machine.axioms)?;
    let invariants = builder.properties(Some(axioms), &machine.invariants)?;
    if !machine.axioms.is_empty() {
        builder.satisfiable("axioms_sat".to_owned(), axioms, "the axioms contradict each other".to_owned());
    }
    builder.applications(axioms, invariants)?;
    machine.initial.iter().try_for_each(|initial| builder.initialisation(initial, axioms))?;
    machine.operations.iter().try_for_each(|operation| builder.operation(operation, invariants))?;
    machine.theorems.iter().try_for_each(|theorem| builder.theorem(theorem, invariants))?;
    builder.translate().map(|component| Component { warnings: review.warnings, ..component })
}

impl<'a> Builder<'a> {
    fn premise(&mut self, parent: Option<usize>, hypotheses: Vec<(String, FormulaId)>, are_properties: bool) -> usize {
        self.premises.push(Premise { parent, hypotheses, are_properties });
        self.premises.len() - 1
    }

    fn properties(&mut self, parent: Option<usize>, parts: &'a [Part]) -> Result<usize> {
        let formulas = self.frames.assume(parts)?;
        Ok(self.premise(parent, parts.iter().map(|part| part.name.clone()).zip(formulas).collect(), true))
    }

    fn satisfiable(&mut self, name: String, premise: usize, otherwise: String) {
        self.conditions.push(Condition { name, cell: None, premise, claim: None, if_unsatisfiable: Some(otherwise) });
    }

    /// The claim that `formula` holds. A counterexample shows the parameters and the `shown` variables.
    fn claim<'s>(&mut self, formula: FormulaId, shown: impl IntoIterator<Item = &'s Slot>) -> Claim {
        let shown = self.frames.parameters.iter().cloned().chain(shown.into_iter().cloned()).collect();
        let database = self.frames.database;
        let goal = self.frames.goal();
        let (locals, parts) = goal.conjuncts(formula);
        let mut conjuncts = Vec::new();
        for (position, part) in parts.iter().enumerate().filter(|_| locals.is_empty() || parts.len() <= MOST_BLAMED) {
            let first = if locals.is_empty() { position } else { 0 };
            if let Some(source) = goal.sources.get(part) {
                let text = format!("{}  (line {})", source.text, database.nodes[source.node].place.line);
                conjuncts.push((text, goal.for_some(locals.clone(), parts[first..=position].to_vec())));
            }
        }
        Claim { formula, conjuncts, shown }
    }

    fn valid(&mut self, name: String, premise: usize, claim: Claim) -> &mut Condition {
        self.conditions.push(Condition { name, cell: None, premise, claim: Some(claim), if_unsatisfiable: None });
        let last = self.conditions.len() - 1;
        &mut self.conditions[last]
    }

    fn one_state(&self) -> Vec<Slot> {
        self.frames.state.iter().map(|slot| Slot { role: Role::State, ..slot.clone() }).collect()
    }

    /// A property that applies a function implies that it may, so only those before it and those that apply none are
    /// assumed.
    fn applications(&mut self, axioms: usize, invariants: usize) -> Result<()> {
        for (premise, parent) in [(axioms, None), (invariants, Some(axioms))] {
            let properties = self.premises[premise].hypotheses.clone();
            let faults: Vec<_> = properties.iter().map(|it| definedness::faults(&mut self.frames, it.1)).collect();
            let is_total: Vec<bool> = faults.iter().map(Vec::is_empty).collect();
            for (position, faults) in faults.into_iter().enumerate().filter(|found| !is_total[found.0]) {
                let known = (0..properties.len()).filter(|&other| other < position || is_total[other]);
                let premise = self.premise(parent, known.map(|other| properties[other].clone()).collect(), true);
                let state = if parent.is_some() { self.one_state() } else { Vec::new() };
                for (number, fault) in faults.into_iter().enumerate() {
                    let claim = self.claim(fault.is_avoided, state.iter().chain(&fault.witnesses));
                    let claim = Claim { conjuncts: vec![(fault.text, fault.is_avoided)], ..claim };
                    self.valid(format!("{}_is_wd_{}", properties[position].0, number + 1), premise, claim);
                }
            }
        }
        Ok(())
    }

    fn initialisation(&mut self, initial: &Part, axioms: usize) -> Result<()> {
        let step = self.frames.initial(initial)?;
        let premise = self.premise(Some(axioms), vec![(initial.name.clone(), step.formula)], false);
        for invariant in &self.frames.machine.invariants {
            let condition = self.establishes(initial, "sat", invariant, &step, premise, &[])?;
            condition.if_unsatisfiable = Some(format!("no state satisfies {} and the axioms", initial.name));
        }
        self.moves.push(Move { name: initial.name.clone(), premise, is_initial: true, step });
        Ok(())
    }

    fn operation(&mut self, operation: &Part, invariants: usize) -> Result<()> {
        let step = self.frames.operation(operation)?;
        let name = &operation.name;
        let before = self.frames.state.clone();
        let premise = self.premise(Some(invariants), vec![(name.clone(), step.formula)], false);
        let differs = Literal { is_n_form: true, ..Literal::positive(&EQUAL) };
        let changed = before.iter().zip(&step.after).filter(|(old, new)| old.value != new.value);
        let changes: Vec<_> =
            changed.map(|(old, new)| self.frames.expander.atom(differs, vec![old.value, new.value])).collect();
        let (runs, ability) = if changes.is_empty() {
            (premise, "run")
        } else {
            let change = self.frames.goal().formula(Formula::Any(changes));
            (self.premise(Some(premise), vec![("a change of state".to_owned(), change)], false), "change the state")
        };
        self.satisfiable(format!("{name}_is_sat"), runs, format!("{name} cannot {ability} where the invariants hold"));
        for invariant in &self.frames.machine.invariants {
            self.establishes(operation, "pi", invariant, &step, premise, &before)?;
        }
        self.moves.push(Move { name: name.clone(), premise, is_initial: false, step });
        Ok(())
    }

    /// The invariant holds after a step from the state `before`.
    fn establishes(
        &mut self,
        part: &Part,
        link: &str,
        invariant: &Part,
        step: &Step,
        premise: usize,
        before: &[Slot],
    ) -> Result<&mut Condition> {
        let formula = self.frames.holds(invariant, &step.after, true)?;
        let claim = self.claim(formula, before.iter().chain(step.slots()));
        let condition = self.valid(format!("{}_{link}_{}", part.name, invariant.name), premise, claim);
        condition.cell = Some((part.name.clone(), invariant.name.clone()));
        Ok(condition)
    }

    fn theorem(&mut self, theorem: &Part, invariants: usize) -> Result<()> {
        let database = self.frames.database;
        let name = format!("proof_{}", theorem.name);
        let sentences = match database.clause_after(&name, theorem.clause.head) {
            Some(proof) => sequent(database, proof.body, &theorem.name)?,
            None => vec![theorem.clause.head],
        };
        let machine = self.frames.machine;
        let slots = self.frames.parameters.iter().chain(&self.frames.state).map(|slot| slot.value);
        let mut variables: Vec<_> =
            machine.parameters.iter().chain(&machine.variables).map(String::as_str).zip(slots).collect();
        let known = variables.len();
        let formulas = self.frames.expander.in_scope(&sentences, &mut variables)?;
        let mut hypotheses: Vec<_> = sentences.iter().map(|&it| written(&database.nodes, it)).zip(formulas).collect();
        let Some((_, conclusion)) = hypotheses.pop() else { return Ok(()) };
        let others =
            variables[known..].iter().map(|&(name, value)| Slot { role: Role::Witness, name: name.into(), value });
        let shown: Vec<Slot> = self.one_state().into_iter().chain(others).collect();
        let claim = self.claim(conclusion, &shown);
        let premise = self.premise(Some(invariants), hypotheses, false);
        self.valid(name, premise, claim);
        Ok(())
    }

    fn translate(self) -> Result<Component> {
        let Builder { frames, premises, conditions, moves } = self;
        let (parameters, state) = (frames.parameters.clone(), frames.state.clone());
        let steps = Vec::from_iter(moves.iter().filter(|it| !it.is_initial).map(|it| &it.step));
        let free: Vec<Slot> =
            parameters.iter().chain(&state).chain(moves.iter().flat_map(|it| it.step.slots())).cloned().collect();
        let mut goal: Goal = frames.finish()?;
        // A faulty operation often has cases that overlap, so a choice of next states is no sign of an input here.
        let outputs: Vec<_> =
            steps.iter().flat_map(|step| outputs::candidates(&goal, step)).map(|it| it.value).collect();
        let mut terms = Default::default();
        let mut component = Component::default();
        let translator = &mut Translator::for_parts(&mut goal, &mut terms);
        declare(translator, free.iter().chain(conditions.iter().flat_map(|it| &it.claim).flat_map(|it| &it.shown)));
        for Premise { parent, hypotheses, are_properties } in premises {
            component.context(parent, statements(translator, hypotheses, are_properties)?);
        }
        for Condition { name, cell, premise, claim, if_unsatisfiable } in conditions {
            let mut goal = None;
            if let Some(Claim { formula, conjuncts, mut shown }) = claim {
                shown.iter_mut().filter(|slot| outputs.contains(&slot.value)).for_each(|slot| slot.role = Role::Output);
                let (formula, conjuncts) = (translator.part(formula, true)?, statements(translator, conjuncts, true)?);
                goal = Some(obligations::Goal {
                    formula,
                    provision: TermId::TRUE,
                    conjuncts,
                    variables: declare(translator, &shown),
                });
            }
            component.obligations.push(Obligation {
                name,
                cell,
                context: premise,
                goal,
                if_unsatisfiable,
                ..Obligation::default()
            });
        }
        let proviso = translator.strictness().map(|formula| Proviso { formula, reason: ILL_SORTED });
        // A run would have to meet the proviso in each of its states.
        for Move { name, premise, is_initial, step } in moves.iter().filter(|_| proviso.is_none()) {
            let after = declare(translator, parameters.iter().chain(&step.after)).iter().map(|it| it.term).collect();
            let shown = declare(translator, parameters.iter().filter(|_| *is_initial).chain(step.slots()));
            component.transitions.push(Transition {
                name: name.clone(),
                context: *premise,
                is_initial: *is_initial,
                after,
                shown,
            });
        }
        component.state = declare(translator, parameters.iter().chain(&state));
        Ok(Component { terms: Store::new(terms), proviso, ..component })
    }
}

fn statements(
    translator: &mut Translator,
    named: Vec<(String, FormulaId)>,
    are_denied: bool,
) -> Result<Vec<Statement>> {
    named.into_iter().map(|(text, formula)| Ok(Statement::new(text, translator.part(formula, are_denied)?))).collect()
}

/// The hypotheses and then the conclusion of a proof, whose body is `neg(H1 & H2 implies theorem(...))`.
fn sequent(database: &Database, body: NodeId, theorem: &str) -> Result<Vec<NodeId>> {
    let operands = |node: NodeId, name: &str| match &database.nodes[node] {
        node if node.name() == Some(name) => node.children.clone(),
        _ => vec![node],
    };
    let mut sentences = operands(operands(body, "neg")[0], "implies");
    let conclusion = sentences.pop().filter(|&last| last != body && database.nodes[last].name() == Some(theorem));
    let mistake = || database.nodes[body].mistake(format!("a proof has the form neg(H1 & H2 implies {theorem}(...))"));
    Ok(sentences
        .into_iter()
        .flat_map(|premise| operands(premise, "&"))
        .chain([conclusion.ok_or_else(mistake)?])
        .collect())
}
