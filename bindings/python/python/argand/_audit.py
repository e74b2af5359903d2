"""Measures a Python callable against the correctly rounded values."""

from __future__ import annotations

import base64
import contextlib
import functools
import html
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import BuiltinFunctionType
from typing import Any, Literal, TypeAlias, cast

from . import _native
from ._errors import InvalidError, ParseError
from ._expr import Expr
from ._functions import Function
from ._nodes import count as checked
from ._rounding import Rounding
from ._subject import CODES, Calling, Catch, Subject

Family: TypeAlias = Literal["special", "random", "boundary", "hard", "all"]

_ALIASES = {"float16": "binary16", "float32": "binary32", "float64": "binary64"}
# NumPy's names that are another function here, or none. Its `remainder` is also its `mod`.
_NUMPY_NAMES = {"remainder": "mod", "power": "pow", "absolute": "abs"}
_NUMPY_NAMES |= {"rad2deg": "degrees", "deg2rad": "radians"}
_MOST = 2**64 - 1


@dataclass(frozen=True)
class Case:
    """A row whose result is not the correctly rounded one.

    Attributes:
        row: Its place among the rows, counted from one.
        inputs: The arguments, in order.
        got: The callable's result.
        expected: The correctly rounded result.
        ulps: The error, unless the result is not finite or the exact value has no last place.
    """

    row: int
    inputs: tuple[float, ...]
    got: float
    expected: float
    ulps: float | None


@dataclass(frozen=True, repr=False)
class Report:
    """What an audit found. It prints as `argand audit` does, and a notebook adds the plot.

    Attributes:
        function: The function or formula that the results were held against.
        variables: The names of its inputs, in order.
        rows: All rows.
        nan_rows: The rows with a NaN input.
        undefined_rows: The rows that are not judged, because a formula has no value there.
        undecided_rows: The rows that are not judged, because their value is undecided.
        misrounded: The other rows whose result is not the correctly rounded one.
        not_finite: Those among them with ordinary inputs and an infinite or NaN result.
        special_violations: The rows with a wrong special value, or a zero of the wrong sign.
        max_ulp: The largest distance of a finite result from the exact value, rounded up.
        mean_ulp: The mean of those distances.
        rms_ulp: Their root mean square.
        bias_ulp: Their mean with signs, which is positive if results tend to be too high.
        worst: The misrounded rows with the largest errors.
        violations: The first special-value violations.
        likely_causes: Guesses such as `swapped-arguments`, each with the rows that it explains.
        text: The summary.
        json: The report as `argand audit --json` writes it.
        svg: A plot of the error against the angle or the first input, beside a histogram.
    """

    function: str
    variables: tuple[str, ...]
    rows: int
    nan_rows: int
    undefined_rows: int
    undecided_rows: int
    misrounded: int
    not_finite: int
    special_violations: int
    max_ulp: float
    mean_ulp: float
    rms_ulp: float
    bias_ulp: float
    worst: tuple[Case, ...]
    violations: tuple[Case, ...]
    likely_causes: Mapping[str, int]
    text: str
    json: str
    svg: str

    def passes(self, max_ulp: float) -> bool:
        """Whether some row was judged, none is undecided, and all are within `max_ulp`.

        A wrong special value fails too. To nearest, 0.5 asks for correct rounding.
        """
        is_judged = self.undefined_rows < self.rows and not self.undecided_rows
        is_sound = not self.not_finite and not self.special_violations
        return is_judged and is_sound and self.max_ulp <= max_ulp

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        plot = base64.b64encode(self.svg.encode()).decode()
        return (
            f"<pre>{html.escape(repr(self))}</pre>"
            f'<img alt="The errors in ulps" src="data:image/svg+xml;base64,{plot}">'
        )


def _meant(call: object) -> str:
    """The function that a callable's name stands for."""
    while isinstance(call, functools.partial) and not call.args:
        call = call.func
    name = str(getattr(call, "__name__", ""))
    is_ufunc = type(call).__name__ == "ufunc"
    name = _NUMPY_NAMES.get(name, name) if is_ufunc else name
    # Python's and NumPy's `round` send halves to even, and argand's away from zero.
    if name in _native.function_names() and name != "round":
        return name
    if is_ufunc or isinstance(call, BuiltinFunctionType) or name == "round":
        raise InvalidError(f"say with `function=` what `{name}` should compute")
    return "atan2"


def _reference(function: object, variables: Sequence[str]) -> str:
    """The name or the formula for the engine, whose own complaints name the command's flags."""
    if getattr(function, "__module__", None) == Function.__module__:
        return cast(Function, function).__name__
    if not isinstance(function, str | Expr):
        raise TypeError(f"`function` must be a name or a formula, not {type(function).__name__}")
    text = str(function)
    if text in _native.function_names():
        return text
    if isinstance(function, str) and text.isidentifier() and text not in variables:
        raise InvalidError(f"there is no function `{text}`")
    with contextlib.suppress(ParseError):
        needed = Expr(function).variables
        if (variables or len(needed) > 1) and not {*needed} <= {str(Expr(it)) for it in variables}:
            order = f"in the order of the callable's arguments, as in `variables={list(needed)}`"
            raise InvalidError(f"name each of the formula's inputs {order}")
    return text


