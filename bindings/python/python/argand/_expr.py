"""Expressions and conditions, and the operators that build them."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, Self, SupportsFloat, TypeAlias, overload

from . import _latex
from ._declared import Declared, assumed, merged, occurring, under
from ._errors import InvalidError, UndecidedError
from ._native import Engine, Node
from ._nodes import FALSE, TRUE, UNDEFINED, exact, fraction, variables
from ._rounding import NoValue, Rounder, Rounding


class _Mpf(Protocol):
    @property
    def _mpf_(self) -> Any: ...


ExprLike: TypeAlias = "Expr | str | int | float | Fraction | Decimal | SupportsFloat | _Mpf"
ConditionLike: TypeAlias = "Condition | str"

PLAIN = Engine()


class _Tree:
    """What values and conditions share. Both are immutable."""

    __slots__ = ("_declared", "_node")
    _node: Node
    _declared: Declared

    @classmethod
    def _of(cls, node: Node, declared: Declared) -> Self:
        tree = object.__new__(cls)
        tree._node, tree._declared = node, declared
        return tree

    @property
    def op(self) -> str:
        """The operation at the top.

        For a value it is `number`, `symbol`, `pi`, `e`, `undefined`, `+`, `*`, `^`, `where`,
        `piecewise` or a function's name. For a condition it is a comparison such as `<=`, or
        `integer`, `and` or `or`; `true` is an `and` of nothing, and `false` an `or` of nothing.
        """
        return self._node.parts()[0]

    @property
    def args(self) -> tuple[Expr | Condition, ...]:
        """The operands of `op`. Those of `piecewise` are values and conditions by turns."""
        return tuple(wrap(node, self._declared) for node in self._node.parts()[1])

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, sorted."""
        return tuple(sorted(variables(self._node)))

    @property
    def assumptions(self) -> Condition:
        """What is assumed of the variables that came from SymPy. Every statement applies it."""
        return Condition._of(assumed(occurring(self._declared, self._node)), {})

    def __repr__(self) -> str:
        return str(self._node)

    def __reduce__(self) -> tuple[Any, ...]:
        names = [name for cls in type(self).__mro__[:-1] for name in vars(cls).get("__slots__", ())]
        state = {name: getattr(self, name) for name in names if hasattr(self, name)}
        return type(self)._of, (None, None), (None, state)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def _repr_latex_(self) -> str | None:
        return _latex.display(lambda: _latex.of(self._node))

    def _sympy_(self) -> Any:
        # Without this SymPy would take `float(self)`, and round in silence.
        from ._to_sympy import convert

        return convert(self, ())


def _operator(name: str, order: int) -> Callable[[Expr, ExprLike], Any]:
    def method(self: Expr, other: ExprLike) -> Any:
        operand = _lift(other)
        return NotImplemented if operand is None else combine(name, *(self, operand)[::order])

    return method


def _arithmetic(name: str, order: int = 1) -> Callable[[Expr, ExprLike], Expr]:
    return _operator(name, order)


def _comparison(name: str) -> Callable[[Expr, ExprLike], Condition]:
    return _operator(name, 1)


