"""Lists of terms, and the printing of whatever holds terms."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._layout import Layout, listed, render
from ._options import Context, printing
from ._terms import AstRef

__all__ = ["AstVector", "obj_to_string", "pp", "print_matrix"]


class AstVector(list):  # type: ignore[type-arg]
    """A list of terms, in which `in` compares with `eq`."""

    def __init__(self, v: Iterable[Any] | None = None, ctx: Context | None = None) -> None:
        super().__init__(v or ())

    def __contains__(self, item: object) -> bool:
        return any(own.eq(item) for own in self)

    def __repr__(self) -> str:
        return obj_to_string(self)

    def push(self, v: AstRef) -> None:
        """Appends one."""
        self.append(v)

    def translate(self, other_ctx: Context) -> AstVector:
        """A copy."""
        return AstVector(self)

    def sexpr(self) -> str:
        """The SMT-LIB text of its terms."""
        return "(ast-vector" + "".join(f"\n  {item.sexpr()}" for item in self) + ")"


def _layout(value: Any) -> Layout:
    if isinstance(value, (list, tuple)):
        items = [_layout(item) for item in value[: printing["max_args"] + 1]]
        return listed("[", items, "]") if isinstance(value, list) else listed("(", items, ")")
    return value._layout() if hasattr(value, "_layout") else str(value)


def obj_to_string(a: Any) -> str:
    """The text of a term, or of lists and tuples of them, broken into lines."""
    return render(_layout(a))


def pp(a: Any) -> None:
    """Prints a term, or lists and tuples of them, broken into lines."""
    print(obj_to_string(a))


print_matrix = pp
