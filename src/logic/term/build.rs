//! Building terms whose sort follows from well-sorted arguments.

use super::{BagOp, Op, Origin, SeqOp, SortId, SortKind, SymbolId, TermId, TermList, Terms};
use crate::base::collections::{HashSet, with_stack};
use crate::base::number::Number;

impl Terms {
    /// Applies `op` to well-sorted arguments. `Construct` builds a tuple. Numerals, variables,
    /// other constructors, `Abstract`, `ConstArray`, `SetEmpty` and `SetUniverse` carry a sort of
    /// their own, and come from [`Terms::make`].
    pub fn build(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        let sort = op.result_sort(self, arguments);
        self.make(op, arguments, sort)
    }

    /// `term` with other arguments of the same sorts.
    pub fn with_arguments(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        if self.arguments(term) == arguments {
            return term;
        }
        let result = self.make(self.op(term), arguments, self.sort(term));
        if self.op(term).bound_count() > 0 {
            self.pass_hints(term, result);
        }
        result
    }

    /// `body` under the binder that `op` makes from the number of variables.
    pub fn bind(&mut self, op: fn(u32) -> Op, variables: &[TermId], body: TermId) -> TermId {
        self.build(op(variables.len() as u32), &[variables, &[body]].concat())
    }

    /// `set.all` or `set.some` as a quantifier.
    pub fn as_quantifier(&mut self, test: TermId) -> TermId {
        let parts = self.argument_list(test);
        let member = self.fresh_variable(self.element_sort(parts[1]));
        let both = [self.build(Op::SetMember, &[member, parts[1]]), self.apply(parts[0], member)];
        let (binder, link): (fn(u32) -> Op, _) =
            if self.op(test) == Op::SetAll { (Op::Forall, Op::Implies) } else { (Op::Exists, Op::And) };
        let body = self.build(link, &both);
        self.bind(binder, &[member], body)
    }

    /// The call that a term with the operator `Definition` defines.
    pub fn defined_call(&self, definition: TermId) -> TermId {
        self.arguments(definition)[self.op(definition).bound_count() + 1]
    }

    /// The sequence of these items.
    pub fn sequence(&mut self, items: &[TermId], sort: SortId) -> TermId {
        let units: TermList = items.iter().map(|&item| self.make(Op::Seq(SeqOp::Unit), &[item], sort)).collect();
        match units[..] {
            [] => self.make(Op::Seq(SeqOp::Empty), &[], sort),
            [only] => only,
            _ => self.make(Op::Seq(SeqOp::Concat), &units, sort),
        }
    }

    /// The parts of a join. Any other sequence is its own one part.
    pub fn joined_parts(&self, sequence: TermId) -> TermList {
        let is_join = self.op(sequence) == Op::Seq(SeqOp::Concat);
        if is_join { self.argument_list(sequence) } else { TermList::from_slice(&[sequence]) }
    }

    /// The sequence of the first `count` natural numbers.
    pub fn naturals(&mut self, count: TermId) -> TermId {
        let identity = self.lambda(SortId::INT, |_, index| index);
        self.build(Op::Seq(SeqOp::Tabulate), &[identity, count])
    }

    /// `base` to a natural `exponent`: by squaring if that is a numeral, and else a fold with one factor for each step.
    pub fn natural_power(&mut self, base: TermId, exponent: TermId) -> TermId {
        let sort = self.sort(base);
        let one = self.number(Number::ONE, sort);
        let Some(exponent) = self.as_number(exponent).map(Number::to_integer) else {
            let step = self.lambda(sort, |terms, so_far| {
                terms.lambda(SortId::INT, |terms, _| terms.build(Op::Multiply, &[base, so_far]))
            });
            let steps = self.naturals(exponent);
            return self.build(Op::Seq(SeqOp::Fold), &[step, one, steps]);
        };
        let Some(highest) = exponent.bits().checked_sub(1) else { return one };
        (0..highest).rfold(base, |root, position| {
            let square = self.build(Op::Multiply, &[root, root]);
            if exponent.bit(position) { self.build(Op::Multiply, &[square, base]) } else { square }
        })
    }

    /// The length of a sequence, or the size of a set or a bag.
    pub fn size_of(&mut self, collection: TermId) -> Option<TermId> {
        let op = match self.kind(collection) {
            SortKind::Sequence(_) => Op::Seq(SeqOp::Length),
            SortKind::Set(_) => Op::SetCard,
            SortKind::Bag(_) => Op::Bag(BagOp::Card),
            _ => return None,
        };
        Some(self.build(op, &[collection]))
    }

