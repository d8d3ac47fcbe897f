//! Calls of built-in predicates.
//!
//! Invariant: once restrictions are settled, the class of each argument holds the shape that its
//! predicate asks for.

use super::Expander;
use crate::languages::setlog::Result;
use crate::languages::setlog::goal::{Form, Formula, FormulaId, Row, ValueId};
use crate::languages::setlog::kinds::Kind;
use crate::languages::setlog::predicates::{self, Literal, Meaning, Predicate, SET, Shape};
use crate::languages::setlog::syntax::Node;

/// The predicates of {log} that are left out, by what they are about.
const LACKING: [(&str, &[&str]); 5] = [
    ("negation as failure is", &["naf"]),
    ("control of the search is", &["call", "solve", "labeling", "prolog_call", "forall"]),
    ("type declarations are", &["dec", "def_type", "dec_p_type", "type_check"]),
    ("powersets and unions of families are", &["bun", "pow"]),
    ("loading a file within a goal is", &["consult", "add_lib"]),
];

/// A `dres` or a `dares`. The paper also applies them to one key, so its first argument waits until
/// the rest of the goal has shown whether it is a key or a set of keys.
pub struct Restriction {
    atom: FormulaId,
    row: Row,
}

fn is_restriction(predicate: &Predicate) -> bool {
    ["dres", "dares"].contains(&predicate.name)
}

impl Expander<'_> {
    pub(super) fn built_in(&mut self, node: &Node, name: &str, is_affirmed: bool) -> Result<FormulaId> {
        let found = predicates::named(name).find(|(predicate, _)| predicate.shapes.len() == node.children.len());
        let Some((predicate, affirms)) = found else { return Err(node.mistake(self.why_unknown(node, name))) };
        let mut arguments = Vec::new();
        for (&argument, &shape) in node.children.iter().zip(predicate.shapes) {
            let may_be_key = is_restriction(predicate) && arguments.is_empty();
            arguments.push(if may_be_key { self.value(argument)? } else { self.argument(argument, shape)? });
        }
        Ok(self.atom(Literal { predicate, is_n_form: !affirms, is_negated: !is_affirmed }, arguments))
    }

    pub(super) fn atom(&mut self, literal: Literal, arguments: Vec<ValueId>) -> FormulaId {
        let predicate = literal.predicate;
        let mut row = Row::default();
        for (&argument, &shape) in arguments.iter().zip(predicate.shapes).skip(is_restriction(predicate).into()) {
            self.goal.require(self.goal.values[argument].class, shape, &mut row);
        }
        let may_need_to_fail = !literal.is_affirmed() || self.is_failure_observed;
        if let (Meaning::Is(kind), Some(class)) = (&predicate.meaning, row[0]) {
            self.goal.classes.include(class, kind.clone());
            if may_need_to_fail {
                self.goal.classes.include(class, Kind::Other);
            }
        }
        if may_need_to_fail {
            let tested = (0..arguments.len()).filter(|&position| literal.tests_relation(position));
            self.tested_relations.extend(tested.map(|position| arguments[position]));
        }
        let atom = self.goal.formula(Formula::Atom { literal, arguments });
        if is_restriction(predicate) {
            self.restrictions.push(Restriction { atom, row });
        }
        atom
    }

    pub(super) fn settle_restrictions(&mut self) {
        for Restriction { atom, mut row } in std::mem::take(&mut self.restrictions) {
            let Formula::Atom { arguments, .. } = &self.goal.formulas[atom] else { continue };
            let mut keys = arguments[0];
            if self.goal.classes.is_key(self.goal.values[keys].class, row[0]) {
                keys = self.goal.value(Form::Set, vec![keys]);
            }
            self.goal.require(self.goal.values[keys].class, SET, &mut row);
            if let Formula::Atom { arguments, .. } = &mut self.goal.formulas[atom] {
                arguments[0] = keys;
            }
        }
    }

    fn why_unknown(&self, node: &Node, name: &str) -> String {
        let defined = self.clauses.keys().filter(|key| key.0 == name).map(|key| key.1);
        let mut counts: Vec<usize> = predicates::named(name).map(|found| found.0.shapes.len()).chain(defined).collect();
        counts.sort_unstable();
        let (counts, given) = (counts.iter().map(usize::to_string).collect::<Vec<_>>(), node.children.len());
        match LACKING.iter().find(|(_, names)| names.contains(&name)) {
            _ if !counts.is_empty() => format!("{name} takes {} arguments, not {given}", counts.join(" or ")),
            Some((subject, _)) => format!("{subject} not supported: {name}"),
            None if ["+", "-", "*", "div", "mod", "int"].contains(&name) => "expected a formula, found a term".into(),
            None => format!("unknown predicate {name}/{given} (a fact is defined as {name}(...) :- true.)"),
        }
    }
}

/// What a term must be to have `shape`, if that rules out a term of this form.
pub fn misfit(form: &Form, shape: Shape) -> Option<&'static str> {
    match (shape, form) {
        (_, Form::Variable) | (Shape::Any(_) | Shape::Pair(..), _) => None,
        (Shape::Integer, Form::Number(_) | Form::Arithmetic(_)) => None,
        (Shape::Integer, _) => Some("an integer"),
        (Shape::Set(_), Form::Set | Form::SetWithRest | Form::Interval | Form::Product | Form::Intensional(_)) => None,
        (Shape::Set(_), _) => Some("a set"),
    }
}
