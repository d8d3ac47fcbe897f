//! Syntax trees to commands over sorted terms.
//!
//! Invariant: every term that leaves here is well sorted and closed, and a command that fails
//! leaves the names and the terms as they were.

mod annotations;
mod apply;
mod closures;
mod collections;
mod comprehensions;
mod declare;
mod derived;
mod families;
mod fit;
mod generic;
mod lists;
mod losses;
mod names;
mod objectives;
mod operators;
mod overloads;
mod powers;
mod rules;
mod set_notation;
mod sorts;
mod subsets;
mod terms;
mod words;

pub use families::{LARGEST_SORT, flaw};
pub use operators::Operator;
pub use sorts::BUILT_IN as BUILT_IN_SORTS;

use super::error::{Error, Result, counted};
use super::statement::{Command, Rejected, Statement};
use super::syntax::{self, Control, Kind, Malformed, NodeId, TokenId, Tree};
use crate::base::collections::HashMap;
use crate::base::limits::{Budget, Reason, enforce_after};
use crate::logic::term::{SortId, SymbolId, TermId, Terms};
use families::{Families, FamilyId};
use names::Names;
use set_notation::SetNotation;
use std::rc::Rc;
use std::sync::Arc;

/// A command may take this many steps, and so many for each of its tokens, before the clock counts. So a stall of
/// the machine loses no ordinary command.
const FREE_STEPS: usize = 2_000;
const FREE_STEPS_PER_TOKEN: usize = 100;

/// What the name of a function or a constant means.
#[derive(Clone)]
enum Meaning {
    Declared(SymbolId),
    Recursive(SymbolId),
    /// Parameters and a body.
    Defined(Arc<[TermId]>, TermId),
    /// A term that `:named` names.
    Named(TermId),
    Member(Member),
    /// A declaration or a definition with sort parameters.
    Generic(Arc<generic::Generic>),
    /// Several of the others, which the sorts tell apart.
    Overloaded(Arc<[Meaning]>),
}

/// A constructor, or one of its selectors.
#[derive(Clone, Copy)]
struct Member {
    family: FamilyId,
    constructor: u32,
    field: Option<u32>,
}

#[derive(Clone, Copy)]
enum SortMeaning {
    Family(FamilyId),
    /// An arity and a template.
    Defined(usize, SortId),
    /// A name of `declare-sort-parameter`, with the sort that stands for it.
    Parameter(SortId),
}

/// The names in scope, and the options that bear on them.
#[derive(Default)]
pub struct Environment {
    functions: Names<Meaning>,
    sorts: Names<SortMeaning>,
    families: Families,
    generics: generic::Generics,
    /// The strict part of each built-in order, under its kind, its index and its sort.
    orders: Names<SymbolId>,
    /// The transitive closure of each predicate that has one.
    closures: Names<closures::Closure>,
    /// The sort of each name of `declare-var`.
    rule_variables: Names<SortId>,
    /// Whether the logic is `HORN`, or the script has a rule.
    pub has_clauses: bool,
    pub set_notation: SetNotation,
    /// Whether an assertion must mean the same under a negation, so that it can bring no laws of fresh symbols.
    pub spells_closures: bool,
    depth: u64,
    has_real_numerals: bool,
    has_global_declarations: bool,
}

impl Environment {
    pub fn statement(
        &mut self,
        parsed: std::result::Result<Tree, Malformed>,
        terms: &mut Terms,
        budget: &Rc<Budget>,
    ) -> std::result::Result<Statement, Rejected> {
        let tree = match parsed {
            Ok(tree) => tree,
            Err(Malformed { error, tokens }) => return Err(self.rejection(error, &tokens)),
        };
        let mut outcome = self.attempt(&tree, terms, budget, self.has_real_numerals);
        // A logic never narrows what is understood, so its numerals are reals only where that fits.
        if outcome.is_err() && self.has_real_numerals {
            outcome = self.attempt(&tree, terms, budget, false);
        }
        match outcome {
            Ok(command) => {
                Ok(Statement { command, has_array_sets: self.set_notation.misreads_arrays(), tokens: tree.tokens })
            }
            Err(error) => Err(self.rejection(error, &tree.tokens)),
        }
    }

    fn attempt(
        &mut self,
        tree: &Tree,
        terms: &mut Terms,
        budget: &Rc<Budget>,
        has_real_numerals: bool,
    ) -> Result<Command> {
        let mark = terms.mark();
        let generics = self.generics.count();
        let functions = self.functions.count();
        let sorts = self.sorts.count();
        let orders = self.orders.count();
        let closures = self.closures.count();
        let of_finite_sets = self.set_notation.of_finite_sets;
        let free_steps = FREE_STEPS + FREE_STEPS_PER_TOKEN * tree.tokens.count();
        let outcome = enforce_after(free_steps, budget, || {
            Elaborator::new(tree, self, terms, has_real_numerals).closed_command()
        });
        let outcome = outcome.unwrap_or_else(|reason| {
            let limit = if reason == Reason::Memory { "memory" } else { "time" };
            Err(tree.tokens.error(TokenId::VERB, format!("this command expands past the {limit} limit")))
        });
        if outcome.is_err() {
            self.functions.truncate(functions);
            self.sorts.truncate(sorts);
            self.orders.truncate(orders);
            self.closures.truncate(closures);
            self.generics.truncate(generics);
            // A rejected command can show that sets are arrays, but not that they are finite.
            self.set_notation.of_finite_sets = of_finite_sets;
            self.families.abandon(&terms.sorts);
            terms.truncate(mark);
        }
        outcome
    }

