"""The co-simulation, alone or beside the built-in run."""

import shutil
from collections.abc import Callable
from pathlib import Path

from ..coupling import model_edits, shifted_outputs
from ..coupling.closure_report import Closure, closure_notes
from ..coupling.plan import CouplingPlan, announce_compiling
from ..coupling.survey import Survey
from ..engine.child import Job
from ..engine.eso import Output
from ..engine.messages import window_warnings
from ..engine.preprocessors import ground_objects
from ..engine.processes import Progress, run_jobs
from ..errors import SimulationError
from ..idf.document import version_text
from ..prepare.glazing_options import ModelSource, Options, PathLike, build_building_fmu, radiant_kinds
from ..prepare.run_inputs import RunInputs, set_up
from ..prepare.window_ratings import window_ratings
from ..results.beta_range import effect_range
from ..results.effect_bound import effect_bound
from ..results.fluxes import flux_notes
from ..results.loads import building_loads
from ..results.read_run import RunReader
from ..results.result import FLUXES_FILE, Result, WindowResult, result_of, write_result
from ..results.verdict import has_load
from ..splitting.apply import split_panes
from ..splitting.notes import split_notes
from ..storage.output_folder import OutputFolder
from ..windows.engine_bugs import causes_of_failure

_FMU = "windows.fmu"
_WEATHER = "in.epw"
_TABLES = ("summary.json", "hourly.csv", "windows.csv")
COMPARE_FILES = (*_TABLES, "report.html", "builtin", "cosim")
_ENGINE_FILES = ("in.idf", "in.epJSON", "expanded*", "eplus*", "input-*", "sqlite.err")
_RUN_FILES = (*_TABLES, _FMU, _WEATHER, shifted_outputs.FILE, *_ENGINE_FILES)

Finisher = Callable[[Result, Survey, Path], None]  # adds files to the finished work


def _job(
    setup: RunInputs, outputs: list[Output], ground: bytes, folder: Path, plan: CouplingPlan | None
) -> tuple[Job, Path]:
    """Write the model as it stands, and all that it needs, into the run's folder."""
    model, name = setup.fitted.model, f"in{setup.fitted.model.suffix}"
    model_edits.request_hourly(model, outputs)
    (folder / name).write_bytes(model.for_engine() + ground)
    start = setup.runs[0].follows
    (folder / _WEATHER).write_text(setup.weather.starting_at(start) if start else setup.weather.text, encoding="utf-8")
    for local_name, source in setup.side_files.items():
        shutil.copyfile(source, folder / local_name)
    return Job(setup.engine.library, ("-w", _WEATHER, name), plan), folder


def _give_exact_model(setup: RunInputs, folder: Path, *, with_fluxes: bool) -> CouplingPlan | None:
    """Edits the model for the co-simulated run. Where every served window is split, that run needs no FMU."""
    model, survey, plan = setup.fitted.model, setup.glazed.survey, None
    if setup.pane_model != "uniform":
        split_panes(survey.splits)
    if survey.coupled:
        fmu = folder / _FMU
        build_building_fmu(survey, setup.pane_model, fmu, is_for_run=True)
        announce_compiling()
        plans = model_edits.add_coupling_objects(model, survey.findings)
        plan = CouplingPlan(
            plans, fmu, setup.master, setup.pane_model == "transient", bool(radiant_kinds(model)), with_fluxes
        )
        (folder / shifted_outputs.FILE).write_text(shifted_outputs.shifted_text(survey.shifted), encoding="utf-8")
    return plan


def _explained(error: SimulationError, setup: RunInputs) -> SimulationError:
    """The engine names objects in capitals and without their lines, so what the schema shows is added."""
    faults = setup.fitted.likely_faults() + causes_of_failure(setup.fitted.model, str(error))
    return SimulationError("\n  ".join([f"{error}\nIn your model:", *faults])) if faults else error


def _windows(survey: Survey, closures: list[Closure]) -> tuple[WindowResult, ...]:
    rms_k = (closure.rms_k for closure in closures)
    return tuple(
        WindowResult(
            x.opening.name,
            x.construction,
            not x.reason,
            x.reason or None,
            next(rms_k, None) if x.plan else None,
            x.method,
        )
        for x in survey.findings
    )


def _capped_notes(steps: int) -> list[str]:
    return [f"In {steps} timesteps an offset hit its limit, so some stored heat was not delivered."] if steps else []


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
    setup = set_up(source, weather_source, options)
    model, survey, pane_model = setup.fitted.model, setup.glazed.survey, setup.pane_model
    folder = OutputFolder(Path(directory))
    inputs = [model.path, setup.weather.path, *setup.side_files.values()]
    written = COMPARE_FILES if with_builtin else _RUN_FILES
    folder.claim([*written, *[FLUXES_FILE] * options.fluxes], inputs)
    served = window_ratings(setup.glazed) if with_builtin and pane_model != "uniform" else []
    guessed = [glass for glass in served if any(glass.g_uncertainty)]
    readout = RunReader(setup, served, is_compared=with_builtin, with_fluxes=options.fluxes)
    notes = [*setup.notes, *split_notes(survey, pane_model), *(flux_notes(survey) if options.fluxes else ())]
    model_edits.request_totals(model)
    ground = ground_objects(model, setup.engine, setup.fitted.ground_inputs, setup.weather.text.encode())

    with folder.staging() as work:
        places = {"builtin": work / "builtin", "cosim": work / "cosim"} if with_builtin else {"cosim": work}
        jobs = {}
        for name, place in places.items():
            place.mkdir(exist_ok=True)
            plan = _give_exact_model(setup, place, with_fluxes=options.fluxes) if name == "cosim" else None
            jobs[name] = _job(setup, readout.outputs(name), ground, place, plan)
        try:
            outcome = run_jobs(jobs, progress)["cosim"]
        except SimulationError as error:
            raise _explained(error, setup) from None
        closures = [Closure(*means) for means in outcome.get("closure", ())]
        notes += window_warnings(places["cosim"]) + _capped_notes(outcome.get("capped_steps", 0))
        notes += closure_notes([plan for _, plan in survey.coupled], closures)
        runs = {name: readout.read(name, place) for name, place in places.items()}
        is_doubted = guessed and has_load(building_loads(runs["builtin"]))
        result = result_of(
            runs,
            directory=folder.path,
            model=model.path.name,
            weather=setup.weather.place,
            energyplus=version_text(setup.engine.version),
            pane_model=pane_model,
            master=setup.master,
            windows=_windows(survey, closures),
            assumptions=tuple(notes),
            effect_range=effect_range(guessed, runs["builtin"], runs["cosim"]) if is_doubted else None,
            upgraded_from=setup.fitted.upgraded_from,
            simple_glazing=setup.glazed.matches,
            _already_split=len(survey.splits.already_split),
            _reach=effect_bound(served, runs["cosim"]) if served and pane_model == "exact" else None,
        )
        write_result(result, work)
        if finish:
            finish(result, survey, work)
    return result
