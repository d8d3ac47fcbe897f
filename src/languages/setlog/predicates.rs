//! The built-in predicates: what their arguments must be, and what they say of them.
//!
//! Invariant: a meaning is applied only to terms that have the shapes of its row.

use super::kinds::Kind;
use crate::logic::term::{Op, SortId, TermId, Terms};

/// What an argument must be.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Anything, but of one sort wherever the same number stands in a row.
    Any(usize),
    Integer,
    Set(&'static Shape),
    Pair(&'static Shape, &'static Shape),
}

impl Shape {
    pub fn is_relation(self) -> bool {
        matches!(self, Shape::Set(Shape::Pair(..)))
    }
}

pub enum Meaning {
    Holds(Op),
    /// The operator holds of the two arguments in the other order.
    Converse(Op),
    /// The last argument is the operator's result on the others.
    Yields(Op),
    /// The one argument is of this kind.
    Is(Kind),
    /// The arguments have their shapes, and that is all.
    HasShapes,
    Built(fn(&mut Terms, &[TermId]) -> TermId),
}

pub struct Predicate {
    pub name: &'static str,
    pub shapes: &'static [Shape],
    /// The part of `shapes` that `neg` takes for granted. The rest belongs to what it denies.
    assumed: &'static [Shape],
    pub meaning: Meaning,
}

impl Predicate {
    /// Whether the other arguments allow the last at most one value.
    pub fn is_function(&self) -> bool {
        match self.meaning {
            Meaning::Yields(_) => true,
            Meaning::Built(_) => !["ssubset", "sorted"].contains(&self.name),
            _ => ["get", "upd"].contains(&self.name),
        }
    }

    const fn assuming(mut self, assumed: &'static [Shape]) -> Predicate {
        self.assumed = assumed;
        self
    }
}

/// A predicate or its `n`-form, as it stands in a goal.
#[derive(Clone, Copy)]
pub struct Literal {
    pub predicate: &'static Predicate,
    /// Whether it is written with an `n` in front, as `ndom` is.
    pub is_n_form: bool,
    /// Whether it stands under an odd number of negations.
    pub is_negated: bool,
}

impl Literal {
    pub fn positive(predicate: &'static Predicate) -> Literal {
        Literal { predicate, is_n_form: false, is_negated: false }
    }

    /// Whether it says that the predicate holds.
    pub fn is_affirmed(self) -> bool {
        self.is_n_form == self.is_negated
    }

    /// What it takes for granted of an argument. An `n`-form assumes nothing of a set's members.
    pub fn assumed(self, position: usize) -> Shape {
        match self.predicate.assumed[position] {
            Shape::Set(_) if self.is_n_form => SET,
            shape => shape,
        }
    }

    /// Whether it tests, and does not assume, that an argument is a relation.
    pub fn tests_relation(self, position: usize) -> bool {
        self.predicate.shapes[position].is_relation() && !self.assumed(position).is_relation()
    }
}

pub const MOST_SORTS_IN_A_ROW: usize = 3;
pub const SET: Shape = Shape::Set(&X);

const X: Shape = Shape::Any(0);
const Y: Shape = Shape::Any(1);
const Z: Shape = Shape::Any(2);
const INTEGER: Shape = Shape::Integer;
const RELATION: Shape = Shape::Set(&Shape::Pair(&X, &Y));
const ARRAY: Shape = Shape::Set(&Shape::Pair(&INTEGER, &Y));
const NUMBERS: Shape = Shape::Set(&Shape::Pair(&INTEGER, &INTEGER));

const fn row(name: &'static str, shapes: &'static [Shape], meaning: Meaning) -> Predicate {
    Predicate { name, shapes, assumed: shapes, meaning }
}

pub static EQUAL: Predicate = row("=", &[X, X], Meaning::Holds(Op::Equal));

/// The relation has a pair with this key: the precondition of an application. No goal can name it.
pub static HAS_KEY: Predicate = row("has a key", &[RELATION, X], Meaning::Built(has_key));

pub static PFUN: Predicate = row("pfun", &[RELATION], Meaning::Holds(Op::RelPfun)).assuming(&[SET]);

