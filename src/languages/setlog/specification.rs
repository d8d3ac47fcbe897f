//! A file that specifies a state machine.

use super::database::{Database, Typing};
use super::machine::{self, Cases, Machine};
use super::program::{Program, Request};
use super::{Mistake, Result};
use crate::base::limits::{Budget, Limits, enforce};
use crate::languages::obligations::Component;
use crate::solver::Options;
use std::path::Path;
use std::rc::Rc;

pub struct Specification {
    database: Database,
    machine: Machine,
}

impl Specification {
    /// Reads and type-checks a file, whose goals are passed over. The error has a message for each mistake.
    pub fn read(path: &Path) -> Result<Specification, Vec<String>> {
        let mut program = Program::new(std::io::empty());
        program.load(path).map_err(|cause| vec![cause])?;
        let mut mistakes = Vec::new();
        let mut clauses = Vec::new();
        while let Some(request) = program.next() {
            match request {
                Ok(Request::Check(clause)) => clauses.push(clause),
                Ok(Request::Another(mistake)) | Err(mistake) => mistakes.push(mistake),
                Ok(_) => {}
            }
        }
        program.database.typing = Typing::WhereDeclared;
        mistakes.extend(clauses.into_iter().filter_map(|clause| program.check(clause).err()));
        let machine = Machine::read(&program.database).map_err(|found| mistakes.extend(found));
        mistakes.sort_by_key(|mistake| (mistake.file.clone(), mistake.place.line, mistake.place.column));
        match machine {
            Ok(machine) if mistakes.is_empty() => match machine.lacks() {
                Some(lack) => Err(vec![format!("{}: this is no state machine: it has no {lack}", path.display())]),
                None => Ok(Specification { database: program.database, machine }),
            },
            _ => Err(mistakes.iter().map(Mistake::located).collect()),
        }
    }

    pub fn obligations(&self, options: &Options) -> Result<Component, String> {
        limited(options, || machine::conditions(&self.machine, &self.database, options))
    }

    pub fn test_cases(mut self, options: &Options) -> Result<Cases, String> {
        limited(options, || machine::test_cases(&self.machine, &mut self.database, options))
    }
}

/// The limit on time is for each query, and not for the whole of `work`.
fn limited<R>(options: &Options, work: impl FnOnce() -> Result<R>) -> Result<R, String> {
    let budget = Rc::new(Budget::start(&Limits { time: None, ..options.limits.clone() }));
    let outcome = enforce(&budget, work).map_err(|reason| format!("the specification is too large ({reason})"))?;
    outcome.map_err(|mistake| mistake.located())
}
