//! The engine's terms as the caller's: the values of a model, and the terms of a script.
//!
//! A variable becomes a fresh constant, which its binder then binds.

use super::error::{Result, invalid};
use super::function::{Function, Role};
use super::sort::Sort;
use super::store::Store;
use super::term::{BinderKind, Form, Term};
use crate::base::number::Number;
use crate::languages::smtlib::print;
use crate::logic::term::{BagOp, Op, Origin, Partial, SeqOp, SortId, SortKind, SymbolId, TermId, Terms};
use num_rational::BigRational;

pub fn rational(number: &Number) -> BigRational {
    BigRational::new_raw(number.numerator().to_integer(), number.denominator().to_integer())
}

impl Store {
    pub fn lift_sort(&mut self, id: SortId) -> Result<Sort> {
        self.sorts.sort(&self.solver.terms, id)
    }

    /// The function for `symbol`. If there is none yet, `make` gives it from its name and its sorts.
    pub fn lift_symbol(&mut self, symbol: SymbolId, make: fn(&str, &[Sort], &Sort) -> Function) -> Result<Function> {
        if let Some(function) = self.functions.get(&symbol) {
            return Ok(function.clone());
        }
        let declared = self.solver.terms.symbol(symbol).clone();
        let domain: Vec<Sort> = declared.parameters.iter().map(|&sort| self.lift_sort(sort)).collect::<Result<_>>()?;
        let function = make(&declared.name, &domain, &self.lift_sort(declared.result)?);
        self.functions.insert(symbol, function.clone());
        Ok(function)
    }

    pub fn lift(&mut self, root: TermId) -> Result<Term> {
        let terms = &self.solver.terms;
        let mut literals = Vec::new();
        let order = terms.subterms(&[root], |id| {
            let is_new = !self.lifted.contains_key(&id);
            let text = is_new.then(|| string(terms, id)).flatten();
            let is_compound = is_new && text.is_none();
            literals.extend(text.map(|text| (id, text)));
            is_compound
        });
        for (id, text) in literals {
            self.lifted.insert(id, Term::string(&text)?);
        }
        for id in order {
            if self.solver.terms.op(id) != Op::Pattern {
                let term = self.lift_top(id)?;
                self.lifted.insert(id, term);
            }
        }
        Ok(self.lifted[&root].clone())
    }

    /// A function of the engine's `parameters`, as a lambda.
    pub fn lift_function(&mut self, parameters: &[TermId], body: TermId) -> Result<Term> {
        let body = self.lift(body)?;
        let parameters: Vec<Term> = parameters.iter().map(|&it| self.lift(it)).collect::<Result<_>>()?;
        if parameters.is_empty() { Ok(body) } else { Term::bind(BinderKind::Lambda, &parameters, &body) }
    }

    fn lifted_all(&self, ids: &[TermId]) -> Vec<Term> {
        ids.iter().map(|id| self.lifted[id].clone()).collect()
    }

