//! Resolves a name and applies it.
//!
//! Invariant: the innermost meaning wins: a bound name, then the script's own, then a built-in one.

use super::fit::Call;
use super::{Elaborator, Meaning, Member, SortMeaning, derived};
use crate::languages::smtlib::error::{Error, Result};
use crate::languages::smtlib::hints;
use crate::languages::smtlib::syntax::{Identifier, Kind, Node, NodeId, TokenId};
use crate::logic::signature::{self, Shape};
use crate::logic::term::{BagOp, Op, SortId, SortKind, TermId};

/// Definitions that call each other can double a term at each step.
const LARGEST_EXPANSION: usize = 5_000_000;

impl<'a> Elaborator<'a> {
    pub(super) fn apply(
        &mut self,
        identifier: &Identifier,
        nodes: &[NodeId],
        arguments: &mut [TermId],
    ) -> Result<TermId> {
        let sort = identifier.sort.map(|node| self.sort(node)).transpose()?;
        self.apply_as(identifier, sort, nodes, arguments)
    }

    /// Applies `identifier`, whose result must have `sort` if one is given.
    pub(super) fn apply_as(
        &mut self,
        identifier: &Identifier,
        sort: Option<SortId>,
        nodes: &[NodeId],
        arguments: &mut [TermId],
    ) -> Result<TermId> {
        let call = Call { token: identifier.name, name: self.text(identifier.name), nodes };
        let term = match self.tree.tokens.kind(call.token) {
            Kind::Keyword => return Err(self.error(call.token, format!("expected a term, found {}", call.name))),
            Kind::Open if self.tree.tokens.word(call.token.offset(1)) == "set.comprehension" => {
                self.terms.tuple(arguments)
            }
            Kind::Open => self.select(
                &Call { name: "this lambda", nodes: &nodes[1..], ..call },
                arguments[0],
                &mut arguments[1..],
            )?,
            _ if identifier.indices.is_empty() => self.apply_name(&call, sort, arguments)?,
            _ => self.apply_indexed(&call, &identifier.indices, arguments)?,
        };
        self.check_size(call.token, self.terms.sort(term))?;
        let Some(sort) = sort else { return Ok(term) };
        self.coerce(term, sort).ok_or_else(|| {
            let found = self.show(self.terms.sort(term));
            let claimed = self.show(sort);
            self.error(call.token, format!("{} has sort {found}, not {claimed}", call.name))
        })
    }

    /// The meaning of a name without arguments. Bound names and declared constants, which most leaves are, take a short way.
    #[inline]
    pub(super) fn leaf(&mut self, identifier: &Identifier) -> Result<TermId> {
        let is_plain = identifier.indices.is_empty() && identifier.sort.is_none();
        if is_plain && self.tree.tokens.kind(identifier.name) == Kind::Symbol {
            let name = self.text(identifier.name);
            let constant = || match self.environment.functions.get(name)? {
                &Meaning::Declared(symbol) => self.terms.known_constant(symbol),
                _ => None,
            };
            if let Some(known) = self.local(name).or_else(constant) {
                return self.check_size(identifier.name, self.terms.sort(known)).map(|()| known);
            }
        }
        self.apply(identifier, &[], &mut [])
    }

    #[inline]
    pub(super) fn local(&self, name: &str) -> Option<TermId> {
        self.locals.get(name)?.last().copied()
    }

    fn apply_name(&mut self, call: &Call, sort: Option<SortId>, arguments: &mut [TermId]) -> Result<TermId> {
        if let Some(value) = self.local(call.name) {
            return self.select(call, value, arguments);
        }
        if let Some((op, rank)) = signature::find_core(call.name) {
            return self.builtin(call, op, rank, arguments);
        }
        if let Some(meaning) = self.environment.functions.get(call.name).cloned() {
            return self.apply_meaning(call, &meaning, sort, arguments);
        }
        self.note_built_in(call.name);
        let is_on_sets = matches!(call.name.get(..4), Some("set." | "rel."));
        let on_subsets = if is_on_sets { self.on_subsets(call, arguments) } else { None };
        on_subsets.unwrap_or_else(|| self.built_in(call, sort, arguments))
    }

