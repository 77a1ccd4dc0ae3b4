"""The sensible heat that a model's systems deliver to each room, as sums of EnergyPlus's output variables.

EnergyPlus's own `EnergyTransfer` meters do not serve: they count plenums and a plant's process loads, miss what a
radiant system gives to surfaces, and are wrong with a heat balance for each space.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import located
from .document import Entry, Model, folded
from .geometry import SURFACE_KINDS, surface_area_m2


class Term(NamedTuple):
    """An hourly output variable, times a weight."""

    key: str
    variable: str
    weight: float = 1.0


class ConditionedZone(NamedTuple):
    """A zone that has equipment. Its terms are in joules, and include its multipliers."""

    name: str
    heating: tuple[Term, ...]
    cooling: tuple[Term, ...]


def zone_multipliers(model: Model) -> dict[str, float]:
    """By zone name in lower case, with those of zone groups."""
    multipliers = {}
    for zone in model.all("Zone"):
        with located(zone):
            multipliers[zone.key] = zone.number("multiplier")
    for group in model.all("ZoneGroup"):
        listed = model.find(group.text("zone_list_name"), "ZoneList")
        for name in map(folded, listed.names("zone_name") if listed else ()):
            with located(group):
                multipliers[name] = multipliers.get(name, 1) * group.number("zone_list_multiplier")
    return multipliers


def _beyond_the_air(key: str, prefix: str, load: str, total: str) -> Iterator[Term]:
    """The zone's air system counts only what a radiator gives to the air within the step. It gives more in all."""
    yield Term(key, f"{prefix} Convective {load} Energy")
    yield Term(key, f"{prefix} Radiant {load} Energy")
    yield Term(key, f"{prefix} {total} {load} Energy", -1)


def _equipment_terms(model: Model, kind: str, name: str, load: str, multiplier: float) -> Iterator[Term]:
    """What a piece of zone equipment delivers besides what the zone's air system counts.

    All but a high-temperature radiant heater report for the whole multiplied zone.
    """
    if kind.startswith("zonehvac:baseboard:radiantconvective:") and load == "Heating":
        yield from _beyond_the_air(name, "Baseboard", load, "Total")
    elif kind == "zonehvac:coolingpanel:radiantconvective:water" and load == "Cooling":
        yield from _beyond_the_air(name, "Cooling Panel", load, "Total System")
    elif kind.startswith("zonehvac:lowtemperatureradiant:") and (load == "Heating" or not kind.endswith("electric")):
        yield Term(name, f"Zone Radiant HVAC {load} Energy")
    elif kind == "zonehvac:ventilatedslab":
        yield Term(name, f"Zone Ventilated Slab Radiant {load} Energy")
    elif (heater := model.find(name, "ZoneHVAC:HighTemperatureRadiant")) and kind == heater.kind.lower():
        with located(heater):
            unfelt = sum(
                heater.number(f"fraction_of_input_{x}") for x in ("converted_to_latent_energy", "that_is_lost")
            )
        if load == "Heating":
            yield Term(name, "Zone Radiant HVAC Heating Energy", multiplier * (1 - unfelt))


def _spaces_behind_splitters(model: Model, zone: str) -> list[str]:
    """Where a splitter shares a zone's equipment among its spaces, only their own variables show what they get."""
    algorithm = model.first("ZoneAirHeatBalanceAlgorithm")
    is_split = zone in model.by("zone_name", "SpaceHVAC:ZoneEquipmentSplitter")
    if is_split and algorithm and algorithm.word("do_space_heat_balance_for_simulation") == "yes":
        return [space.name for space in model.all("Space") if space.word("zone_name") == zone]
    return []


def _terms(connections: Entry, load: str, multiplier: float) -> Iterator[Term]:
    model = connections.model
    spaces = _spaces_behind_splitters(model, connections.word("zone_name"))
    for place in spaces or [connections.text("zone_name")]:
        yield Term(place, f"{'Space' if spaces else 'Zone'} Air System Sensible {load} Energy", multiplier)
    listed = model.find(connections.text("zone_conditioning_equipment_list_name"), "ZoneHVAC:EquipmentList")
    for item in listed.groups if listed else ():
        kind, name = (str(item.get(f"zone_equipment_{x}")) for x in ("object_type", "name"))
        yield from _equipment_terms(model, kind.lower(), name, load, multiplier)


def conditioned_zones(model: Model) -> list[ConditionedZone]:
    """A plenum has no equipment connections, and so is no room."""
    multipliers = zone_multipliers(model)
    found = []
    for connections in model.all("ZoneHVAC:EquipmentConnections"):
        zone = model.find(connections.text("zone_name"), "Zone")
        if zone:
            heating, cooling = (_terms(connections, x, multipliers[zone.key]) for x in ("Heating", "Cooling"))
            found.append(ConditionedZone(zone.name, tuple(heating), tuple(cooling)))
    return found


def floor_area_m2(model: Model) -> float:
    """Of the rooms, or of all zones if none has equipment, with multipliers."""
    multipliers = zone_multipliers(model)
    counted = {folded(room.name) for room in conditioned_zones(model)} or multipliers.keys()
    floors = (x for x in model.all(*SURFACE_KINDS) if x.kind.startswith("Floor") or x.word("surface_type") == "floor")
    return sum(surface_area_m2(x) * multipliers[zone] for x in floors if (zone := x.word("zone_name")) in counted)


def radiant_kinds(kinds: Iterable[str]) -> list[str]:
    """Those of these object types that give radiant heat to the surfaces that they name."""
    return [kind for kind in kinds if kind.lower().startswith("zonehvac:") and "radiant" in kind.lower()]
