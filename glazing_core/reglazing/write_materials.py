"""Writing panes, gaps and shades into a model as materials that EnergyPlus reads rightly.

The limits are those of its schema, and of its checks in Material.cc and DataHeatBalance.cc.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError, located, require_range
from ..glazing.gaps import GASES, Gap, Gas
from ..glazing.panes import Pane
from ..glazing.shades import Blind, Fabric, Screen, Shade, Sheet
from ..glazing.spectra import VISIBLE_D65, WAVELENGTH_UM, Array
from ..glazing.unit import Glazing
from ..idf.document import Entry, Model, folded
from ..optics.pane import normal_spectrum
from ..windows.constructions import layer_fields, solar_spectrum
from ..windows.read_glass import SPECTRAL_COLUMNS, SPECTRAL_FIXED_ROWS

_MOST_PANE_INFRARED = 0.01  # a long-wave transmittance that is small enough to leave out
_MARGIN = 1e-4  # EnergyPlus wants most shares, and their sums, strictly between 0 and 1
_MOST_PERMEABILITY = 0.8
_MOST_SLAT_THICKNESS_MM = 100
_SHADE_DISTANCE_MM = (1, 1000)
_LEAST_BLIND_DISTANCE_M = 0.01
_FLAT_DEG = 0.1  # slats that lie in one plane have no view factors in EnergyPlus: it drops their light, or stops
_MOST_HEAVY_GAS_MM = 20  # on each side of a shade; beyond it the window solver of 25.2 was seen not to converge


def safe_name(name: str) -> str:
    """A name that cannot end a field or an object, or start a comment."""
    return " ".join(re.sub(r"[,;!\x00-\x1f\x7f]", " ", name).split())[:60]


def _floored(values: Array) -> Any:
    """To six decimals, without lifting a sum above 1."""
    return (np.floor(values * 1e6 + 1e-3) / 1e6).tolist()


def _normal_table(pane: Pane) -> Array:
    """[T, R_front, R_back; wavelength]."""
    spectrum = normal_spectrum(pane)
    return np.array([spectrum.t, spectrum.r_front, spectrum.r_back])


def _spectral_optics(model: Model, pane: Pane, name: str) -> dict[str, Any]:
    table = _floored(np.vstack([WAVELENGTH_UM, _normal_table(pane)]).T)
    rows = [dict(zip(SPECTRAL_COLUMNS, row, strict=True)) for row in table]
    fixed: dict[str, Any] = {f"{key}_{i + 1}": x for i in range(SPECTRAL_FIXED_ROWS) for key, x in rows[i].items()}
    data = model.add("MaterialProperty:GlazingSpectralData", name, rows[SPECTRAL_FIXED_ROWS:], **fixed)
    return {"optical_data_type": "Spectral", "window_glass_spectral_data_set_name": data.name}


def _averaged_optics(model: Model, pane: Pane, outer_panes: tuple[Pane, ...]) -> dict[str, Any]:
    """Averages in the light that the outer panes let through, so that the stack transmits as with spectra."""
    passed = np.prod([normal_spectrum(outer).t for outer in outer_panes], axis=0) + _MARGIN
    fields: dict[str, Any] = {"optical_data_type": "SpectralAverage"}
    for band, weights in (("solar", solar_spectrum(model)), ("visible", VISIBLE_D65)):
        keys = (f"{band}_transmittance", f"front_side_{band}_reflectance", f"back_side_{band}_reflectance")
        values = _floored(np.average(_normal_table(pane), axis=1, weights=weights * passed))
        fields |= {f"{key}_at_normal_incidence": value for key, value in zip(keys, values, strict=True)}
    return fields


def _add_pane(model: Model, pane: Pane, name: str, optics: dict[str, Any]) -> str:
    if pane.infrared_transmittance > _MOST_PANE_INFRARED:
        raise InputError(
            f"'{pane.name}' passes long-wave radiation (its file's IR transmittance is "
            f"{pane.infrared_transmittance:g}), which EnergyPlus's window model cannot represent. Use another pane."
        )
    return model.add(
        "WindowMaterial:Glazing",
        name,
        thickness=round(pane.thickness_m, 9),
        infrared_transmittance_at_normal_incidence=0,
        front_side_infrared_hemispherical_emissivity=min(max(pane.emissivity_front, 1e-3), 0.999),
        back_side_infrared_hemispherical_emissivity=min(max(pane.emissivity_back, 1e-3), 0.999),
        conductivity=round(pane.thickness_m / pane.resistance_m2k_w, 9),
        **optics,
    ).name


def _custom(gas: Gas) -> dict[str, float]:
    """EnergyPlus takes pillars in BSDF constructions only, so a vacuum gap is a custom gas too."""
    lines = {
        "conductivity": gas.conductivity_w_mk,
        "viscosity": gas.viscosity_pa_s,
        "specific_heat": gas.specific_heat_j_kgk,
    }
    fields = {
        f"{key}_coefficient_{letter}": float(f"{value:.9g}")
        for key, line in lines.items()
        for letter, value in zip("abc", line, strict=False)
    }
    return fields | {"molecular_weight": gas.molar_mass_kg_kmol, "specific_heat_ratio": 1.4}


def add_gap(model: Model, gap: Gap, name: str) -> str:
    thickness = round(gap.thickness_m, 9)
    if (gas := gap.gases[0][0]) != GASES.get(gas.name):
        return model.add("WindowMaterial:Gas", name, None, gas_type="Custom", thickness=thickness, **_custom(gas)).name
    if len(gap.gases) == 1:
        return model.add("WindowMaterial:Gas", name, gas_type=gap.gases[0][0].name.title(), thickness=thickness).name
    total = sum(share for _, share in gap.gases)
    fields: dict[str, Any] = {"thickness": thickness, "number_of_gases_in_mixture": len(gap.gases)}
    for i, (gas, share) in enumerate(gap.gases, start=1):
        fields |= {f"gas_{i}_type": gas.name.title(), f"gas_{i}_fraction": share / total}
    return model.add("WindowMaterial:GasMixture", name, **fields).name


def _absorbing(sheet: Sheet) -> Sheet:
    """EnergyPlus refuses a shading material that absorbs nothing, and divides by a screen's reflectance."""
    t = min(sheet.t, 1 - 3 * _MARGIN)
    return Sheet(t, *(round(min(max(r, _MARGIN), 1 - t - _MARGIN), 9) for r in (sheet.r_front, sheet.r_back)))


