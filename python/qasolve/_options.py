"""Errors, contexts, and the options that hold for the whole process."""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from typing import Any

from . import _native
from ._native import Z3Exception

__all__ = [
    "Context", "NotSupportedError", "Z3Exception", "get_full_version", "get_param", "get_version",
    "get_version_string", "main_ctx", "reset_params", "set_option", "set_param",
]

_PRINTING = {"max_args": 128, "max_depth": 20, "max_lines": 200, "max_visited": 10_000, "max_width": 60,
             "precision": 10, "rational_to_decimal": False}
_IGNORED = {"html_mode", "fpa_pretty", "bounded", "max_indent", "parallel.enable"}

printing: dict[str, int] = dict(_PRINTING)
solving: dict[str, Any] = {}

# z3py's exception has its message under this name.
Z3Exception.value = property(str)  # type: ignore[attr-defined]


class NotSupportedError(Z3Exception, NotImplementedError):
    """A part of z3py that qasolve lacks. The message names it."""


class Context:
    """A group of solvers that can be interrupted together. Terms belong to no context, and any thread may use them."""

    def __init__(self, *pairs: Any, **options: Any) -> None:
        self._options = dict(settings(pairs, options))
        self._solvers: weakref.WeakSet[Any] = weakref.WeakSet()

    def ref(self) -> Context:
        """The context itself, for `Z3_get_ast_id`."""
        return self

    def interrupt(self) -> None:
        """Makes the running queries of this context's solvers answer `unknown`."""
        for solver in list(self._solvers):
            solver.interrupt()


def settings(pairs: tuple[Any, ...], options: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The options that are given as `name, value, ...` or as keywords."""
    if len(pairs) % 2:
        raise Z3Exception(f"the option {pairs[-1]} has no value")
    for name, value in [*zip(pairs[::2], pairs[1::2]), *options.items()]:
        yield str(name).lstrip(":").replace("-", "_").lower(), value


def as_text(value: Any) -> str:
    """The value of an option, as a script has it."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).lower()


_MAIN = Context()


def main_ctx() -> Context:
    """The context of the solvers that were given none."""
    return _MAIN


def set_param(*pairs: Any, **options: Any) -> None:
    """Sets options of printing, and the options with which later solvers start.

    >>> set_param(timeout=5000, max_width=100)
    >>> reset_params()
    """
    for name, value in settings(pairs, options):
        if name in printing:
            printing[name] = int(value)
        elif name not in _IGNORED:
            if name != "opt.priority":
                _native.Solver().set(name, as_text(value))
            solving[name] = value


set_option = set_param


def get_param(name: str) -> str:
    """The value that `set_param` has given to an option."""
    known = {**printing, **solving}
    if name not in known:
        raise Z3Exception(f"the option {name} has not been set")
    return as_text(known[name])


def reset_params() -> None:
    """Undoes every `set_param`."""
    printing.update(_PRINTING)
    solving.clear()


def get_version_string() -> str:
    """The version of qasolve."""
    return _native.VERSION


def get_version() -> tuple[int, ...]:
    """The version of qasolve, as four numbers."""
    return (*map(int, _native.VERSION.split(".")), 0)


def get_full_version() -> str:
    """The name and the version of qasolve."""
    return f"qasolve {_native.VERSION}"
