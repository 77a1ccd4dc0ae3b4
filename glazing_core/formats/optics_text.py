"""LBNL Optics text files: `{ header }` lines, then rows of four or nine columns."""

import re

import numpy as np

from ..errors import InputError, located
from ..glazing.panes import Ply
from ..optics.measured import Measurement
from .build_up import parse_build_up
from .spectral_rows import MAX_ROWS, checked_rows, coated_face_of, emissivities, kind_of_product
from .text import number

_MICROMETRES_PER_UNIT = {"micro": 1.0, "nano": 1e-3}
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def looks_like_optics(text: str) -> bool:
    return bool(re.search(r'^\W*\{\s*(units|thickness|conductivity)\b[^"\n]*\}', text[:20000], re.I | re.M))


def _header(line: str) -> tuple[str, str]:
    """Both `{ Key } value` and `{ Key: value }`."""
    inside, _, after = line[1:].rpartition("}") if "}" in line else (line[1:], "", "")
    key, colon, value = inside.partition(":")
    return " ".join(key.lower().split()), (value if colon else after).strip(' \t;,"')


def _row(line: str) -> list[float]:
    """Columns are split by spaces, tabs or semicolons, and then a comma is a decimal one; or by commas."""
    cells = re.split(r"[\s;]+", line.replace('"', " ").strip(" \t;"))
    if len(cells) < 4 or any(cell.endswith(",") for cell in cells):
        cells = re.split(r"[\s,]+", line.replace('"', " ").strip(" \t,"))
    if len(cells) not in (4, 9):
        raise InputError(f"expected 4 or 9 numbers, but found '{line[:70]}'. Correct or remove the line.")
    try:
        values = [float(cell) for cell in cells]
        if "_" not in line and abs(sum(values)) < 1e300:
            return values
    except ValueError:
        pass
    return [number(cell.replace(",", "."), "a value") for cell in cells]


def _figures(headers: dict[str, str], key: str) -> list[float]:
    value = next((value for name, value in headers.items() if name.startswith(key)), "")
    words = _DECIMAL_COMMA.sub(".", value) if "." not in value else value
    return [number(word, f"the {key}") for word in re.split(r"[\s,;]+", words.rpartition("=")[2]) if word]


def _required(headers: dict[str, str], key: str) -> float:
    figures = _figures(headers, key)
    if len(figures) != 1 or figures[0] <= 0:
        raise InputError(f"the header needs a line {{ {key.title()} }} followed by one positive number.")
    return figures[0]


def _split(text: str) -> tuple[dict[str, str], list[list[float]], list[str]]:
    headers: dict[str, str] = {}
    rows: list[list[float]] = []
    labels = []
    for line_number, raw in enumerate(text.replace("\xa0", " ").split("\n"), start=1):
        line = raw.strip()
        if line.lstrip('"').startswith("{"):
            key, value = _header(line.lstrip('"'))
            headers[key] = value
        elif line.strip(';," \t') and not line.startswith("#") and len(rows) <= MAX_ROWS:
            labels.append(f"line {line_number}")
            try:
                rows.append(_row(line))
            except InputError as error:
                raise InputError(f"{labels[-1]}: {error}") from None
            if len(rows[-1]) != len(rows[0]):
                raise InputError(f"{labels[-1]}: {len(rows[-1])} columns, but the first row has {len(rows[0])}.")
    return headers, rows, labels


def parse_optics(text: str, fallback_name: str) -> Measurement:
    headers, values, labels = _split(text)
    units = next((value for key, value in headers.items() if key.startswith("units")), "").lower()
    scale = next((factor for word, factor in _MICROMETRES_PER_UNIT.items() if word in units), None)
    if scale is None or not units.startswith("si"):
        raise InputError("the header needs { Units, Wavelength Units } SI Microns, or SI Nanometers.")
    table, haze = np.array(values or np.zeros((0, 4))), None
    if table.shape[1] == 9:  # direct and diffuse parts of T front, T back, R front and R back
        haze = table[:, 2] + table[:, 6]
        table = np.column_stack([table[:, 0], *(table[:, i] + table[:, i + 1] for i in (1, 5, 7))])
    rows = checked_rows(table * [scale, 1, 1, 1], labels, haze)

    stated = _figures(headers, "emissivity")
    if len(stated) not in (0, 2):
        raise InputError("the emissivity header needs two numbers, front and back.")
    (front, back), notes = emissivities(rows, stated or [None, None])
    name = headers.get("product name") or fallback_name
    thickness_m = _required(headers, "thickness") / 1e3
    kind = kind_of_product(headers.get("type", ""))
    plies: tuple[Ply, ...] = ()
    buried_at = None
    if kind == "laminate":
        plies, buried_at = parse_build_up(headers.get("structure") or name, thickness_m)
    with located("header"):
        coated_face = coated_face_of(headers.get("coated side", ""))
    return Measurement(
        name=name,
        spectrum=rows.spectrum(),
        thickness_m=thickness_m,
        conductivity_w_mk=_required(headers, "conductivity"),
        emissivity_front=front,
        emissivity_back=back,
        infrared_transmittance=next(iter(_figures(headers, "ir transmittance")), 0.0),
        kind=kind,
        coated_face=coated_face,
        plies=plies,
        buried_at=buried_at,
        substrate_file=headers.get("substrate filename", ""),
        notes=(*rows.notes, *notes),
    )
