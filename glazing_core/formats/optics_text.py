"""LBNL Optics text files: `{ header }` lines, then rows of four or nine columns."""

import re

import numpy as np

from ..errors import InputError, located
from ..glazing.spectra import Array
from ..optics.measured import Measurement
from .build_up import parse_build_up
from .spectral_rows import MAX_ROWS, checked_rows, coated_face_of, emissivities, kind_of_product
from .text import number

_MICROMETRES_PER_UNIT = {"micro": 1.0, "nano": 1e-3}
_UNIT_KEYS = ("units", "wavelength units")
_FACES = ("front", "back")
_COLUMNS = {
    4: ("wavelength", "t", "rf", "rb"),
    9: ("wavelength", *(f"{x}_n-{part}" for x in ("tf", "tb", "rf", "rb") for part in ("dir", "dif"))),
}
_HEADER = re.compile(r'^\W*\{\s*(units|wavelength units|thickness|conductivity)\b[^"\n]*\}', re.I | re.M)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def looks_like_optics(text: str) -> bool:
    return bool(_HEADER.search(text[:20000]))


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


def _numbers(value: str, what: str) -> list[float]:
    words = _DECIMAL_COMMA.sub(".", value) if "." not in value else value
    return [number(word, f"the {what}") for word in re.split(r"[\s,;]+", words.rpartition("=")[2]) if word]


def _figures(headers: dict[str, str], key: str) -> list[float]:
    return _numbers(next((value for name, value in headers.items() if name.startswith(key)), ""), key)


def _required(headers: dict[str, str], key: str) -> float:
    figures = _figures(headers, key)
    if len(figures) != 1 or figures[0] <= 0:
        raise InputError(f"the header needs a line {{ {key.title()} }} followed by one positive number.")
    return figures[0]


def _stated_emissivities(headers: dict[str, str]) -> list[float | None]:
    """Front and back, in whichever order the header lines name them."""
    found: dict[str, float] = {}
    for key, value in headers.items():
        if key.startswith("emissivity") and "source" not in key and (figures := _numbers(value, "emissivity")):
            faces = re.findall("|".join(_FACES), key) or list(_FACES)
            if not len(figures) == len(faces) == len(set(faces) & (set(_FACES) - set(found))):
                raise InputError(
                    "the emissivity header needs two numbers, front and back, as in "
                    "{ Emissivity, front back } Emis= 0.84 0.84."
                )
            found |= dict(zip(faces, figures, strict=True))
    return [found.get(face) for face in _FACES]


def _micrometres_per_unit(headers: dict[str, str]) -> float:
    """The two units are told apart by their words, so they may stand in either order."""
    words = re.findall(r"[a-z]+", " ".join(x for key, x in headers.items() if key.startswith(_UNIT_KEYS)).lower())
    scales = {factor for start, factor in _MICROMETRES_PER_UNIT.items() for word in words if word.startswith(start)}
    if len(scales) != 1 or "si" not in words:
        raise InputError("the header needs { Units, Wavelength Units } SI Microns, or SI Nanometers.")
    return scales.pop()


def _in_usual_order(table: Array, headers: dict[str, str]) -> Array:
    """A header line that names the columns gives their order."""
    usual = _COLUMNS[table.shape[1]]
    for key in headers:
        names = ["t" if name == "tf" else name for name in re.split(r"[\s,;]+", key)]
        if sorted(names) == sorted(usual):
            return table[:, [names.index(name) for name in usual]]
        if key.startswith("wavelength") and re.search(r"(back|\brb).*(front|\brf)", key):
            raise InputError(f"the header names the columns '{key}', which is unclear. Use: {' '.join(usual)}.")
    return table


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
                raise InputError(f"{labels[-1]}: it has {len(rows[-1])} columns, but the first has {len(rows[0])}.")
    return headers, rows, labels


def parse_optics(text: str, fallback_name: str) -> Measurement:
    headers, values, labels = _split(text)
    scale = _micrometres_per_unit(headers)
    table, haze = _in_usual_order(np.array(values or np.zeros((0, 4))), headers), None
    if table.shape[1] == 9:  # direct and diffuse parts of T front, T back, R front and R back
        haze = table[:, 2] + table[:, 6]
        table = np.column_stack([table[:, 0], *(table[:, i] + table[:, i + 1] for i in (1, 5, 7))])
    rows = checked_rows(table * [scale, 1, 1, 1], labels, haze)

    infrared_t = next(iter(_figures(headers, "ir transmittance")), 0.0)
    (front, back), notes = emissivities(rows, _stated_emissivities(headers), infrared_t)
    name = headers.get("product name") or fallback_name
    thickness_m = _required(headers, "thickness") / 1e3
    kind = kind_of_product(headers.get("type", ""))
    is_laminate = kind == "laminate"
    plies, buried_at = parse_build_up(headers.get("structure") or name, thickness_m) if is_laminate else ((), None)
    with located("header"):
        coated_face = coated_face_of(headers.get("coated side", ""))
    return Measurement(
        name=name,
        spectrum=rows.spectrum(),
        thickness_m=thickness_m,
        conductivity_w_mk=_required(headers, "conductivity"),
        emissivity_front=front,
        emissivity_back=back,
        infrared_transmittance=infrared_t,
        kind=kind,
        coated_face=coated_face,
        plies=plies,
        buried_at=buried_at,
        substrate_file=headers.get("substrate filename", ""),
        notes=(*rows.notes, *notes),
    )
