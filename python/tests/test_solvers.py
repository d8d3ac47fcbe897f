"""Solver, Optimize and Fixedpoint, and SMT-LIB in and out."""

import copy
import itertools
import random

import pytest
from qasolve import *
from support import answer, endless_solver, is_valid

x, y = Ints("x y")
p, q = Bools("p q")


@pytest.mark.parametrize("seed", range(20))
def test_scopes_assumptions_and_cores_agree_with_brute_force(seed):
    rng = random.Random(seed)
    points = list(itertools.product(range(4), repeat=2))

    def constraint():
        text = f"x * {rng.randrange(-2, 3)} + y {rng.choice(['<=', '>=', '!='])} {rng.randrange(-2, 6)}"
        return eval(text), {(i, j) for i, j in points if eval(text, {"x": i, "y": j})}

    solver, scopes = Solver(), [set(points)]
    solver.add([And(0 <= it, it < 4) for it in (x, y)])
    for _ in range(150):
        step = rng.choice(["push", "pop", "pop", "add", "check", "check", "copy"])
        if step == "push" or len(scopes) == 1:
            solver.push()
            scopes.append(scopes[-1])
        elif step == "pop":
            solver.pop()
            scopes.pop()
        elif step == "add":
            formula, allowed = constraint()
            solver += formula
            scopes[-1] = scopes[-1] & allowed
        elif step == "copy":
            solver = copy.copy(solver)
        else:
            assumed = dict(constraint() for _ in range(rng.randrange(4)))
            allowed = scopes[-1].intersection(*assumed.values())
            assert solver.check(*assumed) == (sat if allowed else unsat)
            if allowed:
                assert (solver.model()[x].as_long(), solver.model()[y].as_long()) in allowed
            else:
                assert not scopes[-1].intersection(*(assumed[it] for it in solver.unsat_core()))


def test_tracked_assertions_follow_scopes():
    solver = Solver()
    solver.assert_and_track(x > 0, "positive")
    solver.assert_and_track(y > 0, q)
    with solver:
        solver.assert_and_track(x < 0, p)
        assert solver.check() == unsat and set(solver.unsat_core()) == {Bool("positive"), p}
        assert answer(parse_smt2_string(solver.to_smt2())) == unsat and not list(solver.models())
    assert solver.check() == sat
    solver.add(x > 5)
    with pytest.raises(Z3Exception, match="model is not available"):
        solver.model()
    with pytest.raises(Z3Exception, match="cannot pop"):
        solver.pop()
    solver.reset()
    assert solver.check(x < 0) == sat


def test_options():
    set_param(timeout=30)
    solver = endless_solver()
    assert (solver.check(), solver.reason_unknown()) == (unknown, "timeout")
    solver.set("smt.arith.solver", 2, auto_config=False)
    for option, cause in (
        ({"timout": 5}, "unknown option"),
        ({"hi_div0": False}, "not supported"),
        ({"timeout": -1}, "whole"),
    ):
        with pytest.raises(Z3Exception, match=cause):
            solver.set(**option)
    reset_params()
    f = Function("f", IntSort(), IntSort())
    solver = Solver()
    solver.set(mbqi=False)
    solver.add(ForAll(x, f(x) > x, patterns=[f(x)]))
    assert (solver.check(), solver.check(f(1) == 0)) == (unknown, unsat)


def test_consequences_and_solutions():
    solver = Solver()
    solver.add(Implies(p, x == 3), 0 <= y, y <= 2)
    result, facts = solver.consequences([p, q], [x, y, q])
    assert result == sat and list(map(str, facts)) == ["Implies(p, x == 3)", "Implies(q, q)"]
    assert sorted(value.as_long() for value in solver.solutions(y)) == [0, 1, 2]


