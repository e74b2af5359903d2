"""The functions of the language. Each builds an expression, or with a precision gives a number."""

from decimal import Decimal
from typing import Any, Protocol, TypeVar, cast, overload

from ._expr import PLAIN, Expr, ExprLike, Undefined, call
from ._rounding import Rounding
from ._statements import BARE

T = TypeVar("T")

_USE = """
It builds an `Expr`, which `evaluate` or `simplify` works out. Given `digits` or `into`, and perhaps
`round` and `bits`, it gives the value rounded once, as `N` does.
"""


class Function(Protocol):
    """A function of the language."""

    __name__: str

    @overload
    def __call__(self, *arguments: ExprLike) -> Expr: ...
    @overload
    def __call__(
        self, *arguments: ExprLike, digits: int, round: Rounding = ...
    ) -> Decimal | Undefined: ...
    @overload
    def __call__(
        self,
        *arguments: ExprLike,
        into: type[T],
        digits: int | None = None,
        bits: int | None = None,
        round: Rounding = ...,
    ) -> T | Undefined: ...


def _function(name: str) -> Function:
    def function(*arguments: ExprLike, **precision: Any) -> Any:
        if unknown := precision.keys() - {"digits", "round", "into", "bits"}:
            problem = f"got an unexpected keyword argument {sorted(unknown)[0]!r}"
            raise TypeError(f"{name}() {problem}; the function's own arguments go by position")
        expr = call(name, *map(Expr, arguments))
        return BARE.N(expr, **precision) if precision else expr

    function.__name__ = function.__qualname__ = name
    function.__doc__ = (PLAIN.help(name) or "").partition("\n\n  > ")[0] + "\n" + _USE
    return cast(Function, function)


hypot = _function("hypot")
abs = _function("abs")
sign = _function("sign")
copysign = _function("copysign")
sqrt = _function("sqrt")
cbrt = _function("cbrt")
root = _function("root")
pow = _function("pow")
exp = _function("exp")
exp2 = _function("exp2")
expm1 = _function("expm1")
ln = _function("ln")
log = _function("log")
log10 = _function("log10")
log2 = _function("log2")
log1p = _function("log1p")
sin = _function("sin")
cos = _function("cos")
tan = _function("tan")
sec = _function("sec")
csc = _function("csc")
cot = _function("cot")
atan2 = _function("atan2")
atan2pi = _function("atan2pi")
atan2d = _function("atan2d")
atan2_positive = _function("atan2_positive")
atan = _function("atan")
asin = _function("asin")
acos = _function("acos")
asec = _function("asec")
acsc = _function("acsc")
acot = _function("acot")
degrees = _function("degrees")
radians = _function("radians")
sind = _function("sind")
cosd = _function("cosd")
tand = _function("tand")
asind = _function("asind")
acosd = _function("acosd")
atand = _function("atand")
sinpi = _function("sinpi")
cospi = _function("cospi")
tanpi = _function("tanpi")
asinpi = _function("asinpi")
acospi = _function("acospi")
atanpi = _function("atanpi")
sinh = _function("sinh")
cosh = _function("cosh")
tanh = _function("tanh")
asinh = _function("asinh")
acosh = _function("acosh")
atanh = _function("atanh")
floor = _function("floor")
ceil = _function("ceil")
mod = _function("mod")
round = _function("round")
trunc = _function("trunc")
fmod = _function("fmod")
remainder = _function("remainder")
min = _function("min")
max = _function("max")
fma = _function("fma")
