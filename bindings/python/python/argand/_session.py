"""Sessions: definitions, assumptions, rules and limits that last from one call to the next."""

from __future__ import annotations

import dataclasses
import os
import threading
import weakref
from collections.abc import Callable, Iterator
from typing import Self

from ._declared import assumed, merged
from ._errors import InvalidError
from ._expr import Condition, ConditionLike, Expr, ExprLike
from ._native import Engine
from ._nodes import build, count
from ._records import Reader
from ._results import Reply
from ._statements import Notation, Statements


@dataclasses.dataclass(frozen=True, kw_only=True)
class Limits:
    """How large a job may be. A field that is None has the command's default.

    Attributes:
        input_bytes: Bytes in one program text.
        nesting: Depth of parentheses, operators and calls.
        nodes: Distinct nodes in one expression.
        printed_bytes: Bytes in one printed result.
        digits: Significant digits in one numeric result.
        precision_bits: Bits of working precision beyond those that the digits need.
        number_bits: Bits in the numerator or denominator of an exact number.
        steps: Elementary steps of rewriting and proving in one statement.
        recursion: Depth of calls to functions that a program defined.
        seconds: Time for one statement; `math.inf` for no limit.
    """

    input_bytes: int | None = None
    nesting: int | None = None
    nodes: int | None = None
    printed_bytes: int | None = None
    digits: int | None = None
    precision_bits: int | None = None
    number_bits: int | None = None
    steps: int | None = None
    recursion: int | None = None
    seconds: float | None = None

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if value is not None and name != "seconds":
                object.__setattr__(self, name, count(value, name, 0, 2**64 - 1))
        if self.seconds is not None and not self.seconds >= 0:
            raise InvalidError("`seconds` must be at least 0")


# Kept apart from the sessions so that a forked child can drop those that other threads held.
locks: weakref.WeakKeyDictionary[Session, threading.RLock] = weakref.WeakKeyDictionary()


class Session(Statements):
    """Runs statements, and keeps the definitions, assumptions and results that they make.

    It also has `simplify`, `prove`, `N` and the rest as methods, which work under its assumptions,
    rules and limits. Sessions share nothing. Threads may share one; their changes take turns.

    Args:
        digits: How many digits `N` and `maximize` give unless they are told.
        notation: The language in which `run` reads formulas, if not argand's own.
        limits: How large a job may be.

    >>> Session().run("y := 1; atan2(y, -y)")
    3*pi/4
    """

    __module__ = "argand"

    def __init__(
        self, *, digits: int = 20, notation: Notation | None = None, limits: Limits | None = None
    ) -> None:
        super().__init__()
        self._configure(digits, notation, limits or Limits())

    def _lock(self) -> threading.RLock:
        return locks.setdefault(self, threading.RLock())

    def _change(self, change: Callable[[Engine], Engine]) -> None:
        with self._lock():
            self._engine = change(self._engine)

    def _configure(self, digits: int, notation: Notation | None, limits: Limits) -> None:
        digits = count(digits, "digits")
        self._change(lambda engine: engine.configured(digits, notation, limits))
        self._digits, self._notation, self._limits = digits, notation, limits

    @property
    def digits(self) -> int:
        """How many digits `N` and `maximize` give unless they are told."""
        return self._digits

    @digits.setter
    def digits(self, digits: int) -> None:
        self._configure(digits, self._notation, self._limits)

    @property
    def notation(self) -> Notation | None:
        """The language in which `run` reads formulas. With None it tries argand's, then all."""
        return self._notation

    @notation.setter
    def notation(self, notation: Notation | None) -> None:
        self._configure(self._digits, notation, self._limits)

    @property
    def limits(self) -> Limits:
        """How large a job may be."""
        return self._limits

    @limits.setter
    def limits(self, limits: Limits) -> None:
        self._configure(self._digits, self._notation, limits)

    @property
    def assumptions(self) -> tuple[Condition, ...]:
        """What has been assumed, in order."""
        return tuple(Condition._of(node, {}) for node in self._engine.assumptions())

    @property
    def definitions(self) -> tuple[str, ...]:
        """The values and functions defined so far, each written as a statement."""
        return tuple(self._engine.definitions())

    def run(self, program: str) -> Reply:
        """Runs the statements of a program in order, and returns the reply to the last one.

        The first statement that fails raises an `ArgandError`, and those before it keep their
        effect. After a `KeyboardInterrupt` the session is as it was before the call.
        """
        with self._lock():
            self._engine, outcome = self._engine.run(program)
        if isinstance(outcome, Exception):
            raise outcome
        return Reader({}).reply(outcome)

    def replies(self, program: str) -> Iterator[Reply]:
        """Runs one statement of the program for each reply that is taken."""
        return map(self.run, self._engine.statements(program))

    def load(self, path: str | os.PathLike[str]) -> None:
        """Runs a script, such as a file of rules. If a statement fails, nothing changes."""
        self._change(lambda engine: engine.load(os.fspath(path)))

    def define(self, name: str, value: ExprLike) -> None:
        """Gives a name a value for `run`, as `name := value` does.

        The assumptions of any SymPy symbols in the value become a `where` around it.
        """
        expr = Expr(value)
        node = build("where", expr._node, expr.assumptions._node)
        self._change(lambda engine: engine.define(name, node))

    def assume(self, *conditions: ConditionLike) -> None:
        """Adds assumptions for every later call. A proved contradiction raises `InvalidError`."""
        together = build("and", *(Condition(it)._node for it in conditions))
        self._change(lambda engine: engine.assume(together))

    def forget(self) -> None:
        """Drops every assumption."""
        self._change(Engine.forget_assumptions)

    def add_rule(
        self, name: str, pattern: ExprLike, replacement: ExprLike, when: ConditionLike = "true"
    ) -> None:
        """Proves a rewrite rule and adds it. One that is false or undecided raises."""
        left, right, guard = Expr(pattern), Expr(replacement), Condition(when)
        declared = assumed(merged(it._declared for it in (left, right, guard)))
        sides, condition = (left._node, right._node), build("and", guard._node, declared)
        self._change(lambda engine: engine.add_rule(name, sides, condition))

    def copy(self) -> Self:
        """A session that carries on independently from here."""
        twin = object.__new__(type(self))
        with self._lock():
            vars(twin).update(vars(self))
        return twin

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()
