"""Integers and reals."""

from __future__ import annotations

import functools
import numbers
import operator
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._booleans import BoolRef, If
from ._declarations import Const, Consts, FreshConst, numbered_constants
from ._native import Term, Z3Exception
from ._options import Context, NotSupportedError
from ._printing import decimal
from ._terms import (
    INT,
    REAL,
    Expr,
    ExprRef,
    Operand,
    SortRef,
    alike,
    applies,
    apply,
    has_kind,
    is_operand,
    represents,
    spread,
    wrap,
)

__all__ = [
    "Abs", "ArithRef", "ArithSortRef", "FreshInt", "FreshReal", "Int", "IntNumRef", "IntSort", "IntVal", "IntVector",
    "Ints", "IsInt", "Product", "Q", "RatNumRef", "RatVal", "Real", "RealSort", "RealVal", "RealVector", "Reals", "Sum",
    "ToInt", "ToReal", "is_add", "is_arith", "is_arith_sort", "is_div", "is_ge", "is_gt", "is_idiv", "is_int",
    "is_int_value", "is_is_int", "is_le", "is_lt", "is_mod", "is_mul", "is_rational_value", "is_real", "is_sub",
    "is_to_int", "is_to_real",
]

_MOST_DIGITS = 100_000


def _fraction(value: Any) -> Fraction:
    """The number that a literal spells. A float counts as its shortest decimal, so 0.1 is 1/10."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        parts = [Decimal(part) for part in str(value).split("/")]
        if any(abs(part.adjusted()) > _MOST_DIGITS for part in parts):
            raise Z3Exception(f"a numeral has at most {_MOST_DIGITS} digits")
        return functools.reduce(operator.truediv, map(Fraction, parts))
    except (ValueError, ArithmeticError):
        raise Z3Exception(f"{value!r} is not a number") from None


@represents("Int", "Real")
class ArithSortRef(SortRef):
    """The integers or the reals."""

    def _literal(self, value: Any) -> Term | None:
        if isinstance(value, int):
            return Term.integer(value, self._handle)
        is_number = isinstance(value, (str, Decimal, numbers.Real))
        return Term.fraction(_fraction(value), self._handle) if is_number else None

    def _converted(self, term: Term) -> Term | None:
        if term.kind == "Bool":
            return Term.apply("ite", [term, self._term(1), self._term(0)])
        return Term.integer(term.value()[1], REAL) if term.form == "number" else Term.apply("to_real", [term])

    def is_int(self) -> bool:
        """Whether it is the integers."""
        return self._handle == INT

    def is_real(self) -> bool:
        """Whether it is the reals."""
        return self._handle == REAL

    def is_bool(self) -> bool:
        """False."""
        return False


_INT, _REAL = ArithSortRef(INT), ArithSortRef(REAL)


def operation(name: str, reflected: bool = False) -> Callable[[Any, Operand], Expr]:
    """The method of a binary operator, which applies the built-in symbol `name` to operands of one sort."""

    def method(self: ExprRef, other: Operand) -> Expr:
        own = self._handle
        if type(other) is int:
            pair = [own, Term.integer(other, own.sort)]
        elif isinstance(other, ExprRef) and other._handle.sort == own.sort:
            pair = [own, other._handle]
        elif is_operand(other):
            pair = alike((self, other))
        else:
            return NotImplemented
        if reflected:
            pair.reverse()
        return wrap(Term.apply("div" if name == "/" and pair[0].kind == "Int" else name, pair))

    return method


def _power(base: Operand, exponent: Operand) -> ArithRef:
    value = exponent.py_value() if is_rational_value(exponent) else exponent
    if not isinstance(value, ExprRef) and _fraction(value).denominator == 1:
        return apply("^", base, int(_fraction(value)))
    if not is_int(exponent):
        raise NotSupportedError("a power whose exponent is not a whole number, such as a root, is not supported")
    return apply("^", base, exponent)


@represents("Int", "Real")
class ArithRef(ExprRef):
    """An integer or a real. On integers `/` and `%` are SMT-LIB's `div` and `mod`: the remainder is never negative."""

    __add__, __radd__ = operation("+"), operation("+", True)
    __sub__, __rsub__ = operation("-"), operation("-", True)
    __mul__, __rmul__ = operation("*"), operation("*", True)
    __truediv__, __rtruediv__ = operation("/"), operation("/", True)
    __mod__, __rmod__ = operation("mod"), operation("mod", True)
    __lt__, __le__, __gt__, __ge__ = operation("<"), operation("<="), operation(">"), operation(">=")

    def __pow__(self, other: Operand) -> ArithRef:
        return _power(self, other)

    def __rpow__(self, other: Operand) -> ArithRef:
        return _power(other, self)

    def __neg__(self) -> ArithRef:
        return apply("-", self)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return Abs(self)

    def is_int(self) -> bool:
        """Whether its sort is the integers."""
        return self._handle.kind == "Int"

    def is_real(self) -> bool:
        """Whether its sort is the reals."""
        return self._handle.kind == "Real"


