//! The type of each node of a formula, by unification.
//!
//! A type is a sort: ℙ(T) is `(Pow T)`, and T×U a pair. A predicate gets the sort of Booleans, but is no value.

use super::symbols::Symbol;
use super::syntax::{Kind, NodeId, Result, Tree};
use crate::base::collections::{HashMap, with_stack};
use crate::logic::term::{SortId, SortKind, Sorts};

/// The most constructors in one type. A type that holds itself has more.
const LARGEST_TYPE: usize = 200;

/// What a formula needs to know of the names around it.
pub trait Declarations {
    fn sort(&self, name: &str) -> Option<SortId>;

    /// The sort that `name` stands for in a type.
    fn carrier(&self, name: &str) -> Option<SortId>;
}

/// The sort that `node` writes.
pub fn written_type(tree: &Tree, node: NodeId, names: &dyn Declarations, sorts: &mut Sorts) -> Result<SortId> {
    let mut inference = Inference::new(tree, names, sorts);
    let written = inference.written(node)?;
    inference.resolve(written, node)
}

/// The sort of each node of a predicate.
pub fn infer(tree: &Tree, names: &dyn Declarations, sorts: &mut Sorts) -> Result<Vec<SortId>> {
    let mut inference = Inference::new(tree, names, sorts);
    inference.expect_predicate(tree.root)?;
    let found = std::mem::take(&mut inference.found);
    let resolve =
        |(node, found): (NodeId, Option<TypeId>)| found.map_or(Ok(SortId::BOOL), |it| inference.resolve(it, node));
    found.into_iter().enumerate().map(resolve).collect()
}

/// A sort as Event-B writes it.
pub fn show(sorts: &Sorts, sort: SortId) -> String {
    match (sorts[sort].kind, &sorts[sort].arguments[..]) {
        (SortKind::Int, _) => "ℤ".to_owned(),
        (SortKind::Bool, _) => "BOOL".to_owned(),
        (SortKind::Array(element, _), _) => format!("ℙ({})", show(sorts, element)),
        (SortKind::Tuple, &[left, right]) => format!("({}×{})", show(sorts, left), show(sorts, right)),
        _ => sorts[sort].name.to_string(),
    }
}

type TypeId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Unknown,
    Same(TypeId),
    Predicate,
    Basic(SortId),
    Pow(TypeId),
    Pair(TypeId, TypeId),
}

struct Inference<'a> {
    tree: &'a Tree<'a>,
    names: &'a dyn Declarations,
    sorts: &'a mut Sorts,
    types: Vec<Type>,
    /// For each node that is no part of a written type.
    found: Vec<Option<TypeId>>,
    /// The types of each bound name, the innermost last.
    bound: HashMap<&'a str, Vec<TypeId>>,
}

