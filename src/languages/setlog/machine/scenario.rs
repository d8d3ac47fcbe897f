//! Scenarios: `initial >> op(In:value) >> ...`.
//!
//! Each step is a goal of its own, in which the state so far is written out. So a step sees what a user who typed the
//! same goal would see, and a long scenario costs no more than its steps.

use super::{Argument, Machine, Part};
use crate::languages::setlog::print::{bindings, quoted};
use crate::languages::setlog::program::Program;
use crate::languages::setlog::search::{Search, Undecided};
use crate::languages::setlog::show::written;
use crate::languages::setlog::syntax::{Head, Node, NodeId};
use crate::languages::setlog::{Mistake, Result};
use crate::logic::term::Terms;
use crate::solver::Options;
use std::io;

/// A step with this many outcomes is taken to lack an input.
const MOST_OUTCOMES: usize = 64;
const MOST_REPEATS: usize = 1_000_000;

/// The names of some variables, each with the text of its value.
type Bindings = Vec<(String, String)>;

/// Why a scenario has ended early.
pub enum Stop {
    /// A step has no outcome.
    Failed,
    Undecided(Undecided),
    Mistake(Mistake),
    Output(io::Error),
}

impl From<Mistake> for Stop {
    fn from(mistake: Mistake) -> Stop {
        Stop::Mistake(mistake)
    }
}

pub enum Line {
    /// A state, in the form of a solution.
    State(String),
    Remark(String),
}

pub struct Scenario<'a, 'b> {
    pub program: &'a mut Program<'b>,
    pub options: &'a Options,
    pub is_json: bool,
    pub emit: &'a mut dyn FnMut(Line) -> io::Result<()>,
}

#[derive(Default)]
struct Progress {
    is_traced: bool,
    /// The invariants to check after each step.
    watched: Vec<NodeId>,
    parameters: Bindings,
    state: Bindings,
    /// The latest value of each input and output.
    arguments: Bindings,
    outputs: Bindings,
}

fn assign(bindings: &mut Bindings, name: &str, value: &str) {
    match bindings.iter_mut().find(|binding| binding.0 == name) {
        Some(binding) => binding.1 = value.to_owned(),
        None => bindings.push((name.to_owned(), value.to_owned())),
    }
}

fn lookup<'a>(bindings: &'a Bindings, name: &str) -> Option<&'a str> {
    bindings.iter().find(|binding| binding.0 == name).map(|binding| binding.1.as_str())
}

fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { quoted(name) } else { format!("{}({})", quoted(name), arguments.join(",")) }
}

impl Machine {
    /// A call of `part` on the variables of its own head.
    fn call(&self, part: &Part) -> String {
        let name = |argument: &Argument| match argument {
            &Argument::Parameter(position) => self.parameters[position].clone(),
            &Argument::Old(position) => self.variables[position].clone(),
            &Argument::New(position) => format!("{}_", self.variables[position]),
            Argument::Own(name) => name.clone(),
        };
        call(&part.name, &part.arguments.iter().map(name).collect::<Vec<_>>())
    }
}

impl Scenario<'_, '_> {
    pub fn run(&mut self, root: NodeId) -> Result<(), Stop> {
        let machine = &Machine::read(&self.program.database).map_err(|mut mistakes| mistakes.remove(0))?;
        if let Some(lack) = machine.lacks() {
            return Err(self.node(root).mistake(format!("a scenario needs a state machine with {lack}")).into());
        }
        let steps = self.node(root).children.clone();
        let progress = &mut Progress::default();
        self.fix_parameters(machine, progress, steps[0])?;
        self.start(machine, progress, steps[0])?;
        steps[1..].iter().try_for_each(|&step| self.repeat(machine, progress, step))?;
        if progress.is_traced { Ok(()) } else { self.show(&[&progress.state[..], &progress.outputs].concat(), root) }
    }

    fn node(&self, node: NodeId) -> &Node {
        &self.program.database.nodes[node]
    }

    fn remark(&mut self, text: String) -> Result<(), Stop> {
        (self.emit)(Line::Remark(text)).map_err(Stop::Output)
    }

    fn show(&mut self, values: &Bindings, at: NodeId) -> Result<(), Stop> {
        let line = if self.is_json {
            let mut search = self.search(values, "true", at)?;
            let solution = search.next().map_err(Stop::Undecided)?.ok_or(Stop::Failed)?;
            search.line(&solution, true).map_err(Stop::Undecided)?
        } else {
            bindings(values)
        };
        (self.emit)(Line::State(line)).map_err(Stop::Output)
    }

