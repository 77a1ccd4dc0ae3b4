"""The verdict tells the glass's effect from that of a control that switches in one run only."""

import pytest

from glazing_core import compare
from glazing_core.results.effect_bound import effect_bound
from validation.build import saved
from validation.oracle import WINDOW, room, shading

from ..splitting.test_split import ems
from .test_zones import free_running

SWITCHED = "That is more than its glass can cause"
ALL_ON_THE_OUTER_FACE = '["Thick dark"]\nbeta_over_alpha = 1\n'
HEATER = f"""
OtherEquipment, Heater, None, Room, Always, EquipmentLevel, 0;
EnergyManagementSystem:Actuator, Power, Heater, OtherEquipment, Power Level;
EnergyManagementSystem:Sensor, Face, {WINDOW}, Surface Inside Face Temperature;
"""
SHED = """
Zone, Shed; Floor:Adiabatic, Shed floor, Slab, Shed, , 0, 180, 20, 0, 0, 3, 3;
Roof, Shed roof, Flat roof, Shed, , 180, 0, 20, 0, 3, 3, 3;
ZoneControl:Thermostat, Shed thermostat, Shed, Heating and cooling, ThermostatSetpoint:DualSetpoint, Setpoints;
ZoneHVAC:IdealLoadsAirSystem, Shed loads, , Shed supply;
ZoneHVAC:EquipmentList, Shed systems, SequentialLoad, ZoneHVAC:IdealLoadsAirSystem, Shed loads, 1, 1;
ZoneHVAC:EquipmentConnections, Shed, Shed systems, Shed supply, , Shed air, Shed return;
"""
KINDS = {"one room": lambda text: text, "two rooms": lambda text: text + SHED, "no system": free_running}


def compared(folder, text):
    panes = saved(folder, ALL_ON_THE_OUTER_FACE, "panes.toml")
    return compare(saved(folder, text), "phoenix", folder / "out", panes=panes, period="10-01/10-02")


@pytest.mark.parametrize(("kind", "warnings"), [("one room", 1), ("two rooms", 2), ("no system", 1)])
def test_a_heater_that_trips_in_one_run_only_is_not_taken_for_the_glass(tmp_path, kind, warnings):
    model = KINDS[kind](room("Thick dark"))
    alone = compared(tmp_path, model)
    assert "hardly" not in str(alone)
    assert SWITCHED not in str(alone)
    between_c = alone.window_temperatures.max().mean()  # only the built-in model's inner face gets this warm
    tripping = HEATER + ems(f"IF Face > {between_c}", "SET Power = 5000", "ELSE", "SET Power = 0", "ENDIF")
    assert str(compared(tmp_path, model + tripping)).count(SWITCHED) == warnings


@pytest.mark.parametrize(
    "options",
    [
        {"edits": {"Zone, Room;": "Zone, Room, 0, 0, 0, 0, 1, 5;"}},
        {"skylight": True, "framed": True, "extra": shading("InteriorBlind", "Slats")},
    ],
    ids=["multiplied", "skylight with a blind"],
)
def test_the_greatest_effect_that_a_pane_can_have_is_below_the_bound_but_not_far(tmp_path, options, monkeypatch):
    bounds = []

    def recorded(*given):
        bounds.append(effect_bound(*given))
        return bounds[-1]

    monkeypatch.setattr("glazing_core.results.comparison.effect_bound", recorded)
    result = compared(tmp_path, room("Thick dark", **options))
    spared_kwh = result.builtin.cooling_kwh - result.cosim.cooling_kwh
    assert 0.2 < spared_kwh / (bounds[0].heat_w.sum() / 1e3) < 0.6
    assert SWITCHED not in str(result)
