"""Everything that a run needs. All bad input is found here, together, before any long run."""

from dataclasses import dataclass
from pathlib import Path

from ..coupling.shifted_outputs import shifted_requests
from ..coupling.survey import Survey
from ..engine.installation import Engine, warm_up
from ..engine.weather import WeatherFile, read_weather
from ..errors import choose
from ..formats.arguments import ModelSource, PathLike
from ..idf.run_periods import WeatherRun, parse_period, set_period
from ..idf.side_files import gather_side_files
from ..idf.zone_equipment import ConditionedZone, conditioned_zones
from ..notes import Note
from ..thermal.assembly import PANE_MODELS
from ..windows.engine_bugs import engine_bugs
from .obstacles import Obstacles
from .options import Options, choose_master
from .stages import Preparation


@dataclass(frozen=True)
class RunInputs:
    """`prepared.model` has the glazing and the run periods of both runs."""

    prepared: Preparation[Survey]
    engine: Engine
    weather: WeatherFile
    runs: list[WeatherRun]
    conditioned_zones: list[ConditionedZone]
    side_files: dict[str, Path]
    pane_model: str
    master: str
    notes: list[Note]


def model_notes(prepared: Preparation[Survey], pane_model: str) -> list[Note]:
    """What a run has to say about the model, besides its panes."""
    survey = prepared.found
    notes = [*prepared.notes, *survey.method_notes(pane_model), *engine_bugs(prepared.windows)]
    return notes + shifted_requests(prepared.model, survey.shifted)


def run_inputs(source: ModelSource, weather_source: PathLike, options: Options) -> RunInputs:
    warm_up(options.installation)
    obstacles = Obstacles()
    prepared = weather = period = None
    with obstacles.noting():
        pane_model = choose("pane model", options.pane_model, PANE_MODELS)
    with obstacles.noting():
        master, notes = choose_master(options.master)
    with obstacles.noting():
        period = None if options.period is None else parse_period(options.period)
    with obstacles.noting():
        weather = read_weather(Path(weather_source))
    with obstacles.noting():
        prepared = Preparation(source, options, Survey)
    if prepared is None:
        raise obstacles.error()
    prepared.fit_to_engine(obstacles)
    model = prepared.model
    with obstacles.noting():
        survey = prepared.find_windows()
    with obstacles.noting():
        conditioned = conditioned_zones(model) if prepared.is_readable else []
    if weather and prepared.is_readable and (period or options.period is None):
        with obstacles.noting():
            runs, period_notes = set_period(model, period, has_leap_day=weather.has_leap_day)
            skies = model.all("WeatherProperty:SkyTemperature")
            reads_infrared = all(x.word("use_weather_file_horizontal_ir") != "no" for x in skies)
            period_notes += weather.check(runs, reads_infrared=reads_infrared)
    if obstacles.found:
        obstacles.add_new(prepared.likely_faults())
        raise obstacles.error()
    assert prepared.engine is not None and weather is not None
    notes += [*model_notes(prepared, pane_model), *period_notes, *survey.notes()]
    side_files = gather_side_files(model)
    return RunInputs(prepared, prepared.engine, weather, runs, conditioned, side_files, pane_model, master, notes)
