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
from .hourly import Hourly

if TYPE_CHECKING:
    import pandas as pd

    from ..model.simple_glazing import MatchedGlazing

FORMAT = 1


@dataclass(frozen=True)
class Loads:
    """The building's sensible loads, zone multipliers included. Peaks are hourly means."""

    heating_kwh: float
    cooling_kwh: float
    peak_heating_w: float
    peak_cooling_w: float
    peak_heating_time: str
    peak_cooling_time: str


@dataclass(frozen=True)
class WindowResult:
    name: str
    construction: str
    coupled: bool
    reason: str | None
    closure_rms_k: float | None
    method: str | None = None  # "fmu" or "split"


def change_percent(builtin: float, cosim: float) -> float | None:
    return 100 * (cosim / builtin - 1) if builtin > 0 else None


def time_text(time: Any) -> list[str]:
    return [text.replace("T", " ") for text in np.datetime_as_string(time, unit="m").tolist()]


def _loads(run: Hourly) -> Loads:
    series = run.heating_w, run.cooling_w
    totals, peaks = [float(x.sum()) / 1e3 for x in series], [float(x.max()) for x in series]
    heating_time, cooling_time = time_text(run.time[[x.argmax() for x in series]])
    return Loads(totals[0], totals[1], peaks[0], peaks[1], heating_time, cooling_time)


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
    builtin: Loads | None
    cosim: Loads
    windows: tuple[WindowResult, ...]
    assumptions: tuple[str, ...]
    _runs: Mapping[str, Hourly] = field(repr=False, compare=False)
    upgraded_from: str | None = None
    simple_glazing: tuple[MatchedGlazing, ...] = ()
    _already_split: int = field(default=0, repr=False)  # windows that have the exact model in both runs

    @cached_property
    def hourly(self) -> pd.DataFrame:
        """The columns of hourly.csv, indexed by the start of each hour."""
        return self._frame(self._load_columns())

    @cached_property
    def window_temperatures(self) -> pd.DataFrame:
        """The columns of windows.csv: each window's inner face in °C."""
        return self._frame(self._window_columns())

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
            "windows": windows,
            "simple_glazing": [asdict(match) for match in self.simple_glazing],
            "assumptions": list(self.assumptions),
        }

    def _lines(self) -> Iterator[str]:
        from .verdict import verdict

        labels = {
            "cooling_kwh": "Cooling, kWh",
            "heating_kwh": "Heating, kWh",
            "peak_cooling_w": "Peak cooling, W",
            "peak_heating_w": "Peak heating, W",
        }
        if self.builtin:
            yield from (verdict(self), "")
            pairs = {label: (getattr(self.builtin, key), getattr(self.cosim, key)) for key, label in labels.items()}
            rows = (
                [label, f"{a:,.1f}", f"{b:,.1f}", signed_percent(change_percent(a, b))]
                for label, (a, b) in pairs.items()
            )
            yield from table(["", "built-in", self.pane_model, "change"], *rows)
        else:
            yield from table(
                ["", self.pane_model], *([label, f"{getattr(self.cosim, key):,.1f}"] for key, label in labels.items())
            )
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

    def _frame(self, columns: dict[str, Array]) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            columns, index=pd.DatetimeIndex(self._runs["cosim"].time.astype("datetime64[s]"), name="time")
        )


def result_of(runs: Mapping[str, Hourly], **about: Any) -> Result:
    builtin = _loads(runs["builtin"]) if "builtin" in runs else None
    return Result(hours=runs["cosim"].time.size, builtin=builtin, cosim=_loads(runs["cosim"]), _runs=runs, **about)


def _write_table(path: Path, time: Any, columns: dict[str, Array]) -> None:
    """Every heading starts with a word of ours, so no window's name can be taken for a formula."""
    row = ",".join(["%s", *["%.3f"] * len(columns)]) + "\n"
    table = np.array(list(columns.values())).T
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerow(["time", *columns])
        file.writelines(row % (stamp, *values.tolist()) for stamp, values in zip(time_text(time), table, strict=True))


def write_result(result: Result, folder: Path) -> None:
    time = result._runs["cosim"].time
    _write_table(folder / "hourly.csv", time, result._load_columns())
    _write_table(folder / "windows.csv", time, result._window_columns())
    (folder / "summary.json").write_text(json.dumps(result.to_dict(), indent=2) + "\n", encoding="utf-8")
