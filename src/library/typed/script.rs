//! Terms from an SMT-LIB script, and a script from terms.

use super::error::{Error, Result, invalid};
use super::function::Function;
use super::lifting::rational;
use super::names::Names;
use super::objectives::Objective;
use super::print::Printer;
use super::recursion;
use super::sort::Sort;
use super::store::Store;
use super::term::Term;
use crate::base::collections::{HashMap, HashSet};
use crate::languages::smtlib::{self, Aim, Command, Control, print};
use crate::logic::term::{SortId, SymbolId, TermId};
use num_rational::BigRational;
use std::fmt;

/// What a script states. It is displayed as SMT-LIB commands, with the declarations that they need and without a query.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// The assertions and the rules that are in scope at its end.
    pub assertions: Vec<Term>,
    /// The axioms of the recursive functions that no assertion calls. A script asserts them all the same, and one
    /// without a solution makes it unsatisfiable. They are not displayed.
    pub unused_definitions: Vec<Term>,
    /// The objectives and the soft assertions that are in scope at its end.
    pub goals: Vec<Goal>,
    /// For each `query` on rules, the clause that denies it. They are not displayed.
    pub denials: Vec<Term>,
    /// Whether its logic is `HORN`, or it has a rule.
    pub horn: bool,
}

/// What a script wants of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// `minimize` or `maximize`.
    Objective(Objective),
    /// `assert-soft`, with its weight and its `:id`, which may be empty.
    Soft(Term, BigRational, String),
}

impl Script {
    /// Reads SMT-LIB text, which may use the given `sorts` and `functions` by the names beside them. Abbreviations and
    /// definitions are expanded. Queries and options are passed over.
    ///
    /// # Errors
    /// The first command that is faulty, with its place, or a sort whose theory is not supported.
    pub fn parse(text: &[u8], sorts: &[(String, Sort)], functions: &[(String, Function)]) -> Result<Script> {
        let mut reading = Reading::new(text, sorts, functions, false)?;
        if reading.misreads_arrays {
            reading = Reading::new(text, sorts, functions, true)?;
        }
        reading.finish()
    }
}

/// The state of a script after its last command, or its first faulty one.
#[derive(Default)]
struct Reading {
    store: Store,
    /// The assertions, recursive definitions, goals and queries in scope, each with the depth at which it stands.
    commands: Vec<(Command, u64)>,
    horn: bool,
    failure: Option<smtlib::Error>,
    /// Whether `(Set T)` was read as finite, and the script means Z3's.
    misreads_arrays: bool,
}

impl Reading {
    fn new(
        text: &[u8],
        sorts: &[(String, Sort)],
        functions: &[(String, Function)],
        as_arrays: bool,
    ) -> Result<Reading> {
        let mut reading = Reading::default();
        let (prelude, names) = prelude(sorts, functions);
        let mut script = smtlib::Script::new(prelude.as_bytes());
        while let Some(statement) = script.next(&mut reading.store.solver.terms) {
            statement.map_err(|rejected| Error::Invalid(format!("in the given names: {}", rejected.error.cause)))?;
        }
        reading.recognise(&names);
        script.go_on_with(text);
        script.environment.spells_closures = true;
        script.environment.set_notation = Default::default();
        if as_arrays {
            script.environment.set_notation = script.environment.set_notation.other_reading();
        }
        reading.run(&mut script);
        reading.horn = script.environment.has_clauses;
        reading.misreads_arrays = script.environment.set_notation.misreads_arrays();
        Ok(reading)
    }

    /// Pairs what the prelude has declared with the caller's sorts and functions.
    fn recognise(&mut self, names: &Names) {
        let Store { solver, sorts, functions, .. } = &mut self.store;
        let by_name: HashMap<&String, &Sort> = names.of_sorts.iter().map(|(sort, name)| (name, sort)).collect();
        for id in (0..solver.terms.sorts.next_id().index()).map(SortId::new) {
            by_name.get(&solver.terms.sorts[id].name).map(|sort| sorts.pair(sort, id));
        }
        let by_name: HashMap<&String, &Function> = names.of_functions.iter().map(|(it, name)| (name, it)).collect();
        for id in (0..solver.terms.last_symbol().map_or(0, |last| last.index() + 1)).map(SymbolId::new) {
            functions.extend(by_name.get(&solver.terms.symbol(id).name).map(|&function| (id, function.clone())));
        }
    }

    fn run(&mut self, script: &mut smtlib::Script) {
        while let Some(statement) = script.next(&mut self.store.solver.terms) {
            let statement = match statement {
                Ok(statement) => statement,
                Err(rejected) => return self.failure = Some(rejected.error),
            };
            let depth = script.environment.depth();
            match statement.command {
                command @ (Command::Assert(..) | Command::Optimize(_) | Command::Reach(_)) => {
                    self.commands.push((command, depth));
                }
                command @ Command::DefineRecursive(_) => {
                    self.commands.push((command, script.environment.binding_depth()))
                }
                Command::AssertGeneric => {
                    return self.failure = Some(statement.error("an assertion with sort parameters is no single term"));
                }
                Command::Pop(_) => self.leave(depth),
                Command::Control(Control::ResetAssertions) if script.environment.has_global_declarations() => {
                    self.commands.retain(|command| matches!(command.0, Command::DefineRecursive(_)));
                }
                Command::Control(Control::Reset | Control::ResetAssertions) => self.commands.clear(),
                Command::Control(Control::Exit) => return,
                _ => {}
            }
        }
    }