    /// The items of a sequence that is written out.
    pub fn items(&self, sequence: TermId) -> Option<TermList> {
        let item = |&unit: &TermId| (self.op(unit) == Op::Seq(SeqOp::Unit)).then(|| self.arguments(unit)[0]);
        match self.op(sequence) {
            Op::Seq(SeqOp::Empty | SeqOp::Concat) => self.arguments(sequence).iter().map(item).collect(),
            _ => item(&sequence).map(|only| TermList::from_slice(&[only])),
        }
    }

    /// `body` as a function of `variables`, one at a time.
    pub fn abstraction(&mut self, variables: &[TermId], body: TermId) -> TermId {
        variables.iter().rfold(body, |body, &variable| self.build(Op::Lambda, &[variable, body]))
    }

    /// The lambda whose body `rule` makes from a variable of `sort`.
    pub fn lambda(&mut self, sort: SortId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
        let variable = self.fresh_variable(sort);
        let body = rule(self, variable);
        self.build(Op::Lambda, &[variable, body])
    }

    pub fn tuple(&mut self, fields: &[TermId]) -> TermId {
        self.build(Op::Construct(0), fields)
    }

    /// The fields of a tuple, or those that `constructor` would give a datatype's value.
    pub fn fields(&mut self, term: TermId, constructor: u32) -> TermList {
        if self.op(term) == Op::Construct(constructor) {
            return self.argument_list(term);
        }
        let width = self.sorts[self.sort(term)].constructors[constructor as usize].fields.len();
        (0..width as u32).map(|field| self.build(Op::Field(constructor, field), &[term])).collect()
    }

    /// The parts of `term` that are not tuples, from left to right.
    pub fn leaves(&mut self, term: TermId) -> TermList {
        let mut leaves = TermList::new();
        let mut pending = TermList::from_slice(&[term]);
        while let Some(term) = pending.pop() {
            match self.kind(term) {
                SortKind::Tuple => pending.extend(self.fields(term, 0).into_iter().rev()),
                _ => leaves.push(term),
            }
        }
        leaves
    }

    /// The term of `sort` whose leaves `leaf` supplies, from left to right.
    pub fn assemble(&mut self, sort: SortId, leaf: &mut dyn FnMut(&mut Terms, SortId) -> TermId) -> TermId {
        if self.sorts[sort].kind != SortKind::Tuple {
            return leaf(self, sort);
        }
        let fields = self.sorts[sort].arguments.clone();
        let fields: TermList = fields.into_iter().map(|field| with_stack(|| self.assemble(field, leaf))).collect();
        self.make(Op::Construct(0), &fields, sort)
    }

    /// A term of `sort` whose leaves are fresh variables.
    pub fn generic_element(&mut self, sort: SortId) -> TermId {
        self.assemble(sort, &mut Terms::fresh_variable)
    }

    /// The element of `set` that has these leaves.
    pub fn element_of(&mut self, set: TermId, leaves: &[TermId]) -> TermId {
        let mut next = 0;
        self.assemble(self.element_sort(set), &mut |_, _| {
            next += 1;
            leaves[next - 1]
        })
    }

    /// `formula` if `truth`, and its negation otherwise.
    pub fn signed(&mut self, formula: TermId, truth: bool) -> TermId {
        match self.op(formula) {
            _ if truth => formula,
            Op::Not => self.arguments(formula)[0],
            Op::True | Op::False => TermId::from_bool(formula == TermId::FALSE),
            _ => self.make(Op::Not, &[formula], SortId::BOOL),
        }
    }

    /// `formula` without a leading negation, and whether it had none.
    #[inline]
    pub fn unsigned(&self, formula: TermId) -> (TermId, bool) {
        if self.op(formula) == Op::Not { (self.arguments(formula)[0], false) } else { (formula, true) }
    }

    /// `relation` with `(key, new)` in place of `(key, old)`.
    pub fn replace_pair(&mut self, relation: TermId, key: TermId, old: TermId, new: TermId) -> TermId {
        let (old, new) = (self.tuple(&[key, old]), self.tuple(&[key, new]));
        let dropped = self.build(Op::SetSingleton, &[old]);
        let rest = self.build(Op::SetMinus, &[relation, dropped]);
        self.build(Op::SetInsert, &[new, rest])
    }

