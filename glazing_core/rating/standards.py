"""The three standards, and a glazing's rating under one of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError, choose, require_range
from ..glazing import spectra
from ..glazing.data_sheet import Spread
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..notes import Note, applying
from ..optics.pane import structure_response
from ..optics.system import SpectralStack, StackLight
from . import en673, iso15099
from .results import PaneRating, Rating, ShadeRating, SolarGain, ThermalRating

# The reference conditions of ISO 52022-3, which takes over from EN 410 and ISO 9050 where there are shades.
_SHADED_WINTER = iso15099.Conditions(5, 20, 18, 3.6)
_SHADED_SUMMER = replace(_SHADED_WINTER, irradiance_w_m2=300)
_BEYOND_STANDARD = Note(
    "beyond_standard",
    "",
    "The standard does not cover shades, or panes that let long-wave radiation through. So U and g are calculated by "
    "ISO 15099, with 300 W/m² of sun. It is 5 °C outdoors and 20 °C indoors, with convection of 18 and 3.6 W/m²K.",
)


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


def rate_heat(
    glazing: Glazing, light: StackLight, standard: Standard, tilt_deg: float
) -> tuple[ThermalRating, list[Note]]:
    mounting = Mounting(tilt_deg)
    if standard.films is None:
        return iso15099.rate_thermally(glazing, light, mounting, iso15099.NFRC_WINTER, iso15099.NFRC_SUMMER), []
    if glazing.shades or any(pane.infrared_transmittance for pane in glazing.panes):
        return iso15099.rate_thermally(glazing, light, mounting, _SHADED_WINTER, _SHADED_SUMMER), [_BEYOND_STANDARD]
    return en673.rate_thermally(glazing, light, tilt_deg, standard.films), []


def u_value(glazing: Glazing, standard: str) -> float:
    """Of vertical glazing without shades. It is quicker than a whole rating."""
    films = STANDARDS[standard].films
    if films and not any(pane.infrared_transmittance for pane in glazing.panes):
        return en673.u_value(glazing, 90, films)
    return iso15099.u_value(glazing, Mounting(), _SHADED_WINTER if films else iso15099.NFRC_WINTER)


def _with_spread(pane: PaneRating, spread: Spread) -> PaneRating:
    def ends(value: float, shares: tuple[float, float]) -> tuple[float, float]:
        return max(value + shares[0] * pane.alpha, 0.0), min(value + shares[1] * pane.alpha, 1.0)

    return replace(pane, alpha_range=ends(pane.alpha, spread.alpha), beta_range=ends(pane.beta, spread.beta))


def _beta_ranges(pane: Pane, cos_incidence: Array, solar: Array, alpha: Array, beta: Array) -> list[Any]:
    """By angle. Each alternative structure moves β/α as much as it does for the pane alone."""
    if not pane.alternatives:
        return [None] * alpha.size
    absorbed = [
        structure_response(x, cos_incidence).absorbed_front.sum(axis=1) @ solar for x in (pane, *pane.alternatives)
    ]
    ratios = np.array([(own_beta + 0.5e-9) / (own_alpha + 1e-9) for own_alpha, own_beta in absorbed])
    low, high = (
        np.clip(beta + alpha * (x - ratios[0]), 0, alpha).tolist() for x in (ratios.min(axis=0), ratios.max(axis=0))
    )
    return list(zip(low, high, strict=True))


def rate_by_angle(
    glazing: Glazing, angles_deg: Sequence[float], standard: str = "nfrc", tilt_deg: float = 90.0
) -> list[Rating]:
    """A rating for each angle of incidence, all worked out together."""
    standard = choose("standard", standard, STANDARDS)
    if not len(angles_deg):
        raise InputError("give at least one angle of incidence.")
    for angle_deg in angles_deg:
        require_range("the angle of incidence", angle_deg, 0, 90, "°")
    rules, cos_incidence = STANDARDS[standard], np.cos(np.radians(angles_deg))
    stack = SpectralStack(glazing, cos_incidence, with_diffuse=False)
    seen = stack.layers(visible=True)
    light, from_room = stack.beam(rules.solar), stack.beam_from_room(rules.solar)
    visible, visible_from_room = stack.beam(rules.visible, seen), stack.beam_from_room(rules.visible, seen)
    thermal, notes = rate_heat(glazing, light, rules, tilt_deg)
    notes += glazing.notes + applying(
        (glazing.blind, "profile_angle", "The sun's profile angle on the slats is set to the angle of incidence."),
        (glazing.shades, "shade_assumed", "The window is assumed to be 1 m by 1 m, with diffuse light from the room."),
    )

    def by_angle(*values: Array) -> list[list[float]]:
        return np.array(np.broadcast_arrays(cos_incidence, *values)[1:]).T.tolist()

    panes, shades = [], []
    for layer, front, back in zip(glazing.layers, light.absorbed, from_room.absorbed, strict=True):
        if isinstance(layer, Pane):
            figures = zip(by_angle(*front, *back), _beta_ranges(layer, cos_incidence, rules.solar, *front), strict=True)
            panes.append([PaneRating(layer.name, a, b, c, d, spread, layer.basis) for (a, b, c, d), spread in figures])
        else:
            shades.append([ShadeRating(layer.name, alpha) for alpha in front[0].tolist()])
    if glazing.fit:
        panes = [
            [_with_spread(x, spread) for x in pane] for pane, spread in zip(panes, glazing.fit.spreads, strict=True)
        ]
    solar = by_angle(light.transmitted, light.reflected, from_room.reflected)
    seen_totals = by_angle(visible.transmitted, visible.reflected, visible_from_room.reflected)
    ratings = []
    for i, (tau, rho_front, rho_back) in enumerate(solar):
        tau_visible, rho_visible_front, rho_visible_back = seen_totals[i]
        exact, uniform, isothermal = (
            SolarGain(tau + q_i, q_i, tuple(faces))
            for q_i, faces in zip(thermal.q_i[:, i].tolist(), thermal.face_c[:, i].tolist(), strict=True)
        )
        ratings.append(
            Rating(
                name=glazing.name,
                standard=standard,
                angle_deg=float(angles_deg[i]),
                tilt_deg=float(tilt_deg),
                u_w_m2k=float(thermal.u_w_m2k),
                tau=tau,
                rho_front=rho_front,
                rho_back=rho_back,
                tau_visible=tau_visible,
                rho_visible_front=rho_visible_front,
                rho_visible_back=rho_visible_back,
                panes=tuple(pane[i] for pane in panes),
                shades=tuple(shade[i] for shade in shades),
                exact=exact,
                uniform=uniform,
                isothermal=isothermal,
                prescribed=rules.prescribed,
                irradiance_w_m2=thermal.irradiance_w_m2,
                data_sheet=glazing.fit.sheet if glazing.fit else None,
                notes=tuple(notes),
            )
        )
    return ratings


def rate_glazing(glazing: Glazing, standard: str = "nfrc", angle_deg: float = 0.0, tilt_deg: float = 90.0) -> Rating:
    return rate_by_angle(glazing, [angle_deg], standard, tilt_deg)[0]
