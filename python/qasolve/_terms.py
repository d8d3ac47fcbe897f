"""Sorts, functions and terms, and how Python's literals become terms.

The module of each theory registers the classes that stand for its sorts and terms.
"""

from __future__ import annotations

import collections
import copy
import numbers
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from . import _kinds, _printing, _values
from ._layout import Layout, render
from ._native import Function, Sort, Term, Z3Exception
from ._options import Context, main_ctx

__all__ = ["Apply", "AstRef", "ExprRef", "FuncDeclRef", "SortRef"]

Expr = Any
"""A term whose class follows its sort."""

Operand = Any
"""A term, or what can stand for one: a bool, a number, a str, a tuple, a set, a range, a list or a Counter."""

_Self = TypeVar("_Self", bound="AstRef")
_Class = TypeVar("_Class", bound=type)

# The class for each kind of sort, and for each kind of sort with each form of term.
_SORTS: dict[str, type[SortRef]] = {}
_TERMS: dict[str, dict[str, type[ExprRef]]] = collections.defaultdict(dict)


def represents(*kinds: str, form: str = "apply") -> Callable[[_Class], _Class]:
    """Registers a class for the sorts of these kinds, or for their terms of this form."""

    def register(cls: _Class) -> _Class:
        table: dict[str, Any] = _SORTS if issubclass(cls, SortRef) else _TERMS[form]
        table.update(dict.fromkeys(kinds, cls))
        return cls

    return register


class AstRef:
    """A sort, a function or a term. All are immutable."""

    _handle: Any
    ctx: Context = main_ctx()

    def _layout(self) -> Layout:
        raise NotImplementedError

    def __repr__(self) -> str:
        return render(self._layout())

    def __eq__(self, other: object) -> Any:
        return self.eq(other)

    def __hash__(self) -> int:
        return self.get_id()

    def __copy__(self: _Self) -> _Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def __deepcopy__(self: _Self, memo: Any = None) -> _Self:
        return self

    def eq(self, other: object) -> bool:
        """Whether the two are built alike."""
        return isinstance(other, AstRef) and self._handle == other._handle

    def get_id(self) -> int:
        """A number that only its equals have."""
        family = 0 if isinstance(self._handle, Term) else 1 if isinstance(self._handle, Sort) else 2
        return 3 * int(self._handle.id) + family

    def as_ast(self: _Self) -> _Self:
        """It itself, for `Z3_get_ast_id`."""
        return self

    def hash(self) -> int:
        """A number that its equals have too."""
        return self.get_id()

    def sexpr(self) -> str:
        """Its SMT-LIB text."""
        return str(self._handle)

    def translate(self: _Self, target: Context) -> _Self:
        """An equal one whose `ctx` is `target`. No solver needs that."""
        twin = copy.copy(self)
        twin.ctx = target
        return twin


class SortRef(AstRef):
    """A sort."""

    _handle: Sort

    def __init__(self, handle: Sort) -> None:
        self._handle = handle

    def _layout(self) -> Layout:
        return _printing.sort_text(self._handle)

    def _part(self, position: int) -> Any:
        return wrap_sort(self._handle.arguments[position])

    def name(self) -> str:
        """Its name, without its arguments."""
        return self._handle.name

    def kind(self) -> int:
        """One of the constants `Z3_..._SORT`."""
        return _kinds._kind_of(self._handle.kind)

    def subsort(self, other: SortRef) -> bool:
        """Whether its terms are converted where `other` is expected."""
        return self._handle != other._handle and _includes(other._handle, self._handle)

    def cast(self, value: Operand) -> Expr:
        """`value` as a term of this sort.

        >>> FiniteSetSort(RealSort()).cast({1, 0.5})
        {1/2, 1}
        """
        return wrap(self._term(value))

    def _term(self, value: Operand) -> Term:
        term: Term | None
        if isinstance(value, ExprRef):
            term = value._handle
            if term.sort == self._handle:
                return term
            term = self._converted(term) if _includes(self._handle, term.sort) else None
        else:
            term = self._literal(value)
        if term is None:
            found = f"{value}, of sort {value.sort()}" if isinstance(value, ExprRef) else repr(value)
            raise Z3Exception(f"sort mismatch: expected a term of sort {self}, but found {found}")
        return term

    def _converted(self, term: Term) -> Term | None:
        """A term of a sort that this one includes, as one of this sort."""
        return None

    def _literal(self, value: Any) -> Term | None:
        """The term of this sort for a Python object, if there is one."""
        return None


