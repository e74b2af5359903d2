"""The SymPy symbols that an expression's variables came from, with their assumptions."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ._errors import ConversionError
from ._native import Engine, Node
from ._nodes import TRUE, variables


class Origin(NamedTuple):
    symbol: Any
    condition: Node


Declared: TypeAlias = Mapping[str, Origin]


def merged(all_declared: Iterable[Declared]) -> Declared:
    whole: dict[str, Origin] = {}
    for declared in all_declared:
        for name, origin in declared.items():
            if whole.setdefault(name, origin) != origin:
                raise ConversionError(
                    f"two different SymPy symbols are both called `{name}` here",
                    hints=["symbols with different assumptions are different symbols"],
                )
    return whole


def occurring(declared: Declared, node: Node) -> Declared:
    """The entries for the variables of `node`."""
    names = variables(node) if declared else ()
    return {name: origin for name, origin in declared.items() if name in names}


def assumed(declared: Declared) -> Node:
    return Node.build("and", [origin.condition for origin in declared.values()])


def under(engine: Engine, declared: Declared) -> Engine:
    """The engine with these assumptions too."""
    condition = assumed(declared) if declared else TRUE
    return engine if condition == TRUE else engine.assume(condition)
