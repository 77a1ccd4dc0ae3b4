"""The names of outputs and actuators, as EnergyPlus's source registers them in each version."""

import pytest

from .samples import upgraded

TANK = "Chilled Water Thermal Storage"


def sensed(old, new, name, key="", others=""):
    result = upgraded(old, new, f"EnergyManagementSystem:Sensor, S, {key}, {name}; {others}")
    return result.first("EnergyManagementSystem:Sensor").text("output_variable_or_output_meter_name")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Gas:Facility", "NaturalGas:Facility"),
        ("Heating:Gas [J]", "Heating:NaturalGas [J]"),
        ("Gas:*", "NaturalGas:*"),
        ("FuelOil#1Emissions:CO2", "FuelOilNo1Emissions:CO2"),
        ("SoldElectricEmissions:Source", "SoldElectricityEmissions:Source"),
        ("Gas:Zone:Gas", "NaturalGas:Zone:Gas"),
        ("Gas:InteriorEquipment:Gas", "Gas:InteriorEquipment:NaturalGas"),
        ("Steam:InteriorEquipment:Steam:Zone:Steam", "Steam:InteriorEquipment:DistrictHeatingSteam:Zone:Steam"),
        ("Hob#Block1:Gas#05:InteriorEquipment:Gas", "Hob#Block1:Gas#05:InteriorEquipment:NaturalGas"),
        ("Electricity:Zone:Steam", None),
        ("Electricity:Zone:Block1:Gas", None),
        ("Electricity:Zone:Main Electric Power Room", None),
        ("InteriorLights:Electricity:SpaceType:DistrictHeating", None),
        ("FuelOil#1 pump:Pumps:Electricity", None),
        ("Gas:InteriorEquipment:*", None),
    ],
)
def test_only_the_resource_and_the_end_use_of_a_meter_are_renamed(before, after):
    assert sensed("9.3", "25.2", before) == (after or before)


@pytest.mark.parametrize(
    ("old", "before", "after"),
    [
        ("9.3", "Unitary System Cycling Ratio", "Unitary System DX Coil Cycling Ratio"),
        ("9.3", "Other Equipment Electric Rate", "Other Equipment Electricity Rate"),
        (
            "23.1",
            "Water Heater On Cycle Parasitic Steam Rate",
            "Water Heater On Cycle Parasitic DistrictHeatingSteam Rate",
        ),
        ("23.1", "Zone Other Equipment Steam Energy", "Zone Other Equipment DistrictHeatingSteam Energy"),
        ("23.1", "Zone Steam Equipment Total Heating Rate", "Zone Steam Equipment Total Heating Rate"),
        ("25.1", "Heat Pump Fractioal Defrost Time", "Heat Pump Fractional Defrost Time"),
        ("25.1", f"{TANK} Use Side Mass Flow Rate", f"{TANK} Tank Use Side Mass Flow Rate"),
        ("25.1", f"{TANK} Final Tank Temperature", f"{TANK} Tank Final Tank Temperature"),
        ("25.1", f"{TANK} Tank Temperature", f"{TANK} Tank Temperature"),
    ],
)
def test_variable_gets_its_new_name_and_the_old_one_back(old, before, after):
    assert sensed(old, "25.2", before) == after
    if old != "9.3":
        assert sensed("25.2", old, after) == before


def test_variable_of_the_model_keeps_its_name_and_its_namesake_does_not():
    name = "Fan Electric Power"
    own = f"EnergyManagementSystem:OutputVariable, {name}, x;"
    assert sensed("9.3", "25.2", name, "EMS", own) == name
    assert sensed("9.3", "25.2", f"{name} [W]", "*", own) == f"{name} [W]"
    assert sensed("9.3", "25.2", name, "Supply fan", own) == "Fan Electricity Rate"


def test_actuator_of_a_unitary_system_gets_its_new_type():
    text = "EnergyManagementSystem:Actuator, A, U, AirLoopHVAC:UnitarySystem, Autosized Supply Air Flow Rate;"
    actuator = upgraded("8.9", "25.2", text).first("EnergyManagementSystem:Actuator")
    assert actuator.text("actuated_component_type") == "UnitarySystem"