def _within_slat_limits(blind: Blind) -> tuple[Blind, list[str]]:
    require_range("its thickness_mm", blind.thickness_m * 1e3, 0, _MOST_SLAT_THICKNESS_MM)
    if blind.width_m <= blind.spacing_m:
        return replace(blind, slat_angle_deg=min(max(blind.slat_angle_deg, _FLAT_DEG), 180 - _FLAT_DEG)), []
    touching_deg = math.degrees(math.asin(blind.thickness_m / (blind.thickness_m + blind.spacing_m)))
    least_deg = math.ceil(touching_deg * 100 + _MARGIN) / 100
    angle_deg = min(max(blind.slat_angle_deg, least_deg), 180 - least_deg)
    note = f"Its slats touch before slat_angle_deg = {blind.slat_angle_deg:g}, so they are set to {angle_deg:g}°."
    return replace(blind, slat_angle_deg=angle_deg), [] if angle_deg == blind.slat_angle_deg else [note]


def fitted_shade(shade: Shade) -> tuple[Shade, list[str]]:
    """The layer as EnergyPlus can take it, and notes on what that changes."""
    notes: list[str] = []
    with located(f"for EnergyPlus, the shading layer '{shade.name}'"):
        if isinstance(shade, Blind):
            shade, notes = _within_slat_limits(shade)
        elif isinstance(shade, Screen):
            notes.append(
                "EnergyPlus has its own model of what a screen scatters; with pale wire it differs from the rating."
            )
        else:
            require_range("its permeability", shade.permeability, 0, _MOST_PERMEABILITY)
            if shade.solar.r_back != shade.solar.r_front:
                notes.append(
                    f"EnergyPlus gives a fabric one reflectance, so its reflectance_back ({shade.solar.r_back:g}) is "
                    f"lost: both sides reflect {shade.solar.r_front:g}."
                )
    solar, visible, infrared = map(_absorbing, (shade.solar, shade.visible, shade.infrared))
    return replace(shade, solar=solar, visible=visible, infrared=infrared), notes


