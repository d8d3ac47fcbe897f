"""Models."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import _native
from ._layout import Group, Layout, listed, render
from ._native import Term, Z3Exception
from ._options import Context, main_ctx
from ._printing import layout
from ._terms import Expr, ExprRef, FuncDeclRef, Operand, SortRef, as_term, item, sort_handle, wrap, wrap_sort
from ._vectors import AstVector

__all__ = ["FuncEntry", "FuncInterp", "ModelRef"]

# A function on integers is given point by point where it keeps to one rule for no more of them than this.
_LONGEST_STRETCH = 1000


class FuncEntry:
    """The result of a function at one point."""

    def __init__(self, arguments: list[Term], value: Term) -> None:
        self._arguments = arguments
        self._value = value

    def __repr__(self) -> str:
        return repr(self.as_list())

    def _layout(self) -> Layout:
        points = [layout(argument) for argument in self._arguments]
        point = points[0] if len(points) == 1 else listed("(", points, ")")
        return Group("", [point, layout(self._value)], "", [" -> "])

    def num_args(self) -> int:
        """How many arguments it has."""
        return len(self._arguments)

    def arg_value(self, idx: int) -> Expr:
        """One of its arguments."""
        return wrap(item(self._arguments, idx, "argument"))

    def value(self) -> Expr:
        """The result."""
        return wrap(self._value)

    def as_list(self) -> list[Expr]:
        """The arguments, and then the result."""
        return [wrap(term) for term in (*self._arguments, self._value)]


def _split(body: Term, position: int) -> tuple[list[tuple[Term, Term]], Term]:
    """The cases `Var(position) == value` that a nest of `If` starts with, and the rest of it."""
    cases: list[tuple[Term, Term]] = []
    while body.operator == "ite":
        test, then, otherwise = body.arguments
        if test.operator != "=" or test.arguments[0].index != position or not test.arguments[1].is_closed:
            break
        cases.append((test.arguments[1], then))
        body = otherwise
    return (cases, body) if cases else _split_steps(body, position)


def _split_steps(body: Term, position: int) -> tuple[list[tuple[Term, Term]], Term]:
    """As `_split`, for a nest of tests `start <= Var(position)` with falling starts. Its stretches must be short."""
    tests, starts, results, rest = [], [], [], body
    while rest.operator == "ite" and rest.arguments[0].operator == "<=":
        test, then, otherwise = rest.arguments
        start, variable = test.arguments
        if variable.index != position or (start.form, start.kind) != ("number", "Int"):
            break
        tests.append(test)
        starts.append(start.value()[1])
        results.append(then)
        rest = otherwise
    stretches = [(low, high, then) for high, low, then in zip(starts, starts[1:], results[1:]) if then != rest]
    if not tests or any(high - low > _LONGEST_STRETCH for low, high, _ in stretches):
        return [], body
    variable = tests[0].arguments[1]
    points = [(as_term(point), then) for low, high, then in reversed(stretches) for point in range(low, high)]
    cases = [(point, then if then.is_closed else _at(then, variable, point)) for point, then in points]
    return cases, rest if results[0] == rest else Term.apply("ite", [tests[0], results[0], rest])


def _at(result: Term, variable: Term, point: Term) -> Term:
    """A result at one point. It is evaluated if no other variable is left."""
    instance = result.substitute([(variable, point)])
    return instance.simplify() if instance.is_closed else instance


def _table(body: Term, position: int, arity: int) -> tuple[list[FuncEntry], Term] | None:
    """The entries for the arguments from `position` on, and the result elsewhere. None if that is not one term."""
    if position == arity:
        return [], body
    cases, rest = _split(body, position)
    if _table(rest, position + 1, arity) != ([], rest):
        return None
    entries = []
    for point, then in cases:
        inner = ([FuncEntry([], then)], rest) if position + 1 == arity else _table(then, position + 1, arity)
        if inner is None or inner[1] != rest or not all(entry._value.is_closed for entry in inner[0]):
            return None
        entries += [FuncEntry([point, *entry._arguments], entry._value) for entry in inner[0]]
    return entries, rest


class FuncInterp:
    """The meaning of a function in a model: its results at some points, and a term for all others."""

    def __init__(self, function: Term) -> None:
        sorts = [sort for _, sort in function.binding()[0]]
        self._arity = len(sorts)
        variables = [Term.variable(position, sort) for position, sort in enumerate(sorts)]
        self._body = function.arguments[0].instantiate(variables[::-1])
        self._entries, self._rest = _table(self._body, 0, self._arity) or ([], self._body)

    def __repr__(self) -> str:
        return render(self._layout())

    def _layout(self) -> Layout:
        entries = [entry._layout() for entry in self._entries]
        return listed("[", [*entries, Group("else -> ", [layout(self._rest)], "")], "]")

    def arity(self) -> int:
        """How many arguments the function takes."""
        return self._arity

    def num_entries(self) -> int:
        """How many points are listed."""
        return len(self._entries)

    def entry(self, idx: int) -> FuncEntry:
        """One of the listed points."""
        return self._entries[idx]

    def else_value(self) -> Expr:
        """The result at any other point. `Var(i)` in it is the argument at position `i`."""
        return wrap(self._rest)

    def as_list(self) -> list[Any]:
        """Each entry as a list, and then the result at any other point."""
        return [*(entry.as_list() for entry in self._entries), self.else_value()]


class ModelRef:
    """A model. It stays as it is whatever its solver does later.

    `m[x]` is the value of a constant, `m[f]` the meaning of a function, and `m[sort]` the elements of a declared sort.
    The first two are None for a symbol that the query did not have. Iteration gives the symbols.
    """

    ctx: Context = main_ctx()

    def __init__(self, handle: _native.Model) -> None:
        self._handle = handle

    def __repr__(self) -> str:
        return render(self._layout())

    def _layout(self) -> Layout:
        return listed("[", [Group(f"{symbol} = ", [self[symbol]._layout()], "") for symbol in self], "]")

    def __len__(self) -> int:
        return len(self._handle.functions())

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __contains__(self, symbol: ExprRef | FuncDeclRef) -> bool:
        return self.get_interp(symbol) is not None

    def __getitem__(self, key: int | ExprRef | FuncDeclRef | SortRef) -> Any:
        if isinstance(key, int):
            return self.decls()[key]
        return self.get_universe(key) if isinstance(key, SortRef) else self.get_interp(key)

    def __deepcopy__(self, memo: Any = None) -> ModelRef:
        return self

    def decls(self) -> list[FuncDeclRef]:
        """The constants and the functions that it interprets."""
        return [FuncDeclRef(function) for function in self._handle.functions()]

    def get_interp(self, decl: ExprRef | FuncDeclRef) -> Any:
        """The value of a constant, or the `FuncInterp` of a function. None if the query did not have it."""
        function = getattr(decl, "_handle", None)
        if isinstance(function, Term) and function.arity == 0:
            function = function.function
            if function is None:
                return None
        if not isinstance(function, _native.Function):
            raise Z3Exception(f"{decl!r} is neither a constant nor a function; use eval for other terms")
        meaning = self._handle.interpretation(function)
        if meaning is None:
            return None
        return FuncInterp(meaning) if function.domain else wrap(meaning)

    def eval(self, t: Operand, model_completion: bool = False) -> Expr:
        """The value of a term. Symbols that the query did not have stay in it, unless `model_completion` is set."""
        return wrap(self._handle.value(as_term(t), bool(model_completion)))

    evaluate = eval

    def sorts(self) -> list[SortRef]:
        """The declared sorts of its symbols."""
        pending = [sort for function in self._handle.functions() for sort in (*function.domain, function.range)]
        for sort in pending:
            pending += sort.arguments
        return [wrap_sort(sort) for sort in dict.fromkeys(pending) if sort.kind == "Declared"]

    def num_sorts(self) -> int:
        """How many declared sorts its symbols have."""
        return len(self.sorts())

    def get_sort(self, idx: int) -> SortRef:
        """One of the declared sorts of its symbols."""
        return self.sorts()[idx]

    def get_universe(self, s: SortRef) -> AstVector:
        """The elements of a declared sort."""
        return AstVector(map(wrap, self._handle.universe(sort_handle(s))))

    def translate(self, target: Context) -> ModelRef:
        """The model itself, which any thread may read."""
        return self

    def to_python(self) -> dict[str, Any]:
        """The value of each constant as a Python object, under its name."""
        return {symbol.name(): self[symbol].to_python() for symbol in self if symbol.arity() == 0}

    def sexpr(self) -> str:
        """Its SMT-LIB text: a `define-fun` for each symbol."""
        return "\n".join(map(self._definition, self._handle.functions()))

    def _definition(self, function: _native.Function) -> str:
        meaning = self._handle.interpretation(function)
        parameters = [Term.fresh_constant(f"x!{position}", sort) for position, sort in enumerate(function.domain)]
        body = meaning.arguments[0].instantiate(parameters[::-1]) if meaning and parameters else meaning
        declared = " ".join(f"({parameter} {parameter.sort})" for parameter in parameters)
        return f"(define-fun {Term.constant(function.name, function.range)} ({declared}) {function.range}\n  {body})"
