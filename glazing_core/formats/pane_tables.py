"""A pane as a TOML table, in a glazing file or a panes file."""

from dataclasses import replace

import numpy as np

from ..errors import InputError, located
from ..glazing.panes import GLASSES, INTERLAYERS, Pane, Ply, Spectrum, glass, interlayer
from ..glazing.spectra import IS_INFRARED, Array
from ..notes import Note
from ..optics.inverse import face_reflectance
from ..optics.measured import describe
from ..optics.outright import pane_from_figures
from .products import measured_pane, read_measurement, read_substrate
from .text import number
from .toml import Table

MAX_PLIES = 25
STORAGE_KEYS = ("density_kg_m3", "specific_heat_j_kgk")
FILE_KEYS = ("file", "flipped", "substrate", "coated_face", "plies")
_MATERIAL_KEYS = ("thickness_mm", "conductivity_w_mk", *STORAGE_KEYS)
_EMISSIVITY_KEYS = ("emissivity_front", "emissivity_back")
_OUTRIGHT_KEYS = ("alpha", "beta", "resistance_m2k_w", "transmittance", "thickness_mm")
PANE_KEYS = ("name", "glass", *_OUTRIGHT_KEYS, *FILE_KEYS, *_MATERIAL_KEYS, *_EMISSIVITY_KEYS)
_COATING_KEYS = ("transmittance", "reflectance_front", "reflectance_back")


def _ply(table: Table, kind: str) -> Ply:
    ply = (glass if kind == "glass" else interlayer)(table.text(kind), table.number("thickness_mm") / 1e3)
    return replace(ply, **{key: table.number(key) for key in _MATERIAL_KEYS[1:] if key in table})  # type: ignore[arg-type]


def _band_values(table: Table, key: str) -> Array:
    """One number, or one for the ultraviolet and visible and one for the near infrared."""
    values = table.items(key, 2) if isinstance(table.values.get(key), list | tuple) else [table.number(key)]
    return np.where(IS_INFRARED, number(values[-1], key), number(values[0], key))


def _piece(entry: object, table: Table) -> Pane | Spectrum:
    kinds = ("glass", "interlayer", "file", "coating")
    piece = Table(entry, table.folder, (*kinds, *_MATERIAL_KEYS, *FILE_KEYS[1:4]))
    kind = piece.one_of(*kinds)
    if kind == "coating":
        piece.allow(["coating"])
        coating = Table(piece.values["coating"], table.folder, _COATING_KEYS)
        return Spectrum(*(_band_values(coating, key) for key in _COATING_KEYS))
    if kind == "file":
        piece.allow((*FILE_KEYS[:4], *STORAGE_KEYS))
        return pane_from_table(piece)
    piece.allow((kind, *_MATERIAL_KEYS))
    return Pane.uncoated(_ply(piece, kind))


def _laminate(table: Table) -> Pane:
    plies: list[Ply] = []
    coatings: list[Spectrum | None] = [None]
    pieces: list[Pane] = []
    for i, entry in enumerate(table.items("plies", MAX_PLIES), start=1):
        with located(f"ply {i}"):
            piece = _piece(entry, table)
            if isinstance(piece, Spectrum):
                if coatings[-1] is not None:
                    raise InputError("two coatings touch; keep one, or put a ply between them.")
                coatings[-1] = piece
                continue
        # A measured sheet's own faces describe it against air, and vanish when it is laminated.
        faces = [None if _is_bare(piece, at) else piece.coatings[at] for at in (0, -1)]
        coatings[-1:] = [coatings[-1] or faces[0], *piece.coatings[1:-1], faces[1]]
        plies += piece.plies
        pieces.append(piece)
    if not pieces:
        raise InputError("`plies` needs at least one sheet of glass.")
    notes = [note for piece in pieces for note in piece.notes]
    if any(ply.name == "pvb" for ply in plies):
        text = f"PVB is given the optics of EVA, as no open table exists for it, and k = {INTERLAYERS['pvb'][0]} W/mK."
        notes.append(Note("pvb_optics", "", text))
    notes += [
        Note("ply_guessed", "", f"Its ply {piece.name} keeps the optics that its coating has in air. {piece.basis}")
        for piece in pieces
        if piece.alternatives
    ]
    emissivities = pieces[0].emissivity_front, pieces[-1].emissivity_back
    return Pane(describe(plies), tuple(plies), tuple(coatings), *emissivities, notes=tuple(notes))


