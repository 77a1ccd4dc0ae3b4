"""What `sweep` returns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import lazy_pandas as pd
from ..printing import Printed, listed, signed_percent, table

Row = dict[str, Any]


@dataclass(frozen=True, repr=False)
class Sweep(Printed):
    """The result of `sweep`. Printing it shows what the command shows.

    Attributes
    ----------
    directory : pathlib.Path
        The folder that holds report.html, results.csv and the cases.
    cases : tuple of dict
        A row of results.csv for each case. A blank cell is None.
    reused : int
        The number of cases whose earlier results were still valid, and which were not run again.
    failed : int
        The number of cases that failed. The ``"error"`` in the row of each gives the cause.
    results : pandas.DataFrame
        The same rows as `cases`. Each column's name has its unit.
    """

    directory: Path
    cases: tuple[Row, ...]
    reused: int

    @property
    def failed(self) -> int:
        return sum(row["status"] != "ok" for row in self.cases)

    @cached_property
    def results(self) -> pd.DataFrame:
        return pd.DataFrame(list(self.cases))

    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with ``--json``."""
        return {"cases": list(self.cases), "reused": self.reused, "failed": self.failed}

    def _lines(self) -> Iterator[str]:
        labels = ("model", "weather", "scheme")
        done, failed = ([row for row in self.cases if (row["status"] == "ok") == wanted] for wanted in (True, False))
        rows = (
            [row[key] for key in labels]
            + [f"{row[f'{load}_cosim_kwh']:,.0f}" for load in ("cooling", "heating")]
            + [signed_percent(row[f"{load}_change_percent"]) for load in ("cooling", "heating")]
            for row in done
        )
        yield from table([*labels, "cooling, kWh", "heating, kWh", "change in cooling", "in heating"], *rows, left=3)
        yield "Each change is from the built-in model.\n"
        yield from listed("Failed cases", (f"{', '.join(x[key] for key in labels)}: {x['error']}" for x in failed))
        yield f"Cases: {len(done) - self.reused} run, {self.reused} reused, {len(failed)} failed."
        yield f"Report: {self.directory / 'report.html'}"
