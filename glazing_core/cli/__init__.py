"""The `glazing` command."""

import gc
import signal
import sys
from collections.abc import Sequence

from ..errors import GlazingError, InputError
from .symbols import spell_out_on


def _clean_up_on_signals() -> None:
    """A kill, a closed terminal and Windows's Ctrl-Break act as Ctrl-C. One that is ignored, as by nohup, stays so."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)


def main(arguments: Sequence[str] | None = None) -> None:
    """Exits with 0 when done, 2 on bad input, 1 when a simulation failed, and 130 when interrupted."""
    gc.set_threshold(1_000_000)  # imports and a parsed model are many objects and no garbage
    from .commands import app

    spell_out_on(sys.stdout, sys.stderr)
    _clean_up_on_signals()
    try:
        app(arguments, prog_name="glazing")
    except (GlazingError, OSError) as error:
        from ..printing import printable

        print(f"Error: {printable(error)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # spares the exit a last search for garbage
