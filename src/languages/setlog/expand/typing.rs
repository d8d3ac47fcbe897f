//! Types. They are checked by the classes that infer sorts, so a variable needs no `dec` if its uses tell its type.
//!
//! Invariant: a clash is reported at the innermost node whose expansion brought it about.

use super::Expander;
use crate::base::collections::{HashMap, with_stack};
use crate::languages::setlog::Result;
use crate::languages::setlog::database::{Clause, Database};
use crate::languages::setlog::goal::{Form, FormulaId, ValueId};
use crate::languages::setlog::kinds::{Clash, ClassId, Kind};
use crate::languages::setlog::syntax::{Head, Node, NodeId};
use crate::languages::setlog::types::{STRING, Signature, Type};

type Variables = HashMap<String, ClassId>;

/// Checks one clause against its signature, and its calls against theirs.
pub fn check(database: &Database, clause: Clause) -> Result<()> {
    let head = &database.nodes[clause.head];
    let name = head.name().unwrap_or_default();
    let mut expander = Expander::new(database, Some(&database.types));
    expander.checks_only = true;
    let arguments: Vec<ValueId> = head.children.iter().map(|_| expander.goal.variable()).collect();
    let mut variables = Variables::default();
    expander.fit_signature(head, &arguments, &mut variables)?;
    // The clause must serve every type, so each type variable is a type of its own.
    for (variable, &class) in &variables {
        expander.goal.classes.include(class, Kind::Basic(variable.clone()));
    }
    let is_stray = |key: &(String, usize)| key.0 == name && !database.clauses.contains_key(key);
    let stray = database.types.signatures.iter().find(|signature| is_stray(signature.0)).map(|signature| signature.1);
    if let Some(stray) = stray.filter(|_| expander.signature(name, arguments.len()).is_none()) {
        let (declared, line) = (stray.types.len(), database.nodes[stray.node].place.line);
        let cause = format!("{name} has {} arguments, but its type at line {line} has {declared}", arguments.len());
        return Err(head.mistake(cause));
    }
    let formula = expander.case(clause, &arguments, variables)?;
    expander.finish(formula, head).map(drop)
}

