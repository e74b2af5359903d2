"""LaTeX for notebooks, on the engine's export of values."""

from collections.abc import Callable

from ._errors import ArgandError
from ._native import Engine, Node

_ENGINE = Engine()
_RELATIONS = {"<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}
# A browser takes seconds to set more, and plain text then serves better.
_LONGEST = 20_000


def of(node: Node) -> str:
    if not node.is_condition:
        return _ENGINE.export(node, "latex")
    operation, operands = node.parts()
    if operation == "integer":
        return rf"{of(operands[0])} \in \mathbb{{Z}}"
    if operation not in ("and", "or"):
        return f" {_RELATIONS.get(operation, operation)} ".join(map(of, operands))
    if not operands:
        return r"\text{true}" if operation == "and" else r"\text{false}"
    parts = (rf"\left({of(it)}\right)" if it.parts()[0] == "or" else of(it) for it in operands)
    return rf" \text{{ {operation} }} ".join(parts)


def number(text: str) -> str:
    digits, _, exponent = text.lower().partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def rows(lines: list[str]) -> str:
    body = r" \\ ".join(lines)
    return body if len(lines) == 1 else rf"\begin{{array}}{{l}} {body} \end{{array}}"


def display(write: Callable[[], str | None]) -> str | None:
    """What `_repr_latex_` returns. With None, a notebook shows the plain text."""
    try:
        latex = write()
    except (ArgandError, RecursionError):
        return None
    return rf"$\displaystyle {latex}$" if latex and len(latex) <= _LONGEST else None
