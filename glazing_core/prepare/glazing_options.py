"""From a user's model and options to its windows and their FMU."""

import importlib.util
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..coupling.survey import Survey
from ..errors import InputError, choose
from ..fmi.builder import build_fmu, has_binary
from ..formats.glazing_file import read_glazing
from ..formats.panes_file import read_panes
from ..glazing.unit import Glazing
from ..idf.document import Model
from ..idf.run_periods import timestep_s
from ..thermal.assembly import describe
from ..windows.constructions import ConstructionReader, solar_spectrum
from ..windows.shading_controls import reglaze_any_version
from ..windows.simple_glazing import MatchedGlazing, SimpleGlazing

PathLike = str | os.PathLike[str]

_MATCH_HINT = "Simple glazing is kept as it is. --simple-glazing match gives it real panes, and so the exact model."
_MATCH_NOTE = (
    "Simple glazing has no panes, so it is replaced by a real build-up, with its frames and shades kept. For that "
    "reason both runs differ from a run of your own model, often by more than they differ from each other."
)


class EppyModel(Protocol):
    def idfstr(self) -> str: ...


ModelSource = PathLike | EppyModel


def load_model(source: ModelSource) -> Model:
    if isinstance(source, str | os.PathLike):
        return Model.read(Path(source))
    if not hasattr(source, "idfstr"):
        raise InputError(f"a model is the path of an IDF or epJSON file, or an eppy IDF, not {type(source).__name__}.")
    name: Any = getattr(source, "idfname", None)
    return Model(Path(name) if isinstance(name, str | os.PathLike) else Path("eppy model"), source.idfstr())


@dataclass(frozen=True)
class Options:
    pane_model: str = "exact"
    glazing: PathLike | Mapping[str, Any] | Glazing | None = None
    only: str | None = None
    panes: PathLike | None = None
    period: str | None = None
    master: str | None = None
    energyplus: PathLike | None = None
    simple_glazing: str | None = None
    fluxes: bool = False


class Examined(Protocol):
    @property
    def is_serving(self) -> bool:
        """Whether any window gets the exact model."""


Found = TypeVar("Found", bound=Examined)


class GlazedModel(NamedTuple, Generic[Found]):
    """A model's windows after the options have been applied."""

    survey: Found
    notes: list[str]
    matches: tuple[MatchedGlazing, ...] = ()
    match_of: Mapping[str, MatchedGlazing] = {}  # by window


def _wants_match(found: Examined, choice: str | None) -> bool:
    """Unless told, simple glazing is matched only where no window would else be served."""
    return not found.is_serving if choice is None else choose("--simple-glazing", choice, ("match", "keep")) == "match"


def glaze(
    model: Model, options: Options, examine: Callable[[ConstructionReader], Found], match_note: str = _MATCH_NOTE
) -> GlazedModel[Found]:
    """Puts any glazing into the model, and examines its windows."""
    if options.only is not None and options.glazing is None:
        raise InputError("--only limits --glazing to some windows; give --glazing too.")
    glazing = None if options.glazing is None else read_glazing(options.glazing)
    known, notes = ({}, []) if glazing is None else reglaze_any_version(model, glazing, options.only)
    advice = {} if options.panes is None else read_panes(Path(options.panes))
    found, simple = examine(ConstructionReader(model, advice, known)), SimpleGlazing(model)
    if not (_wants_match(found, options.simple_glazing) and simple):
        return GlazedModel(found, [*notes, _MATCH_HINT] if simple and options.simple_glazing is None else notes)
    matches = simple.matches()
    notes += [*[match_note] * bool(matches), *map(str, matches), *simple.notes()]
    match_of = {window: match for match in matches for window in simple.windows_of(match)}
    return GlazedModel(examine(ConstructionReader(model, advice, known | simple.replace())), notes, matches, match_of)


def survey_model(model: Model, options: Options, *, is_run: bool = True) -> GlazedModel[Survey]:
    return glaze(model, options, lambda library: Survey(library, is_run=is_run))


def choose_master(wanted: str | None) -> tuple[str, list[str]]:
    if wanted is None:
        if has_binary():
            return "fmpy", []
        return "direct", ["pythonfmu has no binary for this platform, so the FMU's code is called directly."]
    master = choose("master", wanted, ("fmpy", "pyfmi", "direct"))
    if master == "pyfmi" and importlib.util.find_spec("pyfmi") is None:
        raise InputError(
            "PyFMI is not installed. Install it with `conda install -c conda-forge pyfmi` (the release on PyPI is "
            "too old), or leave out --master to use FMPy."
        )
    if master != "direct" and not has_binary():
        raise InputError("pythonfmu has no FMU binary for this platform. Use --master direct.")
    return master, []


def build_building_fmu(survey: Survey, pane_model: str, path: Path, *, is_for_run: bool = False) -> None:
    survey.require_coupled()
    step_s = timestep_s(survey.model) if is_for_run else 0.0
    tables = describe([window for window, _ in survey.coupled], pane_model, solar_spectrum(survey.model), step_s)
    description = f"The windows of {survey.model.path.name}, by the {pane_model} pane model"
    build_fmu(tables, path, description=description, is_building=True, is_shared=is_for_run)


def radiant_kinds(model: Model) -> list[str]:
    return [kind for kind in model.kinds() if "radiant" in kind.lower() and kind.lower().startswith("zonehvac:")]
