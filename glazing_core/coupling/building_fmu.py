"""The FMU of a model's windows."""

from pathlib import Path

from ..fmi.builder import build_fmu
from ..idf.run_periods import timestep_s
from ..thermal.assembly import describe
from ..windows.constructions import solar_spectrum
from .survey import Survey


def build_building_fmu(survey: Survey, pane_model: str, path: Path, *, is_for_run: bool = False) -> None:
    step_s = timestep_s(survey.model) if is_for_run else 0.0
    tables = describe(survey.on_fmu, pane_model, solar_spectrum(survey.model), step_s)
    description = f"The windows of {survey.model.path.name}, by the {pane_model} pane model"
    build_fmu(tables, path, description=description, is_building=True, is_shared=is_for_run)
