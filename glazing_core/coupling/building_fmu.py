"""The FMU of a model's windows."""

from pathlib import Path

from ..fmi.builder import build_fmu
from ..idf.run_periods import timestep_s
from ..thermal.assembly import describe
from ..thermal.runtime.bank import Description
from ..windows.constructions import solar_spectrum
from .survey import Survey


def building_tables(survey: Survey, pane_model: str, *, is_for_run: bool) -> Description:
    step_s = timestep_s(survey.model) if is_for_run else 0.0
    return describe(survey.on_fmu, pane_model, solar_spectrum(survey.model), step_s)


def about_building(survey: Survey, pane_model: str) -> str:
    return f"The windows of {survey.model.path.name}, by the {pane_model} pane model"


def build_fmu_for_run(survey: Survey, pane_model: str, path: Path) -> None:
    tables = building_tables(survey, pane_model, is_for_run=True)
    build_fmu(tables, path, description=about_building(survey, pane_model), is_building=True, is_shared=True)
