"""The page of a facade: its drawing, its year, its worst day and its worst moment."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..facade_study.figures import MPA_PER_K
from ..facade_study.result import SCREENING, FacadeResult, when
from ..facade_study.seat import SKYLIGHT_DEG
from ..facade_study.weather_steps import STEPS_A_DAY
from ..facade_study.year import Facade, Year
from ..glazing.panes import INTERLAYERS, Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..notes import grouped
from ..results.loads import time_text
from .page import write_page
from .series import rounded

_MODEL_NAMES = {"transient": "transient model", "exact": "exact model", "uniform": "built-in model"}
_COLOURS = {"green": "#9fd3b4", "bronze": "#d2b48c", "grey": "#aab0b6"}
_CLEAR, _PLASTIC, _SHADE = "#cfe8f0", "#f2c879", "#dfe4e9"
_WIDEST_GAP_MM, _THINNEST_MM = 30.0, 0.6  # as they are drawn
_LEAST_COATING = 0.02  # a measured face that takes less than this of the light is not drawn as coated
_DEPTHS = np.linspace(0, 1, 17)


def _is_coated(pane: Pane, at: int) -> bool:
    coating = pane.coatings[at]
    return (
        coating is not None and float((1 - coating.t - coating.r_front).mean() + coating.r_front.std()) > _LEAST_COATING
    )


def _drawing(glazing: Glazing) -> dict[str, Any]:
    """Each ply, coating, gap and shade, with its place across the drawing in millimetres."""
    parts, at, panes = [], 0.0, 0

    def add(kind: str, mm: float, colour: str = "") -> None:
        nonlocal at
        parts.append({"kind": kind, "start": at, "width": mm, "colour": colour})
        at += mm

    layers: list[dict[str, Any]] = []
    for i, layer in enumerate(glazing.layers):
        if i:
            gap = glazing.gaps[i - 1]
            layers.append({"label": "", "words": gap.name})
            add("gap", float(np.clip(gap.thickness_m * 1e3, _THINNEST_MM, _WIDEST_GAP_MM)))
        start = at
        if isinstance(layer, Pane):
            panes += 1
            for interface, ply in enumerate([*layer.plies, None]):
                if _is_coated(layer, interface):
                    add("coating", 0)
                if ply:
                    colour = _PLASTIC if ply.name in INTERLAYERS else _COLOURS.get(ply.name, _CLEAR)
                    add("ply", max(ply.thickness_m * 1e3, _THINNEST_MM), colour)
        else:
            add("blind" if layer is glazing.blind else "shade", 6 if layer is glazing.blind else 1, _SHADE)
        label = f"Pane {panes}" if isinstance(layer, Pane) else "Shade"
        layers.append({"label": label, "words": layer.name, "start": start, "end": at, "face": 2 * panes - 1})
    return {"parts": parts, "layers": layers, "width": at}


def _through(drawing: dict[str, Any], year: Year, step: int, *, is_shaded: bool) -> Iterator[tuple[float, float]]:
    """Places and temperatures. A pane's curve is the parabola through its faces that has its mean."""
    through_c, shades = year.centre.through_c, 0
    for layer in (x for x in drawing["layers"] if x["label"]):
        if layer["label"] == "Shade":
            shades += 1
            if is_shaded:
                yield from ((layer[end], through_c[f"shade_temperature_{shades}"][step]) for end in ("start", "end"))
            continue
        outer_c, inner_c = (through_c[f"face_temperature_{layer['face'] + i}"][step] for i in (0, 1))
        bulge_k = year.centre.means_c[layer["face"] // 2, step] - (outer_c + inner_c) / 2
        curve = outer_c + (inner_c - outer_c) * _DEPTHS + 6 * bulge_k * _DEPTHS * (1 - _DEPTHS)
        yield from zip(layer["start"] + (layer["end"] - layer["start"]) * _DEPTHS, curve, strict=True)


def _by_hour_and_day(values: Array) -> list[Any]:
    """The highest value of each hour."""
    return [rounded(row, 1) for row in values.reshape(-1, 24, STEPS_A_DAY // 24).max(axis=2).T]


def _charts(facade: Facade, years: Sequence[Year], drawing: dict[str, Any]) -> dict[str, Any]:
    year, time = years[0], facade.weather.time
    pane, step = map(int, np.unravel_index(year.difference_k.argmax(), year.difference_k.shape))
    day = slice(step - step % STEPS_A_DAY, step - step % STEPS_A_DAY + STEPS_A_DAY)
    sunlit_c = year.centre.means_c[pane, day]
    profiles = (np.array(list(_through(drawing, x, step, is_shaded=facade.is_shaded[step]))).T for x in years)
    return {
        "days": [text[:10] for text in time_text(time[::STEPS_A_DAY])],
        "hottest": _by_hour_and_day(year.centre.peaks_c.max(axis=0)),
        "difference": _by_hour_and_day(year.difference_k.max(axis=0)),
        "pane": pane + 1,
        "moment": time_text(time[[step]])[0],
        "time": time_text(time[day]),
        "sunlit": rounded(sunlit_c, 2),
        "shadowed": rounded(sunlit_c - year.shadow_k[pane, day], 2),
        "edge": rounded(sunlit_c - year.edge_k[pane, day], 2),
        "builtin": rounded(years[1].centre.means_c[pane, day], 2),
        "air": rounded(facade.weather.values.air_c[day], 2),
        "sun": rounded(facade.irradiance_w_m2[day], 0),
        "profiles": [[rounded(values, 2) for values in profile] for profile in profiles],
        "solids": [part for part in drawing["parts"] if part["colour"]],
    }


def write_facade_page(
    result: FacadeResult, facade: Facade, years: Sequence[Year], sentences: Sequence[str], path: Path
) -> None:
    """`years` are the result's own and the built-in model's. The first sentence says what was calculated."""
    drawing, name = _drawing(facade.glazing), _MODEL_NAMES[result.pane_model]
    write_page(
        "facade.html",
        path,
        result=result,
        sentences=sentences,
        screening=SCREENING,
        model_name=name,
        drawing=drawing,
        is_skylight=result.tilt_deg < SKYLIGHT_DEG,
        mpa_per_k=MPA_PER_K,
        notes=grouped(result.notes),
        when=when,
        charts=_charts(facade, years, drawing) | {"name": name.capitalize()},
    )
