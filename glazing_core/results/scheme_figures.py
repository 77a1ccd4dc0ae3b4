"""What a study's page shows of a case beyond summary.json: its glass, its period and its warmest temperatures."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from ..coupling.survey import Survey, SurveyedWindow
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..idf.document import Model, folded
from ..idf.geometry import FACINGS
from ..prepare.stages import Preparation
from ..rating.standards import STANDARDS, rate_glazing
from ..windows.read_glass import GLASS_KINDS, pane_as_product
from ..wording import some_of
from .loads import time_text
from .read_run import RunOutputs

SCHEME_FILE = "scheme.json"
_LOW_E = 0.3
WARM_C = 26  # a usual upper limit of comfort in an office


def _pane_words(position: int, pane: Pane, known: Mapping[str, Pane]) -> str:
    given = known.get(folded(pane.name))
    words = given.name if given else f"{pane.name} ({pane.thickness_m * 1e3:.3g} mm)"
    emissivities = enumerate((pane.emissivity_front, pane.emissivity_back), start=2 * position + 1)
    low_e = [f"low-e on face {face}" for face, x in emissivities if x < _LOW_E and f"face {face}" not in words]
    return ", ".join([words, *low_e])


def _build_up(glazing: Glazing, known: Mapping[str, Pane]) -> str:
    panes = (_pane_words(i, pane, known) for i, pane in enumerate(glazing.panes))
    parts = zip_longest(panes, (gap.name for gap in glazing.bare().gaps))
    return " / ".join(part for pair in parts for part in pair if part)


def _ratings(glazing: Glazing, model: Model, known: Mapping[str, Pane]) -> dict[str, list[float | None]]:
    """U, g and light transmittance by each standard. A model's averaged panes are grey, so the last needs spectra."""
    bare, lit = glazing.bare(), None
    if not any(x.basis.startswith("Already split") for x in bare.panes):
        materials = (model.require("glass", x.name, *GLASS_KINDS) for x in bare.panes)
        lit = bare.with_panes(known.get(x.key) or pane_as_product(x) for x in materials)
    ratings = {standard: rate_glazing(bare, standard) for standard in STANDARDS}
    return {
        standard: [x.u_w_m2k, getattr(x, x.prescribed).g, rate_glazing(lit, standard).tau_visible if lit else None]
        for standard, x in ratings.items()
    }


def _glass(prepared: Preparation[Survey]) -> Iterator[dict[str, Any]]:
    """Of the exterior windows. Constructions that have the same layers count as one."""
    groups: dict[tuple[object, ...], list[SurveyedWindow]] = {}
    for window in (x for x in prepared.found.surveyed if x.opening.is_exterior):
        layers = (window.glazing.layers, window.glazing.gaps) if window.glazing else (window.construction,)
        groups.setdefault(layers, []).append(window)
    for windows in groups.values():
        glazing, facings = windows[0].glazing, {x.opening.facing for x in windows}
        yield {
            "name": some_of(list(dict.fromkeys(x.construction for x in windows))),
            "windows": len(windows),
            "facing": [x for x in FACINGS if x in facings],
            "build_up": glazing and _build_up(glazing, prepared.known),
            "ratings": glazing and _ratings(glazing, prepared.model, prepared.known),
        }


def _highest(series: Mapping[str, Array], times: Sequence[str]) -> dict[str, Any] | None:
    peaks = {name: float(np.nanmax(values)) for name, values in series.items() if not np.isnan(values).all()}
    if not peaks:
        return None
    name = max(peaks, key=peaks.__getitem__)
    return {"place": name, "c": peaks[name], "time": times[int(np.nanargmax(series[name]))]}


def write_scheme_figures(prepared: Preparation[Survey], run: RunOutputs, folder: Path) -> None:
    """Operative temperatures are those of the occupied hours, if any zone with windows has people."""
    times, has_people = time_text(run.time), any(x.is_occupied.any() for x in run.climates.values())
    operative = {
        name: np.where(x.is_occupied | (not has_people), x.operative_c, np.nan) for name, x in run.climates.items()
    }
    warm_hours = {name: int((values > WARM_C).sum()) for name, values in operative.items()}
    hottest = dict(zip((x.name for x in prepared.windows.openings), run.inner_face_c, strict=True))
    hottest |= zip(run.fluxes.windows, run.fluxes.hottest_c, strict=True) if run.fluxes else run.hottest_c.items()
    figures = {
        "period": [times[0], times[-1]],
        "glass": list(_glass(prepared)),
        "is_occupied": has_people,
        "operative": _highest(operative, times),
        "warm_hours": max(warm_hours.values(), default=0),
        "hottest_glass": _highest(hottest, times),
    }
    (folder / SCHEME_FILE).write_text(json.dumps(figures, indent=1), encoding="utf-8")
