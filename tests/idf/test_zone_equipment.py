"""Loads against each kind of equipment's own output, in rooms with multipliers."""

import re

import pytest

from glazing_core import compare, run
from glazing_core.coupling.model_edits import request_hourly
from glazing_core.engine.installation import bundled_folder
from glazing_core.prepare.options import Options
from glazing_core.prepare.run_inputs import run_inputs
from glazing_core.results.read_run import RunReader
from validation.build import saved
from validation.oracle import ROOM, SIZING, plain_energyplus, read_eso
from validation.public_data import EXAMPLES

COMMON, ONE_ROOM = ROOM.split("Zone, Room;")
SHELL = ONE_ROOM.partition("ZoneHVAC:IdealLoadsAirSystem")[0]
OWN_NAMES = r"\b(Room|(?:South|East|North|West) wall|South window|Roof(?=, Roof)|Floor(?=, Floor))\b"
WITH_PIPES = """
Material, Screed, MediumRough, 0.04, 1.4, 2000, 900;
Construction, Piped slab, Mineral wool, Screed, Screed;
ConstructionProperty:InternalHeatSource, Pipes, Piped slab, 2, 2, 1, 0.15;
"""
SETPOINTS = "".join(f"Schedule:Constant, {c} C, , {c};" for c in (12, 14, 18, 20, 22, 24, 26, 35, 40, 60, 100))
WATER = {"hot": ("Water", 60), "cold": ("Water", 14), "steam": ("Steam", 100)}
RADIATOR = [("Baseboard Convective Heating Energy", 1), ("Baseboard Radiant Heating Energy", 1)]
RADIANT = [("Zone Radiant HVAC Heating Energy", 1), ("Zone Radiant HVAC Cooling Energy", -1)]
IDEAL = [
    ("Zone Ideal Loads Zone Sensible Heating Energy", 1),
    ("Zone Ideal Loads Zone Sensible Cooling Energy", -1),
]
MULTIPLIER = 2 * 3  # the zone's, and its group's
FAN = "Fan:ConstantVolume, @ fan, Always, 0.6, 75, 0.6, 0.9, 1, {}, {};"
COIL = "Coil:Heating:Electric, @ coil, Always, 1, 20000, {}, {};"