    /// The symbols of `declare-fun` and `declare-const` that are in scope, oldest first.
    pub fn declared(&self, terms: &Terms) -> Vec<SymbolId> {
        let meanings = self.functions.iter().flat_map(|(_, meaning)| meaning.alternatives());
        let symbol = |meaning: &Meaning| if let Meaning::Declared(id) = meaning { Some(*id) } else { None };
        let mut symbols: Vec<SymbolId> = meanings.filter_map(symbol).chain(self.generics.instances(terms)).collect();
        symbols.sort_unstable();
        symbols
    }

    /// Whether an assertion with sort parameters is in scope. No model is checked against all its instances.
    pub fn has_generic_assertion(&self) -> bool {
        self.generics.has_assertion()
    }

    /// The terms that `:named` names, oldest first.
    pub fn named(&self) -> impl Iterator<Item = (&str, TermId)> {
        self.functions.iter().filter_map(|(name, meaning)| match meaning {
            Meaning::Named(term) => Some((name, *term)),
            _ => None,
        })
    }

    /// How many things the environment holds that are made of terms or sorts.
    pub fn name_count(&self) -> usize {
        let declared = self.functions.count() + self.sorts.count();
        declared
            + self.rule_variables.count()
            + self.orders.count()
            + self.closures.count()
            + self.generics.count().total()
    }

    /// How many scopes are open.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    pub fn has_global_declarations(&self) -> bool {
        self.has_global_declarations
    }

    /// How many scopes must stay open for a name that is bound now to last.
    pub fn binding_depth(&self) -> u64 {
        if self.has_global_declarations { 0 } else { self.depth }
    }

    /// A `pop` has freed the sorts from `first` on, to which no name in scope leads.
    pub fn forget_sorts(&mut self, first: SortId) {
        self.families.forget_sorts(first);
        self.generics.forget_sorts(first);
    }

    fn leave(&mut self, depth: u64) {
        self.depth = depth;
        self.families.leave(depth);
        self.functions.leave(depth);
        self.sorts.leave(depth);
        self.rule_variables.leave(depth);
        self.orders.leave(depth);
        self.closures.leave(depth);
        self.generics.leave(depth);
        self.set_notation.leave(depth);
    }
}

/// The work on one command.
struct Elaborator<'a> {
    tree: &'a Tree,
    environment: &'a mut Environment,
    terms: &'a mut Terms,
    /// What binders give to each name, innermost last.
    locals: HashMap<&'a str, smallvec::SmallVec<[TermId; 2]>>,
    /// The names that binders have bound, innermost last.
    bound: Vec<&'a str>,
    /// How many terms there were before the command.
    first_term: usize,
    has_real_numerals: bool,
}

impl<'a> Elaborator<'a> {
    fn new(tree: &'a Tree, environment: &'a mut Environment, terms: &'a mut Terms, has_real_numerals: bool) -> Self {
        let first_term = terms.count();
        Elaborator {
            tree,
            environment,
            terms,
            locals: HashMap::default(),
            bound: Vec::new(),
            first_term,
            has_real_numerals,
        }
    }

    fn closed_command(&mut self) -> Result<Command> {
        let mut command = self.command()?;
        self.define_closures(&mut command);
        Ok(command)
    }

    fn command(&mut self) -> Result<Command> {
        use syntax::Command as Parsed;
        match &self.tree.command {
            Parsed::Assert(node) => {
                let name = self.attributes(*node, ":named").next().map(|named| self.text(self.given_name(named)));
                let formula = self.term_of_sort(*node, SortId::BOOL, "an assertion")?;
                Ok(if self.keep_if_generic(formula) {
                    Command::AssertGeneric
                } else {
                    Command::Assert(formula, name.map(str::to_owned))
                })
            }
            Parsed::Objective(node) => self.objective(*node),
            Parsed::Soft { formula, weight, group } => self.soft(*formula, *weight, *group),
            Parsed::Query(nodes) => self.query(nodes),
            Parsed::DeclareFunction(name, parameters, result) => {
                self.declare_function(*name, parameters, Some(*result))
            }
            Parsed::DeclareRelation(name, parameters) => self.declare_function(*name, parameters, None),
            Parsed::DeclareVariable(name, sort) => self.declare_variable(*name, *sort),
            Parsed::Rule(node) => self.rule(*node),
            Parsed::Reach(node) => self.reachability(*node),
            Parsed::DeclareSort(name, arity) => self.declare_sort(*name, *arity),
            Parsed::DeclareDatatypes(group) => self.declare_datatypes(group, false),
            Parsed::DeclareOldDatatypes(group) => self.declare_datatypes(group, true),
            Parsed::DeclareSortParameter(name) => self.declare_sort_parameter(*name),
            Parsed::DefineSort(name, parameters, body) => self.define_sort(*name, parameters, *body),
            Parsed::Define(function) => self.define_function(function),
            Parsed::DefineRecursive(group) => self.define_recursive(group),
            Parsed::SetLogic(name) => {
                let has = |part| self.text(*name).contains(part);
                self.environment.has_real_numerals = has("LRA") || has("NRA") || has("RDL");
                self.environment.has_clauses = self.text(*name) == "HORN";
                Ok(Command::SetLogic)
            }
            Parsed::Push(levels) => self.push(*levels),
            Parsed::Pop(levels) => self.pop(*levels),
            Parsed::Control(control) => self.control(*control).map(|()| Command::Control(*control)),
        }
    }

