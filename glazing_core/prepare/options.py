"""What a user can ask for: a model, and the options that the commands share."""

import importlib.util
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from ..errors import InputError, choose
from ..fmi.builder import has_binary
from ..formats.other_programs import refuse_other_programs
from ..glazing.unit import Glazing
from ..idf.document import Model
from ..notes import Note

PathLike = str | os.PathLike[str]


class EppyModel(Protocol):
    def idfstr(self) -> str: ...


ModelSource = PathLike | EppyModel


def load_model(source: ModelSource) -> Model:
    if isinstance(source, str | os.PathLike):
        refuse_other_programs(Path(source))
        return Model.read(Path(source))
    if not hasattr(source, "idfstr"):
        raise InputError(f"a model is the path of an IDF or epJSON file, or an eppy IDF, not {type(source).__name__}.")
    name: Any = getattr(source, "idfname", None)
    return Model(Path(name) if isinstance(name, str | os.PathLike) else Path("eppy model"), source.idfstr())


@dataclass(frozen=True, kw_only=True)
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

    @property
    def installation(self) -> Path | None:
        return None if self.energyplus is None else Path(self.energyplus)


def choose_master(wanted: str | None) -> tuple[str, list[Note]]:
    if wanted is None:
        if has_binary():
            return "fmpy", []
        return "direct", [
            Note("no_fmu_binary", "", "pythonfmu has no binary here, so the FMU's code is called directly.")
        ]
    master = choose("master", wanted, ("fmpy", "pyfmi", "direct"))
    if master == "pyfmi" and importlib.util.find_spec("pyfmi") is None:
        raise InputError(
            "PyFMI is not installed. Install it with `conda install -c conda-forge pyfmi` (the release on PyPI is "
            "too old), or leave out --master to use FMPy."
        )
    if master != "direct" and not has_binary():
        raise InputError("pythonfmu has no FMU binary for this platform. Use --master direct.")
    return master, []
