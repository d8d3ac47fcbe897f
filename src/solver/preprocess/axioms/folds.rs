//! A recursion whose arguments move at a steady rate is a fold over the index of the step.
//!
//! Let `f(p) = step(p, f(next(p)))` until a stop applies, and let `p_k` be the arguments after `k` calls. If the first
//! stop applies at `p_n`, then `f(p)` is the fold of `step` from `p_(n-1)` down to `p_0`, which starts from the stop's
//! value. With an accumulator the fold goes up, and the stop comes last. The stops on lengths and on counters give `n` as
//! a difference. Any other stop gives it as the result of a search.
//!
//! A fold that reads one item at each step goes over that sequence, and one that takes the members out of a set or a bag
//! goes over that.
//!
//! Invariant: a recursion gives way only to a fold that lowering has a closed form for. Over a set or a bag, that form
//! does not depend on the order.

use super::descent::{Move, Mover, room_of};
use super::stops::Stops;
use crate::base::collections::HashMap;
use crate::base::limits::Budget;
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::model::Definitions;
use crate::logic::rewrite::Cache;
use crate::logic::signature;
use crate::logic::term::{BagOp, Op, SeqOp, SortId, SortKind, TermId, TermList, Terms};

struct Recursion<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    parameters: TermList,
    movers: Vec<Mover>,
    /// The position of the one parameter that changes in another way.
    accumulator: Option<usize>,
    stops: Stops,
}

/// A fold's step, as a term over the value so far and the parameters.
struct Step {
    so_far: TermId,
    body: TermId,
}

/// The body of `definition` without its recursion, if it has this shape.
pub fn as_fold(terms: &mut Terms, budget: &Budget, definition: TermId) -> Option<TermId> {
    let mut recursion = Recursion::read(terms, budget, definition)?;
    let count = recursion.split_bounds();
    if let [Mover { step: Move::Removal(member), .. }] = recursion.movers[..] {
        return recursion.fold_members(member).filter(|_| count.is_none());
    }
    if recursion.movers.iter().any(|mover| matches!(mover.step, Move::Removal(_))) {
        return None;
    }
    let count = count?;
    recursion.fold_steps(count).or_else(|| {
        let count = recursion.split_exits(count)?;
        recursion.fold_steps(count)
    })
}