class Expr(_Tree):
    """A partial function of real variables.

    `Expr(value)` reads a formula, or takes the exact value of an `int`, `float`, `Fraction`,
    `Decimal`, or a number of NumPy, mpmath or gmpy2. So `Expr(0.1)` is that float's value, and
    `Expr("0.1")` is one tenth. Every function here accepts the same in place of an `Expr`.

    Arithmetic only collects like terms. `<`, `<=`, `>` and `>=` give a `Condition`, and so do
    `equals` and `differs_from`. `==` and `hash` go by the written form.

    >>> t = symbol("t")
    >>> (1 - t**2) / 2 + Fraction(1, 3)
    (1 - t^2)/2 + 1/3
    """

    __module__ = "argand"
    __slots__ = ("_record",)
    _record: dict[str, Any]

    def __new__(cls, value: ExprLike) -> Expr:
        expr = _lift(value)
        if expr is None:
            kind = type(value).__name__
            raise TypeError(f"expected a number or a formula, not {kind}{_advice(value)}")
        return expr

    @property
    def is_undefined(self) -> bool:
        """Whether this is `undefined`. An `atan2(0, 0)` becomes that once it is evaluated."""
        return self._node == UNDEFINED

    @property
    def cut_short(self) -> str | None:
        """The limit that ended the search for this result. It is right, but may not be simplest."""
        return self._remark("cut_short")  # type: ignore[no-any-return]

    @property
    def trusted(self) -> tuple[str, ...]:
        """The rules without a proof on which the statement that gave this result relied."""
        return tuple(self._remark("trusted") or ())

    def _remark(self, key: str) -> Any:
        return getattr(self, "_record", {}).get(key)

    def as_fraction(self) -> Fraction | None:
        """The value, if this is a rational literal. A huge power such as 10^1000000 is none."""
        return fraction(self._node)

    def equals(self, other: ExprLike) -> Condition:
        """The condition that both sides have the same value."""
        return as_condition(combine("==", self, Expr(other)))

    def differs_from(self, other: ExprLike) -> Condition:
        """The condition that both sides have values, and different ones."""
        return as_condition(combine("!=", self, Expr(other)))

    def where(self, condition: ConditionLike) -> Expr:
        """The same value where the condition holds, and undefined elsewhere."""
        return call("where", self, Condition(condition))

    __add__, __radd__ = _arithmetic("+"), _arithmetic("+", -1)
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", -1)
    __mul__, __rmul__ = _arithmetic("*"), _arithmetic("*", -1)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", -1)
    __mod__, __rmod__ = _arithmetic("mod"), _arithmetic("mod", -1)
    __pow__, __rpow__ = _arithmetic("^"), _arithmetic("^", -1)
    __lt__, __le__ = _comparison("<"), _comparison("<=")
    __gt__, __ge__ = _comparison(">"), _comparison(">=")

    def __floordiv__(self, other: ExprLike) -> Expr:
        return call("floor", self / other)

    def __rfloordiv__(self, other: ExprLike) -> Expr:
        return call("floor", Expr(other) / self)

    def __neg__(self) -> Expr:
        return call("-", self)

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return call("abs", self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Expr):
            return self._node == other._node
        if isinstance(other, numbers.Rational | float | Decimal):
            return self.as_fraction() == other
        return NotImplemented

    def __hash__(self) -> int:
        value = self.as_fraction()
        return hash(self._node if value is None else value)

    def __bool__(self) -> bool:
        """Whether it has a value other than zero. Raises `UndecidedError` unless that is proved."""
        return bool(self.differs_from(0))

    def __float__(self) -> float:
        """The nearest float, or NaN if it is undefined."""
        try:
            engine = under(PLAIN, self._declared)
            return Rounder(engine, self._node, "nearest-even").hardware("float64")
        except NoValue:
            return math.nan

    def _whole(self, mode: Rounding) -> int:
        try:
            return Rounder(under(PLAIN, self._declared), self._node, mode).integer()
        except NoValue:
            raise InvalidError(f"`{self}` is undefined, and so is no integer") from None

    # Without these two, `math` would round to a float first.
    def __floor__(self) -> int:
        return self._whole("downward")

    def __ceil__(self) -> int:
        return self._whole("upward")

    def __trunc__(self) -> int:
        return self._whole("toward-zero")

    __int__ = __trunc__

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> Expr: ...
    def __round__(self, places: int | None = None) -> int | Expr:
        """Python's `round`, which sends halves to even."""
        if places is None:
            return self._whole("nearest-even")
        scale = Expr(10) ** operator.index(places)
        return round(self * scale) / scale


class Undefined(Expr):
    """The value `undefined`. Every one equals `argand.undefined`, and may also say why it is."""

    __module__ = "argand"
    __slots__ = ()

    @property
    def reason(self) -> str | None:
        """What went wrong, such as `atan2 at the origin`."""
        return self._remark("reason")  # type: ignore[no-any-return]

    @property
    def subexpression(self) -> Expr | None:
        """The innermost part that has no value."""
        node = self._remark("subexpression")
        return node and value_of(node, self._declared)

    @property
    def sides(self) -> tuple[Expr | float, Expr | float] | None:
        """For a limit or a series whose sides differ, the left one and the right one."""
        sides = self._remark("sides")
        return sides and (extended(sides[0], self._declared), extended(sides[1], self._declared))


