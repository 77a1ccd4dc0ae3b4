"""A year of a real building, against plain EnergyPlus."""

import json
import time
from pathlib import Path

from tests.browser import open_page

from .harness import REFERENCE_BUILDINGS, measure, our_command, plain_command, row, side_by_side


def _year(model: Path, folder: Path, repeats: int) -> None:
    plain = plain_command(model, folder, "01-01/12-31")
    year = ("--period", "01-01/12-31")
    row("command", "time over plain", "plain, s", "added memory, MB", "plain, MB")
    for _ in range(repeats):
        for pane_model in ("exact", "transient"):
            theirs, ours = side_by_side(plain, our_command("run", model, folder, *year, "--pane-model", pane_model))
            added = ours.megabytes - theirs.megabytes
            row(f"run {pane_model}", ours.seconds / theirs.seconds, theirs.seconds, added, theirs.megabytes)
        theirs, ours = (measure(plain), measure(our_command("compare", model, folder, *year)))  # it needs both cores
        row(
            "compare",
            ours.seconds / theirs.seconds,
            theirs.seconds,
            ours.megabytes - 2 * theirs.megabytes,
            theirs.megabytes,
        )
    report = folder / "compare" / "report.html"
    with open_page() as page:
        start = time.perf_counter()
        page.goto(report.as_uri())
        page.wait_for_selector("#temperature .main-svg")
        print(f"report: {report.stat().st_size / 1e6:.1f} MB, drawn in {time.perf_counter() - start:.2f} s")
    summary = json.loads((folder / "compare" / "summary.json").read_text())
    for load in ("cooling_kwh", "heating_kwh"):
        print(f"{load}: {100 * (summary['cosim'][load] / summary['builtin'][load] - 1):+.3f} %")
    print(f"worst closure: {max(window['closure_rms_k'] for window in summary['windows']):.3f} K")


def office(folder: Path) -> None:
    _year(REFERENCE_BUILDINGS / "RefBldgMediumOfficeNew2004_Chicago.idf", folder, repeats=3)


def school(folder: Path) -> None:
    _year(REFERENCE_BUILDINGS / "ASHRAE901_SchoolSecondary_STD2019_Denver.idf", folder, repeats=1)
