"""Text that is broken into lines where it is too wide."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Union

from ._options import printing


class Group:
    """Items between two brackets. They stand on one line if they fit, and otherwise each on its own."""

    def __init__(self, opening: str, items: Sequence[Layout], closing: str, separators: Sequence[str] = ()) -> None:
        self.opening = opening
        self.items = items
        self.closing = closing
        self.separators = separators or [", "] * len(items)
        widths = [*map(width, items), *map(len, self.separators[: len(items) - 1])]
        self.width: int = len(opening) + sum(widths) + len(closing)


Layout = Union[str, Group]


def width(layout: Layout) -> int:
    """Its length on one line."""
    return len(layout) if isinstance(layout, str) else layout.width


def listed(opening: str, items: Sequence[Layout], closing: str) -> Group:
    """A group with commas, which ends in `...` after `max_args` items."""
    most = printing["max_args"]
    return Group(opening, [*items[:most], "..."] if len(items) > most else items, closing)


def render(layout: Layout) -> str:
    """Its text, which ends in `...` after `max_lines` lines."""
    lines = _broken(layout, 0).split("\n")
    most = printing["max_lines"]
    return "\n".join([*lines[:most], "..."] if len(lines) > most else lines)


def _broken(layout: Layout, column: int) -> str:
    if isinstance(layout, str):
        return layout
    fits = column + layout.width <= printing["max_width"]
    inner = 0 if fits else column + len(layout.opening)
    parts = [layout.opening]
    for position, item in enumerate(layout.items):
        if position > 0:
            separator = layout.separators[position - 1]
            parts.append(separator if fits else separator.rstrip() + "\n" + " " * inner)
        parts.append(_broken(item, inner))
    return "".join([*parts, layout.closing])