    pub(super) fn built_in(&mut self, call: &Call, sort: Option<SortId>, arguments: &mut [TermId]) -> Result<TermId> {
        match (self.abbreviation(call, arguments), signature::find(call.name)) {
            (Some(outcome), _) => outcome,
            (None, Some((op, rank))) => self.builtin(call, op, rank, arguments),
            (None, None) => self.irregular(call, sort, arguments),
        }
    }

    /// The commonest names abbreviate nothing, and are spared the search.
    fn abbreviation(&mut self, call: &Call, arguments: &mut [TermId]) -> Option<Result<TermId>> {
        if matches!(call.name, "+" | "-" | "*" | "<" | "<=" | ">" | ">=" | "tuple") {
            return None;
        }
        self.derived(call, arguments)
            .or_else(|| self.derived_collection(call, arguments))
            .or_else(|| self.derived_word(call, arguments))
    }

    pub(super) fn apply_meaning(
        &mut self,
        call: &Call,
        meaning: &Meaning,
        sort: Option<SortId>,
        arguments: &mut [TermId],
    ) -> Result<TermId> {
        match *meaning {
            Meaning::Declared(symbol) | Meaning::Recursive(symbol) => {
                let arity = self.terms.symbol(symbol).parameters.len();
                if arity == 0 {
                    let constant = self.terms.build(Op::Apply(symbol), &[]);
                    return self.select(call, constant, arguments);
                }
                if arguments.is_empty() {
                    let parameters = self.terms.symbol(symbol).parameters.clone();
                    let variables: Vec<TermId> =
                        parameters.into_iter().map(|sort| self.terms.fresh_variable(sort)).collect();
                    let body = self.terms.build(Op::Apply(symbol), &variables);
                    return Ok(self.terms.abstraction(&variables, body));
                }
                self.check_arity(call, arity, arity)?;
                for position in 0..arity {
                    self.fit_one(call, arguments, position, self.terms.symbol(symbol).parameters[position])?;
                }
                Ok(self.terms.build(Op::Apply(symbol), arguments))
            }
            Meaning::Defined(ref parameters, body) if arguments.is_empty() => {
                // No binder may bind a parameter, which other definitions share.
                let variables: Vec<TermId> =
                    parameters.iter().map(|&it| self.terms.fresh_variable(self.terms.sort(it))).collect();
                let body = self.terms.substitute(body, parameters, &variables);
                Ok(self.terms.abstraction(&variables, body))
            }
            Meaning::Defined(ref parameters, body) if !parameters.is_empty() => {
                self.expand(call, parameters, body, arguments)
            }
            Meaning::Defined(_, value) | Meaning::Named(value) => self.select(call, value, arguments),
            Meaning::Member(member) => self.member(call, member, sort, arguments),
            Meaning::Generic(ref generic) => self.apply_generic(call, generic, sort, arguments),
            Meaning::Overloaded(ref meanings) => self.apply_overloaded(call, meanings, sort, arguments),
        }
    }

    /// A value, or its elements if it is an array that is written like a function.
    pub(super) fn select(&mut self, call: &Call, mut value: TermId, arguments: &mut [TermId]) -> Result<TermId> {
        for position in 0..arguments.len() {
            let SortKind::Array(index, _) = self.terms.kind(value) else {
                return self.check_arity(call, position, position).map(|()| value);
            };
            self.fit_one(call, arguments, position, index)?;
            value = self.terms.build(Op::Select, &[value, arguments[position]]);
        }
        Ok(value)
    }

