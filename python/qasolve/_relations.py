"""Relations, which are sets of tuples.

A map is a relation with one pair for each key, and an array of the logic QA is a map from 1 to its length.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ._arrays import element_sort
from ._booleans import BoolRef
from ._datatypes import ProductSort
from ._declarations import Const
from ._native import Z3Exception
from ._sets import FiniteSetRef, FiniteSetSort, FiniteSetSortRef, IsMember, SetOf
from ._terms import Expr, FuncDeclRef, Operand, SortRef, apply, as_term, wrap

__all__ = [
    "ArrBag", "ArrConcat", "ArrGet", "ArrIsArray", "ArrOf", "ArrSorted", "ArrUpd", "LinearOrder", "MapPut", "MapRemove",
    "PartialOrder", "RelApply", "RelDares", "RelDom", "RelDres", "RelIden", "RelImage", "RelIpfun", "RelJoin",
    "RelJoinImage", "RelOverride", "RelPfun", "RelProduct", "RelProject", "RelRan", "RelRares", "RelRres",
    "RelTclosure", "RelTranspose", "Relation", "RelationSort", "TransitiveClosure",
]


def RelationSort(*columns: SortRef) -> FiniteSetSortRef:
    """The finite relations with these columns."""
    return FiniteSetSort(ProductSort(*columns))


def Relation(name: str, *columns: SortRef) -> FiniteSetRef:
    """A constant finite relation with these columns."""
    return Const(name, RelationSort(*columns))


def ArrOf(items: Iterable[Operand]) -> FiniteSetRef:
    """The array with these items, indexed from 1."""
    return wrap(as_term(set(enumerate(items, 1))))


def _pair(r: Operand, *fields: Operand) -> list[Expr]:
    """The first fields of a pair of `r`, at the sorts of its columns."""
    sort = element_sort(r)
    if sort._handle.kind != "Tuple" or len(sort._handle.arguments) != 2:
        raise Z3Exception(f"expected a set of pairs, but found {r}, whose elements have sort {sort}")
    return [sort._part(column).cast(field) for column, field in enumerate(fields)]


def RelApply(r: Operand, x: Operand) -> Expr:
    """The one `y` with `(x, y)` in the relation. It is unspecified if there is not just one."""
    return apply("rel.apply", r, *_pair(r, x))


def RelProject(r: Operand, *columns: int) -> Expr:
    """The relation of the fields at these positions, counted from 0, in this order."""
    return apply(f"(_ rel.project {' '.join(map(str, columns))})", r)


def ArrGet(a: Operand, i: Operand, y: Operand) -> BoolRef:
    """That `(i, y)` is in the array."""
    return apply("arr.get", a, *_pair(a, i, y))


def ArrUpd(a: Operand, i: Operand, y: Operand, b: Operand) -> BoolRef:
    """That `b` is `a` with a pair for `i` replaced by `(i, y)`. It is false if `a` has none."""
    return apply("arr.upd", a, *_pair(a, i, y), b)


def MapPut(h: Operand, key: Operand, value: Operand) -> Expr:
    """The map with `(key, value)` in place of its pairs for the key."""
    return apply("map.put", h, *_pair(h, key, value))


def MapRemove(h: Operand, key: Operand) -> Expr:
    """The map without its pairs for the key."""
    return apply("map.remove", h, *_pair(h, key))


def RelDom(r: Operand) -> Expr:
    """The set of the first fields."""
    return apply("rel.dom", r)


def RelRan(r: Operand) -> Expr:
    """The set of the second fields."""
    return apply("rel.ran", r)


def RelPfun(r: Operand) -> BoolRef:
    """That no two pairs share a first field."""
    return apply("rel.pfun", r)


def RelIpfun(r: Operand) -> BoolRef:
    """That no two pairs share a first field, and no two a second."""
    return apply("rel.ipfun", r)


def RelDres(s: Operand, r: Operand) -> Expr:
    """The pairs whose first field is in the set."""
    return apply("rel.dres", s, r)


def RelDares(s: Operand, r: Operand) -> Expr:
    """The pairs whose first field is not in the set."""
    return apply("rel.dares", s, r)


def RelRres(r: Operand, s: Operand) -> Expr:
    """The pairs whose second field is in the set."""
    return apply("rel.rres", r, s)


def RelRares(r: Operand, s: Operand) -> Expr:
    """The pairs whose second field is not in the set."""
    return apply("rel.rares", r, s)


def RelImage(r: Operand, s: Operand) -> Expr:
    """The second fields of the pairs whose first is in the set."""
    return apply("rel.image", r, s)


def RelOverride(r: Operand, s: Operand) -> Expr:
    """`s`, and the pairs of `r` whose first field is not in the domain of `s`."""
    return apply("rel.override", r, s)


def RelTranspose(r: Operand) -> Expr:
    """The relation with the fields of each tuple reversed."""
    return apply("rel.transpose", r)


def RelJoin(r: Operand, s: Operand) -> Expr:
    """The join of the last column of `r` with the first of `s`, without those columns."""
    return apply("rel.join", r, s)


def RelProduct(r: Operand, s: Operand) -> Expr:
    """Each tuple or element of `r`, joined to each of `s`."""
    return apply("rel.product", r, s)


def RelIden(s: Operand) -> Expr:
    """The pairs `(x, x)` with `x` in the set."""
    return apply("rel.iden", s)


def RelJoinImage(r: Operand, k: Operand) -> Expr:
    """The one-tuples `(x,)` with `x` first in `k` pairs or more."""
    return apply("rel.join_image", r, k)


def RelTclosure(r: Operand) -> Expr:
    """The least transitive relation that includes it."""
    return apply("rel.tclosure", r)


def ArrIsArray(a: Operand, n: Operand) -> BoolRef:
    """That the relation is a function whose domain is 1 to `n`."""
    return apply("arr.is_array", a, n)


def ArrSorted(a: Operand) -> BoolRef:
    """That the values do not fall as the indexes rise."""
    return apply("arr.sorted", a)


def ArrConcat(a: Operand, b: Operand) -> Expr:
    """`a`, and the pairs of `b` with the size of `a` added to each index."""
    return apply("arr.concat", a, b)


def ArrBag(a: Operand) -> Expr:
    """The bag of the values. Two arrays with equal bags are permutations of each other."""
    return apply("arr.bag", a)


def _order(name: str, sort: SortRef, index: int) -> FuncDeclRef:
    element = Const("x", sort)
    return apply(f"(_ {name} {index})", element, element).decl()


def PartialOrder(a: SortRef, index: int) -> FuncDeclRef:
    """Some reflexive, antisymmetric and transitive predicate on the sort, one for each `index`."""
    return _order("partial-order", a, index)


def LinearOrder(a: SortRef, index: int) -> FuncDeclRef:
    """Some total order on the sort, one for each `index`."""
    return _order("linear-order", a, index)


def TransitiveClosure(f: FuncDeclRef) -> Callable[[Any, Any], BoolRef]:
    """The predicate that a path of one step or more of the predicate `f` leads from one value to another."""
    if f.arity() != 2 or f.domain(0) != f.domain(1):
        raise Z3Exception(f"{f} is no predicate on two values of one sort")
    closure = RelTclosure(SetOf(f, ProductSort(f.domain(0), f.domain(1))))
    return lambda source, target: IsMember((source, target), closure)