# The kind of ZoneHVAC object, its fields after the name with any other objects, the water that it needs, and its own
# outputs as weights of the net heating. @ stands for the room's name.
EQUIPMENT = {
    "ideal": ("IdealLoadsAirSystem", ", @ supply;", None, IDEAL),
    "convector": (
        "Baseboard:Convective:Electric",
        "Always, HeatingDesignCapacity, 30000, , , 1;",
        None,
        [("Baseboard Electricity Energy", 1)],
    ),
    "water-convector": (
        "Baseboard:Convective:Water",
        "Always, @ in, @ out, HeatingDesignCapacity, 30000, , , 900, 0.001;",
        "hot",
        [("Baseboard Total Heating Energy", 1)],
    ),
    "radiator": (
        "Baseboard:RadiantConvective:Electric",
        "Always, HeatingDesignCapacity, 20000, , , 1, 0.4, 0.1, @ Floor, 0.5, @ Roof, 0.4;",
        None,
        [("Baseboard Electricity Energy", 1)],
    ),
    "water-radiator": (
        "Baseboard:RadiantConvective:Water",
        """@ design, Always, @ in, @ out, 60, 0.5, 15000, 0.001, @ Floor, 0.5, @ Roof, 0.4;
        ZoneHVAC:Baseboard:RadiantConvective:Water:Design, @ design, HeatingDesignCapacity, , , 0.001, 0.3, 0.1;""",
        "hot",
        RADIATOR,
    ),
    "steam-radiator": (
        "Baseboard:RadiantConvective:Steam",
        """@ design, Always, @ in, @ out, 15000, 5, 0.005, @ Floor, 0.5, @ Roof, 0.4;
        ZoneHVAC:Baseboard:RadiantConvective:Steam:Design, @ design, HeatingDesignCapacity, , , 0.001, 0.3, 0.1;""",
        "steam",
        RADIATOR,
    ),
    "panel": (
        "CoolingPanel:RadiantConvective:Water",
        """Always, @ in, @ out, 14, 26, 0.5, CoolingDesignCapacity, 6000, , , 0.0005, MeanAirTemperature, 2, 24 C,
        Off, 1, 0.5, 0.1, @ Floor, 0.5, @ Roof, 0.4;""",
        "cold",
        [("Cooling Panel Total Cooling Energy", -1)],
    ),
    "gas-heater": (  # it reports for one room, and 15 % of its heat is latent or lost
        "HighTemperatureRadiant",
        """Always, @, HeatingDesignCapacity, 6000, , , NaturalGas, 0.8, 0.7, 0.05, 0.1, MeanAirTemperature, 2, 20 C,
        0.1, @ Floor, 0.9;""",
        None,
        [("Zone Radiant HVAC NaturalGas Energy", 0.8 * 0.85 * MULTIPLIER)],
    ),
    "pumped-floor": (  # EnergyPlus finds its motor only if no other radiant floor comes first
        "LowTemperatureRadiant:ConstantFlow",
        """@ design, Always, @, @ Floor, 200, 0.0006, , 20000, 30, @ in, @ out, 40 C, 35 C, 22 C, 18 C;
        ZoneHVAC:LowTemperatureRadiant:ConstantFlow:Design, @ design, , , , , MeanAirTemperature, 0.8, 0.9, 0, Off;""",
        "hot",
        RADIANT,
    ),
    "electric-floor": (
        "LowTemperatureRadiant:Electric",
        "Always, @, @ Floor, HeatingDesignCapacity, 5000, , , MeanAirTemperature, HalfFlowPower, 2, 20 C;",
        None,
        [("Zone Radiant HVAC Electricity Energy", 1)],
    ),
    "water-floor": (
        "LowTemperatureRadiant:VariableFlow",
        """@ design, Always, @, @ Floor, 200, 0, , , , 5000, 0.001, @ in, @ out;
        ZoneHVAC:LowTemperatureRadiant:VariableFlow:Design, @ design, , , , , , , HeatingDesignCapacity, , , , ,
        CoolingDesignCapacity, , , 2, 24 C, Off;""",
        "cold",
        RADIANT,
    ),
    "air-slab": (
        "VentilatedSlab",
        """Always, @, @ Floor, 0.6, VariablePercent, 0, Always, 0, Always, SlabOnly, 0.05, 5, 30, MeanAirTemperature,
        40 C, 35 C, 22 C, 18 C, 18 C, 12 C, 26 C, 24 C, @ back, @ slab in, , @ outdoors, @ relief, @ mixed, @ blown,
        @ fan, Heating, Coil:Heating:Electric, @ coil; OutdoorAir:Node, @ outdoors;"""
        + FAN.format("@ mixed", "@ blown")
        + COIL.format("@ blown", "@ slab in"),
        None,
        [("Zone Ventilated Slab Radiant Heating Energy", 1), ("Zone Ventilated Slab Radiant Cooling Energy", -1)],
    ),
    "unit-heater": (
        "UnitHeater",
        "Always, @ exhaust, @ supply, Fan:ConstantVolume, @ fan, 0.6, Coil:Heating:Electric, @ coil, , No;"
        + FAN.format("@ exhaust", "@ blown")
        + COIL.format("@ blown", "@ supply"),
        None,
        [("Heating Coil Electricity Energy", 1), ("Fan Electricity Energy", 1)],
    ),
}