def _least_distance_m(blind: Blind) -> float:
    return max(blind.width_m / 2, _LEAST_BLIND_DISTANCE_M)


def glass_distance_m(shade: Shade, gaps: tuple[Gap, ...]) -> float:
    """From a shading layer to the glass. It has one gap beside it, or two between panes."""
    width_m = round(sum(gap.thickness_m for gap in gaps), 9)
    if len(gaps) == 2:  # EnergyPlus then goes by the gas layers, but still checks the distance
        if isinstance(shade, Blind) and width_m < shade.width_m:
            raise InputError(
                f"the blind's slat_width_mm is {shade.width_m * 1e3:g}, but the gas layers beside it have a "
                f"thickness_mm of {width_m * 1e3:g} in all. EnergyPlus needs room for open slats: widen the gaps."
            )
        if width_m * 1e3 / 2 > _MOST_HEAVY_GAS_MM and any(gas.name in ("krypton", "xenon") for gas, _ in gaps[0].gases):
            raise InputError(
                "EnergyPlus fails to solve the flow of krypton or xenon around a shade in so wide a gap. Give the "
                f"gas layers beside it a thickness_mm of at most {_MOST_HEAVY_GAS_MM}, or use air or argon."
            )
        return _least_distance_m(shade) if isinstance(shade, Blind) else _SHADE_DISTANCE_MM[0] / 1e3
    if isinstance(shade, Blind) and width_m < _least_distance_m(shade):
        raise InputError(
            f"the gas layer beside the blind has a thickness_mm of {width_m * 1e3:g}. EnergyPlus needs at least "
            f"{_least_distance_m(shade) * 1e3:g}: half of slat_width_mm, and no less than "
            f"{_LEAST_BLIND_DISTANCE_M * 1e3:g}. Widen the gap."
        )
    require_range("for EnergyPlus, the thickness_mm of the gas beside the shade", width_m * 1e3, *_SHADE_DISTANCE_MM)
    return width_m


def add_shade(model: Model, shade: Shade, distance_m: float, name: str) -> Entry:
    """`shade` comes from `fitted_shade`, and `distance_m` from `glass_distance_m`."""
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
        # These are the wire's own: EnergyPlus allows for the holes itself.
        fields |= {f"diffuse_{band}_reflectance": sheet.r_front for band, sheet in bands.items()}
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


def add_construction(model: Model, name: str, layers: Sequence[str]) -> str:
    return model.add("Construction", name, None, **layer_fields(layers)).name


def add_bare_layers(
    model: Model, glazing: Glazing, label: str, *, is_averaged: bool = False
) -> tuple[list[str], dict[str, Pane]]:
    """Returns the names of the new materials from outdoors in, and each pane by its name in lower case.

    Panes are spectral unless `is_averaged`, which EnergyPlus needs around a shade between panes.
    """
    names, panes = [], {}
    for i, pane in enumerate(glazing.panes):
        if i:
            names.append(add_gap(model, glazing.gaps[i - 1], f"{label} gap {i}"))
        name = f"{label} pane {i + 1}"
        optics = (
            _averaged_optics(model, pane, glazing.panes[:i]) if is_averaged else _spectral_optics(model, pane, name)
        )
        names.append(_add_pane(model, pane, name, optics))
        panes[folded(names[-1])] = pane
    return names, panes