impl<'a> Expander<'a> {
    pub(super) fn signature(&self, name: &str, arity: usize) -> Option<&'a Signature> {
        self.types?.signatures.get(&(name.to_owned(), arity))
    }

    /// Gives the arguments of a call the types of its signature, if it has one.
    pub(super) fn fit_signature(
        &mut self,
        call: &Node,
        arguments: &[ValueId],
        variables: &mut Variables,
    ) -> Result<()> {
        let name = call.name().unwrap_or_default();
        let Some(signature) = self.signature(name, arguments.len()) else { return Ok(()) };
        self.fit(call, arguments, &signature.types, variables)
    }

    fn fit(&mut self, call: &Node, arguments: &[ValueId], types: &[Type], variables: &mut Variables) -> Result<()> {
        for (position, (&argument, declared)) in arguments.iter().zip(types).enumerate() {
            let wanted = self.class_of(declared, variables);
            self.goal.classes.unify(self.goal.values[argument].class, wanted);
            if let Some(Clash { found, wanted }) = self.goal.classes.clash.take() {
                let written = call.children[position];
                let (text, name) = (self.quote(written), call.name().unwrap_or_default());
                let cause =
                    format!("{text} has type {found}, but argument {} of {name} has type {wanted}", position + 1);
                return Err(self.nodes[written].mistake(format!("type error: {cause}")));
            }
        }
        Ok(())
    }

    /// `dec(X,Type)` or `dec([X,Y],Type)`. As a formula it is true.
    pub(super) fn declaration(&mut self, variables: NodeId, written: NodeId, is_affirmed: bool) -> Result<FormulaId> {
        let listed = &self.nodes[variables];
        let variables = if matches!(listed.head, Head::List) { &listed.children[..] } else { &[variables][..] };
        let declared = Type::read(self.nodes, written)?;
        for &variable in variables {
            if self.nodes[variable].variable().is_none() {
                return Err(self.nodes[variable].mistake("expected a variable, as in dec(X,int)"));
            }
            let value = self.value(variable)?;
            if self.types.is_some() {
                let mut type_variables = std::mem::take(&mut self.scope.type_variables);
                let wanted = self.class_of(&declared, &mut type_variables);
                self.scope.type_variables = type_variables;
                self.goal.classes.unify(self.goal.values[value].class, wanted);
                self.report_misfit(variable, None)?;
            }
        }
        Ok(self.junction(is_affirmed, Vec::new()))
    }

    /// `type:name`, in a typed goal.
    pub(super) fn element(&mut self, node: &Node) -> Result<ValueId> {
        let [basic, name] = [0, 1].map(|position| &self.nodes[node.children[position]]);
        let number = if let Head::Number(number) = &name.head { Some(number.to_string()) } else { None };
        let (Some(basic), Some(name)) = (basic.constant(), name.constant().or(number.as_deref())) else {
            return Err(node.mistake("expected a basic type and a name, as in city:paris"));
        };
        if ["int", STRING].contains(&basic) || self.types.is_some_and(|types| types.definition(basic).is_some()) {
            return Err(node.mistake(format!("type error: {basic} is no basic type")));
        }
        Ok(self.goal.element(basic, name))
    }

    /// A constant or a compound term. In a typed goal it is a string, or is made by a constructor.
    pub(super) fn construction(&mut self, node: &Node, name: &str, arguments: Vec<ValueId>) -> Result<ValueId> {
        let form = Form::Construct(Kind::Named(name.to_owned(), arguments.len()));
        let Some(types) = self.types else { return Ok(self.goal.value(form, arguments)) };
        if let Some(text) = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            return Ok(self.goal.element(STRING, text));
        }
        let Some(variants) = types.owner(name) else {
            let advice = format!("list it in an enum, or write it with a basic type, as in t:{name}");
            return Err(node.mistake(format!("type error: {name} belongs to no type; {advice}")));
        };
        let fields = variants.iter().find(|variant| variant.0 == name).map_or(&[][..], |variant| &variant.1);
        if fields.len() != arguments.len() {
            return Err(node.mistake(format!("{name} takes {} arguments, not {}", fields.len(), arguments.len())));
        }
        self.fit(node, &arguments, fields, &mut Variables::default())?;
        let value = self.goal.value(form, arguments);
        let owner = self.class_of(&Type::Sum(variants), &mut Variables::default());
        self.goal.classes.unify(self.goal.values[value].class, owner);
        Ok(value)
    }

    fn class_of(&mut self, declared: &Type, variables: &mut Variables) -> ClassId {
        if let Some(&class) = self.type_classes.get(declared) {
            return class;
        }
        let types = self.types;
        let mut part = |part: &Type| with_stack(|| self.class_of(part, variables));
        let kinds = match declared {
            Type::Variable(name) => return *variables.entry_ref(name).or_insert_with(|| self.goal.classes.fresh()),
            Type::Integer => vec![(Kind::Integer, Vec::new())],
            Type::Set(element) => vec![(Kind::Set, vec![part(element)])],
            Type::Tuple(fields) => vec![(Kind::Tuple(fields.len()), fields.iter().map(part).collect())],
            Type::Named(name) => match types.and_then(|types| types.definition(name)) {
                Some(meaning) => {
                    let class = part(meaning);
                    self.type_classes.insert(declared.clone(), class);
                    return class;
                }
                None => vec![(Kind::Basic(name.clone()), Vec::new())],
            },
            Type::Sum(variants) => variants
                .iter()
                .map(|(name, fields)| (Kind::Named(name.clone(), fields.len()), fields.iter().map(&mut part).collect()))
                .collect(),
        };
        let class = self.goal.classes.with_kinds(kinds.clone());
        if let (Type::Sum(_), Some(types)) = (declared, types) {
            let name = types.name_of(declared);
            self.goal.classes.type_names.extend(kinds.into_iter().map(|(kind, _)| (kind, name.clone())));
            self.type_classes.insert(declared.clone(), class);
        }
        class
    }

    /// Reports a clash between two types within `node`.
    pub(super) fn report_clash(&mut self, node: NodeId) -> Result<()> {
        let Some(Clash { found, wanted }) = self.goal.classes.clash.take() else { return Ok(()) };
        Err(self.nodes[node].mistake(format!("type error: {} mixes the types {found} and {wanted}", self.quote(node))))
    }

    /// Reports a clash between the type of `term` and the one that an `atom` or else a `dec` wants.
    pub(super) fn report_misfit(&mut self, term: NodeId, atom: Option<NodeId>) -> Result<()> {
        let Some(Clash { found, wanted }) = self.goal.classes.clash.take() else { return Ok(()) };
        let claimant = atom.map_or("is declared as".to_owned(), |atom| format!("{} needs", self.quote(atom)));
        let cause = format!("type error: {} has type {found}, but {claimant} {wanted}", self.quote(term));
        Err(self.nodes[term].mistake(cause))
    }
}
