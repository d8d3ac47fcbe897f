//! Calls of built-in predicates.
//!
//! Invariant: once restrictions are settled, the class of each argument holds the shape that its
//! predicate asks for.

use super::Expander;
use crate::languages::setlog::Result;
use crate::languages::setlog::goal::{Form, Formula, FormulaId, Row, ValueId};
use crate::languages::setlog::kinds::Kind;
use crate::languages::setlog::predicates::{self, Literal, Meaning, Predicate, SET, Shape};
use crate::languages::setlog::syntax::{Head, Node, NodeId};

/// The predicates of {log} that are left out, by what they are about.
const LACKING: [(&str, &[&str]); 4] = [
    ("negation as failure is", &["naf"]),
    ("control of the search is", &["call", "solve", "labeling", "prolog_call"]),
    ("powersets and unions of families are", &["bun", "pow"]),
    ("loading a file within a goal is", &["consult", "add_lib"]),
];

/// A `dres` or a `dares`. The paper also applies them to one key, so its first argument waits until
/// the rest of the goal has shown whether it is a key or a set of keys.
pub struct Restriction {
    atom: FormulaId,
    row: Row,
    node: NodeId,
}

pub fn is_built_in(name: &str) -> bool {
    predicates::named(name).next().is_some() || ["nlet", "forall", "delay", "dec", "bool"].contains(&name)
}

fn is_restriction(predicate: &Predicate) -> bool {
    ["dres", "dares"].contains(&predicate.name)
}

impl Expander<'_> {
    pub(super) fn built_in(&mut self, id: NodeId, name: &str, is_affirmed: bool) -> Result<FormulaId> {
        let node = &self.nodes[id];
        let is_set = |term: &Node| matches!(term.head, Head::Set | Head::SetWithRest) || term.name() == Some("ris");
        // In {log}, `is` lists the members of a set. Here every value is listed.
        let name =
            if name == "is" && node.children.get(1).is_some_and(|&it| is_set(&self.nodes[it])) { "=" } else { name };
        let found = predicates::named(name).find(|(predicate, _)| predicate.shapes.len() == node.children.len());
        let Some((predicate, affirms)) = found else { return Err(node.mistake(self.why_unknown(node, name))) };
        let mut arguments = Vec::new();
        for (&argument, &shape) in node.children.iter().zip(predicate.shapes) {
            let may_be_key = is_restriction(predicate) && arguments.is_empty();
            arguments.push(if may_be_key { self.value(argument)? } else { self.argument(argument, shape)? });
        }
        let mut row = Row::default();
        for (position, &argument) in arguments.iter().enumerate().skip(usize::from(is_restriction(predicate))) {
            self.goal.require(self.goal.values[argument].class, predicate.shapes[position], &mut row);
            self.report_misfit(node.children[position], Some(id))?;
        }
        let atom =
            self.shaped_atom(Literal { predicate, is_n_form: !affirms, is_negated: !is_affirmed }, arguments, row);
        if is_restriction(predicate) {
            self.restrictions.push(Restriction { atom, row, node: id });
        }
        self.report_clash(id).map(|()| atom)
    }

    /// An atom that the user has not written.
    pub fn atom(&mut self, literal: Literal, arguments: Vec<ValueId>) -> FormulaId {
        let mut row = Row::default();
        for (&argument, &shape) in arguments.iter().zip(literal.predicate.shapes) {
            self.goal.require(self.goal.values[argument].class, shape, &mut row);
        }
        self.shaped_atom(literal, arguments, row)
    }

    fn shaped_atom(&mut self, literal: Literal, arguments: Vec<ValueId>, row: Row) -> FormulaId {
        let predicate = literal.predicate;
        let may_need_to_fail = !literal.is_affirmed() || self.is_failure_observed;
        if let (Meaning::Is(kind), Some(class)) = (&predicate.meaning, row[0]) {
            self.goal.classes.include(class, kind.clone());
            if may_need_to_fail && self.types.is_none() {
                self.goal.classes.include(class, Kind::Other);
            }
        }
        if may_need_to_fail {
            let tested = (0..arguments.len()).filter(|&position| literal.tests_relation(position));
            self.tested_relations.extend(tested.map(|position| arguments[position]));
        }
        self.goal.formula(Formula::Atom { literal, arguments })
    }

    pub(super) fn settle_restrictions(&mut self) -> Result<()> {
        for Restriction { atom, mut row, node } in std::mem::take(&mut self.restrictions) {
            let Formula::Atom { arguments, .. } = &self.goal.formulas[atom] else { continue };
            let mut keys = arguments[0];
            if self.types.is_none() && self.goal.classes.is_key(self.goal.values[keys].class, row[0]) {
                keys = self.goal.value(Form::Set, vec![keys]);
            }
            self.goal.require(self.goal.values[keys].class, SET, &mut row);
            self.report_misfit(self.nodes[node].children[0], Some(node))?;
            if let Formula::Atom { arguments, .. } = &mut self.goal.formulas[atom] {
                arguments[0] = keys;
            }
        }
        Ok(())
    }

    fn why_unknown(&self, node: &Node, name: &str) -> String {
        let defined = self.database.clauses.keys().filter(|key| key.0 == name).map(|key| key.1);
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
