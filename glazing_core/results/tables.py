"""The hourly tables of a result, as CSV files and as data frames."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import lazy_pandas as pd
from ..glazing.spectra import Array
from .loads import time_text
from .read_run import RunOutputs

LOADS_FILE, WINDOWS_FILE, ZONES_FILE, FLUXES_FILE = "hourly.csv", "windows.csv", "zones.csv", "fluxes.csv"


class HourlyTable(NamedTuple):
    time: Any
    columns: dict[str, Array]

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.columns, index=pd.DatetimeIndex(self.time.astype("datetime64[s]"), name="time"))

    def write(self, path: Path) -> None:
        """Every heading starts with a word of ours, so no window's name can be taken for a formula."""
        row = ",".join(["%s", *("%.0f" if x.startswith("hottest_pane") else "%.3f" for x in self.columns)]) + "\n"
        table = np.array(list(self.columns.values())).T
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(["time", *self.columns])
            for stamp, values in zip(time_text(self.time), table, strict=True):
                file.write((row % (stamp, *values.tolist())).replace("nan", ""))


def _by_window(windows: Sequence[str], kinds: Mapping[str, Array]) -> dict[str, Array]:
    return {f"{kind}:{name}": values[i] for i, name in enumerate(windows) for kind, values in kinds.items()}


def hourly_tables(runs: Mapping[str, RunOutputs], windows: Sequence[str]) -> dict[str, HourlyTable]:
    """By the name of the file."""
    loads = {f"{x}_{name}_w": getattr(run, f"{x}_w") for x in ("heating", "cooling") for name, run in runs.items()}
    faces = {f"{name}_c": run.inner_face_c for name, run in runs.items()}
    glass = {f"hottest_cosim_c:{name}": values for name, values in runs["cosim"].behind_shade_c.items()}
    tables = {LOADS_FILE: loads, WINDOWS_FILE: _by_window(windows, faces) | glass}
    tables[ZONES_FILE] = {
        f"operative_{name}_c:{zone}": run.climates[zone].operative_c
        for zone in runs["cosim"].climates
        for name, run in runs.items()
    }
    if cosim := runs["cosim"].fluxes:
        kinds = {f"inner_{name}_w_m2": run.fluxes.inner_w_m2 for name, run in runs.items() if run.fluxes}
        kinds |= {"outer_cosim_w_m2": cosim.outer_w_m2, "outer_cosim_c": cosim.outer_c}
        tables[FLUXES_FILE] = _by_window(cosim.windows, kinds | {"hottest_cosim_c": cosim.hottest_c})
        tables[FLUXES_FILE] |= _by_window(cosim.windows, {"hottest_pane": cosim.hottest_pane})
    return {name: HourlyTable(runs["cosim"].time, columns) for name, columns in tables.items()}
