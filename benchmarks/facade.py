"""`facade` against EnergyPlus, finite elements and a measurement; and its time and memory."""

from itertools import product
from pathlib import Path

from glazing_core.engine.weather import find_weather
from glazing_core.facade_study.frames import FRAMES
from validation.aalborg import room_face_errors
from validation.edge_section import GLAZINGS, against_finite_elements
from validation.facade_runs import PLACES, against_cosimulation

from .harness import EXAMPLES, GLAZING_COMMAND, measure, row, spread


def weather(folder: Path) -> None:
    row("weather", "facing", "sun, relative", "outer face, K RMS", "inner face, K RMS")
    for city, place in product(("phoenix", "chicago"), PLACES):
        row(city, place, *against_cosimulation(city, place, folder))


def edge(folder: Path) -> None:
    row("glazing", "frame", "largest difference, K", "our error in that", "our largest error at any step")
    for name, frame in product(GLAZINGS, FRAMES):
        row(name, frame, *against_finite_elements(name, frame))


def aalborg(folder: Path) -> None:
    row("pane model", "RMS, K", "mean", "mean at night")
    for pane_model in ("transient", "exact", "uniform"):
        row(pane_model, *room_face_errors(pane_model))


def cost(folder: Path) -> None:
    lines, costs = find_weather("denver").read_text("latin-1").splitlines(keepends=True), {}
    for years in (1, 10):
        (folder / "site.epw").write_text("".join(lines[:8] + lines[8:] * years))
        place = "-w", folder / "site.epw", "--azimuth", 180, "-d", folder / "out"
        costs[years] = [
            measure([*GLAZING_COMMAND, "facade", EXAMPLES / "low-e-triple.toml", *place]) for _ in range(4)
        ][1:]
    row("years", "s", "MB", "time over that of one year", "memory likewise")
    for years, found in costs.items():
        ratios = (sum(x[i] for x in found) / sum(x[i] for x in costs[1]) for i in (0, 1))
        row(years, spread((x.seconds for x in found), 1), spread((x.megabytes for x in found), 0), *ratios)
