"""Building, printing and taking apart terms."""

import copy
import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest
import qasolve
from qasolve import *
from support import answer, is_valid, model_of

x, y = Ints("x y")
r = Real("r")
p, q = Bools("p q")
b, c = BitVecs("b c", 4)
a = Array("a", IntSort(), IntSort())
f = Function("f", IntSort(), IntSort())
S, T = FiniteSets("S T", IntSort())
w = String("w")


@pytest.mark.parametrize(
    "term, text",
    [
        (x + 2 * y >= 7, "x + 2*y >= 7"),
        (x - (y - 1), "x - (y - 1)"),
        (-(x + y) % 3, "-(x + y)%3"),
        ((x**2) ** 3, "(x**2)**3"),
        (x + 0.5, "ToReal(x) + 1/2"),
        (r / Q(1, 3) + "2/3", "r/(1/3) + 2/3"),
        (p + q, "If(p, 1, 0) + If(q, 1, 0)"),
        ((x == y) == p, "(x == y) == p"),
        (~p & q, "And(Not(p), q)"),
        (b + 1 & c | ~b, "b + 1 & c | ~b"),
        (ULT(Extract(1, 0, b), -1), "ULT(Extract(1, 0, b), 3)"),
        (Store(a, 1, 2)[x], "Store(a, 1, 2)[x]"),
        (ForAll([x, y], Exists(r, r > x + y)), "ForAll([x, y], Exists(r, r > ToReal(x + y)))"),
        (S | {2, 1} == T, "SetUnion(S, {1, 2}) == T"),
        (SetSum(lambda n: n * n, S), "SetSum(Lambda(n, n*n), S)"),
        (PbLe([(p, 2), (q, 3)], 4), "PbLe([(p, 2), (q, 3)], 4)"),
        (w + 'é"', 'Concat(w, "é\\"")'),
    ],
)
def test_a_term_prints_as_python(term, text):
    assert str(term) == text


def test_long_and_deep_terms_are_cut_short():
    deep = x
    for _ in range(100):
        deep = f(deep) * f(deep) + deep
    assert "..." in str(deep) and len(str(deep).splitlines()) <= 201
    set_option(max_args=3)
    assert str(Sum(IntVector("v", 9))) == "v__0 + v__1 + v__2 + ..."
    assert str(IntVal("1" + "0" * 5000)) == "1" + "0" * 5000


@pytest.mark.parametrize(
    "build, cause",
    [
        (lambda: x + b, "sort"),
        (lambda: And(p, x), "expected a term of sort Bool"),
        (lambda: f(p == q, 1), "arity 1"),
        (lambda: f(r), "expected a term of sort Int"),
        (lambda: x % r, "must have sort Int"),
        (lambda: b + BitVec("d", 5), "sort"),
        (lambda: Extract(9, 0, b), "extract"),
        (lambda: BitVecSort(0), "1 to 16384"),
        (lambda: x[0] if hasattr(x, "__getitem__") else Select(x, 0), "expected an array"),
        (lambda: In("one", S), "not a number"),
        (lambda: ForAll(x + 1, p), "only a constant"),
        (lambda: Const("k", int), "expected a sort"),
        (lambda: Apply("set.cardd", S), "did you mean set.card"),
        (lambda: Apply("+ 1) (assert false", x), "not the name of an operator"),
        (lambda: SetCard(set()), "empty collection"),
        (lambda: x > 0 and y > 0, "no truth value"),
        (lambda: x in S, "use In"),
        (lambda: Solver().add(Var(0, BoolSort())), "nothing binds"),
        (lambda: RealVal(float("nan")), "not a number"),
        (lambda: RealVal("1e999999999"), "at most 100000 digits"),
        (lambda: substitute(x, (x, p)), "a replacement must have sort Int"),
        (lambda: EnumSort("E", ["a", "a"]), "two constructors are named a"),
        (lambda: StringVal("\U00030000"), "no character"),
    ],
)
def test_a_misfit_raises_an_error_that_names_the_cause(build, cause):
    with pytest.raises(Z3Exception, match=cause):
        build()


