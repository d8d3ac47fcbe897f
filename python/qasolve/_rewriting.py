"""Simplification and substitution."""

from __future__ import annotations

from typing import Any

from ._declarations import is_ast
from ._native import Term, Z3Exception
from ._options import settings
from ._terms import Expr, ExprRef, Operand, as_term, spread, wrap

__all__ = ["help_simplify", "simplify", "substitute", "substitute_funs", "substitute_vars"]


def simplify(a: Operand, *arguments: Any, **keywords: Any) -> Expr:
    """A term that has the same value in every model, and is mostly shorter. Z3's options have no effect on its form.

    >>> x = Int("x")
    >>> simplify(x + 2 * x + SetCard(SetRange(1, 1000)))
    3*x + 1000
    """
    if dict(settings(arguments, keywords)).get("hi_div0") is False:
        raise Z3Exception("the value False of hi_div0 is not supported")
    return wrap(as_term(a).simplify())


def help_simplify() -> None:
    """Says what the options of `simplify` do."""
    print("simplify accepts the options of Z3's. They have no effect.")


def _pairs(arguments: tuple[Any, ...]) -> list[tuple[Any, Any]]:
    is_one_pair = len(arguments) == 1 and isinstance(arguments[0], tuple) and any(map(is_ast, arguments[0][:1]))
    pairs = list(arguments if is_one_pair else spread(arguments))
    if not all(isinstance(pair, (tuple, list)) and len(pair) == 2 for pair in pairs):
        raise Z3Exception("a substitution is made of pairs: what to replace, and by what")
    return pairs


def substitute(t: ExprRef, *m: Any) -> Expr:
    """`t` with the second of each pair in place of the first, all at once. The pairs may come in one list."""
    pairs = [(as_term(old), new if isinstance(new, ExprRef) else old.sort().cast(new)) for old, new in _pairs(m)]
    return wrap(as_term(t).substitute([(old, new._handle) for old, new in pairs]))


def substitute_vars(t: ExprRef, *m: Operand) -> Expr:
    """`t` with `m[i]` in place of `Var(i)`."""
    return wrap(as_term(t).instantiate([as_term(value) for value in spread(m)]))


def substitute_funs(t: ExprRef, *m: Any) -> Expr:
    """`t` with a body in place of each call of a function. In a body, `Var(i)` is the argument at position `i`."""
    bodies = [(function._handle, function.range()._term(body)) for function, body in _pairs(m)]
    return wrap(as_term(t).expand(bodies))


def subterms(roots: list[Term]) -> list[Term]:
    """Each subterm once, arguments first."""
    order: dict[Term, None] = {}
    pending = [(root, False) for root in reversed(roots)]
    while pending:
        term, is_expanded = pending.pop()
        if is_expanded:
            order[term] = None
        elif term not in order:
            pending.append((term, True))
            pending += [(argument, False) for argument in reversed(term.arguments)]
    return list(order)