@pytest.mark.parametrize("spread", [False, True])
def test_each_listed_model_is_new_and_true(spread):
    f = Function("f", IntSort(), IntSort())
    box = [And(0 <= it, it < 6) for it in (x, y)]
    for formulas, count in (box + [x < y], 15), (box + [x / 0 == y + 1, x < 2], 12), (box + [f(x) == y, x < 2], 12):
        solver = Solver()
        solver.add(formulas)
        models = list(solver.models(spread))
        assert len({tuple(model.to_python().values()) for model in models}) == len(models) == count
        assert all(is_true(model.eval(And(formulas))) for model in models)


def test_a_listing_that_gives_up_says_so():
    solver = endless_solver()
    solver.set(timeout=30)
    for listing in solver.models(), solver.solutions(x):
        with pytest.raises(Z3Exception, match="timeout"):
            next(listing)


def test_optima():
    r, b, optimizer = Real("r"), BitVec("b", 8), Optimize()
    optimizer.add(r < 3, b & 1 == 0, x >= y, y >= 2)
    for goal, term, value in (
        ("maximize", r, "3 + -1*epsilon"),
        ("maximize", b, "254"),
        ("minimize", x, "2"),
        ("maximize", x, "oo"),
    ):
        with optimizer:
            objective = getattr(optimizer, goal)(term)
            assert (optimizer.check(), str(objective.value())) == (sat, value)
    first, second = optimizer.maximize(x), optimizer.minimize(y)
    assert optimizer.check(x <= 9) == sat and (first.value().as_long(), second.value().as_long()) == (9, 2)
    assert optimizer.check() == sat
    with pytest.raises(Z3Exception, match="no optimum"):
        second.value()


def test_soft_constraints_by_group():
    optimizer = Optimize()
    optimizer.add(p != q)
    first = optimizer.add_soft(p, 2, "wishes")
    other = optimizer.add_soft(q, 100)
    optimizer.add_soft(q, 1.5, "wishes")
    assert optimizer.check() == sat and (str(first.value()), str(other.value())) == ("3/2", "100")
    twin = Optimize()
    twin.from_string(optimizer.sexpr())
    assert twin.check() == sat and is_true(twin.model()[p]) and len(twin.objectives()) == 2


@pytest.mark.parametrize("priority, points", [("pareto", {(0, 2), (1, 1), (2, 0)}), ("box", {(2, 0), (0, 2)})])
def test_a_series_of_best_models_ends(priority, points):
    optimizer = Optimize()
    optimizer.set(priority=priority)
    optimizer.add(x >= 0, y >= 0, x + y <= 2)
    optimizer.maximize(x)
    optimizer.maximize(y)
    found = []
    while optimizer.check() == sat and len(found) < 9:
        found.append((optimizer.model()[x].as_long(), optimizer.model()[y].as_long()))
    assert sorted(found) == sorted(points)


def test_horn_clauses_have_invariants_for_models():
    loop, solver = Function("loop", IntSort(), IntSort(), BoolSort()), SolverFor("HORN")
    clauses = [
        loop(0, 0),
        ForAll([x, y], Implies(loop(x, y), loop(x + 1, y + 2))),
        ForAll([x, y], Implies(loop(x, y), y >= x)),
    ]
    solver.add(clauses)
    assert solver.check() == sat
    invariant = solver.model()[loop].else_value()
    assert all(is_valid(substitute_funs(clause, (loop, invariant))) for clause in clauses)
    assert solver.check(Not(loop(2, 4))) == unsat


def test_rules_refuse_what_least_relations_would_read_otherwise():
    small, large = (Function(name, IntSort(), BoolSort()) for name in ("small", "large"))
    rules = Fixedpoint()
    rules.declare_var(x)
    rules.rule(small(Var(0, IntSort())), Var(0, IntSort()) < 3)
    assert (rules.query(small(x), x > 1), rules.query(small(x), x > 2), rules.query(large)) == (sat, unsat, unsat)
    for call in lambda: rules.rule(large(x), Not(small(x))), lambda: rules.query(small(x) == p):
        with pytest.raises(NotSupportedError, match="negation"):
            call()
    with pytest.raises(Z3Exception, match="y is neither"):
        rules.fact(small(y))
    queries = rules.parse_string("(declare-rel r (Int)) (declare-var n Int) (rule (r 4)) (query (and (r n) (> n 3)))")
    assert rules.query(queries[0]) == sat and str(rules.get_answer()) == "And(r(4))"