    /// Drops the commands that need more than `depth` scopes. A global definition may stand among them.
    fn leave(&mut self, depth: u64) {
        let lasts = |command: &(Command, u64)| command.1 <= depth && !matches!(command.0, Command::DefineRecursive(_));
        let later = self.commands.split_off(self.commands.iter().rposition(lasts).map_or(0, |last| last + 1));
        self.commands.extend(later.into_iter().filter(|command| command.1 <= depth));
    }

    fn finish(self) -> Result<Script> {
        let Reading { mut store, commands, horn, failure, .. } = self;
        if let Some(error) = failure {
            return invalid(error.to_string());
        }
        let defined = |(command, _): &(Command, u64)| match command {
            Command::DefineRecursive(axioms) => axioms.clone(),
            _ => Vec::new(),
        };
        let definitions: Vec<(SymbolId, TermId)> = commands.iter().flat_map(defined).collect();
        let recursive = definitions.iter().map(|&(symbol, _)| store.lift_symbol(symbol, Function::recursive));
        let recursive: Vec<Function> = recursive.collect::<Result<_>>()?;
        for (function, &(_, axiom)) in recursive.iter().zip(&definitions) {
            function.define_by(store.lift(axiom)?)?;
        }
        let mut script = Script { horn, ..Script::default() };
        for (command, _) in commands {
            match command {
                Command::Assert(formula, _) => script.assertions.push(store.lift(formula)?),
                Command::Reach(denial) => script.denials.push(store.lift(denial)?),
                Command::Optimize(Aim::Term(objective)) => {
                    let direction = if objective.maximizes { Objective::Maximize } else { Objective::Minimize };
                    script.goals.push(Goal::Objective(direction(store.lift(objective.term)?)));
                }
                Command::Optimize(Aim::Soft { formula, weight, group }) => {
                    script.goals.push(Goal::Soft(store.lift(formula)?, rational(&weight), group.unwrap_or_default()));
                }
                _ => {}
            }
        }
        let called: HashSet<Function> = recursion::called(&script.assertions).into_iter().collect();
        let unused = recursive.iter().filter(|&function| !called.contains(function));
        script.unused_definitions = unused.map(Function::axiom).collect::<Result<_>>()?;
        Ok(script)
    }
}

/// The commands that declare the given sorts and functions, and define the names that the caller has for them.
fn prelude(sorts: &[(String, Sort)], functions: &[(String, Function)]) -> (String, Names) {
    let given_sorts: Vec<&Sort> = sorts.iter().map(|named| &named.1).collect();
    let given_functions: Vec<&Function> = functions.iter().map(|named| &named.1).collect();
    let mut printer = Printer::new(Names::new(&[], &given_sorts, &given_functions));
    let mut commands = printer.preamble();
    for (name, sort) in sorts.iter().filter(|(name, sort)| print::symbol(name) != printer.names.sort(sort)) {
        commands.push(format!("(define-sort {} () {})", print::symbol(name), printer.names.sort(sort)));
    }
    for (name, function) in functions {
        if printer.names.of_functions.get(function) != Some(name) {
            commands.push(printer.alias(name, function));
        }
    }
    (commands.join("\n"), printer.names)
}

impl Goal {
    fn term(&self) -> &Term {
        match self {
            Goal::Objective(objective) => objective.term(),
            Goal::Soft(formula, ..) => formula,
        }
    }
}

impl fmt::Display for Script {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roots: Vec<&Term> = self.assertions.iter().chain(self.goals.iter().map(Goal::term)).collect();
        let mut printer = Printer::new(Names::new(&roots, &[], &[]));
        if self.horn {
            writeln!(formatter, "(set-logic HORN)")?;
        }
        for command in printer.preamble() {
            writeln!(formatter, "{command}")?;
        }
        for assertion in &self.assertions {
            writeln!(formatter, "(assert {})", printer.term(assertion))?;
        }
        for goal in &self.goals {
            let term = printer.term(goal.term());
            match goal {
                Goal::Objective(Objective::Minimize(_)) => writeln!(formatter, "(minimize {term})")?,
                Goal::Objective(Objective::Maximize(_)) => writeln!(formatter, "(maximize {term})")?,
                Goal::Soft(_, weight, group) => {
                    let sort = if weight.is_integer() { SortId::INT } else { SortId::REAL };
                    let weight = print::number(&weight.clone().into(), sort);
                    let id = if group.is_empty() { String::new() } else { format!(" :id {}", print::symbol(group)) };
                    writeln!(formatter, "(assert-soft {term} :weight {weight}{id})")?;
                }
            }
        }
        Ok(())
    }
}