    /// The solutions of `goal` where some variables are `given`. A mistake is reported `at` a node of the scenario.
    fn search(&mut self, given: &[(String, String)], goal: &str, at: NodeId) -> Result<Search, Stop> {
        let equations: String = given.iter().map(|(name, value)| format!("{name} = ({value}) & ")).collect();
        let kept = self.program.database.nodes.len();
        let mut terms = Terms::default();
        let roots = self.program.database.parse(&format!("{equations}{goal}."));
        let query = roots.map(|roots| self.program.query(roots[0], &mut terms));
        self.program.database.nodes.truncate(kept);
        match query {
            Ok(Ok(Ok(query))) => Ok(Search::new(terms, query, self.options)),
            Ok(Err(reason)) => Err(Stop::Undecided(Undecided::Solver(reason))),
            Err(mistake) | Ok(Ok(Err(mistake))) if mistake.file.is_some() => Err(mistake.into()),
            Err(mistake) | Ok(Ok(Err(mistake))) => Err(self.node(at).mistake(mistake.cause).into()),
        }
    }

    /// The first outcome of a step, which is `goal` and is shown as `label`.
    fn outcome(&mut self, given: &Bindings, goal: &str, label: &str, at: NodeId) -> Result<Bindings, Stop> {
        let mut search = self.search(given, goal, at)?;
        let mut outcomes = Vec::new();
        while let Some(values) = search.next().map_err(Stop::Undecided)? {
            outcomes.push(search.bindings(&values).map_err(Stop::Undecided)?);
            if outcomes.len() == MOST_OUTCOMES {
                let varies = |&position: &usize| outcomes.iter().any(|other| other[position] != outcomes[0][position]);
                let names: Vec<&str> = (0..values.len()).filter(varies).map(|at| outcomes[0][at].0.as_str()).collect();
                let cause = format!("{label} gives no definite value to {}", names.join(", "));
                return Err(self.node(at).mistake(cause).into());
            }
        }
        match outcomes.len() {
            0 => return self.remark(format!("----> {label} failed, execution aborted")).and(Err(Stop::Failed)),
            1 => {}
            count => self.remark(format!("{label} has {count} outcomes, of which the first is taken"))?,
        }
        Ok(outcomes.swap_remove(0))
    }

    /// The parameters come from the predicate of `setpp`, or from `these_parameters`, or else from the axioms.
    fn fix_parameters(&mut self, machine: &Machine, progress: &mut Progress, at: NodeId) -> Result<(), Stop> {
        let names = &machine.parameters;
        let default = self.program.database.clauses_of("these_parameters", names.len()).map(|_| "these_parameters");
        let goal = match self.program.parameter_predicate.as_deref().or(default) {
            _ if names.is_empty() => return Ok(()),
            Some(predicate) => call(predicate, names),
            None => {
                let mentions = names.iter().map(|name| format!("{name} = {name}"));
                mentions.chain(machine.axioms.iter().map(|axiom| machine.call(axiom))).collect::<Vec<_>>().join(" & ")
            }
        };
        progress.parameters = self.outcome(&Vec::new(), &goal, "the choice of parameters (see setpp)", at)?;
        Ok(())
    }

    /// `initial` or another predicate, in brackets for a trace, and with `:[invariants]` to watch.
    fn start(&mut self, machine: &Machine, progress: &mut Progress, at: NodeId) -> Result<(), Stop> {
        let mut start = self.node(at);
        if let (Some(":"), &[inner, watched]) = (start.name(), &start.children[..]) {
            progress.watched =
                if self.node(watched).is_list() { self.node(watched).children.clone() } else { vec![watched] };
            start = self.node(inner);
        }
        if let (Head::List, &[inner]) = (&start.head, &start.children[..]) {
            progress.is_traced = true;
            start = self.node(inner);
        }
        let name =
            start.constant().ok_or_else(|| start.mistake("a scenario starts with initial, or a predicate's name"))?;
        let initial = machine.initial.as_ref().filter(|initial| name == "initial" || name == initial.name);
        let goal = initial.map_or_else(|| call(name, &machine.variables), |initial| machine.call(initial));
        let mentions: String = machine.variables.iter().map(|name| format!("{name} = {name} & ")).collect();
        let label = name.to_owned();
        progress.state = self.outcome(&progress.parameters, &(mentions + &goal), &label, at)?;
        progress.state.retain(|binding| machine.variables.contains(&binding.0));
        if progress.is_traced {
            self.show(&progress.state, at)?;
        }
        self.check(machine, progress, &progress.watched)
    }

    fn check(&mut self, machine: &Machine, progress: &Progress, invariants: &[NodeId]) -> Result<(), Stop> {
        for &at in invariants {
            let invariant = machine.invariants.iter().find(|part| self.node(at).constant() == Some(&part.name));
            let invariant = invariant.ok_or_else(|| self.node(at).mistake("expected an operation or an invariant"))?;
            let given = [&progress.parameters[..], &progress.state].concat();
            if self.search(&given, &machine.call(invariant), at)?.next().map_err(Stop::Undecided)?.is_none() {
                self.remark(format!("{} check failed", invariant.name))?;
            }
        }
        Ok(())
    }

