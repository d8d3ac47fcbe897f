"""Sequences, and strings, which are sequences of characters."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NoReturn

from ._arithmetic import ArithRef, IntSort
from ._arrays import Rule, as_array, element_sort
from ._booleans import BoolRef
from ._declarations import Const, Consts
from ._native import Term, Z3Exception
from ._options import Context
from ._sets import with_rule
from ._terms import (
    STRING,
    Expr,
    ExprRef,
    Operand,
    SortRef,
    alike,
    apply,
    apply_alike,
    as_term,
    has_kind,
    make_sort,
    represents,
    sort_handle,
    wrap,
)

__all__ = [
    "At", "CharIsDigit", "CharRef", "CharSort", "CharSortRef", "CharToInt", "CharVal", "Contains", "Empty", "IndexOf",
    "IntToStr", "Length", "Nth", "PrefixOf", "Replace", "SeqFilter", "SeqFoldLeft", "SeqFoldLeftI", "SeqMap", "SeqMapI",
    "SeqRef", "SeqRev", "SeqSort", "SeqSortRef", "SeqTabulate", "SeqToBag", "SeqToSet", "SeqUpdate", "StrToCode",
    "StrToInt", "String", "StringSort", "StringVal", "Strings", "SubSeq", "SubString", "SuffixOf", "Unit", "is_seq",
    "is_string", "is_string_value",
]

_ESCAPE = re.compile(r"\\u(?:\{([0-2]?[0-9a-fA-F]{1,4})\}|([0-9a-fA-F]{4}))")
_NEEDS_ESCAPE = re.compile(r"[^\x01-\xff]|\\(?=u)")
_SURROGATE = re.compile("[\ud800-\udfff]")


@represents("Char")
class CharSortRef(SortRef):
    """The 196,608 characters of SMT-LIB. A code or a `str` of one character stands for one."""

    def _literal(self, value: Any) -> Term | None:
        code = ord(value) if isinstance(value, str) and len(value) == 1 else value
        return Term.integer(code, self._handle) if isinstance(code, int) else None


@represents("Char")
class CharRef(ExprRef):
    """A character."""

    def __le__(self, other: Operand) -> BoolRef:
        return self.to_int() <= CharToInt(other)

    def to_int(self) -> ArithRef:
        """Its code."""
        return StrToCode(Unit(self))

    def is_digit(self) -> BoolRef:
        """That it is one of 0 to 9."""
        return apply("<=", ord("0"), self.to_int(), ord("9"))


@represents("Seq")
class SeqSortRef(SortRef):
    """The sequences of one sort. A Python list stands for one, and a `str` for a string."""

    def _literal(self, value: Any) -> Term | None:
        if isinstance(value, str) and self.is_string():
            text = _ESCAPE.sub(lambda escape: chr(int(escape[1] or escape[2], 16)), value)
            return self._literal(list(text)) if _SURROGATE.search(text) else Term.string(text)
        if not isinstance(value, (list, tuple)):
            return None
        units = [Term.apply("seq.unit", [self.basis()._term(item)]) for item in value]
        if not units:
            return Empty(self)._handle
        return Term.apply("seq.++", units) if len(units) > 1 else units[0]

    def is_string(self) -> bool:
        """Whether it is the strings."""
        return self._handle == STRING

    def basis(self) -> Any:
        """The sort of the items."""
        return self._part(0)


@represents("Seq")
class SeqRef(ExprRef):
    """A sequence. `+` joins, `s[i]` is the item at `i`, and strings compare in lexicographic order."""

    def __add__(self, other: Operand) -> SeqRef:
        return apply_alike("seq.++", self, other)

    def __radd__(self, other: Operand) -> SeqRef:
        return apply_alike("seq.++", other, self)

    def __getitem__(self, index: Operand) -> Expr:
        return Nth(self, index)

    def __iter__(self) -> NoReturn:
        raise TypeError("a term cannot be iterated; use to_python on its value in a model")

    def __lt__(self, other: Operand) -> BoolRef:
        return apply_alike("str.<", self, other)

    def __le__(self, other: Operand) -> BoolRef:
        return apply_alike("str.<=", self, other)

    def __gt__(self, other: Operand) -> BoolRef:
        return apply_alike("str.<", other, self)

    def __ge__(self, other: Operand) -> BoolRef:
        return apply_alike("str.<=", other, self)

    def at(self, i: Operand) -> SeqRef:
        """The sequence of the item at `i` alone, which is empty outside the bounds."""
        return At(self, i)

    def is_string(self) -> bool:
        """Whether it is a string."""
        return self._handle.sort == STRING

    def is_string_value(self) -> bool:
        """Whether it is a string literal."""
        return self._handle.form == "string"

    def as_string(self) -> str:
        """The text of a literal, with z3py's escapes for the characters past U+00FF. `to_python` has none."""
        if not self.is_string_value():
            return self.sexpr()
        return _NEEDS_ESCAPE.sub(lambda character: f"\\u{{{ord(character[0]):x}}}", self.to_python())

    def py_value(self) -> str:
        """As `as_string`."""
        return self.as_string()


def SeqSort(s: SortRef) -> SeqSortRef:
    """The finite sequences of this sort, indexed from 0."""
    return make_sort("Seq", s)


def StringSort(ctx: Context | None = None) -> SeqSortRef:
    """The strings."""
    return SeqSortRef(STRING)


def CharSort(ctx: Context | None = None) -> CharSortRef:
    """The characters."""
    return make_sort("Char")


def StringVal(s: str, ctx: Context | None = None) -> SeqRef:
    r"""A string literal. As in z3py, `\u{e9}` in it is an escape."""
    return StringSort().cast(s)


