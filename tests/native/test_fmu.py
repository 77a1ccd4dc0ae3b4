"""The native FMU against `solve`, in hosts that we did not write and in one that has no Python."""

import math
import os
import shutil
import struct
import subprocess
import sys
import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy import fmi2
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

from glazing_core import fmu, solve
from validation.native_host import NativeHost, changing_weather
from validation.public_data import EXAMPLES

pytestmark = pytest.mark.native
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the host in C is for Linux")
DOUBLE = EXAMPLES / "low-e-double.toml"
WEATHER = changing_weather(288)
CONNECTORS = (  # all that an imported FMU needs of the Modelica library, which the compiler comes without
    "package Modelica package Blocks package Interfaces connector RealInput = input Real; "
    "connector RealOutput = output Real; end Interfaces; end Blocks; end Modelica;"
)
FROST = {"outdoor_air_temperature": 255, "outdoor_radiant_temperature": 250}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("native")
    return {x: fmu(DOUBLE, folder / f"{x}.fmu", pane_model=x, native=True).path for x in ("exact", "transient")}


class Instance:
    """With a log that can be read."""

    def __init__(self, path, *, is_started=True):
        description, self.log = fmpy.read_model_description(path), []
        self.references = {x.name: x.valueReference for x in description.modelVariables}
        folder = fmpy.extract(path, path.with_suffix("")) if not path.with_suffix("").exists() else path.with_suffix("")
        self.slave = fmi2.FMU2Slave(guid=description.guid, unzipDirectory=folder, modelIdentifier="glazing_core")
        self._callbacks = fmi2.fmi2CallbackFunctions()
        self._callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(lambda *fields: self.log.append(fields[-1].decode()))
        self.slave.instantiate(callbacks=self._callbacks)
        if is_started:
            self.start()

    def start(self):
        self.slave.setupExperiment()
        self.slave.enterInitializationMode()
        self.slave.exitInitializationMode()

    def set(self, **values):
        self.slave.setReal([self.references[x] for x in values], list(values.values()))

    def get(self, name="inner_heat_flux"):
        return self.slave.getReal([self.references[name]])[0]

    def state(self):
        return self.slave.serializeFMUstate(self.slave.getFMUstate())

    def refuses(self, call, *arguments, **values):
        """Returns the message, of an fmi2Error that has changed nothing."""
        before = self.state()
        with pytest.raises(FMICallException) as caught:
            call(*arguments, **values)
        assert caught.value.status == fmi2.fmi2Error
        assert self.state() == before
        return self.log.pop()


@on_linux
@pytest.mark.parametrize("pane_model", ["exact", "uniform", "transient"])
@pytest.mark.parametrize("glazing", ["clear-6", "low-e-triple", "double-with-blind"])
def test_a_host_in_c_with_an_empty_environment_gets_what_solve_gives(tmp_path, glazing, pane_model):
    source = EXAMPLES / f"{glazing}.toml"
    path = fmu(source, tmp_path / "a.fmu", pane_model=pane_model, native=True).path
    expected = solve(source, pane_model=pane_model, step_s=600, **WEATHER)
    host = NativeHost(path, tmp_path / "unpacked")
    assert list(host.outputs) == list(expected)
    assert host.run("threads", WEATHER) == pytest.approx(expected.to_numpy().ravel(), abs=1e-9, rel=1e-12)
    assert validate_fmu(str(path)) == []


@pytest.mark.parametrize("pane_model", ["exact", "transient"])
def test_fmpy_gets_what_solve_gives(built, pane_model):
    window, got = Instance(built[pane_model], is_started=False), []
    for i in range(288):
        window.set(**{name: values[i] for name, values in WEATHER.items()})
        if i == 0:
            window.start()
        else:
            window.slave.doStep(600 * (i - 1), 600)
        got.append(window.get())
    expected = solve(DOUBLE, pane_model=pane_model, step_s=600, **WEATHER).inner_heat_flux
    assert got == pytest.approx(expected.tolist(), abs=1e-9)


