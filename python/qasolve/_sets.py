"""Sets. A `FiniteSetSort` is SMT-LIB's `Set`. A `SetSort` is its `Pow`: an array of Booleans, which may be infinite.

The functions take both kinds, and a finite set is converted where the other is expected.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any, NoReturn

from ._arithmetic import ArithRef, IntSort
from ._arrays import ArrayRef, ArraySort, ArraySortRef, K, Rule, Store, as_array, element_sort, is_array
from ._booleans import And, BoolRef, BoolSort
from ._declarations import Const, Consts
from ._native import Term, Z3Exception
from ._terms import (
    Expr,
    ExprRef,
    Operand,
    SortRef,
    alike,
    apply,
    as_term,
    common_sort,
    has_kind,
    make_sort,
    represents,
    sort_handle,
    spread,
    wrap,
    wrap_sort,
)

__all__ = [
    "EmptySet", "FiniteSet", "FiniteSetDifference", "FiniteSetEmpty", "FiniteSetFilter", "FiniteSetIntersect",
    "FiniteSetMap", "FiniteSetMember", "FiniteSetRange", "FiniteSetRef", "FiniteSetSize", "FiniteSetSort",
    "FiniteSetSortRef", "FiniteSetSubset", "FiniteSetUnion", "FiniteSets", "FullSet", "In", "IsMember", "IsSubset",
    "SetAdd", "SetAll", "SetCard", "SetChoose", "SetComplement", "SetComprehension", "SetDel", "SetDifference",
    "SetDisjoint", "SetFilter", "SetFold", "SetIntersect", "SetIsEmpty", "SetIsFinite", "SetIsSingleton", "SetMap",
    "SetMax", "SetMin", "SetOf", "SetPowerset", "SetRange", "SetSome", "SetSort", "SetSum", "SetToFinite", "SetUnion",
    "SetUniverse", "Singleton", "is_finite_set", "is_finite_set_sort",
]


def in_order(elements: Iterable[Any]) -> list[Any]:
    """The elements of a Python set in an order that is the same in every run."""
    return sorted(elements, key=lambda it: (0, it, "") if isinstance(it, numbers.Real) else (1, 0, repr(it)))


@represents("FiniteSet")
class FiniteSetSortRef(SortRef):
    """The finite sets of one sort. A Python set or range stands for one."""

    def _literal(self, value: Any) -> Term | None:
        if isinstance(value, range) and value.step == 1 and self.element_sort() == IntSort():
            return SetRange(value.start, value.stop - 1)._handle
        if not isinstance(value, (set, frozenset, range)):
            return None
        members = [self.element_sort()._term(member) for member in in_order(value)]
        if not members:
            return Term.apply_as("set.empty", self._handle, [])
        last = Term.apply("set.singleton", members[-1:])
        return Term.apply("set.insert", [*members[:-1], last]) if len(members) > 1 else last

    def element_sort(self) -> Any:
        """The sort of the elements."""
        return self._part(0)


@represents("FiniteSet")
class FiniteSetRef(ExprRef):
    """A finite set. `|`, `&`, `-`, `^` and the comparisons mean what they do on Python's sets."""

    def __or__(self, other: Operand) -> Expr:
        return SetUnion(self, other)

    def __ror__(self, other: Operand) -> Expr:
        return SetUnion(other, self)

    def __and__(self, other: Operand) -> Expr:
        return SetIntersect(self, other)

    def __rand__(self, other: Operand) -> Expr:
        return SetIntersect(other, self)

    def __sub__(self, other: Operand) -> Expr:
        return SetDifference(self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return SetDifference(other, self)

    def __xor__(self, other: Operand) -> Expr:
        return (self - other) | (other - self)

    __rxor__ = __xor__

    def __le__(self, other: Operand) -> BoolRef:
        return IsSubset(self, other)

    def __ge__(self, other: Operand) -> BoolRef:
        return IsSubset(other, self)

    def __lt__(self, other: Operand) -> BoolRef:
        return And(self <= other, self != other)

    def __gt__(self, other: Operand) -> BoolRef:
        return And(self >= other, self != other)

    def __contains__(self, element: Operand) -> NoReturn:
        raise Z3Exception("Python's `in` cannot give a formula; use In(element, set)")


def _algebra(on_finite_sets: str, on_arrays: str, sets: tuple[Operand, ...]) -> Expr:
    """Each kind of set has the name that Z3 reads."""
    terms = alike(sets)
    return wrap(Term.apply(on_arrays if terms[0].kind == "Array" else on_finite_sets, terms))


def _several(on_finite_sets: str, on_arrays: str, args: tuple[Operand, ...]) -> Expr:
    sets = args if len(args) == 1 and isinstance(args[0], range) else spread(args)
    return wrap(as_term(sets[0])) if len(sets) == 1 else _algebra(on_finite_sets, on_arrays, sets)


def _element(e: Operand, s: Operand) -> Expr:
    """`e` as an element of `s`."""
    return element_sort(s).cast(e)


def with_rule(operator: str, rule: Rule, collection: Operand) -> Expr:
    """A built-in symbol on a function of an element, and a collection."""
    return apply(operator, as_array(rule, element_sort(collection)), collection)


def FiniteSetSort(elem_sort: SortRef) -> FiniteSetSortRef:
    """The finite sets of this sort."""
    return make_sort("FiniteSet", elem_sort)


def SetSort(s: SortRef) -> ArraySortRef:
    """All sets of this sort, finite or not. Counting is quicker on a `FiniteSetSort`."""
    return ArraySort(s, BoolSort())


def FiniteSet(name: str, elem_sort: SortRef) -> FiniteSetRef:
    """A constant finite set with elements of this sort."""
    return Const(name, FiniteSetSort(elem_sort))


def FiniteSets(names: str | Iterable[str], elem_sort: SortRef) -> list[FiniteSetRef]:
    """Constant finite sets, whose names come in a list or between blanks."""
    return Consts(names, FiniteSetSort(elem_sort))


def FiniteSetEmpty(set_sort: FiniteSetSortRef) -> FiniteSetRef:
    """The empty set of this sort of sets."""
    return wrap(Term.apply_as("set.empty", sort_handle(set_sort), []))


def EmptySet(s: SortRef) -> ArrayRef:
    """The empty set of `SetSort(s)`."""
    return K(s, False)


def FullSet(s: SortRef) -> ArrayRef:
    """The set of everything of the sort `s`."""
    return K(s, True)


def SetUniverse(set_sort: SortRef) -> Expr:
    """For a sort of finite sets, a finite set that includes every declared one. For a `SetSort`, everything."""
    return wrap(Term.apply_as("set.universe", sort_handle(set_sort), []))


def Singleton(elem: Operand) -> FiniteSetRef:
    """The finite set of one element."""
    return apply("set.singleton", elem)


def SetRange(low: Operand, high: Operand) -> FiniteSetRef:
    """The integers from `low` to `high`, both included. Its size costs nothing."""
    return apply("set.range", low, high)


def SetOf(predicate: Rule, sort: SortRef | None = None) -> ArrayRef:
    """All that satisfies the predicate, as a set that may be infinite. A Python function needs the `sort` of that."""
    sort = sort or (predicate.domain(0) if hasattr(predicate, "arity") else None)  # type: ignore[union-attr]
    if sort is None and not isinstance(predicate, ExprRef):
        raise Z3Exception("SetOf needs the sort of the elements beside a Python function")
    return apply("set.of", as_array(predicate, sort) if sort else predicate)


def SetAdd(s: Operand, e: Operand) -> Expr:
    """The set with one more element."""
    return Store(s, e, True) if is_array(s) else apply("set.insert", _element(e, s), s)


def SetDel(s: Operand, e: Operand) -> Expr:
    """The set without one element."""
    return Store(s, e, False) if is_array(s) else SetDifference(s, Singleton(_element(e, s)))


def SetUnion(*args: Operand) -> Expr:
    """The union of the sets, which may come in one list."""
    return _several("set.union", "union", args)


def SetIntersect(*args: Operand) -> Expr:
    """The intersection of the sets, which may come in one list."""
    return _several("set.intersect", "intersection", args)


def SetDifference(a: Operand, b: Operand) -> Expr:
    """The elements of `a` that are not in `b`."""
    return _algebra("set.difference", "setminus", (a, b))


def SetComplement(s: Operand) -> Expr:
    """The rest of the sort. For a finite set, the rest of `SetUniverse`."""
    return _algebra("set.complement", "complement", (s,))


def IsMember(e: Operand, s: Operand) -> BoolRef:
    """That `e` is in the set, or among the items of a Python list."""
    if isinstance(s, (set, frozenset, list, tuple)):
        s = FiniteSetSort(wrap_sort(common_sort([e, *s]))).cast(set(s))
    return s[e] if is_array(s) else apply("set.in", _element(e, s), s)


def IsSubset(a: Operand, b: Operand) -> BoolRef:
    """That every element of `a` is in `b`."""
    return _algebra("set.subset", "subset", (a, b))


def SetDisjoint(a: Operand, b: Operand) -> BoolRef:
    """That the sets share no element."""
    return _algebra("set.disjoint", "set.disjoint", (a, b))


def SetFold(f: Rule, start: Operand, s: Operand) -> Expr:
    """`f(x1, f(x2, ... start))`, in an unspecified order that depends on the set alone."""
    sort = wrap(as_term(start)).sort()
    return apply("set.fold", as_array(f, element_sort(s), sort, result=sort), start, s)


def SetComprehension(f: Rule, s: Operand, condition: Rule | None = None) -> Expr:
    """Python's `{f(x) for x in s if condition(x)}`."""
    return SetMap(f, s if condition is None else SetFilter(condition, s))


def SetCard(s: Operand) -> ArithRef:
    """How many elements the set has. It is unspecified for an infinite one."""
    return apply("set.size", s)


def SetIsEmpty(s: Operand) -> BoolRef:
    """That the set has no element."""
    return apply("set.is_empty", s)


def SetIsSingleton(s: Operand) -> BoolRef:
    """That the set has just one element."""
    return apply("set.is_singleton", s)


def SetIsFinite(s: Operand) -> BoolRef:
    """That the set is finite."""
    return apply("set.is_finite", s)


def SetToFinite(s: Operand) -> FiniteSetRef:
    """The set as a finite one, which is empty if it is infinite."""
    return apply("set.to_finite", s)


def SetChoose(s: Operand) -> Expr:
    """An element of the set. It is unspecified if there is none."""
    return apply("set.choose", s)


def SetMin(s: Operand) -> ArithRef:
    """The least of a set of numbers. It is unspecified if there is none."""
    return apply("set.min", s)


def SetMax(s: Operand) -> ArithRef:
    """The greatest of a set of numbers. It is unspecified if there is none."""
    return apply("set.max", s)


def SetPowerset(s: Operand) -> Expr:
    """The set of the subsets."""
    return apply("set.powerset", s)


def SetAll(predicate: Rule, s: Operand) -> BoolRef:
    """That every element satisfies the predicate."""
    return with_rule("set.all", predicate, s)


def SetSome(predicate: Rule, s: Operand) -> BoolRef:
    """That some element satisfies the predicate."""
    return with_rule("set.some", predicate, s)


def SetFilter(predicate: Rule, s: Operand) -> Expr:
    """The elements that satisfy the predicate."""
    return with_rule("set.filter", predicate, s)


def SetMap(f: Rule, s: Operand) -> Expr:
    """The set of the results of `f` on the elements."""
    return with_rule("set.map", f, s)


def SetSum(f: Rule, s: Operand) -> ArithRef:
    """The total of `f`, taken once at each element."""
    return with_rule("set.sum", f, s)


def is_finite_set(a: Any) -> bool:
    """Whether it is a finite set."""
    return has_kind(a, "FiniteSet")


def is_finite_set_sort(s: Any) -> bool:
    """Whether it is a sort of finite sets."""
    return isinstance(s, FiniteSetSortRef)


FiniteSetUnion = SetUnion
FiniteSetIntersect = SetIntersect
FiniteSetDifference = SetDifference
FiniteSetMember = IsMember
FiniteSetSubset = IsSubset
FiniteSetSize = SetCard
FiniteSetRange = SetRange
FiniteSetMap = SetMap
FiniteSetFilter = SetFilter
In = IsMember
