//! Types as they are written, and the declarations that name them or give them to predicates.
//!
//! Invariant: no type contains itself, and a constructor belongs to one type.

use super::Result;
use super::syntax::{Head, Node, NodeId};
use crate::base::collections::{HashMap, HashSet};
use std::fmt;
use std::rc::Rc;

const DEEPEST: usize = 200;

/// The type of strings. It is a basic type whose constants have quotes.
pub const STRING: &str = "str";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    /// A defined type if a `def_type` has this name, and else a basic one.
    Named(String),
    Variable(String),
    Set(Box<Type>),
    Tuple(Vec<Type>),
    Sum(Rc<Vec<Variant>>),
}

/// A constructor, and the types of its arguments.
pub type Variant = (String, Vec<Type>);

#[derive(Clone)]
pub struct Signature {
    pub types: Vec<Type>,
    /// The predicate, as the declaration writes it.
    pub node: NodeId,
}

#[derive(Clone, Default)]
pub struct Types {
    definitions: HashMap<String, Type>,
    /// The type of each constructor.
    owners: HashMap<String, Rc<Vec<Variant>>>,
    pub signatures: HashMap<(String, usize), Signature>,
    signed: HashSet<String>,
}

impl Types {
    /// Takes in a `def_type`, a `dec_p_type`, a `dec_pp_type` or a `dec`.
    pub fn declare(&mut self, nodes: &[Node], declaration: NodeId) -> Result<()> {
        let node = &nodes[declaration.index()];
        match (node.name(), &node.children[..]) {
            (Some("dec"), &[_, written]) => self.read(nodes, written).map(drop),
            (_, &[name, written]) => self.define(nodes, &nodes[name.index()], written),
            (word, _) => self.sign(nodes, node.children[0], word == Some("dec_pp_type")),
        }
    }

    fn define(&mut self, nodes: &[Node], name: &Node, written: NodeId) -> Result<()> {
        let word = name.constant().filter(|&word| word != "int" && word != STRING);
        let word = word.ok_or_else(|| name.mistake("expected a new name for a type, as in def_type(ids,set(int))"))?;
        let meaning = self.read(nodes, written)?;
        let parts = self.parts(&meaning);
        if parts.contains(&&Type::Named(word.to_owned())) {
            return Err(name.mistake(format!("the type {word} contains itself")));
        }
        if let Some(variable) = parts.iter().find(|part| matches!(part, Type::Variable(_))) {
            return Err(name.mistake(format!("a defined type cannot have the type variable {variable}")));
        }
        match self.definitions.entry(word.to_owned()).or_insert_with(|| meaning.clone()) {
            earlier if *earlier == meaning => Ok(()),
            earlier => Err(name.mistake(format!("the type {word} is {earlier} already, and cannot be {meaning}"))),
        }
    }

    fn sign(&mut self, nodes: &[Node], predicate: NodeId, is_polymorphic: bool) -> Result<()> {
        let node = &nodes[predicate.index()];
        let Head::Name(name) = &node.head else {
            return Err(node.mistake("expected a predicate with its types, as in dec_p_type(p(int,set(int)))"));
        };
        let types: Vec<Type> = node.children.iter().map(|&child| self.read(nodes, child)).collect::<Result<_>>()?;
        let variable = types.iter().flat_map(|it| self.parts(it)).find(|part| matches!(part, Type::Variable(_)));
        if let Some(variable) = variable.filter(|_| !is_polymorphic) {
            return Err(node.mistake(format!("{variable} is a type variable, which needs dec_pp_type")));
        }
        self.signed.insert(name.clone());
        self.signatures.insert((name.clone(), types.len()), Signature { types, node: predicate });
        Ok(())
    }

    /// Reads a type, and records its constructors.
    fn read(&mut self, nodes: &[Node], written: NodeId) -> Result<Type> {
        let whole = Type::read(nodes, written)?;
        let sum = |part: &Type| if let Type::Sum(variants) = part { Some(variants.clone()) } else { None };
        for variants in self.parts(&whole).into_iter().filter_map(sum).collect::<Vec<_>>() {
            for (name, _) in variants.iter() {
                let owner = self.owners.entry(name.clone()).or_insert_with(|| variants.clone());
                if *owner != variants {
                    let [first, second] = [owner.clone(), variants.clone()].map(Type::Sum);
                    return Err(nodes[written.index()].mistake(format!("{name} belongs to both {first} and {second}")));
                }
            }
        }
        Ok(whole)
    }

