"""Bit-vectors."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Iterable
from typing import Any

from ._arithmetic import ArithRef, IntSort, IntVal, Numeral, operation
from ._booleans import And, BoolRef, Not
from ._declarations import Const, Consts
from ._native import Sort, Term, Z3Exception
from ._options import Context
from ._terms import Expr, ExprRef, Operand, SortRef, alike, apply, apply_alike, has_kind, represents, spread, wrap

__all__ = [
    "UGE",
    "UGT",
    "ULE",
    "ULT",
    "BV2Int",
    "BVAddNoOverflow",
    "BVAddNoUnderflow",
    "BVMulNoOverflow",
    "BVMulNoUnderflow",
    "BVRedAnd",
    "BVRedOr",
    "BVSDivNoOverflow",
    "BVSNegNoOverflow",
    "BVSubNoOverflow",
    "BVSubNoUnderflow",
    "BitVec",
    "BitVecNumRef",
    "BitVecRef",
    "BitVecSort",
    "BitVecSortRef",
    "BitVecVal",
    "BitVecs",
    "BvNand",
    "BvNor",
    "BvXnor",
    "Concat",
    "Extract",
    "Int2BV",
    "LShR",
    "RepeatBitVec",
    "RotateLeft",
    "RotateRight",
    "SRem",
    "SignExt",
    "UDiv",
    "URem",
    "ZeroExt",
    "is_bv",
    "is_bv_sort",
    "is_bv_value",
]


@represents("BitVec")
class BitVecSortRef(SortRef):
    """The words of one width."""

    def _literal(self, value: Any) -> Term | None:
        is_whole = isinstance(value, (str, numbers.Integral)) or (isinstance(value, float) and value.is_integer())
        return Term.integer(IntVal(value).as_long(), self._handle) if is_whole else None

    def size(self) -> int:
        """The width."""
        return self._handle.width


@represents("BitVec")
class BitVecRef(ExprRef):
    """A word. `<`, `/`, `%` and `>>` read it with a sign; `ULT`, `UDiv`, `URem` and `LShR` without."""

    __add__, __radd__ = operation("bvadd"), operation("bvadd", True)
    __sub__, __rsub__ = operation("bvsub"), operation("bvsub", True)
    __mul__, __rmul__ = operation("bvmul"), operation("bvmul", True)
    __truediv__, __rtruediv__ = operation("bvsdiv"), operation("bvsdiv", True)
    __mod__, __rmod__ = operation("bvsmod"), operation("bvsmod", True)
    __and__, __rand__ = operation("bvand"), operation("bvand", True)
    __or__, __ror__ = operation("bvor"), operation("bvor", True)
    __xor__, __rxor__ = operation("bvxor"), operation("bvxor", True)
    __lshift__, __rlshift__ = operation("bvshl"), operation("bvshl", True)
    __rshift__, __rrshift__ = operation("bvashr"), operation("bvashr", True)
    __lt__, __le__, __gt__, __ge__ = operation("bvslt"), operation("bvsle"), operation("bvsgt"), operation("bvsge")

    def __neg__(self) -> BitVecRef:
        return apply("bvneg", self)

    def __pos__(self) -> BitVecRef:
        return self

    def __invert__(self) -> BitVecRef:
        return apply("bvnot", self)

    def size(self) -> int:
        """Its width."""
        return self._handle.sort.width


@represents("BitVec", form="number")
class BitVecNumRef(Numeral, BitVecRef):
    """A literal word."""

    def as_signed_long(self) -> int:
        """Its value in two's complement."""
        value = self.as_long()
        return value - (1 << self.size()) if value >> (self.size() - 1) else value


def _index(value: Any) -> int:
    """A width or a position."""
    if not isinstance(value, numbers.Integral) or not 0 <= operator.index(value) < 2**32:
        raise Z3Exception(f"a width or a position must be a natural number that Python knows, not {value!r}")
    return operator.index(value)


def BitVecSort(sz: int, ctx: Context | None = None) -> BitVecSortRef:
    """The words of 1 to 16,384 bits."""
    return BitVecSortRef(Sort.words(_index(sz)))


def _sort(bv: int | BitVecSortRef) -> BitVecSortRef:
    return bv if isinstance(bv, BitVecSortRef) else BitVecSort(bv)


def BitVecVal(val: int | str, bv: int | BitVecSortRef, ctx: Context | None = None) -> BitVecNumRef:
    """The word of this width or sort with the lowest bits of `val`."""
    return _sort(bv).cast(val)


def BitVec(name: str | int, bv: int | BitVecSortRef, ctx: Context | None = None) -> BitVecRef:
    """A constant word of this width or sort."""
    return Const(name, _sort(bv))


def BitVecs(names: str | Iterable[str], bv: int | BitVecSortRef, ctx: Context | None = None) -> list[BitVecRef]:
    """Constant words, whose names come in a list or between blanks."""
    return Consts(names, _sort(bv))


def Concat(*args: Operand) -> Expr:
    """Words, the highest first, or sequences, joined into one."""
    parts = spread(args)
    if len(parts) == 1:
        return parts[0]
    return apply("concat", *parts) if any(map(is_bv, parts)) else apply_alike("seq.++", *parts)


def Extract(high: Operand, low: Operand, a: Operand) -> Expr:
    """The bits `high` down to `low` of the word `a`; or of the sequence `high`, `a` items from the index `low` on."""
    if isinstance(high, str) or has_kind(high, "Seq"):
        return apply("seq.extract", high, low, a)
    return apply(f"(_ extract {_index(high)} {_index(low)})", a)


