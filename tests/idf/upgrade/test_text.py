"""What becomes of the user's text, and of the user's slips."""

import json

import pytest

from glazing_core.errors import InputError
from glazing_core.idf.upgrade import upgrade
from validation.upgraded_models import SURFACE, idf, large_model

from .samples import epjson, upgraded


def refusal(old, new, text):
    with pytest.raises(InputError) as raised:
        upgraded(old, new, text)
    return str(raised.value).splitlines()


def test_unchanged_objects_keep_their_text_and_the_model_is_left_alone():
    kept = "! a remark\nZONE,  Salle à manger \udcff,  ! its name; really\n  0 ;\nMade:Up, 1, 2;\n"
    model = idf("9.0.1", kept + SURFACE.format(1))
    source = model.source
    result, notes = upgrade(model, (25, 2))
    assert kept in result.source
    assert (result.version, notes, model.version, model.text().strip()) == ((25, 2), [], (9, 0), source.strip())


def test_default_is_not_written_in_because_another_field_lost_that_word():
    """Absolute became World in GlobalGeometryRules. It is still the default of an outdoor air node."""
    assert "OutdoorAir:Node, N;" in upgraded("9.2", "25.2", "OutdoorAir:Node, N;").source


def test_blank_group_holds_the_place_of_those_after_it():
    result = upgraded("9.5", "9.6", "Wall:Detailed, W, C, Z, Outdoors, , , , , 3, 1,2,3, , , , 7,8,9;")
    assert "".join(result.source.split()).endswith("Z,,Outdoors,,,,,3,1,2,3,,,,7,8,9;")


def test_slips_pass_through_for_energyplus_to_name():
    text = "Boiler:HotWater, B, Wood, lots;\nZoon, Room;\nTimestep, 4, 5;\nPeople, P;"
    assert text in upgraded("9.2", "25.2", text).source


def test_value_beyond_the_last_field_does_not_slide_into_a_new_one():
    (line,) = refusal("9.4", "25.2", "Site:WaterMainsTemperature, Correlation, , 9, 20, 3;")
    assert line.startswith("model.idf: line 2: Site:WaterMainsTemperature: it has more values than fields.")


def test_one_refusal_lists_each_kind_of_problem_once():
    fault = "FaultModel:PressureSensorOffset:OutdoorAir"
    text = f"{fault}, A;\n{fault}, B;\nOtherEquipment, Tap, Water;\nWindow, W, Glass, Wall, Blnds;\nSpace, S;\n"
    lines = sorted(refusal("8.9", "25.2", text + "WindowProperty:ShadingControl, Blinds;"))
    starts = [
        f"line 2: {fault} 'A' (and 1 more: 'B'): EnergyPlus 9.1 has no such object. Remove it.",
        "line 4: OtherEquipment 'Tap': EnergyPlus 9.3 has no choice 'Water' for fuel_type.",
        "line 5: Window 'W': unknown shading control 'Blnds'. Did you mean 'Blinds'?",
        "line 6: Space: the file states version 8.9, which has no such object",
    ]
    assert [line[: len(start) + 11] for line, start in zip(lines, starts, strict=True)] == [
        f"model.idf: {start}" for start in starts
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Table:TwoIndependentVariables, T" + ", " * 13 + "table.csv;", "in another file"),
        ("Table:TwoIndependentVariables, T" + ", " * 14 + "1,1,5, 2,2,6;", "each combination"),
        ("Table:MultiVariableLookup, T" + ", " * 30 + "2, 2, 2, 1, 2;", "fewer values"),
        ("HeatExchanger:AirToAir:SensibleAndLatent, T, , 1, 0, 0, 0.5;", "Make both 0"),
        ("HeatExchanger:AirToAir:SensibleAndLatent, T, , 1, high;", "'high', which is not a number"),
    ],
)
def test_what_a_rule_cannot_convert_is_refused_by_name(text, cause):
    (line,) = refusal("9.1", "25.2", text)
    assert f"line 2: {text.partition(',')[0]} 'T': " in line
    assert cause in line


def test_newer_model_comes_down_where_new_fields_have_their_defaults():
    result = upgraded("26.2", "23.1", "ZoneControl:Humidistat, H, Z, Low, High, RelativeHumidity;")
    assert (
        result.first("ZoneControl:Humidistat").text("dehumidifying_relative_humidity_setpoint_schedule_name") == "High"
    )


def test_newer_model_is_refused_for_all_that_it_would_lose():
    text = (
        "Material:NoMass, M, Rough, 1, , , , 0.1;\nLights:Definition, L;\nZoneControl:Humidistat, H, Z, a, b, Dewpoint;"
    )
    lines = refusal("26.2", "25.2", text)
    assert [line.split(": ")[1] for line in lines] == ["line 2", "line 3", "line 4"]
    assert "no place for its thermal_absorptance_inside_face" in lines[0]
    assert all(line.endswith("give --energyplus a copy of 26.2.") for line in lines)


def test_epjson_keeps_its_keys_order_marks_and_types():
    shadows = {"calculation_method": "TimestepFrequency", "calculation_frequency": 7.0, "idf_order": 3, "tpyo": 1}
    objects = {"ShadowCalculation": {"Mine": shadows | {"idf_max_fields": 2}}, "Made:Up": {"Küche": {"a": 1}}}
    result = json.loads(upgrade(epjson("9.2", objects), (25, 2))[0].source)
    assert result["Made:Up"] == {"Küche": {"a": 1}}
    assert json.dumps(result["ShadowCalculation"]["Mine"]) == json.dumps(
        {
            "shading_calculation_update_frequency_method": "Timestep",
            "shading_calculation_update_frequency": 7,
            "idf_order": 3,
            "tpyo": 1,
        }
    )


def test_a_model_of_three_megabytes_keeps_every_control():
    model = large_model()
    result, _ = upgrade(model, (25, 2))
    assert len(model.source) > 3e6
    assert len(result.all("WindowShadingControl")) == len(model.all("Window")) > 0
