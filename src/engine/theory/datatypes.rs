//! Datatypes and tuples.
//!
//! The congruence closure keeps different constructors apart, and selectors make each injective.
//! When no lemma is left to add, every class either has a relevant constructor term, with no cycle
//! among these, or has infinitely many values to choose from and no selector applied to it.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::engine::smt::{Class, Context, Effort, Outcome, Round, Rule, Snapshot, Theory};
use crate::logic::term::{Extent, Op, SortKind, TermId, TermList, Terms};

pub struct Datatypes;

impl Theory for Datatypes {
    fn register(&mut self, context: &mut Context, term: TermId) {
        define_selectors(context, term);
        define_tester(context, term);
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if effort == Effort::Ground {
            label_classes(context, round.snapshot);
            separate_elements(context, round.snapshot);
        }
        Ok(Outcome::Done)
    }
}

/// Selector: `field_i(C(a_1, ..., a_n)) = a_i`.
fn define_selectors(context: &mut Context, value: TermId) {
    let Op::Construct(constructor) = context.terms().op(value) else { return };
    for (argument, field) in context.terms().argument_list(value).into_iter().zip(0..) {
        let selected = context.rewriter.terms.build(Op::Field(constructor, field), &[value]);
        let equality = context.linked_equality(selected, argument);
        context.lemma(Rule::Selector, value, &[], equality);
    }
}

/// The formula that `value` is `constructor` applied to its own fields.
fn is_built_by(context: &mut Context, value: TermId, constructor: u32) -> TermId {
    let terms = &mut *context.rewriter.terms;
    let fields = terms.fields(value, constructor);
    let rebuilt = terms.make(Op::Construct(constructor), &fields, terms.sort(value));
    context.linked_equality(value, rebuilt)
}

/// Tester: `is-C(t)` exactly when `t = C(field_1(t), ..., field_n(t))`.
fn define_tester(context: &mut Context, test: TermId) {
    let Op::Test(constructor) = context.terms().op(test) else { return };
    let built = is_built_by(context, context.terms().arguments(test)[0], constructor);
    context.lemma(Rule::Tester, test, &[test], built);
    context.lemma(Rule::Tester, test, &[built], test);
}

fn label_classes(context: &mut Context, snapshot: &Snapshot) {
    let selectors = snapshot.tables().filter(|table| matches!(table.0.0, Op::Field(..))).flat_map(|table| table.1);
    let selected: HashSet<Class> =
        selectors.map(|&selector| snapshot.class(context.terms().arguments(selector)[0])).collect();
    let mut infinite = HashMap::default();
    let mut cycles = Cycles::default();
    for term in snapshot.representatives() {
        let class = snapshot.class(term);
        let sort = context.terms().sort(term);
        match snapshot.label(class) {
            Some(label) if snapshot.find(label).is_none() => context.split_equality(term, label),
            Some(_) if context.terms().kind(term) == SortKind::Datatype => cycles.break_from(context, snapshot, class),
            None if matches!(context.terms().kind(term), SortKind::Datatype | SortKind::Tuple) => {
                let free =
                    *infinite.entry(sort).or_insert_with(|| context.terms().sorts.extent(sort) == Extent::Infinite);
                if !free || selected.contains(&class) {
                    exhaust(context, term);
                }
            }
            _ => {}
        }
    }
}

/// Exhaustion: some constructor builds the value. Those with fewer fields are tried first.
fn exhaust(context: &mut Context, value: TermId) {
    let constructors = &context.terms().sorts[context.terms().sort(value)].constructors;
    let smallest = (0..constructors.len()).min_by_key(|&position| constructors[position].fields.len()).unwrap_or(0);
    let options: TermList =
        (0..constructors.len() as u32).map(|constructor| is_built_by(context, value, constructor)).collect();
    let any = context.rewriter.or(&options);
    context.lemma(Rule::Exhaustion, value, &[], any);
    context.prefer(options[smallest]);
}

/// One value right inside another: a field, a cell, or a member if the membership holds.
#[derive(Clone, Copy)]
struct Edge {
    whole: TermId,
    part: TermId,
    condition: TermId,
}

