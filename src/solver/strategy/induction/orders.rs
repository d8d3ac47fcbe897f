//! The well-founded orders that an induction may follow.
//!
//! Invariant: where the condition of a step holds, its values are below the subjects: by the order's measure, which is a
//! natural number, or as a field is below its tree.

use crate::logic::analysis::{Comparison, End};
use crate::logic::term::{BagOp, Op, SeqOp, SortId, SortKind, TermId, TermList, Terms};

pub struct Order {
    /// The constants that the steps replace.
    pub subjects: TermList,
    pub steps: Vec<Step>,
    /// A term over the subjects. An order on trees has none.
    measure: Option<TermId>,
}

pub struct Step {
    pub condition: TermId,
    /// A value for each subject. A variable among them stands for all values.
    pub values: TermList,
}

impl Order {
    /// The order whose steps are these values, wherever they make `measure` fall.
    fn by_measure(terms: &mut Terms, subjects: TermList, measure: TermId, values: Vec<TermList>) -> Order {
        let mut order = Order { subjects, steps: Vec::new(), measure: Some(measure) };
        for values in values {
            let earlier = order.at(terms, measure, &values);
            order.steps.push(Step { condition: terms.build(Op::Less, &[earlier, measure]), values });
        }
        order
    }

    /// `term` with `values` for the subjects.
    fn at(&self, terms: &mut Terms, term: TermId, values: &[TermId]) -> TermId {
        terms.replace(term, self.subjects.iter().copied().zip(values.iter().copied()).collect())
    }

    /// Whether the measure depends on `constant`.
    pub fn measures(&self, terms: &Terms, constant: TermId) -> bool {
        terms.subterms(self.measure.as_slice(), |_| true).contains(&constant)
    }

    /// For each step, that the measure does not fall or is negative. A field of a tree is below it by the standard's
    /// own definition.
    pub fn rises(&self, terms: &mut Terms) -> Vec<TermId> {
        let rises = |Step { condition, values }: &Step| {
            let fails = match (self.measure, terms.op(values[0]), terms.op(*condition)) {
                (Some(measure), ..) => {
                    let earlier = self.at(terms, measure, values);
                    let zero = terms.integer(0);
                    let either =
                        [terms.build(Op::LessEqual, &[measure, earlier]), terms.build(Op::Less, &[earlier, zero])];
                    terms.build(Op::Or, &either)
                }
                (None, Op::Field(selected, _), Op::Test(tested)) => {
                    let is_foreign = |term: &TermId| *terms.arguments(*term) != *self.subjects;
                    TermId::from_bool(selected != tested || [values[0], *condition].iter().any(is_foreign))
                }
                _ => TermId::TRUE,
            };
            let both = terms.build(Op::And, &[*condition, fails]);
            terms.with_constants(both)
        };
        self.steps.iter().map(rises).collect()
    }
}

/// The orders that the sort of `subject` has. `constants` change with it, and `goal` may bound it.
pub fn by_sort(terms: &mut Terms, subject: TermId, constants: &[TermId], goal: &[TermId]) -> Vec<Order> {
    let subjects = TermList::from_slice(&[subject]);
    if terms.sort(subject) == SortId::INT {
        let bounds = bounds(terms, subject, constants, goal);
        return bounds.into_iter().map(|(is_upward, bound)| towards_bound(terms, subject, is_upward, bound)).collect();
    }
    let Some(size) = terms.size_of(subject) else {
        let steps = subtrees(terms, subject);
        return Vec::from_iter((!steps.is_empty()).then_some(Order { subjects, steps, measure: None }));
    };
    let order = |step: Step| Order { subjects: subjects.clone(), steps: vec![step], measure: Some(size) };
    one_element_less(terms, subject, size).into_iter().map(order).collect()
}

fn towards_bound(terms: &mut Terms, subject: TermId, is_upward: bool, bound: TermId) -> Order {
    let step = terms.integer(if is_upward { -1 } else { 1 });
    let steps = [terms.build(Op::Add, &[subject, step]), terms.fresh_variable(SortId::INT)].map(|earlier| {
        let pairs =
            if is_upward { [[bound, earlier], [earlier, subject]] } else { [[earlier, bound], [subject, earlier]] };
        let both = [terms.build(Op::LessEqual, &pairs[0]), terms.build(Op::Less, &pairs[1])];
        Step { condition: terms.build(Op::And, &both), values: TermList::from_slice(&[earlier]) }
    });
    let gap = terms.build(Op::Subtract, &[subject, bound]);
    let measure = Some(terms.build(Op::Abs, &[gap]));
    Order { subjects: TermList::from_slice(&[subject]), steps: steps.into(), measure }
}

