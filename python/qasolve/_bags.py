"""Bags, which are finite multisets."""

from __future__ import annotations

import collections
import functools
from typing import Any

from ._arithmetic import ArithRef
from ._arrays import Rule, as_array, element_sort
from ._booleans import BoolRef
from ._declarations import Const
from ._native import Term
from ._sets import FiniteSetRef, in_order, with_rule
from ._terms import Expr, ExprRef, Operand, SortRef, apply, apply_alike, as_term, make_sort, represents, wrap

__all__ = [
    "Bag", "BagAll", "BagCard", "BagChoose", "BagCount", "BagDifferenceRemove", "BagDifferenceSubtract", "BagEmpty",
    "BagFilter", "BagFold", "BagFromSet", "BagInterMin", "BagIsSingleton", "BagMap", "BagMember", "BagOf", "BagRef",
    "BagSetof", "BagSome", "BagSort", "BagSortRef", "BagSubbag", "BagToSet", "BagUnionDisjoint", "BagUnionMax",
]


@represents("Bag")
class BagSortRef(SortRef):
    """The bags of one sort. A Python `Counter` stands for one."""

    def _literal(self, value: Any) -> Term | None:
        if not isinstance(value, collections.Counter):
            return None
        parts = [Term.apply("bag", [self._part(0)._term(it), as_term(value[it])]) for it in in_order(value)]
        if not parts:
            return Term.apply_as("bag.empty", self._handle, [])
        return functools.reduce(lambda rest, part: Term.apply("bag.union_disjoint", [part, rest]), reversed(parts))

    def element_sort(self) -> Any:
        """The sort of the elements."""
        return self._part(0)


@represents("Bag")
class BagRef(ExprRef):
    """A bag. `+`, `-`, `|`, `&`, `<=` and `>=` mean what they do on Python's `Counter`."""

    def __add__(self, other: Operand) -> BagRef:
        return BagUnionDisjoint(self, other)

    def __sub__(self, other: Operand) -> BagRef:
        return BagDifferenceSubtract(self, other)

    def __or__(self, other: Operand) -> BagRef:
        return BagUnionMax(self, other)

    def __and__(self, other: Operand) -> BagRef:
        return BagInterMin(self, other)

    def __le__(self, other: Operand) -> BoolRef:
        return BagSubbag(self, other)

    def __ge__(self, other: Operand) -> BoolRef:
        return BagSubbag(other, self)


def BagSort(elem_sort: SortRef) -> BagSortRef:
    """The bags of this sort."""
    return make_sort("Bag", elem_sort)


def Bag(name: str, elem_sort: SortRef) -> BagRef:
    """A constant bag with elements of this sort."""
    return Const(name, BagSort(elem_sort))


def BagEmpty(bag_sort: BagSortRef) -> BagRef:
    """The empty bag of this sort of bags."""
    return bag_sort.cast(collections.Counter())


def BagOf(e: Operand, count: Operand = 1) -> BagRef:
    """The bag with so many copies of one element. It is empty unless the count is positive."""
    return apply("bag", e, count)


def BagCount(e: Operand, b: Operand) -> ArithRef:
    """How many copies of `e` the bag has."""
    return apply("bag.count", element_sort(b).cast(e), b)


def BagMember(e: Operand, b: Operand) -> BoolRef:
    """That the bag has a copy of `e`."""
    return apply("bag.member", element_sort(b).cast(e), b)


def BagFold(f: Rule, start: Operand, b: Operand) -> Expr:
    """`f(x1, f(x2, ... start))`, once for each copy, in an unspecified order."""
    sort = wrap(as_term(start)).sort()
    return apply("bag.fold", as_array(f, element_sort(b), sort, result=sort), start, b)


def BagUnionDisjoint(a: Operand, b: Operand) -> BagRef:
    """The bag with the sums of the counts."""
    return apply_alike("bag.union_disjoint", a, b)


def BagUnionMax(a: Operand, b: Operand) -> BagRef:
    """The bag with the greater of the counts."""
    return apply_alike("bag.union_max", a, b)


def BagInterMin(a: Operand, b: Operand) -> BagRef:
    """The bag with the lesser of the counts."""
    return apply_alike("bag.inter_min", a, b)


def BagDifferenceSubtract(a: Operand, b: Operand) -> BagRef:
    """The bag with the differences of the counts, where they are positive."""
    return apply_alike("bag.difference_subtract", a, b)


def BagDifferenceRemove(a: Operand, b: Operand) -> BagRef:
    """`a` without any copy of the elements of `b`."""
    return apply_alike("bag.difference_remove", a, b)


def BagSubbag(a: Operand, b: Operand) -> BoolRef:
    """That no count of `a` is greater than that of `b`."""
    return apply_alike("bag.subbag", a, b)


def BagCard(b: Operand) -> ArithRef:
    """How many copies the bag has in all."""
    return apply("bag.card", b)


def BagSetof(b: Operand) -> BagRef:
    """The bag with one copy of each element."""
    return apply("bag.setof", b)


def BagIsSingleton(b: Operand) -> BoolRef:
    """That the bag has just one copy of one element."""
    return apply("bag.is_singleton", b)


def BagChoose(b: Operand) -> Expr:
    """An element of the bag. It is unspecified if there is none."""
    return apply("bag.choose", b)


def BagFromSet(s: Operand) -> BagRef:
    """The bag with one copy of each element of a finite set."""
    return apply("bag.from_set", s)


def BagToSet(b: Operand) -> FiniteSetRef:
    """The set of the elements."""
    return apply("bag.to_set", b)


def BagAll(predicate: Rule, b: Operand) -> BoolRef:
    """That every element satisfies the predicate."""
    return with_rule("bag.all", predicate, b)


def BagSome(predicate: Rule, b: Operand) -> BoolRef:
    """That some element satisfies the predicate."""
    return with_rule("bag.some", predicate, b)


def BagFilter(predicate: Rule, b: Operand) -> BagRef:
    """The copies that satisfy the predicate."""
    return with_rule("bag.filter", predicate, b)


def BagMap(f: Rule, b: Operand) -> BagRef:
    """The bag of the results of `f` on the copies."""
    return with_rule("bag.map", f, b)
