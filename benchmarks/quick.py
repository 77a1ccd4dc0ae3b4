"""Ratings against pywincalc, start-up against importing numpy, `solve`, and the first run after an install."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from glazing_core import solve
from glazing_core.formats.glazing_file import read_glazing
from glazing_core.rating.standards import rate_by_angle
from validation.peer import PeerUnit, unit_file

from .harness import EXAMPLES, GLAZING_COMMAND, measure, our_command, row

_TRIPLE = ("nfrc_6046.json", "igsdb_product_7968.json", "nfrc_11561.json")
_GAS = {"argon": 0.9, "air": 0.1}


def _fastest(*actions: Callable[[], object], repeats: int) -> list[float]:
    """Each action's best time, taking them in turn."""
    times: list[list[float]] = [[] for _ in actions]
    for _ in range(repeats):
        for action, taken in zip(actions, times, strict=True):
            start = time.perf_counter()
            action()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def rating(folder: Path) -> None:
    """U, SHGC, and solar and visible τ and ρ. Each side starts from files, and then from panes already read."""
    path = unit_file(folder, _TRIPLE, _GAS)
    glazing, unit = read_glazing(path), PeerUnit(_TRIPLE, _GAS)
    row("job", "pywincalc, ms", "ours, ms", "times faster")
    for angles in ([0], list(range(0, 90, 9))):
        jobs = {
            "from files": (
                lambda a=angles: PeerUnit(_TRIPLE, _GAS).rate(a),
                lambda a=angles: rate_by_angle(read_glazing(path), a),
            ),
            "panes read": (lambda a=angles: unit.rate(a), lambda a=angles: rate_by_angle(glazing, a)),
        }
        for name, actions in jobs.items():
            theirs, ours = _fastest(*actions, repeats=7 if len(angles) == 1 else 3)
            row(f"{len(angles)} angles, {name}", 1e3 * theirs, 1e3 * ours, theirs / ours)


def start_up(_folder: Path) -> None:
    commands = {
        "import numpy": [sys.executable, "-c", "import numpy"],
        "glazing --help": [*GLAZING_COMMAND, "--help"],
        "glazing rate": [*GLAZING_COMMAND, "rate", str(EXAMPLES / "low-e-double.toml")],
    }
    times = _fastest(
        *(lambda c=c: subprocess.run(c, check=True, capture_output=True) for c in commands.values()), repeats=15
    )
    row("command", "ms", "over the first")
    for name, seconds in zip(commands, times, strict=True):
        row(name, 1e3 * seconds, seconds / times[0])


def library(_folder: Path) -> None:
    """`solve` for a year of hours."""
    gap, hour = {"gas": "argon", "thickness_mm": 14}, np.arange(8760)
    pane = {"glass": "green", "thickness_mm": 6, "emissivity_back": 0.04}
    triple = {"layers": [pane, gap, pane, gap, {"glass": "clear", "thickness_mm": 4}]}
    day = np.sin(2 * np.pi * hour / 24)
    inputs = {
        "beam_irradiance": 800 * np.maximum(day, 0),
        "diffuse_irradiance": 150 * np.maximum(day, 0),
        "incidence_angle": 1.5 - 1.2 * np.maximum(day, 0),
        "outdoor_air_temperature": 283 + 5 * day - 15 * np.cos(2 * np.pi * hour / 8760),
    }
    inputs["outdoor_radiant_temperature"] = inputs["outdoor_air_temperature"]
    row("triple glazing", "ms")
    for name in ("exact", "transient"):
        row(name, 1e3 * _fastest(lambda x=name: solve(triple, pane_model=x, **inputs), repeats=8)[0])


def first_run(folder: Path) -> None:
    """A day of the example room with an empty cache, and then again."""
    command = our_command("run", EXAMPLES / "room.idf", folder / "run", "--period", "07-01/07-01")
    row("run", "s", "MB")
    for name in ("first", "second"):
        row(name, *measure(command, XDG_CACHE_HOME=str(folder / "cache")))
