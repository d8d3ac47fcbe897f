//! What the signature says of a script's symbols beyond its assertions.
//!
//! Invariant: each side condition is made once, for the user's own formulas, and holds in every model
//! of theirs. A subquery is given those that it needs, and makes none.

use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::logic::term::{Op, Origin, SortId, SortKind, SymbolId, TermId, TermList, Terms};

/// What calls for side conditions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    /// A declared symbol whose values have parts.
    Holder(SymbolId),
    Universe(SortId),
    Order(SymbolId),
}

#[derive(Default)]
pub struct SideConditions {
    /// In the order in which they first occurred.
    subjects: Vec<Subject>,
    known: HashSet<Subject>,
    universes: Vec<SortId>,
}

/// The side conditions of one batch of formulas.
#[derive(Default)]
pub struct Conditions {
    /// Those that a model is checked against, as it is against an assertion.
    pub laws: Vec<TermId>,
    /// Those that put sets in a universe. A model's universes are checked by their meaning.
    pub inclusions: Vec<TermId>,
    /// An application of each fresh predicate in the inclusions. It is true of what declared symbols hold.
    pub predicates: Vec<TermId>,
}

impl SideConditions {
    pub fn count(&self) -> usize {
        self.subjects.len()
    }

    pub fn truncate(&mut self, count: usize) {
        for subject in self.subjects.drain(count..) {
            self.known.remove(&subject);
            self.universes.pop_if(|_| matches!(subject, Subject::Universe(_)));
        }
    }

    /// The sorts of the universes that have occurred.
    pub fn universes(&self) -> &[SortId] {
        &self.universes
    }

    /// The conditions that `new_terms` call for.
    pub fn notice(&mut self, terms: &mut Terms, new_terms: &[TermId]) -> Conditions {
        let mut conditions = Conditions::default();
        for &term in new_terms {
            let subject = match (terms.op(term), terms.origin(term)) {
                (Op::SetUniverse | Op::SetComplement, _) => Subject::Universe(terms.sort(term)),
                (Op::Apply(symbol), Some(Origin::Order { .. })) => Subject::Order(symbol),
                (Op::Apply(symbol), Some(Origin::Declared)) if terms.sorts.has_parts(terms.sort(term)) => {
                    Subject::Holder(symbol)
                }
                (Op::Abstract, _) if terms.is_ground(term) => {
                    conditions.laws.push(presence(terms, term));
                    continue;
                }
                _ => continue,
            };
            if self.known.insert(subject) {
                self.add(terms, subject, term, &mut conditions);
            }
        }
        conditions
    }

    fn add(&mut self, terms: &mut Terms, subject: Subject, term: TermId, conditions: &mut Conditions) {
        match subject {
            Subject::Order(_) => conditions.laws.extend(terms.order_laws(term)),
            Subject::Holder(symbol) => {
                self.universes.iter().for_each(|&sort| Inclusion::new(terms, sort, conditions).of(symbol))
            }
            Subject::Universe(sort) => {
                let mut inclusion = Inclusion::new(terms, sort, conditions);
                for &subject in &self.subjects {
                    if let Subject::Holder(symbol) = subject {
                        inclusion.of(symbol);
                    }
                }
                self.universes.push(sort);
            }
        }
        self.subjects.push(subject);
    }
}

/// A formula that constrains nothing, and keeps a numbered element in the model when lowering has
/// decided every comparison with it.
fn presence(terms: &mut Terms, element: TermId) -> TermId {
    let predicate = terms.declare("present", vec![terms.sort(element)], SortId::BOOL);
    terms.build(Op::Apply(predicate), &[element])
}

/// Universe: it includes every set of its sort that a declared symbol holds.
struct Inclusion<'a> {
    terms: &'a mut Terms,
    universe: TermId,
    /// For each recursive datatype, the predicate for its values that are held.
    predicates: HashMap<SortId, Op>,
    conditions: &'a mut Conditions,
}

