"""SymPy's trees as argand's.

SymPy computes with complex numbers, and argand's value is undefined as soon as a part is not real.
The two agree if such a part makes the whole non-real, so each part is followed upward, and an
operation that may bring it back to the real line is refused.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy

from ._declared import assumed
from ._errors import ConversionError
from ._expr import Condition, Expr, wrap
from ._facts import CONTINUED, SHARED, Facts, shallow
from ._native import Node
from ._nodes import FALSE, ONE, TRUE, UNDEFINED, ZERO, build, exact, fraction, variables
from ._symbols import declare

_NAMES = {getattr(sympy, theirs): ours for ours, theirs in SHARED.items()}
_CONSTANTS = {
    sympy.pi: build("pi"),
    sympy.E: build("e"),
    sympy.nan: UNDEFINED,
    sympy.GoldenRatio: Node.parse("(1 + sqrt(5))/2"),
}
# The functions that argand lacks, in those that it has.
_FORMULAS: dict[Any, Any] = {
    sympy.sech: lambda u: 1 / sympy.cosh(u),
    sympy.csch: lambda u: 1 / sympy.sinh(u),
    sympy.coth: lambda u: sympy.cosh(u) / sympy.sinh(u),
    sympy.asech: lambda u: sympy.acosh(1 / u),
    sympy.acsch: lambda u: sympy.asinh(1 / u),
    sympy.acoth: lambda u: sympy.atanh(1 / u),
    sympy.frac: lambda u: sympy.Mod(u, 1, evaluate=False),
    sympy.sinc: lambda u: sympy.Piecewise((1, sympy.Eq(u, 0)), (sympy.sin(u) / u, True)),
    sympy.Heaviside: lambda u, at_zero: sympy.Piecewise(
        (0, u < 0), (1, u > 0), (at_zero, sympy.Eq(u, 0))
    ),
    sympy.UnevaluatedExpr: lambda u: u,
}
# An inverse function's value is real only if its argument is.
_INVERSES = (*CONTINUED, "atan", "acot", "asinh")
_PARTS = (sympy.re, sympy.im, sympy.arg, sympy.Abs)
# Without one of these, an expression that is not zero is so only at exceptional points.
_FLAT: tuple[Any, ...]
_FLAT = (sympy.Piecewise, sympy.Heaviside, sympy.Min, sympy.Max, sympy.Abs, sympy.sign)
_FLAT += (sympy.floor, sympy.ceiling, sympy.Mod, sympy.frac, sympy.arg, sympy.im, sympy.atan2)


class Part(NamedTuple):
    node: Node
    complex_where: Node = FALSE
    """Holds wherever SymPy's value is finite but not real."""


def _outside(name: str, u: Node) -> Node:
    """Where one of the `CONTINUED` functions has complex values."""
    if name in ("ln", "acosh"):
        return build("<", u, ZERO if name == "ln" else ONE)
    return build("<" if name in ("asec", "acsc") else ">", build("abs", u), ONE)


