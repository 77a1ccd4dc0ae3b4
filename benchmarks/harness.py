"""Timing whole commands, with the memory of all their processes."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from glazing_core.engine.installation import bundled_folder
from glazing_core.engine.weather import find_weather
from glazing_core.study.preparation import Options
from glazing_core.study.setup import set_up
from tests.oracle import PLAIN_ENERGYPLUS

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "idf_examples"
REFERENCE_BUILDINGS = bundled_folder() / "pyenergyplus" / "data" / "model"
GLAZING = EXAMPLES / "low-e-double.toml"
GLAZING_COMMAND = [sys.executable, "-m", "glazing_core"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: list[object]) -> Cost:
    """Wall time, and the peak of the resident memory summed over the process and its children."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    while True:
        with suppress(psutil.Error):
            peak = max(peak, sum(x.memory_info().rss for x in (process, *process.children(recursive=True))))
        with suppress(psutil.TimeoutExpired):
            if process.wait(0.25):
                raise RuntimeError(f"failed: {command}")
            return Cost(time.perf_counter() - start, peak / 1e6)


def side_by_side(*commands: list[object]) -> list[Cost]:
    """At the same time, a core each, so that a machine whose speed drifts slows both alike."""
    with ThreadPoolExecutor(len(commands)) as pool:
        return list(pool.map(measure, commands))


def plain_command(model: Path, folder: Path, period: str | None = None) -> list[object]:
    """EnergyPlus through its own Python package, on the reglazed model with the same hourly outputs."""
    setup = set_up(model, "chicago", Options(glazing=GLAZING, period=period))
    (folder / "plain.idf").write_bytes(setup.fitted.model.data())
    return [*PLAIN_ENERGYPLUS, "-w", find_weather("chicago"), "-d", folder / "plain", folder / "plain.idf"]


def our_command(name: str, model: Path, folder: Path, *flags: str) -> list[object]:
    return [*GLAZING_COMMAND, name, model, "-w", "chicago", "-d", folder / name, "--glazing", GLAZING, *flags]


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.4g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )
