"""What `Solver`, `Optimize` and `Fixedpoint` share: options, answers and counters."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from . import _native, _options
from ._native import Z3Exception
from ._options import Context, as_text, main_ctx, settings

_Result = TypeVar("_Result")


class CheckSatResult:
    """`sat`, `unsat` or `unknown`. `r` is 1, -1 or 0."""

    def __init__(self, r: int) -> None:
        self.r = r

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CheckSatResult) and self.r == other.r

    def __hash__(self) -> int:
        return self.r

    def __repr__(self) -> str:
        return {1: "sat", -1: "unsat"}.get(self.r, "unknown")


sat = CheckSatResult(1)
unsat = CheckSatResult(-1)
unknown = CheckSatResult(0)


class Statistics:
    """Named counters. Iteration gives pairs of a name and a value."""

    def __init__(self, counters: dict[str, float]) -> None:
        self._counters = counters

    def __repr__(self) -> str:
        return "(" + "\n ".join(f":{name.replace(' ', '-')} {value}" for name, value in self) + ")"

    def __len__(self) -> int:
        return len(self._counters)

    def __iter__(self) -> Iterator[tuple[str, float]]:
        return iter(self._counters.items())

    def __getitem__(self, idx: int) -> tuple[str, float]:
        return list(self)[idx]

    def __getattr__(self, name: str) -> float:
        if name.startswith("_") or name.replace("_", " ") not in self._counters:
            raise AttributeError(f"there is no counter {name}")
        return self._counters[name.replace("_", " ")]

    def keys(self) -> list[str]:
        """The names."""
        return list(self._counters)

    def get_key_value(self, key: str) -> float:
        """The value of one counter."""
        if key not in self._counters:
            raise Z3Exception(f"there is no counter {key}")
        return self._counters[key]


class Engine:
    """A native solver with its options."""

    def __init__(self, ctx: Context | None = None) -> None:
        self.ctx = ctx or main_ctx()
        self._solver = _native.Solver()
        self._reason = ""
        self._seconds = 0.0
        self.ctx._solvers.add(self)
        for name, value in {**_options.solving, **self.ctx._options}.items():
            self._set(name, value)

    def _set(self, name: str, value: Any) -> None:
        if name not in ("opt.priority", "logic"):
            self._solver.set(name, as_text(value))

    def set(self, *args: Any, **keys: Any) -> None:
        """Sets options, as `name, value, ...` or as keywords. Those that only tune Z3 have no effect.

        | option | meaning |
        | --- | --- |
        | `timeout`, `rlimit`, `max_memory` | milliseconds or units of work for each query; megabytes for the process |
        | `random_seed`, `threads` | varies the search; races strategies |
        | `mbqi=False` | quantifiers get instances from their patterns alone |
        | `check_unsat=True` | each `unsat` is checked |
        | `"core.minimize", True` | every core is shrunk, however many are asked for |
        """
        for name, value in settings(args, keys):
            self._set(name, value)

    def help(self) -> None:
        """Prints the options."""
        print(Engine.set.__doc__)

    def interrupt(self) -> None:
        """Makes the query that another thread is running answer `unknown`."""
        self._solver.interrupt()

    def _timed(self, query: Callable[[], _Result]) -> _Result:
        start = time.perf_counter()
        try:
            return query()
        finally:
            self._seconds = time.perf_counter() - start

    def _answer(self, word: str) -> CheckSatResult:
        answer = {"sat": sat, "unsat": unsat}.get(word, unknown)
        self._reason = word if answer == unknown else ""
        return answer

    def reason_unknown(self) -> str:
        """Why the last answer was `unknown`: `timeout`, `memout`, `interrupted` or `incomplete`."""
        return self._reason

    def statistics(self) -> Statistics:
        """The counters of the work so far, and the `time` of the last query in seconds."""
        counters = {name.replace("-", " ").replace("_", " "): count for name, count in self._solver.statistics()}
        return Statistics({**counters, "time": round(self._seconds, 3)})
