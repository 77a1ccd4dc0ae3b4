"""The native FMU in a host that is written in C, and has an empty environment."""

import subprocess
import sys
from pathlib import Path

import fmpy
import numpy as np

from glazing_core.thermal.runtime.variables import INPUTS


def changing_weather(steps):
    """Days of sun and cloud, at ten minutes."""
    turn, cloud = 2 * np.pi * np.arange(steps) / 144, np.random.default_rng(1).uniform(0.2, 1, steps)
    height = np.maximum(-np.cos(turn), 0)
    return {
        "outdoor_air_temperature": 283 - 12 * np.cos(turn),
        "outdoor_radiant_temperature": 275 - 12 * np.cos(turn),
        "outdoor_convection_coefficient": 25 * cloud,
        "beam_irradiance": 800 * height * cloud,
        "diffuse_irradiance": 150 * height,
        "incidence_angle": np.arccos(0.9 * height),
    }


class NativeHost:
    def __init__(self, fmu, folder):
        self.folder, self._program = Path(fmpy.extract(fmu, folder)), Path(folder).with_name("host")
        self._description = fmpy.read_model_description(fmu)
        self.outputs = {x.name: x.valueReference for x in self._description.modelVariables if x.causality == "output"}
        headers, source = Path(fmpy.__file__).with_name("c-code"), Path(__file__).with_suffix(".c")
        compiler = [sys.executable, "-m", "ziglang", "cc", "-O2", "-mcpu=baseline"]
        subprocess.run([*compiler, "-I", headers, "-o", self._program, source, "-ldl", "-lpthread"], check=True)

    def run(self, job, inputs, *, repeats=1, under=(), resources=None, outputs=None):
        """`inputs` are as for `solve`. `outputs` is how many of them are read at each step."""
        starts = {x.name: float(x.start) for x in self._description.modelVariables if x.causality == "input"}
        rows = np.column_stack(np.broadcast_arrays(*(inputs.get(name, starts[name]) for name in INPUTS)))
        places = self.folder / "binaries/linux64/glazing_core.so", resources or (self.folder / "resources").as_uri()
        references = list(self.outputs.values())[:outputs]
        command = [*under, self._program, *places, self._description.guid, len(INPUTS), job, repeats, *references]
        done = subprocess.run(list(map(str, command)), input=rows.tobytes(), env={}, capture_output=True, check=False)
        assert done.returncode == 0, done.stderr.decode()
        return np.frombuffer(done.stdout)
