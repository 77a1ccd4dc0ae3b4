"""The room face of a 4-16-4 argon unit, as it was measured in the double-skin facade of Aalborg University's test cell.

The unit's other face is held at its measured temperature. Nothing is tuned: the convection in the room is the one that
`facade` uses, and the panes absorb what the data set says.
"""

import numpy as np
import pandas as pd
import pvlib

import glazing_core
from glazing_core.facade_study.boundary import ROOM_CONVECTION_W_M2K

from .build import rms
from .public_data import DATA

_FOLDER = DATA / "measured" / "aalborg"
_UNMEASURED_HOURS = (199, 200, 296, 297)
_HOLDING_W_M2K = 1e5
_DIFFUSE_DEG = 59


def _table(name):
    lines = (_FOLDER / name).read_text("latin-1").splitlines()
    return np.array([line.split() for line in lines if line[:1].isdigit()], float).T


def _absorbed_by_inner_pane():
    """In W/m². The outer pane's share does not matter, since its face is held."""
    seconds, *_, global_w_m2, diffuse_w_m2, _, _ = _table("BoundaryConditions10min.txt")
    times = pd.Timestamp("2006-10-01 00:05+01:00") + pd.to_timedelta(seconds, "s")
    sun = pvlib.solarposition.get_solarposition(times, 57.05, 9.93)
    direct = pvlib.irradiance.dni(pd.Series(global_w_m2, times), diffuse_w_m2, sun.zenith).fillna(0).clip(0, 1000)
    outside = pvlib.irradiance.get_extra_radiation(times.day_of_year.to_numpy())
    on_wall = pvlib.irradiance.get_total_irradiance(
        90, 180, sun.zenith, sun.azimuth, direct, global_w_m2, diffuse_w_m2, outside, albedo=0.2, model="perez"
    ).fillna(0)
    angles, _, _, alpha, *_ = _table("GlassProperties.txt")
    beam = on_wall.poa_direct * np.interp(pvlib.irradiance.aoi(90, 180, sun.zenith, sun.azimuth), angles, alpha)
    return (beam + on_wall.poa_diffuse * np.interp(_DIFFUSE_DEG, angles, alpha)).to_numpy()


def room_face_errors(pane_model):
    """Ours less the measurement, in K: the RMS, the mean, and the mean at night."""
    _, room_c, *_, cavity_face_c, room_face_c = _table("DSFValidation10min.txt")
    clear, absorbed = {"glass": "clear", "thickness_mm": 4}, _absorbed_by_inner_pane()
    layers = [clear, {"gas": {"argon": 0.9, "air": 0.1}, "thickness_mm": 16}, clear | {"emissivity_front": 0.037}]
    ours = glazing_core.solve(
        {"layers": layers},
        pane_model=pane_model,
        step_s=600,
        **{f"outdoor_{kind}_temperature": cavity_face_c + 273.15 for kind in ("air", "radiant")},
        **{f"indoor_{kind}_temperature": room_c + 273.15 for kind in ("air", "radiant")},
        outdoor_convection_coefficient=_HOLDING_W_M2K,
        indoor_convection_coefficient=ROOM_CONVECTION_W_M2K,
        inner_glass_heat_gain=absorbed,
    )
    is_measured = ~np.isin(np.arange(room_c.size) // 6, _UNMEASURED_HOURS)
    errors = ours.face_temperature_4.to_numpy() - 273.15 - room_face_c
    return rms(errors[is_measured]), errors[is_measured].mean(), errors[is_measured & (absorbed == 0)].mean()