impl<'a> Inference<'a> {
    fn new(tree: &'a Tree<'a>, names: &'a dyn Declarations, sorts: &'a mut Sorts) -> Inference<'a> {
        Inference {
            tree,
            names,
            sorts,
            types: Vec::new(),
            found: vec![None; tree.nodes.len()],
            bound: HashMap::default(),
        }
    }

    fn make(&mut self, made: Type) -> TypeId {
        self.types.push(made);
        self.types.len() - 1
    }

    fn root(&mut self, start: TypeId) -> TypeId {
        let mut root = start;
        while let Type::Same(next) = self.types[root] {
            root = next;
        }
        if root != start {
            self.types[start] = Type::Same(root);
        }
        root
    }

    fn of_sort(&mut self, sort: SortId) -> TypeId {
        let made = match (self.sorts[sort].kind, &self.sorts[sort].arguments[..]) {
            (SortKind::Array(element, _), _) => Type::Pow(self.of_sort(element)),
            (SortKind::Tuple, &[left, right]) => Type::Pair(self.of_sort(left), self.of_sort(right)),
            _ => Type::Basic(sort),
        };
        self.make(made)
    }

    /// The type that starts `letters`, in the notation of ranks.
    fn of_rank(&mut self, letters: &mut std::str::Chars, parameters: &mut HashMap<char, TypeId>) -> TypeId {
        let made = match letters.next().unwrap_or_default() {
            'Z' => Type::Basic(SortId::INT),
            'B' => Type::Basic(SortId::BOOL),
            'F' => Type::Predicate,
            'P' => Type::Pow(self.of_rank(letters, parameters)),
            'X' => Type::Pair(self.of_rank(letters, parameters), self.of_rank(letters, parameters)),
            'R' => {
                let pair = Type::Pair(self.of_rank(letters, parameters), self.of_rank(letters, parameters));
                Type::Pow(self.make(pair))
            }
            letter => return *parameters.entry(letter).or_insert_with(|| self.make(Type::Unknown)),
        };
        self.make(made)
    }

    fn written(&mut self, node: NodeId) -> Result<TypeId> {
        let tree = self.tree;
        let mut part = |node: NodeId| with_stack(|| self.written(node));
        let made = match tree.operator(node) {
            Some((Symbol::Integers, _)) => Type::Basic(SortId::INT),
            Some((Symbol::Booleans, _)) => Type::Basic(SortId::BOOL),
            Some((Symbol::Subsets, &[element])) => Type::Pow(part(element)?),
            Some((Symbol::Product, &[left, right])) => Type::Pair(part(left)?, part(right)?),
            Some((symbol, &[left, right])) if symbol.entry().text == "↔" => {
                let pair = Type::Pair(part(left)?, part(right)?);
                Type::Pow(self.make(pair))
            }
            _ => Type::Basic(tree.name(node).and_then(|name| self.names.carrier(name)).ok_or_else(|| {
                format!(
                    "{} is no type of Event-B, and extensions of the language are not supported",
                    tree.written(node)
                )
            })?),
        };
        Ok(self.make(made))
    }

    /// Two types that hold themselves are joined before their parts, so this ends.
    fn unify(&mut self, one: TypeId, other: TypeId) -> bool {
        let mut pending = vec![(one, other)];
        let mut trail = Vec::new();
        while let Some((one, other)) = pending.pop() {
            let (mut one, mut other) = (self.root(one), self.root(other));
            if self.types[other] == Type::Unknown {
                std::mem::swap(&mut one, &mut other);
            }
            match (self.types[one], self.types[other]) {
                _ if one == other => continue,
                (Type::Unknown, known) if known != Type::Predicate => {}
                (Type::Pow(left), Type::Pow(right)) => pending.push((left, right)),
                (Type::Pair(a, b), Type::Pair(c, d)) => pending.extend([(a, c), (b, d)]),
                (left, right) if left == right => {}
                _ => {
                    trail.into_iter().for_each(|(changed, old)| self.types[changed] = old);
                    return false;
                }
            }
            trail.push((one, std::mem::replace(&mut self.types[one], Type::Same(other))));
        }
        true
    }

    fn describe(&mut self, shown: TypeId, depth: usize) -> String {
        let root = self.root(shown);
        match self.types[root] {
            Type::Predicate => "predicate".to_owned(),
            Type::Basic(sort) => show(self.sorts, sort),
            Type::Pow(element) if depth > 0 => format!("ℙ({})", self.describe(element, depth - 1)),
            Type::Pair(left, right) if depth > 0 => {
                format!("({}×{})", self.describe(left, depth - 1), self.describe(right, depth - 1))
            }
            _ => "?".to_owned(),
        }
    }

    fn expect(&mut self, node: NodeId, expected: TypeId) -> Result<()> {
        let found = with_stack(|| self.infer(node))?;
        self.found[node] = Some(found);
        if self.unify(found, expected) {
            return Ok(());
        }
        let [found, expected] = [found, expected].map(|shown| self.describe(shown, 6));
        Err(format!("{} has the type {found}, where {expected} is expected", self.tree.written(node)))
    }

    fn expect_predicate(&mut self, node: NodeId) -> Result<TypeId> {
        let predicate = self.make(Type::Predicate);
        self.expect(node, predicate).map(|()| predicate)
    }

    fn infer(&mut self, node: NodeId) -> Result<TypeId> {
        let parts = &self.tree.nodes[node].parts;
        match self.tree.nodes[node].kind {
            Kind::Name(name) => {
                let bound = self.bound.get(name).and_then(|types| types.last().copied());
                bound.or_else(|| self.names.sort(name).map(|sort| self.of_sort(sort))).ok_or_else(|| {
                    format!("{name} is not declared; if it is of an extension of the language, that is not supported")
                })
            }
            Kind::Number(_) => Ok(self.of_sort(SortId::INT)),
            Kind::Typed => self.written(parts[1]).and_then(|written| self.expect(parts[0], written).map(|()| written)),
            Kind::Operator(symbol) => {
                let mut parameters = HashMap::default();
                let rank = symbol.entry().rank.split(' ');
                let rank: Vec<TypeId> = rank.map(|word| self.of_rank(&mut word.chars(), &mut parameters)).collect();
                for (position, &part) in parts.iter().enumerate() {
                    self.expect(part, rank[position.min(rank.len() - 2)])?;
                }
                Ok(rank[rank.len() - 1])
            }
            _ => self.infer_binder(node),
        }
    }

    fn infer_binder(&mut self, node: NodeId) -> Result<TypeId> {
        let tree = self.tree;
        let (names, parts) = tree.binder(node);
        for &name in names {
            let unknown = self.make(Type::Unknown);
            self.bound.entry(tree.name(name).unwrap_or_default()).or_default().push(unknown);
            self.expect(name, unknown)?;
        }
        let mut result = self.expect_predicate(parts[0])?;
        if let Some(&expression) = parts.get(1) {
            let element = self.make(Type::Unknown);
            self.expect(expression, element)?;
            result = self.make(Type::Pow(element));
        }
        names.iter().for_each(|&name| _ = self.bound.entry(tree.name(name).unwrap_or_default()).or_default().pop());
        Ok(result)
    }

    fn resolve(&mut self, found: TypeId, node: NodeId) -> Result<SortId> {
        let mut room = LARGEST_TYPE;
        self.sort(found, &mut room).ok_or_else(|| match room {
            0 => format!("the type of {} has more than {LARGEST_TYPE} parts", self.tree.written(node)),
            _ => format!("the type of {} is not clear", self.tree.written(node)),
        })
    }

    fn sort(&mut self, found: TypeId, room: &mut usize) -> Option<SortId> {
        *room = room.checked_sub(1)?;
        let root = self.root(found);
        match self.types[root] {
            Type::Predicate => Some(SortId::BOOL),
            Type::Basic(sort) => Some(sort),
            Type::Pow(element) => self.sort(element, room).map(|element| self.sorts.array(element, SortId::BOOL)),
            Type::Pair(left, right) => {
                let fields = [self.sort(left, room)?, self.sort(right, room)?];
                Some(self.sorts.tuple(&fields))
            }
            Type::Unknown | Type::Same(_) => None,
        }
    }
}
