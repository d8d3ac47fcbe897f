//! Datatypes and tuples.
//!
//! The congruence closure keeps different constructors apart, and selectors make each injective.
//! When no lemma is left to add, every class either has a relevant constructor term, with no cycle
//! among these, or has infinitely many values to choose from and no selector applied to it.

use super::Rule;
use super::combination::compare;
use super::context::{Class, Context, Snapshot};
use crate::collections::{HashMap, HashSet};
use crate::term::{Extent, Op, SortKind, TermId, TermList};

/// Selector: `field_i(C(a_1, ..., a_n)) = a_i`.
pub fn define_selectors(context: &mut Context, value: TermId) {
    let Op::Construct(constructor) = context.terms().op(value) else { return };
    for (argument, field) in context.terms().argument_list(value).into_iter().zip(0..) {
        let selected = context.rewriter.terms.build(Op::Field(constructor, field), &[value]);
        let equality = context.linked_equality(selected, argument);
        context.lemma(Rule::Selector, value, &[], equality);
    }
}

/// The formula that `value` is `constructor` applied to its own fields.
fn is_built_by(context: &mut Context, value: TermId, constructor: u32) -> TermId {
    let terms = &mut context.rewriter.terms;
    let fields = terms.fields(value, constructor);
    let rebuilt = terms.make(Op::Construct(constructor), &fields, terms.sort(value));
    context.linked_equality(value, rebuilt)
}

/// Tester: `is-C(t)` exactly when `t = C(field_1(t), ..., field_n(t))`.
pub fn define_tester(context: &mut Context, test: TermId) {
    let Op::Test(constructor) = context.terms().op(test) else { return };
    let built = is_built_by(context, context.terms().arguments(test)[0], constructor);
    context.lemma(Rule::Tester, test, &[test], built);
    context.lemma(Rule::Tester, test, &[built], test);
}

pub fn refine(context: &mut Context, snapshot: &Snapshot) {
    let selectors = snapshot.tables().filter(|table| matches!(table.0.0, Op::Field(..))).flat_map(|table| table.1);
    let selected: HashSet<Class> =
        selectors.map(|&selector| snapshot.class(context.terms().arguments(selector)[0])).collect();
    let (mut infinite, mut finished) = (HashMap::default(), HashMap::default());
    for term in snapshot.representatives() {
        let (class, sort) = (snapshot.class(term), context.terms().sort(term));
        match snapshot.label(class) {
            Some(label) if snapshot.find(label).is_none() => compare(context, term, label),
            Some(_) if context.terms().kind(term) == SortKind::Datatype => {
                break_cycle(context, snapshot, class, &mut finished)
            }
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
    separate_elements(context, snapshot);
}

/// Exhaustion: some constructor builds the value. Those with fewer fields are tried first.
fn exhaust(context: &mut Context, value: TermId) {
    context.generation = context.generation_of(value);
    let constructors = &context.terms().sorts[context.terms().sort(value)].constructors;
    let smallest = (0..constructors.len()).min_by_key(|&position| constructors[position].fields.len()).unwrap_or(0);
    let options: TermList =
        (0..constructors.len() as u32).map(|constructor| is_built_by(context, value, constructor)).collect();
    let any = context.rewriter.or(&options);
    context.lemma(Rule::Exhaustion, value, &[], any);
    let first = context.literal(options[smallest]);
    context.core.prefer(first);
}

/// Acyclicity: no value is a field of itself, at any depth. `finished` says of each class that was
/// reached whether the search has left it.
fn break_cycle(context: &mut Context, snapshot: &Snapshot, start: Class, finished: &mut HashMap<Class, bool>) {
    let constructor = |class: Class| snapshot.label(class).filter(|&label| snapshot.find(label).is_some());
    // Each constructor term on the path, with how many of its fields were followed.
    let mut path: Vec<(TermId, usize)> = Vec::new();
    let mut next = Some(start);
    loop {
        match next.and_then(|class| Some((class, constructor(class)?, finished.get(&class)))) {
            Some((class, term, None)) => {
                finished.insert(class, false);
                path.push((term, 0));
            }
            Some((_, term, Some(false))) => {
                let cycle = &path[path.iter().position(|step| step.0 == term).unwrap_or(0)..];
                let targets = cycle.iter().skip(1).map(|step| step.0).chain([term]);
                let links = cycle.iter().zip(targets).map(|(step, target)| {
                    context.linked_equality(context.terms().arguments(step.0)[step.1 - 1], target)
                });
                let links: TermList = links.collect();
                context.lemma(Rule::Acyclicity, term, &links, TermId::FALSE);
            }
            _ => {}
        }
        let Some((term, followed)) = path.last_mut() else { return };
        next = context.terms().arguments(*term).get(*followed).map(|&field| snapshot.class(field));
        *followed += 1;
        if next.is_none() {
            finished.insert(snapshot.class(*term), true);
            path.pop();
        }
    }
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
            let (same, same_number) =
                (context.linked_equality(element, other), context.rewriter.equal(numbers[0], numbers[1]));
            context.lemma(Rule::Injectivity, element, &[same], same_number);
        }
    }
}
