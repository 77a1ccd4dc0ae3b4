"""Models in which the co-simulation is compared with plain EnergyPlus."""

import re

from glazing_core import compare, run

from .build import rms
from .oracle import OVERHANG, WINDOW, against_oracle, read_eso, room, shading

PANES = '["Thick dark"]\nbeta_over_alpha = 1\n'
REFLECTING_NEIGHBOUR = """
Shading:Building:Detailed, Neighbour, , 4, 16, -7, 9, 16, -7, 0, -10, -7, 0, -10, -7, 9;
ShadingProperty:Reflectance, Neighbour, 0.6, 0.6;
"""
WARM_SURROUNDINGS = f"""
Schedule:Constant, Warm, Any number, 35;
SurfaceProperty:SurroundingSurfaces, Around, 0.3, , 0.3, , Wall opposite, 0.4, Warm;
SurfaceProperty:LocalEnvironment, Local, {WINDOW}, , Around;
"""
GROUND = f"""
Schedule:Constant, Warm, Any number, 35;
Schedule:Constant, Bright, Any number, 0.6;
SurfaceProperty:GroundSurfaces, Ground, Paving, 0.1, Warm, Bright;
SurfaceProperty:LocalEnvironment, Local, {WINDOW}, , , , Ground;
"""
SHUTTER = (
    "Schedule:Compact, Shutter, , Through: 12/31, For: AllDays, Until: 11:00, 1, Until: 14:00, 0, Until: 24:00, 1;"
)
SCHEDULED_SHADOWS = f"""
ShadowCalculation, Scheduled;
SurfaceProperty:LocalEnvironment, Local, {WINDOW}, Shutter;
"""
SEE_THROUGH = (
    "WindowMaterial:Shade, Veil, 0.999, 0.00099, 0.999, 0.00099, 1e-5, 0.999, 0.0001, 10000, 0.001, 0, 0, 0, 0, 0;"
)
RADIANT_PANEL = """
ZoneHVAC:HighTemperatureRadiant, Panel, Always, Room, HeatingDesignCapacity, 1500, , , Electricity, 1, 0.8, 0, 0,
    MeanAirTemperature, 2, Heating setpoint, 0, Floor, 0.7, South window, 0.3;
"""
EARLIER_WINDOWS = """
FenestrationSurface:Detailed, East window, Window, Glazing, East wall, , autocalculate, , 1, 4,
    6, 1, 2.75,  6, 1, 0.25,  6, 4, 0.25,  6, 4, 2.75;
FenestrationSurface:Detailed, Strip, Window, Glazing, South wall, , autocalculate, , 1, 4,
    0.2, 0, 0.2,  0.2, 0, 0.05,  5.8, 0, 0.05,  5.8, 0, 0.2;
Shading:Overhang, Ledge, Strip, 0.01, 90, 0.2, 0.2, 1.0;
"""
# Each case with its limits on the annual effect, the hourly RMS error and the worst inner face.
STRICT, LOOSE = (0.003, 0.01, 0.03), (0.02, 0.05, 0.15)
# At one step an hour the error is 0.3 % over a year, but 0.6 % over the four weeks that the test runs.
ONE_STEP = (0.007, 0.014, 0.05)
ORACLE_CASES = {
    "overhang, 6 steps": ({"extra": OVERHANG}, STRICT),
    "overhang, 4 steps": ({"extra": OVERHANG, "steps": 4}, STRICT),
    "skylight, 6 steps": ({"skylight": True}, STRICT),
    "skylight, 4 steps": ({"skylight": True, "steps": 4}, STRICT),
    "overhang, 1 step": ({"extra": OVERHANG, "steps": 1}, ONE_STEP),
    "framed double glazing": ({"framed": True, "behind": ", Air, Clear"}, LOOSE),
    "interior blind on sun": ({"extra": shading("InteriorBlind", "Slats", "OnIfHighSolarOnWindow", 200)}, LOOSE),
    "exterior shade": ({"extra": shading("ExteriorShade", "Fabric")}, LOOSE),
}
MORE_CASES = {
    "slats that block the beam": {"extra": shading("InteriorBlind", "Slats", slats="BlockBeamSolar")},
    "exterior screen": {"extra": shading("ExteriorScreen", "Mesh")},
    "shade on outdoor temperature": {"extra": shading("InteriorShade", "Fabric", "OnIfHighOutdoorAirTemperature", 9)},
    "fixed convection": {"extra": f"SurfaceProperty:ConvectionCoefficients, {WINDOW}, Outside, Value, 6;"},
    "adaptive convection": {"extra": "SurfaceConvectionAlgorithm:Outside, AdaptiveConvectionAlgorithm;"},
    "surrounding surfaces": {"extra": WARM_SURROUNDINGS},
    "surroundings under an overhang": {"extra": WARM_SURROUNDINGS.replace("0.3, , 0.3", ", , ") + OVERHANG},
    "ground surfaces": {"extra": GROUND},
    "shutter on a schedule": {"extra": f"{SHUTTER}SurfaceProperty:IncidentSolarMultiplier, {WINDOW}, 0.8, Shutter;"},
    "scheduled shadows": {"extra": SHUTTER + SCHEDULED_SHADOWS},
    "Carroll's radiant network": {"extra": "PerformancePrecisionTradeoffs, No, CarrollMRT;"},
    "see-through shade": {"extra": SEE_THROUGH + shading("InteriorShade", "Veil")},
    "exterior shade on outdoor temperature": {
        "extra": shading("ExteriorShade", "Fabric", "OnIfHighOutdoorAirTemperature", 9)
    },
    "exterior blind": {"extra": shading("ExteriorBlind", "Slats")},
    "reflections": {"extra": REFLECTING_NEIGHBOUR, "edits": {"FullExterior": "FullExteriorWithReflections"}},
    "multiplied window": {"edits": {"autocalculate, , 1, 4": "autocalculate, , 2, 4", "5.8, 0,": "2.8, 0,"}},
    "TARP on a five-sided roof": {
        "skylight": True,
        "extra": "SurfaceConvectionAlgorithm:Outside, TARP;",
        "edits": {"4,\n    0, 5, 3,  0, 0, 3,": "5,\n    0.2, 5, 3,  0, 4.8, 3,  0, 0, 3,"},
    },
    "after a shaded window of the same wall": {"edits": {"\nFenestration": EARLIER_WINDOWS + "Fenestration"}},
    "no wind": {"edits": {"SunExposed, WindExposed": "SunExposed, NoWind"}},
    "radiant heater": {
        "extra": RADIANT_PANEL,
        "edits": {"ideal loads, 1, 1;": "ideal loads, 2, 2, , , ZoneHVAC:HighTemperatureRadiant, Panel, 1, 1;"},
    },
}


