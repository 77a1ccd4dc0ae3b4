"""One run's loads and window temperatures, hour by hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..engine.eso import read_series
from ..glazing.spectra import Array
from ..model.edits import INNER_FACE
from ..model.periods import WeatherRun
from ..model.rooms import Room, Term

_HOUR_S = 3600


@dataclass(frozen=True)
class Hourly:
    """Means over each hour of the weather runs. `time` is the hour's start, in local standard time."""

    time: Any
    room_heating_w: Array  # [room, hour]
    room_cooling_w: Array
    inner_face_c: Array  # [window, hour]

    @property
    def heating_w(self) -> Array:
        return self.room_heating_w.sum(axis=0)

    @property
    def cooling_w(self) -> Array:
        return self.room_cooling_w.sum(axis=0)


def read_hourly(folder: Path, windows: Sequence[str], rooms: Sequence[Room], runs: Sequence[WeatherRun]) -> Hourly:
    faces = [(name, INNER_FACE) for name in windows]
    loads = [(term.key, term.variable) for room in rooms for term in (*room.heating, *room.cooling)]
    time, values = read_series(folder / "eplusout.eso", faces + loads, runs)

    def watts(sums: list[tuple[Term, ...]]) -> Array:
        joules = [sum(term.weight * values[term.key, term.variable] for term in terms) for terms in sums]
        return np.array(joules).reshape(len(sums), time.size) / _HOUR_S

    heating, cooling = watts([room.heating for room in rooms]), watts([room.cooling for room in rooms])
    # A radiator's correction can outweigh what the air was given; the rest then counts for the other load.
    heating, cooling = np.maximum(heating, 0) - np.minimum(cooling, 0), np.maximum(cooling, 0) - np.minimum(heating, 0)
    return Hourly(time, heating, cooling, np.array([values[face] for face in faces]))
