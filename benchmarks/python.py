"""Times ordinary jobs of a z3py program: python benchmarks/python.py qasolve z3"""

import importlib
import sys
import time
from typing import Any


def arithmetic_terms(api: Any) -> None:
    """100,000 terms: 25,000 constants, and three operators on each."""
    xs = [api.Int(f"x{i}") for i in range(25_000)]
    api.And([xs[i] + i * xs[i - 1] <= 7 for i in range(25_000)])


def boolean_terms(api: Any) -> None:
    """As many, with connectives."""
    ps = [api.Bool(f"p{i}") for i in range(25_000)]
    api.And([api.Or(api.And(ps[i], api.Not(ps[i - 1])), ps[i - 2]) for i in range(25_000)])


def block(api: Any, unknowns: list[Any], constraints: list[Any]) -> None:
    """1,000 checks, each with a clause that blocks the last model."""
    solver = api.Solver()
    solver.add(constraints)
    for _ in range(1000):
        assert solver.check() == api.sat
        model = solver.model()
        solver.add(api.Or([it != model.eval(it, model_completion=True) for it in unknowns]))


def blocking_in_a_box(api: Any) -> None:
    x, y, z = api.Ints("x y z")
    block(api, [x, y, z], [x + y <= z + 20, *(api.And(0 <= it, it < 20) for it in (x, y, z))])


def blocking_without_bounds(api: Any) -> None:
    x, y = api.Ints("x y")
    block(api, [x, y], [x > 0, y > x])


def blocking_booleans(api: Any) -> None:
    ps = api.BoolVector("p", 14)
    block(api, ps, [api.Or(ps[i], ps[i - 1], api.Not(ps[i - 3])) for i in range(14)])


def blocking_words(api: Any) -> None:
    a, b = api.BitVecs("a b", 16)
    block(api, [a, b], [api.ULT(a, b), a & 3 == 1])


def blocking_queens(api: Any) -> None:
    rows = api.IntVector("row", 11)
    apart = [api.And(rows[i] - rows[j] != i - j, rows[i] - rows[j] != j - i) for i in range(11) for j in range(i)]
    block(api, rows, [api.Distinct(rows), *apart, *(api.And(0 <= row, row < 11) for row in rows)])


def fresh_solvers(api: Any) -> None:
    """2,000 solvers, with one small query each."""
    x, y = api.Ints("x y")
    for total in range(2000):
        solver = api.Solver()
        solver.add(x >= 0, y >= x, x + y == total)
        assert solver.check() == api.sat


def simplifications(api: Any) -> None:
    """10,000 calls of `simplify` on a short sum of words."""
    x = api.BitVec("x", 32)
    for step in range(10_000):
        api.simplify(x + step + api.BitVecVal(step, 32) * 3)


def seconds(job: Any, api: Any) -> float:
    """The median of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        job(api)
        times.append(time.process_time() - start)
    return sorted(times)[1]


if __name__ == "__main__":
    modules = [importlib.import_module(name) for name in sys.argv[1:]]
    for job in (arithmetic_terms, boolean_terms, blocking_in_a_box, blocking_without_bounds, blocking_booleans,
                blocking_words, blocking_queens, fresh_solvers, simplifications):
        print(f"{job.__name__:24}", *(f"{seconds(job, module):6.2f}" for module in modules), flush=True)
