//! Sets that may be infinite.
//!
//! Such a set is an array of Booleans, about which the quantifiers reason. If it is finite, it has the members of a finite
//! set, and so counting applies. If it is not, it has a member outside any finite set that we can name.

use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::{Reason, within_reach};
use crate::base::tuning::tuning;
use crate::engine::smt::candidate::Candidate;
use crate::engine::smt::{Context, Effort, Lemma, Outcome, Round, Rule, Theory};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Extent, Op, SortId, SortKind, TermId, TermList};

#[derive(Default)]
pub struct Subsets {
    /// The terms that have their defining lemmas.
    defined: HashSet<TermId>,
    /// Every test of finiteness that was encoded.
    has_tests: bool,
    /// For each test that is false in this query: the finite sets that it has escaped, and how often.
    escapes: HashMap<TermId, (HashSet<TermId>, usize)>,
    /// The tests whose sets were assumed to have a tail in this query.
    tailed: HashSet<TermId>,
}

impl Theory for Subsets {
    fn begin_query(&mut self) {
        self.escapes.clear();
        self.tailed.clear();
    }

    fn register(&mut self, context: &mut Context, term: TermId) {
        self.has_tests |= context.terms().op(term) == Op::PowFinite;
    }

    fn notify(&mut self, context: &mut Context, term: TermId) {
        let define = match context.terms().op(term) {
            Op::PowFinite if context.is_true(term) => list_members,
            Op::PowMembers => define_members,
            Op::PowChoose => define_choice,
            _ => return,
        };
        if self.defined.insert(term) {
            define(context, term);
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if !self.has_tests || !matches!(effort, Effort::Ground | Effort::Guesses) {
            return Ok(Outcome::Done);
        }
        if effort == Effort::Guesses {
            tests(context, round, true).into_iter().for_each(|test| bound_members(context, test));
            return Ok(Outcome::Done);
        }
        let infinite = tests(context, round, false);
        let Some(names) = (!infinite.is_empty()).then(|| Names::of(context, round)) else { return Ok(Outcome::Done) };
        for test in infinite {
            let is_done = |(escaped, _): &(HashSet<TermId>, usize)| names.sets.iter().all(|set| escaped.contains(set));
            if !self.escapes.get(&test).is_some_and(is_done) {
                self.escape(context, test, &names);
            }
        }
        Ok(Outcome::Done)
    }

    /// A set that should be infinite and is not gets a tail, and failing that one more member.
    fn blame(
        &mut self,
        context: &mut Context,
        round: &Round,
        candidate: &Candidate,
        _: bool,
    ) -> Result<Outcome, Reason> {
        for test in if self.has_tests { tests(context, round, false) } else { Vec::new() } {
            if context.evaluate(&candidate.model, |evaluator| within_reach(evaluator.holds(test)))? == Some(false) {
                continue;
            }
            match self.tailed.insert(test).then(|| has_tail(&mut context.rewriter, test)).flatten() {
                Some(tail) => {
                    context.mention(test, tail, Some(true));
                    context.assume_softly(tail);
                }
                None => self.escape(context, test, &Names::of(context, round)),
            }
        }
        Ok(Outcome::Done)
    }
}

impl Subsets {
    /// Escape: an infinite set has a member with a leaf outside the finitely many values that the terms name.
    fn escape(&mut self, context: &mut Context, test: TermId, names: &Names) {
        let (escaped, count) = self.escapes.entry(test).or_default();
        escaped.extend(&names.sets);
        *count += 1;
        if *count > tuning().escapes {
            return;
        }
        let rewriter = &mut context.rewriter;
        let set = rewriter.terms.arguments(test)[0];
        let has_outsider = rewriter.for_some(rewriter.terms.element_sort(set), |rewriter, element| {
            let is_member = rewriter.select(set, element);
            let leaves = rewriter.terms.leaves(element);
            let are_near: TermList = leaves.into_iter().map(|leaf| names.is_near(rewriter, leaf, is_member)).collect();
            let are_near = rewriter.and(&are_near);
            rewriter.and_not(is_member, are_near)
        });
        let is_infinite = rewriter.not(test);
        context.add(Lemma::new(Rule::Escape, test, &[is_infinite], has_outsider).of_generation(0));
    }
}

/// The relevant tests of finiteness that have this truth.
fn tests(context: &Context, round: &Round, truth: bool) -> Vec<TermId> {
    let is_wanted =
        |term: &TermId| context.terms().op(*term) == Op::PowFinite && round.snapshot.is_true(*term) == truth;
    round.snapshot.relevant.iter().copied().filter(is_wanted).collect()
}

fn has_members_of(rewriter: &mut Rewriter, set: TermId, members: TermId) -> TermId {
    rewriter.for_every(rewriter.terms.element_sort(set), |rewriter, element| {
        let sides = [rewriter.member(element, members), rewriter.select(set, element)];
        rewriter.iff(sides[0], sides[1])
    })
}

/// Listing: a finite set has the members of its listing.
fn list_members(context: &mut Context, test: TermId) {
    let set = context.terms().arguments(test)[0];
    let members = context.rewriter.finite_members(set);
    let same = has_members_of(&mut context.rewriter, set, members);
    context.lemma(Rule::Listing, test, &[test], same);
}

/// Listing: that of a finite set has its members, and that of an infinite one is empty.
fn define_members(context: &mut Context, members: TermId) {
    let rewriter = &mut context.rewriter;
    let set = rewriter.terms.arguments(members)[0];
    let is_finite = rewriter.is_finite(set);
    let (is_infinite, is_empty) = (rewriter.not(is_finite), rewriter.is_empty(members));
    let same = has_members_of(rewriter, set, members);
    context.lemma(Rule::Listing, members, &[is_finite], same);
    context.lemma(Rule::Listing, members, &[is_infinite], is_empty);
}

/// Listing: the integers in the members of a finite set are bounded. Of an unknown set of integers, counting knows that.
fn bound_members(context: &mut Context, test: TermId) {
    let rewriter = &mut context.rewriter;
    let set = rewriter.terms.arguments(test)[0];
    let sort = rewriter.terms.element_sort(set);
    if sort == SortId::INT && rewriter.terms.op(set) != Op::Lambda {
        return;
    }
    let is_bounded = rewriter.for_some(SortId::INT, |rewriter, bound| {
        rewriter.for_every(sort, |rewriter, element| {
            let (is_member, is_within) = (rewriter.select(set, element), rewriter.is_within(element, bound));
            rewriter.implies(is_member, is_within)
        })
    });
    context.lemma(Rule::Listing, test, &[test], is_bounded);
}

/// Choice: a set that is not empty holds its chosen element.
fn define_choice(context: &mut Context, choice: TermId) {
    let rewriter = &mut context.rewriter;
    let set = rewriter.terms.arguments(choice)[0];
    let has_member = rewriter.for_some(rewriter.terms.sort(choice), |rewriter, element| rewriter.select(set, element));
    let holds_choice = rewriter.select(set, choice);
    context.lemma(Rule::Choice, choice, &[has_member], holds_choice);
}

/// That the set of `test` has a member in which an integer can be raised at will, or lowered.
fn has_tail(rewriter: &mut Rewriter, test: TermId) -> Option<TermId> {
    let set = rewriter.terms.arguments(test)[0];
    let sort = rewriter.terms.element_sort(set);
    let start = rewriter.terms.generic_element(sort);
    let variables = rewriter.terms.leaves(start);
    let ends = variables.iter().copied().filter(|&leaf| rewriter.terms.sort(leaf) == SortId::INT);
    let directions: Vec<(TermId, bool)> = ends.flat_map(|end| [(end, true), (end, false)]).collect();
    let tail = |(end, is_upward): (TermId, bool)| {
        rewriter.for_every(SortId::INT, |rewriter, further| {
            let is_further = if is_upward { rewriter.at_most(end, further) } else { rewriter.at_most(further, end) };
            let moved = rewriter.instantiate(start, &[end], &[further]);
            let is_member = rewriter.select(set, moved);
            rewriter.implies(is_further, is_member)
        })
    };
    let tails: TermList = directions.into_iter().map(tail).collect();
    let either = rewriter.or(&tails);
    let neither = rewriter.not(either);
    let never = rewriter.forall(&variables, neither);
    Some(rewriter.not(never)).filter(|has_tail| has_tail.as_bool().is_none())
}

/// The ground terms of the relevant formulas. Each method gives a formula that is true of finitely many values of `leaf`.
struct Names {
    sets: Vec<TermId>,
    terms: HashMap<SortId, Vec<TermId>>,
}

impl Names {
    fn of(context: &Context, round: &Round) -> Names {
        let terms = context.terms();
        let mut names = Names { sets: Vec::new(), terms: HashMap::default() };
        for term in terms.subterms(&round.snapshot.relevant, |_| true).into_iter().filter(|&it| terms.is_ground(it)) {
            match terms.kind(term) {
                SortKind::Set(_) if !context.is_compound_set(term) => names.sets.push(term),
                SortKind::Bool | SortKind::Tuple | SortKind::Set(_) | SortKind::Array(..) => {}
                _ => names.terms.entry(terms.sort(term)).or_default().push(term),
            }
        }
        names
    }

