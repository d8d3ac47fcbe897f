//! Sort expressions.
//!
//! Invariant: every sort that is given out is within the limit on size.

use super::families::Bindings;
use super::{Elaborator, SortMeaning};
use crate::base::collections::HashMap;
use crate::base::number::Number;
use crate::languages::smtlib::error::{Result, counted};
use crate::languages::smtlib::hints;
use crate::languages::smtlib::syntax::{Identifier, Node, NodeId, TokenId};
use crate::logic::term::SortId;

pub const BUILT_IN: &[&str] = &[
    "Bool",
    "Int",
    "Real",
    "Array",
    "Pow",
    "Set",
    "FiniteSet",
    "Tuple",
    "UnitTuple",
    "Relation",
    "Bag",
    "Seq",
    "List",
    "String",
    "BitVec",
];

/// A foreign sort with more values than 2 to this power counts as having just so many.
const WIDEST_COUNTED: u16 = 128;

/// For a sort whose theory we lack: its arity, and a number of values that it has at least.
fn foreign_rank(name: &str, indices: &[&str]) -> Option<(usize, Number)> {
    let indices: Vec<u64> =
        indices.iter().map(|index| index.parse().ok().filter(|&index| index > 0)).collect::<Option<_>>()?;
    let (arity, bits) = match (name, &indices[..]) {
        ("RoundingMode", []) => return Some((0, 5.into())),
        ("FloatingPoint", &[_, width]) => (0, width),
        ("Float16" | "Float32" | "Float64" | "Float128", []) => (0, 15),
        ("RegLan", []) => (0, u64::MAX),
        ("RegEx", []) => (1, u64::MAX),
        _ => return None,
    };
    Some((arity, Number::from(2).pow(bits.min(WIDEST_COUNTED.into()) as u16)))
}

/// The placeholder for each name of a sort parameter.
pub type Parameters<'a> = HashMap<&'a str, SortId>;

