"""A study's cases. Each carries its own files, so that a worker needs no shared file system."""

import hashlib
import io
import itertools
import re
import tempfile
import zipfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...engine.weather import read_weather
from ...errors import GlazingError, InputError, choose, located
from ...formats.text import read_text
from ...formats.toml import Table
from ...glazing.unit import Glazing
from ...idf.document import Model
from ...idf.run_periods import parse_period
from ...idf.side_files import gather_side_files
from ...prepare.glazings import load_glazing
from ...prepare.options import Options
from ...resources import PACKAGE
from ...storage.output_folder import FAILED, KEPT
from ...storage.paths import temporary_folder
from ...thermal.assembly import PANE_MODELS
from ..compare import simulate

MAX_CASES = 10_000
T = TypeVar("T")


@dataclass(frozen=True)
class Packed:
    """An input as files: the first is the input itself, and the rest lie beside it."""

    files: dict[str, bytes]

    @cached_property
    def digest(self) -> list[str]:
        return [hashlib.sha256(content).hexdigest() for content in self.files.values()]


Pairs = tuple[tuple[Glazing, str | None], ...]


class Scheme(NamedTuple):
    name: str
    files: str  # as the study file has them
    pairs: Pairs | InputError  # none for the model as it is
    is_named: bool  # in `schemes`, and not just listed in `glazings`


@dataclass(frozen=True)
class Case:
    """The labels are as the study file has them. An input that could not be read is its error."""

    model: str
    weather: str
    scheme: Scheme
    inputs: tuple[Packed | InputError, Packed | InputError, Pairs | InputError]
    options: Options

    @property
    def folder(self) -> str:
        """Readable, and the same for a case wherever it stands in the study."""
        labels = (self.model, self.weather, f"{self.scheme.name}.scheme" if self.scheme.is_named else self.scheme.files)
        stems = (Path(label.replace("\\", "/")).stem for label in labels)
        words = (re.sub(r"[^\w-]+", "-", stem, flags=re.ASCII)[:28].strip("-") for stem in stems)
        return "cases/" + "_".join([*words, hashlib.sha256(repr(labels).encode()).hexdigest()[:6]])

    @property
    def error(self) -> InputError | None:
        return next((x for x in self.inputs if isinstance(x, InputError)), None)

    def fingerprint(self) -> str:
        """Changes with the content of any input, with the options, and with the release."""
        contents = [x.digest if isinstance(x, Packed) else _content(x) for x in self.inputs]
        return hashlib.sha256(repr([contents, self.options, _code_digest()]).encode()).hexdigest()


class Outcome(NamedTuple):
    """What comes back from a worker. Even a failed case may have files."""

    error: str | None
    archive: bytes | None = None  # a zip


@cache
def _code_digest() -> str:
    """The release is known by its code and data, since figures can change while its number does not."""
    files = sorted(file for pattern in ("*.py", "*.csv") for file in PACKAGE.rglob(pattern))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def _content(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.round(9).tobytes()).hexdigest()
    if isinstance(value, tuple):
        return [_content(item) for item in value]
    return _content(tuple(vars(value).values())) if hasattr(value, "__dataclass_fields__") else repr(value)


def _pack_model(path: Path) -> Packed:
    model = Model.read(path)
    beside = {name: source.read_bytes() for name, source in gather_side_files(model).items()}
    return Packed({path.name: model.data(), **beside})


def _pack_weather(name: str, study: Table) -> Packed:
    path = study.resolve(name)
    weather = read_weather(path if path.is_file() or path.suffix else name)
    return Packed({weather.path.name: weather.text.encode()})


def _labelled(study: Table, key: str, read: Callable[[str], T]) -> dict[str, T | InputError]:
    found: dict[str, T | InputError] = {}
    for name in study.items(key, MAX_CASES):
        if not isinstance(name, str):
            raise InputError(f"`{key}` must be a list of names in quotes, but it holds {name!r}.")
        try:
            found[name] = read(name)
        except InputError as error:
            found[name] = error
    return found


def _listed_glazings(study: Table) -> list[Scheme]:
    """Each is a scheme under the glazing's own name, or else under that of its file."""
    found = _labelled(study, "glazings", lambda name: load_glazing(study.resolve(name)))
    names = Counter(x.name for x in found.values() if isinstance(x, Glazing))
    return [
        Scheme(file, file, x, False)
        if isinstance(x, InputError)
        else Scheme(x.name if x.name.strip() and names[x.name] == 1 else file, file, ((x, None),), False)
        for file, x in found.items()
    ]


