"""The totals and peaks of a building and of its zones, their sizes, and their comfort."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from ..engine.totals import Design
from ..glazing.spectra import Array
from .read_run import RunOutputs, ZoneClimate

_NO_LOAD_W = 1.0  # a peak below this is rounding


@dataclass(frozen=True)
class Loads:
    """What a building and a zone both have."""

    heating_kwh: float
    cooling_kwh: float
    peak_heating_w: float
    peak_cooling_w: float
    peak_heating_time: str
    peak_cooling_time: str


@dataclass(frozen=True)
class BuildingLoads(Loads):
    """The loads and the energy of the whole building in one run.

    Attributes
    ----------
    heating_kwh, cooling_kwh : float
        The sensible heat that the systems deliver over the run, in kWh, with zone multipliers.
    peak_heating_w, peak_cooling_w : float
        The highest mean of one hour, in W.
    peak_heating_time, peak_cooling_time : str
        The start of that hour in standard time, such as ``"2017-07-21 15:00"``.
    energy_kwh : dict
        The energy on EnergyPlus's meters in kWh, by fuel, such as ``"Electricity"``.
    end_use_kwh : dict of dict
        The same by fuel, and then by end use.
    """

    energy_kwh: dict[str, float] = field(hash=False)
    end_use_kwh: dict[str, dict[str, float]] = field(hash=False)


@dataclass(frozen=True)
class ZoneLoads(Loads):
    """The loads of one zone in one run.

    Attributes
    ----------
    heating_kwh, cooling_kwh : float
        The sensible heat that the systems deliver over the run, in kWh, with zone multipliers.
    peak_heating_w, peak_cooling_w : float
        The highest mean of one hour, in W.
    peak_heating_time, peak_cooling_time : str
        The start of that hour in standard time, such as ``"2017-07-21 15:00"``.
    design_heating, design_cooling : Design or None
        The result of zone sizing. None unless the model sizes the zone for that load.
    """

    design_heating: Design | None
    design_cooling: Design | None


@dataclass(frozen=True)
class Comfort:
    """The change in a zone's temperatures: the co-simulation minus the built-in run.

    Attributes
    ----------
    hours : int
        The number of hours that the means and the largest changes cover.
    is_occupied : bool
        True if those are the hours with people in the zone. A zone that never has people uses all hours.
    mean_radiant_change_k, largest_radiant_change_k : float
        The mean and the largest hourly change in the mean radiant temperature, in K.
    mean_operative_change_k, largest_operative_change_k : float
        The same for the operative temperature.
    p95_operative_change_k : float
        In 95 % of all hours, occupied or not, the operative temperature changes by less than this, in K.
    """

    hours: int
    is_occupied: bool
    mean_radiant_change_k: float
    largest_radiant_change_k: float
    mean_operative_change_k: float
    largest_operative_change_k: float
    p95_operative_change_k: float


@dataclass(frozen=True)
class ZoneResult:
    """One zone in both runs.

    Attributes
    ----------
    name : str
        The zone's name in the model.
    builtin, cosim : ZoneLoads
        Its loads in the built-in run and in the co-simulation. After `run`, `builtin` is None.
    comfort : Comfort or None
        None after `run`, and for a zone without windows.
    """

    name: str
    builtin: ZoneLoads | None
    cosim: ZoneLoads
    comfort: Comfort | None

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if self.builtin or value is not None}


def change_percent(builtin: float, cosim: float) -> float | None:
    return 100 * (cosim / builtin - 1) if builtin > 0 else None


def has_load(loads: Loads) -> bool:
    return max(loads.peak_cooling_w, loads.peak_heating_w) >= _NO_LOAD_W


def time_text(time: Any) -> list[str]:
    return [text.replace("T", " ") for text in np.datetime_as_string(time, unit="m").tolist()]


def largest(changes: Array) -> float:
    """In size, with its sign."""
    return float(changes[abs(changes).argmax()])


def _figures(time: Any, heating_w: Array, cooling_w: Array) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for load, watts in (("heating", heating_w), ("cooling", cooling_w)):
        figures[f"{load}_kwh"], figures[f"peak_{load}_w"] = float(watts.sum()) / 1e3, float(watts.max())
        (figures[f"peak_{load}_time"],) = time_text(time[[watts.argmax()]])
    return figures


def building_loads(run: RunOutputs) -> BuildingLoads:
    figures = _figures(run.time, run.heating_w, run.cooling_w)
    return BuildingLoads(**figures, energy_kwh=run.energy_kwh, end_use_kwh=run.end_use_kwh)


def _zone_loads(run: RunOutputs, zone: int) -> ZoneLoads:
    name = run.zones[zone].encode().upper()
    return ZoneLoads(
        **_figures(run.time, run.zone_heating_w[zone], run.zone_cooling_w[zone]),
        design_heating=run.designs.get((name, "heating")),
        design_cooling=run.designs.get((name, "cooling")),
    )


def _comfort(builtin: ZoneClimate, cosim: ZoneClimate) -> Comfort:
    is_occupied = bool(builtin.is_occupied.any())
    hours = builtin.is_occupied if is_occupied else slice(None)
    every_hour_k = cosim.operative_c - builtin.operative_c
    radiant, operative = (cosim.radiant_c - builtin.radiant_c)[hours], every_hour_k[hours]
    return Comfort(
        hours=radiant.size,
        is_occupied=is_occupied,
        mean_radiant_change_k=float(radiant.mean()),
        largest_radiant_change_k=largest(radiant),
        mean_operative_change_k=float(operative.mean()),
        largest_operative_change_k=largest(operative),
        p95_operative_change_k=float(np.percentile(abs(every_hour_k), 95)),
    )


def zone_results(builtin: RunOutputs | None, cosim: RunOutputs) -> tuple[ZoneResult, ...]:
    return tuple(
        ZoneResult(
            name,
            _zone_loads(builtin, i) if builtin else None,
            _zone_loads(cosim, i),
            _comfort(builtin.climates[name], cosim.climates[name]) if builtin and name in cosim.climates else None,
        )
        for i, name in enumerate(cosim.zones)
    )