def test_any_name_survives_a_script():
    Set = DeclareSort("Set")
    names = [
        "and",
        "select",
        "a b",
        "|\\",
        "",
        "1",
        "x!1",
        "x",
        "true",
        "@U_0",
        "let",
        "_",
        "!",
        "$t",
        "é",
        "a\nb",
        "-1",
    ]
    array, integers = Array("store", IntSort(), Set), [Int(name) for name in names]
    solver = Solver()
    solver.add(Distinct(integers), Real("x") > x, Bool("x"), array[0] != Store(array, 1, Const("x", Set))[1])
    solver.add([And(0 <= it, it < len(names)) for it in integers])
    twin = Solver()
    twin.from_string(solver.to_smt2())
    assert solver.check() == twin.check() == sat and len(twin.model()) == len(solver.model())


def test_the_text_of_shared_terms_stays_short():
    closed, loose = x, y
    for _ in range(60):
        closed, loose = closed * closed - 1, If(loose > closed, loose, -loose)
    assert len(ForAll(y, loose >= closed).sexpr()) < 10_000


def test_a_script_uses_the_given_names():
    Color, (red, _) = EnumSort("Color", ["red", "green"])
    c, f = Const("c", Color), Function("f", Color, IntSort())
    text = "(declare-const d Hue) (push) (assert false) (pop) (assert (= (g c) (g red) (g d) n))"
    (formula,) = parse_smt2_string(text, sorts={"Hue": Color}, decls={"c": c, "g": f, "n": x})
    assert formula.eq(And(f(c) == f(red), f(red) == f(Const("d", Color)), f(Const("d", Color)) == x))


@pytest.mark.parametrize(
    "text, result",
    [
        ("(declare-const S (Set Int)) (assert (forall ((x Int)) (select S x)))", sat),
        ("(declare-const S (Set Int)) (assert (forall ((x Int)) (set.member x S)))", unsat),
        ("(declare-const S (Pow Int)) (assert (= S (as set.universe (Pow Int)))) (assert (= (set.card S) (- 1)))", sat),
        ("(define-fun-rec f ((x Int)) Int (+ (f x) 1))", unsat),
        ("(push) (define-fun-rec f ((x Int)) Int (+ (f x) 1)) (pop)", sat),
        (
            "(declare-const l (List (List Int))) (assert (= (head l) (as nil (List Int)))) (assert ((_ is insert) l))",
            sat,
        ),
        ("(declare-fun r (Int Int) Bool) (assert (r 1 2)) (assert (not ((_ transitive-closure r) 1 2)))", unsat),
        ("(assert ((_ linear-order 0) 1 2)) (assert ((_ linear-order 0) 2 1))", unsat),
    ],
)
def test_a_script_keeps_its_meaning(text, result):
    solver = Solver()
    solver.from_string(text)
    assert solver.check() == result


def test_a_file_is_read_as_it_was_saved(tmp_path):
    file = tmp_path / "größe.smt2"
    for encoding in "utf-8", "utf-8-sig", "utf-16":
        file.write_bytes("(declare-const é Int)\r\n(assert (= é 1))\r\n".encode(encoding))
        assert str(parse_smt2_file(file)) == "[é == 1]"
    file.write_text("(assert true)\n(assert (> y 0))")
    solver = Solver()
    with pytest.raises(Z3Exception, match="größe.smt2: line 2 column 12: unknown symbol y"):
        solver.from_file(file)
    assert not solver.assertions()
    with pytest.raises(Z3Exception, match="absent: No such file"):
        parse_smt2_file(tmp_path / "absent")
    with pytest.raises(Z3Exception, match="Float32 is not supported"):
        parse_smt2_string("(declare-const v Float32) (assert (= v v))")
