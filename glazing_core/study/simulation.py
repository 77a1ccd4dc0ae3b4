"""The co-simulation, alone or beside the built-in run."""

import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..coupling.plan import Plan
from ..engine.child import Job
from ..engine.eso import read_hourly
from ..engine.installation import Engine, find_engine, version_advice, warm_up
from ..engine.preprocessors import expand_templates
from ..engine.processes import Progress, run_jobs
from ..engine.weather import Weather, read_weather
from ..errors import InputError, SimulationError, choose
from ..model import edits
from ..model.document import Model, version_text
from ..model.survey import Survey
from ..thermal.assembly import PANE_MODELS
from .folder import OutputFolder
from .preparation import (
    ModelSource,
    Options,
    PathLike,
    build_building_fmu,
    choose_master,
    load_model,
    prepare_model,
    radiant_kinds,
)
from .results import Result, WindowResult, result_of, write_result

_FMU = "windows.fmu"
_WEATHER = "in.epw"
_TABLES = ("summary.json", "hourly.csv", "windows.csv")
COMPARE_FILES = (*_TABLES, "report.html", "builtin", "cosim")
_RUN_FILES = (*_TABLES, _FMU, _WEATHER, "in.idf", "in.epJSON", "expanded*", "eplus*", "input-*", "sqlite.err")
_POOR_CLOSURE_K = 0.3

Finisher = Callable[[Result, Survey, Path], None]  # adds files to the finished work


def _job(
    model: Model, weather: Weather, files: dict[str, Path], engine: Engine, folder: Path, plan: Plan | None
) -> tuple[Job, Path]:
    """Write the model as it stands, and all that it needs, into the run's folder."""
    has_templates = any(kind.lower().startswith("hvactemplate:") for kind in model.kinds())
    name = "in.idf" if has_templates else f"in{model.suffix}"
    (folder / name).write_text(model.converted_to_idf() if has_templates else model.text(), encoding="utf-8")
    (folder / _WEATHER).write_text(weather.text, encoding="utf-8")
    for local_name, source in files.items():
        shutil.copyfile(source, folder / local_name)
    return Job(
        engine.library, ("-w", _WEATHER, expand_templates(engine, folder) if has_templates else name), plan
    ), folder


def _was_rejected(folder: Path) -> bool:
    """Whether the engine stopped while it read the input."""
    errors = folder / "eplusout.err"
    return errors.is_file() and b"before simulations began" in errors.read_bytes()


def _windows(survey: Survey, outcome: dict[str, Any]) -> tuple[WindowResult, ...]:
    closures = iter(outcome["closure_rms_k"])
    return tuple(
        WindowResult(
            x.opening.name, x.construction, not x.reason, x.reason or None, None if x.reason else next(closures)
        )
        for x in survey.findings
    )


def _run_notes(windows: tuple[WindowResult, ...], outcome: dict[str, Any]) -> list[str]:
    notes = []
    if outcome["capped_steps"]:
        notes.append(
            f"In {outcome['capped_steps']} timesteps an offset hit its limit, so some stored heat was not delivered."
        )
    if poor := [window.name for window in windows if (window.closure_rms_k or 0) > _POOR_CLOSURE_K]:
        notes.append(
            f"The closure check is above {_POOR_CLOSURE_K} K for {', '.join(poor)}; treat their effect with caution."
        )
    return notes


def simulate(
    source: ModelSource,
    weather_source: PathLike,
    directory: PathLike,
    options: Options,
    *,
    with_builtin: bool,
    progress: Progress | None = None,
    finish: Finisher | None = None,
) -> Result:
    pane_model = choose("pane model", options.pane_model, PANE_MODELS)
    master, notes = choose_master(options.master)
    installation = None if options.energyplus is None else Path(options.energyplus)
    warm_up(installation)
    model, weather = load_model(source), read_weather(Path(weather_source))
    engine = find_engine(model.version, installation)
    edits.refuse_outside_programs(model, engine.version)
    survey, model_notes = prepare_model(model, options)
    weather.require_covers(edits.run_periods(model))
    files = edits.gather_side_files(model)
    if model.version != engine.version:
        stated = version_text(model.version) if model.version else "no stated version"
        notes.append(f"The model, for {stated}, is run by EnergyPlus {version_text(engine.version)}.")
    folder = OutputFolder(Path(directory))
    folder.claim(COMPARE_FILES if with_builtin else _RUN_FILES, [model.path, weather.path, *files.values()])

    with folder.staging() as work:
        places = {"builtin": work / "builtin", "cosim": work / "cosim"} if with_builtin else {"cosim": work}
        for place in places.values():
            place.mkdir(exist_ok=True)
        jobs = {"builtin": _job(model, weather, files, engine, places["builtin"], None)} if with_builtin else {}
        build_building_fmu(survey, pane_model, places["cosim"] / _FMU, is_packed=True)
        plans = edits.add_coupling_objects(model, survey.findings)
        plan = Plan(plans, places["cosim"] / _FMU, master, pane_model == "transient", bool(radiant_kinds(model)))
        jobs["cosim"] = _job(model, weather, files, engine, places["cosim"], plan)
        try:
            outcome = run_jobs(jobs, progress)["cosim"]
        except SimulationError as error:
            if model.version != engine.version and any(map(_was_rejected, places.values())):
                raise InputError(f"{model.path}: {version_advice(model.version, engine)}\n{error}") from None
            raise
        windows = _windows(survey, outcome)
        names = [window.name for window in windows]
        years = [int(period.number("begin_year", 0)) for period in model.all("RunPeriod")]
        result = result_of(
            {name: read_hourly(place / "eplusout.eso", names, years) for name, place in places.items()},
            directory=folder.path,
            model=model.path.name,
            weather=weather.place,
            energyplus=version_text(engine.version),
            pane_model=pane_model,
            master=master,
            windows=windows,
            assumptions=(*model_notes, *notes, *_run_notes(windows, outcome)),
        )
        write_result(result, work)
        if finish:
            finish(result, survey, work)
    return result
