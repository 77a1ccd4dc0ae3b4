"""The C kernels against the numpy code that they mirror."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import run
from glazing_core.coupling import compiled as coupling
from glazing_core.thermal.runtime import compiled
from glazing_core.thermal.runtime.bank import Bank
from glazing_core.thermal.runtime.variables import ANSWERS, OUTPUTS

from ..build import BLIND, FABRIC, SCREEN, bank, panes, set_inputs, unit
from ..oracle import OVERHANG, room
from .test_heat_balance import weather

pytestmark = pytest.mark.skipif(not (compiled.KERNEL and coupling.KERNEL), reason="the C kernels were not built")

extras = st.fixed_dictionaries(
    {
        "indoor_irradiance": st.floats(0, 50),
        "sky_excess_irradiance": st.floats(0, 20),
        "inner_glass_heat_gain": st.floats(0, 20),
        "profile_angle": st.floats(-1.5, 1.5),
        "shade_absorption_factor": st.floats(0.8, 1.2),
        "shade_state": st.sampled_from([0, 1, 1]),
        "slat_angle": st.floats(0, np.pi),
        "sky_share": st.floats(0, 0.9),
    }
)


@given(
    st.lists(panes(), min_size=1, max_size=3),
    st.sampled_from([None, None, FABRIC, SCREEN, BLIND]),
    st.integers(0, 3),
    st.sampled_from(["exact", "transient"]),
    st.lists(st.tuples(weather, extras, st.sampled_from([60, 600, 3600])), min_size=2, max_size=4),
)
def test_thermal_kernel_gives_numpys_outputs(layers, shade, place, pane_model, steps):
    if shade:
        layers.insert(place, shade)
    reference = bank(unit(*layers), pane_model, make=Bank)
    fast = compiled.CompiledBank(reference.tables)
    fast.initialise()
    for inputs, more, step_s in steps:
        for window in (reference, fast):
            set_inputs(window, **inputs, **more)
            window.step(step_s)
        for names in (ANSWERS, [variable.name for variable in OUTPUTS]):
            assert fast.read(names) == pytest.approx(reference.read(names), rel=1e-6, abs=1e-3)


@pytest.mark.parametrize(
    ("pane_model", "algorithm"),
    [("exact", "DOE-2"), ("transient", "DOE-2"), ("exact", "TARP"), ("exact", "MoWiTT"), ("exact", "SimpleCombined")],
)
def test_coupling_kernel_gives_numpys_loads(tmp_path, monkeypatch, pane_model, algorithm):
    extra = f"{OVERHANG}SurfaceConvectionAlgorithm:Outside, {algorithm};"
    (tmp_path / "a.idf").write_text(room("Green 12 mm", framed=True, extra=extra, period=(4, 1, 4, 24), steps=4))
    fast = run(tmp_path / "a.idf", "chicago", tmp_path / "c", pane_model=pane_model)
    monkeypatch.setenv("GLAZING_CORE_KERNEL", "0")
    reference = run(tmp_path / "a.idf", "chicago", tmp_path / "numpy", pane_model=pane_model)
    assert fast.hourly.to_numpy() == pytest.approx(reference.hourly.to_numpy(), abs=1e-3)
    assert fast.windows[0].closure_rms_k == pytest.approx(reference.windows[0].closure_rms_k, abs=1e-5)
    assert fast.windows[0].closure_rms_k < 0.05