@pytest.mark.parametrize(
    "use, name",
    [
        (lambda: FP("v", Float32()), "Float32.*floating-point"),
        (lambda: Tactic("simplify"), "Tactic"),
        (lambda: InRe(w, None), "regular expressions"),
        (lambda: r**0.5, "whole number"),
        (lambda: Solver().proof(), "Solver.proof"),
        (lambda: type("Mine", (UserPropagateBase,), {})(), "UserPropagateBase"),
    ],
)
def test_what_we_lack_is_named(use, name):
    with pytest.raises(NotSupportedError, match=name):
        use()


def test_terms_are_keys_and_can_be_taken_apart():
    term = If(p, x + 1, f(y))
    assert {x + 1: "found"}[Int("x") + 1] == "found" and not eq(x, Real("x"))
    assert [child.decl().kind() for child in term.children()] == [Z3_OP_UNINTERPRETED, Z3_OP_ADD, Z3_OP_UNINTERPRETED]
    assert term.decl()(q, y, x).eq(If(q, y, x)) and And(p, q).decl()([q, p, q]).eq(And(q, p, q))
    assert term.arg(1).arg(1).decl()().eq(IntVal(1)) and copy.deepcopy(term).get_id() == term.get_id()
    assert (x == None) is False
    assert z3util.get_vars(term) == [p, x, y]


def test_a_substitution_captures_no_variable():
    below = ForAll(x, x >= y, patterns=[f(x)])
    assert below.body().eq(Var(0, IntSort()) >= y) and below.pattern(0).children()[0].eq(f(Var(0, IntSort())))
    assert answer(substitute(ForAll(x, x == y), (y, x))) == unsat
    assert substitute(Exists(x, x > y), (y, x)).sexpr() == "(exists ((x!1 Int)) (> x!1 x))"
    assert substitute(x - y, (x, y), (y, x)).eq(y - x)
    assert substitute_vars(ForAll([x, y], x < y).body(), 1, 2).eq(IntVal(2) < IntVal(1))
    assert substitute_funs(ForAll(y, f(y) > f(x)), (f, Var(0, IntSort()) + 1)).eq(ForAll(y, y + 1 > x + 1))
    assert not FreshInt().eq(FreshInt())


def random_pair(rng, sort, depth):
    """A term, and the Python function that gives its value. Division by zero is left out."""
    if depth == 0 or rng.random() < 0.1:
        name = rng.choice({"Int": "xy", "Bool": "pq", "Word": "bc", "Set": "ST"}[sort])
        k = rng.randrange(-3, 4)
        literals = {
            "Int": (IntVal(k), k),
            "Bool": (BoolVal(k > 0), k > 0),
            "Word": (BitVecVal(k, 4), k % 16),
            "Set": (SetRange(k, 2), frozenset(range(k, 3))),
        }
        term, value = literals[sort]
        return (term, lambda _: value) if rng.random() < 0.4 else (globals()[name], lambda values: values[name])
    same = {
        "Int": ["u + v", "u - v", "u * v", "-u + v"],
        "Word": ["u + v", "u - v", "u * v", "u & v", "u ^ ~v"],
        "Set": ["u | v", "u & v", "u - v", "u ^ v"],
        "Bool": ["u & v", "u | v", "u ^ v", "u == v"],
    }
    rules = [(sort, sort, text, text) for text in same[sort]] + {
        "Int": [
            ("Int", "Int", "u / 3 + v % 2", "u // 3 + v % 2"),
            ("Set", "Word", "SetCard(u) + BV2Int(v)", "len(u) + v"),
            ("Bool", "Int", "If(u, v, 1)", "v if u else 1"),
            ("Set", "Int", "SetSum(lambda n: n + v, u)", "sum(n + v for n in u)"),
            ("Int", "Int", "Store(K(IntSort(), 0), u, v)[1]", "v if u == 1 else 0"),
        ],
        "Bool": [(kind, kind, text, text) for kind in ("Int", "Set") for text in ("u < v", "u >= v", "u != v")]
        + [
            ("Word", "Word", "ULT(u, v)", "u < v"),
            ("Word", "Word", "u == v", "u == v"),
            ("Int", "Set", "In(u, v)", "u in v"),
        ],
        "Word": [("Int", "Word", "Int2BV(u, 4) + v", "u + v")],
        "Set": [("Int", "Set", "SetFilter(lambda n: n > u, v)", "frozenset(n for n in v if n > u)")],
    }[sort]
    left, right, symbolic, concrete = rng.choice(rules)
    (u, of_u), (v, of_v) = random_pair(rng, left, depth - 1), random_pair(rng, right, depth - 1)

    def value(values):
        result = eval(concrete, {"u": of_u(values), "v": of_v(values)})
        return result % 16 if sort == "Word" else result

    return eval(symbolic, {**vars(qasolve), "u": u, "v": v}), value