def test_in_model_exchange_the_outputs_follow_the_inputs_at_once(built):
    ramp = np.array([(0, 0), (1000, 800)], [("time", float), ("beam_irradiance", float)])
    got = fmpy.simulate_fmu(built["exact"], fmi_type="ModelExchange", stop_time=1000, output_interval=250, input=ramp)
    expected = solve(DOUBLE, beam_irradiance=0.8 * got["time"]).inner_heat_flux
    assert got["inner_heat_flux"] == pytest.approx(expected.to_numpy(), abs=1e-7)
    assert fmpy.read_model_description(built["transient"]).modelExchange is None


@pytest.mark.parametrize("source", ["low-e-double.toml", "office.idf"])
def test_it_has_the_variables_and_value_references_of_the_python_fmu(tmp_path, source):
    paths = [fmu(EXAMPLES / source, tmp_path / f"{x}.fmu", native=x).path for x in (False, True)]
    python, native = (
        {
            (x.name, x.valueReference, x.causality, x.unit, x.start)
            for x in fmpy.read_model_description(y).modelVariables
        }
        for y in paths
    )
    assert {x for x in native if x[2] != "parameter"} == python
    last = max(x[0] for x in python).rpartition(".")[0]
    sunny = {f"{last}.beam_irradiance".lstrip("."): 600}
    results = [fmpy.simulate_fmu(x, stop_time=600, output_interval=600, start_values=sunny) for x in paths]
    assert list(results[1][-1]) == pytest.approx(list(results[0][-1]), abs=1e-9)


@pytest.mark.parametrize("tilt", [0, 20, 60, 90])
def test_tilt_is_a_parameter(built, tilt):
    window = Instance(built["exact"], is_started=False)
    window.set(tilt=math.radians(tilt), **FROST)
    window.start()
    expected = solve(DOUBLE, tilt=tilt, **FROST).inner_heat_flux.item()
    assert window.get() == pytest.approx(expected, abs=1e-9)
    assert "angles are in radians" in window.refuses(window.set, tilt=90)


def test_a_short_gap_loses_more_heat_than_a_tall_one(built):
    losses = []
    for height in (0.1, 3):
        window = Instance(built["exact"], is_started=False)
        window.set(height=height, **FROST)
        window.start()
        losses.append(-window.get())
    assert losses[0] > 1.02 * losses[1]


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"beam_irradiance": 500, "outdoor_air_temperature": 20}, "outdoor_air_temperature is 20; temperatures are in"),
        ({"beam_irradiance": math.nan}, "the value is missing"),
        ({"incidence_angle": 45}, "angles are in radians"),
        ({"shade_state": 2}, "from 0 to 1"),
        ({"inner_heat_flux": 1}, "not that of an input"),
    ],
)
def test_a_bad_input_is_an_error_that_changes_nothing(built, values, said):
    window = Instance(built["transient"])
    assert said in window.refuses(window.set, **values)
    window.slave.doStep(0, 600)


def test_calls_out_of_order_are_refused(built):
    window = Instance(built["transient"], is_started=False)
    slave = window.slave
    assert "before fmi2EnterInitializationMode" in window.refuses(slave.doStep, 0, 600)
    assert "no outputs before" in window.refuses(window.get)
    assert "fmi2ExitInitializationMode is not allowed" in window.refuses(slave.exitInitializationMode)
    window.start()
    assert "after initialisation" in window.refuses(slave.enterInitializationMode)
    assert "the FMU is at 0 s" in window.refuses(slave.doStep, 600, 600)
    assert "not negative" in window.refuses(slave.doStep, 0, -1)
    assert "unknown" in window.refuses(slave.getReal, [9999])
    assert "no Integer" in window.refuses(slave.getInteger, [0])
    slave.terminate()
    assert "after fmi2Terminate" in window.refuses(slave.doStep, 0, 600)


