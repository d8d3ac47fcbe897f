//! Recursive functions, unfolded on demand, after Suter, Köksal and Kuncak.
//!
//! Each relevant call gets its body once, and only the calls in the branch that is taken become relevant. The
//! search first assumes that it takes a branch without any, and so meets the shallow models first.
//!
//! A fold over a sequence is such a function, by recursion on the last item. The arguments of two calls are often one
//! sequence in two spellings, so the search is made to decide whether they are equal.
//!
//! Invariant: when nothing is held back, every relevant call equals its body, so the tables agree with the definitions.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::{Class, Context, Difficulty, Effort, Lemma, Outcome, Outlook, Round, Rule, Snapshot, Theory};
use crate::logic::model::table_key;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SeqOp, SortKind, TermId, TermList, Terms};

#[derive(Default)]
pub struct Recursion {
    /// The operators of the recursive functions that have occurred, and that of folds if there is one.
    recursive: HashSet<Op>,
    /// Each call with its definition. A fold is its own.
    unfolded: HashSet<(TermId, TermId)>,
    /// The quantifiers whose calls have been made relevant.
    searched: HashSet<TermId>,
    /// The calls on collections that other calls make. A proof seldom needs their bodies, which therefore wait until
    /// counting has had its turn.
    inner: HashSet<TermId>,
    rounds: u32,
    /// Whether a call on a collection was unfolded in this query. Each level of such calls is a hard problem of its own.
    unfolds_collections: bool,
}

/// The true definitions, by the operator that each defines.
type Known = HashMap<Op, TermId>;

impl Theory for Recursion {
    fn begin_query(&mut self) {
        self.rounds = 0;
        self.unfolds_collections = false;
    }

    fn register(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        match terms.op(term) {
            Op::Definition(_) => _ = self.recursive.insert(terms.op(terms.defined_call(term))),
            Op::Seq(SeqOp::Fold) => _ = self.recursive.insert(terms.op(term)),
            _ => {}
        }
    }

    /// A call under a quantifier matters even if that has no instance, as when it gives the end of an empty range.
    fn notify(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        if self.recursive.is_empty() || !matches!(terms.op(term), Op::Forall(_)) || !self.searched.insert(term) {
            return;
        }
        let mut calls = terms.subterms(&[terms.binder(term).1], |_| true);
        calls.retain(|&call| terms.is_ground(call) && self.recursive.contains(&terms.op(call)));
        calls.into_iter().for_each(|call| _ = context.mention(term, call, None));
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if !matches!(effort, Effort::Instances | Effort::Incomplete) || self.recursive.is_empty() {
            return Ok(Outcome::Done);
        }
        let terms = context.terms();
        let snapshot = round.snapshot;
        let definitions: Vec<TermId> =
            snapshot.relevant.iter().copied().filter(|&term| matches!(terms.op(term), Op::Definition(_))).collect();
        let known: Known = definitions.iter().map(|&one| (terms.op(terms.defined_call(one)), one)).collect();
        let tables = definitions.iter().map(|&one| snapshot.applications(table_key(terms, terms.defined_call(one))));
        let mut groups: Vec<&[TermId]> = tables.collect();
        let folds: Vec<TermId> =
            snapshot.relevant.iter().copied().filter(|&term| terms.op(term) == Op::Seq(SeqOp::Fold)).collect();
        groups.push(&folds);
        let key = |terms: &Terms, call: TermId| (*known.get(&terms.op(call)).unwrap_or(&call), call);
        let (mut due, held_back): (Vec<_>, Vec<_>) = (groups.iter().copied().flatten())
            .filter(|&&call| !self.unfolded.contains(&key(terms, call)))
            .map(|&call| (call, context.generation_of(call)))
            .partition(|call| call.1 < round.horizon);
        self.unfolds_collections |= due.iter().any(|call| takes_collection(terms, call.0));
        // The oldest call goes first, so that the calls which it makes are known to be inner ones.
        due.sort_by_key(|&(call, _)| (takes_collection(terms, call)).then_some(std::cmp::Reverse(call)));
        let mut is_cut_short = !held_back.is_empty();
        let mut has_unfolded = false;
        for _ in 0..due.len() + tuning().sure_calls {
            let Some((call, generation)) = due.pop() else { break };
            if effort == Effort::Instances && self.inner.contains(&call) {
                is_cut_short = true;
            } else if self.unfolded.insert(key(context.terms(), call)) {
                let Next { calls, are_sure } = unfold(context, &known, call, generation, !round.outlook.expects_proof);
                has_unfolded = true;
                if are_sure {
                    due.extend(calls.into_iter().map(|call| (call, generation)));
                } else {
                    self.inner.extend(calls.into_iter().filter(|&call| takes_collection(context.terms(), call)));
                }
            }
        }
        self.rounds += u32::from(has_unfolded);
        // Calls that are unfolded to their end agree anyway.
        if effort == Effort::Instances && is_cut_short {
            groups.iter().for_each(|calls| compare_arguments(context, round, calls));
        }
        Ok(if held_back.is_empty() { Outcome::Done } else { Outcome::HeldBack })
    }

