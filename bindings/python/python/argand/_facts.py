"""What is known at one place of a tree that is being converted from or to SymPy."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ._errors import ConversionError, InvalidError, LimitError
from ._expr import PLAIN
from ._native import Engine, Node
from ._nodes import FALSE, TRUE
from ._session import Limits

# A conversion asks many questions, and can do without an answer to any of them.
_BRIEF = PLAIN.configured(20, None, Limits(steps=200_000))


class Facts(NamedTuple):
    engine: Engine = _BRIEF

    def holds(self, condition: Node) -> bool:
        return condition == TRUE or self._decide(condition) == TRUE

    def fails(self, condition: Node) -> bool:
        return condition == FALSE or self._decide(condition) == FALSE

    def _decide(self, condition: Node) -> Node:
        try:
            return self.engine.decide(condition)
        except LimitError:
            return condition

    def given(self, condition: Node) -> Facts | None:
        """These facts and one more, or None if it is proved to contradict them."""
        try:
            return Facts(self.engine.assume(condition))
        except InvalidError:
            return None
        except LimitError:
            return self


@contextmanager
def shallow() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise ConversionError("the expression is nested too deeply for SymPy") from None


# The functions that have the same value in both wherever argand's has one, and SymPy's names.
SHARED = {"abs": "Abs", "ln": "log", "ceil": "ceiling", "mod": "Mod", "min": "Min", "max": "Max"}
SHARED |= {name: name for name in ["sign", "floor", "atan2", "sec", "csc", "cot"]}
SHARED |= {name: name for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh"]}
SHARED |= {name: name for name in ["asin", "acos", "atan", "asec", "acsc", "acot"]}
SHARED |= {name: name for name in ["asinh", "acosh", "atanh"]}

# Those of them that SymPy continues outside their real domains, with complex values.
CONTINUED = ("ln", "asin", "acos", "asec", "acsc", "acosh", "atanh")
