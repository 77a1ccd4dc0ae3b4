"""The real FMU under FMPy, with none of our masters."""

import shutil
import subprocess
import sys
import zipfile
from contextlib import contextmanager

import fmpy
import numpy as np
import pytest
import pythonfmu.builder
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

from glazing_core import InputError, SimulationError, fmu, rate
from glazing_core.fmi.builder import build_fmu
from glazing_core.fmi.masters import MASTERS
from glazing_core.thermal.assembly import describe, stand_alone
from glazing_core.thermal.runtime.bank import BadInputError
from glazing_core.thermal.runtime.variables import INPUTS
from validation.build import SUMMER, bank, read, set_inputs, sheet, unit
from validation.public_data import EXAMPLES


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fmus") / "Büro (2)"
    sources = {
        "green": ("green-12.toml", "exact"),
        "heavy": ("low-e-double.toml", "transient"),
        "office": ("office.idf", "exact"),
    }
    return {
        name: str(fmu(EXAMPLES / file, folder / f"{name}.fmu", pane_model=model).path)
        for name, (file, model) in sources.items()
    }


class Slave:
    def __init__(self, instance, description):
        self.fmi, self.time = instance, 0
        self.references = {variable.name: variable.valueReference for variable in description.modelVariables}

    def set(self, **inputs):
        self.fmi.setReal([self.references[name] for name in inputs], list(inputs.values()))

    def get(self, name):
        return self.fmi.getReal([self.references[name]])[0]

    def step(self, seconds=600, **inputs):
        self.set(**inputs)
        self.fmi.doStep(self.time, seconds)
        self.time += seconds
        return self.get("inner_heat_flux")


@contextmanager
def started(path, **inputs):
    folder, description = fmpy.extract(path), fmpy.read_model_description(path)
    slave = Slave(fmpy.instantiate_fmu(folder, description, debug_logging=True), description)
    slave.fmi.setupExperiment()
    slave.fmi.enterInitializationMode()
    slave.set(**inputs)
    slave.fmi.exitInitializationMode()
    yield slave
    slave.fmi.freeInstance()
    shutil.rmtree(folder)


def test_fmus_pass_validation_and_declare_units(built):
    for path in built.values():
        assert validate_fmu(path) == []
        assert all(x.unit and x.description for x in fmpy.read_model_description(path).modelVariables)
    names = {x.name for x in fmpy.read_model_description(built["office"]).modelVariables}
    assert {"window[1].incidence_angle", "window[5].outdoor_temperature_offset"} <= names


def test_fmu_gives_hermanns_secondary_gain(built):
    """Radiation is part of his film coefficients, so here convection makes up the rest of them."""
    radiative = 4 * 5.67e-8 * 0.84 * 293.15**3
    films = {"outdoor_convection_coefficient": 23 - radiative, "indoor_convection_coefficient": 8 - radiative}
    result = fmpy.simulate_fmu(
        built["green"], stop_time=1200, output_interval=600, start_values=films | {"beam_irradiance": 1}
    )
    assert (result["inner_heat_flux"][-1], result["transmitted_solar"][-1]) == pytest.approx((0.165, 0.326), abs=0.001)


def test_fmu_follows_the_angle(built):
    with started(built["green"], beam_irradiance=1, incidence_angle=np.radians(61)) as slave:
        assert slave.get("transmitted_solar") == pytest.approx(
            rate(EXAMPLES / "green-12.toml", standard="iso9050", angle=61).tau, abs=2e-4
        )


def test_two_fmus_in_one_process_give_their_own_answers_again_and_again(built):
    path_length, alone = len(sys.path), []
    for name in ("green", "heavy"):
        with started(built[name], **SUMMER) as slave:
            alone.append(slave.step(beam_irradiance=700))
    assert alone[0] > 3 * alone[1]
    for _ in range(25):
        with started(built["green"], **SUMMER) as green, started(built["heavy"], **SUMMER) as heavy:
            assert [green.step(beam_irradiance=700), heavy.step(beam_irradiance=700)] == alone
    assert len(sys.path) == path_length


def test_transient_fmu_starts_steady_and_restores_its_state(built):
    with started(built["heavy"], **SUMMER, beam_irradiance=400) as slave:
        at_start = slave.get("inner_heat_flux")
        assert slave.step() == pytest.approx(at_start, abs=1e-4)
        at_mark = slave.step(beam_irradiance=900)
        state = slave.fmi.getFMUstate()
        stored = slave.fmi.serializeFMUstate(state)
        slave.set(beam_irradiance=0)
        assert slave.get("inner_heat_flux") == at_mark
        after = [slave.step(), slave.step()]
        for restored in (state, slave.fmi.deSerializeFMUstate(stored)):
            slave.fmi.setFMUstate(restored)
            assert (slave.get("inner_heat_flux"), slave.get("beam_irradiance")) == (at_mark, 900)
            assert [slave.step(beam_irradiance=0), slave.step()] == after


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"outdoor_air_temperature": 20}, "outdoor_air_temperature is 20; temperatures are in kelvin"),
        ({"indoor_convection_coefficient": -1}, "cannot be negative"),
        ({"beam_irradiance": -700}, "beam_irradiance is -700; that may be a code for missing data"),
        ({"diffuse_irradiance": 9999}, "Give a value from -50 to 3000"),
        ({"incidence_angle": 60}, "angles are in radians"),
        *(({name: float("nan")}, f"{name} is nan") for name in INPUTS),
    ],
)
def test_a_bad_input_is_an_error_that_a_master_cannot_miss(built, capfd, inputs, words):
    ((name, bad),) = inputs.items()
    later = np.array([(0, INPUTS[name].start), (900, INPUTS[name].start), (900, bad)], [("time", float), (name, float)])
    for path in (built["green"], built["heavy"]):
        for given in ({"start_values": inputs}, {"input": later}):
            with pytest.raises(FMICallException):
                fmpy.simulate_fmu(path, stop_time=3000, output_interval=600, **given)
            assert words in capfd.readouterr().err


