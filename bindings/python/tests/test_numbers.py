import decimal
import math
import random
import sys
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy
import pytest

import argand
from argand import Expr, N

MODES = {
    "nearest-even": (decimal.ROUND_HALF_EVEN, gmpy2.RoundToNearest),
    "nearest-away": (decimal.ROUND_HALF_UP, None),
    "toward-zero": (decimal.ROUND_DOWN, gmpy2.RoundToZero),
    "away-from-zero": (decimal.ROUND_UP, gmpy2.RoundAwayZero),
    "upward": (decimal.ROUND_CEILING, gmpy2.RoundUp),
    "downward": (decimal.ROUND_FLOOR, gmpy2.RoundDown),
}
MPFR_MODES = [(name, mode) for name, (_, mode) in MODES.items() if mode is not None]


def test_numbers_go_in_exactly():
    with mpmath.workprec(200):
        fine = -1 - mpmath.mpf(2) ** -150
    for given, value in [
        (0.1, Fraction(0.1)),
        (-0.0, 0),
        ("0.1", Fraction(1, 10)),
        ("0x1.8p-1", Fraction(3, 4)),
        (Decimal("-1.50E-30"), Fraction(-15, 10**31)),
        (Fraction(-2, 3), Fraction(-2, 3)),
        (fine, -1 - Fraction(1, 2**150)),
        (mpmath.mpf(0), 0),
        (gmpy2.mpfr(0), 0),
        (gmpy2.mpfr(2**150 + 1, 200), 2**150 + 1),
        (gmpy2.mpq(1, 3), Fraction(1, 3)),
        (gmpy2.mpz(7), 7),
        (numpy.float32(0.1), Fraction(13421773, 2**27)),
        (numpy.uint64(2**64 - 1), 2**64 - 1),
    ]:
        assert Expr(given).as_fraction() == value


def test_integers_need_no_decimal_text():
    huge = -(7 ** (3 * sys.get_int_max_str_digits()))
    assert Expr(huge).as_fraction() == huge
    assert Expr(Decimal(huge)) == huge
    assert N(Fraction(3 * huge + 1, 3), into=int) == huge
    assert argand.atan2(huge, huge, digits=5) == Decimal("-2.3562")


def test_huge_exponents_are_never_multiplied_out():
    tiny = Decimal("3e-999999999999")
    assert argand.atan2(tiny, 1, digits=3, round="downward") == Decimal("2.99e-999999999999")
    assert N(mpmath.mpf((1, 10**15)), 3, into=str).endswith("e301029995663981")
    with pytest.raises(argand.LimitError):
        N(tiny, into=Fraction)
    with pytest.raises(argand.LimitError):
        N("2^(10^8)", into=int)
    with pytest.raises(OverflowError, match="into=str"):
        N("10^(11*10^17)")


def test_the_decimal_context_plays_no_part():
    with decimal.localcontext(prec=3, Emax=5, capitals=0):
        assert str(N(Decimal("1.23456789e100"), 8)) == "1.2345679e+100"


@pytest.mark.parametrize("kind", [float, Decimal, mpmath.mpf, gmpy2.mpfr, numpy.float32])
@pytest.mark.parametrize("text", ["nan", "inf", "-inf"])
def test_what_is_not_finite_is_refused(kind, text):
    with pytest.raises(argand.InvalidError, match="not a real number"):
        argand.atan2(kind(text), 1, digits=5)


@pytest.mark.parametrize("kind", [Decimal, str, Fraction, int, float, mpmath.mpf, gmpy2.mpfr])
def test_undefined_and_zero_come_out_in_every_type(kind):
    origin = argand.atan2(0, 0, into=kind)
    assert isinstance(origin, argand.Undefined)
    assert (origin, origin.reason) == (argand.undefined, "atan2 at the origin")
    zero = N("sin(pi)", into=kind)
    assert (type(zero), zero) == (kind, kind(0))


@pytest.mark.parametrize("mode", MODES)
def test_integers_and_decimals_are_rounded_as_decimal_rounds(mode):
    for text in ["0.5", "1.5", "2.5", "2.4", "2.6", "3", "1e-30", f"{2**64 - 1}.5", f"{2**70}.5"]:
        for value in [Decimal(text), Decimal("-" + text)]:
            context = decimal.Context(prec=50, rounding=MODES[mode][0])
            assert N(value, into=int, round=mode) == context.to_integral_value(value)
            context.prec = 1
            assert N(value, 1, mode) == context.plus(value)
            assert N(value, 1, mode, into=Fraction) == context.plus(value)


