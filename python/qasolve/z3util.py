"""The helpers of `z3.z3util`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ._rewriting import subterms
from ._terms import Expr, ExprRef, wrap

__all__ = ["get_vars", "is_expr_val", "is_expr_var", "vset"]


def vset(seq: Iterable[Any], idfun: Callable[[Any], Hashable] | None = None, as_list: bool = True) -> Iterable[Any]:
    """The items without repeats, in order. Two are the same if `idfun` gives them one key."""
    firsts: dict[Hashable, Any] = {}
    for item in seq:
        firsts.setdefault(idfun(item) if idfun else item, item)
    return list(firsts.values()) if as_list else iter(firsts.values())


def is_expr_var(v: ExprRef) -> bool:
    """Whether it is an uninterpreted constant."""
    function = v._handle.function
    return function is not None and function.role == "declared" and not function.domain


def is_expr_val(v: ExprRef) -> bool:
    """Whether it is a literal, or a constructor without fields."""
    return v._handle.form in ("apply", "number", "string") and v.num_args() == 0 and not is_expr_var(v)


def get_vars(f: ExprRef, rs: Iterable[ExprRef] = ()) -> list[Expr]:
    """The uninterpreted constants of `f`, after those of `rs`."""
    return list(vset([*rs, *filter(is_expr_var, map(wrap, subterms([f._handle])))]))
