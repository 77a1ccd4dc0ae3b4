"""Real models: the public test models for a year, and the engine's reference buildings for a summer week."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from glazing_core import GlazingError, compare, run
from tests.model.test_models import RUNNABLE, uniform_error_w
from tests.shared import MODELS

from .harness import EXAMPLES, GLAZING, REFERENCE_BUILDINGS, row


def models(folder: Path) -> None:
    row("model", "coupled", "cooling, %", "heating, %", "worst closure, K", "uniform less plain in a week, W")
    cases = [(MODELS / name, None) for name in RUNNABLE]
    cases += [(REFERENCE_BUILDINGS / "RefBldgMediumOfficeNew2004_Chicago.idf", EXAMPLES / "green-12.toml")]
    for model, glazing in cases:
        result = compare(model, "chicago", folder / "exact", glazing=glazing, period="01-01/12-31")
        uniform = compare(
            model, "chicago", folder / "uniform", glazing=glazing, period="04-28/05-04", pane_model="uniform"
        )
        loads = [[getattr(x, f"{load}_kwh") for x in (result.builtin, result.cosim)] for load in ("cooling", "heating")]
        closures = [window.closure_rms_k for window in result.windows if window.method == "fmu"]
        changes = (100 * (after / before - 1) if before else "no load" for before, after in loads)
        served = f"{sum(window.coupled for window in result.windows)} of {len(result.windows)}"
        row(model.name, served, *changes, max(closures, default="no FMU"), uniform_error_w(uniform))


def reference_buildings(folder: Path) -> None:
    def week(model: Path) -> list[object]:
        try:
            windows = run(model, "chicago", folder / model.stem, glazing=GLAZING, period="07-10/07-16").windows
        except GlazingError as error:
            return [model.stem, "FAILED", error]
        closures = [window.closure_rms_k for window in windows if window.method == "fmu"]
        return [model.stem, f"{len(closures)} of {len(windows)}", max(closures)]

    row("building", "coupled", "worst closure, K")
    with ThreadPoolExecutor(2) as pool:
        for cells in pool.map(week, sorted(REFERENCE_BUILDINGS.glob("*.idf"))):
            row(*cells)
