"""Real models: EnergyPlus's examples for a year; its reference buildings and published models in summer."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from glazing_core import GlazingError, compare, run
from validation.example_models import RUNNABLE, uniform_error_w
from validation.public_data import MODELS, PUBLISHED

from .harness import EXAMPLES, REFERENCE_BUILDINGS, row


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


def _as_they_are(models: Path, period: str, folder: Path) -> None:
    def cells(model: Path) -> list[object]:
        try:
            result = run(model, "chicago", folder / model.stem, period=period)
        except GlazingError as error:
            return [model.stem, "FAILED", " ".join(str(error).split())]
        closures = [x.closure_rms_k for x in result.windows if x.closure_rms_k is not None]
        methods = Counter(window.method for window in result.windows)
        warned = any(note.code == "closure_poor" for note in result.notes)
        return [model.stem, methods["fmu"], methods["split"], methods[None], max(closures, default="no FMU"), warned]

    row("model", "FMU", "split", "left out", "worst closure, K", "warned")
    with ThreadPoolExecutor(2) as pool:
        for found in pool.map(cells, sorted(models.glob("*.idf"))):
            row(*found)


def reference_buildings(folder: Path) -> None:
    _as_they_are(REFERENCE_BUILDINGS, "07-10/07-16", folder)


def published(folder: Path) -> None:
    _as_they_are(PUBLISHED, "07-05/07-06", folder)
