from pathlib import Path

from qasolve import *

ROOT = Path(__file__).resolve().parents[2]


def answer(*formulas):
    solver = Solver()
    solver.add(*formulas)
    return solver.check()


def is_valid(formula):
    return answer(Not(formula)) == unsat


def model_of(*formulas):
    solver = Solver()
    solver.add(*formulas)
    assert solver.check() == sat
    return solver.model()


def endless_solver(ctx=None):
    """One whose query runs until it is stopped: it must factor a prime of 127 bits."""
    a, b = BitVecs("a b", 128)
    solver = Solver(ctx=ctx)
    solver.add(ZeroExt(128, a) * ZeroExt(128, b) == 2**127 - 1, UGT(a, 1), UGT(b, 1))
    return solver
