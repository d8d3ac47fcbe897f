//! A literal as a linear constraint.
//!
//! Invariant: literals that differ only in how they arrange one linear constraint give the same [`Comparison`].

use crate::base::number::{Linear, Number};
use crate::logic::term::{Op, SortId, TermId, Terms};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Relation {
    AtMost,
    /// Only between reals. Between integers it is `AtMost`, with a gap that is greater by one.
    Below,
    Equal,
}

/// The constraint that `gap` stands in `relation` to zero. The coefficients are coprime integers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub gap: Linear<TermId>,
    pub relation: Relation,
    pub sort: SortId,
}

/// The least or the greatest value that a bound leaves to an integer.
pub struct End {
    pub value: Linear<TermId>,
    pub is_upper: bool,
}

impl Comparison {
    /// None unless `literal` is an inequality, its negation, or an equation between numbers.
    pub fn of(terms: &Terms, literal: TermId) -> Option<Comparison> {
        let (atom, truth) = terms.unsigned(literal);
        let relation = match (terms.op(atom), truth) {
            (Op::LessEqual, true) | (Op::Less, false) => Relation::AtMost,
            (Op::Less, true) | (Op::LessEqual, false) => Relation::Below,
            (Op::Equal, true) => Relation::Equal,
            _ => return None,
        };
        let &[left, right] = terms.arguments(atom) else { return None };
        let (small, large) = if truth { (left, right) } else { (right, left) };
        let sort = terms.sort(left);
        if !sort.is_numeric() {
            return None;
        }
        Some(Comparison::new(terms.combination([(small, Number::ONE), (large, Number::MINUS_ONE)]), relation, sort))
    }

    fn new(mut gap: Linear<TermId>, relation: Relation, sort: SortId) -> Comparison {
        if sort != SortId::INT || relation == Relation::Equal {
            return Comparison { gap: gap.primitive(), relation, sort };
        }
        if relation == Relation::Below {
            gap.constant += Number::ONE;
        }
        let mut gap = gap.primitive();
        gap.constant = gap.constant.ceil();
        Comparison { gap, relation: Relation::AtMost, sort }
    }

    /// The comparison with its sides exchanged.
    pub fn converse(&self) -> Comparison {
        Comparison { gap: self.gap.clone().times(&Number::MINUS_ONE), ..*self }
    }

    /// The negation of an inequality.
    pub fn negation(&self) -> Comparison {
        let relation = if self.relation == Relation::Below { Relation::AtMost } else { Relation::Below };
        Comparison::new(self.converse().gap, relation, self.sort)
    }

    /// The bound that an inequality between integers puts on `subject`, if that has a unit coefficient in it.
    pub fn end(&self, subject: TermId) -> Option<End> {
        if self.sort != SortId::INT || self.relation == Relation::Equal {
            return None;
        }
        let mut rest = self.gap.clone();
        let factor = rest.remove(subject).filter(Number::is_unit)?;
        Some(End { value: rest.times(&-&factor), is_upper: factor.is_positive() })
    }
}

/// The inequalities between integers that `literal` states: as a comparison, as an equation, or by putting elements
/// in a range.
pub fn integer_bounds(terms: &Terms, literal: TermId) -> Vec<Comparison> {
    if let (op @ (Op::SetMember | Op::SetSubset), &[part, range]) = (terms.op(literal), terms.arguments(literal))
        && let (Op::SetRange, &[low, high]) = (terms.op(range), terms.arguments(range))
    {
        let mut members = if op == Op::SetMember { vec![part] } else { terms.union_parts(part).to_vec() };
        members.retain(|&member| terms.sort(member) == SortId::INT);
        let at_most = |[small, large]: [TermId; 2]| {
            let gap = terms.combination([(small, Number::ONE), (large, Number::MINUS_ONE)]);
            Comparison::new(gap, Relation::AtMost, SortId::INT)
        };
        return members.into_iter().flat_map(|member| [[low, member], [member, high]]).map(at_most).collect();
    }
    match Comparison::of(terms, literal).filter(|comparison| comparison.sort == SortId::INT) {
        Some(Comparison { gap, relation: Relation::Equal, sort }) => {
            gap.with_opposite().map(|gap| Comparison::new(gap, Relation::AtMost, sort)).into()
        }
        inequality => inequality.into_iter().collect(),
    }
}
