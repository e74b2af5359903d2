"""Helpers on the native trees: exact numbers in, rationals out, and pickling."""

import copyreg
import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import InvalidError
from ._native import Node


def build(operation: str, *operands: Node) -> Node:
    return Node.build(operation, operands)


def rational(numerator: int, denominator: int = 1) -> Node:
    return Node.rational(f"{numerator:x}", f"{denominator:x}")


TRUE, FALSE, UNDEFINED = build("and"), build("or"), build("undefined")
ZERO, ONE = rational(0), rational(1)


def fraction(node: Node) -> Fraction | None:
    parts = node.as_rational()
    return parts and Fraction(int(parts[0], 16), int(parts[1], 16))


def _dyadic(significand: int, exponent: int) -> Node:
    return build("*", rational(significand), build("^", rational(2), rational(exponent)))


def _not_finite(value: object) -> InvalidError:
    hint = "`arctan2` and the statement `atan2_ieee` take infinities and NaN"
    return InvalidError(f"{value} is not a real number", hints=[hint])


def exact(value: Any) -> Node | None:
    """The exact value of a number, or None if it is of no numeric type that is known here."""
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Rational):
        return rational(operator.index(value.numerator), operator.index(value.denominator))
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise _not_finite(value)
        # Through text, so that a huge exponent is never multiplied out.
        return Node.parse(Decimal.__str__(value).lower())
    if hasattr(value, "as_mantissa_exp"):  # gmpy2
        if not value.is_finite():
            raise _not_finite(value)
        return _dyadic(*map(int, value.as_mantissa_exp()))
    if hasattr(value, "_mpf_"):  # mpmath, whose infinities and NaN are zeros with an exponent
        if callable(value):
            hint = "`argand.pi` and `argand.e` are exact; `+mpmath.pi` is a float"
            raise InvalidError("a constant of mpmath's has no fixed value", hints=[hint])
        is_negative, significand, exponent, _ = value._mpf_
        if exponent and not significand:
            raise _not_finite(value)
        return _dyadic(-int(significand) if is_negative else int(significand), int(exponent))
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio"):
        if value != value or abs(value) == math.inf:
            raise _not_finite(value)
        return rational(*value.as_integer_ratio())
    return None


def count(value: int, name: str, least: int = 1, most: int = 2**32 - 1) -> int:
    """An integer argument. One past what the engine's type holds is past its limits too."""
    if operator.index(value) < least:
        raise InvalidError(f"`{name}` must be at least {least}")
    return min(operator.index(value), most)


# An operation, and the places of its operands in the list; or a leaf's name or value.
_Row: TypeAlias = tuple[str, Any]


def _flatten(top: Node) -> list[_Row]:
    """Each distinct node after its parts, without recursion, since a tree may be very deep."""
    places: dict[Node, int] = {}
    rows: list[_Row] = []
    pending = [top]
    while pending:
        node = pending.pop()
        if node in places:
            continue
        operation, operands = node.parts()
        if missing := [it for it in operands if it not in places]:
            pending += [node, *missing]
            continue
        places[node] = len(rows)
        if operation == "number":
            rows.append((operation, node.as_rational()))
        elif operation == "symbol":
            rows.append((operation, str(node)))
        else:
            rows.append((operation, [places[it] for it in operands]))
    return rows


def _rebuild(rows: list[_Row]) -> Node:
    nodes: list[Node] = []
    for operation, detail in rows:
        if operation == "number":
            nodes.append(Node.rational(*detail))
        elif operation == "symbol":
            nodes.append(Node.parse(detail))
        else:
            nodes.append(Node.build(operation, [nodes[place] for place in detail]))
    return nodes[-1]


def variables(node: Node) -> set[str]:
    """The variables of a value or a condition."""
    if not node.is_condition:
        return set(node.variables())
    return {name for operation, name in _flatten(node) if operation == "symbol"}


copyreg.pickle(Node, lambda node: (_rebuild, (_flatten(node),)))
