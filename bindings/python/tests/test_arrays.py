import ctypes
import ctypes.util
import platform
import random
import tracemalloc

import gmpy2
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import argand
from argand import arctan2

MODES = {
    "nearest-even": gmpy2.RoundToNearest,
    "nearest-away": gmpy2.RoundToNearest,
    "toward-zero": gmpy2.RoundToZero,
    "away-from-zero": gmpy2.RoundAwayZero,
    "upward": gmpy2.RoundUp,
    "downward": gmpy2.RoundDown,
}


def points(*shape, dtype=np.float64):
    return np.random.default_rng(1).normal(size=(2, *shape)).astype(dtype)


def plainly(y, x):
    """The same call on flat, contiguous copies, which the first test holds against MPFR."""
    y, x = np.broadcast_arrays(y, x)
    flat = [np.array(it, dtype=it.dtype.char).ravel() for it in (y, x)]
    return arctan2(*flat).reshape(y.shape)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_every_mode_gives_what_mpfr_gives(mode, dtype):
    info = np.finfo(dtype)
    edges = np.array([0, 1, np.inf, np.nan, info.max, info.smallest_subnormal], dtype)
    special = np.reshape(np.meshgrid([*edges, *-edges], [*edges, *-edges]), (2, -1))
    patterns = np.frombuffer(np.random.default_rng(2).bytes(4000), dtype).reshape(2, -1)
    ys, xs = np.hstack([points(500, dtype=dtype), special, patterns])
    context = gmpy2.ieee(info.bits)
    context.round = MODES[mode]
    got = arctan2(ys, xs, round=mode)
    assert got.dtype == dtype
    expected = [
        float(context.atan2(y, x)).hex() for y, x in zip(ys.tolist(), xs.tolist(), strict=True)
    ]
    assert [it.hex() for it in got.tolist()] == expected