@pytest.mark.parametrize("seed", range(300))
def test_a_term_means_what_python_does_however_it_is_evaluated(seed):
    rng = random.Random(seed)
    term, value = random_pair(rng, rng.choice(["Int", "Bool", "Word", "Set"]), 4)
    values = {name: rng.randrange(-2, 3) for name in "xy"} | {name: rng.random() < 0.5 for name in "pq"}
    values |= {name: rng.randrange(16) for name in "bc"} | {name: frozenset(rng.sample(range(4), 2)) for name in "ST"}
    pairs = [(globals()[name], it) for name, it in values.items()]
    model = model_of([constant == it for constant, it in pairs])
    partial = model_of([constant == it for constant, it in pairs[::2]]).eval(term)
    reread = parse_smt2_string(
        f"(assert (= {term.sexpr()} {term.sexpr()}))", decls={name: globals()[name] for name in values}
    )
    for form in term, simplify(term), partial, reread[0].arg(0):
        assert model.eval(form).to_python() == value(values)
    assert simplify(substitute(term, pairs)).to_python() == value(values)


def test_simplify_leaves_open_what_a_model_may_choose():
    one, Color = IntVal(1), DeclareSort("Color")
    u, v = Consts("u v", Color)
    for term in one / 0, SetChoose(SetRange(1, 0)), Nth([1], 5), SetSum(lambda n: n / 0, SetRange(1, 10**9)):
        assert not is_int_value(simplify(term))
    assert is_quantifier(simplify(ForAll([u, v], u == v)))
    assert str(simplify(And(True, b + 0 == c, Lambda(x, x + 1)[y] > y))) in ("b == c", "c == b")


def test_the_tests_for_overflow_agree_with_integers():
    for i, j in itertools.product(range(-4, 4), repeat=2):
        u, v, m, n = BitVecVal(i, 3), BitVecVal(j, 3), i % 8, j % 8
        for formula, truth in [
            (BVAddNoOverflow(u, v, False), m + n < 8),
            (BVAddNoOverflow(i, v, True), i + j < 4),
            (BVAddNoUnderflow(u, v), i + j >= -4),
            (BVSubNoOverflow(u, v), i - j < 4),
            (BVSubNoUnderflow(u, v, False), m >= n),
            (BVSubNoUnderflow(u, v, True), i - j >= -4),
            (BVMulNoOverflow(u, v, False), m * n < 8),
            (BVMulNoOverflow(u, v, True), i * j < 4),
            (BVMulNoUnderflow(u, v), i * j >= -4),
            (BVSDivNoOverflow(u, v), (i, j) != (-4, -1)),
            (BVSNegNoOverflow(u), i != -4),
            (u.as_signed_long() == BV2Int(u, True), True),
        ]:
            assert simplify(formula).to_python() is truth, formula


def test_counts_of_formulas_take_any_weights():
    assert is_valid(PbGe([(p, -2), (q, 1)], 0) == Not(p))
    assert is_valid(PbEq([], 0)) and is_valid(Not(AtMost(p, q, -1))) and is_valid(AtLeast(p, q, 2) == And(p, q))


PAIRS = {(1, 10), (2, 20), (3, 20)}
COUNTS = Counter({1: 2, 5: 1})