def test_a_serialised_state_goes_on_in_another_instance_and_a_foreign_one_is_refused(built):
    first, second, steady = Instance(built["transient"]), Instance(built["transient"]), Instance(built["exact"])
    first.set(beam_irradiance=800)
    first.slave.doStep(0, 600)
    untouched, saved = second.get(), first.state()
    second.slave.setFMUstate(second.slave.deSerializeFMUstate(saved))
    for window in (first, second):
        window.slave.doStep(600, 600)
    assert second.get() == first.get() != untouched
    for wrong in (steady.state(), saved[:-1], saved[:100] + bytes([saved[100] ^ 1]) + saved[101:]):
        assert "not saved by this FMU" in second.refuses(second.slave.deSerializeFMUstate, wrong)


@on_linux
def test_any_unpack_path_works_however_the_host_spells_it(built, tmp_path):
    host = NativeHost(built["exact"], tmp_path / "Fenêtre 100%20 #窓")
    plain = host.folder / "resources"
    expected = solve(DOUBLE, **WEATHER).outer_heat_flux.to_numpy()
    for spelling in (plain.as_uri(), f"file:{plain}", f"file://localhost{plain}/", plain):
        assert host.run("series", WEATHER, resources=spelling, outputs=1) == pytest.approx(expected, abs=1e-9)


def test_damaged_tables_give_a_message_and_no_instance(built, tmp_path):
    path = Path(shutil.copy(built["exact"], tmp_path))
    tables = Path(fmpy.extract(path, path.with_suffix("")), "resources/glazing-core-tables.bin")
    tables.write_bytes(tables.read_bytes()[:-9])
    with pytest.raises(Exception, match="Failed to instantiate"):
        Instance(path)


@on_linux
@pytest.mark.skipif(not shutil.which("valgrind"), reason="valgrind is not installed")
def test_valgrind_finds_no_error_or_leak_in_a_thousand_instantiations(built, tmp_path):
    valgrind = [shutil.which("valgrind"), "--leak-check=full", "--errors-for-leak-kinds=all", "--error-exitcode=9"]
    noon = {name: values[70:73] for name, values in WEATHER.items()}
    assert (
        not NativeHost(built["transient"], tmp_path / "unpacked").run("churn", noon, repeats=500, under=valgrind).size
    )


def test_the_mac_library_is_for_both_processors(built):
    with zipfile.ZipFile(built["exact"]) as archive:
        library = archive.read("binaries/darwin64/glazing_core.dylib")
    slices = [struct.unpack_from(">5I", library, 8 + 20 * i) for i in range(int.from_bytes(library[4:8]))]
    assert [struct.unpack_from("<II", library, x[2]) for x in slices] == [(0xFEEDFACF, 0x01000000 + x) for x in (7, 12)]


@pytest.mark.skipif(not os.environ.get("OPENMODELICA"), reason="OPENMODELICA does not name an installation")
def test_openmodelica_imports_and_simulates_it(built, tmp_path):
    shutil.copy(built["exact"], tmp_path / "window.fmu")
    inputs = [x for x in fmpy.read_model_description(built["exact"]).modelVariables if x.causality == "input"]
    values = {x.name: x.start for x in inputs} | {"beam_irradiance": "0.8 * time"}
    equations = "".join(f"window.{name} = {value}; " for name, value in values.items())
    script = f"""
    loadString("{CONNECTORS}");
    loadFile(importFMU("window.fmu"));
    loadString("model Wall glazing_core_me_FMU window(tilt=0); equation {equations} end Wall;");
    simulate(Wall, stopTime=1000, numberOfIntervals=4);
    writeFile("flux.txt", String(val(window.inner_heat_flux, 750), significantDigits=15));
    getErrorString();
    """
    (tmp_path / "run.mos").write_text(script)
    command = ["micromamba", "run", "-p", os.environ["OPENMODELICA"], "omc", "run.mos"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "finished successfully" in done.stdout, done.stdout + done.stderr
    expected = solve(DOUBLE, tilt=0, beam_irradiance=600).inner_heat_flux.item()
    assert float((tmp_path / "flux.txt").read_text()) == pytest.approx(expected, abs=1e-6)