    /// The term for `id`, whose arguments have been lifted.
    fn lift_top(&mut self, id: TermId) -> Result<Term> {
        let sort = self.lift_sort(self.solver.terms.sort(id))?;
        let terms = &self.solver.terms;
        if let Some(value) = terms.as_number(id).or(terms.as_bits(id)) {
            return Ok(Term::new(Form::Number(rational(value)), Vec::new(), sort));
        }
        let op = terms.op(id);
        if op.bound_count() > 0 {
            return self.lift_binder(id);
        }
        let mut parts = self.lifted_all(terms.arguments(id));
        let subject = parts.first().map(Term::sort);
        let member = match op {
            Op::Variable(_) => return Ok(Term::fresh_constant("x", &sort)),
            Op::Apply(symbol) => return self.lift_application(symbol, parts),
            Op::Abstract => Some(Function::element(&sort)),
            Op::Construct(position) => sort.constructor(position as usize),
            Op::Field(position, field) => subject.and_then(|it| it.selector(position as usize, field as usize)),
            Op::Test(_) if terms.kind(terms.arguments(id)[0]) == SortKind::Tuple => return Ok(true.into()),
            Op::Test(position) => subject.and_then(|it| it.tester(position as usize)),
            Op::And | Op::Or | Op::Add | Op::Multiply | Op::Label(..) if parts.len() == 1 => return Ok(parts.remove(0)),
            Op::Unspecified(partial, _) => return unspecified(partial, &parts[0]),
            _ => None,
        };
        if let Some(member) = member {
            return Ok(member.on(parts));
        }
        let name = match op {
            Op::Construct(_) => "tuple".into(),
            Op::ConstArray => "const".into(),
            Op::SetEmpty => "set.empty".into(),
            Op::SetUniverse => "set.universe".into(),
            Op::Bag(BagOp::Empty) => "bag.empty".into(),
            Op::Seq(SeqOp::Empty) => "seq.empty".into(),
            _ => print::head(terms, id),
        };
        if name.starts_with('@') {
            return invalid(format!("the internal operator {name} has no name in a term"));
        }
        let domain = parts.iter().map(|part| part.sort().clone()).collect();
        Ok(Function::new(&name, Role::BuiltIn, domain, sort).on(parts))
    }

    fn lift_application(&mut self, symbol: SymbolId, parts: Vec<Term>) -> Result<Term> {
        let declared = self.solver.terms.symbol(symbol);
        match declared.origin {
            // The symbol is the strict part of the order, and is named `partial-order!0`.
            Origin::Order { .. } => {
                let order = format!("(_ {})", declared.name.replace('!', " "));
                Term::apply("and", &[Term::apply(&order, &parts)?, Term::apply("distinct", &parts)?])
            }
            Origin::Auxiliary if !self.functions.contains_key(&symbol) => {
                invalid(format!("the internal function {} has no name in a term", declared.name))
            }
            _ => Ok(self.lift_symbol(symbol, Function::declare)?.on(parts)),
        }
    }

    fn lift_binder(&self, id: TermId) -> Result<Term> {
        let terms = &self.solver.terms;
        let kind = match terms.op(id) {
            Op::Forall(_) => BinderKind::Forall,
            Op::Exists(_) => BinderKind::Exists,
            Op::Lambda => BinderKind::Lambda,
            op => return invalid(format!("the internal binder {op:?} has no name in a term")),
        };
        let (variables, rest) = terms.arguments(id).split_at(terms.op(id).bound_count());
        let patterns: Vec<Vec<Term>> = rest[1..].iter().map(|&it| self.lifted_all(terms.arguments(it))).collect();
        let (weight, name) = terms.hints(id).map_or((1, ""), |hints| (hints.weight, &hints.name));
        Term::bind_with_hints(kind, &self.lifted_all(variables), &self.lifted[&rest[0]], &patterns, weight, name)
    }
}

/// The text of a string literal, unless it holds a surrogate.
fn string(terms: &Terms, id: TermId) -> Option<String> {
    if terms.kind(id) != SortKind::Sequence(SortId::CHARACTER) {
        return None;
    }
    let character = |item| char::from_u32(terms.as_bits(item)?.to_usize()? as u32);
    terms.items(id)?.into_iter().map(character).collect()
}

/// The engine has this term only where the partial operator has no result of its own, so the operator can stand for it.
fn unspecified(partial: Partial, operands: &Term) -> Result<Term> {
    let (name, is_unary) = match partial {
        Partial::Card => ("set.card", true),
        Partial::Min => ("set.min", true),
        Partial::Max => ("set.max", true),
        Partial::Sum => ("set.sum", false),
        Partial::Fold => ("set.fold", false),
        Partial::Apply => ("rel.apply", false),
    };
    Term::apply(name, if is_unary { std::slice::from_ref(operands) } else { operands.arguments() })
}
