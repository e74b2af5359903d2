"""Runs what `export` writes for Python and SymPy, and holds it against `N`."""

import itertools
import math
from fractions import Fraction

import pytest
import sympy
from samples import CALLS

import argand
from argand import Expr

# Floats hold these exactly, so both sides see the same point, on the axes and the cut too.
VALUES = [-3, -1, -0.5, 0, 0.25, 1, 2]

FORMULAS = [
    *CALLS,
    *(argand.rewrite("atan2(y, x)", it) for it in ["half_angle", "overflow_safe", "definition"]),
    argand.diff("atan2(y, x)", "y"),
    "x^(2/3) - y^(-1/3)",
    "-x^2/(2*y) - (x - y)",
    "0/x + 1/(1 + 1/y)",
    "sqrt(x)*sqrt(y)",
    "ln(ln(x))",
    "atan(y/x) where x > 0 or integer(y)",
    "piecewise((sqrt(x), y > 0), (1/x, y < 0))",
    "1e-30*pi + e^x",
]


def in_python(code):
    return lambda x, y: eval(code, {"math": math, "x": float(x), "y": float(y)})


def in_sympy(code):
    symbols = {name: sympy.Symbol(name, real=True) for name in "xy"}
    tree = sympy.sympify(eval(code, vars(sympy) | symbols))

    def value(*point):
        values = [sympy.Rational(Fraction(it)) for it in point]
        return float(tree.subs(list(zip(symbols.values(), values, strict=True))).evalf(30))

    return value


@pytest.mark.parametrize(("target", "load"), [("python", in_python), ("sympy", in_sympy)])
@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_an_export_computes_what_n_does(formula, target, load):
    expr = Expr(formula)
    exported = load(argand.export(expr, target))
    for x, y in itertools.product(*(VALUES if it in expr.variables else [1] for it in "xy")):
        expected = float(argand.N(argand.subs(expr, x=x, y=y)))
        assert exported(x, y) == pytest.approx(expected, rel=1e-13, abs=1e-15, nan_ok=True), (x, y)
