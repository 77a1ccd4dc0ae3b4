"""An exact pane in plain EnergyPlus, with none of our code in the run.

Two panes are welded by a 0.1 mm gas of conductivity 100 W/mK. [12 mm absorbing | 0.01 mm clear] is the
half-split pane. [0.01 mm absorbing | 12 mm clear] has the same optics with all its absorption at the
outer face: β = α. The difference between the two is the true effect of that β.
"""

import subprocess
import sys
from dataclasses import dataclass

import numpy as np

from glazing_core import compare
from glazing_core.engine.weather import find_weather

from .public_data import EXAMPLES

ROOM = (EXAMPLES / "room.idf").read_text()
PLAIN_ENERGYPLUS = [
    sys.executable,
    "-c",
    "import sys; from pyenergyplus.api import EnergyPlusAPI; api = EnergyPlusAPI();"
    "sys.exit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[1:]))",
]
WINDOW = "South window"
SOUTH_WALL = "South wall, , autocalculate, , 1, 4,\n    0.2, 0, 2.75,  0.2, 0, 0.25,  5.8, 0, 0.25,  5.8, 0, 2.75;"
ON_ROOF = "Roof, , autocalculate, , 1, 4,\n    1, 4, 3,  1, 1, 3,  5, 1, 3,  5, 4, 3;"

MATERIALS = """
WindowMaterial:Glazing, Thick dark, SpectralAverage, , 0.012, .17, .3, .3, .17, .3, .3, 0, .84, .84, 1;
WindowMaterial:Glazing, Thin dark, SpectralAverage, , 0.00001, .17, .3, .3, .17, .3, .3, 0, .84, .84, 1;
WindowMaterial:Glazing, Thick void, SpectralAverage, , 0.012, .99999, 1e-6, 1e-6, .99999, 1e-6, 1e-6, 0, .84, .84, 1;
WindowMaterial:Glazing, Thin void, SpectralAverage, , 0.00001, .99999, 1e-6, 1e-6, .99999, 1e-6, 1e-6, 0, .84, .84, 1;
WindowMaterial:Glazing, Clear, SpectralAverage, , 0.003, .837, .075, .075, .898, .081, .081, 0, .84, .84, 1;
WindowMaterial:Gas, Weld, Custom, 0.0001, 100, 0, 0, 1e-5, 0, 0, 1000, 0, 0, 29, 1.4;
WindowMaterial:Gas, Air, Air, 0.012;
WindowMaterial:Shade, Fabric, 0.25, 0.4, 0.25, 0.4, 0.85, 0.05, 0.001, 0.2, 0.05;
WindowMaterial:Screen, Mesh, ModelAsDiffuse, 0.1, 0.1, 0.9, 221, 0.00157, 0.000381, 0.025, 0.3, 0.3, 0.3, 0.3;
WindowMaterial:Blind, Slats, Horizontal, 0.025, 0.01875, 0.001, 45, 44.9,
    0, .7, .7, 0, .7, .7, 0, .7, .7, 0, .7, .7, 0, .9, .9, 0.05, 0.5, 0.5, 0, 0;
"""
OVERHANG = f"Shading:Overhang, Overhang, {WINDOW}, 0.1, 90, 0.2, 0.2, 1.0;\n"
FRAME = """WindowProperty:FrameAndDivider, Frame, 0.12, 0.03, 0.03, 20, 1.3, 0.7, 0.7, 0.9,
    DividedLite, 0.04, 1, 3, 0.01, 0.01, 12, 1.2, 0.7, 0.7, 0.9;
"""
SIZING = """
Site:Location, Chicago, 41.98, -87.92, -6, 201;
SizingPeriod:DesignDay, Autumn sun, 9, 21, SummerDesignDay, 30, 10, DefaultMultipliers, , Wetbulb, 21, , , , ,
    99000, 3, 230, No, No, No, ASHRAEClearSky, , , , , 1;
Sizing:Zone, Room, SupplyAirTemperature, 14, , SupplyAirTemperature, 40, , 0.008, 0.008, , 1, 1;
"""


def shading(kind, material, rule="AlwaysOn", setpoint="", slats="FixedSlatAngle", schedule="", second=""):
    scheduled = "Yes" if schedule else "No"
    return (
        f"WindowShadingControl, Control, Room, 1, {kind}, , {rule}, {schedule}, {setpoint}, {scheduled}, No, "
        f"{material}, {slats}, , {second}, , Sequential, {WINDOW};\n"
    )


