"""The exceptions. `undefined` and a false claim are answers, and raise none of them."""

import importlib
from collections.abc import Iterable
from typing import Any

_EXCERPT = 60


class ArgandError(Exception):
    """Why there is no answer. It prints with the place at fault and the hints.

    Attributes:
        message: The cause, on one line.
        source: The text that was read, or None if the call had none.
        span: The start and end of the characters at fault in `source`, or None.
        hints: What to try instead.
        limit: For a `LimitError`, the field of `Limits` that was passed.
    """

    __module__ = "argand"

    def __init__(
        self,
        message: str,
        *,
        source: str | None = None,
        span: tuple[int, int] | None = None,
        hints: Iterable[str] = (),
        limit: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.source = source
        self.span = span
        self.hints = tuple(hints)
        self.limit = limit

    def __str__(self) -> str:
        return "\n".join([self.message, *self._place(), *(f"hint: {it}" for it in self.hints)])

    def _place(self) -> list[str]:
        if not self.source or self.span is None:
            return []
        start, end = self.span
        before = self.source[:start].rpartition("\n")[2][-_EXCERPT:]
        rest = self.source[start : start + _EXCERPT].partition("\n")[0]
        carets = "^" * max(1, min(end - start, len(rest)))
        return [f"    {before}{rest}".replace("\t", " "), f"    {' ' * len(before)}{carets}"]


class ParseError(ArgandError, ValueError):
    """The text is not in the language, or calls a function wrongly."""

    __module__ = "argand"


class InvalidError(ArgandError, ValueError):
    """The request is well formed but cannot be carried out, such as `N("x")`."""

    __module__ = "argand"


class UndecidedError(ArgandError, ArithmeticError):
    """The result could not be proved, and argand does not guess."""

    __module__ = "argand"


class LimitError(ArgandError):
    """The job is past one of the `Limits`."""

    __module__ = "argand"


class ConversionError(ArgandError, ValueError):
    """SymPy and argand have no expressions that are known to mean the same here."""

    __module__ = "argand"


class InternalError(ArgandError, RuntimeError):
    """A bug in argand. The session is as it was before the call."""

    __module__ = "argand"


def optional(module: str, user: str) -> Any:
    """Imports a package that only some calls need."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name == module:
            error.add_note(f"argand.{user} needs it: pip install {module}")
        raise