def plant(name, kind, part, water):
    """A loop that gives one part, between the nodes `name in` and `name out`, its water or steam."""
    fluid, celsius = WATER[water]
    scheme, loads = "PlantEquipmentOperation:Uncontrolled", ""
    if fluid == "Steam":
        scheme, loads = "PlantEquipmentOperation:HeatingLoad", "0, 1e9, "
        pump, source = "Pump:VariableSpeed:Condensate", "Boiler:Steam"
        parts = f"{pump}, @ pump, @ s1, @ s2, 0.1, 1000, 10, 0.9, 0, 0, 1, 0, 0;"
        parts += f"{source}, @ source, NaturalGas, 160000, 0.8, 115, 90000, 0.00001, 1, 0.2, 0.8, 0.1, 0.1, @ s2, @ s3;"
    else:
        pump, source = "Pump:VariableSpeed", "PlantComponent:TemperatureSource"
        parts = f"{pump}, @ pump, @ s1, @ s2, 0.002, 1000, 10, 0.9, 0, 0, 1, 0, 0, 0, Intermittent;"
        parts += f"{source}, @ source, @ s2, @ s3, 0.002, Constant, {celsius};"
    return f"""{parts}
    Branch, @ made, , {pump}, @ pump, @ s1, @ s2, {source}, @ source, @ s2, @ s3; BranchList, @ making, @ made;
    Branch, @ used, , {kind}, {part}, @ in, @ out; BranchList, @ using, @ used;
    PlantEquipmentList, @ sources, {source}, @ source; {scheme}, @ on, {loads}@ sources;
    PlantEquipmentOperationSchemes, @ schemes, {scheme}, @ on, Always;
    SetpointManager:Scheduled, @ set, Temperature, {celsius} C, @ s3;
    PlantLoop, @ loop, {fluid}, , @ schemes, @ s3, 120, 1, 0.1, 0, 0.05, @ s1, @ s3, @ making, , @ in, @ out, @ using;
    """.replace("@", name)


def shell(name, multiplier=1):
    def own(found):
        return name if found[0] == "Room" else f"{name} {found[0]}"

    return f"Zone, {name}, 0, 0, 0, 0, 1, {multiplier};" + re.sub(OWN_NAMES, own, SHELL)


def equipped_room(name):
    kind, fields, water, _ = EQUIPMENT[name]
    kind, text = f"ZoneHVAC:{kind}", shell(name, multiplier=2)
    if "LowTemperature" in kind or "Slab" in kind:
        text = text.replace("Floor, Slab,", "Floor, Piped slab,")
    nodes = ", ".join(node if node in fields else "" for node in ("@ supply", "@ exhaust"))
    text += f"""{kind}, @ unit, {fields}
    ZoneHVAC:EquipmentList, @ list, SequentialLoad, {kind}, @ unit, 1, 1;
    ZoneHVAC:EquipmentConnections, @, @ list, {nodes}, @ air, @ return;""".replace("@", name)
    return text + (plant(name, kind, f"{name} unit", water) if water else "")


def with_periods(text, periods):
    return re.sub("RunPeriod,.*;", periods, text)


@pytest.fixture(scope="module")
def every_kind(tmp_path_factory):
    """The net heating of each room in W, as read by us and from the equipment, for a winter and a summer day."""
    folder = tmp_path_factory.mktemp("loads") / "run"
    text = with_periods(COMMON, "RunPeriod, Winter, 1, 10, , 1, 10; RunPeriod, Summer, 7, 10, , 7, 10;")
    text = text.replace("FullExterior", "MinimalShadowing") + WITH_PIPES + SETPOINTS
    text += (
        "".join(map(equipped_room, EQUIPMENT)) + f"ZoneList, All, {', '.join(EQUIPMENT)}; ZoneGroup, Storeys, All, 3;"
    )
    setup = run_inputs(saved(folder.parent, text), "chicago", Options())
    model, readout = setup.prepared.model, RunReader(setup, [], is_compared=False)
    request_hourly(model, readout.outputs("builtin"))
    variables = {variable for *_, outputs in EQUIPMENT.values() for variable, _ in outputs}
    plain_energyplus(model.text(), "chicago", folder, [("*", variable, "Hourly") for variable in variables])
    hourly, loads = readout.read("builtin", folder), {}
    for room, heating, cooling in zip(hourly.zones, hourly.zone_heating_w, hourly.zone_cooling_w, strict=True):
        own = {k: x for part in ("unit", "coil", "fan") for k, x in read_eso(folder, f"{room} {part}".upper()).items()}
        loads[room] = heating, cooling, sum(weight * own[x] for x, weight in EQUIPMENT[room][3]) / 3600
    return loads


