//! A full assignment, seen through its relevant terms.
//!
//! Unlike the e-graph, it takes numbers with equal values for equal, as a model will.

use super::Context;
use crate::base::collections::{HashMap, typed_id};
use crate::base::number::Number;
use crate::logic::model::{TableKey, table_key};
use crate::logic::term::{Op, SortId, TermId, TermMap};
use smallvec::SmallVec;
use std::cell::OnceCell;

typed_id!(
    /// Terms that are equal in a snapshot: formulas by truth, numbers by value, and others by congruence.
    Class
);

impl Class {
    pub fn of_truth(truth: bool) -> Class {
        Class::new(usize::from(truth))
    }
}

/// A function, and the classes of its arguments.
pub type Signature = (TableKey, SmallVec<[Class; 4]>);

struct ClassState {
    /// The member of the earliest generation.
    representative: TermId,
    number: Option<Number>,
    label: Option<TermId>,
}

#[derive(Default)]
pub struct Snapshot {
    /// In ascending order.
    pub relevant: Vec<TermId>,
    /// Pairs that the congruence closure finds equal, and arithmetic does not.
    pub disagreements: Vec<(TermId, TermId)>,
    /// Pairs of applications with one signature and different classes.
    pub collisions: Vec<(TermId, TermId)>,
    classes: TermMap<Option<Class>>,
    states: Vec<ClassState>,
    by_number: HashMap<Number, Class>,
    by_signature: HashMap<Signature, TermId>,
    /// For each function, one application for each signature.
    applications: HashMap<TableKey, Vec<TermId>>,
    /// For each number and sort, its earliest name and that one's generation.
    names: OnceCell<HashMap<(Class, SortId), (u32, TermId)>>,
}

impl Context<'_> {
    pub(in crate::engine::smt) fn snapshot(&self) -> Snapshot {
        // Arguments then come before the terms that hold them.
        let mut relevant = self.state.relevance.relevant.clone();
        relevant.sort_unstable();
        let mut snapshot = Snapshot::default();
        for constant in [TermId::FALSE, TermId::TRUE] {
            let class = snapshot.new_class(constant, None, None);
            snapshot.classes[constant] = Some(class);
        }
        let values = self.state.core.theory.arith.values();
        let mut first_of_root = HashMap::default();
        for &term in &relevant {
            let sort = self.terms().sort(term);
            let twin =
                self.root(term).filter(|_| sort != SortId::BOOL).map(|root| *first_of_root.entry(root).or_insert(term));
            let class = match twin.filter(|&twin| twin != term) {
                _ if sort == SortId::BOOL => Class::of_truth(self.is_true(term)),
                _ if sort.is_numeric() => snapshot.class_of_number(term, self.number_in(&snapshot, term, &values)),
                Some(twin) => snapshot.class(twin),
                None => snapshot.new_class(term, None, self.label(term)),
            };
            snapshot.classes[term] = Some(class);
            if let Some(twin) = twin.filter(|&twin| snapshot.class(twin) != class) {
                snapshot.disagreements.push((twin, term));
            }
            if matches!(self.terms().op(term), Op::Construct(_) | Op::Abstract) {
                snapshot.states[class].label = Some(term);
            }
            if sort != SortId::BOOL
                && self.generation_of(term) < self.generation_of(snapshot.states[class].representative)
            {
                snapshot.states[class].representative = term;
            }
        }
        let mut applications: Vec<TermId> =
            relevant.iter().copied().filter(|&term| self.is_application(term)).collect();
        applications.sort_by_key(|&term| self.generation_of(term));
        applications.into_iter().for_each(|term| snapshot.add_application(self, term));
        Snapshot { relevant, ..snapshot }
    }

    fn number_in(&self, snapshot: &Snapshot, term: TermId, values: &[Number]) -> Number {
        let parts = self.terms().arguments(term).iter().map(|&part| snapshot.number(part));
        match (self.state.slots[term].variable, self.terms().op(term)) {
            (Some(variable), _) => values[variable.index()].clone(),
            (_, Op::Ite) => {
                let parts = self.terms().arguments(term);
                snapshot.number(parts[if self.is_true(parts[0]) { 1 } else { 2 }]).clone()
            }
            (_, Op::Multiply) => parts.fold(Number::ONE, |product, part| product * part),
            _ => parts.fold(self.terms().as_number(term).cloned().unwrap_or_default(), |sum, part| sum + part),
        }
    }
}