    /// A type and all those within it, through definitions too.
    fn parts<'a>(&'a self, whole: &'a Type) -> Vec<&'a Type> {
        let mut opened = HashSet::default();
        let mut found = vec![whole];
        let mut next = 0;
        while let Some(&part) = found.get(next) {
            match part {
                Type::Integer | Type::Variable(_) => {}
                Type::Named(name) => found.extend(self.definitions.get(name).filter(|_| opened.insert(name))),
                Type::Set(element) => found.push(element),
                Type::Tuple(fields) => found.extend(fields),
                Type::Sum(variants) => found.extend(variants.iter().flat_map(|variant| &variant.1)),
            }
            next += 1;
        }
        found
    }

    /// Whether a predicate of this name has a signature, with whatever number of arguments.
    pub fn is_signed(&self, name: &str) -> bool {
        self.signed.contains(name)
    }

    pub fn definition(&self, name: &str) -> Option<&Type> {
        self.definitions.get(name)
    }

    /// The type that has this constructor. Unless a type claims them, `true` and `false` have one of their own.
    pub fn owner(&self, constructor: &str) -> Option<Rc<Vec<Variant>>> {
        let truths = ["false", "true"];
        let is_free = truths.contains(&constructor) && !truths.iter().any(|&truth| self.owners.contains_key(truth));
        let booleans = || Rc::new(truths.map(|truth| (truth.to_owned(), Vec::new())).to_vec());
        self.owners.get(constructor).cloned().or_else(|| is_free.then(booleans))
    }

    /// The shortest way to write a type.
    pub fn name_of(&self, meaning: &Type) -> String {
        let names = self.definitions.iter().filter(|definition| definition.1 == meaning);
        names.map(|definition| definition.0.clone()).min().unwrap_or_else(|| meaning.to_string())
    }
}

impl Type {
    pub fn read(nodes: &[Node], written: NodeId) -> Result<Type> {
        Type::read_at(nodes, written, 0)
    }

    fn read_at(nodes: &[Node], written: NodeId, depth: usize) -> Result<Type> {
        let node = &nodes[written.index()];
        if depth > DEEPEST {
            return Err(node.mistake(format!("a type may be nested {DEEPEST} deep")));
        }
        let all = |node: &Node| -> Result<Vec<Type>> {
            node.children.iter().map(|&child| Type::read_at(nodes, child, depth + 1)).collect()
        };
        Ok(match (&node.head, node.name(), &node.children[..]) {
            (Head::Variable(name), ..) => Type::Variable(name.clone()),
            (Head::List, ..) => Type::Tuple(all(node)?),
            (_, Some("int"), []) => Type::Integer,
            (Head::Name(name), _, []) => Type::Named(name.clone()),
            (_, Some("set"), [_]) => Type::Set(all(node)?.remove(0).into()),
            (_, Some("rel"), [_, _]) => Type::Set(Type::Tuple(all(node)?).into()),
            (_, Some("enum" | "sum"), &[list]) if matches!(nodes[list.index()].head, Head::List) => {
                let mut names = HashSet::default();
                let mut variants = Vec::new();
                for variant in nodes[list.index()].children.iter().map(|child| &nodes[child.index()]) {
                    match &variant.head {
                        Head::Name(name) if names.insert(name) => variants.push((name.clone(), all(variant)?)),
                        Head::Name(name) => return Err(variant.mistake(format!("{name} is listed twice"))),
                        _ => return Err(variant.mistake("expected a constructor, such as red or some(int)")),
                    }
                }
                Type::Sum(variants.into())
            }
            _ => {
                let forms = "int, str, a name, set(T), rel(T,U), [T,U], enum([a,b]) or sum([a,b(T)])";
                return Err(node.mistake(format!("expected a type: {forms}")));
            }
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |types: &[Type]| types.iter().map(Type::to_string).collect::<Vec<_>>().join(",");
        match self {
            Type::Integer => formatter.write_str("int"),
            Type::Named(name) | Type::Variable(name) => formatter.write_str(name),
            Type::Set(element) => write!(formatter, "set({element})"),
            Type::Tuple(fields) => write!(formatter, "[{}]", list(fields)),
            Type::Sum(variants) => {
                let word = if variants.iter().all(|variant| variant.1.is_empty()) { "enum" } else { "sum" };
                let variant = |(name, fields): &Variant| match fields.is_empty() {
                    true => name.clone(),
                    false => format!("{name}({})", list(fields)),
                };
                write!(formatter, "{word}([{}])", variants.iter().map(variant).collect::<Vec<_>>().join(","))
            }
        }
    }
}