class FuncDeclRef(AstRef):
    """A function symbol. Call it to apply it."""

    _handle: Function

    def __init__(self, handle: Function) -> None:
        self._handle = handle

    def _layout(self) -> Layout:
        return _printing.function_name(self._handle)

    def __call__(self, *arguments: Operand) -> Expr:
        """Its application to the arguments, which may come in one list."""
        function, domain = self._handle, self._handle.domain
        if len(domain) != 1 or domain[0].kind not in _COLLECTIONS:
            arguments = spread(arguments)
        has_terms = bool(arguments) and all(isinstance(argument, ExprRef) for argument in arguments)
        if function.role == "built-in" and function.name != "const" and has_terms:
            return apply(function.name, *arguments)
        if len(arguments) != len(domain):
            raise Z3Exception(f"{self} has arity {len(domain)}, not {len(arguments)}")
        return wrap(function.apply([wrap_sort(sort)._term(it) for sort, it in zip(domain, arguments)]))

    def name(self) -> str:
        """Its name. That of a built-in one is its SMT-LIB name."""
        if self._handle.role != "built-in":
            return "is" if self._handle.role == "tester" else self._handle.name
        name = _printing.split_operator(self._handle.name)[0]
        return "if" if name == "ite" else name

    def arity(self) -> int:
        """How many arguments it takes."""
        return len(self._handle.domain)

    def domain(self, position: int) -> Any:
        """The sort of an argument."""
        return wrap_sort(item(self._handle.domain, position, "argument"))

    def range(self) -> Any:
        """The sort of its result."""
        return wrap_sort(self._handle.range)

    def kind(self) -> int:
        """One of the constants `Z3_OP_...`."""
        if self._handle.role != "built-in":
            return _kinds._kind_of("declared" if self._handle.role == "element" else self._handle.role)
        name = _printing.split_operator(self._handle.name)[0]
        return _kinds._kind_of("negation" if name == "-" and self.arity() == 1 else name)

    def params(self) -> list[int]:
        """Its indices, such as the two bits of an `Extract`."""
        is_built_in = self._handle.role == "built-in"
        return [int(index) for index in _printing.split_operator(self._handle.name)[1]] if is_built_in else []

    def sexpr(self) -> str:
        """Its SMT-LIB declaration."""
        domain = " ".join(map(str, self._handle.domain))
        return f"(declare-fun {Term.constant(self.name(), self._handle.range)} ({domain}) {self._handle.range})"


class _LiteralDeclRef(FuncDeclRef):
    """What z3py has at the top of a number or a string: a constant that is named after its sort."""

    def __init__(self, literal: Term) -> None:
        super().__init__(Function(f"\0{literal}", [], literal.sort, False))
        self._literal = literal

    def _layout(self) -> Layout:
        return self.name()

    def __call__(self, *arguments: Operand) -> Expr:
        return wrap(self._literal)

    def name(self) -> str:
        return {"BitVec": "bv", "Seq": "String"}.get(self._literal.kind, self._literal.kind)

    def kind(self) -> int:
        return _kinds._kind_of({"Int": "number", "Real": "number", "BitVec": "word"}.get(self._literal.kind, ""))


