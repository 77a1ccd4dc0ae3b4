"""A measured pane from a file of either format, told apart by content."""

from dataclasses import replace
from pathlib import Path

from ..errors import InputError, located
from ..glazing.panes import Pane, Ply
from ..optics.measured import Measurement, pane_from_measurement
from .optics_text import looks_like_optics, parse_optics
from .text import read_text
from .unusual import UNUSUAL, unusual_in_measurement


def read_measurement(path: Path) -> Measurement:
    from .igsdb import parse_igsdb  # here, since most glazings have no measured pane

    text = read_text(path)
    with located(path):
        if looks_like_optics(text) or text.lstrip().startswith(("{", "[")):
            measured = (parse_optics if looks_like_optics(text) else parse_igsdb)(text, path.stem)
            return replace(measured, notes=(*unusual_in_measurement(measured), *measured.notes))
        what = "a web page" if text.lstrip().startswith("<") else f"{text.strip()[:40]!r}…"
        raise InputError(
            f"a glazing must be TOML, LBNL Optics text, IGSDB JSON or an .idf file, but this file holds {what}."
        )


def read_substrate(path: Path) -> Ply:
    measured = read_measurement(path)
    if doubts := [note.text for note in measured.notes if note.code == UNUSUAL]:  # a ply cannot carry a note
        raise InputError(f"{path}: this file cannot be used as a substrate. {doubts[0]}")
    pane = pane_from_measurement(replace(measured, kind="monolithic", coated_face="none", plies=(), buried_at=None))
    return replace(pane.plies[0], name=path.name)


def measured_pane(path: Path, measurement: Measurement | None = None) -> Pane:
    """The pane in a file. A substrate that the file names is used if it lies in the same folder."""
    measurement = measurement or read_measurement(path)
    beside = path.parent / Path(measurement.substrate_file.replace("\\", "/")[:200]).name
    if not measurement.plies and measurement.kind in ("coated", "film") and beside != path and beside.is_file():
        substrate = replace(read_substrate(beside), thickness_m=measurement.thickness_m)
        measurement = replace(measurement, plies=(substrate,))
    with located(path):
        return pane_from_measurement(measurement)
