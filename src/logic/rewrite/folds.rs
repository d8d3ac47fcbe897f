//! Folds over sequences, sets and bags.
//!
//! A step that combines the accumulator with something of the element alone, by an associative operator, has a closed form:
//!
//! | step | closed form |
//! | --- | --- |
//! | `a + w(x)` | a sum |
//! | `a and p(x)`, `a or p(x)` | a quantifier |
//! | the lesser or the greater of `a` and `w(x)` | an extreme |
//! | `a` with `e(x)` put in, if `p(x)` | the image of a filter |
//!
//! Invariant: a closed form over a set or a bag is the value of the fold in every order.

use super::Rewriter;
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::Number;
use crate::logic::term::{BagOp, Op, SeqOp, SortKind, TermId, TermList};

/// What a fold does with one element, as a term over two variables.
#[derive(Clone, Copy)]
struct Step {
    accumulator: TermId,
    element: TermId,
    body: TermId,
}

/// A collection of at most one element: the condition under which it has one, and that element.
type Addition = Option<(TermId, TermId)>;

impl Rewriter<'_> {
    /// The fold over `source` without its recursion, if its step has one of the shapes above.
    pub fn closed_fold(&mut self, function: TermId, start: TermId, source: TermId) -> Option<TermId> {
        let accumulator = self.terms.fresh_variable(self.terms.sort(start));
        let element = self.terms.fresh_variable(self.terms.element_sort(source));
        let body = match self.terms.kind(source) {
            SortKind::Sequence(_) => self.select_twice(function, [accumulator, element]),
            _ => self.select_twice(function, [element, accumulator]),
        };
        let step = Step { accumulator, element, body };
        match self.terms.kind(start) {
            _ if body == accumulator => Some(start),
            SortKind::Bool => self.fold_as_quantifier(step, start, source),
            SortKind::Int | SortKind::Real => {
                self.fold_as_sum(step, start, source).or_else(|| self.fold_as_extreme(step, start, source))
            }
            SortKind::Set(_) => self.fold_as_set(step, start, source),
            SortKind::Bag(_) => self.fold_as_bag(step, start, source),
            SortKind::Sequence(_) => self.fold_as_sequence(step, start, source),
            _ => None,
        }
    }

    /// A left fold over a sequence. One without a closed form goes through joins and maps.
    pub fn fold_items(&mut self, function: TermId, start: TermId, sequence: TermId) -> TermId {
        let length = self.length(sequence);
        if let Some(count) = self.few_indexes(length) {
            return (0..count).fold(start, |so_far, index| {
                let index = self.terms.integer(index);
                let item = self.item(sequence, index);
                self.select_twice(function, [so_far, item])
            });
        }
        if let Some(closed) = self.closed_fold(function, start, sequence) {
            return closed;
        }
        let parts = self.terms.argument_list(sequence);
        with_stack(|| match self.terms.op(sequence) {
            Op::Seq(SeqOp::Concat) => parts.iter().fold(start, |so_far, &part| self.fold_items(function, so_far, part)),
            Op::Seq(SeqOp::Map) => {
                let fused = self.function(self.terms.sort(start), |this, accumulator| {
                    let step = this.select(function, accumulator);
                    this.compose(step, parts[0])
                });
                self.fold_items(fused, start, parts[1])
            }
            _ => self.terms.build(Op::Seq(SeqOp::Fold), &[function, start, sequence]),
        })
    }

    pub fn select_twice(&mut self, function: TermId, arguments: [TermId; 2]) -> TermId {
        arguments.into_iter().fold(function, |function, argument| self.select(function, argument))
    }

    fn fold_as_quantifier(&mut self, step: Step, start: TermId, source: TermId) -> Option<TermId> {
        let [after_false, after_true] =
            [TermId::FALSE, TermId::TRUE].map(|truth| self.instantiate(step.body, &[step.accumulator], &[truth]));
        // A disjunction is the denial of a conjunction.
        let (is_conjunction, test) = match (after_false, after_true) {
            (TermId::FALSE, test) => (true, test),
            (test, TermId::TRUE) => (false, self.not(test)),
            _ => return None,
        };
        let elements = self.elements_of(source);
        let all = self.all_members(elements, |this, element| this.instantiate(test, &[step.element], &[element]));
        let start = self.terms.signed(start, is_conjunction);
        let both = self.and(&[start, all]);
        Some(self.terms.signed(both, is_conjunction))
    }

    fn fold_as_sum(&mut self, step: Step, start: TermId, source: TermId) -> Option<TermId> {
        if !self.accumulates(step, |op, _, _| op == Op::Add) {
            return None;
        }
        let sort = self.terms.sort(start);
        let zero = self.terms.number(Number::ZERO, sort);
        let weight = self.instantiate(step.body, &[step.accumulator], &[zero]);
        let weight = self.lambda(step.element, weight);
        let sum = match self.terms.kind(source) {
            SortKind::Sequence(_) => self.sum_of_items(weight, source),
            SortKind::Set(_) => self.sum_over(weight, source),
            _ => self.weight_of_bag(weight, source),
        };
        Some(self.add(&[start, sum], sort))
    }

    fn fold_as_extreme(&mut self, step: Step, start: TermId, source: TermId) -> Option<TermId> {
        let Step { accumulator, element, body } = step;
        let (Op::Ite, &[_, then, otherwise]) = (self.terms.op(body), self.terms.arguments(body)) else { return None };
        let rival = if then == accumulator { otherwise } else { then };
        if self.terms.mentions(rival, &[accumulator]) {
            return None;
        }
        let mut keeps_if_below = |left: TermId, right: TermId| {
            let tests = [self.at_most(left, right), self.less(left, right)];
            tests.into_iter().any(|test| self.ite(test, accumulator, rival) == body)
        };
        let extreme = if keeps_if_below(accumulator, rival) {
            Op::SetMin
        } else if keeps_if_below(rival, accumulator) {
            Op::SetMax
        } else {
            return None;
        };
        let rivals = self.image_of_elements(element, (TermId::TRUE, rival), source);
        let all = self.union(&[start, rivals], self.terms.sort(rivals));
        Some(self.terms.build(extreme, &[all]))
    }

    fn fold_as_set(&mut self, step: Step, start: TermId, source: TermId) -> Option<TermId> {
        let unites = |op, position, arity| op == Op::SetUnion || (op == Op::SetInsert && position + 1 == arity);
        if !self.accumulates(step, unites) {
            return None;
        }
        let addition = self.addition(step)?;
        let added = self.image_of_elements(step.element, addition, source);
        Some(self.union(&[start, added], self.terms.sort(start)))
    }

    fn fold_as_bag(&mut self, step: Step, start: TermId, source: TermId) -> Option<TermId> {
        if !self.accumulates(step, |op, _, _| op == Op::Bag(BagOp::UnionDisjoint)) {
            return None;
        }
        let (condition, value) = self.addition(step)?;
        let added = if let SortKind::Sequence(_) = self.terms.kind(source) {
            let items = self.image_of_items(step.element, (condition, value), source);
            self.terms.build(Op::Bag(BagOp::OfSequence), &[items])
        } else {
            let mut bag = source;
            if let SortKind::Set(_) = self.terms.kind(source) {
                bag = self.terms.build(Op::Bag(BagOp::FromSet), &[source]);
            }
            self.image_of_filter(step.element, (condition, value), bag, [BagOp::Filter, BagOp::Map].map(Op::Bag))
        };
        let is_empty = self.terms.op(start) == Op::Bag(BagOp::Empty);
        Some(if is_empty { added } else { self.terms.build(Op::Bag(BagOp::UnionDisjoint), &[start, added]) })
    }

    fn fold_as_sequence(&mut self, step: Step, start: TermId, source: TermId) -> Option<TermId> {
        let join = Op::Seq(SeqOp::Concat);
        let appends = self.accumulates(step, |op, position, _| op == join && position == 0);
        let prepends = self.accumulates(step, |op, position, arity| op == join && position + 1 == arity);
        if !(appends || prepends) || !matches!(self.terms.kind(source), SortKind::Sequence(_)) {
            return None;
        }
        let addition = self.addition(step)?;
        let source = if appends { source } else { self.reverse(source) };
        let added = self.image_of_items(step.element, addition, source);
        let parts = if appends { [start, added] } else { [added, start] };
        Some(self.concatenate(&parts, self.terms.sort(start)))
    }

    /// Whether each branch of the step holds the accumulator once, and only under operators that `combines` accepts.
    /// That gets an operator, the position of the argument with the accumulator, and the number of arguments.
    fn accumulates(&self, step: Step, combines: impl Fn(Op, usize, usize) -> bool) -> bool {
        let depends = |term: TermId| self.terms.mentions(term, &[step.accumulator]);
        let mut accepted = HashSet::from_iter([step.accumulator]);
        for term in self.terms.subterms(&[step.body], depends) {
            let parts = self.terms.arguments(term);
            let holders: Vec<usize> = (0..parts.len()).filter(|&position| depends(parts[position])).collect();
            let fits = match (self.terms.op(term), &holders[..]) {
                (Op::Ite, [1, 2]) => true,
                (op, &[position]) => combines(op, position, parts.len()),
                _ => false,
            };
            if fits && holders.iter().all(|&position| accepted.contains(&parts[position])) {
                accepted.insert(term);
            }
        }
        accepted.contains(&step.body)
    }

    /// The condition under which a step that accumulates adds an element, and that element. None if it may add more.
    fn addition(&mut self, step: Step) -> Addition {
        let sort = self.terms.sort(step.body);
        let mut known: HashMap<TermId, Addition> = HashMap::from_iter([(step.accumulator, None)]);
        for term in self.terms.subterms(&[step.body], |term| self.terms.sort(term) == sort) {
            if let Some(addition) = self.addition_by_parts(term, &known) {
                known.insert(term, addition);
            }
        }
        *known.get(&step.body)?
    }

    /// None unless `term` is seen to have at most one element, given what is `known` of its parts.
    fn addition_by_parts(&mut self, term: TermId, known: &HashMap<TermId, Addition>) -> Option<Addition> {
        let parts = self.terms.argument_list(term);
        let is_one = |count: TermId| self.terms.as_number(count).is_some_and(Number::is_one);
        match (self.terms.op(term), &parts[..]) {
            (Op::SetEmpty | Op::Bag(BagOp::Empty) | Op::Seq(SeqOp::Empty), _) => Some(None),
            (Op::SetSingleton | Op::Seq(SeqOp::Unit), &[only]) => Some(Some((TermId::TRUE, only))),
            (Op::Bag(BagOp::Make), &[only, count]) if is_one(count) => Some(Some((TermId::TRUE, only))),
            (Op::SetInsert, &[only, rest]) if known.get(&rest)?.is_none() => Some(Some((TermId::TRUE, only))),
            (Op::SetUnion | Op::Bag(BagOp::UnionDisjoint) | Op::Seq(SeqOp::Concat), _) => {
                let additions: Vec<Addition> =
                    parts.iter().map(|part| known.get(part).copied()).collect::<Option<_>>()?;
                let mut additions = additions.into_iter().flatten();
                let first = additions.next();
                additions.next().is_none().then_some(first)
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let branches = [*known.get(&then)?, *known.get(&otherwise)?];
                let Some((_, any)) = branches[0].or(branches[1]) else { return Some(None) };
                let [then, otherwise] = branches.map(|branch| branch.unwrap_or((TermId::FALSE, any)));
                let adds = self.ite(condition, then.0, otherwise.0);
                Some(Some((adds, self.ite(condition, then.1, otherwise.1))))
            }
            _ => None,
        }
    }

    fn elements_of(&mut self, source: TermId) -> TermId {
        match self.terms.kind(source) {
            SortKind::Sequence(_) => self.set_of_items(source),
            SortKind::Bag(_) => self.support(source),
            _ => source,
        }
    }

    /// The set of what the elements of `source` add. `addition` is a condition and a value, both over `element`.
    fn image_of_elements(&mut self, element: TermId, addition: (TermId, TermId), source: TermId) -> TermId {
        let elements = self.elements_of(source);
        self.image_of_filter(element, addition, elements, [Op::SetFilter, Op::SetMap])
    }

    fn image_of_filter(
        &mut self,
        element: TermId,
        (condition, value): (TermId, TermId),
        source: TermId,
        [filter, map]: [Op; 2],
    ) -> TermId {
        let mut result = source;
        for (op, body, idle) in [(filter, condition, TermId::TRUE), (map, value, element)] {
            if body != idle {
                let arguments = TermList::from_slice(&[self.lambda(element, body), result]);
                result = self.terms.build(op, &arguments);
            }
        }
        result
    }

    fn image_of_items(&mut self, element: TermId, (condition, value): (TermId, TermId), source: TermId) -> TermId {
        let test = self.lambda(element, condition);
        let kept = self.filter_items(test, source);
        let function = self.lambda(element, value);
        self.map_items(function, kept)
    }
}
