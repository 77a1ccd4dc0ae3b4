"""Rooms, energy, sizes and comfort, against EnergyPlus's own outputs; and what the verdict makes of them."""

import json
import re
import sqlite3

import numpy as np
import pytest

from glazing_core import compare, run
from glazing_core.engine.installation import bundled_folder
from validation.build import saved
from validation.coupled_cases import MORE_CASES
from validation.oracle import ROOM, plain_energyplus, room
from validation.public_data import DATA, EXAMPLES, FAULTS

from ..marks import needs_shared

OFFICE = next((bundled_folder() / "pyenergyplus").rglob("RefBldgMediumOfficeNew2004*.idf"))
GREEN = EXAMPLES / "green-12.toml"
PEOPLE = """
Schedule:Constant, Seated, Any number, 120;
Schedule:Compact, Mornings, Any number, Through: 12/31, For: AllDays, Until: 9:00, 0, Until: 13:00, 1, Until: 24:00, 0;
People, Staff, Room, Mornings, People, 2, , , 0.3, , Seated;
"""
ASKED = """
Output:SQLite, Simple;
Output:Meter, Electricity:Facility, Hourly; Output:Meter, NaturalGas:Facility, Hourly;
Output:Meter, DistrictCooling:Facility, Hourly; Output:Meter, InteriorLights:Electricity, Hourly;
"""


def free_running(text):
    return re.sub(r"(?m)^Zone(HVAC|Control):.*$", "", text)


def multiplied_with_a_radiant_heater():
    options = MORE_CASES["radiant heater"]
    edits = options["edits"] | {"Zone, Room;": "Zone, Room, 0, 0, 0, 0, 1, 3;"}
    return room("Green 12 mm", sizing=True, extra=options["extra"], edits=edits)


