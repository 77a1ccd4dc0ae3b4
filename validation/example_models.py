"""EnergyPlus's example models: which of them run, and the uniform model against the built-in one."""

from glazing_core import InputError, SimulationError

from .public_data import MODELS

REFUSALS = {
    "5ZoneCAVtoVAVWarmestTempFlow_v7.2.idf": (
        InputError,
        r"EnergyPlus 7\.2, and the engine is 25\.2.*IDFVersionUpdater",
    ),
    "bestest_950FF.idf": (InputError, r"EnergyPlus 8\.8, and the engine is 25\.2.*IDFVersionUpdater"),
    "fmu-export-actuator.idf": (InputError, "another program"),
    "aercalc_out_Bsdf.idf": (InputError, "no windows"),
    "CmplxGlz_SingleZone_DoubleClearAir.epJSON": (InputError, "BSDF"),
    "EquivalentLayerWindow.epJSON": (InputError, "equivalent-layer"),
    "WindowTests.epJSON": (SimulationError, "EnergyPlus died"),
}
RUNNABLE = sorted(path.name for path in MODELS.glob("*") if path.name not in REFUSALS)


def uniform_error_w(result):
    return max(
        abs(result.hourly[f"{x}_cosim_w"] - result.hourly[f"{x}_builtin_w"]).max() for x in ("heating", "cooling")
    )
