"""Exact, symbolic and arbitrary-precision `atan2`, with every printed digit proved.

>>> Session().run("atan2(1, -1)")
3*pi/4
>>> atan2("0.1", 3, digits=20)
Decimal('0.033320995878247197156')
>>> y, x = symbols("y x")
>>> simplify(2 * atan((hypot(x, y) - x) / y))
atan2(y, x) where y != 0

`arctan2` rounds correctly on NumPy arrays, `audit` measures any other implementation, and
`from_sympy` and `to_sympy` convert trees.
"""

from . import _fork, _ipython, _native
from ._arrays import arctan2
from ._audit import Case, Report, assert_accurate, audit
from ._errors import (
    ArgandError,
    ConversionError,
    InternalError,
    InvalidError,
    LimitError,
    ParseError,
    UndecidedError,
)
from ._expr import Condition, Expr, Undefined, e, integer, pi, piecewise, symbol, symbols, undefined
from ._expr import ExprLike as ExprLike
from ._functions import abs as abs
from ._functions import (
    acos,
    acosd,
    acosh,
    acospi,
    acot,
    acsc,
    asec,
    asin,
    asind,
    asinh,
    asinpi,
    atan,
    atan2,
    atan2_positive,
    atan2d,
    atan2pi,
    atand,
    atanh,
    atanpi,
    cbrt,
    ceil,
    copysign,
    cos,
    cosd,
    cosh,
    cospi,
    cot,
    csc,
    degrees,
    exp,
    exp2,
    expm1,
    floor,
    fma,
    fmod,
    hypot,
    ln,
    log,
    log1p,
    log2,
    log10,
    mod,
    radians,
    remainder,
    root,
    sec,
    sign,
    sin,
    sind,
    sinh,
    sinpi,
    sqrt,
    tan,
    tand,
    tanh,
    tanpi,
    trunc,
)
from ._functions import max as max
from ._functions import min as min
from ._functions import pow as pow
from ._functions import round as round
from ._ipython import load_ipython_extension as load_ipython_extension
from ._results import (
    Approach,
    Counterexample,
    Explanation,
    Extremum,
    Place,
    Reply,
    Root,
    Solution,
    Solutions,
    Step,
    Verdict,
)
from ._rounding import Rounding as Rounding
from ._session import Limits, Session
from ._statements import BARE as _BARE
from ._sympy import from_sympy, to_sympy

__version__: str = _native.VERSION

N = _BARE.N
apply = _BARE.apply
decide = _BARE.decide
diff = _BARE.diff
dms = _BARE.dms
evaluate = _BARE.evaluate
expand = _BARE.expand
explain = _BARE.explain
export = _BARE.export
limit = _BARE.limit
maximize = _BARE.maximize
minimize = _BARE.minimize
prove = _BARE.prove
rewrite = _BARE.rewrite
series = _BARE.series
simplify = _BARE.simplify
solve = _BARE.solve
subs = _BARE.subs

# `abs`, `max`, `min`, `pow` and `round` are left out, so that `import *` hides no builtin.
# fmt: off
__all__ = [
    "Approach",
    "ArgandError",
    "Case",
    "Condition",
    "ConversionError",
    "Counterexample",
    "Explanation",
    "Expr",
    "Extremum",
    "InternalError",
    "InvalidError",
    "LimitError",
    "Limits",
    "N",
    "ParseError",
    "Place",
    "Reply",
    "Report",
    "Root",
    "Session",
    "Solution",
    "Solutions",
    "Step",
    "UndecidedError",
    "Undefined",
    "Verdict",
    "acos",
    "acosd",
    "acosh",
    "acospi",
    "acot",
    "acsc",
    "apply",
    "arctan2",
    "asec",
    "asin",
    "asind",
    "asinh",
    "asinpi",
    "assert_accurate",
    "atan",
    "atan2",
    "atan2_positive",
    "atan2d",
    "atan2pi",
    "atand",
    "atanh",
    "atanpi",
    "audit",
    "cbrt",
    "ceil",
    "copysign",
    "cos",
    "cosd",
    "cosh",
    "cospi",
    "cot",
    "csc",
    "decide",
    "degrees",
    "diff",
    "dms",
    "e",
    "evaluate",
    "exp",
    "exp2",
    "expand",
    "explain",
    "expm1",
    "export",
    "floor",
    "fma",
    "fmod",
    "from_sympy",
    "hypot",
    "integer",
    "limit",
    "ln",
    "log",
    "log1p",
    "log2",
    "log10",
    "maximize",
    "minimize",
    "mod",
    "pi",
    "piecewise",
    "prove",
    "radians",
    "remainder",
    "rewrite",
    "root",
    "sec",
    "series",
    "sign",
    "simplify",
    "sin",
    "sind",
    "sinh",
    "sinpi",
    "solve",
    "sqrt",
    "subs",
    "symbol",
    "symbols",
    "tan",
    "tand",
    "tanh",
    "tanpi",
    "to_sympy",
    "trunc",
    "undefined",
]
# fmt: on

_fork.prepare()
_ipython.load_if_running()
