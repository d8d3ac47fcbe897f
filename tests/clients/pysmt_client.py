"""Drives the binary that QASOLVE names through pySMT's generic wrapper."""

import os
import unittest
from fractions import Fraction

from pysmt import logics  # type: ignore[import-untyped,import-not-found,unused-ignore]
from pysmt import shortcuts as smt
from pysmt import typing as sorts

LOGICS = [logics.QF_UFLIRA, logics.QF_AUFLIA, logics.LIA]
smt.get_env().factory.add_generic_solver(
    "qasolve", [os.environ["QASOLVE"], "--pysmt"], LOGICS
)
X, Y = smt.Symbol("x", sorts.INT), smt.Symbol("a name with blanks", sorts.INT)


class Client(unittest.TestCase):
    def test_values_follow_push_and_pop(self) -> None:
        ratio = smt.Symbol("ratio", sorts.REAL)
        with smt.Solver("qasolve", logic=logics.QF_UFLIRA) as solver:
            solver.add_assertion(smt.Equals(smt.Plus(X, Y), smt.Int(4)))
            solver.add_assertion(
                smt.Equals(smt.Times(smt.Real(3), ratio), smt.Real(-1))
            )
            for value in (7, -2):
                solver.push()
                solver.add_assertion(smt.Equals(X, smt.Int(value)))
                self.assertTrue(solver.solve())
                self.assertEqual(solver.get_py_value(Y), 4 - value)
                self.assertEqual(solver.get_py_value(ratio), Fraction(-1, 3))
                solver.add_assertion(smt.Equals(X, Y))
                self.assertFalse(solver.solve())
                solver.pop()
            self.assertTrue(solver.solve())

    def test_an_array_value_is_read(self) -> None:
        array = smt.Symbol("array", sorts.ArrayType(sorts.INT, sorts.INT))
        first, second = smt.Select(array, smt.Int(1)), smt.Select(array, smt.Int(2))
        formula = smt.And(smt.Equals(first, smt.Int(-5)), smt.LT(first, second))
        with smt.Solver("qasolve", logic=logics.QF_AUFLIA) as solver:
            solver.add_assertion(formula)
            self.assertTrue(solver.solve())
            self.assertTrue(solver.get_model().get_py_value(formula))

    def test_a_quantified_formula_is_refuted(self) -> None:
        with smt.Solver("qasolve", logic=logics.LIA) as solver:
            solver.add_assertion(smt.ForAll([Y], smt.LT(Y, X)))
            self.assertFalse(solver.solve())


if __name__ == "__main__":
    unittest.main(warnings="ignore")  # pySMT never waits for the process.