impl Snapshot {
    fn new_class(&mut self, representative: TermId, number: Option<Number>, label: Option<TermId>) -> Class {
        self.states.push(ClassState { representative, number, label });
        Class::new(self.states.len() - 1)
    }

    fn class_of_number(&mut self, term: TermId, number: Number) -> Class {
        self.find_number(&number).unwrap_or_else(|| {
            let class = self.new_class(term, Some(number.clone()), None);
            self.by_number.insert(number, class);
            class
        })
    }

    fn add_application(&mut self, context: &Context, term: TermId) {
        let terms = context.terms();
        let key = table_key(terms, term);
        let signature = (key, terms.arguments(term).iter().map(|&argument| self.class(argument)).collect());
        let first = *self.by_signature.entry(signature).or_insert(term);
        if first == term {
            self.applications.entry(key).or_default().push(term);
        } else if self.class(first) != self.class(term) {
            self.collisions.push((first, term));
        }
    }

    #[inline]
    pub fn find(&self, term: TermId) -> Option<Class> {
        self.classes[term]
    }

    /// The class of a relevant term.
    #[inline]
    pub fn class(&self, term: TermId) -> Class {
        self.find(term).expect("a relevant term has a class")
    }

    /// The value of a formula, if it or its negation is relevant.
    pub fn truth(&self, context: &Context, formula: TermId) -> Option<bool> {
        let (atom, positive) = context.terms().unsigned(formula);
        Some(self.find(atom)? == Class::of_truth(positive))
    }

    pub fn is_true(&self, formula: TermId) -> bool {
        self.find(formula) == Some(Class::of_truth(true))
    }

    /// The value of a relevant numeric term.
    pub fn number(&self, term: TermId) -> &Number {
        self.number_of(self.class(term)).expect("a numeric term has a value")
    }

    /// The value of a sum whose parts are relevant.
    pub fn sum(&self, context: &Context, term: TermId) -> Option<Number> {
        let sum = context.terms().linear(term);
        sum.terms()
            .iter()
            .all(|part| self.find(part.0).is_some())
            .then(|| sum.evaluate(|part| self.number(part).clone()))
    }

    pub fn number_of(&self, class: Class) -> Option<&Number> {
        self.states[class].number.as_ref()
    }

    pub fn find_number(&self, number: &Number) -> Option<Class> {
        self.by_number.get(number).copied()
    }

    /// The earliest constant or application that is an argument and has this value, after its generation.
    pub fn name_of(&self, context: &Context, number: &Number, sort: SortId) -> Option<(u32, TermId)> {
        let names = self.names.get_or_init(|| {
            let terms = context.terms();
            let is_name = |term: &&TermId| matches!(terms.op(**term), Op::Apply(_) | Op::Select | Op::Field(..));
            let arguments = self.applications.values().flatten().flat_map(|&term| terms.arguments(term));
            let mut names = HashMap::default();
            for &term in arguments.filter(is_name).filter(|&&term| terms.sort(term).is_numeric()) {
                let name = (context.generation_of(term), term);
                let earliest = names.entry((self.class(term), terms.sort(term))).or_insert(name);
                *earliest = name.min(*earliest);
            }
            names
        });
        names.get(&(self.find_number(number)?, sort)).copied()
    }

    pub fn class_count(&self) -> usize {
        self.states.len()
    }

    /// One term of each class that is neither Boolean nor numeric.
    pub fn representatives(&self) -> impl Iterator<Item = TermId> {
        self.states[2..].iter().filter(|state| state.number.is_none()).map(|state| state.representative)
    }

    pub fn representative(&self, class: Class) -> TermId {
        self.states[class].representative
    }

    /// A constructor term or a numbered element in the class: a relevant one, if there is any.
    pub fn label(&self, class: Class) -> Option<TermId> {
        self.states[class].label
    }

    pub fn application(&self, signature: &Signature) -> Option<TermId> {
        self.by_signature.get(signature).copied()
    }

    pub fn applications(&self, key: TableKey) -> &[TermId] {
        self.applications.get(&key).map_or(&[], Vec::as_slice)
    }

    /// Every function that is applied, with one application for each signature.
    pub fn tables(&self) -> impl Iterator<Item = (TableKey, &[TermId])> {
        self.applications.iter().map(|(key, applications)| (*key, applications.as_slice()))
    }
}
