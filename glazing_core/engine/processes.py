"""Running EnergyPlus in child processes."""

import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any

from ..errors import SimulationError
from ..formats.arguments import Progress
from ..resources import PACKAGE
from . import child
from .child import Job
from .messages import RUN_WORDS, severe_messages

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_WINDOWS_CRASH = 0xC0000000  # exit codes from here on are the system's, such as for an access violation

# Ctrl-C reaches only this process, which then ends the child.
if sys.platform == "win32":
    _APART: dict[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
else:
    _APART: dict[str, Any] = {"start_new_session": True}


def _listen(name: str, stream: IO[bytes], events: queue.Queue[tuple[str, str | None]]) -> None:
    with stream:
        for line in stream:
            events.put((name, line.decode(errors="replace").strip()))
    events.put((name, None))


def _start(job: Job, folder: Path, cleanup: ExitStack) -> subprocess.Popen[bytes]:
    # The package's parent goes last on the path, for a checkout that is not installed.
    program = f"import sys; sys.path.append(sys.argv[1]); from {child.__name__} import main; main()"
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", program, str(PACKAGE.parent)],
        cwd=folder,
        env=_ONE_THREAD | os.environ,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        **_APART,
    )
    assert process.stdin is not None
    cleanup.callback(process.wait)
    cleanup.callback(process.kill)
    cleanup.callback(_hang_up, process.stdin)
    with suppress(OSError):  # a child that died at once is reported by its exit code
        process.stdin.write(pickle.dumps(job))
        process.stdin.flush()
    return process


def _hang_up(pipe: IO[bytes]) -> None:
    with suppress(OSError):
        pipe.close()


def _failure(name: str, exit_code: int, said: dict[str, Any], output: deque[str], folder: Path) -> SimulationError:
    if "error" in said:
        return SimulationError(f"{said['error']}")
    if exit_code < 0:
        cause = f"died ({signal.strsignal(-exit_code)})"
    elif exit_code >= _WINDOWS_CRASH:
        cause = f"died (Windows error 0x{exit_code:X})"
    else:
        cause = "failed" if "code" in said else f"died (exit code {exit_code})"
    return SimulationError(
        "\n  ".join([f"EnergyPlus {cause} in {RUN_WORDS[name]}:", *(severe_messages(folder) or output)])
    )


def run_jobs(jobs: Mapping[str, tuple[Job, Path]], progress: Progress | None = None) -> dict[str, dict[str, Any]]:
    """Run each job in its folder, side by side. The first failure, or an interrupt, ends them all."""
    events: queue.Queue[tuple[str, str | None]] = queue.Queue()
    said: dict[str, dict[str, Any]] = {name: {} for name in jobs}
    output: dict[str, deque[str]] = {name: deque(maxlen=4) for name in jobs}
    with ExitStack() as cleanup:
        running = {name: _start(job, folder, cleanup) for name, (job, folder) in jobs.items()}
        for name, process in running.items():
            threading.Thread(target=_listen, args=(name, process.stdout, events), daemon=True).start()
        while running:
            try:
                name, line = events.get(timeout=0.5)  # on Windows a wait without end would hold off Ctrl-C
            except queue.Empty:
                name, line = next(iter(running)), ""
            if line is None:
                exit_code = running.pop(name).wait()
                if exit_code or (jobs[name][0].arguments and said[name].get("code") != 0):
                    raise _failure(name, exit_code, said[name], output[name], jobs[name][1])
            elif line.startswith(child.MARK):
                said[name] |= json.loads(line.removeprefix(child.MARK))
            elif line:
                output[name].append(line[:300])
            if progress:
                progress(name, 100 if "code" in said[name] else min(said[name].get("progress", 0), 99))
    return said
