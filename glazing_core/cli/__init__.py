"""The `glazing` command."""

import contextlib
import gc
import signal
import sys
from collections.abc import Sequence

from ..errors import GlazingError, InputError


def main(arguments: Sequence[str] | None = None) -> None:
    """Exits with 0 when done, 2 on bad input, 1 when a simulation failed, and 130 when interrupted."""
    gc.set_threshold(200_000)  # imports and a parsed model are many objects and no garbage
    from .commands import app

    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError):
            stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    try:
        app(arguments, prog_name="glazing")
    except (GlazingError, OSError) as error:
        from .text import printable

        print(f"Error: {printable(error)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
