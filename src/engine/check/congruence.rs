//! A congruence closure for one step: no undo, no explanations, and a fresh table for each pass.
//!
//! Invariant: terms in one part are equal in every model of the facts. Every operator is a function
//! of its arguments, and different literals and constructors give different values.

use crate::base::collections::{HashMap, Partition};
use crate::base::limits::{Budget, Reason};
use crate::base::number::Number;
use crate::logic::term::{BitsOp, Op, TermId, Terms};

struct Closure<'a> {
    terms: &'a Terms,
    /// The ground subterms of the facts, and the position of each.
    members: Vec<TermId>,
    positions: HashMap<TermId, usize>,
    parts: Partition,
    joins: usize,
}

/// What tells a value from all that have another label.
#[derive(PartialEq)]
enum Label<'a> {
    Number(&'a Number),
    Built(Op),
}

/// Whether the formulas cannot have these truth values.
pub fn is_contradictory(terms: &Terms, facts: &[(TermId, bool)], budget: &Budget) -> Result<bool, Reason> {
    let roots: Vec<TermId> = facts.iter().map(|fact| fact.0).chain([TermId::TRUE, TermId::FALSE]).collect();
    let members = terms.subterms(&roots, |term| terms.is_ground(term));
    let positions = members.iter().copied().zip(0..).collect();
    let mut closure = Closure { terms, members, positions, parts: Partition::default(), joins: 0 };
    facts.iter().for_each(|&(formula, truth)| closure.join(formula, TermId::from_bool(truth)));
    loop {
        budget.tick()?;
        let before = closure.joins;
        closure.apply_congruence();
        let Some(labelled) = closure.compare_labels() else { return Ok(true) };
        closure.apply_equalities(&labelled);
        if closure.joins == before {
            return Ok(false);
        }
    }
}

impl<'a> Closure<'a> {
    fn part(&mut self, term: TermId) -> usize {
        self.parts.find(self.positions[&term])
    }

    fn join(&mut self, left: TermId, right: TermId) {
        let (left, right) = (self.part(left), self.part(right));
        self.joins += usize::from(left != right);
        self.parts.join(left, right);
    }

    fn label(&self, term: TermId) -> Option<Label<'a>> {
        match self.terms.op(term) {
            op @ (Op::True | Op::False | Op::Construct(_) | Op::Bits(BitsOp::Literal(_))) => Some(Label::Built(op)),
            Op::Abstract => self.terms.as_number(self.terms.arguments(term)[0]).map(Label::Number),
            _ => self.terms.as_number(term).map(Label::Number),
        }
    }

    fn apply_congruence(&mut self) {
        let terms = self.terms;
        let mut table = HashMap::default();
        for term in self.members.clone() {
            let op = terms.op(term);
            let arguments = terms.arguments(term);
            if arguments.is_empty() || op.bound_count() > 0 {
                continue;
            }
            let mut parts: Vec<usize> = arguments.iter().map(|&argument| self.part(argument)).collect();
            if op == Op::Equal {
                parts.sort_unstable();
            }
            let twin = *table.entry((op, terms.sort(term), parts)).or_insert(term);
            self.join(term, twin);
        }
    }

    /// A labelled term for each part that has one, or none if two labels meet. Constructors are injective.
    fn compare_labels(&mut self) -> Option<HashMap<usize, TermId>> {
        let terms = self.terms;
        let mut labelled = HashMap::default();
        for term in self.members.clone() {
            let Some(label) = self.label(term) else { continue };
            let first = *labelled.entry(self.part(term)).or_insert(term);
            if self.label(first) != Some(label) {
                return None;
            }
            terms.arguments(first).iter().zip(terms.arguments(term)).for_each(|(&one, &other)| self.join(one, other));
        }
        Some(labelled)
    }

    fn apply_equalities(&mut self, labelled: &HashMap<usize, TermId>) {
        for term in self.members.clone() {
            let (Op::Equal, &[left, right]) = (self.terms.op(term), self.terms.arguments(term)) else { continue };
            let parts = [self.part(left), self.part(right)];
            let [one, other] = parts.map(|part| self.label(*labelled.get(&part)?));
            if parts[0] == parts[1] {
                self.join(term, TermId::TRUE);
            } else if one.is_some() && other.is_some() && one != other {
                self.join(term, TermId::FALSE);
            } else if self.part(term) == self.part(TermId::TRUE) {
                self.join(left, right);
            }
        }
    }
}
