"""The conversions from and to SymPy, which is imported only when one is called."""

from collections.abc import Iterable
from typing import Any, Literal

from ._errors import InvalidError, optional
from ._expr import Condition, Expr, ExprLike, wrap
from ._native import Node


def from_sympy(tree: Any, *, complex_parts: Literal["raise", "undefined"] = "raise") -> Any:
    """The `Expr` for a SymPy expression, or the `Condition` for a relation.

    Symbols are taken as real. They stay with the result: every statement applies their assumptions,
    and `to_sympy` gives the same symbols back. The result is undefined where SymPy's value is not
    a finite real number, so `x**Rational(1, 3)` becomes `cbrt(x) where x >= 0`.

    Args:
        tree: The expression or relation.
        complex_parts: What to do where SymPy may reach a real value through complex ones, as in
            `sqrt(x)*sqrt(y)` for negative x and y: `raise`, or leave the result `undefined` there.

    Raises:
        ConversionError: argand has nothing that is known to mean the same.
    """
    optional("sympy", "from_sympy")
    from ._from_sympy import convert

    if complex_parts not in ("raise", "undefined"):
        raise InvalidError("`complex_parts` must be `raise` or `undefined`")
    return convert(tree, complex_parts)


def to_sympy(expr: "ExprLike | Condition", symbols: Iterable[Any] = ()) -> Any:
    """The SymPy expression or relation with the same value.

    Where the expression is undefined, the result is `nan`, infinite or not real. A `Piecewise`
    sees to that wherever the bare formula might not.

    Args:
        expr: The expression or condition.
        symbols: SymPy symbols to use for the variables of their names. A variable that is not
            among them and did not come from SymPy becomes a symbol with `real=True`.

    Raises:
        ConversionError: SymPy has nothing that means the same.
    """
    optional("sympy", "to_sympy")
    from ._to_sympy import convert

    tree = wrap(Node.parse(expr), {}) if isinstance(expr, str) else expr
    return convert(tree if isinstance(tree, Condition) else Expr(tree), symbols)
