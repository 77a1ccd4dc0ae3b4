"""What is asked of each run, and what is then read from its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..engine.eso import HourlyOutputs, Output, read_series
from ..engine.totals import Design, read_designs, read_energy
from ..glazing.spectra import Array
from ..idf.document import folded
from ..idf.zone_equipment import Term
from ..notes import Note
from ..prepare.run_inputs import RunInputs
from ..prepare.window_ratings import ABSORBED, WindowRating
from .fluxes import INNER_FACE, Fluxes, FluxReader, read_true_outputs

_HOUR_S = 3600
_RADIANT, _OPERATIVE, _PEOPLE = (
    f"Zone {x}" for x in ("Mean Radiant Temperature", "Operative Temperature", "People Occupant Count")
)
_OF_SHADE = "While the interior shade is drawn, the window's inner face is that of the shade, and not of the glass."
_OF_GLASS = " For the glass, see hottest_cosim_c in windows.csv."


class ZoneClimate(NamedTuple):
    """Of a glazed zone."""

    radiant_c: Array  # in a comparison
    operative_c: Array
    is_occupied: Array


@dataclass(frozen=True)
class RunOutputs:
    """One run, as means over each hour of its run periods. `time` is the hour's start, in local standard time."""

    time: Any
    zones: tuple[str, ...]  # those that have equipment or windows
    zone_heating_w: Array  # [zone, hour]
    zone_cooling_w: Array
    inner_face_c: Array  # [window, hour]
    behind_shade_c: Mapping[str, Array]  # the hottest glass of each window that has the FMU and an interior shade
    hottest_c: Mapping[str, Array]  # the same of all that have the FMU, if it was recorded
    climates: Mapping[str, ZoneClimate]
    absorbed_w: Mapping[str, Array]  # by each served window, in a comparison
    fluxes: Fluxes | None
    energy_kwh: dict[str, float]
    end_use_kwh: dict[str, dict[str, float]]
    designs: Mapping[tuple[bytes, str], Design]

    @property
    def heating_w(self) -> Array:
        return self.zone_heating_w.sum(axis=0)

    @property
    def cooling_w(self) -> Array:
        return self.zone_cooling_w.sum(axis=0)


def _watts(series: HourlyOutputs, sums: Sequence[Sequence[Term]]) -> Array:
    return np.array([series.total(terms) for terms in sums]).reshape(len(sums), series.time.size) / _HOUR_S


class RunReader:
    """`served` is the glass whose absorbed light is wanted."""

    def __init__(self, inputs: RunInputs, served: Sequence[WindowRating], *, is_compared: bool) -> None:
        prepared = inputs.prepared
        self._runs, self._served = inputs.runs, [window.name for window in served]
        self._rooms = {room.name: room for room in inputs.conditioned_zones}
        self._windows = [opening.name for opening in prepared.windows.openings]
        glazed = {opening.zone for opening in prepared.windows.openings}
        self._zones = tuple(x.name for x in prepared.model.all("Zone") if x.name in self._rooms or x.key in glazed)
        self._glazed = [zone for zone in self._zones if folded(zone) in glazed]
        self._people = [(zone, _PEOPLE) for zone in self._glazed if is_compared and prepared.model.first("People")]
        self._of_zones = (_RADIANT, _OPERATIVE) if is_compared else (_OPERATIVE,)
        self._fluxes = FluxReader(prepared.found, inputs.pane_model) if prepared.options.fluxes else None
        shaded = [x.name for x in prepared.windows.openings if prepared.windows.has_interior_shade(x)]
        self._on_fmu = [opening.name for opening in prepared.found.shifted]
        self._behind_shade = [name for name in shaded if name in self._on_fmu]
        self.needs_true_outputs = bool(self._on_fmu and (self._fluxes or self._behind_shade or prepared.options.scheme))
        self.notes = [
            Note("shade_temperature", x, _OF_SHADE + (_OF_GLASS if x in self._on_fmu else "")) for x in shaded
        ]
        self.notes += self._fluxes.notes if self._fluxes else []

    def _needed(self, run: str) -> list[Output]:
        outputs = [(name, INNER_FACE) for name in self._windows]
        outputs += [(x.key, x.variable) for room in self._rooms.values() for x in (*room.heating, *room.cooling)]
        outputs += [(zone, variable) for zone in self._glazed for variable in self._of_zones]
        outputs += [(name, ABSORBED) for name in self._served if run == "cosim"]
        return outputs + (self._fluxes.outputs(run) if self._fluxes else [])

    def outputs(self, run: str) -> list[Output]:
        """The hourly variables of the "builtin" or the "cosim" run. The second has all those of the first."""
        return self._needed(run) + self._people

    def _climate(self, series: HourlyOutputs, zone: str) -> ZoneClimate:
        people = series.values.get((zone, _PEOPLE), np.zeros(series.time.size))
        return ZoneClimate(
            series.values.get((zone, _RADIANT), np.zeros(0)), series.values[zone, _OPERATIVE], people > 0
        )

    def read(self, run: str, folder: Path) -> RunOutputs:
        series = read_series(folder / "eplusout.eso", self._needed(run), self._runs, optional=self._people)
        rooms = [self._rooms.get(zone) for zone in self._zones]
        heating, cooling = (_watts(series, [getattr(x, load, ()) for x in rooms]) for load in ("heating", "cooling"))
        energy_kwh, end_use_kwh = read_energy(folder, self._runs)
        recorded, hottest_c = None, {}
        if run == "cosim" and self.needs_true_outputs:
            recorded = read_true_outputs(folder, len(self._on_fmu), series.time.size)
            hottest_c = dict(zip(self._on_fmu, recorded["hottest_c"], strict=True))
        return RunOutputs(
            time=series.time,
            zones=self._zones,
            # A radiator's correction can outweigh what the air was given; the rest then counts for the other load.
            zone_heating_w=np.maximum(heating, 0) - np.minimum(cooling, 0),
            zone_cooling_w=np.maximum(cooling, 0) - np.minimum(heating, 0),
            inner_face_c=np.array([series.values[name, INNER_FACE] for name in self._windows]),
            behind_shade_c={name: hottest_c[name] for name in self._behind_shade if hottest_c},
            hottest_c=hottest_c,
            climates={zone: self._climate(series, zone) for zone in self._glazed},
            absorbed_w={name: series.values[name, ABSORBED] for name in self._served if run == "cosim"},
            fluxes=self._fluxes.read(run, series, recorded) if self._fluxes else None,
            energy_kwh=energy_kwh,
            end_use_kwh=end_use_kwh,
            designs=read_designs(folder),
        )
