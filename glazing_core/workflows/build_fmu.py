"""An FMU for use elsewhere, of one glazing or of a model's windows."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..coupling.building_fmu import about_building, building_tables
from ..coupling.survey import Survey
from ..errors import InputError, choose, not_ours
from ..fmi.builder import build_fmu, is_ours
from ..formats.arguments import ModelSource, Progress
from ..glazing.unit import Mounting
from ..idf.geometry import OPENING_KINDS
from ..native.fmu import build_native_fmu
from ..native.library import native_libraries, require_extra
from ..notes import Note
from ..prepare.glazings import construction_in, load_glazing
from ..prepare.options import Options, load_model
from ..prepare.stages import Preparation
from ..printing import Noted, remarks
from ..thermal.assembly import PANE_MODELS, describe, stand_alone
from ..thermal.runtime.bank import Description
from ..wording import counted

_MODEL_SUFFIXES = (".idf", ".epjson", ".imf", ".expidf")


@dataclass(frozen=True, repr=False)
class BuiltFmu(Noted):
    """The result of `fmu`. Printing it shows what the command shows. It can be used as the path of the FMU.

    Attributes
    ----------
    path : pathlib.Path
        The file that was written.
    windows : tuple of str
        The names of its windows. In a model's FMU, the first has the variables ``window[1].…``, and so on.
    notes : tuple of Note
        Every assumption, change to the model and warning.
    assumptions : tuple of str
        The same notes as sentences.
    """

    path: Path
    windows: tuple[str, ...]

    def __fspath__(self) -> str:
        return str(self.path)

    def _lines(self) -> Iterator[str]:
        yield from remarks(self.notes)
        yield f"Wrote {self.path}, for {counted(len(self.windows), 'window')}."


class _Contents(NamedTuple):
    tables: Description
    description: str
    notes: tuple[Note, ...]


def _of_glazing(source: Any, pane_model: str, options: Options, tilt: float | None) -> _Contents:
    if options.panes is not None:
        raise InputError("--panes is for a model. A glazing file describes its own panes.")
    glazing = load_glazing(source)
    tables = describe([stand_alone(glazing, Mounting(90 if tilt is None else tilt))], pane_model)
    return _Contents(tables, f"{glazing.name}, by the {pane_model} pane model", tuple(glazing.notes))


def _of_model(source: Any, pane_model: str, options: Options, tilt: float | None) -> _Contents:
    if tilt is not None:
        raise InputError("--tilt is for a glazing. A model's windows have their own tilts.")
    prepared = Preparation(source, options, partial(Survey, is_run=False))
    survey = prepared.find_windows()
    left_out = [Note(x.code, opening.name, f"Left out of the FMU. {x.text}") for opening, x in survey.reasons.items()]
    tables = building_tables(survey, pane_model, is_for_run=False)
    return _Contents(tables, about_building(survey, pane_model), (*prepared.notes, *left_out, *survey.notes()))


def _is_glazing(source: object) -> bool:
    """A file of constructions has no windows."""
    if place := construction_in(source):
        return place[1] is not None or not load_model(place[0]).all(*OPENING_KINDS)
    if isinstance(source, str | os.PathLike):
        return Path(source).suffix.lower() not in _MODEL_SUFFIXES
    return isinstance(source, Mapping)


def export_fmu(
    source: ModelSource | Mapping[str, Any],
    output: Path,
    options: Options,
    *,
    tilt: float | None,
    is_native: bool,
    progress: Progress | None,
) -> BuiltFmu:
    pane_model = choose("pane model", options.pane_model, PANE_MODELS)
    if (output.exists() or output.is_symlink()) and not is_ours(output):
        raise not_ours(output, "-o")
    if is_native:
        require_extra()
    is_building = not _is_glazing(source)
    tables, description, notes = (_of_model if is_building else _of_glazing)(source, pane_model, options, tilt)
    if is_native:
        libraries, stores_heat = native_libraries(progress), pane_model == "transient"
        build_native_fmu(
            tables, output, libraries, description=description, is_building=is_building, stores_heat=stores_heat
        )
    else:
        build_fmu(tables, output, description=description, is_building=is_building)
    return BuiltFmu(output, tuple(tables.names.tolist()), notes=notes)
