"""Windows share a variable only where EnergyPlus gives them the same value."""

import re
from itertools import combinations

import numpy as np
import pytest

from glazing_core.coupling.survey import Survey
from glazing_core.idf.document import Model
from glazing_core.windows.description import first_alike
from glazing_core.windows.model_windows import ModelWindows
from validation.build import saved
from validation.oracle import OVERHANG, WINDOW, plain_energyplus, read_eso, room

VARIABLES = {
    "facing": "Surface Outside Face Beam Solar Incident Angle Cosine Value",
    "level": "Surface Outside Face Outdoor Air Wind Speed",
    "room": "Surface Inside Face Internal Gains Radiation Heat Gain Rate per Area",
}
SKYLIGHTS = """
FenestrationSurface:Detailed, Skylight 1, Window, Glazing, Roof, , , , 1, 4, 1, 2, 3,  1, 1, 3,  2, 1, 3,  2, 2, 3;
FenestrationSurface:Detailed, Skylight 2, Window, Glazing, Roof, , , , 1, 4, 3, 4, 3,  3, 1, 3,  5, 1, 3,  5, 4, 3;
"""


def plans(folder, text):
    return Survey(ModelWindows(Model.read(saved(folder, text)))).plans


def another_zone(text, name, north_deg, height_m):
    """With the same vertices, which are relative to the zone."""
    surfaces = text[text.index("BuildingSurface:Detailed") : text.index("Lights, Room lights")]
    renamed = re.sub(r"\b(South|East|North|West) |\b(Roof|Floor)(?=, (Roof|Floor),)", rf"{name} \g<0>", surfaces)
    return f"Zone, {name}, {north_deg}, {30 + north_deg}, 0, {height_m};" + renamed.replace(" Room,", f" {name},")


def test_windows_are_alike_where_energyplus_finds_them_so(tmp_path):
    text = room("Clear", period=(7, 3, 7, 3), extra=SKYLIGHTS, edits={"World": "Relative"})
    text += another_zone(text, "Turned", 40, 0) + another_zone(text, "Raised", 0, 20)
    text += "Lights, Dim, Turned, Always, Watts/Area, , 2, , 0, 0.4, 0.2, 1;"
    plain_energyplus(text, "chicago", tmp_path / "run", [("*", name, "Timestep") for name in VARIABLES.values()])
    windows = plans(tmp_path, text)
    values = [read_eso(tmp_path / "run", window.name.upper()) for window in windows]
    firsts = first_alike(windows, has_radiant_heating=False)
    assert len(windows) == 5
    for one, other in combinations(range(len(windows)), 2):
        for field, name in VARIABLES.items():
            is_shared = getattr(firsts[one], field) == getattr(firsts[other], field)
            is_same = np.allclose(values[one][name], values[other][name], atol=1e-9)
            assert is_shared == (is_same and (field != "room" or firsts[one].facing == firsts[other].facing))


@pytest.mark.parametrize(
    ("options", "is_plain"),
    [
        ({"extra": OVERHANG}, True),
        ({"edits": {"FullExterior": "FullExteriorWithReflections"}}, False),
        ({"extra": "ShadowCalculation, PolygonClipping, Periodic, 20, , , , DetailedSkyDiffuseModeling;"}, False),
        ({"extra": "Shading:Site:Detailed, Tree, Office hours, 4, 6, -7, 9, 6, -7, 0, 0, -7, 0, 0, -7, 9;"}, False),
        ({"extra": f"SurfaceProperty:LocalEnvironment, Local, {WINDOW};"}, False),
    ],
)
def test_diffuse_light_is_read_wherever_it_may_differ_from_the_perez_sky(tmp_path, options, is_plain):
    assert plans(tmp_path, room("Clear", **options))[0].exterior.has_plain_sky == is_plain