@pytest.mark.parametrize(("mode", "theirs"), MPFR_MODES)
@pytest.mark.parametrize(("kind", "width"), [(float, 64), (numpy.float32, 32), (numpy.float16, 16)])
def test_floats_are_rounded_once_to_the_ends_of_the_range(mode, theirs, kind, width):
    context, draws = gmpy2.ieee(width), random.Random(1)
    context.round = theirs
    exponents = [0, context.emax, context.emax + 1, context.emin, context.emin + context.precision]
    for _ in range(300):
        bits = draws.choice([1, 2, 3, context.precision, context.precision + 1, 100])
        significand = draws.choice([draws.getrandbits(bits) | 1, 2**bits - 1, 2 ** (bits - 1) + 1])
        exponent = draws.choice(exponents) - bits + draws.randint(-2, 1)
        value = draws.choice([1, -1]) * significand * Fraction(2) ** exponent
        expected = float(context.plus(gmpy2.mpfr(gmpy2.mpq(value), 200)))
        got = N(value, into=kind, round=mode)
        assert (type(got), float(got).hex()) == (kind, expected.hex())


@pytest.mark.parametrize(("mode", "theirs"), MPFR_MODES)
@pytest.mark.parametrize("bits", [2, 53, 200, 10_000])
def test_binary_results_are_those_of_gmpy2s_own_mpfr(mode, theirs, bits):
    expected = gmpy2.context(precision=bits, round=theirs).atan2(-1, 3)
    for kind in [gmpy2.mpfr, mpmath.mpf, Fraction]:
        got = argand.atan2(-1, 3, into=kind, bits=bits, round=mode)
        assert (type(got), Expr(got)) == (kind, Expr(expected))
    assert argand.atan2(-1, 3, into=gmpy2.mpfr, bits=bits).precision == bits


def test_a_library_float_has_its_librarys_precision():
    with mpmath.workprec(300):
        assert N("pi", into=mpmath.mpf) == +mpmath.pi
    with gmpy2.context(precision=300):
        assert N("pi", into=gmpy2.mpfr) == gmpy2.const_pi()
    assert N("pi", 30, into=gmpy2.mpfr).precision == 101


def test_float_of_an_expression():
    assert float(argand.pi / 2) == math.pi / 2
    assert math.isnan(float(argand.atan2(0, 0)))
    with pytest.raises(argand.InvalidError, match="`x` has no value"):
        float(Expr("x"))


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"digits": 0}, argand.InvalidError),
        ({"digits": 10**30}, argand.LimitError),
        ({"digits": 2.5}, TypeError),
        ({"bits": 10**30, "into": Fraction}, argand.LimitError),
        ({"bits": 10}, argand.InvalidError),
        ({"digits": 5, "into": float}, argand.InvalidError),
        ({"into": complex}, TypeError),
        ({"round": "up"}, argand.InvalidError),
        ({"round": "up", "into": float}, argand.InvalidError),
    ],
)
def test_a_precision_that_cannot_be_had_is_refused(options, error):
    with pytest.raises(error):
        N("pi", **options)


def test_pythons_integer_roundings_do_not_go_through_a_float():
    large = argand.pi * 10**20
    assert math.floor(large) == int(large) == math.ceil(large) - 1 == 314159265358979323846
    assert math.trunc(-large) == math.floor(-large) + 1 == -314159265358979323846
    assert math.ceil(Expr(10**20 + 1)) == 10**20 + 1
    assert math.floor(Expr("sqrt(2)*sqrt(8)")) == 4
    assert [round(Expr(it)) for it in ("5/2", "7/2", "-pi")] == [2, 4, -3]
    assert (round(argand.pi, 3), round(100 * argand.pi, -1)) == (Decimal("3.142"), 310)
    with pytest.raises(ValueError, match="undefined"):
        math.floor(argand.atan2(0, 0))


@pytest.mark.parametrize("constant", ["pi", "e", "euler", "degree"])
def test_a_constant_of_mpmaths_is_not_taken_for_its_float(constant):
    with pytest.raises(argand.InvalidError, match="no fixed value"):
        N(getattr(mpmath, constant), 40)
    assert N(+getattr(mpmath, constant), into=float) == float(getattr(mpmath, constant))


def test_a_dtype_serves_for_its_type():
    assert repr(N(argand.pi, into=numpy.dtype("f4"))) == repr(numpy.float32(math.pi))


def test_a_literal_equals_any_rational_of_its_value():
    assert Expr("2/3") == gmpy2.mpq(2, 3)
    assert Expr(2) == gmpy2.mpz(2)


def test_a_mistaken_argument_is_named():
    with pytest.raises(TypeError, match=r"atan2\(\) got an unexpected keyword argument 'x'"):
        argand.atan2(y=1, x=2, digits=5)
    with pytest.raises(TypeError, match="`symbol` one variable"):
        N(argand.symbols("x"))
    with pytest.raises(TypeError, match="its `value`"):
        N(argand.Session().run("pi"))
