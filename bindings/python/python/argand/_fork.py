"""What it takes for a forked child to find argand in working order."""

import contextlib
import os
from typing import Any

from . import _native
from ._session import Session, locks


def _fill_caches() -> None:
    """Takes each path on which PyO3 caches something on first use.

    It lets go of the GIL while it holds such a cache's lock. A child that was forked just then, by
    another thread, would wait for that lock for ever.
    """
    Session()
    job: dict[str, object] = {"function": "", "variables": [], "seed": 0, "worst": 0}
    job |= dict.fromkeys(["count", "search", "rows"])
    refused: list[tuple[Any, tuple[object, ...]]] = [
        (_native.audit, (job, ("", "", ""), None)),
        (_native.Node.build, ("+", None)),
        (_native.Node.build, ("+", [None])),
        (_native.Node.build, ("+", [0])),
        (_native.atan2_into, (None, None, None, "upward")),
    ]
    for function, arguments in refused:
        with contextlib.suppress(TypeError, ValueError):
            function(*arguments)


def prepare() -> None:
    if hasattr(os, "register_at_fork"):
        _fill_caches()
        os.register_at_fork(after_in_child=locks.clear)
        os.register_at_fork(
            before=_native.before_fork,
            after_in_parent=_native.after_fork_in_parent,
            after_in_child=_native.after_fork_in_child,
        )
