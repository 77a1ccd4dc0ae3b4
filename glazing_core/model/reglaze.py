"""Putting a glazing into a model's windows, as spectral data."""

import re
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from ..errors import InputError
from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.shades import Fabric, Screen, Shade
from ..glazing.spectra import WAVELENGTH_UM
from ..glazing.unit import Glazing
from ..optics.pane import normal_spectrum
from ..optics.shades import air_permeability
from .constructions import LAYER_KEYS, SHADE_KINDS
from .document import Entry, Model
from .geometry import Opening, openings
from .glass import SPECTRAL_COLUMNS, SPECTRAL_FIXED_ROWS

_MOST_PANES = 4


def _safe(name: str) -> str:
    """A name that cannot end a field or an object, or start a comment."""
    return " ".join(re.sub(r"[,;!\x00-\x1f\x7f]", " ", name).split())[:60]


def _add_pane(model: Model, pane: Pane, name: str) -> str:
    if pane.infrared_transmittance > 0.01:
        raise InputError(f"'{pane.name}' passes long-wave radiation, which EnergyPlus's window model cannot represent.")
    spectrum = normal_spectrum(pane)
    table = np.column_stack([WAVELENGTH_UM, spectrum.t, spectrum.r_front, spectrum.r_back])
    rows = [dict(zip(SPECTRAL_COLUMNS, row, strict=True)) for row in (np.floor(table * 1e6 + 1e-3) / 1e6).tolist()]
    fixed: dict[str, Any] = {f"{key}_{i + 1}": x for i in range(SPECTRAL_FIXED_ROWS) for key, x in rows[i].items()}
    data = model.add("MaterialProperty:GlazingSpectralData", name, rows[SPECTRAL_FIXED_ROWS:], **fixed)
    return model.add(
        "WindowMaterial:Glazing",
        name,
        optical_data_type="Spectral",
        window_glass_spectral_data_set_name=data.name,
        thickness=round(pane.thickness_m, 9),
        infrared_transmittance_at_normal_incidence=0,
        front_side_infrared_hemispherical_emissivity=min(max(pane.emissivity_front, 1e-3), 0.999),
        back_side_infrared_hemispherical_emissivity=min(max(pane.emissivity_back, 1e-3), 0.999),
        conductivity=round(pane.thickness_m / pane.resistance_m2k_w, 9),
    ).name


def _add_gap(model: Model, gap: Gap, name: str) -> str:
    if len(gap.gases) == 1:
        return model.add(
            "WindowMaterial:Gas", name, gas_type=gap.gases[0][0].name.title(), thickness=gap.thickness_m
        ).name
    total = sum(share for _, share in gap.gases)
    fields: dict[str, Any] = {"thickness": gap.thickness_m, "number_of_gases_in_mixture": len(gap.gases)}
    for i, (gas, share) in enumerate(gap.gases, start=1):
        fields |= {f"gas_{i}_type": gas.name.title(), f"gas_{i}_fraction": share / total}
    return model.add("WindowMaterial:GasMixture", name, **fields).name


def _add_shade(model: Model, shade: Shade, distance_m: float, name: str) -> Entry:
    edges = zip(("top", "bottom", "left_side", "right_side"), vars(shade.openings).values(), strict=True)
    fields: dict[str, Any] = {f"{edge}_opening_multiplier": share for edge, share in edges}
    emissivity = round(1 - shade.infrared.t - shade.infrared.r_front, 9)
    bands = {"solar": shade.solar, "visible": shade.visible}
    if isinstance(shade, Fabric):
        for band, sheet in bands.items():
            fields |= {f"{band}_transmittance": sheet.t, f"{band}_reflectance": sheet.r_front}
        fields |= {"infrared_hemispherical_emissivity": emissivity, "infrared_transmittance": shade.infrared.t}
        fields |= {"thickness": shade.thickness_m, "conductivity": shade.conductivity_w_mk}
        fields |= {"shade_to_glass_distance": distance_m, "airflow_permeability": shade.permeability}
        return model.add("WindowMaterial:Shade", name, **fields)
    if isinstance(shade, Screen):
        covered = 1 - air_permeability(shade)
        fields |= {f"diffuse_{band}_reflectance": sheet.r_front * covered for band, sheet in bands.items()}
        fields |= {"thermal_hemispherical_emissivity": emissivity, "conductivity": shade.conductivity_w_mk}
        fields |= {"screen_material_spacing": shade.spacing_m, "screen_material_diameter": shade.thickness_m}
        return model.add("WindowMaterial:Screen", name, screen_to_glass_distance=distance_m, **fields)
    fields = {f"blind_{key}": share for key, share in fields.items()}
    for band, sheet in bands.items():
        for light in ("beam", "diffuse"):
            fields[f"slat_{light}_{band}_transmittance"] = sheet.t
            fields[f"front_side_slat_{light}_{band}_reflectance"] = sheet.r_front
            fields[f"back_side_slat_{light}_{band}_reflectance"] = sheet.r_back
    return model.add(
        "WindowMaterial:Blind",
        name,
        slat_orientation="Horizontal" if shade.is_horizontal else "Vertical",
        slat_width=shade.width_m,
        slat_separation=shade.spacing_m,
        slat_thickness=shade.thickness_m,
        slat_angle=shade.slat_angle_deg,
        slat_conductivity=shade.conductivity_w_mk,
        slat_infrared_hemispherical_transmittance=shade.infrared.t,
        front_side_slat_infrared_hemispherical_emissivity=emissivity,
        back_side_slat_infrared_hemispherical_emissivity=emissivity,
        blind_to_glass_distance=distance_m,
        **fields,
    )


