"""Uninterpreted sorts, constants and functions, recursive functions, and the tests on any term."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from . import _native
from ._native import Sort, Term, Z3Exception
from ._options import Context
from ._terms import AstRef, Expr, ExprRef, FuncDeclRef, Operand, SortRef, as_term, sort_handle, spread, wrap, wrap_sort

__all__ = [
    "Const", "Consts", "DeclareSort", "FreshConst", "FreshFunction", "Function", "RecAddDefinition", "RecFunction",
    "Z3_get_ast_id", "eq", "is_app", "is_app_of", "is_ast", "is_const", "is_expr", "is_func_decl", "is_sort",
]

_serials = itertools.count()


def _name(name: str | int) -> str:
    return f"k!{name}" if isinstance(name, int) else str(name)


def DeclareSort(name: str, ctx: Context | None = None) -> SortRef:
    """An uninterpreted sort."""
    return SortRef(Sort.declared(_name(name)))


def Const(name: str | int, sort: SortRef) -> Expr:
    """The constant with this name and this sort."""
    return wrap(Term.constant(_name(name), sort_handle(sort)))


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Expr]:
    """Constants of one sort, whose names come in a list or between blanks."""
    return [Const(name, sort) for name in (names.split() if isinstance(names, str) else names)]


def numbered_constants(prefix: str, count: int, sort: SortRef) -> list[Expr]:
    """The constants `prefix__0`, `prefix__1` and so on."""
    return [Const(f"{prefix}__{position}", sort) for position in range(count)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Expr:
    """A constant that equals no other."""
    return wrap(Term.fresh_constant(f"{prefix}!{next(_serials)}", sort_handle(sort)))


def _function(name: str, signature: tuple[Any, ...], is_recursive: bool) -> FuncDeclRef:
    sorts = [sort_handle(sort) for sort in spread(signature)]
    if not sorts:
        raise Z3Exception(f"the function {name} needs the sort of its result")
    return FuncDeclRef(_native.Function(name, sorts[:-1], sorts[-1], is_recursive))


def Function(name: str | int, *signature: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """An uninterpreted function. The sorts are those of its arguments, and then that of its result."""
    return _function(_name(name), signature, False)


def FreshFunction(*signature: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """An uninterpreted function with a new name."""
    return _function(f"f!!{next(_serials)}", signature, False)


def RecFunction(name: str, *signature: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """A function that `RecAddDefinition` will define."""
    return _function(name, signature, True)


def RecAddDefinition(f: FuncDeclRef, args: ExprRef | Iterable[ExprRef], body: Operand) -> None:
    """Defines a `RecFunction` by its result on the constants `args`. The definition is never freed.

    >>> n, fact = Int("n"), RecFunction("fact", IntSort(), IntSort())
    >>> RecAddDefinition(fact, n, If(n <= 0, 1, n * fact(n - 1)))
    >>> simplify(fact(5))
    120
    """
    f._handle.define([as_term(parameter) for parameter in spread((args,))], wrap_sort(f._handle.range)._term(body))


def eq(a: AstRef, b: AstRef) -> bool:
    """Whether the two are built alike."""
    return a.eq(b)


def Z3_get_ast_id(ctx: Context, a: AstRef) -> int:
    """As `a.get_id()`. It is the one function of Z3's C interface that is here, for a common recipe uses it."""
    return a.get_id()


def is_ast(a: Any) -> bool:
    """Whether it is a sort, a function or a term."""
    return isinstance(a, AstRef)


def is_sort(s: Any) -> bool:
    """Whether it is a sort."""
    return isinstance(s, SortRef)


def is_func_decl(a: Any) -> bool:
    """Whether it is a function symbol."""
    return isinstance(a, FuncDeclRef)


def is_expr(a: Any) -> bool:
    """Whether it is a term."""
    return isinstance(a, ExprRef)


def is_app(a: Any) -> bool:
    """Whether it is an application, a constant or a literal."""
    return is_expr(a) and a._handle.form in ("apply", "number", "string")


def is_const(a: Any) -> bool:
    """Whether it is a constant or a literal."""
    return is_app(a) and a.num_args() == 0


def is_app_of(a: Any, k: int) -> bool:
    """Whether it applies a function whose kind is the constant `k`, such as `Z3_OP_ADD`."""
    return is_app(a) and a.decl().kind() == k