class ExprRef(AstRef):
    """A term. Its `==` and `!=` build formulas; `eq` compares."""

    _handle: Term

    def __init__(self, handle: Term) -> None:
        self._handle = handle

    def _layout(self) -> Layout:
        return _printing.layout(self._handle)

    def __eq__(self, other: Operand) -> Expr:
        return apply_alike("=", self, other) if is_operand(other) else NotImplemented

    def __ne__(self, other: Operand) -> Expr:
        return apply_alike("distinct", self, other) if is_operand(other) else NotImplemented

    def __hash__(self) -> int:
        return self._handle.id

    def __bool__(self) -> bool:
        """As in z3py, an equation is true if its sides are built alike, so that terms can be keys."""
        operator = self._handle.operator
        if operator in ("true", "false"):
            return operator == "true"
        if operator == "=" and self._handle.arity == 2:
            return self._handle.argument(0) == self._handle.argument(1)
        raise Z3Exception("a symbolic term has no truth value; use And, Or, Not and If in place of Python's own")

    def sort(self) -> Any:
        """Its sort."""
        return wrap_sort(self._handle.sort)

    def sort_kind(self) -> int:
        """The `kind` of its sort."""
        return _kinds._kind_of(self._handle.kind)

    def _is_element(self) -> bool:
        """Whether it is a numbered element of a declared sort, which counts as a constant."""
        function = self._handle.function if self._handle.kind == "Declared" else None
        return function is not None and function.role == "element" and self._handle.arguments[0].form == "number"

    def decl(self) -> FuncDeclRef:
        """The function that it applies."""
        if self._handle.form in ("number", "string") or self._is_element():
            return _LiteralDeclRef(self._handle)
        if self._handle.function is None:
            raise Z3Exception(f"{self} is no application")
        return FuncDeclRef(self._handle.function)

    def kind(self) -> int:
        """The `kind` of the function that it applies."""
        return self.decl().kind()

    def params(self) -> list[int]:
        """The indices of the function that it applies."""
        return self.decl().params()

    def num_args(self) -> int:
        """How many arguments it has."""
        return 0 if self._is_element() else self._handle.arity

    def arg(self, position: int) -> Expr:
        """One of its arguments."""
        argument = self._handle.argument(position) if 0 <= position < self.num_args() else None
        if argument is None:
            raise Z3Exception(f"{self} has no argument {position}")
        return wrap(argument)

    def children(self) -> list[Expr]:
        """Its arguments."""
        return [] if self._is_element() else [wrap(argument) for argument in self._handle.arguments]

    def update(self, *arguments: Operand) -> Expr:
        """The same function on other arguments."""
        return self.decl()(*arguments)

    def to_python(self) -> Any:
        """A value as a Python object. One with more than a million parts, or with infinitely many, is refused.

        | sort | object |
        | --- | --- |
        | Booleans, integers and words, reals | `bool`, `int`, `Fraction` |
        | strings, characters, enumerations, declared sorts | `str` |
        | tuples; other datatypes | `tuple`; a named tuple |
        | sets of either kind, bags, sequences | `frozenset`, `Counter`, `list` |
        | other arrays | a `defaultdict` |

        Within a set, a list becomes a tuple, and a bag a frozenset of its elements with their counts.

        >>> SetMap(lambda i: (i, i * i), SetRange(2, 2)).to_python()
        frozenset({(2, 4)})
        """
        return _values.to_python(self._handle)

    def py_value(self) -> Any:
        """As `to_python` for a Boolean, a number or a string, and otherwise None."""
        is_literal = self._handle.form in ("number", "string") or self._handle.operator in ("true", "false")
        return self._handle.value()[1] if is_literal else None


def wrap(term: Term) -> Expr:
    """The object of the class for the term's sort and form."""
    kind = term.kind
    return (_TERMS[term.form].get(kind) or _TERMS["apply"].get(kind, ExprRef))(term)


def wrap_sort(sort: Sort) -> Any:
    """The object of the class for the sort's kind."""
    return _SORTS.get(sort.kind, SortRef)(sort)


def make_sort(kind: str, *arguments: SortRef) -> Any:
    """The sort of this kind on these arguments."""
    return wrap_sort(Sort(kind, [sort_handle(argument) for argument in arguments]))


def sort_handle(sort: SortRef) -> Sort:
    """The handle of what must be a sort."""
    if not isinstance(sort, SortRef):
        raise Z3Exception(f"expected a sort, such as IntSort(), but found {sort!r}")
    return sort._handle


def item(items: Sequence[Any], position: int, noun: str) -> Any:
    """The item at `position`, which must be one."""
    if not 0 <= position < len(items):
        raise Z3Exception(f"there is no {noun} {position}, counting from 0")
    return items[position]


_NUMERIC = {"Bool": 0, "Int": 1, "Real": 2}
_COLLECTIONS = ("Tuple", "Seq", "FiniteSet", "Bag")
_SETS = (set, frozenset, range)
_LITERALS = (ExprRef, int, float, str, tuple, list, *_SETS, collections.Counter, Decimal, numbers.Real)


