//! Proof obligations, whatever the language that they come from.
//!
//! Invariant: a context comes after its parent, and every term is in the component's store.

use crate::base::limits::{Budget, Reason};
use crate::logic::term::{TermId, Terms};
use crate::solver::Solver;
use std::rc::Rc;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

/// The obligations of one file.
#[derive(Default)]
pub struct Component {
    pub name: String,
    pub terms: Store,
    pub contexts: Vec<Context>,
    pub obligations: Vec<Obligation>,
    /// What is amiss, but stops no proof.
    pub warnings: Vec<String>,
    pub proviso: Option<Proviso>,
    pub special_cases: Vec<SpecialCase>,
    /// Of a machine whose runs can be searched: its parameters and its state before a step, and its steps.
    pub state: Vec<Variable>,
    pub transitions: Vec<Transition>,
}

/// An operation, or the making of an initial state.
pub struct Transition {
    pub name: String,
    /// The hypotheses that say that it is taken.
    pub context: usize,
    pub is_initial: bool,
    /// What it makes of each variable of the component's `state`.
    pub after: Vec<TermId>,
    /// What a run shows of it.
    pub shown: Vec<Variable>,
}

/// The same obligations in a special case, which is made when it is first needed. Its counterexamples count, but no proof does.
pub type SpecialCase = LazyLock<Option<Box<Component>>, Box<dyn FnOnce() -> Option<Box<Component>> + Send>>;

/// Terms of which each thread takes a copy.
#[derive(Default)]
pub struct Store(Mutex<Terms>);

impl Store {
    pub fn new(terms: Terms) -> Store {
        Store(Mutex::new(terms))
    }

    pub fn copy(&self) -> Terms {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// A formula that a counterexample must satisfy, and that a proof may not use.
pub struct Proviso {
    pub formula: TermId,
    /// Why an obligation stays open if all its counterexamples break the formula.
    pub reason: &'static str,
}

/// Hypotheses, which add to those of the parent.
pub struct Context {
    pub parent: Option<usize>,
    pub hypotheses: Vec<Statement>,
}

#[derive(Clone)]
pub struct Statement {
    /// As the user wrote or named it.
    pub text: String,
    pub formula: TermId,
    /// What else may be assumed with it. A counterexample must satisfy that, and few proofs need it.
    pub provision: TermId,
    /// The terms that rest on it, so that a proof which has one of their symbols may be using it.
    pub shaped: Vec<TermId>,
}

impl Statement {
    pub fn new(text: String, formula: TermId) -> Statement {
        Statement { text, formula, provision: TermId::TRUE, shaped: Vec::new() }
    }
}

#[derive(Default)]
pub struct Obligation {
    pub name: String,
    /// Its operation and its invariant, if it has a cell in their table.
    pub cell: Option<(String, String)>,
    pub context: usize,
    /// What the hypotheses must imply.
    pub goal: Option<Goal>,
    /// If the hypotheses must have a solution: what it means that they have none.
    pub if_unsatisfiable: Option<String>,
    /// The special case in which it may have a counterexample that no model of ours can show otherwise.
    pub special_case: Option<usize>,
    /// What the user's own tool has recorded of it.
    pub record: Option<&'static str>,
}

pub struct Goal {
    pub formula: TermId,
    /// As of a hypothesis.
    pub provision: TermId,
    /// Formulas that the goal implies. The first that a counterexample makes false is the one to blame.
    pub conjuncts: Vec<Statement>,
    /// What a counterexample shows.
    pub variables: Vec<Variable>,
}

/// The part that a variable plays in a counterexample.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Parameter,
    /// Of an obligation that is about one state.
    State,
    Before,
    Input,
    After,
    Output,
    /// A variable of the formula itself.
    Witness,
}

impl Role {
    pub fn heading(self) -> &'static str {
        match self {
            Role::Parameter => "parameters",
            Role::State => "state",
            Role::Before => "before",
            Role::Input => "inputs",
            Role::After => "after",
            Role::Output => "outputs",
            Role::Witness => "where",
        }
    }
}

/// Writes a value in the user's notation.
pub type Notation = Arc<dyn Fn(&mut Solver, TermId) -> Result<String, Reason> + Send + Sync>;

#[derive(Clone)]
pub struct Variable {
    pub role: Role,
    pub name: String,
    pub term: TermId,
    pub notation: Notation,
}

impl Variable {
    /// Its value in the solver's model, as the user would write it.
    pub fn value(&self, solver: &mut Solver) -> Result<String, Reason> {
        let budget = Rc::new(Budget::start(&solver.options.limits));
        let value = solver.value(self.term)?;
        solver.limited(&budget, |solver| (self.notation)(solver, value))
    }
}

impl Component {
    pub fn context(&mut self, parent: Option<usize>, hypotheses: Vec<Statement>) -> usize {
        self.contexts.push(Context { parent, hypotheses });
        self.contexts.len() - 1
    }
}

/// A context and those above it, from the root down.
pub fn lineage(contexts: &[Context], context: usize) -> Vec<usize> {
    let mut lineage: Vec<usize> = std::iter::successors(Some(context), |&it| contexts[it].parent).collect();
    lineage.reverse();
    lineage
}
