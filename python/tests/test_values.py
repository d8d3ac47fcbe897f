"""Datatypes, models, and values as Python objects."""

from collections import Counter

import pytest
from qasolve import *
from support import answer, is_valid, model_of


def lists():
    List = Datatype("List")
    List.declare("nil")
    List.declare("cons", ("head", IntSort()), ("tail", List))
    return List.create()


def test_datatypes_may_be_mutual_and_must_be_well_founded():
    Tree, Forest = Datatype("Tree"), Datatype("Forest")
    Tree.declare("node", ("name", StringSort()), ("children", Forest))
    Forest.declare("none")
    Forest.declare("more", ("first", Tree), ("rest", Forest))
    Tree, Forest = CreateDatatypes(Tree, Forest)
    t = Const("t", Tree)
    assert answer(Forest.is_more(Tree.children(t)), Forest.first(Tree.children(t)) == t) == unsat
    assert is_valid(Tree.name(t.update_field(Tree.name, "root")) == "root")
    assert lists() == lists() and t.sort().node.arity() == 2
    Stream = Datatype("Stream")
    Stream.declare("next", ("rest", Stream))
    with pytest.raises(Z3Exception, match="not well founded"):
        Stream.create()


@pytest.mark.parametrize(
    "sort, value",
    [
        (BitVecSort(200), 2**199),
        (StringSort(), 'é€\U0001f600\x00\ud800"|'),
        (CharSort(), "é"),
        (ProductSort(IntSort(), BoolSort()), (-1, True)),
        (FiniteSetSort(FiniteSetSort(IntSort())), frozenset({frozenset(), frozenset({1})})),
        (FiniteSetSort(SeqSort(IntSort())), frozenset({(), (1, 2)})),
        (SetSort(IntSort()), frozenset(range(5, 200))),
        (SetSort(DeclareSort("U")), frozenset()),
        (BagSort(StringSort()), Counter("hello")),
        (SeqSort(RealSort()), [Fraction(1, 3), 2]),
        (EnumSort("Color", ["red", "green"])[0], "green"),
    ],
    ids=ascii,
)
def test_a_python_value_comes_back_from_a_model(sort, value):
    constant = Const("constant", sort)
    found = model_of(constant == value)[constant].to_python()
    assert found == value and type(found) is type(value)


def test_records_of_different_constructors_stay_apart():
    Either, ((left, _), (right, _)) = DisjointSum("Either", [IntSort(), IntSort()])
    both = FiniteSetSort(Either).cast({left(1), right(1)}).to_python()
    assert len(both) == 2 and all(record == (1,) and record.__class__.__name__.startswith("inject") for record in both)
    assert is_valid(FiniteSetSort(Either).cast(both) == {left(1), right(1)})


def test_a_large_value_is_listed_by_its_runs_or_refused():
    S = FiniteSet("S", IntSort())
    assert model_of(S == range(5000))[S].to_python() == frozenset(range(5000))
    model = model_of(SetCard(S) == 10**12)
    assert model.eval(SetCard(S)).as_long() == 10**12
    with pytest.raises(Z3Exception, match="1000000000000 parts"):
        model[S].to_python()
    for term in FullSet(IntSort()), SetOf(lambda n: n > 0, IntSort()), S, IntVal(1) / 0:
        with pytest.raises(Z3Exception):
            term.to_python()


def test_an_array_is_a_table_with_a_default():
    table = Store(K(IntSort(), 7), 1, 2).to_python()
    assert dict(table) == {1: 2} and table[5] == 7


def test_a_deep_value_needs_no_recursion():
    List = lists()
    term = List.nil
    for position in range(20_000):
        term = List.cons(position, term)
    value, length = model_of(Const("l", List) == term).to_python()["l"], 0
    while value != "nil":
        value, length = value.tail, length + 1
    assert length == 20_000


def test_a_model_completes_only_on_request():
    x, y = Ints("x y")
    model = model_of(x == 3)
    assert x in model and y not in model and model[y] is None and str(model.eval(x + y + 1)) == "y + 4"
    assert is_int_value(model.eval(x + y, model_completion=True)) and model[y] is not None
    assert [symbol.name() for symbol in model] == ["x", "y"]


def test_a_function_has_a_table_that_agrees_with_eval():
    f = Function("f", IntSort(), BoolSort(), IntSort())
    model = model_of(f(1, True) == 5, f(1, False) == 6, f(9, True) == 7)
    *entries, rest = model[f].as_list()
    table = {(i.as_long(), is_true(p)): value for i, p, value in entries}
    for point in (1, True), (1, False), (9, True), (4, False):
        assert table.get(point, simplify(substitute_vars(rest, *point))).eq(model.eval(f(*point)))
    pasted = parse_smt2_string(model.sexpr() + "(assert (= (f 9 true) 7))")
    assert is_true(simplify(pasted[0]))


def test_a_function_on_integers_is_listed_by_its_points():
    f, n = Function("f", IntSort(), IntSort()), Int("n")
    for formula in And(f(0) == 1, f(1) == 1, f(2) == 0), ForAll(n, Implies(And(0 <= n, n < 2), f(n) == n + 4)):
        model = model_of(formula)
        *entries, rest = model[f].as_list()
        table = {point.as_long(): value for point, value in entries}
        for point in range(-3, 6):
            assert table.get(point, simplify(substitute_vars(rest, point))).eq(model.eval(f(point)))
    assert str(model_of(f(0) == 1, f(1) == 1, f(2) == 0)[f]) == "[0 -> 1, 1 -> 1, else -> 0]"


def test_a_declared_sort_has_a_universe():
    U = DeclareSort("U")
    u, v, z = Consts("u v z", U)
    model = model_of(u != v, ForAll(z, Or(z == u, z == v)))
    assert sorted(map(str, model[U])) == ["U!val!0", "U!val!1"] and model.sorts() == [U]
    assert model[u] in model[U] and is_const(model[u]) and is_true(model.eval(u == model[u]))


def test_a_model_keeps_the_results_that_it_chose():
    x = Int("x")
    solver = Solver()
    solver.push()
    solver.add(x / 0 == 41, x == 2)
    assert solver.check() == sat
    model = solver.model()
    solver.pop()
    for round in range(3000):
        with solver:
            solver.add(x / 0 == round, x == 2, Sum([Int(f"v{round}.{it}") for it in range(5)]) == round)
            assert solver.check() == sat
    del solver
    assert model.eval(x / 0).as_long() == 41


def test_recursive_functions():
    List, n = lists(), Int("n")
    items = Const("items", List)
    length, even, odd = RecFunction("length", List, IntSort()), *(RecFunction(it, IntSort(), BoolSort()) for it in "eo")
    solver = Solver()
    solver.add(length(items) == 3)
    with pytest.raises(Z3Exception, match="length has no definition"):
        solver.check()
    RecAddDefinition(length, items, If(List.is_nil(items), 0, 1 + length(List.tail(items))))
    RecAddDefinition(even, n, If(n <= 0, True, odd(n - 1)))
    RecAddDefinition(odd, n, If(n <= 0, False, even(n - 1)))
    assert solver.check() == sat and is_valid(length(items) >= 0)
    assert is_true(solver.model().eval(odd(length(items))))
    with solver:
        assert solver.check(even(length(items))) == unsat
    assert solver.check(even(length(items))) == unsat
    assert answer(parse_smt2_string(solver.to_smt2())) == sat
    with pytest.raises(Z3Exception, match="defined already"):
        RecAddDefinition(even, n, True)