def CharVal(ch: str | int, ctx: Context | None = None) -> CharRef:
    """The character with this text or this code."""
    return CharSort().cast(ch)


def CharToInt(ch: Operand, ctx: Context | None = None) -> ArithRef:
    """The code of a character."""
    return CharSort().cast(ch).to_int()


def CharIsDigit(ch: Operand, ctx: Context | None = None) -> BoolRef:
    """That a character is one of 0 to 9."""
    return CharSort().cast(ch).is_digit()


def String(name: str, ctx: Context | None = None) -> SeqRef:
    """A constant string."""
    return Const(name, StringSort())


def Strings(names: str | Iterable[str], ctx: Context | None = None) -> list[SeqRef]:
    """Constant strings, whose names come in a list or between blanks."""
    return Consts(names, StringSort())


def Empty(s: SeqSortRef) -> SeqRef:
    """The empty sequence of this sort of sequences."""
    return wrap(Term.string("") if sort_handle(s) == STRING else Term.apply_as("seq.empty", s._handle, []))


def Nth(s: Operand, i: Operand) -> Expr:
    """The item at `i`. It is unspecified outside the bounds."""
    if isinstance(i, slice):
        raise Z3Exception("a sequence cannot be sliced by Python; use SubSeq")
    return apply("seq.nth", s, i)


def IndexOf(s: Operand, substr: Operand, offset: Operand = None) -> ArithRef:
    """The first index from `offset` on at which `substr` stands in `s`, or -1."""
    return wrap(Term.apply("seq.indexof", [*alike((s, substr)), as_term(0 if offset is None else offset)]))


def SeqUpdate(s: Operand, i: Operand, t: Operand) -> SeqRef:
    """`s` with the items of `t` written over it from the index `i` on."""
    whole, part = alike((s, t))
    return wrap(Term.apply("seq.update", [whole, as_term(i), part]))


def SeqTabulate(f: Rule, n: Operand) -> SeqRef:
    """The results of `f` at 0 to `n - 1`."""
    return apply("seq.tabulate", as_array(f, IntSort()), n)


def SeqMapI(f: Rule, i: Operand, s: Operand) -> SeqRef:
    """The results of `f` on each index, counted from `i`, and its item."""
    return apply("seq.mapi", as_array(f, IntSort(), element_sort(s)), i, s)


def SeqFoldLeft(f: Rule, a: Operand, s: Operand) -> Expr:
    """`f(f(a, s[0]), s[1])` and so on."""
    sort = wrap(as_term(a)).sort()
    return apply("seq.foldl", as_array(f, sort, element_sort(s), result=sort), a, s)


def SeqFoldLeftI(f: Rule, i: Operand, a: Operand, s: Operand) -> Expr:
    """As `SeqFoldLeft`, and `f` first gets the index, counted from `i`."""
    sort = wrap(as_term(a)).sort()
    return apply("seq.foldli", as_array(f, IntSort(), sort, element_sort(s), result=sort), i, a, s)


def Unit(a: Operand) -> SeqRef:
    """The sequence of one item."""
    return apply("seq.unit", a)


def Length(s: Operand) -> ArithRef:
    """How many items it has."""
    return apply("seq.len", s)


def At(s: Operand, i: Operand) -> SeqRef:
    """The sequence of the item at `i` alone, which is empty outside the bounds."""
    return apply("seq.at", s, i)


def SubSeq(s: Operand, offset: Operand, length: Operand) -> SeqRef:
    """Up to `length` items, from the index `offset` on."""
    return apply("seq.extract", s, offset, length)


def PrefixOf(a: Operand, b: Operand) -> BoolRef:
    """That `b` starts with `a`."""
    return apply_alike("seq.prefixof", a, b)


def SuffixOf(a: Operand, b: Operand) -> BoolRef:
    """That `b` ends with `a`."""
    return apply_alike("seq.suffixof", a, b)


def Contains(a: Operand, b: Operand) -> BoolRef:
    """That `b` stands somewhere in `a`."""
    return apply_alike("seq.contains", a, b)


def Replace(s: Operand, src: Operand, dst: Operand) -> SeqRef:
    """`s` with `dst` in place of the first `src`."""
    return apply_alike("seq.replace", s, src, dst)


def SeqRev(s: Operand) -> SeqRef:
    """The items in reverse order."""
    return apply("seq.rev", s)


def SeqToSet(s: Operand) -> Expr:
    """The finite set of the items."""
    return apply("seq.to_set", s)


def SeqToBag(s: Operand) -> Expr:
    """The bag of the items."""
    return apply("seq.to_bag", s)


def SeqMap(f: Rule, s: Operand) -> SeqRef:
    """The results of `f` on the items."""
    return with_rule("seq.map", f, s)


def SeqFilter(predicate: Rule, s: Operand) -> SeqRef:
    """The items that satisfy the predicate, in order."""
    return with_rule("seq.filter", predicate, s)


def StrToInt(s: Operand) -> ArithRef:
    """The natural number that the string spells, or -1."""
    return apply("str.to_int", s)


def IntToStr(s: Operand) -> SeqRef:
    """The digits of a natural number. A negative one has none."""
    return apply("str.from_int", s)


def StrToCode(s: Operand) -> ArithRef:
    """The code of a string of one character, or -1."""
    return apply("str.to_code", s)


SubString = SubSeq


def is_seq(a: Any) -> bool:
    """Whether it is a sequence or a string."""
    return has_kind(a, "Seq")


def is_string(a: Any) -> bool:
    """Whether it is a string."""
    return is_seq(a) and a.is_string()


def is_string_value(a: Any) -> bool:
    """Whether it is a string literal."""
    return is_seq(a) and a.is_string_value()
