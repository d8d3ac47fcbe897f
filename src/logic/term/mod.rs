//! Hash-consed, sorted terms.
//!
//! Invariant: equal terms have equal ids, and a term's arguments have smaller ids than the term.
//! So the store can be cut back to any earlier [`Mark`], and what is left is whole.
//!
//! The store checks no sorts and simplifies nothing: front ends do the first, and the rewriter the
//! second.

mod build;
mod families;
mod hints;
mod map;
mod op;
mod show;
mod sort;
mod subsets;
mod sum;
mod walk;
mod witnesses;

pub use families::{BagOp, BitsOp, SeqOp};
pub use hints::Hints;
pub use map::TermMap;
pub use op::{Op, Partial};
pub use sort::{Constructor, Extent, SortId, SortKind, Sorts};

use crate::base::collections::{HashMap, typed_id};
use crate::base::limits::{charge, claim};
use crate::base::number::Number;
use hashbrown::HashTable;
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};

typed_id!(TermId);
typed_id!(SymbolId);
typed_id!(NumberId);
typed_id!(ScopingId);

/// A copy of a short list of terms.
pub type TermList = SmallVec<[TermId; 4]>;

impl TermId {
    pub const TRUE: TermId = TermId::new(0);
    pub const FALSE: TermId = TermId::new(1);

    pub fn from_bool(value: bool) -> TermId {
        if value { TermId::TRUE } else { TermId::FALSE }
    }

    pub fn as_bool(self) -> Option<bool> {
        (self <= TermId::FALSE).then_some(self == TermId::TRUE)
    }
}

/// A declared constant or function.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub parameters: Vec<SortId>,
    pub result: SortId,
    pub origin: Origin,
}

/// Who brought a symbol in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user's `declare-fun` or `declare-const`. Only these put their sets in a universe.
    Declared,
    /// The strict part of a built-in order, which may be total.
    Order { is_total: bool },
    /// A recursive definition, a witness, or a name that a rule needs.
    Auxiliary,
}

#[derive(Clone, Debug)]
struct Application {
    op: Op,
    sort: SortId,
    first_argument: u32,
    arity: u32,
    scoping: ScopingId,
}

/// How a term stands to variables.
#[derive(Clone, Copy, Debug, Default)]
struct Scoping {
    /// The free variables are `free_pool[first_free..][..free_count]`, in ascending order.
    first_free: u32,
    free_count: u32,
    /// The most variables that are bound along one path down from here.
    binder_height: u32,
}

/// The one that all terms without a variable share.
const NO_VARIABLES: ScopingId = ScopingId::new(0);

/// A term with its hash, so that the table grows and turns down other terms without reading a node.
#[derive(Clone, Copy, Debug)]
struct Slot {
    term: TermId,
    digest: u32,
}

#[inline]
fn digest((op, sort, arguments): (Op, SortId, &[TermId])) -> u32 {
    let mut hasher = rustc_hash::FxHasher::default();
    (op, sort).hash(&mut hasher);
    arguments.iter().for_each(|argument| argument.hash(&mut hasher));
    hasher.finish() as u32
}

/// The table reads both ends of a hash.
fn widened(digest: u32) -> u64 {
    u64::from(digest) << 32 | u64::from(digest)
}

/// A size of the store, to which it can be cut back.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    nodes: usize,
    arguments: usize,
    scopings: usize,
    free: usize,
    numbers: usize,
    symbols: usize,
    sorts: SortId,
}

impl Mark {
    /// A store that holds true and false alone.
    pub const EMPTY: Mark =
        Mark { nodes: 2, arguments: 0, scopings: 1, free: 0, numbers: 0, symbols: 0, sorts: SortId::FIRST_FREE };
}

#[derive(Clone, Debug)]
pub struct Terms {
    pub sorts: Sorts,
    nodes: Vec<Application>,
    /// Every term but the integer numerals and the constants.
    table: HashTable<Slot>,
    argument_pool: Vec<TermId>,
    scopings: Vec<Scoping>,
    free_pool: Vec<TermId>,
    numbers: Vec<Number>,
    /// The integer numeral of each number, once it is made.
    numerals: Vec<Option<TermId>>,
    number_ids: HashMap<Number, NumberId>,
    symbols: Vec<Symbol>,
    /// The constant of each symbol that has no parameters, once it is made.
    constants: Vec<Option<TermId>>,
    hints: HashMap<TermId, std::sync::Arc<Hints>>,
    witnesses: witnesses::Witnesses,
    /// Whether a formula has had a label.
    pub has_labels: bool,
    /// Whether there has been a universe, a numbered element or a built-in order. A model owes them more than truth.
    pub has_laws: bool,
}

