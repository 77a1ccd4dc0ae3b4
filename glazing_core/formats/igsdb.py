"""Products from the International Glazing and Shading Database, as JSON of its API v1 or v2."""

import json
from typing import Any

import numpy as np

from ..errors import InputError
from ..glazing.panes import GLASS_CONDUCTIVITY_W_MK, Ply
from ..notes import Note
from ..optics.measured import Measurement
from .build_up import named_ply, parse_build_up
from .spectral_rows import Rows, checked_rows, coated_face_of, emissivities, kind_of_product
from .text import number


def parse_json(text: str) -> Any:
    """JSON in which no key is given twice with different values."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            for key, value in pairs:
                if found[key] != value:
                    raise InputError(f"the key '{key}' is given twice, with different values. Keep one.")
        return found

    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON ({error.msg}). Is the file complete?") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("not usable JSON: it is nested too deeply, or holds an enormous number.") from None


def _find(value: Any, *path: str) -> Any:
    """The value at a path of keys in any letter case, or None."""
    for key in path:
        if not isinstance(value, dict):
            return None
        spelt = key if key in value else next((x for x in value if x.strip().lower() == key.lower()), key)
        value = value.get(spelt)
    return None if value == "" else value


def _figure(product: Any, *paths: str) -> float | None:
    for path in paths:
        value = _find(product, *path.split("."))
        if value is not None:
            return number(value, path)
    return None


def _thickness_mm(product: Any) -> float | None:
    return _figure(product, "measured_data.thickness", "physical_properties.thickness", "thickness")


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _rows(product: Any) -> Rows:
    if old := _listed(_find(product, "spectral_data", "spectral_data")):
        cells = [[_find(row, key) for key in ("wavelength", "T", "Rf", "Rb")] + [0, 0, 0] for row in old]
    else:
        blocks = _find(product, "physical_properties", "optical_properties", "optical_data", "angle_blocks")
        normal = next((block for block in _listed(blocks) if not _figure(block, "incidence_angle")), None)
        cells = [
            [_find(row, "w")]
            + [_find(row, "specular", key) for key in ("tf", "rf", "rb")]
            + [_find(row, "diffuse", key) or 0 for key in ("tf", "rf", "rb")]
            for row in _listed(_find(normal, "wavelength_data"))
        ]
    if not cells:
        raise InputError("this product has no spectral data. Download the product's full record, not its summary.")
    labels = [f"spectral row {i + 1}" for i in range(len(cells))]
    table = np.array(
        [
            [x if type(x) is float and abs(x) < 1e9 else number(x, f"{label}: a value") for x in row]
            for row, label in zip(cells, labels, strict=True)
        ]
    )
    table[:, 1:4] += table[:, 4:]
    if table[:, 0].min() > 100:  # nanometres
        table[:, 0] /= 1e3
    return checked_rows(table[:, :4], labels, table[:, 4] + table[:, 5])


def _build_up(product: Any, name: str, thickness_m: float) -> tuple[tuple[Ply, ...], int | None]:
    """From the product's composition if that is whole, and else from its name."""
    plies = []
    for entry in sorted(_listed(_find(product, "composition")), key=lambda entry: _figure(entry, "index") or 0):
        part = _find(entry, "child_product") or entry
        size_mm = _thickness_mm(part)
        if not size_mm:
            return parse_build_up(name, thickness_m)
        is_plastic = "interlayer" in str(_find(part, "subtype")).lower()
        plies.append(named_ply(str(_find(part, "name")), size_mm / 1e3, is_plastic=is_plastic))
    adds_up = len(plies) > 1 and abs(sum(ply.thickness_m for ply in plies) / thickness_m - 1) < 0.15
    return (tuple(plies), None) if adds_up else parse_build_up(name, thickness_m)


def _require_glazing(product: Any) -> None:
    kind, subtype = (str(_find(product, key) or "").lower() for key in ("type", "subtype"))
    if kind in ("shading", "material"):
        raise InputError(
            f"this is a shading product ({subtype or kind}), not a pane. Describe a blind, shade or screen as a "
            "`shade` layer of a glazing file."
        )
    if not (_find(product, "measured_data") or _find(product, "physical_properties")):
        for said in filter(None, (_find(product, key) for key in ("detail", "error", "message"))):
            raise InputError(f"this is a server's error ({str(said)[:100]!r}), not a glazing. Download it again.")
        raise InputError("this JSON is not an IGSDB glazing: it has no measured_data or physical_properties.")


def parse_igsdb(text: str, fallback_name: str) -> Measurement:
    product = parse_json(text)
    if isinstance(product, list) and len(product) == 1:
        product = product[0]
    _require_glazing(product)
    if str(_find(product, "units_system") or "SI").strip().upper() != "SI":
        raise InputError("its units_system is not SI. Download the product in SI units.")
    rows = _rows(product)

    def either_version(name: str) -> float | None:
        places = ("measured_data.", "physical_properties.predefined_", "physical_properties.")
        return _figure(product, *(place + name for place in places))

    infrared_t = either_version("tir_front") or 0.0
    stated = [either_version(f"emissivity_{face}") for face in ("front", "back")]
    (front, back), notes = emissivities(rows, stated, infrared_t)
    thickness_m = (_thickness_mm(product) or 0) / 1e3
    conductivity = _figure(product, "physical_properties.bulk_properties_override.conductivity")
    conductivity = either_version("conductivity") if conductivity is None else conductivity
    if conductivity is None:
        conductivity = GLASS_CONDUCTIVITY_W_MK
        notes.append(Note("conductivity_assumed", "", f"No conductivity is given, so {conductivity:g} W/mK is used."))
    if not (thickness_m > 0 and conductivity > 0):
        raise InputError("the thickness is missing, or it or the conductivity is not above 0. Correct the file.")
    name = str(_find(product, "name") or _find(product, "product_description", "name") or fallback_name)
    kind = kind_of_product(str(_find(product, "subtype") or _find(product, "type")))
    plies, buried_at = _build_up(product, name, thickness_m) if kind == "laminate" else ((), None)
    return Measurement(
        name=name,
        spectrum=rows.spectrum(),
        thickness_m=thickness_m,
        conductivity_w_mk=conductivity,
        emissivity_front=front,
        emissivity_back=back,
        infrared_transmittance=infrared_t,
        kind=kind,
        coated_face=coated_face_of(str(_find(product, "coated_side") or "")),
        plies=plies,
        buried_at=buried_at,
        notes=(*rows.notes, *notes),
    )
