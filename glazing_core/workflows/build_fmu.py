"""An FMU for use elsewhere, of one glazing or of a model's windows."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, choose, not_ours
from ..fmi.builder import build_fmu, is_ours
from ..formats.glazing_file import read_glazing
from ..glazing.unit import Mounting
from ..idf.document import ASSUMED_VERSION
from ..idf.upgrade import OLDEST, upgrade
from ..prepare.glazing_options import ModelSource, Options, PathLike, build_building_fmu, load_model, survey_model
from ..printing import Printed, listed
from ..thermal.assembly import PANE_MODELS, describe, stand_alone
from ..wording import by_reason, counted, some_of

_MODEL_SUFFIXES = (".idf", ".epjson", ".imf", ".expidf")


@dataclass(frozen=True, repr=False)
class BuiltFmu(Printed):
    """`windows` is in the order of the variables' `window[i].`, from 1."""

    path: Path
    windows: tuple[str, ...]
    assumptions: tuple[str, ...]

    def __fspath__(self) -> str:
        return str(self.path)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"path": str(self.path)}

    def _lines(self) -> Iterator[str]:
        yield from listed("Assumptions", self.assumptions)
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
        bases = (f"{pane.name}: β from its {pane.basis}" for pane in glazing.panes if pane.alternatives)
        return BuiltFmu(output, (glazing.name,), (*glazing.notes, *bases))
    if tilt is not None:
        raise InputError("--tilt is for a glazing. A model's windows have their own tilts.")
    model = load_model(source)
    if model.version == OLDEST:  # its shading controls are another kind of object
        model = upgrade(model, ASSUMED_VERSION)[0]
    survey, notes, *_ = survey_model(model, Options(panes=panes, simple_glazing=simple_glazing), is_run=False)
    build_building_fmu(survey, pane_model, output)
    left_out = by_reason((x.opening.name, x.reason) for x in survey.findings)
    notes += [
        f"{some_of(names)} {'is' if len(names) == 1 else 'are'} left out: {why}." for why, names in left_out.items()
    ]
    return BuiltFmu(output, tuple(window.name for window, _ in survey.coupled), (*notes, *survey.assumptions()))