    fn expand(&mut self, call: &Call, parameters: &[TermId], body: TermId, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_arity(call, parameters.len(), parameters.len())?;
        for (position, &parameter) in parameters.iter().enumerate() {
            self.fit_one(call, arguments, position, self.terms.sort(parameter))?;
        }
        let most_terms = self.first_term + LARGEST_EXPANSION;
        let expanded =
            self.terms.substitute_while(body, parameters, arguments, &mut |terms| terms.count() <= most_terms);
        let cause = || format!("definitions expand this command past the limit of {LARGEST_EXPANSION} terms");
        expanded.ok_or_else(|| self.error(call.token, cause()))
    }

    pub(super) fn member(
        &mut self,
        call: &Call,
        member: Member,
        sort: Option<SortId>,
        arguments: &mut [TermId],
    ) -> Result<TermId> {
        let families = &self.environment.families;
        let (family, position) = (&families.families[member.family], member.constructor as usize);
        if let Some(field) = member.field {
            self.check_arity(call, 1, 1)?;
            if families.origin(self.terms.sort(arguments[0])) != Some(member.family) {
                return Err(self.wrong_argument(call, 0, &family.name, arguments[0]));
            }
            return Ok(self.terms.build(Op::Field(member.constructor, field), arguments));
        }
        let sort = match sort {
            Some(sort) if families.origin(sort) == Some(member.family) => sort,
            Some(sort) => {
                return Err(self.error(call.token, format!("{} is no constructor of {}", call.name, self.show(sort))));
            }
            None => self.infer_instance(call, member, arguments)?,
        };
        let fields: Vec<_> = self.terms.sorts[sort].constructors[position].fields.iter().map(|field| field.1).collect();
        self.fit(call, arguments, &fields)?;
        Ok(self.terms.make(Op::Construct(member.constructor), arguments, sort))
    }

    /// The instance of its datatype that a constructor builds from these arguments.
    fn infer_instance(&mut self, call: &Call, member: Member, arguments: &mut [TermId]) -> Result<SortId> {
        let family = &self.environment.families.families[member.family];
        let constructor = family.constructors.as_ref().map(|all| &all[member.constructor as usize].fields);
        let (arity, templates) =
            (family.arity, constructor.into_iter().flatten().map(|field| field.1).collect::<Vec<_>>());
        let mut bindings = self.fit(call, arguments, &templates)?;
        bindings.resize(arity, None);
        let parameters = bindings.into_iter().collect::<Option<_>>().ok_or_else(|| self.needs_sort(call))?;
        let sort = self.environment.families.instance(&mut self.terms.sorts, member.family, parameters);
        self.check_size(call.token, sort)?;
        self.finish_sorts(call.token).map(|()| sort)
    }

    pub(super) fn needs_sort(&self, call: &Call) -> Error {
        self.error(call.token, format!("the sort of {0} is not clear here; write (as {0} sort)", call.name))
    }