class Numeral(ExprRef):
    """What the numerals of integers and of words share."""

    def as_long(self) -> int:
        """Its value. That of a word has no sign."""
        return int(self._handle.value()[1])

    __int__ = as_long

    def as_string(self) -> str:
        """Its value in decimal."""
        return repr(self)

    def as_binary_string(self) -> str:
        """Its value in binary."""
        return format(self.as_long(), "b")


@represents("Int", form="number")
class IntNumRef(Numeral, ArithRef):
    """An integer numeral."""


@represents("Real", form="number")
class RatNumRef(ArithRef):
    """A rational numeral."""

    def as_fraction(self) -> Fraction:
        """Its value."""
        return Fraction(self._handle.value()[1])

    def __float__(self) -> float:
        return float(self.as_fraction())

    def numerator(self) -> IntNumRef:
        """Its numerator in lowest terms."""
        return IntVal(self.numerator_as_long())

    def denominator(self) -> IntNumRef:
        """Its denominator in lowest terms."""
        return IntVal(self.denominator_as_long())

    def numerator_as_long(self) -> int:
        """The value of its numerator."""
        return self.as_fraction().numerator

    def denominator_as_long(self) -> int:
        """The value of its denominator."""
        return self.as_fraction().denominator

    def is_int_value(self) -> bool:
        """Whether it is whole."""
        return self.denominator_as_long() == 1

    def as_long(self) -> int:
        """Its value, which must be whole."""
        if not self.is_int_value():
            raise Z3Exception(f"{self} is not a whole number")
        return self.numerator_as_long()

    def as_decimal(self, prec: int) -> str:
        """Its digits up to `prec` places, with a `?` if more follow."""
        return decimal(self.as_fraction(), prec)

    def as_string(self) -> str:
        """Its value, such as `1/3`."""
        return str(self.as_fraction())

    def py_value(self) -> float:
        """The nearest float, as in z3py. `to_python` is exact."""
        return float(self)


def IntSort(ctx: Context | None = None) -> ArithSortRef:
    """The integers."""
    return ArithSortRef(INT)


def RealSort(ctx: Context | None = None) -> ArithSortRef:
    """The reals. Models hold rationals only."""
    return ArithSortRef(REAL)


def IntVal(val: int | float | str, ctx: Context | None = None) -> IntNumRef:
    """An integer numeral. A fraction is cut off."""
    return IntNumRef(Term.integer(val if isinstance(val, int) else int(_fraction(val)), INT))


def RealVal(val: int | float | str | Fraction, ctx: Context | None = None) -> RatNumRef:
    """A rational numeral, from a number or from a text such as `"1/3"`."""
    return RatNumRef(Term.fraction(_fraction(val), REAL))


def RatVal(a: int | str, b: int | str, ctx: Context | None = None) -> RatNumRef:
    """The rational numeral `a / b`."""
    if _fraction(b) == 0:
        raise Z3Exception("the denominator of a numeral cannot be zero")
    return RealVal(_fraction(a) / _fraction(b))


def Q(a: int | str, b: int | str, ctx: Context | None = None) -> RatNumRef:
    """The rational numeral `a / b`."""
    return RatVal(a, b)


def Int(name: str | int, ctx: Context | None = None) -> ArithRef:
    """An integer constant."""
    return Const(name, _INT)


