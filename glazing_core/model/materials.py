"""Writing panes, gaps and shades into a model as materials."""

import re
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
from .constructions import LAYER_KEYS
from .document import Entry, Model
from .glass import SPECTRAL_COLUMNS, SPECTRAL_FIXED_ROWS


def safe_name(name: str) -> str:
    """A name that cannot end a field or an object, or start a comment."""
    return " ".join(re.sub(r"[,;!\x00-\x1f\x7f]", " ", name).split())[:60]


def add_pane(model: Model, pane: Pane, name: str) -> str:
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


def add_gap(model: Model, gap: Gap, name: str) -> str:
    if len(gap.gases) == 1:
        return model.add(
            "WindowMaterial:Gas", name, gas_type=gap.gases[0][0].name.title(), thickness=gap.thickness_m
        ).name
    total = sum(share for _, share in gap.gases)
    fields: dict[str, Any] = {"thickness": gap.thickness_m, "number_of_gases_in_mixture": len(gap.gases)}
    for i, (gas, share) in enumerate(gap.gases, start=1):
        fields |= {f"gas_{i}_type": gas.name.title(), f"gas_{i}_fraction": share / total}
    return model.add("WindowMaterial:GasMixture", name, **fields).name


def add_shade(model: Model, shade: Shade, distance_m: float, name: str) -> Entry:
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


def add_construction(model: Model, name: str, layers: list[str]) -> str:
    return model.add("Construction", name, None, **dict(zip(LAYER_KEYS, layers, strict=False))).name


def add_bare_layers(model: Model, glazing: Glazing, label: str) -> tuple[list[str], dict[str, Pane]]:
    """Returns the names of the new materials from outdoors in, and each pane by its name in lower case."""
    names, panes = [], {}
    for i, pane in enumerate(glazing.panes):
        if i:
            names.append(add_gap(model, glazing.gaps[i - 1], f"{label} gap {i}"))
        names.append(add_pane(model, pane, f"{label} pane {i + 1}"))
        panes[names[-1].lower()] = pane
    return names, panes
