"""`%%argand` and `%argand` for IPython and Jupyter."""

import sys
from typing import Any

from ._errors import ArgandError, optional
from ._results import Reply
from ._session import Session


def _remark(reply: Reply) -> None:
    notes = list(reply.notes)
    if reply.trusted:
        notes.append(f"this rests on rules without a proof: {', '.join(reply.trusted)}")
    if reply.cut_short:
        notes.append(f"a simpler form may lie past the limit `{reply.cut_short}`")
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def load_ipython_extension(shell: Any) -> None:
    """Registers the magic. `import argand` in IPython does so too."""
    if shell.find_cell_magic("argand"):
        return
    display = optional("IPython.display", "load_ipython_extension").display
    usage_error = optional("IPython.core.error", "load_ipython_extension").UsageError
    own = Session()

    def argand(line: str, cell: str | None = None) -> Reply | None:
        """Runs argand statements, and shows each answer.

        `%%argand` runs a cell in a session that lasts, and `%%argand NAME` in the `Session` of
        that name. `%argand STATEMENTS` runs one line, and returns the last reply.
        """
        name = "" if cell is None else line.strip()
        session = shell.user_ns.get(name) if name else own
        if not isinstance(session, Session):
            raise usage_error(f"`{name}` is not an argand.Session; statements go on the next lines")
        last = None
        try:
            for reply in session.replies(line if cell is None else cell):
                _remark(reply)
                if reply.kind != "nothing":
                    last = reply
                    if cell is not None:
                        display(reply)
        except ArgandError as error:
            # The fault is in the cell, so Python's frames would only be in the way.
            lines = f"{type(error).__name__}: {error}".splitlines()
            vars(error)["_render_traceback_"] = lines.copy
            raise
        return last if cell is None else None

    shell.register_magic_function(argand, "line_cell")


def load_if_running() -> None:
    ipython = sys.modules.get("IPython")
    shell = ipython and getattr(ipython, "get_ipython", lambda: None)()
    if shell:
        load_ipython_extension(shell)
