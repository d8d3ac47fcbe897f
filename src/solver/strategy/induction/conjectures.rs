//! Lemmas about recursive functions that a proof may need, such as that a merge has the items of its arguments.
//!
//! Each is a guess until an induction of its own has proved it from the definitions alone. A proof then gets its instances
//! at the calls of the goal, or if it is an induction, at the calls that those make.

use crate::base::collections::HashMap;
use crate::logic::term::{BagOp, Op, Origin, SeqOp, SortKind, TermId, TermList, Terms};

/// A claim about a call on fresh constants, which stand for all values.
#[derive(Clone, Copy)]
pub struct Conjecture {
    pub call: TermId,
    pub claim: TermId,
}

/// What a family of conjectures is about. Those of one family prove each other.
#[derive(Clone, Copy)]
pub enum Topic {
    Size,
    Members,
    Counts,
    /// That a function keeps a property: a formula over a variable.
    Property {
        variable: TermId,
        formula: TermId,
    },
}

/// The recursive definitions of a query, by the operators that they define.
pub type Recursions = HashMap<Op, TermId>;

/// The closed calls of recursive functions in `formulas`, inner ones first.
pub fn calls_in(terms: &Terms, recursions: &Recursions, formulas: &[TermId]) -> Vec<TermId> {
    let mut calls = terms.subterms(formulas, |term| !matches!(terms.op(term), Op::Definition(_)));
    calls.retain(|&call| terms.is_ground(call) && recursions.contains_key(&terms.op(call)));
    calls
}

pub fn unfolding(terms: &mut Terms, recursions: &Recursions, call: TermId) -> TermId {
    let (parameters, body) = terms.binder(recursions[&terms.op(call)]);
    terms.substitute(body, &parameters, &terms.argument_list(call))
}

pub fn topics(terms: &mut Terms, recursions: &Recursions, conjuncts: &[TermId]) -> Vec<Topic> {
    let property = property(terms, recursions, conjuncts);
    property.into_iter().chain([Topic::Size, Topic::Members, Topic::Counts]).collect()
}

/// What the query denies of the result of its last call, with the witnesses of that denial bound again.
fn property(terms: &mut Terms, recursions: &Recursions, conjuncts: &[TermId]) -> Option<Topic> {
    let &call = calls_in(terms, recursions, conjuncts).last()?;
    let about = |terms: &Terms, subjects: &[TermId]| {
        let mentions =
            |conjunct: &TermId| terms.subterms(&[*conjunct], |_| true).iter().any(|it| subjects.contains(it));
        conjuncts.iter().copied().filter(mentions).collect::<Vec<_>>()
    };
    let mut subjects = terms.subterms(&about(terms, &[call]), |part| part != call);
    subjects.retain(|&part| terms.is_constant(part) && terms.origin(part) == Some(Origin::Auxiliary));
    subjects.insert(0, call);
    let denial = terms.build(Op::And, &about(terms, &subjects));
    let variables: TermList = subjects.iter().map(|&subject| terms.fresh_variable(terms.sort(subject))).collect();
    let denial = terms.replace(denial, subjects.into_iter().zip(variables.iter().copied()).collect());
    let own_symbols = terms.symbols_in(&[call]);
    if terms.symbols_in(&[denial]).iter().any(|symbol| own_symbols.contains(symbol)) {
        return None;
    }
    let claim = terms.signed(denial, false);
    let formula = if variables.len() > 1 { terms.bind(Op::Forall, &variables[1..], claim) } else { claim };
    Some(Topic::Property { variable: variables[0], formula })
}