class Reader:
    """Converts the parts of a tree that lie under the same facts."""

    def __init__(self, names: dict[Any, Node], facts: Facts, complex_parts: str) -> None:
        self.names, self.facts, self.complex_parts = names, facts, complex_parts
        self.done: dict[Any, Part] = {}

    def under(self, condition: Node) -> Reader:
        return Reader(self.names, self.facts.given(condition) or self.facts, self.complex_parts)

    def refuse(self, whole: Any, where: Node) -> None:
        """Raises, unless it is proved that no part is complex."""
        if self.complex_parts == "raise" and not self.facts.fails(where):
            raise ConversionError(
                f"to SymPy `{whole}` may be real where {where}, though a part of it is not",
                hints=[
                    "give the symbols assumptions, such as `positive=True`",
                    '`complex_parts="undefined"` makes the result undefined there',
                ],
            )

    def real(self, part: Any, whole: Any) -> Node:
        converted = self.part(part)
        self.refuse(whole, converted.complex_where)
        return converted.node

    def part(self, tree: Any) -> Part:
        if tree not in self.done:
            self.done[tree] = self.convert(tree)
        return self.done[tree]

    def convert(self, tree: Any) -> Part:
        if node := self.names.get(tree) or _CONSTANTS.get(tree):
            return Part(node)
        if tree.is_Rational or tree.is_Float:
            return Part(exact(tree) or UNDEFINED)
        if tree.is_Add or tree.is_Mul:
            return self.sum_or_product(tree)
        if tree.is_Pow:
            return self.power(tree)
        if tree.func is sympy.exp:
            return Part(build("^", build("e"), self.real(tree.args[0], tree)))
        if tree.func is sympy.Piecewise:
            return self.piecewise(tree)
        if tree.func in _PARTS and (tree.has(sympy.I) or tree.func is not sympy.Abs):
            return Part(self.complex_part(tree))
        if tree.func is sympy.conjugate:
            return self.part(tree.args[0])
        if tree.func in _FORMULAS:
            return self.part(sympy.sympify(_FORMULAS[tree.func](*tree.args)))
        if tree.func in _NAMES:
            return self.call(_NAMES[tree.func], tree)
        if tree.is_number and tree.is_Atom and not tree.is_real:
            raise ConversionError(f"`{tree}` is not a real number")
        raise ConversionError(f"argand has nothing like SymPy's {type(tree).__name__}: `{tree}`")

    def leaving(self, tree: Any, node: Node, inner: Node, own: Node) -> Part:
        """A part that is complex where its operand is, and where the condition `own` holds."""
        if self.facts.fails(own):
            return Part(node, inner)
        if not variables(own) and self.complex_parts == "raise":
            raise ConversionError(
                f"to SymPy `{tree}` is not a real number",
                hints=["SymPy's `real_root` gives a negative number's odd root"] * tree.is_Pow,
            )
        return Part(node, build("or", inner, own))

    def sum_or_product(self, tree: Any) -> Part:
        parts, earlier = [self.part(it) for it in tree.args], FALSE
        for part in parts:
            self.refuse(tree, build("and", earlier, part.complex_where))
            earlier = build("or", earlier, part.complex_where)
        for factor, part in zip(tree.args, parts, strict=True):
            if tree.is_Mul and earlier != FALSE and (factor.is_zero or factor.has(*_FLAT)):
                self.refuse(tree, build("and", earlier, build("==", part.node, ZERO)))
        return Part(build("+" if tree.is_Add else "*", *(it.node for it in parts)), earlier)

    def power(self, tree: Any) -> Part:
        base, exponent = self.part(tree.base), self.real(tree.exp, tree)
        ratio = fraction(exponent)
        # A root shrinks the argument of a complex number, so it stays off the real line.
        if ratio is None or not 0 < abs(ratio) <= 1:
            self.refuse(tree, base.complex_where)
        node, is_whole = build("^", base.node, exponent), build("integer", exponent)
        if self.facts.holds(is_whole):
            return Part(node, base.complex_where)
        # SymPy's power of a negative number is real only for an integer exponent.
        negative, allowed = build("<", base.node, ZERO), build(">=", base.node, ZERO)
        if (ratio is None or ratio.denominator % 2) and not self.facts.fails(negative):
            is_fraction = self.facts.fails(is_whole)
            node = build("where", node, allowed if is_fraction else build("or", allowed, is_whole))
        return self.leaving(tree, node, base.complex_where, negative)

    def call(self, name: str, tree: Any) -> Part:
        if name not in _INVERSES or len(tree.args) > 1:
            parts = [self.real(it, tree) for it in tree.args]
            if name == "ln":
                return self.part(sympy.log(tree.args[0]) / sympy.log(tree.args[1]))
            return Part(build(name, *parts))
        inner = self.part(tree.args[0])
        own = _outside(name, inner.node) if name in CONTINUED else FALSE
        return self.leaving(tree, build(name, inner.node), inner.complex_where, own)

    def complex_part(self, tree: Any) -> Node:
        """`re`, `im`, `arg` or `Abs` of `a + I*b`."""
        a, b = tree.args[0], sympy.S.Zero
        if a.has(sympy.I):
            a, rest = a.as_independent(sympy.I, as_Add=True)
            b = sympy.Add(*(term / sympy.I for term in sympy.Add.make_args(rest)))
        if b.has(sympy.I):
            hint = "SymPy's `expand_complex` finds the two parts"
            raise ConversionError(f"`{tree.args[0]}` is not written as `a + I*b`", hints=[hint])
        x, y = self.real(a, tree), self.real(b, tree)
        if tree.func in (sympy.arg, sympy.Abs):
            return build("atan2", y, x) if tree.func is sympy.arg else build("hypot", x, y)
        kept, dropped = (x, y) if tree.func is sympy.re else (y, x)
        return build("+", kept, build("*", ZERO, dropped))

    def piecewise(self, tree: Any) -> Part:
        operands, complex_where, rest = [], FALSE, self
        for value, test in tree.args:
            condition = rest.condition(test)
            part = rest.under(condition).part(value)
            operands += [part.node, condition]
            complex_where = build("or", complex_where, build("and", condition, part.complex_where))
            rest = rest.under(build("not", condition))
        return Part(build("piecewise", *operands), complex_where)

    def condition(self, tree: Any) -> Node:
        if tree in (sympy.true, sympy.false):
            return TRUE if tree else FALSE
        if tree.is_Relational:
            return build(tree.rel_op, self.real(tree.lhs, tree), self.real(tree.rhs, tree))
        if tree.func in (sympy.And, sympy.Or, sympy.Not):
            return build(tree.func.__name__.lower(), *map(self.condition, tree.args))
        if tree.func is sympy.Contains and tree.args[1] is sympy.S.Integers:
            return build("integer", self.real(tree.args[0], tree))
        if tree.func in (sympy.ITE, sympy.Xor, sympy.Implies, sympy.Equivalent):
            return self.condition(tree.to_nnf(simplify=False))
        raise ConversionError(f"argand has no condition like `{tree}`")


def convert(tree: Any, complex_parts: str) -> Expr | Condition:
    if not isinstance(tree, sympy.Basic):
        # Never `sympify`, which runs a string as Python.
        if exact(tree) is None:
            raise TypeError(f"expected a SymPy expression, not {type(tree).__name__}")
        return Expr(tree)
    with shallow():
        declared = declare(it for it in tree.free_symbols if isinstance(it, sympy.Symbol))
        names = {origin.symbol: Node.parse(name) for name, origin in declared.items()}
        reader = Reader(names, Facts(), complex_parts).under(assumed(declared))
        is_value = isinstance(tree, sympy.Expr) or not isinstance(tree, sympy.logic.boolalg.Boolean)
        return wrap(reader.part(tree).node if is_value else reader.condition(tree), declared)
