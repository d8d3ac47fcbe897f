"""Signals, threads, memory, depth, and the command."""

import gc
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from qasolve import *
from support import ROOT, answer, endless_solver

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc, forks or sends signals")
x = Int("x")


@on_linux
def test_ctrl_c_stops_a_query_and_leaves_the_solver_usable():
    solver = endless_solver()
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        solver.check()
    assert solver.check(False) == unsat


@on_linux
def test_a_signal_handler_may_interrupt_but_not_solve():
    solver = endless_solver()
    try:
        signal.signal(signal.SIGALRM, lambda *_: solver.interrupt())
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        assert (solver.check(), solver.reason_unknown()) == (unknown, "interrupted")
        signal.signal(signal.SIGALRM, lambda *_: solver.check())
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(Z3Exception, match="signal handler"):
            solver.check()
    finally:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)


def test_other_threads_run_during_a_query():
    context = Context()
    solver = endless_solver(context)
    with ThreadPoolExecutor(1) as pool:
        query = pool.submit(solver.check)
        with pytest.raises(Z3Exception, match="busy"):
            while not query.done():
                solver.assertions()
        assert answer(x > 0) == sat
        while not query.done():
            context.interrupt()
    assert (query.result(), solver.reason_unknown()) == (unknown, "interrupted")


def root_of(square):
    solver = Solver()
    solver.add(x * x == square, x > 0)
    assert solver.check() == sat
    return solver.model()[x].as_long()


def test_threads_share_terms():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(root_of, [n * n for n in range(1, 200)])) == list(range(1, 200))


@on_linux
def test_a_forked_process_can_solve():
    assert root_of(4) == 2
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(root_of, [9, 16]) == [3, 4]


def growth(job):
    """By how many megabytes the process grows in the later rounds of a job."""
    sizes = []
    for part in range(4):
        for round in range(3000):
            job(3000 * part + round)
        gc.collect()
        with open("/proc/self/statm") as file:
            sizes.append(int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20)
    return sizes[-1] - sizes[1]


@on_linux
def test_solvers_terms_and_scopes_are_freed():
    def formulas(round):
        S = FiniteSet(f"S{round}", DeclareSort(f"U{round % 7}"))
        return [SetCard(S) == x, Sum([Int(f"v{round}.{it}") for it in range(8)]) == x, x > round]

    def fresh(round):
        solver = Solver()
        solver.add(formulas(round))
        assert solver.check() == sat and solver.model()[x].as_long() > round

    lasting = Solver()

    def scoped(round):
        with lasting:
            lasting.add(formulas(round))
            assert lasting.check() == sat and lasting.model()[x].as_long() > round

    assert growth(fresh) < 3 and growth(scoped) < 3


def test_a_deep_term_needs_no_stack():
    def job():
        term = x
        for _ in range(300_000):
            term = term + 1
        assert answer(term == 0) == sat and str(simplify(term)) == "x + 300000"
        assert len(substitute(term, (x, IntVal(1))).sexpr()) > 10**6 and "..." in str(term)
        formula = x > 0
        for level in range(500):
            formula = ForAll(Int(f"v{level}"), Or(Int(f"v{level}") > x, formula))
        assert simplify(formula).sexpr().count("forall") == 500

    size = threading.stack_size(512 * 1024)
    try:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(job).result()
    finally:
        threading.stack_size(size)


def test_a_sort_has_a_limit():
    sort = IntSort()
    with pytest.raises(Z3Exception, match="limit"):
        for _ in range(10_000):
            sort = SeqSort(sort)


def test_the_command_is_installed(tmp_path):
    command = shutil.which("qasolve", path=sysconfig.get_path("scripts"))

    def run(*arguments, text=""):
        done = subprocess.run([command, *arguments], input=text, capture_output=True, text=True, check=False)
        return done.returncode, done.stdout

    assert run("--version") == (0, f"qasolve {get_version_string()}\n")
    assert run(text="(assert (< 1 0)) (check-sat)") == (0, "unsat\n")
    assert run(text="(assert y)")[0] == 1 and run("--no-such-flag")[0] == 2
    if sys.platform != "win32":
        assert run("bench", str(ROOT / "benchmarks/paper"))[0] == 0
        assert run("why3-config", str(tmp_path))[0] == 0 and command in (tmp_path / "why3.conf").read_text()
