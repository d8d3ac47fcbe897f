//! Equality, datatypes and standard arrays.

use super::Rewriter;
use crate::base::collections::with_stack;
use crate::base::tuning::tuning;
use crate::logic::term::{BitsOp, Extent, Op, SortId, SortKind, TermId, TermList};

impl Rewriter<'_> {
    pub fn equal(&mut self, left: TermId, right: TermId) -> TermId {
        if left == right {
            return TermId::TRUE;
        }
        let (left, right) = (left.min(right), left.max(right));
        let ops = [self.terms.op(left), self.terms.op(right)];
        // An equality that gives a variable its value is kept, so that the variable can be eliminated.
        let expands = |test: &dyn Fn(Op) -> bool| {
            ops.into_iter().any(test) && !ops.iter().any(|op| matches!(op, Op::Variable(_)))
        };
        match (self.terms.kind(left), ops) {
            (SortKind::Bool, _) => self.iff(left, right),
            (kind, [_, Op::Ite])
                if !matches!(kind, SortKind::Set(_)) && self.terms.arguments(right)[1..].contains(&left) =>
            {
                self.remember((Op::Equal, left, right), |this| this.equals_own_branch(left, right))
            }
            (SortKind::Int | SortKind::Real, _) => self.is_zero(self.difference(left, right)),
            (SortKind::Tuple, _) => self.equal_fields(left, right, 0),
            (_, [Op::Bits(BitsOp::Literal(_)), Op::Bits(BitsOp::Literal(_))]) => TermId::FALSE,
            (SortKind::BitVector(_), _) => self.equal_words(left, right),
            (SortKind::Bag(_), _) if expands(&|op| (self.lowering)(op).counts.is_some()) => {
                self.same_counts(left, right)
            }
            (SortKind::Sequence(_), _)
                if expands(&|op| (self.lowering)(op).items.is_some()) && !self.is_named_literal(left, right) =>
            {
                self.same_items(left, right)
            }
            (_, [Op::Construct(one), Op::Construct(other)]) if one == other => self.equal_fields(left, right, one),
            (_, [Op::Construct(_), Op::Construct(_)]) => TermId::FALSE,
            (
                _,
                [Op::Abstract, Op::Abstract] | [Op::SetSingleton, Op::SetSingleton] | [Op::ConstArray, Op::ConstArray],
            ) => with_stack(|| self.equal(self.terms.arguments(left)[0], self.terms.arguments(right)[0])),
            (SortKind::Set(_), _) if expands(&|op| self.builds_set(op)) => self.same_members(left, right),
            (SortKind::Array(..), _) if expands(&|op| op == Op::Lambda) => self.same_cells(left, right),
            (_, [_, Op::Store]) if self.terms.arguments(right)[0] == left => self.leaves_unchanged(right),
            _ => self.terms.make(Op::Equal, &[left, right], SortId::BOOL),
        }
    }

    /// `t = ite(c, u, t)` says only that `t = u` if `c` holds.
    fn equals_own_branch(&mut self, branch: TermId, choice: TermId) -> TermId {
        let parts = self.terms.argument_list(choice);
        let (then, otherwise) = (self.equal(branch, parts[1]), self.equal(branch, parts[2]));
        self.ite(parts[0], then, otherwise)
    }

    /// A store changes nothing exactly when the cell has that value already.
    fn leaves_unchanged(&mut self, store: TermId) -> TermId {
        let parts = self.terms.argument_list(store);
        let old = self.select(parts[0], parts[1]);
        with_stack(|| self.equal(old, parts[2]))
    }

    fn equal_fields(&mut self, left: TermId, right: TermId, constructor: u32) -> TermId {
        self.remember((Op::Equal, left, right), |this| {
            let pairs = this.terms.fields(left, constructor).into_iter().zip(this.terms.fields(right, constructor));
            let equalities: TermList = pairs.map(|(left, right)| this.equal(left, right)).collect();
            this.and(&equalities)
        })
    }

    pub fn same_cells(&mut self, left: TermId, right: TermId) -> TermId {
        let index = self.terms.fresh_variable(self.terms.sorts[self.terms.sort(left)].arguments[0]);
        let (left, right) = (self.select(left, index), self.select(right, index));
        let body = self.equal(left, right);
        self.forall(&[index], body)
    }

    pub fn distinct(&mut self, parts: &[TermId]) -> TermId {
        // Pigeonhole: the sort has too few values.
        if parts.len() > 2
            && matches!(self.terms.sorts.extent(self.terms.sort(parts[0])), Extent::Finite(size) if size < parts.len().into())
        {
            return TermId::FALSE;
        }
        if parts.len() > tuning().spelled_distinct && self.are_apart(parts) {
            return TermId::TRUE;
        }
        if parts.len() > tuning().spelled_distinct && parts.iter().all(|&part| self.terms.is_ground(part)) {
            return self.terms.make(Op::Distinct, parts, SortId::BOOL);
        }
        self.pairwise_distinct(parts)
    }

    pub fn pairwise_distinct(&mut self, parts: &[TermId]) -> TermId {
        let pairs = (0..parts.len()).flat_map(|later| (0..later).map(move |earlier| (parts[earlier], parts[later])));
        let differences: Vec<TermId> = pairs.map(|(left, right)| self.differ(left, right)).collect();
        self.and(&differences)
    }

    pub fn field(&mut self, constructor: u32, field: u32, value: TermId) -> TermId {
        match self.terms.op(value) {
            op if op == Op::Construct(constructor) => self.terms.arguments(value)[field as usize],
            _ => self.terms.build(Op::Field(constructor, field), &[value]),
        }
    }

    pub fn test(&mut self, constructor: u32, value: TermId) -> TermId {
        match self.terms.op(value) {
            Op::Construct(actual) => TermId::from_bool(actual == constructor),
            _ if self.terms.sorts[self.terms.sort(value)].constructors.len() == 1 => TermId::TRUE,
            _ => self.terms.build(Op::Test(constructor), &[value]),
        }
    }

    pub fn select(&mut self, array: TermId, index: TermId) -> TermId {
        let key = (Op::Select, array, index);
        match (self.terms.op(array), self.terms.arguments(array)) {
            (Op::ConstArray, &[value]) => value,
            (Op::Lambda, &[variable, body]) => self.remember(key, |this| this.instantiate(body, &[variable], &[index])),
            (Op::Store, &[below, written, value]) => self.remember(key, |this| match this.equal(index, written) {
                TermId::TRUE => value,
                hit => {
                    let old = this.select(below, index);
                    this.ite(hit, value, old)
                }
            }),
            (Op::Ite, &[condition, then, otherwise]) => self.remember(key, |this| {
                let (then, otherwise) = (this.select(then, index), this.select(otherwise, index));
                this.ite(condition, then, otherwise)
            }),
            _ => self.terms.build(Op::Select, &[array, index]),
        }
    }

    /// The lambda whose body `rule` makes from a variable of `sort`.
    pub fn function(&mut self, sort: SortId, rule: impl FnOnce(&mut Self, TermId) -> TermId) -> TermId {
        let variable = self.terms.fresh_variable(sort);
        let body = rule(self, variable);
        self.lambda(variable, body)
    }

    pub fn lambda(&mut self, variable: TermId, body: TermId) -> TermId {
        if !self.terms.mentions(body, &[variable]) {
            let sort = self.terms.sorts.array(self.terms.sort(variable), self.terms.sort(body));
            return self.terms.make(Op::ConstArray, &[body], sort);
        }
        let (variables, parts) = self.rename_canonically(&[variable], &[body]);
        self.terms.build(Op::Lambda, &[variables[0], parts[0]])
    }
}
