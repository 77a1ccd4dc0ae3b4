"""The co-simulation, alone or beside the built-in run."""

import json
import shutil
from functools import partial
from pathlib import Path
from typing import Any

from ..coupling import model_edits, shifted_outputs
from ..coupling.building_fmu import build_fmu_for_run
from ..coupling.closure_report import closure_notes
from ..coupling.cosimulation import CoSimulation
from ..coupling.host.closure import Closure
from ..coupling.plan import CouplingPlan
from ..coupling.timestep.tasks import perform
from ..engine.child import Attach, Job
from ..engine.messages import severe_notes, window_warnings
from ..engine.preprocessors import ground_objects
from ..engine.processes import run_jobs
from ..errors import SimulationError
from ..formats.arguments import ModelSource, PathLike, Progress
from ..idf.document import Model, version_text
from ..idf.zone_equipment import radiant_kinds
from ..notes import Note, applying
from ..prepare.options import Options
from ..prepare.run_inputs import RunInputs, run_inputs
from ..prepare.window_ratings import window_ratings
from ..report.comparison import write_report
from ..results.comparison import Comparison
from ..results.loads import building_loads, zone_results
from ..results.read_run import RunReader
from ..results.result import Result
from ..results.run_checks import hours_notes, load_notes
from ..results.scheme_figures import write_scheme_figures
from ..results.tables import FLUXES_FILE, LOADS_FILE, WINDOWS_FILE, ZONES_FILE, hourly_tables
from ..results.verdict import verdict_of
from ..results.window_method import WindowResult
from ..splitting.apply import split_panes
from ..storage.output_folder import OutputFolder
from ..thermal.runtime.compiler import announce
from ..windows.engine_bugs import causes_of_failure

_FMU, _WEATHER, _SUMMARY = "windows.fmu", "in.epw", "summary.json"
_TABLES = (_SUMMARY, LOADS_FILE, WINDOWS_FILE, ZONES_FILE)
COMPARE_FILES = (*_TABLES, "report.html", "builtin", "cosim")
_ENGINE_FILES = ("in.idf", "in.epJSON", "expanded*", "eplus*", "input-*", "sqlite.err")
_RUN_FILES = (*_TABLES, _FMU, _WEATHER, shifted_outputs.FILE, *_ENGINE_FILES)


def _give_exact_model(inputs: RunInputs, reader: RunReader, model: Model, folder: Path) -> Attach | None:
    """Edits the co-simulation's own copy of the model. Where every window is split, that run needs no FMU."""
    survey, pane_model = inputs.prepared.found, inputs.pane_model
    if pane_model != "uniform":
        split_panes(survey.splits, model)
    if not survey.on_fmu:
        return None
    build_fmu_for_run(survey, pane_model, folder / _FMU)
    announce(perform)  # here, since what the child process prints is not shown
    (folder / shifted_outputs.FILE).write_text(shifted_outputs.shifted_text(survey.shifted), encoding="utf-8")
    plan = CouplingPlan(
        windows=model_edits.add_coupling_objects(model, survey),
        fmu=folder / _FMU,
        master=inputs.master,
        is_transient=pane_model == "transient",
        has_radiant_heating=bool(radiant_kinds(model.kinds())),
        keeps_true_outputs=reader.needs_true_outputs,
    )
    return partial(CoSimulation, plan)


def _run(inputs: RunInputs, reader: RunReader, places: dict[str, Path], progress: Progress | None) -> dict[str, Any]:
    """Writes each run's model and all that it needs into its folder, and runs them. Returns what the coupling says."""
    prepared, weather, start, jobs = inputs.prepared, inputs.weather, inputs.runs[0].follows, {}
    ground = ground_objects(prepared.model, inputs.engine, prepared.ground_inputs, weather.text.encode())
    for name, folder in places.items():
        folder.mkdir(exist_ok=True)
        model = prepared.model.duplicate()
        attach = _give_exact_model(inputs, reader, model, folder) if name == "cosim" else None
        model_edits.request_totals(model)
        model_edits.request_hourly(model, reader.outputs(name))
        (folder / f"in{model.suffix}").write_bytes(model.for_engine() + ground)
        (folder / _WEATHER).write_text(weather.starting_at(start) if start else weather.text, encoding="utf-8")
        for local_name, source in inputs.side_files.items():
            shutil.copyfile(source, folder / local_name)
        jobs[name] = Job(inputs.engine.library, ("-w", _WEATHER, f"in{model.suffix}"), attach), folder
    try:
        return run_jobs(jobs, progress)["cosim"]
    except SimulationError as error:  # the engine names objects in capitals and without their lines
        if faults := prepared.likely_faults() + causes_of_failure(prepared.model, str(error)):
            raise SimulationError("\n  ".join([f"{error}\nIn your model:", *map(str, faults)])) from None
        raise


