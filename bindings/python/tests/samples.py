"""A call of every function of the language, with each number of arguments up to three."""

import argand
from argand import _native


def _is_formula(text):
    try:
        argand.Expr(text)
    except argand.ParseError:
        return False
    return True


# No other language has argand's power of a negative base to an exponent that varies.
_NAMES = sorted({*_native.function_names().values()} - {"pow", "root"})
_TRIED = [f"{name}({arguments})" for name in _NAMES for arguments in ["x", "y, x", "x, y, 3"]]
CALLS = [*filter(_is_formula, _TRIED), "pow(abs(y), x)", "root(abs(y), x)", "root(x, 5)"]
