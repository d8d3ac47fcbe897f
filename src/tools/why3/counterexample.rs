//! A model in the form that Why3 1.5 reads.
//!
//! Why3 gives up on a whole model at one `as`. It prints an application of any name that it does not know, and
//! evaluates `ite`, `=` and the connectives. So sets are written in the words of `set.Fset`, and a value of a sort
//! that Why3's encoding made abstract is rebuilt from its fields.
//!
//! Invariant: each value is the model's own. One that has no such form is left out.

use super::task::{Task, is_users_sort};
use crate::base::collections::{HashSet, with_stack};
use crate::base::number::Number;
use crate::languages::smtlib::{Session, print};
use crate::logic::term::{Op, SortId, SortKind, SymbolId, TermId, Terms};
use crate::solver::{Answer, Solver};

/// An array of at most this length is listed cell by cell.
const MOST_CELLS: usize = 64;
/// How many cells of each array E-matching is shown, whether or not the goal reads them.
const SEEDED_CELLS: usize = 8;
/// A value with more parts is left out. In a candidate model, a list may even be its own tail.
const MOST_PARTS: usize = 2000;

/// Formulas that mention the first cells of each array, so that a candidate obeys the hypotheses about them.
/// Their predicates are new, so no answer changes.
pub fn seeds(terms: &mut Terms, task: &Task) -> Vec<TermId> {
    let mut seeds = Vec::new();
    for array in task.functions.iter().map(|function| function.item) {
        let cell_function = task.cell_function(terms, terms.symbol(array).result);
        let Some(cell_function) = cell_function.filter(|_| terms.symbol(array).parameters.is_empty()) else { continue };
        let shown = terms.declare("shown", vec![terms.symbol(cell_function).result], SortId::BOOL);
        for index in 0..SEEDED_CELLS {
            let arguments = [terms.build(Op::Apply(array), &[]), terms.integer(index)];
            let cell = terms.build(Op::Apply(cell_function), &arguments);
            seeds.push(terms.build(Op::Apply(shown), &[cell]));
        }
    }
    seeds
}

/// The reply to `get-model`, if the last query has a model or a plausible candidate for one.
pub fn model(session: &mut Session, task: &Task) -> Option<String> {
    let answer = session.answer().filter(|&answer| answer != Answer::Unsat)?;
    let symbols = session.declared();
    let mut writer =
        Writer { solver: session.solver(), task, parts: 0, variables: Vec::new(), heads: HashSet::default() };
    if answer != Answer::Sat && writer.breaks_plain_assertion() {
        return None;
    }
    let definitions: Vec<_> =
        symbols.into_iter().filter_map(|symbol| Some((symbol, writer.definition(symbol)?))).collect();
    // Why3 would take a constructor or an operator in a value for a call of the definition with its name.
    let kept = definitions.iter().filter(|(symbol, _)| !writer.heads.contains(&writer.name(*symbol)));
    let lines: String = kept.map(|(_, text)| format!("  {text}\n")).collect();
    // Why3 fails on an empty model.
    (!lines.is_empty()).then(|| format!("(\n{lines})\n"))
}

struct Writer<'a> {
    solver: &'a mut Solver,
    task: &'a Task<'a>,
    /// How many parts the value in hand has so far.
    parts: usize,
    variables: Vec<TermId>,
    /// The names that the values apply.
    heads: HashSet<String>,
}