impl<'a> Recursion<'a> {
    fn read(terms: &'a mut Terms, budget: &'a Budget, definition: TermId) -> Option<Recursion<'a>> {
        let (parameters, body) = terms.binder(definition);
        let parts = terms.subterms(&[body], |_| true);
        let rebinds = |&part: &TermId| terms.binder(part).0.iter().any(|bound| parameters.contains(bound));
        if parts.len() > tuning().folded_body || parts.iter().filter(|&&it| terms.op(it).bound_count() > 0).any(rebinds)
        {
            return None;
        }
        let stops = Stops::new(terms.op(terms.defined_call(definition)), body);
        let calls = stops.calls_in(terms, body);
        let is_plain = |&call: &TermId| {
            terms.free_variables(call).iter().all(|free| parameters.contains(free))
                && stops.calls_in(terms, call) == [call]
        };
        if !calls.iter().all(is_plain) {
            return None;
        }
        let mut movers = Vec::new();
        let mut accumulator = None;
        for (position, &parameter) in parameters.iter().enumerate() {
            let argument = terms.arguments(*calls.first()?)[position];
            let is_common = calls.iter().all(|&call| terms.arguments(call)[position] == argument);
            if is_common && argument == parameter {
                continue;
            }
            match Mover::of(terms, parameter, argument).filter(|_| is_common) {
                Some(mover) => movers.push(mover),
                None if accumulator.is_none() => accumulator = Some(position),
                None => return None,
            }
        }
        Some(Recursion { terms, budget, parameters, movers, accumulator, stops })
    }

    /// Splits off the stops on sizes and on counters. Returns how many steps those on sequences and counters allow,
    /// which is zero or less if they allow none.
    fn split_bounds(&mut self) -> Option<TermId> {
        let accumulator = self.accumulator.map(|position| self.parameters[position]);
        let changing: TermList = self.movers.iter().map(|mover| mover.parameter).chain(accumulator).collect();
        let mut rooms = Vec::new();
        'search: loop {
            for literal in self.stops.tests(self.terms, &self.parameters) {
                for mover in &mut self.movers {
                    if let Some(size) = mover.raised_size(self.terms, literal)
                        && self.stops.split(self.terms, literal)
                    {
                        mover.least_size = size;
                        continue 'search;
                    }
                }
                let goes_on = self.terms.signed(literal, false);
                if let Some(room) = room_of(self.terms, goes_on, &self.movers, &changing)
                    && self.stops.split(self.terms, literal)
                {
                    rooms.push(room);
                    continue 'search;
                }
            }
            break;
        }
        rooms.extend(self.movers.iter().filter_map(|mover| mover.room(self.terms)));
        rooms.into_iter().reduce(|one, other| {
            let is_less = self.terms.build(Op::LessEqual, &[one, other]);
            self.terms.build(Op::Ite, &[is_less, one, other])
        })
    }

    /// Splits off the other stops, if there are any. Returns the first step below `count` at which one applies, or
    /// else `count`.
    fn split_exits(&mut self, count: TermId) -> Option<TermId> {
        let mut known = self.parameters.clone();
        self.accumulator.into_iter().for_each(|position| _ = known.remove(position));
        let mut exits = TermList::new();
        while let Some(exit) =
            self.stops.tests(self.terms, &known).into_iter().find(|&it| self.stops.split(self.terms, it))
        {
            exits.push(exit);
        }
        if exits.is_empty() {
            return None;
        }
        let index = self.terms.fresh_variable(SortId::INT);
        let any = self.terms.build(Op::Or, &exits);
        let any = self.during(any, &Linear::variable(index));
        let terms = &mut *self.terms;
        let test = terms.build(Op::Lambda, &[index, any]);
        let mask = terms.build(Op::Seq(SeqOp::Tabulate), &[test, count]);
        let mark = terms.build(Op::Seq(SeqOp::Unit), &[TermId::TRUE]);
        let zero = terms.integer(0);
        let first = terms.build(Op::Seq(SeqOp::IndexOf), &[mask, mark, zero]);
        let is_found = terms.build(Op::LessEqual, &[zero, first]);
        Some(terms.build(Op::Ite, &[is_found, first, count]))
    }

    fn step(&mut self) -> Option<Step> {
        if let Some(position) = self.accumulator {
            let so_far = self.terms.fresh_variable(self.terms.sort(self.parameters[position]));
            let next = self.stops.tail_argument(self.terms, position)?;
            return Some(Step { so_far, body: self.terms.substitute(next, &[self.parameters[position]], &[so_far]) });
        }
        let so_far = self.terms.fresh_variable(self.terms.sort(self.stops.rest));
        let calls = self.stops.calls_in(self.terms, self.stops.rest);
        let body = self.terms.replace(self.stops.rest, calls.into_iter().map(|call| (call, so_far)).collect());
        Some(Step { so_far, body })
    }

    /// `term` at the arguments after `count` steps, where no stop on a size or a counter applies yet.
    fn during(&mut self, term: TermId, count: &Linear<TermId>) -> TermId {
        let terms = &mut *self.terms;
        let mut replacements = HashMap::default();
        for mover in &self.movers {
            let moved = mover.after(terms, count);
            replacements.insert(mover.parameter, moved);
            for part in terms.subterms(&[term], |part| terms.mentions(part, &[mover.parameter])) {
                let (op, arguments) = (terms.op(part), terms.argument_list(part));
                if arguments.first() != Some(&mover.parameter) || !mover.least_size.is_positive() {
                    continue;
                }
                let is_single = |count: TermId| terms.as_number(count).is_some_and(Number::is_one);
                let simpler = match (op, &arguments[1..]) {
                    (Op::Seq(SeqOp::Length), _) => terms.arguments(moved).get(2).copied(),
                    (Op::Seq(SeqOp::Nth), &[index]) => inner_item(terms, mover, index, count),
                    (Op::Seq(SeqOp::Extract), &[index, length]) if is_single(length) => {
                        inner_item(terms, mover, index, count).map(|item| terms.build(Op::Seq(SeqOp::Unit), &[item]))
                    }
                    _ => None,
                };
                replacements.extend(simpler.map(|simpler| (part, simpler)));
            }
        }
        terms.replace(term, replacements)
    }

    /// The fold over `count` steps. Its index rises along the first mover, so that it reads an item at that index.
    fn fold_steps(&mut self, count: TermId) -> Option<TermId> {
        let Step { so_far, body } = self.step()?;
        let index = self.terms.fresh_variable(SortId::INT);
        let sequences = self.movers.iter().filter(|mover| matches!(mover.step, Move::Slice { .. }));
        let ascends = match &sequences.chain(&self.movers).next()?.step {
            Move::Shift(rate) | Move::Slice { front: rate, .. } => rate.is_positive(),
            Move::Removal(_) => return None,
        };
        let mut taken = Linear::variable(index);
        if !ascends {
            taken = self.terms.linear(count).plus(&Number::MINUS_ONE, &taken);
            taken.constant -= Number::ONE;
        }
        let body = self.during(body, &taken);
        let (element, body, mut source) =
            self.by_items(index, body, count).unwrap_or_else(|| (index, body, self.terms.naturals(count)));
        if ascends != self.accumulator.is_some() {
            source = self.terms.build(Op::Seq(SeqOp::Reverse), &[source]);
        }
        let steps = self.at_least_zero(count);
        let ends = self.movers.iter().map(|mover| (mover.parameter, mover.after(self.terms, &steps))).collect();
        let function = self.terms.abstraction(&[so_far, element], body);
        self.finish(Op::Seq(SeqOp::Fold), function, source, ends)
    }

    fn at_least_zero(&mut self, count: TermId) -> Linear<TermId> {
        if self.terms.op(count) == Op::Seq(SeqOp::Length) {
            return Linear::variable(count);
        }
        let zero = self.terms.integer(0);
        let is_natural = self.terms.build(Op::LessEqual, &[zero, count]);
        Linear::variable(self.terms.build(Op::Ite, &[is_natural, count, zero]))
    }

    /// If `body` uses `index` only to read successive items of one sequence: a variable for the item, the body over
    /// that, and the `count` items that it reads.
    fn by_items(&mut self, index: TermId, body: TermId, count: TermId) -> Option<(TermId, TermId, TermId)> {
        let terms = &mut *self.terms;
        let mut reads = terms.subterms(&[body], |part| terms.mentions(part, &[index]));
        reads.retain(|&part| terms.op(part) == Op::Seq(SeqOp::Nth));
        let &[read] = &reads[..] else { return None };
        let sequence = terms.arguments(read)[0];
        let start = terms.linear(terms.arguments(read)[1]).plus(&Number::MINUS_ONE, &Linear::variable(index));
        let start = terms.sum(&start, SortId::INT);
        let item = terms.fresh_variable(terms.sort(read));
        let body = terms.replace(body, HashMap::from_iter([(read, item)]));
        let is_fixed = |term: TermId| terms.free_variables(term).iter().all(|free| self.parameters.contains(free));
        if terms.mentions(body, &[index]) || !is_fixed(sequence) || !is_fixed(start) {
            return None;
        }
        let zero = terms.integer(0);
        let length = terms.size_of(sequence)?;
        let slice = if [start, count] == [zero, length] {
            sequence
        } else {
            terms.build(Op::Seq(SeqOp::Extract), &[sequence, start, count])
        };
        if self.movers.iter().any(|mover| mover.parameter == sequence) {
            return Some((item, body, slice));
        }
        // No stop keeps a counter within the sequence, and the items outside are unspecified.
        let end = terms.build(Op::Add, &[start, count]);
        let fits = [[zero, start], [end, length]].map(|sides| terms.build(Op::LessEqual, &sides));
        let fits = terms.build(Op::And, &fits);
        let items = terms.build(Op::Lambda, &[index, read]);
        let table = terms.build(Op::Seq(SeqOp::Tabulate), &[items, count]);
        Some((item, body, terms.build(Op::Ite, &[fits, slice, table])))
    }

    /// The fold over the set or the bag from which each step takes `member`.
    fn fold_members(&mut self, member: TermId) -> Option<TermId> {
        let Step { so_far, body } = self.step()?;
        let Mover { parameter, ref least_size, .. } = self.movers[0];
        let element = self.terms.fresh_variable(self.terms.sort(member));
        let body = self.terms.replace(body, HashMap::from_iter([(member, element)]));
        if !least_size.is_one() || self.terms.mentions(body, &[parameter]) {
            return None;
        }
        let (fold, empty) = match self.terms.kind(parameter) {
            SortKind::Set(_) => (Op::SetFold, Op::SetEmpty),
            _ => (Op::Bag(BagOp::Fold), Op::Bag(BagOp::Empty)),
        };
        let empty = self.terms.make(empty, &[], self.terms.sort(parameter));
        let function = self.terms.abstraction(&[element, so_far], body);
        self.finish(fold, function, parameter, HashMap::from_iter([(parameter, empty)]))
    }

    /// The fold with its stop, where `ends` has the movers after the last step. None if it has no closed form.
    fn finish(
        &mut self,
        fold: Op,
        function: TermId,
        source: TermId,
        mut ends: HashMap<TermId, TermId>,
    ) -> Option<TermId> {
        let stop = self.stops.value(self.terms)?;
        let start = match self.accumulator {
            Some(position) => self.parameters[position],
            None => self.terms.replace(stop, ends.clone()),
        };
        if !self.has_closed_form(function, start, source) {
            return None;
        }
        let folded = self.terms.build(fold, &[function, start, source]);
        if self.accumulator.is_none() {
            return Some(folded);
        }
        ends.insert(start, folded);
        Some(self.terms.replace(stop, ends))
    }

    fn has_closed_form(&mut self, function: TermId, start: TermId, source: TermId) -> bool {
        let [start, source] = [start, source].map(|term| self.terms.fresh_variable(self.terms.sort(term)));
        let cache = &mut Cache::default();
        let mut rewriter = signature::rewriter(self.terms, self.budget, cache);
        let function = rewriter.lower(function, &Definitions::default());
        rewriter.closed_fold(function, start, source).is_some()
    }
}

/// The item that a sequence has at `index` after `count` steps, if the stops keep that in bounds.
fn inner_item(terms: &mut Terms, mover: &Mover, index: TermId, count: &Linear<TermId>) -> Option<TermId> {
    let index = mover.inner_index(terms, index, count)?;
    Some(terms.build(Op::Seq(SeqOp::Nth), &[mover.parameter, index]))
}