    /// That `leaf` is named, or that a term of `formula` links it to named values: as their image, or by an offset.
    fn is_near(&self, rewriter: &mut Rewriter, leaf: TermId, formula: TermId) -> TermId {
        let mut cases = vec![self.is_named(rewriter, leaf)];
        for term in rewriter.terms.subterms(&[formula], |_| true) {
            let variables = TermList::from_slice(rewriter.terms.free_variables(term));
            let is_sum = rewriter.terms.is_sum(term);
            if rewriter.terms.sort(term) != rewriter.terms.sort(leaf) || variables.is_empty() || variables[..] == [term]
            {
                continue;
            }
            if is_sum && variables[..] == [leaf] && rewriter.isolate(leaf, rewriter.terms.linear(term)).is_some() {
                cases.push(self.is_named(rewriter, term));
            }
            let sorts: Vec<SortId> = variables.iter().map(|&variable| rewriter.terms.sort(variable)).collect();
            let sort = rewriter.terms.sorts.tuple(&sorts);
            cases.push(rewriter.for_some(sort, |rewriter, origin| {
                let values = rewriter.terms.argument_list(origin);
                let image = rewriter.instantiate(term, &variables, &values);
                let both = [self.is_named(rewriter, origin), rewriter.equal(leaf, image)];
                rewriter.and(&both)
            }));
        }
        rewriter.or(&cases)
    }