/// A depth-first search through the values of a snapshot.
#[derive(Default)]
struct Cycles {
    /// For each class that was reached, whether the search has left it.
    finished: HashMap<Class, bool>,
    /// The edges out of sets and arrays, once one has been reached.
    contents: Option<HashMap<Class, Vec<Edge>>>,
}

impl Cycles {
    fn edges(&mut self, terms: &Terms, snapshot: &Snapshot, class: Class) -> Vec<Edge> {
        if let SortKind::Set(_) | SortKind::Array(..) = terms.kind(snapshot.representative(class)) {
            return self.contents.get_or_insert_with(|| contents(terms, snapshot)).remove(&class).unwrap_or_default();
        }
        let whole = snapshot.label(class).filter(|&label| snapshot.find(label).is_some());
        let fields =
            |whole| terms.arguments(whole).iter().rev().map(move |&part| Edge { whole, part, condition: TermId::TRUE });
        whole.into_iter().flat_map(fields).collect()
    }

    /// Acyclicity: no value is a field, a cell or a member of itself, at any depth.
    fn break_from(&mut self, context: &mut Context, snapshot: &Snapshot, start: Class) {
        // Each class on the path with the edges that are left to follow, and the edges between them.
        let mut classes: Vec<(Class, Vec<Edge>)> = Vec::new();
        let mut path: Vec<Edge> = Vec::new();
        let mut next = Some(start);
        loop {
            match next.map(|class| (class, self.finished.get(&class).copied())) {
                Some((class, None)) => {
                    self.finished.insert(class, false);
                    classes.push((class, self.edges(context.terms(), snapshot, class)));
                }
                Some((class, Some(false))) => {
                    deny_cycle(context, &path[classes.iter().position(|step| step.0 == class).unwrap_or(0)..]);
                }
                _ => {}
            }
            path.truncate(classes.len().saturating_sub(1));
            let Some((class, edges)) = classes.last_mut() else { return };
            path.extend(edges.last());
            next = edges.pop().map(|edge| snapshot.class(edge.part));
            if next.is_none() {
                self.finished.insert(*class, true);
                classes.pop();
            }
        }
    }
}

fn contents(terms: &Terms, snapshot: &Snapshot) -> HashMap<Class, Vec<Edge>> {
    let mut edges: HashMap<Class, Vec<Edge>> = HashMap::default();
    for &term in snapshot.tables().flat_map(|table| table.1) {
        let (whole, parts, condition) = match (terms.op(term), terms.arguments(term)) {
            (Op::Holds, [set, leaves @ ..]) if snapshot.is_true(term) => (*set, leaves, term),
            (Op::Select, [array, _]) => (*array, std::slice::from_ref(&term), TermId::TRUE),
            (Op::ConstArray, value) => (term, value, TermId::TRUE),
            _ => continue,
        };
        edges.entry(snapshot.class(whole)).or_default().extend(parts.iter().map(|&part| Edge {
            whole,
            part,
            condition,
        }));
    }
    edges
}

fn deny_cycle(context: &mut Context, cycle: &[Edge]) {
    let pairs = cycle.iter().zip(cycle.iter().cycle().skip(1));
    let links = pairs.flat_map(|(edge, next)| [context.linked_equality(edge.part, next.whole), edge.condition]);
    let links: TermList = links.filter(|&link| link != TermId::TRUE).collect();
    context.lemma(Rule::Acyclicity, cycle[0].whole, &links, TermId::FALSE);
}

/// Injectivity: numbered elements of a declared sort are equal only if their numbers are.
fn separate_elements(context: &mut Context, snapshot: &Snapshot) {
    for &element in snapshot.tables().filter(|table| table.0.0 == Op::Abstract).flat_map(|table| table.1) {
        let Some(other) = snapshot.label(snapshot.class(element)).filter(|&other| snapshot.find(other).is_some())
        else {
            continue;
        };
        let numbers = [element, other].map(|term| context.terms().arguments(term)[0]);
        if snapshot.class(numbers[0]) != snapshot.class(numbers[1]) {
            let same = context.linked_equality(element, other);
            let same_number = context.rewriter.equal(numbers[0], numbers[1]);
            context.lemma(Rule::Injectivity, element, &[same], same_number);
        }
    }
}
