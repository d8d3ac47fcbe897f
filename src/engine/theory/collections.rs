//! Bags and sequences.
//!
//! Lowering leaves lengths, items, supports and multiplicities, which are functions like any other. This theory
//! keeps them in range, and ties equality to them.
//!
//! A sequence that an operator builds needs no lemma while it equals no other, as the argument of a function seldom does.
//!
//! Invariant: every relevant class of such a sort has a term that no operator builds, with its length or its support,
//! or else it has just one compound, whose value a candidate gets by evaluation.

use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::engine::smt::candidate::Recipe;
use crate::engine::smt::{Class, Context, Effort, Meaning, Note, Outcome, Round, Rule, Snapshot, Theory};
use crate::logic::term::{BagOp, Op, SeqOp, SortKind, TermId};
use std::collections::BTreeMap;

type Define = fn(&mut Context, TermId);

#[derive(Default)]
pub struct Collections {
    /// The terms that have their lemmas.
    defined: HashSet<TermId>,
    /// Whether a sequence that waits for its lemmas has been relevant.
    defers: bool,
}

impl Theory for Collections {
    fn notify(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        let is_collection = |term| matches!(terms.kind(term), SortKind::Bag(_) | SortKind::Sequence(_));
        if is_deferred(context, term) {
            self.defers = true;
            return;
        }
        let is_own = is_collection(term);
        let define: Option<Define> = match terms.op(term) {
            Op::Equal if is_collection(terms.arguments(term)[0]) && !context.is_true(term) => Some(extensionality),
            Op::Bag(BagOp::Multiplicity) => Some(bound_multiplicity),
            Op::Bag(BagOp::Choose) => Some(define_choice),
            Op::Seq(SeqOp::IndexOf) => Some(define_search),
            _ => None,
        };
        if (is_own || define.is_some()) && self.defined.insert(term) {
            define.into_iter().chain(is_own.then_some(observe as _)).for_each(|define| define(context, term));
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if !self.defers || !matches!(effort, Effort::Ground | Effort::LastResort) {
            return Ok(Outcome::Done);
        }
        for Members { deferred, plain } in self.classes(context, round.snapshot) {
            for &compound in &deferred {
                match plain {
                    Some(plain) => share_items(context, compound, plain),
                    // An evaluation may go round in a circle, so a lone compound gets its name in the end.
                    None if deferred.len() == 1 && effort == Effort::Ground => {}
                    None => {
                        self.defined.insert(compound);
                        observe(context, compound);
                    }
                }
            }
        }
        Ok(Outcome::Done)
    }

    fn give_values(&mut self, context: &mut Context, round: &Round, recipe: &mut Recipe) {
        if self.defers {
            let lone = self.classes(context, round.snapshot).into_iter().filter(|members| members.plain.is_none());
            recipe.computed.extend(lone.map(|members| members.deferred[0]));
        }
    }
}

/// The compounds of a class that have no name, and its oldest sequence that no operator builds.
#[derive(Default)]
struct Members {
    deferred: Vec<TermId>,
    plain: Option<TermId>,
}

impl Collections {
    /// The classes that hold a compound without a name.
    fn classes(&self, context: &Context, snapshot: &Snapshot) -> Vec<Members> {
        let mut classes: BTreeMap<Class, Members> = BTreeMap::new();
        let terms = context.terms();
        for &term in snapshot.relevant.iter().filter(|&&term| matches!(terms.kind(term), SortKind::Sequence(_))) {
            let members = classes.entry(snapshot.class(term)).or_default();
            if is_deferred(context, term) && !self.defined.contains(&term) {
                members.deferred.push(term);
            } else if terms.op(term) != Op::Ite && !context.rewriter.is_compound(term) {
                members.plain.get_or_insert(term);
            }
        }
        classes.into_values().filter(|members| !members.deferred.is_empty()).collect()
    }
}

/// Whether `term` is a compound sequence that is not written out. One that is may equal many, and is named at once.
fn is_deferred(context: &Context, term: TermId) -> bool {
    let terms = context.terms();
    matches!(terms.kind(term), SortKind::Sequence(_))
        && context.rewriter.is_compound(term)
        && terms.items(term).is_none()
}

/// Extensionality: equal sequences have the same items.
fn share_items(context: &mut Context, compound: TermId, plain: TermId) {
    let equality = context.linked_equality(plain, compound);
    let same = context.rewriter.same_items(plain, compound);
    context.lemma(Rule::Extensionality, compound, &[equality], same);
}

fn same_contents(context: &mut Context, left: TermId, right: TermId) -> TermId {
    match context.terms().kind(left) {
        SortKind::Bag(_) => context.rewriter.same_counts(left, right),
        _ => context.rewriter.same_items(left, right),
    }
}

/// Extensionality: two bags or sequences with the same contents are equal.
fn extensionality(context: &mut Context, equality: TermId) {
    let sides = context.terms().argument_list(equality);
    let same = same_contents(context, sides[0], sides[1]);
    context.lemma(Rule::Extensionality, equality, &[same], equality);
}

/// Name: what an operator builds is equal to some value with the same contents. Length: none is negative.
fn observe(context: &mut Context, whole: TermId) {
    let sort = context.terms().sort(whole);
    if context.rewriter.is_compound(whole) {
        let name = context.rewriter.terms.fresh_constant("contents", sort);
        context.note(|| Note::Fresh(name, Meaning::Term(whole)));
        for conclusion in [context.linked_equality(name, whole), same_contents(context, name, whole)] {
            context.lemma(Rule::Name, whole, &[], conclusion);
        }
    } else if let SortKind::Bag(_) = context.terms().kind(whole) {
        let support = context.rewriter.support(whole);
        context.mention(whole, support, None);
    } else {
        let zero = context.rewriter.terms.integer(0);
        let length = context.rewriter.length(whole);
        let is_natural = context.rewriter.at_most(zero, length);
        context.lemma(Rule::Length, whole, &[], is_natural);
    }
}

/// Multiplicity: it is positive.
fn bound_multiplicity(context: &mut Context, multiplicity: TermId) {
    let one = context.rewriter.terms.integer(1);
    let is_positive = context.rewriter.at_most(one, multiplicity);
    context.lemma(Rule::Multiplicity, multiplicity, &[], is_positive);
}

/// Choice: a bag that is not empty holds its chosen element.
fn define_choice(context: &mut Context, choice: TermId) {
    let rewriter = &mut context.rewriter;
    let support = rewriter.support(rewriter.terms.arguments(choice)[0]);
    let options = [rewriter.is_empty(support), rewriter.member(choice, support)];
    let either = rewriter.or(&options);
    context.lemma(Rule::Choice, choice, &[], either);
}

/// Search: the result is the first place of the part from the start on. It is -1 if there is none, or the start is
/// negative.
fn define_search(context: &mut Context, result: TermId) {
    let rewriter = &mut context.rewriter;
    let &[whole, part, start] = rewriter.terms.arguments(result) else { return };
    let zero = rewriter.terms.integer(0);
    let none = rewriter.terms.integer(-1);
    let end = rewriter.end_of_search(whole, part);
    let fails = rewriter.equal(result, none);
    let is_natural = rewriter.at_most(zero, start);
    let found = [
        rewriter.between(zero, start, result),
        rewriter.stands_at(whole, part, result),
        rewriter.is_absent(whole, part, [start, result]),
    ];
    let found = rewriter.and(&found);
    let absent = rewriter.is_absent(whole, part, [start, end]);
    let succeeds = rewriter.not(fails);
    context.lemma(Rule::Search, result, &[succeeds], found);
    context.lemma(Rule::Search, result, &[fails, is_natural], absent);
}
