"""Short ways to make glazings, and to step them."""

import subprocess
import sys

import numpy as np
from hypothesis import strategies as st

from glazing_core.glazing.gaps import GASES, Gap
from glazing_core.glazing.panes import GLASSES, Pane, Spectrum, glass, interlayer
from glazing_core.glazing.shades import Blind, Fabric, Screen, Sheet
from glazing_core.glazing.unit import Glazing, Mounting
from glazing_core.optics.measured import Measurement, pane_from_measurement
from glazing_core.thermal.assembly import describe, stand_alone
from glazing_core.thermal.runtime.bank import Bank

SUMMER = {
    "outdoor_air_temperature": 305.15,
    "outdoor_radiant_temperature": 305.15,
    "indoor_air_temperature": 297.15,
    "indoor_radiant_temperature": 297.15,
    "outdoor_convection_coefficient": 15,
    "indoor_convection_coefficient": 3,
}
_METAL = {"infrared": Sheet(0, 0.1, 0.1), "conductivity_w_mk": 160}
FABRIC = Fabric(
    name="fabric", solar=Sheet(0.3, 0.5, 0.5), visible=Sheet(0.3, 0.5, 0.5), infrared=Sheet(0.1, 0.1, 0.1),
    thickness_m=0.001, conductivity_w_mk=0.2,
)  # fmt: skip
SCREEN = Screen(
    name="screen", solar=Sheet(0, 0.3, 0.3), visible=Sheet(0, 0.3, 0.3), thickness_m=3e-4, spacing_m=1.5e-3, **_METAL
)
BLIND = Blind(
    name="blind", solar=Sheet(0, 0.7, 0.7), visible=Sheet(0, 0.7, 0.7), thickness_m=1e-6, width_m=0.025,
    spacing_m=0.02, slat_angle_deg=45, **_METAL,
)  # fmt: skip


def sheet(name, mm, *, front=None, back=None, **more):
    return Pane(name, (glass(name, mm / 1e3),), (front, back), **more)


def laminate(outer="green", inner="clear", *, mm=(6, 0.76, 6), coating=None):
    plies = glass(outer, mm[0] / 1e3), interlayer("pvb", mm[1] / 1e3), glass(inner, mm[2] / 1e3)
    return Pane("laminate", plies, (None, coating, None, None))


def grey_sheet(mm, t, r):
    return pane_from_measurement(Measurement("grey", Spectrum.grey(t, r, r), mm / 1e3, 1.0, 0.84, 0.84))


def unit(*layers, gap_mm=12.7, gas="air"):
    return Glazing("unit", layers, (Gap(gap_mm / 1e3, ((GASES[gas], 1.0),)),) * (len(layers) - 1))


def bank(glazing, pane_model="exact", *, tilt=90, step_s=0, **inputs):
    made = Bank(describe([stand_alone(glazing, Mounting(tilt))], pane_model, step_s=step_s))
    set_inputs(made, **inputs)
    made.initialise()
    return made


def set_inputs(made, **inputs):
    for name, value in inputs.items():
        made.inputs[name] = value


def read(made, *names):
    values = [made.report()[name].item() for name in names]
    return values if len(names) > 1 else values[0]


def glazing_command(*arguments, **options):
    command = [sys.executable, "-m", "glazing_core", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, encoding="utf-8", check=False, **options)


def saved(folder, text, name="model.idf", **options):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(text, **{"encoding": "utf-8"} | options)
    return folder / name


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


@st.composite
def coatings(draw):
    t = draw(st.floats(0.05, 0.9))
    return Spectrum.grey(t, *((1 - t) * draw(st.floats(0.05, 1)) for _ in range(2)))


@st.composite
def panes(draw):
    plies = [glass(draw(st.sampled_from(GLASSES)), draw(st.floats(0.002, 0.019)))]
    if draw(st.booleans()):
        plies += [interlayer("pvb", 0.00076), glass(draw(st.sampled_from(GLASSES)), 0.004)]
    faces = tuple(draw(st.none() | st.none() | coatings()) for _ in range(len(plies) + 1))
    return Pane("pane", tuple(plies), faces, draw(st.floats(0.02, 0.9)), draw(st.floats(0.02, 0.9)))
