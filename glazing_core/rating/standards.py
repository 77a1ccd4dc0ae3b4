"""The three standards, and a glazing's rating under one of them."""

from dataclasses import dataclass, replace

import numpy as np

from ..errors import choose, require_range
from ..glazing import spectra
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..optics.system import Light, SpectralStack
from . import en673, iso15099
from .results import PaneRating, Rating, ShadeRating, SolarGain, ThermalRating

# The reference conditions of ISO 52022-3, which takes over from EN 410 and ISO 9050 where there are shades.
_SHADED_WINTER = iso15099.Conditions(5, 20, 18, 3.6)
_SHADED_SUMMER = replace(_SHADED_WINTER, irradiance_w_m2=300)


@dataclass(frozen=True)
class Standard:
    solar: Array
    visible: Array
    prescribed: str
    films: en673.Films | None = None  # None: the full heat balance


STANDARDS = {
    "nfrc": Standard(spectra.SOLAR_E891, spectra.VISIBLE_D65, "uniform"),
    "iso9050": Standard(spectra.SOLAR_ISO9845, spectra.VISIBLE_ISO9050, "isothermal", en673.Films(23, 4.4)),
    "en410": Standard(spectra.SOLAR_EN410, spectra.VISIBLE_ISO9050, "isothermal", en673.Films(25, 4.1)),
}


def _thermal(glazing: Glazing, light: Light, standard: Standard, tilt_deg: float) -> tuple[ThermalRating, list[str]]:
    mounting = Mounting(tilt_deg)
    if standard.films is None:
        return iso15099.rate_thermally(glazing, light, mounting, iso15099.NFRC_WINTER, iso15099.NFRC_SUMMER), []
    if glazing.shades or any(pane.infrared_transmittance for pane in glazing.panes):
        note = (
            "The standard covers neither shades nor panes that pass long-wave radiation, so U and g are by "
            "ISO 15099 at 5 °C and 20 °C, 300 W/m², and convection of 18 and 3.6 W/m²K."
        )
        return iso15099.rate_thermally(glazing, light, mounting, _SHADED_WINTER, _SHADED_SUMMER), [note]
    return en673.rate_thermally(glazing, light, tilt_deg, standard.films), []


def _beta_range(pane: Pane, stack: SpectralStack, solar: Array, alpha: float, beta: float) -> tuple[float, float] | None:
    """Each alternative structure moves β/α as much as it does for the pane alone."""
    if not pane.alternatives:
        return None
    ratios = []
    for structure in (pane, *pane.alternatives):
        alone = SpectralStack(Glazing("", (replace(structure, stated=None),)), stack.cos_incidence, with_diffuse=False)
        own_alpha, own_beta = alone.beam(solar).absorbed[0][:2, 0]
        ratios.append(own_beta / own_alpha if own_alpha > 1e-9 else 0.5)
    low, high = (float(np.clip(beta + alpha * (ratio - ratios[0]), 0, alpha)) for ratio in (min(ratios), max(ratios)))
    return low, high


def rate_glazing(glazing: Glazing, standard: str = "nfrc", angle_deg: float = 0.0, tilt_deg: float = 90.0) -> Rating:
    standard = choose("standard", standard, STANDARDS)
    require_range("the angle of incidence", angle_deg, 0, 90, "°")
    rules = STANDARDS[standard]
    stack = SpectralStack(glazing, np.cos(np.radians([angle_deg])), with_diffuse=False)
    light, from_room = stack.beam(rules.solar), stack.beam_from_room(rules.solar)
    seen_layers = stack.layers(visible=True)
    visible, visible_from_room = stack.beam(rules.visible, seen_layers), stack.beam_from_room(rules.visible, seen_layers)
    thermal, assumptions = _thermal(glazing, light, rules, tilt_deg)

    panes, shades = [], []
    for layer, front, back in zip(glazing.layers, light.absorbed, from_room.absorbed, strict=True):
        (alpha, beta), (alpha_back, beta_back) = front[:2, 0].tolist(), back[:2, 0].tolist()
        if isinstance(layer, Pane):
            spread = _beta_range(layer, stack, rules.solar, alpha, beta)
            panes.append(PaneRating(layer.name, alpha, beta, alpha_back, beta_back, spread, layer.basis))
            if spread:
                assumptions.append(f"{layer.name}: β from its {layer.basis}")
        else:
            shades.append(ShadeRating(layer.name, alpha))
    if glazing.blind:
        assumptions.append("The sun is in the plane across the slats, so the profile angle is the angle of incidence.")
    if glazing.shades:
        assumptions.append("Light from the room is taken as diffuse, and the window as 1 m by 1 m.")
    tau = light.transmitted.item()
    exact, uniform, isothermal = (
        SolarGain(tau + q_i, q_i, tuple(faces))
        for q_i, faces in zip(thermal.q_i.tolist(), thermal.face_c.tolist(), strict=True)
    )
    return Rating(
        name=glazing.name,
        standard=standard,
        angle_deg=float(angle_deg),
        tilt_deg=float(tilt_deg),
        u_w_m2k=float(thermal.u_w_m2k),
        tau=tau,
        rho_front=light.reflected.item(),
        rho_back=from_room.reflected.item(),
        tau_visible=visible.transmitted.item(),
        rho_visible_front=visible.reflected.item(),
        rho_visible_back=visible_from_room.reflected.item(),
        panes=tuple(panes),
        shades=tuple(shades),
        exact=exact,
        uniform=uniform,
        isothermal=isothermal,
        prescribed=rules.prescribed,
        irradiance_w_m2=thermal.irradiance_w_m2,
        assumptions=(*glazing.notes, *assumptions),
    )
