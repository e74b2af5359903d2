"""What statements give, other than plain expressions. Each prints as on the command line."""

from __future__ import annotations

from collections.abc import Iterator, KeysView, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias, overload

from . import _latex
from ._declared import Declared
from ._errors import UndecidedError
from ._expr import Condition, Expr, symbol


def _tex(tree: Expr | Condition) -> str:
    return _latex.of(tree._node)


def _assignments(point: Mapping[str, Expr]) -> str:
    return r",\ ".join(f"{_tex(symbol(name))} = {_tex(value)}" for name, value in point.items())


@dataclass(frozen=True, repr=False)
class _Printed:
    _text: str

    def __repr__(self) -> str:
        return self._text

    def _latex(self) -> str | None:
        return None

    def _repr_latex_(self) -> str | None:
        return _latex.display(self._latex)


@dataclass(frozen=True)
class Counterexample:
    """A point that meets the assumptions and at which a claim is proved to fail.

    Attributes:
        point: The exact value of each variable.
        sides: The values of the two sides there, if the claim is a single comparison.
        discrepancy: `value` if everything is defined there, `domain` if a side is not, and
            `domain-only` if the sides are also proved equal wherever both are defined.
    """

    point: Mapping[str, Expr]
    sides: tuple[Expr, Expr] | None
    discrepancy: Literal["value", "domain", "domain-only"]


@dataclass(frozen=True, repr=False)
class Verdict(_Printed):
    """The answer of `prove`. As a bool it is its `truth`, and raises if that is undecided.

    Attributes:
        truth: True if the claim is proved, False if it is refuted, and None if it is undecided.
        counterexample: Where a false claim fails.
        reason: Why an undecided claim is.
    """

    truth: bool | None
    counterexample: Counterexample | None
    reason: str | None

    def __bool__(self) -> bool:
        if self.truth is None:
            hint = "`.truth` is None for such a verdict"
            raise UndecidedError(f"the claim is undecided: {self.reason}", hints=[hint])
        return self.truth

    def _latex(self) -> str | None:
        example = self.counterexample
        if example is None:
            return r"\text{true}" if self.truth else None
        latex = r"\text{false}"
        if example.point:
            latex += rf"\text{{ at }} {_assignments(example.point)}"
        if example.sides:
            left, right = map(_tex, example.sides)
            latex += rf"\text{{: the left side is }} {left} \text{{ and the right is }} {right}"
        return latex


@dataclass(frozen=True)
class Step:
    """One rewrite of one part, and the `condition` that was proved for it to hold, if any."""

    rule: str
    before: Expr
    after: Expr
    condition: Condition | None


@dataclass(frozen=True, repr=False)
class Explanation(_Printed):
    """The `steps` that `simplify` takes, and its `result`."""

    steps: tuple[Step, ...]
    result: Expr

    def _latex(self) -> str:
        lines = []
        for step in self.steps:
            since = "" if step.condition is None else rf"\text{{, since }} {_tex(step.condition)}"
            rule = step.rule.replace("_", "-")
            lines.append(rf"\text{{{rule}: }} {_tex(step.before)} \to {_tex(step.after)}{since}")
        return _latex.rows([*lines, _tex(self.result)])


@dataclass(frozen=True)
class Approach:
    """A `variable` on its way to a `limit`, which is a float if infinite, on one `side` of it."""

    variable: str
    limit: Expr | float
    side: Literal["left", "right"]


@dataclass(frozen=True)
class Place:
    """Where an extremum is reached or approached.

    Attributes:
        point: The exact values of the variables, apart from one that moves.
        approach: The variable that moves, if the value is only approached.
        is_exact: Whether the value there is the extremum. If not, it rounds to the same digits.
    """

    point: Mapping[str, Expr]
    approach: Approach | None
    is_exact: bool


@dataclass(frozen=True, repr=False)
class Extremum(_Printed):
    """A least upper or greatest lower bound.

    Attributes:
        outcome: `value`, `unbounded`, `undefined` for an empty domain, or `undecided`.
        value: The bound rounded once to nearest, if the outcome is `value`.
        exact: The bound itself, if it was found in closed form.
        place: Where it is reached or approached, or on the way to which there is no bound.
        lower: If it is undecided, a proved lower bound on it, if there is one.
        upper: Likewise, a proved upper bound.
    """

    outcome: Literal["value", "unbounded", "undefined", "undecided"]
    value: Decimal | None
    exact: Expr | None
    place: Place | None
    lower: Decimal | None
    upper: Decimal | None

    def _latex(self) -> str | None:
        place = self.place
        if self.value is None or place is None or place.approach or not place.is_exact:
            return None
        latex = _latex.number(str(self.value))
        if self.exact is not None:
            latex = rf"{_tex(self.exact)} \approx {latex}"
        return rf"{latex} \text{{ at }} {_assignments(place.point)}" if place.point else latex