/// A lower bound on `subject`, marked true, and an upper one if there is any. They are free of `constants`.
fn bounds(terms: &mut Terms, subject: TermId, constants: &[TermId], parts: &[TermId]) -> Vec<(bool, TermId)> {
    let mut found = [None, None];
    for &part in parts {
        let end = Comparison::of(terms, part).and_then(|comparison| comparison.end(subject));
        let Some(End { value, is_upper }) = end else { continue };
        let bound = terms.sum(&value, SortId::INT);
        if !terms.subterms(&[bound], |_| true).iter().any(|part| constants.contains(part)) {
            found[usize::from(is_upper)].get_or_insert(bound);
        }
    }
    let low = found[0].unwrap_or_else(|| terms.integer(0));
    [(true, low)].into_iter().chain(found[1].map(|high| (false, high))).collect()
}

fn subtrees(terms: &mut Terms, tree: TermId) -> Vec<Step> {
    let mut steps = Vec::new();
    for constructor in 0..terms.sorts[terms.sort(tree)].constructors.len() as u32 {
        let condition = terms.build(Op::Test(constructor), &[tree]);
        let fields = terms.fields(tree, constructor).into_iter().filter(|&field| terms.sort(field) == terms.sort(tree));
        steps.extend(fields.map(|field| Step { condition, values: TermList::from_slice(&[field]) }));
    }
    steps
}

/// A set or a bag without its chosen element, and a sequence without its first item or without its last.
fn one_element_less(terms: &mut Terms, whole: TermId, size: TermId) -> Vec<Step> {
    let [zero, one] = [0, 1].map(|number| terms.integer(number));
    let mut condition = terms.build(Op::Less, &[zero, size]);
    let rests = match terms.kind(whole) {
        SortKind::Set(_) => {
            let chosen = terms.build(Op::SetChoose, &[whole]);
            condition = terms.build(Op::SetMember, &[chosen, whole]);
            let single = terms.build(Op::SetSingleton, &[chosen]);
            vec![terms.build(Op::SetMinus, &[whole, single])]
        }
        SortKind::Bag(_) => {
            let chosen = terms.build(Op::Bag(BagOp::Choose), &[whole]);
            let count = terms.build(Op::Bag(BagOp::Count), &[chosen, whole]);
            condition = terms.build(Op::Less, &[zero, count]);
            let single = terms.build(Op::Bag(BagOp::Make), &[chosen, one]);
            vec![terms.build(Op::Bag(BagOp::Subtract), &[whole, single])]
        }
        _ => {
            let shorter = terms.build(Op::Subtract, &[size, one]);
            [one, zero].map(|start| terms.build(Op::Seq(SeqOp::Extract), &[whole, start, shorter])).into()
        }
    };
    rests.into_iter().map(|rest| Step { condition, values: TermList::from_slice(&[rest]) }).collect()
}

/// Recursion induction: the steps are the `calls` of the same function that `call` makes. The subjects are
/// the arguments that change, of those that `may_change` accepts. None unless they have a size or are the ends of a range.
pub fn by_calls(
    terms: &mut Terms,
    call: TermId,
    calls: &[TermId],
    may_change: impl Fn(TermId) -> bool,
) -> Option<Order> {
    let arguments = terms.argument_list(call);
    let changes = |position: usize| calls.iter().any(|&inner| terms.arguments(inner)[position] != arguments[position]);
    let is_first = |position: usize| !arguments[..position].contains(&arguments[position]);
    let positions: Vec<usize> =
        (0..arguments.len()).filter(|&at| may_change(arguments[at]) && is_first(at) && changes(at)).collect();
    let pick = |call: TermId| positions.iter().map(|&position| terms.arguments(call)[position]).collect::<TermList>();
    let subjects = pick(call);
    let values: Vec<TermList> = calls.iter().map(|&inner| pick(inner)).collect();
    // A collection that grows is an accumulator.
    let grows = |terms: &Terms, place: usize| {
        let joins =
            |op| matches!(op, Op::Seq(SeqOp::Concat) | Op::SetInsert | Op::SetUnion | Op::Bag(BagOp::UnionDisjoint));
        values
            .iter()
            .any(|values| joins(terms.op(values[place])) && terms.arguments(values[place]).contains(&subjects[place]))
    };
    let shrinking: Vec<usize> = (0..subjects.len()).filter(|&place| !grows(terms, place)).collect();
    let sizes: TermList = shrinking.into_iter().filter_map(|place| terms.size_of(subjects[place])).collect();
    let integers: TermList = subjects.iter().copied().filter(|&subject| terms.sort(subject) == SortId::INT).collect();
    let measure = match (&sizes[..], &integers[..]) {
        ([_, ..], _) => terms.build(Op::Add, &sizes),
        ([], [_, _]) => {
            let gap = terms.build(Op::Subtract, &integers);
            terms.build(Op::Abs, &[gap])
        }
        _ => return None,
    };
    Some(Order::by_measure(terms, subjects, measure, values))
}
