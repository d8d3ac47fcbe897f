//! Declarations and definitions.
//!
//! Invariant: a name has one meaning in a scope, except that datatypes may share the names of
//! constructors and selectors. A script's own name hides any built-in one outside the core theory.

use super::families::{self, Family, FamilyId};
use super::sorts::Parameters;
use super::{Elaborator, Meaning, Member, SortMeaning, builtins};
use crate::collections::HashSet;
use crate::smtlib::error::{Result, counted};
use crate::smtlib::script::Command;
use crate::smtlib::syntax::{Datatype, Function, NodeId, TokenId};
use crate::term::{Constructor, Op, SortId, SymbolId, TermId};

impl<'a> Elaborator<'a> {
    pub(super) fn bind_function(&mut self, token: TokenId, meaning: Meaning) -> Result<()> {
        let name = self.text(token);
        let meaning = match (self.environment.functions.get(name), meaning) {
            (Some(Meaning::Members(old)), Meaning::Members(new)) if old.iter().all(|m| m.family != new[0].family) => {
                Meaning::Members(old.iter().chain(new.iter()).copied().collect())
            }
            (Some(_), _) => return Err(self.error(token, format!("{name} is already declared"))),
            _ if builtins::is_core(name) => return Err(self.error(token, format!("{name} is a built-in symbol"))),
            (None, meaning) => meaning,
        };
        self.environment.functions.bind(name, meaning, self.environment.binding_depth());
        Ok(())
    }

    fn bind_sort(&mut self, token: TokenId, meaning: SortMeaning) -> Result<()> {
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

    fn symbol(&mut self, name: TokenId, parameters: impl Iterator<Item = NodeId>, result: NodeId) -> Result<SymbolId> {
        let parameters = parameters.map(|node| self.sort(node)).collect::<Result<_>>()?;
        let result = self.sort(result)?;
        Ok(self.terms.declare(self.text(name), parameters, result))
    }

    pub(super) fn declare_function(&mut self, name: TokenId, parameters: &[NodeId], result: NodeId) -> Result<Command> {
        let symbol = self.symbol(name, parameters.iter().copied(), result)?;
        self.bind_function(name, Meaning::Declared(symbol)).map(|()| Command::Declare)
    }

    /// The parameters and the body of a definition.
    fn function(&mut self, (signature, body): &Function) -> Result<(Vec<TermId>, TermId)> {
        let parameters = self.bind_variables(&signature.parameters)?;
        let result = self.sort(signature.result)?;
        let body = self.term_of_sort(*body, result, "the body of this definition")?;
        self.unbind(signature.parameters.iter().map(|parameter| parameter.0));
        Ok((parameters, body))
    }

    pub(super) fn define_function(&mut self, function: &Function) -> Result<Command> {
        let (parameters, body) = self.function(function)?;
        self.bind_function(function.0.name, Meaning::Defined(parameters.into(), body)).map(|()| Command::Define)
    }

    pub(super) fn define_recursive(&mut self, group: &[Function]) -> Result<Command> {
        let mut symbols = Vec::new();
        for (signature, _) in group {
            let parameters = signature.parameters.iter().map(|parameter| parameter.1);
            let symbol = self.symbol(signature.name, parameters, signature.result)?;
            self.bind_function(signature.name, Meaning::Recursive(symbol))?;
            symbols.push(symbol);
        }
        let axioms =
            symbols.into_iter().zip(group).map(|(symbol, function)| Ok((symbol, self.axiom(symbol, function)?)));
        axioms.collect::<Result<_>>().map(Command::DefineRecursive)
    }

    /// `forall xs. f(xs) = body`, triggered by `f(xs)`.
    fn axiom(&mut self, symbol: SymbolId, function: &Function) -> Result<TermId> {
        let (parameters, body) = self.function(function)?;
        let call = self.terms.build(Op::Apply(symbol), &parameters);
        let equation = self.terms.build(Op::Equal, &[call, body]);
        if parameters.is_empty() {
            return Ok(equation);
        }
        let pattern = self.terms.build(Op::Pattern, &[call]);
        Ok(self.terms.build(Op::Forall(parameters.len() as u32), &[&parameters[..], &[equation, pattern]].concat()))
    }

    fn declare_family(&mut self, name: TokenId, arity: usize, is_datatype: bool) -> Result<FamilyId> {
        let family = Family { name: self.text(name).to_owned(), arity, constructors: is_datatype.then(Vec::new) };
        let family = self.environment.families.add(family);
        self.bind_sort(name, SortMeaning::Family(family)).map(|()| family)
    }

    pub(super) fn declare_sort(&mut self, name: TokenId, arity: TokenId) -> Result<Command> {
        self.declare_family(name, self.count(arity, 0)?, false).map(|_| Command::DeclareSorts)
    }

    fn placeholders(&mut self, count: usize) -> Vec<SortId> {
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

    pub(super) fn declare_datatypes(&mut self, group: &[Datatype]) -> Result<Command> {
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
        for (&family, datatype) in families.iter().zip(group) {
            self.environment.families.families[family].constructors = Some(self.constructors(family, datatype)?);
        }
        for (family, (name, _, body)) in families.into_iter().zip(group) {
            let placeholders = self.placeholders(body.parameters.len());
            let generic = self.environment.families.instance(&mut self.terms.sorts, family, placeholders);
            self.finish_sorts(*name)?;
            if let Some(flaw) = families::flaw(&self.terms.sorts, generic) {
                return Err(self.error(*name, format!("the datatype {} {flaw}", self.text(*name))));
            }
        }
        Ok(Command::DeclareSorts)
    }

    fn constructors(&mut self, family: FamilyId, (_, _, body): &Datatype) -> Result<Vec<Constructor>> {
        let parameters = self.sort_parameters(&body.parameters)?;
        let mut constructors = Vec::new();
        for (constructor, declared) in (0..).zip(&body.constructors) {
            let member = |field| Meaning::Members([Member { family, constructor, field }].into());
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