class Condition(_Tree):
    """Comparisons of values, joined with `&`, `|` and `~`. One with an undefined side is false.

    `Condition(text)` reads one, such as `"0 < x <= 1 or x == y"`. As a bool it is true if it is
    proved to hold everywhere, and false if nowhere. Otherwise it raises `UndecidedError`, so
    Python's own `and`, `or` and chained comparisons never drop a part in silence.
    """

    __module__ = "argand"
    __slots__ = ()

    def __new__(cls, condition: ConditionLike) -> Condition:
        return as_condition(condition)

    def __and__(self, other: ConditionLike) -> Condition:
        return as_condition(combine("and", self, Condition(other)))

    def __or__(self, other: ConditionLike) -> Condition:
        return as_condition(combine("or", self, Condition(other)))

    def __invert__(self) -> Condition:
        return as_condition(combine("not", self))

    def __eq__(self, other: object) -> bool:
        return self._node == other._node if isinstance(other, Condition) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._node)

    def __bool__(self) -> bool:
        decided = under(PLAIN, self._declared).decide(self._node)
        if decided not in (TRUE, FALSE):
            hint = "join conditions with `&`, `|` and `~`; write `a < x < b` as `(a < x) & (x < b)`"
            raise UndecidedError(f"`{self}` is not known to be true or false", hints=[hint])
        return decided == TRUE


def value_of(node: Node, declared: Declared) -> Expr:
    return (Undefined if node == UNDEFINED else Expr)._of(node, declared)


def extended(value: Node | float, declared: Declared) -> Expr | float:
    return value if isinstance(value, float) else value_of(value, declared)


def wrap(node: Node, declared: Declared) -> Expr | Condition:
    return Condition._of(node, declared) if node.is_condition else value_of(node, declared)


def _advice(value: object) -> str:
    if hasattr(value, "free_symbols"):
        return "; use `from_sympy`"
    if isinstance(value, tuple) and len(value) == 1:
        return "; `symbols` gives a tuple, and `symbol` one variable"
    return "; use its `value`" if hasattr(value, "value") else ""


def _lift(value: object) -> Expr | None:
    if isinstance(value, Expr):
        return value
    node = Node.parse(value) if isinstance(value, str) else exact(value)
    if node is not None and node.is_condition:
        raise InvalidError("expected a value, not a condition")
    return node and value_of(node, {})


def as_condition(value: object) -> Condition:
    tree = wrap(Node.parse(value), {}) if isinstance(value, str) else value
    if isinstance(tree, Condition):
        return tree
    if isinstance(value, str):
        raise InvalidError("expected a condition, such as `x > 0`, not a value")
    hint = "; `==` compares forms, so write `a.equals(b)`" if isinstance(value, bool) else ""
    raise TypeError(f"expected a condition, not {type(value).__name__}{hint}")


def combine(operation: str, *operands: Expr | Condition) -> Expr | Condition:
    node = Node.build(operation, [it._node for it in operands])
    return wrap(node, merged(it._declared for it in operands))


def call(operation: str, *operands: Expr | Condition) -> Expr:
    """`combine`, for an operation that gives a value."""
    result = combine(operation, *operands)
    assert isinstance(result, Expr)
    return result


def symbol(name: str) -> Expr:
    """The real variable with this name. Greek letters are spelled out, so `θ` is `theta`."""
    variable = Expr(name)
    if variable.op != "symbol":
        raise InvalidError(f"`{name}` is not the name of a variable")
    return variable


def symbols(names: str) -> tuple[Expr, ...]:
    """A variable for each name in a list with spaces or commas: `y, x = symbols("y x")`."""
    return tuple(map(symbol, names.replace(",", " ").split()))


def piecewise(*branches: tuple[ExprLike, ConditionLike]) -> Expr:
    """The value of the first branch whose condition holds, and undefined if none does.

    >>> piecewise(("x", "x > 0"), (0, "true"))
    piecewise((x, x > 0), (0, true))
    """
    return call("piecewise", *(it for a, b in branches for it in (Expr(a), Condition(b))))


def integer(value: ExprLike) -> Condition:
    """The condition that the value is an integer."""
    return as_condition(combine("integer", Expr(value)))


pi = Expr("pi")
e = Expr("e")
undefined = Undefined._of(UNDEFINED, {})
