"""The statements of the language as methods. The package's functions are those of `BARE`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal, Protocol, TypeAlias, TypeVar, cast, overload

from ._declared import assumed, merged, occurring, under
from ._expr import (
    PLAIN,
    Condition,
    ConditionLike,
    Expr,
    ExprLike,
    Undefined,
    as_condition,
    combine,
    symbol,
    wrap,
)
from ._native import Engine, Node
from ._nodes import build, count
from ._records import Reader, Record
from ._results import Explanation, Extremum, Solution, Solutions, Verdict
from ._rounding import NoValue, Rounder, Rounding
from ._sympy import from_sympy


class _SympySymbol(Protocol):
    is_Symbol: bool


Variable: TypeAlias = Expr | str | _SympySymbol
Side: TypeAlias = Literal["both", "left", "right"]
Form: TypeAlias = Literal["half_angle", "overflow_safe", "definition"]
Notation: TypeAlias = Literal[
    "python",
    "sympy",
    "c",
    "rust",
    "javascript",
    "matlab",
    "fortran",
    "excel",
    "mathematica",
    "latex",
]
T = TypeVar("T")


def _variable(given: Variable, within: Expr | Condition) -> Expr:
    """A SymPy symbol stands for the variable that it became there, which may have another name."""
    if not getattr(given, "is_Symbol", False):
        return Expr(cast(Expr | str, given))
    for name, origin in within._declared.items():
        if origin.symbol == given:
            return Expr._of(Node.parse(name), {name: origin})
    variable: Expr = from_sympy(given)
    return Expr._of(variable._node, merged([within._declared, variable._declared]))


def _name(variable: Variable, within: Expr | Condition) -> str:
    return str(symbol(str(_variable(variable, within))))


def _point(point: ExprLike) -> Expr | float:
    if isinstance(point, str):
        ends = {"inf": math.inf, "+inf": math.inf, "-inf": -math.inf}
        return ends.get(point.strip()) or Expr(point)
    return next((end for end in (math.inf, -math.inf) if point == end), None) or Expr(point)


def _several(given: Any) -> Iterable[Any]:
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else given


def _equation(given: ExprLike | Condition) -> Condition:
    if isinstance(given, str):
        given = wrap(Node.parse(given), {})
    return as_condition(given) if isinstance(given, Condition | bool) else Expr(given).equals(0)


class Statements:
    """Statements under some assumptions, rules and limits.

    A variable is a variable here even if a session defines its name, and nothing goes to `ans`.
    """

    def __init__(self) -> None:
        self._engine, self._digits = PLAIN, 20

    def __reduce__(self) -> str:
        # So that `pool.map(argand.simplify, ...)` works.
        if self is not BARE:
            raise TypeError("a Session cannot be pickled; its expressions and results can")
        return "BARE"

    def _for(self, *trees: object) -> tuple[Engine, Reader]:
        given = (it for it in trees if isinstance(it, Expr | Condition))
        declared = merged(occurring(it._declared, it._node) for it in given)
        return under(self._engine, declared), Reader(declared)

    def _transform(self, method: Callable[..., Record], given: ExprLike, *more: object) -> Expr:
        expr = Expr(given)
        engine, reader = self._for(expr)
        return reader.expr(method(engine, expr._node, *more))

    @overload
    def N(
        self, expr: ExprLike, digits: int | None = None, round: Rounding = ...
    ) -> Decimal | Undefined: ...
    @overload
    def N(
        self,
        expr: ExprLike,
        digits: int | None = None,
        round: Rounding = ...,
        *,
        into: type[T],
        bits: int | None = None,
    ) -> T | Undefined: ...
    def N(
        self,
        expr: ExprLike,
        digits: int | None = None,
        round: Rounding = "nearest-even",
        *,
        into: Any = Decimal,
        bits: int | None = None,
    ) -> Any:
        """The exact value rounded once, or `undefined`.

        Args:
            expr: An expression without free variables.
            digits: Significant digits; 20, or a session's `digits`, by default.
            round: The rounding mode.
            into: The type of the result: `Decimal`, `str`, `Fraction`, `int`, `float`, NumPy's
                `float16` to `float64`, `mpmath.mpf` or `gmpy2.mpfr`.
            bits: Significant bits, for a `Fraction`, `mpf` or `mpfr`. The last two default to
                their library's present precision.

        >>> N("atan2(3, 5)", 6), N("pi", into=float, round="upward")
        (Decimal('0.540420'), 3.1415926535897936)
        """
        value = Expr(expr)
        engine, reader = self._for(value)
        try:
            return Rounder(engine, value._node, round).into(into, digits, bits, self._digits)
        except NoValue as no_value:
            return reader.undefined(no_value.args[0])

    def evaluate(self, expr: ExprLike) -> Expr:
        """The exact value, or the form as written with the evident parts worked out.

        >>> evaluate("atan2(1, -1)")
        3*pi/4
        """
        return self._transform(Engine.evaluate, expr)

    def simplify(self, expr: ExprLike) -> Expr:
        """The simplest form found with the same value and domain.

        >>> simplify("2*atan((sqrt(x^2 + y^2) - x)/y)")
        atan2(y, x) where y != 0
        """
        return self._transform(Engine.simplify, expr)

    def expand(self, expr: ExprLike) -> Expr:
        """Products and powers multiplied out, and sines and cosines of sums and multiples."""
        return self._transform(Engine.expand, expr)

    def rewrite(self, expr: ExprLike, form: Form) -> Expr:
        """Each `atan2` written with `atan`, with the branches that keep the function whole."""
        return self._transform(Engine.rewrite, expr, form)

    def apply(self, expr: ExprLike, rule: str, *rules: str) -> Expr:
        """The expression after just the rules with these names."""
        return self._transform(Engine.apply, expr, [rule, *rules])

    def explain(self, expr: ExprLike) -> Explanation:
        """The steps of `simplify`, and its result."""
        value = Expr(expr)
        engine, reader = self._for(value)
        return reader.explanation(engine.explain(value._node))

    def diff(self, expr: ExprLike, variable: Variable, *variables: Variable) -> Expr:
        """The derivative by each variable in turn, where it exists.

        >>> diff("atan2(y, x)", "y")
        x/(x^2 + y^2) where y != 0 or x > 0
        """
        value = Expr(expr)
        names = [_name(it, value) for it in (variable, *variables)]
        return self._transform(Engine.diff, value, names)

    def subs(
        self,
        expr: ExprLike,
        values: Mapping[Any, ExprLike] | Solution | None = None,
        /,
        **named: ExprLike,
    ) -> Expr:
        """The expression with variables replaced all at once, perhaps by a `Solution`.

        A value outside the assumptions of a SymPy symbol gives `undefined`.

        >>> subs("atan2(y, x)", y=1, x=-1)
        3*pi/4
        """
        whole = Expr(expr)
        given = [*dict(values or {}).items(), *named.items()]
        pairs = [(_name(name, whole), Expr(value)) for name, value in given]
        kept = dict(whole._declared)
        replaced = {name: kept.pop(name) for name, _ in pairs if name in kept}
        guarded = Expr._of(build("where", whole._node, assumed(replaced)), kept)
        engine, reader = self._for(guarded, *(value for _, value in pairs))
        return reader.expr(engine.subs(guarded._node, [(name, it._node) for name, it in pairs]))

    def limit(
        self, expr: ExprLike, variable: Variable, point: ExprLike, side: Side = "both"
    ) -> Expr | float:
        """The limit as the variable tends to the point. An infinite point or limit is a float.

        >>> limit("atan2(y, -1)", "y", 0, "left"), limit("exp(x)", "x", math.inf)
        (-pi, inf)
        """
        value, end = Expr(expr), _point(point)
        engine, reader = self._for(value, end)
        passage = (_name(variable, value), end._node if isinstance(end, Expr) else end, side)
        record = engine.limit(value._node, passage)
        return float(record["text"]) if record["kind"] == "infinite" else reader.expr(record)

    def series(
        self,
        expr: ExprLike,
        variable: Variable,
        point: ExprLike = 0,
        order: int = 6,
        side: Side = "both",
    ) -> Expr:
        """The terms of order below `order` about the point, which may be infinite."""
        value, end = Expr(expr), _point(point)
        engine, reader = self._for(value, end)
        passage = (_name(variable, value), end._node if isinstance(end, Expr) else end, side)
        order = count(order, "order", -(2**31), 2**31 - 1)
        return reader.expr(engine.series(value._node, passage, order))

    def prove(self, claim: ConditionLike) -> Verdict:
        """Whether the claim holds wherever the assumptions do. An equation compares domains too.

        >>> prove("4*atan(1/5) - atan(1/239) == pi/4")
        true
        """
        condition = Condition(claim)
        engine, reader = self._for(condition)
        return reader.verdict(engine.prove(condition._node))

    def decide(self, condition: ConditionLike) -> Condition:
        """A simpler condition that holds at the same points: `true` or `false` if that is shown."""
        given = Condition(condition)
        engine, reader = self._for(given)
        return Condition._of(engine.decide(given._node), reader.declared)

    def solve(
        self,
        equations: ExprLike | Condition | Iterable[ExprLike | Condition],
        unknown: Variable | Iterable[Variable],
        *unknowns: Variable,
        digits: int | None = None,
        round: Rounding = "nearest-even",
    ) -> Solutions:
        """Every real solution and no other. Raises `UndecidedError` if that cannot be proved.

        A bare expression is set to 0, and inequalities narrow the answer. The unknowns may come in
        a list. With `digits`, each value is also rounded once.

        >>> solve("2*sin(t) == 1", "t")
        t = pi/6 + 2*pi*n or t = 5*pi/6 + 2*pi*n
        """
        system = as_condition(combine("and", *map(_equation, _several(equations))))
        variables = [_variable(it, system) for it in (*_several(unknown), *unknowns)]
        engine, reader = self._for(system, *variables)
        precision = None if digits is None else (count(digits, "digits"), round)
        names = [_name(it, system) for it in variables]
        return reader.solutions(engine.solve(system._node, names, precision))

    def maximize(self, expr: ExprLike, digits: int | None = None) -> Extremum:
        """The least upper bound over the assumptions and the expression's own domain.

        >>> maximize("x - atan(x) where 0 <= x <= 1", 5)
        0.21460 at x = 1
        """
        return self._extremum(Engine.maximize, Expr(expr), digits)

    def minimize(self, expr: ExprLike, digits: int | None = None) -> Extremum:
        """The greatest lower bound over the assumptions and the expression's own domain."""
        return self._extremum(Engine.minimize, Expr(expr), digits)

    def _extremum(self, method: Callable[..., Record], expr: Expr, digits: int | None) -> Extremum:
        engine, reader = self._for(expr)
        digits = self._digits if digits is None else count(digits, "digits")
        return reader.extremum(method(engine, expr._node, digits))

    def dms(self, angle: ExprLike, places: int = 0) -> str | Undefined:
        """The angle in degrees, minutes and seconds, rounded once to so many places."""
        value = Expr(angle)
        engine, reader = self._for(value)
        record = engine.dms(value._node, count(places, "places", 0))
        return reader.undefined(record) if record["kind"] == "undefined" else str(record["text"])

    def export(self, expr: ExprLike, target: Notation) -> str:
        """The expression on one line of another language. Code tests the domain first.

        >>> export("1/x", "c")
        'x != 0.0 ? 1.0/x : NAN'
        """
        value = Expr(expr)
        return self._for(value)[0].export(value._node, target)


BARE = Statements()
