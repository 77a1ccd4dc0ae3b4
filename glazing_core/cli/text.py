"""Results and progress for a terminal. A user's text is printed as it is, but for control characters."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ..wording import counted, grouped

if TYPE_CHECKING:
    from .. import BuiltFmu, Export, Inspection, Rating, Result, Sweep

_RUN_LABELS = {"builtin": "Built-in", "cosim": "Co-simulation", "cases": "Cases"}


def printable(text: object) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", str(text))


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int], None] | None]:
    """On standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress, TaskID

    tasks: dict[str, TaskID] = {}
    with Progress(console=Console(stderr=True), transient=True, refresh_per_second=2) as bars:

        def update(name: str, percent: int) -> None:
            if name not in tasks:
                tasks[name] = bars.add_task(_RUN_LABELS[name], total=100)
            bars.update(tasks[name], completed=percent)

        yield update


def _table(*rows: Sequence[str], left: int = 1) -> Iterator[str]:
    """The first `left` columns are names; the rest are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (x.ljust(w) if i < left else x.rjust(w) for i, (x, w) in enumerate(zip(row, widths, strict=True)))
        yield "  ".join(cells).rstrip()
    yield ""


def _listed(title: str, items: Iterable[str]) -> list[str]:
    lines = [f"  - {item}".replace("\n", "\n    ") for item in items]
    return [f"{title}:", *lines, ""] if lines else []


def _left_on_builtin(windows: Iterable[Any]) -> list[str]:
    return _listed("Left on the built-in model", grouped((x.name, x.reason) for x in windows if not x.method))


def _percent(value: float | None) -> str:
    return "" if value is None else f"{value:+.2f} %"


def _span(beta_range: tuple[float, float] | None) -> str:
    return "{:.3f} to {:.3f}".format(*beta_range) if beta_range else ""


def _result(result: Result) -> Iterator[str]:
    from ..report.verdict import verdict
    from ..study.results import change_percent

    labels = {
        "cooling_kwh": "Cooling, kWh",
        "heating_kwh": "Heating, kWh",
        "peak_cooling_w": "Peak cooling, W",
        "peak_heating_w": "Peak heating, W",
    }
    if result.builtin:
        yield from (verdict(result), "")
        pairs = {label: (getattr(result.builtin, key), getattr(result.cosim, key)) for key, label in labels.items()}
        rows = ([label, f"{a:,.1f}", f"{b:,.1f}", _percent(change_percent(a, b))] for label, (a, b) in pairs.items())
        yield from _table(["", "built-in", result.pane_model, "change"], *rows)
    else:
        yield from _table(
            ["", result.pane_model], *([label, f"{getattr(result.cosim, key):,.1f}"] for key, label in labels.items())
        )
    yield from _left_on_builtin(result.windows)
    yield from _listed("Assumptions", result.assumptions)
    closures = [x.closure_rms_k for x in result.windows if x.closure_rms_k is not None]
    check = f"; the worst closure is {max(closures):.3f} K RMS" if closures else ""
    coupled = sum(x.coupled for x in result.windows)
    split = sum(x.method == "split" for x in result.windows)
    how = f" ({split} by split panes)" * bool(split)
    yield f"{coupled} of {len(result.windows)} windows coupled{how} over {result.hours:,} hours{check}."
    yield f"Report: {result.directory / 'report.html'}" if result.builtin else f"Results: {result.directory}"


def _inspection(inspection: Inspection) -> Iterator[str]:
    about = f"{inspection.model} (EnergyPlus {inspection.version or 'version not stated'})"
    if inspection.obstacles:
        yield from _listed(f"{about} cannot be compared as it is", inspection.obstacles)
    else:
        steps = ["it is brought to that version"] * bool(inspection.upgraded_from)
        steps += ["its simple glazing is matched"] * bool(inspection.simple_glazing)
        once = f", once {' and '.join(steps)}, which `compare` does by itself" * bool(steps)
        yield from (f"{about} is ready to run on EnergyPlus {inspection.energyplus}{once}.", "")
    if not inspection.constructions:
        yield f"{inspection.model} has no window constructions."
    for x in inspection.constructions:
        use = counted(len(x.windows), "window") if x.windows else "unused"
        yield f"{x.name} ({use}): {'coupled' if x.coupled else f'not coupled: {x.reason}'}"
        if x.exact and x.uniform:
            yield f"  g = {x.exact.g:.4f} exact, {x.uniform.g:.4f} half split"
        for pane in x.panes:
            spread = f" ({_span(pane.beta_range)})" if pane.beta_range else ""
            yield f"  {pane.material}: α = {pane.alpha:.3f}, β = {pane.beta:.3f}{spread}; {pane.basis}"
        yield ""
    if not inspection.simple_glazing:
        yield from _left_on_builtin(inspection.windows)
    yield from _listed("Assumptions", (text for text in inspection.assumptions if ": β: " not in text))


def _export(export: Export) -> Iterator[str]:
    for x in export.constructions:
        use = counted(len(x.windows), "window") if x.windows else "unused"
        yield f"{x.name} ({use}) carries {100 * x.share:.1f} % of the correction" + f": {x.reason}" * bool(x.reason)
        for pane in x.panes:
            yield f"  {pane.material}: β/α = {pane.beta_over_alpha:.3f}, {'split' if pane.split else 'left whole'}"
    yield ""
    yield from _left_on_builtin(export.windows)
    yield from _listed("Assumptions", export.assumptions)
    served = f"{sum(bool(x.method) for x in export.windows)} of {counted(len(export.windows), 'window')}"
    if export.changed:
        yield f"Wrote {export.path}, with split panes in {served}."
    else:
        yield f"Wrote {export.path}, an unchanged copy: the panes of {served} were already split."


def _rating(rating: Rating) -> Iterator[str]:
    yield from (
        f"{rating.name}: {rating.standard}, at {rating.angle_deg:g}° incidence",
        "",
        f"U = {rating.u_w_m2k:.3f} W/m²K",
        "",
    )
    yield from _table(
        ["", "τ", "ρ front", "ρ back"],
        ["Solar", *(f"{x:.4f}" for x in (rating.tau, rating.rho_front, rating.rho_back))],
        ["Visible", *(f"{x:.4f}" for x in (rating.tau_visible, rating.rho_visible_front, rating.rho_visible_back))],
    )
    gains = {model: getattr(rating, model) for model in ("exact", "uniform", "isothermal")}
    yield from _table(
        ["Pane model", "g", "q_i", ""],
        *(
            [model, f"{x.g:.4f}", f"{x.q_i:.4f}", "prescribed by the standard" * (model == rating.prescribed)]
            for model, x in gains.items()
        ),
    )
    yield from _table(
        ["Layer", "α", "β", "α back", "β back", "β could be" * any(x.beta_range for x in rating.panes)],
        *(
            [x.name, *(f"{v:.4f}" for v in (x.alpha, x.beta, x.alpha_back, x.beta_back)), _span(x.beta_range)]
            for x in rating.panes
        ),
        *([x.name, f"{x.alpha:.4f}", "", "", "", ""] for x in rating.shades),
    )
    yield from _listed("Assumptions", rating.assumptions)


def _fmu(built: BuiltFmu) -> Iterator[str]:
    yield from _listed("Assumptions", built.assumptions)
    yield f"Wrote {built.path}, for {counted(len(built.windows), 'window')}."


def _sweep(sweep: Sweep) -> Iterator[str]:
    labels = ("model", "weather", "glazing")
    done, failed = ([row for row in sweep.cases if (row["status"] == "ok") == wanted] for wanted in (True, False))
    rows = (
        [*(row[key] for key in labels), *(_percent(row[f"{x}_change_percent"]) for x in ("cooling", "heating"))]
        for row in done
    )
    yield from _table([*labels, "cooling", "heating"], *rows, left=3)
    yield from _listed("Failed", (f"{', '.join(row[key] for key in labels)}: {row['error']}" for row in failed))
    yield f"{len(sweep.cases)} cases: {len(done) - sweep.reused} run, {sweep.reused} reused, {len(failed)} failed."
    yield f"Report: {sweep.directory / 'report.html'}"


_WRITERS: dict[str, Callable[[Any], Iterator[str]]] = {
    "result": _result, "inspection": _inspection, "rating": _rating, "fmu": _fmu, "sweep": _sweep,
    "export": _export,
}  # fmt: skip


def show(result: Any, kind: str, *, as_json: bool) -> None:
    print(json.dumps(result.to_dict(), indent=2) if as_json else printable("\n".join(_WRITERS[kind](result)).rstrip()))
