"""For which glass and climates the exact model matters. Redraws the pictures in docs/."""

import tomllib
from pathlib import Path

from matplotlib.figure import Figure

from glazing_core import demo, sweep
from validation.browser import open_page

from .harness import EXAMPLES, ROOT, row

_STUDY = EXAMPLES / "study.toml"
GLAZINGS, WEATHERS = (tomllib.loads(_STUDY.read_text())[key] for key in ("glazings", "weathers"))


def _transient(folder: Path) -> None:
    results = sweep(_STUDY, folder, pane_model="transient").results
    row("transient: cooling (its peak, kWh of heating)", *WEATHERS)
    for glazing, cases in results.groupby("glazing", sort=False):
        changes = cases.cooling_change_percent, 100 * (cases.peak_cooling_cosim_w / cases.peak_cooling_builtin_w - 1)
        heating_kwh = cases.heating_cosim_kwh - cases.heating_builtin_kwh
        row(glazing, *("{:+.1f} % ({:+.1f} %, {:+.0f})".format(*x) for x in zip(*changes, heating_kwh, strict=True)))


def study(folder: Path) -> None:
    _transient(folder / "transient")
    results = sweep(_STUDY, folder / "study").results
    results["glazing"] = results.glazing.str.removesuffix(".toml")
    results["cell"] = [
        f"{x.cooling_change_percent:+.1f} % ({x.cooling_cosim_kwh - x.cooling_builtin_kwh:+.0f}, "
        f"{x.heating_cosim_kwh - x.heating_builtin_kwh:+.0f})"
        for x in results.itertuples()
    ]
    order = {"index": results.glazing.unique(), "columns": results.weather.unique()}
    cooling, cells = (
        results.pivot(index="glazing", columns="weather", values=column).reindex(**order)
        for column in ("cooling_change_percent", "cell")
    )
    row("cooling (kWh of cooling, of heating)", *cells.columns)
    for name in cells.index:
        row(name, *cells.loc[name])
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = cooling.plot.barh(ax=figure.subplots(), width=0.8, color=["#c8442f", "#d9822b", "#5aa469", "#0b6e8a"])
    axes.set(xlabel="Change in annual cooling with the exact model, %", ylabel="")
    axes.invert_yaxis()
    axes.legend(frameon=False, loc="lower left")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(ROOT / "docs" / "where-it-matters.png", dpi=100)

    with open_page() as page:
        page.goto((demo(folder / "demo").directory / "report.html").as_uri())
        page.wait_for_selector("#temperature .main-svg")
        top = {"x": 30, "y": 15, "width": 1060, "height": 945}
        page.screenshot(path=ROOT / "docs" / "report.png", clip=top, full_page=True)
