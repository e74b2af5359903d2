import itertools
import pickle
import random
from fractions import Fraction

import pytest
import sympy
from samples import CALLS
from sympy import Abs, I, Piecewise, Rational, atan, atan2, cos, log, nan, pi, sqrt

import argand
from argand import ConversionError, Expr, from_sympy, to_sympy

x, y = sympy.symbols("x y", real=True)
VALUES = [-8, -1, Fraction(-1, 2), 0, Fraction(1, 3), 1, 2]


def sympys_value(tree, a, b):
    """The value as a float, or None if it is no finite real number."""
    point = {x: Rational(a), y: Rational(b)}
    try:
        # One at a time, x = 0 would cancel the pole of x/y.
        value = tree.subs(point, simultaneous=True)
    except (TypeError, ZeroDivisionError):
        # But that way SymPy also works out the branches that are not taken.
        value = tree.subs(point)
    if value.has(sympy.AccumBounds):
        return None
    value = value.evalf(40, chop=1e-30)
    return float(value) if value.is_real else None


def assert_same_function(ours, theirs):
    for a, b in itertools.product(*(VALUES if it in ours.variables else [1] for it in "xy")):
        value = argand.N(argand.subs(ours, x=a, y=b), into=float)
        expected = None if isinstance(value, argand.Undefined) else pytest.approx(value)
        assert sympys_value(theirs, a, b) == expected, f"{ours} and {theirs} at {a}, {b}"


@pytest.mark.parametrize("call", [*map(Expr, CALLS)], ids=str)
def test_every_function_keeps_its_value_and_domain(call):
    assert_same_function(call, to_sympy(call))


@pytest.mark.parametrize(
    "text",
    [
        "x^(2/3) + y^(-1/3)",
        "x/x",
        "0*ln(x)",
        "1/(1 + 1/x)",
        "sqrt(x)^2",
        "sqrt(x)*sqrt(y)",
        "sqrt(x) + x^(3/2)",
        "y*sqrt(x)",
        "abs(ln(x))",
        "exp(ln(x))",
        "atan(y/x)",
        "ln(ln(x))",
        "x^pi",
        "2^x + x^floor(y)",
        "x^y where x >= 0",
        "0*atan2(y, x)",
        "log(x, y)",
        "1 + (cbrt(x) where x > 0 and integer(y))",
        "piecewise((sqrt(x), y > 0), (1/x, y < 0))",
        "0*piecewise((1, x > 0), (2, y > 0))",
        "piecewise((1, 1/x != 2), (0, true))",
        "sqrt(-1)",
    ],
)
def test_to_sympy_keeps_the_domain(text):
    assert_same_function(Expr(text), to_sympy(text))


@pytest.mark.parametrize(
    "tree",
    [
        atan2(y, x),
        1 / x + y,
        sqrt(x) + 1,
        log(x) / 2,
        x / (x**2 + y**2),
        sqrt(x**2 + y**2),
        3 * pi / 4 + sympy.E,
        Piecewise((x, x > 0), (0, True)),
        2**x,
        (x > 0) | sympy.Eq(y, 1),
    ],
    ids=str,
)
def test_a_plain_formula_comes_back_as_it_was(tree):
    assert to_sympy(from_sympy(tree)) == tree


@pytest.mark.parametrize(
    "tree",
    [
        x ** Rational(1, 3),
        x ** Rational(-2, 3),
        x**y,
        x * log(x),
        atan(sqrt(x)),
        sqrt(1 - x) + sqrt(2 + x),
        sympy.real_root(x, 3),
        sympy.arg(x + I * y),
        Abs(x + 2 * I),
        sympy.Mod(x, 3) + sympy.frac(y),
        sympy.acot(x) + sympy.asec(y),
        sympy.coth(x) + sympy.acoth(y),
        sympy.sech(x) + sympy.csch(y) + sympy.asech(y) + sympy.acsch(y),
        sympy.Heaviside(x) + sympy.sinc(y),
        sympy.Max(x, y, 0) * sympy.GoldenRatio,
        Piecewise((cos(sqrt(x)), x > 0), (nan, y > 0), (1, True)),
        Piecewise((1, sympy.Xor(x > 0, y > 0))),
    ],
    ids=str,
)
def test_from_sympy_keeps_the_value_and_domain(tree):
    assert_same_function(from_sympy(tree), tree)


def test_random_trees_are_converted_rightly_or_refused():
    draws = random.Random(1)
    shapes = ["({} + {})", "({} - {})", "{}*{}", "{}/({})", "({})^2", "sqrt({})", "cbrt({})"]
    shapes += ["ln({})", "abs({})", "atan({})", "atan2({}, {})", "asin({})"]

    def formula(depth):
        if not depth:
            return draws.choice(["x", "x", "2"])
        return draws.choice(shapes).format(formula(depth - 1), formula(draws.randrange(depth)))

    for _ in range(60):
        expr = Expr(formula(3))
        assert_same_function(expr, to_sympy(expr))


def test_a_negative_base_has_a_real_cube_root_only_in_argand():
    assert from_sympy(x ** Rational(1, 3)) == Expr("cbrt(x) where x >= 0")
    assert to_sympy("cbrt(x)").subs(x, -8) == to_sympy("cbrt(-8)") == -2
    with pytest.raises(ConversionError, match="real_root"):
        from_sympy(sympy.Integer(-8) ** Rational(1, 3))
    with pytest.raises(ConversionError, match="odd denominator"):
        to_sympy("x^y")


