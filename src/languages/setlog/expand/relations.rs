//! Which sets must be able to hold something that is no pair.
//!
//! `npfun(F)` holds if F is no relation, so the members of F need a kind besides pairs. That makes their
//! sort a datatype, which is much harder on the solver. Most goals do without, because they force F to
//! be a relation, as `pfun(G) & un(G,{[X,Y]},F)` does. This module finds that by propagation.
//!
//! Invariant: a variable stays known only if the formula that binds it fails unless it is a relation.
//! To know too little costs time, and changes no answer.

use crate::base::collections::{HashSet, with_stack};
use crate::languages::setlog::goal::{Form, Formula, FormulaId, Goal, ValueId};
use crate::languages::setlog::kinds::Kind;
use crate::languages::setlog::predicates::{Meaning, Predicate};
use crate::logic::term::Op;

/// Limits the visits to formulas and values, whose number would otherwise be exponential in the nesting.
const STEPS_PER_PART: usize = 200;

/// Lets each of the `tested` sets hold members that are no pairs, unless the goal makes it a relation.
pub fn admit_non_pairs(goal: &mut Goal, root: FormulaId, tested: &[ValueId]) {
    if tested.is_empty() {
        return;
    }
    let steps_left = STEPS_PER_PART * (goal.formulas.len() + goal.values.len());
    let mut relations = Relations { goal, known: HashSet::default(), trail: Vec::new(), steps_left };
    relations.propagate(root);
    // A formula is made after its parts, so outer variables come first in this order.
    for formula in goal.formulas.iter().rev() {
        if let Formula::Local(locals, body) = formula {
            relations.propagate_to_locals(locals, *body);
        }
    }
    let open: Vec<ValueId> = tested.iter().copied().filter(|&set| !relations.contains(set)).collect();
    for set in open {
        let element = goal.element_class(goal.values[set].class);
        goal.classes.include(element, Kind::Other);
    }
}

/// The values that are known to be relations.
struct Relations<'a> {
    goal: &'a Goal,
    known: HashSet<ValueId>,
    /// The known values, in the order in which they were learned.
    trail: Vec<ValueId>,
    steps_left: usize,
}

impl Relations<'_> {
    /// Counts a step, and tells whether the budget allows it.
    fn take_step(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }

    fn is_pair(&self, value: ValueId) -> bool {
        matches!(&self.goal.values[value].form, Form::Construct(kind) if *kind == Kind::PAIR)
    }

    fn contains(&mut self, mut set: ValueId) -> bool {
        while !self.known.contains(&set) {
            let value = &self.goal.values[set];
            self.steps_left = self.steps_left.saturating_sub(value.arguments.len());
            match (&value.form, &value.arguments[..]) {
                _ if !self.take_step() => return false,
                (Form::Product, _) => return true,
                (Form::Set | Form::Intensional(_), members) => return members.iter().all(|&it| self.is_pair(it)),
                (Form::SetWithRest, [members @ .., rest]) if members.iter().all(|&it| self.is_pair(it)) => set = *rest,
                _ => return false,
            }
        }
        true
    }

    fn insert(&mut self, mut set: ValueId) {
        while self.known.insert(set) {
            self.trail.push(set);
            let value = &self.goal.values[set];
            if let (Form::SetWithRest, Some(&rest)) = (&value.form, value.arguments.last()) {
                set = rest;
            }
        }
    }

    /// Learns what follows from `formula`.
    fn propagate(&mut self, formula: FormulaId) {
        if !self.take_step() {
            return;
        }
        with_stack(|| match &self.goal.formulas[formula] {
            Formula::All(parts) => self.propagate_conjunction(parts),
            Formula::Any(cases) => self.propagate_disjunction(cases),
            Formula::Local(_, body) => self.propagate(*body),
            Formula::Atom { literal, arguments } if literal.is_affirmed() => {
                self.propagate_atom(literal.predicate, arguments)
            }
            &Formula::Restricted { is_universal: true, is_negated: false, pattern, domain, .. }
                if self.is_pair(pattern) =>
            {
                self.insert(domain)
            }
            _ => {}
        })
    }

    fn propagate_conjunction(&mut self, parts: &[FormulaId]) {
        loop {
            let before = self.trail.len();
            parts.iter().for_each(|&part| self.propagate(part));
            if self.trail.len() == before {
                return;
            }
        }
    }

    fn propagate_disjunction(&mut self, cases: &[FormulaId]) {
        let Some((&first, others)) = cases.split_first() else { return };
        let mut common = self.consequences(first);
        for &case in others {
            let own = self.consequences(case);
            common.retain(|set| own.contains(set));
        }
        common.into_iter().for_each(|set| self.insert(set));
    }

    fn propagate_to_locals(&mut self, locals: &[ValueId], body: FormulaId) {
        let consequences = self.consequences(body);
        locals.iter().filter(|&local| consequences.contains(local)).for_each(|&local| self.insert(local));
    }

    /// What would be learned from `formula`.
    fn consequences(&mut self, formula: FormulaId) -> HashSet<ValueId> {
        let before = self.trail.len();
        self.propagate(formula);
        let learned = self.trail.split_off(before);
        for set in &learned {
            self.known.remove(set);
        }
        learned.into_iter().collect()
    }

    fn propagate_atom(&mut self, predicate: &Predicate, arguments: &[ValueId]) {
        for (&argument, shape) in arguments.iter().zip(predicate.shapes) {
            if shape.is_relation() {
                self.insert(argument);
            }
        }
        match (&predicate.meaning, arguments) {
            (Meaning::Holds(Op::Equal), &[left, right]) => {
                self.inherit(left, &[right]);
                self.inherit(right, &[left]);
            }
            (Meaning::Holds(Op::SetSubset), &[part, whole]) => self.inherit(part, &[whole]),
            (Meaning::Yields(Op::SetUnion), &[left, right, union]) => {
                self.inherit(union, &[left, right]);
                self.inherit(left, &[union]);
                self.inherit(right, &[union]);
            }
            (Meaning::Yields(Op::SetInter), &[left, right, intersection]) => {
                self.inherit(intersection, &[left]);
                self.inherit(intersection, &[right]);
            }
            (Meaning::Yields(Op::SetMinus), &[left, right, difference]) => {
                self.inherit(difference, &[left]);
                self.inherit(left, &[right, difference]);
            }
            _ => {}
        }
    }

    /// `set` lies within the union of the `covering` sets, so it is a relation if they all are.
    fn inherit(&mut self, set: ValueId, covering: &[ValueId]) {
        if covering.iter().all(|&cover| self.contains(cover)) {
            self.insert(set);
        }
    }
}