def _checked(inputs: RunInputs, outcome: dict[str, Any]) -> tuple[tuple[WindowResult, ...], list[Note]]:
    """Each window with its closure check, and the notes on that."""
    survey, capped = inputs.prepared.found, outcome.get("capped_steps", 0)
    closures = [Closure(*means) for means in outcome.get("closure", ())]
    rms_k = {opening: closure.rms_k for opening, closure in zip(survey.shifted, closures, strict=False)}
    windows = tuple(
        WindowResult.of(
            x.opening, x.construction, x.method, x.reason, coupled=bool(x.method), closure_rms_k=rms_k.get(x.opening)
        )
        for x in survey.surveyed
    )
    text = f"In {capped} timesteps an offset hit its limit, so some stored heat was not delivered."
    return windows, applying((capped, "offset_limited", text)) + closure_notes(survey.plans, closures)


def simulate(
    source: ModelSource,
    weather: PathLike,
    directory: PathLike,
    options: Options,
    *,
    with_builtin: bool,
    progress: Progress | None = None,
) -> Result:
    inputs = run_inputs(source, weather, options)
    prepared, pane_model = inputs.prepared, inputs.pane_model
    folder, written = OutputFolder(Path(directory)), COMPARE_FILES if with_builtin else _RUN_FILES
    own_files = [prepared.model.path, inputs.weather.path, *inputs.side_files.values()]
    folder.claim((*written, FLUXES_FILE) if options.fluxes else written, own_files)
    ratings = window_ratings(prepared) if with_builtin and pane_model != "uniform" else []
    reader = RunReader(inputs, ratings, is_compared=with_builtin)

    with folder.staging() as work:
        places = {"builtin": work / "builtin", "cosim": work / "cosim"} if with_builtin else {"cosim": work}
        windows, run_notes = _checked(inputs, _run(inputs, reader, places, progress))
        runs = {name: reader.read(name, place) for name, place in places.items()}
        cosim, tables = runs["cosim"], hourly_tables(runs, [window.name for window in windows])
        both = Comparison(runs["builtin"], cosim, prepared.found, ratings, pane_model) if with_builtin else None
        run_notes += severe_notes(places) + hours_notes(inputs.runs, cosim) + load_notes(cosim)
        notes = (*inputs.notes, *reader.notes, *window_warnings(places["cosim"]), *run_notes)
        verdict = verdict_of(both, notes) if both else None
        result = Result(
            directory=folder.path,
            model=prepared.model.path.name,
            weather=inputs.weather.place,
            energyplus=version_text(inputs.engine.version),
            pane_model=pane_model,
            master=inputs.master,
            hours=cosim.time.size,
            builtin=both.builtin_loads if both else None,
            cosim=both.cosim_loads if both else building_loads(cosim),
            windows=windows,
            upgraded_from=prepared.upgraded_from,
            simple_glazing=tuple(prepared.matches),
            zones=both.zones if both else zone_results(None, cosim),
            effect_range=both.effect_range if both else None,
            verdict=str(verdict) if verdict else None,
            notes=notes,
            _tables=tables,
        )
        for name, table in tables.items():
            table.write(work / name)
        (work / _SUMMARY).write_text(json.dumps(result.to_dict(), indent=2) + "\n", encoding="utf-8")
        if both and verdict:
            write_report(result, both, verdict, work, options.scheme)
        if options.scheme:
            write_scheme_figures(prepared, runs["cosim"], work)
    return result
