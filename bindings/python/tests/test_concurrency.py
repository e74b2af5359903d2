"""Threads, Ctrl-C and forks. Whatever could hang or kill the interpreter runs in one of its own."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import argand

needs_posix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")

# Each takes far longer than a test waits. The second is inside one call of MPFR.
ENDLESS = [
    "session.run('a := 2; f(n) := piecewise((0, n>90), (f(n + 1) + f(n + 1 + 1/n), true)); f(1)')",
    "argand.N('sin(1)', 20_000_000)",
    "argand.atan2(1, 3, into=Fraction, bits=70_000_000)",
    "argand.audit(numpy.arctan2, count=10**12)",
    "argand.audit(math.atan2, search=10**12)",
    "argand.arctan2(numpy.broadcast_to(numpy.float32(1), 5 * 10**8), 3)",
    "argand.arctan2(*[numpy.zeros(5 * 10**8, 'f')] * 2)",
]


def test_threads_get_what_one_thread_gets():
    ys = np.linspace(-1, 1, 5000)

    def job(n):
        return (
            argand.atan2(n, 7, digits=50 + 400 * n),
            argand.simplify(f"sin({n}*x)^2 + cos({n}*x)^2 + {n}"),
            argand.arctan2(ys, n).tobytes(),
            argand.audit(np.arctan2, count=50, seed=n),
        )

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(job, range(32))) == list(map(job, range(32)))


def test_a_shared_session_loses_no_change():
    session = argand.Session()
    session.run("n := 0")
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(session.run, ["n := n + 1"] * 200))
    assert session.run("n").value == 200


@pytest.mark.parametrize(
    "call",
    [
        lambda: argand.N("sin(1)", 300_000),
        lambda: argand.arctan2(*[np.zeros(3 * 10**6, np.float32)] * 2),
    ],
)
def test_a_long_call_lets_other_threads_run(call):
    # If the call kept the GIL, this thread would stand still for the whole of it.
    worker, stamps = threading.Thread(target=call), [time.monotonic()]
    worker.start()
    while worker.is_alive():
        stamps.append(time.monotonic())
        time.sleep(0.001)
    assert len(stamps) > 5
    assert max(np.diff(stamps)) < 0.9 * (stamps[-1] - stamps[0])


@needs_posix
@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_a_long_call(call, python):
    printed = python(f"""
        import math, os, signal, threading, time
        from fractions import Fraction
        import argand, numpy

        signal.signal(signal.SIGINT, signal.default_int_handler)
        session = argand.Session(limits=argand.Limits(steps=10**15, nodes=10**15))
        session.run("a := 1")
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        start = time.monotonic()
        try:
            {call}
        except KeyboardInterrupt:
            print(time.monotonic() - start < 3, session.run("a"), argand.N("pi", 3))
    """)
    assert printed == "True 1 3.14\n"


@needs_posix
def test_an_interrupted_calculation_ends(python):
    python(f"""
        import signal, time
        import argand

        session = argand.Session(limits=argand.Limits(steps=10**15, nodes=10**15))
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            {ENDLESS[0]}
        except KeyboardInterrupt:
            for _ in range(50):
                used = time.process_time()
                time.sleep(0.3)
                if time.process_time() - used < 0.002:
                    raise SystemExit(0)
        raise SystemExit("it goes on")
    """)


@needs_posix
def test_a_pool_works_after_the_parent_has_used_threads(python):
    python("""
        import multiprocessing, pickle
        from concurrent.futures import ThreadPoolExecutor
        import argand, numpy

        def job(n):
            # So many digits are shared out among threads.
            return (
                argand.atan2(n, 7, digits=60_000 + n),
                argand.audit(numpy.arctan2, count=100, seed=n),
                argand.prove(f"atan(x) < {n}"),
            )

        with ThreadPoolExecutor(2) as threads:
            expected = list(threads.map(job, [1, 2, 3]))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map_async(job, [1, 2, 3]).get(150) == expected
            assert pool.map(argand.simplify, [argand.Expr("sqrt(x^2)")]) == [argand.abs("x")]
            try:
                pool.map(argand.N, ["sine(1)"])
            except argand.ParseError as error:
                assert error.span == (0, 4)
            else:
                raise SystemExit("no error came back")
    """)


@needs_posix
def test_forks_while_other_threads_hold_locks_and_fill_tables(python):
    python(f"""
        import itertools, os, signal, threading
        import argand, numpy

        session = argand.Session(limits=argand.Limits(steps=10**15, nodes=10**15))
        digits = 100

        def fill_tables():
            for n in itertools.count(1):
                argand.Session().run(f"N(atan2({{n}}.1234567, 1000/7), {{digits}})")

        for work in [
            lambda: {ENDLESS[0]},
            lambda: argand.audit(numpy.sin, "sin(x) + 0", count=10**12),
            fill_tables,
            fill_tables,
        ]:
            threading.Thread(target=work, daemon=True).start()

        for digits in [*range(100, 5000, 300), 20_000, 30_000]:
            if not (child := os.fork()):
                signal.alarm(60)
                session.run(f"N(atan2(3.1234567, 1000/7), {{digits}}); Math.atan2(1, 2)")
                argand.audit(numpy.sin, "sin(x) + 0", count=5)
                os._exit(0)
            assert os.waitpid(child, 0)[1] == 0
    """)


@needs_posix
@pytest.mark.parametrize(
    "call",
    [
        "argand.audit(math.atan2, count=1, on='scalars')",
        "argand.Session().run('solve(x == 1, x)')",
        "argand.N(1, round='up')",
        "argand.export(1, None)",
        "argand.apply(1, 2)",
    ],
)
def test_forks_during_the_very_first_call(call, python):
    python(f"""
        import contextlib, math, os, signal, threading
        import argand

        def work():
            with contextlib.suppress(argand.InvalidError, TypeError):
                {call}

        thread = threading.Thread(target=work)
        thread.start()
        children = []
        while thread.is_alive() and len(children) < 30:
            children.append(os.fork())
            if not children[-1]:
                signal.alarm(30)
                work()
                os._exit(0)
        assert not any(os.waitpid(child, 0)[1] for child in children)
    """)


@needs_posix
def test_an_audited_callable_may_fork(python):
    python("""
        import multiprocessing
        import argand

        def elsewhere(ys, xs):
            with multiprocessing.get_context("fork").Pool(1) as pool:
                return pool.apply(argand.arctan2, (ys, xs))

        assert argand.audit(elsewhere, on="arrays", count=3000).passes(0.5)
    """)
