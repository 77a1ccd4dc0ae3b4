"""The programs that turn a model into one that the engine reads: ExpandObjects, Slab and Basement."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, SimulationError
from ..idf.document import Model
from ..idf.encoding import FileEncoding
from ..idf.geometry import SURFACE_KINDS
from .installation import Engine

_EXPANDED_KINDS = ("hvactemplate:", "groundheattransfer:")
_GROUND_CONTROL = "GroundHeatTransfer:Control"
_OTHER_SIDE = "SurfaceProperty:OtherSideCoefficients"


class GroundProgram(NamedTuple):
    """It works out the temperatures under a floor, from a file that ExpandObjects writes."""

    name: str
    dictionary: str
    reads: str
    writes: str


_GROUND_PROGRAMS = (
    GroundProgram("Slab", "SlabGHT.idd", "GHTIn.idf", "SLABSurfaceTemps.TXT"),
    GroundProgram("Basement", "BasementGHT.idd", "BasementGHTIn.idf", "EPObjects.TXT"),
)
GroundInputs = dict[GroundProgram, bytes]


def _run(program: Path, files: dict[str, bytes], dictionary: str) -> dict[str, bytes]:
    """Runs it in a folder of its own with these files. Returns all that is then there, and its output as ""."""
    with tempfile.TemporaryDirectory(prefix="glazing-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        if program.with_name(dictionary).is_file():
            shutil.copyfile(program.with_name(dictionary), Path(folder, dictionary))
        done = subprocess.run([program], cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, check=False)
        written = {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.name != dictionary}
    errors = b"".join(content for name, content in written.items() if name.lower().endswith(".err"))
    return ({} if done.returncode else written) | {"": errors + done.stdout + done.stderr}


def _failure(name: str, written: dict[str, bytes]) -> SimulationError:
    return SimulationError(f"{name} failed: {written[''].decode(errors='replace').strip()[-800:]}")


def expand(model: Model, engine: Engine) -> tuple[Model, GroundInputs]:
    """What `energyplus -x` does. Also returns the input of each ground program that the surfaces wait for."""
    kinds = [x for x in model.kinds() if x.lower().startswith(_EXPANDED_KINDS)]
    kind = next((x for x in kinds if x.lower() != _GROUND_CONTROL.lower()), None)
    if kind is None:
        for control in model.all(_GROUND_CONTROL):  # alone it has nothing to expand, and the engine would refuse it
            model.remove(control)
        return model, {}
    program = engine.program("ExpandObjects")
    if program is None:
        raise InputError(
            f"{model.path}: it has {model.schema.resolve_type_name(kind) or kind} objects, but {engine.library.parent} "
            "has no ExpandObjects program. Give a full installation with --energyplus DIR, or expand the model first."
        )
    # ExpandObjects cuts lines at 500 characters.
    spelling = FileEncoding()
    written = _run(program, {"in.idf": spelling.encode(model.one_field_a_line())}, "Energy+.idd")
    if "expanded.idf" not in written:
        raise _failure("ExpandObjects", written)
    expanded = model.with_source(spelling.decode(written["expanded.idf"]))
    return expanded, {x: written[x.reads] for x in _waited_for(expanded) if x.reads in written}


def _waited_for(expanded: Model) -> list[GroundProgram]:
    """ExpandObjects points surfaces at objects such as surfPropOthSdCoefSlabAverage, which these programs write."""
    beyond = {entry.word("outside_boundary_condition_object") for entry in expanded.all(*SURFACE_KINDS)}
    missing = [name for name in beyond if not expanded.find(name, _OTHER_SIDE)]
    return [
        x for x in _GROUND_PROGRAMS if any(name.startswith(f"surfpropothsdcoef{x.name.lower()}") for name in missing)
    ]


def require_ground_program(model: Model, engine: Engine, ground: GroundProgram) -> Path:
    program = engine.program(ground.name)
    if program is None:
        raise InputError(
            f"{model.path}: its GroundHeatTransfer:{ground.name} objects need EnergyPlus's {ground.name} program, "
            "which this engine lacks. Give a full installation with --energyplus DIR, or add the objects of "
            f"{ground.writes} from an earlier run to a copy of the model."
        )
    return program


def ground_objects(model: Model, engine: Engine, inputs: GroundInputs, weather: bytes) -> bytes:
    """The IDF objects that the ground programs add. They take from seconds to many minutes."""
    objects = b""
    for ground, content in inputs.items():
        program = require_ground_program(model, engine, ground)
        written = _run(program, {ground.reads: content, "in.epw": weather}, ground.dictionary)
        if not written.get(ground.writes, b"").strip():
            raise _failure(f"EnergyPlus's {ground.name} program", written)
        objects += b"\n" + written[ground.writes]
    return objects
