"""Arrays. One with several indexes is an array of arrays, and a function as a value is an array too."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, Union

from ._declarations import Const
from ._native import Sort, Term, Z3Exception
from ._terms import (
    BOOL,
    Expr,
    ExprRef,
    FuncDeclRef,
    Operand,
    SortRef,
    applies,
    as_term,
    has_kind,
    make_sort,
    represents,
    sort_handle,
    spread,
    wrap,
    wrap_sort,
)

__all__ = [
    "Array", "ArrayRef", "ArraySort", "ArraySortRef", "AsArray", "K", "Map", "Select", "Store", "Update", "is_K",
    "is_array", "is_array_sort", "is_const_array", "is_select", "is_store",
]

Rule = Union[Callable[..., Any], ExprRef]
"""A function as an argument: a Python function on terms, a function symbol, or an array."""


@represents("Array")
class ArraySortRef(SortRef):
    """The total functions from one sort to another. Those to the Booleans are the sets that may be infinite."""

    def _converted(self, term: Term) -> Term | None:
        return Term.apply("set.of", [term])

    def _literal(self, value: Any) -> Term | None:
        if not isinstance(value, (set, frozenset, range)) or self._handle.arguments[1] != BOOL:
            return None
        return self._converted(make_sort("FiniteSet", self.domain())._term(value))

    def domain(self) -> Any:
        """The sort of the indexes."""
        return self._part(0)

    def domain_n(self, i: int) -> Any:
        """The sort of the index at position `i` of several."""
        return self.domain() if i == 0 else self.range().domain_n(i - 1)

    def range(self) -> Any:
        """The sort of the cells."""
        return self._part(1)


@represents("Array")
class ArrayRef(ExprRef):
    """An array. `a[i]` is its cell at `i`."""

    def __getitem__(self, index: Operand) -> Expr:
        is_several = isinstance(index, tuple) and self._handle.sort.arguments[0].kind != "Tuple"
        return Select(self, *index) if is_several else Select(self, index)

    def __iter__(self) -> NoReturn:
        raise TypeError("a term cannot be iterated; use to_python on its value in a model")

    def domain(self) -> Any:
        """The sort of its indexes."""
        return self.sort().domain()

    def domain_n(self, i: int) -> Any:
        """The sort of its index at position `i` of several."""
        return self.sort().domain_n(i)

    def range(self) -> Any:
        """The sort of its cells."""
        return self.sort().range()


def _sort_of(array: Any) -> ArraySortRef:
    if not is_array(array):
        raise Z3Exception(f"expected an array, but found {array!r}")
    return ArraySortRef(array._handle.sort)


def ArraySort(*sig: SortRef) -> ArraySortRef:
    """The arrays from the first sorts to the last."""
    sorts = spread(sig)
    if len(sorts) < 2:
        raise Z3Exception("a sort of arrays needs the sort of an index and that of a cell")
    return functools.reduce(lambda cell, index: make_sort("Array", index, cell), reversed(sorts))


def Array(name: str, *sorts: SortRef) -> ArrayRef:
    """A constant array from the first sorts to the last."""
    return Const(name, ArraySort(*sorts))


def Select(a: Expr, *args: Operand) -> Expr:
    """The cell of `a` at the indexes."""
    for index in args:
        position = _sort_of(a).domain()._term(index)
        a = wrap(Term.apply("select", [a._handle, position]))
    return a


def Store(a: Expr, *args: Operand) -> ArrayRef:
    """`a` with the last argument in the cell at the indexes before it."""
    if len(args) < 2:
        raise Z3Exception("Store needs an index and a value")
    sort = _sort_of(a)
    index, *rest = args
    value = rest[0] if len(rest) == 1 else Store(Select(a, index), *rest)
    return wrap(Term.apply("store", [a._handle, sort.domain()._term(index), sort.range()._term(value)]))


def Update(a: Expr, *args: Operand) -> ArrayRef:
    """As `Store`."""
    return Store(a, *args)


def K(dom: SortRef, v: Operand) -> ArrayRef:
    """The array that has `v` at every index of the sort `dom`."""
    value = as_term(v)
    return wrap(Term.apply_as("const", Sort("Array", [sort_handle(dom), value.sort]), [value]))


def Map(f: Callable[..., Any], *args: ArrayRef) -> ArrayRef:
    """The array of the results of `f` on the cells of the arrays, index by index."""
    arrays = spread(args)
    return as_array(lambda i: f(*(array[i] for array in arrays)), _sort_of(arrays[0]).domain())


def AsArray(f: FuncDeclRef) -> ArrayRef:
    """A function symbol as an array."""
    return as_array(f, *(f.domain(position) for position in range(f.arity())))


def _parameters(rule: Callable[..., Any]) -> list[str]:
    """The names of the parameters that it cannot be called without."""
    if isinstance(rule, FuncDeclRef):
        return [f"x{position}" for position in range(rule.arity())]
    try:
        parameters = inspect.signature(rule).parameters.values()
    except (TypeError, ValueError):
        return []
    kinds = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return [it.name for it in parameters if it.kind in kinds and it.default is inspect.Parameter.empty]


def as_array(rule: Rule, *sorts: SortRef, result: SortRef | None = None) -> ArrayRef:
    """A function as an array on these sorts. It may take the fields of one tuple as its parameters."""
    if isinstance(rule, ExprRef):
        return wrap(rule._handle)
    if not callable(rule):
        raise Z3Exception(f"expected a function or an array, but found {rule!r}")
    names = _parameters(rule)
    handles = [sort_handle(sort) for sort in sorts]
    takes_fields = len(handles) == 1 and handles[0].kind == "Tuple" and 1 < len(names) == len(handles[0].arguments)
    if len(names) != len(sorts):
        names = ["x"] * len(sorts)
    variables = [Term.fresh_constant(name, sort) for name, sort in zip(names, handles)]
    arguments: Sequence[Expr] = [wrap(variable) for variable in variables]
    body = rule(*(arguments[0] if takes_fields else arguments))
    return wrap(Term.bind("lambda", variables, result._term(body) if result else as_term(body), [], 1, ""))


def element_sort(collection: Operand) -> Any:
    """The sort of the elements of a set of either kind, of a bag or of a sequence."""
    sort = as_term(collection).sort
    if sort.kind not in ("FiniteSet", "Array", "Bag", "Seq"):
        raise Z3Exception(f"expected a set, a bag or a sequence, but found {collection}, of sort {wrap_sort(sort)}")
    return wrap_sort(sort.arguments[0])


def is_array_sort(a: Any) -> bool:
    """Whether it is a sort of arrays, or an array."""
    return isinstance(a, ArraySortRef) or is_array(a)


def is_array(a: Any) -> bool:
    """Whether it is an array."""
    return has_kind(a, "Array")


def is_const_array(a: Any) -> bool:
    """Whether it is a `K`."""
    return applies(a, "const")


def is_K(a: Any) -> bool:
    """Whether it is a `K`."""
    return applies(a, "const")


def is_select(a: Any) -> bool:
    """Whether it is a `Select`."""
    return applies(a, "select")


def is_store(a: Any) -> bool:
    """Whether it is a `Store`."""
    return applies(a, "store")