impl<'a> Inclusion<'a> {
    fn new(terms: &'a mut Terms, sort: SortId, conditions: &'a mut Conditions) -> Inclusion<'a> {
        let universe = terms.make(Op::SetUniverse, &[], sort);
        Inclusion { terms, universe, predicates: HashMap::default(), conditions }
    }

    fn of(&mut self, symbol: SymbolId) {
        let parameters = self.terms.symbol(symbol).parameters.clone();
        let variables: TermList = parameters.into_iter().map(|sort| self.terms.fresh_variable(sort)).collect();
        let value = self.terms.build(Op::Apply(symbol), &variables);
        if let Some(inside) = self.inside(value) {
            let inclusion = self.for_each(&variables, inside, value);
            self.conditions.inclusions.push(inclusion);
        }
    }

    fn for_each(&mut self, variables: &[TermId], body: TermId, trigger: TermId) -> TermId {
        if variables.is_empty() {
            return body;
        }
        let pattern = self.terms.build(Op::Pattern, &[trigger]);
        self.terms.build(Op::Forall(variables.len() as u32), &[variables, &[body, pattern]].concat())
    }

    /// That the sets which `value` is or holds lie in the universe. None if it can hold none.
    fn inside(&mut self, value: TermId) -> Option<TermId> {
        let (sort, wanted) = (self.terms.sort(value), self.terms.sort(self.universe));
        if !self.terms.sorts.reachable(sort).contains(&wanted) {
            return None;
        }
        let is_recursive =
            self.terms.sorts.parts(sort).into_iter().any(|part| self.terms.sorts.reachable(part).contains(&sort));
        let below = with_stack(|| match self.terms.kind(value) {
            SortKind::Set(element) => {
                let member = self.terms.fresh_variable(element);
                let is_in = self.terms.build(Op::SetMember, &[member, value]);
                let inside = self.inside(member)?;
                let body = self.terms.build(Op::Implies, &[is_in, inside]);
                Some(self.for_each(&[member], body, is_in))
            }
            SortKind::Array(index, _) => {
                let index = self.terms.fresh_variable(index);
                let cell = self.terms.build(Op::Select, &[value, index]);
                self.inside(cell).map(|inside| self.for_each(&[index], inside, cell))
            }
            SortKind::Datatype if is_recursive => Some(self.is_held(value)),
            _ => Some(self.fields_inside(value)),
        });
        let own = (sort == wanted).then(|| self.terms.build(Op::SetSubset, &[value, self.universe]));
        let both: TermList = own.into_iter().chain(below).collect();
        Some(if let [only] = both[..] { only } else { self.terms.build(Op::And, &both) })
    }

    fn fields_inside(&mut self, value: TermId) -> TermId {
        let mut parts = TermList::new();
        for constructor in 0..self.terms.sorts[self.terms.sort(value)].constructors.len() as u32 {
            let is_built = self.terms.build(Op::Test(constructor), &[value]);
            for field in self.terms.fields(value, constructor) {
                parts.extend(self.inside(field).map(|inside| self.terms.build(Op::Implies, &[is_built, inside])));
            }
        }
        self.terms.build(Op::And, &parts)
    }

    /// The predicate of a recursive datatype, which passes from a value to its fields.
    fn is_held(&mut self, value: TermId) -> TermId {
        let sort = self.terms.sort(value);
        if !self.predicates.contains_key(&sort) {
            let predicate = Op::Apply(self.terms.declare("held", vec![sort], SortId::BOOL));
            let any = self.terms.fresh_variable(sort);
            self.predicates.insert(sort, predicate);
            let held = self.terms.build(predicate, &[any]);
            let fields = self.fields_inside(any);
            let passes = self.terms.build(Op::Implies, &[held, fields]);
            let axiom = self.for_each(&[any], passes, held);
            self.conditions.inclusions.push(axiom);
            self.conditions.predicates.push(held);
        }
        self.terms.build(self.predicates[&sort], &[value])
    }
}
