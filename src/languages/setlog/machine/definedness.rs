//! Well-definedness: each `applyTo` that defines a local of a `foreach` has its argument in the function's domain.
//!
//! An application is reached under the conjuncts to its left, where the disjuncts to its left fail, and for a member of
//! each range around it. Those members and the locals around it become free variables of the condition.

use super::frames::{Frames, Slot};
use crate::base::collections::with_stack;
use crate::languages::obligations::Role;
use crate::languages::setlog::goal::{Form, Formula, FormulaId, ValueId};
use crate::languages::setlog::predicates::{self, HAS_KEY, Literal};

/// One way to apply a function outside its domain.
pub struct Fault {
    pub text: String,
    pub is_avoided: FormulaId,
    pub witnesses: Vec<Slot>,
}

struct Walk<'a, 'b> {
    frames: &'a mut Frames<'b>,
    /// What holds where the walk stands.
    path: Vec<FormulaId>,
    variables: Vec<ValueId>,
    /// The conjuncts that define the locals of the quantifiers met so far.
    defining: Vec<FormulaId>,
    faults: Vec<Fault>,
}

/// The faults of an axiom or an invariant, from left to right.
pub fn faults(frames: &mut Frames, property: FormulaId) -> Vec<Fault> {
    if frames.goal().definitions.is_empty() {
        return Vec::new();
    }
    let mut walk = Walk { frames, path: Vec::new(), variables: Vec::new(), defining: Vec::new(), faults: Vec::new() };
    walk.visit(property);
    walk.faults
}

impl Walk<'_, '_> {
    fn visit(&mut self, formula: FormulaId) {
        let (depth, known) = (self.path.len(), self.variables.len());
        let goal = self.frames.goal();
        match &goal.formulas[formula] {
            Formula::All(_) | Formula::Local(..) => {
                let (locals, conjuncts) = goal.conjuncts(formula);
                self.variables.extend(locals);
                for conjunct in conjuncts {
                    with_stack(|| self.visit(conjunct));
                    self.path.push(conjunct);
                }
            }
            Formula::Any(cases) => {
                for case in cases.clone() {
                    with_stack(|| self.visit(case));
                    self.path.push(self.frames.goal().formula(Formula::Not(case)));
                }
            }
            &Formula::Restricted { is_universal: true, pattern, domain, body, .. } => {
                self.defining.extend(goal.definitions.get(&body).into_iter().flat_map(|&it| goal.conjuncts(it).1));
                self.bind(pattern);
                let membership = predicates::named("in").map(|found| Literal::positive(found.0));
                self.path.extend(membership.map(|literal| self.frames.expander.atom(literal, vec![pattern, domain])));
                with_stack(|| self.visit(body));
            }
            Formula::Atom { literal, arguments } if self.defining.contains(&formula) => {
                let key = arguments.iter().copied().take(2).collect();
                if literal.is_affirmed() && literal.predicate.name == "applyTo" {
                    self.record(formula, key);
                }
            }
            _ => {}
        }
        self.path.truncate(depth);
        self.variables.truncate(known);
    }

    fn bind(&mut self, pattern: ValueId) {
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            let value = &self.frames.goal().values[part];
            pending.extend(value.arguments.iter().rev());
            self.variables.extend(matches!(value.form, Form::Variable).then_some(part));
        }
    }

    fn record(&mut self, application: FormulaId, function_and_key: Vec<ValueId>) {
        let lacks_key = Literal { is_n_form: true, ..Literal::positive(&HAS_KEY) };
        let outside = self.frames.expander.atom(lacks_key, function_and_key);
        let nodes = &self.frames.database.nodes;
        let goal = self.frames.goal();
        let fault = goal.formula(Formula::All([&self.path[..], &[outside]].concat()));
        let mentioned = goal.variables_in(fault);
        let witness = |&value: &ValueId| Slot {
            role: Role::Witness,
            name: goal.texts.get(&value).cloned().unwrap_or_default(),
            value,
        };
        let witnesses = self.variables.iter().filter(|value| mentioned.contains(*value)).map(witness).collect();
        let source = &goal.sources[&application];
        let text = format!("{} is outside the domain  (line {})", source.text, nodes[source.node].place.line);
        self.faults.push(Fault { text, is_avoided: goal.formula(Formula::Not(fault)), witnesses });
    }
}
