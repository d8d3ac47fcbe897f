//! The clauses that the engines see. Predicates that cannot matter are sliced away, and those on no loop of their own are
//! inlined.
//!
//! Invariant: each rule is a derivation from the user's clauses, which its steps spell out.

use super::clauses::{Atom, Clause, ERROR, System, variables_of};
use super::workspace::Workspace;
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, TermId, TermList};

/// Where an atom in the body of a step comes from.
#[derive(Clone, Copy)]
pub enum Premise {
    /// The head of an earlier step.
    Step(usize),
    /// An atom of the rule's body.
    Body(usize),
}

/// An instance of one of the user's clauses.
#[derive(Clone)]
pub struct Step {
    pub clause: usize,
    /// For each of its variables, a term in those of the rule.
    pub values: Vec<TermId>,
    pub premises: Vec<Premise>,
}

/// A clause whose terms are lowered, and whose body has a variable of its own for each argument.
#[derive(Clone)]
pub struct Rule {
    pub clause: Clause,
    /// The last one has the rule's head.
    pub steps: Vec<Step>,
    pub repetition: Option<Repetition>,
}

/// That the steps of a rule are those of one turn of a loop.
#[derive(Clone)]
pub struct Repetition {
    pub count: TermId,
    /// The state after one turn.
    pub next: TermList,
}

/// What became of a predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Kept,
    /// It is never derived, or else no query depends on it.
    Sliced(bool),
    Inlined,
}

#[derive(Clone)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub fates: Vec<Fate>,
}

impl Rule {
    fn terms_mut(&mut self) -> impl Iterator<Item = &mut TermId> {
        let Clause { body, head, .. } = &mut self.clause;
        let arguments = body.iter_mut().chain([head]).flat_map(|atom| atom.arguments.iter_mut());
        let repeated = self.repetition.iter_mut().flat_map(|it| it.next.iter_mut().chain([&mut it.count]));
        arguments.chain(self.steps.iter_mut().flat_map(|step| &mut step.values)).chain(repeated)
    }

    fn of(workspace: &mut Workspace, clause: &Clause, position: usize) -> Rule {
        let premises = (0..clause.body.len()).map(Premise::Body).collect();
        let step = Step { clause: position, values: clause.variables(workspace.terms), premises };
        let mut rule = Rule { clause: clause.clone(), steps: vec![step], repetition: None };
        rule.terms_mut().for_each(|term| *term = workspace.lower(*term));
        let mut conjuncts = vec![workspace.lower(clause.constraint)];
        let mut seen = HashSet::default();
        for argument in rule.clause.body.iter_mut().flat_map(|atom| &mut atom.arguments) {
            if !matches!(workspace.terms.op(*argument), Op::Variable(_)) || !seen.insert(*argument) {
                let name = workspace.fresh_copies(&[*argument]);
                conjuncts.extend(workspace.equalities(&name, &[std::mem::replace(argument, name[0])]));
            }
        }
        rule.clause.constraint = workspace.and(&conjuncts);
        rule.simplified(workspace)
    }

    fn simplified(mut self, workspace: &mut Workspace) -> Rule {
        let kept: HashSet<TermId> = self.clause.body.iter().flat_map(|atom| atom.arguments.iter().copied()).collect();
        let mut others: Vec<TermId> = self.terms_mut().map(|term| *term).collect();
        let conjuncts = workspace.without_solved(self.clause.constraint, &mut others, &|it| kept.contains(&it));
        self.terms_mut().zip(others).for_each(|(term, new)| *term = new);
        self.clause.constraint = workspace.and(&conjuncts);
        self
    }

    /// The same rule in new variables.
    pub fn renamed(&self, workspace: &mut Workspace) -> Rule {
        let mut rule = self.clone();
        let mut all: Vec<TermId> = rule.terms_mut().map(|term| *term).collect();
        all.push(rule.clause.constraint);
        let old = variables_of(workspace.terms, &all);
        let new = workspace.fresh_copies(&old);
        rule.substitute(workspace, &old, &new);
        rule
    }

    /// Puts `arguments` in place of those of the body.
    pub fn take_arguments(&mut self, workspace: &mut Workspace, arguments: &[TermId]) {
        let own = Vec::from_iter(self.clause.body.iter().flat_map(|atom| atom.arguments.clone()));
        self.substitute(workspace, &own, arguments);
    }

    fn substitute(&mut self, workspace: &mut Workspace, variables: &[TermId], values: &[TermId]) {
        self.terms_mut().for_each(|term| *term = workspace.instantiate(*term, variables, values));
        self.clause.constraint = workspace.instantiate(self.clause.constraint, variables, values);
    }

    /// This rule, with the atom at `position` derived by `definition`.
    fn resolved(&self, workspace: &mut Workspace, position: usize, definition: &Rule) -> Rule {
        let Rule { clause: inner, mut steps, .. } = definition.renamed(workspace);
        let (inner_steps, inner_atoms) = (steps.len(), inner.body.len());
        for premise in steps.iter_mut().flat_map(|step| &mut step.premises) {
            if let Premise::Body(atom) = premise {
                *atom += position;
            }
        }
        steps.extend_from_slice(&self.steps);
        for premise in steps[inner_steps..].iter_mut().flat_map(|step| &mut step.premises) {
            *premise = match *premise {
                Premise::Step(step) => Premise::Step(step + inner_steps),
                Premise::Body(atom) if atom == position => Premise::Step(inner_steps - 1),
                Premise::Body(atom) => Premise::Body(if atom < position { atom } else { atom + inner_atoms - 1 }),
            };
        }
        let mut body = self.clause.body.clone();
        let replaced: Vec<Atom> = body.splice(position..=position, inner.body).collect();
        let links = workspace.equalities(&replaced[0].arguments, &inner.head.arguments);
        let constraint = workspace.and(&[&links[..], &[self.clause.constraint, inner.constraint]].concat());
        Rule { clause: Clause { body, constraint, head: self.clause.head.clone() }, steps, repetition: None }
            .simplified(workspace)
    }

