"""The public functions, one for each command. Each imports what it needs when it is called."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .formats.arguments import checked

if TYPE_CHECKING:
    import pandas as pd

    from .glazing.unit import Glazing
    from .prepare.options import ModelSource
    from .rating.profile import PaneProfile
    from .rating.results import Rating
    from .results.result import Result
    from .results.sweep import Sweep
    from .workflows.build_fmu import BuiltFmu
    from .workflows.export import Export
    from .workflows.inspect import Inspection

PathLike = str | os.PathLike[str]
GlazingSource = PathLike | Mapping[str, Any]
Progress = Callable[[str, int], None]


def _read_with_warnings(source: GlazingSource, stacklevel: int) -> Glazing:
    """For the functions whose result has no notes."""
    from .formats.glazing_file import read_glazing
    from .formats.unusual import DOUBTS

    glazing = read_glazing(source)
    for note in glazing.notes:
        if note.code in DOUBTS:
            warnings.warn(str(note), stacklevel=stacklevel)
    return glazing


@checked
def compare(
    model: ModelSource,
    weather: PathLike,
    directory: PathLike,
    *,
    pane_model: str = "exact",
    glazing: GlazingSource | None = None,
    only: str | None = None,
    panes: PathLike | None = None,
    period: str | None = None,
    master: str | None = None,
    energyplus: PathLike | None = None,
    simple_glazing: str | None = None,
    fluxes: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Run the built-in model and the co-simulation side by side, and write a report into `directory`.

    `model` is an IDF or epJSON file or an eppy IDF. `weather` is an EPW file or a bundled city.
    `progress` is called with a run's name and its per cent done.
    """
    from .prepare.options import Options
    from .workflows.compare import simulate

    options = Options(
        pane_model=pane_model,
        glazing=glazing,
        only=only,
        panes=panes,
        period=period,
        master=master,
        energyplus=energyplus,
        simple_glazing=simple_glazing,
        fluxes=fluxes,
    )
    return simulate(model, weather, directory, options, with_builtin=True, progress=progress)


@checked
def run(
    model: ModelSource,
    weather: PathLike,
    directory: PathLike,
    *,
    pane_model: str = "exact",
    glazing: GlazingSource | None = None,
    only: str | None = None,
    panes: PathLike | None = None,
    period: str | None = None,
    master: str | None = None,
    energyplus: PathLike | None = None,
    simple_glazing: str | None = None,
    fluxes: bool = False,
    progress: Progress | None = None,
) -> Result:
    """The co-simulation alone, with EnergyPlus's usual outputs in `directory`. Arguments are as for `compare`."""
    from .prepare.options import Options
    from .workflows.compare import simulate

    options = Options(
        pane_model=pane_model,
        glazing=glazing,
        only=only,
        panes=panes,
        period=period,
        master=master,
        energyplus=energyplus,
        simple_glazing=simple_glazing,
        fluxes=fluxes,
    )
    return simulate(model, weather, directory, options, with_builtin=False, progress=progress)


@checked
def demo(directory: PathLike = "glazing-demo", *, progress: Progress | None = None) -> Result:
    """`compare` on the bundled office, for a year in Phoenix."""
    from .resources import shipped_folder

    examples = shipped_folder("idf_examples")
    return compare(
        examples / "office.idf",
        "phoenix",
        directory,
        panes=examples / "office.panes.toml",
        fluxes=True,
        progress=progress,
    )


@checked
def inspect(
    model: ModelSource,
    *,
    panes: PathLike | None = None,
    energyplus: PathLike | None = None,
    simple_glazing: str | None = None,
) -> Inspection:
    """All that would stop a run, and each window construction with its α and β. Nothing is simulated."""
    from .prepare.options import Options
    from .workflows.inspect import inspect_model

    return inspect_model(model, Options(panes=panes, energyplus=energyplus, simple_glazing=simple_glazing))


