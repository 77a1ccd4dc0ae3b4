"""Timing whole commands, with the memory of all their processes."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from glazing_core.coupling.model_edits import request_hourly
from glazing_core.engine.installation import bundled_folder
from glazing_core.engine.weather import find_weather
from glazing_core.prepare.options import Options
from glazing_core.prepare.run_inputs import run_inputs
from glazing_core.results.read_run import RunReader
from validation.oracle import PLAIN_ENERGYPLUS

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "idf_examples"
REFERENCE_BUILDINGS = bundled_folder() / "pyenergyplus" / "data" / "model"
GLAZING = EXAMPLES / "low-e-double.toml"
GLAZING_COMMAND = [sys.executable, "-m", "glazing_core"]
# In a session of its own, as our runs are, so that Linux gives all the same share of the cores.
_APART = {"stdout": subprocess.DEVNULL, "start_new_session": True}


class Cost(NamedTuple):
    seconds: float  # of the processor, in all the command's processes
    megabytes: float  # the peak of their resident memory, summed


def measure(command: list[object], **environment: str) -> Cost:
    words = [str(word) for word in command]
    process, peak = psutil.Popen(words, env=os.environ | environment, **_APART), 0
    while True:
        with suppress(psutil.Error):
            peak = max(peak, sum(x.memory_info().rss for x in (process, *process.children(recursive=True))))
        has_ended, status, usage = os.wait4(process.pid, os.WNOHANG)
        if status:
            raise RuntimeError(f"failed: {command}")
        if has_ended:
            return Cost(usage.ru_utime + usage.ru_stime, peak / 1e6)
        time.sleep(0.25)


def side_by_side(*commands: list[object]) -> list[Cost]:
    """At the same time and taking turns on one core, so that a core whose speed drifts slows all alike."""
    core = {min(os.sched_getaffinity(0))}
    with ThreadPoolExecutor(len(commands), initializer=os.sched_setaffinity, initargs=(0, core)) as pool:
        return list(pool.map(measure, commands))


def spread(values: Iterable[float], digits: int = 2) -> str:
    """The median, and the range."""
    ordered = sorted(values)
    return "{:.{n}f} ({:.{n}f} to {:.{n}f})".format(median(ordered), ordered[0], ordered[-1], n=digits)


def plain_command(model: Path, folder: Path, period: str | None = None) -> list[object]:
    """EnergyPlus through its own Python package, on the reglazed model with the same hourly outputs."""
    setup = run_inputs(model, "chicago", Options(glazing=GLAZING, period=period))
    request_hourly(setup.prepared.model, RunReader(setup, [], is_compared=False).outputs("builtin"))
    (folder / "plain.idf").write_bytes(setup.prepared.model.data())
    return [*PLAIN_ENERGYPLUS, "-w", find_weather("chicago"), "-d", folder / "plain", folder / "plain.idf"]


def our_command(name: str, model: Path, out: Path, *flags: str) -> list[object]:
    return [*GLAZING_COMMAND, name, model, "-w", "chicago", "-d", out, "--glazing", GLAZING, *flags]


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.4g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )
