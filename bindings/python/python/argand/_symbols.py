"""SymPy's symbols as variables with conditions."""

import re
from collections.abc import Iterable
from typing import Any

import sympy

from ._declared import Origin
from ._errors import ArgandError, ConversionError
from ._expr import symbol
from ._native import Node

# The assumptions that a condition can state, in the order in which they are tried.
_CONDITIONS = {
    ("zero", True): "{} == 0",
    ("positive", True): "{} > 0",
    ("negative", True): "{} < 0",
    ("negative", False): "{} >= 0",
    ("positive", False): "{} <= 0",
    ("zero", False): "{} != 0",
    ("even", True): "integer({}/2)",
    ("odd", True): "integer(({} - 1)/2)",
    ("integer", True): "integer({})",
    ("integer", False): "floor({0}) != {0}",
    ("even", False): "2*floor({0}/2) != {0}",
    ("odd", False): "2*floor({0}/2) + 1 != {0}",
}


def _condition(given: Any, name: str) -> Node:
    """What the symbol's assumptions say of a real number. Raises if that would leave one out."""
    try:
        wanted = sympy.Dummy(**{"real": True} | given.assumptions0).assumptions0
    except ValueError:
        wanted = {}
    if not wanted.get("real"):
        raise ConversionError(f"`{given}` is assumed not to be real, and argand's variables are")
    stated, parts = {"real": True}, ["true"]
    for (key, truth), template in _CONDITIONS.items():
        if wanted.get(key) is truth and key not in sympy.Dummy(**stated).assumptions0:
            stated[key] = truth
            parts.append(template.format(name))
    if lost := wanted.keys() - sympy.Dummy(**stated).assumptions0.keys():
        assumptions = ", ".join(f"{key}={wanted[key]}" for key in sorted(lost))
        raise ConversionError(f"argand cannot assume {assumptions} of `{given}`")
    return Node.parse(" and ".join(parts))


def _variable(name: str) -> str | None:
    try:
        return str(symbol(name))
    except ArgandError:
        return None


def declare(symbols: Iterable[Any]) -> dict[str, Origin]:
    """A variable for each symbol, with the same name where that is possible."""
    declared: dict[str, Origin] = {}
    symbols = list(symbols) if isinstance(symbols, Iterable) else [symbols]
    for given in symbols:
        if not isinstance(given, sympy.Symbol):
            raise TypeError(f"expected a SymPy symbol, not {type(given).__name__}")
    for given in sorted(symbols, key=lambda it: (_variable(it.name) != it.name, it.sort_key())):
        stem = re.sub(r"\W+", "_", given.name, flags=re.ASCII).lstrip("_")
        name = (given.name.isidentifier() and _variable(given.name)) or _variable(stem)
        name = name or _variable(f"{stem}_") or f"v{stem}"
        if isinstance(given, sympy.Dummy):
            name += f"_{given.dummy_index}"
        while name in declared:
            name += "_"
        declared[name] = Origin(given, _condition(given, name))
    return declared