/// The conjectures about one function, the strongest first. They compare its result with its arguments.
pub fn about(terms: &mut Terms, topic: Topic, definition: TermId) -> Vec<Conjecture> {
    let call = terms.with_constants(terms.defined_call(definition));
    let arguments = terms.argument_list(call);
    let claims = match topic {
        Topic::Property { variable, formula } => Vec::from_iter(keeps(terms, variable, formula, call)),
        _ if terms.sort(call).is_numeric() && matches!(topic, Topic::Size) => {
            let zero = terms.number(0.into(), terms.sort(call));
            vec![terms.build(Op::LessEqual, &[zero, call])]
        }
        _ if terms.size_of(call).is_none() => Vec::new(),
        _ => {
            let element = terms.element_sort(call);
            let mut sources = arguments.clone();
            sources.retain(|source| terms.size_of(*source).is_some() && terms.element_sort(*source) == element);
            let mut with_elements = sources.clone();
            let elements: TermList = arguments.iter().copied().filter(|&it| terms.sort(it) == element).collect();
            with_elements.extend(elements.iter().map(|&it| terms.build(Op::Seq(SeqOp::Unit), &[it])));
            let shapes = [(true, &sources), (true, &with_elements), (false, &sources), (false, &with_elements)];
            shapes.into_iter().filter_map(|(is_exact, parts)| compare(terms, topic, call, parts, is_exact)).collect()
        }
    };
    let mut conjectures: Vec<Conjecture> = claims.into_iter().map(|claim| Conjecture { call, claim }).collect();
    conjectures.dedup_by_key(|conjecture| conjecture.claim);
    conjectures
}

/// That `call` has a property if its arguments of that sort have it.
fn keeps(terms: &mut Terms, variable: TermId, formula: TermId, call: TermId) -> Option<TermId> {
    let mut sources = terms.argument_list(call);
    sources.retain(|source| terms.sort(*source) == terms.sort(variable));
    if sources.is_empty() || terms.sort(call) != terms.sort(variable) {
        return None;
    }
    let premises: TermList = sources.iter().map(|&source| terms.substitute(formula, &[variable], &[source])).collect();
    let sides = [terms.build(Op::And, &premises), terms.substitute(formula, &[variable], &[call])];
    Some(terms.build(Op::Implies, &sides))
}

/// That `call` has the size, the members or the counts of all `parts` together, or unless `is_exact` no more.
fn compare(terms: &mut Terms, topic: Topic, call: TermId, parts: &[TermId], is_exact: bool) -> Option<TermId> {
    let (join, at_most) = match topic {
        Topic::Size => (Op::Add, Op::LessEqual),
        Topic::Members => (Op::SetUnion, Op::SetSubset),
        Topic::Counts if is_exact => (Op::Bag(BagOp::UnionDisjoint), Op::Equal),
        _ => return None,
    };
    let observed: TermList = parts.iter().map(|&part| observe(terms, topic, part)).collect::<Option<_>>()?;
    let all = observed.into_iter().reduce(|one, other| terms.build(join, &[one, other]))?;
    let own = observe(terms, topic, call)?;
    Some(terms.build(if is_exact { Op::Equal } else { at_most }, &[own, all]))
}

fn observe(terms: &mut Terms, topic: Topic, collection: TermId) -> Option<TermId> {
    let conversion = match (topic, terms.kind(collection)) {
        (Topic::Size, _) => return terms.size_of(collection),
        (Topic::Members, SortKind::Sequence(_)) => Op::Seq(SeqOp::ToSet),
        (Topic::Members, SortKind::Bag(_)) => Op::Bag(BagOp::ToSet),
        (Topic::Counts, SortKind::Sequence(_)) => Op::Bag(BagOp::OfSequence),
        (Topic::Counts, SortKind::Set(_)) => Op::Bag(BagOp::FromSet),
        _ => return Some(collection),
    };
    Some(terms.build(conversion, &[collection]))
}

/// What the `lemmas` say of the calls in `formulas`.
pub fn instances(
    terms: &mut Terms,
    recursions: &Recursions,
    lemmas: &[Conjecture],
    formulas: &[TermId],
) -> Vec<TermId> {
    let mut instances = Vec::new();
    for call in calls_in(terms, recursions, formulas) {
        for lemma in lemmas {
            if terms.op(lemma.call) == terms.op(call) {
                let values = terms.argument_list(lemma.call).into_iter().zip(terms.argument_list(call)).collect();
                instances.push(terms.replace(lemma.claim, values));
            }
        }
    }
    instances
}