@pytest.mark.parametrize(
    ("seconds", "beam"), [(np.nan, 900), (-600, 900), (np.inf, 900), (600, np.nan), (600, -9999), (600, 2.5e6)]
)
def test_a_step_that_is_refused_leaves_the_stored_heat_as_it_was(built, seconds, beam):
    with started(built["heavy"]) as undisturbed, started(built["heavy"]) as slave:
        before = [x.step(beam_irradiance=900) for x in (undisturbed, slave)][-1]
        slave.set(beam_irradiance=beam)
        with pytest.raises(FMICallException):
            slave.fmi.doStep(600, seconds)
        assert slave.get("inner_heat_flux") == before
        assert slave.step(beam_irradiance=0) == undisturbed.step(beam_irradiance=0) > 1


def test_after_a_step_that_failed_half_way_only_a_saved_state_goes_on():
    window = bank(unit(sheet("green", 12)), "transient", beam_irradiance=900)
    saved, before = window.save(), read(window, "inner_heat_flux")
    set_inputs(window, beam_irradiance=1e300)
    with pytest.raises(BadInputError, match="beam_irradiance is 1e"):
        window.step(600)
    set_inputs(window, beam_irradiance=0)
    for call in (lambda: window.step(600), window.report):
        with pytest.raises(BadInputError, match="an earlier step failed"):
            call()
    window.restore(saved)
    assert read(window, "inner_heat_flux") == before


@pytest.mark.parametrize("name", MASTERS)
def test_a_runs_own_master_may_pass_scaled_light(tmp_path, monkeypatch, name):
    if name == "pyfmi":
        pytest.importorskip("pyfmi")
    monkeypatch.chdir(tmp_path)
    tables = describe([stand_alone(unit(sheet("clear", 3)))])
    build_fmu(tables, tmp_path / "a.fmu", description="", is_building=True, is_shared=True)
    master, absorbed = MASTERS[name](tmp_path / "a.fmu", 1e-3), []
    for diffuse in (100, 20_000):
        master.inputs["diffuse_irradiance"], master.inputs["indoor_irradiance"] = diffuse, -100
        master.restart()
        master.step(600)
        absorbed.append(master.outputs["pane_absorbed_solar"].item())
    master.close()
    assert absorbed[1] == pytest.approx(200 * absorbed[0])
    with pytest.raises(FMICallException):
        fmpy.simulate_fmu(tmp_path / "a.fmu", start_values={"window[1].diffuse_irradiance": 20_000})


def test_an_instance_that_failed_can_be_freed_again_and_again(built):
    for _ in range(20):
        with started(built["green"]) as slave, pytest.raises(FMICallException):
            slave.step(outdoor_air_temperature=20)
    with started(built["green"]) as slave:
        assert slave.step(beam_irradiance=100) > 0


def test_fmu_needs_numpy_alone(built):
    program = (
        "import sys; sys.modules.update(glazing_core=None, scipy=None, pandas=None, numba=None); import fmpy;"
        "result = fmpy.simulate_fmu(sys.argv[1], stop_time=600, start_values={'beam_irradiance': 500});"
        "print(result['inner_heat_flux'][-1])"
    )
    done = subprocess.run([sys.executable, "-c", program, built["heavy"]], capture_output=True, text=True, check=True)
    with started(built["heavy"], beam_irradiance=500) as slave:
        assert float(done.stdout) == pytest.approx(slave.step(), abs=1e-4)


def test_an_fmu_carries_pythonfmus_licence_and_a_page_that_links_to_it(built):
    with zipfile.ZipFile(built["green"]) as archive:
        assert b'href="licenses/pythonfmu.txt"' in archive.read("documentation/index.html")
        assert b"NTNU" in archive.read("documentation/licenses/pythonfmu.txt")


@pytest.mark.parametrize("suffix", ["so", "dll"])
def test_no_fmu_is_built_with_another_library_of_pythonfmu(tmp_path, monkeypatch, suffix):
    other = shutil.copytree(pythonfmu.builder.HERE, tmp_path / "pythonfmu")
    with next(other.rglob(f"*.{suffix}")).open("ab") as library:
        library.write(b"\0")
    monkeypatch.setattr(pythonfmu.builder, "HERE", other)
    with pytest.raises(SimulationError, match=r"force-reinstall pythonfmu==0\.7\.0"):
        fmu(EXAMPLES / "clear-6.toml", tmp_path / "a.fmu")
    assert not (tmp_path / "a.fmu").exists()


def test_build_script_replaces_only_its_own_fmu(tmp_path):
    command = [sys.executable, EXAMPLES.parent / "build_fmu.py", EXAMPLES / "clear-6.toml", "-o", tmp_path / "a.fmu"]
    for _ in range(2):
        subprocess.run(command, check=True, capture_output=True)
    (tmp_path / "theirs.fmu").write_text("precious")
    with pytest.raises(InputError, match="did not write"):
        fmu(EXAMPLES / "clear-6.toml", tmp_path / "theirs.fmu")
    assert (tmp_path / "theirs.fmu").read_text() == "precious"