static PREDICATES: [Predicate; 49] = {
    use Meaning::*;
    use Shape::{Pair, Set};
    [
        row("in", &[X, SET], Holds(Op::SetMember)),
        row("is", &[INTEGER, INTEGER], Holds(Op::Equal)).assuming(&[X, INTEGER]),
        row("=:=", &[INTEGER, INTEGER], Holds(Op::Equal)),
        row("=\\=", &[INTEGER, INTEGER], Holds(Op::Distinct)),
        row("<", &[INTEGER, INTEGER], Holds(Op::Less)),
        row("=<", &[INTEGER, INTEGER], Holds(Op::LessEqual)),
        row(">", &[INTEGER, INTEGER], Converse(Op::Less)),
        row(">=", &[INTEGER, INTEGER], Converse(Op::LessEqual)),
        row("integer", &[X], Is(Kind::Integer)),
        row("set", &[X], Is(Kind::Set)),
        row("pair", &[X], Is(Kind::PAIR)),
        row("rel", &[RELATION], HasShapes).assuming(&[SET]),
        row("un", &[SET, SET, SET], Yields(Op::SetUnion)),
        row("inters", &[SET, SET, SET], Yields(Op::SetInter)),
        row("diff", &[SET, SET, SET], Yields(Op::SetMinus)),
        row("sdiff", &[SET, SET, SET], Built(symmetric_difference)),
        row("less", &[SET, X, SET], Built(less)),
        row("subset", &[SET, SET], Holds(Op::SetSubset)),
        row("ssubset", &[SET, SET], Built(strict_subset)),
        row("disj", &[SET, SET], Holds(Op::SetDisjoint)),
        row("size", &[SET, INTEGER], Yields(Op::SetCard)),
        row("sum", &[Set(&INTEGER), INTEGER], Built(sum)).assuming(&[SET, INTEGER]),
        row("smin", &[Set(&INTEGER), INTEGER], Built(minimum)).assuming(&[SET, INTEGER]),
        row("smax", &[Set(&INTEGER), INTEGER], Built(maximum)).assuming(&[SET, INTEGER]),
        row("ipfun", &[RELATION], Holds(Op::RelIpfun)).assuming(&[SET]),
        row("dom", &[RELATION, SET], Yields(Op::RelDom)),
        row("ran", &[RELATION, Set(&Y)], Yields(Op::RelRan)),
        row("dres", &[SET, RELATION, RELATION], Yields(Op::RelDres)),
        row("dares", &[SET, RELATION, RELATION], Yields(Op::RelDares)),
        row("rres", &[RELATION, Set(&Y), RELATION], Yields(Op::RelRres)),
        row("rares", &[RELATION, Set(&Y), RELATION], Yields(Op::RelRares)),
        row("inv", &[RELATION, Set(&Pair(&Y, &X))], Yields(Op::RelTranspose)),
        row("comp", &[RELATION, Set(&Pair(&Y, &Z)), Set(&Pair(&X, &Z))], Yields(Op::RelJoin)),
        row("oplus", &[RELATION, RELATION, RELATION], Yields(Op::RelOverride)),
        row("id", &[SET, Set(&Pair(&X, &X))], Built(identity)),
        row("rimg", &[RELATION, SET, Set(&Y)], Built(image)).assuming(&[SET, SET, SET]),
        row("ring", &[RELATION, SET, Set(&Y)], Built(image)).assuming(&[SET, SET, SET]),
        row("dompf", &[RELATION, SET], Built(function_domain)),
        row("comppf", &[RELATION, Set(&Pair(&Y, &Z)), Set(&Pair(&X, &Z))], Built(function_composition)),
        row("drespf", &[SET, RELATION, RELATION], Built(function_restriction)),
        row("apply", &[RELATION, X, Y], Built(apply)).assuming(&[SET, X, Y]),
        row("applyTo", &[RELATION, X, Y], Built(apply_to)),
        row("arr", &[ARRAY, INTEGER], Holds(Op::ArrIsArray)).assuming(&[SET, INTEGER]),
        row("get", &[RELATION, X, Y], Holds(Op::ArrGet)),
        row("upd", &[RELATION, X, Y, RELATION], Holds(Op::ArrUpd)),
        row("sorted", &[NUMBERS], Holds(Op::ArrSorted)),
        row("sorted", &[NUMBERS, INTEGER, INTEGER, INTEGER], Built(sorted_between)),
        row("put", &[RELATION, X, Y, RELATION], Yields(Op::MapPut)),
        row("remove", &[RELATION, X, RELATION], Yields(Op::MapRemove)),
    ]
};

/// The predicates that `name` stands for, each with whether it affirms or denies it.
pub fn named(name: &str) -> impl Iterator<Item = (&'static Predicate, bool)> {
    let denied = if name == "neq" { Some("=") } else { name.strip_prefix("n_").or(name.strip_prefix('n')) };
    let all = PREDICATES.iter().chain([&EQUAL, &PFUN]);
    all.filter(move |row| row.name == name || Some(row.name) == denied).map(move |row| (row, row.name == name))
}

fn strict_subset(terms: &mut Terms, sets: &[TermId]) -> TermId {
    let parts = [terms.build(Op::SetSubset, sets), terms.build(Op::Distinct, sets)];
    terms.build(Op::And, &parts)
}

fn symmetric_difference(terms: &mut Terms, sets: &[TermId]) -> TermId {
    let sides = [terms.build(Op::SetMinus, &[sets[0], sets[1]]), terms.build(Op::SetMinus, &[sets[1], sets[0]])];
    let both = terms.build(Op::SetUnion, &sides);
    terms.build(Op::Equal, &[sets[2], both])
}