def _scheme(table: Table, load: Callable[[Path], Glazing]) -> Scheme:
    if not (name := table.text("name").strip()):
        raise InputError("its `name` is blank. Give it one.")
    given = table.values.get("glazing", [])
    entries = ({"file": x} if isinstance(x, str) else x for x in (given if isinstance(given, list) else [given]))
    parts = [Table(entry, table.folder, ("file", "only")) for entry in entries]
    wanted = [(part.text("file"), part.text("only") if "only" in part else None) for part in parts]
    files = "; ".join(f"{file} ({only})" if only else file for file, only in wanted)
    try:
        return Scheme(name, files, tuple((load(table.resolve(file)), only) for file, only in wanted), True)
    except InputError as error:
        return Scheme(name, files, error, True)


def _schemes(study: Table) -> list[Scheme]:
    schemes, load = _listed_glazings(study) if "glazings" in study else [], cache(load_glazing)
    for number, entry in enumerate(study.items("schemes", MAX_CASES) if "schemes" in study else (), start=1):
        with located(f"scheme {number}"):
            scheme = _scheme(Table(entry, study.folder, ("name", "glazing")), load)
            if any(scheme.name.lower() == other.name.lower() for other in schemes):
                raise InputError(f"an earlier scheme has the name '{scheme.name}' too. Give each its own.")
        schemes.append(scheme)
    return schemes


def read_study(path: Path, pane_model: str | None) -> list[Case]:
    text = read_text(path)
    with located(path):
        study = Table.parse(text, path)
        study.allow(("models", "weathers", "glazings", "schemes", "period", "pane_model", "fluxes"))
        count = len(study.items("models", MAX_CASES)) * len(study.items("weathers", MAX_CASES))
        count *= sum(len(study.items(key, MAX_CASES)) for key in ("glazings", "schemes") if key in study)
        if not count:
            raise InputError("the study has nothing to compare. Add [[schemes]], or a list of `glazings`.")
        if count > MAX_CASES:
            raise InputError(f"the study has {count:,} cases, and the limit is {MAX_CASES:,}. Make smaller studies.")
        period = study.text("period") if "period" in study else None
        if period is not None:
            parse_period(period)
        pane_model = choose("pane model", pane_model or study.text("pane_model", "exact"), PANE_MODELS)
        # Left to itself, a run matches simple glazing only if it has no other glass, and so would differ by scheme.
        options = Options(
            pane_model=pane_model,
            period=period,
            fluxes=study.flag("fluxes"),
            simple_glazing="match" if "schemes" in study else None,
        )
        models = _labelled(study, "models", lambda name: _pack_model(study.resolve(name)))
        weathers = _labelled(study, "weathers", lambda name: _pack_weather(name, study))
        schemes = _schemes(study)
    return [
        Case(m, w, scheme, (models[m], weathers[w], scheme.pairs), replace(options, scheme=scheme.name))
        for m, w, scheme in itertools.product(models, weathers, schemes)
    ]


_abandoned: set[str] = set()


def abandon(sweep_id: str) -> None:
    """Make a sweep's cases in this process stop. A thread gets no Ctrl-C, and would leave its engines running."""
    _abandoned.add(sweep_id)


def _zipped(folder: Path) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as files:
        for file in folder.rglob("*"):
            if file.is_file() and not file.name.startswith("."):
                files.write(file, file.relative_to(folder))
    return archive.getvalue()


def run_case(model: Packed, weather: Packed, glazing: Pairs, options: Options, sweep_id: str) -> Outcome:
    """On a worker: the case's compare folder, or the cause of its failure with whatever files it left."""

    def go_on(_run: str, _percent: int) -> None:
        if sweep_id in _abandoned:
            raise GlazingError("the sweep was interrupted.")

    place = temporary_folder()
    with tempfile.TemporaryDirectory(prefix="glazing-case-", dir=place, ignore_cleanup_errors=True) as scratch:
        inputs, results = Path(scratch, "inputs"), Path(scratch, "results")
        inputs.mkdir()
        for name, content in (model.files | weather.files).items():
            (inputs / name).write_bytes(content)
        model_path, weather_path = (inputs / next(iter(packed.files)) for packed in (model, weather))
        try:
            chosen = replace(options, glazing=glazing)
            simulate(model_path, weather_path, results, chosen, with_builtin=True, progress=go_on)
        except GlazingError as error:
            left = next((results / name for name in (FAILED, KEPT) if (results / name).is_dir()), None)
            lines = (line for line in str(error).splitlines() if not left or str(left) not in line)
            cause = "\n".join(lines).replace(str(inputs / "x")[:-1], "")
            return Outcome(cause, _zipped(left) if left else None)
        return Outcome(None, _zipped(results))