    /// That each leaf of `value` is a term, lies between two integers, is in a column of a set, or is a set of such values.
    fn is_named(&self, rewriter: &mut Rewriter, value: TermId) -> TermId {
        let leaves = rewriter.terms.leaves(value);
        let each: TermList = leaves.into_iter().map(|leaf| with_stack(|| self.is_named_leaf(rewriter, leaf))).collect();
        rewriter.and(&each)
    }

    fn is_named_leaf(&self, rewriter: &mut Rewriter, leaf: TermId) -> TermId {
        let sort = rewriter.terms.sort(leaf);
        let terms = self.terms.get(&sort).map_or(&[][..], Vec::as_slice);
        let mut cases = vec![match rewriter.terms.kind(leaf) {
            _ if matches!(rewriter.terms.sorts.extent(sort), Extent::Finite(_)) => return TermId::TRUE,
            SortKind::Int => {
                let below: TermList = terms.iter().map(|&term| rewriter.at_most(term, leaf)).collect();
                let above: TermList = terms.iter().map(|&term| rewriter.at_most(leaf, term)).collect();
                let both = [rewriter.or(&below), rewriter.or(&above)];
                rewriter.and(&both)
            }
            SortKind::Set(_) => rewriter.all_members(leaf, |rewriter, member| self.is_named(rewriter, member)),
            SortKind::Array(index, SortId::BOOL) => rewriter.for_every(index, |rewriter, member| {
                let (is_member, is_named) = (rewriter.select(leaf, member), self.is_named(rewriter, member));
                rewriter.implies(is_member, is_named)
            }),
            _ => rewriter.is_among(leaf, terms),
        }];
        for &set in &self.sets {
            cases.push(rewriter.for_some(rewriter.terms.element_sort(set), |rewriter, member| {
                let mut columns = rewriter.terms.leaves(member);
                columns.retain(|column| rewriter.terms.sort(*column) == sort);
                let matches: TermList = columns.into_iter().map(|column| rewriter.equal(column, leaf)).collect();
                let both = [rewriter.member(member, set), rewriter.or(&matches)];
                rewriter.and(&both)
            }));
        }
        rewriter.or(&cases)
    }
}
