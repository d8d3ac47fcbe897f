//! Declarations and definitions.
//!
//! Invariant: the meanings of one name in a scope differ in their ranks. A script's own name hides
//! any built-in one outside the core theory.

use super::families::{self, Family, FamilyId};
use super::sorts::Parameters;
use super::terms::MakeVariable;
use super::{Elaborator, Meaning, Member, SortMeaning};
use crate::base::collections::HashSet;
use crate::languages::smtlib::error::{Result, counted};
use crate::languages::smtlib::statement::Command;
use crate::languages::smtlib::syntax::{Datatype, Function, NodeId, TokenId};
use crate::logic::term::{Constructor, Op, Origin, SortId, Symbol, SymbolId, TermId, Terms};

impl<'a> Elaborator<'a> {
    pub(super) fn bind_sort(&mut self, token: TokenId, meaning: SortMeaning) -> Result<()> {
        let name = self.text(token);
        if name == "Bool" || self.environment.sorts.get(name).is_some() {
            return Err(self.error(token, format!("the sort {name} is already declared")));
        }
        self.environment.sorts.bind(name, meaning, self.environment.binding_depth());
        Ok(())
    }

    /// Refuses a list of bound names in which one occurs twice.
    pub(super) fn check_distinct(&self, mut names: impl ExactSizeIterator<Item = TokenId>) -> Result<()> {
        if names.len() < 2 {
            return Ok(());
        }
        let mut seen = HashSet::default();
        let repeated = names.find(|&name| self.text(name) != "_" && !seen.insert(self.text(name)));
        repeated.map_or(Ok(()), |name| Err(self.error(name, format!("{} is bound twice", self.text(name)))))
    }

    fn symbol(
        &mut self,
        name: TokenId,
        parameters: impl Iterator<Item = NodeId>,
        result: Option<NodeId>,
        origin: Origin,
    ) -> Result<SymbolId> {
        let parameters = parameters.map(|node| self.sort(node)).collect::<Result<_>>()?;
        let result = result.map_or(Ok(SortId::BOOL), |result| self.sort(result))?;
        Ok(self.terms.add_symbol(Symbol { name: self.text(name).to_owned(), parameters, result, origin }))
    }

    /// Without a `result` it is a relation.
    pub(super) fn declare_function(
        &mut self,
        name: TokenId,
        parameters: &[NodeId],
        result: Option<NodeId>,
    ) -> Result<Command> {
        let symbol = self.symbol(name, parameters.iter().copied(), result, Origin::Declared)?;
        let meaning = self.generalised(Meaning::Declared(symbol));
        self.bind_function(name, meaning).map(|()| Command::Declare)
    }

    /// The parameters and the body of a definition. `variable` makes the parameter at each position.
    fn function(&mut self, (signature, body): &Function, variable: MakeVariable) -> Result<(Vec<TermId>, TermId)> {
        let parameters = self.bind_variables_by(&signature.parameters, variable)?;
        let result = self.sort(signature.result)?;
        let body = self.term_of_sort(*body, result, "the body of this definition")?;
        self.unbind(parameters.len());
        Ok((parameters, body))
    }

    pub(super) fn define_function(&mut self, function: &Function) -> Result<Command> {
        let (parameters, body) = self.function(function, Terms::parameter)?;
        let meaning = self.generalised(Meaning::Defined(parameters.into(), body));
        self.bind_function(function.0.name, meaning).map(|()| Command::Define)
    }

    pub(super) fn define_recursive(&mut self, group: &[Function]) -> Result<Command> {
        let mut symbols = Vec::new();
        for (signature, _) in group {
            let parameters = signature.parameters.iter().map(|parameter| parameter.1);
            let symbol = self.symbol(signature.name, parameters, Some(signature.result), Origin::Auxiliary)?;
            let meaning = self.generalised(Meaning::Recursive(symbol));
            self.bind_function(signature.name, meaning)?;
            symbols.push(symbol);
        }
        let axioms =
            symbols.into_iter().zip(group).map(|(symbol, function)| Ok((symbol, self.axiom(symbol, function)?)));
        let mut axioms: Vec<(SymbolId, TermId)> = axioms.collect::<Result<_>>()?;
        axioms.retain(|axiom| !self.keep_if_generic(axiom.1));
        Ok(Command::DefineRecursive(axioms))
    }

