"""What `compare` and `run` return."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..printing import Noted, remarks, signed_percent, table
from ..windows.simple_glazing import MatchedGlazing
from ..wording import counted
from .beta_range import EffectRange
from .loads import BuildingLoads, ZoneResult, change_percent
from .tables import FLUXES_FILE, LOADS_FILE, WINDOWS_FILE, HourlyTable
from .window_method import WindowResult

if TYPE_CHECKING:
    import pandas as pd
else:
    from .. import lazy_pandas as pd

FORMAT = 1
_LABELS = {
    "cooling_kwh": "Cooling, kWh",
    "heating_kwh": "Heating, kWh",
    "peak_cooling_w": "Peak cooling, W",
    "peak_heating_w": "Peak heating, W",
}


@dataclass(frozen=True, repr=False)
class Result(Noted):
    """`builtin` is None after `run`, which makes the co-simulation alone."""

    directory: Path
    model: str
    weather: str
    energyplus: str
    pane_model: str
    master: str
    hours: int
    builtin: BuildingLoads | None
    cosim: BuildingLoads
    windows: tuple[WindowResult, ...]
    upgraded_from: str | None
    simple_glazing: tuple[MatchedGlazing, ...]
    zones: tuple[ZoneResult, ...]
    effect_range: EffectRange | None
    verdict: str | None
    _tables: Mapping[str, HourlyTable] = field(compare=False)

    @cached_property
    def hourly(self) -> pd.DataFrame:
        """The columns of hourly.csv, indexed by the start of each hour."""
        return self._tables[LOADS_FILE].frame()

    @cached_property
    def window_temperatures(self) -> pd.DataFrame:
        """The columns of windows.csv: each window's inner face in °C."""
        return self._tables[WINDOWS_FILE].frame()

    @cached_property
    def fluxes(self) -> pd.DataFrame | None:
        """The columns of fluxes.csv, if they were asked for."""
        return self._tables[FLUXES_FILE].frame() if FLUXES_FILE in self._tables else None

    def to_dict(self) -> dict[str, Any]:
        """What summary.json holds."""
        loads = {name: asdict(x) for name, x in (("builtin", self.builtin), ("cosim", self.cosim)) if x}
        about = ("model", "weather", "energyplus", "pane_model", "master", "hours", "upgraded_from", "verdict")
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in about},
            **loads,
            "effect_range": self.effect_range and asdict(self.effect_range),
            "zones": [zone.to_dict() for zone in self.zones],
            "windows": [asdict(window) for window in self.windows],
            "simple_glazing": [asdict(match) for match in self.simple_glazing],
            "notes": [asdict(note) for note in self.notes],
            "assumptions": list(self.assumptions),
        }

    def _lines(self) -> Iterator[str]:
        runs = [x for x in (self.builtin, self.cosim) if x]
        figures = {label: [getattr(x, key) for x in runs] for key, label in _LABELS.items()}
        figures |= {f"{fuel}, kWh": [x.energy_kwh.get(fuel, 0.0) for x in runs] for fuel in self.cosim.energy_kwh}
        rows = [[label, *(f"{x:,.1f}" for x in values)] for label, values in figures.items()]
        if self.verdict:
            yield from (self.verdict, "")
            changes = (signed_percent(change_percent(*values)) for values in figures.values())
            rows = [[*row, change] for row, change in zip(rows, changes, strict=True)]
        yield from table(["", "built-in", self.pane_model, "change"] if self.builtin else ["", self.pane_model], *rows)
        yield from remarks(self.notes, self.windows)
        coupled = f"{sum(x.coupled for x in self.windows)} of {counted(len(self.windows), 'window')} coupled"
        if split := sum(x.method == "split" for x in self.windows):
            coupled += f" ({split} by split panes)"
        closures = [x.closure_rms_k for x in self.windows if x.closure_rms_k is not None]
        check = f" The closure check found an error of at most {max(closures):.3f} K RMS." if closures else ""
        yield f"{coupled} over {self.hours:,} hours.{check}"
        yield f"Report: {self.directory / 'report.html'}" if self.builtin else f"Results: {self.directory}"