impl Writer<'_> {
    fn breaks_plain_assertion(&mut self) -> bool {
        let mut formulas = self.task.assertions.iter().map(|assertion| assertion.item);
        formulas.any(|it| self.solver.terms.binder_height(it) == 0 && self.solver.value(it) == Ok(TermId::FALSE))
    }

    fn name(&self, symbol: SymbolId) -> String {
        print::symbol(&self.solver.terms.symbol(symbol).name).into_owned()
    }

    fn source_name(&self, symbol: SymbolId) -> String {
        self.task.source_name(symbol).map_or_else(|| self.name(symbol), str::to_owned)
    }

    fn call(&mut self, head: &str, arguments: &[String]) -> String {
        self.heads.insert(head.to_owned());
        format!("({head}{})", arguments.iter().flat_map(|argument| [" ", argument]).collect::<String>())
    }

    /// Why3 prints constants, and looks into an abstract value by the functions of one argument.
    fn definition(&mut self, symbol: SymbolId) -> Option<String> {
        self.parts = 0;
        self.variables.clear();
        let (parameters, body) = match self.solver.terms.symbol(symbol).parameters[..] {
            [] => {
                let (_, value) = self.solver.interpretation(symbol).ok()?;
                // That `Nil` is `Nil` is no news.
                (String::new(), self.value(value).filter(|text| *text != format!("({})", self.source_name(symbol)))?)
            }
            [sort] if is_users_sort(&self.solver.terms, sort) => {
                let (_, body) = self.solver.interpretation(symbol).ok()?;
                (format!("(x!0 {})", print::sort(&self.solver.terms, sort)), self.cases(body)?)
            }
            _ => return None,
        };
        let sort = print::sort(&self.solver.terms, self.solver.terms.symbol(symbol).result);
        Some(format!("(define-fun {} ({parameters}) {sort} {body})", self.name(symbol)))
    }

    /// The body of a function on a declared sort.
    fn cases(&mut self, body: TermId) -> Option<String> {
        let terms = &self.solver.terms;
        let (Op::Ite, &[test, then, otherwise]) = (terms.op(body), terms.arguments(body)) else {
            return self.value(body);
        };
        let element = terms.orientations(test).find_map(|(_, element)| prover_variable(terms, element))?;
        Some(format!("(ite (= x!0 {element}) {} {})", self.value(then)?, with_stack(|| self.cases(otherwise))?))
    }

    fn evaluate(&mut self, term: TermId) -> Option<String> {
        let value = self.solver.value(term).ok()?;
        with_stack(|| self.value(value))
    }

    fn value(&mut self, value: TermId) -> Option<String> {
        self.parts += 1;
        let terms = &mut self.solver.terms;
        let op = terms.op(value);
        let arguments = terms.argument_list(value);
        let head = print::head(terms, value).into_owned();
        match op {
            _ if self.parts > MOST_PARTS => return None,
            Op::Abstract => return self.element(value),
            Op::Variable(_) => return Some(self.variable(value)),
            Op::SetEmpty => return Some(self.call("empty", &[])),
            Op::SetRange => {
                let end = terms.integer(terms.as_number(arguments[1])? + Number::ONE);
                let ends = [arguments[0], end].map(|end| print::term(terms, end));
                return Some(self.call("interval", &ends));
            }
            Op::Construct(position) if arguments.is_empty() && !terms.sorts[terms.sort(value)].arguments.is_empty() => {
                let name = terms.sorts[terms.sort(value)].constructors[position as usize].name.clone();
                return Some(self.call(&name, &[]));
            }
            _ if arguments.is_empty() => return Some(head),
            _ => {}
        }
        let mut parts: Vec<String> =
            arguments.iter().map(|&part| with_stack(|| self.value(part))).collect::<Option<_>>()?;
        Some(match op {
            Op::SetInsert => {
                let set = parts.pop()?;
                parts.into_iter().rfold(set, |set, member| self.call("add", &[member, set]))
            }
            Op::SetUnion => parts.into_iter().reduce(|union, set| self.call("union", &[union, set]))?,
            Op::Lambda => self.call("fun", &parts),
            // These names keep Why3 from evaluating the body of a function.
            Op::Ite => self.call("if", &parts),
            Op::Equal => self.call("==", &parts),
            _ => self.call(head.strip_prefix("set.").unwrap_or(&head), &parts),
        })
    }

    fn variable(&mut self, variable: TermId) -> String {
        if !self.variables.contains(&variable) {
            self.variables.push(variable);
        }
        format!("(x{})", self.variables.iter().take_while(|&&known| known != variable).count())
    }

    fn element(&mut self, element: TermId) -> Option<String> {
        let terms = &self.solver.terms;
        let sort = terms.sort(element);
        if terms.sorts[sort].arguments.is_empty() {
            // Why3 finds the fields of a record by itself, if its type has no parameters.
            let constructed = if self.task.is_record(terms, sort) { None } else { self.constructed(element) };
            return constructed.or_else(|| prover_variable(&self.solver.terms, element));
        }
        match self.task.function(terms, "length", &[sort]) {
            Some(length) if terms.sorts[sort].name == "array" => self.array(element, length),
            _ => self.constructed(element),
        }
    }

    /// `(array length cells)`, or `(array length)` if the goal says nothing of the cells.
    fn array(&mut self, array: TermId, length: SymbolId) -> Option<String> {
        let length = self.solver.terms.build(Op::Apply(length), &[array]);
        let length = self.solver.value(length).ok()?;
        let mut parts = vec![self.value(length)?];
        let terms = &mut self.solver.terms;
        let sort = terms.sort(array);
        let cells = match (self.task.function(terms, "elts", &[sort]), self.task.cell_function(terms, sort)) {
            (Some(cells), _) => terms.build(Op::Apply(cells), &[array]),
            (_, Some(cell)) => terms.lambda(SortId::INT, |terms, index| terms.build(Op::Apply(cell), &[array, index])),
            _ => return Some(self.call("array", &parts)),
        };
        parts.push(match (terms.as_number(length)?.to_usize(), terms.kind(cells)) {
            (Some(count @ ..=MOST_CELLS), SortKind::Array(SortId::INT, _)) => self.cells(cells, count)?,
            _ => self.evaluate(cells)?,
        });
        Some(self.call("array", &parts))
    }

    /// The first `count` cells, of which the first is in the outermost `store`, since Why3 prints that first.
    fn cells(&mut self, cells: TermId, count: usize) -> Option<String> {
        let blank = format!("((as const (Array Int Int)) {})", self.call("any", &[]));
        (0..count).try_rfold(blank, |listed, index| {
            let key = self.solver.terms.integer(index);
            let cell = self.solver.terms.apply(cells, key);
            Some(format!("(store {listed} {index} {})", self.evaluate(cell)?))
        })
    }

    /// The case of the sort's inversion axiom that holds of `element`.
    fn constructed(&mut self, element: TermId) -> Option<String> {
        let cases = self.task.inversion(&mut self.solver.terms, element)?;
        let case = cases.into_iter().find(|&case| self.solver.value(case) == Ok(TermId::TRUE))?;
        let terms = &self.solver.terms;
        let (_, built) = terms.orientations(case).find(|sides| sides.0 == element)?;
        let Op::Apply(constructor) = terms.op(built) else { return None };
        let fields = terms.argument_list(built).into_iter().map(|field| self.evaluate(field));
        let fields: Vec<String> = fields.collect::<Option<_>>()?;
        Some(self.call(&self.source_name(constructor), &fields))
    }
}

/// An element of a declared sort under Z3's name, from which Why3 takes its sort.
fn prover_variable(terms: &Terms, element: TermId) -> Option<String> {
    let (Op::Abstract, &[number]) = (terms.op(element), terms.arguments(element)) else { return None };
    Some(format!("{}!val!{}", terms.sorts[terms.sort(element)].name, terms.as_number(number)?))
}