def _add_construction(model: Model, name: str, layers: list[str]) -> str:
    return model.add("Construction", name, None, **dict(zip(LAYER_KEYS, layers, strict=False))).name


def _targets(model: Model, only: str | None) -> list[Opening]:
    exterior = [opening for opening in openings(model) if opening.is_exterior and not opening.is_tubular]
    pattern = (only or "*").lower()

    def matches(name: str) -> bool:
        return name == pattern or fnmatchcase(name, pattern)

    chosen = [x for x in exterior if matches(x.name.lower()) or matches(x.entry.word("construction_name"))]
    if not chosen:
        names = ", ".join(sorted({x.entry.text("construction_name") for x in exterior})[:8])
        problem = f"no exterior window or construction matches --only '{only}' (* is any text). There are: {names}"
        raise InputError(f"{model.path}: {problem if exterior else 'the model has no exterior windows'}.")
    return chosen


def _kept_shade(model: Model, control: Entry) -> str:
    """The material of a control's interior or exterior shade, which can move onto the new glass."""
    if not control.word("shading_type").startswith(("interior", "exterior")):
        return ""
    shaded = model.find(control.text("construction_with_shading_name"), "Construction")
    names = [shaded.text(key) for key in LAYER_KEYS] if shaded else [control.text("shading_device_material_name")]
    return next((name for name in names if model.find(name, *SHADE_KINDS)), "")


def _move_controls(model: Model, names: set[str], layers: list[str], label: str, *, drop_all: bool) -> list[str]:
    notes, constructions = [], {}
    for control in model.all("WindowShadingControl"):
        moved = [x for x in control.groups if str(x.get("fenestration_surface_name")).lower() in names]
        others = [x for x in control.groups if x not in moved]
        if not moved:
            continue
        shade = "" if drop_all else _kept_shade(model, control)
        if others:
            model.update(control, others)
        if not shade:
            notes.append(
                f"The shading control '{control.name}' does not fit the new glazing, and is off for its windows."
            )
            if not others:
                model.remove(control)
            continue
        key = shade, control.word("shading_type").startswith("interior")
        if key not in constructions:
            constructions[key] = _add_construction(
                model, f"{label} shaded", [*layers, shade] if key[1] else [shade, *layers]
            )
        target = model.add(control.kind, f"{control.name} reglazed", None, **control.fields) if others else control
        model.update(target, moved, construction_with_shading_name=constructions[key], shading_device_material_name="")
    return notes


def _add_own_shade(model: Model, glazing: Glazing, chosen: list[Opening], layers: list[str], label: str) -> None:
    (shade,) = glazing.shades
    at, last = glazing.layers.index(shade), len(glazing.layers) - 1
    place = "Exterior" if at == 0 else "Interior" if at == last else "BetweenGlass"
    if (isinstance(shade, Screen) and at != 0) or (0 < at < last and (at != last - 1 or last > 3)):
        raise InputError(
            "EnergyPlus takes a screen only outdoors, and a shade between panes only in the innermost gap of "
            "double or triple glazing. Move the shading layer."
        )
    material = _add_shade(model, shade, glazing.gaps[min(at, last - 1)].thickness_m, f"{label} shade")
    if place == "BetweenGlass":
        whole = glazing.bare().gaps[-1]
        half = _add_gap(model, Gap(whole.thickness_m / 2, whole.gases), f"{label} half gap")
        shaded = [*layers[:-2], half, material.name, half, layers[-1]]
    else:
        shaded = [material.name, *layers] if at == 0 else [*layers, material.name]
    construction = _add_construction(model, f"{label} shaded", shaded)
    for zone in dict.fromkeys(opening.base.text("zone_name") for opening in chosen):
        model.add(
            "WindowShadingControl",
            f"{label} in {zone}"[:90],
            [{"fenestration_surface_name": x.name} for x in chosen if x.base.text("zone_name") == zone],
            zone_name=zone,
            shading_type=place + material.kind.rpartition(":")[2],
            construction_with_shading_name=construction,
            shading_control_type="AlwaysOn",
        )


def reglaze(model: Model, glazing: Glazing, only: str | None) -> tuple[dict[str, Pane], list[str]]:
    """Edits the model. Returns the structure of each new material, by its name in lower case, and notes."""
    if len(glazing.panes) > _MOST_PANES or len(glazing.shades) > 1:
        raise InputError(f"'{glazing.name}': EnergyPlus takes at most {_MOST_PANES} panes and one shading layer.")
    chosen = _targets(model, only)
    label, bare = _safe(glazing.name) or "glazing", glazing.bare()
    known, layers = {}, []
    for i, pane in enumerate(bare.panes):
        if i:
            layers.append(_add_gap(model, bare.gaps[i - 1], f"{label} gap {i}"))
        layers.append(_add_pane(model, pane, f"{label} pane {i + 1}"))
        known[layers[-1].lower()] = pane
    construction = _add_construction(model, label, layers)
    replaced = ", ".join(dict.fromkeys(opening.entry.text("construction_name") for opening in chosen))
    for opening in chosen:
        model.update(opening.entry, construction_name=construction)
    notes = [f"In both runs, {len(chosen)} windows have '{glazing.name}' in place of {replaced}."]
    names = {opening.name.lower() for opening in chosen}
    notes += _move_controls(model, names, layers, label, drop_all=bool(glazing.shades))
    if glazing.shades:
        _add_own_shade(model, glazing, chosen, layers, label)
        notes.append("The glazing's shading layer is always in place; between panes, it is in the middle of the gap.")
    return known, notes