@pytest.mark.parametrize(
    "term, value",
    [
        (SetMin({3, 1}) + SetMax(range(9)), 9),
        (SetComprehension(lambda n: n * n, range(5), lambda n: n % 2 == 0), {0, 4, 16}),
        (SetFold(lambda n, total: total * n, 1, {2, 3}), 6),
        (In(2, [1.5, 2]), True),
        (SetPowerset({1}), {frozenset(), frozenset({1})}),
        (SetToFinite(SetOf(lambda n: And(0 < n, n < 3), IntSort())), {1, 2}),
        (SetIsFinite(FullSet(IntSort())), False),
        (SetDel(SetAdd(EmptySet(IntSort()), 4), 5), {4}),
        (SetSome(lambda key, item: item == 10 * key + 10, PAIRS), False),
        (RelDom(RelRres(PAIRS, {20})), {2, 3}),
        (RelRan(RelDares({1}, PAIRS)), {20}),
        (RelDres({1}, RelRares(PAIRS, {20})), {(1, 10)}),
        (RelJoin(PAIRS, RelTranspose(PAIRS)), {(1, 1), (2, 2), (2, 3), (3, 2), (3, 3)}),
        (RelTclosure({(1, 2), (2, 3)}), {(1, 2), (2, 3), (1, 3)}),
        (RelOverride(RelIden({1, 2}), {(2, 0)}), {(1, 1), (2, 0)}),
        (RelProject(RelProduct({1}, {True}), 1, 0), {(True, 1)}),
        (RelApply(MapPut(MapRemove(PAIRS, 1), 2, 7), 2), 7),
        (And(RelPfun(PAIRS), Not(RelIpfun(PAIRS)), ArrIsArray(PAIRS, 3), ArrSorted(PAIRS), ArrGet(PAIRS, 1, 10)), True),
        (ArrUpd(ArrOf([1, 2]), 2, 9, ArrConcat(ArrOf([1]), ArrOf([9]))), True),
        (ArrBag(PAIRS), Counter({10: 1, 20: 2})),
        (TupleUpdate(TupleProject((1, True, 3), 2, 0), 0, 4), (4, 1)),
        (BagOf(1, 3) - COUNTS | BagFromSet({7}), Counter({1: 1, 7: 1})),
        (BagCard(BagOf(5) + COUNTS) + BagCount(1, BagSetof(COUNTS)), 5),
        (BagFold(lambda n, total: total + n, 0, BagMap(lambda n: n + 1, COUNTS)), 10),
        (SeqRev(SeqFilter(lambda n: n > 0, SeqTabulate(lambda i: i * i, 3))), [4, 1]),
        (SeqUpdate(SeqMapI(lambda i, n: i + n, 10, [1, 1]), 0, [0]), [0, 12]),
        (SeqFoldLeftI(lambda i, total, n: total + i * n, 1, 0, [5, 6]), 17),
        (SeqFoldLeft(lambda total, n: 2 * total + n, 0, [1, 0, 1]), 5),
        (SeqToBag([1, 5, 1]), COUNTS),
        (Replace(Concat("ab", IntToStr(12)), "b1", "-"), "a-2"),
        (IndexOf("banana", "an", 2) + StrToInt(SubString("x42", 1, 2)), 45),
        (And(PrefixOf("a", "ab"), SuffixOf("b", "ab"), StringVal("b") > "ab", CharIsDigit("7")), True),
        (Map(lambda m, n: m + n, K(IntSort(), 1), Store(K(IntSort(), 0), 3, 4))[3], 5),
        (Store(K(IntSort(), K(IntSort(), 0)), 1, 2, 3)[1, 2], 3),
        (RotateLeft(RepeatBitVec(2, BitVecVal(1, 2)), 1), 0b1010),
        (Q(1, 3) + 0.5, Fraction(5, 6)),
    ],
    ids=str,
)
def test_each_function_builds_its_symbol(term, value):
    assert model_of().eval(term).to_python() == value


def test_orders_and_closures():
    U = DeclareSort("U")
    u, v, z = Consts("u v z", U)
    step, below = Function("step", U, U, BoolSort()), LinearOrder(U, 0)
    path = TransitiveClosure(step)
    assert is_valid(Implies(And(step(u, v), step(v, z)), path(u, z)))
    assert answer(step(u, v), Not(path(v, u))) == sat
    assert is_valid(Or(below(u, v), below(v, u))) and not is_valid(
        Or(PartialOrder(U, 0)(u, v), PartialOrder(U, 0)(v, u))
    )
