"""Glazing files, and measured panes taken as a single glazing."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import get_args

from ..errors import InputError, choose, located
from ..glazing.data_sheet import OPTICAL_FIGURES, DataSheet
from ..glazing.gaps import GASES, VACUUM, Gap
from ..glazing.panes import Pane
from ..glazing.shades import Blind, Fabric, Openings, Screen, Shade, Sheet
from ..glazing.unit import MAX_LAYERS, Glazing
from ..glazing.vacuum import STEEL_W_MK, WITHOUT_EDGE_SEAL, Pillars, vacuum_gap
from ..notes import Note
from .arguments import GlazingSource, Standard
from .optics_text import looks_like_optics
from .other_programs import refuse_other_programs
from .pane_tables import PANE_KEYS, pane_from_table
from .products import measured_pane
from .text import number, read_text
from .toml import Table
from .unusual import unusual_in_layer

_OPENING_KEYS = tuple(f"opening_{edge}" for edge in ("top", "bottom", "left", "right"))
_MATERIAL_KEYS = ("reflectance", "visible_reflectance", "emissivity", "thickness_mm", "conductivity_w_mk")
_SHADE_KEYS = ("name", "shade", *_MATERIAL_KEYS, *_OPENING_KEYS)
_SHEET_KEYS = ("transmittance", "visible_transmittance", "reflectance_back", "infrared_transmittance")
_KEYS_BY_SHADE = {
    "fabric": (*_SHEET_KEYS, "permeability"),
    "screen": ("spacing_mm",),
    "blind": (*_SHEET_KEYS, "spacing_mm", "slat_width_mm", "slat_angle_deg", "slats"),
}
_VACUUM_DEFAULTS = {
    "pillar_diameter_mm": 0.5,
    "pillar_spacing_mm": 20,
    "pillar_conductivity_w_mk": STEEL_W_MK,
    "pressure_pa": 0.1,
}
_LAYER_KEYS = dict.fromkeys(
    (*PANE_KEYS, "gas", *_VACUUM_DEFAULTS, *_SHADE_KEYS, *(k for x in _KEYS_BY_SHADE.values() for k in x))
)


def _is_vacuum(table: Table) -> bool:
    return isinstance(gas := table.values["gas"], str) and choose("gas", gas, (*GASES, VACUUM)) == VACUUM


def _gap(table: Table) -> Gap:
    table.allow(("gas", "thickness_mm"))
    gas = table.values["gas"]
    shares = Table({gas: 1} if isinstance(gas, str) else gas, table.folder)
    gases = tuple((GASES[choose("gas", name, GASES)], shares.number(name)) for name in shares.values)
    return Gap(table.number("thickness_mm") / 1e3, tuple(part for part in gases if part[1] != 0))


def _vacuum(table: Table, outer: Pane | Shade, inner: Pane | Shade) -> tuple[Gap, str]:
    """With what was assumed."""
    table.allow(("gas", "thickness_mm", *_VACUUM_DEFAULTS))
    if not isinstance(outer, Pane) or not isinstance(inner, Pane):
        raise InputError("a vacuum gap needs a pane on each side. Move the shading layer.")
    diameter_mm, spacing_mm, conductivity, pressure_pa = (table.number(*x) for x in _VACUUM_DEFAULTS.items())
    pillars = Pillars(diameter_mm / 1e3, spacing_mm / 1e3, conductivity)
    assumed = ", ".join(f"{key} = {value:g}" for key, value in _VACUUM_DEFAULTS.items() if key not in table)
    gap = vacuum_gap(table.number("thickness_mm") / 1e3, pillars, pressure_pa, outer, inner)
    return gap, f"{WITHOUT_EDGE_SEAL} These values are assumed: {assumed}." if assumed else WITHOUT_EDGE_SEAL


def _shade(table: Table) -> Shade:
    kind = table.choice("shade", _KEYS_BY_SHADE)
    table.allow((*_SHADE_KEYS, *_KEYS_BY_SHADE[kind]))
    t, r = table.number("transmittance", None if kind == "fabric" else 0), table.number("reflectance")
    r_back, r_visible = table.number("reflectance_back", r), table.number("visible_reflectance", r)
    infrared_t = table.number("infrared_transmittance", 0)
    infrared_r = round(1 - infrared_t - table.number("emissivity", 0.9 * (1 - infrared_t)), 12)
    thickness_mm, conductivity = {"fabric": (0.5, 0.15), "screen": (None, 160), "blind": (0.25, 160)}[kind]
    fabric = Fabric(
        name=table.text("name", kind),
        solar=Sheet(t, r, r_back),
        visible=Sheet(
            table.number("visible_transmittance", t), r_visible, r_visible if "visible_reflectance" in table else r_back
        ),
        infrared=Sheet(infrared_t, infrared_r, infrared_r),
        thickness_m=table.number("thickness_mm", thickness_mm) / 1e3,
        conductivity_w_mk=table.number("conductivity_w_mk", conductivity),
        openings=Openings(*(table.number(key, 0.5) for key in _OPENING_KEYS)),
        permeability=table.number("permeability", 0),
    )
    if kind == "fabric":
        return fabric
    common = {key: value for key, value in vars(fabric).items() if key != "permeability"}
    if kind == "screen":
        return Screen(**common, spacing_m=table.number("spacing_mm") / 1e3)
    return Blind(
        **common,
        width_m=table.number("slat_width_mm") / 1e3,
        spacing_m=table.number("spacing_mm") / 1e3,
        slat_angle_deg=table.number("slat_angle_deg", 45),
        is_horizontal=table.choice("slats", ("horizontal", "vertical"), "horizontal") == "horizontal",
    )


def _data_sheet(table: Table) -> DataSheet:
    table.allow(("standard", "u_w_m2k", "coated_faces", *OPTICAL_FIGURES))
    faces = table.values.get("coated_faces")
    if faces is None:
        raise InputError("`coated_faces` is missing. List them, such as [2], or give [] for uncoated glass.")
    numbers = [number(x, "a coated face") for x in (faces if isinstance(faces, list | tuple) else [faces])]
    if not all(x.is_integer() for x in numbers) or len(set(numbers)) < len(numbers):
        raise InputError("`coated_faces` must be different whole numbers, such as [2, 5].")
    needed = OPTICAL_FIGURES[:2]
    return DataSheet(
        standard=table.choice("standard", get_args(Standard)),
        u_w_m2k=table.number("u_w_m2k"),
        optical={key: table.number(key) for key in OPTICAL_FIGURES if key in needed or key in table},
        coated_faces=tuple(sorted(map(int, numbers))),
    )


def _layers(document: Table, name: str) -> Glazing:
    tables, solids, gaps, notes = [], list[Pane | Shade](), [], list[Note]()
    for i, entry in enumerate(document.items("layers", 2 * MAX_LAYERS - 1)):
        with located(f"layer {i + 1}"):
            tables.append(table := Table(entry, document.folder, _LAYER_KEYS))
            if ("gas" in table) != (i % 2 == 1):
                raise InputError("solid layers and gas layers must take turns. The first and the last must be solid.")
            if "gas" not in table:
                solids.append(_shade(table) if "shade" in table else pane_from_table(table))
                notes += unusual_in_layer(table, f"{name}, layer {i + 1}")
    if len(tables) % 2 == 0:
        raise InputError(f"layer {len(tables)}: the last layer must be solid. Remove this gas, or add a pane.")
    for i, table in enumerate(tables[1::2]):
        subject = f"{name}, layer {2 * i + 2}"
        with located(f"layer {2 * i + 2}"):
            if _is_vacuum(table):
                gap, assumed = _vacuum(table, *solids[i : i + 2])
                notes.append(Note("vacuum_gap", subject, assumed))
            else:
                gap = _gap(table)
                notes += unusual_in_layer(table, subject)
        gaps.append(gap)
    return Glazing(name, tuple(solids), tuple(gaps)).with_notes(notes)


def _glazing(document: Table, fallback_name: str) -> Glazing:
    document.allow(("name", "layers", "stated"))
    glazing = _layers(document, document.text("name", fallback_name))
    if "stated" not in document:
        return glazing
    from ..matching.sheet_fit import fit_data_sheet  # here, since it brings scipy

    with located("[stated]"):
        return fit_data_sheet(glazing, _data_sheet(Table(document.values["stated"], document.folder)))


def read_glazing(source: GlazingSource | Glazing) -> Glazing:
    """A glazing TOML or a mapping with its keys, or a measured pane in LBNL Optics text or IGSDB JSON."""
    if isinstance(source, Glazing):
        return source
    if isinstance(source, Mapping):
        with located("the glazing"):
            return _glazing(Table(source, Path()).without_format(), "glazing")
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a glazing must be the path of a file, or a mapping with its keys. It is {source!r:.60}.")
    path = Path(source)
    refuse_other_programs(path, "a glazing or an EnergyPlus model")
    text = read_text(path)
    has_layers = re.search(r"^\s*(\[\[\s*layers?\s*\]\]|layers\s*=)", text, re.I | re.M)
    if looks_like_optics(text) or not (has_layers or path.suffix.lower() == ".toml"):
        pane = measured_pane(path)
        return Glazing(pane.name, (pane,))
    with located(path):
        return _glazing(Table.parse(text, path), path.stem)