    fn outlook(&self) -> Outlook {
        let is_open = self.unfolds_collections || self.rounds > tuning().easy_unfolding_rounds;
        Outlook { difficulty: if is_open { Difficulty::Open } else { Difficulty::Easy }, expects_proof: false }
    }
}

fn takes_collection(terms: &Terms, call: TermId) -> bool {
    let mut kinds = terms.arguments(call).iter().map(|&argument| terms.kind(argument));
    kinds.any(|kind| matches!(kind, SortKind::Sequence(_) | SortKind::Set(_) | SortKind::Bag(_)))
}

/// The calls in the body of another.
struct Next {
    calls: Vec<TermId>,
    /// Whether the arguments decide the body's branches, so that the calls are of the same generation.
    are_sure: bool,
}

/// Unfolding: a call equals the body on its arguments.
fn unfold(context: &mut Context, known: &Known, call: TermId, generation: u32, seeks_model: bool) -> Next {
    let rewriter = &mut context.rewriter;
    let arguments = rewriter.terms.argument_list(call);
    let definition = known.get(&rewriter.terms.op(call)).copied();
    let value = match definition {
        Some(definition) => {
            let (parameters, body) = rewriter.terms.binder(definition);
            rewriter.instantiate(body, &parameters, &arguments)
        }
        None => last_step(rewriter, &arguments),
    };
    let (recurses, calls) = reach(rewriter, known, value);
    let is_sure = recurses == TermId::TRUE && calls.iter().all(|&next| is_nearer(rewriter, call, next));
    let stops = rewriter.not(recurses);
    // The e-graph is to see how a sequence is built, and not only its items.
    let equation = match context.terms().kind(call) {
        SortKind::Sequence(_) => context.linked_equality(call, value),
        _ => context.rewriter.equal(call, value),
    };
    let lemma = match definition {
        Some(definition) => Lemma::new(Rule::Unfolding, call, &[definition], equation).about(arguments),
        None => Lemma::new(Rule::Fold, call, &[], equation),
    };
    context.add(lemma.of_generation(generation + u32::from(!is_sure)));
    if seeks_model && stops.as_bool().is_none() {
        context.assume_softly(stops);
    }
    Next { calls, are_sure: is_sure }
}

/// Fold: over an empty sequence it is the start, and otherwise one step, with the last item, after the fold over the others.
fn last_step(rewriter: &mut Rewriter, fold: &[TermId]) -> TermId {
    let length = rewriter.length(fold[2]);
    let index = rewriter.offset(length, -1);
    let last = rewriter.item(fold[2], index);
    let front = rewriter.front(fold[2]);
    let before = rewriter.fold_items(fold[0], fold[1], front);
    let after = rewriter.select_twice(fold[0], [before, last]);
    let zero = rewriter.terms.integer(0);
    let is_empty = rewriter.at_most(length, zero);
    rewriter.ite(is_empty, fold[1], after)
}

/// What the assignment says of an argument without a look at any item.
#[derive(PartialEq, Eq, Hash)]
enum Outline {
    Length(Number),
    Value(Option<Class>),
    /// Nothing, so it is alike only to itself.
    Term(TermId),
}

