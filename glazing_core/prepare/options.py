"""What a user can ask for: a model, and the options that the commands share."""

import importlib.util
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from ..errors import InputError, choose
from ..fmi.builder import has_binary
from ..formats.arguments import GlazingSource, Master, ModelSource, PathLike
from ..formats.other_programs import refuse_other_programs
from ..glazing.unit import Glazing
from ..idf.document import Model
from ..notes import Note


def load_model(source: ModelSource) -> Model:
    if isinstance(source, str | os.PathLike):
        refuse_other_programs(Path(source))
        return Model.read(Path(source))
    if not hasattr(source, "idfstr"):
        raise InputError(f"a model must be the path of an IDF or epJSON file, or an eppy IDF. It is {source!r:.60}.")
    name: Any = getattr(source, "idfname", None)
    return Model(Path(name) if isinstance(name, str | os.PathLike) else Path("eppy model"), source.idfstr())


@dataclass(frozen=True, kw_only=True)
class Options:
    pane_model: str = "exact"
    glazing: GlazingSource | Glazing | None = None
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
        text = "The FMU has no binary for this platform, so its code is called directly. The results are the same."
        return ("fmpy", []) if has_binary() else ("direct", [Note("no_fmu_binary", "", text)])
    master = choose("master", wanted, get_args(Master))
    if master == "pyfmi" and importlib.util.find_spec("pyfmi") is None:
        raise InputError(
            "PyFMI is not installed. Install it with `conda install -c conda-forge pyfmi` (the release on PyPI is "
            "too old), or leave out --master to use FMPy."
        )
    if master != "direct" and not has_binary():
        raise InputError("the FMU has no binary for this platform. Use --master direct.")
    return master, []
