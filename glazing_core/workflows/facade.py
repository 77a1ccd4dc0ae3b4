"""A glazing in a year of weather, without a building."""

import json
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError, choose
from ..facade_study.boundary import ROOM_CONVECTION_W_M2K, Placement, solve_inputs
from ..facade_study.figures import figures_of
from ..facade_study.frames import FRAMES
from ..facade_study.result import SCREENING, FacadeResult, findings
from ..facade_study.sun import sunlight
from ..facade_study.weather_steps import STEP_S, STEPS_A_DAY, stepped_weather
from ..facade_study.year import Brief, Facade, Year
from ..formats.arguments import GlazingSource, PathLike
from ..glazing.spectra import Array
from ..notes import Note, applying
from ..prepare.glazings import load_glazing
from ..report.facade import write_facade_page
from ..results.tables import HourlyTable
from ..storage.output_folder import OutputFolder
from ..thermal.assembly import PANE_MODELS
from ..wording import day_and_month

_SUMMARY, _TABLE, _PAGE = "summary.json", "temperatures.csv", "report.html"


def boundary_frame(source: PathLike, period: str | None, placement: Placement, slats: str) -> pd.DataFrame:
    weather = stepped_weather(source, period)
    sun = sunlight(weather, placement.azimuth_deg, placement.tilt_deg, placement.ground_reflectance)
    for note in weather.notes:
        warnings.warn(str(note), stacklevel=4)  # at the line that called `boundary_conditions`
    return HourlyTable(weather.time, solve_inputs(weather, sun, placement, slats)).frame()


def _columns(facade: Facade, year: Year) -> Iterator[tuple[str, Array]]:
    def through(*kinds: str) -> Iterator[tuple[str, Array]]:
        for name, values in year.centre.through_c.items():
            kind, _, *numbers = name.split("_")
            if kind in kinds:
                yield f"{kind}_c:{'.'.join(numbers)}", values

    def by_pane(name: str, rows: Array) -> Iterator[tuple[str, Array]]:
        return ((f"{name}:{i}", values) for i, values in enumerate(rows, start=1))

    yield from (("irradiance_w_m2", facade.irradiance_w_m2), ("outdoor_c", facade.weather.values.air_c))
    yield from through("face", "interlayer", "cavity")
    yield from by_pane("shadow_difference_k", year.shadow_k)
    yield from by_pane("edge_difference_k", year.edge_k)
    yield from by_pane("shadowed_edge_difference_k", year.shadowed_edge_k)
    yield from ((name, np.where(facade.is_shaded, values, np.nan)) for name, values in through("shade"))
    yield from (
        ("hottest_c", year.centre.peaks_c.max(axis=0)),
        ("hottest_pane", year.centre.peaks_c.argmax(axis=0) + 1),
    )
    yield from (("seat_radiant_c", year.seat.radiant_c), ("seat_asymmetry_k", year.seat.asymmetry_k))


def _assumptions(facade: Facade) -> list[Note]:
    brief, placement, seat, shades = facade.brief, facade.brief.placement, facade.brief.seat, facade.glazing.shades
    drawn = f"drawn above {placement.shade_above_w_m2 or 0:g} W/m² of sun on the facade"
    room = (
        f"The room stays at {placement.room_c:g} °C, with a convection of {ROOM_CONVECTION_W_M2K:g} W/m²K. Nothing "
        f"shades the facade, the ground reflects {placement.ground_reflectance:.0%}, and the glass is dry."
    )
    frame = (
        f"The edge lies {brief.edge_cover_mm:g} mm deep in {FRAMES[brief.frame].words}, which gets no direct sun. Its "
        "sizes and its spacer are typical ones. Set --frame and --edge-cover-mm to change this."
    )
    shade = (
        f"The shading layer is {'always in place' if placement.shade_above_w_m2 is None else drawn}. The air flows "
        "past it as in a window that is 1 m high."
    )
    return applying(
        (True, "facade_weather", "A weather file has no passing clouds, so it understates sudden changes."),
        (True, "facade_room", room),
        (True, "facade_frame", frame),
        (shades, "shade_assumed", shade),
        (
            True,
            "facade_seat",
            f"The seat is {seat.distance_m:g} m from a window of {seat.width_m:g} by {seat.height_m:g} m.",
        ),
        (not facade.irradiance_w_m2.any(), "no_sunlight", "No sunlight reaches the facade in these days."),
    )


def _period(time: Array) -> str:
    days = time.size // STEPS_A_DAY
    if days >= 365:
        return "a year" if days <= 366 else f"{days:,} days"
    first, last = map(day_and_month, time[[0, -1]].tolist())
    return first if days == 1 else f"{first} to {last}"


def study_facade(
    source: GlazingSource, weather_source: PathLike, directory: PathLike | None, period: str | None, brief: Brief
) -> FacadeResult:
    pane_model, placement = choose("pane model", brief.pane_model, PANE_MODELS), brief.placement
    glazing, weather = load_glazing(source), stepped_weather(weather_source, period)
    if placement.shade_above_w_m2 is not None and not glazing.shades:
        raise InputError(f"--shade-above-w-m2 needs a shading layer, and '{glazing.name}' has none. Add one to it.")
    if folder := None if directory is None else OutputFolder(Path(directory)):
        folder.claim([_SUMMARY, _TABLE, _PAGE], [weather.path])
    facade = Facade(glazing, weather, brief)
    year, built_in = facade.year(pane_model), facade.year("uniform")
    figures, built_in_figures = figures_of(facade, year), figures_of(facade, built_in)
    about = f"{glazing.name}, {placement}, for {_period(weather.time)} in {weather.place}."
    sentences = findings(figures, built_in_figures, brief.allowed_k)
    table = HourlyTable(weather.time, dict(_columns(facade, year)))
    result = FacadeResult(
        directory=folder.path if folder else None,
        glazing=glazing.name,
        weather=weather.place,
        azimuth_deg=placement.azimuth_deg,
        tilt_deg=placement.tilt_deg,
        pane_model=pane_model,
        room_c=placement.room_c,
        frame=brief.frame,
        edge_cover_mm=brief.edge_cover_mm,
        allowed_k=brief.allowed_k,
        above_c=brief.above_c,
        hours=weather.time.size * STEP_S // 3600,
        verdict=" ".join([about, *sentences, SCREENING]),
        **vars(figures),
        builtin=built_in_figures,
        notes=(*weather.notes, *glazing.notes, *_assumptions(facade)),
        _table=table,
    )
    if folder:
        with folder.staging() as work:
            table.write(work / _TABLE)
            write_facade_page(result, facade, (year, built_in), [about, *sentences], work / _PAGE)
            (work / _SUMMARY).write_text(json.dumps(result.to_dict(), indent=2) + "\n", encoding="utf-8")
    return result