def Ints(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """Integer constants, whose names come in a list or between blanks."""
    return Consts(names, _INT)


def IntVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """The integer constants `prefix__0`, `prefix__1` and so on."""
    return numbered_constants(prefix, sz, _INT)


def FreshInt(prefix: str = "x", ctx: Context | None = None) -> ArithRef:
    """An integer constant that equals no other."""
    return FreshConst(_INT, prefix)


def Real(name: str | int, ctx: Context | None = None) -> ArithRef:
    """A real constant."""
    return Const(name, _REAL)


def Reals(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """Real constants, whose names come in a list or between blanks."""
    return Consts(names, _REAL)


def RealVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """The real constants `prefix__0`, `prefix__1` and so on."""
    return numbered_constants(prefix, sz, _REAL)


def FreshReal(prefix: str = "b", ctx: Context | None = None) -> ArithRef:
    """A real constant that equals no other."""
    return FreshConst(_REAL, prefix)


def ToReal(a: Operand) -> ArithRef:
    """An integer as a real."""
    return apply("to_real", _INT.cast(a))


def ToInt(a: Operand) -> ArithRef:
    """A real, rounded down."""
    return apply("to_int", _REAL.cast(a))


def IsInt(a: Operand) -> BoolRef:
    """That a real is whole."""
    return apply("is_int", _REAL.cast(a))


def Abs(arg: Operand) -> Expr:
    """The absolute value of a number, or of a word with a sign."""
    return If(arg > 0, arg, -arg)


def _reduce(name: str, combine: Callable[[Any, Any], Any], neutral: int, args: tuple[Any, ...]) -> Expr:
    parts = spread(args)
    if not any(isinstance(part, ExprRef) for part in parts):
        return functools.reduce(combine, parts, neutral)
    terms = alike(parts)
    if terms[0].kind == "Bool":
        terms = [_INT._term(part) for part in parts]
    if terms[0].kind == "BitVec":
        name = {"+": "bvadd", "*": "bvmul"}[name]
    return wrap(Term.apply(name, terms) if len(terms) > 1 else terms[0])


def Sum(*args: Operand) -> Expr:
    """The sum of numbers, of words, or of formulas as 0 and 1. They may come in one collection."""
    return _reduce("+", operator.add, 0, args)


def Product(*args: Operand) -> Expr:
    """The product of numbers or of words. They may come in one collection."""
    return _reduce("*", operator.mul, 1, args)


def is_arith_sort(s: Any) -> bool:
    """Whether it is the integers or the reals."""
    return isinstance(s, ArithSortRef)


def is_arith(a: Any) -> bool:
    """Whether it is an integer or a real term."""
    return has_kind(a, "Int", "Real")


def is_int(a: Any) -> bool:
    """Whether it is an integer term."""
    return has_kind(a, "Int")


def is_real(a: Any) -> bool:
    """Whether it is a real term."""
    return has_kind(a, "Real")


def is_int_value(a: Any) -> bool:
    """Whether it is an integer numeral."""
    return isinstance(a, IntNumRef)


def is_rational_value(a: Any) -> bool:
    """Whether it is a rational numeral."""
    return isinstance(a, RatNumRef)


def is_sub(a: Any) -> bool:
    """Whether it is a difference."""
    return applies(a, "-") and a.num_args() > 1


def is_add(a: Any) -> bool:
    """Whether it is a sum."""
    return applies(a, "+")


def is_mul(a: Any) -> bool:
    """Whether it is a product."""
    return applies(a, "*")


def is_div(a: Any) -> bool:
    """Whether it is a quotient of reals."""
    return applies(a, "/")


def is_idiv(a: Any) -> bool:
    """Whether it is a quotient of integers."""
    return applies(a, "div")


def is_mod(a: Any) -> bool:
    """Whether it is a remainder."""
    return applies(a, "mod")


def is_le(a: Any) -> bool:
    """Whether it is a `<=`."""
    return applies(a, "<=")


def is_lt(a: Any) -> bool:
    """Whether it is a `<`."""
    return applies(a, "<")


def is_ge(a: Any) -> bool:
    """Whether it is a `>=`."""
    return applies(a, ">=")


def is_gt(a: Any) -> bool:
    """Whether it is a `>`."""
    return applies(a, ">")


def is_is_int(a: Any) -> bool:
    """Whether it is an `IsInt`."""
    return applies(a, "is_int")


def is_to_real(a: Any) -> bool:
    """Whether it is a `ToReal`."""
    return applies(a, "to_real")


def is_to_int(a: Any) -> bool:
    """Whether it is a `ToInt`."""
    return applies(a, "to_int")
