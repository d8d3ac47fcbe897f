//! Follows a script's scopes, and writes each query as a problem of its own.
//!
//! Invariant: a problem declares exactly the symbols that it uses, and holds every assertion that is
//! in scope. How a relation is encoded depends on those assertions, so problems share nothing.

use super::target::Target;
use super::translate::Translator;
use super::words;
use crate::base::collections::HashSet;
use crate::languages::smtlib::{Command, Control, Error, Statement, finiteness, print};
use crate::logic::term::{Origin, TermId, Terms};

/// Z3's built-in lists.
const LISTS: &str = "(declare-datatypes ((List 1)) ((par (T) ((nil) (insert (head T) (tail (List T)))))))\n";

struct Assertion {
    formula: TermId,
    /// How many scopes were open.
    level: u64,
    /// An error at its command, with no cause yet.
    origin: Error,
}

#[derive(Default)]
pub struct Queries {
    assertions: Vec<Assertion>,
    level: u64,
    /// Every command that declared or defined a sort, in scope or not.
    sort_commands: Vec<String>,
    status: String,
    names: HashSet<String>,
    problems: Vec<String>,
}

impl Queries {
    pub fn follow(&mut self, statement: &Statement, terms: &mut Terms, target: Target) -> Result<(), Error> {
        let text = statement.written();
        match &statement.command {
            Command::Assert(formula, _) => self.assert(*formula, statement),
            Command::DefineRecursive(functions) => {
                functions.iter().for_each(|&(_, axiom)| self.assert(axiom, statement))
            }
            Command::Check(assumptions) => {
                let kept = self.assertions.len();
                assumptions.iter().for_each(|&assumption| self.assert(assumption, statement));
                self.check_finiteness(statement, terms)?;
                self.write_problem(terms, target)?;
                self.assertions.truncate(kept);
            }
            Command::Push(count) => self.level = self.level.saturating_add(*count),
            Command::Pop(count) => {
                self.level = self.level.saturating_sub(*count);
                self.assertions.truncate(self.assertions.partition_point(|assertion| assertion.level <= self.level));
            }
            Command::Control(Control::Reset | Control::ResetAssertions) => {
                (self.assertions, self.level) = (Vec::new(), 0)
            }
            Command::Control(Control::SetInfo) if text.starts_with("(set-info :status ") => {
                self.status = format!("{text}\n")
            }
            Command::BlockValues(_) | Command::Control(Control::BlockModel) => {
                return Err(statement.error("a command that depends on a model cannot be exported"));
            }
            Command::Reach(_) => return Err(statement.error("a query on rules cannot be exported")),
            Command::Optimize(_) => return Err(statement.error("an objective cannot be exported")),
            Command::AssertGeneric => {
                return Err(statement.error("an assertion with sort parameters cannot be exported"));
            }
            command if matches!(command, Command::DeclareSorts) || text.starts_with("(define-sort ") => {
                self.sort_commands.push(text.clone());
            }
            _ => {}
        }
        if !matches!(statement.command, Command::Assert(..)) {
            self.names.extend(words::nested(&text).map(|(_, word)| word.to_owned()));
        }
        Ok(())
    }

    pub fn finish(self) -> String {
        self.problems.join("(reset)\n")
    }

    fn assert(&mut self, formula: TermId, statement: &Statement) {
        self.assertions.push(Assertion { formula, level: self.level, origin: statement.error("") });
    }

    fn formulas(&self) -> Vec<TermId> {
        self.assertions.iter().map(|assertion| assertion.formula).collect()
    }

    /// Every target gets finite sets, so a query on Z3's `(Set T)` must have the same answer on those.
    fn check_finiteness(&self, query: &Statement, terms: &Terms) -> Result<(), Error> {
        if query.has_array_sets && finiteness::dependence(terms, &self.formulas(), &[]).of_unsat {
            return Err(query.error("a Set that is used as an array may be infinite; write (Array T Bool)"));
        }
        Ok(())
    }

    fn write_problem(&mut self, terms: &mut Terms, target: Target) -> Result<(), Error> {
        let formulas = self.formulas();
        let formulas = [order_laws(terms, &formulas), formulas].concat();
        let laws = formulas.len() - self.assertions.len();
        let formulas = Translator::new(terms, target, &self.names).run(&formulas).map_err(|(position, refusal)| {
            let cause = format!("{} cannot express {refusal}", target.description());
            Error { cause, ..self.assertions[position.saturating_sub(laws)].origin.clone() }
        })?;
        let assertions = formulas.iter().map(|&formula| format!("(assert {})\n", print::term(terms, formula)));
        let body: String = declarations(terms, &formulas).into_iter().chain(assertions).collect();
        let status = std::mem::take(&mut self.status);
        let sorts = self.sort_declarations(terms, &formulas, target);
        self.problems.push(target.finish(&format!("{status}{sorts}{body}(check-sat)\n")));
        Ok(())
    }

    /// The commands for the sorts of `formulas`. Of two for one name, the later is in scope.
    fn sort_declarations(&self, terms: &Terms, formulas: &[TermId], target: Target) -> String {
        let sorts: HashSet<_> = terms.subterms(formulas, |_| true).into_iter().map(|term| terms.sort(term)).collect();
        let written: Vec<String> = sorts.into_iter().map(|sort| print::sort(terms, sort)).collect();
        let mut needed: HashSet<&str> =
            written.iter().flat_map(|sort| words::nested(sort)).map(|word| word.1).collect();
        let mut kept = Vec::new();
        for command in self.sort_commands.iter().rev() {
            let declared = declared_sorts(command);
            if declared.iter().any(|name| needed.contains(name)) {
                needed.extend(words::nested(command).map(|word| word.1));
                needed.retain(|name| !declared.contains(name));
                kept.push(format!("{command}\n"));
            }
        }
        if needed.contains("List") && !target.has_dialect_of_z3() {
            kept.push(LISTS.to_owned());
        }
        kept.into_iter().rev().collect()
    }
}

pub fn declared_sorts(command: &str) -> Vec<&str> {
    let words = words::nested(command).skip(1);
    if !command.starts_with("(declare-datatypes ") {
        return words.take(1).map(|word| word.1).collect();
    }
    let is_name = |word: &str| word != "par" && !word.starts_with(|first: char| first.is_ascii_digit());
    words.filter(|&(depth, word)| depth == 3 && is_name(word)).map(|word| word.1).collect()
}

fn declarations(terms: &Terms, formulas: &[TermId]) -> Vec<String> {
    terms.symbols_in(formulas).into_iter().map(|symbol| print::declaration(terms, symbol)).collect()
}

fn order_laws(terms: &mut Terms, formulas: &[TermId]) -> Vec<TermId> {
    let mut seen = HashSet::default();
    let mut orders = terms.subterms(formulas, |_| true);
    orders.retain(|&term| matches!(terms.origin(term), Some(Origin::Order { .. })) && seen.insert(terms.op(term)));
    orders.into_iter().flat_map(|order| terms.order_laws(order)).collect()
}
