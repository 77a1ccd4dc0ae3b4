"""Ratings by the full heat balance of ISO 15099, as NFRC 100 and 200 ask."""

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..optics import system
from ..thermal.circuit import build_stack
from ..thermal.gas import gap_record
from ..thermal.runtime import stack
from ..thermal.runtime.balance import Balance, WindowStep, linearise
from ..thermal.runtime.gap import GRAVITY
from ..thermal.runtime.light import LayerLight, Light
from ..thermal.runtime.stack import FIRST_FACE, ROOM, ZERO_CELSIUS_K
from ..thermal.runtime.steady import MOST_ITERATIONS, improve
from ..thermal.runtime.variables import Inputs
from .results import ThermalRating

_AIR = gap_record(Gap(1.0))
_TOLERANCE_K = 1e-4
_ISOTHERMAL_W_MK = 2000.0  # leaves under 0.002 K across a 12 mm pane


@dataclass(frozen=True)
class Conditions:
    """The surroundings radiate at the air temperature. Without an indoor coefficient, it is natural."""

    outdoor_c: float
    indoor_c: float
    outdoor_convection_w_m2k: float
    indoor_convection_w_m2k: float | None = None
    irradiance_w_m2: float = 0.0


NFRC_WINTER = Conditions(-18, 21, 4 + 4 * 5.5)
NFRC_SUMMER = Conditions(32, 24, 4 + 4 * 2.75, irradiance_w_m2=783)


def indoor_convection(surface_k: Array, air_k: Array, mounting: Mounting) -> Array:
    """Natural convection at the inner face: ISO 15099, section 8.3.2.2."""
    film_k = air_k + (surface_k - air_k) / 4
    conductivity, viscosity, specific_heat = (
        line.at_zero + line.per_kelvin * film_k for line in (_AIR.conductivity, _AIR.viscosity, _AIR.specific_heat)
    )
    density, height = _AIR.density_times_k / film_k, mounting.height_m
    rayleigh = density**2 * height**3 * GRAVITY * specific_heat * abs(surface_k - air_k)
    rayleigh /= film_k * viscosity * conductivity
    tilt = np.where(surface_k > air_k, 180 - mounting.tilt_deg, mounting.tilt_deg)
    sine = np.maximum(np.sin(np.radians(tilt)), 1e-9)
    laminar = 0.56 * (rayleigh * sine) ** 0.25
    critical = 2.5e5 * (np.exp(0.72 * tilt) / sine) ** 0.2
    turbulent = 0.13 * (np.cbrt(rayleigh) - np.cbrt(critical)) + 0.56 * (critical * sine) ** 0.25
    nusselt = np.select(
        [tilt < 15, (tilt <= 90) & (rayleigh > critical), tilt <= 179],
        [0.13 * np.cbrt(rayleigh), turbulent, laminar],
        0.58 * rayleigh**0.2,
    )
    return nusselt * conductivity / height


def _isothermal(glazing: Glazing) -> Glazing:
    layers = (
        x.resized(x.thickness_m, x.thickness_m / _ISOTHERMAL_W_MK) if isinstance(x, Pane) else x for x in glazing.layers
    )
    return replace(glazing, layers=tuple(layers))


def _inputs(conditions: Conditions) -> Inputs:
    outdoor_k, indoor_k = conditions.outdoor_c + ZERO_CELSIUS_K, conditions.indoor_c + ZERO_CELSIUS_K
    return Inputs(
        outdoor_air_temperature=outdoor_k,
        outdoor_radiant_temperature=outdoor_k,
        indoor_air_temperature=indoor_k,
        indoor_radiant_temperature=indoor_k,
        outdoor_convection_coefficient=conditions.outdoor_convection_w_m2k,
        indoor_convection_coefficient=conditions.indoor_convection_w_m2k or 0.0,
    )


class _Trial:
    """The glazing by one pane model, in one light and one set of conditions."""

    def __init__(self, case: WindowStep, *, is_half_split: bool) -> None:
        self.case, self.is_half_split = case, is_half_split
        self.is_natural = not case.inputs.indoor_convection_coefficient
        air_k = [case.inputs.outdoor_air_temperature, case.inputs.indoor_air_temperature]
        self.t = air_k + [sum(air_k) / 2] * (case.stack.face_end - FIRST_FACE)

    def inner_flux(self) -> float:
        linearise(self.case, self.t, self.is_half_split)
        return self.case.balance.gain[ROOM]


def _settle(trials: list[_Trial], mounting: Mounting) -> None:
    """Side by side, since their natural convection is quickest to work out together."""
    for iteration in range(MOST_ITERATIONS):
        inner_k, air_k = np.array([(trial.t[-1], trial.t[ROOM]) for trial in trials]).T
        for trial, natural in zip(trials, indoor_convection(inner_k, air_k, mounting).tolist(), strict=True):
            if trial.is_natural:
                trial.case.inputs.indoor_convection_coefficient = natural
        trials = [x for x in trials if not improve(x.case, x.t, x.is_half_split, iteration) <= _TOLERANCE_K]
        if not trials:
            return
    raise InputError("the glazing's heat balance does not converge. Check its gaps and emissivities.")


def u_value(glazing: Glazing, mounting: Mounting, winter: Conditions) -> float:
    dark = Light(layers=[LayerLight() for _ in glazing.layers])
    case = WindowStep(build_stack(glazing), stack.MountingRecord(**vars(mounting)), _inputs(winter), dark, Balance())
    night = _Trial(case, is_half_split=True)
    _settle([night], mounting)
    return night.inner_flux() / (winter.outdoor_c - winter.indoor_c)


def rate_thermally(
    glazing: Glazing, light: system.StackLight, mounting: Mounting, winter: Conditions, summer: Conditions
) -> ThermalRating:
    """q_i is the inner flux in the sun less that without it; U is from the inner flux in a winter's night."""
    real, isothermal = build_stack(glazing), build_stack(_isothermal(glazing))
    mounted, balance = stack.MountingRecord(**vars(mounting)), Balance()

    def trial(layers: stack.Stack, conditions: Conditions, angle: int | None, *, is_half_split: bool = True) -> _Trial:
        absorbed = (x[:2, angle or 0] * (0 if angle is None else conditions.irradiance_w_m2) for x in light.absorbed)
        lit = Light(layers=[LayerLight(absorbed=float(alpha), moment=float(beta)) for alpha, beta in absorbed])
        return _Trial(WindowStep(layers, mounted, _inputs(conditions), lit, balance), is_half_split=is_half_split)

    angles = range(light.transmitted.size)
    exact = [trial(real, summer, angle, is_half_split=False) for angle in angles]
    uniform, ideal = ([trial(layers, summer, angle) for angle in angles] for layers in (real, isothermal))
    dark, ideal_dark, night = trial(real, summer, None), trial(isothermal, summer, None), trial(real, winter, None)
    _settle([*exact, *uniform, *ideal, dark, ideal_dark, night], mounting)
    sunlit = np.array([[x.inner_flux() for x in model] for model in (exact, uniform, ideal)])
    return ThermalRating(
        u_w_m2k=night.inner_flux() / (winter.outdoor_c - winter.indoor_c),
        q_i=(sunlit - [[x.inner_flux()] for x in (dark, dark, ideal_dark)]) / summer.irradiance_w_m2,
        face_c=np.array([[x.t[FIRST_FACE:] for x in model] for model in (exact, uniform, ideal)]) - ZERO_CELSIUS_K,
        irradiance_w_m2=summer.irradiance_w_m2,
    )
