"""The room as a window sees it. What is not known until a step is over is taken from the last one.

EnergyPlus's view factors go by area and direction. So of a room's windows that face one way, only the first is read.
"""

from ...thermal.runtime.records import Record
from ...thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K
from ...thermal.runtime.variables import Outputs
from .exchange import Handles, value


class Room(Record):
    air_k: float
    radiant_k: float
    surfaces_k: float  # the radiant temperature of its surfaces alone
    gains_w_m2: float  # long-wave from people, lights and equipment
    light_w_m2: float


def read_light(engine: int, handles: Handles, room: Room, answer: Outputs, area_m2: float) -> None:
    absorbed_w = value(engine, handles.light_absorbed_w) - value(engine, handles.solar_absorbed_w)
    room.light_w_m2 = absorbed_w / area_m2 / (answer.pane_indoor_absorptance + 1e-6)


def read_room(engine: int, handles: Handles, room: Room, answer: Outputs) -> None:
    """The radiant temperature follows from the net long-wave that EnergyPlus reports at the window's own."""
    behind_shade_k = answer.mean_radiating_temperature - answer.mean_inner_temperature
    window_k4 = (value(engine, handles.inner_c) + ZERO_CELSIUS_K + behind_shade_k) ** 4
    net_k4 = value(engine, handles.net_longwave_w_m2) / (STEFAN_BOLTZMANN * answer.indoor_emissivity)
    surfaces_k4 = max(window_k4 + net_k4, 0.1 * window_k4)
    room.gains_w_m2 = value(engine, handles.gains_longwave_w_m2) / answer.indoor_emissivity
    others_k4 = (room.gains_w_m2 + value(engine, handles.radiant_system_w_m2)) / STEFAN_BOLTZMANN
    room.surfaces_k, room.radiant_k = surfaces_k4**0.25, (surfaces_k4 + others_k4) ** 0.25
    room.air_k = value(engine, handles.room_air_c) + ZERO_CELSIUS_K
