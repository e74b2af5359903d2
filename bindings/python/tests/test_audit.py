import functools
import json
import math
import pickle
import threading

import numpy as np
import pytest

import argand
from argand import assert_accurate, audit


@pytest.mark.parametrize("family", ["special", "random", "boundary", "hard"])
@pytest.mark.parametrize("format", ["binary32", np.float64])
def test_a_correct_function_has_no_error(family, format):
    def upward(y, x):
        return argand.arctan2(y, x, round="upward")

    report = audit(upward, generate=family, count=200, format=format, round="upward")
    assert (report.rows, report.misrounded, report.worst) == (200, 0, ())
    assert report.passes(1)
    assert audit(upward, generate=family, count=200, format=format).misrounded > 0


def test_a_planted_error_is_measured():
    def faulty(y, x):
        return 0.5 if (y, x) == (3, 4) else float(argand.arctan2(y, x))

    report = audit(faulty, inputs=[(1, 2), (3, 4), (-0.0, math.inf)], on="scalars")
    expected = argand.atan2(3, 4, into=float)
    assert report.worst == (argand.Case(2, (3, 4), 0.5, expected, report.max_ulp),)
    assert report.max_ulp == pytest.approx((expected - 0.5) / math.ulp(expected))
    assert json.loads(report.json)["max_ulp"] == report.max_ulp
    assert pickle.loads(pickle.dumps(report)) == report


def test_arrays_and_scalars_give_one_report():
    kinds = set()

    def either(y, x):
        kinds.add((type(y), threading.current_thread()))
        return argand.arctan2(x, y)

    assert audit(either, count=100) == audit(either, count=100, on="scalars")
    assert kinds == {(it, threading.current_thread()) for it in (np.ndarray, float)}
    assert audit(either, count=100) != audit(either, count=100, seed=1)
    assert audit(math.atan2, count=1).rows == 1


def test_other_functions_and_formulas():
    assert audit(np.arcsinh, count=20).function == "asinh"
    assert audit(np.mod, count=20).function == "mod"
    assert audit(np.sqrt, format="float16", generate="all", count=3000).misrounded == 0
    assert audit(math.sqrt, generate="special", nan_on=ValueError).passes(0.5)
    a, b = argand.symbols("a b")
    assert audit(np.subtract, a - b, variables=[a, b], inputs=[(1, 1e-20)]).passes(0.5)
    assert not audit(np.subtract, "a - b", variables=["b", "a"], inputs=[(1, 2)]).passes(0.5)
    assert audit(lambda x: np.exp(x) - 1, "expm1", inputs=[1e-10]).max_ulp > 1e6
    for unknown in [np.subtract, math.gamma, round]:
        with pytest.raises(argand.InvalidError, match="function="):
            audit(unknown)


def test_a_search_finds_more_than_sampling():
    def quotient(y, x):
        return argand.arctan2(y / abs(x), np.sign(x)) * np.float32(1)

    found = audit(quotient, format="binary32", search=5000)
    assert found.rows == 5000
    assert json.loads(found.json)["search"]["calls"] == 5000
    assert found.max_ulp > audit(quotient, format="binary32", count=5000).max_ulp


@pytest.mark.parametrize("options", [{"count": 10**12}, {"search": 10**12}])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, SystemExit])
def test_an_exception_from_the_callable_ends_the_audit(options, kind, capfd):
    error = kind("mine")

    def failing(y, x):
        raise error

    with pytest.raises(kind) as caught:
        audit(failing, **options)
    assert caught.value is error
    assert not capfd.readouterr().err


def test_a_failure_on_arrays_is_not_hidden_by_that_on_scalars():
    with pytest.raises(AttributeError) as caught:
        audit(lambda y, x: y.reshape(7, 11))
    assert "cannot reshape" in str(caught.value.__context__)


def test_an_exception_on_scalars_names_the_input():
    with pytest.raises(ValueError, match=r"called it on \(-1.0\)"):
        audit(math.sqrt, inputs=[4, -1])


@pytest.mark.parametrize(
    ("call", "options", "error"),
    [
        (math.atan2, {"format": "binary32"}, "not a value of binary32"),
        (lambda y, x: np.arctan2(y, x, dtype=float), {"format": "binary32"}, "not a value"),
        (lambda y, x: argand.atan2(1, 2, digits=30), {}, "not a value of binary64"),
        (lambda y, x: None, {}, "NoneType"),
        (lambda y, x: "1", {}, "str"),
        (lambda y, x: y * 1j, {}, "complex"),
        (lambda y, x: y[1:], {"on": "arrays"}, "shape"),
        (math.atan2, {"format": "q15"}, "as the format"),
        (math.atan2, {"generate": "any"}, "family"),
        (math.atan2, {"generate": "all"}, "32 bits"),
        (math.atan2, {"count": 0}, "at least 1"),
        (math.atan2, {"count": 1, "search": 1}, "not both"),
        (math.atan2, {"inputs": []}, "no rows"),
        (math.atan2, {"inputs": [(2**53 + 1, 1)]}, "not a float"),
        (math.atan2, {"inputs": [(1, 2, 3)]}, r"should be \(y, x\)"),
        (math.atan2, {"function": "x +"}, "formula"),
        (math.sin, {"function": "sine"}, "no function"),
        (1, {}, "callable"),
    ],
)
def test_what_cannot_be_judged_is_refused(call, options, error):
    with pytest.raises((argand.InvalidError, TypeError), match=error):
        audit(call, **options)


def test_the_assertion_names_the_worst_input():
    assert_accurate(argand.arctan2)

    def coarse(y, x):
        return np.where(y == 3, 0.5, argand.arctan2(y, x) * (1 + 2**-50))

    rows = [(1, 2), (3, 4), (5, 6)]
    with pytest.raises(AssertionError, match=r"atan2 at y = 3.0, x = 4.0: got 0.5,"):
        assert_accurate(coarse, max_ulp=100, inputs=rows)
    assert_accurate(coarse, max_ulp=100, inputs=rows[::2])
    with pytest.raises(AssertionError, match=r"at y = -0\.0, "):
        assert_accurate(lambda y, x: argand.arctan2(y + 0.0, x))
    with pytest.raises(AssertionError, match="not shown"):
        assert_accurate(np.sqrt, "sqrt(x) + 0", inputs=[-1])


def test_the_function_is_found_through_a_partial_or_given_as_argands_own():
    assert audit(functools.partial(np.hypot, dtype=float), count=5).function == "hypot"
    assert audit(np.rad2deg, count=5).function == "degrees"
    assert audit(lambda t: np.sin(t), argand.sin, count=5).function == "sin"
    with pytest.raises(TypeError, match="a name or a formula, not ufunc"):
        audit(math.sin, np.sin)


def test_a_formulas_inputs_are_asked_for_in_pythons_terms():
    assert audit(np.subtract, "b - a", variables="b, a", count=20).misrounded == 0
    for variables in [(), ["a"]]:
        with pytest.raises(argand.InvalidError, match=r"variables=\['a', 'b'\]"):
            audit(np.subtract, "b - a", variables=variables)


def test_nan_on_is_checked_before_any_call():
    with pytest.raises(TypeError, match="nan_on"):
        audit(math.atan2, nan_on=[ValueError])