    fn query(&mut self, nodes: &[NodeId]) -> Result<Command> {
        match self.text(TokenId::VERB) {
            "get-value" => {
                nodes.iter().map(|&node| self.term_or_function(node)).collect::<Result<_>>().map(Command::GetValue)
            }
            "eval" => self.term_or_function(nodes[0]).map(Command::Evaluate),
            "block-model-values" => {
                nodes.iter().map(|&node| self.term(node)).collect::<Result<_>>().map(Command::BlockValues)
            }
            _ => {
                let assumptions = nodes.iter().map(|&node| self.term_of_sort(node, SortId::BOOL, "an assumption"));
                let assumptions: Vec<TermId> = assumptions.collect::<Result<_>>()?;
                Ok(Command::Check([assumptions, self.generic_instances()?].concat()))
            }
        }
    }

    fn push(&mut self, token: TokenId) -> Result<Command> {
        let levels = self.count(token, 1)?;
        let depth = self.environment.depth.checked_add(levels);
        self.environment.depth = depth.ok_or_else(|| self.error(token, "too many scopes"))?;
        Ok(Command::Push(levels))
    }

    fn pop(&mut self, token: TokenId) -> Result<Command> {
        let levels = self.count(token, 1)?;
        let open = self.environment.depth;
        let cause = || format!("cannot pop {} with {open} open", counted(levels, "scope"));
        self.environment.leave(open.checked_sub(levels).ok_or_else(|| self.error(token, cause()))?);
        Ok(Command::Pop(levels))
    }

    fn control(&mut self, control: Control) -> Result<()> {
        match control {
            Control::Reset => {
                *self.environment =
                    Environment { spells_closures: self.environment.spells_closures, ..Environment::default() }
            }
            Control::ResetAssertions if self.environment.has_global_declarations => {
                self.environment.depth = 0;
                self.environment.generics.drop_assertions();
                self.environment.set_notation.of_finite_sets = None;
            }
            Control::ResetAssertions => {
                let Environment { has_real_numerals, has_clauses, spells_closures, .. } = *self.environment;
                *self.environment =
                    Environment { has_real_numerals, has_clauses, spells_closures, ..Environment::default() };
            }
            Control::SetOption(keyword) if matches!(self.text(keyword), ":global-declarations" | ":global-decls") => {
                let value = self.tree.tokens.truth(keyword)?;
                if self.environment.depth > 0 && value != self.environment.has_global_declarations {
                    return Err(self.error(keyword, "this option cannot change while a scope is open"));
                }
                self.environment.has_global_declarations = value;
            }
            _ => {}
        }
        Ok(())
    }

    /// The value of a numeral, or `default` where the script leaves it out.
    fn count<T: std::str::FromStr>(&self, token: TokenId, default: T) -> Result<T> {
        match self.tree.tokens.kind(token) {
            Kind::Close => Ok(default),
            Kind::Numeral => self.text(token).parse().map_err(|_| self.error(token, "this number is too large")),
            _ => Err(self.error(token, format!("expected a numeral, found {}", self.text(token)))),
        }
    }

    /// Applies the limit on numerals to one that is part of a symbol, as in `bv5` and `@U_5`.
    fn check_digits(&self, token: TokenId) -> Result<()> {
        syntax::check_digits(self.text(token)).map_err(|cause| self.error(token, cause))
    }

    fn note_built_in(&mut self, name: &str) {
        self.environment.set_notation.note_name(name, self.environment.depth);
    }

    fn note_set_as_array(&mut self) {
        let depth = self.environment.binding_depth();
        self.environment.set_notation.note_array_operator(depth);
    }

    fn text(&self, token: TokenId) -> &'a str {
        self.tree.tokens.text(token)
    }

    fn error(&self, token: TokenId, cause: impl Into<String>) -> Error {
        self.tree.tokens.error(token, cause)
    }

    fn show(&self, sort: SortId) -> String {
        super::print::sort(self.terms, sort)
    }
}
