"""SMT-LIB in."""

from __future__ import annotations

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple, Optional

from . import _native
from ._native import Term, Z3Exception
from ._options import Context
from ._terms import ExprRef, FuncDeclRef, SortRef, sort_handle, wrap
from ._vectors import AstVector

__all__ = ["parse_smt2_file", "parse_smt2_string"]

Aim = tuple[Term, bool, Optional[tuple[Fraction, str]]]
"""A term, whether it is to be large, and for a soft assertion its weight and its group."""


class Script(NamedTuple):
    """What a script states."""

    assertions: list[Term]
    unused_definitions: list[Term]
    aims: list[Aim]
    denials: list[Term]
    is_horn: bool


def read_text(
    text: str | bytes, sorts: Mapping[str, SortRef] | None = None, decls: Mapping[str, Any] | None = None
) -> Script:
    """The script in `text`, which may use these sorts and these constants or functions without declaring them."""
    functions = {name: it.decl() if isinstance(it, ExprRef) else it for name, it in (decls or {}).items()}
    if not all(isinstance(function, FuncDeclRef) for function in functions.values()):
        raise Z3Exception("the values of decls must be constants or functions")
    return Script(*_native.parse(
        text.encode(errors="surrogatepass") if isinstance(text, str) else text,
        [(name, sort_handle(sort)) for name, sort in (sorts or {}).items()],
        [(name, function._handle) for name, function in functions.items()],
    ))


def read_file(
    path: str | os.PathLike[str], sorts: Mapping[str, SortRef] | None = None, decls: Mapping[str, Any] | None = None
) -> Script:
    """As `read_text`, from a file."""
    try:
        with open(path, "rb") as file:
            return read_text(file.read(), sorts, decls)
    except (OSError, Z3Exception) as error:
        raise Z3Exception(f"{os.fspath(path)}: {getattr(error, 'strerror', error)}") from None


def parse_smt2_string(
    s: str, sorts: Mapping[str, SortRef] | None = None, decls: Mapping[str, Any] | None = None,
    ctx: Context | None = None,
) -> AstVector:
    """The assertions of an SMT-LIB script, which may use the `sorts` and the `decls` by their keys.

    Abbreviations are expanded, so `(> x 0)` comes back as `0 < x`.

    >>> parse_smt2_string("(assert (= (set.card S) 2))", decls={"S": FiniteSet("S", IntSort())})
    [SetCard(S) == 2]
    """
    return AstVector(map(wrap, read_text(s, sorts, decls).assertions))


def parse_smt2_file(
    f: str | os.PathLike[str], sorts: Mapping[str, SortRef] | None = None, decls: Mapping[str, Any] | None = None,
    ctx: Context | None = None,
) -> AstVector:
    """As `parse_smt2_string`, from a file."""
    return AstVector(map(wrap, read_file(f, sorts, decls).assertions))
