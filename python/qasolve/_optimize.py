"""Best models."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from . import _native
from ._arithmetic import Int, IntVal, Real, RealVal, Sum
from ._booleans import If, Or, formula_terms
from ._native import Term, Z3Exception
from ._options import Context
from ._queries import CheckSatResult, sat, unknown, unsat
from ._scripts import Aim, Script
from ._solvers import Stack
from ._terms import Expr, ExprRef, Operand, as_term, wrap
from ._vectors import AstVector
from ._words import BV2Int

__all__ = ["Optimize", "OptimizeObjective"]

# The options that choose among Z3's methods.
_TUNING = ("maxsat_engine", "optsmt_engine", "enable_", "elim_", "maxres.", "maxlex.", "pb.", "rc2.", "incremental")


class _Finding(NamedTuple):
    """What is known of an optimum."""

    # "reached", "approached", "unbounded" or "open".
    state: str
    found: Fraction | None
    bound: Fraction | None


class OptimizeObjective:
    """An objective of an `Optimize`, or a group of its soft constraints."""

    def __init__(self, opt: Optimize, value: int, is_max: bool) -> None:
        self._owner = opt
        self._position = value
        self._maximizes = is_max

    def __repr__(self) -> str:
        return f"objective {self._position}"

    def _values(self, is_upper: bool) -> tuple[Fraction | int, ...]:
        """One end of the interval in which the optimum lies, as multiples of infinity, of one and of epsilon."""
        findings = self._owner._findings
        state, found, bound = findings[self._position] if self._position < len(findings) else ("open", None, None)
        direction = 1 if self._maximizes else -1
        end = bound if is_upper == self._maximizes else found
        if end is None:
            return direction if state == "unbounded" else 1 if is_upper else -1, Fraction(0), 0
        return 0, end, -direction if state == "approached" else 0

    def _term(self, is_upper: bool) -> Expr:
        infinity, number, epsilon = self._values(is_upper)
        if infinity:
            return Int("oo") if infinity > 0 else -1 * Int("oo")
        if epsilon:
            return RealVal(number) + (Real("epsilon") if epsilon > 0 else -1 * Real("epsilon"))
        return _numeral(number)

    def lower(self) -> Expr:
        """A lower bound on the optimum. It may hold the constants `oo` and `epsilon`."""
        return self._term(False)

    def upper(self) -> Expr:
        """An upper bound on the optimum. It may hold the constants `oo` and `epsilon`."""
        return self._term(True)

    def lower_values(self) -> AstVector:
        """The lower bound, as multiples of infinity, of one and of epsilon."""
        return AstVector(map(_numeral, self._values(False)))

    def upper_values(self) -> AstVector:
        """The upper bound, as multiples of infinity, of one and of epsilon."""
        return AstVector(map(_numeral, self._values(True)))

    def value(self) -> Expr:
        """The optimum. After `unknown`, the value in the best model so far."""
        findings = self._owner._findings[self._position :]
        if not findings:
            raise Z3Exception("there is no optimum: no check has had this objective")
        if findings[0].state == "open" and not self._owner.reason_unknown():
            raise Z3Exception("there is no optimum: the answer is unsat, or an earlier objective has no best model")
        return self._term(not self._maximizes)


def _numeral(value: Fraction | int) -> Expr:
    return IntVal(value.numerator) if value.denominator == 1 else RealVal(value)


class Optimize(Stack):
    """A solver whose models are best ones. The option `priority` is `lex`, `box` or `pareto`.

    >>> S, o = FiniteSet("S", IntSort()), Optimize()
    >>> o.add(Or(In(1, S), In(2, S)), Or(In(2, S), In(3, S)))
    >>> size = o.minimize(SetCard(S))
    >>> o.check(), size.value(), o.model()
    (sat, 1, [S = {2}])
    """

    def __init__(self, optimize: None = None, ctx: Context | None = None) -> None:
        self._priority = "lex"
        self._aims: list[Aim] = []
        # How many aims there were when each scope began.
        self._aim_scopes: list[int] = []
        # For each objective, its group if it is one of soft constraints.
        self._groups: list[str | None] = []
        self._findings: list[_Finding] = []
        # The optima of the queries in a row that had the same assumptions, with nothing changed between them.
        self._series: list[list[_Finding]] = []
        self._series_assumptions: list[Term] = []
        self._on_model: Any = None
        super().__init__(ctx)

    def __repr__(self) -> str:
        return self.sexpr()

    def _set(self, name: str, value: Any) -> None:
        name = name.removeprefix("opt.")
        if name == "priority":
            if value not in ("lex", "box", "pareto"):
                raise Z3Exception(f"the priority is lex, box or pareto, not {value}")
            self._priority, self._series = value, []
        elif not name.startswith(_TUNING):
            super()._set(name, value)

    def _assert(self, formulas: Any) -> None:
        self._series = []
        super()._assert(formulas)

    def _take_in(self, script: Script) -> None:
        super()._take_in(script)
        for aim in script.aims:
            self._aim_at(aim)

    def push(self) -> None:
        """Opens a scope."""
        super().push()
        self._aim_scopes.append(len(self._aims))

    def pop(self, num: int = 1) -> None:
        """Drops the innermost `num` scopes with their assertions and objectives."""
        super().pop(num)
        for _ in range(num):
            del self._aims[self._aim_scopes.pop() :]
        self._groups = [group for group, _ in self._gathered()]
        self._series = []

    def _aim_at(self, aim: Aim) -> OptimizeObjective:
        term, maximizes, soft = aim
        if soft is None and term.kind not in ("Int", "Real", "BitVec"):
            raise Z3Exception(f"an objective must be a number or a bit-vector, but {wrap(term)} is neither")
        self._aims.append(aim)
        self._series = []
        group = soft[1] if soft else None
        if group is None or group not in self._groups:
            del self._findings[len(self._groups) :]
            self._groups.append(group)
        return OptimizeObjective(self, len(self._groups) - 1 if group is None else self._groups.index(group), maximizes)

    def minimize(self, arg: Operand) -> OptimizeObjective:
        """Adds a number, or a word without its sign, that is to be small."""
        return self._aim_at((as_term(arg), False, None))

    def maximize(self, arg: Operand) -> OptimizeObjective:
        """Adds a number, or a word without its sign, that is to be large."""
        return self._aim_at((as_term(arg), True, None))

    def add_soft(self, arg: Operand, weight: Any = "1", id: Any = None) -> Any:
        """Adds a formula whose failure costs `weight`, or a list of them. Those with one `id` are one objective."""
        soft = (RealVal(weight).as_fraction(), "" if id is None else str(id))
        handles = [self._aim_at((formula, False, soft)) for formula in formula_terms([arg])]
        return handles[0] if isinstance(arg, (ExprRef, bool)) else handles

    def _gathered(self) -> list[tuple[str | None, list[Aim]]]:
        """The aims of each objective, with its group if they are soft."""
        objectives: dict[object, tuple[str | None, list[Aim]]] = {}
        for position, aim in enumerate(self._aims):
            group = aim[2][1] if aim[2] else None
            objectives.setdefault(position if group is None else group, (group, []))[1].append(aim)
        return list(objectives.values())

    def _objectives(self) -> list[tuple[Term, bool]]:
        """Each objective as a number, and whether it is to be large."""
        objectives = []
        for group, aims in self._gathered():
            term, maximizes, _ = aims[0]
            if group is not None:
                term = Sum([If(wrap(formula), 0, _numeral(soft[0])) for formula, _, soft in aims if soft])._handle
            objectives.append((BV2Int(wrap(term))._handle if term.kind == "BitVec" else term, maximizes))
        return objectives

    def objectives(self) -> AstVector:
        """Each objective as a term that is to be small."""
        return AstVector(-wrap(term) if maximizes else wrap(term) for term, maximizes in self._objectives())

    def check(self, *assumptions: Operand) -> CheckSatResult:
        """Finds a best model. After `unknown`, `model` gives the best so far, if there is one.

        Under `box` and `pareto`, each further call gives the best model of the next objective, or another point of
        the front. `unsat` then says that there are no more.
        """
        assumed, objectives = self._assumed(assumptions), self._objectives()
        series = self._series if assumed == self._series_assumptions else []
        self._series, self._series_assumptions = [], list(assumed)
        if self._priority == "box" and len(series) == len(objectives) > 1:
            return unsat
        if self._priority == "pareto":
            assumed += [_escape(objectives, point) for point in series]
        shown = len(series) if self._priority == "box" and len(objectives) > 1 else None
        word, findings = self._timed(lambda: self._solver.optimize(assumed, objectives, shown))
        self._findings = [_Finding(*finding) for finding in findings]
        is_point = all(finding.state == "reached" for finding in self._findings)
        answer = self._answer("incomplete" if word == "sat" and self._priority == "pareto" and not is_point else word)
        if answer == unknown:
            self._series = series
        elif answer == sat and self._priority != "lex" and objectives:
            self._series = [*series, self._findings]
        if answer == sat and self._on_model:
            self._on_model(self.model())
        return answer

    def lower(self, obj: OptimizeObjective) -> Expr:
        """A lower bound on an optimum."""
        return obj.lower()

    def upper(self, obj: OptimizeObjective) -> Expr:
        """An upper bound on an optimum."""
        return obj.upper()

    def lower_values(self, obj: OptimizeObjective) -> AstVector:
        """A lower bound on an optimum, as multiples of infinity, of one and of epsilon."""
        return obj.lower_values()

    def upper_values(self, obj: OptimizeObjective) -> AstVector:
        """An upper bound on an optimum, as multiples of infinity, of one and of epsilon."""
        return obj.upper_values()

    def set_on_model(self, on_model: Any) -> None:
        """Has `on_model` called with the best model of each query. Z3 also calls it with those on the way."""
        self._on_model = on_model

    def sexpr(self) -> str:
        """An SMT-LIB script with the assertions and the objectives."""
        return _native.write([*self._solver.assertions(), *self._trackers], self._aims, False) + "(check-sat)\n"


def _escape(objectives: list[tuple[Term, bool]], point: list[_Finding]) -> Term:
    """That some objective is better than at `point`. The best such model in their order is on the Pareto front."""
    pairs = [(wrap(term), maximizes, _numeral(it.found or 0)) for (term, maximizes), it in zip(objectives, point)]
    return Or([term > value if maximizes else term < value for term, maximizes, value in pairs])._handle