@pytest.mark.parametrize("name", EQUIPMENT)
def test_a_rooms_load_is_its_equipments_own_output(every_kind, name):
    heating, cooling, own = every_kind[name]
    assert abs(own).max() > 1000
    # Forced air is counted at the room's temperature at the end of a step, and by the unit at its start.
    tolerance = 0.02 if name in ("ideal", "unit-heater") else 1e-6
    assert [heating.sum(), cooling.sum()] == pytest.approx(
        [own[own > 0].sum(), -own[own < 0].sum()], abs=tolerance * abs(own).sum()
    )
    assert heating - cooling == pytest.approx(own, abs=tolerance * abs(own).max())


def ideal_kwh(folder):
    own = read_eso(folder, "ROOM IDEAL LOADS")
    return [own[variable].sum() / 3.6e6 for variable, _ in IDEAL]


PROCESS = "Schedule:Constant, Taken, , -20000; LoadProfile:Plant, Process, P in, P out, Taken, 0.001, Always;"
SPACES = "ZoneAirHeatBalanceAlgorithm, ThirdOrderBackwardDifference, No, Yes;"


@pytest.mark.parametrize(
    "extra",
    [PROCESS + SETPOINTS + plant("P", "LoadProfile:Plant", "Process", "cold"), SPACES],
    ids=["process", "spaces"],
)
def test_a_process_load_or_a_balance_for_each_space_leaves_the_loads_those_of_the_room(tmp_path, extra):
    outputs = "".join(f"Output:Variable, *, {variable}, Hourly;" for variable, _ in IDEAL)
    loads = run(saved(tmp_path, ROOM + extra + outputs), "denver", tmp_path / "out", period="10-05/10-07").cosim
    assert min(own := ideal_kwh(tmp_path / "out")) > 0.5
    assert [loads.heating_kwh, loads.cooling_kwh] == pytest.approx(own, rel=0.01)


def test_plenums_are_no_rooms(tmp_path):
    """Air is supplied through one unheated zone, and returns through another."""
    plenums = "".join(re.sub("ZoneControl:Thermostat.*;", "", shell(name)) for name in ("Below", "Above"))
    text = (
        (ROOM.partition("ZoneHVAC:IdealLoadsAirSystem")[0] + plenums + SETPOINTS)
        + """
    AirTerminal:SingleDuct:ConstantVolume:NoReheat, Grille, Always, Duct, Room supply, 0.3;
    ZoneHVAC:AirDistributionUnit, Terminal, Room supply, AirTerminal:SingleDuct:ConstantVolume:NoReheat, Grille;
    ZoneHVAC:EquipmentList, Room systems, SequentialLoad, ZoneHVAC:AirDistributionUnit, Terminal, 1, 1;
    ZoneHVAC:EquipmentConnections, Room, Room systems, Room supply, , Room air, Room return;
    AirLoopHVAC:SupplyPlenum, Floor void, Below, Below air, Sent, Duct;
    AirLoopHVAC:SupplyPath, Out, Sent, AirLoopHVAC:SupplyPlenum, Floor void;
    AirLoopHVAC:ReturnPlenum, Ceiling void, Above, Above air, Back, , Room return;
    AirLoopHVAC:ReturnPath, Home, Back, AirLoopHVAC:ReturnPlenum, Ceiling void;
    Fan:ConstantVolume, Fan, Always, 0.6, 75, 0.3, 0.9, 1, Intake, Blown;
    Coil:Heating:Electric, Coil, Always, 1, 20000, Blown, Warmed, Warmed;
    SetpointManager:Scheduled, Warm, Temperature, 40 C, Warmed;
    Branch, Main, , Fan:ConstantVolume, Fan, Intake, Blown, Coil:Heating:Electric, Coil, Blown, Warmed;
    BranchList, Branches, Main; AirLoopHVAC, Loop, , , 0.3, Branches, , Intake, Back, Sent, Warmed;
    Output:Variable, *, Zone Air Terminal Sensible Heating Energy, Hourly;
    Output:Variable, *, Heating Coil Heating Energy, Hourly;"""
    )
    loads = run(saved(tmp_path, text), "chicago", tmp_path / "out", period="01-10/01-10").cosim
    own = {
        name: values.sum() / 3.6e6
        for key in ("TERMINAL", "COIL")
        for name, values in read_eso(tmp_path / "out", key).items()
    }
    assert loads.heating_kwh == pytest.approx(own["Zone Air Terminal Sensible Heating Energy"], rel=0.005)
    assert 10 < loads.heating_kwh < own["Heating Coil Heating Energy"] / 2


