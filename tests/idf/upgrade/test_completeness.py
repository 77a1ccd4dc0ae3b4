"""Each step against the two schemas that it joins: whatever goes from one to the next has a rule."""

import json
import re
from itertools import pairwise

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from glazing_core.errors import InputError
from glazing_core.idf.document import version_text
from glazing_core.idf.upgrade import NEWEST, OLDEST, STEPS, upgrade
from glazing_core.idf.upgrade.layout import layout
from validation.model_difference import differences

from .samples import VERSIONS, as_epjson, as_idf, changed_kinds, choices, filled, properties, schema

PAIRS = list(pairwise(VERSIONS))
each_step = pytest.mark.parametrize(("old", "new"), PAIRS, ids=[version_text(new) for _, new in PAIRS])

# EnergyPlus has no rule for these either.
WITHOUT_SUCCESSOR = {
    "FaultModel:PressureSensorOffset:OutdoorAir",
    ("OtherEquipment", "Water"),
    ("HeatExchanger:FluidToFluid", "HeatRecovery"),
}
CYCLING = "maximum_cycling_rate|heat_pump_time_constant|fraction_of_on_cycle_power_use|heat_pump_fan_delay_time"
# The values that EnergyPlus's rules delete, or that go to another object which a lone sample lacks.
DELETED = {
    "AirLoopHVAC:OutdoorAirSystem": "availability_manager_list_name",
    "AirLoopHVAC:UnitaryHeatPump:AirToAir:MultiSpeed": "minimum_outdoor_dry_bulb_temperature_for_compressor_operation",
    "AirLoopHVAC:UnitaryHeatPump:WaterToAir": CYCLING,
    "AirLoopHVAC:UnitarySystem": CYCLING,
    "AirTerminal:SingleDuct:ParallelPIU:Reheat": "reheat_coil_air_inlet_node_name",
    "AirTerminal:SingleDuct:SeriesPIU:Reheat": "reheat_coil_air_inlet_node_name",
    "Boiler:HotWater": "design_water_outlet_temperature",
    "ComfortViewFactorAngles": "zone_name",
    "FuelFactors": "units_of_measure|energy_per_unit_factor",
    "HVACTemplate:Zone:WaterToAirHeatPump": "fraction_of_on_cycle_power_use",
    "Output:DebuggingData": ".*",
    "Output:Table:SummaryReports": "reports",  # a made-up report is left out
    "Table:MultiVariableLookup": "number_of_interpolation_points|m..imum_value_of_x[2-6]|values",
    "WindowProperty:ShadingControl": ".*",
    "ZoneHVAC:HybridUnitaryHVAC": "number_of_operating_modes",
    "ZoneHVAC:WaterToAirHeatPump": CYCLING,
}


def assert_fits_schema(model):
    for kind, objects in json.loads(model.source).items():
        fixed, group = properties(model.version, kind)
        wrapper = schema(model.version).get_extensible_wrapper_key(kind)
        for fields in objects.values() if kind != "OutdoorAir:Mixer" else ():
            assert set(schema(model.version).get_required_fields(kind)) <= set(fields), kind
            for holder, known in [(fields, fixed), *((x, group) for x in fields.pop(wrapper, []))]:
                for key, value in holder.items():
                    assert key in known, (kind, key)
                    types = {form.get("type") for form in known[key].get("anyOf", [known[key]])}
                    assert types & ({"string"} if isinstance(value, str) else {"number", "integer"}), (kind, key)
                    is_free_text = isinstance(value, str) and value.startswith("name ")
                    if choices(known[key]) and isinstance(value, str) and not is_free_text:
                        assert value in choices(known[key]), (kind, key)


def test_steps_join_every_version_that_has_a_schema():
    assert [(step.old, step.new) for step in STEPS] == PAIRS
    assert (VERSIONS[0], VERSIONS[-1]) == (OLDEST, NEWEST)


@pytest.mark.parametrize("version", [OLDEST, NEWEST])
def test_layouts_have_the_fields_that_idfkit_reads(version):
    for kind in schema(version).object_types:
        theirs, ours = schema(version).get_parsing_cache(kind), layout(version, kind)
        assert (tuple(ours.fields), tuple(ours.group)) == (theirs.all_field_names, theirs.ext_field_names)


@each_step
def test_every_object_and_field_finds_a_place_and_required_fields_are_filled(old, new):
    lost = []
    for kind in changed_kinds(old, new):
        fields = filled(old, kind)
        if kind in WITHOUT_SUCCESSOR:
            with pytest.raises(InputError, match=f"{kind} 'Sample': .* has no such object"):
                upgrade(as_epjson(old, kind, fields), new)
            continue
        result, _ = upgrade(as_epjson(old, kind, fields), new)
        assert_fits_schema(result)
        for key, value in fields.items():
            is_kept = all(mark in result.source for mark in re.findall(r"7\d{4}", str(value)))
            lost += [] if is_kept or re.fullmatch(DELETED.get(kind, ""), key) else [(kind, key)]
    assert lost == []


@each_step
def test_every_choice_that_goes_has_a_successor(old, new):
    for kind in (kind for kind in changed_kinds(old, new) if kind in schema(new)):
        before, after = ({**fixed, **group} for fixed, group in (properties(old, kind), properties(new, kind)))
        for key in (key for key in before if choices(after.get(key, {}))):
            for word in set(choices(before[key])) - set(choices(after[key])):
                fields = filled(old, kind)
                (fields if key in fields else fields[schema(old).get_extensible_wrapper_key(kind)][0])[key] = word
                if (kind, word) in WITHOUT_SUCCESSOR:
                    with pytest.raises(InputError, match=f"no choice '{word}' for {key}"):
                        upgrade(as_epjson(old, kind, fields), new)
                else:
                    assert_fits_schema(upgrade(as_epjson(old, kind, fields), new)[0])


@each_step
def test_rules_name_only_objects_and_fields_that_exist(old, new):
    step = STEPS[PAIRS.index((old, new))]
    assert all(kind in schema(old) or kind.endswith(":") for kind in [*step.rules, *step.types, *step.regrouped])
    for kind, names in step.fields.items():
        before, after = ({**fixed, **group} for fixed, group in (properties(old, kind), properties(new, kind)))
        assert set(names) <= set(before)
        assert set(names.values()) <= {"name", *after}


def outcome(model, target):
    source = model.source
    try:
        return upgrade(model, target)[0]
    except InputError as error:
        return str(error).rpartition(": ")[2]
    finally:
        assert model.text().strip() == source.strip() or json.loads(model.text()) == json.loads(source)


@seed(9)
@settings(max_examples=150, deadline=None, database=None)
@given(st.data())
def test_both_syntaxes_give_the_same_model_whatever_is_blank(data):
    old, new = data.draw(st.sampled_from([pair for pair in PAIRS if changed_kinds(*pair)]))
    kind = data.draw(st.sampled_from(changed_kinds(old, new)))
    target = data.draw(st.sampled_from(VERSIONS[VERSIONS.index(new) :]))
    fields = filled(old, kind)
    blank = data.draw(st.sets(st.sampled_from(sorted(set(fields) - {"name_"}))))
    fields = {key: value for key, value in fields.items() if key not in blank}
    from_idf, from_json = (outcome(make(old, kind, fields), target) for make in (as_idf, as_epjson))
    if isinstance(from_idf, str):
        assert from_idf == from_json
    else:
        assert from_idf.version == from_json.version == target
        assert differences(from_idf, from_json) == []