@pytest.fixture(scope="module", params=["medium office", "multiplied and radiant"])
def compared(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("zones")
    text = OFFICE.read_text() if request.param == "medium office" else multiplied_with_a_radiant_heater()
    model = saved(folder, re.sub(r"(?i)Output:SQLite,[^;]*;", "", text) + ASKED)
    return compare(model, "chicago", folder / "out", glazing=GREEN, period="04-10/04-12")


def query(result, name, sql, *values):
    with sqlite3.connect(result.directory / name / "eplusout.sql") as database:
        return database.execute(sql, values).fetchall()


def metered_kwh(result, name, meter):
    ((joules,),) = query(
        result,
        name,
        "SELECT TOTAL(Value) FROM ReportData JOIN ReportDataDictionary USING (ReportDataDictionaryIndex) "
        "JOIN Time USING (TimeIndex) JOIN EnvironmentPeriods USING (EnvironmentPeriodIndex) "
        "WHERE Name = ? AND ReportingFrequency = 'Hourly' AND EnvironmentType = 3",
        meter,
    )
    return joules / 3.6e6


@pytest.mark.parametrize("name", ["builtin", "cosim"])
def test_zones_add_up_and_energy_and_sizes_are_energyplus_own(compared, name):
    summary = json.loads((compared.directory / "summary.json").read_text())
    building, zones = summary[name], {zone["name"].upper(): zone[name] for zone in summary["zones"]}
    for load in ("heating_kwh", "cooling_kwh"):
        assert 0 < sum(zone[load] for zone in zones.values()) == pytest.approx(building[load], rel=1e-9)
    for fuel in ("Electricity", "NaturalGas", "DistrictCooling"):
        kwh = building["energy_kwh"].get(fuel, 0)
        assert kwh == pytest.approx(metered_kwh(compared, name, f"{fuel}:Facility"), rel=1e-9)
        assert kwh == pytest.approx(sum(building["end_use_kwh"].get(fuel, {}).values()), rel=1e-9)
    lights = building["end_use_kwh"]["Electricity"]["InteriorLights"]
    assert 0 < lights == pytest.approx(metered_kwh(compared, name, "InteriorLights:Electricity"), rel=1e-9)
    columns = "ZoneName, LoadType, CalcDesLoad, UserDesLoad, CalcDesFlow, UserDesFlow"
    sizes = query(compared, name, f"SELECT {columns} FROM ZoneSizes")
    assert len(sizes) == sum(bool(zone[f"design_{x}"]) for zone in zones.values() for x in ("cooling", "heating")) > 0
    for zone, load, *figures in sizes:
        assert list(zones[zone][f"design_{load.lower()}"].values()) == pytest.approx(figures, rel=1e-4, abs=1e-5)


def test_the_verdict_names_the_period_and_a_glazed_room(compared):
    verdict = str(compared).splitlines()[0]
    assert verdict.startswith("From 10 April to 12 April, the exact model")
    assert "changes most is Perimeter_" in verdict if len(compared.zones) > 1 else "for Room:" in verdict


@pytest.mark.parametrize("people", [PEOPLE, ""], ids=["occupied", "empty"])
def test_without_a_system_the_verdict_is_the_welded_panes_change_in_comfort(tmp_path, people):
    def model(layers):
        return free_running(room(layers, period=(10, 1, 10, 4), extra=people))

    outputs = [("Room", f"Zone {x} Temperature", "Hourly") for x in ("Mean Radiant", "Operative")]
    half, exact = (
        plain_energyplus(model(layers), "phoenix", tmp_path / name, outputs)
        for name, layers in (("half", "Thick dark, Weld, Thin void"), ("exact", "Thin dark, Weld, Thick void"))
    )
    hours = np.isin(np.arange(96) % 24, range(9, 13) if people else range(24))
    radiant, operative = ((exact[variable] - half[variable])[hours] for _, variable, _ in outputs)
    panes = saved(tmp_path, '["Thick dark"]\nbeta_over_alpha = 1\n', "panes.toml")
    result = compare(saved(tmp_path, model("Thick dark")), "phoenix", tmp_path / "out", panes=panes)
    hour_count, is_occupied, *changes, p95_k = vars(result.zones[0].comfort).values()
    assert (hour_count, is_occupied) == (hours.sum(), bool(people))
    assert changes == pytest.approx([radiant.mean(), radiant.min(), operative.mean(), operative.min()], rel=0.03)
    every_hour_k = exact[outputs[1][1]] - half[outputs[1][1]]
    assert p95_k == pytest.approx(np.percentile(abs(every_hour_k), 95), rel=0.03)
    assert "no load to change, and matters for comfort: in 95 % of the hours" in result.verdict
    assert f"by up to {-changes[3]:.2f} K, and the mean radiant temperature by up to" in result.verdict


@needs_shared
def test_a_few_hours_in_which_a_vent_switches_do_not_decide_the_verdict(tmp_path):
    weather = DATA / "weather" / "725650TYCST.epw"
    result = compare(FAULTS / "ventilated-flat.idf", weather, tmp_path, period="11-01/11-30")
    assert max(abs(x.comfort.largest_operative_change_k) for x in result.zones if x.comfort) > 0.5
    assert "hardly matters for comfort" in result.verdict


def test_a_run_has_the_cosimulations_zones_alone_whatever_files_the_model_turns_off(tmp_path):
    model = saved(tmp_path, room("Green 12 mm", sizing=True) + "OutputControl:Files" + ", No" * 30 + ";")
    result = run(model, "chicago", tmp_path / "out", period="07-01/07-01")
    (zone,) = result.to_dict()["zones"]
    assert (zone.keys(), zone["cosim"]["cooling_kwh"]) == ({"name", "cosim"}, result.cosim.cooling_kwh)
    assert zone["cosim"]["design_cooling"]["load_w"] > 1000
    assert result.cosim.energy_kwh["Electricity"] > 0


def test_a_model_that_uses_no_energy_has_no_fuels(tmp_path):
    text = re.sub(r"(?m)^(Lights|ElectricEquipment),[^;]*;", "", free_running(ROOM))
    assert compare(saved(tmp_path, text), "chicago", tmp_path / "out", period="07-01/07-01").cosim.energy_kwh == {}
