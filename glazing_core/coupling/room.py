"""The room as a window sees it. What is not known until a step is over is taken from the last one."""

from ..thermal.runtime.records import Record
from ..thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K
from ..thermal.runtime.variables import Inputs, Outputs
from .exchange import Handles, value


class Room(Record):
    surfaces_k: float  # the radiant temperature of its surfaces alone
    gains_w_m2: float  # long-wave from people, lights and equipment that the window absorbs


def read_room(engine: int, handles: Handles, room: Room, answer: Outputs, inputs: Inputs) -> None:
    """The radiant temperature follows from the net long-wave that EnergyPlus reports at the window's own."""
    emittance = STEFAN_BOLTZMANN * answer.indoor_emissivity
    behind_shade_k = answer.mean_radiating_temperature - answer.mean_inner_temperature
    window_k = value(engine, handles.inner_c) + ZERO_CELSIUS_K + behind_shade_k
    surfaces_k4 = max(window_k**4 + value(engine, handles.net_longwave_w_m2) / emittance, 0.1 * window_k**4)
    room.surfaces_k, room.gains_w_m2 = surfaces_k4**0.25, value(engine, handles.gains_longwave_w_m2)
    from_systems_k4 = value(engine, handles.radiant_system_w_m2) / STEFAN_BOLTZMANN
    inputs.indoor_radiant_temperature = (surfaces_k4 + room.gains_w_m2 / emittance + from_systems_k4) ** 0.25
    inputs.indoor_air_temperature = value(engine, handles.room_air_c) + ZERO_CELSIUS_K
    inputs.indoor_convection_coefficient = value(engine, handles.inner_convection_w_m2k)