def room(layers, *, steps=6, skylight=False, framed=False, extra="", period=None, sizing=False, edits=None):
    """The example room with other layers in its window."""
    text = ROOM.replace("Glazing, Green 12 mm;", f"Glazing, {layers};").replace("Timestep, 6", f"Timestep, {steps}")
    assert SOUTH_WALL in text
    if skylight:
        text = text.replace(SOUTH_WALL, ON_ROOF)
    if framed:
        text = text.replace("autocalculate, , 1, 4", "autocalculate, Frame, 1, 4") + FRAME
    if period:
        text = text.replace("1, 1, , 12, 31,", "{}, {}, , {}, {},".format(*period))
    if sizing:
        text = text.replace("SimulationControl, No", "SimulationControl, Yes") + SIZING
    for old, new in (edits or {}).items():
        assert old in text
        text = text.replace(old, new)
    return text + MATERIALS + extra


def plain_energyplus(text, weather, folder, outputs=()):
    """Runs through EnergyPlus's own Python package. Returns each output's values, by variable name."""
    folder.mkdir(parents=True)
    requests = "".join(f"Output:Variable, {key}, {name}, {often};\n" for key, name, often in outputs)
    (folder / "in.idf").write_text(text + requests)
    command = [*PLAIN_ENERGYPLUS, "-w", str(find_weather(weather)), "in.idf"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, (folder / "eplusout.err").read_text()
    return read_eso(folder)


def read_eso(folder, key=None, often=""):
    dictionary, data = (folder / "eplusout.eso").read_text().split("End of Data Dictionary")
    rows = (line.split(",") for line in dictionary.splitlines()[7:] if f"!{often}" in line)
    names = {x[0]: x[3].split(" [")[0] for x in rows if len(x) > 3 and key in (None, x[2])}
    series = {number: [] for number in names}
    for line in data.splitlines():
        number, _, value = line.partition(",")
        if number in series:
            series[number].append(float(value.partition(",")[0]))
    return {names[number]: np.array(values) for number, values in series.items()}


HOURLY = [
    ("Room", "Zone Air System Sensible Cooling Rate", "Hourly"),
    ("Room", "Zone Air System Sensible Heating Rate", "Hourly"),
    (WINDOW, "Surface Inside Face Temperature", "Hourly"),
]
RADIANT = ("*", "Zone Radiant HVAC Heating Rate", "Hourly")


@dataclass
class Agreement:
    true_effect: float  # on the cooling energy, as a share of it
    annual_ratio: float  # our effect on cooling less heating, over the true one
    hourly_rms: float  # of our error, over the RMS of the true effect
    worst_face_k: float
    true_face_k: float  # the largest true effect on the inner face
    closure_k: float
    warnings: list[str]


def against_oracle(folder, weather, *, behind="", energyplus=None, **options):
    """Our effect of β = α on a plain 12 mm pane, against the difference between the two welded panes."""
    runs = [
        plain_energyplus(room(layers + behind, **options), weather, folder / name, [*HOURLY, RADIANT])
        for name, layers in (("half", "Thick dark, Weld, Thin void"), ("outer", "Thin dark, Weld, Thick void"))
    ]
    (cooling, heating, face), (true_cooling, true_heating, true_face) = ([run[x[1]] for x in HOURLY] for run in runs)
    heating, true_heating = heating + runs[0].get(RADIANT[1], 0), true_heating + runs[1].get(RADIANT[1], 0)
    (folder / "model.idf").write_text(room("Thick dark" + behind, **options))
    (folder / "panes.toml").write_text('["Thick dark"]\nbeta_over_alpha = 1\n[Clear]\nbeta_over_alpha = 0.5\n')
    result = compare(folder / "model.idf", weather, folder / "out", panes=folder / "panes.toml", energyplus=energyplus)
    loads, faces = result.hourly, result.window_temperatures
    ours = (
        loads.cooling_cosim_w - loads.cooling_builtin_w - loads.heating_cosim_w + loads.heating_builtin_w
    ).to_numpy()
    true = true_cooling - cooling - true_heating + heating
    our_face = (faces[f"cosim_c:{WINDOW}"] - faces[f"builtin_c:{WINDOW}"]).to_numpy()
    return Agreement(
        true_effect=true_cooling.sum() / cooling.sum() - 1,
        annual_ratio=ours.sum() / true.sum(),
        hourly_rms=np.sqrt(np.mean((ours - true) ** 2) / np.mean(true**2)),
        worst_face_k=abs(our_face - (true_face - face)).max(),
        true_face_k=abs(true_face - face).max(),
        closure_k=result.windows[0].closure_rms_k,
        warnings=[note.text for note in result.notes if note.code == "closure_poor"],
    )