@dataclass(frozen=True)
class Root:
    """The only zero of `function`, in the variable `name`, strictly `between` two rationals."""

    name: str
    function: Expr
    between: tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Solution:
    """Values of the unknowns that solve the equations for every choice of the `integers`.

    `solution[x]` is a value to compute with: it is undefined wherever the condition fails, one of
    the integers is none, or a root's variable is not that root.

    Attributes:
        values: The bare value of each unknown. One that may take any maps to itself.
        digits: If `solve` was given digits, the part of each value that holds no integer.
        integers: The variables in the values that range over the integers.
        condition: What the parameters, the integers and the free unknowns must meet, if anything.
        roots: The variables in the values that stand for numbers without a closed form.
    """

    values: Mapping[str, Expr]
    digits: Mapping[str, Decimal]
    integers: tuple[str, ...]
    condition: Condition | None
    roots: tuple[Root, ...]
    _guarded: Mapping[str, Expr] = field(repr=False)
    _declared: Declared = field(repr=False, compare=False)

    def __getitem__(self, unknown: object) -> Expr:
        # A SymPy symbol may have become a variable of another name.
        origins = self._declared.items() if hasattr(unknown, "is_Symbol") else ()
        names = (name for name, origin in origins if origin.symbol == unknown)
        return self._guarded[next(names, str(unknown))]

    def __iter__(self) -> Iterator[str]:
        return iter(self._guarded)

    def keys(self) -> KeysView[str]:
        """The names of the unknowns, so that `dict` and `subs` take a solution."""
        return self._guarded.keys()

    def _latex(self) -> str:
        provisos = [rf"{_tex(symbol(name))} \in \mathbb{{Z}}" for name in self.integers]
        for root in self.roots:
            lower, upper = (_tex(Expr(end)) for end in root.between)
            name = _tex(symbol(root.name))
            provisos += [f"{_tex(root.function)} = 0", f"{lower} < {name} < {upper}"]
        if self.condition is not None:
            provisos.append(_tex(self.condition))
        where = r" \text{ where } " if provisos else ""
        return _assignments(self.values) + where + r",\ ".join(provisos)


@dataclass(frozen=True, repr=False)
class Solutions(_Printed, Sequence[Solution]):
    """Every real solution and no other, as a sequence."""

    _all: tuple[Solution, ...]

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | Sequence[Solution]:
        return self._all[index]

    def __iter__(self) -> Iterator[Solution]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def _latex(self) -> str | None:
        if not self._all or any(it.digits for it in self._all):
            return None
        return _latex.rows([it._latex() for it in self._all])


Answer: TypeAlias = (
    Expr
    | Decimal
    | Condition
    | Verdict
    | Explanation
    | Extremum
    | Solutions
    | tuple[Expr, ...]
    | float
    | str
    | None
)


@dataclass(frozen=True, repr=False)
class Reply(_Printed):
    """The answer to a statement. As a bool it is that of its `value`.

    Attributes:
        kind: As in the command's JSON, such as `exact`, `digits`, `undefined` or `verdict`.
        value: What the function of the statement's name gives. A vector is a tuple, an infinite
            limit a float, and a definition None. Code, help and `atan2_ieee`'s floats are text.
        exact: The exact value that `ans` now stands for, if the statement has one.
        number: The n for which `ans(n)` gives that value.
        notes: What a person should know about how the statement was read.
        translation: The statement in argand's notation, if it was read in another.
        cut_short: The limit that ended a simplification early, if one did.
        trusted: The rules without a proof on which the answer rests.
    """

    kind: str
    value: Answer
    exact: Expr | None
    number: int | None
    notes: tuple[str, ...]
    translation: str | None
    cut_short: str | None
    trusted: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.value)

    def _latex(self) -> str | None:
        value: Any = self.value
        if isinstance(value, Expr | Condition):
            return _tex(value)
        if isinstance(value, Decimal):
            return _latex.number(self._text)
        if isinstance(value, float):
            return r"\infty" if value > 0 else r"-\infty"
        if isinstance(value, tuple):
            return rf"\left[{', '.join(map(_tex, value))}\right]"
        return value._latex() if isinstance(value, _Printed) else None