    fn position_of(&self, predicate: usize) -> Option<usize> {
        self.clause.body.iter().position(|atom| atom.predicate == predicate)
    }
}

impl Rules {
    pub fn of(workspace: &mut Workspace, system: &System) -> Rules {
        let fates = sliced(system);
        let is_kept =
            |clause: &Clause| clause.body.iter().chain([&clause.head]).all(|it| fates[it.predicate] == Fate::Kept);
        let kept = system.clauses.iter().enumerate().filter(|(_, clause)| is_kept(clause));
        let rules = kept.map(|(position, clause)| Rule::of(workspace, clause, position)).collect();
        let mut rules = Rules { rules, fates };
        rules.rules.retain(|rule| rule.clause.constraint != TermId::FALSE);
        // A predicate with one definition and one use goes first, so that the head of a loop is what stays.
        for is_choosy in [true, false, false] {
            (1..system.predicates.len()).for_each(|predicate| rules.inline(workspace, predicate, is_choosy));
        }
        rules
    }

    /// Inlines a predicate, unless the rules would become more, or their bodies long.
    fn inline(&mut self, workspace: &mut Workspace, predicate: usize, is_choosy: bool) {
        let definitions = Vec::from_iter(self.rules.iter().filter(|rule| rule.clause.head.predicate == predicate));
        let users = Vec::from_iter(self.rules.iter().filter(|rule| rule.position_of(predicate).is_some()));
        let uses = users.iter().flat_map(|rule| &rule.clause.body).filter(|atom| atom.predicate == predicate).count();
        let longest =
            |rules: &[&Rule], length: fn(&Rule) -> usize| rules.iter().map(|&it| length(it)).max().unwrap_or(0);
        let [inner_atoms, outer_atoms] = [&definitions, &users].map(|rules| longest(rules, |it| it.clause.body.len()));
        let is_cheap = definitions.len() * uses <= definitions.len() + uses
            && (uses == users.len() || definitions.len() <= 1)
            && (uses <= 1 || (!is_choosy && longest(&definitions, |it| it.steps.len()) <= tuning().copied_steps))
            && (definitions.len() <= 1 || !is_choosy)
            && (inner_atoms <= 1 || inner_atoms + outer_atoms <= tuning().inlined_atoms);
        if self.fates[predicate] != Fate::Kept
            || !is_cheap
            || definitions.iter().any(|it| it.position_of(predicate).is_some())
        {
            return;
        }
        self.fates[predicate] = Fate::Inlined;
        let (definitions, mut pending): (Vec<Rule>, Vec<Rule>) =
            std::mem::take(&mut self.rules).into_iter().partition(|rule| rule.clause.head.predicate == predicate);
        pending.reverse();
        while let Some(rule) = pending.pop() {
            match rule.position_of(predicate) {
                _ if rule.clause.constraint == TermId::FALSE => {}
                Some(position) => pending
                    .extend(definitions.iter().map(|it| rule.resolved(workspace, position, it).renamed(workspace))),
                None => self.rules.push(rule),
            }
        }
    }

    /// For each predicate, the positions of the rules that have it as their head.
    pub fn definitions(&self) -> Vec<Vec<usize>> {
        let mut definitions = vec![Vec::new(); self.fates.len()];
        self.rules
            .iter()
            .enumerate()
            .for_each(|(position, rule)| definitions[rule.clause.head.predicate].push(position));
        definitions
    }

    /// For each predicate, the positions of the rules and of the atoms in their bodies that have it.
    pub fn uses(&self) -> Vec<Vec<(usize, usize)>> {
        let mut uses = vec![Vec::new(); self.fates.len()];
        for (position, rule) in self.rules.iter().enumerate() {
            rule.clause.body.iter().enumerate().for_each(|(at, atom)| uses[atom.predicate].push((position, at)));
        }
        uses
    }
}

fn sliced(system: &System) -> Vec<Fate> {
    let mut fates = vec![Fate::Sliced(false); system.predicates.len()];
    let mut users = vec![Vec::new(); fates.len()];
    let mut lacking = Vec::from_iter(system.clauses.iter().map(|clause| clause.body.len()));
    for (position, clause) in system.clauses.iter().enumerate() {
        clause.body.iter().for_each(|atom| users[atom.predicate].push(position));
    }
    let mut definitions = vec![Vec::new(); fates.len()];
    let mut ready = Vec::from_iter((0..lacking.len()).filter(|&clause| lacking[clause] == 0));
    while let Some(clause) = ready.pop() {
        let head = system.clauses[clause].head.predicate;
        definitions[head].push(clause);
        fates[head] = Fate::Sliced(true);
        for user in std::mem::take(&mut users[head]) {
            lacking[user] -= 1;
            ready.extend((lacking[user] == 0).then_some(user));
        }
    }
    let mut needed = vec![ERROR];
    while let Some(predicate) = needed.pop() {
        fates[predicate] = Fate::Kept;
        let bodies = std::mem::take(&mut definitions[predicate]).into_iter().flat_map(|it| &system.clauses[it].body);
        needed.extend(bodies.map(|atom| atom.predicate));
    }
    fates
}
