"""`boundary_conditions` and `solve` against EnergyPlus."""

import numpy as np

import glazing_core

from .build import rms, saved
from .oracle import WINDOW, read_eso, room
from .public_data import EXAMPLES

# EnergyPlus's own MoWiTT has other constants, so the convection is held at the same values on both sides.
_CONVECTION_W_M2K = 12, 3
_INCIDENT = "Surface Outside Face Incident Solar Radiation Rate per Area"
_EXTRA = f"""
SurfaceProperty:ConvectionCoefficients, {WINDOW},
    Outside, Value, {_CONVECTION_W_M2K[0]}, , , Inside, Value, {_CONVECTION_W_M2K[1]};
Output:Variable, *, Site Rain Status, Hourly;
Output:Variable, *, Zone Mean Air Temperature, Hourly;
Output:Variable, *, Zone Mean Radiant Temperature, Hourly;
Output:Variable, {WINDOW}, {_INCIDENT}, Hourly;
"""
PLACES = {"north": (0, 90), "east": (90, 90), "south": (180, 90), "west": (270, 90), "skylight": (180, 0)}
GLAZING = EXAMPLES / "green-double.toml"


def _hourly(steps):
    return np.asarray(steps).reshape(-1, 6).mean(axis=1)


def against_cosimulation(weather, place, folder, period=None):
    """The relative difference of the incident sun, and the RMS difference of each end face in dry hours."""
    azimuth, tilt = PLACES[place]
    turned = {"Room, 0, Suburbs": f"Room, {(azimuth - 180) % 360}, Suburbs", "wise, World": "wise, Relative"}
    model = saved(folder, room("Clear", skylight=not tilt, extra=_EXTRA, edits=turned))
    run = glazing_core.run(
        model, weather, folder / "out", glazing=GLAZING, pane_model="transient", fluxes=True, period=period
    )
    theirs, inputs = (
        read_eso(folder / "out", often="Hourly"),
        glazing_core.boundary_conditions(weather, azimuth=azimuth, tilt=tilt, period=period),
    )
    inputs["outdoor_convection_coefficient"], inputs["indoor_convection_coefficient"] = _CONVECTION_W_M2K
    for kind in ("air", "radiant"):
        inputs[f"indoor_{kind}_temperature"] = np.repeat(theirs[f"Zone Mean {kind.title()} Temperature"], 6) + 273.15
    ours = glazing_core.solve(GLAZING, pane_model="transient", tilt=tilt, **inputs) - 273.15
    is_dry = theirs["Site Rain Status"] == 0
    outer_k = _hourly(ours.face_temperature_1) - run.fluxes[f"outer_cosim_c:{WINDOW}"].to_numpy()
    inner_k = _hourly(ours.face_temperature_4) - run.window_temperatures[f"cosim_c:{WINDOW}"].to_numpy()
    sun = _hourly(inputs.beam_irradiance + inputs.diffuse_irradiance).sum() / theirs[_INCIDENT].sum() - 1
    return sun, rms(outer_k[is_dry]), rms(inner_k[is_dry])
