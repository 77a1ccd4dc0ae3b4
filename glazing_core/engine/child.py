"""One EnergyPlus run, as a process of its own.

The job comes pickled on standard input. Progress and the outcome go out as lines of JSON after a mark.
"""

import gc
import json
import os
import pickle
import sys
import threading
from collections.abc import Callable
from ctypes import c_int
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, Protocol

from .library import Runtime

MARK = "glazing-core:"


class Attached(Protocol):
    def finish(self) -> dict[str, Any]:
        """What the parent is told after a run that succeeded."""


# Makes the code that takes part in a run through the engine's callbacks, given what to call on an error in one.
Attach = Callable[[Runtime, Callable[[BaseException], None]], Attached]


@dataclass(frozen=True)
class Job:
    library: Path
    arguments: tuple[str, ...] = ()  # none: only tell the version
    attach: Attach | None = None


def _say(**message: Any) -> None:
    sys.stdout.write(f"\n{MARK}{json.dumps(message)}\n")
    sys.stdout.flush()


def _exit_with_parent() -> None:
    """The parent holds the other end of standard input, however it ends.

    A duplicate is watched: on Windows, loading numpy hangs while a thread reads descriptor 0 (numpy issue 24290).
    """
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        while os.read(pipe, 1):
            pass
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _crash_without_dialog() -> None:
    """Windows would else hold a crashed engine until someone answers a box."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.SetErrorMode(msvcrt.SEM_FAILCRITICALERRORS | msvcrt.SEM_NOGPFAULTERRORBOX)


def _fail(error: BaseException) -> NoReturn:
    """At once: after an error in a callback, EnergyPlus would go on and report success."""
    _say(error=f"the coupling failed: {type(error).__name__}: {error}")
    os._exit(1)


def main() -> None:
    gc.set_threshold(1_000_000)  # imports are many objects and no garbage
    job: Job = pickle.load(sys.stdin.buffer)
    _exit_with_parent()
    _crash_without_dialog()
    runtime = Runtime(job.library)
    if not job.arguments:
        _say(version=runtime.version())
        os._exit(0)
    runtime.on("registerProgressCallback", cache(lambda percent: _say(progress=percent)), c_int)  # once for each
    try:
        coupling = job.attach(runtime, _fail) if job.attach else None
        code = runtime.run(job.arguments)
        outcome = coupling.finish() if coupling and code == 0 else {}
    except Exception as error:
        _fail(error)
    _say(code=code, **outcome)
    os._exit(0)  # unloading the engine is slow, and sometimes crashes