@checked
def export(
    model: ModelSource,
    output: PathLike,
    *,
    panes: PathLike | None = None,
    glazing: GlazingSource | None = None,
    only: str | None = None,
    simple_glazing: str | None = None,
) -> Export:
    """Write the model with its panes split, so that any EnergyPlus has the exact model. It needs no engine.

    The file keeps the model's format, version and encoding. The options are as for `compare`.
    """
    from .prepare.options import Options
    from .workflows.export import export_model

    options = Options(glazing=glazing, only=only, panes=panes, simple_glazing=simple_glazing)
    return export_model(model, Path(output), options)


@checked
def rate(
    glazing: GlazingSource,
    *,
    standard: str = "nfrc",
    angle: float = 0.0,
    tilt: float = 90.0,
    plot: PathLike | None = None,
) -> Rating:
    """Centre-of-glass figures of a glazing file or a measured pane. `angle` and `tilt` are in degrees.

    `plot` is a PNG, SVG, PDF or HTML file to draw the spectra, g against angle and the depth profiles in.
    """
    from .formats.glazing_file import read_glazing
    from .rating.standards import rate_glazing

    parsed = read_glazing(glazing)
    rating = rate_glazing(parsed, standard, angle, tilt)
    if plot is not None:
        from .report.glazing_plot import write_plot

        write_plot(parsed, rating, Path(plot))
    return rating


@checked
def profile(
    glazing: GlazingSource, *, standard: str = "nfrc", angle: float = 0.0, tilt: float = 90.0
) -> tuple[PaneProfile, ...]:
    """Absorbed heat and temperature against depth in each pane, exact beside uniform, as `rate` finds them."""
    from .rating.profile import pane_profiles
    from .rating.standards import rate_glazing

    parsed = _read_with_warnings(glazing, stacklevel=4)
    return pane_profiles(parsed, rate_glazing(parsed, standard, angle, tilt))


@checked
def by_angle(
    glazing: GlazingSource, angles: Iterable[float] = range(0, 91, 5), *, standard: str = "nfrc", tilt: float = 90.0
) -> pd.DataFrame:
    """Each pane's α and β, and the glazing's τ and g, with a row for each angle of incidence in degrees."""
    from .rating.angles import angle_frame
    from .rating.standards import rate_by_angle

    return angle_frame(rate_by_angle(_read_with_warnings(glazing, stacklevel=4), list(angles), standard, tilt))


def solve(
    glazing: GlazingSource, *, pane_model: str = "exact", tilt: float = 90, step_s: float = 3600, **inputs: Any
) -> pd.DataFrame:
    """The heat balance of a glazing, with no EnergyPlus and no FMU: the FMU's outputs, with a row for each step.

    The inputs have the FMU's names, units and defaults. Each is a number, an array or a pandas series.
    The first step is the steady state of its inputs.
    """
    from .workflows.solve import solve_series

    return solve_series(_read_with_warnings(glazing, stacklevel=3), pane_model, tilt, step_s, inputs)


@checked
def fmu(
    source: ModelSource | GlazingSource,
    output: PathLike,
    *,
    pane_model: str = "exact",
    panes: PathLike | None = None,
    tilt: float | None = None,
    simple_glazing: str | None = None,
) -> BuiltFmu:
    """Build an FMI 2.0 co-simulation FMU of one glazing, or of all the windows of a model."""
    from .workflows.build_fmu import export_fmu

    return export_fmu(source, Path(output), pane_model, panes, tilt, simple_glazing)


@checked
def sweep(
    study: PathLike,
    directory: PathLike,
    *,
    pane_model: str | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """`compare` for each model, weather and glazing of a study file, on this machine or a Dask cluster.

    A case that fails gets a row with its cause. Cases that `directory` already holds are not run again.
    """
    from .workflows.sweep.run import run_sweep

    return run_sweep(Path(study), Path(directory), pane_model, scheduler, workers, progress)
