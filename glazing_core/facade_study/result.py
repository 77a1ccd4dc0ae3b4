"""What `facade` returns, and its words."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import lazy_pandas as pd
from ..printing import Noted, remarks, table
from ..results.tables import HourlyTable
from ..wording import day_and_month
from .figures import MPA_PER_K, FacadeCavity, FacadeFigures, FacadeInterlayer, FacadePane, FacadeSeat

FORMAT = 1
SCREENING = "This is a screening. It does not show that a pane is safe, or that it meets a standard."
_NOTICEABLY_MORE_K = 0.5


def when(time: str) -> str:
    """Such as "21 Jul at 15:10"."""
    moment = datetime.fromisoformat(time)
    return f"{day_and_month(moment)} at {moment:%H:%M}"


def findings(ours: FacadeFigures, built_in: FacadeFigures, allowed_k: float | None) -> list[str]:
    """The sentences on the hottest pane and on the one with the highest stress."""
    hot = max(range(len(ours.panes)), key=lambda i: ours.panes[i].hottest_c)
    worst = max(range(len(ours.panes)), key=lambda i: ours.panes[i].stress_mpa)
    pane, worst_k = ours.panes[worst], ours.panes[worst].stress_mpa / MPA_PER_K
    cooler = "a part in shadow" if pane.shadow_difference_k >= pane.edge_difference_k else "its edge inside the frame"
    hottest = ours.panes[hot]
    sentences = [
        f"The glass reaches {hottest.hottest_c:.1f} °C, in pane {hot + 1} on {when(hottest.hottest_time)}.",
        f"The largest difference is {worst_k:.1f} K, between the centre of pane {worst + 1} and {cooler}. That gives a "
        f"stress of {pane.stress_mpa:.1f} MPa.",
        f"It comes on {when(pane.stress_time)}, with {pane.stress_irradiance_w_m2:.0f} W/m² of sun, air at "
        f"{pane.stress_outdoor_c:z.0f} °C and a wind of {pane.stress_wind_m_s:.1f} m/s.",
    ]
    if (both_k := max(x.shadowed_edge_difference_k for x in ours.panes)) > worst_k + _NOTICEABLY_MORE_K:
        sentences.append(f"If a shadow falls on the frame too, the difference reaches {both_k:.1f} K.")
    if allowed_k is not None:
        hours = max(x.hours_above_allowed or 0 for x in ours.panes)
        sentences.append(f"The worst pane is above the {allowed_k:g} K that you allow for {hours:,.1f} hours.")
    hottest_c, stress_mpa = (max(getattr(x, key) for x in built_in.panes) for key in ("hottest_c", "stress_mpa"))
    return [*sentences, f"The steady built-in model gives {hottest_c:.1f} °C and {stress_mpa / MPA_PER_K:.1f} K."]


@dataclass(frozen=True, repr=False)
class FacadeResult(Noted):
    """The result of `facade`. Printing it shows what the command shows.

    Attributes
    ----------
    verdict : str
        The main findings, in a paragraph.
    panes : tuple of FacadePane
        The hottest point and the thermal stress of each pane, from outdoors in.
    interlayers : tuple of FacadeInterlayer
        The temperature of each interlayer.
    cavities : tuple of FacadeCavity
        The temperature and the pressure of each sealed cavity.
    seat : FacadeSeat
        The comfort beside the window.
    builtin : FacadeFigures
        The same four by the built-in model, which is steady and puts half of the absorbed sunlight on each face.
    temperatures : pandas.DataFrame
        A row for each step of ten minutes, as in temperatures.csv. The index is the start of the step.
    directory : pathlib.Path or None
        The folder that holds the files, if one was given.
    glazing, weather, pane_model, frame : str
        What was calculated: the glazing's name, the weather's place, and the two options.
    azimuth_deg, tilt_deg, room_c, edge_cover_mm, above_c : float
        The options of these names.
    allowed_k : float or None
        Likewise.
    hours : int
        The number of hours that were calculated.
    notes : tuple of Note
        Every assumption and warning.
    assumptions : tuple of str
        The same notes as sentences.
    """

    directory: Path | None
    glazing: str
    weather: str
    azimuth_deg: float
    tilt_deg: float
    pane_model: str
    room_c: float
    frame: str
    edge_cover_mm: float
    allowed_k: float | None
    above_c: float
    hours: int
    verdict: str
    panes: tuple[FacadePane, ...]
    interlayers: tuple[FacadeInterlayer, ...]
    cavities: tuple[FacadeCavity, ...]
    seat: FacadeSeat
    builtin: FacadeFigures
    _table: HourlyTable = field(compare=False)

    @cached_property
    def temperatures(self) -> pd.DataFrame:
        return self._table.frame()

    def to_dict(self) -> dict[str, Any]:
        """Return what summary.json holds."""

        def plain(value: Any) -> Any:
            if isinstance(value, tuple):
                return [plain(item) for item in value]
            return asdict(value) if hasattr(value, "__dataclass_fields__") else value

        keys = [x.name for x in fields(self) if x.name not in ("directory", "_table", "notes", "assumptions")]
        return {"format": FORMAT} | {key: plain(getattr(self, key)) for key in (*keys, "notes", "assumptions")}

    def _rows(self) -> Iterator[list[str]]:
        for i, x in enumerate(self.panes, start=1):
            figures = x.hottest_c, x.shadow_difference_k, x.edge_difference_k, x.stress_mpa
            yield [
                f"Pane {i}: {textwrap.shorten(x.name, 40, placeholder='…')}",
                *(f"{value:z.1f}" for value in figures),
            ]
            yield from (
                [f"  interlayer {y.number}", f"{y.hottest_c:.1f}", "", "", ""] for y in self.interlayers if y.pane == i
            )
            yield from ([f"Cavity {i}", f"{y.warmest_c:.1f}", "", "", ""] for y in self.cavities if y.number == i)

    def _lines(self) -> Iterator[str]:
        yield from (self.verdict, "")
        yield from table(["", "hottest, °C", "to shadow, K", "to edge, K", "stress, MPa"], *self._rows())
        seat = self.seat
        yield (
            f"At the seat, the mean radiant temperature is from {seat.coldest_radiant_c:.1f} to "
            f"{seat.warmest_radiant_c:.1f} °C. The window's side is up to {seat.warm_asymmetry_k:.1f} K warmer than "
            f"the other, and up to {seat.cool_asymmetry_k:.1f} K cooler.\n"
        )
        yield from remarks(self.notes)
        yield f"Report: {self.directory / 'report.html'}" if self.directory else ""