    /// `forall xs. f(xs) = body`, triggered by `f(xs)`.
    fn axiom(&mut self, symbol: SymbolId, function: &Function) -> Result<TermId> {
        let (parameters, body) = self.function(function, |terms, _, sort| terms.fresh_variable(sort))?;
        let call = self.terms.build(Op::Apply(symbol), &parameters);
        let equation = self.terms.build(Op::Equal, &[call, body]);
        if parameters.is_empty() {
            return Ok(equation);
        }
        let pattern = self.terms.build(Op::Pattern, &[call]);
        Ok(self.terms.build(Op::Forall(parameters.len() as u32), &[&parameters[..], &[equation, pattern]].concat()))
    }

    fn declare_family(&mut self, name: TokenId, arity: usize, is_datatype: bool) -> Result<FamilyId> {
        let family = Family {
            name: self.text(name).to_owned(),
            arity,
            constructors: is_datatype.then(Vec::new),
            foreign_size: None,
            depth: self.environment.binding_depth(),
        };
        let family = self.environment.families.add(family);
        self.bind_sort(name, SortMeaning::Family(family)).map(|()| family)
    }

    pub(super) fn declare_sort(&mut self, name: TokenId, arity: TokenId) -> Result<Command> {
        self.declare_family(name, self.count(arity, 0)?, false).map(|_| Command::DeclareSorts)
    }

    pub(super) fn placeholders(&mut self, count: usize) -> Vec<SortId> {
        (0..count).map(|position| self.environment.families.placeholder(&mut self.terms.sorts, position)).collect()
    }

    fn sort_parameters(&mut self, names: &[TokenId]) -> Result<Parameters<'a>> {
        self.check_distinct(names.iter().copied())?;
        let placeholders = self.placeholders(names.len());
        Ok(names.iter().map(|&name| self.text(name)).zip(placeholders).collect())
    }

    pub(super) fn define_sort(&mut self, name: TokenId, parameters: &[TokenId], body: NodeId) -> Result<Command> {
        let parameters = self.sort_parameters(parameters)?;
        let template = self.template(body, &parameters)?;
        self.finish_sorts(name)?;
        self.bind_sort(name, SortMeaning::Defined(parameters.len(), template)).map(|()| Command::Define)
    }

    /// In the old syntax, the bare name of a datatype of the group stands for it on the parameters.
    pub(super) fn declare_datatypes(&mut self, group: &[Datatype], is_old: bool) -> Result<Command> {
        let first_new = self.terms.sorts.next_id();
        let mut families = Vec::new();
        for (name, arity, body) in group {
            let count = body.parameters.len();
            if arity.map_or(Ok(count), |arity| self.count(arity, 0))? != count {
                let cause =
                    format!("the arity of {} is not that of its {}", self.text(*name), counted(count, "parameter"));
                return Err(self.error(*name, cause));
            }
            families.push(self.declare_family(*name, count, true)?);
        }
        let mut bare = Parameters::default();
        for (&family, (name, _, body)) in families.iter().zip(group).filter(|_| is_old) {
            let placeholders = self.placeholders(body.parameters.len());
            bare.insert(
                self.text(*name),
                self.environment.families.instance(&mut self.terms.sorts, family, placeholders),
            );
        }
        for (&family, datatype) in families.iter().zip(group) {
            self.environment.families.families[family].constructors = Some(self.constructors(family, datatype, &bare)?);
        }
        for (family, (name, _, body)) in families.into_iter().zip(group) {
            let placeholders = self.placeholders(body.parameters.len());
            let generic = self.environment.families.instance(&mut self.terms.sorts, family, placeholders);
            self.finish_sorts(*name)?;
            if let Some(flaw) = families::flaw(&self.terms.sorts, generic, first_new) {
                return Err(self.error(*name, format!("the datatype {} {flaw}", self.text(*name))));
            }
        }
        Ok(Command::DeclareSorts)
    }

    fn constructors(
        &mut self,
        family: FamilyId,
        (_, _, body): &Datatype,
        bare: &Parameters<'a>,
    ) -> Result<Vec<Constructor>> {
        let mut parameters = bare.clone();
        parameters.extend(self.sort_parameters(&body.parameters)?);
        let mut constructors = Vec::new();
        for (constructor, declared) in (0..).zip(&body.constructors) {
            let member = |field| Meaning::Member(Member { family, constructor, field });
            self.bind_function(declared.symbol, member(None))?;
            let mut fields = Vec::new();
            for (field, &(selector, sort)) in (0..).zip(&declared.selectors) {
                self.bind_function(selector, member(Some(field)))?;
                fields.push((self.text(selector).to_owned(), self.template(sort, &parameters)?));
            }
            constructors.push(Constructor { name: self.text(declared.symbol).to_owned(), fields });
        }
        Ok(constructors)
    }
}