impl Default for Terms {
    fn default() -> Terms {
        let mut terms = Terms {
            sorts: Sorts::default(),
            nodes: Vec::new(),
            table: HashTable::new(),
            argument_pool: Vec::new(),
            scopings: vec![Scoping::default()],
            free_pool: Vec::new(),
            numbers: Vec::new(),
            numerals: Vec::new(),
            number_ids: HashMap::default(),
            symbols: Vec::new(),
            constants: Vec::new(),
            hints: HashMap::default(),
            witnesses: witnesses::Witnesses::default(),
            has_labels: false,
            has_laws: false,
        };
        terms.make(Op::True, &[], SortId::BOOL);
        terms.make(Op::False, &[], SortId::BOOL);
        terms
    }
}

impl Application {
    #[inline]
    fn key<'a>(&self, pool: &'a [TermId]) -> (Op, SortId, &'a [TermId]) {
        (self.op, self.sort, &pool[self.first_argument as usize..][..self.arity as usize])
    }
}

impl Terms {
    /// Variables numbered below this are the rewriter's canonical ones.
    const FIRST_PARAMETER: u32 = 1 << 29;
    const FIRST_FRESH_VARIABLE: u32 = 1 << 30;

    /// The term with these parts. [`Terms::build`] works out the sort where the arguments tell it.
    pub fn make(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> TermId {
        charge(4 + arguments.len());
        let next = TermId::new(self.nodes.len());
        if let Some(place) = self.own_place(op, arguments.len(), sort) {
            let leaf = *place.get_or_insert(next);
            return if leaf == next { self.push_node(op, arguments, sort) } else { leaf };
        }
        let key = (op, sort, arguments);
        let digest = digest(key);
        let has_key = |slot: &Slot| slot.digest == digest && self.nodes[slot.term].key(&self.argument_pool) == key;
        if let Some(slot) = self.table.find(widened(digest), has_key) {
            return slot.term;
        }
        if self.table.len() == self.table.capacity() && self.table.len() > 1 << 20 {
            claim(2 * self.table.allocation_size());
        }
        // So long a list is copied several times before the limit is looked at again, and the next may be twice as long.
        if arguments.len() > 1 << 20 {
            claim(8 * size_of_val(arguments));
        }
        let term = self.push_node(op, arguments, sort);
        self.table.insert_unique(widened(digest), Slot { term, digest }, |slot| widened(slot.digest));
        term
    }

    /// Where a leaf is kept that needs no hashing.
    #[inline]
    fn own_place(&mut self, op: Op, arity: usize, sort: SortId) -> Option<&mut Option<TermId>> {
        match op {
            Op::Number(id) if sort == SortId::INT => Some(&mut self.numerals[id]),
            Op::Apply(symbol) if arity == 0 => Some(&mut self.constants[symbol]),
            _ => None,
        }
    }

    fn push_node(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> TermId {
        let term = TermId::new(self.nodes.len());
        self.has_laws |= matches!(op, Op::SetUniverse | Op::SetComplement | Op::Abstract);
        let has_variables = matches!(op, Op::Variable(_))
            || arguments.iter().any(|&argument| self.nodes[argument].scoping != NO_VARIABLES);
        let scoping = if has_variables { self.push_scoping(term, op, arguments) } else { NO_VARIABLES };
        let (first_argument, arity) = (self.argument_pool.len() as u32, arguments.len() as u32);
        self.nodes.push(Application { op, sort, first_argument, arity, scoping });
        self.argument_pool.extend_from_slice(arguments);
        term
    }

    fn push_scoping(&mut self, term: TermId, op: Op, arguments: &[TermId]) -> ScopingId {
        let first_free = self.free_pool.len();
        self.push_free_variables(term, op, arguments);
        let below = arguments.iter().map(|&argument| self.binder_height(argument)).max().unwrap_or(0);
        self.scopings.push(Scoping {
            first_free: first_free as u32,
            free_count: (self.free_pool.len() - first_free) as u32,
            binder_height: below + op.bound_count() as u32,
        });
        ScopingId::new(self.scopings.len() - 1)
    }

    fn push_free_variables(&mut self, term: TermId, op: Op, arguments: &[TermId]) {
        if let Op::Variable(_) = op {
            return self.free_pool.push(term);
        }
        let (bound, rest) = arguments.split_at(op.bound_count());
        let mut free: TermList = rest.iter().flat_map(|&argument| self.free_variables(argument)).copied().collect();
        free.sort_unstable();
        free.dedup();
        self.free_pool.extend(free.into_iter().filter(|variable| !bound.contains(variable)));
    }

    fn intern_number(&mut self, value: Number) -> NumberId {
        *self.number_ids.entry(value).or_insert_with_key(|value| {
            self.numbers.push(value.clone());
            self.numerals.push(None);
            NumberId::new(self.numbers.len() - 1)
        })
    }

    /// A numeral of sort `Int` or `Real`.
    pub fn number(&mut self, value: Number, sort: SortId) -> TermId {
        let id = self.intern_number(value);
        self.make(Op::Number(id), &[], sort)
    }

    /// The character with this code, or the bit-vector with the lowest bits of this integer.
    pub fn bits(&mut self, value: Number, sort: SortId) -> TermId {
        let id = self.intern_number(self.sorts.width(sort).map(|width| value.truncated(width)).unwrap_or(value));
        self.make(Op::Bits(BitsOp::Literal(id)), &[], sort)
    }

    pub fn as_bits(&self, term: TermId) -> Option<&Number> {
        if let Op::Bits(BitsOp::Literal(id)) = self.op(term) { Some(&self.numbers[id]) } else { None }
    }

    /// The width of a term that is a bit-vector.
    pub fn width(&self, term: TermId) -> u32 {
        self.sorts.width(self.sort(term)).unwrap_or(0)
    }

    pub fn integer(&mut self, value: impl Into<Number>) -> TermId {
        self.number(value.into(), SortId::INT)
    }

    /// A new auxiliary symbol, whatever its name.
    pub fn declare(&mut self, name: &str, parameters: Vec<SortId>, result: SortId) -> SymbolId {
        self.add_symbol(Symbol { name: name.to_owned(), parameters, result, origin: Origin::Auxiliary })
    }

    pub fn add_symbol(&mut self, symbol: Symbol) -> SymbolId {
        charge(4);
        self.has_laws |= matches!(symbol.origin, Origin::Order { .. });
        self.symbols.push(symbol);
        self.constants.push(None);
        SymbolId::new(self.symbols.len() - 1)
    }

    /// Who brought in the symbol that `term` applies, if it applies one.
    pub fn origin(&self, term: TermId) -> Option<Origin> {
        if let Op::Apply(symbol) = self.op(term) { Some(self.symbols[symbol].origin) } else { None }
    }

    /// The term of a symbol without parameters, if it has been made.
    #[inline]
    pub fn known_constant(&self, symbol: SymbolId) -> Option<TermId> {
        self.constants[symbol]
    }

    /// A new constant, whatever its name.
    pub fn fresh_constant(&mut self, name: &str, sort: SortId) -> TermId {
        let symbol = self.declare(name, Vec::new(), sort);
        self.make(Op::Apply(symbol), &[], sort)
    }

    /// The parameter at this position of every `define-fun`. One that passes its parameters on to another thus shares
    /// that one's body, and does not copy it.
    pub fn parameter(&mut self, position: usize, sort: SortId) -> TermId {
        self.make(Op::Variable(Self::FIRST_PARAMETER + position as u32), &[], sort)
    }

    /// A variable that occurs in no term yet.
    pub fn fresh_variable(&mut self, sort: SortId) -> TermId {
        self.make(Op::Variable(Self::FIRST_FRESH_VARIABLE + self.nodes.len() as u32), &[], sort)
    }

    #[inline]
    pub fn op(&self, term: TermId) -> Op {
        self.nodes[term].op
    }

    #[inline]
    pub fn sort(&self, term: TermId) -> SortId {
        self.nodes[term].sort
    }

    #[inline]
    pub fn kind(&self, term: TermId) -> SortKind {
        self.sorts[self.sort(term)].kind
    }

    #[inline]
    pub fn arguments(&self, term: TermId) -> &[TermId] {
        charge(1);
        self.nodes[term].key(&self.argument_pool).2
    }

    /// A copy of the arguments, for use while the store grows.
    #[inline]
    pub fn argument_list(&self, term: TermId) -> TermList {
        TermList::from_slice(self.arguments(term))
    }

    /// The variables and the body of a binder.
    pub fn binder(&self, term: TermId) -> (TermList, TermId) {
        let (variables, rest) = self.arguments(term).split_at(self.op(term).bound_count());
        (TermList::from_slice(variables), rest[0])
    }

    #[inline]
    fn scoping(&self, term: TermId) -> &Scoping {
        &self.scopings[self.nodes[term].scoping]
    }

    #[inline]
    pub fn free_variables(&self, term: TermId) -> &[TermId] {
        let scoping = self.scoping(term);
        &self.free_pool[scoping.first_free as usize..][..scoping.free_count as usize]
    }

    #[inline]
    pub fn is_ground(&self, term: TermId) -> bool {
        self.scoping(term).free_count == 0
    }

    /// Whether one of `variables` is free in `term`.
    #[inline]
    pub fn mentions(&self, term: TermId, variables: &[TermId]) -> bool {
        self.free_variables(term).iter().any(|free| variables.contains(free))
    }

    pub fn binder_height(&self, term: TermId) -> u32 {
        self.scoping(term).binder_height
    }

    /// Whether `term` is an array that may hold a lambda, whose cells no table need list.
    pub fn may_lack_table(&self, term: TermId) -> bool {
        matches!(self.kind(term), SortKind::Array(..)) && self.binder_height(term) > 0
    }

    /// Whether `term` is a declared symbol with no parameters.
    pub fn is_constant(&self, term: TermId) -> bool {
        matches!(self.op(term), Op::Apply(_)) && self.nodes[term].arity == 0
    }

    #[inline]
    pub fn as_number(&self, term: TermId) -> Option<&Number> {
        match self.op(term) {
            Op::Number(id) => Some(&self.numbers[id]),
            _ => None,
        }
    }

    pub fn symbol(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol]
    }

    pub fn rename_symbols(&mut self, rename: impl Fn(&str) -> String) {
        self.symbols.iter_mut().for_each(|symbol| symbol.name = rename(&symbol.name));
    }

    /// The symbol that was added last.
    pub fn last_symbol(&self) -> Option<SymbolId> {
        self.symbols.len().checked_sub(1).map(SymbolId::new)
    }

    /// How many terms there are.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn numeral_count(&self) -> usize {
        self.numbers.len()
    }

    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            arguments: self.argument_pool.len(),
            scopings: self.scopings.len(),
            free: self.free_pool.len(),
            numbers: self.numbers.len(),
            symbols: self.symbols.len(),
            sorts: self.sorts.next_id(),
        }
    }

    fn count_since(&self, mark: Mark) -> usize {
        self.nodes.len() - mark.nodes
    }

    /// How many terms, symbols and sorts were made since `mark`.
    pub fn items_since(&self, mark: Mark) -> usize {
        let sorts = self.sorts.next_id().index() - mark.sorts.index();
        self.count_since(mark) + (self.symbols.len() - mark.symbols) + sorts
    }

    /// As [`Terms::truncate`], and frees the sorts too. A front end must then forget what it knows of them.
    pub fn truncate_with_sorts(&mut self, mark: Mark) {
        self.truncate(mark);
        self.sorts.truncate(mark.sorts);
    }

    /// Frees every term and symbol made since `mark`.
    pub fn truncate(&mut self, mark: Mark) {
        // One sweep over the table is quicker than looking up many of its entries.
        let sweeps = 8 * self.count_since(mark) > self.table.capacity();
        if sweeps {
            self.table.retain(|slot| slot.term.index() < mark.nodes);
        }
        for index in mark.nodes..self.nodes.len() {
            let node = self.nodes[index].clone();
            if node.op.bound_count() > 0 {
                self.hints.remove(&TermId::new(index));
            }
            if let Some(place) = self.own_place(node.op, node.arity as usize, node.sort) {
                *place = None;
            } else if !sweeps {
                let hash = widened(digest(node.key(&self.argument_pool)));
                _ = self.table.find_entry(hash, |slot| slot.term.index() == index).map(|entry| entry.remove());
            }
        }
        for number in self.numbers.drain(mark.numbers..) {
            self.number_ids.remove(&number);
        }
        self.witnesses.truncate(mark.nodes);
        self.numerals.truncate(mark.numbers);
        self.nodes.truncate(mark.nodes);
        self.argument_pool.truncate(mark.arguments);
        self.scopings.truncate(mark.scopings);
        self.free_pool.truncate(mark.free);
        self.symbols.truncate(mark.symbols);
        self.constants.truncate(mark.symbols);
    }
}
