"""Ratings by the full heat balance of ISO 15099, as NFRC 100 and 200 ask."""

from dataclasses import dataclass, replace

import numpy as np

from ..glazing.gaps import AIR
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..optics.system import Light
from ..thermal.assembly import node_sources
from ..thermal.circuit import Layout, build_circuit, conduction_and_capacity, stack_circuits
from ..thermal.gas import NusseltTable, mixture_properties
from ..thermal.runtime.network import Network
from ..thermal.runtime.tables import INDOORS, OUTDOORS
from .results import ThermalRating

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
    cold, hot = (np.array(mixture_properties(AIR, temperature))[:3, None] for temperature in (260.0, 315.0))
    conductivity, viscosity, specific_heat = cold + (hot - cold) * (film_k - 260) / 55
    density, height = mixture_properties(AIR, 260.0).density * 260 / film_k, mounting.height_m
    rayleigh = density**2 * height**3 * 9.807 * specific_heat * abs(surface_k - air_k)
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


def rate_thermally(
    glazing: Glazing, light: Light, mounting: Mounting, winter: Conditions, summer: Conditions
) -> ThermalRating:
    """Every case is a window of one network: each model at each angle, then the three without sun."""
    layout, table = Layout.fitting([glazing]), NusseltTable()
    sunlit = node_sources(glazing, layout, light)[[0, 1, 1], :, : layout.nodes] * summer.irradiance_w_m2
    angles = sunlit.shape[1]
    is_isothermal = np.repeat([0, 1, 0, 1, 0], [2 * angles, angles, 1, 1, 1])
    real = build_circuit(glazing, mounting, layout, table)
    ideal = replace(real, conduction=conduction_and_capacity(_isothermal(glazing), layout)[0])
    circuit = stack_circuits([real, ideal]).map(lambda values: values[is_isothermal])
    cases = [summer] * (3 * angles + 2) + [winter]
    sources = np.concatenate([*sunlit, np.zeros((3, layout.nodes))])

    air = np.array([[case.outdoor_c, case.indoor_c] for case in cases]) + 273.15
    sources += (air[:, None] ** 4 @ circuit.longwave)[:, 0]
    films = np.array([[case.outdoor_convection_w_m2k, case.indoor_convection_w_m2k or 2.5] for case in cases])
    is_natural = [case.indoor_convection_w_m2k is None for case in cases]
    network = Network(circuit, table.array(), layout.faces, air_share=np.zeros(len(cases)))
    temperatures: Array = np.empty((1, len(cases), layout.nodes))
    temperatures[0] = air.mean(axis=1, keepdims=True)
    temperatures[0, :, OUTDOORS:] = air

    def update_films(temperatures: Array) -> None:
        inner_k = (circuit.surfaces[:, 1] * temperatures[0]).sum(axis=1)
        films[:, 1] = np.where(is_natural, indoor_convection(inner_k, air[:, 1], mounting), films[:, 1])
        network.set_films(films)

    temperatures = network.settle(temperatures, sources, 1e-4, before_each=update_films)
    gain = network.linearise(temperatures, sources)[0][0, :, INDOORS]
    faces = np.ravel(layout.nodes_of(glazing))
    return ThermalRating(
        u_w_m2k=gain[-1] / (winter.outdoor_c - winter.indoor_c),
        q_i=(gain[:-3].reshape(3, angles) - gain[[-3, -3, -2], None]) / summer.irradiance_w_m2,
        face_c=temperatures[0, :-3][:, faces].reshape(3, angles, -1) - 273.15,
        irradiance_w_m2=summer.irradiance_w_m2,
    )