    fn irregular(&mut self, call: &Call, sort: Option<SortId>, arguments: &mut [TermId]) -> Result<TermId> {
        match (call.name, sort.map(|sort| (sort, self.terms.sorts[sort].kind))) {
            ("tuple" | "tuple.unit", Some((sort, SortKind::Tuple))) => {
                self.fit(call, arguments, &self.terms.sorts[sort].arguments.clone())?;
                Ok(self.terms.tuple(arguments))
            }
            ("tuple", _) => Ok(self.terms.tuple(arguments)),
            ("tuple.unit", _) => self.check_arity(call, 0, 0).map(|()| self.terms.tuple(&[])),
            ("set.empty" | "set.universe", Some((sort, SortKind::Set(_)))) => {
                let op = if call.name == "set.empty" { Op::SetEmpty } else { Op::SetUniverse };
                self.check_arity(call, 0, 0).map(|()| self.terms.make(op, &[], sort))
            }
            ("set.empty" | "set.universe", Some((_, SortKind::Array(element, SortId::BOOL)))) => {
                self.check_arity(call, 0, 0).map(|()| self.terms.constant_set(element, call.name == "set.universe"))
            }
            ("set.empty" | "set.universe", _) => {
                Err(self.error(call.token, format!("{0} needs a sort of sets, as in (as {0} (Set Int))", call.name)))
            }
            ("bag.empty", Some((sort, SortKind::Bag(_)))) => {
                self.check_arity(call, 0, 0).map(|()| self.terms.make(Op::Bag(BagOp::Empty), &[], sort))
            }
            ("seq.empty", Some((sort, SortKind::Sequence(_)))) => {
                self.check_arity(call, 0, 0).map(|()| self.terms.sequence(&[], sort))
            }
            ("bag.empty" | "seq.empty", _) => Err(self.needs_sort(call)),
            ("const", Some((sort, SortKind::Array(..) | SortKind::Set(_)))) => {
                self.constant_array(call, sort, arguments)
            }
            ("const", _) => {
                Err(self.error(call.token, "const needs a sort of arrays, as in ((as const (Array Int Int)) 0)"))
            }
            ("@", _) if arguments.len() > 1 => self.select(
                &Call { name: "this function", nodes: &call.nodes[1..], ..*call },
                arguments[0],
                &mut arguments[1..],
            ),
            _ => self.list_member(call, sort, arguments).unwrap_or_else(|| self.spelled(call, sort, arguments)),
        }
    }

    /// The names that spell their meaning: `-3`, `is-cons`, and the elements `@U_3` of models.
    fn spelled(&mut self, call: &Call, sort: Option<SortId>, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_digits(call.token)?;
        let is_plain = self.tree.tokens.kind(call.token) == Kind::Symbol;
        if let Some(number) = (is_plain && arguments.is_empty()).then(|| self.number(call.name)).flatten() {
            return Ok(number);
        }
        if let Some(name) = call.name.strip_prefix("is-").filter(|name| self.environment.functions.get(name).is_some())
        {
            return self.test(call, name, arguments);
        }
        if let Some(element) = call.name.strip_prefix('@').and_then(|name| self.element(name, sort, arguments)) {
            return Ok(element);
        }
        let locals = self.locals.iter().filter(|local| !local.1.is_empty()).map(|local| *local.0);
        let known = self.environment.functions.recent().chain(locals).chain(signature::names());
        Err(self.error(call.token, hints::unknown("symbol", call.name, known)))
    }

    /// `@U_3` or `(@U index)`, without the first character.
    fn element(&mut self, name: &str, sort: Option<SortId>, arguments: &[TermId]) -> Option<TermId> {
        let (name, index) = match arguments {
            [] => name.rsplit_once('_').and_then(|(name, digits)| Some((name, self.number(digits)?)))?,
            [index] => (name, *index),
            _ => return None,
        };
        let index = self.coerce(index, SortId::INT)?;
        let sort = sort.or_else(|| {
            let families = &mut self.environment.families;
            let &SortMeaning::Family(family) = self.environment.sorts.get(name)? else { return None };
            (families.families[family].arity == 0).then(|| families.instance(&mut self.terms.sorts, family, Vec::new()))
        })?;
        (self.terms.sorts[sort].kind == SortKind::Declared).then(|| self.terms.make(Op::Abstract, &[index], sort))
    }

    pub(super) fn test(&mut self, call: &Call, name: &str, arguments: &[TermId]) -> Result<TermId> {
        self.check_arity(call, 1, 1)?;
        let sort = self.terms.sort(arguments[0]);
        match self.terms.sorts[sort].constructors.iter().position(|constructor| constructor.name == name) {
            Some(position) => Ok(self.terms.build(Op::Test(position as u32), arguments)),
            None => Err(self.error(call.token, format!("{name} is no constructor of {}", self.show(sort)))),
        }
    }

