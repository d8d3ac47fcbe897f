//! The symbols of Z3 and cvc5 that abbreviate terms of ours.
//!
//! Invariant: none of them reaches the solver. An array with several indexes is an array of arrays,
//! as a lambda of several variables is.

use super::Elaborator;
use super::collections::mapped;
use super::fit::Call;
use crate::base::collections::with_stack;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::finiteness::truth_without;
use crate::languages::smtlib::syntax::{Identifier, Kind, NodeId, TokenId};
use crate::logic::signature::{self, Shape};
use crate::logic::term::{Op, Origin, SortId, SortKind, Symbol, TermId, TermList, Terms};

pub const INDEXED: &[&str] = &[
    "as-array",
    "at-least",
    "at-most",
    "linear-order",
    "map",
    "partial-order",
    "pbeq",
    "pbge",
    "pble",
    "rel.project",
    "transitive-closure",
    "tuple.project",
    "tuple.update",
    "update",
    "update-field",
];

pub fn is_name(name: &str) -> bool {
    matches!(name, "rem" | "^" | "union" | "intersection" | "setminus" | "complement" | "subset")
}

const INFINITE: &str = "gives an infinite set, and a Set is finite; write (Pow T) in place of (Set T)";

impl Elaborator<'_> {
    /// None if the name, on such arguments, is no abbreviation.
    pub(super) fn derived(&mut self, call: &Call, arguments: &mut [TermId]) -> Option<Result<TermId>> {
        let on_set = || arguments.first().is_some_and(|&first| matches!(self.terms.kind(first), SortKind::Set(_)));
        Some(match call.name {
            "select" | "store" if on_set() => self.access_set(call, arguments),
            "select" if arguments.len() > 2 => {
                self.select(&Call { nodes: &call.nodes[1..], ..*call }, arguments[0], &mut arguments[1..])
            }
            "store" if arguments.len() > 3 => self.store_nested(call, arguments),
            "rem" => self.remainder(call, arguments),
            "^" => self.power(call, arguments),
            "rel.project" | "tuple.project" => self.project(call, &[], arguments),
            name if is_name(name) && on_set() => self.combine_sets(call, arguments),
            name if is_name(name) => self.combine_predicates(call, arguments),
            _ => return None,
        })
    }

    pub(super) fn derived_indexed(
        &mut self,
        call: &Call,
        indices: &[TokenId],
        arguments: &mut [TermId],
    ) -> Option<Result<TermId>> {
        Some(match (call.name, indices) {
            ("map", &[function]) => self.map(call, function, arguments),
            ("as-array", &[function]) => self.as_array(call, function, arguments),
            ("at-most" | "at-least", [_]) | ("pble" | "pbge" | "pbeq", _) => self.count_flags(call, indices, arguments),
            ("update" | "update-field" | "tuple.update", &[field]) => self.update(call, field, arguments),
            ("partial-order" | "linear-order", &[index]) => self.order(call, index, arguments),
            ("rel.project" | "tuple.project", _) => self.project(call, indices, arguments),
            ("transitive-closure", &[relation]) => self.closure(call, relation, arguments),
            _ => return None,
        })
    }

    /// The function that an index names: `f`, `(f (sort ...) sort)`, or `(_ f index ...)`.
    pub(super) fn function_index(&self, index: TokenId) -> Identifier {
        let tokens = &self.tree.tokens;
        match tokens.kind(index) {
            Kind::Open if tokens.word(index.offset(1)) == "_" => {
                Identifier { name: index.offset(2), indices: tokens.items(index).skip(2).collect(), sort: None }
            }
            kind => Identifier { name: index.offset((kind == Kind::Open).into()), indices: Box::default(), sort: None },
        }
    }

    /// `rem` has the size of `mod`, and the sign of the divisor.
    fn remainder(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        self.fit_shapes(call, arguments, &[Shape::Fixed(SortId::INT); 2])?;
        let size = self.terms.build(Op::Mod, arguments);
        let zero = self.terms.integer(0);
        let parts =
            [self.terms.build(Op::LessEqual, &[zero, arguments[1]]), size, self.terms.build(Op::Subtract, &[size])];
        Ok(self.terms.build(Op::Ite, &parts))
    }

    /// `select` and `store` on a finite set.
    fn access_set(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        self.note_set_as_array();
        let shapes = [signature::SET, signature::A, Shape::Fixed(SortId::BOOL)];
        self.fit_shapes(call, arguments, &shapes[..if call.name == "select" { 2 } else { 3 }])?;
        let (set, element, terms) = (arguments[0], arguments[1], &mut *self.terms);
        let Some(&is_in) = arguments.get(2) else { return Ok(terms.build(Op::SetMember, &[element, set])) };
        let singleton = terms.build(Op::SetSingleton, &[element]);
        let with = terms.build(Op::SetInsert, &[element, set]);
        let without = terms.build(Op::SetMinus, &[set, singleton]);
        Ok(is_in
            .as_bool()
            .map_or_else(|| terms.build(Op::Ite, &[is_in, with, without]), |is_in| if is_in { with } else { without }))
    }

    fn store_nested(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        let last = arguments.len() - 1;
        let mut rows = vec![arguments[0]];
        for position in 1..last {
            let SortKind::Array(index, _) = self.terms.kind(rows[position - 1]) else {
                return Err(self.wrong_argument(
                    call,
                    0,
                    &format!("(Array ...) with {} indexes", last - 1),
                    arguments[0],
                ));
            };
            self.fit_one(call, arguments, position, index)?;
            rows.push(self.terms.build(Op::Select, &[rows[position - 1], arguments[position]]));
        }
        self.fit_one(call, arguments, last, self.terms.sort(rows[last - 1]))?;
        let store =
            |value, position: usize| self.terms.build(Op::Store, &[rows[position - 1], arguments[position], value]);
        Ok((1..last).rfold(arguments[last], store))
    }

    /// `((as const sort) value)`, where the value may be that of the innermost cells.
    pub(super) fn constant_array(&mut self, call: &Call, sort: SortId, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_arity(call, 1, 1)?;
        let SortKind::Array(_, cell) = self.terms.sorts[sort].kind else {
            self.note_set_as_array();
            return match arguments[0] {
                TermId::FALSE => Ok(self.terms.make(Op::SetEmpty, &[], sort)),
                _ => Err(self.error(call.token, format!("const of anything but false {INFINITE}"))),
            };
        };
        let value = match self.fit_one(call, arguments, 0, cell) {
            Err(error) if matches!(self.terms.sorts[cell].kind, SortKind::Array(..)) => {
                with_stack(|| self.constant_array(call, cell, arguments)).or(Err(error))?
            }
            fitted => fitted.map(|()| arguments[0])?,
        };
        Ok(self.terms.make(Op::ConstArray, &[value], sort))
    }

    fn combine_sets(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        self.note_set_as_array();
        let ours = match call.name {
            "union" => "set.union",
            "intersection" => "set.inter",
            "setminus" => "set.minus",
            "subset" => "set.subset",
            name => return Err(self.error(call.token, format!("{name} {INFINITE}, or use set.complement"))),
        };
        let (op, rank) = signature::find(ours).ok_or_else(|| self.needs_sort(call))?;
        self.builtin(call, op, rank, arguments)
    }

    /// Z3's operators on sets that are arrays of Booleans.
    fn combine_predicates(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        let (least, most) = match call.name {
            "complement" => (1, 1),
            "setminus" | "subset" => (2, 2),
            _ => (1, usize::MAX),
        };
        self.check_arity(call, least, most)?;
        self.fit_shapes(call, arguments, &vec![signature::PREDICATE; arguments.len()])?;
        let (index, cells) = self.generic_cells(call, arguments)?;
        let terms = &mut *self.terms;
        let last = cells[cells.len() - 1];
        let absent = terms.signed(last, false);
        let body = match call.name {
            "complement" => absent,
            "setminus" => terms.build(Op::And, &[cells[0], absent]),
            "subset" => terms.build(Op::Implies, &cells),
            "union" => terms.build(Op::Or, &cells),
            _ => terms.build(Op::And, &cells),
        };
        Ok(terms.build(if call.name == "subset" { Op::Forall(1) } else { Op::Lambda }, &[index, body]))
    }

    /// A fresh index, and what each of the arrays or sets has there.
    fn generic_cells(&mut self, call: &Call, arrays: &[TermId]) -> Result<(TermId, TermList)> {
        let index_sort = |array| match self.terms.kind(array) {
            SortKind::Array(index, _) | SortKind::Set(index) => Some(index),
            _ => None,
        };
        let sort = index_sort(arrays[0]).ok_or_else(|| self.wrong_argument(call, 0, "(Array ...)", arrays[0]))?;
        if let Some(other) = arrays.iter().position(|&array| index_sort(array) != Some(sort)) {
            return Err(self.wrong_argument(call, other, &format!("(Array {} ...)", self.show(sort)), arrays[other]));
        }
        let index = self.terms.fresh_variable(sort);
        let cell = |&array: &TermId| match self.terms.kind(array) {
            SortKind::Set(_) => self.terms.build(Op::SetMember, &[index, array]),
            _ => self.terms.build(Op::Select, &[array, index]),
        };
        Ok((index, arrays.iter().map(cell).collect()))
    }

    /// `((_ map f) a ...)` has `f(a[i], ...)` at each index `i`.
    fn map(&mut self, call: &Call, function: TokenId, arrays: &[TermId]) -> Result<TermId> {
        self.check_arity(call, 1, usize::MAX)?;
        if arrays.iter().any(|&array| matches!(self.terms.kind(array), SortKind::Set(_))) {
            self.note_set_as_array();
        }
        let (index, cells) = self.generic_cells(call, arrays)?;
        let body = match self.apply(&self.function_index(function), call.nodes, &mut cells.clone()) {
            Err(error) if cells.iter().all(|&cell| matches!(self.terms.kind(cell), SortKind::Array(..))) => {
                with_stack(|| self.map(call, function, &cells)).or(Err(error))?
            }
            body => body?,
        };
        let mapped = self.terms.build(Op::Lambda, &[index, body]);
        let are_sets = arrays.iter().all(|&array| matches!(self.terms.kind(array), SortKind::Set(_)));
        if !are_sets || self.terms.sort(body) != SortId::BOOL {
            return Ok(mapped);
        }
        if truth_without(self.terms, body, &cells) != Some(false) {
            return Err(self.error(call.token, format!("this map {INFINITE}")));
        }
        let all = if let [only] = arrays { *only } else { self.terms.build(Op::SetUnion, arrays) };
        Ok(self.terms.build(Op::SetFilter, &[mapped, all]))
    }

    fn as_array(&mut self, call: &Call, function: TokenId, arguments: &mut [TermId]) -> Result<TermId> {
        let name = self.function_index(function);
        let cause = || format!("{} is no function with one rank", self.tree.tokens.text(name.name));
        let missing = self.error(name.name, cause());
        let array = self.function_value(&name, NodeId::new(0)).ok_or(missing)??;
        self.select(call, array, arguments)
    }

    /// The indices are a bound, and then a weight for each flag unless all weigh one.
    fn count_flags(&mut self, call: &Call, indices: &[TokenId], flags: &mut [TermId]) -> Result<TermId> {
        if call.name.starts_with("pb") {
            self.check_arity(call, indices.len() - 1, indices.len() - 1)?;
        }
        self.fit_shapes(call, flags, &vec![Shape::Fixed(SortId::BOOL); flags.len()])?;
        let mut integer = |&index: &TokenId| {
            let number = self.number(self.text(index)).and_then(|number| self.coerce(number, SortId::INT));
            number.ok_or_else(|| self.error(index, format!("the indices of {} are integers", call.name)))
        };
        let numbers: TermList = indices.iter().map(&mut integer).collect::<Result<_>>()?;
        let (zero, one) = (self.terms.integer(0), self.terms.integer(1));
        let weighed = |(position, &flag): (usize, &TermId)| {
            self.terms.build(Op::Ite, &[flag, *numbers.get(position + 1).unwrap_or(&one), zero])
        };
        let weights: TermList = flags.iter().enumerate().map(weighed).chain([zero]).collect();
        let sum = self.terms.build(Op::Add, &weights);
        Ok(match call.name {
            "at-most" | "pble" => self.terms.build(Op::LessEqual, &[sum, numbers[0]]),
            "at-least" | "pbge" => self.terms.build(Op::LessEqual, &[numbers[0], sum]),
            _ => self.terms.build(Op::Equal, &[sum, numbers[0]]),
        })
    }

    /// A value with one field replaced. One that another constructor builds stays as it is.
    fn update(&mut self, call: &Call, field: TokenId, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_arity(call, 2, 2)?;
        let value = arguments[0];
        let sort = self.terms.sort(arguments[0]);
        let name = self.text(self.function_index(field).name);
        let is_tuple = self.terms.sorts[sort].kind == SortKind::Tuple;
        let place = (0..).zip(&self.terms.sorts[sort].constructors).find_map(|(constructor, declared)| {
            let is_named = |&at: &usize| if is_tuple { name.parse() == Ok(at) } else { declared.fields[at].0 == name };
            Some((constructor, (0..declared.fields.len()).find(is_named)?))
        });
        let (constructor, position) =
            place.ok_or_else(|| self.error(field, format!("{} has no field {name}", self.show(sort))))?;
        let mut fields = self.terms.fields(value, constructor);
        self.fit_one(call, arguments, 1, self.terms.sort(fields[position]))?;
        fields[position] = arguments[1];
        let updated = self.terms.make(Op::Construct(constructor), &fields, sort);
        if self.terms.sorts[sort].constructors.len() == 1 {
            return Ok(updated);
        }
        let fits = self.terms.build(Op::Test(constructor), &[value]);
        Ok(self.terms.build(Op::Ite, &[fits, updated, value]))
    }

    /// The tuple of the fields at `indices`, or the set of those for each tuple of a relation.
    fn project(&mut self, call: &Call, indices: &[TokenId], arguments: &[TermId]) -> Result<TermId> {
        self.check_arity(call, 1, 1)?;
        let of_relation = call.name == "rel.project";
        let sort = self.terms.sort(arguments[0]);
        let row = if of_relation { self.terms.sorts.element(sort) } else { Some(sort) };
        let Some(row) = row.filter(|&row| self.terms.sorts[row].kind == SortKind::Tuple) else {
            return Err(self.wrong_argument(
                call,
                0,
                if of_relation { "(Relation ...)" } else { "(Tuple ...)" },
                arguments[0],
            ));
        };
        let mut positions = Vec::new();
        for &index in indices {
            let position = self.count::<usize>(index, 0)?;
            if position >= self.terms.sorts[row].arguments.len() {
                return Err(self.error(index, format!("{} has no field {position}, counting from 0", self.show(row))));
            }
            positions.push(position);
        }
        let project = |terms: &mut Terms, tuple: TermId| {
            let fields = terms.fields(tuple, 0);
            terms.tuple(&positions.iter().map(|&position| fields[position]).collect::<TermList>())
        };
        Ok(if of_relation { mapped(self.terms, arguments[0], project) } else { project(self.terms, arguments[0]) })
    }

    /// An order is equality or its strict part, whose laws the solver adds.
    fn order(&mut self, call: &Call, index: TokenId, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_arity(call, 2, 2)?;
        self.fit_alike(call, arguments, 0)?;
        let (name, sort) = (format!("{}!{}", call.name, self.count::<u64>(index, 0)?), self.terms.sort(arguments[0]));
        let key = format!("{name} {}", sort.index());
        let strict = self.environment.orders.get(&key).copied().unwrap_or_else(|| {
            let origin = Origin::Order { is_total: call.name == "linear-order" };
            let strict =
                self.terms.add_symbol(Symbol { name, parameters: vec![sort; 2], result: SortId::BOOL, origin });
            self.environment.orders.bind(&key, strict, self.environment.binding_depth());
            strict
        });
        let cases = [self.terms.build(Op::Equal, arguments), self.terms.build(Op::Apply(strict), arguments)];
        Ok(self.terms.build(Op::Or, &cases))
    }
}
