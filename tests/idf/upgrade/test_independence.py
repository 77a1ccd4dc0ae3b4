"""An object's upgrade depends only on the objects that it refers to."""

from functools import cache

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from glazing_core.errors import InputError
from glazing_core.idf.upgrade.layout import kinds, layout
from validation.model_difference import differences
from validation.upgraded_models import idf

from .samples import upgraded
from .test_rules import CASES

TARGET = "25.2"
# Unnamed run periods are numbered in their order, and diagnostics are merged in theirs.
# In 8.9 an airflow network could have only one mixer.
IN_ORDER = ("RunPeriod, ,", "Output:Diagnostics")
ONLY_ONE = "OutdoorAir:Mixer"
# Types that a rule makes, or that it could be tempted to look at.
NEIGHBOURS = ["Fan:OnOff", "Fan:SystemModel", "Construction", "Sizing:Zone", "Curve:Linear", "SetpointManager:Warmest"]


def version_of(text):
    return tuple(map(int, text.split(".")))


def objects_of(model):
    return model.source.partition(";")[2]


@cache
def bystander(old, kind):
    """An object that names no other, before and after its upgrade alone. Blank where it cannot stand alone."""
    form = layout(version_of(old), kind)
    if form is None or kind == ONLY_ONE or next(iter(form.fields), "") not in ("name", "zone_or_zonelist_name"):
        return "", ""
    text = f"{kind}, Another {kind};"
    try:
        after = objects_of(upgraded(old, TARGET, text))
    except InputError:
        return "", ""
    return text, after


@pytest.mark.parametrize("case", [case for case in CASES if version_of(case.split()[0]) < version_of(TARGET)])
@seed(17)
@settings(max_examples=4, deadline=None, database=None)
@given(data=st.data())
def test_unrelated_objects_and_another_order_give_the_same_objects(case, data):
    old, text = case.split()[0], CASES[case][0]
    own = [f"{part.strip()};" for part in text.split(";")[:-1]]
    drawn = data.draw(st.lists(st.sampled_from(kinds(version_of(old))), max_size=8))
    others = [bystander(old, kind) for kind in dict.fromkeys([x.partition(",")[0] for x in own] + NEIGHBOURS + drawn)]
    free = [x for x in own if not x.startswith(IN_ORDER)] + [before for before, _ in others]
    mixed = data.draw(st.permutations(free[::-1])) + [x for x in own if x.startswith(IN_ORDER)]
    apart = objects_of(upgraded(old, TARGET, text)) + "".join(after for _, after in others)
    assert differences(upgraded(old, TARGET, "\n".join(mixed)), idf(TARGET, apart)) == []


def test_names_that_differ_in_the_case_of_a_letter_outside_ascii_are_two_names():
    text = """Zone, Z; Wall:Exterior, W, Brick, Z; Window, A, Glass, W, Ä; Window, B, Glass, W, ä;
        WindowProperty:ShadingControl, Ä, InteriorShade; WindowProperty:ShadingControl, ä, ExteriorBlind;"""
    controls = upgraded("8.9", TARGET, text).all("WindowShadingControl")
    assert {x.name: x.text("shading_type") for x in controls} == {"Ä-Z": "InteriorShade", "ä-Z": "ExteriorBlind"}