    /// The value of `array` at `index`, with the operator that builds the array taken apart.
    pub fn apply(&mut self, array: TermId, index: TermId) -> TermId {
        let parts = self.argument_list(array);
        let inner = |terms: &mut Terms, array: TermId| terms.build(Op::Select, &[array, index]);
        let branches = match self.op(array) {
            Op::Lambda => return self.substitute(parts[1], &parts[..1], &[index]),
            Op::ConstArray => return parts[0],
            Op::Store => [self.build(Op::Equal, &[index, parts[1]]), parts[2], inner(self, parts[0])],
            Op::Ite => [parts[0], inner(self, parts[1]), inner(self, parts[2])],
            Op::Select if self.binder_height(array) > 0 => {
                let row = with_stack(|| self.apply(parts[0], parts[1]));
                return inner(self, row);
            }
            _ => return inner(self, array),
        };
        self.build(Op::Ite, &branches)
    }

    /// The laws of the strict order that `application` applies: it is irreflexive and transitive, and may be total.
    pub fn order_laws(&mut self, application: TermId) -> Vec<TermId> {
        let op = self.op(application);
        let sort = self.sort(self.arguments(application)[0]);
        let [x, y, z] = [(); 3].map(|()| self.fresh_variable(sort));
        let [xx, xy, yx, yz, xz] = [[x, x], [x, y], [y, x], [y, z], [x, z]].map(|pair| self.build(op, &pair));
        let [no_xx, no_xy, no_yz] = [xx, xy, yz].map(|related| self.signed(related, false));
        let (chain, same) = (self.build(Op::Or, &[no_xy, no_yz, xz]), self.build(Op::Equal, &[x, y]));
        let mut laws = vec![self.bind(Op::Forall, &[x], no_xx), self.bind(Op::Forall, &[x, y, z], chain)];
        if self.origin(application) == Some(Origin::Order { is_total: true }) {
            let comparable = self.build(Op::Or, &[xy, same, yx]);
            laws.push(self.bind(Op::Forall, &[x, y], comparable));
        }
        laws
    }

    /// The symbol, if `term` is a lambda that only passes its variables on to one.
    pub fn as_function(&self, mut term: TermId) -> Option<SymbolId> {
        let mut variables = TermList::new();
        while let (Op::Lambda, &[variable, body]) = (self.op(term), self.arguments(term)) {
            variables.push(variable);
            term = body;
        }
        let Op::Apply(symbol) = self.op(term) else { return None };
        (!variables.is_empty() && *variables == *self.arguments(term)).then_some(symbol)
    }

    /// The element of a declared sort that a model numbers so.
    pub fn numbered_element(&mut self, number: impl Into<Number>, sort: SortId) -> TermId {
        let number = self.integer(number);
        self.make(Op::Abstract, &[number], sort)
    }

    /// The two sides of `formula` in either order, if it is an equation.
    pub fn orientations(&self, formula: TermId) -> impl Iterator<Item = (TermId, TermId)> + use<> {
        let both = match (self.op(formula), self.arguments(formula)) {
            (Op::Equal, &[left, right]) => Some([(left, right), (right, left)]),
            _ => None,
        };
        both.into_iter().flatten()
    }

    /// The symbol and the keys of `term`, if it applies a function or reads an array constant.
    pub fn as_read(&self, term: TermId) -> Option<(SymbolId, &[TermId])> {
        match (self.op(term), self.arguments(term)) {
            (Op::Apply(symbol), keys @ [_, ..]) => Some((symbol, keys)),
            (Op::Select, [array, key @ ..]) => match (self.op(*array), self.arguments(*array)) {
                (Op::Apply(symbol), []) => Some((symbol, key)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The arguments of `formula`, if it is a `distinct` of different constants of a declared sort.
    pub fn distinct_names(&self, formula: TermId) -> Option<TermList> {
        let (Op::Distinct, names) = (self.op(formula), self.arguments(formula)) else { return None };
        let is_name = |name: &&TermId| self.is_constant(**name) && self.kind(**name) == SortKind::Declared;
        (HashSet::from_iter(names.iter().filter(is_name)).len() == names.len()).then(|| TermList::from_slice(names))
    }

    /// Whether renaming the elements of `sort` turns each model of `formulas` into another. That is the side condition
    /// of numbering them without loss of generality.
    pub fn has_interchangeable_elements(&self, sort: SortId, formulas: &[TermId]) -> bool {
        let is_numbered = |term: TermId| self.op(term) == Op::Abstract && self.sort(term) == sort;
        self.sorts[sort].kind == SortKind::Declared && !self.subterms(formulas, |_| true).into_iter().any(is_numbered)
    }

    /// The element sort of a term that is a set.
    pub fn element_sort(&self, set: TermId) -> SortId {
        self.sorts[self.sort(set)].arguments[0]
    }
}
