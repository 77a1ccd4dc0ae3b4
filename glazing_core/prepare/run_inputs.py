"""Everything that a run needs. All bad input is found here, together, before any long run."""

from dataclasses import dataclass
from pathlib import Path

from ..coupling.shifted_outputs import shifted_requests
from ..coupling.survey import Survey
from ..engine.installation import Engine, find_engine, warm_up
from ..engine.weather import WeatherFile, read_weather
from ..errors import choose
from ..idf.run_periods import WeatherRun, parse_period, set_period
from ..idf.side_files import gather_side_files
from ..idf.zone_equipment import ConditionedZone, conditioned_zones
from ..thermal.assembly import PANE_MODELS
from ..windows.engine_bugs import engine_bugs
from .glazing_options import GlazedModel, ModelSource, Options, PathLike, choose_master, load_model, survey_model
from .obstacles import FittedModel, Obstacles


@dataclass(frozen=True)
class RunInputs:
    """`fitted.model` has the glazing and the run periods of both runs."""

    fitted: FittedModel
    glazed: GlazedModel[Survey]
    engine: Engine
    weather: WeatherFile
    runs: list[WeatherRun]
    conditioned_zones: list[ConditionedZone]
    side_files: dict[str, Path]
    pane_model: str
    master: str
    notes: list[str]


def set_up(source: ModelSource, weather_source: PathLike, options: Options) -> RunInputs:
    installation = None if options.energyplus is None else Path(options.energyplus)
    warm_up(installation)
    obstacles = Obstacles()
    engine = weather = period = None
    with obstacles.noting():
        pane_model = choose("pane model", options.pane_model, PANE_MODELS)
    with obstacles.noting():
        master, master_notes = choose_master(options.master)
    with obstacles.noting():
        period = None if options.period is None else parse_period(options.period)
    with obstacles.noting():
        weather = read_weather(Path(weather_source))
    with obstacles.ending():
        model = load_model(source)
    with obstacles.noting():
        engine = find_engine(model.version, installation)
    fitted = FittedModel(model, engine, obstacles)
    model = fitted.model
    with obstacles.noting():
        glazed = survey_model(model, options)
        glazed.survey.require_coupled()
    with obstacles.noting():
        conditioned = conditioned_zones(model) if fitted.is_readable else []
    if weather and fitted.is_readable and (period or options.period is None):
        with obstacles.noting():
            runs, period_notes = set_period(model, period, has_leap_day=weather.has_leap_day)
            weather.require_covers([run.period for run in runs])
    if obstacles.found:
        obstacles.found += fitted.likely_faults()
        raise obstacles.error()
    assert engine is not None and weather is not None
    notes = [*fitted.notes, *glazed.notes, *period_notes, *weather.notes, *glazed.survey.assumptions()]
    notes += [*engine_bugs(model), *shifted_requests(model, glazed.survey.shifted), *master_notes]
    return RunInputs(
        fitted, glazed, engine, weather, runs, conditioned, gather_side_files(model), pane_model, master, notes
    )