    /// A step, which `N:` repeats, and which runs once for each value of its inputs of the form `[[a,b]]`.
    fn repeat(&mut self, machine: &Machine, progress: &mut Progress, mut at: NodeId) -> Result<(), Stop> {
        let mut repeats = 1;
        if let (Some(":"), &[count, step]) = (self.node(at).name(), &self.node(at).children[..]) {
            let number = if let Head::Number(number) = &self.node(count).head { number.to_usize() } else { None };
            let mistake = || self.node(count).mistake(format!("expected a number of repeats, up to {MOST_REPEATS}"));
            repeats = number.filter(|&number| number <= MOST_REPEATS).ok_or_else(mistake)?;
            at = step;
        }
        let Some(operation) = machine.operations.iter().find(|part| self.node(at).name() == Some(&part.name)) else {
            return self.check(machine, progress, &[at]);
        };
        let inputs = self.inputs(operation, at)?;
        let rounds = inputs.iter().map(|input| input.1.len()).max().unwrap_or(1);
        if inputs.iter().any(|input| ![1, rounds].contains(&input.1.len())) {
            return Err(self.node(at).mistake("the lists of values differ in length").into());
        }
        for round in (0..repeats).flat_map(|_| 0..rounds) {
            let inputs = inputs.iter().map(|(name, values)| (name.as_str(), values[round.min(values.len() - 1)]));
            let inputs = inputs.map(|(name, value)| Ok((name.to_owned(), self.value(progress, value)?)));
            let inputs = inputs.collect::<Result<_>>()?;
            self.step(machine, progress, operation, inputs, at)?;
        }
        Ok(())
    }

    /// The arguments that a step assigns, each with its one value or its several.
    fn inputs(&self, operation: &Part, step: NodeId) -> Result<Vec<(String, Vec<NodeId>)>> {
        let mut inputs = Vec::new();
        for argument in self.node(step).children.iter().map(|&child| self.node(child)) {
            let assignment = (argument.name() == Some(":")).then_some(&argument.children);
            let target = assignment.map_or(argument, |sides| self.node(sides[0]));
            let name = target.variable().filter(|&name| operation.arguments.contains(&Argument::Own(name.to_owned())));
            let mistake =
                || target.mistake(format!("expected an input of {} as Name:value, or an output", operation.name));
            let name = name.ok_or_else(mistake)?.to_owned();
            inputs.extend(assignment.map(|sides| (name, self.listed(sides[1]).unwrap_or_else(|| vec![sides[1]]))));
        }
        Ok(inputs)
    }

    /// The values of a double list, `[[a,b]]`.
    fn listed(&self, node: NodeId) -> Option<Vec<NodeId>> {
        let (Head::List, &[inner]) = (&self.node(node).head, &self.node(node).children[..]) else { return None };
        let inner = self.node(inner);
        (inner.is_list() && inner.children.len() > 1).then(|| inner.children.clone())
    }

    /// The text of an input: a term, or the name of an earlier argument.
    fn value(&self, progress: &Progress, node: NodeId) -> Result<String> {
        let Some(name) = self.node(node).variable() else { return Ok(written(&self.program.database.nodes, node)) };
        let earlier =
            [&progress.arguments, &progress.state, &progress.parameters].into_iter().find_map(|it| lookup(it, name));
        earlier
            .map(str::to_owned)
            .ok_or_else(|| self.node(node).mistake(format!("no earlier step has given {name} a value")))
    }

    fn step(
        &mut self,
        machine: &Machine,
        progress: &mut Progress,
        operation: &Part,
        inputs: Bindings,
        at: NodeId,
    ) -> Result<(), Stop> {
        let label =
            call(&operation.name, &inputs.iter().map(|(name, value)| format!("{name}:{value}")).collect::<Vec<_>>());
        let given = [&progress.parameters[..], &progress.state, &inputs].concat();
        let outcome = self.outcome(&given, &machine.call(operation), &label, at)?;
        let mut outputs = Bindings::new();
        for (name, value) in &outcome {
            if operation.arguments.contains(&Argument::Own(name.clone())) {
                assign(&mut progress.arguments, name, value);
                outputs.extend(lookup(&inputs, name).is_none().then(|| (name.clone(), value.clone())));
            } else if let Some(variable) = name.strip_suffix('_') {
                assign(&mut progress.state, variable, value);
            }
        }
        outputs.iter().for_each(|(name, value)| assign(&mut progress.outputs, name, value));
        if progress.is_traced {
            self.remark(format!("----> {label}"))?;
            self.show(&[&progress.state[..], &outputs].concat(), at)?;
        }
        self.check(machine, progress, &progress.watched)
    }
}
