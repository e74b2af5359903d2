"""An exact value rounded once to a number of one of Python's types."""

import decimal
import math
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from ._errors import InvalidError, LimitError
from ._native import Engine, Node
from ._nodes import count

Rounding: TypeAlias = Literal[
    "nearest-even", "nearest-away", "toward-zero", "away-from-zero", "upward", "downward"
]

# The precision and the greatest exponent of each type of NumPy's that is an IEEE format.
_FORMATS = {"float16": (11, 16), "float32": (24, 128), "float64": (53, 1024)}
_STRICT = decimal.Context(traps=[decimal.InvalidOperation])


class NoValue(Exception):
    """The expression is undefined. The argument is the engine's record of why."""


def to_decimal(text: str) -> Decimal:
    try:
        return Decimal(text, _STRICT)
    except decimal.InvalidOperation:
        raise OverflowError("the exponent is too large for a Decimal; use `into=str`") from None


class _Leading(NamedTuple):
    """A value cut off toward zero, as `integer` times 2 to the `exponent`."""

    integer: int
    exponent: int
    is_exact: bool
    mode: str

    @property
    def top(self) -> int:
        return self.integer.bit_length() + self.exponent

    def units(self, quantum: int) -> int:
        """The value in units of 2 to the `quantum`, rounded.

        At least one known bit must lie below the unit. Then no rounding boundary lies strictly
        between the leading bits and the value, so it is enough to know whether they are equal.
        """
        if not self.integer:
            return 0
        size = abs(self.integer)
        # Any longer shift also leaves nothing, and less than half a unit over.
        shift = min(quantum - self.exponent, size.bit_length() + 1)
        whole, half = size >> shift, size >> (shift - 1) & 1
        has_more = size & ((1 << (shift - 1)) - 1) or not self.is_exact
        if self.mode == "nearest-even":
            whole += bool(half and (has_more or whole & 1))
        elif self.mode == "nearest-away":
            whole += half
        elif not self.is_truncating:
            whole += bool(half or has_more)
        return -whole if self.integer < 0 else whole

    @property
    def is_truncating(self) -> bool:
        return self.mode in ("toward-zero", "upward" if self.integer < 0 else "downward")


class Rounder:
    """The roundings of one expression in one mode."""

    def __init__(self, engine: Engine, node: Node, mode: str) -> None:
        self.engine, self.node, self.mode = engine, node, mode

    def into(self, kind: Any, digits: int | None, bits: int | None, default: int) -> Any:
        """`default` is the number of digits for a type that has no precision of its own."""
        if type(kind).__module__.startswith("numpy"):  # a dtype
            kind = getattr(kind, "type", kind)
        package = getattr(kind, "__module__", "").partition(".")[0]
        name = getattr(kind, "__name__", "")
        if digits is not None and bits is not None:
            raise InvalidError("give `digits` or `bits`, not both")
        if kind in (int, float) or (package == "numpy" and name in _FORMATS):
            if digits is not None or bits is not None:
                raise InvalidError(f"`{name}` has a precision of its own")
            return self.integer() if kind is int else kind(self.hardware(name))
        if kind is Fraction and bits is not None:
            return self.dyadic(*self.binary(bits))
        if kind in (Decimal, str, Fraction):
            if bits is not None:
                raise InvalidError(f"the precision of a `{name}` is given in `digits`")
            return self.decimal(kind, default if digits is None else digits)
        if digits is not None:
            # With this many bits, any two numbers of so many digits stay apart.
            bits = math.ceil(count(digits, "digits") * math.log2(10)) + 1
        if (package, name) == ("mpmath", "mpf"):
            return self.mpmath(kind.context, kind.context.prec if bits is None else bits)
        if (package, name) == ("gmpy2", "mpfr"):
            gmpy2 = sys.modules["gmpy2"]
            return self.gmpy2(gmpy2, gmpy2.get_context().precision if bits is None else bits)
        raise TypeError(
            "`into` must be Decimal, str, Fraction, int, float, numpy.float16 to float64, "
            f"mpmath.mpf or gmpy2.mpfr, not {kind!r}"
        )

    def ask(self, method: Callable[[Node, int, str], dict[str, Any]], precision: int) -> Any:
        record = method(self.node, precision, self.mode)
        if record["kind"] == "undefined":
            raise NoValue(record)
        return record

    def decimal(self, kind: type, digits: int) -> str | Decimal | Fraction:
        text: str = self.ask(self.engine.approximate, count(digits, "digits"))["text"]
        if kind is str:
            return text
        value = to_decimal(text)
        if kind is Decimal:
            return value
        self.check_size(abs(value.adjusted()) * math.log2(10))
        return Fraction(value)

    def leading(self, bits: int) -> _Leading:
        """One bit more than that, and whether any follow."""
        record = self.ask(self.engine.leading_bits, min(bits + 1, 2**32 - 1))
        integer, exponent, is_exact = record["leading"]
        return _Leading(int(integer, 16), exponent, is_exact, record["round"])

    def binary(self, bits: int) -> tuple[int, int]:
        leading = self.leading(count(bits, "bits"))
        quantum = leading.top - bits if leading.integer else 0
        return leading.units(quantum), quantum

    def integer(self) -> int:
        leading = self.leading(64)
        if leading.top > 64:
            self.check_size(leading.top)
            leading = self.leading(leading.top)
        return leading.units(0)

    def hardware(self, name: str) -> float:
        bits, greatest = _FORMATS.get(name, _FORMATS["float64"])
        leading = self.leading(bits)
        quantum = max(leading.top, 3 - greatest) - bits
        size = abs(leading.units(quantum))
        if size.bit_length() + quantum <= greatest:
            value = math.ldexp(size, quantum)
        elif leading.is_truncating:
            value = math.ldexp((1 << bits) - 1, greatest - bits)
        else:
            value = math.inf
        return -value if leading.integer < 0 else value

    def dyadic(self, significand: int, exponent: int) -> Fraction:
        self.check_size(abs(significand.bit_length() + exponent))
        return significand * Fraction(2) ** exponent

    def check_size(self, bits: float) -> None:
        if bits > self.engine.number_bits:
            raise LimitError("past the limit on exact-number size", limit="number_bits")

    def mpmath(self, context: Any, bits: int) -> Any:
        parts = self.binary(bits)
        with context.workprec(bits):
            return context.mpf(parts)

    def gmpy2(self, gmpy2: Any, bits: int) -> Any:
        significand, exponent = self.binary(bits)
        # To gmpy2 a precision of 1 means "as many bits as it takes".
        with gmpy2.context(precision=max(bits, 2), trap_inexact=True):
            scale = gmpy2.mul_2exp if exponent >= 0 else gmpy2.div_2exp
            return scale(gmpy2.mpfr(significand), abs(exponent))
