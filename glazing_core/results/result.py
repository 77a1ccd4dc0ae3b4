"""What `compare` and `run` return."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import lazy_pandas as pd
from ..printing import Noted, remarks, signed_percent, table
from ..reglazing.simple_glazing import MatchedGlazing
from ..wording import counted
from .beta_range import EffectRange
from .loads import BuildingLoads, ZoneResult, change_percent
from .tables import FLUXES_FILE, LOADS_FILE, WINDOWS_FILE, ZONES_FILE, HourlyTable
from .window_method import WindowResult

FORMAT = 1
_LABELS = {
    "cooling_kwh": "Cooling, kWh",
    "heating_kwh": "Heating, kWh",
    "peak_cooling_w": "Peak cooling, W",
    "peak_heating_w": "Peak heating, W",
}


@dataclass(frozen=True, repr=False)
class Result(Noted):
    """The result of `compare`, `run` or `demo`. Printing it shows what the command shows.

    Attributes
    ----------
    verdict : str or None
        How much the pane model matters, in a few sentences. None after `run`.
    builtin, cosim : BuildingLoads
        The loads and the energy of the built-in run and of the co-simulation. After `run`, `builtin` is None.
    zones : tuple of ZoneResult
        Each zone that has equipment or windows.
    windows : tuple of WindowResult
        Each window, with the way in which it got the exact model.
    effect_range : EffectRange or None
        The range of the effect, if the β of a pane is a guess.
    simple_glazing : tuple of MatchedGlazing
        The real panes that replaced simple glazing in both runs.
    hourly : pandas.DataFrame
        The building's hourly loads in W, as in hourly.csv. The index is the start of each hour.
    window_temperatures : pandas.DataFrame
        The hourly inner face temperatures in °C, as in windows.csv.
    zone_temperatures : pandas.DataFrame
        The hourly operative temperatures of the zones that have windows, in °C, as in zones.csv.
    fluxes : pandas.DataFrame or None
        The columns of fluxes.csv, in W/m² and °C, if they were asked for.
    directory : pathlib.Path
        The folder that holds the files.
    model, weather, energyplus, pane_model, master : str
        What was run: the model's file name, the weather's place, the engine's version, and the two options.
    upgraded_from : str or None
        The model's own version of EnergyPlus, if that is not the engine's.
    hours : int
        The number of hours that were simulated, without design days.
    notes : tuple of Note
        Every assumption, change to the model and warning.
    assumptions : tuple of str
        The same notes as sentences.
    """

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
        return self._tables[LOADS_FILE].frame()

    @cached_property
    def window_temperatures(self) -> pd.DataFrame:
        return self._tables[WINDOWS_FILE].frame()

    @cached_property
    def zone_temperatures(self) -> pd.DataFrame:
        return self._tables[ZONES_FILE].frame()

    @cached_property
    def fluxes(self) -> pd.DataFrame | None:
        return self._tables[FLUXES_FILE].frame() if FLUXES_FILE in self._tables else None

    def to_dict(self) -> dict[str, Any]:
        """Return what summary.json holds."""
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