def is_operand(value: Any) -> bool:
    """Whether it is a term or may stand for one."""
    return isinstance(value, _LITERALS)


def _includes(wide: Sort, narrow: Sort) -> bool:
    """Whether terms of `narrow` are converted to `wide`: Booleans to integers to reals, and finite sets to sets."""
    if wide.kind in _NUMERIC and narrow.kind in _NUMERIC:
        return _NUMERIC[narrow.kind] <= _NUMERIC[wide.kind]
    return wide == narrow or (narrow.kind == "FiniteSet" and wide == Sort("Array", [*narrow.arguments, BOOL]))


BOOL, INT, REAL = (Sort(kind, []) for kind in _NUMERIC)
STRING = Sort("Seq", [Sort("Char", [])])


def common_sort(values: Sequence[Operand]) -> Sort:
    """The sort that all the values can have. Literals follow the terms among them."""
    sort = None
    for value in values:
        if isinstance(value, ExprRef):
            own = value._handle.sort
            if sort is None or (own != sort and _includes(own, sort)):
                sort = own
    if sort is None:
        return _sort_of_literals(values)
    if sort.kind in ("Bool", "Int"):
        for value in values:
            if isinstance(value, (int, float)) or (not isinstance(value, (ExprRef, str)) and is_operand(value)):
                own = _sort_of_literals([value])
                sort = own if _includes(own, sort) else sort
    return sort


def _sort_of_literals(values: Sequence[Any]) -> Sort:
    if not values:
        raise Z3Exception("the sort of an empty collection is not clear here; use cast on its sort")
    first = values[0]
    if isinstance(first, (int, float, Decimal, numbers.Real)):
        if all(isinstance(value, bool) for value in values):
            return BOOL
        return INT if all(isinstance(value, (int, numbers.Integral)) for value in values) else REAL
    if isinstance(first, str):
        return STRING
    if isinstance(first, tuple) and all(isinstance(value, tuple) for value in values):
        return Sort("Tuple", [common_sort(column) for column in zip(*values)])
    for kind, types in (("FiniteSet", _SETS), ("Seq", list), ("Bag", collections.Counter)):
        if all(isinstance(value, types) for value in values):
            parts = [part for value in values for part in ([0] if isinstance(value, range) else value)]
            return Sort(kind, [common_sort(parts)])
    raise Z3Exception(f"expected a term or a literal, but found {first!r}")


def as_term(value: Operand) -> Term:
    """The handle of a term, or of a literal at its own sort."""
    if isinstance(value, ExprRef):
        return value._handle
    term: Term = wrap_sort(_sort_of_literals([value]))._term(value)
    return term


def alike(values: Sequence[Operand]) -> list[Term]:
    """The values as terms of one sort."""
    sort = wrap_sort(common_sort(values))
    return [sort._term(value) for value in values]


def apply(operator: str, *arguments: Operand) -> Expr:
    """A built-in symbol on the arguments as they are."""
    return wrap(Term.apply(operator, [as_term(argument) for argument in arguments]))


def apply_alike(operator: str, *arguments: Operand) -> Expr:
    """A built-in symbol on the arguments, which are given one sort."""
    return wrap(Term.apply(operator, alike(arguments)))


def spread(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """The arguments of a function that takes them one by one or in one collection, perhaps before a context."""
    if arguments and isinstance(arguments[-1], Context):
        arguments = arguments[:-1]
    if len(arguments) == 1 and not isinstance(arguments[0], (AstRef, str)) and isinstance(arguments[0], Iterable):
        return tuple(arguments[0])
    return arguments


def has_kind(value: Any, *kinds: str) -> bool:
    """Whether it is a term whose sort has one of these kinds."""
    return isinstance(value, ExprRef) and value._handle.kind in kinds


def applies(value: Any, *operators: str) -> bool:
    """Whether it is an application of one of these built-in symbols."""
    return isinstance(value, ExprRef) and value._handle.operator in operators


def Apply(operator: str, *arguments: Operand) -> Expr:
    """Any built-in symbol, by its SMT-LIB name.

    >>> Apply("(_ divisible 3)", Int("x")).sexpr()
    '((_ divisible 3) x)'
    """
    return apply(operator, *arguments)
