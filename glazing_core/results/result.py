"""What `compare` and `run` return, and the files that hold it."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..glazing.spectra import Array
from ..printing import Printed, left_on_builtin, listed, signed_percent, table
from .beta_range import EffectRange
from .effect_bound import EffectBound
from .loads import BuildingLoads, ZoneResult, building_loads, change_percent, time_text, zone_results
from .read_run import RunOutputs
from .verdict import doubt, verdict

if TYPE_CHECKING:
    import pandas as pd

    from ..windows.simple_glazing import MatchedGlazing

FORMAT = 1
FLUXES_FILE = "fluxes.csv"
_LABELS = {
    "cooling_kwh": "Cooling, kWh",
    "heating_kwh": "Heating, kWh",
    "peak_cooling_w": "Peak cooling, W",
    "peak_heating_w": "Peak heating, W",
}


@dataclass(frozen=True)
class WindowResult:
    name: str
    construction: str
    coupled: bool
    reason: str | None
    closure_rms_k: float | None
    method: str | None = None  # "fmu" or "split"


@dataclass(frozen=True, repr=False)
class Result(Printed):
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
    assumptions: tuple[str, ...]
    _runs: Mapping[str, RunOutputs] = field(repr=False, compare=False)
    upgraded_from: str | None = None
    simple_glazing: tuple[MatchedGlazing, ...] = ()
    zones: tuple[ZoneResult, ...] = ()
    effect_range: EffectRange | None = None  # where β is a guess
    _already_split: int = field(default=0, repr=False)  # windows that have the exact model in both runs
    _reach: EffectBound | None = field(
        default=None, repr=False, compare=False
    )  # of the exact model; stored heat has none

    @cached_property
    def hourly(self) -> pd.DataFrame:
        """The columns of hourly.csv, indexed by the start of each hour."""
        return self._frame(self._load_columns())

    @cached_property
    def window_temperatures(self) -> pd.DataFrame:
        """The columns of windows.csv: each window's inner face in °C."""
        return self._frame(self._window_columns())

    @cached_property
    def fluxes(self) -> pd.DataFrame | None:
        """The columns of fluxes.csv, if they were asked for."""
        return self._frame(self._flux_columns()) if self._runs["cosim"].fluxes else None

    def to_dict(self) -> dict[str, Any]:
        """What summary.json holds."""
        loads = {name: asdict(x) for name, x in (("builtin", self.builtin), ("cosim", self.cosim)) if x}
        about = {key: getattr(self, key) for key in ("model", "weather", "energyplus", "pane_model", "master", "hours")}
        windows = [asdict(window) for window in self.windows]
        return {
            "format": FORMAT,
            **about,
            "upgraded_from": self.upgraded_from,
            **loads,
            "effect_range": self.effect_range and asdict(self.effect_range),
            "zones": [zone.to_dict() for zone in self.zones],
            "windows": windows,
            "simple_glazing": [asdict(match) for match in self.simple_glazing],
            "assumptions": list(self.assumptions),
        }

    def _lines(self) -> Iterator[str]:
        runs = [x for x in (self.builtin, self.cosim) if x]
        figures = {label: [getattr(x, key) for x in runs] for key, label in _LABELS.items()}
        figures |= {f"{fuel}, kWh": [x.energy_kwh.get(fuel, 0.0) for x in runs] for fuel in self.cosim.energy_kwh}
        rows = [[label, *(f"{x:,.1f}" for x in values)] for label, values in figures.items()]
        if self.builtin:
            yield from (*filter(None, (verdict(self), doubt(self))), "")
            changes = (signed_percent(change_percent(*values)) for values in figures.values())
            rows = [[*row, change] for row, change in zip(rows, changes, strict=True)]
        yield from table(["", "built-in", self.pane_model, "change"] if self.builtin else ["", self.pane_model], *rows)
        yield from left_on_builtin(self.windows)
        yield from listed("Assumptions", self.assumptions)
        closures = [x.closure_rms_k for x in self.windows if x.closure_rms_k is not None]
        check = f"; the worst closure is {max(closures):.3f} K RMS" if closures else ""
        coupled = sum(x.coupled for x in self.windows)
        split = sum(x.method == "split" for x in self.windows)
        how = f" ({split} by split panes)" * bool(split)
        yield f"{coupled} of {len(self.windows)} windows coupled{how} over {self.hours:,} hours{check}."
        yield f"Report: {self.directory / 'report.html'}" if self.builtin else f"Results: {self.directory}"

    def _load_columns(self) -> dict[str, Array]:
        return {
            f"{x}_{name}_w": getattr(run, f"{x}_w") for x in ("heating", "cooling") for name, run in self._runs.items()
        }

    def _window_columns(self) -> dict[str, Array]:
        return {
            f"{name}_c:{x.name}": run.inner_face_c[i]
            for i, x in enumerate(self.windows)
            for name, run in self._runs.items()
        }

    def _flux_columns(self) -> dict[str, Array]:
        fluxes = {name: run.fluxes for name, run in self._runs.items() if run.fluxes}
        cosim = fluxes["cosim"]
        kinds = {f"inner_{name}_w_m2": run.inner_w_m2 for name, run in fluxes.items()}
        kinds |= {
            "outer_cosim_w_m2": cosim.outer_w_m2,
            "outer_cosim_c": cosim.outer_c,
            "hottest_cosim_c": cosim.hottest_c,
        }
        return {f"{kind}:{name}": values[i] for i, name in enumerate(cosim.windows) for kind, values in kinds.items()}

    def _frame(self, columns: dict[str, Array]) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            columns, index=pd.DatetimeIndex(self._runs["cosim"].time.astype("datetime64[s]"), name="time")
        )


def result_of(runs: Mapping[str, RunOutputs], **about: Any) -> Result:
    return Result(
        hours=runs["cosim"].time.size,
        builtin=building_loads(runs["builtin"]) if "builtin" in runs else None,
        cosim=building_loads(runs["cosim"]),
        zones=zone_results(runs),
        _runs=runs,
        **about,
    )


def _write_table(path: Path, time: Any, columns: dict[str, Array]) -> None:
    """Every heading starts with a word of ours, so no window's name can be taken for a formula."""
    row = ",".join(["%s", *["%.3f"] * len(columns)]) + "\n"
    table = np.array(list(columns.values())).T
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerow(["time", *columns])
        for stamp, values in zip(time_text(time), table, strict=True):
            file.write((row % (stamp, *values.tolist())).replace("nan", ""))


def write_result(result: Result, folder: Path) -> None:
    time = result._runs["cosim"].time
    _write_table(folder / "hourly.csv", time, result._load_columns())
    _write_table(folder / "windows.csv", time, result._window_columns())
    if result._runs["cosim"].fluxes:
        _write_table(folder / FLUXES_FILE, time, result._flux_columns())
    (folder / "summary.json").write_text(json.dumps(result.to_dict(), indent=2) + "\n", encoding="utf-8")
