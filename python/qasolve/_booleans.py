"""Formulas: the connectives, equality, choice, and bounds on how many hold."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from ._declarations import Const, Consts, FreshConst, numbered_constants
from ._native import Term, Z3Exception
from ._options import Context
from ._terms import (
    BOOL,
    AstRef,
    Expr,
    ExprRef,
    Operand,
    SortRef,
    alike,
    applies,
    apply_alike,
    has_kind,
    represents,
    spread,
    wrap,
)

__all__ = [
    "And", "AtLeast", "AtMost", "Bool", "BoolRef", "BoolSort", "BoolSortRef", "BoolVal", "BoolVector", "Bools",
    "Distinct", "FreshBool", "If", "Implies", "Not", "Or", "PbEq", "PbGe", "PbLe", "Xor", "is_and", "is_bool",
    "is_distinct", "is_eq", "is_false", "is_implies", "is_not", "is_or", "is_true", "mk_not",
]


@represents("Bool")
class BoolSortRef(SortRef):
    """The sort of formulas."""

    def _literal(self, value: Any) -> Term | None:
        return Term.apply("true" if value else "false", []) if isinstance(value, bool) else None

    def is_bool(self) -> bool:
        """True."""
        return True

    def is_int(self) -> bool:
        """True, since a formula counts as 0 or 1 in a sum."""
        return True


_BOOL = BoolSortRef(BOOL)


@represents("Bool")
class BoolRef(ExprRef):
    """A formula. `&`, `|`, `^` and `~` are the connectives, and in arithmetic it counts as 0 or 1."""

    def __and__(self, other: Operand) -> BoolRef:
        return And(self, other)

    def __rand__(self, other: Operand) -> BoolRef:
        return And(other, self)

    def __or__(self, other: Operand) -> BoolRef:
        return Or(self, other)

    def __ror__(self, other: Operand) -> BoolRef:
        return Or(other, self)

    def __xor__(self, other: Operand) -> BoolRef:
        return Xor(self, other)

    def __rxor__(self, other: Operand) -> BoolRef:
        return Xor(other, self)

    def __invert__(self) -> BoolRef:
        return Not(self)

    def __add__(self, other: Operand) -> Expr:
        return If(self, 1, 0) + other

    def __radd__(self, other: Operand) -> Expr:
        return other + If(self, 1, 0)

    def __mul__(self, other: Operand) -> Expr:
        return If(self, If(other, 1, 0) if is_bool(other) else other, 0)

    __rmul__ = __mul__


def formula_terms(arguments: Iterable[Any]) -> list[Term]:
    """The formulas among the arguments, and within the collections among them."""
    terms = []
    for argument in arguments:
        if isinstance(argument, (AstRef, bool, str)) or not isinstance(argument, (Iterable, Context)):
            terms.append(_BOOL._term(argument))
        elif not isinstance(argument, Context):
            terms += formula_terms(argument)
    return terms


def _connective(name: str, *arguments: Operand) -> BoolRef:
    return BoolRef(Term.apply(name, [_BOOL._term(argument) for argument in arguments]))


def BoolSort(ctx: Context | None = None) -> BoolSortRef:
    """The sort of formulas."""
    return BoolSortRef(BOOL)


def BoolVal(val: Any, ctx: Context | None = None) -> BoolRef:
    """`True` or `False`, as a formula."""
    return BoolRef(_BOOL._term(bool(val)))


def Bool(name: str | int, ctx: Context | None = None) -> BoolRef:
    """A Boolean constant."""
    return Const(name, _BOOL)


def Bools(names: str | Iterable[str], ctx: Context | None = None) -> list[BoolRef]:
    """Boolean constants, whose names come in a list or between blanks."""
    return Consts(names, _BOOL)


def BoolVector(prefix: str, sz: int, ctx: Context | None = None) -> list[BoolRef]:
    """The Boolean constants `prefix__0`, `prefix__1` and so on."""
    return numbered_constants(prefix, sz, _BOOL)


def FreshBool(prefix: str = "b", ctx: Context | None = None) -> BoolRef:
    """A Boolean constant that equals no other."""
    return FreshConst(_BOOL, prefix)


def And(*args: Operand) -> BoolRef:
    """That all hold. They may come in collections."""
    return BoolRef(Term.apply("and", formula_terms(args)))


def Or(*args: Operand) -> BoolRef:
    """That one holds at least. They may come in collections."""
    return BoolRef(Term.apply("or", formula_terms(args)))


def Not(a: Operand, ctx: Context | None = None) -> BoolRef:
    """That `a` does not hold."""
    return _connective("not", a)


def mk_not(a: Operand) -> BoolRef:
    """As `Not`, but a negation loses its own."""
    return a.arg(0) if is_not(a) else Not(a)


def Implies(a: Operand, b: Operand, ctx: Context | None = None) -> BoolRef:
    """That `b` holds if `a` does."""
    return _connective("=>", a, b)


def Xor(a: Operand, b: Operand, ctx: Context | None = None) -> BoolRef:
    """That just one of the two holds."""
    return _connective("xor", a, b)


def If(a: Operand, b: Operand, c: Operand, ctx: Context | None = None) -> Expr:
    """`b` if `a` holds, and otherwise `c`."""
    return wrap(Term.apply("ite", [_BOOL._term(a), *alike((b, c))]))


def Distinct(*args: Operand) -> BoolRef:
    """That no two are equal. They may come in one collection."""
    terms = spread(args)
    return apply_alike("distinct", *terms) if terms else BoolVal(True)


def _count(name: str, bound: Any, weights: Iterable[Any], formulas: Iterable[Operand]) -> BoolRef:
    """The built-in symbols take natural numbers and some formula, so any other case is written as a sum."""
    try:
        indices = [operator.index(number) for number in (bound, *weights)]
    except TypeError as error:
        raise Z3Exception(f"a bound or a weight must be an integer: {error}") from None
    terms = formula_terms(formulas)
    if terms and min(indices) >= 0:
        return BoolRef(Term.apply(f"(_ {name} {' '.join(map(str, indices))})", terms))
    parts = (If(BoolRef(term), weight, 0) for term, weight in zip(terms, indices[1:] or [1] * len(terms)))
    comparison = {"at-most": "<=", "pble": "<=", "at-least": ">=", "pbge": ">=", "pbeq": "="}[name]
    return apply_alike(comparison, apply_alike("+", 0, 0, *parts), indices[0])


def AtMost(*args: Operand) -> BoolRef:
    """That no more of the formulas hold than the last argument says."""
    *formulas, bound = spread(args)
    return _count("at-most", bound, [], formulas)


def AtLeast(*args: Operand) -> BoolRef:
    """That no fewer of the formulas hold than the last argument says."""
    *formulas, bound = spread(args)
    return _count("at-least", bound, [], formulas)


def _weighted(name: str, args: Iterable[tuple[Operand, int]], bound: int) -> BoolRef:
    pairs = list(args)
    return _count(name, bound, [weight for _, weight in pairs], [formula for formula, _ in pairs])


def PbLe(args: Iterable[tuple[Operand, int]], k: int) -> BoolRef:
    """That the weights of the formulas that hold add up to `k` or less."""
    return _weighted("pble", args, k)


def PbGe(args: Iterable[tuple[Operand, int]], k: int) -> BoolRef:
    """That the weights of the formulas that hold add up to `k` or more."""
    return _weighted("pbge", args, k)


def PbEq(args: Iterable[tuple[Operand, int]], k: int, ctx: Context | None = None) -> BoolRef:
    """That the weights of the formulas that hold add up to `k`."""
    return _weighted("pbeq", args, k)


def is_bool(a: Any) -> bool:
    """Whether it is a formula."""
    return has_kind(a, "Bool")


def is_true(a: Any) -> bool:
    """Whether it is the literal `True`."""
    return applies(a, "true")


def is_false(a: Any) -> bool:
    """Whether it is the literal `False`."""
    return applies(a, "false")


def is_and(a: Any) -> bool:
    """Whether it is a conjunction."""
    return applies(a, "and")


def is_or(a: Any) -> bool:
    """Whether it is a disjunction."""
    return applies(a, "or")


def is_not(a: Any) -> bool:
    """Whether it is a negation."""
    return applies(a, "not")


def is_implies(a: Any) -> bool:
    """Whether it is an implication."""
    return applies(a, "=>")


def is_eq(a: Any) -> bool:
    """Whether it is an equation."""
    return applies(a, "=")


def is_distinct(a: Any) -> bool:
    """Whether it is a `Distinct` or a `!=`."""
    return applies(a, "distinct")
