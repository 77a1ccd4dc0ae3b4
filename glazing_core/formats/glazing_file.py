"""Glazing files, and measured panes taken as a single glazing."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..errors import InputError, choose, located
from ..glazing.gaps import GASES, Gap
from ..glazing.panes import Pane
from ..glazing.shades import Blind, Fabric, Openings, Screen, Shade, Sheet
from ..glazing.unit import MAX_LAYERS, Glazing
from ..notes import Note
from .arguments import GlazingSource
from .optics_text import looks_like_optics
from .other_programs import refuse_other_programs
from .pane_tables import PANE_KEYS, pane_from_table
from .products import measured_pane
from .text import read_text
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
_LAYER_KEYS = dict.fromkeys((*PANE_KEYS, "gas", *_SHADE_KEYS, *(k for x in _KEYS_BY_SHADE.values() for k in x)))


def _gap(table: Table) -> Gap:
    table.allow(("gas", "thickness_mm"))
    gas = table.values["gas"]
    shares = Table({gas: 1} if isinstance(gas, str) else gas, table.folder)
    gases = tuple((GASES[choose("gas", name, GASES)], shares.number(name)) for name in shares.values)
    return Gap(table.number("thickness_mm") / 1e3, tuple(part for part in gases if part[1] != 0))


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


def _glazing(document: Table, fallback_name: str) -> Glazing:
    document.allow(("name", "layers"))
    layers: list[Pane | Shade] = []
    gaps: list[Gap] = []
    notes: list[Note] = []
    name = document.text("name", fallback_name)
    for i, entry in enumerate(document.items("layers", 2 * MAX_LAYERS - 1)):
        with located(f"layer {i + 1}"):
            table = Table(entry, document.folder, _LAYER_KEYS)
            if ("gas" in table) != (i % 2 == 1):
                raise InputError("solid layers and gas layers must take turns. The first and the last must be solid.")
            if "gas" in table:
                gaps.append(_gap(table))
            else:
                layers.append(_shade(table) if "shade" in table else pane_from_table(table))
            notes += unusual_in_layer(table, f"{name}, layer {i + 1}")
    # A pane's notes follow it into a model, so the first pane carries those on the whole glazing.
    first = next((layer for layer in layers if isinstance(layer, Pane)), None)
    noted = (replace(x, notes=(*notes, *x.notes)) if first and x is first else x for x in layers)
    return Glazing(name, tuple(noted), tuple(gaps))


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
