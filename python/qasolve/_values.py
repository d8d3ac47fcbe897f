"""Values as Python objects."""

from __future__ import annotations

import collections
import functools
import re
from typing import Any

from ._native import Function, Term, Z3Exception


def to_python(root: Term) -> Any:
    """The object for a value. It is built on an explicit stack, for a datatype's value may be very deep."""
    # A part of a set or of a key must be hashable, so each term is converted as such a part or as none.
    done: dict[tuple[Term, bool], Any] = {}
    pending: list[tuple[Term, bool, Any]] = [(root, False, None)]
    while pending:
        term, is_key, value = pending.pop()
        if (term, is_key) in done:
            continue
        shape, content = value or term.value()
        parts = _parts(shape, content, is_key)
        if value is None and parts:
            pending.append((term, is_key, (shape, content)))
            pending += [(part, is_part_key, None) for part, is_part_key in parts]
        else:
            done[term, is_key] = _assemble(term, shape, content, [done[part] for part in parts], is_key)
    return done[root, False]


def _parts(shape: str, content: Any, is_key: bool) -> list[tuple[Term, bool]]:
    if shape in ("scalar", "element"):
        return []
    if shape == "array":
        return [(part, is_key or position % 2 == 1) for position, part in enumerate(content)]
    parts = content[1] if shape in ("data", "bag") else content
    return [(part, is_key or shape in ("set", "bag")) for part in parts]


def _assemble(term: Term, shape: str, content: Any, parts: list[Any], is_key: bool) -> Any:
    if shape == "scalar":
        return chr(content) if term.kind == "Char" else content
    if shape == "element":
        return f"{term.sort.name}!val!{content}"
    if shape == "data":
        return _record(content[0])(*parts) if parts else content[0].name
    if shape == "set":
        return frozenset(parts)
    if shape == "bag":
        counts = zip(parts, content[0])
        return frozenset(counts) if is_key else collections.Counter(dict(counts))
    if shape == "array":
        if is_key:
            raise Z3Exception("an array within a set has no form in Python")
        return collections.defaultdict(lambda: parts[0], zip(parts[1::2], parts[2::2]))
    if shape == "sequence" and term.sort.arguments[0].kind == "Char":
        return "".join(parts)
    return parts if shape == "sequence" and not is_key else tuple(parts)


@functools.lru_cache(maxsize=1024)
def _record(constructor: Function) -> Any:
    """The named tuple of a constructor. Its instances equal plain tuples, but none of another constructor."""
    sort, position = constructor.range, constructor.position or 0
    selectors = (Function.selector(sort, position, field) for field in range(len(constructor.domain)))
    fields = [selector.name for selector in selectors if selector]
    base = collections.namedtuple("base", fields, rename=True)  # type: ignore[misc]

    def equals(self: tuple[Any, ...], other: Any) -> bool:
        return getattr(other, "_constructor", constructor) == constructor and tuple.__eq__(self, other) is True

    members = {"_constructor": constructor, "__slots__": (), "__hash__": tuple.__hash__, "__eq__": equals,
               "__ne__": lambda self, other: not equals(self, other)}
    return type(re.sub(r"\W", "_", constructor.name), (base,), members)
