"""Quantifiers, lambdas and their bound variables."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from ._arrays import ArrayRef
from ._booleans import BoolRef, BoolSort
from ._layout import Layout, listed
from ._native import Term, Z3Exception
from ._options import Context
from ._printing import layout
from ._terms import (
    REAL,
    AstRef,
    Expr,
    ExprRef,
    Operand,
    SortRef,
    as_term,
    item,
    represents,
    sort_handle,
    spread,
    wrap,
    wrap_sort,
)

__all__ = [
    "Exists", "ForAll", "Lambda", "LambdaRef", "MultiPattern", "PatternRef", "QuantifierRef", "RealVar",
    "RealVarVector", "Var", "get_var_index", "is_pattern", "is_quantifier", "is_var",
]


class PatternRef(AstRef):
    """Terms that must all match for a quantifier to get an instance."""

    def __init__(self, terms: list[Term]) -> None:
        self._handle = Term.apply("tuple", terms)

    def _layout(self) -> Layout:
        parts = [layout(term) for term in self._handle.arguments]
        return parts[0] if len(parts) == 1 else listed("MultiPattern(", parts, ")")

    def children(self) -> list[Expr]:
        """Its terms."""
        return [wrap(term) for term in self._handle.arguments]


@represents("Bool", form="forall")
@represents("Bool", form="exists")
class QuantifierRef(BoolRef):
    """A quantifier or a lambda. In its body the last variable is `Var(0)`, and the one before it `Var(1)`."""

    def is_forall(self) -> bool:
        """Whether it is universal."""
        return self._handle.form == "forall"

    def is_exists(self) -> bool:
        """Whether it is existential."""
        return self._handle.form == "exists"

    def is_lambda(self) -> bool:
        """Whether it is a lambda."""
        return self._handle.form == "lambda"

    def body(self) -> Expr:
        """Its body."""
        return wrap(self._handle.arguments[0])

    def children(self) -> list[Expr]:
        """Its body, in a list."""
        return [self.body()]

    def num_vars(self) -> int:
        """How many variables it binds."""
        return len(self._handle.binding()[0])

    def var_name(self, idx: int) -> str:
        """The name of a variable, counting from the first."""
        return str(item(self._handle.binding()[0], idx, "variable")[0])

    def var_sort(self, idx: int) -> Any:
        """The sort of a variable, counting from the first."""
        return wrap_sort(item(self._handle.binding()[0], idx, "variable")[1])

    def num_patterns(self) -> int:
        """How many patterns it has."""
        return len(self._handle.binding()[1])

    def pattern(self, idx: int) -> PatternRef:
        """One of its patterns."""
        terms = iter(self._handle.arguments[1:])
        patterns = [list(itertools.islice(terms, length)) for length in self._handle.binding()[1]]
        return PatternRef(item(patterns, idx, "pattern"))

    def num_no_patterns(self) -> int:
        """Zero, for they are not kept."""
        return 0

    def weight(self) -> int:
        """Its weight. The instances of a heavier one come later."""
        return self._handle.binding()[2]

    def qid(self) -> str:
        """Its name."""
        return self._handle.binding()[3]


@represents("Array", form="lambda")
class LambdaRef(QuantifierRef, ArrayRef):
    """A lambda, which is an array."""


def _variables(vs: ExprRef | Iterable[ExprRef]) -> list[Term]:
    return [as_term(variable) for variable in spread((vs,))]


def _quantifier(word: str, vs: Any, body: Operand, weight: int, qid: str, patterns: Iterable[Any]) -> QuantifierRef:
    triggers = [it._handle.arguments if isinstance(it, PatternRef) else [as_term(it)] for it in patterns]
    return wrap(Term.bind(word, _variables(vs), BoolSort()._term(body), triggers, max(weight, 0), qid))


def ForAll(
    vs: ExprRef | Iterable[ExprRef], body: Operand, weight: int = 1, qid: str = "", skid: str = "",
    patterns: Iterable[ExprRef | PatternRef] = (), no_patterns: Iterable[ExprRef] = (),
) -> QuantifierRef:
    """That `body` holds whatever the constants `vs` are. `skid` and `no_patterns` have no effect."""
    return _quantifier("forall", vs, body, weight, qid, patterns)


def Exists(
    vs: ExprRef | Iterable[ExprRef], body: Operand, weight: int = 1, qid: str = "", skid: str = "",
    patterns: Iterable[ExprRef | PatternRef] = (), no_patterns: Iterable[ExprRef] = (),
) -> QuantifierRef:
    """That `body` holds for some values of the constants `vs`. `skid` and `no_patterns` have no effect."""
    return _quantifier("exists", vs, body, weight, qid, patterns)


def Lambda(vs: ExprRef | Iterable[ExprRef], body: Operand) -> LambdaRef:
    """The array whose cell at the constants `vs` is `body`."""
    return wrap(Term.bind("lambda", _variables(vs), as_term(body), [], 1, ""))


def MultiPattern(*args: ExprRef) -> PatternRef:
    """A pattern of several terms."""
    return PatternRef([as_term(term) for term in spread(args)])


def Var(idx: int, s: SortRef) -> Expr:
    """The bound variable with this de Bruijn index."""
    if not 0 <= idx < 2**16:
        raise Z3Exception(f"the index of a variable is 0 to 65535, not {idx}")
    return wrap(Term.variable(idx, sort_handle(s)))


def RealVar(idx: int, ctx: Context | None = None) -> Expr:
    """The real bound variable with this de Bruijn index."""
    return Var(idx, wrap_sort(REAL))


def RealVarVector(n: int, ctx: Context | None = None) -> list[Expr]:
    """The first `n` real bound variables."""
    return [RealVar(index) for index in range(n)]


def get_var_index(a: ExprRef) -> int:
    """The de Bruijn index of a bound variable."""
    if a._handle.index is None:
        raise Z3Exception(f"{a} is no bound variable")
    return a._handle.index


def is_var(a: Any) -> bool:
    """Whether it is a bound variable."""
    return isinstance(a, ExprRef) and a._handle.form == "variable"


def is_quantifier(a: Any) -> bool:
    """Whether it is a quantifier or a lambda."""
    return isinstance(a, QuantifierRef)


def is_pattern(a: Any) -> bool:
    """Whether it is a pattern."""
    return isinstance(a, PatternRef)
