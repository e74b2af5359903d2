"""argand's trees as SymPy's.

Where argand's value is undefined, SymPy's must be no finite real number. That is often so of the
bare formula, as for `1/x`. Where SymPy might cancel the failure or compute its way around it, the
formula goes inside a `Piecewise` that tests the domain.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any, NamedTuple

import sympy

from ._declared import Declared, assumed, merged
from ._errors import ConversionError
from ._expr import _Tree
from ._facts import CONTINUED, SHARED, Facts, shallow
from ._native import Node
from ._nodes import ZERO, build, fraction, variables
from ._symbols import declare

_CONSTANTS = {"pi": sympy.pi, "e": sympy.E}
_CONNECTIVES = {"and": sympy.And, "or": sympy.Or}
_CONTINUED = tuple(getattr(sympy, SHARED[name]) for name in CONTINUED)
# SymPy multiplies out every power of a number, and past this size that takes too long.
_MOST_BITS = 1 << 24


class Failure(Enum):
    """What SymPy makes of an operation outside its real domain."""

    NAN = auto()
    POLE = auto()
    COMPLEX = auto()


_FAILURES = dict.fromkeys(CONTINUED, Failure.COMPLEX) | {"atan2": Failure.NAN}
_FAILURES |= dict.fromkeys(["tan", "cot", "sec", "csc"], Failure.POLE)


class Guard(NamedTuple):
    test: Any
    part: Any = None
    """What fails if the test does."""
    failure: Failure | None = None


class Nowhere(Exception):
    """The value is defined at no point."""


def _is_real(tree: Any) -> bool:
    """Whether the form shows that it is real wherever it is finite."""
    powers = (it for it in tree.atoms(sympy.Pow) if not it.exp.is_integer)
    return not tree.has(*_CONTINUED) and all(it.base.is_nonnegative for it in powers)


def _shows(tree: Any, guard: Guard) -> bool:
    """Whether the whole is sure to fail if the guarded part does."""
    if tree == guard.part or guard.failure is None:
        return guard.failure is not None
    if guard.failure is Failure.COMPLEX:
        if tree.is_Add:
            carriers = [it for it in tree.args if not _is_real(it)]
        else:
            carriers = [it for it in tree.args if not (it.is_number and it.is_nonzero)]
        return (tree.is_Add or tree.is_Mul) and len(carriers) == 1 and _shows(carriers[0], guard)
    if tree.is_Add or tree.is_Mul:
        return any(_shows(it, guard) for it in tree.args)
    if tree.is_Pow and tree.exp.is_Rational:
        return bool(guard.failure is Failure.NAN or tree.exp > 0) and _shows(tree.base, guard)
    is_call = tree.is_Function and len(tree.args) == 1 and tree.func is not sympy.Piecewise
    return guard.failure is Failure.NAN and is_call and _shows(tree.args[0], guard)


class Writer:
    """Converts values that are needed together, and gathers the tests of their domain in order."""

    def __init__(self, symbols: dict[str, Any], facts: Facts) -> None:
        self.symbols, self.facts = symbols, facts
        self.stated: list[Any] = []
        self.guards: list[Guard] = []
        self.done: dict[Node, Any] = {}

    def whole(self, node: Node) -> Any:
        try:
            (value,) = self.values(node)
        except Nowhere:
            return sympy.nan
        tests = list(self.stated)
        if not all(_shows(value, it) for it in self.guards):
            tests += [it.test for it in self.guards]
        # SymPy works out all of an `And`, and refuses to compare what is not real. So a test that
        # has a meaning only after the earlier ones goes inside them.
        inner = []
        for place, test in reversed(list(enumerate(tests))):
            inner.append(test)
            powers = test.atoms(sympy.Pow)
            is_total = not test.atoms(sympy.Function) and all(it.is_polynomial() for it in powers)
            if not place or not is_total:
                value, inner = sympy.Piecewise((value, sympy.And(*inner)), (sympy.nan, True)), []
        return value

    def values(self, *nodes: Node) -> list[Any]:
        # A `where` restricts the whole, so all the rest may rely on it.
        pending, seen = list(nodes), set()
        while pending:
            operation, operands = pending.pop().parts()
            if operation == "where":
                condition = operands.pop()
                kind, parts = condition.parts()
                for part in parts if kind == "and" else [condition]:
                    if not self.facts.holds(part):
                        self.stated.append(self.condition(part, self.facts))
                        self.rely_on(part)
            if operation != "piecewise":
                pending += [it for it in operands if it not in seen]
                seen.update(operands)
        return [self.bare(node) for node in nodes]

    def rely_on(self, condition: Node) -> None:
        facts = self.facts.given(condition)
        if facts is None:
            raise Nowhere
        self.facts = facts

    def require(self, condition: Node, part: Any, failure: Failure | None) -> None:
        if not self.facts.holds(condition):
            self.rely_on(condition)
            self.guards.append(Guard(self.test(condition), part, failure))

    def test(self, node: Node) -> Any:
        """A condition on values that are already guarded."""
        operation, operands = node.parts()
        if operation in _CONNECTIVES:
            return _CONNECTIVES[operation](*map(self.test, operands))
        sides = [self.bare(it) for it in operands]
        if operation == "integer":
            return sympy.Eq(sympy.floor(sides[0]), sides[0])
        return sympy.Rel(*sides, operation)

    def bare(self, node: Node) -> Any:
        if node not in self.done:
            self.done[node] = self.convert(node)
        return self.done[node]

    def convert(self, node: Node) -> Any:
        operation, operands = node.parts()
        match operation:
            case "number":
                return sympy.Rational(fraction(node))
            case "symbol":
                return self.symbols[str(node)]
            case "pi" | "e":
                return _CONSTANTS[operation]
            case "undefined":
                raise Nowhere
            case "+" | "*":
                return (sympy.Add if operation == "+" else sympy.Mul)(*map(self.bare, operands))
            case "^":
                return self.power(node, *operands)
            case "where":
                return self.bare(operands[0])
            case "piecewise":
                return self.piecewise(node, operands)
        if operation not in SHARED:
            formula = node.unabbreviated()
            if formula is None:
                raise ConversionError(f"SymPy has no function like `{operation}`")
            return self.values(formula)[0]
        function, arguments = getattr(sympy, SHARED[operation]), tuple(map(self.bare, operands))
        # The test comes first, since SymPy raises on some calls that fail it.
        as_written = function(*arguments, evaluate=False) if operation in _FAILURES else None
        self.require(node.requirement(), as_written, _FAILURES.get(operation))
        return function(*arguments)

    def power(self, node: Node, base: Node, exponent: Node) -> Any:
        b, p, ratio = self.bare(base), self.bare(exponent), fraction(exponent)
        if b.is_Rational and ratio and abs(ratio) * max(abs(b.p), b.q).bit_length() > _MOST_BITS:
            raise ConversionError(f"SymPy would multiply out `{node}`, which is too large")
        as_written, negative = sympy.Pow(b, p, evaluate=False), build("<", base, ZERO)
        if ratio is not None:
            is_odd_root = ratio.denominator % 2
            failure = Failure.POLE if is_odd_root else Failure.COMPLEX
            self.require(node.requirement(), as_written, failure)
            if is_odd_root and ratio.denominator > 1 and not self.facts.fails(negative):
                # SymPy would take the principal root, which is not real.
                return sympy.sign(b) ** (ratio.numerator % 2) * sympy.Abs(b) ** p
            return b**p
        at_zero = build("and", build("==", base, ZERO), build(">=", exponent, ZERO))
        below = self.facts.given(negative)
        if below is None or below.holds(build("integer", exponent)):
            self.require(build("or", build("!=", base, ZERO), at_zero), as_written, Failure.POLE)
        elif below.fails(node.requirement()):
            self.require(build("or", build(">", base, ZERO), at_zero), as_written, Failure.COMPLEX)
        else:
            raise ConversionError(
                f"SymPy has no power like `{node}`, which for a negative base is real at every "
                "fraction with an odd denominator",
                hints=[f"restrict it, as with `.where('{base} >= 0')`"],
            )
        return b**p

    def piecewise(self, node: Node, operands: list[Node]) -> Any:
        branches, rest = [], self.facts
        for value, condition in zip(operands[::2], operands[1::2], strict=True):
            if inside := rest.given(condition):
                converted = Writer(self.symbols, inside).whole(value)
                branches.append((converted, self.condition(condition, rest)))
            rest = rest.given(build("not", condition)) or rest
        as_written = sympy.Piecewise(*branches, (sympy.nan, True))
        # A branch may fail in any way, and what shows a complex value shows the others too.
        is_nan = all(_is_real(it) and it.is_polynomial() for it, _ in branches)
        domain, facts = node.requirement(), self.facts
        if not facts.holds(domain):
            self.rely_on(domain)
            failure = Failure.NAN if is_nan else Failure.COMPLEX
            self.guards.append(Guard(self.condition(domain, facts), as_written, failure))
        return as_written

    def condition(self, node: Node, facts: Facts) -> Any:
        operation, operands = node.parts()
        if operation in _CONNECTIVES:
            return _CONNECTIVES[operation](*(self.condition(it, facts) for it in operands))
        # A comparison with an undefined side is false.
        writer = Writer(self.symbols, facts)
        try:
            writer.values(*operands)
        except Nowhere:
            return sympy.false
        return sympy.And(*writer.stated, *(it.test for it in writer.guards), writer.test(node))


def convert(tree: _Tree, given: Iterable[Any]) -> Any:
    declared: Declared = merged([tree._declared, declare(given)])
    symbols = {name: sympy.Symbol(name, real=True) for name in variables(tree._node)}
    symbols |= {name: origin.symbol for name, origin in declared.items()}
    writer = Writer(symbols, Facts().given(assumed(declared)) or Facts())
    with shallow():
        if tree._node.is_condition:
            return writer.condition(tree._node, writer.facts)
        return writer.whole(tree._node)