def unaligned(array):
    result = np.zeros(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    result[...] = array
    assert not result.flags.aligned
    return result


LAYOUTS = {
    "contiguous": np.array,
    "fortran": np.asfortranarray,
    "reversed": lambda it: it[::-1, ::-1].copy()[::-1, ::-1],
    "strided": lambda it: np.repeat(it, 2, axis=1)[:, ::2],
    "swapped": lambda it: it.astype(it.dtype.newbyteorder()),
    "unaligned": unaligned,
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("shape", [(1, 1), (3, 5), (2, 40_000)])
def test_any_layout_serves_for_inputs_and_output(layout, shape):
    ys, xs = points(*shape)
    expected = plainly(ys, xs)
    assert_array_equal(arctan2(layout(ys), xs), expected)
    assert_array_equal(arctan2(layout(ys), layout(xs)), expected)
    out = layout(np.zeros(shape))
    assert arctan2(ys, xs, out=out) is out
    assert_array_equal(out, expected)
    out = layout(ys)
    assert_array_equal(arctan2(out, xs, out), expected)


@pytest.mark.parametrize(
    ("first", "second"),
    [((4, 1), (3,)), ((), (50_000,)), ((2, 1), (50_000,)), ((0, 3), (1, 3)), ((0,), ())],
)
def test_shapes_broadcast(first, second):
    ys, xs = points(*first)[0], points(*second)[1]
    assert_array_equal(arctan2(ys, xs), plainly(ys, xs), strict=True)
    out = np.empty((2, *np.broadcast_shapes(first, second)))
    assert_array_equal(arctan2(ys, xs, out=out)[1], plainly(ys, xs))


def test_random_mixtures_of_type_layout_and_broadcasting():
    draws = random.Random(1)

    def operand(shape, dtype):
        values = (points(*shape)[draws.randrange(2)] * 9).astype(dtype)
        layouts = [it for it in LAYOUTS.values() if it is not unaligned or values.itemsize > 1]
        return draws.choice(layouts)(values) if values.ndim == 2 else np.asarray(values)

    for _ in range(200):
        m, n = draws.choice([(3, 4), (1, 7), (2, 17_000), (9000, 2)])
        shapes = [(m, n), (m, n), (m, 1), (1, n), (n,), ()]
        ys, xs = (operand(draws.choice(shapes), draws.choice("dfeib")) for _ in "yx")
        expected = plainly(ys.astype(float), xs.astype(float))
        out = operand(expected.shape, "d")
        assert_array_equal(arctan2(ys, xs, out=out), expected)


def test_no_dimensions_give_a_scalar():
    assert type(arctan2(1, 2.0)) is np.float64
    assert type(arctan2(np.array(1, np.float32), np.float32(2))) is np.float32
    out = np.empty(())
    assert arctan2(0.0, -1, out=out) is out
    assert out == np.pi


@pytest.mark.parametrize("length", [10, 50_000])
def test_the_output_may_overlap_the_inputs(length):
    for pick in [
        lambda it: (it[1:], it[:-1], it[1:]),
        lambda it: (it[:-1], it[:-1], it[1:]),
        lambda it: (it, it[::-1], it),
        lambda it: (it[:1], it, it),
        lambda it: (it[::-1].copy(), it, it),
        lambda it: (it.view(np.float32)[:length:1][::-1], it.copy(), it),
    ]:
        ys, xs, out = pick(points(length, dtype=np.float32)[0].astype(np.float64))
        expected = plainly(ys, xs)
        assert_array_equal(arctan2(ys, xs, out=out), expected)


@pytest.mark.parametrize("order", "CF")
def test_contiguous_data_is_not_copied(order):
    ys, xs = (np.array(it, order=order) for it in points(500, 400))
    ys.flags.writeable = False
    for out, new in [(None, 1), (np.empty_like(ys), 0), (xs, 0)]:
        tracemalloc.start()
        arctan2(ys, xs, out=out)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < (new + 0.3) * ys.nbytes


def test_an_input_is_never_rounded():
    narrow = np.array([0.1, 3], np.float32)
    wide = narrow.astype(np.float64)
    assert_array_equal(arctan2(narrow, 0.1), arctan2(wide, 0.1), strict=True)
    assert_array_equal(arctan2(narrow, 2**24 + 1), arctan2(wide, 2.0**24 + 1), strict=True)
    assert_array_equal(arctan2(narrow, 1e300), arctan2(wide, 1e300), strict=True)
    assert_array_equal(arctan2(narrow, wide), arctan2(wide, wide), strict=True)
    assert_array_equal(arctan2(narrow, narrow, out=np.empty(2)), arctan2(wide, wide))
    assert arctan2(narrow, 0.5).dtype == arctan2(-1, narrow).dtype == np.float32
    assert arctan2(np.ones(1, np.float16), np.ones(1, np.int8)).dtype == np.float32
    assert_array_equal(arctan2([1, 2**60], np.arange(2)), arctan2([1.0, 2.0**60], [0.0, 1.0]))
    for wrong in [2**53 + 1, [0.5, 2**53 + 1], np.array([2**64 - 1], np.uint64), [-(2**63) + 1]]:
        with pytest.raises(argand.InvalidError, match="does not hold"):
            arctan2(wrong, 1.0)
    with pytest.raises(TypeError, match="float32 `out`"):
        arctan2(wide, wide, out=narrow)


def test_what_cannot_be_done_is_refused():
    ones = np.ones(3)
    for wrong in [ones * 1j, ones.astype(object), "1", None, np.ma.masked_array(ones)]:
        with pytest.raises(TypeError):
            arctan2(wrong, ones)
    for out in [[0.0] * 3, np.zeros(3, int), np.zeros(3, np.float16)]:
        with pytest.raises(TypeError):
            arctan2(ones, ones, out=out)
    with pytest.raises(ValueError, match="read-only"):
        arctan2(ones, ones, out=np.broadcast_to(0.0, 3))
    with pytest.raises(ValueError, match="broadcast"):
        arctan2(ones, np.ones(2))
    with pytest.raises(ValueError, match="broadcast"):
        arctan2(ones, ones, out=np.ones(1))
    for inputs in [ones, []]:
        with pytest.raises(argand.InvalidError, match="rounding mode"):
            arctan2(inputs, inputs, round="up")


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only there are the settings reset")
def test_the_processors_rounding_mode_plays_no_part():
    libm, upward = ctypes.CDLL(ctypes.util.find_library("m")), 0x800
    ys, xs = points(2000)
    expected, one, tiny = arctan2(ys, xs), 1.0, 1e-30
    assert libm.fesetround(upward) == 0
    try:
        got, total = arctan2(ys, xs), one + tiny
    finally:
        libm.fesetround(0)
    assert_array_equal(got, expected)
    assert total > 1


def test_an_integer_past_64_bits_is_taken_if_float64_holds_it():
    assert argand.arctan2(2**70, 2**70) == argand.arctan2(1, 1)
    assert list(argand.arctan2([2**200, 0.5], 2.0**200)) == [argand.arctan2(1, 1), 2.0**-201]
    for integer in [2**70 + 1, 10**30, 2**1024]:
        with pytest.raises(argand.InvalidError, match="does not hold"):
            argand.arctan2(integer, 1)


@pytest.mark.parametrize("shape", [(5,), (1, 5), (3, 1, 4), (0, 2)])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_arrays_that_are_alike_need_no_iterator(shape, dtype, monkeypatch):
    ys, xs = np.random.default_rng(2).normal(size=(2, *shape)).astype(dtype)
    expected = arctan2(ys[np.newaxis], xs, round="upward")[0]
    monkeypatch.delattr(np, "nditer")
    out = np.empty_like(ys)
    assert arctan2(ys, xs, out, round="upward") is out
    for angles in [out, arctan2(ys, xs, round="upward")]:
        assert (angles.shape, angles.tobytes()) == (shape, expected.tobytes())
