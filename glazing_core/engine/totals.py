"""A run's energy from EnergyPlus's meters, and its zones' design loads."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import SimulationError
from ..idf.run_periods import WeatherRun
from .eso import ENVIRONMENT, environment_name

_FUELS = (
    "Electricity", "NaturalGas", "Propane", "FuelOilNo1", "FuelOilNo2", "Diesel", "Gasoline", "Coal", "OtherFuel1",
    "OtherFuel2", "DistrictCooling", "DistrictHeatingWater", "DistrictHeatingSteam", "DistrictHeating", "Steam",
)  # fmt: skip
_END_USES = (
    "Heating", "Cooling", "InteriorLights", "ExteriorLights", "InteriorEquipment", "ExteriorEquipment", "Fans", "Pumps",
    "HeatRejection", "Humidifier", "HeatRecovery", "WaterSystems", "Refrigeration", "Cogeneration",
)  # fmt: skip
_METER = re.compile(rb"(\d+),\d+,(\w+:\w+) \[J\] !RunPeriod")
_SIZING = re.compile(r" Zone Sizing Information, (.*?), (Cooling|Heating)" + r", *([-+.\dE]+)" * 4 + ",")
_J_PER_KWH = 3.6e6


@dataclass(frozen=True)
class Design:
    """The result of EnergyPlus's zone sizing for one load, with zone multipliers.

    Attributes
    ----------
    load_w, flow_m3_s : float
        The design load in W and the air flow in m³/s, as calculated.
    sized_load_w, sized_flow_m3_s : float
        The same with the model's sizing factors and minimum air flows.
    """

    load_w: float
    sized_load_w: float
    flow_m3_s: float
    sized_flow_m3_s: float


def _meters_kwh(path: Path, runs: Sequence[WeatherRun]) -> dict[str, float]:
    """Summed over the run periods. The file has the design days too."""
    names: dict[bytes, str] = {}
    environments: dict[bytes, dict[str, float]] = {}
    joules: dict[str, float] = {}
    with suppress(FileNotFoundError), path.open("rb") as file:  # a model that uses no energy has no meters
        for line in file:
            if line.startswith(b"End of Data Dictionary"):
                break
            if meter := _METER.match(line):
                names[meter[1]] = meter[2].decode()
        for line in file:
            number, _, rest = line.partition(b",")
            if number in names:
                joules[names[number]] = float(rest.partition(b",")[0])
            elif number == ENVIRONMENT:
                joules = environments[environment_name(rest)] = {}
    periods = [environments.get(run.name.encode().upper(), {}) for run in runs]
    if any(len(period) < len(set(names.values())) for period in periods):
        raise SimulationError("EnergyPlus's meters lack a run period; see eplusout.err.")
    return {name: sum(period[name] for period in periods) / _J_PER_KWH for name in names.values()}


def read_energy(folder: Path, runs: Sequence[WeatherRun]) -> tuple[dict[str, float], dict[str, dict[str, float]]]:
    """In kWh: by fuel, and by fuel and end use."""
    kwh = _meters_kwh(folder / "eplusout.mtr", runs)
    fuels = {fuel: kwh[f"{fuel}:Facility"] for fuel in _FUELS if f"{fuel}:Facility" in kwh}
    return fuels, {fuel: {use: kwh[f"{use}:{fuel}"] for use in _END_USES if f"{use}:{fuel}" in kwh} for fuel in fuels}


def read_designs(folder: Path) -> dict[tuple[bytes, str], Design]:
    """By the zone's name as bytes in capitals, and "cooling" or "heating". A load that needs no air is left out."""
    with (folder / "eplusout.eio").open(encoding="utf-8", errors="replace") as lines:
        rows = [row.groups() for row in map(_SIZING.match, lines) if row]
    return {(zone.encode().upper(), load.lower()): Design(*map(float, sizes)) for zone, load, *sizes in rows}
