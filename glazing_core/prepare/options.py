"""What a user can ask for: a model, and the options that the commands share."""

import importlib.util
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from ..errors import InputError, choose
from ..fmi.builder import has_binary
from ..formats.arguments import GlazingPairs, GlazingSource, Master, ModelSource, PathLike
from ..formats.other_programs import refuse_other_programs
from ..glazing.unit import Glazing
from ..idf.document import Model
from ..notes import Note
from .glazings import load_glazing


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
    glazing: GlazingSource | GlazingPairs | Sequence[tuple[Glazing, str | None]] | None = None
    only: str | None = None
    panes: PathLike | None = None
    period: str | None = None
    master: str | None = None
    energyplus: PathLike | None = None
    simple_glazing: str | None = None
    fluxes: bool = False
    scheme: str | None = None  # its name, if the run is a case of a study

    def glazing_pairs(self) -> list[tuple[Glazing, str | None]]:
        """Each glazing, with the pattern for its windows."""
        given: Any = self.glazing
        is_listed = isinstance(given, list | tuple)
        if self.only is not None and (given is None or is_listed):
            advice = "put each pattern in its glazing's pair" if is_listed else "give --glazing too"
            raise InputError(f"--only limits --glazing to some windows; {advice}.")
        pairs = given if is_listed else [] if given is None else [(given, self.only)]
        for pair in pairs:
            if not (isinstance(pair, list | tuple) and len(pair) == 2 and isinstance(pair[1], str | None)):
                raise InputError(f"a list of glazings must hold pairs of a glazing and a pattern. It has {pair!r:.60}.")
        return [(load_glazing(source), only) for source, only in pairs]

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