/// `less(A,X,B)`: X is a member of A, and B has the others.
fn less(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let (set, member) = (arguments[0], arguments[1]);
    let taken = terms.build(Op::SetSingleton, &[member]);
    let others = terms.build(Op::SetMinus, &[set, taken]);
    let parts = [terms.build(Op::SetMember, &[member, set]), terms.build(Op::Equal, &[arguments[2], others])];
    terms.build(Op::And, &parts)
}

/// `sum(A,N)`: the members of A add up to N.
fn sum(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let member = terms.fresh_variable(SortId::INT);
    let itself = terms.build(Op::Lambda, &[member, member]);
    let total = terms.build(Op::SetSum, &[itself, arguments[0]]);
    terms.build(Op::Equal, &[arguments[1], total])
}

fn minimum(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    extreme(terms, Op::SetMin, arguments)
}

fn maximum(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    extreme(terms, Op::SetMax, arguments)
}

/// `smin(A,N)` and `smax(A,N)`: N is a member of A, and its least or greatest.
fn extreme(terms: &mut Terms, op: Op, arguments: &[TermId]) -> TermId {
    let (set, number) = (arguments[0], arguments[1]);
    let end = terms.build(op, &[set]);
    let parts = [terms.build(Op::SetMember, &[number, set]), terms.build(Op::Equal, &[number, end])];
    terms.build(Op::And, &parts)
}

/// `id(A,R)`: R pairs each member of A with itself.
fn identity(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let member = terms.fresh_variable(terms.element_sort(arguments[0]));
    let pair = terms.tuple(&[member, member]);
    let doubling = terms.build(Op::Lambda, &[member, pair]);
    let pairs = terms.build(Op::SetMap, &[doubling, arguments[0]]);
    terms.build(Op::Equal, &[arguments[1], pairs])
}

/// `rimg(R,A,B)`: B is the range of R's restriction to A.
fn image(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let restricted = terms.build(Op::RelDres, &[arguments[1], arguments[0]]);
    let range = terms.build(Op::RelRan, &[restricted]);
    terms.build(Op::Equal, &[arguments[2], range])
}

fn function_domain(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    yields_from_functions(terms, Op::RelDom, &arguments[..1], arguments[1])
}

fn function_composition(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    yields_from_functions(terms, Op::RelJoin, &arguments[..2], arguments[2])
}

/// `drespf(A,F,G)`: F is a function, and G is its restriction to A.
fn function_restriction(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let restricted = terms.build(Op::RelDres, &arguments[..2]);
    let parts = [terms.build(Op::RelPfun, &arguments[1..2]), terms.build(Op::Equal, &[arguments[2], restricted])];
    terms.build(Op::And, &parts)
}

/// The operands are functions, and `op` makes `result` of them.
fn yields_from_functions(terms: &mut Terms, op: Op, operands: &[TermId], result: TermId) -> TermId {
    let mut parts: Vec<TermId> = operands.iter().map(|&operand| terms.build(Op::RelPfun, &[operand])).collect();
    let made = terms.build(op, operands);
    parts.push(terms.build(Op::Equal, &[result, made]));
    terms.build(Op::And, &parts)
}

fn has_key(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let domain = terms.build(Op::RelDom, &arguments[..1]);
    terms.build(Op::SetMember, &[arguments[1], domain])
}

/// `apply(F,X,Y)`: F is a function, and has the pair.
fn apply(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let parts = [terms.build(Op::RelPfun, &arguments[..1]), terms.build(Op::ArrGet, arguments)];
    terms.build(Op::And, &parts)
}

/// `applyTo(F,X,Y)`: the pair is the only one in F that starts with X.
fn apply_to(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let key = terms.build(Op::SetSingleton, &arguments[1..2]);
    let pair = terms.tuple(&arguments[1..]);
    let sides = [terms.build(Op::RelDres, &[key, arguments[0]]), terms.build(Op::SetSingleton, &[pair])];
    terms.build(Op::Equal, &sides)
}

/// `sorted(A,N,K,M)`: if 1 ≤ K ≤ M ≤ N, then A is sorted from index K to index M.
fn sorted_between(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let chain = [terms.integer(1), arguments[2], arguments[3], arguments[1]];
    let in_bounds: Vec<TermId> = chain.windows(2).map(|sides| terms.build(Op::LessEqual, sides)).collect();
    let indexes = terms.build(Op::SetRange, &arguments[2..]);
    let part = terms.build(Op::RelDres, &[indexes, arguments[0]]);
    let sides = [terms.build(Op::And, &in_bounds), terms.build(Op::ArrSorted, &[part])];
    terms.build(Op::Implies, &sides)
}
