"""The native FMU from C, and the plugin against plain EnergyPlus and against `compare`."""

import os
import time
from pathlib import Path
from statistics import median

from glazing_core import fmu
from glazing_core.engine.weather import find_weather
from validation.build import saved
from validation.native_host import NativeHost, changing_weather
from validation.oracle import room
from validation.plugin_runs import ENERGYPLUS, FRAME_AND_BLIND, against_compare, plain_and_exported

from .harness import EXAMPLES, GLAZING, GLAZING_COMMAND, REFERENCE_BUILDINGS, measure, row, side_by_side, spread
from .whole_year import SCHOOL

_YEAR, _REPEATS = "01-01/12-31", int(os.environ.get("REPEATS", "5"))
_LIMITS = {"exact": (1.1, 1), "transient": (1.25, 2)}  # times plain EnergyPlus, plus seconds


def step(folder: Path) -> None:
    row("glazing", "pane model", "µs a step", "with all outputs read")
    for name, pane_model in (("low-e-double", "exact"), ("low-e-double", "transient"), ("low-e-triple", "exact")):
        path = fmu(EXAMPLES / f"{name}.toml", folder / "window.fmu", pane_model=pane_model, native=True).path
        host, weather = NativeHost(path, folder / "unpacked"), changing_weather(8760)
        times = ([host.run("time", weather, repeats=20, outputs=x).item() for _ in range(_REPEATS)] for x in (0, None))
        row(name, pane_model, *map(spread, times))


def _years(models: dict[str, Path], folder: Path) -> None:
    row("model", "run", "plain, s", "times plain", "share of the limit", "added, MB", "export, s")
    for name, model in models.items():
        files = [plain_and_exported(model, "chicago", folder / name / x, _YEAR, x, glazing=GLAZING) for x in _LIMITS]
        paths = files[0][0], *(exported for _, exported, _ in files)
        commands = [[ENERGYPLUS, "-w", find_weather("chicago"), "-d", x.with_suffix(""), x] for x in paths]
        rounds = [side_by_side(*commands) for _ in range(_REPEATS)]
        for i, (kind, (times, plus_s)) in enumerate(_LIMITS.items(), start=1):
            pairs, start = [(costs[0], costs[i]) for costs in rounds], time.perf_counter()
            flags = "--method", "plugin", "--pane-model", kind, "--glazing", GLAZING
            measure([*GLAZING_COMMAND, "export", model, "-o", folder / "again.idf", *flags])
            row(
                name,
                kind,
                spread((a.seconds for a, _ in pairs), 1),
                spread((b.seconds / a.seconds for a, b in pairs), 3),
                spread((b.seconds / (times * a.seconds + plus_s) for a, b in pairs), 3),
                round(median(b.megabytes - a.megabytes for a, b in pairs)),
                round(time.perf_counter() - start, 1),
            )


def rooms(folder: Path) -> None:
    texts = {"room": room("Clear, Air, Clear"), "room with frame and blind": FRAME_AND_BLIND}
    _years({name: saved(folder, text, f"{name}.idf") for name, text in texts.items()}, folder)


def school(folder: Path) -> None:
    _years({"school": SCHOOL}, folder)


def agreement(folder: Path) -> None:
    row("model", "pane model", "hourly RMS, %", "design loads differ by, %", "the model changes them by, %")
    models = {
        "office": EXAMPLES / "office.idf",
        "room with frame and blind": saved(folder, FRAME_AND_BLIND),
        "small office, autosized": REFERENCE_BUILDINGS / "RefBldgSmallOfficeNew2004_Chicago.idf",
    }
    for name, model in models.items():
        for kind in _LIMITS:
            found = against_compare(model, "chicago", folder / name / kind, pane_model=kind, period=_YEAR)
            row(name, kind, *(100 * x for x in found[:3]))
