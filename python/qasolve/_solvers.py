"""Solvers."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from . import _native
from ._booleans import BoolRef, Implies, Not, Or, formula_terms, is_bool
from ._declarations import Const
from ._models import ModelRef
from ._native import Term, Z3Exception
from ._options import Context
from ._queries import CheckSatResult, Engine, Statistics, sat, unknown, unsat
from ._scripts import Script, read_file, read_text
from ._terms import BOOL, ExprRef, Operand, apply, wrap, wrap_sort
from ._vectors import AstVector

__all__ = [
    "CheckSatResult", "SimpleSolver", "Solver", "SolverFor", "Statistics", "prove", "sat", "solve", "solve_using",
    "unknown", "unsat",
]

_Self = TypeVar("_Self", bound="Stack")


class Stack(Engine):
    """Assertions in scopes. `with solver:` opens a scope, and closes it at the end."""

    def __init__(self, ctx: Context | None = None) -> None:
        super().__init__(ctx)
        # The formulas that stand for tracked assertions, and how many there were when each scope began.
        self._trackers: list[Term] = []
        self._scopes: list[int] = []
        self._model: ModelRef | None = None

    def __enter__(self: _Self) -> _Self:
        self.push()
        return self

    def __exit__(self, *details: object) -> None:
        self.pop()

    def __iadd__(self: _Self, formulas: Operand) -> _Self:
        self.add(formulas)
        return self

    def __copy__(self: _Self) -> _Self:
        return self.translate(self.ctx)

    def __deepcopy__(self: _Self, memo: Any = None) -> _Self:
        return self.translate(self.ctx)

    def translate(self: _Self, target: Context) -> _Self:
        """A copy with the same options, scopes and assertions."""
        twin = object.__new__(type(self))
        twin.__dict__ = {name: copy.copy(it) if isinstance(it, list) else it for name, it in self.__dict__.items()}
        twin.ctx, twin._solver, twin._model = target, self._solver.copy(), None
        target._solvers.add(twin)
        return twin

    def add(self, *args: Operand) -> None:
        """Asserts formulas, which may come in collections."""
        self._assert(formula_terms(args))

    append = insert = assert_exprs = add

    def _assert(self, formulas: Iterable[Term]) -> None:
        for formula in formulas:
            self._model = None
            self._solver.add(formula)

    def assert_and_track(self, a: Operand, p: BoolRef | str) -> None:
        """Asserts `a`, for which the Boolean constant `p`, or the one of that name, stands in a core."""
        tracker = Const(p, wrap_sort(BOOL)) if isinstance(p, str) else p
        self.add(Implies(tracker, a))
        self._trackers.append(tracker._handle)

    def assertions(self) -> AstVector:
        """The assertions in scope. A tracked one comes as `Implies(p, a)`."""
        return AstVector(map(wrap, self._solver.assertions()))

    def push(self) -> None:
        """Opens a scope."""
        self._solver.push()
        self._scopes.append(len(self._trackers))

    def pop(self, num: int = 1) -> None:
        """Drops the innermost `num` scopes with their assertions."""
        if not 0 <= num <= len(self._scopes):
            raise Z3Exception(f"cannot pop {num} scopes with {len(self._scopes)} open")
        for _ in range(num):
            self._solver.pop()
            del self._trackers[self._scopes.pop() :]

    def num_scopes(self) -> int:
        """How many scopes are open."""
        return len(self._scopes)

    def _assumed(self, assumptions: Iterable[Operand]) -> list[Term]:
        """The formulas that the query which starts now assumes."""
        self._model = None
        return self._trackers + formula_terms(assumptions)

    def model(self) -> ModelRef:
        """The model of the last `check`."""
        if self._model is None:
            handle = self._solver.model()
            if handle is None:
                raise Z3Exception("model is not available: no answer sat follows the last assertion")
            self._model = ModelRef(handle)
        return self._model

    def unsat_core(self) -> AstVector:
        """After `unsat`: a small part of the assumptions and the trackers that is unsatisfiable with the rest."""
        return AstVector(map(wrap, dict.fromkeys(self._solver.core() or [])))

    def set_initial_value(self, var: ExprRef, value: Operand) -> None:
        """A hint to Z3's search, which has no effect here."""

    def _take_in(self, script: Script) -> None:
        self._assert(script.assertions + script.unused_definitions)

    def from_string(self, s: str) -> None:
        """Adds what an SMT-LIB script states. Its queries and its options are passed over."""
        self._take_in(read_text(s))

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        """Adds what an SMT-LIB file states."""
        self._take_in(read_file(filename))