def write(folder, text):
    (folder / "model.idf").write_text(text)
    (folder / "panes.toml").write_text(PANES)
    return folder / "model.idf"


def design_loads(folder):
    against_oracle(folder, "chicago", period=(7, 1, 7, 3), sizing=True)
    reports = ((folder / name / "eplusout.eio").read_text() for name in ("half", "outer", "out/builtin", "out/cosim"))
    return [float(re.search(r"^ Zone Sizing Information, ROOM, Cooling, ([\d.]+)", text, re.M)[1]) for text in reports]


def heavy_triple(folder, period):
    """The transient closure of framed triple glazing, and how much of the frame's error the zone gain leaves."""
    loads = {}
    for framed in (True, False):
        text = room("Green 12 mm, Argon, Low-e, Argon, Low-e", framed=True, period=period)
        text = text.replace("Any number, 25;", "Any number, 21;")  # a dead band would make the two rooms differ
        text += "WindowMaterial:Gas, Argon, Argon, 0.016;"
        text += "WindowMaterial:Glazing, Low-e, SpectralAverage, , 0.012, .55, .2, .12, .8, .06, .06, 0, .04, .84, 1;"
        if not framed:  # the same frame, but one that conducts nothing and so cannot feel the offset
            text = text.replace("0.03, 20, 1.3", "0.03, 1e-6, 1.3").replace("0.01, 12, 1.2", "0.01, 1e-6, 1.2")
        result = compare(write(folder, text), "chicago", folder / str(framed), pane_model="transient")
        loads[framed] = result.hourly.eval("cooling_cosim_w - cooling_builtin_w - heating_cosim_w + heating_builtin_w")
        if framed:
            closure, notes = result.windows[0].closure_rms_k, result.assumptions
    return closure, rms(loads[True] - loads[False]) / rms(loads[False]), notes


def lag_beside_a_wall(folder, period):
    """An opaque pane, and a door of the same material, under fixed surface coefficients and no long-wave.

    Returns the RMS difference of their inner faces with the transient model, and with EnergyPlus's window.
    """
    text = room("Opaque", period=period).replace("5.8, 0, 0.25,  5.8, 0, 2.75", "2.8, 0, 0.25,  2.8, 0, 2.75")
    text += """
    WindowMaterial:Glazing, Opaque, SpectralAverage, , 0.03, 0, .3, .3, 0, .3, .3, 0, .001, .001, 1;
    Material, Solid glass, VerySmooth, 0.03, 1, 2500, 750, 0.001, 0.7, 0.7;
    Construction, Solid, Solid glass;
    FenestrationSurface:Detailed, Door, Door, Solid, South wall, , , , 1, 4,
        3.2,0,2.75, 3.2,0,.25, 5.8,0,.25, 5.8,0,2.75;
    SurfaceProperty:ConvectionCoefficients, Door, Outside, Value, 15, , , Inside, Value, 5;
    SurfaceProperty:ConvectionCoefficients, South window, Outside, Value, 15, , , Inside, Value, 5;
    Output:Variable, Door, Surface Inside Face Temperature, Hourly;
    """
    model = write(folder, text)
    (folder / "panes.toml").write_text("[Opaque]\nbeta_over_alpha = 1\n")
    errors = []
    for pane_model in ("transient", "exact"):
        result = run(model, "phoenix", folder / pane_model, pane_model=pane_model, panes=folder / "panes.toml")
        door = read_eso(folder / pane_model, key="DOOR")["Surface Inside Face Temperature"]
        errors.append(rms(result.window_temperatures.iloc[:, 0].to_numpy() - door))
    return errors
