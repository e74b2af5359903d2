"""`argand.arctan2` against the Rust slice call and `numpy.arctan2`, on the same arrays.

Run it with `scripts/bench python`, which passes the library built from slice_timer.rs.
"""

import ctypes
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy

import argand

COUNT = 1_000_000
ROUNDS = 300


def timed(function: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - start


def nanoseconds(library: ctypes.CDLL, dtype: str) -> Any:
    """The best time per element of each contender. They take turns, so load hits all alike."""
    ys, xs = numpy.random.default_rng(1).uniform(-1, 1, (2, COUNT)).astype(dtype)
    out = numpy.empty_like(ys)
    rust = getattr(library, f"time_{dtype}")
    rust.argtypes, rust.restype = [ctypes.c_void_p] * 3 + [ctypes.c_size_t], ctypes.c_double
    contenders: list[Callable[[], float]] = [
        lambda: rust(out.ctypes.data, ys.ctypes.data, xs.ctypes.data, COUNT),
        lambda: timed(argand.arctan2, ys, xs, out=out),
        lambda: timed(argand.arctan2, ys, xs),
        lambda: timed(numpy.arctan2, ys, xs, out=out),
    ]
    times = numpy.array([[run() for run in contenders] for _ in range(ROUNDS)])
    contenders[0]()
    assert numpy.array_equal(out, argand.arctan2(ys, xs))
    return times.min(axis=0) / COUNT * 1e9


def main() -> None:
    library = ctypes.CDLL(sys.argv[1])
    print(f"Python {sys.version.split()[0]}, NumPy {numpy.__version__}\n")
    print("| type | Rust slice call | with `out=` | ratio | new array | ratio | `numpy.arctan2` |")
    print("| --- |" + " ---: |" * 6)
    for dtype in ["float64", "float32"]:
        rust, given, new, theirs = nanoseconds(library, dtype)
        ours = " | ".join(f"{it:.3f} ns | {it / rust:.2f}" for it in (given, new))
        print(f"| {dtype} | {rust:.3f} ns | {ours} | {theirs:.2f} ns |")


if __name__ == "__main__":
    main()