/// Extensionality: calls whose arguments are equal, with sequences compared item by item, have one result. It is stated
/// for the calls that differ in the assignment, although their arguments have the same outlines.
fn compare_arguments(context: &mut Context, round: &Round, calls: &[TermId]) {
    let snapshot = round.snapshot;
    let mut alike: HashMap<Vec<Outline>, Vec<TermId>> = HashMap::default();
    for &call in calls {
        let arguments = context.terms().argument_list(call);
        if !arguments.iter().any(|&argument| matches!(context.terms().kind(argument), SortKind::Sequence(_))) {
            continue;
        }
        let outlines = arguments.iter().map(|&argument| outline(context, snapshot, argument)).collect();
        let earlier = alike.entry(outlines).or_default();
        for &other in earlier.iter().filter(|&&other| snapshot.class(other) != snapshot.class(call)) {
            let generations = [call, other].map(|call| context.generation_of(call));
            if generations[0] + generations[1] > round.horizon {
                continue;
            }
            let pairs = arguments.iter().zip(context.terms().argument_list(other));
            let premises: TermList = pairs.map(|(&own, others)| context.rewriter.equal(own, others)).collect();
            let same = context.rewriter.equal(call, other);
            let generation = generations[0].max(generations[1]);
            context.add(Lemma::new(Rule::Extensionality, call, &premises, same).of_generation(generation));
        }
        earlier.push(call);
    }
}

fn outline(context: &mut Context, snapshot: &Snapshot, argument: TermId) -> Outline {
    match context.terms().kind(argument) {
        SortKind::Sequence(_) => {
            let length = context.rewriter.length(argument);
            snapshot.sum(context, length).map_or(Outline::Term(argument), Outline::Length)
        }
        SortKind::Array(..) if snapshot.find(argument).is_none() => Outline::Term(argument),
        _ => Outline::Value(snapshot.find(argument)),
    }
}

/// The condition under which `value` needs a further call, and the calls in it.
fn reach(rewriter: &mut Rewriter, known: &Known, value: TermId) -> (TermId, Vec<TermId>) {
    let (mut reached, mut calls) = (HashMap::<TermId, TermId>::default(), Vec::new());
    for term in rewriter.terms.subterms(&[value], |_| true) {
        let op = rewriter.terms.op(term);
        let parts = rewriter.terms.argument_list(term);
        let below: TermList = parts.iter().map(|part| *reached.get(part).unwrap_or(&TermId::FALSE)).collect();
        let any = rewriter.or(&below);
        let condition = match op {
            _ if !rewriter.terms.is_ground(term) => any,
            _ if known.contains_key(&op) || op == Op::Seq(SeqOp::Fold) => {
                calls.push(term);
                TermId::TRUE
            }
            _ if any == TermId::FALSE => any,
            Op::Ite if below[0] == TermId::FALSE => rewriter.ite(parts[0], below[1], below[2]),
            Op::And | Op::Or => {
                let plain = parts.iter().zip(&below).filter(|part| *part.1 == TermId::FALSE);
                let undecided: TermList =
                    plain.map(|part| rewriter.terms.signed(*part.0, op == Op::And)).chain([any]).collect();
                rewriter.and(&undecided)
            }
            _ => any,
        };
        reached.insert(term, condition);
    }
    (reached[&value], calls)
}

/// Whether `next` is a step down a numeral, a constructor term or a written-out sequence among the arguments of `call`.
fn is_nearer(rewriter: &mut Rewriter, call: TermId, next: TermId) -> bool {
    let [before, after] = [call, next].map(|call| fixed_length(rewriter, call));
    if after.is_some() && after < before {
        return true;
    }
    let terms = &*rewriter.terms;
    terms.arguments(call).iter().any(|&argument| match terms.op(argument) {
        Op::Number(_) => !terms.arguments(next).contains(&argument),
        Op::Construct(_) => terms.arguments(argument).iter().any(|field| terms.arguments(next).contains(field)),
        _ => false,
    })
}

/// The total length of those arguments of `call` that are sequences, if that is a numeral.
fn fixed_length(rewriter: &mut Rewriter, call: TermId) -> Option<Number> {
    let mut sequences = rewriter.terms.argument_list(call);
    sequences.retain(|argument| matches!(rewriter.terms.kind(*argument), SortKind::Sequence(_)));
    let lengths: TermList = sequences.into_iter().map(|sequence| rewriter.length(sequence)).collect();
    lengths.into_iter().try_fold(Number::ZERO, |total, length| Some(total + rewriter.terms.as_number(length)?))
}