@pytest.mark.parametrize(
    "tree",
    [sqrt(x) * sqrt(y), cos(sqrt(x)), Abs(log(x)), log(x) - log(y), sympy.Heaviside(x) * sqrt(x)],
    ids=str,
)
def test_a_way_through_complex_numbers_is_refused(tree):
    with pytest.raises(ConversionError, match="may be real"):
        from_sympy(tree)
    assert argand.subs(from_sympy(tree, complex_parts="undefined"), x=-1, y=-1).is_undefined
    positive = {it: sympy.Symbol(it.name, positive=True) for it in (x, y)}
    assert not argand.subs(from_sympy(tree.subs(positive)), x=1, y=1).is_undefined


@pytest.mark.parametrize(
    "tree",
    [
        I * x,
        sympy.oo,
        sympy.zoo,
        sympy.gamma(x),
        sympy.Function("sin")(x),
        sympy.Integral(x, x),
        sympy.EulerGamma,
        sympy.ImmutableMatrix([x]),
        sympy.arg(sympy.exp(I * x) + 1),
        sympy.Symbol("z", imaginary=True),
        sympy.Symbol("A", commutative=False),
        sympy.Symbol("p", prime=True),
        sympy.Symbol("q", rational=True),
    ],
    ids=str,
)
def test_what_argand_lacks_is_refused(tree):
    with pytest.raises(ConversionError):
        from_sympy(tree)


def test_numbers_are_exact():
    assert from_sympy(sympy.Float(0.1) * x) == 0.1 * Expr("x")
    assert to_sympy(7**20_000) == 7**20_000
    assert x + argand.pi == x + pi
    with pytest.raises(ConversionError, match="too large"):
        to_sympy("1e300000000")
    with pytest.raises(TypeError):
        from_sympy("x + 1")


@pytest.mark.parametrize(
    "assumption",
    [
        "positive",
        "negative",
        "nonnegative",
        "nonpositive",
        "nonzero",
        "zero",
        "integer",
        "even",
        "odd",
        "noninteger",
        "real",
    ],
)
def test_an_assumption_admits_the_values_that_sympy_says_have_it(assumption):
    variable = from_sympy(sympy.Symbol("a", **{assumption: True}))
    for value in VALUES:
        admitted = not argand.subs(variable, a=value).is_undefined
        assert admitted == getattr(Rational(value), f"is_{assumption}")


def test_symbols_keep_their_assumptions_and_identity():
    r, n = sympy.Symbol("r", positive=True), sympy.Symbol("n", integer=True)
    t = sympy.Symbol("t")
    angle = from_sympy(atan2(r * t, r)) + argand.sin(argand.pi * from_sympy(n))
    assert to_sympy(argand.simplify(pickle.loads(pickle.dumps(angle)))) == atan(t)
    assert argand.prove(from_sympy(r) > 0)
    assert [to_sympy(it["r"]) for it in argand.solve(from_sympy(r**2 - 4), "r")] == [2]
    assert to_sympy(argand.diff(from_sympy(log(r)), "r")) == 1 / r
    assert to_sympy("cbrt(r) + t", [r, t]) == r ** Rational(1, 3) + t
    with pytest.raises(ConversionError, match="two different"):
        from_sympy(r) + from_sympy(sympy.Symbol("r"))


def test_any_name_survives():
    names = ["e", "pi", "x'", r"\alpha_{1}", "θ", "theta", "1", "", "sin", "x", "where", "_"]
    symbols = [*map(sympy.Symbol, names), x, sympy.Dummy("x"), sympy.Dummy("x")]
    tree = sympy.Add(*(place * it for place, it in enumerate(symbols, 1)))
    assert len(from_sympy(tree).variables) == len(symbols)
    assert to_sympy(argand.simplify(from_sympy(tree))) == tree


def test_a_tree_too_deep_for_sympy_is_refused():
    deep = Expr("x")
    for _ in range(3000):
        deep = argand.atan(deep)
    with pytest.raises(ConversionError, match="deeply"):
        to_sympy(deep)


@pytest.mark.parametrize("name", ["p", "e", "x'"])
def test_a_sympy_symbol_names_its_variable_in_statements(name):
    p = sympy.Symbol(name, positive=True)
    expr = from_sympy(p**2 - 4)
    assert to_sympy(argand.diff(expr, p)) == 2 * p
    assert [it[p] for it in argand.solve(expr, p)] == [2]
    assert (argand.subs(expr, {p: 3}), argand.subs(expr, {p: -3})) == (5, argand.undefined)
    assert argand.limit(expr, p, 1) == -3
    assert argand.series(expr, p, 1, 1) == -3
    assert argand.diff(expr, y) == 0
    with pytest.raises(ConversionError, match="two different"):
        argand.diff(expr, sympy.Symbol(name))


def test_the_symbols_of_to_sympy_are_checked():
    plain = sympy.Symbol("x")
    assert to_sympy("x + 1", symbols=plain) == plain + 1
    with pytest.raises(TypeError, match="SymPy symbol, not str"):
        to_sympy("x + 1", symbols=["x"])