def _is_bare(piece: Pane, at: int) -> bool:
    coating = piece.coatings[at]
    return coating is None or bool(np.allclose(coating.t, 1 - face_reflectance(piece.plies[at].index)))


def _measured(table: Table) -> Pane:
    path = table.resolve(table.text("file"))
    measurement = read_measurement(path)
    if "coated_face" in table:
        face = table.choice("coated_face", ("front", "back", "both"))
        measurement = replace(measurement, coated_face=face)
    if "substrate" in table:
        name = table.text("substrate")
        is_built_in = name.lower() in (*GLASSES, "gray") or "." not in name
        ply = glass(name, 1e-3) if is_built_in else read_substrate(table.resolve(name))
        measurement = replace(measurement, plies=(replace(ply, thickness_m=measurement.thickness_m),))
    if "plies" in table:
        stated = _laminate(table)
        if abs(stated.thickness_m / measurement.thickness_m - 1) > 0.2:
            raise InputError(
                f"the plies add up to {stated.thickness_m * 1e3:g} mm, but {path.name} is "
                f"{measurement.thickness_m * 1e3:g} mm thick. Correct the plies."
            )
        coated_at = next((at for at, coating in enumerate(stated.coatings) if coating), None)
        measurement = replace(measurement, plies=stated.plies, buried_at=coated_at)
    return measured_pane(path, measurement)


def _outright(table: Table) -> Pane:
    thickness_m = table.number("thickness_mm") / 1e3 if "thickness_mm" in table else None
    transmittance = table.number("transmittance") if "transmittance" in table else None
    alpha, beta, resistance = (table.number(key) for key in ("alpha", "beta", "resistance_m2k_w"))
    return pane_from_figures(alpha, beta, resistance, transmittance, thickness_m)


def _plain(table: Table) -> Pane:
    return Pane.uncoated(_ply(table, "glass"))


def with_storage(pane: Pane, table: Table) -> Pane:
    """The table's density and specific heat, if any, for every ply."""
    given = {key: table.number(key) for key in STORAGE_KEYS if key in table}
    return replace(pane, plies=tuple(replace(ply, **given) for ply in pane.plies)) if given else pane  # type: ignore[arg-type]


def pane_from_table(table: Table) -> Pane:
    common = ("name", "flipped", *STORAGE_KEYS, *_EMISSIVITY_KEYS)
    kind = "file" if "file" in table else table.one_of("glass", "plies", "alpha")
    own = {"file": FILE_KEYS, "plies": ("plies",), "glass": ("glass", *_MATERIAL_KEYS), "alpha": _OUTRIGHT_KEYS}[kind]
    for key in table.values:
        if key not in (*common, *own):
            raise InputError(f"`{key}` does not go with `{kind}`; remove one of them.")
    pane = {"file": _measured, "plies": _laminate, "glass": _plain, "alpha": _outright}[kind](table)
    if table.flag("flipped"):
        pane = pane.flipped()
    unstated = [
        Note("emissivity_assumed", "", f"{key} is not given, so that coated face has the emissivity of bare glass.")
        for key, at in zip(_EMISSIVITY_KEYS, (0, -1), strict=True)
        if kind == "plies" and pane.coatings[at] and key not in table and getattr(pane, key) > 0.8
    ]
    return replace(
        with_storage(pane, table),
        name=table.text("name", pane.name),
        emissivity_front=table.number("emissivity_front", pane.emissivity_front),
        emissivity_back=table.number("emissivity_back", pane.emissivity_back),
        notes=(*pane.notes, *unstated),
    )
