"""An FMU for use elsewhere, of one glazing or of a model's windows."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ..coupling.building_fmu import build_building_fmu
from ..coupling.survey import Survey
from ..errors import InputError, choose, not_ours
from ..fmi.builder import build_fmu, is_ours
from ..formats.arguments import ModelSource, PathLike
from ..formats.glazing_file import read_glazing
from ..glazing.unit import Mounting
from ..notes import Note
from ..prepare.options import Options
from ..prepare.stages import Preparation
from ..printing import Noted, remarks
from ..thermal.assembly import PANE_MODELS, describe, stand_alone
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


def export_fmu(
    source: ModelSource | Mapping[str, Any],
    output: Path,
    pane_model: str,
    panes: PathLike | None,
    tilt: float | None,
    simple_glazing: str | None,
) -> BuiltFmu:
    pane_model = choose("pane model", pane_model, PANE_MODELS)
    if (output.exists() or output.is_symlink()) and not is_ours(output):
        raise not_ours(output, "-o")
    if isinstance(source, Mapping) or (
        isinstance(source, str | os.PathLike) and Path(source).suffix.lower() not in _MODEL_SUFFIXES
    ):
        if panes is not None:
            raise InputError("--panes is for a model. A glazing file describes its own panes.")
        glazing = read_glazing(source)
        tables = describe([stand_alone(glazing, Mounting(90 if tilt is None else tilt))], pane_model)
        build_fmu(tables, output, description=f"{glazing.name}, by the {pane_model} pane model", is_building=False)
        return BuiltFmu(output, (glazing.name,), notes=tuple(glazing.notes))
    if tilt is not None:
        raise InputError("--tilt is for a glazing. A model's windows have their own tilts.")
    prepared = Preparation(source, Options(panes=panes, simple_glazing=simple_glazing), partial(Survey, is_run=False))
    survey = prepared.find_windows()
    build_building_fmu(survey, pane_model, output)
    left_out = [Note(x.code, opening.name, f"Left out of the FMU. {x.text}") for opening, x in survey.reasons.items()]
    return BuiltFmu(output, tuple(x.name for x in survey.on_fmu), notes=(*prepared.notes, *left_out, *survey.notes()))