def ZeroExt(n: int, a: BitVecRef) -> BitVecRef:
    """The word with `n` zeros before it."""
    return apply(f"(_ zero_extend {_index(n)})", a)


def SignExt(n: int, a: BitVecRef) -> BitVecRef:
    """The word with `n` copies of its highest bit before it."""
    return apply(f"(_ sign_extend {_index(n)})", a)


def RepeatBitVec(n: int, a: BitVecRef) -> BitVecRef:
    """`n` copies of the word, joined."""
    return apply(f"(_ repeat {_index(n)})", a)


def BV2Int(a: BitVecRef, is_signed: bool = False) -> ArithRef:
    """The value of a word."""
    return apply("sbv_to_int" if is_signed else "ubv_to_int", a)


def Int2BV(a: Operand, num_bits: int) -> BitVecRef:
    """The word with the lowest bits of an integer."""
    return apply(f"(_ int_to_bv {_index(num_bits)})", IntSort().cast(a))


def BVRedAnd(a: BitVecRef) -> BitVecRef:
    """One bit, which is set if all are."""
    return apply("bvredand", a)


def BVRedOr(a: BitVecRef) -> BitVecRef:
    """One bit, which is set if any is."""
    return apply("bvredor", a)


def ULT(a: Operand, b: Operand) -> BoolRef:
    """That `a < b`, without signs."""
    return apply_alike("bvult", a, b)


def ULE(a: Operand, b: Operand) -> BoolRef:
    """That `a <= b`, without signs."""
    return apply_alike("bvule", a, b)


def UGT(a: Operand, b: Operand) -> BoolRef:
    """That `a > b`, without signs."""
    return apply_alike("bvugt", a, b)


def UGE(a: Operand, b: Operand) -> BoolRef:
    """That `a >= b`, without signs."""
    return apply_alike("bvuge", a, b)


def UDiv(a: Operand, b: Operand) -> BitVecRef:
    """The quotient without signs. It is all ones if `b` is zero."""
    return apply_alike("bvudiv", a, b)


def URem(a: Operand, b: Operand) -> BitVecRef:
    """The remainder without signs. It is `a` if `b` is zero."""
    return apply_alike("bvurem", a, b)


def SRem(a: Operand, b: Operand) -> BitVecRef:
    """The remainder with the sign of `a`."""
    return apply_alike("bvsrem", a, b)


def LShR(a: Operand, b: Operand) -> BitVecRef:
    """`a` shifted right by `b` places, with zeros shifted in."""
    return apply_alike("bvlshr", a, b)


def RotateLeft(a: Operand, b: Operand) -> BitVecRef:
    """`a` rotated left by `b` places."""
    return apply_alike("ext_rotate_left", a, b)


def RotateRight(a: Operand, b: Operand) -> BitVecRef:
    """`a` rotated right by `b` places."""
    return apply_alike("ext_rotate_right", a, b)


def BvNand(a: Operand, b: Operand) -> BitVecRef:
    """`~(a & b)`."""
    return apply_alike("bvnand", a, b)


def BvNor(a: Operand, b: Operand) -> BitVecRef:
    """`~(a | b)`."""
    return apply_alike("bvnor", a, b)


def BvXnor(a: Operand, b: Operand) -> BitVecRef:
    """`~(a ^ b)`."""
    return apply_alike("bvxnor", a, b)


def _is_negative(a: Operand, b: Operand) -> BoolRef:
    """That `a` is negative. If it is a Python integer, `b` gives its width."""
    return wrap(alike((a, b))[0]) < 0


def BVAddNoOverflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """That `a + b` does not pass the greatest value."""
    if not signed:
        return Not(apply_alike("bvuaddo", a, b))
    return Not(And(apply_alike("bvsaddo", a, b), Not(_is_negative(a, b))))


def BVAddNoUnderflow(a: Operand, b: Operand) -> BoolRef:
    """That `a + b`, with signs, does not pass the least value."""
    return Not(And(apply_alike("bvsaddo", a, b), _is_negative(a, b)))


def BVSubNoOverflow(a: Operand, b: Operand) -> BoolRef:
    """That `a - b`, with signs, does not pass the greatest value."""
    return Not(And(apply_alike("bvssubo", a, b), Not(_is_negative(a, b))))


def BVSubNoUnderflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """That `a - b` does not pass the least value."""
    return Not(And(apply_alike("bvssubo", a, b), _is_negative(a, b))) if signed else ULE(b, a)


def BVMulNoOverflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """That `a * b` does not pass the greatest value."""
    return apply_alike("bvsmul_noovfl" if signed else "bvumul_noovfl", a, b)


def BVMulNoUnderflow(a: Operand, b: Operand) -> BoolRef:
    """That `a * b`, with signs, does not pass the least value."""
    return apply_alike("bvsmul_noudfl", a, b)


def BVSDivNoOverflow(a: Operand, b: Operand) -> BoolRef:
    """That `a / b` is not the least value divided by -1."""
    return Not(apply_alike("bvsdivo", a, b))


def BVSNegNoOverflow(a: BitVecRef) -> BoolRef:
    """That `a` is not the least value."""
    return Not(apply("bvnego", a))


def is_bv_sort(s: Any) -> bool:
    """Whether it is a sort of words."""
    return isinstance(s, BitVecSortRef)


def is_bv(a: Any) -> bool:
    """Whether it is a word."""
    return has_kind(a, "BitVec")


def is_bv_value(a: Any) -> bool:
    """Whether it is a literal word."""
    return isinstance(a, BitVecNumRef)
