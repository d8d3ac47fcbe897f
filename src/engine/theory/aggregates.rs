//! The prefix sums of sequences, and the positions from which a filter takes its items.
//!
//! A prefix sum is first taken for a function of which little is known. It is carried into any compound that its
//! sequence equals, which counting could not do, since the indexes move.
//!
//! Invariant: before a model is sought, each relevant prefix sum equals a sum over a range of indexes, which decides it.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::{Linear, Number};
use crate::engine::smt::{Class, Context, Difficulty, Effort, Lemma, Outcome, Outlook, Round, Rule, Snapshot, Theory};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SeqOp, SortId, TermId};

#[derive(Default)]
pub struct Aggregates {
    defined: HashSet<TermId>,
    /// The prefix sums that have been relevant.
    sums: Vec<TermId>,
    /// Those of them that are tied to a sum over indexes.
    counted: HashSet<TermId>,
    /// The positions that have been relevant, and are not tied to their ranks yet.
    positions: Vec<TermId>,
    /// Whether a sum of products has been relevant, as that of a bag's weights is.
    has_products: bool,
    /// The universal formulas that have been read for a weight.
    weighed: HashSet<(TermId, TermId)>,
}

impl Theory for Aggregates {
    fn notify(&mut self, context: &mut Context, term: TermId) {
        match context.terms().op(term) {
            Op::Seq(SeqOp::PrefixSum) if self.defined.insert(term) => {
                self.sums.push(term);
                let parts = context.terms().argument_list(term);
                for observed in [context.rewriter.length(parts[1]), parts[1], parts[2]] {
                    context.mention(term, observed, None);
                }
            }
            Op::Seq(SeqOp::Position) if self.defined.insert(term) => {
                self.positions.push(term);
                define_position(context, term);
            }
            Op::Total(_) if !self.has_products && self.defined.insert(term) => {
                self.has_products = has_product(context, term)
            }
            _ => {}
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        let relevant = self.sums.iter().copied().filter(|&sum| round.snapshot.find(sum).is_some());
        match effort {
            Effort::Ground if !self.sums.is_empty() => {
                let prefixes: Vec<Prefix> =
                    relevant.filter_map(|sum| Prefix::of(context, round.snapshot, sum)).collect();
                carry_sums(context, round.snapshot, &prefixes);
                link_sums(context, round.snapshot, &prefixes);
            }
            Effort::Instances if !self.sums.is_empty() => {
                let mut weights: Vec<TermId> = relevant.map(|sum| context.terms().arguments(sum)[0]).collect();
                weights.sort_unstable();
                weights.dedup();
                for fact in facts(context, round.snapshot) {
                    for &weight in weights.iter().filter(|&&weight| self.weighed.insert((fact, weight))) {
                        if let Some(balance) = weighted_balance(&mut context.rewriter, fact, weight) {
                            context.lemma(Rule::Permutation, fact, &[fact], balance);
                        }
                    }
                }
            }
            Effort::Incomplete if !self.sums.is_empty() => {
                let due = self.positions.extract_if(.., |position| round.snapshot.find(*position).is_some());
                due.for_each(|position| rank_position(context, position));
                for fact in facts(context, round.snapshot).into_iter().filter(|&fact| self.defined.insert(fact)) {
                    quantified_masks(context, fact).into_iter().for_each(|mask| cover_mask(context, fact, mask));
                }
            }
            Effort::Guesses => {
                relevant.filter(|&sum| self.counted.insert(sum)).for_each(|sum| define_sum(context, sum))
            }
            _ => {}
        }
        Ok(Outcome::Done)
    }

    fn outlook(&self) -> Outlook {
        let is_open = self.has_products || !self.counted.is_empty();
        Outlook { difficulty: if is_open { Difficulty::Open } else { Difficulty::Easy }, expects_proof: false }
    }
}

fn has_product(context: &Context, total: TermId) -> bool {
    let terms = context.terms();
    let open = terms.subterms(terms.arguments(total), |term| !terms.is_ground(term));
    open.into_iter().any(|term| terms.op(term) == Op::Multiply && !terms.is_sum(term))
}

/// The true universal formulas.
fn facts(context: &Context, snapshot: &Snapshot) -> Vec<TermId> {
    let is_fact = |&term: &TermId| matches!(context.terms().op(term), Op::Forall(_)) && snapshot.is_true(term);
    snapshot.relevant.iter().copied().filter(is_fact).collect()
}

/// Permutation: if a linear combination of the counts of `x`, in some sequences and single items, is zero for every `x`,
/// then so is that combination of their sums. None unless `fact` says that.
fn weighted_balance(rewriter: &mut Rewriter, fact: TermId, weight: TermId) -> Option<TermId> {
    let (variables, body) = rewriter.terms.binder(fact);
    let (&[element], Op::Equal, &[left, right]) =
        (&variables[..], rewriter.terms.op(body), rewriter.terms.arguments(body))
    else {
        return None;
    };
    if rewriter.terms.sort(left) != SortId::INT || rewriter.terms.sort(element) != rewriter.terms.element_sort(weight) {
        return None;
    }
    // For each term that is such a combination of counts, the same combination of sums.
    let sort = rewriter.terms.sorts[rewriter.terms.sort(weight)].arguments[1];
    let mut sums = HashMap::from_iter([(rewriter.terms.integer(0), rewriter.terms.number(Number::ZERO, sort))]);
    let is_open = |term: TermId| !rewriter.terms.is_ground(term) && rewriter.terms.sort(term) == SortId::INT;
    for term in rewriter.terms.subterms(&[left, right], is_open) {
        let sum = match (rewriter.terms.op(term), &rewriter.terms.argument_list(term)[..]) {
            (Op::Ite, &[test, then, otherwise]) if rewriter.terms.is_ground(test) => {
                sums.get(&then).zip(sums.get(&otherwise)).map(|(&then, &otherwise)| rewriter.ite(test, then, otherwise))
            }
            _ if rewriter.terms.is_sum(term) => {
                let counts = rewriter.terms.linear(term);
                let parts = counts.terms().iter().map(|(count, factor)| Some((factor.clone(), *sums.get(count)?)));
                let parts = parts.collect::<Option<Vec<_>>>().filter(|_| counts.constant.is_zero());
                parts.map(|parts| rewriter.weighted_sum(parts.into_iter(), Number::ZERO, sort))
            }
            _ => weighted_count(rewriter, term, element, weight),
        };
        sums.extend(sum.map(|sum| (term, sum)));
    }
    Some(rewriter.equal(*sums.get(&left)?, *sums.get(&right)?))
}

/// The sum of `weight` over the items among which `count` counts `element`. None if it is no such count.
fn weighted_count(rewriter: &mut Rewriter, count: TermId, element: TermId, weight: TermId) -> Option<TermId> {
    let (items, end) = match (rewriter.terms.op(count), rewriter.terms.arguments(count)) {
        (Op::Seq(SeqOp::PrefixSum), &[_, items, end]) => (items, end),
        (Op::Ite, &[test, ..]) if rewriter.terms.op(test) == Op::Equal => {
            let sides = rewriter.terms.argument_list(test);
            let only = match rewriter.terms.sort(element).is_numeric() {
                true => rewriter.solve(element, sides[0], sides[1])?,
                false => sides[usize::from(sides[0] == element)],
            };
            (rewriter.terms.build(Op::Seq(SeqOp::Unit), &[only]), rewriter.terms.integer(1))
        }
        _ => return None,
    };
    let is_fixed = rewriter.terms.is_ground(items) && rewriter.terms.is_ground(end);
    if !is_fixed || rewriter.terms.element_sort(items) != rewriter.terms.sort(element) {
        return None;
    }
    (rewriter.occurrences(element, items, end) == count).then(|| rewriter.prefix_sum(weight, items, end))
}

/// A prefix sum as the assignment has it.
struct Prefix {
    sum: TermId,
    weight: TermId,
    sequence: Class,
    /// How many items it adds up.
    count: Number,
}

impl Prefix {
    fn of(context: &mut Context, snapshot: &Snapshot, sum: TermId) -> Option<Prefix> {
        let &[weight, sequence, count] = context.terms().arguments(sum) else { return None };
        let length = context.rewriter.length(sequence);
        let count = snapshot.sum(context, count)?.min(snapshot.sum(context, length)?).max(Number::ZERO);
        Some(Prefix { sum, weight, sequence: snapshot.find(sequence)?, count })
    }
}

fn carry_sums(context: &mut Context, snapshot: &Snapshot, prefixes: &[Prefix]) {
    let mut compounds: HashMap<Class, Vec<TermId>> = HashMap::default();
    for &term in snapshot.relevant.iter().filter(|&&term| context.rewriter.is_compound(term)) {
        compounds.entry(snapshot.class(term)).or_default().push(term);
    }
    for &Prefix { sum, sequence, .. } in prefixes {
        // Only an older sum is carried into a compound, since the sums that this brings may lead back to it.
        for &compound in compounds.get(&sequence).into_iter().flatten() {
            if context.generation_of(sum) <= context.generation_of(compound) {
                distribute(context, sum, compound);
            }
        }
    }
}

/// States what needs no counting: of the sums over no item, over the same items, and over one item more.
fn link_sums(context: &mut Context, snapshot: &Snapshot, prefixes: &[Prefix]) {
    let mut by_count = HashMap::default();
    for prefix in prefixes {
        let first = *by_count.entry((prefix.weight, prefix.sequence, prefix.count.clone())).or_insert(prefix.sum);
        if prefix.count.is_zero() && !snapshot.number(prefix.sum).is_zero() {
            vanish(context, prefix.sum);
        } else if snapshot.class(first) != snapshot.class(prefix.sum) {
            advance(context, [first, prefix.sum], 0);
        }
    }
    if context.has_pending() {
        return;
    }
    for prefix in prefixes {
        let key = |count: Number| (prefix.weight, prefix.sequence, count);
        if by_count[&key(prefix.count.clone())] == prefix.sum
            && let Some(&next) = by_count.get(&key(&prefix.count + Number::ONE))
        {
            advance(context, [prefix.sum, next], 1);
        }
    }
}

/// Prefix: a sum over no item is zero.
fn vanish(context: &mut Context, sum: TermId) {
    let rewriter = &mut context.rewriter;
    let parts = rewriter.terms.argument_list(sum);
    let length = rewriter.length(parts[1]);
    let zero = rewriter.terms.integer(0);
    let either = [parts[2], length].map(|bound| rewriter.at_most(bound, zero));
    let has_no_item = rewriter.or(&either);
    let is_zero = rewriter.is_zero(Linear::variable(sum));
    context.lemma(Rule::Prefix, sum, &[has_no_item], is_zero);
}

/// Prefix: it is the sum over the indexes that are below both the count and the length.
fn define_sum(context: &mut Context, sum: TermId) {
    let parts = context.terms().argument_list(sum);
    let by_indexes = context.rewriter.sum_by_indexes(parts[0], parts[1], parts[2]);
    let same = context.rewriter.equal(sum, by_indexes);
    context.lemma(Rule::Prefix, sum, &[], same);
}

/// Prefix: of two sums over equal sequences, one with no item more is the same, and one with one more has its weight more.
fn advance(context: &mut Context, sums: [TermId; 2], further: i64) {
    let rewriter = &mut context.rewriter;
    let [own, others] = sums.map(|sum| rewriter.terms.argument_list(sum));
    let [count, other_count] = [&own, &others].map(|parts| {
        let length = rewriter.length(parts[1]);
        rewriter.clamp(parts[2], length)
    });
    let next = rewriter.offset(count, further);
    let premises = [rewriter.equal(own[1], others[1]), rewriter.equal(next, other_count)];
    let mut expected = sums[0];
    if further > 0 {
        let item = rewriter.item(own[1], count);
        let weight = rewriter.select(own[0], item);
        expected = rewriter.add(&[expected, weight], rewriter.terms.sort(weight));
    }
    let same = rewriter.equal(sums[1], expected);
    context.lemma(Rule::Prefix, sums[0].max(sums[1]), &premises, same);
}

/// Prefix: if the sequence equals one that an operator builds, its sum is made from those of the parts.
fn distribute(context: &mut Context, sum: TermId, compound: TermId) {
    let parts = context.terms().argument_list(sum);
    let is_compound = context.linked_equality(parts[1], compound);
    let rewriter = &mut context.rewriter;
    let count = if parts[2] == rewriter.length(parts[1]) { rewriter.length(compound) } else { parts[2] };
    let by_parts = rewriter.prefix_sum(parts[0], compound, count);
    let same = rewriter.equal(sum, by_parts);
    let generation = context.generation_of(compound) + 1;
    context.add(Lemma::new(Rule::Prefix, sum, &[is_compound], same).of_generation(generation));
}

/// How many items of `mask` below `index` are true.
fn rank(rewriter: &mut Rewriter, mask: TermId, index: TermId) -> TermId {
    let is_true = rewriter.function(SortId::BOOL, |_, flag| flag);
    rewriter.passing(is_true, mask, index)
}

/// Position: that of the number `j` is a true item. If `j` is negative it is zero, and if
/// too few are true it is the length.
fn define_position(context: &mut Context, position: TermId) {
    let rewriter = &mut context.rewriter;
    let &[mask, number] = rewriter.terms.arguments(position) else { return };
    let zero = rewriter.terms.integer(0);
    let length = rewriter.length(mask);
    let all = rank(rewriter, mask, length);
    let found = [rewriter.is_index(position, length), rewriter.item(mask, position)];
    let found = rewriter.and(&found);
    let is_negative = rewriter.less(number, zero);
    let end = rewriter.ite(is_negative, zero, length);
    let is_at_end = rewriter.equal(position, end);
    let exists = rewriter.is_index(number, all);
    let conclusion = rewriter.ite(exists, found, is_at_end);
    context.lemma(Rule::Position, position, &[], conclusion);
}

/// Position: that of the number `j`, if there is one, has `j` true items before it.
fn rank_position(context: &mut Context, position: TermId) {
    let rewriter = &mut context.rewriter;
    let &[mask, number] = rewriter.terms.arguments(position) else { return };
    let length = rewriter.length(mask);
    let all = rank(rewriter, mask, length);
    let exists = rewriter.is_index(number, all);
    let before = rank(rewriter, mask, position);
    let has_rank = rewriter.equal(before, number);
    context.lemma(Rule::Position, position, &[exists], has_rank);
}

/// The masks whose positions `quantifier` ranges over.
fn quantified_masks(context: &Context, quantifier: TermId) -> Vec<TermId> {
    let terms = context.terms();
    let (variables, body) = terms.binder(quantifier);
    let open = terms.subterms(&[body], |term| terms.mentions(term, &variables));
    let positions = open.into_iter().filter(|&term| terms.op(term) == Op::Seq(SeqOp::Position));
    positions.map(|position| terms.arguments(position)[0]).filter(|&mask| terms.is_ground(mask)).collect()
}

/// Position: each true item is the position of its rank.
fn cover_mask(context: &mut Context, owner: TermId, mask: TermId) {
    let rewriter = &mut context.rewriter;
    let length = rewriter.length(mask);
    let all = rank(rewriter, mask, length);
    let covers = rewriter.for_indexes(length, |rewriter, index| {
        let number = rank(rewriter, mask, index);
        let position = rewriter.terms.build(Op::Seq(SeqOp::Position), &[mask, number]);
        let both = [rewriter.is_index(number, all), rewriter.equal(position, index)];
        let both = rewriter.and(&both);
        let is_true = rewriter.item(mask, index);
        rewriter.implies(is_true, both)
    });
    context.lemma(Rule::Position, owner, &[], covers);
}