impl Elaborator<'_> {
    /// A sort that terms can have.
    pub(super) fn sort(&mut self, node: NodeId) -> Result<SortId> {
        let sort = self.template(node, &Parameters::default())?;
        self.finish_sorts(self.tree.token(node)).map(|()| sort)
    }

    pub(super) fn finish_sorts(&mut self, token: TokenId) -> Result<()> {
        self.environment.families.finish(&mut self.terms.sorts).map_err(|cause| self.error(token, cause))
    }

    #[inline]
    pub(super) fn check_size(&mut self, token: TokenId, sort: SortId) -> Result<()> {
        if self.terms.sorts[sort].arguments.is_empty() {
            return Ok(());
        }
        self.environment.families.check_size(&self.terms.sorts, sort).map_err(|cause| self.error(token, cause))
    }

    /// A sort that may mention `parameters`, and whose datatypes may still lack their constructors.
    pub(super) fn template(&mut self, root: NodeId, parameters: &Parameters) -> Result<SortId> {
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_slice(&[(root, false)]);
        let mut done = smallvec::SmallVec::<[SortId; 8]>::new();
        while let Some((node, expanded)) = pending.pop() {
            let Node::Apply(identifier, arguments) = &self.tree.nodes[node] else {
                return Err(self.error(self.tree.token(node), "expected a sort"));
            };
            if expanded || arguments.is_empty() {
                let first = done.len() - arguments.len();
                let sort = self.apply_sort(identifier, &done[first..], parameters)?;
                self.check_size(identifier.name, sort)?;
                done.truncate(first);
                done.push(sort);
            } else {
                pending.push((node, true));
                pending.extend(arguments.iter().rev().map(|&argument| (argument, false)));
            }
        }
        Ok(done[0])
    }

    fn apply_sort(&mut self, identifier: &Identifier, arguments: &[SortId], parameters: &Parameters) -> Result<SortId> {
        let token = identifier.name;
        let name = self.text(identifier.name);
        let tokens = &self.tree.tokens;
        let takes = |arity: usize| match arity == arguments.len() {
            true => Ok(()),
            false => {
                let cause = format!("the sort {name} takes {}, not {}", counted(arity, "argument"), arguments.len());
                Err(tokens.error(token, cause))
            }
        };
        let is_hidden = identifier.indices.is_empty()
            && (parameters.contains_key(name) || self.environment.sorts.get(name).is_some());
        let indices: Vec<&str> = identifier.indices.iter().map(|&index| tokens.text(index)).collect();
        if !is_hidden && let Some((arity, size)) = foreign_rank(name, &indices) {
            let written =
                if indices.is_empty() { name.to_owned() } else { format!("(_ {name} {})", indices.join(" ")) };
            let family = self.environment.families.foreign(written, arity, size);
            return takes(arity)
                .map(|()| self.environment.families.instance(&mut self.terms.sorts, family, arguments.to_vec()));
        }
        if let ("BitVec", &[width]) = (name, &identifier.indices[..]) {
            takes(0)?;
            let width = self.width(width, self.count::<u64>(width, 1)?)?;
            return Ok(self.terms.sorts.bit_vector(width));
        }
        if !identifier.indices.is_empty() {
            return Err(self.error(token, hints::unknown("indexed sort", name, std::iter::empty())));
        }
        if let Some(&placeholder) = parameters
            .get(name)
            .filter(|&&sort| arguments.is_empty() || self.environment.families.origin(sort).is_none())
        {
            return takes(0).map(|()| placeholder);
        }
        if !is_hidden {
            self.note_built_in(name);
        }
        let (families, sorts) = (&mut self.environment.families, &mut self.terms.sorts);
        match (self.environment.sorts.get(name), name) {
            (Some(&SortMeaning::Family(family)), _) => {
                takes(families.families[family].arity).map(|()| families.instance(sorts, family, arguments.to_vec()))
            }
            (Some(&SortMeaning::Defined(arity, template)), _) => {
                let bindings: Bindings = arguments.iter().copied().map(Some).collect();
                takes(arity).map(|()| families.substitute(sorts, template, &bindings))
            }
            (Some(&SortMeaning::Parameter(sort)), _) => takes(0).map(|()| sort),
            (_, "Bool") => takes(0).map(|()| SortId::BOOL),
            (_, "Int") => takes(0).map(|()| SortId::INT),
            (_, "Real") => takes(0).map(|()| SortId::REAL),
            (_, "Array" | "->") if arguments.len() > 2 => {
                let (last, indexes) = (arguments[arguments.len() - 1], &arguments[..arguments.len() - 1]);
                Ok(indexes.iter().rfold(last, |value, &index| sorts.array(index, value)))
            }
            (_, "Array" | "->") => takes(2).map(|()| sorts.array(arguments[0], arguments[1])),
            (_, "Pow") => takes(1).map(|()| sorts.array(arguments[0], SortId::BOOL)),
            (_, "Set") if self.environment.set_notation.reads_arrays => {
                takes(1).map(|()| sorts.array(arguments[0], SortId::BOOL))
            }
            (_, "Set" | "FiniteSet") => takes(1).map(|()| sorts.set(arguments[0])),
            (_, "Bag") => takes(1).map(|()| sorts.bag(arguments[0])),
            (_, "Seq") => takes(1).map(|()| sorts.sequence(arguments[0])),
            (_, "List") => takes(1).map(|()| {
                let family = families.list(sorts);
                families.instance(sorts, family, arguments.to_vec())
            }),
            (_, "String") => takes(0).map(|()| sorts.sequence(SortId::CHARACTER)),
            (_, "Unicode") => takes(0).map(|()| SortId::CHARACTER),
            (_, "Tuple") => Ok(sorts.tuple(arguments)),
            (_, "UnitTuple") => takes(0).map(|()| sorts.tuple(&[])),
            (_, "Relation") => takes(arguments.len().max(1)).map(|()| sorts.relation(arguments)),
            _ => {
                let known = self.environment.sorts.recent().chain(BUILT_IN.iter().copied());
                Err(self.error(token, hints::unknown("sort", name, known)))
            }
        }
    }
}