def test_the_medium_offices_heating_leaves_out_its_return_plenums(tmp_path):
    office = next((bundled_folder() / "pyenergyplus").rglob("RefBldgMediumOfficeNew2004*.idf"))
    loads = run(
        office, "chicago", tmp_path, glazing=EXAMPLES / "green-12.toml", period="04-10/04-12", pane_model="uniform"
    ).cosim
    assert loads.heating_kwh == pytest.approx(78, abs=1)  # by plain EnergyPlus's variables for the fifteen rooms


TWO_SPACES = """Space, Front, Room, 3, 45; Space, Back, Room, 3, 45;
    SpaceHVAC:EquipmentConnections, Front, Front in, , Front air, Front return;
    SpaceHVAC:EquipmentConnections, Back, Back in, , Back air, Back return;
    ZoneHVAC:Baseboard:Convective:Electric, Heater, Always, HeatingDesignCapacity, 9000, , , 1;
    ZoneHVAC:EquipmentList, Systems, SequentialLoad, ZoneHVAC:Baseboard:Convective:Electric, Heater, 1, 1;
    ZoneHVAC:EquipmentConnections, Room, Systems, , , Room air, Room return;
    SpaceHVAC:ZoneEquipmentSplitter, Split, Room, ZoneHVAC:Baseboard:Convective:Electric, Heater, , SingleSpace, Front,
        FloorArea, Front, 0.5, , Back, 0.5, ;"""


@pytest.mark.parametrize("balance", [SPACES, ""], ids=["each space", "the zone"])
def test_equipment_behind_a_space_splitter_counts_once(tmp_path, balance):
    text = COMMON + "Zone, Room, 0, 0, 0, 0, 1, 2;" + SHELL + TWO_SPACES + balance
    text += "Floor:Adiabatic, Back floor, Slab, Room, Back, 0, 180, 6, 10, 0, 6, 5;" + SIZING
    text = text.replace("SimulationControl, No", "SimulationControl, Yes").replace("Difference, No", "Difference, Yes")
    text = re.sub(r"((?:North wall|West wall|Roof), \w+, [\w ]+, Room,) ,", r"\1 Back,", text)
    text = re.sub(r"((?:South wall|East wall|Floor), \w+, [\w ]+, Room,) ,", r"\1 Front,", text)
    loads = run(saved(tmp_path, text), "chicago", tmp_path / "out", period="01-06/01-08").cosim
    assert loads.heating_kwh > 100
    assert loads.heating_kwh == pytest.approx(loads.end_use_kwh["Electricity"]["Heating"], rel=1e-6)


def test_heating_that_only_the_meters_show_is_not_called_no_load(tmp_path):
    lamp = "Exterior:FuelEquipment, Lamp, NaturalGas, Always, 1;"
    burner = """EnergyManagementSystem:GlobalVariable, Burnt; EnergyManagementSystem:Program, Burn, SET Burnt = 600000;
        EnergyManagementSystem:ProgramCallingManager, Burning, EndOfZoneTimestepBeforeZoneReporting, Burn;
        EnergyManagementSystem:MeteredOutputVariable, Burner, Burnt, ZoneTimestep, , NaturalGas, HVAC, Heating, , J;"""
    unheated = COMMON + "Zone, Room;" + re.sub("ZoneControl:Thermostat.*;", "", SHELL) + lamp
    for extra, words in (("", "has no load to change"), (burner, "cannot be judged by the loads")):
        result = compare(saved(tmp_path, unheated + extra), "chicago", tmp_path / "out", period="01-06/01-06")
        assert words in result.verdict
    assert any(x.code == "loads_missing" and "24.0 kWh for heating" in x.text for x in result.notes)
