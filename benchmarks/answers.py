"""A window's fluxes, the estimates that need no run, and the report of a large model."""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from glazing_core import GlazingError, compare, inspect
from glazing_core.formats.glazing_file import read_glazing
from glazing_core.idf.document import Model
from glazing_core.reglazing.reglaze import reglaze
from validation.browser import open_page
from validation.build import rms
from validation.estimates import range_and_truth, stored_heat_ratio
from validation.fluxes import CASES, FROM_ROOM, FluxErrors, against_welded_panes
from validation.oracle import WINDOW, plain_energyplus, read_eso, room, shading
from validation.public_data import PUBLISHED

from .harness import EXAMPLES, row
from .study import GLAZINGS, WEATHERS

_LARGE = "honeybee-many-windows-9.5.idf"


def _scatter(folder: Path, behind: str = "", **options) -> float:
    """EnergyPlus against itself, as a share of the true change: the half-split pane with its weld on the other side."""
    outputs = [(WINDOW, variable, "Hourly") for variable in FROM_ROOM]
    mirrored = plain_energyplus(
        room("Thin void, Weld, Thick dark" + behind, **options), "chicago", folder / "0", outputs
    )
    runs = mirrored, read_eso(folder / "half"), read_eso(folder / "exact")
    same, half, exact = (sum(run[variable] for variable in FROM_ROOM) for run in runs)
    return rms(same - half) / rms(exact - half)


def fluxes(folder: Path) -> None:
    """Against welded panes, for a year in Chicago."""
    cases = CASES | {"exterior shade": {"extra": shading("ExteriorShade", "Fabric")}}
    row("case", *FluxErrors._fields, "scatter")
    for name, options in cases.items():
        row(name, *against_welded_panes(folder / name, **options), _scatter(folder / name, **options))


def doubt(folder: Path) -> None:
    row("weather", "load", "estimated ends, kWh from the guess", "by runs")
    for weather in ("phoenix", "chicago"):
        for load, ends in range_and_truth(folder / weather, weather, None).items():
            row(weather, load, *("{:+.1f} to {:+.1f}".format(*pair) for pair in ends))


def _reglazed(model: Path, glazing: Path, folder: Path) -> Path:
    changed = Model.read(model)
    reglaze(changed, read_glazing(glazing), None)
    folder.mkdir()
    (folder / model.name).write_bytes(changed.data())
    return folder / model.name


def _foreseen(model: Path, glazing: Path | None, weather: str, period: str | None, folder: Path) -> list[object]:
    """The model has the glazing before it is inspected, as a user's would."""
    if glazing:
        model = _reglazed(model, glazing, folder)
    outlook = inspect(model).outlook
    exact, transient = (
        compare(model, weather, folder / x, pane_model=x, period=period) for x in ("exact", "transient")
    )
    if not exact.builtin.cooling_kwh:
        return ["no cooling"]
    percent = 100 * (exact.cosim.cooling_kwh / exact.builtin.cooling_kwh - 1)
    ratio = stored_heat_ratio(exact, transient)
    is_right = outlook.is_worth_a_run == (abs(percent) >= 0.5), (outlook.stored_heat_ratio > 1) == (ratio > 1)
    return [outlook.cooling_percent, percent, outlook.stored_heat_ratio, ratio, *is_right]


def outlook(folder: Path) -> None:
    """The study's cases for a year, and the published models for a July week, as they are and with tinted glass."""
    cases = [(EXAMPLES / "room.idf", EXAMPLES / x, weather, None) for x, weather in product(GLAZINGS, WEATHERS)]
    models = sorted(PUBLISHED.glob("*.idf"))
    cases += [(x, y, "chicago", "07-05/07-11") for x, y in product(models, (None, EXAMPLES / "green-12.toml"))]

    def cells(i: int) -> list[object]:
        model, glazing, weather, _ = cases[i]
        try:
            found = _foreseen(*cases[i], folder / str(i))
        except GlazingError as error:
            found = [f"does not run: {' '.join(str(error).split())[-200:]}"]
        return [model.stem, glazing.stem if glazing else "its own", weather, *found]

    row("model", "glazing", "weather", "cooling, %: foreseen", "run", "stored heat: foreseen", "run", "right", "right")
    with ThreadPoolExecutor(2) as pool:
        for found in pool.map(cells, range(len(cases))):
            row(*found)


def report(folder: Path) -> None:
    """A year of 980 windows, with their fluxes."""
    page_path = (
        compare(PUBLISHED / _LARGE, "chicago", folder, period="01-01/12-31", fluxes=True).directory / "report.html"
    )
    row("MB", "drawn in, s")
    with open_page() as page:
        for _ in range(3):
            start = time.perf_counter()
            page.goto(page_path.as_uri())
            page.wait_for_selector("#temperature .main-svg")
            row(page_path.stat().st_size / 1e6, time.perf_counter() - start)
