"""Small models, and objects made up from idfkit's schemas."""

import json
from functools import cache
from itertools import count
from pathlib import Path

import idfkit

from glazing_core.idf.document import Model, version_text
from glazing_core.idf.upgrade import upgrade
from validation.upgraded_models import idf

VERSIONS = [release[:2] for release in idfkit.ENERGYPLUS_VERSIONS]


def epjson(version, objects):
    stated = {"Version": {"Version 1": {"version_identifier": version}}}
    return Model(Path("model.epJSON"), json.dumps(stated | objects))


def upgraded(old, new, text):
    return upgrade(idf(old, text), tuple(map(int, new.split("."))))[0]


def schema(version):
    return idfkit.get_schema(idfkit.ENERGYPLUS_VERSIONS[VERSIONS.index(version)])


def properties(version, kind):
    """Of the fixed fields, and of one group."""
    known = schema(version).get_parsing_cache(kind)
    fixed = schema(version).get_inner_schema(kind).get("properties", {})
    return {key: x for key, x in fixed.items() if key != known.ext_wrapper_key}, dict(known.ext_inner_props)


def choices(field):
    return [word for form in field.get("anyOf", [field]) for word in form.get("enum", []) if word != ""]


@cache
def changed_kinds(old, new):
    """The object types that lose or gain a field, a choice or a requirement."""

    def outline(version, kind):
        fixed, group = properties(version, kind)
        return {key: choices(x) for key, x in (fixed | group).items()}, schema(version).get_required_fields(kind)

    kinds = schema(old).object_types
    return [kind for kind in kinds if kind not in schema(new) or outline(old, kind) != outline(new, kind)]


_CURVE = {"interpolation_method": "LinearInterpolationOfTable", "external_file_name": ""}
# What a rule needs to make sense of an object.
COHERENT = {
    "RunPeriod": {"number_of_times_runperiod_to_be_repeated": 1},
    "Table:OneIndependentVariable": _CURVE,
    "Table:TwoIndependentVariables": _CURVE,
    "Table:MultiVariableLookup": _CURVE
    | {"number_of_independent_variables": 1, "number_of_values_for_independent_variable_x1": 1},
    "HeatPump:PlantLoop:EIR:Cooling": {f"{x}_supply_water_temperature_curve_name": "" for x in ("minimum", "maximum")},
    **{kind: {"shading_control_name": ""} for kind in ("Window", "GlazedDoor", "FenestrationSurface:Detailed")},
}


def filled(version, kind):
    """Every field has a value, and each number and name is one of its own."""
    marks = count(70001)

    def value(field):
        is_number = field.get("anyOf", [field])[0].get("type") in ("number", "integer")
        return next(marks) if is_number else choices(field)[0] if choices(field) else f"name {next(marks)}"

    fixed, group = properties(version, kind)
    fields = {key: value(field) for key, field in fixed.items()}
    fields |= {key: x for key, x in COHERENT.get(kind, {}).items() if key in fields}
    if group:
        fields[schema(version).get_extensible_wrapper_key(kind)] = [{key: value(x) for key, x in group.items()}]
    return fields


def as_epjson(version, kind, fields):
    return epjson(version_text(version), {"OutdoorAir:Mixer": {"Mixer": {}}, kind: {"Sample": fields}})


def as_idf(version, kind, fields):
    known = schema(version).get_parsing_cache(kind)
    values = [(fields | {"name": "Sample"}).get(key, "") for key in known.all_field_names]
    values += [group.get(key, "") for group in fields.get(known.ext_wrapper_key, []) for key in known.ext_field_names]
    return idf(version_text(version), f"OutdoorAir:Mixer, Mixer;\n{kind}, {', '.join(map(str, values))};")