def _format(given: object) -> str:
    name = "binary64" if given is float else str(getattr(given, "__name__", given))
    name = _ALIASES.get(name, name)
    if name not in CODES:
        hint = "the command `argand audit` has the other formats"
        raise InvalidError(f"expected {', '.join(CODES)} as the format, not {name}", hints=[hint])
    return name


def _lines(rows: Iterable[Any]) -> str:
    def text(value: Any) -> str:
        if float(value) != value and not math.isnan(value):
            raise InvalidError(f"the input {value!r} is not a float")
        return float(value).hex()

    rows = (row if isinstance(row, Iterable) else [row] for row in rows)
    return "".join(" ".join(map(text, row)) + "\n" for row in rows)


def audit(
    call: Callable[..., Any],
    /,
    function: str | Expr | Function | None = None,
    *,
    variables: Sequence[str | Expr] = (),
    format: object = "binary64",
    round: Rounding = "nearest-even",
    generate: Family | None = None,
    count: int | None = None,
    search: int | None = None,
    seed: int = 0,
    inputs: Iterable[Any] | None = None,
    on: Calling | None = None,
    nan_on: Catch = (),
    worst: int = 5,
) -> Report:
    """Measures the errors of a callable in ulps, against the exact values.

    The callable runs on this thread. An exception from it ends the audit and is raised here.

    Args:
        call: Takes one argument for each input, and returns values of the format.
        function: What it should compute: a function of argand's, its name or a formula. By default
            it is the function that the callable's name stands for, or else `atan2`.
        variables: The order of a formula's inputs, if it has several.
        format: `binary16`, `binary32` or `binary64`, or the NumPy type of one.
        round: The rounding mode that the results should have.
        generate: The family of inputs; `random` by default.
        count: How many rows to make: 1000 by default, or the whole of `special` and `all`.
        search: Spend so many calls climbing toward the largest error, from that family.
        seed: Selects the rows.
        inputs: Rows of your own in place of generated ones, such as `zip(ys, xs)`. They are
            rounded to the format before the call.
        on: Whether the callable takes `arrays` or `scalars`. By default arrays are tried first.
        nan_on: Exceptions that count as a NaN result of a call on scalars.
        worst: How many of the worst rows, and of the violations, to list.

    >>> audit(lambda y, x: math.atan2(x, y)).likely_causes
    {'swapped-arguments': 1000}
    """
    if inputs is not None and (generate, count, search) != (None, None, None):
        raise InvalidError("`inputs` does not go with `generate`, `count` or `search`")
    if count is not None and search is not None:
        raise InvalidError("give `count` or `search`, not both")
    names = variables.replace(",", " ").split() if isinstance(variables, str) else variables
    names = [str(it) for it in names]
    subject = Subject(call, _format(format), on, nan_on)
    job = {
        "function": _meant(call) if function is None else _reference(function, names),
        "variables": names,
        "count": None if count is None else checked(count, "count", 1, _MOST),
        "search": None if search is None else checked(search, "search", 1, _MOST),
        "seed": checked(seed, "seed", 0, _MOST),
        "rows": None if inputs is None else _lines(inputs),
        "worst": checked(worst, "worst", 0),
    }
    found = _native.audit(job, (subject.format, round, generate or "random"), subject)
    for key in ("worst", "violations"):
        found[key] = tuple(Case(row, tuple(at), *rest) for row, at, *rest in found[key])
    found["variables"] = tuple(found["variables"])
    found["likely_causes"] = dict(found["likely_causes"])
    return Report(**found)


def _complaint(report: Report, max_ulp: float) -> str:
    is_too_far = report.max_ulp > max_ulp or report.not_finite
    cases = [*(report.worst if is_too_far else ()), *report.violations, *report.worst]
    if not cases or not (is_too_far or report.special_violations):
        return f"{report.function} is not shown to be within {max_ulp} ulp"
    case = cases[0]
    error = "" if case.ulps is None else f", an error of {case.ulps:.6g} ulp (at most {max_ulp})"
    at = ", ".join(f"{k} = {v!r}" for k, v in zip(report.variables, case.inputs, strict=True))
    return f"{report.function} at {at}: got {case.got!r}, expected {case.expected!r}{error}"


def assert_accurate(
    call: Callable[..., Any],
    /,
    function: str | Expr | Function | None = None,
    *,
    max_ulp: float = 0.5,
    **options: Any,
) -> None:
    """Raises `AssertionError`, with the worst input, unless an audit `passes(max_ulp)`.

    The options are those of `audit`. Unless they say which inputs to take, the `special`,
    `boundary` and `random` families are all tried.
    """
    __tracebackhide__ = True  # For pytest.
    is_chosen = any(options.get(key) is not None for key in ("generate", "search", "inputs"))
    families: Any = [options.get("generate")] if is_chosen else ["special", "boundary", "random"]
    reports = [audit(call, function, **options | {"generate": it}) for it in families]
    if failed := [it for it in reports if not it.passes(max_ulp)]:
        report = max(failed, key=lambda it: (it.not_finite > 0, it.max_ulp))
        raise AssertionError(f"{_complaint(report, max_ulp)}\n\n{report}")
