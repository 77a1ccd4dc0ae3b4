"""The closure check: did EnergyPlus's window get the effect that it should have had?

After a sampled step the FMU repeats it with the light, shade state and outdoor side that EnergyPlus reports, and so
finds the offset that was really needed. The heat that this offset would have brought to the outer face is compared
with what the engine's own air temperature and coefficient did bring. The room is the same in both, so whatever the
FMU gets wrong in a window and its twin alike drops out, as it does from the loads.
"""

from ...thermal.runtime.records import Record
from ...thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K
from ...thermal.runtime.variables import Inputs, Outputs
from .exchange import Handles, value
from .outdoors import Outdoors

_TELLING_SKY_K = 2.0  # a sky nearer than this to the air's temperature does not show its share


class ClosureSums(Record):
    """Sums over the samples, of kelvin at the innermost glass face."""

    error_squared: float
    effect_squared: float
    error_times_effect: float
    # Of the sampled step, and what EnergyPlus used in it.
    is_excused: bool
    air_k: float
    convection_w_m2k: float
    air_view: float


def measure_outdoors(
    engine: int, handles: Handles, closure: ClosureSums, side: Outdoors, sky_k: float, emissivity: float, inputs: Inputs
) -> None:
    """From the heat flows that EnergyPlus reports. `emissivity` is 0 where a shade hides the glass."""
    face_k = value(engine, handles.outer_c) + ZERO_CELSIUS_K
    closure.convection_w_m2k = max(value(engine, handles.outer_convection_w_m2k), 1e-6)
    closure.air_k = face_k + value(engine, handles.outer_convection_w_m2) / closure.convection_w_m2k
    sky_view, open_view = side.sky_view, side.sky_view + side.air_view
    if emissivity and abs(sky_k - closure.air_k) > _TELLING_SKY_K:
        arriving_k4 = value(engine, handles.outer_longwave_w_m2) / (STEFAN_BOLTZMANN * emissivity) + face_k**4
        beyond_air_k4 = arriving_k4 - side.surroundings_k4 - open_view * closure.air_k**4
        sky_view = min(max(beyond_air_k4 / (sky_k**4 - closure.air_k**4), 0.0), open_view)
    closure.air_view = open_view - sky_view
    inputs.sky_share = 1 - closure.air_view
    radiant_k4 = sky_view * sky_k**4 + closure.air_view * side.air_k**4 + side.surroundings_k4
    inputs.outdoor_radiant_temperature = radiant_k4**0.25
    inputs.outdoor_convection_coefficient *= closure.convection_w_m2k / side.shifted_convection_w_m2k


def score(closure: ClosureSums, inputs: Inputs, answer: Outputs) -> None:
    offset_k, face_k = answer.mean_outdoor_temperature_offset, answer.shifted_outer_temperature
    needed_k, film = inputs.outdoor_air_temperature + offset_k, inputs.outdoor_convection_coefficient
    emittance = STEFAN_BOLTZMANN * answer.outdoor_emissivity * closure.air_view
    needed_w_m2 = film * (needed_k - face_k) + emittance * needed_k**4
    given_w_m2 = closure.convection_w_m2k * (closure.air_k - face_k) + emittance * closure.air_k**4
    offset_error_k = (given_w_m2 - needed_w_m2) / (film + 4 * emittance * needed_k**3)
    error_k = answer.inner_temperature_per_offset * offset_error_k
    effect_k = answer.inner_temperature_per_offset * offset_k
    closure.error_squared += error_k**2
    closure.effect_squared += effect_k**2
    closure.error_times_effect += error_k * effect_k