class Solver(Stack):
    """An incremental solver.

    >>> x, y = Ints("x y")
    >>> s = Solver()
    >>> s.add(x + y == 3, x - y == 1)
    >>> s.check(), s.model()
    (sat, [x = 2, y = 1])
    """

    def __init__(self, solver: None = None, ctx: Context | None = None, logFile: None = None) -> None:
        self._is_horn = False
        super().__init__(ctx)

    def __repr__(self) -> str:
        return repr(self.assertions())

    def _set(self, name: str, value: Any) -> None:
        if name in ("logic", "smt.logic"):
            self._is_horn = value == "HORN"
            self._solver.expect_clauses(self._is_horn)
        super()._set(name, value)

    def _take_in(self, script: Script) -> None:
        super()._take_in(script)
        if script.is_horn:
            self._set("logic", "HORN")

    def reset(self) -> None:
        """Drops every scope and assertion. The options stay."""
        self._solver, self._model = self._solver.emptied(), None
        self._trackers.clear()
        self._scopes.clear()

    def check(self, *assumptions: Operand) -> CheckSatResult:
        """Decides the assertions, with formulas that hold for this query alone. Other threads run meanwhile."""
        assumed = self._assumed(assumptions)
        return self._answer(self._timed(lambda: self._solver.check(assumed)))

    def _detached(self) -> Solver:
        """A copy in which the trackers are asserted."""
        twin = copy.copy(self)
        twin._assert(twin._trackers)
        return twin

    def models(self, spread: bool = False) -> Iterator[ModelRef]:
        """Different models of the assertions as they are now: small ones first, or else `spread` far apart.

        Spread models first cover the sizes, the constructors, the cases and the ends of the ranges. The iteration ends
        when it is proved that there are no more, and raises `Z3Exception` if the search for the next one gives up.

        >>> s, S = Solver(), FiniteSet("S", IntSort())
        >>> s.add(S <= {1, 2, 3}, SetCard(S) == 2)
        >>> sorted(sorted(m[S].to_python()) for m in s.models())
        [[1, 2], [1, 3], [2, 3]]
        """
        listing = self._detached()._solver if self._trackers else self._solver
        return map(ModelRef, iter(listing.models(spread).next, None))

    def solutions(self, t: Any) -> Iterator[Any]:
        """Each value that a term can have, or each list of values for a list of terms."""
        terms = list(t) if isinstance(t, (list, tuple)) else [t]
        search = self._detached()
        while (answer := search.check()) == sat:
            values = [search.model().eval(term, model_completion=True) for term in terms]
            yield values if isinstance(t, (list, tuple)) else values[0]
            search.add(Or([term != value for term, value in zip(terms, values)]))
        if answer == unknown:
            raise Z3Exception(f"there may be more solutions ({search.reason_unknown()})")

    def consequences(
        self, assumptions: Iterable[Operand], variables: Iterable[ExprRef]
    ) -> tuple[CheckSatResult, list[BoolRef]]:
        """The answer, and for each term that has one value only, an implication from the assumptions that force it."""
        assumed = AstVector(map(wrap, formula_terms(assumptions)))
        if (answer := self.check(assumed)) != sat:
            return answer, []
        model = self.model()
        found: list[BoolRef] = []
        for variable in variables:
            value = model.eval(variable, model_completion=True)
            fact = apply("=", variable, value) if not is_bool(value) else variable if value else Not(variable)
            if (answer := self.check(assumed, Not(fact))) == unknown:
                return answer, found
            if answer == unsat:
                reasons = [reason._handle for reason in self.unsat_core() if reason in assumed]
                found.append(Implies(wrap(reasons[0] if len(reasons) == 1 else Term.apply("and", reasons)), fact))
        return sat, found

    def sexpr(self) -> str:
        """The SMT-LIB commands that declare the symbols and state the assertions."""
        return _native.write([*self._solver.assertions(), *self._trackers], [], self._is_horn)

    def to_smt2(self) -> str:
        """An SMT-LIB script that asks whether the assertions are satisfiable."""
        return self.sexpr() + "(check-sat)\n"


def SolverFor(logic: str, ctx: Context | None = None, logFile: None = None) -> Solver:
    """A solver. Under the logic `HORN` its models are invariants; no other logic makes a difference."""
    solver = Solver(ctx=ctx)
    solver.set(logic=logic)
    return solver


def SimpleSolver(ctx: Context | None = None, logFile: None = None) -> Solver:
    """As `Solver`."""
    return Solver(ctx=ctx)


def _checked(solver: Solver, formulas: tuple[Operand, ...], options: dict[str, Any]) -> CheckSatResult:
    is_shown = options.pop("show", False)
    solver.set(**options)
    solver.add(*formulas)
    if is_shown:
        print(solver)
    return solver.check()


def solve_using(s: Solver, *args: Operand, **keywords: Any) -> None:
    """As `solve`, in the solver `s`."""
    answer = _checked(s, args, keywords)
    print(s.model() if answer == sat else "no solution" if answer == unsat else "failed to solve")


def solve(*args: Operand, **keywords: Any) -> None:
    """Prints a model of the formulas, `no solution` or `failed to solve`. The keywords are a solver's options."""
    solve_using(Solver(), *args, **keywords)


def prove(claim: Operand, show: bool = False, **keywords: Any) -> None:
    """Prints `proved`, a counterexample, or `failed to prove`. The keywords are a solver's options.

    >>> A, B = FiniteSets("A B", IntSort())
    >>> prove(SetCard(A | B) + SetCard(A & B) == SetCard(A) + SetCard(B))
    proved
    """
    solver = Solver()
    answer = _checked(solver, (Not(claim),), {"show": show, **keywords})
    print(f"counterexample\n{solver.model()}" if answer == sat else "proved" if answer == unsat else "failed to prove")