    fn is_recursive(&self, name: &str) -> bool {
        let meanings = self.environment.functions.get(name).map_or(&[][..], Meaning::alternatives);
        meanings.iter().any(|meaning| matches!(meaning, Meaning::Recursive(_)))
    }

    fn apply_indexed(&mut self, call: &Call, indices: &[TokenId], arguments: &mut [TermId]) -> Result<TermId> {
        self.check_digits(call.token)?;
        indices.iter().try_for_each(|&index| self.check_digits(index))?;
        match (call.name, indices) {
            // Z3 prints a recursive function with the index 0.
            (name, &[index]) if self.text(index) == "0" && self.is_recursive(name) => {
                self.apply_name(call, None, arguments)
            }
            ("is", &[constructor]) => self.test(call, self.text(self.function_index(constructor).name), arguments),
            ("tuple.select", &[index]) => {
                self.check_arity(call, 1, 1)?;
                let (field, sort) = (self.count::<u32>(index, 0)?, &self.terms.sorts[self.terms.sort(arguments[0])]);
                if sort.kind != SortKind::Tuple || sort.arguments.len() <= field as usize {
                    let expected = format!("(Tuple ...) with a field {field}, counting from 0");
                    return Err(self.wrong_argument(call, 0, &expected, arguments[0]));
                }
                Ok(self.terms.build(Op::Field(0, field), arguments))
            }
            ("divisible", &[index]) => {
                self.fit_shapes(call, arguments, &[Shape::Fixed(SortId::INT)])?;
                let divisor = self.number(self.text(index)).and_then(|divisor| self.coerce(divisor, SortId::INT));
                let divisor = divisor.filter(|&divisor| self.terms.as_number(divisor).is_some_and(|n| n.is_positive()));
                let divisor =
                    divisor.ok_or_else(|| self.error(index, "the index of divisible is a positive numeral"))?;
                let sides = [self.terms.build(Op::Mod, &[arguments[0], divisor]), self.terms.integer(0)];
                Ok(self.terms.build(Op::Equal, &sides))
            }
            _ => self
                .derived_indexed(call, indices, arguments)
                .or_else(|| self.indexed_word(call, indices, arguments))
                .unwrap_or_else(|| {
                    let known = ["is", "tuple.select", "divisible"].into_iter().chain(derived::INDEXED.iter().copied());
                    Err(self.error(call.token, hints::unknown("indexed symbol", call.name, known)))
                }),
        }
    }

    /// The name of a function that `set.map` or its like is given in place of a lambda.
    pub(super) fn function_argument(&self, identifier: &Identifier, nodes: &[NodeId]) -> Option<&'a Identifier> {
        let name = self.text(identifier.name);
        let is_free = |name| self.local(name).is_none();
        let takes_function = nodes.len() == 2
            && matches!(name, "set.all" | "set.some" | "set.filter" | "set.map" | "set.sum")
            && is_free(name)
            && self.environment.functions.get(name).is_none();
        match &self.tree.nodes[nodes[0]] {
            Node::Apply(function, given) if takes_function && given.is_empty() => {
                let name = self.text(function.name);
                let is_value = self.environment.functions.get(name).is_some_and(|meaning| self.is_value(meaning));
                (is_free(name) && !is_value).then_some(function)
            }
            _ => None,
        }
    }

    /// The lambda that applies `function` to an element of `set`.
    pub(super) fn element_function(&mut self, function: &Identifier, node: NodeId, set: TermId) -> Result<TermId> {
        let is_set = self.terms.is_pow(set) || matches!(self.terms.kind(set), SortKind::Set(_));
        let element = is_set.then(|| self.terms.element_sort(set));
        let variable = element.ok_or_else(|| self.wrong_sort(node, "this argument", "(Set ...)", set))?;
        let variable = self.terms.fresh_variable(variable);
        let body = self.apply(function, &[node], &mut [variable])?;
        Ok(self.terms.build(Op::Lambda, &[variable, body]))
    }
}
