"""A window's hourly fluxes against those of welded panes in plain EnergyPlus."""

from typing import NamedTuple

from glazing_core import compare

from .build import rms, saved
from .oracle import OVERHANG, WINDOW, plain_energyplus, room

OUTER, INNER = "Surface Outside Face Temperature", "Surface Inside Face Temperature"
FROM_OUTDOORS = [f"Surface Outside Face {x} Heat Gain Rate per Area" for x in ("Convection", "Net Thermal Radiation")]
FROM_ROOM = [
    f"Surface Inside Face {x} Heat Gain Rate per Area"
    for x in ("Convection", "Net Surface Thermal Radiation", "Internal Gains Radiation")
]
SPLITTING = f"EnergyManagementSystem:Sensor, Outside, {WINDOW}, {OUTER};"
CASES = {
    "single": {"extra": OVERHANG},
    "skylight": {"skylight": True},
    "framed double": {"framed": True, "behind": ", Air, Clear"},
    "split panes": {"extra": SPLITTING},
}


class FluxErrors(NamedTuple):
    outer_face_k: float  # in the worst hour
    true_outer_change_k: float
    inner_change: float  # RMS, as a share of the true change
    inner_w_m2: float  # RMS
    outer_w_m2: float  # in dry hours; in rain the flows that EnergyPlus reports do not balance


def columns(result):
    return result.fluxes.rename(columns=lambda name: name.partition(":")[0])


def against_welded_panes(folder, *, behind="", **options):
    """The true fluxes are from other variables than those that `--fluxes` reads."""
    outputs = [(WINDOW, variable, "Hourly") for variable in (OUTER, *FROM_OUTDOORS, *FROM_ROOM)]
    outputs.append(("*", "Site Rain Status", "Hourly"))
    half, exact = (
        plain_energyplus(room(layers + behind, **options), "chicago", folder / name, outputs)
        for name, layers in (("half", "Thick dark, Weld, Thin void"), ("exact", "Thin dark, Weld, Thick void"))
    )
    panes = saved(folder, '["Thick dark"]\nbeta_over_alpha = 1\n[Clear]\nbeta_over_alpha = 0.5\n', "panes.toml")
    model = saved(folder, room("Thick dark" + behind, **options))
    ours = columns(compare(model, "chicago", folder / "out", panes=panes, fluxes=True))
    before, after = (-sum(series[variable] for variable in FROM_ROOM) for series in (half, exact))
    return FluxErrors(
        outer_face_k=abs(ours.outer_cosim_c - exact[OUTER]).max(),
        true_outer_change_k=abs(exact[OUTER] - half[OUTER]).max(),
        inner_change=rms(ours.inner_cosim_w_m2 - ours.inner_builtin_w_m2 - (after - before)) / rms(after - before),
        inner_w_m2=rms(ours.inner_cosim_w_m2 - after),
        outer_w_m2=rms((ours.outer_cosim_w_m2 - sum(exact[x] for x in FROM_OUTDOORS))[exact["Site Rain Status"] == 0]),
    )
